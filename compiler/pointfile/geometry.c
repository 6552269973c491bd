#include "pointfile/geometry.h"

#include <float.h>
#include <math.h>

#include "pointfile/words.h"

// Rounding to float32 is worth a warning beyond a millimetre, or this part of the cloud's size.
#define NOTICEABLE_METRES 1e-3
#define NOTICEABLE_FRACTION 1e-4
// Below this, what an integer field loses is the noise of the arithmetic.
#define NOTICEABLE_STEP 1e-6

static const struct {
    NumberType type;
    const char *names;
} number_types[] = {
    {{'f', 4}, "float32 float f32"}, {{'f', 8}, "float64 double f64"},
    {{'i', 1}, "int8 char i8"},      {{'u', 1}, "uint8 uchar u8"},
    {{'i', 2}, "int16 short i16"},   {{'u', 2}, "uint16 ushort u16"},
    {{'i', 4}, "int32 int i32"},     {{'u', 4}, "uint32 uint u32"},
    {{'i', 8}, "int64 i64"},         {{'u', 8}, "uint64 u64"},
};

bool xf_number_type_named(Chars name, NumberType *type) {
    for (size_t i = 0; i < COUNT_OF(number_types); i++) {
        if (xf_is_one_of(name, number_types[i].names)) {
            *type = number_types[i].type;
            return true;
        }
    }
    return false;
}

const char *xf_number_type_name(Job *job, NumberType type) {
    const char *integer = type.kind == 'u' ? "uint" : "int";
    return xf_format(job->arena, "%s%zu", type.kind == 'f' ? "float" : integer, 8 * type.size);
}

double xf_largest_integer(NumberType type) {
    size_t bits = 8 * type.size - (type.kind == 'i');
    return (double)((UINT64_C(1) << (bits < DBL_MANT_DIG ? bits : DBL_MANT_DIG)) - 1);
}

const char *xf_slot_name(int slot) {
    static const char *const names[SLOT_COUNT] = {"x",  "y",    "z",    "nx",  "ny",
                                                  "nz", "vp_x", "vp_y", "vp_z"};
    return names[slot];
}

int xf_slot_named(Chars name) {
    static const char *const long_names[] = {"normal_x normalx", "normal_y normaly",
                                             "normal_z normalz"};
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (xf_is_one_of(name, xf_slot_name(slot)) ||
            (slot / 3 == TRIPLE_NORMAL && xf_is_one_of(name, long_names[slot % 3])))
            return slot;
    return NO_SLOT;
}

static const Coordinate *coordinates_of(const Geometry *geometry, Triple triple) {
    return &geometry->slots[(size_t)3 * triple];
}

void xf_add_coordinate(Job *job, PointPlace place, Geometry *geometry, int slot,
                       Coordinate coordinate) {
    if (slot == NO_SLOT)
        return;
    if (geometry->slots[slot].present)
        xf_refuse(job, place, "malformed", "two fields are both %s", xf_slot_name(slot));
    coordinate.present = true;
    geometry->slots[slot] = coordinate;
}

bool xf_normals_move(Job *job, PointPlace place) {
    if (!job->options->keep_normals && !job->motion->move_normals)
        xf_refuse(job, place, "cannot-move-normals",
                  "the file has normals, which have no meaning on a %s path\n"
                  "--normals keep leaves them as they are",
                  job->motion->affine ? "flattening" : "projective");
    return !job->options->keep_normals;
}

void xf_complete_geometry(Job *job, PointPlace place, Geometry *geometry) {
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        Coordinate *coordinate = &geometry->slots[slot];
        bool normal = slot / 3 == TRIPLE_NORMAL;
        if (coordinate->present && normal)
            coordinate->present = xf_normals_move(job, place);
        if (!coordinate->present)
            continue;
        int next = slot - slot % 3 + (slot + 1) % 3;
        if (!geometry->slots[next].present)
            xf_refuse(job, place, "missing-field", "there is a field %s, but no %s%s",
                      xf_slot_name(slot), xf_slot_name(next),
                      normal ? "\n--normals keep leaves it as it is" : "");
        if (normal && coordinate->type.kind == 'u')
            xf_refuse(job, place, "cannot-move-normals",
                      "the normals are unsigned, so they are packed in some way\n"
                      "--normals keep leaves them as they are");
    }
}

void xf_note_unconverted(Job *job, PointPlace place, Chars name) {
    if (xf_slot_named(name) != NO_SLOT ||
        xf_is_one_of(name, "tx tangent_x vx velocity_x gradient_x principal_curvature_x view_px "
                           "rot_0 qx normal normals"))
        xf_caution(job, place, "not-converted",
                   "'%.*s' and its like are left as they are, in the old frame",
                   (int)xf_length(name), name.begin);
}

bool xf_faces_reverse(Job *job, PointPlace place) {
    if (job->motion->faces == FACES_UNDECIDED)
        xf_caution(job, place, "winding-unknown",
                   "this path does not say which way faces should wind, so they are kept\n"
                   "choose with --winding keep or --winding reverse");
    return job->motion->faces == FACES_REVERSE;
}

