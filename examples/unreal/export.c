// Converts a triangle's vertices in place, and checks that its normal map will still be lit
// rightly.
#include <stdio.h>

#include "mesh.h"

typedef struct {
    float position[3], normal[3], tangent[4], uv[2];
} Vertex;

_Static_assert(sizeof(Vertex) == 48, "the stride in mesh.xf");

static int equals(const float *v, float x, float y, float z) {
    return v[0] == x && v[1] == y && v[2] == z;
}

// As a shader derives it: the way in which v grows.
static void bitangent(const Vertex *vertex, float out[3]) {
    const float *n = vertex->normal;
    const float *t = vertex->tangent;
    for (int i = 0; i < 3; i++)
        out[i] = (n[(i + 1) % 3] * t[(i + 2) % 3] - n[(i + 2) % 3] * t[(i + 1) % 3]) * t[3];
}

int main(void) {
    // It faces forward, which in Blender is -y, with u along x and v upwards.
    Vertex triangle[3] = {
        {{0, -1, 0}, {0, -1, 0}, {1, 0, 0, 1}, {0, 0}},
        {{1, -1, 0}, {0, -1, 0}, {1, 0, 0, 1}, {1, 0}},
        {{0, -1, 2}, {0, -1, 0}, {1, 0, 0, 1}, {0, 1}},
    };
    to_unreal(triangle, triangle, 3);

    const Vertex *top = &triangle[2];
    printf("top corner (%g, %g, %g) cm, tangent sign %g, %s the winding\n", top->position[0],
           top->position[1], top->position[2], top->tangent[3],
           TO_UNREAL_REVERSES_WINDING ? "reverse" : "keep");
    float along_v[3];
    bitangent(top, along_v);
    return !(equals(top->position, 0, 100, 200) && equals(top->normal, 0, 1, 0) &&
             equals(along_v, 0, 0, 1) && top->uv[1] == 1 && !TO_UNREAL_REVERSES_WINDING);
}
