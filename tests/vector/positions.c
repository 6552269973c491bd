// Holds each kernel's vector body to two things: it agrees with the scalar body, and a record gets
// the same bits wherever it stands, so whichever loop takes it. Prints what fails.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "case.h"
#include "support/random.h"

enum {
    LONG_RUN = 20 << 10, // bytes of output, enough for a kernel to align its stores
    STREAMED_RUN = 17 << 20,
    MARGIN = 128,
    UNTOUCHED = 0xa5,
    PARAM_NUMBERS = 64,
};

typedef struct {
    const Case *kernel;
    size_t count;
    double params[PARAM_NUMBERS];
    void *in[MOST_PLANES], *expected[MOST_PLANES], *out[MOST_PLANES];
} Trial;

static void put_number(unsigned char *at, size_t element, double number) {
    uint16_t depth = (uint16_t)(fabs(number) * 1000);
    float single = (float)number;
    memcpy(at, element == 2 ? (void *)&depth : element == 4 ? (void *)&single : &number, element);
}

static double number_at(const unsigned char *at, size_t element) {
    float single = 0;
    double number = 0;
    memcpy(element == 4 ? (void *)&single : &number, at, element);
    return element == 4 ? (double)single : number;
}

static bool starts_number(const Case *kernel, Records records, size_t byte) {
    byte %= records.size;
    if (kernel->fields[0].numbers == 0)
        return true;
    for (size_t i = 0; i < MOST_FIELDS; i++)
        if (byte - kernel->fields[i].offset < kernel->fields[i].numbers * records.element)
            return true;
    return false;
}

// Numbers that no path here is near singular at, between bytes of any value.
static void fill(const Case *kernel, unsigned char *bytes, size_t size, Random *random) {
    for (size_t at = 0; at < size;) {
        if (starts_number(kernel, kernel->in, at)) {
            put_number(bytes + at, kernel->in.element, xf_random_between(random, 0.5, 2));
            at += kernel->in.element;
        } else {
            bytes[at++] = (unsigned char)xf_random_bits(random);
        }
    }
}

static void *allocate(size_t size) {
    void *memory = aligned_alloc(MARGIN, (size / MARGIN + 4) * MARGIN);
    if (!memory)
        abort();
    return memory;
}

static bool plane_is_near(const Trial *trial, const unsigned char *a, const unsigned char *b) {
    Records records = trial->kernel->out;
    for (size_t at = 0; at < trial->count * records.size;) {
        if (!starts_number(trial->kernel, records, at)) {
            if (a[at] != b[at])
                return false;
            at++;
            continue;
        }
        double x = number_at(a + at, records.element);
        double y = number_at(b + at, records.element);
        if (!(fabs(x - y) <= (records.element == 4 ? 1e-4 : 1e-12) * (1 + fabs(y))))
            return false;
        at += records.element;
    }
    return true;
}

static bool agrees_with_scalar(const Trial *trial) {
    trial->kernel->run_scalar(trial->params, trial->in, trial->out, trial->count);
    for (size_t i = 0; i < trial->kernel->planes; i++)
        if (!plane_is_near(trial, trial->expected[i], trial->out[i])) {
            printf("%s: differs from the scalar body\n", trial->kernel->name);
            return false;
        }
    return true;
}

static bool is_untouched(const unsigned char *margin) {
    return margin[0] == UNTOUCHED && memcmp(margin, margin + 1, MARGIN - 1) == 0;
}

// Does `count` records from `first` again, with the output `shift` bytes out of alignment.
static bool repeats(const Trial *trial, size_t first, size_t count, size_t shift, bool in_place) {
    const Case *kernel = trial->kernel;
    size_t size = count * kernel->out.size;
    void *in[MOST_PLANES] = {0};
    void *out[MOST_PLANES] = {0};
    for (size_t i = 0; i < kernel->planes; i++) {
        memset(trial->out[i], UNTOUCHED, size + (size_t)3 * MARGIN);
        in[i] = (char *)trial->in[i] + first * kernel->in.size;
        out[i] = (char *)trial->out[i] + MARGIN + shift;
        if (in_place)
            in[i] = memcpy(out[i], in[i], size);
    }
    kernel->run(trial->params, in, out, count);
    for (size_t i = 0; i < kernel->planes; i++) {
        const unsigned char *bytes = out[i];
        if (memcmp(bytes, (char *)trial->expected[i] + first * kernel->out.size, size) != 0 ||
            !is_untouched(bytes - MARGIN) || !is_untouched(bytes + size)) {
            printf("%s: %zu records from %zu change when shifted by %zu bytes%s\n", kernel->name,
                   count, first, shift, in_place ? ", in place" : "");
            return false;
        }
    }
    return true;
}

static bool repeats_anywhere(const Trial *trial, size_t count, Random *random) {
    const Case *kernel = trial->kernel;
    size_t first = kernel->is_raster ? 0 : xf_random_below(random, trial->count - count + 1);
    size_t shift = xf_random_below(random, 64);
    if (kernel->fields[0].numbers == 0 || xf_random_below(random, 4) > 0)
        shift -= shift % kernel->out.element;
    return repeats(trial, first, count, shift, false) &&
           (kernel->in.size != kernel->out.size || repeats(trial, first, count, shift, true));
}

static bool holds(const Case *kernel, Random *random) {
    Trial trial = {.kernel = kernel};
    size_t long_count = LONG_RUN / kernel->out.size + 100;
    trial.count = kernel->streams ? STREAMED_RUN / kernel->out.size : long_count;
    size_t element = kernel->in.element > kernel->out.element ? 8 : kernel->out.element;
    for (size_t i = 0; i < PARAM_NUMBERS; i++)
        put_number((unsigned char *)trial.params + i * element, element,
                   xf_random_between(random, 0.5, 2));
    for (size_t i = 0; i < kernel->planes; i++) {
        trial.in[i] = allocate(trial.count * kernel->in.size);
        trial.expected[i] = allocate(trial.count * kernel->out.size);
        trial.out[i] = allocate(trial.count * kernel->out.size);
        fill(kernel, trial.in[i], trial.count * kernel->in.size, random);
    }
    kernel->run(trial.params, trial.in, trial.expected, trial.count);

    bool good = agrees_with_scalar(&trial) && repeats_anywhere(&trial, trial.count - 1, random);
    for (size_t count = 0; good && count < 70; count++)
        good = repeats_anywhere(&trial, count, random);
    for (size_t less = 0; good && less < 20; less++)
        good = repeats_anywhere(&trial, long_count - less, random);
    for (size_t i = 0; i < kernel->planes; i++) {
        free(trial.in[i]);
        free(trial.expected[i]);
        free(trial.out[i]);
    }
    return good;
}

int main(void) {
    Random random = {1};
    bool good = true;
    for (size_t i = 0; i < case_count; i++)
        good &= holds(&cases[i], &random);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
