// The rows of a table. Every line after the first row is a row, a comment, or an error.
#include "tools/pointfile/table.h"

#include <math.h>

#include "support/number/number.h"
#include "tools/pointfile/format.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/totals.h"
#include "tools/pointfile/visible.h"
#include "tools/pointfile/words.h"

enum { MOST_LINES_IN_A_ROW = 1000 };

typedef struct {
    Job *job;
    TableForm table;
    int *slots; // for each column, up to the last with geometry
    size_t slot_count;
    size_t width; // cells in the header, or else in the first row
    bool ragged;  // some row has had another width
    uint64_t rows_since_count;
    Totals totals;
} Reader;

static const char *delimiter_name(char delimiter) {
    switch (delimiter) {
    case ',': return "commas";
    case ';': return "semicolons";
    case '|': return "bars";
    case '\t': return "tabs";
    default: return "spaces";
    }
}

// The usual cell, a plain number and nothing else, is read without first looking for its end.
static inline bool read_plain_cell(const Reader *reader, Cells *cells, Row *row, int slot) {
    char *begin = cells->rest.begin;
    char *line_end = cells->rest.end;
    while (begin < line_end && *begin == ' ')
        begin++;
    double value = 0;
    const char *after = xf_read_double(begin, reader->job->in.end, &value);
    if (!after || cells->ended || isinf(value) || (after < line_end && *after != cells->delimiter))
        return false;
    char *end = begin + (after - begin);
    xf_mark_number(reader->job, row, slot, (Chars){begin, end}, value, NOTATION_POINT);
    cells->ended = end == line_end;
    cells->rest.begin = end + !cells->ended;
    return true;
}

static const char *advice_for_line(const Reader *reader) {
    if (reader->job->in.line_number == reader->table.first_line)
        return "--columns says where x, y and z are, --delimiter what separates them, and --skip "
               "how many lines stand above the data";
    return "a line that is not data must start with #";
}

static const char *advice_for_cell(const Reader *reader, Chars text) {
    double value = 0;
    if (!xf_read_numeral(text, (NumeralStyle){'.', true, true}, &value) &&
        !xf_read_numeral(text, (NumeralStyle){',', true, true}, &value))
        return advice_for_line(reader);
    return reader->table.style.decimal == ','
               ? "the file is read with decimal commas; --decimal says which mark it has"
               : "the file is read with decimal points; --decimal says which mark it has";
}

_Noreturn static void refuse_cell(const Reader *reader, Chars text, int slot) {
    Job *job = reader->job;
    size_t column = 1;
    while (reader->slots[column - 1] != slot)
        column++;
    if (text.begin == text.end)
        xf_refuse(job, xf_at_char(job, text.begin), "malformed", "%s, in column %zu, is empty",
                  xf_slot_name(slot), column);
    xf_refuse(job, xf_at_char(job, text.begin), "malformed",
              "expected a number for %s in column %zu, but found '%s'\n%s", xf_slot_name(slot),
              column, xf_excerpt(job, text), advice_for_cell(reader, text));
}

// Returns false for a missing value, which is marked as NaN.
static bool read_cell(const Reader *reader, Cell cell, Row *row, int slot) {
    NumeralStyle style = reader->table.style;
    style.spaced |= cell.quotes == QUOTES_CLOSED;
    Notation notation = style.decimal == '.' ? NOTATION_POINT : NOTATION_COMMA;
    if (notation == NOTATION_COMMA && reader->table.delimiter == ',' && cell.quotes == QUOTES_NONE)
        notation = NOTATION_QUOTED_COMMA;

    double value = NAN;
    Chars text = cell.text;
    bool found = xf_read_numeral(text, style, &value);
    if (!found && !xf_is_missing_value(text)) {
        char *comment = memchr(text.begin, '#', xf_length(text));
        text = xf_trim((Chars){text.begin, comment ? comment : text.end});
        found = xf_read_numeral(text, style, &value);
        if (!found)
            refuse_cell(reader, cell.text, slot);
    }
    xf_mark_number(reader->job, row, slot, text, found ? value : NAN, notation);
    return found;
}

// A point or a normal may be missing, but not a part of one.
static void check_missing(const Reader *reader, const Row *row, unsigned missing) {
    for (size_t i = 0; i < row->count; i++) {
        int slot = row->marks[i].slot;
        char *begin = reader->job->in.cursor + row->marks[i].offset;
        if (slot < SLOT_COUNT && (missing >> slot & 1) && (missing >> (slot - slot % 3) & 7) != 7)
            refuse_cell(reader, (Chars){begin, begin + row->marks[i].length}, slot);
    }
}

