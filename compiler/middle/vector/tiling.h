// How one turn of a loop reads and writes its records: which bytes go into which lanes.
//
// A register is split into groups of `width` lanes, and each group works on its own run of
// `records` records. A window is one load or store: `width` neighbouring numbers for each group.
// With AVX2 and packed f32 points, two groups of four lanes take four records each:
//
//                first group      second group
//     window 0   x0 y0 z0 x1      x4 y4 z4 x5
//     window 1   y1 z1 x2 y2      y5 z5 x6 y6
//     window 2   z2 x3 y3 z3      z6 x7 y7 z7
//
// Every group has the same pattern, so all that follows is said of the first. Groups of 16 bytes
// keep shuffles cheap. Groups of one lane load each number by itself, which suits any layout.
#pragma once

#include "middle/vector/route.h"

typedef enum {
    COVER_NUMBERS, // windows only where the kernel's numbers are, skipping the bytes between
    COVER_BYTES,   // windows side by side, over every byte of the records
    // The same, but records go to the groups in turn, as cards are dealt: record 0 to the first,
    // record 1 to the second. If a record is a multiple of 16 bytes, memory can then be read and
    // written in whole registers, and shuffles carry each 16 bytes to or from its window.
    COVER_DEALT,
} Cover;

typedef struct {
    unsigned lanes;   // in a vector: a whole register's, or 1
    unsigned width;   // lanes in a group
    unsigned records; // for each group, in one turn
    Cover cover;
} Tiles;

// What a lane of a window holds: which of the kernel's inputs or stores, and of which record.
typedef struct {
    int number; // or BYSTANDER
    unsigned record;
} Occupant;

enum { BYSTANDER = -1 }; // bytes of a strided record that are not the kernel's numbers

typedef struct {
    VectorAccess access;
    Occupant lanes[MAX_LANES];
    VectorRef loaded; // what the input has there; for an output window, only if the rest is copied
} Window;

typedef LIST(Window) Windows;

// The reverse of an Occupant: the window and lane that an input is loaded into.
typedef struct {
    size_t window;
    int lane;
} Seat;

typedef struct {
    Tiles tiles;
    size_t turn; // records, in all the groups
    Windows in, out;
    size_t input_count; // numbers in an input record
    Seat *seats;        // for each of those, record by record
    bool copies; // some bystanders lie outside the windows, so whole records are copied first
} Tiling;

// A loop body: what it stores, in order.
typedef struct {
    LIST(VectorRef) effects;
    Tiling tiling;
    const char *method;
} Body;

// False if the kernel's layout cannot be tiled like that.
bool xf_tile(Vectoriser *v, Tiles tiles, Tiling *tiling);

// An input that is in no window, with record i of the turn in lane i.
VectorRef xf_load_loner(Vectoriser *v, const Tiling *tiling, size_t input);

// Where an input is once it is loaded, in the type that the kernel computes in.
LaneSource xf_find_input(const Tiling *tiling, unsigned record, size_t input);

// Marks a window's bystanders, and returns how many there are.
unsigned xf_find_bystanders(const Tiling *tiling, const Window *window, bool *marks);

// `vectors` has one for each output window. `verdict` is NO_VALUE without `visible`.
Body xf_store_windows(Vectoriser *v, const Tiling *tiling, const VectorRef *vectors,
                      VectorRef verdict, const char *method);
