#include "tools/view/canvas.h"

#include <math.h>
#include <string.h>

#include "support/unicode.h"

// Common monospaced fonts are up to 0.602 em wide, and the text is 12 pixels high.
static const double character_width = 7.25;

Canvas xf_canvas(Arena *arena) {
    return (Canvas){{.arena = arena}, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static void cover(Canvas *canvas, Pixel low, Pixel high) {
    canvas->low = (Pixel){fmin(canvas->low.x, low.x), fmin(canvas->low.y, low.y)};
    canvas->high = (Pixel){fmax(canvas->high.x, high.x), fmax(canvas->high.y, high.y)};
}

Pixel xf_paste(Canvas *canvas, const Canvas *part, Pixel corner) {
    if (part->svg.length == 0)
        return (Pixel){0, 0};
    Pixel size = {part->high.x - part->low.x, part->high.y - part->low.y};
    xf_print(&canvas->svg, "<g transform=\"translate(%.0f %.0f)\">\n", corner.x - part->low.x,
             corner.y - part->low.y);
    xf_put_chars(&canvas->svg, part->svg.chars, part->svg.length);
    xf_put(&canvas->svg, "</g>\n");
    cover(canvas, corner, (Pixel){corner.x + size.x, corner.y + size.y});
    return size;
}

// A label is printable, and so is well-formed UTF-8.
static size_t next_character(const char *label, uint32_t *character) {
    size_t size = xf_utf8_read(label, strnlen(label, 4), character);
    return size ? size : 1;
}

void xf_put_xml_text(Text *text, const char *label) {
    while (*label) {
        uint32_t character = REPLACEMENT_CHARACTER;
        label += next_character(label, &character);
        if (character == '&' || character == '<' || character == '>' || character == '"')
            xf_print(text, "&#%u;", character);
        else if (character == 0xFFFE || character == 0xFFFF) // which XML has no way to write
            xf_put_utf8(text, REPLACEMENT_CHARACTER);
        else
            xf_put_utf8(text, character);
    }
}

double xf_text_width(const char *label) {
    size_t cells = 0;
    while (*label) {
        uint32_t character = 0;
        label += next_character(label, &character);
        cells += character >= 0x2E80 ? 2 : 1; // from there on, most are wide
    }
    return (double)cells * character_width;
}

void xf_draw_text(Canvas *canvas, const char *style, Pixel at, Alignment alignment,
                  const char *label) {
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    if (!*label)
        return;
    xf_print(&canvas->svg, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\"%s>", style, at.x, at.y + 4,
             anchors[alignment]);
    xf_put_xml_text(&canvas->svg, label);
    xf_put(&canvas->svg, "</text>\n");
    double width = xf_text_width(label);
    Pixel low = {at.x - width * (double)alignment / 2, at.y - LINE_HEIGHT / 2.0};
    cover(canvas, low, (Pixel){low.x + width, low.y + LINE_HEIGHT});
}

void xf_draw_path(Canvas *canvas, const char *style, const Pixel *corners, size_t count) {
    xf_print(&canvas->svg, "<path class=\"%s\" d=\"", style);
    for (size_t i = 0; i < count; i++) {
        xf_print(&canvas->svg, "%c%.1f %.1f", i == 0 ? 'M' : 'L', corners[i].x, corners[i].y);
        cover(canvas, corners[i], corners[i]);
    }
    xf_put(&canvas->svg, "\"/>\n");
}

void xf_draw_line(Canvas *canvas, const char *style, Pixel from, Pixel to) {
    xf_draw_path(canvas, style, (Pixel[]){from, to}, 2);
}

void xf_draw_arrowhead(Canvas *canvas, const char *style, Pixel from, Pixel tip, double size) {
    double length = hypot(tip.x - from.x, tip.y - from.y);
    if (length < 1)
        return;
    Pixel back = {(from.x - tip.x) * size / length, (from.y - tip.y) * size / length};
    Pixel corners[] = {{tip.x + back.x - 0.4 * back.y, tip.y + back.y + 0.4 * back.x},
                       tip,
                       {tip.x + back.x + 0.4 * back.y, tip.y + back.y - 0.4 * back.x}};
    xf_draw_path(canvas, xf_format(canvas->svg.arena, "head %s", style), corners, 3);
}

void xf_draw_circle(Canvas *canvas, const char *style, Pixel centre, double radius) {
    xf_print(&canvas->svg, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>\n", style,
             centre.x, centre.y, radius);
    cover(canvas, (Pixel){centre.x - radius, centre.y - radius},
          (Pixel){centre.x + radius, centre.y + radius});
}

void xf_draw_box(Canvas *canvas, const char *style, Pixel low, Pixel high, double rounding) {
    xf_print(
        &canvas->svg,
        "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"%g\"/>\n",
        style, low.x, low.y, high.x - low.x, high.y - low.y, rounding);
    cover(canvas, low, high);
}

Pixel xf_project(const Camera *camera, Pixel at, Point vector, double scale) {
    return (Pixel){at.x + scale * xf_point_dot(camera->right, vector),
                   at.y - scale * xf_point_dot(camera->up, vector)};
}

void xf_draw_place(Canvas *canvas, const Camera *camera, const Place *place, Pixel origin,
                   double size, bool lettered) {
    static const char *const letters[] = {"x", "y", "z"};
    static const char *const lines[] = {"axis x", "axis y", "axis z"};
    if (place->sight)
        xf_draw_sight(canvas, camera, place->sight, origin, size);
    for (int i = 0; i < 3 && place->has_place; i++) {
        Pixel tip = xf_project(camera, origin, place->axes[i], size);
        double seen = hypot(tip.x - origin.x, tip.y - origin.y);
        xf_draw_line(canvas, lines[i], origin, tip);
        if (size > 16 && seen > 8)
            xf_draw_arrowhead(canvas, letters[i], origin, tip, 5);
        if (lettered && seen > 8)
            xf_draw_text(canvas, letters[i],
                         xf_project(camera, tip, place->axes[i], 9 * size / seen), ALIGN_CENTRE,
                         letters[i]);
    }
}
