// What one run of numbers is, by its length, its rows, its entries' names and the words before it.
#include <string.h>

#include "tools/identify/pasted.h"
#include "tools/identify/phrase.h"
#include "tools/identify/roles.h"

static bool is_matrix_size(size_t count) {
    return count == 9 || count == 12 || count == 16;
}

typedef struct {
    size_t count;
    size_t first_length;
    size_t odd_row, odd_length; // the first whose length differs, from 1; 0 if none does
} Rows;

static Rows split_rows(const Run *run, unsigned breaks) {
    Rows rows = {0};
    size_t length = 0;
    for (size_t i = 1; i <= run->entries.count; i++) {
        length++;
        if (i < run->entries.count && !(run->entries.items[i].breaks & breaks))
            continue;
        if (rows.count++ == 0)
            rows.first_length = length;
        if (length != rows.first_length && !rows.odd_row) {
            rows.odd_row = rows.count;
            rows.odd_length = length;
        }
        length = 0;
    }
    return rows;
}

// Brackets outrank line ends, as NumPy wraps a long row. Line ends within one pair of brackets
// may be only such wrapping, so they never say that there are rows.
static Rows rows_of(const Run *run) {
    Rows by_bracket = split_rows(run, BREAK_BRACKET);
    Rows by_semicolon = split_rows(run, BREAK_SEMICOLON);
    Rows by_line = split_rows(run, BREAK_LINE);
    if (by_bracket.count > 1 && by_bracket.first_length > 1)
        return by_bracket;
    if (by_semicolon.count > 1 && by_semicolon.first_length > 1)
        return by_semicolon;
    if (by_line.first_length > 1 && !run->bracketed)
        return by_line;
    return (Rows){.count = 1, .first_length = run->entries.count};
}

const char *xf_say_run(Arena *arena, const Run *run) {
    size_t count = run->entries.count;
    return xf_format(arena, "%zu number%s%s%.40s%s on line %zu", count, xf_plural(count),
                     *run->label ? " after `" : "", run->label, *run->label ? "`" : "", run->line);
}

const char *xf_say_misshapen(Arena *arena, const Run *run) {
    Rows rows = rows_of(run);
    if (run->cut_short)
        return xf_format(arena, "the list on line %zu is cut short by an ellipsis: print all of it",
                         run->line);
    if (rows.odd_row)
        return xf_format(arena, "row %zu has %zu number%s, and the first has %zu", rows.odd_row,
                         rows.odd_length, xf_plural(rows.odd_length), rows.first_length);
    if (is_matrix_size(run->entries.count))
        return xf_format(arena, "a matrix has 3 or 4 rows, and this has %zu", rows.count);
    if (run->entries.items[0].name)
        return xf_format(arena, "the names of the %s do not make a whole rotation or pose",
                         xf_say_run(arena, run));
    return xf_format(
        arena,
        "a matrix has 9, 12 or 16 numbers, a quaternion has 4 and a pose has 6 or 7 in one list, "
        "and the most together are %s",
        xf_say_run(arena, run));
}

static Part part_of(const Run *run, size_t first, size_t count) {
    Part part = {count, .run = run};
    for (size_t i = 0; i < count; i++)
        part.numbers[i] = run->entries.items[first + i].value;
    return part;
}

// Whether the text just before the run, but for spaces and a sign, is `ending`.
static bool follows(PlainText text, const Run *run, const char *ending) {
    size_t at = run->start;
    for (size_t i = strlen(ending); i-- > 0;) {
        while (at > 0 && strchr(" \n-+", text.code[at - 1]))
            at--;
        if (at == 0 || text.code[--at] != ending[i])
            return false;
    }
    return true;
}

// CSS's `matrix(a, b, c, d, e, f)` is short for a `matrix3d`.
static Part from_css(const Run *run) {
    static const size_t places[] = {0, 1, 4, 5, 12, 13};
    Part part = {16,
                 {[10] = 1, [15] = 1},
                 .run = run,
                 .shown = {AS_ROW_VECTORS, "CSS lists a column at a time", true}};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        part.numbers[places[i]] = run->entries.items[i].value;
    return part;
}

static void find_matrix(PlainText text, const Run *run, Part parts[PART_COUNT]) {
    size_t count = run->entries.count;
    Rows rows = rows_of(run);
    Part *matrix = &parts[PART_MATRIX];
    bool then_vector = (rows.first_length == 9 && rows.odd_length == 3) ||
                       (rows.first_length == 3 && rows.odd_row == 4 && rows.odd_length == 1);
    if (count == 12 && then_vector) {
        *matrix = part_of(run, 0, 9);
        parts[PART_TRANSLATION] = part_of(run, 9, 3);
        return;
    }
    if (rows.odd_row || (rows.count != 1 && rows.count != 3 && rows.count != 4))
        return;
    *matrix = part_of(run, 0, count);
    matrix->rows = rows.count > 1 ? rows.count : 0;
    if (run->of_axes)
        matrix->shown = (Choice){AS_ROW_VECTORS, "each vector is where an axis goes", true};
    else if (count == 16 && !matrix->rows && follows(text, run, "\"matrix\":["))
        matrix->shown = (Choice){AS_ROW_VECTORS, "glTF's `matrix` lists a column at a time", true};
}

