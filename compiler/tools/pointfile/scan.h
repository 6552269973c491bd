// Whether a .bin file, which might hold anything, is a lidar scan in KITTI's layout.
#pragma once

#include "tools/pointfile/job.h"

enum { KITTI_STRIDE = 16, NUSCENES_STRIDE = 20 };

// Looks at the first records. Refuses what is plainly something else, and warns of what may be.
void xf_question_scan(Job *job);
