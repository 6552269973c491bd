// xfold explain: a path link by link, then what it folds to and what that means, in words.
#include <math.h>
#include <string.h>

#include "cli/command.h"
#include "core/algebra/decompose.h"
#include "core/algebra/evaluate.h"
#include "core/model/names.h"
#include "middle/fold/fold.h"
#include "middle/lower/lower.h"
#include "middle/verify/gap.h"
#include "middle/verify/respell.h"
#include "middle/verify/words.h"
#include "support/escape.h"

enum { DIGITS = 7, LONGEST_STEPS = 160 };

typedef struct {
    Text text;
    Arena *arena;
    Program *program;
    PathView view;
    Binding binding;
    bool *unset; // by a param's first slot
    Ends ends;
    const char *from, *to; // the ends' names
    Transform folded;      // with the params' values, if they all have one
} Explanation;

PRINTF_LIKE(3) static void line(Explanation *out, const char *label, const char *format, ...) {
    Text words = {.arena = out->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&words, format, args);
    va_end(args);
    xf_print(&out->text, label ? "  %-11s" : "%s", label ? label : "");
    xf_put_printable(&out->text, xf_string(&words), words.length);
    xf_put_char(&out->text, '\n');
}

static Transform with_values(Explanation *out, const Transform *transform, ParamList params) {
    for (size_t i = 0; i < params.count; i++)
        if (out->unset[params.items[i]->first_slot])
            return *transform;
    return params.count ? xf_bind_transform(&out->binding, transform) : *transform;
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
        line(out, i ? "" : "matrix", "%*s  %*s  %*s  %*s", widths[0], cells[i], widths[1],
             cells[i + 1], widths[2], cells[i + 2], widths[3], cells[i + 3]);
}

static void put_convention(Explanation *out, const char *label, const Convention *convention) {
    line(out, label, "%s (%s)", xf_spell_name(out->arena, convention->name),
         xf_describe_convention(out->arena, convention));
}

static void put_hop(Explanation *out, Hop hop) {
    const Link *link = hop.link;
    const char *place = link->span.source
                            ? xf_format(out->arena, " (%s:%zu)", link->span.source->name,
                                        xf_position(link->span).line)
                            : "";
    xf_put_char(&out->text, '\n');
    line(out, NULL, "%s: %s%s%s", xf_say_ends(out->arena, xf_hop_start(hop), xf_hop_end(hop)),
         hop.sense == BACKWARDS ? "the inverse of " : "",
         link->kind == LINK_TRANSFORM && hop.sense == FORWARDS ? "a transform"
                                                               : xf_say_link(out->arena, link),
         place);
    put_convention(out, "from", xf_hop_start(hop)->convention);
    put_convention(out, "to", xf_hop_end(hop)->convention);
    const char *steps = xf_steps_text(out->arena, link->steps.items, link->steps.count);
    if (steps && *steps && strlen(steps) <= LONGEST_STEPS)
        line(out, "steps", "%s", steps);
    Transform folded;
    if (xf_fold_link(&out->program->graph, link, hop.sense, &folded)) {
        folded = with_values(out, &folded, link->params);
        put_matrix(out, &folded.matrix);
    }
}

static void put_params(Explanation *out) {
    for (size_t i = 0; i < out->view.params.count; i++) {
        const Param *param = out->view.params.items[i];
        double values[16] = {0};
        for (size_t k = 0; k < param->slot_count; k++)
            values[k] = out->view.slots[param->first_slot + k].hi;
        const char *name = xf_spell_name(out->arena, param->name);
        const char *label = i ? "" : "params";
        if (out->unset[param->first_slot])
            line(out, label, "%s, not set%s", name,
                 param == out->view.unset.items[0] ? ": * marks what varies; --set gives values"
                                                   : "");
        else
            line(out, label, "%s = %s%s%s", name,
                 param->slot_count == 1 ? xf_format(out->arena, "%.9g", values[0])
                                        : xf_say_tuple(out->arena, values, param->slot_count, 9),
                 param->unit ? " " : "", param->unit ? param->unit->name : "");
    }
}

