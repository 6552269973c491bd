// Finds a landmark in a drone's picture, and then puts that pixel on the map.
#include <math.h>
#include <stdio.h>

#include "drone.h"

static int is_near(const double *point, double x, double y, double z) {
    return fabs(point[0] - x) + fabs(point[1] - y) + fabs(point[2] - z) < 1e-9;
}

int main(void) {
    // Heading east, with the camera pointing straight down from 100 m north and 50 m up.
    double half = sqrt(0.5);
    world_to_image_params flight = {
        .position = {100, -0.25, -50.25}, .attitude = {half, 0, 0, half}, .pan = 0, .tilt = 90};

    // The landmark is 10 m further east, so it is towards the top of the picture.
    double point[3] = {100, 10, 0};
    world_to_image(&flight, point, point, 1);
    printf("pixel (%.1f, %.1f), at a depth of %.1f m\n", point[0], point[1], point[2]);
    int right = is_near(point, 959.5, 539.5 - 1000 * 10 / 50.0, 50);

    image_to_map_params same_flight = {
        .position = {100, -0.25, -50.25}, .attitude = {half, 0, 0, half}, .pan = 0, .tilt = 90};
    image_to_map(&same_flight, point, point, 1);
    printf("%.1f m east and %.1f m north on the map\n", point[0], point[1]);
    return !(right && is_near(point, 10, 100, 0));
}
