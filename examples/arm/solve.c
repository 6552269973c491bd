// Inverse kinematics: finds the joint angles that put the tool at a pose, by damped least squares.
#include <math.h>
#include <stdio.h>

#include "arm.h"

enum { JOINTS = 4, MOST_ROUNDS = 100 };

static tool_motion_params params_of(const double q[JOINTS]) {
    return (tool_motion_params){
        .arm_waist = q[0], .arm_shoulder = q[1], .arm_elbow = q[2], .arm_wrist = q[3]};
}

// How the tool has to move and turn, in the base's axes. The turn is twice the vector part of the
// goal's quaternion times the conjugate of the pose's.
static double find_error(const double pose[7], const double goal[7], double error[6]) {
    const double *a = goal + 3;
    const double *b = pose + 3;
    double twice = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] < 0 ? -2 : 2;
    double square = 0;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        error[i] = goal[i] - pose[i];
        error[3 + i] = twice * (a[i] * b[3] - b[i] * a[3] - a[j] * b[k] + a[k] * b[j]);
        square += error[i] * error[i] + error[3 + i] * error[3 + i];
    }
    return sqrt(square);
}

// Solves (J'J + damping) step = J' error, by elimination, and takes that step.
static void take_step(double jacobian[6][JOINTS], const double error[6], double damping,
                      double q[JOINTS]) {
    double rows[JOINTS][JOINTS + 1] = {{0}};
    for (int i = 0; i < JOINTS; i++) {
        rows[i][i] = damping;
        for (int k = 0; k < 6; k++)
            for (int j = 0; j <= JOINTS; j++)
                rows[i][j] += jacobian[k][i] * (j < JOINTS ? jacobian[k][j] : error[k]);
    }
    for (int pivot = 0; pivot < JOINTS; pivot++)
        for (int i = 0; i < JOINTS; i++) {
            double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
            for (int j = 0; j <= JOINTS; j++)
                rows[i][j] -= factor * rows[pivot][j];
        }
    for (int i = 0; i < JOINTS; i++)
        q[i] += rows[i][JOINTS] / rows[i][i];
}

int main(void) {
    // 0.4 m to the left and 0.5 m up, level, and pointing left: a turn of 90 deg about z.
    const double goal[7] = {0, 0.4, 0.5, 0, 0, sqrt(0.5), sqrt(0.5)};
    const double quarter_turn = acos(0);
    double q[JOINTS] = {0.2, 0.8, -0.6, 0.3};
    double miss = INFINITY;
    int round = 0;
    for (; round < MOST_ROUNDS && miss > 1e-12; round++) {
        tool_motion_params joints = params_of(q);
        double pose[7];
        double jacobian[6][JOINTS];
        double error[6];
        tool_motion(&joints, pose, (double *)jacobian);
        miss = find_error(pose, goal, error);
        take_step(jacobian, error, 0.1 * miss * miss, q);
    }
    printf("after %d rounds: waist %.3f, shoulder %.3f, elbow %.3f, wrist %.3f rad\n", round, q[0],
           q[1], q[2], q[3]);

    // That is the upper arm upright, and the forearm and the hand level.
    return !(fabs(q[0] - quarter_turn) + fabs(q[1] - quarter_turn) + fabs(q[2] + quarter_turn) +
                 fabs(q[3]) <
             1e-9);
}
