// The frame graph as an outline. With a row for each frame it grows only downwards, so a humanoid
// reads as easily as a camera rig, and each row has room to show how its frame is turned.
#include <math.h>

#include "tools/view/labels.h"
#include "tools/view/parts.h"

enum {
    ROW_HEIGHT = 30,
    BOX_HEIGHT = 20,
    PADDING = 7,
    INDENT = 22,
    WIDEST_INDENT = 900, // past it, each level is indented less
    GAP = 20,
    AXES_SIZE = 13,
    LOOP_LANES = 8,
    LANE_WIDTH = 8,
};

typedef enum { CONVENTION, LINK, PARAMS, ORIGIN, SIGHT, COLUMN_COUNT } Column;

typedef struct {
    const char *name, *cells[COLUMN_COUNT];
    double left, right, y; // of its box
} Row;

typedef struct {
    Canvas canvas;
    const Tree *tree;
    Row *rows;
    double boxes_end, axes_x, columns[COLUMN_COUNT], width;
} Outline;

// In the root's own coordinates, with what is only rounding error left out.
static const char *origin_label(Arena *arena, const Convention *root, Point origin) {
    double least = 1e-7 * fmax(fmax(fabs(origin.x), fabs(origin.y)), fmax(fabs(origin.z), 1e-5));
    const double along[DIRECTION_COUNT] = {
        [DIRECTION_RIGHT] = origin.x, [DIRECTION_LEFT] = -origin.x,   [DIRECTION_EAST] = origin.x,
        [DIRECTION_WEST] = -origin.x, [DIRECTION_FORWARD] = origin.y, [DIRECTION_BACK] = -origin.y,
        [DIRECTION_NORTH] = origin.y, [DIRECTION_SOUTH] = -origin.y,  [DIRECTION_UP] = origin.z,
        [DIRECTION_DOWN] = -origin.z,
    };
    Text label = {.arena = arena};
    for (int i = 0; i < 3; i++) {
        double metres =
            root->axes[i] ? along[root->axes[i]] : (double[]){origin.x, origin.y, origin.z}[i];
        double number = fabs(metres) < least ? 0 : metres / root->unit.hi;
        xf_print(&label, "%s%.*g", i > 0 ? ", " : "", fabs(number) < 1000 ? 4 : 9, number);
    }
    return xf_string(&label);
}

static const char *sight_label(Arena *arena, const Place *place) {
    const Sight *sight = place->sight;
    if (!sight || !(sight->across > 0 && sight->high > 0))
        return "";
    bool guessed = place->frame->convention->kind == CONVENTION_IMAGE && !place->frame->width;
    return xf_format(arena, "%.1f x %.1f deg%s%s", sight->across * (180 / M_PI),
                     sight->high * (180 / M_PI), guessed ? " if centred" : "",
                     sight->cut_by_field ? ", cut by its lens" : "");
}

static Row describe(Arena *arena, const Place *place, const Convention *root, double indent) {
    const Link *link = place->hop.link;
    const char *no_place = place->frame->convention->kind == CONVENTION_SPACE ? "undefined" : "";
    Row row = {
        .name = xf_name_label(arena, place->frame->name),
        .cells = {[CONVENTION] = xf_convention_label(arena, place->frame),
                  [LINK] = link ? xf_link_label(arena, link) : "",
                  [PARAMS] = link ? xf_params_label(arena, link) : "",
                  [ORIGIN] = place->has_place ? origin_label(arena, root, place->origin) : no_place,
                  [SIGHT] = sight_label(arena, place)},
        .left = indent * (double)place->depth,
        .y = ROW_HEIGHT * ((double)place->row + 1),
    };
    row.right = row.left + xf_text_width(row.name) + 2 * PADDING;
    return row;
}

static void describe_rows(Outline *outline, Arena *arena) {
    const Tree *tree = outline->tree;
    double depth = 1;
    for (size_t i = 0; i < tree->count; i++)
        depth = fmax(depth, (double)tree->places[i].depth);
    outline->rows = NEW_ARRAY(arena, Row, tree->count);
    for (size_t i = 0; i < tree->count; i++) {
        outline->rows[i] = describe(arena, &tree->places[i], tree->places[0].frame->convention,
                                    fmin(INDENT, WIDEST_INDENT / depth));
        outline->boxes_end = fmax(outline->boxes_end, outline->rows[i].right);
    }
}

