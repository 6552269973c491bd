// Eigen, with fixed-size types. Which way of writing a loop is fastest depends on the flags, so
// some workloads are entered twice.
#include <Eigen/Geometry>

#include "peers.hpp"

namespace {

using Eigen::Isometry3d;
using Eigen::Matrix3f;
using Eigen::Matrix4f;
using Eigen::Vector3d;
using Eigen::Vector3f;
using Eigen::Vector4f;
using Lidar = LidarOf<Vector3f>;
using Vertex = VertexOf<Vector3f>;

template <typename T> struct Affine {
    Eigen::Matrix<T, 3, 3> linear;
    Eigen::Vector3<T> translation;

    explicit Affine(const T *columns)
        : linear(Eigen::Matrix4<T>::Map(columns).template topLeftCorner<3, 3>()),
          translation(columns + 12) {
    }
    Eigen::Vector3<T> operator*(const Eigen::Vector3<T> &p) const {
        return linear * p + translation;
    }
};

// Unlike normalized(), this has no branch for zero to keep the loop from being vectorised.
Vector3f unit(const Vector3f &v) {
    return v * (1 / std::sqrt(v.squaredNorm()));
}

void dense(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Affine<float> m(given.columns);
    for (size_t i = 0; i < count; i++)
        out[i] = m * in[i];
}

void dense_padded(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Eigen::Affine3f m{Matrix4f(given.columns)};
    for (size_t i = 0; i < count; i++)
        out[i] = m * in[i];
}

void dense64(const Matrices &given, const Vector3d *in, Vector3d *out, size_t count) {
    const Affine<double> m(given.columns64);
    for (size_t i = 0; i < count; i++)
        out[i] = m * in[i];
}

void dense64_padded(const Matrices &given, const Vector3d *in, Vector3d *out, size_t count) {
    const Eigen::Affine3d m{Eigen::Matrix4d(given.columns64)};
    for (size_t i = 0; i < count; i++)
        out[i] = m * in[i];
}

void swap(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Matrix3f m = Affine<float>(given.columns).linear;
    for (size_t i = 0; i < count; i++)
        out[i].noalias() = m * in[i];
}

void normals(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Matrix3f n(given.normal_columns);
    for (size_t i = 0; i < count; i++)
        out[i] = unit(n * in[i]);
}

void project(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Affine<float> m(given.columns);
    const Vector4f w = Vector4f::Map(given.rows + 12);
    for (size_t i = 0; i < count; i++)
        out[i] = (m * in[i]) * (1 / (w.head<3>().dot(in[i]) + w[3]));
}

void project_padded(const Matrices &given, const Vector3f *in, Vector3f *out, size_t count) {
    const Matrix4f m(given.columns);
    for (size_t i = 0; i < count; i++)
        out[i] = (m * in[i].homogeneous()).hnormalized();
}

void lidar(const Matrices &given, const Lidar *in, Lidar *out, size_t count) {
    const Affine<float> m(given.columns);
    for (size_t i = 0; i < count; i++)
        out[i] = {m * in[i].position, in[i].reflectance};
}

// A record as one vector, whose fourth number the matrix passes through.
void lidar_whole(const Matrices &given, const float *in, float *out, size_t count) {
    Matrix4f linear(given.columns);
    const Vector4f translation = linear.col(3) - Vector4f::UnitW();
    linear.col(3) = Vector4f::UnitW();
    for (size_t i = 0; i < count; i++)
        Vector4f::Map(out + 4 * i).noalias() = linear * Vector4f::Map(in + 4 * i) + translation;
}

void vertex(const Matrices &given, const Vertex *in, Vertex *out, size_t count) {
    const Affine<float> m(given.columns);
    const Matrix3f n(given.normal_columns);
    for (size_t i = 0; i < count; i++)
        out[i] = {m * in[i].position, unit(n * in[i].normal), in[i].u, in[i].v};
}

struct Arm {
    Isometry3d links[UR5_JOINTS]; // all of each link but its joint

