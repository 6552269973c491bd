// Deskewing with Eigen: the logarithm is taken once, and each point gets its part of the turn.
#include <Eigen/Geometry>

#include "peers.hpp"

namespace {

using Eigen::Vector3f;

struct Timed {
    Vector3f position;
    float reflectance, time;
};

constexpr float per_second = 1 / SWEEP_SECONDS;

Eigen::Isometry3f motion(const Matrices &given) {
    return Eigen::Isometry3f(Eigen::Matrix4f(given.columns));
}

void by_slerp(const Matrices &given, const Timed *in, Timed *out, size_t count) {
    const Eigen::Quaternionf end(motion(given).linear());
    const Vector3f offset = motion(given).translation();
    for (size_t i = 0; i < count; i++) {
        const float share = in[i].time * per_second;
        out[i] = {Eigen::Quaternionf::Identity().slerp(share, end) * in[i].position +
                      share * offset,
                  in[i].reflectance, in[i].time};
    }
}

void by_axis(const Matrices &given, const Timed *in, Timed *out, size_t count) {
    const Eigen::AngleAxisf turn(motion(given).linear());
    const Vector3f offset = motion(given).translation();
    for (size_t i = 0; i < count; i++) {
        const float share = in[i].time * per_second;
        const Eigen::Quaternionf part(Eigen::AngleAxisf(share * turn.angle(), turn.axis()));
        out[i] = {part * in[i].position + share * offset, in[i].reflectance, in[i].time};
    }
}

void by_screw(const Matrices &given, const Timed *in, Timed *out, size_t count) {
    const Eigen::AngleAxisf turn(motion(given).linear());
    const Vector3f &axis = turn.axis();
    const Vector3f slide = axis * axis.dot(motion(given).translation());
    const Vector3f chord = motion(given).translation() - slide;
    const Vector3f centre = (chord + axis.cross(chord) / std::tan(turn.angle() / 2)) / 2;
    for (size_t i = 0; i < count; i++) {
        const float share = in[i].time * per_second;
        const Eigen::Quaternionf part(Eigen::AngleAxisf(share * turn.angle(), axis));
        // As a quaternion turns a vector, but only the change, since the centre is far away.
        const Vector3f twice = 2 * part.vec().cross(in[i].position - centre);
        out[i] = {in[i].position + part.w() * twice + part.vec().cross(twice) + share * slide,
                  in[i].reflectance, in[i].time};
    }
}

} // namespace

const Entry eigen_motion_entries[] = {
    {"deskew", "Eigen slerp", over<Timed, by_slerp>},
    {"deskew", "Eigen", over<Timed, by_axis>},
    {"deskew_screw", "Eigen", over<Timed, by_screw>},
    {},
};
