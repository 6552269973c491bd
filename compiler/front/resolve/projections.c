// The steps that go over from one convention to another: `convert` and the projections.
#include <math.h>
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

enum { MOST_ARGUMENTS = 6 };

typedef struct {
    const char *name;
    Dimension dimension;
    size_t offset; // of its Scalar in a Step
} Argument;

static const Argument perspective_arguments[] = {
    {"fovy", {0, 1}, offsetof(Step, perspective.fovy)},
    {"aspect", {0, 0}, offsetof(Step, perspective.aspect)},
    {"near", {1, 0}, offsetof(Step, perspective.near)},
    {"far", {1, 0}, offsetof(Step, perspective.far)},
};
static const Argument box_arguments[] = {
    {"left", {1, 0}, offsetof(Step, box.left)},     {"right", {1, 0}, offsetof(Step, box.right)},
    {"bottom", {1, 0}, offsetof(Step, box.bottom)}, {"top", {1, 0}, offsetof(Step, box.top)},
    {"near", {1, 0}, offsetof(Step, box.near)},     {"far", {1, 0}, offsetof(Step, box.far)},
};
static const Argument pinhole_arguments[] = {
    {"fx", {0, 0}, offsetof(Step, pinhole.fx)},
    {"fy", {0, 0}, offsetof(Step, pinhole.fy)},
    {"cx", {0, 0}, offsetof(Step, pinhole.cx)},
    {"cy", {0, 0}, offsetof(Step, pinhole.cy)},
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

static const char *pinhole_problem(Graph *graph, const Step *step) {
    (void)graph;
    return xf_is(step->pinhole.fx, 0) || xf_is(step->pinhole.fy, 0) ? "a focal length cannot be 0"
                                                                    : NULL;
}

typedef struct {
    StepKind kind;
    ConventionKind target;
    const Argument *arguments;
    size_t count;
    bool may_be_endless; // its last argument, `far`, may be infinite
    const char *(*problem)(Graph *graph, const Step *step);
} Projection;

static const Projection projections[] = {
    {STEP_PERSPECTIVE, CONVENTION_CLIP, perspective_arguments, 4, true, perspective_problem},
    {STEP_FRUSTUM, CONVENTION_CLIP, box_arguments, 6, true, box_problem},
    {STEP_ORTHOGRAPHIC, CONVENTION_CLIP, box_arguments, 6, false, box_problem},
    {STEP_PINHOLE, CONVENTION_IMAGE, pinhole_arguments, 4, false, pinhole_problem},
};

static bool read_argument(Site *site, const Expr *expr, const Argument *argument,
                          bool may_be_infinite, Step *step) {
    Resolver *resolver = site->resolver;
    Value value;
    if (!xf_evaluate(resolver, expr, &value))
        return false;
    bool endless = may_be_infinite && value.count == 1 && xf_is(value.at[0], INFINITY);
    *(Scalar *)((char *)step + argument->offset) = value.at[0];
    return (endless || xf_require_count(resolver, expr, &value, 1)) &&
           xf_require_dimension(resolver, expr, &value, argument->dimension);
}

static bool read_arguments(Site *site, const StepSyntax *syntax, const Projection *projection,
                           Step *step) {
    const char *names[MOST_ARGUMENTS + 1] = {0};
    bool given[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; i < projection->count; i++)
        names[i] = projection->arguments[i].name;
    for (const Expr *expr = syntax->a->operands.first; expr; expr = expr->next) {
        Span label = expr->label.text ? expr->label.span : expr->span;
        int i = xf_choose(site->resolver, expr->label.text, label,
                          "a name and a colon before the value", names);
        if (i < 0)
            return false;
        if (given[i])
            return xf_refuse_step(site, label, "`%s` is given twice", names[i]);
        given[i] = true;
        bool may_be_infinite = projection->may_be_endless && !names[i + 1];
        if (!read_argument(site, expr, &projection->arguments[i], may_be_infinite, step))
            return false;
    }
    for (size_t i = 0; i < projection->count; i++)
        if (!given[i])
            return xf_refuse_step(site, syntax->span, "`%s` also needs `%s:`", syntax->keyword.text,
                                  names[i]);
    const char *problem = projection->problem(site->resolver->graph, step);
    return !problem || xf_refuse_step(site, syntax->span, "%s", problem);
}

static bool joins_the_right_kinds(const Site *site, const Projection *projection,
                                  const Step *step) {
    const Convention *from = step->working;
    const Convention *to = step->target;
    if (from->kind == CONVENTION_SPACE && to->kind == projection->target)
        return xf_require_axes(site->resolver, from, step->span) &&
               (!from->compass ||
                xf_refuse_step(
                    site, step->span,
                    "`%s` goes by the compass, so it has no forward to look along: place "
                    "a camera frame in it, and project from that",
                    from->name));
    Diagnostic *error =
        xf_error(site->resolver->diagnostics, step->span, "different-kinds",
                 "`%s` goes from space to %s coordinates, but here they go from %s to %s",
                 xf_step_name(step->kind), xf_convention_kind_name(projection->target),
                 xf_convention_kind_name(from->kind), xf_convention_kind_name(to->kind));
    if (from->kind == projection->target && to->kind == CONVENTION_SPACE)
        xf_note(error, NOWHERE, "write the transform the other way round: paths work in both");
    return false;
}

bool xf_resolve_projection(Site *site, const StepSyntax *syntax, Step *step) {
    const Projection *projection = projections;
    while (!xf_is_word(syntax->keyword, xf_step_name(projection->kind)))
        projection++;
    step->kind = projection->kind;
    if (site->link && !(xf_cross_over(site, step) && joins_the_right_kinds(site, projection, step)))
        return false;
    return read_arguments(site, syntax, projection, step);
}
