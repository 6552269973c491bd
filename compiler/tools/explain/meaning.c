// What a folded path does, in words.
#include <math.h>

#include "core/algebra/decompose.h"
#include "middle/verify/words.h"
#include "tools/explain/explanation.h"

static bool has_lens(const Explanation *out) {
    return out->subject->folded.lenses.count > 0;
}

static void put_class(Explanation *out) {
    const Transform *folded = &out->subject->folded.last;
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
        Direction axis = convention->axes[i];
        xf_print(&text, "%s ", xf_say_length(out->arena, fabs(metres)));
        if (axis == DIRECTION_NONE)
            xf_print(&text, "along %s%c", metres > 0 ? "" : "-", "xyz"[i]);
        else
            xf_put(&text, xf_direction_name(metres > 0 ? axis : xf_opposite(axis)));
    }
    return xf_string(&text);
}

// In an image, the frame's size says whether it is seen.
static const char *say_if_unseen(Explanation *out, const double pixel[2], bool ahead) {
    const Frame *image = out->subject->path.to;
    double u = pixel[0] + 0.5 - image->convention->first_pixel.hi;
    double v = pixel[1] + 0.5 - image->convention->first_pixel.hi;
    bool inside = u >= 0 && v >= 0 && u < (double)image->width && v < (double)image->height;
    return !ahead ? ": behind the camera" : image->width && !inside ? ": outside the picture" : "";
}

// Past 90 deg, a ray of the field has no point at a positive depth.
static const char *say_why_lost(const Stages *stages) {
    if (stages->lenses.count == 0)
        return "it is divided by 0";
    return stages->lenses.items[0].sense == FORWARDS
               ? "it is outside a lens's field"
               : "its ray is outside a lens's field, or does not point forward";
}

static void put_point(Explanation *out, const char *label, const char *subject, Vector point) {
    const Stages *stages = &out->subject->folded;
    MappedPoint mapped = xf_follow_point(&out->subject->program->graph, stages, point, TYPE_F64);
    double values[3];
    xf_vector_to_doubles(mapped.at, values);
    if (!xf_vector_is_constant(mapped.at))
        xf_explain_line(out, label, "where %s lands depends on the params", subject);
    else if (!isfinite(xf_norm(values)))
        xf_explain_line(out, label, "%s lands nowhere in %s, as %s", subject, out->to,
                        say_why_lost(stages));
    else if (out->ends.target->kind == CONVENTION_IMAGE)
        xf_explain_line(out, label, "%s lands on pixel %s, at a depth of %s%s", subject,
                        xf_say_tuple(out->arena, values, 2, DIGITS),
                        xf_say_length(out->arena, values[2] * out->ends.target->unit.hi),
                        say_if_unseen(out, values, xf_double(mapped.ahead) >= 0));
    else if (out->ends.target->kind == CONVENTION_CLIP)
        xf_explain_line(out, label, "%s lands at %s, after the divide by w", subject,
                        say_coordinates(out, mapped.at));
    else if (xf_vector_is_zero(mapped.at))
        xf_explain_line(out, label, "%s lands on %s's origin", subject, out->to);
    else
        xf_explain_line(out, label, "%s lands at %s %s: %s from %s's origin", subject,
                        say_coordinates(out, mapped.at), out->ends.target->unit_name,
                        say_offset(out, mapped.at), out->to);
}

// `way` is the name as it follows a length: "forward", or "along x".
static void put_direction(Explanation *out, const char *name, const char *way, Vector direction) {
    Graph *graph = &out->subject->program->graph;
    const Matrix *m = &out->subject->folded.last.matrix;
    if (out->ends.target->kind != CONVENTION_SPACE || !xf_matrix_is_affine(m) || has_lens(out)) {
        // A projection does not take a direction to any one direction.
        Scalar metre = xf_div(graph, xf_number(1), xf_constant(out->ends.source->unit));
        put_point(out, name, xf_format(out->arena, "%s's point 1 m %s", out->from, way),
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

// By their words, or by the axes of a frame that has none.
static void put_directions(Explanation *out) {
    const Convention *source = out->ends.source;
    const Direction words[] = {source->compass ? DIRECTION_NORTH : DIRECTION_FORWARD,
                               source->compass ? DIRECTION_EAST : DIRECTION_RIGHT, DIRECTION_UP};
    for (int i = 0; i < 3; i++) {
        Vector direction;
        if (xf_direction_vector(source, words[i], DIRECTION_NONE, &direction))
            put_direction(out, xf_direction_name(words[i]), xf_direction_name(words[i]), direction);
        else
            put_direction(out, xf_format(out->arena, "%c axis", "xyz"[i]),
                          xf_format(out->arena, "along %c", "xyz"[i]),
                          xf_vector(i == 0, i == 1, i == 2));
    }
}

static void put_pixels(Explanation *out) {
    const Frame *image = out->subject->path.from;
    double first = image->convention->first_pixel.hi;
    double metre = 1 / image->convention->unit.hi;
    put_point(out, "corner", "the first pixel, at a depth of 1 m,", xf_vector(first, first, metre));
    if (image->width)
        put_point(out, "middle", "the middle of the picture, at a depth of 1 m,",
                  xf_vector(first + (double)(image->width - 1) / 2,
                            first + (double)(image->height - 1) / 2, metre));
}

static void put_landmarks(Explanation *out) {
    const Convention *source = out->ends.source;
    if (source->kind == CONVENTION_SPACE) {
        put_directions(out);
        put_point(out, "origin", xf_format(out->arena, "%s's origin", out->from),
                  xf_vector(0, 0, 0));
    } else if (source->kind == CONVENTION_CLIP) {
        put_point(out, "near", "the middle of the near plane",
                  xf_vector(0, 0, source->depth_near.hi));
        put_point(out, "far", "the middle of the far plane", xf_vector(0, 0, source->depth_far.hi));
    } else {
        put_pixels(out);
    }
}

static const char *front_name(const Convention *convention) {
    return convention->front == FRONT_CCW ? "ccw" : "cw";
}

static void put_winding(Explanation *out) {
    const Convention *source = out->ends.source;
    const Convention *target = out->ends.target;
    if (source->kind != CONVENTION_SPACE || target->kind != CONVENTION_SPACE || has_lens(out))
        return;
    Winding winding = xf_winding(source, target, &out->subject->folded.last);
    if (winding == WINDING_UNKNOWN) {
        xf_explain_line(out, "triangles", "%s",
                        xf_matrix_is_constant(&out->subject->folded.last.matrix)
                            ? "are flattened, so their order has no meaning"
                            : "may need reversing, as the params decide");
        return;
    }
    bool mirrors = xf_mirroring(source, target, &out->subject->folded.last) == MIRRORS_WORLD;
    xf_explain_line(
        out, "triangles", "%s: front faces are %s in %s and %s in %s, and the world is %smirrored",
        winding == WINDING_REVERSED ? "need reversing" : "keep their order", front_name(source),
        out->from, front_name(target), out->to, mirrors ? "" : "not ");
}

void xf_explain_meaning(Explanation *out) {
    if (has_lens(out))
        xf_explain_line(out, "class",
                        "none: a lens bends straight lines, so this is not one matrix");
    else
        put_class(out);
    put_landmarks(out);
    put_winding(out);
}
