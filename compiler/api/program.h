// The parts of loading a program that are not public.
#pragma once

#include "api/call.h"

// As xf_load_conventions.
xfold_program *xf_program_of_conventions(const char *from, const char *to, const char *facing,
                                         xfold_report *report);

// Fills in what callers see of a program that has just been loaded.
void xf_list_declarations(xfold_program *handle);
