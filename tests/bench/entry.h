// What a contestant offers the benchmark.
//
// The same sources are built with several compilers and flags. Each build is a module of its own,
// or the linker would merge their inline functions and leave all with one build's code.
#pragma once

#include <stddef.h>

// A workload's matrix, composed beforehand, in each form that some library wants.
typedef struct {
    float columns[16], rows[16];
    double columns64[16], rows64[16];
    float normal_columns[9], normal_rows[9]; // the inverse transpose of the linear part
} Matrices;

// `context` is the workload's Matrices. The input and the output do not overlap.
typedef void Run(const void *context, const void *in, void *out, size_t count);

// A library may enter a workload in several ways; its fastest counts.
typedef struct {
    const char *workload;
    const char *library;
    Run *run;
} Entry;

// A module exports `const Entry *const bench_entries[]`. It and each of its lists end with a zero.
#define BENCH_EXPORT __attribute__((visibility("default")))

enum { UR5_JOINTS = 6 };

// Denavit-Hartenberg parameters, in metres and quarter turns.
static const struct {
    double a, d;
    int twist;
} ur5_links[UR5_JOINTS] = {
    {0, 0.089159, 1}, {-0.425, 0, 0},   {-0.39225, 0, 0},
    {0, 0.10915, 1},  {0, 0.09465, -1}, {0, 0.0823, 0},
};
