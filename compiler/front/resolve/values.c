// Named values: declaring consts and params, and finding what a name stands for.
#include <math.h>
#include <string.h>

#include "core/model/synonyms.h"
#include "front/resolve/resolver.h"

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
    *value = (Value){.count = param->slot_count, .dimension = xf_dimension_of(param->unit)};
    for (size_t i = 0; i < param->slot_count; i++)
        value->at[i] = xf_param_value(resolver->program, param, i);
    return true;
}

// A direction or a unit is no value, but may stand where one does.
static void note_likely_word(Diagnostic *error, const char *name) {
    Suggestion suggestion = xf_suggestion_for(name);
    xf_consider_directions(&suggestion);
    xf_consider_units(&suggestion);
    xf_note_suggestion(error, &suggestion);
}

bool xf_evaluate_name(Resolver *resolver, const Expr *expr, Value *value) {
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
        if (error && !error->notes.count)
            note_likely_word(error, name.text);
        if (error && xf_is_axis_word(expr))
            xf_note(error, NOWHERE,
                    "a direction goes after a length, as in `translate 2 m up` or `translate 2 m "
                    "along -x`");
        else if (error && xf_unit_named(name.text))
            xf_note(error, NOWHERE, "a unit goes after a number, as in `2 %s`", name.text);
        return false;
    }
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
