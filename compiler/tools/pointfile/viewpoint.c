// Moving the pose of the sensor that took a cloud.
//
// If the path turns by Q, the sensor's rotation R becomes Q R. Where Q is a mirror that is no
// rotation, so the sensor's own axes are converted too, by a mirror C: Q R C'. C is the change
// between the two conventions if that is a mirror, or else Q.
#include "tools/pointfile/attribute.h"
#include "tools/pointfile/pcd.h"
#include "tools/pointfile/turning.h"

static void turn_sensor(Job *job, PointPlace place, double quaternion[4]) {
    Orthogonal turn;
    Orthogonal axes;
    double scale = 0;
    if (!xf_turn_of_motion(job->motion, &turn, &scale)) {
        xf_caution(job, place, "not-converted",
                   "VIEWPOINT's position is moved but its orientation is kept, since the path has "
                   "shear or an uneven scale");
        return;
    }
    if (!turn.mirrors)
        axes.rotation = (Linear){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    else if (!xf_split_similarity(job->motion->axis_change, &axes, &scale) || !axes.mirrors)
        axes = turn;
    Attribute attribute = xf_turn_quaternions(&turn.rotation, &axes.rotation);
    xf_move_attribute(&attribute, quaternion);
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
