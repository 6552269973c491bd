// Doing without NaN, which a shader's compiler may assume never happens.
//
// The IR marks a record that has no result by making it NaN. Here each value is split into a number
// and a flag, which is 1 where the value would not be NaN. A flag is a chain of IR_SELECT, each
// link of which is 0 unless its condition holds, so it can be read back as a list of conditions.
#include <float.h>
#include <math.h>

#include "back/shader/function.h"
#include "middle/lower/builder.h"

typedef struct {
    IrRef number, flag;
    bool never_negative;
} Split;

typedef struct {
    Builder builder;
    IrRef no, yes; // the constant flags
    Habits habits;
    bool flags;    // whether NaN is taken out
    Split *values; // for each of the given IR
} Splitter;

static IrRef needing(Splitter *splitter, Condition condition, IrRef flag) {
    return xf_ir_select(&splitter->builder, condition.a, condition.b,
                        condition.negated ? splitter->no : flag,
                        condition.negated ? flag : splitter->no);
}

// Takes the first condition off a flag. False if it has none.
static bool take_condition(const Splitter *splitter, IrRef *flag, Condition *condition) {
    IrValue link = splitter->builder.values.items[*flag];
    if (link.op != IR_SELECT)
        return false;
    *condition = (Condition){link.operands[0], link.operands[1], link.operands[2] == splitter->no};
    *flag = link.operands[condition->negated ? 3 : 2];
    return true;
}

static bool needs(const Splitter *splitter, IrRef flag, Condition wanted) {
    Condition own;
    while (take_condition(splitter, &flag, &own))
        if (own.a == wanted.a && own.b == wanted.b && own.negated == wanted.negated)
            return true;
    return false;
}

static IrRef also(Splitter *splitter, IrRef flag, Condition added) {
    return needs(splitter, flag, added) ? flag : needing(splitter, added, flag);
}

static IrRef both(Splitter *splitter, IrRef flag, IrRef other) {
    if (flag == splitter->yes || flag == other)
        return other;
    Condition condition;
    while (take_condition(splitter, &other, &condition))
        flag = also(splitter, flag, condition);
    return other == splitter->no ? other : flag;
}

static Condition is_set(Splitter *splitter, IrRef flag) {
    return (Condition){splitter->no, flag, false};
}

static Split choose(Splitter *splitter, Condition condition, Split then, Split otherwise) {
    if (otherwise.flag == splitter->no)
        return (Split){then.number, also(splitter, then.flag, condition), then.never_negative};
    if (then.flag == splitter->no) {
        condition.negated = true;
        return (Split){otherwise.number, also(splitter, otherwise.flag, condition),
                       otherwise.never_negative};
    }
    Builder *builder = &splitter->builder;
    IrRef flag = xf_ir_select(builder, condition.a, condition.b, then.flag, otherwise.flag);
    if (then.flag != otherwise.flag)
        flag = needing(splitter, is_set(splitter, flag), splitter->yes);
    return (Split){xf_ir_select(builder, condition.a, condition.b, then.number, otherwise.number),
                   flag, then.never_negative && otherwise.never_negative};
}

// A comparison with NaN is false.
static Split split_select(Splitter *splitter, const Split in[4]) {
    IrRef compared = both(splitter, in[0].flag, in[1].flag);
    Split chosen = choose(splitter, (Condition){in[0].number, in[1].number, false}, in[2], in[3]);
    if (both(splitter, in[3].flag, compared) != in[3].flag)
        return choose(splitter, is_set(splitter, compared), chosen, in[3]);
    chosen.flag = both(splitter, chosen.flag, compared);
    return chosen;
}

static bool is_never_negative(const IrValue *value, const Split in[4]) {
    bool product = in[0].number == in[1].number || (in[0].never_negative && in[1].never_negative);
    switch (value->op) {
    case IR_CONSTANT: return value->constant >= 0;
    case IR_SQRT:
    case IR_RSQRT: return true;
    case IR_ADD: return in[0].never_negative && in[1].never_negative;
    case IR_MUL:
    case IR_DIV: return product;
    case IR_FMA: return product && in[2].never_negative;
    default: return false;
    }
}

static IrRef at_least(Builder *builder, IrRef value, double least) {
    IrRef bound = xf_ir_constant(builder, least);
    return xf_ir_select(builder, value, bound, bound, value);
}

// A square root and a division make NaNs of their own.
static IrRef guard(Splitter *splitter, IrValue *value, const Split in[4], IrRef flag) {
    Builder *builder = &splitter->builder;
    if (value->op == IR_SQRT && !in[0].never_negative) {
        value->operands[0] = at_least(builder, in[0].number, 0);
        return also(splitter, flag, (Condition){in[0].number, splitter->no, true});
    }
    if (value->op != IR_DIV || !builder->values.items[in[1].number].varying)
        return flag;
    IrRef size =
        in[1].never_negative ? in[1].number : xf_ir_with_sign(builder, in[1].number, in[1].number);
    return also(splitter, flag, (Condition){splitter->no, size, false});
}

// No language's own is finite at 0, and C has none.
static IrRef finite_rsqrt(Splitter *splitter, IrValue value) {
    Builder *builder = &splitter->builder;
    value.operands[0] =
        at_least(builder, value.operands[0], builder->type == TYPE_F32 ? FLT_MIN : DBL_MIN);
    if (splitter->habits.has_rsqrt)
        return xf_ir_intern(builder, value);
    return xf_ir_div(builder, splitter->yes, xf_ir_function(builder, IR_SQRT, value.operands[0]));
}

