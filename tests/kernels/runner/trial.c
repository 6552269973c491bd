#include "trial.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

enum { CANARY = 0xA5 };

typedef struct {
    const Side *side;
    const Region *regions;
    unsigned char *planes[PLANE_LIMIT];
    size_t plane_count;
    size_t row_bytes, bytes; // of each plane
} Buffer;

size_t type_size(Type type) {
    static const size_t sizes[] = {[F32] = 4, [F64] = 8, [U16] = 2};
    return sizes[type];
}

size_t plane_count(const Case *test) {
    return test->layout == PLANAR ? test->out.places.count : 1;
}

__attribute__((format(printf, 1, 2))) static bool fail(const char *format, ...) {
    size_t used = strlen(report);
    va_list args;
    va_start(args, format);
    (void)vsnprintf(report + used, sizeof report - used, format, args);
    va_end(args);
    return false;
}

static void store(unsigned char *place, Type type, double value) {
    if (type == F32)
        memcpy(place, &(float){(float)value}, sizeof(float));
    else if (type == F64)
        memcpy(place, &value, sizeof value);
    else
        memcpy(place, &(uint16_t){(uint16_t)value}, sizeof(uint16_t));
}

static double load(const unsigned char *place, Type type) {
    float narrow = 0;
    double wide = 0;
    if (type == F32)
        memcpy(&narrow, place, sizeof narrow);
    else
        memcpy(&wide, place, sizeof wide);
    return type == F32 ? narrow : wide;
}

// Noise, rich in the signalling NaNs that would not survive being treated as numbers.
static void fill_with_noise(unsigned char *bytes, size_t size) {
    static uint64_t state = 1;
    for (size_t i = 0; i < size; i += sizeof state) {
        state = state * UINT64_C(6364136223846793005) + 1;
        uint64_t bits = state >> 62 ? state ^ state >> 29 : UINT64_C(0x7ff000017f800001);
        memcpy(bytes + i, &bits, size - i < sizeof bits ? size - i : sizeof bits);
    }
}

static size_t margin(const unsigned char *begin, const unsigned char *end) {
    return end - begin < MARGIN ? (size_t)(end - begin) : MARGIN;
}

static Buffer place_buffer(const Trial *trial, const Side *side, const Region *regions, size_t gap,
                           size_t row_padding) {
    Buffer buffer = {side, regions, .plane_count = plane_count(trial->test),
                     .row_bytes = (trial->count + row_padding) * side->size};
    if (trial->height > 0 && trial->count > 0) // the last row need not have its padding
        buffer.bytes = (trial->height - 1) * buffer.row_bytes + trial->count * side->size;
    size_t grain = trial->test->layout == STRIDED ? 1 : type_size(side->type);
    for (size_t i = 0; i < buffer.plane_count; i++) {
        size_t offset = gap * (i + 1) * grain % 64; // planes are aligned differently
        unsigned char *begin =
            trial->at_end ? regions[i].end - buffer.bytes - offset : regions[i].begin + offset;
        size_t before = margin(regions[i].begin, begin);
        memset(begin - before, CANARY,
               before + buffer.bytes + margin(begin + buffer.bytes, regions[i].end));
        buffer.planes[i] = begin;
    }
    return buffer;
}

static unsigned char *number_at(const Trial *trial, const Buffer *buffer, size_t column, size_t row,
                                size_t number) {
    size_t place = (size_t)buffer->side->places.at[number];
    unsigned char *first =
        trial->test->layout == PLANAR ? buffer->planes[place] : buffer->planes[0] + place;
    return first + row * buffer->row_bytes + column * buffer->side->size;
}

static void put_record(const Trial *trial, const Buffer *in, size_t column, size_t row,
                       const Record *record) {
    for (size_t i = 0; i < record->inputs.count; i++)
        store(number_at(trial, in, column, row, i), in->side->type, record->inputs.at[i]);
}

