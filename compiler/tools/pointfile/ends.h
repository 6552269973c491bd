// The two ends of the stream, where bytes are read and written. UTF-16 and UTF-32 become UTF-8 on
// the way in, and are restored on the way out. Other encodings agree with ASCII on everything that
// a reader looks at, so their bytes pass as they are.
#pragma once

#include "tools/pointfile/job.h"

// Finds the encoding from the first bytes, and passes a byte-order mark. Not for raw records.
void xf_start_text(Job *job);

// Reads into room for at least a few characters. Returns 0 only at the end.
size_t xf_read_decoded(Job *job, char *bytes, size_t room);
void xf_write_encoded(Job *job, const char *bytes, size_t size);
