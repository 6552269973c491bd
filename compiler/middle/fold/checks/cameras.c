// Doubts about a camera: a matrix that looks along the wrong axis, and a lens that does not fit
// its picture.
#include <math.h>

#include "core/steps/lens.h"
#include "core/steps/steps.h"
#include "middle/fold/checks/advice.h"
#include "middle/fold/checks/doubts.h"

// Finding a field takes a search, and a reconstruction may have a lens for each of its pictures.
enum { MOST_FIELDS = 100 };

#define MOST_TILT 0.35 // 20 deg

typedef struct {
    const Frame *space, *image;
    const Step *step; // the one next to the image
    bool inverted;    // it is written from the image to space
} Camera;

// A uniform scale next to the image changes the unit of depth, and no pixel.
static const Step *step_at_end(Steps steps, bool last) {
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[last ? steps.count - 1 - i : i];
        if (step->kind != STEP_SCALE || !step->scale.uniform)
            return step;
    }
    return NULL;
}

static Camera camera_of(const Link *link) {
    bool into_image = link->target->kind == CONVENTION_IMAGE;
    Camera camera = {into_image ? link->from : link->to, into_image ? link->to : link->from,
                     step_at_end(link->steps, into_image), !into_image};
    while (camera.step && camera.step->kind == STEP_INVERSE) {
        camera.inverted = !camera.inverted;
        camera.step = step_at_end(camera.step->inverse, !camera.inverted);
    }
    return camera;
}

static bool is_camera_matrix(const Matrix *m) {
    return xf_matrix_is_affine(m) && xf_is(m->at[1][0], 0) && xf_is(m->at[2][0], 0) &&
           xf_is(m->at[2][1], 0) && xf_is_constant(m->at[2][2]) && !xf_is(m->at[2][2], 0);
}

// The `pinhole` with the numbers of a plain camera matrix, as they are written; or NULL.
static const char *as_pinhole(Arena *arena, const Camera *camera) {
    static const int places[][2] = {[LENS_FX] = {0, 0},
                                    [LENS_FY] = {1, 1},
                                    [LENS_CX] = {0, 2},
                                    [LENS_CY] = {1, 2},
                                    [LENS_SKEW] = {0, 1}};
    const Step *step = camera->step;
    if (step->kind != STEP_MATRIX || camera->inverted || !step->target)
        return NULL;
    const Matrix *k = step->matrix.entries;
    if (!is_camera_matrix(k) || !xf_is(k->at[2][2], 1) || !xf_vector_is_zero(xf_column(k, 3)) ||
        k->at[0][0].factor.hi <= 0 || k->at[1][1].factor.hi <= 0 ||
        !xf_real_same(step->working->unit, step->target->unit))
        return NULL;
    Text text = {.arena = arena};
    for (LensNumber i = LENS_FX; i <= (xf_is(k->at[0][1], 0) ? LENS_CY : LENS_SKEW); i++)
        xf_print(&text, "%s%s: %s", i ? ", " : "pinhole (", xf_lens_number_name(i),
                 xf_span_text(arena, xf_written_entry(step, places[i][0], places[i][1])));
    xf_put_char(&text, ')');
    return xf_string(&text);
}

static void doubt_depth_axis(Doubter *doubter, const Link *link, const Camera *camera) {
    const Convention *space = camera->space->convention;
    Transform folded;
    Sense sense = link->to == camera->image ? FORWARDS : BACKWARDS;
    if (space->compass || space->axes_option || !is_camera_matrix(camera->step->matrix.entries) ||
        !xf_fold_link(&doubter->graph, link, sense, &folded) ||
        !xf_vector_is_constant(xf_row(&folded.matrix, 2)))
        return;
    // Other steps may turn the axes for it, or merely tilt the camera.
    double along_z = xf_double(xf_normalise(&doubter->graph, xf_row(&folded.matrix, 2)).at[2]);
    bool negative = along_z < 0;
    Direction depth = negative ? xf_opposite(space->axes[2]) : space->axes[2];
    if (depth == DIRECTION_FORWARD || !(fabs(along_z) > cos(MOST_TILT)) ||
        negative != (xf_double(camera->step->matrix.entries->at[2][2]) < 0))
        return;
    Diagnostic *warning =
        xf_warning(doubter->diagnostics, camera->step->span, "depth-axis",
                   "this matrix takes depth from %sz, which in `%s` is %s, not forward",
                   negative ? "-" : "", camera->space->name, xf_direction_name(depth));
    const char *pinhole = as_pinhole(warning->arena, camera);
    xf_note(warning, NOWHERE,
            "a camera matrix is for x right, y down and z forward; `%s` works "
            "from any axes",
            pinhole ? pinhole : "pinhole");
    if (pinhole)
        xf_replace_step(warning, camera->step, pinhole);
    xf_note(warning, camera->space->convention_span,
            "or, if the coordinates in `%s` really are those, its convention is `opencv`",
            camera->space->name);
}

