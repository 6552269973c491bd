// The named arguments of a step: `(name: value, ...)`, in any order.
#include <math.h>

#include "front/resolve/steps.h"

static bool read_value(Resolver *resolver, const Expr *expr, const Argument *argument, void *into) {
    Value value;
    if (!xf_evaluate(resolver, expr, &value))
        return false;
    bool endless = argument->may_be_infinite && value.count == 1 && xf_is(value.at[0], INFINITY);
    *(Scalar *)((char *)into + argument->offset) = value.at[0];
    return (endless || xf_require_count(resolver, expr, &value, 1)) &&
           xf_require_dimension(resolver, expr, &value, argument->dimension);
}

bool xf_read_arguments(Site *site, const StepSyntax *syntax, const Argument arguments[],
                       void *into) {
    const char *names[MOST_ARGUMENTS + 1] = {0};
    bool given[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; arguments[i].name; i++)
        names[i] = arguments[i].name;
    for (const Expr *expr = syntax->a->operands.first; expr; expr = expr->next) {
        Span label = expr->label.text ? expr->label.span : expr->span;
        int i = xf_choose(site->resolver, expr->label.text, label,
                          "a name and a colon before the value", names);
        if (i < 0)
            return false;
        if (given[i])
            return xf_refuse_step(site, label, "`%s` is given twice", names[i]);
        given[i] = true;
        if (!read_value(site->resolver, expr, &arguments[i], into))
            return false;
    }
    for (size_t i = 0; names[i]; i++)
        if (!given[i] && !arguments[i].optional)
            return xf_refuse_step(site, syntax->span, "`%s` also needs `%s:`", syntax->keyword.text,
                                  names[i]);
    return true;
}
