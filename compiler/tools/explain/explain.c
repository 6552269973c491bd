// The outline of an explanation, and its first part: each link, the params and the matrices.
#include <math.h>
#include <string.h>

#include "core/algebra/evaluate.h"
#include "core/model/names.h"
#include "middle/verify/respell.h"
#include "middle/verify/words.h"
#include "support/escape.h"
#include "tools/explain/explanation.h"

enum { LONGEST_STEPS = 160 };

void xf_explain_line(Explanation *out, const char *label, const char *format, ...) {
    Text words = {.arena = out->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&words, format, args);
    va_end(args);
    xf_print(out->text, label ? "  %-11s" : "%s", label ? label : "");
    xf_put_printable(out->text, xf_string(&words), words.length);
    xf_put_char(out->text, '\n');
}

static void put_matrix(Explanation *out, const Matrix *m) {
    const char *cells[16];
    int widths[4] = {0};
    for (int i = 0; i < 16; i++) {
        Scalar entry = m->at[i / 4][i % 4];
        int digits = fabs(xf_double(entry)) >= 1e4 ? DIGITS + 5 : DIGITS; // a survey offset
        cells[i] = xf_is_constant(entry)
                       ? xf_format(out->arena, "%.*g", digits, xf_double(entry) + 0)
                       : "*";
        if ((int)strlen(cells[i]) > widths[i % 4])
            widths[i % 4] = (int)strlen(cells[i]);
    }
    for (int i = 0; i < 16; i += 4)
        xf_explain_line(out, i ? "" : "matrix", "%*s  %*s  %*s  %*s", widths[0], cells[i],
                        widths[1], cells[i + 1], widths[2], cells[i + 2], widths[3], cells[i + 3]);
}

static void put_convention(Explanation *out, const char *label, const Convention *convention) {
    xf_explain_line(out, label, "%s (%s)", xf_spell_name(out->arena, convention->name),
                    xf_describe_convention(out->arena, convention));
}

static void put_hop(Explanation *out, Hop hop) {
    const Link *link = hop.link;
    const char *place = link->span.source
                            ? xf_format(out->arena, " (%s:%zu)", link->span.source->name,
                                        xf_position(link->span).line)
                            : "";
    xf_put_char(out->text, '\n');
    xf_explain_line(
        out, NULL, "%s: %s%s%s", xf_say_ends(out->arena, xf_hop_start(hop), xf_hop_end(hop)),
        hop.sense == BACKWARDS ? "the inverse of " : "",
        link->kind == LINK_TRANSFORM && hop.sense == FORWARDS ? "a transform"
                                                              : xf_say_link(out->arena, link),
        place);
    put_convention(out, "from", xf_hop_start(hop)->convention);
    put_convention(out, "to", xf_hop_end(hop)->convention);
    const char *steps = xf_steps_text(out->arena, link->steps.items, link->steps.count);
    if (steps && *steps && strlen(steps) <= LONGEST_STEPS)
        xf_explain_line(out, "steps", "%s", steps);
    Graph graph = xf_side_graph(out->arena);
    Binding binding = {.arena = out->arena,
                       .slots = out->subject->slots,
                       .slot_is_set = out->subject->slot_is_set,
                       .graph = &graph};
    Transform folded;
    if (xf_fold_link(&graph, link, hop.sense, &folded)) {
        Matrix matrix = xf_bind_matrix(&binding, &folded.matrix);
        put_matrix(out, &matrix);
    }
}

static void put_params(Explanation *out) {
    for (size_t i = 0; i < out->subject->params.count; i++) {
        const Param *param = out->subject->params.items[i];
        double values[16] = {0};
        for (size_t k = 0; k < param->slot_count; k++)
            values[k] = out->subject->slots[param->first_slot + k].hi;
        const char *name = xf_spell_name(out->arena, param->name);
        const char *label = i ? "" : "params";
        if (!out->subject->slot_is_set[param->first_slot])
            xf_explain_line(out, label, "%s, not set%s", name,
                            param == out->subject->unset.items[0]
                                ? ": * marks what varies; --set gives values"
                                : "");
        else
            xf_explain_line(out, label, "%s = %s%s%s", name,
                            param->slot_count == 1
                                ? xf_format(out->arena, "%.9g", values[0])
                                : xf_say_tuple(out->arena, values, param->slot_count, 9),
                            param->unit ? " " : "", param->unit ? param->unit->name : "");
    }
}

static void explain(Explanation *out) {
    const Path *path = &out->subject->path;
    Route route = xf_route(out->subject->program, out->arena, path->from, path->to);
    xf_explain_line(out, NULL, "route: %s",
                    route.count ? xf_say_route(out->arena, route) : out->from);
    xf_explain_line(out, NULL, "matrices are for column vectors%s",
                    out->ends.source->kind == CONVENTION_IMAGE ||
                            out->ends.target->kind == CONVENTION_IMAGE
                        ? "; in an image, these are (u depth, v depth, depth, 1)"
                        : "");
    for (size_t i = 0; i < route.count; i++) {
        Explanation part = *out;
        part.arena = xf_scratch_new(out->arena);
        put_hop(&part, route.items[i]);
        xf_scratch_free(part.arena);
    }

    xf_put_char(out->text, '\n');
    xf_explain_line(out, NULL, "%s, folded", xf_say_ends(out->arena, path->from, path->to));
    put_params(out);
    put_matrix(out, &out->subject->folded.matrix);
    xf_explain_meaning(out);
    xf_put_char(out->text, '\n');
    xf_explain_operations(out, route);
}

void xf_explain(Text *text, const PathToExplain *subject) {
    Arena *arena = xf_scratch_new(text->arena);
    const Path *path = &subject->path;
    explain(&(Explanation){.text = text,
                           .arena = arena,
                           .subject = subject,
                           .ends = {path->from->convention, path->to->convention},
                           .from = xf_spell_name(arena, path->from->name),
                           .to = xf_spell_name(arena, path->to->name)});
    xf_scratch_free(arena);
}
