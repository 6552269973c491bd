// Values of the params at which a claim that cannot be proved is tried. They are the same in every
// run, and a param's values depend on its name alone.
#pragma once

#include "middle/verify/claim.h"

// The random samples come first. The special ones give every number 0, then 1, then -1.
enum { RANDOM_SAMPLES = 32, SAMPLE_COUNT = RANDOM_SAMPLES + 3 };

// Start one as `Samples samples = {.program = program, .arena = arena}`.
typedef struct {
    const Program *program;
    Arena *arena;
    Real *slots[SAMPLE_COUNT]; // filled in when first needed
} Samples;

// A value for each slot of the program.
const Real *xf_sample(Samples *samples, size_t index);

// The param that has this slot.
const Param *xf_param_at(const Program *program, size_t slot);

// A claim's sides for those values.
Sides xf_sides_at(Arena *arena, const Claim *claim, const Real *slots);

// "yaw = 31.5 deg and reach = 0.2 m", for the params that a claim's sides depend on.
const char *xf_say_sample(Arena *arena, const Program *program, const Claim *claim,
                          const Real *slots);
