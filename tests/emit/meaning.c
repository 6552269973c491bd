// Each quantity, by what it means: a normal stays perpendicular, a point stays on its plane.
#include <float.h>
#include <math.h>
#include <string.h>

#include "meaning_kernels.h"
#include "support/random.h"
#include "support/suite.h"

enum { ROUNDS = 50 };

#define TOLERANCE 1e-12

// The `bent` path at some params, or the constant `warped` one.
typedef struct {
    bool constant;
    double stretch[3], turn;
    Random random;
} Trial;

#define PARAMS(kernel, trial)                                                                      \
    &(kernel##_params) {                                                                           \
        {(trial)->stretch[0], (trial)->stretch[1], (trial)->stretch[2]}, (trial)->turn             \
    }
#define RUN(trial, quantity, ...)                                                                  \
    ((trial)->constant ? warped_##quantity(__VA_ARGS__)                                            \
                       : bent_##quantity(PARAMS(bent_##quantity, trial), __VA_ARGS__))

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static void cross(const double *a, const double *b, double *out) {
    for (int i = 0; i < 3; i++)
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static void scale(double *v, size_t count, double factor) {
    for (size_t i = 0; i < count; i++)
        v[i] *= factor;
}

static void normalise(double *v, size_t count) {
    scale(v, count, 1 / sqrt(dot(v, v, count)));
}

static void fill(Random *random, double *v, size_t count) {
    for (size_t i = 0; i < count; i++)
        v[i] = xf_random_between(random, -2, 2);
}

#define CHECK_CLOSE(got, wanted, count, tolerance)                                                 \
    for (size_t at = 0; at < (count); at++)                                                        \
    CHECK(fabs((got)[at] - (wanted)[at]) <= (tolerance), "%s[%zu] is %.17g, not %.17g", #got, at,  \
          (double)(got)[at], (double)(wanted)[at])

static double away_from_zero(Random *random) {
    return xf_random_between(random, 0.3, 3) * (xf_random_below(random, 2) ? 1 : -1);
}

static void for_each_trial(void (*check)(Trial *trial)) {
    for (unsigned round = 0; round < ROUNDS; round++) {
        Trial trial = {round % 5 == 0, {2, -0.5, 3}, 40, {round}};
        for (int i = 0; i < 3 && !trial.constant; i++) {
            trial.stretch[i] = away_from_zero(&trial.random);
            trial.turn = xf_random_between(&trial.random, -400, 400);
        }
        check(&trial);
    }
}

// By Rodrigues' formula.
static void turn(double v[3], double degrees, double axis[3]) {
    normalise(axis, 3);
    double angle = degrees * M_PI / 180;
    double along = dot(axis, v, 3) * (1 - cos(angle));
    double across[3];
    cross(axis, v, across);
    for (int i = 0; i < 3; i++)
        v[i] = v[i] * cos(angle) + across[i] * sin(angle) + axis[i] * along;
}

// `rotate DEGREES about (1, 2, 3); translate (1, 2, 3) m`
static void turn_and_shift(double v[3], double degrees) {
    turn(v, degrees, (double[]){1, 2, 3});
    for (int i = 0; i < 3; i++)
        v[i] += i + 1;
}

static void check_points(Trial *trial) {
    double point[3];
    double wanted[3];
    fill(&trial->random, point, 3);
    for (int i = 0; i < 3; i++)
        wanted[i] = point[i] * trial->stretch[i];
    turn_and_shift(wanted, trial->turn);
    RUN(trial, points, point, point, 1);
    CHECK_CLOSE(point, wanted, 3, TOLERANCE);
}

static void check_directions(Trial *trial) {
    double ends[6];
    fill(&trial->random, ends, 6);
    double direction[4] = {ends[3] - ends[0], ends[4] - ends[1], ends[5] - ends[2], 0};
    double weighted[8] = {2 * ends[0], 2 * ends[1], 2 * ends[2], 2};
    memcpy(&weighted[4], direction, sizeof direction);
    RUN(trial, points, ends, ends, 2);
    RUN(trial, directions, direction, direction, 1);
    RUN(trial, homogeneous, weighted, weighted, 2);
    double wanted[8] = {2 * ends[0],       2 * ends[1],       2 * ends[2],       2,
                        ends[3] - ends[0], ends[4] - ends[1], ends[5] - ends[2], 0};
    CHECK_CLOSE(direction, &wanted[4], 3, TOLERANCE);
    CHECK_CLOSE(weighted, wanted, 8, TOLERANCE);
}

// A tangent, a bitangent and a normal, as a normal map has them.
static void check_tangent_frame(Trial *trial) {
    double tangent[4];
    double bitangent[3];
    double normal[3];
    fill(&trial->random, tangent, 3);
    fill(&trial->random, bitangent, 3);
    normalise(tangent, 3);
    cross(tangent, bitangent, normal);
    normalise(normal, 3);
    tangent[3] = 1;
    double along[3];
    double outwards[3];
    RUN(trial, directions, tangent, along, 1);
    RUN(trial, directions, normal, outwards, 1);
    RUN(trial, directions, bitangent, bitangent, 1);
    RUN(trial, tangents, tangent, tangent, 1);
    RUN(trial, normals, normal, normal, 1);

    normalise(along, 3);
    CHECK_CLOSE(tangent, along, 3, TOLERANCE);
    double products[3] = {dot(normal, tangent, 3), dot(normal, bitangent, 3),
                          dot(normal, normal, 3) - 1};
    CHECK_CLOSE(products, (double[3]){0}, 3, TOLERANCE);
    CHECK(dot(normal, outwards, 3) > 0, "the normal points to the other side");
    double rebuilt[3];
    cross(normal, tangent, rebuilt);
    CHECK(fabs(tangent[3]) == 1 && tangent[3] * dot(rebuilt, bitangent, 3) > 0,
          "w = %g does not rebuild the bitangent", tangent[3]);

    double zero[3] = {0};
    RUN(trial, normals, zero, zero, 1);
    CHECK_CLOSE(zero, (double[3]){0}, 3, 0);
}

// A plane's equation has the same value at a point, before and after.
static void check_planes(Trial *trial) {
    double plane[4];
    double point[4] = {[3] = 1};
    fill(&trial->random, plane, 4);
    fill(&trial->random, point, 3);
    double before = dot(plane, point, 4);
    RUN(trial, planes, plane, plane, 1);
    RUN(trial, points, point, point, 1);
    double after = dot(plane, point, 4);
    CHECK_CLOSE(&after, &before, 1, TOLERANCE);
}

static void covariance_of(double samples[][3], int count, double out[9]) {
    double mean[3] = {0};
    for (int i = 0; i < 3 * count; i++)
        mean[i % 3] += samples[i / 3][i % 3] / count;
    for (int k = 0; k < 9; k++) {
        out[k] = 0;
        for (int i = 0; i < count; i++)
            out[k] += (samples[i][k / 3] - mean[k / 3]) * (samples[i][k % 3] - mean[k % 3]) / count;
    }
}

static void check_covariances(Trial *trial) {
    double samples[20][3];
    double covariance[9];
    double wanted[9];
    fill(&trial->random, (double *)samples, 60);
    covariance_of(samples, 20, covariance);
    RUN(trial, covariances, covariance, covariance, 1);
    RUN(trial, points, (double *)samples, (double *)samples, 20);
    covariance_of(samples, 20, wanted);
    CHECK_CLOSE(covariance, wanted, 9, TOLERANCE);
}

// OpenGL stores columns, which are where the unit vectors and the unit planes go.
static void check_matrices(Trial *trial) {
    static const double identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    double matrix[16];
    double wanted[16];
    RUN(trial, matrix, matrix);
    RUN(trial, homogeneous, identity, wanted, 4);
    CHECK_CLOSE(matrix, wanted, 16, TOLERANCE);
    RUN(trial, for_normals, matrix);
    RUN(trial, planes, identity, wanted, 4);
    CHECK_CLOSE(matrix, wanted, 16, TOLERANCE);
}

static void points_follow_the_steps(void) {
    for_each_trial(check_points);
}

static void directions_join_points(void) {
    for_each_trial(check_directions);
}

static void normals_stay_perpendicular_to_tangents(void) {
    for_each_trial(check_tangent_frame);
}

static void points_stay_on_their_planes(void) {
    for_each_trial(check_planes);
}

static void covariances_match_transformed_samples(void) {
    for_each_trial(check_covariances);
}

static void matrices_do_what_the_kernels_do(void) {
    for_each_trial(check_matrices);
}

static void extreme_scales_keep_normals_unit(void) {
    static const float in[12] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0.6f, 0.8f};
    float out[12];
    double wanted[12] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0.6 / 2, 0.8 / 4};
    normalise(&wanted[9], 3);
    huge_normals(in, out, 4);
    CHECK_CLOSE(out, wanted, 12, 1e-6);
    static const float sizes[] = {1e-30f, 1e30f};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        float size = sizes[i];
        bent_normals_f32(&(bent_normals_f32_params){{size, 2 * size, 4 * size}, 0}, in, out, 4);
        CHECK_CLOSE(out, wanted, 12, 1e-6);
    }
    wide_normals(in, out, 3);
    CHECK_CLOSE(out, wanted, 9, 1e-6);
}

