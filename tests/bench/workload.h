// The benchmark's workloads: their records, their inputs, and the right answers.
#pragma once

#include <stdbool.h>

#include <xfold.h>

#include "entry.h"
#include "support/random.h"

typedef enum { HOLDS_POINT = 1, HOLDS_NORMAL = 2, HOLDS_JOINTS = 4 } Contents;

// What a contestant has made of the input.
typedef struct {
    const struct Workload *workload;
    const Entry *entry;
    const Matrices *matrices;
    const void *in, *out;
    size_t count;
} Result;

// Changes a record of random numbers into one that suits the workload.
typedef void RecordMaker(const Matrices *matrices, Random *random, double *record);
// Whether the output's record `index` is what the input's should give.
typedef bool RecordCheck(const Result *got, size_t index);

// Unless it has functions of its own, a record is a point, then a normal, then numbers that are
// only copied; or else it is joint angles.
typedef struct Workload {
    const char *name;      // of its kernel in all.xf
    const char *from, *to; // the frames of its matrix, if that is constant
    unsigned contents;
    size_t number_size;         // in bytes
    size_t in_count, out_count; // numbers in a record
    RecordMaker *make;
    RecordCheck *check;
} Workload;

// NULL if there is none.
const Workload *find_workload(const char *name);

bool compose_matrices(const Workload *workload, const xfold_program *program, Matrices *matrices,
                      xfold_report *report);

void fill_input(const Workload *workload, const Matrices *matrices, void *in, size_t count);
RecordCheck record_is_right;

void move_point(const double rows[16], const double in[3], double out[3]);
void expect_pose(const double joints[UR5_JOINTS], double columns[16]);

// cameras.c
RecordMaker make_point_in_view, make_point_anywhere, make_pixel;
RecordCheck lens_is_right, fisheye_is_right, unproject_is_right, remap_is_right, seen_is_right;

// motion.c
RecordMaker make_timed_point;
RecordCheck slerp_is_right, screw_is_right, jacobian_is_right;
