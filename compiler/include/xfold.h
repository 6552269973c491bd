// libxfold: load a description of frames, fold a path through them, and get a kernel to call.
//
//     xfold_report *report = xfold_report_new();
//     xfold_path *path = xfold_path_of_conventions("blender", "unity", NULL, report);
//     xfold_kernel *kernel = xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_AUTO, report);
//     if (kernel)
//         xfold_kernel_run(kernel, NULL, points, points, count);
//     else
//         fputs(xfold_report_text(report), stderr);
//     xfold_kernel_free(kernel);
//     xfold_path_free(path);
//     xfold_report_free(report);
//
// Failure. A function that can fail takes a report, adds the reason to it, and returns NULL, false
// or 0. Given a NULL handle it fails too, so a run of calls needs one check, at its end:
// xfold_report_has_error. The report may be NULL. Nothing here prints or exits, even when memory
// runs out.
//
// Handles. Free them in any order; freeing NULL does nothing. What a handle gives out lasts as long
// as the handle. Any number of threads may use one at once through a const pointer.
//
// Later releases add values to the enums, and members to the ends of the structs.
#ifndef XFOLD_H
#define XFOLD_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__GNUC__)
#define XFOLD_API __attribute__((visibility("default")))
#else
#define XFOLD_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// Of the library that is running, such as "0.1.0".
XFOLD_API const char *xfold_version(void);

// ---- Reports: the diagnostics of every call that they were passed to, oldest first ----

typedef struct xfold_report xfold_report;

typedef enum { XFOLD_ERROR, XFOLD_WARNING, XFOLD_NOTE } xfold_severity;

typedef struct xfold_diagnostic {
    xfold_severity severity;
    const char *code; // a stable name, such as "loop-open"; a note has its parent's
    const char *message;
    const char *file;            // NULL, and the numbers 0, where it has no place
    size_t line, column;         // from 1; columns count characters
    size_t end_line, end_column; // just past the place
    const struct xfold_diagnostic *const *notes;
    size_t note_count;
} xfold_diagnostic;

// NULL if memory runs out. A NULL report reads as one that holds the error "out-of-memory".
XFOLD_API xfold_report *xfold_report_new(void);
XFOLD_API void xfold_report_free(xfold_report *report);
XFOLD_API void xfold_report_clear(xfold_report *report);

XFOLD_API bool xfold_report_has_error(const xfold_report *report);
// NULL past the last one.
XFOLD_API const xfold_diagnostic *xfold_report_diagnostic(const xfold_report *report, size_t index);
// All of them as the xfold command prints them, or "". It lasts until the report next changes.
XFOLD_API const char *xfold_report_text(const xfold_report *report);

// ---- Programs: an .xf file or a URDF robot, with its imports ----

typedef struct xfold_program xfold_program;

// These fail on any error, a false assertion or an open loop included.
XFOLD_API xfold_program *xfold_load_file(const char *name, xfold_report *report);
// Diagnostics call the text `name`, and imports are found beside it. It may be NULL.
XFOLD_API xfold_program *xfold_load_text(const char *name, const char *text, size_t size,
                                         xfold_report *report);
XFOLD_API void xfold_program_free(xfold_program *program);

typedef enum {
    XFOLD_FRAMES,
    XFOLD_CHAINS,
    XFOLD_KERNELS,
    XFOLD_PARAMS,
    XFOLD_CONVENTIONS, // the built-in ones first
    XFOLD_FILES,       // the main one first
} xfold_list;

// In order of declaration, and NULL past the last one.
XFOLD_API const char *xfold_program_name(const xfold_program *program, xfold_list list,
                                         size_t index);

// ---- C source for a program's kernels, as `xfold compile` writes it ----

typedef struct {
    const char *source;
    const char *header;
} xfold_code;

enum { XFOLD_STANDALONE = 1 }; // needs no libxfold-rt

