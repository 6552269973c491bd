// The steps that go over from one convention to another: `convert` and the projections.
#include <stddef.h>

#include "front/resolve/steps.h"

bool xf_resolve_convert(Site *site, const StepSyntax *syntax, Step *step) {
    step->kind = STEP_CONVERT;
    if (!site->link)
        return true;
    if (!xf_cross_over(site, step))
        return false;
    if (step->working->kind != step->target->kind)
        return xf_refuse_step(
            site, syntax->span,
            "`convert` cannot turn %s coordinates into %s coordinates: that takes "
            "a projection, such as `pinhole` or `perspective`",
            xf_convention_kind_name(step->working->kind),
            xf_convention_kind_name(step->target->kind));
    return xf_resolve_facing(site->resolver, step->working, step->target, syntax->word,
                             syntax->span, &step->facing);
}

static const Argument perspective_arguments[] = {
    {"fovy", {0, 1}, .offset = offsetof(Step, perspective.fovy)},
    {"aspect", {0, 0}, .offset = offsetof(Step, perspective.aspect)},
    {"near", {1, 0}, .offset = offsetof(Step, perspective.near)},
    {"far", {1, 0}, .offset = offsetof(Step, perspective.far), .may_be_infinite = true},
    {0},
};
static const Argument frustum_arguments[] = {
    {"left", {1, 0}, .offset = offsetof(Step, box.left)},
    {"right", {1, 0}, .offset = offsetof(Step, box.right)},
    {"bottom", {1, 0}, .offset = offsetof(Step, box.bottom)},
    {"top", {1, 0}, .offset = offsetof(Step, box.top)},
    {"near", {1, 0}, .offset = offsetof(Step, box.near)},
    {"far", {1, 0}, .offset = offsetof(Step, box.far), .may_be_infinite = true},
    {0},
};
static const Argument orthographic_arguments[] = {
    {"left", {1, 0}, .offset = offsetof(Step, box.left)},
    {"right", {1, 0}, .offset = offsetof(Step, box.right)},
    {"bottom", {1, 0}, .offset = offsetof(Step, box.bottom)},
    {"top", {1, 0}, .offset = offsetof(Step, box.top)},
    {"near", {1, 0}, .offset = offsetof(Step, box.near)},
    {"far", {1, 0}, .offset = offsetof(Step, box.far)},
    {0},
};
static const Argument viewport_arguments[] = {
    {"near", {1, 0}, .offset = offsetof(Step, viewport.near)},
    {"far", {1, 0}, .offset = offsetof(Step, viewport.far), .may_be_infinite = true},
    {0},
};

// Params are trusted, so only a constant can fail these.
static bool is_at_most(Scalar a, double limit) {
    return xf_is_constant(a) && xf_double(a) <= limit;
}

static const char *depth_problem(Graph *graph, Scalar near, Scalar far) {
    if (is_at_most(near, 0))
        return "`near` is a distance in front of the eye, so it must be above 0";
    if (is_at_most(xf_sub(graph, far, near), 0))
        return "`far` must be beyond `near`; for reversed depth, give the clip convention "
               "`depth 1 to 0`";
    return NULL;
}

static const char *perspective_problem(Graph *graph, const Step *step) {
    Scalar fovy = step->perspective.fovy;
    if (is_at_most(fovy, 0) || is_at_most(xf_sub(graph, xf_constant(REAL_PI), fovy), 0))
        return "`fovy` must be between 0 and 180 deg";
    if (is_at_most(step->perspective.aspect, 0))
        return "`aspect` is width over height, so it must be above 0";
    return depth_problem(graph, step->perspective.near, step->perspective.far);
}

static const char *box_problem(Graph *graph, const Step *step) {
    if (xf_same(step->box.left, step->box.right))
        return "`left` and `right` must differ";
    if (xf_same(step->box.bottom, step->box.top))
        return "`bottom` and `top` must differ";
    if (step->kind == STEP_FRUSTUM)
        return depth_problem(graph, step->box.near, step->box.far);
    return xf_same(step->box.near, step->box.far) ? "`near` and `far` must differ" : NULL;
}

static const char *viewport_problem(Graph *graph, const Step *step) {
    return depth_problem(graph, step->viewport.near, step->viewport.far);
}

// The projections into clip space.
typedef struct {
    StepKind kind;
    ConventionKind source;
    const Argument *arguments;
    const char *(*problem)(Graph *graph, const Step *step);
} Projection;

static const Projection projections[] = {
    {STEP_PERSPECTIVE, CONVENTION_SPACE, perspective_arguments, perspective_problem},
    {STEP_FRUSTUM, CONVENTION_SPACE, frustum_arguments, box_problem},
    {STEP_ORTHOGRAPHIC, CONVENTION_SPACE, orthographic_arguments, box_problem},
    {STEP_VIEWPORT, CONVENTION_IMAGE, viewport_arguments, viewport_problem},
};

static bool has_forward(const Site *site, const Step *step) {
    const Convention *from = step->working;
    if (from->compass)
        return xf_refuse_step(site, step->span,
                              "`%s` goes by the compass, so it has no forward to look along: place "
                              "a camera frame in it, and project from that",
                              from->name);
    return xf_require_axes(site->resolver, from, step->span);
}

bool xf_cross_kinds(Site *site, const StepSyntax *syntax, Step *step, ConventionKind from,
                    ConventionKind to) {
    if (!site->link)
        return true;
    if (!xf_cross_over(site, step))
        return false;
    ConventionKind source = step->working->kind;
    ConventionKind target = step->target->kind;
    if (source == from && target == to)
        return has_forward(site, step);
    Diagnostic *error =
        xf_error(site->resolver->diagnostics, step->span, "different-kinds",
                 "`%s` goes from %s to %s coordinates, but here they go from %s to %s",
                 syntax->keyword.text, xf_convention_kind_name(from), xf_convention_kind_name(to),
                 xf_convention_kind_name(source), xf_convention_kind_name(target));
    if (source == to && target == from)
        xf_note(error, NOWHERE, "write the transform the other way round: paths work in both");
    else if (source == CONVENTION_IMAGE && target == CONVENTION_IMAGE)
        xf_note(error, NOWHERE,
                "give each picture its own transform from the camera's frame; the "
                "path between the two then follows");
    else if (source == CONVENTION_SPACE && target == CONVENTION_CLIP)
        xf_note(error, NOWHERE,
                "go from the camera to an image frame that has a `size`, and from "
                "that to clip space by `viewport`");
    return false;
}

static bool measure_viewport(const Site *site, Step *step) {
    const Link *link = site->link;
    return xf_require_size(site, step, link->source == step->working ? link->from : link->to,
                           step->viewport.size);
}

bool xf_resolve_projection(Site *site, const StepSyntax *syntax, Step *step) {
    const Projection *projection = projections;
    while (!xf_is_word(syntax->keyword, xf_step_name(projection->kind)))
        if (++projection == projections + COUNT_OF(projections))
            return xf_resolve_lens(site, syntax, step);
    step->kind = projection->kind;
    if (!xf_cross_kinds(site, syntax, step, projection->source, CONVENTION_CLIP) ||
        !xf_read_arguments(site, syntax, projection->arguments, step))
        return false;
    const char *problem = projection->problem(site->resolver->graph, step);
    if (problem)
        return xf_refuse_step(site, syntax->span, "%s", problem);
    return step->kind != STEP_VIEWPORT || !site->link || measure_viewport(site, step);
}
