// OpenCV, writing straight into the caller's buffer. It has nothing that renormalises. Its loops
// are compiled already, and choose their own instruction set whatever the flags here.
#include <opencv2/core.hpp>

#include "peers.hpp"

namespace {

using cv::Vec3d;
using cv::Vec3f;
using cv::Vec4f;

template <typename Record> cv::Mat wrap(const Record *records, size_t count) {
    return cv::Mat(1, static_cast<int>(count), cv::traits::Type<Record>::value,
                   const_cast<Record *>(records));
}

void dense(const Matrices &given, const Vec3f *in, Vec3f *out, size_t count) {
    cv::transform(wrap(in, count), wrap(out, count), cv::Matx34f(given.rows));
}

void dense64(const Matrices &given, const Vec3d *in, Vec3d *out, size_t count) {
    cv::transform(wrap(in, count), wrap(out, count), cv::Matx34d(given.rows64));
}

void project(const Matrices &given, const Vec3f *in, Vec3f *out, size_t count) {
    cv::perspectiveTransform(wrap(in, count), wrap(out, count), cv::Matx44d(given.rows64));
}

// Four channels, of which the matrix passes the last through.
void lidar(const Matrices &given, const Vec4f *in, Vec4f *out, size_t count) {
    const float *r = given.rows;
    const cv::Matx<float, 4, 5> m = {r[0], r[1], r[2],  0, r[3],  r[4], r[5], r[6], 0, r[7],
                                     r[8], r[9], r[10], 0, r[11], 0,    0,    0,    1, 0};
    cv::transform(wrap(in, count), wrap(out, count), m);
}

} // namespace

const Entry opencv_entries[] = {
    {"dense", "OpenCV", over<Vec3f, dense>}, {"dense64", "OpenCV", over<Vec3d, dense64>},
    {"swap", "OpenCV", over<Vec3f, dense>},  {"project", "OpenCV", over<Vec3f, project>},
    {"lidar", "OpenCV", over<Vec4f, lidar>}, {},
};
