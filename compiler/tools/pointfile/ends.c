#include "tools/pointfile/ends.h"

#include <errno.h>

#include "support/system.h"
#include "support/unicode.h"
#include "tools/pointfile/stream.h"

enum { UNITS_SIZE = 64 << 10 };

typedef struct Transcoder {
    Encoding encoding;
    Buffer incoming;
    Chars undecoded;
    Widener widener;
    char outgoing[UNITS_SIZE];
} Transcoder;

// What has been read so far is taken back out of the buffer, to be decoded.
static void start_transcoding(Job *job, Encoding encoding, Chars start) {
    Transcoder *transcoder = job->transcoder = NEW(job->arena, Transcoder);
    transcoder->encoding = transcoder->widener.encoding = encoding;
    xf_grow_buffer(job, &transcoder->incoming, xf_length(start) + UNITS_SIZE);
    char *copy = memcpy(transcoder->incoming.bytes, start.begin, xf_length(start));
    transcoder->undecoded = (Chars){copy, copy + xf_length(start)};
    job->in.end = job->in.cursor;
    job->in.ended = false;
}

void xf_start_text(Job *job) {
    Chars start = xf_peek(job, ENCODING_SAMPLE_SIZE);
    Encoding encoding = xf_detect_encoding(start.begin, xf_length(start));
    if (encoding.width > 1)
        start_transcoding(job, encoding, start);
    start = xf_peek(job, 3);
    if (xf_length(start) >= 3 && memcmp(start.begin, "\xEF\xBB\xBF", 3) == 0)
        xf_pass(job, 3);
}

static size_t read_bytes(Job *job, char *bytes, size_t room) {
    const PointFiles *files = job->files;
    ptrdiff_t size = files->read(files->context, bytes, room, job->in.bytes_read);
    if (size < 0)
        xf_refuse(job, WHOLE_FILE, "cannot-read", "cannot read it: %s",
                  xf_describe_error(job->arena, errno));
    job->in.bytes_read += (uint64_t)size;
    return (size_t)size;
}

static bool await_unit(Job *job, Transcoder *transcoder) {
    while (xf_length(transcoder->undecoded) < transcoder->encoding.width) {
        size_t held = xf_length(transcoder->undecoded);
        char *begin = memmove(transcoder->incoming.bytes, transcoder->undecoded.begin, held);
        size_t size = read_bytes(job, begin + held, UNITS_SIZE - held);
        transcoder->undecoded = (Chars){begin, begin + held + size};
        if (size == 0 && held > 0)
            xf_refuse(job, WHOLE_FILE, "truncated", "it ends in the middle of a UTF-%zu character",
                      8 * transcoder->encoding.width);
        if (size == 0)
            return false;
    }
    return true;
}

size_t xf_read_decoded(Job *job, char *bytes, size_t room) {
    Transcoder *transcoder = job->transcoder;
    if (!transcoder)
        return read_bytes(job, bytes, room);
    if (!await_unit(job, transcoder))
        return 0;
    char *out = bytes;
    Chars *units = &transcoder->undecoded;
    while (xf_length(*units) >= transcoder->encoding.width && out + LONGEST_UTF8 <= bytes + room) {
        size_t length = xf_narrow_unit(transcoder->encoding, units->begin, out);
        if (length == 0)
            xf_refuse(job, WHOLE_FILE, "malformed", "it starts as UTF-32 text, but is not");
        out += length;
        units->begin += transcoder->encoding.width;
    }
    return (size_t)(out - bytes);
}

static void write_bytes(Job *job, const char *bytes, size_t size) {
    int error = xf_write_all(job->files, bytes, size, job->outcome.output_size);
    if (error)
        xf_fail_to_write(job, error);
    job->outcome.output_size += size;
}

void xf_write_encoded(Job *job, const char *bytes, size_t size) {
    Transcoder *transcoder = job->transcoder;
    if (!transcoder) {
        write_bytes(job, bytes, size);
        return;
    }
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        used += xf_widen_byte(&transcoder->widener, bytes[i], transcoder->outgoing + used);
        if (used == UNITS_SIZE) {
            write_bytes(job, transcoder->outgoing, used);
            used = 0;
        }
    }
    write_bytes(job, transcoder->outgoing, used);
}
