// The benchmark's workloads: their records, their inputs, and the right answers.
#pragma once

#include <stdbool.h>

#include <xfold.h>

#include "entry.h"

typedef enum { HOLDS_POINT = 1, HOLDS_NORMAL = 2, HOLDS_JOINTS = 4 } Contents;

// A record is a point, then a normal, then numbers that are only copied; or else it is joint
// angles.
typedef struct {
    const char *name;      // of its kernel in workloads.xf
    const char *from, *to; // the frames of its matrix, if that is constant
    unsigned contents;
    size_t number_size;         // in bytes
    size_t in_count, out_count; // numbers in a record
} Workload;

// NULL if there is none.
const Workload *find_workload(const char *name);

bool compose_matrices(const Workload *workload, const xfold_program *program, Matrices *matrices,
                      xfold_report *report);

void fill_input(const Workload *workload, void *in, size_t count);

// Whether the output's record `index` is what the input's should give.
bool record_is_right(const Workload *workload, const Matrices *matrices, const void *in,
                     const void *out, size_t index);
