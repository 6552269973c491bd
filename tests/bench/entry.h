// What a contestant offers the benchmark.
//
// The same sources are built with several compilers and flags. Each build is a module of its own,
// or the linker would merge their inline functions and leave all with one build's code.
#pragma once

#include <stdbool.h>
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
    bool gives_pairs; // a camera's results have no third number
    double slack;     // by how many pixels it is known to be inexact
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

enum { PICTURE_WIDTH = 1392, PICTURE_HEIGHT = 512 };

// As in cameras.xf. The lens folds back where a² + b² reaches `field_square`.
static const struct {
    double fx, fy, cx, cy, k1, k2, p1, p2, k3, field_square, fisheye[4];
} camera = {960,
            957,
            696,
            224,
            -0.369,
            0.197,
            0.00135,
            0.00057,
            -0.068,
            1.45,
            {-0.008, 0.044, -0.041, 0.008}};

// A pixel map of `count` records has as many whole rows of this width as fit.
static inline size_t map_width(size_t count) {
    return count < PICTURE_WIDTH ? count : (size_t)PICTURE_WIDTH;
}

#define SWEEP_SECONDS 0.1 // as in motion.xf
