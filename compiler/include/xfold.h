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
// Options. Start a struct that has a `size` as `TYPE options = {.size = sizeof options}`. Zero is
// the default of every other member, and a NULL pointer to the struct asks for all the defaults.
//
// Later releases add values to the enums, and members to the ends of the structs, but for those
// that say they never grow.
#ifndef XFOLD_H
#define XFOLD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

// Every function here that returns a `char *` makes a new UTF-8 string, which this frees.
XFOLD_API void xfold_text_free(char *text);

// ---- Reports: the diagnostics of every call that they were passed to, oldest first ----

typedef struct xfold_report xfold_report;

typedef enum { XFOLD_ERROR, XFOLD_WARNING, XFOLD_NOTE } xfold_severity;

// Part of a file. It never grows.
typedef struct {
    const char *file;
    size_t line, column;         // from 1; columns count characters
    size_t end_line, end_column; // just past the place
} xfold_place;

// It never grows.
typedef struct {
    xfold_place place; // empty for an insertion
    const char *text;  // what replaces it
} xfold_edit;

typedef struct xfold_diagnostic {
    xfold_severity severity;
    const char *code; // a stable name, such as "loop-open"; a note has its parent's
    const char *message;
    const char *file;            // NULL, and the numbers 0, where it has no place
    size_t line, column;         // from 1; columns count characters
    size_t end_line, end_column; // just past the place
    const struct xfold_diagnostic *const *notes;
    size_t note_count;
    // In a note that offers a correction. They do not overlap, and are to be made all at once.
    const xfold_edit *edits;
    size_t edit_count;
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

// ---- Programs: an .xf file with its imports, or whatever else can be imported ----

typedef struct xfold_program xfold_program;

// These fail on any error, a false assertion or an open loop included.
XFOLD_API xfold_program *xfold_load_file(const char *name, xfold_report *report);
// Diagnostics call the text `name`, and imports are found beside it. It may be NULL.
XFOLD_API xfold_program *xfold_load_text(const char *name, const char *text, size_t size,
                                         xfold_report *report);
XFOLD_API void xfold_program_free(xfold_program *program);

// It never grows.
typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} xfold_file;

enum { XFOLD_ALLOW_FAILED_CLAIMS = 1 }; // false assertions and open loops are only reported

typedef struct {
    size_t size;
    unsigned flags;             // 0 or XFOLD_ALLOW_FAILED_CLAIMS
    const char *const *options; // those of an import, each as "KEY=VALUE", and then NULL
    const xfold_file *files;    // read in place of those on disk that have just these names
    size_t file_count;
} xfold_load_options;

// As xfold_load_file. Given every xfold_program_file of a program, it loads that program again
// without the disk.
XFOLD_API xfold_program *xfold_load(const char *name, const xfold_load_options *options,
                                    xfold_report *report);

typedef struct {
    size_t frames, assertions, loops, kernels;
    size_t errors, warnings;
    size_t failed;       // assertions and loops; those with one cause share an error
    size_t other_errors; // how many of the errors are not of those
    size_t sampled;      // assertions and loops that were shown to hold only on samples
    const xfold_place *sampled_at;
} xfold_tally;

// Reports all that is wrong with a file, and counts what was checked, as `xfold check` does. An
// error in the file is no failure.
XFOLD_API xfold_tally *xfold_check(const char *name, const xfold_load_options *options,
                                   xfold_report *report);
XFOLD_API void xfold_tally_free(xfold_tally *tally);

// ---- What a program declares ----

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

typedef enum { XFOLD_SPACE, XFOLD_CLIP, XFOLD_IMAGE } xfold_convention_kind;

typedef struct {
    const char *name;
    const char *description; // "x forward, y left, z up; right-handed; m"
    xfold_convention_kind kind;
    bool row_vectors, column_major; // how its owner writes a matrix, and stores it
    double unit;                    // in metres; of an image's depth; 1 in clip space
    const char *unit_name;          // "mm" or "0.25 mm"; "" in clip space
    const char *axes[3];            // in space: a direction word each, or NULL if it has none
    bool left_handed, clockwise;    // in space; `clockwise` is how front faces are wound
    bool y_down;                    // in clip space
    double depth_near, depth_far;   // in clip space
    double first_pixel;             // in an image: the coordinates of its centre
} xfold_convention;

