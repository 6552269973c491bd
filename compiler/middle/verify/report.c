#include "middle/verify/report.h"

#include <math.h>

#include "core/algebra/decompose.h"
#include "core/model/names.h"
#include "middle/fold/fold.h"
#include "middle/verify/words.h"

// Less than this is rounding, and is not worth a mention beside a real gap.
#define SLIGHT 1e-9

const char *xf_say_subject(Arena *arena, const Claim *claim, size_t side) {
    const Subject *subject = xf_subject(claim, side);
    if (claim->loop)
        subject = xf_subject(claim, 1);
    if (!subject->block)
        return xf_say_ends(arena, subject->path.from, subject->path.to);
    if (xf_side_count(claim) == 2 && xf_subject(claim, 1 - side)->block)
        return side ? "the second block" : "the first block";
    return "the block";
}

// With as many digits as it takes to tell it from 1.
static const char *say_factor(Arena *arena, double factor) {
    double off = fabs(factor - 1);
    int digits = off > 0 && off < 1 ? 3 - (int)floor(log10(off)) : 6;
    return xf_format(arena, "%.*g", digits < 6 ? 6 : digits, factor);
}

// NULL if the sizes are all kept, to within `slight`.
static const char *say_stretch(Arena *arena, Leftover leftover, double slight) {
    if (leftover.least < leftover.most * (1 - slight))
        return xf_format(arena, "a scale that varies with direction from %s to %s",
                         say_factor(arena, leftover.least), say_factor(arena, leftover.most));
    if (xf_stretch_amount(leftover.most) > slight)
        return xf_format(arena, "a scale of %s", say_factor(arena, leftover.most));
    return NULL;
}

static const char *say_gap(Arena *arena, const Gap *gap) {
    // The roundings in a pasted rotation are no news beside a turn that is far larger.
    double slight = fmax(SLIGHT * SLIGHT, fmin(1e-3, gap->angle / 10));
    if (gap->leftover.amount < 1e-4 && gap->distance > 1e-3)
        slight = 1e-4;
    const char *stretch = say_stretch(arena, gap->leftover, fmax(slight, 1e-14));
    const char *parts[5] = {xf_say_length(arena, gap->distance)};
    size_t count = 1;
    parts[count++] = gap->leftover.mirrored
                         ? "a mirror"
                         : xf_say_angle(arena, gap->angle < 1e-14 ? 0 : gap->angle);
    if (stretch)
        parts[count++] = stretch;
    if (gap->perspective > slight)
        parts[count++] = "a change of perspective";
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        xf_put_separator(&text, i, count, "and");
        xf_put(&text, parts[i]);
    }
    return xf_string(&text);
}

static const char *say_pixel_gap(const Failure *failure) {
    const Claim *claim = failure->claim;
    PixelGap gap = xf_pixel_gap(failure->graph, failure->sides->at, xf_target_frame(claim),
                                &claim->assertion->tolerance, INFINITY);
    const char *pixel = xf_say_tuple(failure->arena, gap.at, 2, 5);
    if (isnan(gap.miss))
        return "in that no sampled pixel can be followed back along either";
    if (isinf(gap.pixels))
        return xf_format(failure->arena, "at pixel %s, whose point only one of them can see",
                         pixel);
    return xf_format(failure->arena, "by %.4g pixels, at %s", gap.pixels, pixel);
}

static const char *say_matrix_gap(const Failure *failure) {
    Arena *arena = failure->arena;
    Graph *graph = failure->graph;
    const Claim *claim = failure->claim;
    const Matrix *a = &failure->sides->at[0].last.matrix;
    const Matrix *b = &failure->sides->at[1].last.matrix;
    Gap gap = xf_physical_gap(graph, claim->ends, a, b);
    bool in_space = claim->ends.source->kind == CONVENTION_SPACE ||
                    claim->ends.target->kind == CONVENTION_SPACE;
    bool physical =
        isfinite(gap.distance) && (in_space || xf_is_physical(&claim->assertion->tolerance));
    return physical
               ? xf_format(arena, "by %s", say_gap(arena, &gap))
               : xf_format(arena, "by %.4g in an entry", xf_entry_gap(graph, claim->ends, a, b));
}

static Diagnostic *report_inequality(const Failure *failure) {
    const Claim *claim = failure->claim;
    return xf_error(&failure->program->diagnostics, claim->assertion->span,
                    claim->loop ? "loop-open" : "assert-equal", "%s disagrees with %s %s",
                    xf_say_subject(failure->arena, claim, 0),
                    claim->loop ? failure->route : xf_say_subject(failure->arena, claim, 1),
                    (xf_has_lens(failure->sides) ? say_pixel_gap : say_matrix_gap)(failure));
}

