// Kernels, as they are asked for: in a file, or by a caller of the library.
#pragma once

#include "core/model/frame.h"

typedef enum {
    QUANTITY_POINTS,
    QUANTITY_DIRECTIONS,
    QUANTITY_NORMALS,
    QUANTITY_TANGENTS,
    QUANTITY_HOMOGENEOUS,
    QUANTITY_AXIALS,
    QUANTITY_PLANES,
    QUANTITY_COVARIANCES,
    QUANTITY_ORIENTATIONS,
    QUANTITY_RAYS,
    QUANTITY_PIXELS,
    QUANTITY_DEPTH_IMAGE,
    QUANTITY_PIXEL_MAP,
    QUANTITY_MATRIX,
    QUANTITY_MATRICES,
    QUANTITY_NORMAL_MATRIX,
    QUANTITY_POSE,
    QUANTITY_POSES,
    QUANTITY_JACOBIAN,
    QUANTITY_JACOBIANS,
    QUANTITY_COUNT
} Quantity;

// What a kernel runs over, which decides its signature.
typedef enum {
    SHAPE_RECORDS, // in, out, count; with `visible`, also indices
    SHAPE_RASTER,  // in, out, width, height, row_bytes; a map has no in and no row_bytes
    SHAPE_SINGLE,  // out: the path itself
    SHAPE_BATCH,   // params, out, count: the path itself, for each set of params
} KernelShape;

// What follows the quantity's name.
typedef enum { DETAIL_NONE, DETAIL_PIXEL_TYPE, DETAIL_NOTATION, DETAIL_ORDER } QuantityDetail;

typedef struct {
    const char *name;
    KernelShape shape;
    size_t in_numbers, out_numbers; // in each record; a Jacobian has as many for each param
    QuantityDetail detail;
    bool translated; // the path's offset counts
} QuantityFacts;

const QuantityFacts *xf_quantity(Quantity quantity);

// Whether it says where a record is, so that `visible` can judge it.
bool xf_has_position(Quantity quantity);
bool xf_is_jacobian(Quantity quantity);

typedef enum { TYPE_F32, TYPE_F64, TYPE_U16, TYPE_U32 } NumberType;
enum { TYPE_COUNT = TYPE_U32 + 1 };

const char *xf_type_name(NumberType type);

static inline size_t xf_type_size(NumberType type) {
    return type == TYPE_F64 ? 8 : type == TYPE_U16 ? 2 : 4;
}

typedef enum { LAYOUT_PACKED, LAYOUT_STRIDED, LAYOUT_PLANAR } Layout;

enum { STRIDE_LIMIT = 1 << 20, FIELD_LIMIT = 256, COPY_LIMIT = 4096 };

typedef struct {
    Quantity quantity;
    Span span;
    size_t in_offset, out_offset;          // in bytes, with a stride
    QuaternionOrder order;                 // pose, poses, orientations
    const Convention *body_from, *body_to; // orientations: `of A to B`, or NULL
} Field;

// A scalar param that each input record holds.
typedef struct {
    const Param *param;
    Span span;
    size_t offset;
    NumberType type;
} RecordParam;

// Bytes that go from each input record to its output record as they are.
typedef struct {
    Span span;
    size_t size, in_offset, out_offset;
} Copy;

typedef struct {
    const char *name;
    Span span; // of the name
    Path path;
    Field *fields; // at least one; several with a stride, or a pose and a Jacobian
    size_t field_count;
    Layout layout;
    size_t in_stride, out_stride;
    bool two_layouts; // `stride IN to OUT`: what is not a field or a copy is left alone
    LIST(Copy) copies;
    LIST(RecordParam) record_params;
    NumberType in_type, out_type;
    bool threads;
    bool visible;
    Span visible_span;
    NumberType pixel_type;      // depth_image
    const Convention *notation; // matrix, matrices, normal_matrix
} Kernel;

// f64 if anything that it reads or writes is.
NumberType xf_compute_type(const Kernel *kernel);
// NULL unless the kernel's records hold this param.
const RecordParam *xf_record_param(const Kernel *kernel, const Param *param);
// Whether it is `pose; jacobian`, in either order.
bool xf_has_two_results(const Kernel *kernel);

// layout.c. Reports a layout that makes no sense whatever the path: overlapping fields, say.
bool xf_check_kernel_layout(Diagnostics *diagnostics, const Kernel *kernel);