static Split split(Splitter *splitter, IrValue value) {
    Builder *builder = &splitter->builder;
    Split in[4] = {0};
    IrRef flag = splitter->yes;
    for (int k = 0; k < xf_ir_op(value.op)->operand_count; k++) {
        in[k] = splitter->values[value.operands[k]];
        value.operands[k] = in[k].number;
        flag = value.op == IR_SELECT ? flag : both(splitter, flag, in[k].flag);
    }
    if (value.op == IR_SELECT)
        return split_select(splitter, in);
    if (splitter->flags && value.op == IR_CONSTANT && isnan(value.constant))
        return (Split){splitter->no, splitter->no, true};
    if (splitter->flags)
        flag = guard(splitter, &value, in, flag);
    IrRef number =
        value.op == IR_RSQRT ? finite_rsqrt(splitter, value) : xf_ir_intern(builder, value);
    return (Split){number, flag, is_never_negative(&value, in)};
}

static Splitter split_all(Arena *arena, const KernelIr *ir, Habits habits, bool flags) {
    Splitter splitter = {.builder = {.arena = arena, .type = ir->compute_type},
                         .habits = habits,
                         .flags = flags,
                         .values = NEW_ARRAY(arena, Split, ir->values.count)};
    splitter.no = xf_ir_constant(&splitter.builder, 0);
    splitter.yes = xf_ir_constant(&splitter.builder, 1);
    for (size_t i = 0; i < ir->values.count; i++)
        splitter.values[i] = split(&splitter, ir->values.items[i]);
    return splitter;
}

// With no values or stores yet. Nothing is done once for many records, so its shape is single.
static KernelIr emptied(const KernelIr *ir) {
    return (KernelIr){.name = ir->name,
                      .shape = SHAPE_SINGLE,
                      .in_type = ir->in_type,
                      .out_type = ir->out_type,
                      .compute_type = ir->compute_type,
                      .inputs = ir->inputs,
                      .params = ir->params,
                      .param_numbers = ir->param_numbers};
}

bool xf_may_give_nan(const KernelIr *ir) {
    for (size_t i = 0; i < ir->values.count; i++)
        if (ir->values.items[i].op == IR_CONSTANT && isnan(ir->values.items[i].constant))
            return true;
    return false;
}

void xf_derive_results(Arena *arena, const KernelIr *ir, Habits habits, Function *function) {
    Splitter splitter = split_all(arena, ir, habits, !habits.has_nan && xf_may_give_nan(ir));
    function->ir = emptied(ir);
    for (size_t i = 0; i < ir->stores.count; i++)
        APPEND(arena, function->ir.stores,
               (IrStore){i, splitter.values[ir->stores.items[i].value].number});
    xf_ir_finish(&splitter.builder, arena, &function->ir);
}

// Whether it only says that a divisor is not 0, and the flag needs that to be positive anyway.
static bool is_implied(Splitter *splitter, IrRef flag, Condition condition) {
    IrValue size = splitter->builder.values.items[condition.b];
    IrRef divisor = size.operands[0];
    return condition.a == splitter->no && !condition.negated && size.op == IR_SELECT &&
           xf_ir_with_sign(&splitter->builder, divisor, divisor) == condition.b &&
           needs(splitter, flag, (Condition){splitter->no, divisor, false});
}

static void make_test(Splitter *splitter, const KernelIr *ir, IrRef flag, Function *function) {
    Arena *arena = splitter->builder.arena;
    function->is_test = true;
    function->ir = emptied(ir);
    function->ir.out_type = ir->compute_type;
    Condition condition;
    for (IrRef rest = flag; take_condition(splitter, &rest, &condition);)
        if (!is_implied(splitter, flag, condition))
            APPEND(arena, function->conditions, condition);
    if (flag == splitter->no)
        APPEND(arena, function->conditions, (Condition){splitter->yes, splitter->no, false});
    for (size_t i = 0; i < function->conditions.count; i++) {
        APPEND(arena, function->ir.stores, (IrStore){2 * i, function->conditions.items[i].a});
        APPEND(arena, function->ir.stores, (IrStore){2 * i + 1, function->conditions.items[i].b});
    }
    xf_ir_finish(&splitter->builder, arena, &function->ir);
    for (size_t i = 0; i < function->conditions.count; i++) {
        function->conditions.items[i].a = function->ir.stores.items[2 * i].value;
        function->conditions.items[i].b = function->ir.stores.items[2 * i + 1].value;
    }
}

void xf_derive_validity(Arena *arena, const KernelIr *ir, Habits habits, Function *function) {
    Splitter splitter = split_all(arena, ir, habits, true);
    IrRef flag = splitter.yes;
    for (size_t i = 0; i < ir->stores.count; i++)
        flag = both(&splitter, flag, splitter.values[ir->stores.items[i].value].flag);
    make_test(&splitter, ir, flag, function);
}

// A verdict is a chain too, with -1 for a flag's 1. A NaN fails one of its comparisons.
void xf_derive_visibility(Arena *arena, const KernelIr *ir, Habits habits, Function *function) {
    Splitter splitter = split_all(arena, ir, habits, true);
    const IrValue *values = ir->values.items;
    IrRef flag = splitter.yes;
    IrRef verdict = ir->verdict;
    while (values[verdict].op == IR_SELECT) {
        const IrRef *operands = values[verdict].operands;
        Split a = splitter.values[operands[0]];
        Split b = splitter.values[operands[1]];
        bool negated = values[operands[2]].op == IR_CONSTANT && values[operands[2]].constant == 0;
        flag = both(&splitter, flag, both(&splitter, a.flag, b.flag));
        flag = also(&splitter, flag, (Condition){a.number, b.number, negated});
        verdict = operands[negated ? 3 : 2];
    }
    make_test(&splitter, ir, values[verdict].constant < 0 ? flag : splitter.no, function);
}
