#include "peers.hpp"

extern "C" BENCH_EXPORT const Entry *const bench_entries[] = {
    plain_entries,         glm_entries, eigen_entries,        cglm_entries,
    opencv_entries,        kdl_entries, eigen_motion_entries, plain_camera_entries,
    opencv_camera_entries, nullptr,
};
