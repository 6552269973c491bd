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
    QUANTITY_DEPTH_IMAGE,
    QUANTITY_MATRIX,
    QUANTITY_MATRICES,
    QUANTITY_NORMAL_MATRIX,
    QUANTITY_POSE,
    QUANTITY_POSES,
    QUANTITY_COUNT
} Quantity;

// What a kernel runs over, which decides its signature.
typedef enum {
    SHAPE_RECORDS, // in, out, count
    SHAPE_RASTER,  // in, out, width, height, row_bytes
    SHAPE_SINGLE,  // out: the path itself
    SHAPE_BATCH,   // params, out, count: the path itself, for each set of params
} KernelShape;

// What follows the quantity's name.
typedef enum { DETAIL_NONE, DETAIL_PIXEL_TYPE, DETAIL_NOTATION, DETAIL_ORDER } QuantityDetail;

typedef struct {
    const char *name;
    KernelShape shape;
    int numbers; // in each output record
    QuantityDetail detail;
    bool translated; // the path's offset counts
} QuantityFacts;

const QuantityFacts *xf_quantity(Quantity quantity);

typedef enum { TYPE_F32, TYPE_F64, TYPE_U16 } NumberType;

const char *xf_type_name(NumberType type);
size_t xf_type_size(NumberType type);

typedef enum { LAYOUT_PACKED, LAYOUT_STRIDED, LAYOUT_PLANAR } Layout;

enum { STRIDE_LIMIT = 1 << 20, FIELD_LIMIT = 256 };

typedef struct {
    Quantity quantity;
    Span span;
    size_t offset; // in bytes, with a stride
} Field;

typedef struct {
    const char *name;
    Span span; // of the name
    Path path;
    Field *fields; // at least one; several only with a stride
    size_t field_count;
    Layout layout;
    size_t stride;
    NumberType in_type, out_type; // it computes in f64 if either is f64
    bool threads;
    NumberType pixel_type;      // depth_image
    const Convention *notation; // matrix, matrices, normal_matrix
    QuaternionOrder order;      // pose, poses
} Kernel;

// Reports a layout that makes no sense whatever the path: overlapping fields, say.
bool xf_check_kernel_layout(Diagnostics *diagnostics, const Kernel *kernel);
