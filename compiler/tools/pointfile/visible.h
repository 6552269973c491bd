// --visible: leaving out the points that miss the picture. A file that streams can only lose points
// where nothing before them has counted them, so this is for tables and raw records.
#pragma once

#include "tools/pointfile/splice.h"

// For the row of the current line. If it is not visible, drops that line and returns false.
bool xf_keep_if_visible(Job *job, const Row *row);

// As xf_move_records, for all the records that are left. Returns how many there were.
uint64_t xf_move_visible_records(Job *job, const Geometry *geometry, size_t size);
