// Numbers in binary records, of any type, alignment and byte order, changed in place.
#pragma once

#include "tools/pointfile/block.h"

double xf_load_number(const char *bytes, FieldType type, bool big_endian);
// The value must fit the type.
void xf_store_number(char *bytes, FieldType type, bool big_endian, double value);

// Moves the geometry of `count` records in memory. An error's place is the field's own if they are
// in the input's buffer, and otherwise `elsewhere`.
void xf_move_fields(Job *job, const Geometry *geometry, char *records, size_t count,
                    const PointPlace *elsewhere);

// Moves and passes up to `count` records of `size` bytes at the cursor. Returns how many there
// were.
uint64_t xf_move_records(Job *job, const Geometry *geometry, size_t size, uint64_t count);

// Refuses a header whose records, of `size` bytes or more, would not fit in what is left of the
// input after `*claimed` bytes. Adds to that.
void xf_check_promise(Job *job, PointPlace place, uint64_t count, uint64_t size, uint64_t *claimed);

// For a file that ends after only `found` of the `promised` records that are called `what`.
_Noreturn void xf_refuse_short(Job *job, PointPlace place, const char *what, uint64_t found,
                               uint64_t promised);

// Passes the rest, with a warning unless it is only padding.
void xf_pass_trailing_bytes(Job *job);