typedef struct xfold_frame {
    const char *name;
    size_t index; // in its program
    const xfold_convention *convention;
    const struct xfold_frame *parent; // the next towards the root of its tree, or NULL
    size_t width, height;             // of an image, in pixels; 0 if they are not stated
} xfold_frame;

typedef enum {
    XFOLD_PARAM_SCALAR,
    XFOLD_PARAM_VECTOR,
    XFOLD_PARAM_QUATERNION,
    XFOLD_PARAM_RIGID_MATRIX,
    XFOLD_PARAM_AFFINE_MATRIX,
} xfold_param_kind;

typedef enum { XFOLD_WXYZ = 1, XFOLD_XYZW } xfold_order;

typedef struct {
    const char *name;
    size_t count; // of its numbers: 1, 3, 4 or 16
    xfold_param_kind kind;
    const char *unit;  // of a scalar or a vector, such as "deg"; NULL for plain numbers
    xfold_order order; // of a quaternion
    const char *as;    // of a matrix: the convention whose notation and storage it has
} xfold_param;

// These go in the same order as the names, and give NULL past the last one.
XFOLD_API const xfold_convention *xfold_program_convention(const xfold_program *program,
                                                           size_t index);
XFOLD_API const xfold_frame *xfold_program_frame(const xfold_program *program, size_t index);
XFOLD_API const xfold_param *xfold_program_param(const xfold_program *program, size_t index);
XFOLD_API const xfold_file *xfold_program_file(const xfold_program *program, size_t index);

// The one that this name means in the program.
XFOLD_API const xfold_convention *xfold_convention_by_name(const xfold_program *program,
                                                           const char *name, xfold_report *report);

// ---- Source code for a program's kernels, as `xfold compile` writes it ----

typedef struct {
    const char *source;
    const char *header;
} xfold_code;

enum {
    XFOLD_STANDALONE = 1 << 0, // needs no libxfold-rt
    // Each of these leaves out the vector code for an instruction set.
    XFOLD_NO_SSE2 = 1 << 1, // and for WebAssembly's, which is the same code
    XFOLD_NO_AVX2 = 1 << 2,
    XFOLD_NO_AVX512 = 1 << 3,
    XFOLD_NO_NEON = 1 << 4,
};

// The source includes the header as `header_name`. `flags` is any of those.
XFOLD_API xfold_code *xfold_emit_c(const xfold_program *program, const char *header_name,
                                   unsigned flags, xfold_report *report);
XFOLD_API void xfold_code_free(xfold_code *code);

// The one file of any other target: "inline", "glsl", "hlsl" or "wgsl".
XFOLD_API char *xfold_emit(const xfold_program *program, const char *target, xfold_report *report);

// A rule for Make, Ninja or CMake: `target` depends on every file that the program read.
XFOLD_API char *xfold_emit_depfile(const xfold_program *program, const char *target,
                                   xfold_report *report);

// Each kernel's IR, and then its vector IR for each instruction set. It is for people to read, and
// any release may change its form.
XFOLD_API char *xfold_emit_ir(const xfold_program *program, xfold_report *report);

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
    const xfold_program *program; // which it keeps alive
    const xfold_frame *from, *to;
    size_t lens_count; // whatever its params are; with a lens, it is not one matrix
} xfold_path_info;

XFOLD_API const xfold_path_info *xfold_path_describe(const xfold_path *path);

// The params that the path uses, set or not, in order of declaration. NULL past the last one.
XFOLD_API const xfold_param *xfold_path_param(const xfold_path *path, size_t index);

// Gives a param a value, in the unit, order and storage of its declaration, to be folded in as a
// constant from now on. It may be set again. One that the path does not use is checked and ignored.
// A rigid matrix is snapped to the nearest rotation, as one in a file is.
XFOLD_API bool xfold_path_set(xfold_path *path, const char *param, const double *numbers,
                              size_t count, xfold_report *report);

