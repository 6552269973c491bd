// A slip is one form of a usual mistake, made in one place.
#pragma once

#include "middle/verify/claim.h"
#include "middle/verify/mistakes/mistakes.h"

// The hops from `begin` up to `end`, on each side of a claim.
typedef struct {
    size_t begin[2], end[2];
} Stretch;

typedef struct {
    // It is one of these three.
    const StepMistake *in_step;
    const LinkMistake *in_link;
    const Frame *in_frame;

    const Link *link;
    const Step *step;             // NULL for a habit: every step of the stretch that could have it
    size_t following;             // how many steps follow that one in its list
    size_t variant;               // of a step's or link's mistake
    const Convention *convention; // that the frame should have
    Stretch stretch;              // outside which it changes nothing
    double doubt;                 // of this mistake in this place
} Slip;

enum { MOST_SLIPS = 4 }; // a pair, each made twice

// What is thought to have gone wrong.
typedef struct {
    Slip slips[MOST_SLIPS];
    size_t count;
} Theory;

// What undoing a slip did.
typedef struct {
    size_t changes; // in how many steps or links
    double doubt;   // what the first of them adds
    bool explain;   // the caller sets this to get the next two
    const char *cause;
    Span place;
} Trace;

// Whether two slips are forms of one mistake in one place.
bool xf_same_mistake(const Slip *a, const Slip *b);

// A copy of the link at hop `index` of a side, with the conventions that the theory gives its ends;
// NULL if they are as they were. There is a trace for each slip.
Link *xf_undo_in_frames(const Theory *theory, const Attempt *attempt, const Link *link,
                        Trace *traces);
// A copy with every slip undone; NULL if none is in it.
Link *xf_undo_in_link(const Theory *theory, const Attempt *attempt, const Link *link, size_t side,
                      size_t index, Trace *traces);

// What a claim says once its ends have other conventions: its words keep their meaning.
Claim xf_claim_between(Arena *arena, const Claim *claim, Ends ends);
// The conventions that a theory gives the ends of a claim.
Ends xf_ends_under(const Theory *theory, const Claim *claim);
