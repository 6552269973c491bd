// What a folded path does, in words.
#include <math.h>

#include "core/algebra/decompose.h"
#include "middle/verify/words.h"
#include "tools/explain/explanation.h"

static void put_class(Explanation *out) {
    const Transform *folded = &out->subject->folded;
    unsigned classes = xf_path_classes(&out->subject->program->graph, out->ends.source,
                                       out->ends.target, folded, DEFAULT_TOLERANCE);
    Class narrowest = xf_narrowest_class(classes);
    bool constant = xf_matrix_is_constant(&folded->matrix);
    const char *scale = "";
    if (narrowest == CLASS_SIMILARITY && (constant || xf_is_constant(folded->scale)))
        scale = xf_format(out->arena, ", with a scale of %.*g", DIGITS,
                          folded->similarity ? xf_double(folded->scale)
                                             : xf_leftover_of(&folded->matrix).most);
    xf_explain_line(
        out, "class", "%s%s%s%s", xf_class_name(narrowest), scale,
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
    Vector mapped =
        xf_map_point(&out->subject->program->graph, out->ends, &out->subject->folded.matrix, point);
    double values[3];
    xf_vector_to_doubles(mapped, values);
    if (!xf_vector_is_constant(mapped))
        xf_explain_line(out, label, "where %s lands depends on the params", subject);
    else if (!isfinite(xf_norm(values)))
        xf_explain_line(out, label, "%s lands nowhere in %s, as it is divided by 0", subject,
                        out->to);
    else if (out->ends.target->kind == CONVENTION_IMAGE)
        xf_explain_line(out, label, "%s lands on pixel %s, at a depth of %s%s", subject,
                        xf_say_tuple(out->arena, values, 2, DIGITS),
                        xf_say_length(out->arena, values[2] * out->ends.target->unit.hi),
                        values[2] < 0 ? ": behind the camera" : "");
    else if (out->ends.target->kind == CONVENTION_CLIP)
        xf_explain_line(out, label, "%s lands at %s, after the divide by w", subject,
                        say_coordinates(out, mapped));
    else if (xf_vector_is_zero(mapped))
        xf_explain_line(out, label, "%s lands on %s's origin", subject, out->to);
    else
        xf_explain_line(out, label, "%s lands at %s %s: %s from %s's origin", subject,
                        say_coordinates(out, mapped), out->ends.target->unit_name,
                        say_offset(out, mapped), out->to);
}

static void put_direction(Explanation *out, Direction word) {
    Graph *graph = &out->subject->program->graph;
    const Matrix *m = &out->subject->folded.matrix;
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
        xf_explain_line(out, name, "%s's %s, in %s, points %s", out->from, name, out->to,
                        xf_say_heading(out->arena, out->ends.target, values));
    else
        xf_explain_line(out, name, "where %s's %s points depends on the params", out->from, name);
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
    Winding winding = xf_winding(source, target, &out->subject->folded);
    if (winding == WINDING_UNKNOWN) {
        xf_explain_line(out, "triangles", "%s",
                        xf_matrix_is_constant(&out->subject->folded.matrix)
                            ? "are flattened, so their order has no meaning"
                            : "may need reversing, as the params decide");
        return;
    }
    bool mirrors = xf_mirroring(source, target, &out->subject->folded) == MIRRORS_WORLD;
    xf_explain_line(
        out, "triangles", "%s: front faces are %s in %s and %s in %s, and the world is %smirrored",
        winding == WINDING_REVERSED ? "need reversing" : "keep their order", front_name(source),
        out->from, front_name(target), out->to, mirrors ? "" : "not ");
}

void xf_explain_meaning(Explanation *out) {
    put_class(out);
    put_landmarks(out);
    put_winding(out);
}
