// A file passes through one buffer. A reader moves a cursor along it, and whatever the cursor has
// passed goes to the output by itself. So a reader deals only with what changes: it edits bytes in
// place, marks numbers to be replaced (splice.h), or drops bytes and emits others.
//
// Peeking and reading lines may move the buffer. Offsets from the cursor stay true; pointers do
// not.
#pragma once

#include "tools/pointfile/job.h"

enum {
    HELD_LIMIT_MIB = 64, // of one line or record
    SLACK = 32,          // bytes that may be touched past the end of either buffer
};

#define HELD_LIMIT ((size_t)HELD_LIMIT_MIB << 20)

void xf_open_streams(Job *job);
// Passes whatever is left, and writes everything.
void xf_close_streams(Job *job);

// The buffer must last as long as the job's arena.
void xf_grow_buffer(Job *job, Buffer *buffer, size_t size);

// What lies at the cursor: `size` bytes or more, unless the input ends sooner. Memory is taken only
// as the bytes arrive.
Chars xf_peek(Job *job, size_t size);

static inline void xf_pass(Job *job, size_t size) {
    job->in.cursor += size;
}

// Passes any number of bytes. False if the input ends first.
bool xf_pass_many(Job *job, uint64_t size);

// How many bytes follow the cursor, or UINT64_MAX if that is not known.
uint64_t xf_bytes_left(const Job *job);

// Leaves bytes at the cursor out of the output. Whatever is emitted next takes their place.
void xf_drop(Job *job, size_t size);
void xf_emit(Job *job, const char *bytes, size_t size);
void xf_flush_outflow(Job *job);

// Returns 0 or an errno.
int xf_write_all(const PointFiles *files, const char *bytes, size_t size, uint64_t offset);
// Goes on after `size` bytes at the cursor that have reached the output in some other way. All
// before them must have been written and flushed.
void xf_leap(Job *job, uint64_t size);

// ---- Lines, which end with \n, \r\n or \r. The current one is job->in.line ----

// Passes the current line, and finds the next. False at the end of the input.
bool xf_next_line(Job *job);
// Joins the next line to the current one. False if there is none.
bool xf_extend_line(Job *job);
// Passes the current line, as at the end of a header.
void xf_pass_line(Job *job);
// Drops the current line, but not its line end.
void xf_drop_line(Job *job);

static inline bool xf_line_is_unended(const Job *job) {
    return job->in.line_size == xf_length(job->in.line);
}

// Takes the first line off text that xf_peek gave.
Chars xf_take_line(Chars *text);
