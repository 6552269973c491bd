// What tells the languages apart, and the parts of the writer that they share.
#pragma once

#include "back/c/expression.h"
#include "back/shader/function.h"

typedef struct Language Language;

// A variable that is to hold one number of the params struct, or of the record.
typedef struct {
    const char *variable;
    IrRef ref;
    const IrParam *member; // NULL for the record
    size_t index;
} Reading;

struct Language {
    const char *name;     // "GLSL"
    const Syntax *syntax; // NULL for C's
    Habits habits;
    bool has_f64, has_preprocessor;
    const char *opening; // what goes before the kernels; or NULL

    // Why an identifier cannot be a function's or a member's name, or NULL if it can.
    const char *(*reserved)(const char *name, bool is_member);

    void (*put_params)(Text *text, const Language *language, const RecordKernel *kernel);
    // From its first line to its closing brace.
    void (*put_function)(Text *text, const Language *language, const RecordKernel *kernel,
                         const Function *function);
    void (*read)(Expressions *code, const Language *language, const Function *function,
                 Reading reading);

    // A shading language's types, by how many numbers they hold.
    const char *types[17];
    bool types_follow_names; // as in `p: vec3f`
    bool packs_tightly;      // in a uniform buffer a vector may follow a number, as in a cbuffer
    const char *matrix_qualifier, *buffer;
};

// file.c
bool xf_write_language(const Language *language, Program *program, LoweredKernels kernels,
                       Text *text);

// body.c

// Writes the statements before a function's results.
Expressions xf_start_body(Text *text, const Language *language, const Function *function);
// Writes a test's `return`.
void xf_put_conditions(Expressions *code, const Function *function, const char *truth);

// names.c. `claimed` has the names so far, and starts empty.
void xf_check_record_names(Program *program, Arena *arena, const Language *language,
                           const RecordKernel *kernel, Table *claimed);

// reserved.c
const char *xf_reserved_in_glsl(const char *name, bool is_member);
const char *xf_reserved_in_hlsl(const char *name, bool is_member);
const char *xf_reserved_in_wgsl(const char *name, bool is_member);
const char *xf_reserved_in_cuda(const char *name, bool is_member);

// shading.c
// The struct that a function returns, or NULL if one of the language's own types will do.
const char *xf_result_struct(Arena *arena, const Function *function);
