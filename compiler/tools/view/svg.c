// The SVG page: for each tree its scenes and its outline, and then a key. It refers to nothing
// outside itself, and has no script.
#include <math.h>

#include "tools/view/labels.h"
#include "tools/view/parts.h"
#include "tools/view/view.h"

enum { MARGIN = 24, SPACING = 28 };

// The axes' colours differ in lightness too, for readers who cannot tell red from green.
static const char style_sheet[] =
    "text{font:12px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;"
    "fill:currentColor;white-space:pre}\n"
    "path{fill:none;stroke:currentColor;stroke-linecap:round;stroke-linejoin:round}\n"
    ".name{color:#1f2328}.quiet{color:#59636e}.param{color:#b45309}\n"
    ".heading{color:#1f2328;font-weight:bold}.closed{color:#8250df}.open{color:#d1242f}\n"
    ".x{color:#d62728}.y{color:#2fb344}.z{color:#1f5fe0}\n"
    ".axis{stroke-width:2}.head{fill:currentColor;stroke-width:.8}\n"
    ".link{color:#8c98a6}.loop{stroke-dasharray:4 3}.leader{color:#8c98a6;stroke-width:.7}\n"
    ".grid{color:#e1e6eb}.plumb{color:#b5bec8;stroke-dasharray:1 3}.foot{fill:#b5bec8}\n"
    ".bone{color:#cbd3dc;stroke-width:4}.origin{fill:#1f2328}\n"
    ".ray{color:#b08a3e;stroke-width:.8}.picture{color:#b08a3e;fill:#e9c46a;fill-opacity:.3}\n"
    ".top{color:#8a6519;stroke-width:2}.dome{stroke:none;fill:#e9c46a;fill-opacity:.3}\n"
    ".meridian{color:#b08a3e;stroke-width:.7;stroke-dasharray:2 2}\n"
    ".crowd{fill:none;stroke:#59636e;stroke-dasharray:3 2}.stripe{fill:#f6f8fa}\n"
    ".space{fill:#e7eff9;stroke:#8c98a6}.flat{fill:#f9f0da;stroke:#b08a3e}\n";

static double width_of(const Canvas *canvas) {
    return canvas->high.x - canvas->low.x;
}

static double below(const Canvas *page) {
    return page->svg.length > 0 ? page->high.y + SPACING : 0;
}

// As many to a row as fit, and each row centred.
static void add_scenes(Canvas *page, Canvases scenes, double page_width) {
    for (size_t first = 0, end = 1; first < scenes.count; first = end++) {
        double width = width_of(&scenes.items[first]);
        while (end < scenes.count && width + SPACING + width_of(&scenes.items[end]) <= page_width)
            width += SPACING + width_of(&scenes.items[end++]);
        Pixel corner = {(page_width - width) / 2, below(page)};
        for (size_t i = first; i < end; i++)
            corner.x += xf_paste(page, &scenes.items[i], corner).x + SPACING;
    }
}

static void add_tree(Canvas *page, const FrameTrees *trees, const Tree *tree) {
    Arena *scratch = xf_scratch_new(page->svg.arena);
    Camera camera = xf_choose_camera(scratch, tree);
    Canvases scenes = xf_draw_scenes(scratch, tree, &camera);
    Canvas outline = xf_draw_outline(scratch, trees, tree, &camera);
    double width = width_of(&outline);
    for (size_t i = 0; i < scenes.count; i++)
        width = fmax(width, width_of(&scenes.items[i]));
    add_scenes(page, scenes, width);
    xf_paste(page, &outline, (Pixel){0, below(page)});
    xf_scratch_free(scratch);
}

static void add_line(Canvas *key, const char *style, const char *label) {
    xf_draw_text(key, style, (Pixel){0, key->high.y + LINE_HEIGHT / 2.0 + 2}, ALIGN_LEFT, label);
}

