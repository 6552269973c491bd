// The libraries that xfold is compared with.
//
// Each gets every help that its best users would give: the matrix composed beforehand and held in a
// local, pointers that are known not to alias, and no assertions.
#pragma once

#include "../entry.h"

extern const Entry plain_entries[], glm_entries[], eigen_entries[], cglm_entries[],
    opencv_entries[], kdl_entries[], eigen_motion_entries[], plain_camera_entries[],
    opencv_camera_entries[];

template <typename Record>
using Loop = void(const Matrices &, const Record *__restrict, Record *__restrict, size_t);

// Gives a loop over typed records the benchmark's signature.
template <typename Record, Loop<Record> *loop>
void over(const void *context, const void *__restrict in, void *__restrict out, size_t count) {
    loop(*static_cast<const Matrices *>(context), static_cast<const Record *>(in),
         static_cast<Record *>(out), count);
}

template <typename Vector> struct LidarOf {
    Vector position;
    float reflectance;
};

template <typename Vector> struct VertexOf {
    Vector position, normal;
    float u, v;
};
