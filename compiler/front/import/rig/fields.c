#include "front/import/rig/fields.h"

#include <math.h>
#include <string.h>

#include "front/import/document/decimal.h"
#include "support/spelling.h"

enum { QUOTED_WORD_LIMIT = 40, SUGGESTED_KEY_LIMIT = 200 };

bool xf_same_text(const Entry *a, const Entry *b) {
    if (!a || !b)
        return a == b;
    if (a->count != b->count || strcmp(a->text, b->text) != 0)
        return false;
    for (a = a->first, b = b->first; a; a = a->next, b = b->next)
        if (strcmp(a->key, b->key) != 0 || !xf_same_text(a, b))
            return false;
    return true;
}

const Entry *xf_field(Import *import, const Entry *parent, const char *keys) {
    const Entry *first = xf_child(parent, keys);
    const Entry *other = first ? first->next : NULL;
    while (other && (!xf_is_named(other->key, keys) || xf_same_text(first, other)))
        other = other->next;
    if (other)
        xf_note(xf_error(import->diagnostics, xf_place_of(other), "import-conflict",
                         "`%s` is given again with another value, and programs differ on which "
                         "counts",
                         first->key),
                xf_place_of(first), "the first is here; remove one of them");
    return first;
}

const Entry *xf_require_field(Import *import, const Entry *parent, const char *keys) {
    const Entry *field = xf_field(import, parent, keys);
    if (field || !parent)
        return field;
    const char *key = xf_copy_string(import->scratch, keys, strcspn(keys, "|"));
    Span place = xf_place_of(parent);
    place.length = *parent->key ? place.length : 0;
    Diagnostic *error =
        *parent->key && *parent->key != '_'
            ? xf_error(import->diagnostics, place, "import-incomplete", "`%s` has no `%s`",
                       parent->key, key)
            : xf_error(import->diagnostics, place, "import-incomplete",
                       "there is no `%s` here, which %s needs", key, import->importer->name);
    Suggestion suggestion = {.word = key};
    const Entry *child = strlen(key) > 4 ? parent->first : NULL; // short keys all look alike
    for (size_t i = 0; child && i < SUGGESTED_KEY_LIMIT; i++, child = child->next)
        xf_consider(&suggestion, child->key);
    if (suggestion.best)
        xf_note(error, NOWHERE, "there is `%s`: is that a slip for it?", suggestion.best);
    return NULL;
}

static bool read_word(Import *import, const Entry *word, const char *key, Number *number) {
    size_t length = strlen(word->text);
    const char *problem = xf_read_decimal(word->text, length, &number->value);
    number->span = word->span;
    if (!problem)
        return true;
    const char *where = *key ? xf_format(import->scratch, " in `%s`", key) : "";
    if (length == 0 || length > QUOTED_WORD_LIMIT)
        xf_error(import->diagnostics, word->span, "import-number", "a number is needed here%s",
                 where);
    else
        xf_note_foreign_character(xf_error(import->diagnostics, word->span, "import-number",
                                           "`%s`%s %s", word->text, where, problem),
                                  word->text, length);
    return false;
}

bool xf_number_in(Import *import, const Entry *entry, Number *number) {
    if (!entry)
        return false;
    bool wrapped = entry->kind == ENTRY_LIST && entry->count == 1;
    return read_word(import, wrapped ? entry->first : entry, entry->key, number);
}

static bool add_row(Import *import, const Entry *row, const char *key, Numbers *numbers) {
    bool single = row->kind == ENTRY_WORD;
    for (const Entry *word = single ? row : row->first; word; word = single ? NULL : word->next) {
        Number surplus;
        size_t i = numbers->count++;
        if (!read_word(import, word, key, i < NUMBERS_LIMIT ? &numbers->at[i] : &surplus))
            return false;
    }
    return true;
}

static bool add_rows(Import *import, const Entry *list, const char *key, Numbers *numbers) {
    numbers->span = list->span;
    if (!list->first || list->first->kind != ENTRY_LIST)
        return add_row(import, list, key, numbers);
    numbers->rows = list->count;
    numbers->columns = list->first->count;
    for (const Entry *row = list->first; row; row = row->next) {
        if (row->count != numbers->columns) {
            xf_error(import->diagnostics, row->span, "import-shape",
                     "this row of `%s` has %u number%s, and the first has %zu", key, row->count,
                     xf_plural(row->count), numbers->columns);
            return false;
        }
        if (!add_row(import, row, key, numbers))
            return false;
    }
    return true;
}

