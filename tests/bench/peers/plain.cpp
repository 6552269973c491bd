// Loops with no library, which the compiler is free to vectorise.
#include "plain.hpp"

namespace {

using Lidar = LidarOf<Vector>;
using Vertex = VertexOf<Vector>;

void dense(const Matrices &given, const Vector *in, Vector *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    for (size_t i = 0; i < count; i++)
        out[i] = m.point(in[i]);
}

void dense64(const Matrices &given, const Triple<double> *in, Triple<double> *out, size_t count) {
    const Rows<double, 4> m(given.rows64);
    for (size_t i = 0; i < count; i++)
        out[i] = m.point(in[i]);
}

// Someone who knows the two conventions needs no matrix.
void swap(const Matrices & /*given*/, const Vector *in, Vector *out, size_t count) {
    for (size_t i = 0; i < count; i++)
        out[i] = {-in[i].y, in[i].z, in[i].x};
}

void normals(const Matrices &given, const Vector *in, Vector *out, size_t count) {
    const Rows<float, 3> n(given.normal_rows);
    for (size_t i = 0; i < count; i++)
        out[i] = n.normal(in[i]);
}

void project(const Matrices &given, const Vector *in, Vector *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    for (size_t i = 0; i < count; i++) {
        const Vector p = m.point(in[i]);
        const float scale = 1 / m.affine(3, in[i]);
        out[i] = {p.x * scale, p.y * scale, p.z * scale};
    }
}

void lidar(const Matrices &given, const Lidar *in, Lidar *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    for (size_t i = 0; i < count; i++)
        out[i] = {m.point(in[i].position), in[i].reflectance};
}

void vertex(const Matrices &given, const Vertex *in, Vertex *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    const Rows<float, 3> n(given.normal_rows);
    for (size_t i = 0; i < count; i++)
        out[i] = {m.point(in[i].position), n.normal(in[i].normal), in[i].u, in[i].v};
}

} // namespace

const Entry plain_entries[] = {
    {"dense", "loop", over<Vector, dense>},     {"dense64", "loop", over<Triple<double>, dense64>},
    {"swap", "loop", over<Vector, swap>},       {"normals", "loop", over<Vector, normals>},
    {"project", "loop", over<Vector, project>}, {"lidar", "loop", over<Lidar, lidar>},
    {"vertex", "loop", over<Vertex, vertex>},   {},
};
