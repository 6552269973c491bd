// Converts a point file in memory, without the compiler: for the streaming tests and for fuzzing.
#pragma once

#include "support/text.h"
#include "tools/pointfile/pointfile.h"

typedef struct {
    const char *name;
    const char *bytes;
    size_t size;
    size_t trickle; // the most that a read gives, as from a pipe; 0 for a file of known size
    size_t threads; // over 1 only where the output is no longer than the input
    PointOptions options;
} MemoryFile;

typedef struct {
    PointOutcome outcome;
    Diagnostics diagnostics;
    Text output;
} Converted;

// The motion takes (x, y, z) to (-y, -x, z), and reverses faces: done twice, it is none.
Converted convert_in_memory(Arena *arena, const MemoryFile *file);

// Both failed, or both gave the same counts and bytes.
bool same_result(const Converted *a, const Converted *b);

// Aborts unless the file gives the same result from a pipe, and a failure comes with an error.
void fuzz_point_file(const char *name, PointOptions options, const uint8_t *data, size_t size);
