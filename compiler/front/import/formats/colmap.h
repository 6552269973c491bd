// What COLMAP's text and binary readers share. The facts are from its src/colmap/sensor/models.h.
#pragma once

#include "core/model/lens.h"
#include "front/import/transcript.h"

typedef struct {
    const char *name;
    LensModel lens;         // LENS_MODEL_COUNT for one that xfold does not have
    const char *parameters; // as the lens step calls them; "f" is both fx and fy
} ColmapModel;

// By their numbers in a binary file, up to a row with no name.
extern const ColmapModel xf_colmap_models[];

size_t xf_count_parameters(const ColmapModel *model);

// Its binary files have no mark, and are known by their names.
bool xf_is_colmap_binary(const char *path);

// These write the text form of a binary file, and of images.txt, without the observations. They
// return what went wrong, or NULL.
const char *xf_transcribe_colmap(Text *text, const char *path, Bytes *bytes);
const char *xf_drop_observations(Text *text, const char *path, Bytes *bytes);
