// What a file says of its own axes and units, held against the frames that the user gave.
#pragma once

#include "tools/pointfile/job.h"

// For the unit that a header gives to a coordinate. It may be empty, or no unit.
void xf_check_stated_unit(Job *job, PointPlace place, Chars unit);

// For a comment or a title, which may state a unit.
void xf_check_remark(Job *job, PointPlace place, Chars remark);

// For a comment of an OBJ file, which may name a program that turns what it exports.
void xf_check_exporter(Job *job, PointPlace place, Chars comment);
