#include "back/c/expression.h"

#include <math.h>
#include <string.h>

#include "back/c/emitter.h"

enum { LONGEST_EXPRESSION = 78 };

// How tightly an expression holds together.
typedef enum { BINDS_CHOICE, BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_ATOM } Binds;

typedef struct Term {
    const char *code;
    Binds binds;
    bool compound; // it holds an operation, so a variable could shorten it
    size_t users;
    bool crosses; // it is set-up, and the loop uses it
} Term;

Expressions xf_start_expressions(Text *text, Arena *arena, const KernelIr *ir) {
    Term *terms = NEW_ARRAY(arena, Term, ir->values.count);
    for (size_t i = 0; i < ir->values.count; i++) {
        const IrValue *value = &ir->values.items[i];
        for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++) {
            IrRef operand = value->operands[k];
            terms[operand].users++;
            terms[operand].crosses |= value->varying && operand < ir->first_varying;
        }
    }
    for (size_t i = 0; i < ir->stores.count; i++) {
        IrRef stored = ir->stores.items[i].value;
        terms[stored].users++;
        terms[stored].crosses |= ir->shape != SHAPE_SINGLE && stored < ir->first_varying;
    }
    if (ir->visible)
        terms[ir->verdict].users += 2; // so that it is a variable, which no store can change
    return (Expressions){.text = text, .arena = arena, .ir = ir, .depth = 1, .terms = terms};
}

void xf_put_line(Expressions *expressions, const char *format, ...) {
    xf_print(expressions->text, "%*s", 4 * expressions->depth, "");
    va_list args;
    va_start(args, format);
    xf_vprint(expressions->text, format, args);
    va_end(args);
    xf_put_char(expressions->text, '\n');
}

void xf_declare_value(Expressions *expressions, IrRef ref, const char *name, const char *reading) {
    if (expressions->syntax)
        xf_put_line(expressions, "%s %s = %s;", expressions->syntax->variable, name, reading);
    else
        xf_put_line(expressions, "const %s %s = %s;", xf_c_type(expressions->ir->compute_type),
                    name, reading);
    Term *term = &expressions->terms[ref];
    term->code = name;
    term->binds = BINDS_ATOM;
    term->compound = false;
}

// s for set-up, t for the rest.
static void make_variable(Expressions *expressions, IrRef ref) {
    const char *name =
        xf_format(expressions->arena, "%c%zu", ref < expressions->ir->first_varying ? 's' : 't',
                  ++expressions->variable_count);
    xf_declare_value(expressions, ref, name, expressions->terms[ref].code);
}

static const char *operand(const Expressions *expressions, IrRef ref, Binds at_least) {
    const Term *term = &expressions->terms[ref];
    return term->binds >= at_least ? term->code : xf_format(expressions->arena, "(%s)", term->code);
}

static const char *literal(Arena *arena, NumberType type, double value, const char *suffix) {
    Text text = {.arena = arena};
    xf_put_ir_constant(&text, type, value);
    const char *digits = xf_string(&text);
    return xf_format(arena, "%s%s%s", digits, strpbrk(digits, ".e") ? "" : ".0", suffix);
}

const char *xf_c_literal(Arena *arena, NumberType type, double value) {
    if (isnan(value))
        return type == TYPE_F32 ? "NAN" : "(double)NAN";
    return literal(arena, type, value, type == TYPE_F32 ? "f" : "");
}

static Term constant(const Expressions *expressions, double value) {
    const Syntax *syntax = expressions->syntax;
    NumberType type = expressions->ir->compute_type;
    return (Term){.code = syntax ? literal(expressions->arena, type, value, syntax->suffix)
                                 : xf_c_literal(expressions->arena, type, value),
                  .binds = value >= 0 ? BINDS_ATOM : BINDS_SIGN};
}

// The right operand binds more tightly than its operator, so C rounds in the order that the IR
// does.
static Term infix(const Expressions *expressions, const IrRef *operands, char sign, Binds binds) {
    return (Term){.code = xf_format(expressions->arena, "%s %c %s",
                                    operand(expressions, operands[0], binds), sign,
                                    operand(expressions, operands[1], binds + 1)),
                  .binds = binds};
}

// c + a * b, so that a chain reads from left to right; and c - a * b, not c + -a * b.
static Term multiply_add(const Expressions *expressions, const IrRef *operands) {
    const char *product = infix(expressions, operands, '*', BINDS_PRODUCT).code;
    bool negative = product[0] == '-';
    return (Term){.code = xf_format(expressions->arena, "%s %c %s",
                                    operand(expressions, operands[2], BINDS_SUM),
                                    negative ? '-' : '+', product + negative),
                  .binds = BINDS_SUM};
}