    Arm() noexcept {
        for (size_t j = 0; j < UR5_JOINTS; j++)
            links[j] = Eigen::Translation3d(ur5_links[j].a, 0, ur5_links[j].d) *
                       Eigen::AngleAxisd(ur5_links[j].twist * M_PI_2, Vector3d::UnitX());
    }
};

const Arm ur5;

void arm(const Matrices & /*given*/, const double *in, double *out, size_t count) {
    for (size_t i = 0; i < count; i++, in += UR5_JOINTS) {
        Isometry3d pose = Eigen::AngleAxisd(in[0], Vector3d::UnitZ()) * ur5.links[0];
        for (size_t j = 1; j < UR5_JOINTS; j++)
            pose = pose.rotate(Eigen::AngleAxisd(in[j], Vector3d::UnitZ())) * ur5.links[j];
        Eigen::Matrix4d::Map(out + 16 * i) = pose.matrix();
    }
}

// A turn about z mixes just two columns, and a whole 4x4 product suits the vector unit.
inline void add_joint(Eigen::Matrix4d &pose, size_t joint, double angle) {
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    const Eigen::Vector4d x = pose.col(0);
    pose.col(0) = cosine * x + sine * pose.col(1);
    pose.col(1) = cosine * pose.col(1) - sine * x;
    pose *= ur5.links[joint].matrix();
}

void arm_by_columns(const Matrices & /*given*/, const double *in, double *out, size_t count) {
    for (size_t i = 0; i < count; i++, in += UR5_JOINTS) {
        Eigen::Matrix4d pose = Eigen::Matrix4d::Identity();
        for (size_t j = 0; j < UR5_JOINTS; j++)
            add_joint(pose, j, in[j]);
        Eigen::Matrix4d::Map(out + 16 * i) = pose;
    }
}

// Each joint's axis, and its lever arm to the tool.
void jacobian(const Matrices & /*given*/, const double *in, double *out, size_t count) {
    for (size_t i = 0; i < count; i++, in += UR5_JOINTS) {
        Eigen::Matrix4d pose = Eigen::Matrix4d::Identity();
        Vector3d axes[UR5_JOINTS];
        Vector3d origins[UR5_JOINTS];
        for (size_t j = 0; j < UR5_JOINTS; j++) {
            axes[j] = pose.col(2).head<3>();
            origins[j] = pose.col(3).head<3>();
            add_joint(pose, j, in[j]);
        }
        auto result =
            Eigen::Matrix<double, 6, UR5_JOINTS, Eigen::RowMajor>::Map(out + i * 6 * UR5_JOINTS);
        for (int j = 0; j < UR5_JOINTS; j++)
            result.col(j) << axes[j].cross(pose.col(3).head<3>() - origins[j]), axes[j];
    }
}

} // namespace

const Entry eigen_entries[] = {
    {"dense", "Eigen", over<Vector3f, dense>},
    {"dense", "Eigen", over<Vector3f, dense_padded>},
    {"dense64", "Eigen", over<Vector3d, dense64>},
    {"dense64", "Eigen", over<Vector3d, dense64_padded>},
    {"swap", "Eigen", over<Vector3f, swap>},
    {"normals", "Eigen", over<Vector3f, normals>},
    {"project", "Eigen", over<Vector3f, project>},
    {"project", "Eigen", over<Vector3f, project_padded>},
    {"lidar", "Eigen", over<Lidar, lidar>},
    {"lidar", "Eigen", over<float, lidar_whole>},
    {"vertex", "Eigen", over<Vertex, vertex>},
    {"arm", "Eigen", over<double, arm>},
    {"arm", "Eigen", over<double, arm_by_columns>},
    {"arm_batch", "Eigen", over<double, arm>},
    {"arm_batch", "Eigen", over<double, arm_by_columns>},
    {"jacobian", "Eigen", over<double, jacobian>},
    {},
};
