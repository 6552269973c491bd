// What the library's tests share: one rig, and handles that are freed when the test ends.
#pragma once

#include <math.h>

#include <xfold.h>

#include "back/jit/config.h"
#include "support/suite.h"

// lidar -> base takes (x, y, z) in mm to (0.2 - x / 1000, -y / 1000, 1.5 + z / 1000) in m.
// head -> base turns by `pan` about z, and then moves by `offset`.
extern const char rig_text[];

// The same one throughout a test.
xfold_report *test_report(void);

// These end the test if there is no handle.
const xfold_program *keep_program(xfold_program *program);
xfold_path *keep_path(xfold_path *path);
const xfold_kernel *keep_kernel(xfold_kernel *kernel);

const xfold_program *load(const char *text);
xfold_path *path_in(const xfold_program *program, const char *from, const char *to);

// Checks that the report holds one diagnostic, with this code and these words, and clears it.
#define CHECK_ERROR(code, words) check_error(code, words, __FILE__, __LINE__)
void check_error(const char *code, const char *words, const char *file, int line);

#define CHECK_CLOSE(got, wanted, tolerance)                                                        \
    CHECK(fabs((double)(got) - (wanted)) <= (tolerance), "%s is %.17g, not %.17g", #got,           \
          (double)(got), (double)(wanted))

// The back ends that this build has.
#define FIRST_BACKEND (JIT_IS_BUILT ? XFOLD_BACKEND_JIT : XFOLD_BACKEND_PORTABLE)
#define FOR_EACH_BACKEND(backend)                                                                  \
    for (xfold_backend backend = FIRST_BACKEND; (backend) <= XFOLD_BACKEND_PORTABLE; (backend)++)
