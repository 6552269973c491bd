#include "tools/pointfile/block.h"

#include <float.h>
#include <math.h>

// Rounding to float32 is worth a warning beyond a millimetre, or this part of the cloud's size.
#define NOTICEABLE_METRES 1e-3
#define NOTICEABLE_FRACTION 1e-4
// Below this, what an integer field loses is the noise of the arithmetic.
#define NOTICEABLE_STEP 1e-6

// Unlike fmax, this is one instruction. It ignores a candidate that is NaN.
static inline double larger(double candidate, double best) {
    return candidate > best ? candidate : best;
}

static void move(const PointMotion *motion, MoveFunction *function, Block *block) {
    function(motion->context, (double *[]){block->planes[0], block->planes[1], block->planes[2]},
             block->count);
}

// Returns the old length.
static double set_length(Block *block, size_t i, double length) {
    double old = hypot(hypot(block->planes[0][i], block->planes[1][i]), block->planes[2][i]);
    for (int axis = 0; axis < 3 && old > 0; axis++)
        block->planes[axis][i] = block->planes[axis][i] / old * length;
    return old;
}

// Integer normals have some length such as 127, which a kernel need not keep.
static void move_scaled_normals(const PointMotion *motion, Block *block) {
    double lengths[BLOCK];
    size_t count = block->count;
    for (size_t i = 0; i < count; i++)
        lengths[i] = set_length(block, i, 1);
    move(motion, motion->move_normals, block);
    for (size_t i = 0; i < count; i++)
        set_length(block, i, lengths[i]);
}

static uint64_t count_behind_camera(const double row[4], const Block *block) {
    if (row[0] == 0 && row[1] == 0 && row[2] == 0)
        return 0;
    uint64_t count = 0;
    for (size_t i = 0; i < block->count; i++)
        count += row[0] * block->planes[0][i] + row[1] * block->planes[1][i] +
                     row[2] * block->planes[2][i] + row[3] <=
                 0;
    return count;
}

static uint64_t count_unknown(const Block *block) {
    uint64_t count = 0;
    for (size_t i = 0; i < block->count; i++)
        if (!isfinite(block->planes[0][i] + block->planes[1][i] + block->planes[2][i]))
            count++;
    return count;
}

static void move_positions(const PointMotion *motion, Tally *tally, Block *block) {
    uint64_t unknown = motion->has_lens ? count_unknown(block) : 0;
    tally->points += block->count;
    tally->behind_camera += count_behind_camera(motion->depth, block);
    move(motion, motion->move_points, block);
    uint64_t now_unknown = motion->has_lens ? count_unknown(block) : 0;
    tally->outside_field += now_unknown > unknown ? now_unknown - unknown : 0;
    if (motion->ends_in_pinhole)
        tally->behind_camera += count_behind_camera((const double[]){0, 0, 1, 0}, block);
}

// Of a full block. It subtracts the bits as integers, which compilers vectorise.
static bool all_within(const Block *block, double limit) {
    uint64_t limit_bits = 0;
    memcpy(&limit_bits, &limit, sizeof limit);
    uint64_t borrows = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        uint64_t x = 0;
        uint64_t y = 0;
        uint64_t z = 0;
        memcpy(&x, &block->planes[0][i], sizeof x);
        memcpy(&y, &block->planes[1][i], sizeof y);
        memcpy(&z, &block->planes[2][i], sizeof z);
        borrows |= (limit_bits - (x & INT64_MAX)) | (limit_bits - (y & INT64_MAX)) |
                   (limit_bits - (z & INT64_MAX));
    }
    return borrows >> 63 == 0;
}

// Up to this size, a position cannot be rounded by enough to notice.
static double harmless_size(const PointMotion *motion, const Tally *tally) {
    double error = NOTICEABLE_FRACTION * tally->extent;
    double unit = xf_length_unit(motion->to);
    if (error * unit > NOTICEABLE_METRES)
        error = NOTICEABLE_METRES / unit;
    return fmin(error * 2 / FLT_EPSILON, FLT_MAX);
}

// Each of these returns the index of the first value that does not fit, or `count`.
static size_t fit_floats(const double *values, size_t count, Tally *tally) {
    double worst = 0;
    double high = -INFINITY;
    double negated_low = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        double error = fabs((double)(float)values[i] - values[i]); // NaN unless the value is finite
        if (error > DBL_MAX)
            return i;
        worst = larger(error, worst);
        if (!isnan(error)) {
            high = larger(values[i], high);
            negated_low = larger(-values[i], negated_low);
        }
    }
    tally->float_error = larger(worst, tally->float_error);
    tally->extent = larger(high + negated_low, tally->extent);
    return count;
}