static bool in_raster(const Trial *trial, const Record *pixel) {
    return pixel->column < trial->count && pixel->row < trial->height;
}

// Each count starts at another record.
static const Record *record_at(const Trial *trial, size_t index) {
    return &trial->round->records[(index + trial->count) % trial->round->record_count];
}

static void fill_input(const Trial *trial, const Buffer *in) {
    if (trial->test->shape == RASTER) {
        for (size_t row = 0; row < trial->height && in->bytes > 0; row++)
            memset(number_at(trial, in, 0, row, 0), 0, trial->count * in->side->size);
        for (size_t i = 0; i < trial->round->record_count; i++) {
            const Record *pixel = &trial->round->records[i];
            if (in_raster(trial, pixel))
                put_record(trial, in, pixel->column, pixel->row, pixel);
        }
        return;
    }
    if (trial->test->layout == STRIDED)
        fill_with_noise(in->planes[0], in->bytes);
    for (size_t i = 0; i < trial->count; i++)
        put_record(trial, in, i, 0, record_at(trial, i));
}

static void call(const Trial *trial, const Kernel *kernel, const Buffer *in, Buffer *out) {
    const Numbers *params = &trial->round->params;
    size_t size = type_size(trial->test->param_type);
    unsigned char *packed = trial->workspace->params.end - params->count * size;
    for (size_t i = 0; i < params->count; i++)
        store(packed + i * size, trial->test->param_type, params->at[i]);
    bool planar = trial->test->layout == PLANAR;
    call_kernel(kernel, &(Call){packed, planar ? (const void *)in->planes : in->planes[0],
                                planar ? (void *)out->planes : out->planes[0], trial->count,
                                trial->height, in->row_bytes});
}

static bool check_record(const Trial *trial, const Buffer *out, size_t column, size_t row,
                         const Record *record) {
    size_t outputs = out->side->places.count;
    for (size_t start = 0; start < record->limits.count; start += 2 * outputs) {
        const double *limit = record->limits.at + start;
        double value = 0;
        size_t i = 0;
        for (; i < outputs; i++, limit += 2) {
            value = load(number_at(trial, out, column, row, i), out->side->type);
            if (isnan(limit[0]) ? !isnan(value) : !(value >= limit[0] && value <= limit[1]))
                break;
        }
        if (i == outputs)
            break;
        if (start + 2 * outputs == record->limits.count)
            return fail(": number %zu of record %zu (sample %td) is %.17g, not %.17g to %.17g", i,
                        row * trial->count + column, record - trial->round->records, value,
                        limit[0], limit[1]);
    }
    return true;
}

// The pixels that are not samples have depth 0. Samples are wiped once checked, to leave all NaNs.
static bool check_raster(const Trial *trial, const Buffer *out) {
    for (size_t i = 0; i < trial->round->record_count; i++) {
        const Record *pixel = &trial->round->records[i];
        if (in_raster(trial, pixel) && !check_record(trial, out, pixel->column, pixel->row, pixel))
            return false;
        for (size_t j = 0; in_raster(trial, pixel) && j < 3; j++)
            store(number_at(trial, out, pixel->column, pixel->row, j), out->side->type, NAN);
    }
    size_t size = type_size(out->side->type);
    for (size_t at = 0; at < out->bytes; at += size)
        if (!isnan(load(out->planes[0] + at, out->side->type)))
            return fail(": pixel %zu has depth 0, and does not give NaN", at / out->side->size);
    return true;
}

static bool check_numbers(const Trial *trial, const Buffer *out) {
    if (trial->test->shape == RASTER)
        return check_raster(trial, out);
    for (size_t i = 0; i < trial->count; i++)
        if (!check_record(trial, out, i, 0, record_at(trial, i)))
            return false;
    return true;
}