// The source includes the header as `header_name`. `flags` is 0 or XFOLD_STANDALONE.
XFOLD_API xfold_code *xfold_emit_c(const xfold_program *program, const char *header_name,
                                   unsigned flags, xfold_report *report);
XFOLD_API void xfold_code_free(xfold_code *code);

// ---- Paths: coordinates in one frame go in, and coordinates in another come out ----

typedef struct xfold_path xfold_path;

XFOLD_API xfold_path *xfold_path_between(const xfold_program *program, const char *from,
                                         const char *to, xfold_report *report);
XFOLD_API xfold_path *xfold_path_of_chain(const xfold_program *program, const char *chain,
                                          xfold_report *report);
// Between built-in conventions. Where just one uses compass words, `facing` says which way the
// other's forward points: "north", "east", "south" or "west". Otherwise it is NULL.
XFOLD_API xfold_path *xfold_path_of_conventions(const char *from, const char *to,
                                                const char *facing, xfold_report *report);
XFOLD_API void xfold_path_free(xfold_path *path);

typedef struct {
    const char *name;
    size_t count; // of its numbers: 1, 3, 4 or 16
} xfold_param;

// The params that the path uses, set or not, in order of declaration. NULL past the last one.
XFOLD_API const xfold_param *xfold_path_param(const xfold_path *path, size_t index);

// Gives a param a value, in the unit, order and storage of its declaration, to be folded in as a
// constant from now on. It may be set again. One that the path does not use is checked and ignored.
XFOLD_API bool xfold_path_set(xfold_path *path, const char *param, const double *numbers,
                              size_t count, xfold_report *report);

// The folded matrix, in the notation and storage of the convention `as`; with NULL, for column
// vectors, row by row. Every param of the path must be set.
XFOLD_API bool xfold_path_matrix(const xfold_path *path, const char *as, double out[16],
                                 xfold_report *report);

enum {
    XFOLD_CLASS_IDENTITY = 1 << 0,
    XFOLD_CLASS_PERMUTATION = 1 << 1,
    XFOLD_CLASS_RIGID = 1 << 2,
    XFOLD_CLASS_ORTHOGONAL = 1 << 3,
    XFOLD_CLASS_SIMILARITY = 1 << 4,
    XFOLD_CLASS_AFFINE = 1 << 5,
    XFOLD_CLASS_PROJECTIVE = 1 << 6,
    XFOLD_CLASS_REFLECTING = 1 << 7,
    XFOLD_CLASS_INVERTIBLE = 1 << 8,
};

// Every class that the path is of, whatever values its unset params take. Each entry of a constant
// matrix may be off by `tolerance`; an assertion allows 1e-6.
XFOLD_API unsigned xfold_path_classes(const xfold_path *path, double tolerance,
                                      xfold_report *report);

typedef enum {
    XFOLD_WINDING_FAILED,
    XFOLD_WINDING_KEPT,
    XFOLD_WINDING_REVERSED, // triangles must have their corners put in the other order
    XFOLD_WINDING_UNKNOWN,  // an end is not a space frame, or unset params decide
} xfold_winding;

XFOLD_API xfold_winding xfold_path_winding(const xfold_path *path, xfold_report *report);

// ---- Layouts: what a `kernel` block says, as data ----

typedef enum {
    XFOLD_POINTS,
    XFOLD_DIRECTIONS,
    XFOLD_NORMALS,
    XFOLD_TANGENTS,
    XFOLD_HOMOGENEOUS,
    XFOLD_AXIALS,
    XFOLD_PLANES,
    XFOLD_COVARIANCES,
    XFOLD_DEPTH_IMAGE,
    XFOLD_MATRIX,
    XFOLD_MATRICES,
    XFOLD_NORMAL_MATRIX,
    XFOLD_POSE,
    XFOLD_POSES,
} xfold_quantity;

typedef enum { XFOLD_F32, XFOLD_F64, XFOLD_U16 } xfold_type;
typedef enum { XFOLD_WXYZ = 1, XFOLD_XYZW } xfold_order;

