// Working out expressions, and declaring consts and params.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "front/resolve/resolver.h"

enum { LARGEST_POWER = 16 };

static Dimension dimension_of(const Unit *unit) {
    return !unit ? A_NUMBER : unit->measure == MEASURE_LENGTH ? A_LENGTH : AN_ANGLE;
}

static const Symbol *visible_value(const Resolver *resolver, const char *name) {
    const Symbol *symbol = xf_look_up(resolver->program, SYMBOL_CONST, name);
    return symbol && symbol->order < resolver->horizon ? symbol : NULL;
}

const Param *xf_mention_param(Resolver *resolver, Name name) {
    const Symbol *symbol = visible_value(resolver, name.text);
    if (!symbol) {
        xf_report_unknown(resolver->program, SYMBOL_PARAM, name.text, name.span);
    } else if (symbol->kind != SYMBOL_PARAM) {
        xf_error(resolver->diagnostics, name.span, "wrong-name",
                 "`%s` is a const, so it needs its order or notation written before it", name.text);
    } else if (!resolver->mentions) {
        Diagnostic *error =
            xf_error(resolver->diagnostics, name.span, "not-constant",
                     "`%s` is a param, but this must be known at compile time", name.text);
        xf_note(error, NOWHERE, "params belong in steps");
    } else {
        APPEND(resolver->arena, *resolver->mentions, symbol->meaning);
        return symbol->meaning;
    }
    return NULL;
}

static bool evaluate_param(Resolver *resolver, Name name, Value *value) {
    const Param *param = xf_mention_param(resolver, name);
    if (!param)
        return false;
    if (param->kind != PARAM_SCALAR && param->kind != PARAM_VECTOR) {
        const char *step = param->kind == PARAM_QUATERNION ? "quaternion" : "matrix";
        xf_error(resolver->diagnostics, name.span, "wrong-name",
                 "`%s` is a %s param, which is a whole step: write just `%s %s`", name.text, step,
                 step, xf_spell_name(resolver->arena, name.text));
        return false;
    }
    *value = (Value){.count = param->slot_count, .dimension = dimension_of(param->unit)};
    for (size_t i = 0; i < param->slot_count; i++)
        value->at[i] = xf_param_value(resolver->program, param, i);
    return true;
}

static bool evaluate_name(Resolver *resolver, const Expr *expr, Value *value) {
    Name name = expr->name;
    const Symbol *symbol = visible_value(resolver, name.text);
    if (symbol && symbol->kind == SYMBOL_PARAM)
        return evaluate_param(resolver, name, value);
    if (symbol) {
        *value = *(const Value *)symbol->meaning;
    } else if (strcmp(name.text, "pi") == 0) {
        *value = (Value){{xf_constant(REAL_PI)}, .count = 1};
    } else if (strcmp(name.text, "infinity") == 0) {
        *value = (Value){{xf_number(INFINITY)}, .count = 1, .fits_any = true};
    } else {
        Diagnostic *error =
            xf_report_unknown(resolver->program, SYMBOL_CONST, name.text, name.span);
        if (error && xf_is_axis_word(expr))
            xf_note(error, NOWHERE, "a direction goes after a length, as in `translate 2 m up`");
        else if (error && xf_unit_named(name.text))
            xf_note(error, NOWHERE, "a unit goes after a number, as in `2 %s`", name.text);
        return false;
    }
    return true;
}

