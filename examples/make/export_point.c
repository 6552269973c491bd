// Takes a point from Blender to Unity.
#include <stdio.h>

#include "assets.h"

int main(void) {
    float point[3] = {1, 2, 3};
    studio_to_game(point, point, 1);
    printf("%.2f %.2f %.2f\n", point[0], point[1], point[2]);
    return 0;
}