_Noreturn static void refuse_narrow_row(const Reader *reader, size_t count) {
    Job *job = reader->job;
    xf_refuse(job, xf_at_line(job->in.line_number),
              xf_line_is_unended(job) ? "truncated" : "malformed",
              "this line has %zu column%s between %s, but %s is in column %zu\n%s", count,
              xf_plural(count), delimiter_name(reader->table.delimiter),
              xf_slot_name(reader->slots[reader->slot_count - 1]), reader->slot_count,
              advice_for_line(reader));
}

static void check_width(Reader *reader, size_t count, bool extra_numbers) {
    Job *job = reader->job;
    PointPlace place = xf_at_line(job->in.line_number);
    bool headed = reader->table.header.line.begin != NULL;
    if (reader->width == 0 ||
        (count > reader->width && (!extra_numbers || reader->table.header.open))) {
        reader->width = reader->width ? reader->width : count;
        return;
    }
    if (count > reader->width && headed && !job->options->columns)
        xf_refuse(job, place, "ambiguous", "this line has %zu columns, but the header has %zu\n%s",
                  count, reader->width,
                  reader->table.delimiter == ','
                      ? "decimal commas between commas need quotes; otherwise give --columns"
                      : "--columns says where x, y and z are");
    if (count < reader->width && xf_line_is_unended(job) && !reader->ragged &&
        reader->rows_since_count > 1)
        xf_refuse(job, place, "truncated",
                  "the file ends after %zu of this line's %zu columns\n"
                  "if it is whole, end the line",
                  count, reader->width);
    reader->ragged = true;
    xf_caution(job, place, "assumed",
               "this line has %zu columns, but the %s has %zu; they are counted from the left",
               count, headed ? "header" : "first row", reader->width);
}

static bool take_whole_cell(const Reader *reader, Cells *cells, Cell *cell) {
    if (!xf_take_cell(cells, cell))
        return false;
    // If the quotes have swallowed a line end, they may have swallowed points.
    Job *job = reader->job;
    if (cell->quotes == QUOTES_STRAY && job->in.lines_read > job->in.line_number)
        xf_refuse(job, xf_at_char(job, cell->text.begin), "malformed",
                  "this quote is not closed at the end of a cell");
    return true;
}

// Returns false if the line ends inside quotes.
static bool read_row(Reader *reader, Row *row) {
    Cells cells = xf_cells_of(reader->job->in.line, reader->table.delimiter);
    bool plain = reader->table.style.decimal == '.';
    unsigned missing = 0;
    bool extra_numbers = false;
    size_t column = 0;
    row->count = 0;
    for (Cell cell; !cells.ended; column++) {
        int slot = column < reader->slot_count ? reader->slots[column] : NO_SLOT;
        if (slot != NO_SLOT && plain && read_plain_cell(reader, &cells, row, slot))
            continue;
        if (!take_whole_cell(reader, &cells, &cell))
            break;
        if (cell.quotes == QUOTES_OPEN)
            return false;
        if (slot == NO_SLOT)
            xf_check_label(reader->job, cell.text);
        else if (!read_cell(reader, cell, row, slot) && slot < SLOT_COUNT)
            missing |= 1U << slot;
        if (column == reader->width)
            extra_numbers = xf_shape_of(cell.text, ' ').leading_numbers > 0;
    }
    if (column < reader->slot_count)
        refuse_narrow_row(reader, column);
    if (missing)
        check_missing(reader, row, missing);
    if (column != reader->width)
        check_width(reader, column, extra_numbers);
    return true;
}

static void join_quoted_line(Job *job) {
    if (job->in.lines_read - job->in.line_number >= MOST_LINES_IN_A_ROW || !xf_extend_line(job))
        xf_refuse(job, xf_at_line(job->in.line_number), "malformed",
                  "a quote opens on this line and is not closed");
}

static void check_count(const Reader *reader) {
    const TableForm *table = &reader->table;
    if (!table->count_line || reader->rows_since_count == table->count)
        return;
    PointPlace place = xf_at_line(table->count_line);
    if (reader->rows_since_count < table->count)
        xf_refuse(reader->job, place, "truncated",
                  "this line promises %" PRIu64 " points, but only %" PRIu64 " follow\n"
                  "if it is no count, give --skip %" PRIu64,
                  table->count, reader->rows_since_count, table->count_line);
    xf_caution(reader->job, place, "assumed",
               "this line promises %" PRIu64 " points, but %" PRIu64 " follow; all are converted",
               table->count, reader->rows_since_count);
}

