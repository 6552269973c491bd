// The usual mistakes. Each is a way to undo it in a copy of a step or link, and words for it.
#pragma once

#include "middle/verify/mistakes/alter.h"

// How unlikely a mistake is. Among those that fit, the one with the least doubt is named first,
// and the doubt of two at once is the sum of theirs.
#define NOTORIOUS 1.0
#define COMMON 2.0
#define PLAUSIBLE 3.0
#define FAR_FETCHED 5.0

// What a mistake's functions work with.
typedef struct {
    const Program *program;
    Arena *arena;
    Graph *graph;
    const Frame *picture; // an image with a size on the claim's route, or NULL
    const Link *link;     // that the step is in
    size_t variant;       // which form of the mistake
    size_t following;     // how many steps follow this one in its list
    bool alone;           // it is its link's only step
    double doubt;         // `undo` adds to this where its case is less likely than most, or takes
} Attempt;

typedef enum {
    REACH_STEP,
    REACH_HABIT, // someone who makes it once may make it in every step
    REACH_PAIR,  // it also changes one of the steps that follow
} Reach;

typedef struct {
    unsigned kinds; // a bit for each StepKind that can have it
    unsigned variants;
    double doubt;
    Reach reach;
    // Changes the step in place. False if this variant is not one that it could have.
    bool (*undo)(Attempt *attempt, Step *step);
    // "these numbers look like xyzw order, not wxyz"
    const char *(*say)(const Attempt *attempt, const Step *written, const Step *corrected);
} StepMistake;

typedef struct {
    double doubt;
    size_t (*variants)(const Link *link);
    // Changes a copy of the link, whose steps are copies too. It may exchange the ends. A step that
    // it adds has no span.
    bool (*undo)(Attempt *attempt, Link *link);
    const char *(*say)(const Attempt *attempt, const Link *written, const Link *corrected);
} LinkMistake;

// Each table ends with a row that has no `undo`.
extern const StepMistake xf_form_mistakes[], xf_value_mistakes[], xf_camera_mistakes[],
    xf_lens_mistakes[];
extern const LinkMistake xf_link_mistakes[], xf_axis_mistakes[];

#define KIND(name) (1U << STEP_##name)

// A frame may have been given the wrong convention. These are the others that it could have, one
// for each meaning.
typedef struct {
    const Convention *convention; // which may have yet to be declared
    double doubt;
} Alternative;

typedef LIST(Alternative) Alternatives;

Alternatives xf_other_conventions(Arena *arena, const Program *program, const Frame *frame);
const char *xf_say_wrong_convention(const Attempt *attempt, const Frame *frame,
                                    const Convention *meant);

// The name that the user of `stated` would know for `wanted`, or NULL if no convention means that.
const Convention *xf_convention_like(const Program *program, const Convention *stated,
                                     const Convention *wanted);
// Whether the two are among the few that people mix up all the time.
bool xf_are_often_confused(const Convention *a, const Convention *b);
