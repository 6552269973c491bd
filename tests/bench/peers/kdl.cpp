// Orocos KDL, with the chain, the solver and the joint array made once.
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainjnttojacsolver.hpp>

#include "peers.hpp"

namespace {

KDL::Chain ur5_chain() {
    KDL::Chain chain;
    for (const auto &link : ur5_links)
        chain.addSegment(KDL::Segment(KDL::Joint(KDL::Joint::RotZ),
                                      KDL::Frame::DH(link.a, link.twist * M_PI_2, link.d, 0)));
    return chain;
}

void arm(const Matrices & /*given*/, const double *in, double *out, size_t count) {
    static const KDL::Chain chain = ur5_chain();
    static KDL::ChainFkSolverPos_recursive solver(chain);
    static KDL::JntArray joints(UR5_JOINTS);
    KDL::Frame pose;
    for (size_t i = 0; i < count; i++) {
        std::copy_n(in + UR5_JOINTS * i, UR5_JOINTS, joints.data.data());
        solver.JntToCart(joints, pose);
        auto matrix = Eigen::Matrix4d::Map(out + 16 * i);
        matrix.topLeftCorner<3, 3>() = Eigen::Matrix3d::Map(pose.M.data).transpose();
        matrix.topRightCorner<3, 1>() = Eigen::Vector3d::Map(pose.p.data);
        matrix.row(3) = Eigen::RowVector4d::UnitW();
    }
}

void jacobian(const Matrices & /*given*/, const double *in, double *out, size_t count) {
    static const KDL::Chain chain = ur5_chain();
    static KDL::ChainJntToJacSolver solver(chain);
    static KDL::JntArray joints(UR5_JOINTS);
    static KDL::Jacobian result(UR5_JOINTS);
    for (size_t i = 0; i < count; i++) {
        std::copy_n(in + UR5_JOINTS * i, UR5_JOINTS, joints.data.data());
        solver.JntToJac(joints, result);
        Eigen::Matrix<double, 6, UR5_JOINTS, Eigen::RowMajor>::Map(out + i * 6 * UR5_JOINTS) =
            result.data;
    }
}

} // namespace

const Entry kdl_entries[] = {
    {"arm", "KDL", over<double, arm>},
    {"arm_batch", "KDL", over<double, arm>},
    {"jacobian", "KDL", over<double, jacobian>},
    {},
};