// A kernel trusts the params that are passed to it. This checks a value for that as xfold_path_set
// does, and snaps a rigid matrix in place.
XFOLD_API bool xfold_prepare_value(const xfold_program *program, const char *param, double *numbers,
                                   size_t count, xfold_report *report);

// The folded matrix, in the notation and storage of the convention `as`; with NULL, for column
// vectors, row by row. Every param of the path must be set, and it must have no lens.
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
// matrix may be off by `tolerance`; an assertion allows 1e-6. With a lens it fails.
XFOLD_API unsigned xfold_path_classes(const xfold_path *path, double tolerance,
                                      xfold_report *report);

typedef enum {
    XFOLD_WINDING_FAILED,
    XFOLD_WINDING_KEPT,
    XFOLD_WINDING_REVERSED, // triangles must have their corners put in the other order
    XFOLD_WINDING_UNKNOWN,  // an end is not a space frame, or a lens or unset params decide
} xfold_winding;

XFOLD_API xfold_winding xfold_path_winding(const xfold_path *path, xfold_report *report);

// Where a path's source stands in its target. Angles are in radians. It never grows.
typedef struct {
    double translation[3]; // in the target's unit
    double quaternion[4];  // w, x, y, z, with w >= 0
    double rpy[3];         // about the fixed x, then y, then z, as in a URDF
    double rotvec[3];
} xfold_pose;

// The path must be rigid, and have every param set.
XFOLD_API bool xfold_path_pose(const xfold_path *path, xfold_pose *out, xfold_report *report);

// What `xfold explain` prints: the path link by link, and in words. It is for people to read.
XFOLD_API char *xfold_explain(const xfold_path *path, xfold_report *report);

// A value for a param, as xfold_path_set takes it. It never grows.
typedef struct {
    const char *name;
    const double *numbers;
    size_t count;
} xfold_setting;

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
    XFOLD_RAYS,
    XFOLD_PIXELS,
    XFOLD_PIXEL_MAP,
    XFOLD_ORIENTATIONS,
    XFOLD_JACOBIAN, // it may also follow XFOLD_POSE as a second field, for both in one call
    XFOLD_JACOBIANS,
} xfold_quantity;

typedef enum { XFOLD_F32, XFOLD_F64, XFOLD_U16, XFOLD_U32 } xfold_type;

enum { XFOLD_PLANAR = 1, XFOLD_THREADS = 2, XFOLD_VISIBLE = 4 };

// It never grows.
typedef struct {
    xfold_quantity quantity;
    size_t offset; // in bytes, inside a stride
} xfold_field;

// Bytes that go from each input record to its output record unchanged. It never grows.
typedef struct {
    size_t size, offset, out_offset;
} xfold_copy;

// A scalar param that each input record holds. It never grows.
typedef struct {
    const char *name;
    size_t offset;
    xfold_type type;
} xfold_record_param;

// The default is packed f32 points.
typedef struct {
    size_t size;
    const xfold_field *fields; // several need a stride
    size_t field_count;
    size_t stride; // in bytes, or 0
    xfold_type in_type, out_type;
    unsigned flags;        // XFOLD_PLANAR, XFOLD_THREADS, XFOLD_VISIBLE
    xfold_type pixel_type; // of a depth image: XFOLD_U16 or XFOLD_F32
    xfold_order order;     // of a pose's or an orientation's quaternion
    const char *as;        // the convention whose notation and storage a matrix takes
    // With `out_stride` the output has a layout of its own, and bytes that nothing covers stay.
    size_t out_stride;         // in bytes, or 0
    const size_t *out_offsets; // one for each field; NULL if they are those of the input
    const xfold_copy *copies;
    size_t copy_count;
    const char *body_from, *body_to;         // the conventions of an orientation's `of A to B`
    const xfold_record_param *record_params; // these need a stride, and are not passed with a call
    size_t record_param_count;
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
    XFOLD_SHAPE_SINGLE,  // matrix, normal_matrix, pose, jacobian: one record out
    XFOLD_SHAPE_BATCH,   // matrices, poses, jacobians: a record out for each set of params
    XFOLD_SHAPE_VISIBLE, // `count` records in, and those that are seen out
    XFOLD_SHAPE_MAP,     // pixel_map: nothing in, and a record out for each pixel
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
    size_t in_planes; // as `planes`, of the input: rays have 2 in and 3 out
} xfold_kernel_info;

