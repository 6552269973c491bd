#include "back/target.h"

#include <string.h>

#include "back/c/emit.h"
#include "back/c/names.h"

static const Target targets[] = {
    {"c", "a C file and its header, with vector loops", xf_check_c_names, xf_write_c},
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
