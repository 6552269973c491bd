#include "middle/verify/diagnosis/rough.h"

#include <math.h>

const Rough xf_rough_identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

Rough xf_rough_product(const Rough *a, const Rough *b) {
    Rough result = {0};
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4; k++)
            for (int j = 0; j < 4; j++)
                result.at[i][j] += a->at[i][k] * b->at[k][j];
    return result;
}

Matrix xf_matrix_of_rough(const Rough *rough) {
    Matrix m;
    for (int i = 0; i < 16; i++)
        m.at[i / 4][i % 4] = xf_number(rough->at[i / 4][i % 4]);
    return m;
}

bool xf_rough_invert(Graph *graph, const Rough *rough, Rough *inverse) {
    Matrix m = xf_matrix_of_rough(rough);
    Matrix undone;
    if (!xf_matrix_invert(graph, &m, &undone))
        return false;
    xf_matrix_to_doubles(&undone, inverse->at);
    return true;
}

double xf_rough_determinant(const Rough *m) {
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += m->at[0][i] * (m->at[1][(i + 1) % 3] * m->at[2][(i + 2) % 3] -
                              m->at[1][(i + 2) % 3] * m->at[2][(i + 1) % 3]);
    return sum;
}

bool xf_turns_are_close(const Rough *a, const Rough *b, double share, double size) {
    double gap = 0;
    for (int i = 0; i < 9; i++) {
        double entry = fabs(b->at[i / 3][i % 3]);
        double difference = fabs(a->at[i / 3][i % 3] - b->at[i / 3][i % 3]);
        size = entry > size ? entry : size;
        gap = difference > gap ? difference : gap;
    }
    return gap <= share * size;
}
