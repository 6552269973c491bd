// Working out expressions. The walk keeps its own stack, so that deep brackets need no deep calls.
#include <math.h>
#include <stdlib.h>

#include "front/resolve/resolver.h"

enum { LARGEST_POWER = 16 };

// An expression that is waiting for one of its operands.
typedef struct Pending {
    const Expr *expr, *operand;
    Value value; // what the earlier operands came to
} Pending;

static bool apply_unit(Resolver *resolver, const Expr *expr, Value *value) {
    if (!xf_has_dimension(value, A_NUMBER)) {
        xf_error(resolver->diagnostics, expr->name.span, "wrong-dimension",
                 "this is %s already: remove `%s`",
                 xf_dimension_name(resolver->arena, value->dimension), expr->name.text);
        return false;
    }
    const Unit *unit = xf_unit_named(expr->name.text);
    Real size = xf_unit_size(unit);
    for (size_t i = 0; i < value->count; i++)
        value->at[i] = xf_times(value->at[i], size);
    value->dimension = xf_dimension_of(unit);
    value->fits_any = false;
    return true;
}

// Gives `value` the dimension that it shares with `other`, which was written as `expr`.
static bool unify(Resolver *resolver, Value *value, const Value *other, const Expr *expr) {
    if (!value->fits_any)
        return xf_require_dimension(resolver, expr, other, value->dimension);
    value->dimension = other->dimension;
    value->fits_any = other->fits_any;
    return true;
}

static bool is_short_enough(Resolver *resolver, const Expr *tuple, size_t most) {
    if (tuple->operands.count <= most)
        return true;
    Diagnostic *error = xf_error(resolver->diagnostics, tuple->span, "wrong-count",
                                 "this tuple has %zu numbers, and none has more than %zu",
                                 tuple->operands.count, most);
    xf_note(error, NOWHERE, "decimals are written with a point, as in `1.5`");
    return false;
}

static bool extend_tuple(Resolver *resolver, Value *tuple, const Value *part, const Expr *item) {
    if (!xf_require_count(resolver, item, part, 1))
        return false;
    if (tuple->count == 0 || tuple->fits_any) {
        tuple->dimension = part->dimension;
        tuple->fits_any = part->fits_any;
    } else if (!xf_has_dimension(part, tuple->dimension)) {
        Diagnostic *error = xf_error(resolver->diagnostics, item->span, "wrong-dimension",
                                     "this is %s, in a tuple that starts with %s",
                                     xf_dimension_name(resolver->arena, part->dimension),
                                     xf_dimension_name(resolver->arena, tuple->dimension));
        xf_note(error, NOWHERE, "a unit for all of them goes outside, as in `(1, 2, 3) m`");
        return false;
    }
    tuple->at[tuple->count++] = part->at[0];
    return true;
}

static bool add(Resolver *resolver, Value *sum, const Value *term, const Expr *expr) {
    if (!xf_require_count(resolver, expr, term, sum->count) || !unify(resolver, sum, term, expr))
        return false;
    for (size_t i = 0; i < sum->count; i++)
        sum->at[i] = expr->joiner == '+' ? xf_add(resolver->graph, sum->at[i], term->at[i])
                                         : xf_sub(resolver->graph, sum->at[i], term->at[i]);
    return true;
}

static bool multiply(Resolver *resolver, Value *product, const Value *factor, const Expr *expr) {
    bool divides = expr->joiner == '/';
    if ((divides || product->count > 1) && !xf_require_count(resolver, expr, factor, 1))
        return false;
    if (divides && xf_is(factor->at[0], 0)) {
        xf_error(resolver->diagnostics, expr->span, "bad-value", "this divides by zero");
        return false;
    }
    Value left = *product;
    product->count = left.count > factor->count ? left.count : factor->count;
    for (size_t i = 0; i < product->count; i++)
        product->at[i] =
            (divides ? xf_div : xf_mul)(resolver->graph, left.at[left.count > 1 ? i : 0],
                                        factor->at[factor->count > 1 ? i : 0]);
    product->dimension.length += divides ? -factor->dimension.length : factor->dimension.length;
    product->dimension.angle += divides ? -factor->dimension.angle : factor->dimension.angle;
    product->fits_any = left.fits_any || (factor->fits_any && !divides);
    return true;
}

static bool is_in_range(const Value *value) {
    for (size_t i = 0; i < value->count; i++)
        if (!isfinite(value->at[i].factor.hi))
            return false;
    return abs(value->dimension.length) <= LARGEST_POWER &&
           abs(value->dimension.angle) <= LARGEST_POWER;
}

static bool require_in_range(Resolver *resolver, const Expr *expr, const Value *value) {
    if (!is_in_range(value))
        xf_error(resolver->diagnostics, expr->span, "bad-value", "this is too large to work with");
    return is_in_range(value);
}

static bool extend_series(Resolver *resolver, Pending *series, const Value *value) {
    const Expr *item = series->operand;
    if (item == series->expr->operands.first) {
        series->value = *value;
        return xf_require_count(resolver, item, value, value->count);
    }
    bool adds = item->joiner == '+' || item->joiner == '-';
    return (adds ? add : multiply)(resolver, &series->value, value, item) &&
           require_in_range(resolver, series->expr, &series->value);
}

static bool take_operand(Resolver *resolver, Pending *pending, const Value *value) {
    const Expr *expr = pending->expr;
    if (expr->kind == EXPR_SERIES)
        return extend_series(resolver, pending, value);
    if (expr->kind == EXPR_TUPLE)
        return extend_tuple(resolver, &pending->value, value, pending->operand);
    if (expr->kind == EXPR_CALL)
        return xf_pass_argument(resolver, expr, pending->operand, value, &pending->value);
    pending->value = *value;
    if (expr->kind == EXPR_UNIT)
        return apply_unit(resolver, expr, &pending->value);
    for (size_t i = 0; i < value->count; i++)
        pending->value.at[i] = xf_neg(value->at[i]);
    return true;
}

// Goes down by first operands, and gives the value of the number or name at the bottom.
static bool descend(Resolver *resolver, const Expr *expr, Value *value) {
    for (; expr->operands.count; expr = expr->operands.first) {
        if ((expr->kind == EXPR_CALL && !xf_check_call(resolver, expr)) ||
            (expr->kind == EXPR_TUPLE && !is_short_enough(resolver, expr, COUNT_OF(value->at))))
            return false;
        APPEND(resolver->arena, resolver->pending,
               (Pending){.expr = expr, .operand = expr->operands.first});
    }
    if (expr->kind == EXPR_NAME)
        return xf_evaluate_name(resolver, expr, value);
    *value = (Value){{xf_constant(expr->number)}, .count = 1, .fits_any = expr->number.hi == 0};
    return require_in_range(resolver, expr, value);
}

bool xf_evaluate(Resolver *resolver, const Expr *expr, Value *value) {
    resolver->pending.count = 0;
    bool sound = descend(resolver, expr, value);
    while (sound && resolver->pending.count) {
        Pending *top = &resolver->pending.items[resolver->pending.count - 1];
        if (!take_operand(resolver, top, value))
            return false;
        if (top->operand == top->expr->operands.last) {
            *value = top->value;
            resolver->pending.count--;
        } else {
            top->operand = top->operand->next;
            sound = descend(resolver, top->operand, value);
        }
    }
    return sound;
}
