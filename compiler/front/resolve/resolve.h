// From source text to a program: names are looked up, values worked out and dimensions checked.
#pragma once

#include "core/model/program.h"
#include "front/import/request.h"

// An empty program that knows the built-in conventions.
Program *xf_program_new(Arena *arena);

// Adds what a file or folder, of any format, and its imports declare.
void xf_resolve_request(Program *program, const LoadRequest *request);

// The same for what `original` was read from, with `changed` in place of the sources of their
// names. The others are as `original` holds them.
void xf_resolve_again(Program *program, const Program *original, const Source *const *changed,
                      size_t count);

// Declares two frames of built-in conventions, the first placed in the second.
void xf_resolve_conventions(Program *program, const char *from, const char *to, const char *facing);
