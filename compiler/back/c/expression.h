// Scalar IR as C expressions. A value with one user is written inside that user, as far as the
// line stays short; any other is declared as a variable.
#pragma once

#include "middle/lower/ir.h"

// How a shading language differs from C. It has only f32.
typedef struct {
    const char *variable; // what declares one: "let"
    const char *suffix;   // of a constant
    const char *rsqrt, *atan2;
    const char *select; // a function, where there is no ?:
} Syntax;

typedef struct {
    const Syntax *syntax; // NULL for C's
    Text *text;
    Arena *arena;
    const KernelIr *ir;
    int depth; // of indentation
    struct Term *terms;
    size_t variable_count;
} Expressions;

Expressions xf_start_expressions(Text *text, Arena *arena, const KernelIr *ir);

// An indented line.
PRINTF_LIKE(2) void xf_put_line(Expressions *expressions, const char *format, ...);

// Declares `name` as a value that the caller knows how to read: a param, an input, a row.
void xf_declare_value(Expressions *expressions, IrRef ref, const char *name, const char *reading);
// Takes a constant or an operation, after its operands.
void xf_express(Expressions *expressions, IrRef ref);
// The variable or constant for a value that has several users, as a verdict has.
const char *xf_value_name(const Expressions *expressions, IrRef ref);
// The value as one side of a comparison.
const char *xf_compared_value(const Expressions *expressions, IrRef ref);
// The value in the type that the kernel stores.
const char *xf_stored_value(const Expressions *expressions, IrRef ref);

// The shortest C constant of the type that has this value: "2.0f", "1e-07" or "NAN".
const char *xf_c_literal(Arena *arena, NumberType type, double value);
