// Holds kernels of two layouts, `visible` and the camera quantities to what the manual says of
// every byte, for counts of 0 to 100 and a long one. Prints what fails.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "layout.h"
#include "support/random.h"

enum { MARGIN = 64, LONG_COUNT = 2203 };
static const double right_edge = 63.5, bottom_edge = 31.5;

typedef struct {
    double in[3], out[3];
    double inside; // how far within the picture or volume it lands; NaN or negative if it does not
} Point;

static void land(Point *point, double x, double y, double k1) {
    double gain = 64 * (1 + k1 * (x * x + y * y));
    double u = point->out[0] = 31.5 + gain * x;
    double v = point->out[1] = 15.5 + gain * y;
    point->inside = fmin(fmin(u + 0.5, v + 0.5), fmin(right_edge - u, bottom_edge - v));
    if (u == right_edge || v == bottom_edge)
        point->inside = -1e-9;
}

// The rig of layouts.py, worked out by hand. The camera is 0.25 m ahead of the lidar.
static void follow(Job job, Point *point) {
    const double *in = point->in;
    double *out = point->out;
    double depth = in[0] - 0.25;
    double x = job >= RAYS ? (in[0] - 31.5) / 64 : -in[1] / depth;
    double y = job >= RAYS ? (in[1] - 15.5) / 64 : -in[2] / depth;
    double length = sqrt(1 + x * x + y * y);
    if (job == TO_SPACE) {
        memcpy(out, (double[]){-in[1], -in[2], depth}, sizeof point->out);
    } else if (job == RAYS) {
        memcpy(out, (double[]){1 / length, -x / length, -y / length}, sizeof point->out);
    } else if (job == TO_CLIP) {
        memcpy(out, (double[]){x, -y, 2.2 - 4.8 / depth}, sizeof point->out);
        point->inside = 1 - fmax(fmax(fabs(out[0]), fabs(out[1])), fabs(out[2]));
    } else {
        land(point, x, y, job == TO_PLAIN ? 0 : 0.125);
        out[2] = depth;
    }
    if (isnan(x + y) || (job < RAYS && !(depth > 0)))
        point->inside = -1;
}

static double eighths(Random *random, int least, int most) {
    return (least + (int)xf_random_below(random, (size_t)(most - least) + 1)) / 8.0;
}

// Through the plain pinhole these are exact, and many lie on an edge. Elsewhere none is near one.
static Point draw_point(const Layout *layout, Random *random) {
    static const double depths[] = {1, 2, 2, 4, -2, 0};
    Point point = {0};
    do {
        double depth = depths[xf_random_below(random, layout->visible ? 6 : 4)];
        point.in[0] = layout->job >= RAYS ? eighths(random, -80, 600) : depth + 0.25;
        point.in[1] = layout->job >= RAYS ? eighths(random, -80, 330) : eighths(random, -12, 12);
        point.in[2] = eighths(random, -6, 6);
        if (layout->visible && xf_random_below(random, 20) == 0)
            point.in[xf_random_below(random, 2)] = (double)NAN;
        follow(layout->job, &point);
    } while (layout->visible && layout->job != TO_PLAIN && fabs(point.inside) < 1e-3);
    return point;
}

typedef struct {
    Side side;
    bool planar;
    size_t count, size;
    unsigned char *bytes; // the records lie between two margins
} Buffer;

static size_t place_of(const Buffer *buffer, size_t record, size_t number) {
    Side side = buffer->side;
    if (buffer->planar)
        return MARGIN + (number * buffer->count + record) * side.element;
    return MARGIN + record * (side.stride ? side.stride : side.numbers * side.element) +
           side.offset + number * side.element;
}

static void *allocate(size_t size) {
    void *memory = calloc(size + 1, 1);
    if (!memory)
        abort();
    return memory;
}

// Random bytes, with many that would spell a signalling NaN.
static Buffer new_buffer(Side side, bool planar, size_t count, Random *random) {
    size_t size =
        count * (side.stride ? side.stride : side.numbers * side.element) + 2 * (size_t)MARGIN;
    Buffer buffer = {side, planar, count, size, allocate(size)};
    for (size_t i = 0; i < size; i++) {
        uint64_t bits = xf_random_bits(random);
        buffer.bytes[i] = (unsigned char)(bits >> 62 == 0 ? 0xff : bits >> 62 == 1 ? 0xa0 : bits);
    }
    return buffer;
}

static Buffer copy_of(Buffer buffer) {
    buffer.bytes = memcpy(allocate(buffer.size), buffer.bytes, buffer.size);
    return buffer;
}

static void put_number(const Buffer *buffer, size_t record, size_t number, double value) {
    float single = (float)value;
    memcpy(buffer->bytes + place_of(buffer, record, number),
           buffer->side.element == 4 ? (void *)&single : &value, buffer->side.element);
}

static double number_in(const Buffer *buffer, size_t record, size_t number) {
    float single = 0;
    double value = 0;
    memcpy(buffer->side.element == 4 ? (void *)&single : &value,
           buffer->bytes + place_of(buffer, record, number), buffer->side.element);
    return buffer->side.element == 4 ? (double)single : value;
}

typedef struct {
    const Layout *layout;
    Point *points;
    Buffer in;       // as it was before the call
    Buffer out;      // as the kernel left it
    Buffer expected; // starts as the output did
} Trial;

