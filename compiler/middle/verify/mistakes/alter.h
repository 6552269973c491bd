// Copies of steps and links, and the changes to them that several mistakes share.
#pragma once

#include "core/model/program.h"

// With copies of its steps, and of the blocks within those.
Link *xf_copy_link(Arena *arena, const Link *link);
// The steps, with those in their blocks.
size_t xf_count_steps(Steps steps);

// Gives a matrix or basis entries of its own, which may be changed.
Matrix *xf_own_entries(Arena *arena, Step *step);
// The entry that a matrix's text lists at `index`, were a flat list `column_major` or not.
Scalar *xf_listed_entry(Matrix *entries, const Step *step, bool column_major, size_t index);
// Reads a flat list of numbers again, in the other storage order.
void xf_change_storage(Arena *arena, Step *step);

typedef struct {
    Scalar *at[LENS_NUMBER_COUNT];
    size_t count;
} Numbers;

// A step's lengths, its angles or its plain numbers, to be read or changed. Those of a camera are
// in the order of LensNumber.
Numbers xf_numbers_of(Arena *arena, Step *step, Measure measure);
// False if that changes nothing.
bool xf_multiply_numbers(Numbers numbers, Real factor);
// The size of the largest constant among them.
double xf_largest_number(Numbers numbers);
// Whether two steps say the same, leaving aside what is in their blocks.
bool xf_same_step(Arena *arena, Step a, Step b);

// The unit that is `factor` times this one, or NULL.
const Unit *xf_unit_times(const Unit *unit, Real factor);

// Whether a step is in physical words, whose numbers follow from its convention.
bool xf_is_worded(const Step *step);
// Whether some step has numbers that may have come from elsewhere.
bool xf_has_pasted_numbers(Steps steps);

// Takes `after` into a matrix; or into a camera's intrinsics, where it only scales and shifts
// pixels.
void xf_move_pixels(Arena *arena, Graph *graph, Step *step, const Matrix *after);

// The rest are in axes.c.

// A convention with its axes exchanged and negated in one of the ways that there are; 0 leaves
// them. `change`, if not NULL, takes coordinates from the stated axes to those.
enum { RELABELLINGS = 48 };
Convention xf_relabelled(const Convention *stated, size_t way, Matrix *change);

// The exchange of axes between two conventions in space, without their units. Forward is north.
Matrix xf_axes_change(Graph *graph, const Convention *from, const Convention *to);
// Makes a step do in new axes what it did in the old.
void xf_change_axes(Arena *arena, Graph *graph, Step *step, const Matrix *change);
// Makes a link what its text would be between other conventions of the same kinds.
void xf_set_conventions(Arena *arena, Graph *graph, Link *link, const Convention *source,
                        const Convention *target);