enum { XFOLD_PLANAR = 1, XFOLD_THREADS = 2 };

// These come in arrays, so this one struct never grows.
typedef struct {
    xfold_quantity quantity;
    size_t offset; // in bytes, inside a stride
} xfold_field;

// Start one as `xfold_layout layout = {.size = sizeof layout}`, which is packed f32 points.
typedef struct {
    size_t size;
    const xfold_field *fields; // several need a stride
    size_t field_count;
    size_t stride; // in bytes, or 0
    xfold_type in_type, out_type;
    unsigned flags;        // XFOLD_PLANAR, XFOLD_THREADS
    xfold_type pixel_type; // of a depth image: XFOLD_U16 or XFOLD_F32
    xfold_order order;     // of a pose's quaternion
    const char *as;        // the convention whose notation and storage a matrix takes
} xfold_layout;

// ---- Kernels ----

typedef struct xfold_kernel xfold_kernel;

typedef enum {
    XFOLD_BACKEND_AUTO,     // the JIT where there is one, and the portable evaluator elsewhere
    XFOLD_BACKEND_JIT,      // machine code from LLVM; the error "no-jit" where it is missing
    XFOLD_BACKEND_PORTABLE, // ready at once, and slower for each record
} xfold_backend;

// For a job of about this many records in all: PORTABLE if it would not repay the JIT, or AUTO.
XFOLD_API xfold_backend xfold_backend_for(size_t records);

XFOLD_API xfold_kernel *xfold_kernel_by_name(const xfold_program *program, const char *name,
                                             xfold_backend backend, xfold_report *report);
// The params that are set are folded in, and the others are passed with each call. A NULL layout
// is packed f32 points.
XFOLD_API xfold_kernel *xfold_kernel_from_path(const xfold_path *path, const xfold_layout *layout,
                                               xfold_backend backend, xfold_report *report);
// Releases its machine code too.
XFOLD_API void xfold_kernel_free(xfold_kernel *kernel);

typedef enum {
    XFOLD_SHAPE_RECORDS, // `count` records in, and as many out
    XFOLD_SHAPE_IMAGE,   // depth_image
    XFOLD_SHAPE_SINGLE,  // matrix, normal_matrix, pose: one record out
    XFOLD_SHAPE_BATCH,   // matrices, poses: `count` sets of params in, and as many records out
} xfold_shape;

typedef struct {
    xfold_backend backend; // JIT or PORTABLE
    xfold_shape shape;
    xfold_type in_type, out_type, param_type;
    size_t in_size, out_size; // bytes in a record, a pixel or an element of one plane; 0 for none
    size_t planes;            // in a planar layout, or 0
    size_t params_size;       // bytes in one set of params: their numbers in order, with no gaps
    const xfold_param *const *params;
    size_t param_count;
} xfold_kernel_info;

XFOLD_API const xfold_kernel_info *xfold_kernel_describe(const xfold_kernel *kernel);

// Runs a kernel of either back end, with the arguments of the C function that `xfold compile` would
// write. Those that it would not have are ignored. In a planar layout, `in` and `out` are arrays of
// pointers to the planes. A depth image is taken to be one row. It cannot fail.
XFOLD_API void xfold_kernel_run(const xfold_kernel *kernel, const void *params, const void *in,
                                void *out, size_t count);
// The same for a depth image of any size. It does nothing with a kernel of another shape.
XFOLD_API void xfold_kernel_run_image(const xfold_kernel *kernel, const void *params,
                                      const void *in, void *out, size_t width, size_t height,
                                      size_t row_bytes);

typedef void (*xfold_function)(void);

// A JIT kernel's machine code, to be cast to the type of the C function that `xfold compile` would
// write. NULL for a portable kernel.
XFOLD_API xfold_function xfold_kernel_function(const xfold_kernel *kernel);

#ifdef __cplusplus
}
#endif

#endif
