// OpenCV's cameras, on one thread, writing straight into the caller's buffer. It gives two numbers
// for each point, where xfold gives three.
#include <opencv2/calib3d.hpp>

#include "peers.hpp"

namespace {

using cv::Vec2f;
using cv::Vec3f;

template <typename Record> cv::Mat column(const void *records, size_t count) {
    return cv::Mat(static_cast<int>(count), 1, cv::traits::Type<Record>::value,
                   const_cast<void *>(records));
}

cv::Matx33d camera_matrix() {
    cv::setNumThreads(0);
    return {camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1};
}

cv::Vec<double, 5> coefficients() {
    return {camera.k1, camera.k2, camera.p1, camera.p2, camera.k3};
}

cv::Affine3d pose(const void *context) {
    return {cv::Matx44d(static_cast<const Matrices *>(context)->rows64)};
}

void lens(const void *context, const void *in, void *out, size_t count) {
    static const cv::Matx33d k = camera_matrix();
    static const cv::Affine3d motion = pose(context);
    cv::projectPoints(column<Vec3f>(in, count), motion.rotation(), motion.translation(), k,
                      coefficients(), column<Vec2f>(out, count));
}

void fisheye(const void *context, const void *in, void *out, size_t count) {
    static const cv::Matx33d k = camera_matrix();
    static const cv::Vec3d turn = pose(context).rvec();
    cv::fisheye::projectPoints(column<Vec3f>(in, count), column<Vec2f>(out, count), turn,
                               pose(context).translation(), k, cv::Vec4d(camera.fisheye));
}

void unproject(const void * /*context*/, const void *in, void *out, size_t count) {
    static const cv::Matx33d k = camera_matrix();
    cv::undistortPoints(column<Vec2f>(in, count), column<Vec2f>(out, count), k, coefficients());
}

void remap(const void * /*context*/, const void * /*in*/, void *out, size_t count) {
    static const cv::Matx33d k = camera_matrix();
    const size_t width = map_width(count);
    const cv::Mat map(static_cast<int>(count / width), static_cast<int>(width), CV_32FC2, out);
    cv::Mat unused;
    cv::initUndistortRectifyMap(k, coefficients(), cv::noArray(), k, map.size(), CV_32FC2, map,
                                unused);
}

} // namespace

const Entry opencv_camera_entries[] = {
    {"lens", "OpenCV", lens, true},
    {"fisheye", "OpenCV", fisheye, true},
    {"unproject", "OpenCV", unproject, true, 5}, // its five steps end some pixels short
    {"remap", "OpenCV", remap},
    {},
};