static void put_class(Explanation *out) {
    const Transform *folded = &out->folded;
    unsigned classes = xf_path_classes(&out->program->graph, out->ends.source, out->ends.target,
                                       folded, DEFAULT_TOLERANCE);
    Class narrowest = xf_narrowest_class(classes);
    bool constant = xf_matrix_is_constant(&folded->matrix);
    const char *scale = "";
    if (narrowest == CLASS_SIMILARITY && (constant || xf_is_constant(folded->scale)))
        scale = xf_format(out->arena, ", with a scale of %.*g", DIGITS,
                          folded->similarity ? xf_double(folded->scale)
                                             : xf_leftover_of(&folded->matrix).most);
    line(out, "class", "%s%s%s%s", xf_class_name(narrowest), scale,
         (classes & 1U << CLASS_REFLECTING) && narrowest != CLASS_PROJECTIVE ? "; reflecting" : "",
         constant && !(classes & 1U << CLASS_INVERTIBLE) ? "; not invertible" : "");
}

static const char *say_coordinates(Explanation *out, Vector v) {
    double values[3];
    xf_vector_to_doubles(v, values);
    return xf_say_tuple(out->arena, values, 3, xf_norm(values) >= 1e4 ? DIGITS + 5 : DIGITS);
}

// "0.2 m forward and 1.1 m up".
static const char *say_offset(Explanation *out, Vector offset) {
    const Convention *convention = out->ends.target;
    size_t count = 0;
    for (int i = 0; i < 3; i++)
        count += !xf_is(offset.at[i], 0);
    Text text = {.arena = out->arena};
    for (size_t i = 0, said = 0; i < 3; i++) {
        double metres = xf_double(offset.at[i]) * convention->unit.hi;
        if (xf_is(offset.at[i], 0))
            continue;
        xf_put_separator(&text, said++, count, "and");
        xf_print(
            &text, "%s %s", xf_say_length(out->arena, fabs(metres)),
            xf_direction_name(metres > 0 ? convention->axes[i] : xf_opposite(convention->axes[i])));
    }
    return xf_string(&text);
}

static void put_point(Explanation *out, const char *label, const char *subject, Vector point) {
    Vector mapped = xf_map_point(&out->program->graph, out->ends, &out->folded.matrix, point);
    double values[3];
    xf_vector_to_doubles(mapped, values);
    if (!xf_vector_is_constant(mapped))
        line(out, label, "where %s lands depends on the params", subject);
    else if (!isfinite(xf_norm(values)))
        line(out, label, "%s lands nowhere in %s, as it is divided by 0", subject, out->to);
    else if (out->ends.target->kind == CONVENTION_IMAGE)
        line(out, label, "%s lands on pixel %s, at a depth of %s%s", subject,
             xf_say_tuple(out->arena, values, 2, DIGITS),
             xf_say_length(out->arena, values[2] * out->ends.target->unit.hi),
             values[2] < 0 ? ": behind the camera" : "");
    else if (out->ends.target->kind == CONVENTION_CLIP)
        line(out, label, "%s lands at %s, after the divide by w", subject,
             say_coordinates(out, mapped));
    else if (xf_vector_is_zero(mapped))
        line(out, label, "%s lands on %s's origin", subject, out->to);
    else
        line(out, label, "%s lands at %s %s: %s from %s's origin", subject,
             say_coordinates(out, mapped), out->ends.target->unit_name, say_offset(out, mapped),
             out->to);
}

static void put_direction(Explanation *out, Direction word) {
    Graph *graph = &out->program->graph;
    const Matrix *m = &out->folded.matrix;
    const char *name = xf_direction_name(word);
    Vector direction;
    xf_direction_vector(out->ends.source, word, DIRECTION_NONE, &direction);
    if (out->ends.target->kind != CONVENTION_SPACE || !xf_matrix_is_affine(m)) {
        // A projection does not take a direction to any one direction.
        Scalar metre = xf_div(graph, xf_number(1), xf_constant(out->ends.source->unit));
        put_point(out, name, xf_format(out->arena, "%s's point 1 m %s", out->from, name),
                  xf_vector_scale(graph, direction, metre));
        return;
    }
    Vector mapped = xf_matrix_apply_linear(graph, m, direction);
    double values[3];
    xf_vector_to_doubles(mapped, values);
    if (xf_vector_is_constant(mapped))
        line(out, name, "%s's %s, in %s, points %s", out->from, name, out->to,
             xf_say_heading(out->arena, out->ends.target, values));
    else
        line(out, name, "where %s's %s points depends on the params", out->from, name);
}