// The velocity of a point on a spinning body is the spin across its position, in any frame.
static void axials_keep_their_cross_products(void) {
    Random random = {1};
    for (int round = 0; round < ROUNDS; round++) {
        double yaw = xf_random_between(&random, -180, 180);
        double size = away_from_zero(&random);
        double spin[3];
        double vectors[6]; // a position, and its velocity
        fill(&random, spin, 3);
        fill(&random, vectors, 3);
        cross(spin, vectors, &vectors[3]);
        double normal[3];
        memcpy(normal, vectors, sizeof normal);
        normalise(normal, 3);

        sized_axials(&(sized_axials_params){yaw, size}, spin, spin, 1);
        sized_directions(&(sized_directions_params){yaw, size}, vectors, vectors, 2);
        sized_normals(&(sized_normals_params){yaw, size}, normal, normal, 1);
        double velocity[3];
        cross(spin, vectors, velocity);
        CHECK_CLOSE(velocity, &vectors[3], 3, 1000 * TOLERANCE); // in cm, and up to 3 times larger
        normalise(vectors, 3);
        CHECK_CLOSE(normal, vectors, 3, TOLERANCE);
    }
}

enum { WIDTH = 37, HEIGHT = 5, PITCH = 41, PIXELS = WIDTH * HEIGHT };

