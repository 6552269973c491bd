// What the parts of the vector printer share: the names of values and types, and laying out lines.
#pragma once

#include "back/c/vector/print.h"

typedef struct {
    Text *text;
    Arena *arena; // for pieces of lines
    const VectorKernel *kernel;
    const char **names; // what stands for each value in an expression
    unsigned depth;     // of indentation
    const VectorLoop *loop;
    bool *needed; // by a loop that is printed
} Printer;

static inline const VectorValue *xf_printed_value(const Printer *printer, VectorRef ref) {
    return &printer->kernel->values.items[ref];
}

// "float", or "xf_f32x16".
const char *xf_vector_type(Arena *arena, NumberType type, unsigned lanes);
// "_mm512" for 64 bytes.
const char *xf_x86_prefix(size_t bytes);

// One indented line, or several if it must be broken after a comma.
PRINTF_LIKE(2) void xf_put_vector_line(Printer *printer, const char *format, ...);
// The same, and then the lines up to xf_close_vector_block go one deeper.
PRINTF_LIKE(2) void xf_open_vector_block(Printer *printer, const char *format, ...);
void xf_close_vector_block(Printer *printer);

// prelude.c: what goes before a function that uses the instruction set.
const char *xf_target_macro(VectorIsa isa);

// operations.c: the statements for values `first` to `end`.
void xf_put_vector_values(Printer *printer, VectorRef first, VectorRef end);
// Declares the masks that the loops' blends use, which only AVX-512 has.
void xf_put_blend_masks(Printer *printer);

// memory.c: these depend on the kind of loop that they are in.
const char *xf_spell_vector_load(const Printer *printer, const VectorValue *load);
// For a body that is loaded in either of two ways. Its statements then leave the loads out.
void xf_declare_vector_loads(Printer *printer, const VectorLoop *loop);
void xf_assign_vector_loads(Printer *printer, const VectorLoop *loop);
void xf_put_vector_store(Printer *printer, const VectorValue *store);
void xf_put_vector_copy(Printer *printer);
void xf_put_vector_copy_parts(Printer *printer, const VectorValue *value);

// simd128.c: the few operations that NEON, SSE2 and WebAssembly spell differently.
void xf_put_simd128_helpers(Text *text);

// visible.c
void xf_put_visible_helpers(Text *text, VectorIsa isa, NumberType type);
// A bit for each negative lane of the value's first operand.
const char *xf_spell_signs(const Printer *printer, const VectorValue *value);
void xf_put_vector_keep(Printer *printer, const VectorValue *value);
