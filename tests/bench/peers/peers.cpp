#include "peers.hpp"

extern "C" BENCH_EXPORT const Entry *const bench_entries[] = {
    plain_entries, glm_entries, eigen_entries, cglm_entries, opencv_entries, kdl_entries, nullptr,
};