static void depth_images_project_back_to_their_pixels(void) {
    uint16_t counts[HEIGHT][PITCH];
    float depths[HEIGHT][PITCH];
    Random random = {2};
    for (int i = 0; i < HEIGHT * PITCH; i++) {
        uint16_t depth = (uint16_t)(i % 7 == 3 ? 0 : 300 + xf_random_below(&random, 65000));
        counts[i / PITCH][i % PITCH] = depth;
        depths[i / PITCH][i % PITCH] = depth;
    }
    double points[PIXELS][3];
    float rounded[PIXELS][3];
    unproject_u16((uint16_t *)counts, (double *)points, WIDTH, HEIGHT, sizeof counts[0]);
    unproject_f32((float *)depths, (float *)rounded, WIDTH, HEIGHT, sizeof depths[0]);
    for (int i = 0; i < PIXELS; i++) {
        int row = i / WIDTH;
        double pixel[3] = {i % WIDTH + 0.5, row + 0.5, counts[row][i % WIDTH]};
        if (pixel[2] == 0) {
            for (int k = 0; k < 3; k++)
                CHECK(isnan(points[i][k]) && isnan(rounded[i][k]), "pixel %d has no depth", i);
            continue;
        }
        double got[3];
        project(points[i], got, 1);
        CHECK_CLOSE(got, pixel, 3, 1e-9);
        unproject(pixel, got, 1);
        CHECK_CLOSE(got, points[i], 3, TOLERANCE);
        CHECK_CLOSE(rounded[i], points[i], 3, 1e-4);
    }
}