static double length_of(const double *v) {
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

static void set_length(double *v, double length) {
    double old = length_of(v);
    for (int axis = 0; axis < 3 && old > 0; axis++)
        v[axis] = v[axis] / old * length;
}

// Integer normals have some length such as 127, which a kernel need not keep.
static void move_scaled_normals(const PointMotion *motion, double *xyz, size_t count) {
    double lengths[BLOCK];
    for (size_t i = 0; i < count; i++) {
        lengths[i] = length_of(xyz + 3 * i);
        set_length(xyz + 3 * i, 1);
    }
    motion->move_normals(motion->context, xyz, count);
    for (size_t i = 0; i < count; i++)
        set_length(xyz + 3 * i, lengths[i]);
}

static void count_behind_camera(Job *job, const double *xyz, size_t count) {
    const double *row = job->motion->depth;
    if (row[0] == 0 && row[1] == 0 && row[2] == 0)
        return;
    for (const double *p = xyz; p < xyz + 3 * count; p += 3)
        job->behind_camera += row[0] * p[0] + row[1] * p[1] + row[2] * p[2] + row[3] <= 0;
}

// Infinite for a finite value that overflows. NaN, which no comparison selects, for the others.
static inline double float_error(double value) {
    return fabs((double)(float)value - value);
}

static inline double larger(double candidate, double best) {
    return candidate > best ? candidate : best;
}

static double worst_float_error(const double *xyz, size_t count) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (const double *p = xyz; p < xyz + 3 * count; p += 3) {
        x = larger(float_error(p[0]), x);
        y = larger(float_error(p[1]), y);
        z = larger(float_error(p[2]), z);
    }
    return larger(x, larger(y, z));
}

static size_t fit_each(const Coordinate *axes, double *xyz, size_t count, Rounding *rounding) {
    for (size_t i = 0; i < 3 * count; i++) {
        NumberType type = axes[i % 3].type;
        if (type.kind != 'f') {
            double whole = round(xyz[i]);
            double largest = xf_largest_integer(type);
            if (!(whole <= largest && whole >= (type.kind == 'i' ? -largest - 1 : 0)))
                return i;
            rounding->integer_error = larger(fabs(whole - xyz[i]), rounding->integer_error);
            xyz[i] = whole;
        } else if (type.size == 4) {
            if (isinf(float_error(xyz[i])))
                return i;
            rounding->float_error = larger(float_error(xyz[i]), rounding->float_error);
        }
    }
    return 3 * count;
}

static size_t fit(const Coordinate *axes, double *xyz, size_t count, Rounding *rounding) {
    if (xf_all_are_floats(axes, 8))
        return 3 * count;
    double error = xf_all_are_floats(axes, 4) ? worst_float_error(xyz, count) : INFINITY;
    if (isinf(error))
        return fit_each(axes, xyz, count, rounding);
    rounding->float_error = larger(error, rounding->float_error);
    return 3 * count;
}

static bool blurs_the_shape(const Rounding *rounding) {
    return rounding->float_error > NOTICEABLE_FRACTION * rounding->extent;
}

static void measure_extent(Rounding *rounding, const double *xyz, size_t count) {
    for (size_t axis = 0; axis < 3; axis++) {
        double high = -INFINITY;
        double negated_low = -INFINITY;
        for (size_t i = axis; i < 3 * count; i += 3) {
            high = larger(xyz[i], high);
            negated_low = larger(-xyz[i], negated_low);
        }
        rounding->extent = larger(high + negated_low, rounding->extent);
    }
}

size_t xf_move_block(Job *job, const Geometry *geometry, Triple triple, double *xyz, size_t count) {
    const PointMotion *motion = job->motion;
    const Coordinate *axes = coordinates_of(geometry, triple);
    if (triple == TRIPLE_POSITION)
        count_behind_camera(job, xyz, count);
    if (triple != TRIPLE_NORMAL)
        motion->move_points(motion->context, xyz, count);
    else if (axes[0].type.kind == 'f')
        motion->move_normals(motion->context, xyz, count);
    else
        move_scaled_normals(motion, xyz, count);

    if (triple != TRIPLE_POSITION) {
        job->outcome.normals += triple == TRIPLE_NORMAL ? count : 0;
        return fit(axes, xyz, count, &(Rounding){0});
    }
    job->outcome.points += count;
    size_t fitted = fit(axes, xyz, count, &job->rounding);
    // Most clouds are cleared by their first block, and need no more measuring.
    if (blurs_the_shape(&job->rounding))
        measure_extent(&job->rounding, xyz, count);
    return fitted;
}

void xf_refuse_misfit(Job *job, PointPlace place, const Geometry *geometry, int slot,
                      double value) {
    xf_refuse(job, place, "does-not-fit", "%s becomes %.10g, which its type, %s, cannot hold",
              xf_slot_name(slot), value, xf_number_type_name(job, geometry->slots[slot].type));
}

void xf_review_results(Job *job) {
    const Rounding *rounding = &job->rounding;
    if (rounding->float_error * job->motion->unit > NOTICEABLE_METRES ||
        (rounding->extent > 0 && blurs_the_shape(rounding)))
        xf_caution(job, WHOLE_FILE, "precision-lost",
                   "positions are declared float32, which cannot hold the precision of the "
                   "results: it is off by up to %.2g\n"
                   "store them as doubles, or choose a frame whose origin is nearer",
                   rounding->float_error);
    if (rounding->integer_error > NOTICEABLE_STEP)
        xf_caution(job, WHOLE_FILE, "precision-lost",
                   "positions are stored as integers, so they were rounded, by up to %.2g",
                   rounding->integer_error);
    if (job->behind_camera > 0)
        xf_caution(job, WHOLE_FILE, "behind-camera",
                   "%" PRIu64 " of the points are not in front of the camera\n"
                   "they are kept, but where they come out is no place in the picture",
                   job->behind_camera);
}