// A column with nothing in it is left out.
static void draw_headings(Outline *outline, Arena *arena) {
    const Convention *root = outline->tree->places[0].frame->convention;
    const char *headings[] = {
        "convention", "link", "params",
        xf_format(arena, "origin (%s)", xf_name_label(arena, root->unit_name)), "field of view"};
    double lanes = fmin((double)outline->tree->loops.count, LOOP_LANES);
    outline->axes_x = fmax(outline->boxes_end, 40) + lanes * LANE_WIDTH + GAP + AXES_SIZE;
    xf_draw_text(&outline->canvas, "heading", (Pixel){0, 0}, ALIGN_LEFT, "frame");
    xf_draw_text(&outline->canvas, "heading", (Pixel){outline->axes_x, 0}, ALIGN_CENTRE, "axes");
    double x = outline->axes_x + AXES_SIZE + GAP;
    for (int column = 0; column < COLUMN_COUNT; column++) {
        double width = 0;
        for (size_t i = 0; i < outline->tree->count; i++)
            width = fmax(width, xf_text_width(outline->rows[i].cells[column]));
        outline->columns[column] = x;
        if (width > 0) {
            xf_draw_text(&outline->canvas, "heading", (Pixel){x, 0}, ALIGN_LEFT, headings[column]);
            x += fmax(width, xf_text_width(headings[column])) + GAP;
        }
    }
    outline->width = x - GAP;
}

// The arrow shows which way the file wrote the link.
static void draw_link(Outline *outline, const Place *place) {
    const Row *row = &outline->rows[place->row];
    const Row *parent = &outline->rows[place->parent->row];
    double x = fmin(parent->left + PADDING, (parent->left + row->left) / 2);
    Pixel corners[] = {{x, parent->y + BOX_HEIGHT / 2.0}, {x, row->y}, {row->left, row->y}};
    xf_draw_path(&outline->canvas, "link", corners, 3);
    bool to_parent = place->hop.sense == FORWARDS;
    Pixel tip = {to_parent ? x + 2 : row->left, row->y};
    xf_draw_arrowhead(&outline->canvas, *row->cells[PARAMS] ? "param" : "quiet",
                      (Pixel){tip.x + (to_parent ? 2 : -2), row->y}, tip, 8);
}

static void draw_row(Outline *outline, const Place *place, const Camera *camera) {
    static const char *const styles[] = {"name", "quiet", "param", "quiet", "quiet"};
    Canvas *canvas = &outline->canvas;
    const Row *row = &outline->rows[place->row];
    bool in_space = place->frame->convention->kind == CONVENTION_SPACE;
    if (place->parent)
        draw_link(outline, place);
    xf_draw_box(canvas, in_space ? "space" : "flat", (Pixel){row->left, row->y - BOX_HEIGHT / 2.0},
                (Pixel){row->right, row->y + BOX_HEIGHT / 2.0}, in_space ? 5 : 0);
    xf_draw_text(canvas, "name", (Pixel){row->left + PADDING, row->y}, ALIGN_LEFT, row->name);
    xf_draw_place(canvas, camera, place, (Pixel){outline->axes_x, row->y}, AXES_SIZE, false);
    for (int column = 0; column < COLUMN_COUNT; column++)
        xf_draw_text(canvas, styles[column], (Pixel){outline->columns[column], row->y}, ALIGN_LEFT,
                     row->cells[column]);
}

static void draw_loop(Outline *outline, const FrameTrees *trees, size_t index) {
    Arena *arena = outline->canvas.svg.arena;
    const Link *loop = outline->tree->loops.items[index];
    const Row *from = &outline->rows[trees->of_frame[loop->from->index]->row];
    const Row *to = &outline->rows[trees->of_frame[loop->to->index]->row];
    bool open = loop->open;
    const char *style = open ? "open" : "closed";
    double x = outline->boxes_end + LANE_WIDTH * (double)(index % LOOP_LANES + 2);
    Pixel corners[] = {
        {from->right, from->y - 4}, {x, from->y - 4}, {x, to->y + 4}, {to->right, to->y + 4}};
    xf_draw_path(&outline->canvas, xf_format(arena, "loop %s", style), corners, 4);
    xf_draw_arrowhead(&outline->canvas, style, corners[2], corners[3], 8);

    const char *params = xf_params_label(arena, loop);
    const char *label =
        xf_format(arena, "%s -> %s: %s%s%s, %s", from->name, to->name, xf_link_label(arena, loop),
                  *params ? ", over " : "", params, open ? "does not close" : "closes");
    double y = ROW_HEIGHT * ((double)outline->tree->count + 1) + LINE_HEIGHT * (double)index;
    xf_draw_text(&outline->canvas, style, (Pixel){0, y}, ALIGN_LEFT, label);
}

Canvas xf_draw_outline(Arena *arena, const FrameTrees *trees, const Tree *tree,
                       const Camera *camera) {
    Outline outline = {xf_canvas(arena), .tree = tree};
    describe_rows(&outline, arena);
    draw_headings(&outline, arena);
    for (size_t i = 0; i < tree->count; i += 2)
        xf_draw_box(&outline.canvas, "stripe",
                    (Pixel){-PADDING, outline.rows[i].y - ROW_HEIGHT / 2.0},
                    (Pixel){outline.width + PADDING, outline.rows[i].y + ROW_HEIGHT / 2.0}, 0);
    for (size_t i = 0; i < tree->count; i++)
        draw_row(&outline, &tree->places[i], camera);
    for (size_t i = 0; i < tree->loops.count; i++)
        draw_loop(&outline, trees, i);
    return outline.canvas;
}
