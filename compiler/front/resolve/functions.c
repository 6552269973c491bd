// The functions that an expression can call.
#include "front/resolve/resolver.h"
#include "support/spelling.h"

enum { SQRT, SIN, COS, TAN, ASIN, ACOS, ATAN2 };
static const char *const names[] = {"sqrt", "sin", "cos", "tan", "asin", "acos", "atan2", NULL};

static bool undefined(Resolver *resolver, const Expr *call, const char *reason) {
    xf_error(resolver->diagnostics, call->span, "bad-value", "this has no value: %s", reason);
    return false;
}

static bool square_root(Resolver *resolver, const Expr *call, Value *value) {
    const Expr *argument = call->operands.first;
    Dimension square = value->dimension;
    if (square.length % 2 || square.angle % 2) {
        xf_error(resolver->diagnostics, argument->span, "wrong-dimension", "%s has no square root",
                 xf_dimension_name(resolver->arena, square));
        return false;
    }
    if (xf_is_constant(value->at[0]) && xf_double(value->at[0]) < 0)
        return undefined(resolver, call, "a negative number has no square root");
    value->at[0] = xf_sqrt(resolver->graph, value->at[0]);
    value->dimension = (Dimension){square.length / 2, square.angle / 2};
    return true;
}

static bool ratio_of_angle(Resolver *resolver, const Expr *call, int function, Value *value) {
    Scalar angle = value->at[0];
    if (!xf_require_dimension(resolver, call->operands.first, value, AN_ANGLE))
        return false;
    Scalar sine = xf_sin(resolver->graph, angle);
    Scalar cosine = xf_cos(resolver->graph, angle);
    if (function == TAN && xf_is(cosine, 0))
        return undefined(resolver, call, "the tangent of a quarter turn is infinite");
    Scalar ratio = function == TAN ? xf_div(resolver->graph, sine, cosine) : sine;
    *value = (Value){{function == COS ? cosine : ratio}, .count = 1};
    return true;
}

static bool angle_of_ratio(Resolver *resolver, const Expr *call, int function, Value *value) {
    Graph *graph = resolver->graph;
    Scalar side = value->at[0];
    if (!xf_require_dimension(resolver, call->operands.first, value, A_NUMBER))
        return false;
    Scalar square =
        xf_mul(graph, xf_sub(graph, xf_number(1), side), xf_add(graph, xf_number(1), side));
    if (xf_is_constant(square) && xf_double(square) < 0)
        return undefined(resolver, call, "a sine or cosine is between -1 and 1");
    Scalar other = xf_sqrt(graph, square);
    Scalar angle = function == ASIN ? xf_atan2(graph, side, other) : xf_atan2(graph, other, side);
    *value = (Value){{angle}, .count = 1, .dimension = AN_ANGLE};
    return true;
}

// `value` comes in as y.
static bool angle_of_point(Resolver *resolver, const Expr *call, const Value *x, Value *value) {
    if (!value->fits_any &&
        !xf_require_dimension(resolver, call->operands.last, x, value->dimension))
        return false;
    if (xf_is(value->at[0], 0) && xf_is(x->at[0], 0))
        return undefined(resolver, call, "the point (0, 0) has no direction");
    Scalar angle = xf_atan2(resolver->graph, value->at[0], x->at[0]);
    *value = (Value){{angle}, .count = 1, .dimension = AN_ANGLE};
    return true;
}

static int function_of(Resolver *resolver, const Expr *call) {
    return xf_choose(resolver, call->name.text, call->name.span, "a function", names);
}

bool xf_check_call(Resolver *resolver, const Expr *call) {
    if (xf_is_listed(call->name.text,
                     "rad deg radians degrees deg2rad np.radians np.deg2rad math.radians")) {
        xf_error(resolver->diagnostics, call->name.span, "unknown-word",
                 "an angle needs no function: write its unit after it, as in `90 deg`");
        return false;
    }
    if (xf_is_listed(call->name.text, "jpl JPL hamilton Hamilton")) {
        xf_error(resolver->diagnostics, call->name.span, "unknown-word",
                 "xfold's quaternions are all Hamilton's. A JPL (x, y, z, w) that takes `a` to `b` "
                 "is `quaternion xyzw (-x, -y, -z, w)` in `transform a -> b`");
        return false;
    }
    int function = function_of(resolver, call);
    if (function < 0)
        return false;
    size_t wanted = function == ATAN2 ? 2 : 1;
    if (call->operands.count != wanted)
        xf_error(resolver->diagnostics, call->span, "wrong-count", "`%s` takes %s, not %zu",
                 names[function], wanted == 2 ? "two values, y and then x" : "one value",
                 call->operands.count);
    return call->operands.count == wanted;
}

bool xf_pass_argument(Resolver *resolver, const Expr *call, const Expr *argument,
                      const Value *value, Value *result) {
    int function = function_of(resolver, call);
    if (!xf_require_count(resolver, argument, value, 1))
        return false;
    if (argument == call->operands.first)
        *result = *value;
    switch (function) {
    case SQRT: return square_root(resolver, call, result);
    case ASIN:
    case ACOS: return angle_of_ratio(resolver, call, function, result);
    case ATAN2:
        return argument == call->operands.first || angle_of_point(resolver, call, value, result);
    default: return ratio_of_angle(resolver, call, function, result);
    }
}
