// Saying why a claim fails: the usual mistakes that would account for it, best first.
#pragma once

#include "middle/verify/trials.h"

// Adds a note for each, and says whether there are any.
bool xf_diagnose(Trials *trials, Diagnostic *error);

// What a loop is compared with: "base -> imu -> lidar", or "the placement of lidar".
const char *xf_say_loop_route(const Trials *trials);
