// What the parts of the lowering share: one kernel on its way to IR.
#pragma once

#include "core/model/program.h"
#include "core/steps/stages.h"
#include "middle/lower/builder.h"

// Where a kernel finds a param.
typedef struct {
    bool in_record;
    size_t index; // which of the record's inputs it is, or where its numbers start in the struct
} ParamHome;

typedef struct {
    Program *program;
    Graph *graph;
    Arena *scratch;
    const Kernel *kernel;
    const Field *field; // the one being lowered
    const Stages *stages;
    const Transform *folded; // the last of those, which without a lens is the whole path
    const Convention *from, *to;

    ParamList params;
    const ParamHome *homes; // of each of those
    bool params_vary;       // a batch has a set for each record

    Builder builder;
    Table lowered; // graph nodes, by address
    IrRef ahead;   // of the last point that was lowered: positive unless it is behind the camera
    double misfit; // the first constant that the kernel's type cannot hold, or 0
} Lowering;

// Turns one field's numbers into its results. False if it has reported that it cannot.
typedef bool QuantityRule(Lowering *lowering, const IrRef *in, IrRef *out);

// linear.c
QuantityRule xf_lower_points, xf_lower_depth_image, xf_lower_directions, xf_lower_homogeneous,
    xf_lower_planes, xf_lower_covariances, xf_lower_matrix, xf_lower_normal_matrix;
// cameras.c
QuantityRule xf_lower_through_lenses, xf_lower_rays, xf_lower_pixels, xf_lower_pixel_map;
// normals.c
QuantityRule xf_lower_normals, xf_lower_tangents;
// rotation.c
QuantityRule xf_lower_axials, xf_lower_pose;
// orientations.c and jacobian.c
QuantityRule xf_lower_orientations, xf_lower_jacobian;

// linear.c: out = matrix in, for four numbers.
void xf_lower_four(Lowering *lowering, const Matrix *matrix, const IrRef *in, IrRef *out);

// rotation.c: a similarity's orthogonal part, negated if that is a mirror. False if it has reported
// that the path is no similarity.
bool xf_require_rotation(Lowering *lowering, Matrix *rotation);

// params.c: fills in the IR's struct and the inputs of a record's own params. False if it has
// reported one of those that the path does not use.
bool xf_place_params(Lowering *lowering, Arena *arena, KernelIr *ir);

// cameras.c: in a raster, the u and v of this record's pixel.
void xf_lower_raster_pixel(Lowering *lowering, IrRef pixel[2]);

// visible.c: the verdict on a point that lands at `at`. False if it has reported that there is
// none.
bool xf_lower_verdict(Lowering *lowering, const IrRef *at, IrRef *verdict);

// scalars.c: from the algebra to the IR.

IrRef xf_lower_scalar(Lowering *lowering, Scalar scalar);
// The reverse: a scalar that stands for an IR value, so that the algebra can work on a record.
Scalar xf_lift(Lowering *lowering, IrRef value);
// The first `count` entries of a row. One may underflow, if it is lost beside another anyway.
void xf_lower_row(Lowering *lowering, const Scalar *row, int count, IrRef *out);
// The upper-left 3x3.
void xf_lower_linear(Lowering *lowering, const Matrix *matrix, IrRef out[3][3]);
// out = linear v
void xf_lower_product(Lowering *lowering, IrRef linear[3][3], const IrRef *v, IrRef *out);
// Whether a constant is 0 or a normal number of the type.
bool xf_fits(NumberType type, double constant);

// steps.c: what the path's steps show, and its folded matrix does not.

// The sign of the determinant is `orientation` times that of each factor of each scale.
typedef struct {
    int orientation;
    LIST(Vector) scales;
} Factors;

// These return false where the steps do not help: the caller has bound some of the params, say.
bool xf_invert_by_steps(const Lowering *lowering, Transform *inverse);
// The path's links in the order that they act, with constant neighbours merged. Also false unless
// each is exactly rigid.
typedef LIST(Transform) RigidLinks;
bool xf_find_rigid_links(const Lowering *lowering, RigidLinks *links);
// Also false where a step is a general matrix of params.
bool xf_factor_by_steps(const Lowering *lowering, Factors *factors);
// `scale` may depend on bound params, so only a constant one can be lowered.
bool xf_path_nearly_similar(const Lowering *lowering, Scalar *scale);
// As an assertion would judge it.
bool xf_is_of_class(Graph *graph, const Transform *transform, Class which);

// meaning.c: what a quantity needs of its path. The `require` functions report what is missing.

// Reports "`normals` has no meaning on a -> b, which REASON".
Diagnostic *xf_refuse_meaning(Lowering *lowering, const char *reason);
// A path whose w is the same for all points will do: `folded` is then divided by it.
bool xf_require_affine(Lowering *lowering);
bool xf_require_inverse(Lowering *lowering, const Transform *transform, Transform *inverse);
// Within the default tolerance, so that rotations may be pasted. `scale` is the uniform scale.
bool xf_require_similarity(Lowering *lowering, Scalar *scale);
bool xf_require_rigid(Lowering *lowering);

// Whether a row of a matrix gives the same for all points.
bool xf_is_uniform(const Scalar row[4]);
// The matrix divided by its w, where that is the same for all points.
Matrix xf_with_unit_w(Graph *graph, Matrix matrix);
// An affine transform without its translation. It may be constant where the whole is not.
Transform xf_linear_part(Graph *graph, const Transform *transform);
// The root mean square of the three stretches of a constant linear part.
Scalar xf_mean_scale(Graph *graph, const Matrix *matrix);
// About how far any of those stretches is from the mean, as a fraction of it.
double xf_distortion(Graph *graph, const Matrix *matrix);
// The largest size among the entries of a constant linear part.
double xf_largest_entry(const Matrix *matrix);
// The linear part over `divisor`, with no translation.
Matrix xf_linear_over(Graph *graph, const Matrix *matrix, Scalar divisor);
