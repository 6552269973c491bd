// The two sides of `maps`. Where a point goes may be known only in part: its distance, its side,
// or some of its coordinates.
#include "front/resolve/resolver.h"

static bool is_declared(const Resolver *resolver, const Expr *name) {
    return xf_look_up(resolver->program, SYMBOL_CONST, name->name.text) != NULL;
}

// In `maps point`, a value of the same name comes before the word.
static bool is_side(const Resolver *resolver, const Expr *expr) {
    while (expr->kind == EXPR_NEGATE)
        expr = expr->operands.first;
    return xf_is_axis_word(expr) && !is_declared(resolver, expr);
}

static bool is_undeclared(const Resolver *resolver, const Expr *expr, const char *word) {
    return expr->kind == EXPR_NAME && xf_is_word(expr->name, word) && !is_declared(resolver, expr);
}

static Direction word_along(const Convention *convention, Vector unit) {
    for (int i = 0; i < 3 && convention->kind == CONVENTION_SPACE && !convention->axes_option; i++)
        if (!xf_is(unit.at[i], 0))
            return xf_is(unit.at[i], 1) ? convention->axes[i] : xf_opposite(convention->axes[i]);
    return DIRECTION_NONE;
}

static bool resolve_word(Resolver *resolver, const Expr *expr, const Vocabulary *vocabulary,
                         Example *example) {
    if (!xf_resolve_axis_word(resolver, vocabulary, expr, &example->vector))
        return false;
    example->named = vocabulary->convention->kind == CONVENTION_SPACE;
    example->word = word_along(vocabulary->convention, example->vector);
    return true;
}

// A copy of a tuple of three, with 0 for each `_`. Any other expression stays as it is.
static const Expr *fill_blanks(Resolver *resolver, const Expr *expr, bool blank[3]) {
    const Expr *tuple = expr->kind == EXPR_UNIT ? expr->operands.first : expr;
    if (tuple->kind != EXPR_TUPLE || tuple->operands.count != 3)
        return expr;
    const Expr *item = tuple->operands.first;
    for (int i = 0; i < 3; i++, item = item->next)
        blank[i] = is_undeclared(resolver, item, "_");
    if (!blank[0] && !blank[1] && !blank[2])
        return expr;

    Expr *items = NEW_ARRAY(resolver->arena, Expr, 3);
    item = tuple->operands.first;
    for (int i = 0; i < 3; i++, item = item->next) {
        items[i] = blank[i] ? (Expr){.kind = EXPR_NUMBER, .span = item->span} : *item;
        items[i].next = i < 2 ? &items[i + 1] : NULL;
    }
    Expr *filled = xf_copy(resolver->arena, tuple, 1, sizeof *tuple);
    filled->operands = (ExprList){items, items + 2, 3};
    if (expr == tuple)
        return filled;
    Expr *with_unit = xf_copy(resolver->arena, expr, 1, sizeof *expr);
    with_unit->operands = (ExprList){filled, filled, 1};
    return with_unit;
}

static int count_blanks(const Example *example) {
    return example->blank[0] + example->blank[1] + example->blank[2];
}

static bool resolve_tuple(Resolver *resolver, const Expr *expr, Mapped mapped,
                          const Convention *convention, Example *example) {
    if (mapped == MAPS_POINT && is_undeclared(resolver, expr, "origin"))
        return true;
    expr = fill_blanks(resolver, expr, example->blank);
    Value value;
    if (!xf_evaluate(resolver, expr, &value))
        return false;
    if (value.count == 1 && mapped == MAPS_POINT && !value.fits_any &&
        xf_has_dimension(&value, A_LENGTH))
        return xf_refuse_assertion(resolver, expr->span,
                                   "a point is a tuple; for a distance, write `to LENGTH away`");
    if (!xf_require_count(resolver, expr, &value, 3))
        return false;
    example->vector = xf_as_vector(&value);
    if (convention->kind != CONVENTION_SPACE || mapped == MAPS_NORMAL ||
        !xf_has_dimension(&value, A_LENGTH))
        return xf_require_dimension(resolver, expr, &value, A_NUMBER);
    Scalar per_metre = xf_constant(xf_real_div(xf_real(1), convention->unit));
    example->vector = xf_vector_scale(resolver->graph, example->vector, per_metre);
    return true;
}

