// The steps that describe a motion in words, and so mean the same in any convention.
#include "front/resolve/steps.h"

static bool resolve_axis(Site *site, const Expr *expr, Vector *axis) {
    if (xf_is_axis_word(expr))
        return xf_resolve_axis_word(site->resolver, &site->words, expr, axis);
    Value value;
    if (!xf_evaluate(site->resolver, expr, &value) ||
        !xf_require_count(site->resolver, expr, &value, 3))
        return false;
    *axis = xf_as_vector(&value);
    return !xf_vector_is_zero(*axis) ||
           xf_refuse_step(site, expr->span, "an axis needs a direction, and this is zero");
}

// Lengths in space, and plain numbers in clip space. A step list might be meant for either.
static bool resolve_distance(Site *site, const Expr *expr, size_t count, Value *value) {
    Resolver *resolver = site->resolver;
    ConventionKind kind = site->words.convention->kind;
    if (kind == CONVENTION_IMAGE) {
        Diagnostic *error =
            xf_error(resolver->diagnostics, expr->span, "bad-step",
                     "an image has no distances to move by: `%s` holds pixels times depth",
                     site->words.convention->name);
        xf_note(error, NOWHERE, "to shift pixels, write %s",
                "`matrix column_vectors [[1, 0, du], [0, 1, dv], [0, 0, 1]]`");
        return false;
    }
    if (!xf_evaluate(resolver, expr, value) || !xf_require_count(resolver, expr, value, count))
        return false;
    bool plain = site->link ? kind == CONVENTION_CLIP : xf_has_dimension(value, A_NUMBER);
    return xf_require_dimension(resolver, expr, value, plain ? A_NUMBER : A_LENGTH);
}

static bool resolve_point(Site *site, const Expr *expr, Vector *point) {
    Value value;
    if (!resolve_distance(site, expr, 3, &value))
        return false;
    *point = xf_as_vector(&value);
    return true;
}

bool xf_resolve_translate(Site *site, const StepSyntax *syntax, Step *step) {
    Graph *graph = site->resolver->graph;
    step->kind = STEP_TRANSLATE;
    if (!syntax->b)
        return resolve_point(site, syntax->a, &step->vector);
    Value distance;
    Vector axis;
    if (!resolve_distance(site, syntax->a, 1, &distance) || !resolve_axis(site, syntax->b, &axis))
        return false;
    step->vector = xf_vector_scale(graph, xf_normalise(graph, axis), distance.at[0]);
    return true;
}

bool xf_resolve_rotate(Site *site, const StepSyntax *syntax, Step *step) {
    step->kind = STEP_ROTATE;
    return xf_resolve_scalar(site->resolver, syntax->a, AN_ANGLE, &step->rotate.angle) &&
           resolve_axis(site, syntax->b, &step->rotate.axis) &&
           (!syntax->c || resolve_point(site, syntax->c, &step->rotate.through));
}

static bool is_placing(const Site *site, Span span, const char *word) {
    if (site->link && site->link->kind != LINK_PLACEMENT) {
        Diagnostic *error = xf_error(
            site->resolver->diagnostics, span, "bad-step",
            "`%s` turns a frame that is being placed, so only a placement can have it", word);
        xf_note(error, NOWHERE,
                "write `rotate` here, or `frame CHILD : CONVENTION in PARENT { ... }`");
        return false;
    }
    return site->words.convention->kind == CONVENTION_SPACE ||
           xf_refuse_step(site, span, "`%s` needs a space frame, not a clip or image one", word);
}

// One of the child's own directions as it starts out, in the parent's axes.
static bool starting_direction(const Site *site, Span span, Direction word, Vector *vector) {
    return xf_direction_vector(site->words.convention, word, site->words.facing, vector) ||
           xf_refuse_step(site, span,
                          "both frames go by the compass, so neither has a forward for this step: "
                          "write `rotate`");
}