static bool add_data(Import *import, const Entry *matrix, Numbers *numbers) {
    const Entry *data = xf_require_field(import, matrix, "data");
    const Entry *rows = xf_field(import, matrix, "rows");
    const Entry *columns = xf_field(import, matrix, "cols");
    if (!data || !add_rows(import, data, matrix->key, numbers))
        return false;
    if (!rows || !columns)
        return true;
    if (!xf_index_in(import, rows, UINT16_MAX, &numbers->rows) ||
        !xf_index_in(import, columns, UINT16_MAX, &numbers->columns))
        return false;
    if (numbers->rows * numbers->columns == numbers->count)
        return true;
    xf_error(import->diagnostics, data->span, "import-shape",
             "`%s` says that it is %zux%zu, but its data has %zu number%s", matrix->key,
             numbers->rows, numbers->columns, numbers->count, xf_plural(numbers->count));
    return false;
}

bool xf_numbers_in(Import *import, const Entry *entry, Numbers *numbers) {
    *numbers = (Numbers){0};
    if (!entry)
        return false;
    bool listed = entry->kind != ENTRY_MAP || (entry->first && xf_is_named(entry->first->key, "_"));
    if (!(listed ? add_rows(import, entry, entry->key, numbers) : add_data(import, entry, numbers)))
        return false;
    if (numbers->count > 0 && numbers->count <= NUMBERS_LIMIT) {
        Span first = numbers->at[0].span;
        Span last = numbers->at[numbers->count - 1].span;
        numbers->span = first.offset <= last.offset ? xf_span_join(first, last) : numbers->span;
    }
    return true;
}

bool xf_has_shape(const Numbers *numbers, size_t rows, size_t columns) {
    bool flat = numbers->rows <= 1 || numbers->columns == 1;
    return numbers->count == rows * columns && (flat || numbers->rows == rows);
}

bool xf_refuse_shape(Import *import, const Entry *entry, const Numbers *numbers,
                     const char *wanted) {
    const char *found =
        numbers->rows > 1 && numbers->columns > 1
            ? xf_format(import->scratch, "is %zux%zu", numbers->rows, numbers->columns)
            : xf_format(import->scratch, "has %zu number%s", numbers->count,
                        xf_plural(numbers->count));
    xf_error(import->diagnostics, xf_place_of(entry), "import-shape", "`%s` %s, and should be %s",
             entry->key, found, wanted);
    return false;
}

bool xf_matrix_in(Import *import, const Entry *entry, size_t rows, size_t columns,
                  Numbers *numbers) {
    return xf_numbers_in(import, entry, numbers) &&
           (xf_has_shape(numbers, rows, columns) ||
            xf_refuse_shape(import, entry, numbers,
                            rows == 1 ? xf_format(import->scratch, "%zu numbers", columns)
                                      : xf_format(import->scratch, "%zux%zu", rows, columns)));
}

static bool whole_number(Import *import, Number number, size_t limit, size_t *whole) {
    double value = xf_double(number.value);
    if (value >= 0 && value < (double)limit && value == floor(value)) {
        *whole = (size_t)value;
        return true;
    }
    xf_error(import->diagnostics, number.span, "import-number",
             "this is %.15g, and should be a whole number below %zu", value, limit);
    return false;
}

bool xf_index_in(Import *import, const Entry *entry, size_t limit, size_t *index) {
    Number number;
    return xf_number_in(import, entry, &number) && whole_number(import, number, limit, index);
}

static PictureSize size_of(Import *import, const Number sides[2]) {
    PictureSize size = {0};
    bool stated = whole_number(import, sides[0], PICTURE_SIDE_LIMIT, &size.width) &&
                  whole_number(import, sides[1], PICTURE_SIDE_LIMIT, &size.height) && size.width &&
                  size.height;
    return stated ? size : (PictureSize){0};
}

PictureSize xf_size_in(Import *import, const Entry *width, const Entry *height) {
    Number sides[2];
    if (!width != !height)
        xf_error(import->diagnostics, xf_place_of(width ? width : height), "import-incomplete",
                 "the picture has a %s", width ? "width but no height" : "height but no width");
    return xf_number_in(import, width, &sides[0]) && xf_number_in(import, height, &sides[1])
               ? size_of(import, sides)
               : (PictureSize){0};
}

PictureSize xf_size_in_pair(Import *import, const Entry *pair) {
    Numbers sides;
    if (xf_child(pair, "width"))
        return xf_size_in(import, xf_field(import, pair, "width"),
                          xf_field(import, pair, "height"));
    return xf_matrix_in(import, pair, 1, 2, &sides) ? size_of(import, sides.at) : (PictureSize){0};
}

bool xf_is_set(const Entry *flag) {
    Scalar number;
    return flag && (xf_read_decimal(flag->text, strlen(flag->text), &number)
                        ? xf_is_named(flag->text, "true|yes|on")
                        : !xf_is(number, 0));
}

bool xf_are_zero(const Number *numbers, size_t count) {
    while (count > 0 && xf_is(numbers[count - 1].value, 0))
        count--;
    return count == 0;
}