// An example that must be known in full.
static bool resolve_whole(Resolver *resolver, const Expr *expr, Mapped mapped,
                          const Vocabulary *vocabulary, Example *example) {
    if (mapped != MAPS_POINT && xf_is_axis_word(expr))
        return resolve_word(resolver, expr, vocabulary, example);
    if (is_side(resolver, expr))
        return xf_refuse_assertion(resolver, expr->span,
                                   "a point is a tuple; did you mean `maps direction`?");
    return resolve_tuple(resolver, expr, mapped, vocabulary->convention, example) &&
           (!count_blanks(example) ||
            xf_refuse_assertion(resolver, expr->span,
                                "`_` can only stand in the place that a point is mapped to"));
}

static bool resolve_distance(Resolver *resolver, const Expr *expr, Example *example) {
    Scalar distance;
    if (!xf_resolve_scalar(resolver, expr, A_LENGTH, &distance))
        return false;
    example->distance = xf_double(distance);
    return example->distance >= 0 ||
           xf_refuse_assertion(resolver, expr->span, "a distance cannot be negative");
}

// A tolerance of the wrong kind would limit nothing, and leave the claim exact.
static bool tolerance_fits(Resolver *resolver, const Assertion *assertion,
                           const Convention *target) {
    const Tolerance *tolerance = &assertion->tolerance;
    const Example *wanted = &assertion->wanted;
    const char *problem = NULL;
    if (wanted->known == KNOWN_DISTANCE && tolerance->has_angle && !tolerance->has_length)
        problem = "a distance is within a length, as in `within 1 cm`";
    else if (wanted->known == KNOWN_SIDE && tolerance->has_length && !tolerance->has_angle)
        problem = "a side is within an angle, as in `within 40 deg`";
    else if (count_blanks(wanted) && target->kind != CONVENTION_SPACE &&
             (tolerance->has_length || tolerance->has_angle))
        problem = "with `_`, this is no point in space: give a bare number, as in `within 2`";
    if (problem)
        xf_error(resolver->diagnostics, tolerance->span, "bad-tolerance", "%s", problem);
    return !problem;
}

static bool resolve_place(Resolver *resolver, const Expr *expr, const Vocabulary *vocabulary,
                          Example *place) {
    if (place->known == KNOWN_VECTOR)
        return resolve_tuple(resolver, expr, MAPS_POINT, vocabulary->convention, place) &&
               (count_blanks(place) < 3 ||
                xf_refuse_assertion(resolver, expr->span,
                                    "this claims nothing: give at least one of the numbers"));
    if (vocabulary->convention->kind != CONVENTION_SPACE)
        return xf_refuse_assertion(resolver, place->span,
                                   "only a space frame has distances and sides: give the numbers "
                                   "that you know, as in `(320, 240, _)`");
    return place->known == KNOWN_SIDE ? resolve_word(resolver, expr, vocabulary, place)
                                      : resolve_distance(resolver, expr, place);
}

bool xf_resolve_examples(Resolver *resolver, const Statement *statement, Assertion *assertion) {
    const Subject *subject = &assertion->subject;
    Vocabulary from = {.axes_only = subject->block != NULL};
    Vocabulary to = from;
    from.convention = subject->block ? subject->block->source : subject->path.from->convention;
    to.convention = subject->block ? subject->block->target : subject->path.to->convention;

    const Expr *given = statement->value; // NULL for `origin`
    const Expr *wanted = statement->second;
    Name away = statement->detail;
    assertion->given.span = given ? given->span : statement->word.span;
    assertion->wanted.span = away.text ? xf_span_join(wanted->span, away.span) : wanted->span;
    if (given && !resolve_whole(resolver, given, assertion->mapped, &from, &assertion->given))
        return false;
    if (assertion->mapped != MAPS_POINT)
        return away.text
                   ? xf_refuse_assertion(resolver, assertion->wanted.span,
                                         "only a point can be some distance away")
                   : resolve_whole(resolver, wanted, assertion->mapped, &to, &assertion->wanted);
    assertion->wanted.known = away.text                   ? KNOWN_DISTANCE
                              : is_side(resolver, wanted) ? KNOWN_SIDE
                                                          : KNOWN_VECTOR;
    return resolve_place(resolver, wanted, &to, &assertion->wanted) &&
           tolerance_fits(resolver, assertion, to.convention);
}
