// How one turn of a loop covers its records with loads and stores.
//
// A register is split into groups of `width` lanes, each with `records` records of its own. Groups
// of 16 bytes keep shuffles cheap, and can be fetched from anywhere; one lane to a group suits any
// layout at all. Each vector is a window on the first group's bytes, and likewise on the others'.
#pragma once

#include "middle/vector/route.h"

typedef enum {
    COVER_NUMBERS, // windows only where the numbers are
    COVER_BYTES,   // windows side by side, over every byte
    // The same, for records of whole pieces, but dealt out to the groups in turn. The loads and
    // stores are then of whole vectors, and shuffles carry the pieces to their windows.
    COVER_DEALT,
} Cover;

typedef struct {
    unsigned lanes; // in a vector: a whole register's, or 1
    unsigned width;
    unsigned records;
    Cover cover;
} Tiles;

// A number in a group's records: an index into the kernel's inputs or stores, and whose it is.
typedef struct {
    int number; // or BYSTANDER
    unsigned record;
} Occupant;

enum { BYSTANDER = -1 }; // bytes of a strided record that must be copied unchanged

typedef struct {
    VectorAccess access;
    Occupant lanes[MAX_LANES];
    VectorRef loaded; // what the input has there; for an output window, only with a stride
} Window;

typedef LIST(Window) Windows;

typedef struct {
    size_t window;
    int lane;
} Seat;

typedef struct {
    Tiles tiles;
    size_t turn; // records, in all the groups
    Windows in, out;
    size_t input_count; // numbers in an input record
    Seat *seats;        // where each is, record by record
    bool copies;        // some bystanders lie outside the windows
} Tiling;

// A loop body: what it stores, in order.
typedef struct {
    LIST(VectorRef) effects;
    Tiling tiling;
    const char *method;
} Body;

// False if the kernel's layout cannot be tiled like that.
bool xf_tile(Vectoriser *v, Tiles tiles, Tiling *tiling);

// Where an input is once it is loaded, in the type that the kernel computes in.
LaneSource xf_find_input(const Tiling *tiling, unsigned record, size_t input);

// Marks a window's bystanders, and returns how many there are.
unsigned xf_find_bystanders(const Tiling *tiling, const Window *window, bool *marks);

// `vectors` has one for each output window.
Body xf_store_windows(Vectoriser *v, const Tiling *tiling, const VectorRef *vectors,
                      const char *method);
