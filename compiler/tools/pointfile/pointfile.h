// Point clouds and meshes, rewritten with their geometry moved and every other byte as it was.
//
// This folder knows nothing of paths or kernels: the transform comes in as a PointMotion. Nor does
// it open files or print. stream.h says how a file passes through.
#pragma once

#include <stdint.h>

#include "core/model/convention.h"
#include "support/diagnostic.h"

// Transforms `count` points in place, given an array for each of x, y and z. It may be called from
// several threads at once.
typedef void MoveFunction(const void *context, double *const planes[3], size_t count);

// Writes the indices of those of `count` packed points that land in the picture, and returns how
// many.
typedef size_t SiftFunction(const void *context, double (*points)[3], size_t *indices,
                            size_t count);

typedef enum { FACES_KEEP, FACES_REVERSE, FACES_UNDECIDED } FaceRule;

typedef struct {
    const Convention *from, *to;
    const void *context;
    MoveFunction *move_points;
    MoveFunction *move_normals; // NULL where normals have no meaning
    SiftFunction *find_visible; // for options.visible; it may overwrite the points
    FaceRule faces;
    bool affine;
    bool has_lens;            // so a point outside its field comes out as NaN
    bool ends_in_pinhole;     // after a lens, where the results' own depth says what is behind it
    double linear[3][3];      // if it is affine; for column vectors
    double axis_change[3][3]; // between the two ends' conventions: a signed permutation, or zeros
    double body_change[3][3]; // the same between the two conventions of options.body
    double depth[4];          // times (x, y, z, 1), how far in front of a camera; zeros if none
} PointMotion;

typedef enum { VIEWPOINT_UNSTATED, VIEWPOINT_MOVE, VIEWPOINT_KEEP } ViewpointRule;

// Zero or NULL for whatever the user did not give. Messages call these by the command's flags.
typedef struct {
    const char *format, *columns, *type, *body;
    size_t stride, offset, skip;
    int precision;
    char decimal, delimiter; // a space stands for any run of blanks
    bool keep_normals, visible;
    ViewpointRule viewpoint;
} PointOptions;

typedef struct {
    const char *input_name, *output_name; // "-" for a standard stream
    uint64_t input_size;                  // in bytes; 0 if it is not known
    // Over 1 only if both files may be used at any offset, and by this many threads at once. The
    // output must then be cut to the outcome's size.
    size_t threads;
    void *context;
    // As pread(2) and pwrite(2), but never interrupted. With one thread the offsets run in order.
    ptrdiff_t (*read)(void *context, void *bytes, size_t size, uint64_t offset);
    ptrdiff_t (*write)(void *context, const void *bytes, size_t size, uint64_t offset);
} PointFiles;

typedef struct {
    bool done;          // or else an error has been reported
    const char *format; // how the file was read: "ply, ascii"
    uint64_t points, normals, faces, output_size;
    uint64_t unseen; // points that were left out
} PointOutcome;

PointOutcome xf_convert_points(Diagnostics *diagnostics, const PointFiles *files,
                               const PointOptions *options, const PointMotion *motion);
