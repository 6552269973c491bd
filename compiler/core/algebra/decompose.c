// The decomposition is a singular value decomposition by one-sided Jacobi rotations, which keeps
// small stretches accurate and also takes a singular matrix.
#include "core/algebra/decompose.h"

#include <float.h>
#include <math.h>

enum { SWEEP_LIMIT = 30 };

static void cross(const double a[3], const double b[3], double out[3]) {
    for (int i = 0; i < 3; i++)
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

double xf_inner(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double xf_norm(const double v[3]) {
    return hypot(hypot(v[0], v[1]), v[2]);
}

// False, leaving `unit` alone, if v has no direction.
static bool normalise(const double v[3], double unit[3]) {
    double length = xf_norm(v);
    if (!isnormal(length))
        return false;
    for (int i = 0; i < 3; i++)
        unit[i] = v[i] / length;
    return true;
}

double xf_angle_between(const double a[3], const double b[3]) {
    double first[3];
    double second[3];
    double normal[3];
    if (!normalise(a, first) || !normalise(b, second))
        return NAN;
    cross(first, second, normal);
    return atan2(xf_norm(normal), xf_inner(first, second));
}

void xf_vector_to_doubles(Vector v, double out[3]) {
    for (int i = 0; i < 3; i++)
        out[i] = xf_double(v.at[i]);
}

Linear xf_linear_of(const Matrix *m) {
    Linear linear;
    for (int row = 0; row < 3; row++)
        xf_vector_to_doubles(xf_row(m, row), linear.at[row]);
    return linear;
}

// Three perpendicular unit vectors, and where the matrix takes them.
typedef struct {
    double directions[3][3], images[3][3];
} Triad;

static void rotate_pair(Triad *triad, int i, int j, double cosine, double sine) {
    for (int k = 0; k < 6; k++) {
        double(*vectors)[3] = k < 3 ? triad->directions : triad->images;
        double first = vectors[i][k % 3];
        double second = vectors[j][k % 3];
        vectors[i][k % 3] = cosine * first - sine * second;
        vectors[j][k % 3] = sine * first + cosine * second;
    }
}

// Turns two directions until their images are perpendicular. False if they already are.
static bool straighten_pair(Triad *triad, int i, int j) {
    double first = xf_inner(triad->images[i], triad->images[i]);
    double second = xf_inner(triad->images[j], triad->images[j]);
    double overlap = xf_inner(triad->images[i], triad->images[j]);
    if (!(fabs(overlap) > DBL_EPSILON * sqrt(first * second)))
        return false;
    double cotangent = (second - first) / (2 * overlap); // of twice the angle
    double tangent = copysign(1, cotangent) / (fabs(cotangent) + hypot(1, cotangent));
    double cosine = 1 / hypot(1, tangent);
    rotate_pair(triad, i, j, cosine, cosine * tangent);
    return true;
}

static Triad principal_directions(const Linear *linear, double size) {
    static const int pairs[3][2] = {{0, 1}, {0, 2}, {1, 2}};
    Triad triad = {0};
    for (int i = 0; i < 3; i++) {
        triad.directions[i][i] = 1;
        for (int row = 0; row < 3; row++)
            triad.images[i][row] = linear->at[row][i] / size;
    }
    bool moved = true;
    for (int sweep = 0; moved && sweep < SWEEP_LIMIT; sweep++) {
        moved = false;
        for (int i = 0; i < 3; i++)
            moved |= straighten_pair(&triad, pairs[i][0], pairs[i][1]);
    }
    // Sorting by quarter turns keeps the triad's hand.
    for (int i = 0; i < 3; i++)
        if (xf_norm(triad.images[pairs[i][0]]) < xf_norm(triad.images[pairs[i][1]]))
            rotate_pair(&triad, pairs[i][0], pairs[i][1], 0, 1);
    return triad;
}

static void any_perpendicular(const double unit[3], double out[3]) {
    double axis[3] = {0};
    axis[fabs(unit[0]) < 0.5 ? 0 : 1] = 1;
    cross(unit, axis, out);
    normalise(out, out);
}

Decomposition xf_decompose(const Linear *linear) {
    double size = DBL_MIN;
    for (int i = 0; i < 9; i++)
        size = fmax(size, fabs(linear->at[i / 3][i % 3]));
    Triad triad = principal_directions(linear, size);

    double ends[3][3] = {{1, 0, 0}};
    normalise(triad.images[0], ends[0]);
    cross(ends[0], triad.images[1], ends[2]);
    if (!normalise(ends[2], ends[2]))
        any_perpendicular(ends[0], ends[2]);
    cross(ends[2], ends[0], ends[1]);

    Decomposition parts = {0};
    for (int i = 0; i < 3; i++) {
        parts.stretch[i] = size * xf_inner(ends[i], triad.images[i]);
        for (int k = 0; k < 9; k++)
            parts.rotation.at[k / 3][k % 3] += ends[i][k / 3] * triad.directions[i][k % 3];
    }
    return parts;
}

Turn xf_turn_of(const Linear *rotation) {
    const double(*r)[3] = rotation->at;
    // Four times the product of each two parts of the quaternion. The row with the largest square
    // stays accurate, near a half turn too.
    const double products[4][4] = {
        {1 + r[0][0] + r[1][1] + r[2][2], r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]},
        {r[2][1] - r[1][2], 1 + r[0][0] - r[1][1] - r[2][2], r[0][1] + r[1][0], r[0][2] + r[2][0]},
        {r[0][2] - r[2][0], r[0][1] + r[1][0], 1 - r[0][0] + r[1][1] - r[2][2], r[1][2] + r[2][1]},
        {r[1][0] - r[0][1], r[0][2] + r[2][0], r[1][2] + r[2][1], 1 - r[0][0] - r[1][1] + r[2][2]},
    };
    int largest = 0;
    for (int i = 1; i < 4; i++)
        if (products[i][i] > products[largest][largest])
            largest = i;
    const double *row = products[largest];
    double length = hypot(row[0], xf_norm(row + 1));

    Turn turn = {.axis = {0, 0, 1}};
    for (int i = 0; i < 4; i++)
        turn.quaternion[i] = row[i] / (row[0] < 0 ? -length : length);
    turn.angle = 2 * atan2(xf_norm(turn.quaternion + 1), turn.quaternion[0]);
    normalise(turn.quaternion + 1, turn.axis);
    return turn;
}

void xf_euler_of(const Linear *rotation, double angles[3]) {
    const double(*r)[3] = rotation->at;
    double level = hypot(r[2][1], r[2][2]); // the pitch's cosine
    double roll = level > 16 * DBL_EPSILON ? atan2(r[2][1] + 0.0, r[2][2]) : 0;
    // The yaw is read with the roll undone, so that it makes up for a roll that is poorly known.
    double sine = sin(roll) * r[0][2] - cos(roll) * r[0][1];
    double cosine = cos(roll) * r[1][1] - sin(roll) * r[1][2];
    angles[0] = roll;
    angles[1] = atan2(0 - r[2][0], level);
    angles[2] = atan2(fabs(sine) < DBL_EPSILON ? 0 : sine, cosine);
}
