// `interpolate slerp|screw T { STEPS } to { STEPS }`: a pose between two others.
#include "core/steps/product.h"
#include "front/resolve/steps.h"

// Folding holds two matrices for each level, which a small stack must have room for.
enum { INTERPOLATION_LIMIT = 8 };

// What keeps the steps from being a pose; or NULL.
static const char *flaw_of(Graph *graph, Steps steps) {
    Product product = {.graph = graph};
    Transform pose;
    Matrix nearest;
    if (!xf_multiply_steps(&product, steps, FORWARDS) || !xf_finish_product(&product, &pose))
        return "has numbers that are too large to work with";
    if (xf_is_rigid(&pose))
        return NULL;
    if (!xf_matrix_is_affine(&pose.matrix))
        return "divides by w";
    if (!xf_linear_is_constant(&pose.matrix))
        return "is not one for every value of its params: a pasted matrix or a param among its "
               "steps must be a `rigid matrix`";
    if (pose.orientation < 0)
        return "mirrors";
    if (!xf_nearest_orthogonal(graph, &pose.matrix, &nearest) ||
        xf_matrix_distance(&pose.matrix, &nearest, 3) > RIGID_SLACK)
        return "scales or shears: do that before or after it";
    return NULL;
}

static bool resolve_end(const Site *site, Block block, Steps *steps) {
    if (!xf_resolve_motion(site, block, steps))
        return false;
    const char *flaw = site->link ? flaw_of(site->resolver->graph, *steps) : NULL;
    if (flaw)
        xf_error(site->resolver->diagnostics, block.span, "not-rigid",
                 "each end of `interpolate` is a rotation and a translation, and this one %s",
                 flaw);
    return !flaw;
}

bool xf_resolve_interpolate(Site *site, const StepSyntax *syntax, Step *step) {
    static const char *const ways[] = {"slerp", "screw", NULL};
    Resolver *resolver = site->resolver;
    step->kind = STEP_INTERPOLATE;
    if (site->interpolations == INTERPOLATION_LIMIT) {
        xf_error(resolver->diagnostics, syntax->span, "limit",
                 "`interpolate` is nested more than %d deep, which is the limit",
                 INTERPOLATION_LIMIT);
        return false;
    }
    if (site->words.convention->kind != CONVENTION_SPACE)
        return xf_refuse_step(site, syntax->span,
                              "`interpolate` needs a space frame, not a clip or image one");
    int way =
        xf_choose(resolver, syntax->word.text, syntax->word.span, "a way to interpolate", ways);
    step->interpolate.screw = way == 1;
    return way >= 0 && xf_resolve_scalar(resolver, syntax->a, A_NUMBER, &step->interpolate.at) &&
           resolve_end(site, syntax->block, &step->interpolate.ends[0]) &&
           resolve_end(site, syntax->end, &step->interpolate.ends[1]);
}
