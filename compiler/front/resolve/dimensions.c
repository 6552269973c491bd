// Checking that a value has the form that its place calls for.
#include <math.h>

#include "front/resolve/resolver.h"

static bool same_dimension(Dimension a, Dimension b) {
    return a.length == b.length && a.angle == b.angle;
}

Dimension xf_dimension_of(const Unit *unit) {
    return !unit ? A_NUMBER : unit->measure == MEASURE_LENGTH ? A_LENGTH : AN_ANGLE;
}

bool xf_has_dimension(const Value *value, Dimension dimension) {
    return value->fits_any || same_dimension(value->dimension, dimension);
}

const char *xf_dimension_name(Arena *arena, Dimension dimension) {
    if (same_dimension(dimension, A_NUMBER))
        return "a plain number";
    if (same_dimension(dimension, A_LENGTH))
        return "a length";
    if (same_dimension(dimension, AN_ANGLE))
        return "an angle";
    Text text = {.arena = arena};
    xf_put(&text, "a value in");
    if (dimension.length)
        xf_print(&text, " m^%d", dimension.length);
    if (dimension.angle)
        xf_print(&text, " rad^%d", dimension.angle);
    return xf_string(&text);
}

bool xf_require_count(Resolver *resolver, const Expr *expr, const Value *value, size_t count) {
    if (value->count != count) {
        const char *found = value->count == 1
                                ? "a single value"
                                : xf_format(resolver->arena, "a tuple of %zu", value->count);
        if (count == 1)
            xf_error(resolver->diagnostics, expr->span, "wrong-count",
                     "expected a single value, but this is %s", found);
        else
            xf_error(resolver->diagnostics, expr->span, "wrong-count",
                     "expected a tuple of %zu, but this is %s", count, found);
        return false;
    }
    for (size_t i = 0; i < count; i++)
        if (!isfinite(value->at[i].factor.hi)) {
            xf_error(resolver->diagnostics, expr->span, "bad-value",
                     "this must be finite: only the `far` of a perspective, frustum or viewport "
                     "need not be");
            return false;
        }
    return true;
}

// The expression as written, ready for a unit to follow it.
static const char *before_a_unit(Arena *arena, const Expr *expr) {
    const char *text = expr->span.source->text + expr->span.offset;
    int length = (int)expr->span.length;
    if (length > 40)
        return "(...)";
    return xf_format(arena, expr->kind == EXPR_SERIES ? "(%.*s)" : "%.*s", length, text);
}

bool xf_require_dimension(Resolver *resolver, const Expr *expr, const Value *value,
                          Dimension dimension) {
    if (xf_has_dimension(value, dimension))
        return true;
    Arena *arena = resolver->arena;
    Diagnostic *error = xf_error(resolver->diagnostics, expr->span, "wrong-dimension",
                                 "expected %s, but this is %s", xf_dimension_name(arena, dimension),
                                 xf_dimension_name(arena, value->dimension));
    const char *bare = before_a_unit(arena, expr);
    bool plain = same_dimension(value->dimension, A_NUMBER);
    if (plain && same_dimension(dimension, AN_ANGLE))
        xf_note(error, NOWHERE, "an angle has no default unit: write `%s deg` or `%s rad`", bare,
                bare);
    else if (plain && same_dimension(dimension, A_LENGTH))
        xf_note(error, NOWHERE, "give its unit, as in `%s m` or `%s mm`", bare, bare);
    else if (expr->kind == EXPR_SERIES && expr->operands.last->kind == EXPR_UNIT &&
             expr->operands.last->joiner == '/')
        xf_note(error, NOWHERE, "a unit binds tightest: write `(pi / 2) rad`, not `pi / 2 rad`");
    return false;
}

bool xf_resolve_scalar(Resolver *resolver, const Expr *expr, Dimension dimension, Scalar *scalar) {
    Value value;
    if (!xf_evaluate(resolver, expr, &value) || !xf_require_count(resolver, expr, &value, 1) ||
        !xf_require_dimension(resolver, expr, &value, dimension))
        return false;
    *scalar = value.at[0];
    return true;
}

bool xf_resolve_vector(Resolver *resolver, const Expr *expr, Dimension dimension, Vector *vector) {
    Value value;
    if (!xf_evaluate(resolver, expr, &value) || !xf_require_count(resolver, expr, &value, 3) ||
        !xf_require_dimension(resolver, expr, &value, dimension))
        return false;
    *vector = xf_as_vector(&value);
    return true;
}
