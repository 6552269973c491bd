// Cameras as loops with no library. The coefficients are constants here, as they are for xfold.
#include <cmath>

#include "plain.hpp"

namespace {

Vector through_lens(float a, float b, float depth) {
    const float q = a * a + b * b;
    const float gain = 1 + q * (float(camera.k1) + q * (float(camera.k2) + q * float(camera.k3)));
    const float scale = gain + float(2 * camera.p1) * b + float(2 * camera.p2) * a;
    return {float(camera.fx) * (a * scale + float(camera.p2) * q) + float(camera.cx),
            float(camera.fy) * (b * scale + float(camera.p1) * q) + float(camera.cy), depth};
}

void lens(const Matrices &given, const Vector *in, Vector *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    for (size_t i = 0; i < count; i++) {
        const Vector p = m.point(in[i]);
        const float scale = 1 / p.z;
        out[i] = through_lens(p.x * scale, p.y * scale, p.z);
    }
}

void fisheye(const Matrices &given, const Vector *in, Vector *out, size_t count) {
    const Rows<float, 4> m(given.rows);
    const double *k = camera.fisheye;
    for (size_t i = 0; i < count; i++) {
        const Vector p = m.point(in[i]);
        const float aside = std::sqrt(p.x * p.x + p.y * p.y);
        const float angle = std::atan2(aside, p.z);
        const float q = angle * angle;
        const float gain =
            1 + q * (float(k[0]) + q * (float(k[1]) + q * (float(k[2]) + q * float(k[3]))));
        const float scale = aside > 0 ? angle * gain / aside : 0;
        out[i] = {float(camera.fx) * p.x * scale + float(camera.cx),
                  float(camera.fy) * p.y * scale + float(camera.cy), p.z};
    }
}

bool is_seen(Vector pixel, float a, float b) {
    return (static_cast<int>(pixel.z > 0) &
            static_cast<int>(a * a + b * b < float(camera.field_square)) &
            static_cast<int>(pixel.x >= -0.5f) & static_cast<int>(pixel.x < PICTURE_WIDTH - 0.5f) &
            static_cast<int>(pixel.y >= -0.5f) &
            static_cast<int>(pixel.y < PICTURE_HEIGHT - 0.5f)) != 0;
}

// In two ways: leaving early for a point behind, and with no branch to mispredict.
template <bool leaves_early>
void seen(const void *context, const void *__restrict in, void *__restrict out, size_t count) {
    const Rows<float, 4> m(static_cast<const Matrices *>(context)->rows);
    const auto *records = static_cast<const LidarOf<Vector> *>(in);
    auto *kept = static_cast<Vector *>(out);
    for (size_t i = 0; i < count; i++) {
        const Vector p = m.point(records[i].position);
        if (leaves_early && p.z <= 0)
            continue;
        const float scale = 1 / p.z;
        const Vector pixel = through_lens(p.x * scale, p.y * scale, p.z);
        *kept = pixel;
        kept += is_seen(pixel, p.x * scale, p.y * scale);
    }
}

} // namespace

const Entry plain_camera_entries[] = {
    {"lens", "loop", over<Vector, lens>},
    {"fisheye", "loop", over<Vector, fisheye>},
    {"seen", "loop", seen<true>},
    {"seen", "loop", seen<false>},
    {},
};
