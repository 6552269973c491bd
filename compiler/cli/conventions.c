// xfold conventions: lists the built-in conventions, or writes one out in the language.
#include "cli/command.h"

static const char *vectors_word(const xfold_convention *convention) {
    return convention->row_vectors ? "row" : "column";
}

static const char *storage_word(const xfold_convention *convention) {
    return convention->column_major ? "column_major" : "row_major";
}

static const char *front_word(const xfold_convention *convention) {
    return convention->clockwise ? "cw" : "ccw";
}

static const char *hand_word(const xfold_convention *convention) {
    return convention->left_handed ? "left" : "right";
}

static void print_space_row(const xfold_convention *convention) {
    printf("%-18s", convention->name);
    for (int axis = 0; axis < 3; axis++)
        printf("%-9s", convention->axes[axis]);
    printf("%-7s%-6s%-8s%-14s%s\n", hand_word(convention), convention->unit_name,
           vectors_word(convention), storage_word(convention), front_word(convention));
}

static void print_clip_row(const xfold_convention *convention) {
    printf("%-18s%-9s%g to %g\n", convention->name, convention->y_down ? "down" : "up",
           convention->depth_near, convention->depth_far);
}

static void print_image_row(const xfold_convention *convention) {
    printf("%-18s%-18g%s\n", convention->name, convention->first_pixel, convention->unit_name);
}

static void print_tables(const xfold_program *program) {
    static const struct {
        const char *heading;
        void (*print_row)(const xfold_convention *convention);
    } tables[] = {
        [XFOLD_SPACE] = {"SPACE             X        Y        Z        HAND   UNIT  VECTORS "
                         "STORAGE       FRONT",
                         print_space_row},
        [XFOLD_CLIP] = {"\nCLIP              Y        DEPTH, NEAR TO FAR", print_clip_row},
        [XFOLD_IMAGE] = {"\nIMAGE             FIRST PIXEL       DEPTH UNIT", print_image_row},
    };
    for (size_t kind = 0; kind < COUNT_OF(tables); kind++) {
        printf("%s\n", tables[kind].heading);
        for (size_t i = 0; xfold_program_convention(program, i); i++)
            if (xfold_program_convention(program, i)->kind == kind)
                tables[kind].print_row(xfold_program_convention(program, i));
    }
}

static void print_declaration(const xfold_convention *convention) {
    printf("convention %s {\n", convention->name);
    switch (convention->kind) {
    case XFOLD_SPACE:
        printf("    x %s; y %s; z %s  # %s-handed\n    unit %s\n    front %s\n",
               convention->axes[0], convention->axes[1], convention->axes[2], hand_word(convention),
               convention->unit_name, front_word(convention));
        printf("    vectors %s\n    storage %s\n", vectors_word(convention),
               storage_word(convention));
        break;
    case XFOLD_CLIP:
        printf("    clip\n    y %s\n    depth %g to %g\n", convention->y_down ? "down" : "up",
               convention->depth_near, convention->depth_far);
        break;
    case XFOLD_IMAGE:
        printf("    image\n    first_pixel %g\n    unit %s\n", convention->first_pixel,
               convention->unit_name);
        break;
    }
    printf("}\n");
}

static Status run(Invocation *call) {
    xfold_program *program = xfold_load_text(NULL, "", 0, call->report);
    if (!program)
        return STATUS_FAILED;
    const xfold_convention *named = NULL;
    if (call->operands.count == 0)
        print_tables(program);
    else
        named = xfold_convention_by_name(program, call->operands.items[0], call->report);
    if (named)
        print_declaration(named);
    xfold_program_free(program);
    return xfold_report_has_error(call->report) ? STATUS_FAILED : STATUS_OK;
}

const Command xf_conventions_command = {
    .name = "conventions",
    .usage = "[NAME]",
    .summary = "list the built-in conventions, or show one",
    .details = "With NAME, prints that convention as a declaration, to copy and change.",
    .example = "xfold conventions\n"
               "xfold conventions unreal",
    .operand = "NAME",
    .max_operands = 1,
    .run = run,
};
