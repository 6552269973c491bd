// Forward kinematics: one pose, a batch of them, and where a pixel of the hand's camera lies.
#include <math.h>
#include <stdio.h>

#include "arm.h"

enum { SWEEP = 181 };

static const double degree = 3.14159265358979323846 / 180;

static int is_near(const char *what, const double *point, double x, double y, double z) {
    printf("%-26s %6.3f %6.3f %6.3f m\n", what, point[0], point[1], point[2]);
    return fabs(point[0] - x) + fabs(point[1] - y) + fabs(point[2] - z) < 1e-12;
}

int main(void) {
    // Turned to the left, with the upper arm upright and the forearm level.
    tool_pose_params joints = {
        .arm_waist = 90 * degree, .arm_shoulder = 90 * degree, .arm_elbow = -90 * degree};
    double pose[7];
    tool_pose(&joints, pose);
    int right = is_near("tool", pose, 0, 0.4, 0.5);

    // Swing the straight arm over the top, a degree at a time, in one call.
    tool_poses_params sweep[SWEEP];
    double poses[SWEEP][7];
    for (int i = 0; i < SWEEP; i++)
        sweep[i] = (tool_poses_params){.arm_shoulder = i * degree};
    tool_poses(sweep, poses[0], SWEEP);
    right &= is_near("tool, half way over", poses[90], 0, 0, 0.9);
    right &= is_near("tool, all the way over", poses[180], -0.7, 0, 0.2);

    // Raise the hand until the camera is level, and look 1 m ahead through the middle pixel.
    double seen[3] = {319.5, 239.5, 1};
    double tilt = 15 * degree;
    pixels_to_base(&(pixels_to_base_params){.arm_wrist = tilt}, seen, seen, 1);
    right &= is_near("1 m ahead of the camera", seen, 1.55 + 0.04 * cos(tilt) - 0.16 * sin(tilt), 0,
                     0.2 + 0.04 * sin(tilt) + 0.16 * cos(tilt));
    return !right;
}
