// The five name spaces: declaring into a program, and finding what it declares.
#pragma once

#include "core/model/program.h"

// These return NULL where there is no such name.
const Convention *xf_find_convention(const Program *program, const char *name);
const Frame *xf_find_frame(const Program *program, const char *name);
const Chain *xf_find_chain(const Program *program, const char *name);
const Param *xf_find_param(const Program *program, const char *name);
const Kernel *xf_find_kernel(const Program *program, const char *name);

// The built-in convention, even where the file hides it.
const Convention *xf_builtin_convention(const Program *program, const char *name);

// These report a missing name, with a suggestion. They also return NULL, quietly, for a name whose
// declaration had an error.
const Convention *xf_require_convention(Program *program, const char *name, Span span);
const Frame *xf_require_frame(Program *program, const char *name, Span span);
const Chain *xf_require_chain(Program *program, const char *name, Span span);

// These copy the name, and report one that is taken and return NULL. A param gets its slots.
Frame *xf_declare_frame(Program *program, const char *name, Span span,
                        const Convention *convention);
const Param *xf_declare_param(Program *program, Param param);

// Adds a placement or transform that lives in the program's arena.
void xf_declare_link(Program *program, Link *link);

// Number `index` of a param, in metres or radians where it has a unit.
Scalar xf_param_value(Program *program, const Param *param, size_t index);

// A name as the language needs it written: in quotes, unless it is an identifier.
const char *xf_spell_name(Arena *arena, const char *name);