static bool evaluate_unit(Resolver *resolver, const Expr *expr, Value *value) {
    if (!xf_evaluate(resolver, expr->operands.first, value))
        return false;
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
    value->dimension = dimension_of(unit);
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

static bool evaluate_tuple(Resolver *resolver, const Expr *tuple, Value *value) {
    *value = (Value){.fits_any = true};
    if (tuple->operands.count > COUNT_OF(value->at)) {
        Diagnostic *error =
            xf_error(resolver->diagnostics, tuple->span, "wrong-count",
                     "this tuple has %zu numbers, and none has more than 4", tuple->operands.count);
        xf_note(error, NOWHERE, "decimals are written with a point, as in `1.5`");
        return false;
    }
    for (const Expr *item = tuple->operands.first; item; item = item->next) {
        Value part;
        if (!xf_evaluate(resolver, item, &part) || !xf_require_count(resolver, item, &part, 1))
            return false;
        if (!value->fits_any && !xf_has_dimension(&part, value->dimension)) {
            Diagnostic *error = xf_error(resolver->diagnostics, item->span, "wrong-dimension",
                                         "this is %s, in a tuple that starts with %s",
                                         xf_dimension_name(resolver->arena, part.dimension),
                                         xf_dimension_name(resolver->arena, value->dimension));
            xf_note(error, NOWHERE, "a unit for all of them goes outside, as in `(1, 2, 3) m`");
            return false;
        }
        if (value->fits_any) {
            value->dimension = part.dimension;
            value->fits_any = part.fits_any;
        }
        value->at[value->count++] = part.at[0];
    }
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

static bool evaluate_series(Resolver *resolver, const Expr *series, Value *value) {
    const Expr *first = series->operands.first;
    if (!xf_evaluate(resolver, first, value) ||
        !xf_require_count(resolver, first, value, value->count))
        return false;
    for (const Expr *item = first->next; item; item = item->next) {
        Value operand;
        bool adds = item->joiner == '+' || item->joiner == '-';
        if (!xf_evaluate(resolver, item, &operand) ||
            !(adds ? add : multiply)(resolver, value, &operand, item) ||
            !require_in_range(resolver, series, value))
            return false;
    }
    return true;
}

bool xf_evaluate(Resolver *resolver, const Expr *expr, Value *value) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        *value = (Value){{xf_constant(expr->number)}, .count = 1, .fits_any = expr->number.hi == 0};
        return require_in_range(resolver, expr, value);
    case EXPR_NAME: return evaluate_name(resolver, expr, value);
    case EXPR_CALL: return xf_evaluate_call(resolver, expr, value);
    case EXPR_UNIT: return evaluate_unit(resolver, expr, value);
    case EXPR_SERIES: return evaluate_series(resolver, expr, value);
    case EXPR_ROWS:
    case EXPR_TUPLE: return evaluate_tuple(resolver, expr, value);
    case EXPR_NEGATE: break;
    }
    if (!xf_evaluate(resolver, expr->operands.first, value))
        return false;
    for (size_t i = 0; i < value->count; i++)
        value->at[i] = xf_neg(value->at[i]);
    return true;
}

void xf_resolve_const(Resolver *resolver, const Statement *statement) {
    Name name = statement->name;
    Value value;
    if (!xf_evaluate(resolver, statement->value, &value)) {
        xf_lose_name(resolver->program, name.text);
        return;
    }
    Symbol *symbol = xf_declare(resolver->program, SYMBOL_CONST, name.text, name.span);
    if (symbol)
        symbol->meaning = xf_copy(resolver->arena, &value, 1, sizeof value);
}

void xf_resolve_param(Resolver *resolver, const Statement *statement) {
    Param param = {.name = statement->name.text, .span = statement->name.span};
    if (!statement->detail.text) {
        param.kind = PARAM_SCALAR;
        param.unit = xf_unit_named(statement->word.text);
    } else if (xf_is_word(statement->word, "vector")) {
        param.kind = PARAM_VECTOR;
        param.unit = xf_unit_named(statement->detail.text);
    } else if (xf_is_word(statement->word, "quaternion")) {
        param.kind = PARAM_QUATERNION;
        param.order = xf_is_word(statement->detail, "wxyz") ? ORDER_WXYZ : ORDER_XYZW;
    } else {
        param.kind =
            xf_is_word(statement->word, "rigid") ? PARAM_RIGID_MATRIX : PARAM_AFFINE_MATRIX;
        param.notation = xf_resolve_notation(resolver, statement->detail);
        if (!param.notation) {
            xf_lose_name(resolver->program, param.name);
            return;
        }
    }
    xf_declare_param(resolver->program, param);
}