// The places of a strided record's numbers are in order, so the rest lies between them.
static bool check_other_bytes(const Trial *trial, const Buffer *out, const unsigned char *given) {
    const Side *side = out->side;
    for (size_t i = 0, begin = 0; i <= side->places.count; i++) {
        size_t end = i < side->places.count ? (size_t)side->places.at[i] : side->size;
        for (size_t record = 0; begin < end && record < trial->count; record++) {
            size_t at = record * side->size + begin;
            if (memcmp(out->planes[0] + at, given + at, end - begin) != 0)
                return fail(": bytes %zu to %zu of record %zu were not kept", begin, end - 1,
                            record);
        }
        begin = end + type_size(side->type);
    }
    return true;
}

static bool is_canary(const unsigned char *bytes, size_t size) {
    return size == 0 || (bytes[0] == CANARY && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static bool check_margins(const Buffer *buffer) {
    for (size_t i = 0; i < buffer->plane_count; i++) {
        const unsigned char *begin = buffer->planes[i];
        const unsigned char *end = begin + buffer->bytes;
        size_t before = margin(buffer->regions[i].begin, begin);
        if (!is_canary(begin - before, before) ||
            !is_canary(end, margin(end, buffer->regions[i].end)))
            return fail(": it wrote outside its records");
    }
    return true;
}

// Whether each plane has the bytes that were saved at the start of its region.
static bool matches(const Buffer *buffer, const Region *saved) {
    for (size_t i = 0; i < buffer->plane_count; i++)
        if (memcmp(buffer->planes[i], saved[i].begin, buffer->bytes) != 0)
            return false;
    return true;
}

static void save(const Buffer *buffer, const Region *saved) {
    for (size_t i = 0; i < buffer->plane_count; i++)
        memcpy(saved[i].begin, buffer->planes[i], buffer->bytes);
}

// Which NaN comes out depends on the order of an instruction's operands, and is not promised.
static void unify_nans(const Trial *trial, const Buffer *out) {
    for (size_t record = 0; record < trial->count * trial->height; record++)
        for (size_t i = 0; i < out->side->places.count; i++) {
            unsigned char *number = number_at(trial, out, record, 0, i);
            if (isnan(load(number, out->side->type)))
                store(number, out->side->type, NAN);
        }
}

static bool check_twin(const Trial *trial, const Kernel *kernel, const Kernel *twin,
                       const Buffer *in, Buffer *out) {
    call(trial, twin, in, out);
    unify_nans(trial, out);
    save(out, trial->workspace->copy);
    for (size_t i = 0; i < out->plane_count; i++)
        memset(out->planes[i], CANARY, out->bytes);
    call(trial, kernel, in, out);
    unify_nans(trial, out);
    return matches(out, trial->workspace->copy) || fail(": threads change the bits");
}

bool run_trial(const Trial *trial, const Kernel *kernel, const Kernel *twin) {
    const Case *test = trial->test;
    const Workspace *space = trial->workspace;
    (void)snprintf(report, sizeof report, "round %td, %zu x %zu records%s, %zu and %zu from the %s",
                   trial->round - test->rounds, trial->count, trial->height,
                   trial->in_place ? " in place" : "", trial->in_gap, trial->out_gap,
                   trial->at_end ? "end" : "start");
    Buffer in = place_buffer(trial, &test->in, space->in, trial->in_gap, trial->row_padding);
    Buffer out =
        trial->in_place ? in : place_buffer(trial, &test->out, space->out, trial->out_gap, 0);
    fill_input(trial, &in);
    save(&in, space->copy);
    call(trial, kernel, &in, &out);
    return check_margins(&in) && check_margins(&out) &&
           (trial->in_place || matches(&in, space->copy) || fail(": its input changed")) &&
           (test->layout != STRIDED || check_other_bytes(trial, &out, space->copy[0].begin)) &&
           check_numbers(trial, &out) &&
           (!twin || trial->in_place || check_twin(trial, kernel, twin, &in, &out));
}
