#include "tools/pointfile/scan.h"

#include <math.h>

#include "tools/pointfile/binary.h"
#include "tools/pointfile/stream.h"

enum { MANY_RECORDS = 16, MOST_RECORDS = 1024 };

// Other data, read as float32, has exponents of every size.
#define LEAST_COORDINATE 1e-18
#define GREATEST_COORDINATE 1e9

static double float_at(Chars sample, size_t index) {
    return xf_load_number(sample.begin + 4 * index, FLOAT32, false);
}

// In nuScenes every fifth number is a laser's index. Read so, a KITTI scan would give coordinates.
static bool has_ring_numbers(Chars sample) {
    size_t count = xf_length(sample) / NUSCENES_STRIDE;
    bool fractions = false;
    for (size_t i = 0; i < count; i++) {
        double x = float_at(sample, 5 * i);
        double ring = float_at(sample, 5 * i + 4);
        if (!(ring >= 0 && ring < 256 && ring == floor(ring)))
            return false;
        fractions |= x != floor(x);
    }
    return fractions && count >= MANY_RECORDS;
}

// How many numbers are of each kind. NaN is of none.
typedef struct {
    size_t negative, over_one, fractional, nonzero, wild;
} Census;

static void count_in(Census *census, double value) {
    double size = fabs(value);
    census->negative += value < 0;
    census->over_one += size > 1;
    census->fractional += value > floor(value);
    census->nonzero += size > 0;
    census->wild +=
        (size > 0 && size < LEAST_COORDINATE) || (size > GREATEST_COORDINATE && isfinite(value));
}

typedef struct {
    size_t records;
    Census coordinates, x_and_z, fourth;
} Scan;

static Scan read_scan(Chars sample) {
    Scan scan = {.records = xf_length(sample) / KITTI_STRIDE};
    for (size_t i = 0; i < 4 * scan.records; i++) {
        count_in(i % 4 == 3 ? &scan.fourth : &scan.coordinates, float_at(sample, i));
        if (i % 2 == 0)
            count_in(&scan.x_and_z, float_at(sample, i));
    }
    return scan;
}

// With records of another size, every fourth number would be much like the rest. With round
// numbers in float64, every other one would be zero.
static bool fourth_is_intensity(const Scan *scan) {
    const Census *fourth = &scan->fourth;
    const Census *others = &scan->coordinates;
    if (fourth->negative > 0 || scan->x_and_z.nonzero == 0)
        return others->nonzero + fourth->nonzero == 0 && scan->records > 0;
    return (fourth->over_one == 0 && others->over_one + others->negative > 0) ||
           (fourth->fractional == 0 && others->fractional > 0) ||
           (scan->records >= MANY_RECORDS && 4 * others->negative > scan->records);
}

// The usual records of float32 that a file's size allows: "--stride 12 or --stride 24".
static const char *fitting_strides(Arena *arena, uint64_t size) {
    static const unsigned strides[] = {12, 20, 24, 28};
    Text text = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(strides); i++)
        if (size > 0 && size % strides[i] == 0)
            xf_print(&text, "%s--stride %u", text.length ? " or " : "", strides[i]);
    return xf_string(&text);
}

void xf_question_scan(Job *job) {
    size_t most = (size_t)MOST_RECORDS * NUSCENES_STRIDE;
    Chars sample = xf_peek(job, most);
    sample.end = xf_length(sample) > most ? sample.begin + most : sample.end;
    if (has_ring_numbers(sample))
        xf_refuse(job, WHOLE_FILE, "ambiguous",
                  "a .bin file is taken for KITTI, but this looks like nuScenes' 20-byte records\n"
                  "give --format nuscenes or --format kitti");
    Scan scan = read_scan(sample);
    if (8 * scan.coordinates.wild > scan.records)
        xf_refuse(job, WHOLE_FILE, "unknown-format",
                  "a .bin file is taken for a KITTI scan, but this does not hold float32 "
                  "coordinates\nif it has points in fixed records, give --stride and --type");
    if (fourth_is_intensity(&scan))
        return;

    uint64_t size = xf_length(sample) < most ? xf_length(sample) : job->files->input_size;
    const char *strides = fitting_strides(job->arena, size);
    const char *advice =
        xf_format(job->arena, "if its records have another size, give --stride%s%s",
                  *strides ? "; its size allows " : "", strides);
    if (size % KITTI_STRIDE != 0)
        xf_refuse(job, (PointPlace){.byte = size - size % KITTI_STRIDE, .binary = true},
                  "unknown-format",
                  "a .bin file is taken for a KITTI scan, but this has neither whole 16-byte "
                  "records nor their intensities\n%s",
                  advice);
    if (*strides || size == 0 || scan.fourth.negative > 0 || scan.x_and_z.nonzero == 0)
        xf_caution(job, WHOLE_FILE, "assumed",
                   "this is read as a KITTI scan, but every fourth number looks like no "
                   "intensity\ngive --format kitti if it is one; %s",
                   advice);
}
