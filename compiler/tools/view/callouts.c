// A scene's labels stand in two columns beside it, each as nearly level with its spot as the others
// allow. So no label ever covers another, or an axis.
#include <math.h>
#include <stdlib.h>

#include "tools/view/labels.h"
#include "tools/view/scene.h"

enum { COLUMN_GAP = 24, LABEL_GAP = 5, STUB = 8 };

typedef struct {
    const Spot *spot;
    double top, height;
} Callout;

static int compare(double a, double b) {
    return (a > b) - (a < b);
}

// Ties go by the order of the spots, so that every C library gives the same picture.
static int by_x(const void *left, const void *right) {
    const Spot *a = ((const Callout *)left)->spot;
    const Spot *b = ((const Callout *)right)->spot;
    return a->at.x != b->at.x ? compare(a->at.x, b->at.x) : (a > b) - (a < b);
}

static int by_y(const void *left, const void *right) {
    const Spot *a = ((const Callout *)left)->spot;
    const Spot *b = ((const Callout *)right)->spot;
    return a->at.y != b->at.y ? compare(a->at.y, b->at.y) : by_x(left, right);
}

// Labels that would overlap are stacked as a run, which is centred on what they each wanted.
static void spread(Callout *callouts, size_t count) {
    qsort(callouts, count, sizeof *callouts, by_y);
    for (size_t end = 1; end <= count; end++) {
        for (size_t first = end - 1;; first--) {
            double height = 0;
            double wanted = 0;
            for (size_t i = first; i < end; i++) {
                wanted += callouts[i].spot->at.y - callouts[i].height / 2 - height;
                height += callouts[i].height;
            }
            double top = wanted / (double)(end - first);
            if (first > 0 && top < callouts[first - 1].top + callouts[first - 1].height)
                continue;
            for (size_t i = first; i < end; i++) {
                callouts[i].top = top;
                top += callouts[i].height;
            }
            break;
        }
    }
}

// `outward` is 1 in the right column, and -1 in the left.
static void draw_callout(Canvas *canvas, const Callout *callout, double x, double outward) {
    Arena *arena = canvas->svg.arena;
    const Spot *spot = callout->spot;
    Alignment alignment = outward > 0 ? ALIGN_LEFT : ALIGN_RIGHT;
    double middle = callout->top + callout->height / 2;
    Pixel bend = {x - outward * STUB, middle};
    double share = spot->radius / hypot(bend.x - spot->at.x, bend.y - spot->at.y);
    Pixel start = {spot->at.x + share * (bend.x - spot->at.x),
                   spot->at.y + share * (bend.y - spot->at.y)};
    xf_draw_path(canvas, "leader", (Pixel[]){start, bend, {x, middle}}, 3);

    Pixel at = {x + outward * 5, callout->top + (LABEL_GAP + LINE_HEIGHT) / 2.0};
    if (spot->letter) {
        xf_draw_text(canvas, "heading", at, alignment,
                     xf_format(arena, "%c: %zu frames", spot->letter, spot->members.count));
        return;
    }
    if (spot->members.count > 1)
        xf_draw_line(canvas, "leader", (Pixel){x, callout->top + LABEL_GAP},
                     (Pixel){x, callout->top + callout->height - LABEL_GAP});
    for (size_t i = 0; i < spot->members.count; i++) {
        xf_draw_text(canvas, "name", at, alignment,
                     xf_name_label(arena, spot->members.items[i]->frame->name));
        at.y += LINE_HEIGHT;
    }
}

void xf_draw_callouts(Canvas *canvas, const Scene *scene) {
    size_t count = scene->spots.count;
    Callout *callouts = NEW_ARRAY(canvas->svg.arena, Callout, count);
    for (size_t i = 0; i < count; i++) {
        const Spot *spot = &scene->spots.items[i];
        size_t lines = spot->letter ? 1 : spot->members.count;
        callouts[i] = (Callout){spot, .height = (double)lines * LINE_HEIGHT + LABEL_GAP};
    }
    qsort(callouts, count, sizeof *callouts, by_x);
    size_t on_left = (count + 1) / 2;
    spread(callouts, on_left);
    spread(callouts + on_left, count - on_left);

    double left = canvas->low.x - COLUMN_GAP;
    double right = canvas->high.x + COLUMN_GAP;
    for (size_t i = 0; i < count; i++)
        draw_callout(canvas, &callouts[i], i < on_left ? left : right, i < on_left ? -1 : 1);
}
