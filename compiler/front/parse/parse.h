// Reading a source one statement at a time, so that a large file never has a large tree.
#pragma once

#include "front/parse/syntax.h"
#include "support/diagnostic.h"

enum { NESTING_LIMIT = 256 };

typedef struct Parser Parser;

// The parser lives in `scratch`.
Parser *xf_parser_new(Arena *scratch, Diagnostics *diagnostics, const Source *source);

// NULL at the end. A statement lasts until the next call, except that `steps`, which is resolved
// again at each use, lasts as long as the diagnostics' arena.
const Statement *xf_parse_statement(Parser *parser);
