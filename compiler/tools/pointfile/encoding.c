// Each code unit is translated alone, a surrogate as if it were a character, so that even
// ill-formed text comes back as it was.
#include "tools/pointfile/encoding.h"

#include <errno.h>

#include "support/unicode.h"
#include "tools/pointfile/stream.h"

enum { UNITS_SIZE = 64 << 10, UNITS_SAMPLED = 16, LONGEST_UTF8 = 4 };

typedef struct {
    size_t width;
    bool big_endian;
} UnitForm;

typedef struct Transcoder {
    UnitForm form;
    Buffer incoming;
    Chars undecoded;
    uint32_t partial; // of the unit being written
    int bytes_to_come;
    char outgoing[UNITS_SIZE];
} Transcoder;

static unsigned shift_of_byte(UnitForm form, size_t index) {
    return 8 * (unsigned)(form.big_endian ? form.width - 1 - index : index);
}

static uint32_t read_unit(const char *bytes, UnitForm form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit |= (uint32_t)(unsigned char)bytes[i] << shift_of_byte(form, i);
    return unit;
}

// It starts with a mark, or with ASCII text for the most part.
static bool has_form(Chars start, UnitForm form) {
    size_t units = xf_length(start) / form.width;
    units = units < UNITS_SAMPLED ? units : UNITS_SAMPLED;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = read_unit(start.begin + i * form.width, form);
        if (i == 0 && unit == 0xFEFF)
            return true;
        if (unit == 0 || unit > 0x10FFFF)
            return false;
        ascii += unit >= '\t' && unit < 0x7F;
    }
    return ascii >= 2 && 4 * ascii >= 3 * units;
}

// What has been read so far is taken back out of the buffer, to be decoded.
static void start_transcoding(Job *job, UnitForm form, Chars start) {
    Transcoder *transcoder = job->transcoder = NEW(job->arena, Transcoder);
    transcoder->form = form;
    xf_grow_buffer(job, &transcoder->incoming, xf_length(start) + UNITS_SIZE);
    char *copy = memcpy(transcoder->incoming.bytes, start.begin, xf_length(start));
    transcoder->undecoded = (Chars){copy, copy + xf_length(start)};
    job->in.end = job->in.cursor;
    job->in.ended = false;
}

void xf_detect_encoding(Job *job) {
    static const UnitForm forms[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    Chars start = xf_peek(job, sizeof(uint32_t) * UNITS_SAMPLED);
    for (size_t i = 0; i < COUNT_OF(forms) && !job->transcoder; i++)
        if (has_form(start, forms[i]))
            start_transcoding(job, forms[i], start);
    start = xf_peek(job, 3);
    if (xf_length(start) >= 3 && memcmp(start.begin, "\xEF\xBB\xBF", 3) == 0)
        xf_pass(job, 3);
}

static size_t read_bytes(Job *job, char *bytes, size_t room) {
    const PointFiles *files = job->files;
    files->progress(files->context, job->in.bytes_read);
    ptrdiff_t size = files->read(files->context, bytes, room, job->in.bytes_read);
    if (size < 0) // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs meanwhile
        xf_refuse(job, WHOLE_FILE, "cannot-read", "cannot read it: %s", strerror(errno));
    job->in.bytes_read += (uint64_t)size;
    return (size_t)size;
}

static bool await_unit(Job *job, Transcoder *transcoder) {
    while (xf_length(transcoder->undecoded) < transcoder->form.width) {
        size_t held = xf_length(transcoder->undecoded);
        char *begin = memmove(transcoder->incoming.bytes, transcoder->undecoded.begin, held);
        size_t size = read_bytes(job, begin + held, UNITS_SIZE - held);
        transcoder->undecoded = (Chars){begin, begin + held + size};
        if (size == 0 && held > 0)
            xf_refuse(job, WHOLE_FILE, "truncated", "it ends in the middle of a UTF-%zu character",
                      8 * transcoder->form.width);
        if (size == 0)
            return false;
    }
    return true;
}

static char *put_as_utf8(char *out, uint32_t unit) {
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trailing = (unit >= 0x80) + (unit >= 0x800) + (unit >= 0x10000);
    *out++ = (char)(lead[trailing] | unit >> (6 * trailing));
    while (trailing-- > 0)
        *out++ = (char)(0x80 | ((unit >> (6 * trailing)) & 0x3F));
    return out;
}

size_t xf_read_decoded(Job *job, char *bytes, size_t room) {
    Transcoder *transcoder = job->transcoder;
    if (!transcoder)
        return read_bytes(job, bytes, room);
    if (!await_unit(job, transcoder))
        return 0;
    char *out = bytes;
    Chars *units = &transcoder->undecoded;
    while (xf_length(*units) >= transcoder->form.width && out + LONGEST_UTF8 <= bytes + room) {
        uint32_t unit = read_unit(units->begin, transcoder->form);
        if (unit > 0x10FFFF)
            xf_refuse(job, WHOLE_FILE, "malformed", "it starts as UTF-32 text, but is not");
        out = put_as_utf8(out, unit);
        units->begin += transcoder->form.width;
    }
    return (size_t)(out - bytes);
}

static void write_bytes(Job *job, const char *bytes, size_t size) {
    job->outcome.write_error = xf_write_all(job->files, bytes, size, job->outcome.output_size);
    if (job->outcome.write_error)
        longjmp(job->stop, 1);
    job->outcome.output_size += size;
}

// Returns whether the byte completes a unit.
static bool take_utf8(Transcoder *transcoder, unsigned char byte) {
    if (xf_continues_character((char)byte)) {
        transcoder->partial = transcoder->partial << 6 | (byte & 0x3FU);
        return --transcoder->bytes_to_come == 0;
    }
    transcoder->bytes_to_come = (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    transcoder->partial = byte & (0x7FU >> transcoder->bytes_to_come);
    return transcoder->bytes_to_come == 0;
}

void xf_write_encoded(Job *job, const char *bytes, size_t size) {
    Transcoder *transcoder = job->transcoder;
    if (!transcoder) {
        write_bytes(job, bytes, size);
        return;
    }
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        if (!take_utf8(transcoder, (unsigned char)bytes[i]))
            continue;
        for (size_t k = 0; k < transcoder->form.width; k++)
            transcoder->outgoing[used++] =
                (char)(transcoder->partial >> shift_of_byte(transcoder->form, k));
        if (used == UNITS_SIZE) {
            write_bytes(job, transcoder->outgoing, used);
            used = 0;
        }
    }
    write_bytes(job, transcoder->outgoing, used);
}
