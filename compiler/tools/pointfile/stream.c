#include "tools/pointfile/stream.h"

#include <errno.h>
#include <stdlib.h>

#include "tools/pointfile/ends.h"
#include "tools/pointfile/splice.h"

enum {
    FIRST_READ = 16 << 10, // so that a small file takes little memory
    READ_SIZE = 256 << 10, // small enough to stay in the cache between the read and the write
    LEAST_READ = 4 << 10,
    WRITE_SIZE = 64 << 10,
};

static void free_buffer(void *buffer) {
    free(((Buffer *)buffer)->bytes);
}

void xf_grow_buffer(Job *job, Buffer *buffer, size_t size) {
    if (buffer->bytes && size <= buffer->capacity)
        return;
    if (!buffer->bytes)
        xf_arena_defer(job->arena, free_buffer, buffer);
    char *bytes = size < SIZE_MAX / 2 ? realloc(buffer->bytes, size + SLACK) : NULL;
    if (!bytes)
        xf_out_of_memory(job->arena);
    *buffer = (Buffer){bytes, size};
}

void xf_open_streams(Job *job) {
    xf_grow_buffer(job, &job->in.buffer, FIRST_READ);
    job->in.unwritten = job->in.cursor = job->in.end = job->in.buffer.bytes;
    job->out.begin = job->out.at = xf_alloc(job->arena, WRITE_SIZE + SLACK, 1);
    job->out.limit = job->out.begin + WRITE_SIZE;
}

void xf_close_streams(Job *job) {
    xf_pass_line(job);
    xf_pass_many(job, UINT64_MAX);
    xf_write_passed(job);
    xf_flush_outflow(job);
}

void xf_flush_outflow(Job *job) {
    xf_write_encoded(job, job->out.begin, (size_t)(job->out.at - job->out.begin));
    job->out.at = job->out.begin;
}

void xf_emit(Job *job, const char *bytes, size_t size) {
    bool worth_a_write = size >= WRITE_SIZE / 2;
    if (worth_a_write || size > (size_t)(job->out.limit - job->out.at))
        xf_flush_outflow(job);
    if (worth_a_write) {
        xf_write_encoded(job, bytes, size);
    } else {
        memcpy(job->out.at, bytes, size);
        job->out.at += size;
    }
}

void xf_drop(Job *job, size_t size) {
    xf_write_passed(job);
    job->in.cursor += size;
    job->in.unwritten = job->in.cursor;
}

int xf_write_all(const PointFiles *files, const char *bytes, size_t size, uint64_t offset) {
    for (size_t done = 0; done < size;) {
        ptrdiff_t count = files->write(files->context, bytes + done, size - done, offset + done);
        if (count <= 0)
            return count < 0 && errno ? errno : EIO;
        done += (size_t)count;
    }
    return 0;
}

void xf_leap(Job *job, uint64_t size) {
    Inflow *in = &job->in;
    in->bytes_read = in->buffer_offset = xf_at_byte(job, in->cursor).byte + size;
    in->unwritten = in->cursor = in->end = in->buffer.bytes;
    in->ended = false;
    job->outcome.output_size += size;
}

static void read_more(Job *job) {
    Inflow *in = &job->in;
    xf_write_passed(job);
    size_t held = (size_t)(in->end - in->cursor);
    if (in->cursor > in->buffer.bytes) {
        in->buffer_offset += (uint64_t)(in->cursor - in->buffer.bytes);
        memmove(in->buffer.bytes, in->cursor, held);
    }
    bool proves_large = in->buffer.capacity < READ_SIZE && in->bytes_read >= in->buffer.capacity;
    if (proves_large || in->buffer.capacity - held < LEAST_READ)
        xf_grow_buffer(job, &in->buffer, 2 * in->buffer.capacity);
    size_t room = in->buffer.capacity - held;
    size_t size =
        xf_read_decoded(job, in->buffer.bytes + held, room < READ_SIZE ? room : READ_SIZE);
    in->unwritten = in->cursor = in->buffer.bytes;
    in->end = in->cursor + held + size;
    in->ended = size == 0;
    memset(in->end, '\n', SLACK); // stops line_end
}

Chars xf_peek(Job *job, size_t size) {
    while ((size_t)(job->in.end - job->in.cursor) < size && !job->in.ended)
        read_more(job);
    return (Chars){job->in.cursor, job->in.end};
}

bool xf_pass_many(Job *job, uint64_t size) {
    while (size > 0) {
        size_t held = xf_length(xf_peek(job, 1));
        if (held == 0)
            return false;
        size_t step = held < size ? held : (size_t)size;
        xf_pass(job, step);
        size -= step;
    }
    return true;
}

uint64_t xf_bytes_left(const Job *job) {
    uint64_t offset = xf_at_byte(job, job->in.cursor).byte;
    uint64_t size = job->files->input_size;
    return size == 0 || size < offset || job->transcoder ? UINT64_MAX : size - offset;
}

// The first \n or \r, found eight bytes at a time.
static inline char *line_end(char *at) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (;; at += 8) {
        uint64_t word = 0;
        memcpy(&word, at, 8);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        word = __builtin_bswap64(word);
#endif
        uint64_t feeds = word ^ (ones * '\n');
        uint64_t returns = word ^ (ones * '\r');
        uint64_t zeros = (((feeds - ones) & ~feeds) | ((returns - ones) & ~returns)) & (ones << 7);
        if (zeros)
            return at + __builtin_ctzll(zeros) / 8;
    }
}

static inline char *after_line_end(char *at, const char *end) {
    if (at == end)
        return at;
    return at + 1 + (at[0] == '\r' && at + 1 < end && at[1] == '\n');
}

Chars xf_take_line(Chars *text) {
    Chars line = {text->begin, line_end(text->begin)};
    text->begin = after_line_end(line.end, text->end);
    return line;
}

bool xf_extend_line(Job *job) {
    Inflow *in = &job->in;
    size_t old_length = xf_length(in->line);
    char *end = line_end(in->cursor + in->line_size);
    // What follows a \r must be in sight too.
    while (end + 1 >= in->end && !in->ended) {
        size_t length = (size_t)(end - in->cursor);
        if (length > HELD_LIMIT)
            xf_refuse(job, xf_at_line(in->line_number), "too-long",
                      "this line is longer than %d MiB", HELD_LIMIT_MIB);
        read_more(job);
        end = line_end(in->cursor + length);
    }
    bool found = in->cursor + in->line_size < in->end;
    in->line = (Chars){in->cursor, found ? end : in->cursor + old_length};
    in->line_size = (size_t)(after_line_end(end, in->end) - in->cursor);
    in->lines_read += found;
    return found;
}

void xf_pass_line(Job *job) {
    xf_pass(job, job->in.line_size);
    job->in.line = (Chars){job->in.cursor, job->in.cursor};
    job->in.line_size = 0;
}

bool xf_next_line(Job *job) {
    xf_pass_line(job);
    job->in.line_number = job->in.lines_read + 1;
    return xf_extend_line(job);
}

void xf_drop_line(Job *job) {
    size_t length = xf_length(job->in.line);
    xf_drop(job, length);
    job->in.line.begin = job->in.line.end;
    job->in.line_size -= length;
}
