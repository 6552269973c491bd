// Fills a uniform buffer's view-projection matrix, and uses it as a vertex shader would.
#include <math.h>
#include <stdio.h>

#include "camera.h"

static int is_near(const float *point, float x, float y, float z) {
    return fabsf(point[0] - x) + fabsf(point[1] - y) + fabsf(point[2] - z) < 1e-5f;
}

// gl_Position = view_projection * vec4(position, 1), and then the divide.
static void shade(const float mat4[16], const float position[3], float ndc[3]) {
    float clip[4];
    for (int i = 0; i < 4; i++)
        clip[i] = mat4[i] * position[0] + mat4[4 + i] * position[1] + mat4[8 + i] * position[2] +
                  mat4[12 + i];
    for (int i = 0; i < 3; i++)
        ndc[i] = clip[i] / clip[3];
}

int main(void) {
    // From 5 m in front of the model, this is 2 m to the right and 1 m up.
    const float corner[3] = {2, 2, 0};
    int right = 1;
    for (int width = 800; width <= 1600; width += 400) {
        float aspect = (float)width / 800;
        float mat4[16];
        view_projection(&(view_projection_params){{0, 1, 5}, {0, 1, 0}, aspect}, mat4);
        float on_gpu[3];
        shade(mat4, corner, on_gpu);

        float on_cpu[3];
        world_to_ndc(&(world_to_ndc_params){{0, 1, 5}, {0, 1, 0}, aspect}, corner, on_cpu, 1);
        printf("%4d x 800: x %.3f, y %.3f, depth %.3f\n", width, on_cpu[0], on_cpu[1], on_cpu[2]);
        right &= is_near(on_gpu, 0.4f / aspect, -0.2f, 0.02f);
        right &= is_near(on_cpu, 0.4f / aspect, -0.2f, 0.02f);
    }
    return !right;
}
