#include "back/target.h"

#include <string.h>

#include "back/c/emit.h"
#include "back/c/names.h"
#include "back/shader/shader.h"

static const Target targets[] = {
    {"c", "a C file and its header, with vector loops", xf_check_c_names, xf_write_c},
    {"inline", "a header of functions on one record, for C, C++ and CUDA", NULL, xf_write_inline},
    {"glsl", "functions on one record, for GLSL 3.30 and ES 3.00 upward", NULL, xf_write_glsl},
    {"hlsl", "functions on one record, for HLSL", NULL, xf_write_hlsl},
    {"wgsl", "functions on one record, for WGSL", NULL, xf_write_wgsl},
};

const Target *xf_target_at(size_t index) {
    return index < COUNT_OF(targets) ? &targets[index] : NULL;
}

const Target *xf_target(const char *name) {
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (strcmp(targets[i].name, name) == 0)
            return &targets[i];
    return NULL;
}
