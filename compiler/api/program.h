// The one way to load a program that is not public.
#pragma once

#include "api/call.h"

// As xf_load_conventions.
xfold_program *xf_program_of_conventions(const char *from, const char *to, const char *facing,
                                         xfold_report *report);
