// Filling a caller's report. Each of these takes NULL for a report that nobody will read.
#pragma once

#include "include/xfold.h"
#include "support/diagnostic.h"

// Copies them, so that they outlive their sources. False if memory runs out.
bool xf_report_add(xfold_report *report, const Diagnostics *diagnostics);
// Allocates nothing.
void xf_report_out_of_memory(xfold_report *report);

// With a copy of the file's name.
xfold_place xf_public_place(Arena *arena, Span span);
