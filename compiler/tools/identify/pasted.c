#include "tools/identify/pasted.h"

#include "tools/identify/plain.h"
#include "tools/identify/scan.h"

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

static const char *say_run(Arena *arena, const Run *run) {
    size_t count = run->entries.count;
    return xf_format(arena, "%zu number%s%s%.40s%s on line %zu", count, xf_plural(count),
                     *run->label ? " after `" : "", run->label, *run->label ? "`" : "", run->line);
}

// The longest run, unless another could be a matrix too.
static const Run *choose_run(Arena *arena, const Scan *scan, Pasted *pasted) {
    const Run *chosen = NULL;
    for (size_t i = 0; i < scan->runs.count; i++) {
        const Run *run = &scan->runs.items[i];
        if (chosen && is_matrix_size(chosen->entries.count) && is_matrix_size(run->entries.count)) {
            pasted->problem = xf_format(arena, "there is more than one matrix: %s, and %s",
                                        say_run(arena, chosen), say_run(arena, run));
            return NULL;
        }
        if (!chosen || run->entries.count > chosen->entries.count)
            chosen = run;
    }
    if (!chosen)
        pasted->problem = "there are no numbers";
    return chosen;
}

static void remark_on_the_rest(Arena *arena, const Scan *scan, const Run *chosen, Pasted *pasted) {
    if (scan->runs.count == 1)
        return;
    const Run *first = &scan->runs.items[chosen == scan->runs.items];
    APPEND(arena, pasted->remarks,
           xf_format(arena, "left out: %s%s", say_run(arena, first),
                     scan->runs.count > 2 ? ", and others outside the matrix" : ""));
}

static const char *shape_problem(Arena *arena, const Run *run, Rows rows) {
    if (rows.odd_row)
        return xf_format(arena, "row %zu has %zu number%s, and the first has %zu", rows.odd_row,
                         rows.odd_length, xf_plural(rows.odd_length), rows.first_length);
    if (!is_matrix_size(run->entries.count))
        return xf_format(arena, "a matrix has 9, 12 or 16 numbers, and the most together are %s",
                         say_run(arena, run));
    if (rows.count != 1 && rows.count != 3 && rows.count != 4)
        return xf_format(arena, "a matrix has 3 or 4 rows, and this has %zu", rows.count);
    return NULL;
}

Pasted xf_read_pasted(Arena *arena, const char *bytes, size_t size) {
    Pasted pasted = {0};
    if (size > PASTE_LIMIT) {
        pasted.problem = xf_format(arena, "this is over %d KiB, which is more than one matrix",
                                   PASTE_LIMIT >> 10);
        return pasted;
    }
    char *text = xf_plain_text(arena, bytes, size);
    if (xf_mend_decimal_commas(text))
        APPEND(arena, pasted.remarks, "its commas are read as decimal ones");
    Scan scan = xf_scan_numbers(arena, text);
    pasted.problem = scan.problem;
    const Run *run = scan.problem ? NULL : choose_run(arena, &scan, &pasted);
    if (!run)
        return pasted;
    Rows rows = rows_of(run);
    pasted.problem = shape_problem(arena, run, rows);
    if (pasted.problem)
        return pasted;

    pasted.count = run->entries.count;
    for (size_t i = 0; i < pasted.count; i++)
        pasted.numbers[i] = run->entries.items[i].value;
    pasted.flat = rows.count == 1;
    pasted.rows = pasted.count == 9 ? 3 : pasted.count == 16 ? 4 : 0;
    if (pasted.count == 12 && (!pasted.flat || scan.stated_rows == 3 || scan.stated_rows == 4))
        pasted.rows = pasted.flat ? scan.stated_rows : rows.count;
    pasted.columns_first = scan.columns_first;
    remark_on_the_rest(arena, &scan, run, &pasted);
    return pasted;
}