static const char *say_class(Class which) {
    switch (which) {
    case CLASS_IDENTITY: return "the identity";
    case CLASS_PERMUTATION: return "a permutation";
    case CLASS_SIMILARITY: return "a similarity";
    default: return xf_class_name(which);
    }
}

// What an affine subject does that its class may not.
static const char *say_excess(const Failure *failure) {
    Arena *arena = failure->arena;
    const Claim *claim = failure->claim;
    Class expected = claim->assertion->expected_class;
    const Matrix *m = &failure->sides->at[0].last.matrix;
    Leftover leftover = xf_leftover_of(m);
    double slight = fmax(1e-14, fmin(claim->assertion->tolerance.entry, DEFAULT_TOLERANCE));
    const char *stretch = say_stretch(arena, leftover, slight);
    if (failure->sides->at[0].last.orientation == 0)
        return "it flattens space";
    if (leftover.mirrored && (expected == CLASS_IDENTITY || expected == CLASS_RIGID))
        return "it mirrors the coordinates";
    if (stretch)
        return xf_format(arena, "it has %s", stretch);
    double origin[3];
    xf_vector_to_doubles(xf_column(m, 3), origin);
    const char *moved = xf_say_length(arena, xf_norm(origin) * claim->ends.target->unit.hi);
    if (expected == CLASS_PERMUTATION && xf_norm(origin) > slight)
        return xf_format(arena, "it moves the origin by %s", moved);
    if (expected == CLASS_PERMUTATION)
        return "it turns an axis to lie between the others";
    Linear linear = xf_linear_of(m);
    return xf_format(arena, "it moves the origin by %s and turns by %s", moved,
                     xf_say_angle(arena, xf_turn_of(&linear).angle));
}

static const char *say_why_not(const Failure *failure, unsigned classes) {
    Ends ends = failure->claim->ends;
    switch (failure->claim->assertion->expected_class) {
    case CLASS_PROJECTIVE: return "w is always 1";
    case CLASS_INVERTIBLE: return "it flattens space";
    case CLASS_REFLECTING:
        return classes & 1U << CLASS_INVERTIBLE ? "its determinant is positive"
                                                : "it flattens space";
    default: break;
    }
    if (ends.source->kind == CONVENTION_IMAGE || ends.target->kind == CONVENTION_IMAGE)
        return "a path with an image at either end is projective";
    return classes & 1U << CLASS_PROJECTIVE ? "it is projective" : say_excess(failure);
}

// A class is of the matrix on coordinates, which surprises people when the conventions differ.
static void note_conventions(const Failure *failure, Diagnostic *error) {
    const Convention *source = failure->claim->ends.source;
    const Convention *target = failure->claim->ends.target;
    const Assertion *assertion = failure->claim->assertion;
    Class expected = assertion->expected_class;
    if (source->kind != CONVENTION_SPACE || target->kind != CONVENTION_SPACE)
        return;
    if (!assertion->negated && expected <= CLASS_ORTHOGONAL &&
        !xf_real_same(source->unit, target->unit))
        xf_note(error, NOWHERE,
                "it takes %s and gives %s; a change of unit is a scale, which `similarity` allows",
                source->unit_name, target->unit_name);
    if (source->left_handed != target->left_handed &&
        expected == (assertion->negated ? CLASS_REFLECTING : CLASS_RIGID))
        xf_note(error, NOWHERE,
                "it takes %s coordinates and gives %s ones; a change of hand is a mirror, which "
                "`orthogonal` allows",
                xf_handedness_name(source), xf_handedness_name(target));
}

static Diagnostic *report_class(const Failure *failure) {
    const Claim *claim = failure->claim;
    const Assertion *assertion = claim->assertion;
    Diagnostics *diagnostics = &failure->program->diagnostics;
    const char *subject = xf_say_subject(failure->arena, claim, 0);
    const char *expected = say_class(assertion->expected_class);
    unsigned classes = xf_path_classes(failure->graph, claim->ends.source, claim->ends.target,
                                       &failure->sides->at[0].last, assertion->tolerance.entry);
    Diagnostic *error =
        assertion->negated
            ? xf_error(diagnostics, assertion->span, "assert-class", "%s is %s, and should not be",
                       subject, expected)
            : xf_error(diagnostics, assertion->span, "assert-class", "%s is not %s: %s", subject,
                       expected, say_why_not(failure, classes));
    note_conventions(failure, error);
    return error;
}

static const char *say_example(Arena *arena, const Example *example) {
    if (example->known == KNOWN_DISTANCE)
        return xf_format(arena, "%s away", xf_say_length(arena, example->distance));
    if (example->word != DIRECTION_NONE)
        return xf_direction_name(example->word);
    if (example->named)
        return xf_on_one_line(arena, xf_chars_at(example->span), example->span.length);
    Text text = {.arena = arena};
    for (int i = 0; i < 3; i++) {
        xf_put(&text, i ? ", " : "(");
        if (example->blank[i])
            xf_put_char(&text, '_');
        else
            xf_print(&text, "%.9g", xf_double(example->vector.at[i]) + 0);
    }
    return xf_format(arena, "%s)", xf_string(&text));
}

