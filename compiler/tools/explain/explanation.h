// What the parts of an explanation share.
#pragma once

#include "middle/fold/route.h"
#include "middle/verify/gap.h"
#include "tools/explain/explain.h"

enum { DIGITS = 7 };

typedef struct {
    Text *text;
    Arena *arena;
    const PathToExplain *subject;
    Ends ends;
    const char *from, *to; // the ends' names
} Explanation;

// A heading if `label` is NULL. The label "" continues the line before.
PRINTF_LIKE(3) void xf_explain_line(Explanation *out, const char *label, const char *format, ...);

// The folded path's class, where directions and the origin end up, and what becomes of triangles.
void xf_explain_meaning(Explanation *out);

// The work for each point, before and after folding.
void xf_explain_operations(Explanation *out, Route route);
