// Normals and tangents: directions that must stay unit length.
//
// Only the direction of the result counts, so their matrix may be scaled by any positive number.
// A similarity is scaled until it keeps lengths, and needs no more. Any other is scaled so that
// squared lengths stay in range, and its results are renormalised.
#include <float.h>
#include <math.h>

#include "middle/lower/lowering.h"

typedef struct {
    IrRef linear[3][3];
    IrRef orientation; // has the determinant's sign
    bool keeps_length;
} UnitMap;

static void scale_entries(Builder *builder, IrRef linear[3][3], IrRef factor) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            linear[row][column] = xf_ir_mul(builder, linear[row][column], factor);
}

static IrRef reciprocal_size(Builder *builder, IrRef value) {
    return xf_ir_div(builder, xf_ir_constant(builder, 1), xf_ir_with_sign(builder, value, value));
}

// Brings the largest entry near 1, whatever the params, and multiplies by the sign of `sign`.
static void tame(Builder *builder, IrRef linear[3][3], IrRef sign) {
    IrRef total = xf_ir_constant(builder, 0);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            IrRef entry = linear[row][column];
            total = xf_ir_add(builder, total, xf_ir_with_sign(builder, entry, entry));
        }
    IrRef one = xf_ir_with_sign(builder, xf_ir_constant(builder, 1), sign);
    scale_entries(builder, linear, xf_ir_div(builder, one, total));
}

// Returns the determinant. The cofactors are the inverse transpose times it.
static IrRef find_cofactors(Builder *builder, IrRef m[3][3], IrRef cofactors[3][3]) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            const IrRef *a = m[(row + 1) % 3];
            const IrRef *b = m[(row + 2) % 3];
            IrRef plus = xf_ir_mul(builder, a[(column + 1) % 3], b[(column + 2) % 3]);
            IrRef minus = xf_ir_mul(builder, a[(column + 2) % 3], b[(column + 1) % 3]);
            cofactors[row][column] = xf_ir_sub(builder, plus, minus);
        }
    return xf_ir_dot(builder, xf_ir_constant(builder, 0), m[0], cofactors[0], 3);
}

// Stretches between turns make cofactors cancel, and even the determinant's sign can be lost. The
// steps' own inverses and signs have no such trouble.
static bool map_of_steps(Lowering *lowering, bool for_normals, UnitMap *map) {
    Builder *builder = &lowering->builder;
    Factors factors;
    Transform chosen = *lowering->folded;
    if (!xf_factor_by_steps(lowering, &factors) ||
        (for_normals && !xf_invert_by_steps(lowering, &chosen)))
        return false;
    Matrix matrix = for_normals ? xf_matrix_transpose(&chosen.matrix) : chosen.matrix;
    xf_lower_linear(lowering, &matrix, map->linear);
    tame(builder, map->linear, xf_ir_constant(builder, 1));
    map->keeps_length = false;
    map->orientation = xf_ir_constant(builder, factors.orientation);
    for (size_t i = 0; i < 3 * factors.scales.count; i++) {
        IrRef factor = xf_lower_scalar(lowering, factors.scales.items[i / 3].at[i % 3]);
        map->orientation = xf_ir_with_sign(builder, map->orientation, factor);
    }
    return true;
}

// A similarity's inverse transpose is itself, but for a positive factor.
static void map_of_params(Lowering *lowering, const Transform *linear, bool for_normals,
                          UnitMap *map) {
    Builder *builder = &lowering->builder;
    map->keeps_length = linear->similarity;
    if (linear->similarity && xf_is_constant(linear->scale)) {
        Matrix orthogonal = xf_linear_over(lowering->graph, &linear->matrix, linear->scale);
        xf_lower_linear(lowering, &orthogonal, map->linear);
    } else {
        xf_lower_linear(lowering, &linear->matrix, map->linear);
        if (linear->similarity)
            scale_entries(builder, map->linear,
                          reciprocal_size(builder, xf_lower_scalar(lowering, linear->scale)));
        else
            tame(builder, map->linear, xf_ir_constant(builder, 1));
    }

    IrRef cofactors[3][3];
    map->orientation = find_cofactors(builder, map->linear, cofactors);
    if (linear->orientation != 0)
        map->orientation = xf_ir_constant(builder, linear->orientation);
    if (for_normals && !linear->similarity) {
        tame(builder, cofactors, map->orientation);
        for (int i = 0; i < 9; i++)
            map->linear[i / 3][i % 3] = cofactors[i / 3][i % 3];
    }
}

