// Says where the tip of a crane's jib is, once the crane has slewed by half a radian.
#include <cstdio>

#include "crane.h"

int main() {
    const jib_to_ground_params joints = {0.5};
    double tip[3] = {40, 0, 0};
    jib_to_ground(&joints, tip, tip, 1);
    std::printf("%.2f %.2f %.2f\n", tip[0], tip[1], tip[2]);
}