// Brings the expected bytes of an output record up to date, from `source` or, if that is NULL, from
// whatever the kernel wrote there. The numbers are always the kernel's, and are checked apart.
static void expect_record(const Trial *trial, size_t record, const size_t *source) {
    const Layout *layout = trial->layout;
    size_t start = MARGIN + record * layout->out.stride;
    const unsigned char *from =
        source ? trial->in.bytes + MARGIN + *source * layout->in.stride : trial->out.bytes + start;
    if (!layout->two_layouts)
        memcpy(trial->expected.bytes + start, from, layout->out.stride);
    for (size_t i = 0; i < layout->copy_count; i++)
        memcpy(trial->expected.bytes + start + layout->copies[i].to,
               from + (source ? layout->copies[i].from : layout->copies[i].to),
               layout->copies[i].size);
    for (size_t k = 0; k < layout->out.numbers; k++) {
        size_t place = place_of(&trial->out, record, k);
        memcpy(trial->expected.bytes + place, trial->out.bytes + place, layout->out.element);
    }
}

static const char *judge(const Trial *trial, const size_t *indices, size_t returned) {
    const Layout *layout = trial->layout;
    double tolerance = layout->out.element == 4 ? 1e-5 : 1e-13;
    size_t kept = 0;
    for (size_t i = 0; i < trial->out.count; i++) {
        const Point *point = &trial->points[i];
        if (layout->visible && point->inside < 0)
            continue;
        if (indices && indices[kept] != i)
            return "an index is wrong";
        for (size_t k = 0; k < layout->out.numbers; k++)
            if (!(fabs(number_in(&trial->out, kept, k) - point->out[k]) <=
                  tolerance * (2 + fabs(point->out[k]))))
                return "a number is wrong";
        expect_record(trial, kept++, &i);
    }
    if (layout->visible && returned != kept)
        return "the count is wrong";
    while (kept < trial->out.count)
        expect_record(trial, kept++, NULL);
    if (indices && indices[kept] != 0)
        return "it writes past the indices";
    return memcmp(trial->out.bytes, trial->expected.bytes, trial->out.size) != 0
               ? "a byte beside the numbers is wrong"
               : NULL;
}

static void fill_input(const Trial *trial, size_t width, Random *random) {
    const Layout *layout = trial->layout;
    for (size_t i = 0; i < trial->in.count; i++) {
        Point *point = &trial->points[i];
        if (layout->job == MAP) {
            size_t row = i / width;
            *point = (Point){.in = {(double)(i % width), (double)row}};
            follow(MAP, point);
        } else {
            *point = draw_point(layout, random);
        }
        for (size_t k = 0; k < layout->in.numbers; k++)
            put_number(&trial->in, i, k, point->in[k]);
    }
}

static size_t call(const Trial *trial, const Buffer *in, size_t *indices, size_t count) {
    const Layout *layout = trial->layout;
    void *from[3];
    void *to[3];
    for (size_t k = 0; k < 3; k++) {
        from[k] =
            in->bytes + (layout->planar && k < in->side.numbers ? place_of(in, 0, k) : MARGIN);
        to[k] = trial->out.bytes +
                (layout->planar && k < layout->out.numbers ? place_of(&trial->out, 0, k) : MARGIN);
    }
    bool wide = layout->in.element == 8 || layout->out.element == 8;
    return run_kernel(layout, wide ? (void *)&(double){0.25} : &(float){0.25F}, from, to, indices,
                      count);
}

static bool holds(const Layout *layout, size_t count, bool in_place, Random *random) {
    size_t records = layout->job == MAP ? MAP_ROWS * count : count;
    Trial trial = {layout, allocate(records * sizeof(Point)),
                   .in = new_buffer(layout->in, layout->planar, records, random),
                   .out = new_buffer(layout->out, layout->planar, records, random)};
    fill_input(&trial, count, random);
    Buffer in = trial.in;
    if (in_place)
        in.bytes = memcpy(trial.out.bytes, trial.in.bytes, trial.in.size);
    trial.expected = copy_of(trial.out);
    bool listed = layout->visible && xf_random_below(random, 4) > 0;
    size_t *indices = listed ? allocate((count + 1) * sizeof(size_t)) : NULL;

    const char *fault = judge(&trial, indices, call(&trial, &in, indices, count));
    if (fault)
        printf("%s: %s, of %zu records%s\n", layout->declaration, fault, count,
               in_place ? " in place" : "");
    free(indices);
    free(trial.points);
    free(trial.in.bytes);
    free(trial.out.bytes);
    free(trial.expected.bytes);
    return !fault;
}

static bool can_overlap(const Layout *layout) {
    return layout->in.stride ? layout->in.stride == layout->out.stride
                             : memcmp(&layout->in, &layout->out, sizeof(Side)) == 0;
}

int main(int argc, char **argv) {
    Random random = {1};
    bool all_good = true;
    for (const Layout *layout = layouts; layout < layouts + layout_count; layout++) {
        open_kernel(layout, argv[argc - 1]);
        bool good = holds(layout, LONG_COUNT, false, &random);
        for (size_t count = 0; good && count <= 100; count++)
            good = holds(layout, count, false, &random) &&
                   (!can_overlap(layout) || holds(layout, count, true, &random));
        all_good &= good;
    }
    return all_good ? EXIT_SUCCESS : EXIT_FAILURE;
}
