// From source text to a program: names are looked up, values worked out and dimensions checked.
#pragma once

#include "core/model/program.h"

// An empty program that knows the built-in conventions.
Program *xf_program_new(Arena *arena);

// Adds what the source, .xf or URDF, and its imports declare.
void xf_resolve(Program *program, const Source *source);

// Declares two frames of built-in conventions, the first placed in the second.
void xf_resolve_conventions(Program *program, const char *from, const char *to, const char *facing);