// The lens that the step is, or that a camera matrix stands for.
static bool lens_of(const Camera *camera, Lens *lens) {
    if (camera->inverted || camera->step->kind != STEP_MATRIX)
        return xf_step_lens(camera->step, lens);
    const Matrix *k = camera->step->matrix.entries;
    *lens = (Lens){LENS_PINHOLE, {k->at[0][0], k->at[1][1], k->at[0][2], k->at[1][2]}};
    return is_camera_matrix(k) && xf_is(k->at[2][2], 1);
}

static bool doubt_principal_point(Doubter *doubter, const Camera *camera, const Lens *lens) {
    const Frame *image = camera->image;
    if (!xf_is_constant(lens->of[LENS_CX]) || !xf_is_constant(lens->of[LENS_CY]))
        return false;
    double cx = xf_double(lens->of[LENS_CX]);
    double cy = xf_double(lens->of[LENS_CY]);
    double edge = image->convention->first_pixel.hi - 0.5;
    if (cx >= edge && cy >= edge && cx <= edge + (double)image->width &&
        cy <= edge + (double)image->height)
        return false;
    if (!xf_is_new_doubt(doubter, camera->step->span))
        return true;
    Diagnostic *warning =
        xf_warning(doubter->diagnostics, camera->step->span, "principal-point",
                   "the principal point (%g, %g) is outside `%s`, which is %zu by %zu pixels", cx,
                   cy, image->name, image->width, image->height);
    xf_note(warning, NOWHERE,
            "it is usually near the middle, which would make the picture about %.0f by %.0f: look "
            "for intrinsics of another size, or for a width and height in each other's place",
            fabs(2 * (cx - edge)), fabs(2 * (cy - edge)));
    return true;
}

static bool is_new_lens(Doubter *doubter, const Lens *lens, const Frame *image) {
    double key[LENS_NUMBER_COUNT + 3] = {lens->model, (double)image->width, (double)image->height};
    for (int i = 0; i < LENS_NUMBER_COUNT; i++)
        key[3 + i] = xf_double(lens->of[i]);
    if (doubter->lenses.count == MOST_FIELDS || xf_table_find(&doubter->lenses, key, sizeof key))
        return false;
    double *kept = xf_copy(doubter->graph.arena, key, 1, sizeof key);
    xf_table_insert(doubter->graph.arena, &doubter->lenses, kept, sizeof key, kept);
    return true;
}

// The corners are the farthest pixels from the axis.
static void doubt_field(Doubter *doubter, const Camera *camera, const Lens *lens) {
    const Frame *image = camera->image;
    double first = image->convention->first_pixel.hi;
    if (!xf_lens_distorts(lens) || !xf_lens_is_constant(lens) || !is_new_lens(doubter, lens, image))
        return;
    int missed = 0;
    for (int corner = 0; corner < 4; corner++) {
        Vector ray =
            xf_lens_ray(&doubter->graph, lens, first + (corner & 1 ? (double)image->width - 1 : 0),
                        first + (corner & 2 ? (double)image->height - 1 : 0));
        missed += isnan(xf_double(ray.at[0])) != 0;
    }
    if (!missed)
        return;
    Diagnostic *warning =
        xf_warning(doubter->diagnostics, camera->step->span, "field-in-picture",
                   "this lens's field ends %.1f deg off its axis, inside `%s`: no ray reaches %d "
                   "of its corners",
                   xf_lens_field(&doubter->graph, lens) * 180 / REAL_PI.hi, image->name, missed);
    xf_note(warning, NOWHERE,
            "those pixels give NaN. That is right where a fisheye leaves the corners dark; "
            "otherwise check the model and the order of its coefficients, or calibrate out to the "
            "corners");
}

void xf_doubt_camera(Doubter *doubter, const Link *link) {
    Camera camera = camera_of(link);
    Lens lens;
    if (!camera.step)
        return;
    if (camera.step->kind == STEP_MATRIX && link->block_span.source)
        doubt_depth_axis(doubter, link, &camera);
    if (camera.image->width && lens_of(&camera, &lens) &&
        !doubt_principal_point(doubter, &camera, &lens))
        doubt_field(doubter, &camera, &lens);
}