// The camera is 1.4 m up and looks 10 deg down, so its axis meets the ground 1.4 / sin 10 m away.
static void pixels_unproject_along_the_camera_axis(void) {
    double tilt = 10 * M_PI / 180;
    double point[3] = {18, 2.5, 1400 / sin(tilt)};
    unproject(point, point, 1);
    double wanted[3] = {1.4 / tan(tilt), 0, 0};
    CHECK_CLOSE(point, wanted, 3, TOLERANCE);
}

// Half of them are within 1e-3 to 1e-17 of a half turn, and some turn about an axis.
static void random_attitude(Random *random, size_t round, double q[4]) {
    fill(random, q, 4);
    if (round % 2)
        q[0] *= pow(10, -xf_random_between(random, 3, 17));
    if (round % 3 == 0)
        q[1 + round % 2] = q[3] = 0;
    normalise(q, 4);
}

static void poses_give_back_their_quaternions(void) {
    body_poses_params sets[200];
    double poses[200][7];
    Random random = {3};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        random_attitude(&random, i, sets[i].attitude);
        fill(&random, sets[i].position, 3);
    }
    body_poses(sets, (double *)poses, COUNT_OF(sets));
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        body_pose_params one;
        memcpy(&one, &sets[i], sizeof one);
        double xyzw[7];
        body_pose(&one, xyzw);
        double single[7] = {xyzw[0], xyzw[1], xyzw[2], xyzw[6], xyzw[3], xyzw[4], xyzw[5]};
        const double *results[] = {poses[i], single};
        for (size_t k = 0; k < 2; k++) {
            const double *pose = results[k];
            scale(one.attitude, 4, dot(one.attitude, &pose[3], 4) < 0 ? -1 : 1);
            CHECK(pose[3] >= 0, "w is %g", pose[3]);
            CHECK_CLOSE(pose, one.position, 3, 0);
            CHECK_CLOSE(&pose[3], one.attitude, 4, 1e-15);
        }
    }
}

static void a_constant_half_turn_is_exact(void) {
    static const double wanted[7] = {0, 0, 0, 0, 0, 0.6, 0.8};
    double pose[7];
    flipped_pose(pose);
    CHECK_CLOSE(pose, wanted, 7, 0);
}

static void a_pasted_rotation_is_rigid_enough(void) {
    double wanted[7] = {0, 0, 0, cos(M_PI / 12), 0, 0, sin(M_PI / 12)};
    double poses[2][7];
    pasted_pose(poses[0]);
    pasted_in_world(&(pasted_in_world_params){{1, 0, 0, 0}, {0, 0, 0}}, poses[1]);
    for (int i = 0; i < 2; i++) {
        CHECK_CLOSE(poses[i], wanted, 7, 1e-7);
        CHECK(fabs(dot(poses[i], poses[i], 7) - 1) < 1e-15, "quaternion %d is not unit", i);
    }
    double spin[3] = {1, 0, 0};
    pasted_axials(spin, spin, 1);
    CHECK_CLOSE(spin, ((double[]){sqrt(0.75), 0.5, 0}), 3, 1e-7);
    pasted_and_sized_axials(&(pasted_and_sized_axials_params){30, -5}, spin, spin, 1);
    CHECK_CLOSE(spin, ((double[]){0, 1, 0}), 3, 1e-7);
}

