// Moving the pose of the sensor that took a cloud.
//
// If the path turns by Q, the sensor's rotation R becomes Q R. Where Q is a mirror that is no
// rotation, so the sensor's own axes are converted too, by a mirror C: Q R C', which is computed as
// (Q C') (C R C'). C is the change between the two conventions if that is a mirror, or else Q.
#include <math.h>

#include "core/algebra/decompose.h"
#include "tools/pointfile/pcd.h"

// Wide enough for a rotation that was pasted with four decimals.
#define SHEAR_TOLERANCE 1e-3

static double determinant(const Linear *linear) {
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += linear->at[0][i] * (linear->at[1][(i + 1) % 3] * linear->at[2][(i + 2) % 3] -
                                   linear->at[1][(i + 2) % 3] * linear->at[2][(i + 1) % 3]);
    return sum;
}

static Linear times_transpose(const Linear *a, const Linear *b) {
    Linear product;
    for (int i = 0; i < 9; i++)
        product.at[i / 3][i % 3] = xf_inner(a->at[i / 3], b->at[i % 3]);
    return product;
}

// Divides out a uniform scale. False if what is left is not orthogonal.
static bool make_orthogonal(Linear *linear) {
    double scale = sqrt(xf_inner(linear->at[0], linear->at[0]));
    for (int i = 0; i < 9; i++)
        linear->at[i / 3][i % 3] /= scale;
    Linear gram = times_transpose(linear, linear);
    for (int i = 0; i < 9; i++)
        if (!(fabs(gram.at[i / 3][i % 3] - (i / 3 == i % 3)) < SHEAR_TOLERANCE))
            return false;
    return true;
}

static void turn_by(const Linear *rotation, double q[4]) {
    Turn turn = xf_turn_of(rotation);
    const double *p = turn.quaternion;
    double product[4] = {p[0] * q[0] - xf_inner(p + 1, q + 1)};
    for (int i = 0; i < 3; i++) {
        int j = 1 + (i + 1) % 3;
        int k = 1 + (i + 2) % 3;
        product[1 + i] = p[0] * q[1 + i] + q[0] * p[1 + i] + (p[j] * q[k] - p[k] * q[j]);
    }
    memcpy(q, product, sizeof product);
}

static void turn_sensor(Job *job, PointPlace place, double quaternion[4]) {
    const PointMotion *motion = job->motion;
    Linear turn;
    Linear axes;
    memcpy(turn.at, motion->linear, sizeof turn.at);
    memcpy(axes.at, motion->axis_change, sizeof axes.at);
    if (!make_orthogonal(&turn)) {
        xf_caution(job, place, "not-converted",
                   "VIEWPOINT's position is moved but its orientation is kept, since the path has "
                   "shear or an uneven scale");
    } else if (determinant(&turn) > 0) {
        turn_by(&turn, quaternion);
    } else {
        axes = determinant(&axes) < 0 ? axes : turn;
        // The axis of a rotation is an axial vector, which a mirror negates as well.
        double axis[3] = {quaternion[1], quaternion[2], quaternion[3]};
        for (int i = 0; i < 3; i++)
            quaternion[1 + i] = -xf_inner(axes.at[i], axis);
        Linear rest = times_transpose(&turn, &axes);
        turn_by(&rest, quaternion);
    }
}

// What PCL writes when nobody has given it a pose.
static bool is_default(const double pose[7]) {
    return xf_inner(pose, pose) + xf_inner(pose + 4, pose + 4) < 1e-24;
}

bool xf_move_viewpoint(Job *job, PointPlace place, double pose[7]) {
    const PointMotion *motion = job->motion;
    if (!motion->affine) {
        xf_caution(job, place, "not-converted",
                   "VIEWPOINT is left as it is, since a pose has no meaning on %s",
                   xf_kind_of_path(motion));
        return false;
    }
    bool was_default = is_default(pose);
    motion->move_points(motion->context, (double *[]){pose, pose + 1, pose + 2}, 1);
    turn_sensor(job, place, pose + 3);
    if (was_default && !is_default(pose) && job->options->viewpoint == VIEWPOINT_UNSTATED)
        xf_caution(job, place, "assumed",
                   "VIEWPOINT was the default, and is moved with the cloud; PCL's viewer places a "
                   "cloud by it, and so will apply the transform twice\n"
                   "--viewpoint keep leaves it as it is; --viewpoint move says that this is meant");
    return true;
}
