// Writing a corrected step as its author would: by changing a word of the original where that is
// enough, and otherwise afresh from its numbers, in the original's units.
//
// Every function here that returns text returns NULL where it has none to offer.
#pragma once

#include "core/model/program.h"

// The step as it stands in its file, on one line. A step that a URDF joint implies has no text.
const char *xf_step_text(Arena *arena, const Step *step);
// The same for several: "a; b".
const char *xf_steps_text(Arena *arena, const Step *steps, size_t count);

// Changes each use of a whole word, if there is one. `text` may be NULL.
const char *xf_replace_word(Arena *arena, const char *text, const char *word, const char *other);
// Changes the one direction word in the text to its opposite.
const char *xf_reverse_word(Arena *arena, const char *text);

// Whether the steps' numbers came from direction words, and so depend on their convention.
bool xf_uses_direction_words(Arena *arena, const Step *steps, size_t count);

// The first unit of that measure that the step names; NULL if it has none.
const Unit *xf_written_unit(Arena *arena, const Step *step, Measure measure);
// The step with `unit` for that one, where that changes all its values of that measure alike.
const char *xf_with_unit(Arena *arena, const Step *step, const Unit *unit);

// From the step's numbers. Its span must still be the original's.
const char *xf_write_step(Arena *arena, const Program *program, const Step *step);
