// Where an imported link's numbers stand in their file, so that a correction can be made there.
#pragma once

#include "core/model/frame.h"

typedef struct Origin Origin;

// Adds the edits that make the file say `corrected`, a changed copy of the link, whose ends may be
// exchanged. They come in the order of the file. False if its syntax cannot say that.
typedef bool Respeller(const Origin *origin, Arena *arena, const Link *corrected, Edits *edits);

// An importer keeps the places that it needs after this, in a larger struct.
struct Origin {
    const char *key; // what the file calls the numbers: "T_cam_imu"
    Respeller *respell;
};