// The stretches of `matrix` lie between about 1 / |inverse| and |matrix|. A power of two centres
// them on 1, and rounds nothing.
static Matrix centre_stretches(Lowering *lowering, const Matrix *matrix, const Matrix *inverse) {
    int most = ilogb(xf_largest_entry(matrix));
    int least = -ilogb(xf_largest_entry(inverse));
    int range = (lowering->builder.type == TYPE_F32 ? FLT_MAX_EXP : DBL_MAX_EXP) - 16;
    if (most - least > range && lowering->misfit == 0)
        lowering->misfit = ldexp(1, most - least);
    if (most < range / 4 && least > -range / 4)
        return *matrix; // near enough, and its ones stay ones
    return xf_linear_over(lowering->graph, matrix, xf_number(ldexp(1, (most + least) / 2)));
}

static bool map_of_constants(Lowering *lowering, const Transform *linear, bool for_normals,
                             UnitMap *map) {
    Transform inverse;
    if (!xf_require_inverse(lowering, linear, &inverse))
        return false;
    Matrix matrix = for_normals ? xf_matrix_transpose(&inverse.matrix) : linear->matrix;

    // A pasted rotation keeps lengths as well as renormalising in f32 would.
    double epsilon = lowering->builder.type == TYPE_F32 ? FLT_EPSILON : DBL_EPSILON;
    map->keeps_length = linear->similarity || xf_distortion(lowering->graph, &matrix) < 2 * epsilon;
    if (map->keeps_length) {
        matrix = xf_linear_over(lowering->graph, &matrix, xf_mean_scale(lowering->graph, &matrix));
    } else {
        matrix =
            centre_stretches(lowering, &matrix, for_normals ? &linear->matrix : &inverse.matrix);
    }
    xf_lower_linear(lowering, &matrix, map->linear);
    map->orientation = xf_ir_constant(&lowering->builder, linear->orientation);
    return true;
}

static bool find_map(Lowering *lowering, bool for_normals, UnitMap *map) {
    if (!xf_require_affine(lowering))
        return false;
    Transform linear = xf_linear_part(lowering->graph, lowering->folded);
    if (xf_matrix_is_constant(&linear.matrix))
        return map_of_constants(lowering, &linear, for_normals, map);
    Transform inverse;
    if (!xf_require_inverse(lowering, &linear, &inverse))
        return false;
    if (linear.similarity || !map_of_steps(lowering, for_normals, map))
        map_of_params(lowering, &linear, for_normals, map);
    return true;
}

static void apply_map(Lowering *lowering, UnitMap *map, const IrRef *in, IrRef *out) {
    xf_lower_product(lowering, map->linear, in, out);
    if (!map->keeps_length)
        xf_ir_normalise(&lowering->builder, out);
}

bool xf_lower_normals(Lowering *lowering, const IrRef *in, IrRef *out) {
    UnitMap map;
    if (!find_map(lowering, true, &map))
        return false;
    apply_map(lowering, &map, in, out);
    return true;
}

bool xf_lower_tangents(Lowering *lowering, const IrRef *in, IrRef *out) {
    Builder *builder = &lowering->builder;
    UnitMap map;
    if (!find_map(lowering, false, &map))
        return false;
    apply_map(lowering, &map, in, out);
    IrRef sign = xf_ir_with_sign(builder, xf_ir_constant(builder, 1), map.orientation);
    out[3] = xf_ir_mul(builder, sign, in[3]);
    return true;
}
