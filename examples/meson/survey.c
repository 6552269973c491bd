// Says where a scanner's reading lies on the rover that carries it.
#include <stdio.h>

#include "rig.h"

int main(void) {
    float point[3] = {0, 2000, 0}; // 2 m ahead of the scanner
    scanner_to_rover(point, point, 1);
    printf("%.2f %.2f %.2f\n", point[0], point[1], point[2]);
    return 0;
}
