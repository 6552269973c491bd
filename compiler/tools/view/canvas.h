// Drawing in SVG, in pixels with y down. All text is monospaced, so its width is known without the
// font. A `style` is a list of the classes in svg.c.
#pragma once

#include "tools/view/trees.h"

enum { LINE_HEIGHT = 16 };

typedef struct {
    double x, y;
} Pixel;

// A drawing that knows its extent, so that it can be placed in another. Start one as
// `Canvas canvas = xf_canvas(arena)`.
typedef struct {
    Text svg;
    Pixel low, high;
} Canvas;

// An orthographic view of a tree's world.
typedef struct {
    Point right, up; // of the picture
} Camera;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

Canvas xf_canvas(Arena *arena);
// Puts the top left of `part` at `corner`, and returns its size.
Pixel xf_paste(Canvas *canvas, const Canvas *part, Pixel corner);

// For content or an attribute's value.
void xf_put_xml_text(Text *text, const char *label);
double xf_text_width(const char *label);

// `at` is half way up the letters.
void xf_draw_text(Canvas *canvas, const char *style, Pixel at, Alignment alignment,
                  const char *label);
void xf_draw_path(Canvas *canvas, const char *style, const Pixel *corners, size_t count);
void xf_draw_line(Canvas *canvas, const char *style, Pixel from, Pixel to);
void xf_draw_arrowhead(Canvas *canvas, const char *style, Pixel from, Pixel tip, double size);
void xf_draw_circle(Canvas *canvas, const char *style, Pixel centre, double radius);
void xf_draw_box(Canvas *canvas, const char *style, Pixel low, Pixel high, double rounding);

// `at`, moved by `scale` times how a vector looks.
Pixel xf_project(const Camera *camera, Pixel at, Point vector, double scale);

// cone.c. No ray is longer than `size`, but in a part of a picture that lies outside the whole.
void xf_draw_sight(Canvas *canvas, const Camera *camera, const Sight *sight, Pixel eye,
                   double size);
void xf_draw_faint_rim(Canvas *canvas, const Camera *camera, const Sight *sight, Pixel eye,
                       double size);

// The axes of a frame that has a place, or the sight of one that has that.
void xf_draw_place(Canvas *canvas, const Camera *camera, const Place *place, Pixel origin,
                   double size, bool lettered);