XFOLD_API const xfold_kernel_info *xfold_kernel_describe(const xfold_kernel *kernel);

// Runs a kernel of either back end, with the arguments of the C function that `xfold compile` would
// write. Those that it would not have are ignored. In a planar layout, `in` and `out` are arrays of
// pointers to the planes. A depth image is taken to be one row. A pose and a Jacobian are
// written to `out` one after the other. It cannot fail.
XFOLD_API void xfold_kernel_run(const xfold_kernel *kernel, const void *params, const void *in,
                                void *out, size_t count);
// The same for a depth image or a pixel map of any size. A map ignores `in` and `row_bytes`. It
// does nothing with a kernel of another shape.
XFOLD_API void xfold_kernel_run_image(const xfold_kernel *kernel, const void *params,
                                      const void *in, void *out, size_t width, size_t height,
                                      size_t row_bytes);
// The same for a `visible` kernel. Returns how many records it kept, and writes their places in the
// input to `indices`, which may be NULL. That and `out` need room for `count`. With a kernel of
// another shape it returns 0.
XFOLD_API size_t xfold_kernel_run_visible(const xfold_kernel *kernel, const void *params,
                                          const void *in, void *out, size_t *indices, size_t count);

typedef void (*xfold_function)(void);

// A JIT kernel's machine code, to be cast to the type of the C function that `xfold compile` would
// write. NULL for a portable kernel.
XFOLD_API xfold_function xfold_kernel_function(const xfold_kernel *kernel);

// ---- Point clouds and meshes, rewritten with their geometry moved, as `xfold apply` does ----

// Only `read` and `write` must be set.
typedef struct {
    size_t size;
    // As pread(2) and pwrite(2): they return how many bytes, or -1 with errno set. Unless `threads`
    // is over 1, the offsets run in order, so either end may be a pipe.
    ptrdiff_t (*read)(void *context, void *bytes, size_t size, uint64_t offset);
    ptrdiff_t (*write)(void *context, const void *bytes, size_t size, uint64_t offset);
    void *context;
    const char *input_name, *output_name; // for messages, and for their extensions
    uint64_t input_size;                  // in bytes, or 0 if it is not known
    // How many threads may read and write at once, at any offset. With more than 1, cut the output
    // to `output_size` afterwards.
    size_t threads;
    const char *const *options; // those of the command, such as "columns=2,3,4", and then NULL
} xfold_apply_options;

typedef struct {
    uint64_t points, normals, faces;
    uint64_t output_size; // in bytes
    const char *summary;  // one line: what moved, and how the file was read
} xfold_applied;

// Every param of the path must be set. After a failure, part of the output may have been written.
XFOLD_API xfold_applied *xfold_apply(const xfold_path *path, const xfold_apply_options *options,
                                     xfold_report *report);
XFOLD_API void xfold_applied_free(xfold_applied *applied);

// ---- Pasted numbers, as `xfold identify` reads them ----

enum { XFOLD_IDENTIFY_JSON = 1 };

typedef struct {
    size_t size;
    unsigned flags; // 0 or XFOLD_IDENTIFY_JSON
    const char *as; // words that settle what the text leaves open, such as "ypr,deg"
} xfold_identify_options;

// Says what a matrix, a quaternion or a pose is, however a program printed it, and gives steps that
// reproduce it. The JSON is for programs to read, and the text for people.
XFOLD_API char *xfold_identify(const char *text, size_t size, const xfold_identify_options *options,
                               xfold_report *report);

// ---- Pictures of a program's frames, as `xfold view` draws them ----

typedef enum { XFOLD_SVG, XFOLD_DOT } xfold_picture_format;

typedef struct {
    size_t size;
    xfold_picture_format format;
    const xfold_setting *settings; // the other params are at rest
    size_t setting_count;
} xfold_view_options;

XFOLD_API char *xfold_view(const xfold_program *program, const xfold_view_options *options,
                           xfold_report *report);

#ifdef __cplusplus
}
#endif

#endif
