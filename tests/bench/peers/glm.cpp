// GLM, with its default types, which leave vectorising to the compiler.
#include <glm/glm.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "peers.hpp"

namespace {

using glm::dvec3;
using glm::vec3;
using glm::vec4;
using Lidar = LidarOf<vec3>;
using Vertex = VertexOf<vec3>;

void dense(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    const glm::mat4x3 m(glm::make_mat4(given.columns));
    for (size_t i = 0; i < count; i++)
        out[i] = m * vec4(in[i], 1);
}

void dense64(const Matrices &given, const dvec3 *in, dvec3 *out, size_t count) {
    const glm::dmat4x3 m(glm::make_mat4(given.columns64));
    for (size_t i = 0; i < count; i++)
        out[i] = m * glm::dvec4(in[i], 1);
}

void swap(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    const glm::mat3 m(glm::make_mat4(given.columns));
    for (size_t i = 0; i < count; i++)
        out[i] = m * in[i];
}

void normals(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    const glm::mat3 n = glm::make_mat3(given.normal_columns);
    for (size_t i = 0; i < count; i++)
        out[i] = glm::normalize(n * in[i]);
}

void project(const Matrices &given, const vec3 *in, vec3 *out, size_t count) {
    const glm::mat4 m = glm::make_mat4(given.columns);
    for (size_t i = 0; i < count; i++) {
        const vec4 p = m * vec4(in[i], 1);
        out[i] = vec3(p) * (1 / p.w);
    }
}

void lidar(const Matrices &given, const Lidar *in, Lidar *out, size_t count) {
    const glm::mat4x3 m(glm::make_mat4(given.columns));
    for (size_t i = 0; i < count; i++)
        out[i] = {m * vec4(in[i].position, 1), in[i].reflectance};
}

// A record as one vector, whose fourth number the matrix passes through.
void lidar_whole(const Matrices &given, const vec4 *in, vec4 *out, size_t count) {
    const glm::mat4 affine = glm::make_mat4(given.columns);
    const glm::mat4 linear{glm::mat3(affine)};
    const vec4 translation(vec3(affine[3]), 0);
    for (size_t i = 0; i < count; i++)
        out[i] = linear * in[i] + translation;
}

void vertex(const Matrices &given, const Vertex *in, Vertex *out, size_t count) {
    const glm::mat4x3 m(glm::make_mat4(given.columns));
    const glm::mat3 n = glm::make_mat3(given.normal_columns);
    for (size_t i = 0; i < count; i++)
        out[i] = {m * vec4(in[i].position, 1), glm::normalize(n * in[i].normal), in[i].u, in[i].v};
}

} // namespace

const Entry glm_entries[] = {
    {"dense", "GLM", over<vec3, dense>},
    {"dense64", "GLM", over<dvec3, dense64>},
    {"swap", "GLM", over<vec3, swap>},
    {"normals", "GLM", over<vec3, normals>},
    {"project", "GLM", over<vec3, project>},
    {"lidar", "GLM", over<Lidar, lidar>},
    {"lidar", "GLM", over<vec4, lidar_whole>},
    {"vertex", "GLM", over<Vertex, vertex>},
    {},
};
