#pragma once
#include "front/import/import.h"
static inline void xf_set_loop_tolerances(Import *import) {
    (void)import;
}
