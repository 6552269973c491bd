// The inputs of the camera workloads, and their right answers.
#include <math.h>

#include "workload.h"

// xfold's stated accuracy. A peer that is known to fall short says by how much in its Entry.
static const double pixel_tolerance = 0.005;

static void to_pixel(double a, double b, double pixel[2]) {
    pixel[0] = camera.fx * a + camera.cx;
    pixel[1] = camera.fy * b + camera.cy;
}

static void through_lens(double a, double b, double pixel[2]) {
    double q = a * a + b * b;
    double gain = 1 + camera.k1 * q + camera.k2 * q * q + camera.k3 * q * q * q;
    to_pixel(a * gain + 2 * camera.p1 * a * b + camera.p2 * (q + 2 * a * a),
             b * gain + camera.p1 * (q + 2 * b * b) + 2 * camera.p2 * a * b, pixel);
}

static bool is_at(const float *actual, const double pixel[2], double slack) {
    return hypot(actual[0] - pixel[0], actual[1] - pixel[1]) <= pixel_tolerance + slack;
}

static void in_camera(const Matrices *matrices, const float *point, double seen[3]) {
    move_point(matrices->rows64, (double[]){point[0], point[1], point[2]}, seen);
}

static bool has_depth(const Entry *entry, const float *out, double depth) {
    return entry->gives_pairs || fabs(out[2] - depth) <= 1e-5;
}

static const float *result(const Entry *entry, const void *out, size_t index) {
    return (const float *)out + index * (entry->gives_pairs ? 2 : 3);
}

// The point of the scanner that the camera has at (a, b) times a random depth.
static void place_point(const Matrices *matrices, Random *random, double a, double b,
                        double *record) {
    double depth = xf_random_between(random, 2, 40);
    const double seen[3] = {a * depth, b * depth, depth};
    const double *m = matrices->rows64;
    for (size_t i = 0; i < 3; i++)
        record[i] =
            m[i] * (seen[0] - m[3]) + m[4 + i] * (seen[1] - m[7]) + m[8 + i] * (seen[2] - m[11]);
}

void make_point_in_view(const Matrices *matrices, Random *random, double *record) {
    double a = xf_random_between(random, -0.72, 0.72);
    place_point(matrices, random, a, xf_random_between(random, -0.2, 0.28), record);
}

// A fifth are well inside the picture. The rest are behind, below it, or outside the field.
void make_point_anywhere(const Matrices *matrices, Random *random, double *record) {
    double a = xf_random_between(random, -0.7, 0.7);
    size_t place = xf_random_below(random, 5);
    place_point(matrices, random, place == 1 ? a + 2 : a,
                xf_random_between(random, -0.2, 0.2) + (place == 2 ? 0.7 : 0), record);
    for (size_t i = 0; place > 2 && i < 3; i++)
        record[i] = -record[i];
}

void make_pixel(const Matrices *matrices, Random *random, double *record) {
    (void)matrices;
    record[0] = xf_random_between(random, 0, PICTURE_WIDTH - 1);
    record[1] = xf_random_between(random, 0, PICTURE_HEIGHT - 1);
}

bool lens_is_right(const Result *got, size_t index) {
    double seen[3];
    double pixel[2];
    in_camera(got->matrices, (const float *)got->in + 3 * index, seen);
    through_lens(seen[0] / seen[2], seen[1] / seen[2], pixel);
    const float *out = result(got->entry, got->out, index);
    return is_at(out, pixel, 0) && has_depth(got->entry, out, seen[2]);
}

bool fisheye_is_right(const Result *got, size_t index) {
    double seen[3];
    double pixel[2];
    in_camera(got->matrices, (const float *)got->in + 3 * index, seen);
    double aside = hypot(seen[0], seen[1]);
    double angle = atan2(aside, seen[2]);
    double radius = angle;
    for (int i = 0; i < 4; i++)
        radius += camera.fisheye[i] * pow(angle, 2 * i + 3);
    to_pixel(radius * seen[0] / aside, radius * seen[1] / aside, pixel);
    const float *out = result(got->entry, got->out, index);
    return is_at(out, pixel, 0) && has_depth(got->entry, out, seen[2]);
}

bool unproject_is_right(const Result *got, size_t index) {
    const float *ray = result(got->entry, got->out, index);
    double z = got->entry->gives_pairs ? 1 : ray[2];
    double pixel[2];
    through_lens(ray[0] / z, ray[1] / z, pixel);
    return is_at((const float *)got->in + 2 * index, pixel, got->entry->slack) &&
           (got->entry->gives_pairs || fabs(hypot(hypotf(ray[0], ray[1]), z) - 1) < 1e-6);
}

bool remap_is_right(const Result *got, size_t index) {
    size_t width = map_width(got->count);
    size_t row = index / width;
    double pixel[2];
    through_lens(((double)(index % width) - camera.cx) / camera.fx,
                 ((double)row - camera.cy) / camera.fy, pixel);
    return row >= got->count / width || is_at((const float *)got->out + 2 * index, pixel, 0);
}

// Where a result lies depends on all before it, so the last record answers for every one.
bool seen_is_right(const Result *got, size_t index) {
    const float *out = got->out;
    for (size_t i = 0; index == got->count - 1 && i < got->count; i++) {
        double seen[3];
        double pixel[2];
        in_camera(got->matrices, (const float *)got->in + 4 * i, seen);
        double a = seen[0] / seen[2];
        double b = seen[1] / seen[2];
        through_lens(a, b, pixel);
        if (seen[2] <= 0 || a * a + b * b >= camera.field_square || pixel[0] < -0.5 ||
            pixel[0] >= PICTURE_WIDTH - 0.5 || pixel[1] < -0.5 || pixel[1] >= PICTURE_HEIGHT - 0.5)
            continue;
        if (!is_at(out, pixel, 0) || !has_depth(got->entry, out, seen[2]))
            return false;
        out += 3;
    }
    return true;
}
