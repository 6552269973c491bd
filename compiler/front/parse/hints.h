// Near misses: what people type for a statement or a step, from the habits of other tools.
#pragma once

#include "front/parse/parser.h"

// These look at the token that the grammar has refused, and say whether they added a note.

// It is part of a name that needs quotes, such as /camera/imu.
bool xf_note_unquoted_name(const Parser *parser, Diagnostic *error);
bool xf_note_near_miss(const Parser *parser, Diagnostic *error);

// At most the token's first 80 bytes.
const char *xf_token_text(const Parser *parser, Token token);
