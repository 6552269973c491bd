// xfold conventions: lists the built-in conventions, or writes one out in the language.
#include <string.h>

#include "cli/command.h"
#include "core/model/names.h"
#include "pipeline.h"

static const char *vectors_word(const Convention *convention) {
    return convention->vectors == VECTORS_ROW ? "row" : "column";
}

static const char *storage_word(const Convention *convention) {
    return convention->storage == STORAGE_ROW_MAJOR ? "row_major" : "column_major";
}

static const char *front_word(const Convention *convention) {
    return convention->front == FRONT_CW ? "cw" : "ccw";
}

static const char *hand_word(const Convention *convention) {
    return convention->left_handed ? "left" : "right";
}

static void print_space_row(const Convention *convention) {
    printf("%-16s", convention->name);
    for (int axis = 0; axis < 3; axis++)
        printf("%-9s", xf_direction_name(convention->axes[axis]));
    printf("%-7s%-6s%-8s%-14s%s\n", hand_word(convention), convention->unit_name,
           vectors_word(convention), storage_word(convention), front_word(convention));
}

static void print_clip_row(const Convention *convention) {
    printf("%-16s%-9s%g to %g\n", convention->name, convention->y_down ? "down" : "up",
           convention->depth_near.hi, convention->depth_far.hi);
}

static void print_image_row(const Convention *convention) {
    printf("%-16s%-18g%s\n", convention->name, convention->first_pixel.hi, convention->unit_name);
}

static void print_tables(const Program *program) {
    static const struct {
        const char *heading;
        void (*print_row)(const Convention *convention);
    } tables[] = {
        [CONVENTION_SPACE] = {"SPACE           X        Y        Z        HAND   UNIT  VECTORS "
                              "STORAGE       FRONT",
                              print_space_row},
        [CONVENTION_CLIP] = {"\nCLIP            Y        DEPTH, NEAR TO FAR", print_clip_row},
        [CONVENTION_IMAGE] = {"\nIMAGE           FIRST PIXEL       DEPTH UNIT", print_image_row},
    };
    for (size_t kind = 0; kind < COUNT_OF(tables); kind++) {
        printf("%s\n", tables[kind].heading);
        for (size_t i = 0; i < program->conventions.count; i++)
            if (program->conventions.items[i]->kind == kind)
                tables[kind].print_row(program->conventions.items[i]);
    }
}

static void print_declaration(const Convention *convention) {
    printf("convention %s {\n", convention->name);
    switch (convention->kind) {
    case CONVENTION_SPACE:
        printf("    x %s; y %s; z %s  # %s-handed\n    unit %s\n    front %s\n",
               xf_direction_name(convention->axes[0]), xf_direction_name(convention->axes[1]),
               xf_direction_name(convention->axes[2]), hand_word(convention), convention->unit_name,
               front_word(convention));
        printf("    vectors %s\n    storage %s\n", vectors_word(convention),
               storage_word(convention));
        break;
    case CONVENTION_CLIP:
        printf("    clip\n    y %s\n    depth %g to %g\n", convention->y_down ? "down" : "up",
               convention->depth_near.hi, convention->depth_far.hi);
        break;
    case CONVENTION_IMAGE:
        printf("    image\n    first_pixel %g\n    unit %s\n", convention->first_pixel.hi,
               convention->unit_name);
        break;
    }
    printf("}\n");
}

static Status run(Invocation *call) {
    Program *program = xf_load_text(call->arena, "<none>", "", 0);
    if (call->operands.count == 0) {
        print_tables(program);
        return STATUS_OK;
    }
    program->diagnostics = (Diagnostics){.arena = call->arena};
    const Convention *convention = xf_require_convention(program, call->operands.items[0], NOWHERE);
    xf_print_diagnostics(call, &program->diagnostics);
    if (!convention)
        return STATUS_FAILED;
    print_declaration(convention);
    return STATUS_OK;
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
