// The usual mistakes. Each is a way to undo it in a copy of a step or link, and words for it.
#pragma once

#include "core/model/program.h"

// What a mistake's functions work with.
typedef struct {
    Program *program;
    Arena *arena;
    size_t variant;   // which form of the mistake
    size_t following; // how many steps follow this one in its list
    bool alone;       // it is its link's only step
} Attempt;

typedef struct {
    const char *cause;     // "this looks like xyzw, not wxyz"
    const char *corrected; // what to write instead, or NULL
    Span span;             // where, if not the whole step or link
    bool far_fetched;      // this case of it has only slight odds
} Advice;

// Among mistakes that fit equally well, the likelier is named first. One with slight odds
// is named only where there is no other.
typedef enum { ODDS_NOTORIOUS, ODDS_COMMON, ODDS_PLAUSIBLE, ODDS_SLIGHT } Odds;

typedef enum {
    REACH_STEP,
    REACH_HABIT, // someone who makes it once may make it in every step
    REACH_PAIR,  // it also changes one of the steps that follow
} Reach;

typedef struct {
    unsigned kinds; // a bit for each StepKind that can have it
    size_t variants;
    Odds odds;
    Reach reach;
    // Changes the step in place. False if this variant is not one that it could have.
    bool (*undo)(const Attempt *attempt, Step *step);
    Advice (*advise)(const Attempt *attempt, const Step *written, const Step *corrected);
} StepMistake;

typedef struct {
    Odds odds;
    size_t (*variants)(const Link *link);
    // Changes a copy of the link, whose steps are copies too. It may exchange the ends.
    bool (*undo)(const Attempt *attempt, Link *link);
    Advice (*advise)(const Attempt *attempt, const Link *written, const Link *corrected);
} LinkMistake;

// Each table ends with a row that has no `undo`.
extern const StepMistake xf_value_mistakes[], xf_form_mistakes[];
extern const LinkMistake xf_link_mistakes[];

#define KIND(name) (1U << STEP_##name)

// The blocks within them are copied too.
Steps xf_copy_steps(Arena *arena, Steps steps);