static Term call(const Expressions *expressions, const IrValue *value) {
    const IrOpFacts *facts = xf_ir_op(value->op);
    Text text = {.arena = expressions->arena};
    const Syntax *syntax = expressions->syntax;
    if (syntax)
        xf_print(&text, "%s(",
                 value->op == IR_RSQRT   ? syntax->rsqrt
                 : value->op == IR_ATAN2 ? syntax->atan2
                                         : facts->name);
    else
        xf_print(&text, "%s%s%s(", value->op == IR_RSQRT ? "xf_plain_" : "", facts->name,
                 expressions->ir->compute_type == TYPE_F32 ? "f" : "");
    for (int k = 0; k < facts->operand_count; k++)
        xf_print(&text, "%s%s", k ? ", " : "", expressions->terms[value->operands[k]].code);
    xf_put_char(&text, ')');
    return (Term){.code = xf_string(&text), .binds = BINDS_ATOM};
}

const char *xf_compared_value(const Expressions *expressions, IrRef ref) {
    return operand(expressions, ref, BINDS_SUM);
}

static Term choice(const Expressions *expressions, const IrRef *operands) {
    const char *in[4];
    for (int k = 0; k < 4; k++)
        in[k] = xf_compared_value(expressions, operands[k]);
    const char *function = expressions->syntax ? expressions->syntax->select : NULL;
    if (function)
        return (Term){.code = xf_format(expressions->arena, "%s(%s, %s, %s < %s)", function, in[3],
                                        in[2], in[0], in[1]),
                      .binds = BINDS_ATOM};
    return (Term){
        .code = xf_format(expressions->arena, "%s < %s ? %s : %s", in[0], in[1], in[2], in[3]),
        .binds = BINDS_CHOICE};
}

static Term compose(const Expressions *expressions, const IrValue *value) {
    const IrRef *in = value->operands;
    Arena *arena = expressions->arena;
    switch (value->op) {
    case IR_CONSTANT: return constant(expressions, value->constant);
    case IR_NEG:
        return (Term){.code = xf_format(arena, "-%s", operand(expressions, in[0], BINDS_ATOM)),
                      .binds = BINDS_SIGN};
    case IR_ADD: return infix(expressions, in, '+', BINDS_SUM);
    case IR_SUB: return infix(expressions, in, '-', BINDS_SUM);
    case IR_MUL: return infix(expressions, in, '*', BINDS_PRODUCT);
    case IR_DIV: return infix(expressions, in, '/', BINDS_PRODUCT);
    case IR_FMA: return multiply_add(expressions, in);
    case IR_SELECT: return choice(expressions, in);
    default: return call(expressions, value);
    }
}

// Gives the longest operand a variable. False if none would gain by it.
static bool shorten(Expressions *expressions, const IrValue *value) {
    const Term *longest = NULL;
    for (int k = 0; k < xf_ir_op(value->op)->operand_count; k++) {
        const Term *term = &expressions->terms[value->operands[k]];
        if (term->compound && (!longest || strlen(term->code) > strlen(longest->code)))
            longest = term;
    }
    if (longest)
        make_variable(expressions, (IrRef)(longest - expressions->terms));
    return longest;
}

void xf_express(Expressions *expressions, IrRef ref) {
    const IrValue *value = &expressions->ir->values.items[ref];
    Term composed = compose(expressions, value);
    while (strlen(composed.code) > LONGEST_EXPRESSION && shorten(expressions, value))
        composed = compose(expressions, value);

    // A constant, or a variable with a sign, is as short as another name would be.
    Term *term = &expressions->terms[ref];
    term->code = composed.code;
    term->binds = composed.binds;
    term->compound = value->op == IR_NEG ? expressions->terms[value->operands[0]].compound
                                         : value->op != IR_CONSTANT;
    bool trigonometric = value->op == IR_SIN || value->op == IR_COS; // kept side by side
    if (term->compound && (term->users > 1 || term->crosses || trigonometric))
        make_variable(expressions, ref);
}

const char *xf_value_name(const Expressions *expressions, IrRef ref) {
    return expressions->terms[ref].code;
}

const char *xf_stored_value(const Expressions *expressions, IrRef ref) {
    const KernelIr *ir = expressions->ir;
    if (ir->out_type == ir->compute_type)
        return expressions->terms[ref].code;
    return xf_format(expressions->arena, "(%s)%s", xf_c_type(ir->out_type),
                     operand(expressions, ref, BINDS_SIGN));
}
