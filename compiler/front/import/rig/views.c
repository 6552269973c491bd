#include "front/import/rig/views.h"

#include "front/import/rig/frames.h"

void xf_add_rectified(Import *import, View *view, Span span, const char *convention) {
    const char *name = xf_dotted(import, view->name, "rectified");
    view->rectified = xf_add_frame(import, name, span, convention);
    if (!view->projection)
        return;
    Camera camera = xf_camera_in_projection(import, view->projection, &view->offset);
    camera.size = view->rectified_size;
    xf_add_image(import, view->rectified, name, &camera, "opencv_image");
}

void xf_add_view(Import *import, View *view, Span span, const char *convention) {
    view->raw = xf_add_frame(import, view->name, span, convention);
    if (view->matrix) {
        Camera camera = xf_camera_in_matrix(import, view->matrix);
        camera.size = view->size;
        xf_read_distortion(import, &camera, view->distortion, view->model);
        xf_add_image(import, view->raw, view->name, &camera, "opencv_image");
    }
    const Entry *place = view->rotation ? view->rotation : view->projection;
    if (!place)
        return;
    xf_add_rectified(import, view, xf_place_of(place), convention);
    Pose turn = xf_pose_at(place);
    if (view->rotation)
        xf_read_turn(import, &turn, view->rotation, TURN_MATRIX);
    xf_add_pose(import, view->raw, view->rectified, &turn);
}

const Frame *xf_join_views(Import *import, const View *views, size_t count,
                           const char *convention) {
    const Frame *reference = xf_are_zero(views->offset.shift, 3)
                                 ? views->rectified
                                 : xf_add_frame(import, "stereo", views->offset.span, convention);
    for (size_t i = 0; i < count; i++)
        if (views[i].projection && views[i].rectified != reference)
            xf_add_pose(import, reference, views[i].rectified, &views[i].offset);
    return reference;
}
