// cglm, through its inline functions. It has no doubles.
#include <cstring>

#include <cglm/cglm.h>

#include "peers.hpp"

namespace {

using Lidar = LidarOf<vec3>;
using Vertex = VertexOf<vec3>;

// cglm never says const.
float *input(const vec3 v) {
    return const_cast<float *>(v);
}

// In three dimensions, where cglm is plain C that the compiler can vectorise across records. Its
// mat4 functions use one vector for each record, and take several times as long.
struct Local {
    mat3 linear, normal_matrix;
    vec3 translation;

    explicit Local(const Matrices &given) {
        mat4 m;
        std::memcpy(m, given.columns, sizeof m);
        glm_mat4_pick3(m, linear);
        glm_vec3(m[3], translation);
        std::memcpy(normal_matrix, given.normal_columns, sizeof normal_matrix);
    }
    void point(const vec3 in, vec3 out) {
        vec3 v;
        glm_mat3_mulv(linear, input(in), v);
        glm_vec3_add(v, translation, out);
    }
    // Unlike glm_vec3_normalize_to, this has no branch for zero to keep a loop from being
    // vectorised.
    void normal(const vec3 in, vec3 out) {
        vec3 v;
        glm_mat3_mulv(normal_matrix, input(in), v);
        glm_vec3_scale(v, 1 / glm_vec3_norm(v), out);
    }
};

void dense(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    Local local(given);
    for (size_t i = 0; i < count; i++)
        local.point(in[i], out[i]);
}

void swap(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    Local local(given);
    for (size_t i = 0; i < count; i++)
        glm_mat3_mulv(local.linear, input(in[i]), out[i]);
}

void normals(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    Local local(given);
    for (size_t i = 0; i < count; i++)
        local.normal(in[i], out[i]);
}

void project(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    Local local(given);
    vec4 w;
    std::memcpy(w, given.rows + 12, sizeof w);
    for (size_t i = 0; i < count; i++) {
        vec3 p;
        local.point(in[i], p);
        glm_vec3_scale(p, 1 / (glm_vec3_dot(w, input(in[i])) + w[3]), out[i]);
    }
}

void lidar(const Matrices &given, const Lidar *in, Lidar *out, size_t count) {
    Local local(given);
    for (size_t i = 0; i < count; i++) {
        local.point(in[i].position, out[i].position);
        out[i].reflectance = in[i].reflectance;
    }
}

void vertex(const Matrices &given, const Vertex *in, Vertex *out, size_t count) {
    Local local(given);
    for (size_t i = 0; i < count; i++) {
        local.point(in[i].position, out[i].position);
        local.normal(in[i].normal, out[i].normal);
        out[i].u = in[i].u;
        out[i].v = in[i].v;
    }
}

} // namespace

const Entry cglm_entries[] = {
    {"dense", "cglm", over<vec3, dense>},
    {"swap", "cglm", over<vec3, swap>},
    {"normals", "cglm", over<vec3, normals>},
    {"project", "cglm", over<vec3, project>},
    {"lidar", "cglm", over<Lidar, lidar>},
    {"vertex", "cglm", over<Vertex, vertex>},
    {},
};