static void put_landmarks(Explanation *out) {
    const Convention *source = out->ends.source;
    if (source->kind == CONVENTION_SPACE) {
        put_direction(out, source->compass ? DIRECTION_NORTH : DIRECTION_FORWARD);
        put_direction(out, source->compass ? DIRECTION_EAST : DIRECTION_RIGHT);
        put_direction(out, DIRECTION_UP);
        put_point(out, "origin", xf_format(out->arena, "%s's origin", out->from),
                  xf_vector(0, 0, 0));
    } else if (source->kind == CONVENTION_CLIP) {
        put_point(out, "near", "the middle of the near plane",
                  xf_vector(0, 0, source->depth_near.hi));
        put_point(out, "far", "the middle of the far plane", xf_vector(0, 0, source->depth_far.hi));
    } else {
        double first = source->first_pixel.hi;
        put_point(out, "corner", "the first pixel, at a depth of 1 m,",
                  xf_vector(first, first, 1 / source->unit.hi));
    }
}

static const char *front_name(const Convention *convention) {
    return convention->front == FRONT_CCW ? "ccw" : "cw";
}

static void put_winding(Explanation *out) {
    const Convention *source = out->ends.source;
    const Convention *target = out->ends.target;
    if (source->kind != CONVENTION_SPACE || target->kind != CONVENTION_SPACE)
        return;
    Winding winding = xf_winding(source, target, &out->folded);
    if (winding == WINDING_UNKNOWN) {
        line(out, "triangles", "%s",
             xf_matrix_is_constant(&out->folded.matrix)
                 ? "are flattened, so their order has no meaning"
                 : "may need reversing, as the params decide");
        return;
    }
    bool mirrors = xf_mirroring(source, target, &out->folded) == MIRRORS_WORLD;
    line(out, "triangles", "%s: front faces are %s in %s and %s in %s, and the world is %smirrored",
         winding == WINDING_REVERSED ? "need reversing" : "keep their order", front_name(source),
         out->from, front_name(target), out->to, mirrors ? "" : "not ");
}

// The IR of a kernel for the points of a path that folds to `transform`.
static const KernelIr *lower_points(Explanation *out, Arena *arena, Ends ends,
                                    const Transform *transform) {
    Frame from = {.name = "", .convention = ends.source};
    Frame to = {.name = "", .convention = ends.target};
    Field field = {.quantity = QUANTITY_POINTS};
    Kernel kernel = {.name = "explained",
                     .path = {.from = &from, .to = &to},
                     .fields = &field,
                     .field_count = 1,
                     .in_type = TYPE_F64,
                     .out_type = TYPE_F64};
    return xf_lower(out->program, arena, &kernel, transform, out->view.params);
}

typedef struct {
    size_t steps;
    IrCounts counts;
} Unfolded;

static void count_step(Explanation *out, Unfolded *unfolded, Ends ends, const Transform *step) {
    Arena *scratch = xf_scratch_new(out->arena);
    const KernelIr *ir = lower_points(out, scratch, ends, step);
    IrCounts counts = ir ? xf_ir_count(ir, true) : (IrCounts){0};
    xf_scratch_free(scratch);
    unfolded->steps++;
    unfolded->counts.arithmetic += counts.arithmetic;
    for (int op = 0; op < IR_OP_COUNT; op++)
        unfolded->counts.of[op] += counts.of[op];
}

static void count_steps(Explanation *out, Unfolded *unfolded, Steps steps, Sense sense) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        const Convention *target = step->target ? step->target : step->working;
        Transform folded;
        if (step->kind == STEP_INVERSE)
            count_steps(out, unfolded, step->inverse, sense == FORWARDS ? BACKWARDS : FORWARDS);
        else if (xf_fold_step(&out->program->graph, step, sense, &folded))
            count_step(out, unfolded,
                       sense == FORWARDS ? (Ends){step->working, target}
                                         : (Ends){target, step->working},
                       &folded);
    }
}

