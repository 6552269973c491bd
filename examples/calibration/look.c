// Finds a spot on the ground in the left camera's picture.
#include <stdio.h>

#include "rover.h"

int main(void) {
    const float spot[3] = {2, 0, 0}; // two metres ahead of the base
    float seen[3];
    base_to_pixels(spot, seen, 1);
    printf("pixel (%.1f, %.1f), at a depth of %.2f m\n", seen[0], seen[1], seen[2]);
    return !(seen[0] > 0 && seen[0] < 800 && seen[1] > 0 && seen[1] < 600);
}