// (4 + 8 n + 2 A) epsilon R, for n steps, angles that sum to A, and the reach R.
static void params_keep_the_stated_accuracy(void) {
    Random random = {4};
    for (int round = 0; round < 1000; round++) {
        float bend = (float)(xf_random_between(&random, -1, 1) * pow(10, round % 5));
        float point[3] = {5, -4, (float)xf_random_between(&random, -50, 50)};
        double wanted[3] = {point[0], point[1], point[2]};
        double reach = sqrt(dot(wanted, wanted, 3)) + 12 * sqrt(14);
        double angle = 12.0 * bend * M_PI / 180;
        double bound = (4 + 8 * 24 + 2 * fabs(angle)) * FLT_EPSILON;
        for (int joint = 0; joint < 12; joint++)
            turn_and_shift(wanted, bend);
        tip_points(&(tip_points_params){bend}, point, point, 1);
        CHECK_CLOSE(point, wanted, 3, bound * reach);

        float pose[7];
        tip_pose(&(tip_pose_params){bend}, pose);
        double sine = sin(angle / 2) / sqrt(14);
        double q[4] = {sine, 2 * sine, 3 * sine, cos(angle / 2)};
        scale(q, 4, dot(q, (double[]){pose[3], pose[4], pose[5], pose[6]}, 4) < 0 ? -1 : 1);
        CHECK_CLOSE(&pose[3], q, 4, bound);
    }
}

static void a_thin_stretch_between_turns_keeps_normals_and_signs(void) {
    Random random = {5};
    for (int round = 0; round < ROUNDS; round++) {
        float stretch[3] = {1e5f, (float)away_from_zero(&random), (float)away_from_zero(&random)};
        float vertex[7] = {1, 0, 0, 0, 1, 0, 1};
        double normal[3] = {1, 0, 0};
        turn(normal, 50, (double[]){3, 1, 2});
        for (int i = 0; i < 3; i++)
            normal[i] /= stretch[i];
        turn(normal, 40, (double[]){1, 2, 3});
        normalise(normal, 3);
        sliver_vertices(&(sliver_vertices_params){{stretch[0], stretch[1], stretch[2]}}, vertex,
                        vertex, 1);
        CHECK_CLOSE(vertex, normal, 3, 1e-5);
        CHECK(vertex[6] == (stretch[1] * stretch[2] < 0 ? -1 : 1), "w has the wrong sign");
    }
}

// The ground's equation is a point's height: its y from the eye, plus the eye's 10 m. In Vulkan's
// clip space that y is -tan 30 y, and 1 is (w - z (far - near) / far) / near.
static void planes_keep_their_digits_through_a_projection(void) {
    for (int round = 1; round < ROUNDS; round++) {
        clip_planes_params params = {.turn = 7 * (float)round, .near = 0.003f * (float)round};
        float ground[4] = {0, 0, 1, 0};
        clip_planes(&params, ground, ground, 1);
        double near = params.near;
        double wanted[4] = {0, -tan(M_PI / 6), -10 * (1000 - near) / 1000 / near, 10 / near};
        for (int i = 0; i < 4; i++)
            CHECK_CLOSE(&ground[i], &wanted[i], 1, 8 * FLT_EPSILON * fabs(wanted[i]));
    }
}

SUITE(TEST(points_follow_the_steps), TEST(directions_join_points),
      TEST(normals_stay_perpendicular_to_tangents), TEST(points_stay_on_their_planes),
      TEST(covariances_match_transformed_samples), TEST(matrices_do_what_the_kernels_do),
      TEST(extreme_scales_keep_normals_unit), TEST(axials_keep_their_cross_products),
      TEST(depth_images_project_back_to_their_pixels), TEST(pixels_unproject_along_the_camera_axis),
      TEST(poses_give_back_their_quaternions), TEST(a_constant_half_turn_is_exact),
      TEST(a_pasted_rotation_is_rigid_enough), TEST(params_keep_the_stated_accuracy),
      TEST(a_thin_stretch_between_turns_keeps_normals_and_signs),
      TEST(planes_keep_their_digits_through_a_projection));