static void count_hop(Explanation *out, Unfolded *unfolded, Hop hop) {
    Ends ends = {xf_hop_start(hop)->convention, xf_hop_end(hop)->convention};
    Matrix identity = xf_matrix_identity();
    if (hop.link->kind == LINK_PLACEMENT) {
        Transform change = xf_change_of_convention(&out->program->graph, ends.source, ends.target,
                                                   hop.link->facing);
        if (!xf_matrix_same(&change.matrix, &identity))
            count_step(out, unfolded, ends, &change);
    }
    count_steps(out, unfolded, hop.link->steps, hop.sense);
}

static const char *say_counts(Explanation *out, IrCounts counts) {
    Text text = {.arena = out->arena};
    xf_put_ir_counts(&text, &counts);
    return xf_format(out->arena, "%zu (%s)", counts.arithmetic, xf_string(&text));
}

static void put_operations(Explanation *out, Route route) {
    Unfolded unfolded = {0};
    for (size_t i = 0; i < route.count; i++)
        count_hop(out, &unfolded, route.items[i]);
    const KernelIr *ir = lower_points(out, out->arena, out->ends, &out->view.folded);
    if (!ir)
        return;
    line(out, NULL, "operations for each point");
    line(out, "before", "%s, in %zu step%s", say_counts(out, unfolded.counts), unfolded.steps,
         xf_plural(unfolded.steps));
    line(out, "after", "%s", say_counts(out, xf_ir_count(ir, true)));
    if (xf_ir_count(ir, false).arithmetic)
        line(out, "set-up", "%s, once for each call", say_counts(out, xf_ir_count(ir, false)));
}

static void explain(Explanation *out) {
    const Path *path = &out->view.path;
    Route route = xf_route(out->program, out->arena, path->from, path->to);
    line(out, NULL, "route: %s", route.count ? xf_say_route(out->arena, route) : out->from);
    line(out, NULL, "matrices are for column vectors%s",
         out->ends.source->kind == CONVENTION_IMAGE || out->ends.target->kind == CONVENTION_IMAGE
             ? "; in an image, these are (u depth, v depth, depth, 1)"
             : "");
    for (size_t i = 0; i < route.count; i++)
        put_hop(out, route.items[i]);

    xf_put_char(&out->text, '\n');
    line(out, NULL, "%s, folded", xf_say_ends(out->arena, path->from, path->to));
    put_params(out);
    put_matrix(out, &out->folded.matrix);
    put_class(out);
    put_landmarks(out);
    put_winding(out);
    xf_put_char(&out->text, '\n');
    put_operations(out, route);
}

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_OPTIONAL, &path);
    if (status != STATUS_OK)
        return status;
    Arena *arena = call->arena;
    PathView view = xf_view_path(arena, path);
    Explanation out = {
        .text = {.arena = arena},
        .arena = arena,
        .program = view.program,
        .view = view,
        .binding = {.arena = arena, .slots = view.slots},
        .unset = NEW_ARRAY(arena, bool, view.program->slot_count),
        .ends = {view.path.from->convention, view.path.to->convention},
        .from = xf_spell_name(arena, view.path.from->name),
        .to = xf_spell_name(arena, view.path.to->name),
    };
    for (size_t i = 0; i < view.unset.count; i++)
        out.unset[view.unset.items[i]->first_slot] = true;
    out.folded = with_values(&out, &view.folded, view.params);
    if (!xf_matrix_is_finite(&out.folded.matrix)) {
        xf_error(&call->diagnostics, NOWHERE, "bad-value",
                 "with these values of its params, the path's matrix has a NaN or an infinity");
        return STATUS_FAILED;
    }
    explain(&out);
    return xf_write_file(call, "-", out.text.chars, out.text.length) ? STATUS_OK : STATUS_FAILED;
}

const Command xf_explain_command = {
    .name = "explain",
    .usage = "[FILE] PATH",
    .summary = "show a path link by link, and say in words what it does",
    .details =
        "Shows each link's conventions and matrix, then the folded matrix, its class, where\n"
        "directions and the origin end up, whether triangles need reversing, and the work\n"
        "for each point before and after folding. Params need not be set.",
    .example = "xfold explain --from blender --to unreal_asset\n"
               "xfold explain rig.xf --from lidar --to camera --set tilt=12.5",
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