bool xf_resolve_turn(Site *site, const StepSyntax *syntax, Step *step) {
    step->kind = STEP_TURN;
    if (!is_placing(site, syntax->span, syntax->keyword.text) ||
        !xf_resolve_scalar(site->resolver, syntax->a, AN_ANGLE, &step->rotate.angle))
        return false;
    // Each turn leans one direction towards the word that is written. A positive angle about
    // a x b takes a towards b in either hand.
    Direction leaning = xf_is_word(syntax->keyword, "roll") ? DIRECTION_UP : DIRECTION_FORWARD;
    Direction towards = xf_direction_named(syntax->word.text);
    if (xf_is_word(syntax->keyword, "yaw") && site->words.convention->compass) {
        leaning = DIRECTION_NORTH; // any heading would do
        towards = towards == DIRECTION_LEFT ? DIRECTION_WEST : DIRECTION_EAST;
    }
    Vector a;
    Vector b;
    if (!starting_direction(site, syntax->span, leaning, &a) ||
        !starting_direction(site, syntax->span, towards, &b))
        return false;
    step->rotate.axis = xf_cross(site->resolver->graph, a, b);
    return true;
}

bool xf_resolve_look(Site *site, const StepSyntax *syntax, Step *step) {
    Graph *graph = site->resolver->graph;
    Vector forward;
    step->kind = STEP_LOOK;
    step->facing = site->words.facing;
    if (!is_placing(site, syntax->span, "look") ||
        !starting_direction(site, syntax->span, DIRECTION_FORWARD, &forward) ||
        !starting_direction(site, syntax->span, DIRECTION_UP, &step->look.up) ||
        !resolve_point(site, syntax->a, &step->look.target) ||
        !resolve_point(site, syntax->b, &step->look.eye) ||
        (syntax->c && !resolve_axis(site, syntax->c, &step->look.up)))
        return false;
    if (site->moved)
        return xf_refuse_step(site, syntax->span,
                              "`look` says where the frame stands, whatever came before: put it "
                              "first, and the other motions after it");
    Vector sight = xf_vector_sub(graph, step->look.target, step->look.eye);
    if (xf_vector_is_zero(sight))
        return xf_refuse_step(site, syntax->span, "this looks at the very point that it stands on");
    return !site->link || !xf_vector_is_zero(xf_cross(graph, sight, step->look.up)) ||
           xf_refuse_step(site, syntax->span,
                          "this looks straight along its `up`, which leaves the roll open: add "
                          "`up AXIS` with another axis");
}

static bool resolve_scale_axes(Site *site, const StepSyntax *syntax, Step *step) {
    Vector axes[3];
    Vector *axis = axes;
    for (const Expr *expr = syntax->list.first; expr; expr = expr->next)
        if (!resolve_axis(site, expr, axis++))
            return false;
    Matrix along = xf_matrix_from_columns(axes[0], axes[1], axes[2], xf_vector(0, 0, 0));
    step->scale.along = xf_copy(site->resolver->arena, &along, 1, sizeof along);
    return !site->link || !xf_is(xf_matrix_determinant(site->resolver->graph, &along), 0) ||
           xf_refuse_step(site, xf_span_join(syntax->list.first->span, syntax->list.last->span),
                          "these three axes lie in one plane, and must be independent");
}

bool xf_resolve_scale(Site *site, const StepSyntax *syntax, Step *step) {
    Resolver *resolver = site->resolver;
    Value factors;
    step->kind = STEP_SCALE;
    if (!xf_evaluate(resolver, syntax->a, &factors))
        return false;
    step->scale.uniform = factors.count == 1 && !syntax->list.count;
    if (!xf_require_count(resolver, syntax->a, &factors, step->scale.uniform ? 1 : 3) ||
        !xf_require_dimension(resolver, syntax->a, &factors, A_NUMBER))
        return false;
    for (size_t i = 0; i < 3; i++)
        step->scale.factors.at[i] = factors.at[i % factors.count];
    return !syntax->list.count || resolve_scale_axes(site, syntax, step);
}

bool xf_resolve_reflect(Site *site, const StepSyntax *syntax, Step *step) {
    step->kind = STEP_REFLECT;
    return resolve_axis(site, syntax->a, &step->vector);
}
