// Draws a scene off screen as a calibrated camera would see it, through generated GLSL. Then it
// finds each marker in the picture, and compares that with where the C kernel puts it.
//
//     render camera.glsl [PICTURE.ppm]
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

#include "camera.h"

enum { WIDTH = 640, HEIGHT = 480, MARKER_COUNT = 8, SEARCH_RADIUS = 12, SKIPPED = 77 };

static const float pan = -6; // degrees

// The corners of a box, and the floor under it.
static const float markers[MARKER_COUNT][3] = {{0, -0.6F, 0},   {1, -0.6F, 0},    {1, 0.6F, 0},
                                               {0, 0.6F, 0},    {0, -0.6F, 1.1F}, {1, -0.6F, 1.1F},
                                               {1, 0.6F, 1.1F}, {0, 0.6F, 1.1F}};
static const GLubyte edges[] = {0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6,
                                6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7};
static const float floor_corners[4][3] = {{-4, -3, 0}, {4, -3, 0}, {4, 3, 0}, {-4, 3, 0}};

static const char vertex_shader[] =
    "uniform world_to_clip_params camera;\n"
    "layout(location = 0) in vec3 position;\n"
    "out vec3 in_world;\n"
    "void main() {\n"
    "    in_world = position;\n"
    "    gl_Position = world_to_clip(camera) * vec4(position, 1.0);\n"
    "    gl_PointSize = 15.0;\n"
    "}\n";

typedef enum { PART_FLOOR, PART_EDGES, PART_MARKERS } Part;

// Only the markers have any red.
static const char fragment_shader[] =
    "precision highp float;\n"
    "uniform int part;\n"
    "in vec3 in_world;\n"
    "out vec4 colour;\n"
    "void main() {\n"
    "    float square = mod(floor(2.0 * in_world.x) + floor(2.0 * in_world.y), 2.0);\n"
    "    float disc = 1.0 - smoothstep(0.25, 0.45, distance(gl_PointCoord, vec2(0.5)));\n"
    "    colour = part == 0 ? vec4(0.0, 0.2 + 0.1 * square, 0.3 + 0.1 * square, 1.0)\n"
    "           : part == 1 ? vec4(0.0, 0.9, 0.9, 1.0) : vec4(1.0, 0.6, 0.0, disc);\n"
    "}\n";

// OpenGL's rows go upwards.
static GLubyte pixels[HEIGHT][WIDTH][4];

static const GLubyte *pixel_at(int u, int v) {
    return pixels[HEIGHT - 1 - v][u];
}

static bool open_context(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return false;
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    return context != EGL_NO_CONTEXT &&
           eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

static void make_target(void) {
    GLuint framebuffer = 0;
    GLuint colours = 0;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &colours);
    glBindRenderbuffer(GL_RENDERBUFFER, colours);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, WIDTH, HEIGHT);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colours);
    glViewport(0, 0, WIDTH, HEIGHT);
}

// GLSL has no #include, so the generated text goes in as a string of its own.
static void add_shader(GLuint program, GLenum stage, const char *generated, const char *own) {
    const char *parts[] = {"#version 300 es\n", generated, own};
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3, parts, NULL);
    glCompileShader(shader);
    char log[1024] = "";
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    (void)fputs(log, stderr);
    glAttachShader(program, shader);
}

static void select_part(GLuint program, Part part, const void *positions) {
    glUniform1i(glGetUniformLocation(program, "part"), (GLint)part);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, positions);
}

static bool draw(const char *generated) {
    GLuint program = glCreateProgram();
    add_shader(program, GL_VERTEX_SHADER, generated, vertex_shader);
    add_shader(program, GL_FRAGMENT_SHADER, "", fragment_shader);
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1f(glGetUniformLocation(program, "camera.pan"), pan);

    make_target();
    glClearColor(0, 0.05F, 0.1F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnableVertexAttribArray(0);
    select_part(program, PART_FLOOR, floor_corners);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    select_part(program, PART_EDGES, markers);
    glDrawElements(GL_LINES, sizeof edges, GL_UNSIGNED_BYTE, edges);
    select_part(program, PART_MARKERS, markers);
    glDrawArrays(GL_POINTS, 0, MARKER_COUNT);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return glGetError() == GL_NO_ERROR;
}

// From a pixel to the centre of the red around it; NaN if there is none.
static double distance_to_marker(const float pixel[2]) {
    double total = 0;
    double right = 0;
    double down = 0;
    for (int v = 0; v < HEIGHT; v++)
        for (int u = 0; u < WIDTH; u++) {
            double across = u - (double)pixel[0];
            double below = v - (double)pixel[1];
            double red = hypot(across, below) < SEARCH_RADIUS ? pixel_at(u, v)[0] : 0;
            total += red;
            right += red * across;
            down += red * below;
        }
    return total > 0 ? hypot(right, down) / total : (double)NAN;
}

static bool markers_agree(void) {
    float expected[MARKER_COUNT][3];
    world_to_image(&(world_to_image_params){.pan = pan}, markers[0], expected[0], MARKER_COUNT);
    bool agree = true;
    for (int i = 0; i < MARKER_COUNT; i++) {
        double distance = distance_to_marker(expected[i]);
        printf("marker %d: (%.2f, %.2f) in C, and drawn %.3f pixels from there\n", i,
               (double)expected[i][0], (double)expected[i][1], distance);
        agree &= distance < 0.5;
    }
    return agree;
}

static bool read_text(const char *name, char *text, size_t size) {
    FILE *file = fopen(name, "rb");
    size_t length = file ? fread(text, 1, size - 1, file) : 0;
    text[length] = '\0';
    return file && fclose(file) == 0 && length > 0 && length < size - 1;
}

static bool write_picture(const char *name) {
    FILE *file = fopen(name, "wb");
    if (!file)
        return false;
    bool written = fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT) > 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        written &= fwrite(pixel_at(i % WIDTH, i / WIDTH), 3, 1, file) == 1;
    return fclose(file) == 0 && written;
}

static int fail(const char *message, int status) {
    (void)fprintf(stderr, "render: %s\n", message);
    return status;
}

int main(int argc, char **argv) {
    static char generated[1 << 16];
    if (argc < 2 || argc > 3)
        return fail("usage: render camera.glsl [PICTURE.ppm]", 2);
    if (!read_text(argv[1], generated, sizeof generated))
        return fail("cannot read the GLSL", 1);
    if (!open_context())
        return fail("EGL has no OpenGL ES 3 without a display", SKIPPED);
    if (!draw(generated))
        return fail("OpenGL reported an error", 1);
    if (argc == 3 && !write_picture(argv[2]))
        return fail("cannot write the picture", 1);
    return markers_agree() ? 0 : 1;
}
