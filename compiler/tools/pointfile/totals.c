#include "tools/pointfile/totals.h"

#include <math.h>

#include "tools/pointfile/names.h"
#include "tools/pointfile/words.h"

enum { FEWEST_TERMS = 3, SHORTEST_LABEL = 3, LONGEST_LABEL = 20 };

#define SUM_TOLERANCE 1e-4 // a spreadsheet saves the digits that it shows

static void caution(Job *job, uint64_t line, const char *why) {
    xf_caution(job, xf_at_line(line), "assumed",
               "this row is moved as a point, but %s\nif it is none, start it with '# '", why);
}

void xf_check_label(Job *job, Chars cell) {
    if (xf_length(cell) < SHORTEST_LABEL || xf_length(cell) > LONGEST_LABEL ||
        xf_is_digit(cell.end[-1]))
        return;
    if (xf_spells_one_of(cell, "total totals subtotal grandtotal sum mean average avg median min "
                               "minimum max maximum std stdev stddev count summe gesamt somme"))
        caution(job, job->in.line_number,
                xf_format(job->arena, "it is labelled '%s'", xf_excerpt(job, cell)));
}

void xf_add_to_totals(const Job *job, Totals *totals, const Row *row) {
    for (const Mark *mark = row->marks; mark < row->marks + row->count; mark++) {
        if (mark->slot / 3 != TRIPLE_POSITION)
            continue;
        double term = totals->last[mark->slot];
        totals->sum[mark->slot] += term;
        if (fabs(term) > totals->largest[mark->slot])
            totals->largest[mark->slot] = fabs(term);
        totals->last[mark->slot] = isnan(mark->value) ? 0 : mark->value;
    }
    totals->count++;
    totals->last_line = job->in.line_number;
}

// A cube's far corner is a sum of other corners too, but it lies no further out than they do.
void xf_check_last_row(Job *job, const Totals *totals) {
    int beyond = 0;
    for (int axis = 0; axis < 3; axis++) {
        double size = fabs(totals->last[axis]);
        if (!(fabs(totals->last[axis] - totals->sum[axis]) <= SUM_TOLERANCE * size))
            return;
        beyond += size > totals->largest[axis];
    }
    if (totals->count > FEWEST_TERMS && beyond >= 2)
        caution(job, totals->last_line, "it is the sum of those above it");
}
