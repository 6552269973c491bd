// What the automatic checks advise: the likely cause of an error, and the edits that mend it.
#pragma once

#include "core/model/program.h"

// mirrors.c and units.c add notes to the error of a transform whose steps fold to `folded`.
void xf_advise_on_mirror(Program *program, const Link *link, const Transform *folded,
                         Diagnostic *error);
void xf_advise_on_units(Program *program, const Link *link, Diagnostic *error);

// edits.c: each adds an edit to the newest note, unless the text is not the link's own to change.

// The step goes before step `index` of the link, or last if that is their count.
void xf_insert_step(Diagnostic *diagnostic, const Link *link, size_t index, const char *step);
void xf_replace_step(Diagnostic *diagnostic, const Step *step, const char *other);
void xf_remove_step(Diagnostic *diagnostic, const Step *step);
// The edits of the first and the last, by themselves. An insertion that cannot be made has no
// place.
Edit xf_insertion(Arena *arena, Steps steps, Span block, size_t index, const char *step);
Span xf_span_to_remove(const Step *step);
// Whether the step stands in its link's own block, in an .xf file.
bool xf_is_editable(const Step *step);
