// The frame graph in Graphviz's DOT language. An arrow is a link as the file wrote it, so that of a
// placement runs from the child to its parent.
#include "tools/view/labels.h"
#include "tools/view/view.h"

// Graphviz also reads \N and the like in a label, and HTML's entities.
static void put_escaped(Text *text, const char *label) {
    for (; *label; label++) {
        if (*label == '"' || *label == '\\')
            xf_put_char(text, '\\');
        xf_put_char(text, *label);
        xf_put(text, *label == '&' ? "amp;" : "");
    }
}

static void put_label(Text *text, const char *first_line, const char *second_line) {
    xf_put(text, "label=\"");
    put_escaped(text, first_line);
    xf_put(text, *second_line ? "\\n" : "");
    put_escaped(text, second_line);
    xf_put_char(text, '"');
}

static void put_node(Text *text, Arena *scratch, const Frame *frame) {
    const Convention *convention = frame->convention;
    xf_print(text, "    f%zu [", frame->index);
    put_label(text, xf_name_label(scratch, frame->name), xf_convention_label(scratch, frame));
    xf_put(text, ", tooltip=\"");
    put_escaped(text, xf_name_label(scratch, xf_describe_convention(scratch, convention)));
    xf_put_char(text, '"');
    if (convention->kind != CONVENTION_SPACE)
        xf_put(text, ", style=filled, fillcolor=\"#f6f0e4\"");
    xf_put(text, "];\n");
}

static void put_edge(Text *text, Arena *scratch, const Link *link) {
    bool open = link->open;
    const char *params = xf_params_label(scratch, link);
    const char *what =
        xf_format(scratch, "%s%s", open ? "open " : "", xf_link_label(scratch, link));
    xf_print(text, "    f%zu -> f%zu [", link->from->index, link->to->index);
    put_label(text, what, params);
    if (link->loop)
        xf_put(text, ", style=dashed, constraint=false");
    const char *colour = *params ? "#b45309" : NULL;
    if (link->loop)
        colour = open ? "#d1242f" : "#8250df";
    if (colour)
        xf_print(text, ", color=\"%s\", fontcolor=\"%s\"", colour, colour);
    xf_put(text, "];\n");
}

void xf_put_dot(Text *text, const Program *program) {
    Arena *scratch = xf_scratch_new(text->arena);
    xf_put(text, "digraph frames {\n"
                 "    rankdir=RL;\n"
                 "    nodesep=0.2;\n"
                 "    ranksep=0.3;\n"
                 "    node [shape=box, style=\"rounded,filled\", fillcolor=\"#eef3f9\", "
                 "color=\"#8c98a6\", fontname=\"Helvetica\", fontsize=12];\n"
                 "    edge [color=\"#59636e\", fontcolor=\"#59636e\", fontname=\"Helvetica\", "
                 "fontsize=10];\n\n");
    for (size_t i = 0; i < program->frames.count; i++)
        put_node(text, scratch, program->frames.items[i]);
    xf_put_char(text, '\n');
    for (size_t i = 0; i < program->links.count; i++)
        put_edge(text, scratch, program->links.items[i]);
    xf_put(text, "}\n");
    xf_scratch_free(scratch);
}
