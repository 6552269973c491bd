// The outline of an explanation, and its first part: each link, the params and the matrices.
#include <math.h>
#include <string.h>

#include "core/model/names.h"
#include "core/steps/lens.h"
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

static const char *say_lens_numbers(Explanation *out, const Lens *lens) {
    Text text = {.arena = out->arena};
    for (int number = LENS_FIRST_COEFFICIENT; number < LENS_NUMBER_COUNT; number++) {
        Scalar value = lens->of[number];
        if (!xf_is(value, 0))
            xf_print(&text, "%s%s %s", text.length ? ", " : ": ",
                     xf_lens_number_name((LensNumber)number),
                     xf_is_constant(value) ? xf_format(out->arena, "%.*g", DIGITS, xf_double(value))
                                           : "*");
    }
    return xf_string(&text);
}

static void put_lens(Explanation *out, Graph *graph, const LensStage *stage) {
    xf_explain_line(out, "lens", "%s%s%s", stage->sense == BACKWARDS ? "back through " : "",
                    xf_lens_model_name(stage->lens->model), say_lens_numbers(out, stage->lens));
    if (xf_lens_is_constant(stage->lens))
        xf_explain_line(out, "", "its field ends %s off its axis",
                        xf_say_angle(out->arena, xf_lens_field(graph, stage->lens)));
}

// Beside a lens, a matrix that does nothing is left out.
static void put_stages(Explanation *out, Graph *graph, const Stages *stages) {
    Matrix identity = xf_matrix_identity();
    for (size_t i = 0; i < stages->lenses.count; i++) {
        const LensStage *stage = &stages->lenses.items[i];
        if (!xf_matrix_same(&stage->before.matrix, &identity))
            put_matrix(out, &stage->before.matrix);
        put_lens(out, graph, stage);
    }
    if (stages->lenses.count == 0 || !xf_matrix_same(&stages->last.matrix, &identity))
        put_matrix(out, &stages->last.matrix);
}

static void put_frame(Explanation *out, const char *label, const Frame *frame) {
    xf_explain_line(out, label, "%s (%s)%s", xf_spell_name(out->arena, frame->convention->name),
                    xf_describe_convention(out->arena, frame->convention),
                    frame->width
                        ? xf_format(out->arena, ", %zu by %zu pixels", frame->width, frame->height)
                        : "");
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
    put_frame(out, "from", xf_hop_start(hop));
    put_frame(out, "to", xf_hop_end(hop));
    const char *steps = xf_steps_text(out->arena, link->steps.items, link->steps.count);
    if (steps && *steps && strlen(steps) <= LONGEST_STEPS)
        xf_explain_line(out, "steps", "%s", steps);
    Graph graph = xf_side_graph(out->arena);
    Binding binding = {.arena = out->arena,
                       .slots = out->subject->slots,
                       .slot_is_set = out->subject->slot_is_set,
                       .graph = &graph};
    Stages stages;
    if (xf_fold_link_stages(&graph, link, hop.sense, &stages)) {
        stages = xf_bind_stages(&binding, &stages);
        put_stages(out, &graph, &stages);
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
    put_stages(out, &out->subject->program->graph, &out->subject->folded);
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