static size_t fit_integers(double *values, size_t count, FieldType type, Tally *tally) {
    double largest = xf_largest_integer(type);
    double least = type.kind == 'i' ? -largest - 1 : 0;
    for (size_t i = 0; i < count; i++) {
        double whole = round(values[i]);
        if (!(whole >= least && whole <= largest))
            return i;
        tally->integer_error = larger(fabs(whole - values[i]), tally->integer_error);
        values[i] = whole;
    }
    return count;
}

static bool fit(const Geometry *geometry, int slot, Block *block, Tally *tally, Misfit *misfit) {
    *misfit = (Misfit){.index = block->count};
    for (int axis = 0; axis < 3; axis++) {
        FieldType type = geometry->slots[slot + axis].type;
        double *values = block->planes[axis];
        size_t fitted = block->count;
        if (type.kind != 'f')
            fitted = fit_integers(values, block->count, type, tally);
        else if (type.size == 4)
            fitted = fit_floats(values, block->count, tally);
        if (fitted < misfit->index)
            *misfit = (Misfit){slot + axis, fitted, values[fitted]};
    }
    return misfit->index == block->count;
}

bool xf_move_block(const PointMotion *motion, Tally *tally, const Geometry *geometry, int slot,
                   Block *block, Misfit *misfit) {
    const Coordinate *axes = &geometry->slots[slot];
    bool positions = slot / 3 == TRIPLE_POSITION;
    bool normals = slot / 3 == TRIPLE_NORMAL;
    tally->normals += normals ? block->count : 0;
    if (positions)
        move_positions(motion, tally, block);
    else if (normals && axes[0].type.kind != 'f')
        move_scaled_normals(motion, block);
    else
        move(motion, normals ? motion->move_normals : motion->move_points, block);

    if (block->count == BLOCK && xf_all_are_floats(axes, 4) &&
        all_within(block, positions ? harmless_size(motion, tally) : FLT_MAX))
        return true;
    return fit(geometry, slot, block, positions ? tally : &(Tally){0}, misfit);
}

void xf_refuse_misfit(Job *job, PointPlace place, const Geometry *geometry, Misfit misfit) {
    if (job->motion->has_lens && isnan(misfit.value))
        xf_refuse(job, place, "does-not-fit",
                  "this point lies outside the lens's field, so %s becomes NaN, which an integer "
                  "cannot hold",
                  xf_slot_name(misfit.slot));
    xf_refuse(job, place, "does-not-fit", "%s becomes %.10g, which its type, %s, cannot hold",
              xf_slot_name(misfit.slot), misfit.value,
              xf_number_type_name(job, geometry->slots[misfit.slot].type));
}

void xf_add_tally(Tally *sum, const Tally *part) {
    sum->points += part->points;
    sum->normals += part->normals;
    sum->behind_camera += part->behind_camera;
    sum->outside_field += part->outside_field;
    sum->float_error = larger(part->float_error, sum->float_error);
    sum->integer_error = larger(part->integer_error, sum->integer_error);
    sum->extent = larger(part->extent, sum->extent);
}

void xf_review_results(Job *job) {
    const Tally *tally = &job->tally;
    if (tally->float_error * xf_length_unit(job->motion->to) > NOTICEABLE_METRES ||
        (tally->extent > 0 && tally->float_error > NOTICEABLE_FRACTION * tally->extent))
        xf_caution(job, WHOLE_FILE, "precision-lost",
                   "positions are declared float32, which cannot hold the precision of the "
                   "results: it rounds them by up to %.2g\n"
                   "store them as doubles, or choose a frame whose origin is nearer",
                   tally->float_error);
    if (tally->integer_error > NOTICEABLE_STEP)
        xf_caution(job, WHOLE_FILE, "precision-lost",
                   "positions are stored as integers, so they were rounded, by up to %.2g",
                   tally->integer_error);
    if (tally->outside_field > 0)
        xf_caution(job, WHOLE_FILE, "outside-field",
                   "points that lie outside the lens's field: %" PRIu64 "\n"
                   "they are kept, with NaN for what the lens cannot give",
                   tally->outside_field);
    if (tally->behind_camera > 0)
        xf_caution(job, WHOLE_FILE, "behind-camera",
                   "points that are not in front of the camera: %" PRIu64 "\n"
                   "they are kept, but where they come out is no place in the picture",
                   tally->behind_camera);
}
