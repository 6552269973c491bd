// xfold frames: a file's frames as trees, each under the one that it is linked to.
#include "cli/command.h"

enum {
    INDENT = 2,
    DEEPEST_INDENT = 32, // a longer chain stays at this depth, and names each frame's parent
    WIDEST_COLUMN = 56,
};

typedef struct Entry {
    const xfold_frame *frame;
    struct Entry *parent, *first_child, *next_sibling;
    size_t depth;
} Entry;

// Returns an entry that stands above the roots. Siblings are in order of declaration.
static Entry *arrange(Invocation *call, const xfold_program *program) {
    size_t count = 0;
    while (xfold_program_frame(program, count))
        count++;
    Entry *entries = xf_reserve(call, count + 1, sizeof *entries);
    for (size_t i = count; i-- > 0;) {
        const xfold_frame *frame = xfold_program_frame(program, i);
        Entry *parent = &entries[frame->parent ? frame->parent->index : count];
        entries[i].frame = frame;
        entries[i].parent = parent;
        entries[i].next_sibling = parent->first_child;
        parent->first_child = &entries[i];
    }
    return &entries[count];
}

// Depth first, without recursion. NULL after the last.
static Entry *next_entry(Entry *entry) {
    Entry *next = entry->first_child;
    for (; !next && entry; entry = entry->parent)
        next = entry->next_sibling;
    if (next)
        next->depth = next->parent->frame ? next->parent->depth + 1 : 0;
    return next;
}

static size_t indent_of(const Entry *entry) {
    return INDENT * (entry->depth < DEEPEST_INDENT ? entry->depth : DEEPEST_INDENT);
}

static size_t width_of(const Entry *entry) {
    size_t width = indent_of(entry);
    for (const char *c = entry->frame->name; *c; c++)
        width += (*c & 0xC0) != 0x80; // the later bytes of a character take no room
    return width;
}

static void print_entry(const Entry *entry, size_t column) {
    const xfold_frame *frame = entry->frame;
    printf("%*s", (int)indent_of(entry), "");
    xf_write_printable(stdout, frame->name);
    printf("%*s  ", (int)(column > width_of(entry) ? column - width_of(entry) : 0), "");
    xf_write_printable(stdout, frame->convention->name);
    printf(" (%s)", frame->convention->description);
    if (frame->width)
        printf(", %zu by %zu pixels", frame->width, frame->height);
    if (entry->depth >= DEEPEST_INDENT) {
        printf(", under ");
        xf_write_printable(stdout, frame->parent->name);
    }
    printf("\n");
}

static Status run(Invocation *call) {
    const xfold_program *program = xf_open_program(call, CLAIMS_MAY_FAIL);
    if (!program)
        return STATUS_FAILED;
    xf_flush_diagnostics(call);
    Entry *top = arrange(call, program);
    if (!top->first_child)
        xf_warn(call, "no-frames", "%s declares no frames", call->operands.items[0]);
    size_t column = 0;
    for (Entry *entry = top; (entry = next_entry(entry));)
        if (width_of(entry) > column && width_of(entry) <= WIDEST_COLUMN)
            column = width_of(entry);
    for (Entry *entry = top; (entry = next_entry(entry));)
        print_entry(entry, column);
    return STATUS_OK;
}

const Command xf_frames_command = {
    .name = "frames",
    .usage = "FILE",
    .summary = "list the frames as a tree, with their conventions",
    .details = "Each frame stands under the one that it is linked to. There is a path between any\n"
               "two frames of one tree, and none from one tree to another.",
    .example = "xfold frames arm.urdf",
    .takes_file = true,
    .operand = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