static void add_axis_colours(Canvas *key) {
    static const char *const letters[] = {"x", "y", "z"};
    double x = 0;
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        xf_draw_line(key, xf_format(key->svg.arena, "axis %s", letters[i]), (Pixel){x, 0},
                     (Pixel){x + 14, 0});
        xf_draw_text(key, letters[i], (Pixel){x + 19, 0}, ALIGN_LEFT, letters[i]);
        x += 40;
    }
}

static void add_top_edge(Canvas *key, const FrameTrees *trees, size_t frame_count) {
    bool any = false;
    for (size_t i = 0; i < frame_count; i++)
        any |= trees->of_frame[i]->sight != NULL;
    if (!any)
        return;
    double x = key->high.x + 14;
    xf_draw_line(key, "top", (Pixel){x, 0}, (Pixel){x + 14, 0});
    xf_draw_text(key, "quiet", (Pixel){x + 19, 0}, ALIGN_LEFT, "the top of a picture");
}

static void add_conventions(Canvas *key, const Program *program) {
    Arena *arena = key->svg.arena;
    Table listed = {0};
    for (size_t i = 0; i < program->frames.count; i++) {
        const Convention *convention = program->frames.items[i]->convention;
        const char *line =
            xf_format(arena, "%s: %s", xf_name_label(arena, convention->name),
                      xf_name_label(arena, xf_describe_convention(arena, convention)));
        if (!xf_table_get(&listed, line))
            add_line(key, "quiet", line);
        xf_table_set(arena, &listed, line, key);
    }
}

static void add_param_values(Canvas *key, const Program *program, const Real *slots) {
    Arena *arena = key->svg.arena;
    const Real *resting = xf_resting_values(arena, program);
    size_t at_rest = 0;
    for (size_t i = 0; i < program->params.count; i++) {
        const Param *param = program->params.items[i];
        Text line = {.arena = arena};
        xf_print(&line, "%s =", xf_name_label(arena, param->name));
        bool moved = false;
        for (size_t j = param->first_slot; j < param->first_slot + param->slot_count; j++) {
            xf_print(&line, "%s %g", j > param->first_slot ? "," : "", slots[j].hi);
            moved |= slots[j].hi != resting[j].hi;
        }
        if (param->unit)
            xf_print(&line, " %s", param->unit->name);
        if (moved)
            add_line(key, "param", xf_string(&line));
        at_rest += !moved;
    }
    if (at_rest > 0)
        add_line(key, "param",
                 xf_format(arena, "%sparams are at rest: lengths and angles 0, plain numbers 1",
                           at_rest < program->params.count ? "other " : ""));
}

void xf_put_svg(Text *text, const Program *program, const Real *slots) {
    Arena *scratch = xf_scratch_new(text->arena);
    FrameTrees trees = xf_find_trees(scratch, program, slots);
    Canvas page = xf_canvas(scratch);
    for (size_t i = 0; i < trees.all.count; i++)
        add_tree(&page, &trees, &trees.all.items[i]);

    Canvas key = xf_canvas(scratch);
    add_axis_colours(&key);
    add_top_edge(&key, &trees, program->frames.count);
    add_conventions(&key, program);
    add_param_values(&key, program, slots);
    xf_paste(&page, &key, (Pixel){0, below(&page) - SPACING / 2.0});

    double width = ceil(width_of(&page)) + 2 * MARGIN;
    double height = ceil(page.high.y - page.low.y) + 2 * MARGIN;
    xf_print(text,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
             "viewBox=\"0 0 %.0f %.0f\" role=\"img\">\n<title>Frames</title>\n<style>\n%s</style>\n"
             "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
             width, height, width, height, style_sheet);
    Canvas document = {.svg = *text};
    xf_paste(&document, &page, (Pixel){MARGIN, MARGIN});
    *text = document.svg;
    xf_put(text, "</svg>\n");
    xf_scratch_free(scratch);
}
