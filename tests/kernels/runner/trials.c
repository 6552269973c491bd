// Which calls a kernel is put through: every small count, and large ones where the case asks.
#include "trial.h"

enum {
    SMALL_COUNT = 100,
    MEDIUM_COUNT = 1500,    // past the size of a block, and where aligning the stores starts to pay
    SHARED_BYTES = 9 << 20, // in and out together: enough for two threads
    STREAMED_BYTES = 17 << 20, // of output: past STREAMING_BYTES in compiler/middle/vector
    RASTER_WIDTH = 1031,       // as in cases.py
    RASTER_HEIGHT = 777,
    ROW_PADDING = 5,
};

static void make_workspace(Workspace *space, const Case *test, size_t records) {
    size_t larger = test->in.size > test->out.size ? test->in.size : test->out.size;
    for (size_t i = 0; i < plane_count(test); i++) {
        space->in[i] = new_region(records * test->in.size + 64);
        space->out[i] = new_region(records * test->out.size + 64);
        space->copy[i] = new_region(records * larger);
    }
    space->params = new_region(test->rounds[0].params.count * sizeof(double));
}

static void free_workspace(const Workspace *space, const Case *test) {
    for (size_t i = 0; i < plane_count(test); i++) {
        free_region(space->in[i]);
        free_region(space->out[i]);
        free_region(space->copy[i]);
    }
    free_region(space->params);
}

// Against each guard page and at odd alignments, in place and not.
static bool try_placements(Trial trial, const Kernel *kernel) {
    const Case *test = trial.test;
    bool allows_in_place = test->shape == RECORDS && test->in.size == test->out.size;
    for (int i = 0; i < (allows_in_place ? 6 : 3); i++) {
        trial.in_place = i >= 3;
        trial.at_end = i % 3 == 0;
        trial.in_gap = i % 3 == 2 ? trial.count * 5 % 64 : 0;
        trial.out_gap = i % 3 == 2 ? (trial.count * 11 + 1) % 64 : 0;
        if (!run_trial(&trial, kernel, NULL))
            return false;
    }
    return true;
}

static bool try_small_counts(Trial trial, const Kernel *kernel) {
    const Case *test = trial.test;
    if (test->shape == SINGLE) {
        trial.count = 1;
        return try_placements(trial, kernel);
    }
    // Later rounds differ only in their params, so a few counts will do.
    size_t step = trial.round == test->rounds ? 1 : 25;
    for (trial.count = 0; trial.count <= SMALL_COUNT; trial.count += step) {
        if (test->shape == RASTER) {
            trial.height = (trial.count + 2) % 4;
            trial.row_padding = trial.count % 3 * ROW_PADDING / 2;
        }
        if (!try_placements(trial, kernel))
            return false;
    }
    trial.count = MEDIUM_COUNT - test->out.size % 61;
    trial.height = 1;
    return try_placements(trial, kernel);
}

// Enough records for threads to share, or for streaming stores.
static size_t large_count(const Case *test) {
    size_t planes = plane_count(test);
    size_t shared = test->threads ? SHARED_BYTES / (test->in.size + test->out.size) / planes : 0;
    size_t streamed = test->streams ? STREAMED_BYTES / test->out.size / planes : 0;
    return (shared > streamed ? shared : streamed) | 5;
}

static bool try_large_count(const Case *test, const Kernel *kernel, const Kernel *twin) {
    Workspace space = {0};
    Trial trial = {test, test->rounds, &space, .count = large_count(test), .height = 1};
    if (test->shape == RASTER) {
        size_t rows = trial.count / RASTER_WIDTH;
        trial.height = rows > RASTER_HEIGHT ? rows : RASTER_HEIGHT;
        trial.count = RASTER_WIDTH;
        trial.row_padding = ROW_PADDING;
    }
    make_workspace(&space, test, (trial.count + trial.row_padding) * trial.height);
    bool passed = run_trial(&trial, kernel, twin);
    trial.at_end = true;
    passed = passed && run_trial(&trial, kernel, twin);
    trial.in_place = test->shape == RECORDS && test->in.size == test->out.size;
    trial.in_gap = 3;
    trial.out_gap = 1;
    passed = passed && run_trial(&trial, kernel, twin);
    free_workspace(&space, test);
    return passed;
}

bool try_case(const Case *test, const Kernel *kernel, const Kernel *twin) {
    Workspace space = {0};
    make_workspace(&space, test, MEDIUM_COUNT + ROW_PADDING);
    bool passed = true;
    for (size_t i = 0; passed && i < test->round_count; i++)
        passed = try_small_counts((Trial){test, &test->rounds[i], &space, .height = 1}, kernel);
    free_workspace(&space, test);
    return passed && (!(test->threads || test->streams) || try_large_count(test, kernel, twin));
}