// In the terms that the claim uses.
static const char *say_mapped(Arena *arena, const Claim *claim, Vector mapped) {
    const Example *wanted = &claim->assertion->wanted;
    const Convention *target = claim->ends.target;
    double values[3];
    xf_vector_to_doubles(mapped, values);
    if (wanted->known == KNOWN_DISTANCE)
        return xf_format(arena, "%s away", xf_say_length(arena, xf_norm(values) * target->unit.hi));
    if (wanted->known == KNOWN_SIDE && xf_norm(values) > 0)
        return xf_format(arena, "%s, which is %s", xf_say_point(arena, mapped),
                         xf_say_heading(arena, target, values));
    if (wanted->known == KNOWN_VECTOR && wanted->named)
        return xf_say_heading(arena, target, values);
    return xf_say_point(arena, mapped);
}

static const char *say_vector_gap(const Failure *failure, const VectorGap *gap) {
    Arena *arena = failure->arena;
    const Assertion *assertion = failure->claim->assertion;
    if (assertion->wanted.known == KNOWN_DISTANCE)
        return xf_format(arena, "%s off", xf_say_length(arena, gap->distance));
    if (assertion->wanted.known == KNOWN_SIDE && !isfinite(gap->angle))
        return "the origin is on no side";
    if (assertion->mapped == MAPS_POINT && !xf_maps_words(assertion))
        return failure->claim->ends.target->kind == CONVENTION_SPACE ||
                       (xf_is_physical(&assertion->tolerance) && isfinite(gap->distance))
                   ? xf_format(arena, "%s away", xf_say_length(arena, gap->distance))
                   : xf_format(arena, "a coordinate is off by %.4g", gap->entry);
    if (!isfinite(gap->angle))
        return "one of them has no length";
    const char *angle = xf_say_angle(arena, gap->angle);
    if (xf_maps_words(assertion) ||
        xf_stretch_amount(gap->stretch) < fmax(SLIGHT, gap->angle / 1e3))
        return xf_format(arena, "%s away", angle);
    return xf_format(arena, "%s away, and %s times as long", angle,
                     say_factor(arena, gap->stretch));
}

static Diagnostic *report_mapping(const Failure *failure) {
    static const char *const nouns[] = {
        [MAPS_POINT] = "point", [MAPS_DIRECTION] = "direction", [MAPS_NORMAL] = "normal"};
    Arena *arena = failure->arena;
    Graph *graph = failure->graph;
    const Claim *claim = failure->claim;
    const Assertion *assertion = claim->assertion;
    const Stages *path = &failure->sides->at[0];
    Vector mapped = xf_mapped(graph, claim, path);
    VectorGap gap = xf_vector_gap(graph, claim, path, mapped);
    const char *given = assertion->given.span.offset == assertion->mapped_span.offset
                            ? "the origin"
                            : xf_format(arena, "%s %s", nouns[assertion->mapped],
                                        say_example(arena, &assertion->given));
    const char *opening = xf_format(arena, "%s maps %s", xf_say_subject(arena, claim, 0), given);
    if (!isfinite(gap.entry))
        return xf_error(
            &failure->program->diagnostics, assertion->span, "assert-maps",
            "%s to nothing finite: %s", opening,
            assertion->mapped == MAPS_NORMAL ? "it flattens space, and normals need its inverse"
            : path->lenses.count
                ? "it is outside the field of a lens, or its depth does not suit its ray"
                : "w or the depth comes out as 0, or a number overflows");
    return xf_error(&failure->program->diagnostics, assertion->span, "assert-maps",
                    "%s to %s, not to %s: %s", opening, say_mapped(arena, claim, mapped),
                    say_example(arena, &assertion->wanted), say_vector_gap(failure, &gap));
}

Diagnostic *xf_report_failure(const Failure *failure) {
    const Claim *claim = failure->claim;
    for (size_t side = 0; side < xf_side_count(claim); side++)
        if (!xf_matrix_is_finite(&failure->sides->at[side].last.matrix))
            return xf_error(&failure->program->diagnostics, claim->assertion->span,
                            "check-not-finite",
                            "%s cannot be checked: its matrix has a NaN or an infinity",
                            xf_say_subject(failure->arena, claim, side));
    if (claim->assertion->kind == ASSERT_EQUAL)
        return report_inequality(failure);
    return claim->assertion->kind == ASSERT_MAPS ? report_mapping(failure) : report_class(failure);
}