// Three numbers, or four, are whatever the words before them say.
static void find_vector(Role role, Part vector, Part parts[PART_COUNT]) {
    static const Answer angles[] = {
        [ROLE_RPY] = AS_RPY, [ROLE_YPR] = AS_YPR, [ROLE_ROTVEC] = AS_ROTVEC};
    if (vector.count == 4) {
        if (role == ROLE_NONE || role == ROLE_ROTATION)
            parts[PART_QUATERNION] = vector;
    } else if (role == ROLE_TRANSLATION || role == ROLE_SCALE) {
        parts[role == ROLE_SCALE ? PART_SCALE : PART_TRANSLATION] = vector;
    } else if (role != ROLE_NONE) {
        if (angles[role])
            vector.shown = (Choice){angles[role], "its label says so", true};
        parts[PART_ANGLES] = vector;
    }
}

typedef struct {
    const Run *run;
    double values[COMPONENT_COUNT];
    bool given[COMPONENT_COUNT];
    bool flags; // as in `--x 1`, where one that is left out is 0
} Components;

static Part take_three(const Components *components, Component first) {
    Part part = {.named = true, .run = components->run};
    size_t given = 0;
    for (size_t i = 0; i < 3; i++) {
        given += components->given[first + i];
        part.numbers[i] = components->values[first + i];
    }
    part.count = given == 3 || (given > 0 && components->flags) ? 3 : 0;
    return part;
}

static void find_named(PlainText text, const Run *run, Part parts[PART_COUNT]) {
    Components components = {.run = run};
    for (size_t i = 0; i < run->entries.count; i++) {
        const Entry *entry = &run->entries.items[i];
        Component component = entry->name ? xf_component_named(entry->name) : COMPONENT_NONE;
        components.given[component] = true;
        components.values[component] = entry->value;
    }
    char flag[16] = "--";
    strncat(flag, run->label, sizeof flag - 3);
    components.flags = *run->label && xf_mentions_name(text.code, flag);

    Part plain = take_three(&components, COMPONENT_X);
    Part imaginary = take_three(&components, COMPONENT_QX);
    if (components.given[COMPONENT_W] && !imaginary.count && !components.flags) {
        imaginary = plain;
        plain.count = 0;
    }
    if (components.given[COMPONENT_W] ? imaginary.count || components.flags
                                      : imaginary.count && components.flags) {
        imaginary.numbers[3] = components.given[COMPONENT_W] ? components.values[COMPONENT_W] : 1;
        imaginary.count = 4;
        parts[PART_QUATERNION] = imaginary;
    }
    parts[PART_ANGLES] = take_three(&components, COMPONENT_ROLL);
    parts[PART_TRANSLATION] = take_three(&components, COMPONENT_TX);
    if (plain.count) {
        bool of_pose = components.flags || parts[PART_QUATERNION].count || parts[PART_ANGLES].count;
        plain.named = false; // angles about x, y and z still have an order to be turned in
        find_vector(of_pose ? ROLE_TRANSLATION : xf_role_of(text, run), plain, parts);
    }
}

void xf_find_parts(PlainText text, const Run *run, Part parts[PART_COUNT]) {
    size_t count = run->entries.count;
    Rows rows = rows_of(run);
    bool flat = rows.count == 1;
    if (run->cut_short)
        return;
    if (run->entries.items[0].name) {
        find_named(text, run, parts);
    } else if (is_matrix_size(count)) {
        find_matrix(text, run, parts);
    } else if (count == 6 && flat && follows(text, run, "matrix(")) {
        parts[PART_MATRIX] = from_css(run);
    } else if ((count == 6 || count == 7) && flat) {
        parts[PART_POSE] = part_of(run, 0, count);
    } else if (count == 7 && rows.count == 2 &&
               (rows.first_length == 3 || rows.first_length == 4)) {
        parts[PART_QUATERNION] = part_of(run, rows.first_length == 3 ? 3 : 0, 4);
        parts[PART_TRANSLATION] = part_of(run, rows.first_length == 3 ? 0 : 4, 3);
    } else if ((count == 3 || count == 4) && flat) {
        find_vector(xf_role_of(text, run), part_of(run, 0, count), parts);
    }
}
