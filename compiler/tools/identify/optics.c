#include "tools/identify/optics.h"

#include <math.h>
#include <string.h>

Optics xf_optics_of(double m[4][4], int depth_row, double slack) {
    const double *ahead = m[depth_row];
    Optics optics = {0};
    Linear axes;
    for (int i = 0; i < 2; i++) {
        optics.centre[i] = xf_inner(m[i], ahead) / xf_inner(ahead, ahead);
        if (fabs(optics.centre[i]) < slack * xf_norm(m[i]))
            optics.centre[i] = 0;
        for (int k = 0; k < 3; k++)
            axes.at[i][k] = m[i][k] - optics.centre[i] * ahead[k];
        optics.gain[i] = xf_norm(axes.at[i]);
        // Without a view, a negative gain is a clip space with y down.
        if (i == 1 && depth_row == 3 && axes.at[1][1] == -optics.gain[1] && axes.at[0][0] > 0) {
            optics.y_down = true;
            optics.gain[1] *= -1;
        }
        for (int k = 0; k < 3; k++)
            axes.at[i][k] /= optics.gain[i];
        optics.view.translation[i] = (m[i][3] - optics.centre[i] * ahead[3]) / optics.gain[i];
    }
    memcpy(axes.at[2], ahead, sizeof axes.at[2]);
    optics.forward = xf_decompose(&axes).stretch[2] < 0 ? -1 : 1;
    for (int k = 0; k < 3; k++)
        axes.at[2][k] *= optics.forward;
    optics.view.translation[2] = optics.forward * ahead[3];
    xf_set_rotation(&optics.view, &axes);
    for (int k = 0; k < 9; k++)
        optics.eye[k % 3] -= optics.view.rotation.at[k / 3][k % 3] * optics.view.translation[k / 3];
    return optics;
}

void xf_describe_view(Analysis *analysis, const Optics *optics) {
    if (optics->view.turn.angle < 1e-9 && xf_norm(optics->eye) == 0)
        return;
    double eye[3];
    for (int i = 0; i < 3; i++)
        eye[i] = fabs(optics->eye[i]) > 1e-6 * xf_norm(optics->eye) ? optics->eye[i] : 0;
    xf_add_fact(analysis, "view", "it holds one too, from a camera at %s",
                xf_spell_tuple(analysis->arena, eye, 3, OPTICS_DIGITS));
    if (optics->view.turn.angle >= 1e-9)
        xf_describe_rotation(analysis, &optics->view, OPTICS_DIGITS);
}

void xf_put_last_step(Text *text, const Optics *optics, int digits, const char *step) {
    xf_put_motion(text, &optics->view, digits, digits);
    xf_start_step(text);
    xf_print(text, "%s }", step);
}