// Where the first column is a label, "#12,1,2,3" is a row.
static bool is_comment(const Reader *reader, Chars line) {
    size_t marker = xf_comment_marker(line);
    if (marker == 0 || reader->slots[0] != NO_SLOT || xf_is_blank(line.begin[marker]))
        return marker > 0;
    Shape shape = xf_shape_of(line, reader->table.delimiter);
    return shape.numbers < 3 || shape.cells != reader->width;
}

// Files that were joined end to end repeat their header or their count.
static bool starts_a_part(Reader *reader, Chars line) {
    TableForm *table = &reader->table;
    if (table->count_line && reader->rows_since_count == table->count &&
        xf_is_count_line(line, &table->count)) {
        table->count_line = reader->job->in.line_number;
        reader->rows_since_count = 0;
        return true;
    }
    Chars header = xf_trim(table->header.line);
    return header.begin && xf_length(line) == xf_length(header) &&
           memcmp(line.begin, header.begin, xf_length(line)) == 0;
}

static bool holds_a_row(Reader *reader) {
    const char *start = reader->job->in.line.begin;
    bool count_is_due = reader->table.count_line && reader->rows_since_count == reader->table.count;
    if (reader->job->in.line_number < reader->table.first_line)
        return false;
    if (xf_is_digit(start[*start == '-']) && !count_is_due)
        return true;
    Chars line = xf_trim(reader->job->in.line);
    return !xf_is_empty_row(line) && !is_comment(reader, line) && !starts_a_part(reader, line);
}

static void start_rows(Reader *reader) {
    Job *job = reader->job;
    const TableForm *table = &reader->table;
    Geometry geometry = {0};
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (table->columns.of[slot] != NO_COLUMN)
            xf_add_coordinate(job, WHOLE_FILE, &geometry, slot,
                              (Coordinate){.type = FLOAT64, .at = table->columns.of[slot]});
    xf_complete_geometry(job, WHOLE_FILE, &geometry);
    SpareFields spare = xf_spare_columns(job, table);
    if (job->options->body)
        xf_find_bodies(job, &geometry, spare);
    xf_note_spare_fields(job, spare);
    xf_start_rows(job, &geometry);

    for (int slot = 0; slot < MOST_SLOTS; slot++)
        if (xf_moves(&geometry, slot) && geometry.slots[slot].at >= reader->slot_count)
            reader->slot_count = geometry.slots[slot].at + 1;
    reader->slots = NEW_ARRAY(job->arena, int, reader->slot_count);
    for (size_t column = 0; column < reader->slot_count; column++)
        reader->slots[column] = NO_SLOT;
    for (int slot = 0; slot < MOST_SLOTS; slot++)
        if (xf_moves(&geometry, slot))
            reader->slots[geometry.slots[slot].at] = slot;
    reader->width = table->header.line.begin ? xf_count_names(table->header) : 0;
}

static const char *describe(Job *job, const TableForm *table) {
    Text text = {.arena = job->arena};
    const size_t *of = table->columns.of;
    xf_print(&text, "%s, columns %zu,%zu,%zu between %s", job->outcome.format, of[0] + 1, of[1] + 1,
             of[2] + 1, delimiter_name(table->delimiter));
    xf_put(&text, table->style.decimal == ',' ? ", decimal commas" : "");
    if (table->title_count > 0)
        xf_print(&text, ", %" PRIu64 " title line%s kept", table->title_count,
                 xf_plural((size_t)table->title_count));
    return xf_string(&text);
}

void xf_convert_table(Job *job) {
    Reader reader = {.job = job, .table = xf_read_preamble(job)};
    if (reader.table.first_line == UINT64_MAX) {
        check_count(&reader);
        return;
    }
    if (job->options->visible && reader.table.count_line)
        xf_refuse_options(job,
                          "--visible would make the count of points on line %" PRIu64
                          " untrue\ntake that line out",
                          reader.table.count_line);
    start_rows(&reader);
    job->outcome.format = describe(job, &reader.table);
    while (xf_next_line(job)) {
        if (!holds_a_row(&reader))
            continue;
        reader.rows_since_count++;
        Row row;
        while (!read_row(&reader, &row))
            join_quoted_line(job);
        xf_add_to_totals(job, &reader.totals, &row);
        if (!job->options->visible || xf_keep_if_visible(job, &row))
            xf_add_row(job, &row);
    }
    xf_check_last_row(job, &reader.totals);
    check_count(&reader);
}
