#include "workload.h"

#include <math.h>
#include <string.h>

enum { LONGEST_RECORD = 16 };

static const Workload workloads[] = {
    {"dense", "model", "world", HOLDS_POINT, sizeof(float), 3, 3, NULL, NULL},
    {"dense64", "model", "world", HOLDS_POINT, sizeof(double), 3, 3, NULL, NULL},
    {"swap", "car", "scene", HOLDS_POINT, sizeof(float), 3, 3, NULL, NULL},
    {"normals", "model", "world", HOLDS_NORMAL, sizeof(float), 3, 3, NULL, NULL},
    {"project", "model", "clip", HOLDS_POINT, sizeof(float), 3, 3, NULL, NULL},
    {"lidar", "lidar", "car", HOLDS_POINT, sizeof(float), 4, 4, NULL, NULL},
    {"vertex", "model", "world", HOLDS_POINT | HOLDS_NORMAL, sizeof(float), 8, 8, NULL, NULL},
    {"arm", NULL, NULL, HOLDS_JOINTS, sizeof(double), UR5_JOINTS, 16, NULL, NULL},
    {"arm_batch", NULL, NULL, HOLDS_JOINTS, sizeof(double), UR5_JOINTS, 16, NULL, NULL},
    {"lens", "scanner", "eye", 0, sizeof(float), 3, 3, make_point_in_view, lens_is_right},
    {"fisheye", "scanner", "eye", 0, sizeof(float), 3, 3, make_point_in_view, fisheye_is_right},
    {"unproject", NULL, NULL, 0, sizeof(float), 2, 3, make_pixel, unproject_is_right},
    {"remap", NULL, NULL, 0, sizeof(float), 1, 2, NULL, remap_is_right},
    {"seen", "scanner", "eye", 0, sizeof(float), 4, 3, make_point_anywhere, seen_is_right},
    {"deskew", "sweep_end", "sweep_start", 0, sizeof(float), 5, 5, make_timed_point,
     slerp_is_right},
    {"deskew_screw", "sweep_end", "sweep_start", 0, sizeof(float), 5, 5, make_timed_point,
     screw_is_right},
    {"jacobian", NULL, NULL, HOLDS_JOINTS, sizeof(double), UR5_JOINTS, 36, NULL, jacobian_is_right},
    {0},
};

const Workload *find_workload(const char *name) {
    for (const Workload *workload = workloads; workload->name; workload++)
        if (strcmp(workload->name, name) == 0)
            return workload;
    return NULL;
}

static bool fold(const xfold_program *program, const char *from, const char *to, double rows[16],
                 xfold_report *report) {
    xfold_path *path = xfold_path_between(program, from, to, report);
    bool folded = xfold_path_matrix(path, NULL, rows, report);
    xfold_path_free(path);
    return folded;
}

bool compose_matrices(const Workload *workload, const xfold_program *program, Matrices *matrices,
                      xfold_report *report) {
    double inverse[16] = {0};
    *matrices = (Matrices){0};
    if (workload->from && !fold(program, workload->from, workload->to, matrices->rows64, report))
        return false;
    if (workload->contents & HOLDS_NORMAL &&
        !fold(program, workload->to, workload->from, inverse, report))
        return false;
    for (size_t row = 0; row < 4; row++)
        for (size_t column = 0; column < 4; column++) {
            double entry = matrices->rows64[4 * row + column];
            matrices->columns64[4 * column + row] = entry;
            matrices->rows[4 * row + column] = matrices->columns[4 * column + row] = (float)entry;
            if (row < 3 && column < 3)
                matrices->normal_rows[3 * row + column] =
                    matrices->normal_columns[3 * column + row] = (float)inverse[4 * column + row];
        }
    return true;
}

static size_t normal_start(const Workload *workload) {
    return workload->contents & HOLDS_POINT ? 3 : 0;
}

static void normalise(double v[3]) {
    double length = sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    for (size_t i = 0; i < 3; i++)
        v[i] /= length;
}

void fill_input(const Workload *workload, const Matrices *matrices, void *in, size_t count) {
    Random random = {1};
    double reach = workload->contents & HOLDS_JOINTS ? M_PI : 10;
    for (size_t at = 0; at < count * workload->in_count;) {
        double record[LONGEST_RECORD] = {0};
        for (size_t i = 0; i < workload->in_count; i++)
            record[i] = xf_random_between(&random, -reach, reach);
        if (workload->make)
            workload->make(matrices, &random, record);
        if (workload->contents & HOLDS_NORMAL)
            normalise(record + normal_start(workload));
        for (size_t i = 0; i < workload->in_count; i++, at++)
            if (workload->number_size == sizeof(float))
                ((float *)in)[at] = (float)record[i];
            else
                ((double *)in)[at] = record[i];
    }
}

static double number_at(const Workload *workload, const void *numbers, size_t index) {
    return workload->number_size == sizeof(float) ? ((const float *)numbers)[index]
                                                  : ((const double *)numbers)[index];
}

void move_point(const double rows[16], const double in[3], double out[3]) {
    double p[4];
    for (size_t i = 0; i < 4; i++, rows += 4)
        p[i] = rows[0] * in[0] + rows[1] * in[1] + rows[2] * in[2] + rows[3];
    for (size_t i = 0; i < 3; i++)
        out[i] = p[i] / p[3];
}

static void expect_normal(const float rows[9], const double in[3], double out[3]) {
    for (size_t i = 0; i < 3; i++, rows += 3)
        out[i] = rows[0] * in[0] + rows[1] * in[1] + rows[2] * in[2];
    normalise(out);
}

static void turn(double *a, double *b, double angle) {
    double turned = *a * cos(angle) - *b * sin(angle);
    *b = *a * sin(angle) + *b * cos(angle);
    *a = turned;
}

// Carries the tool's axes and origin down the arm, a link at a time.
void expect_pose(const double joints[UR5_JOINTS], double columns[16]) {
    for (size_t column = 0; column < 4; column++) {
        double *v = columns + 4 * column;
        for (size_t i = 0; i < 4; i++)
            v[i] = i == column;
        for (size_t j = UR5_JOINTS; j-- > 0;) {
            turn(&v[1], &v[2], ur5_links[j].twist * M_PI_2);
            v[0] += ur5_links[j].a * v[3];
            v[2] += ur5_links[j].d * v[3];
            turn(&v[0], &v[1], joints[j]);
        }
    }
}

bool record_is_right(const Result *got, size_t index) {
    const Workload *workload = got->workload;
    const Matrices *matrices = got->matrices;
    if (workload->check)
        return workload->check(got, index);
    double given[LONGEST_RECORD] = {0};
    double expected[LONGEST_RECORD] = {0};
    for (size_t i = 0; i < workload->in_count; i++)
        expected[i] = given[i] = number_at(workload, got->in, index * workload->in_count + i);
    if (workload->contents & HOLDS_POINT)
        move_point(matrices->rows64, given, expected);
    if (workload->contents & HOLDS_NORMAL)
        expect_normal(matrices->normal_rows, given + normal_start(workload),
                      expected + normal_start(workload));
    if (workload->contents & HOLDS_JOINTS)
        expect_pose(given, expected);

    // Any sound order of operations passes, and an unrefined approximate instruction does not.
    double tolerance = workload->number_size == sizeof(float) ? 1e-5 : 1e-13;
    for (size_t i = 0; i < workload->out_count; i++) {
        double actual = number_at(workload, got->out, index * workload->out_count + i);
        if (!(fabs(actual - expected[i]) <= tolerance))
            return false;
    }
    return true;
}
