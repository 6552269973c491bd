// The formats, and telling which one a file has.
#pragma once

#include "tools/pointfile/job.h"

// Each passes the file, or stops the job. It says how it read the file in job->outcome.format.
void xf_convert_table(Job *job);
void xf_convert_ply(Job *job);
void xf_convert_obj(Job *job);
void xf_convert_pcd(Job *job);
void xf_convert_raw(Job *job);
void xf_convert_kitti(Job *job);
void xf_convert_nuscenes(Job *job);

typedef enum { FAMILY_TABLE, FAMILY_DESCRIBED, FAMILY_RAW } Family;

typedef struct {
    const char *name;
    const char *extensions; // those that name this format alone
    Family family;
    void (*convert)(Job *job);
} Format;

// By --format, then by a signature, then by extension, then by the look of the text. Sets up
// decoding for all but the raw family, and refuses options and an output name that do not suit.
const Format *xf_choose_format(Job *job);

// Without the dot, and empty if there is none. ".pcd.bin" counts as one.
Chars xf_extension_of(Job *job, const char *name);
