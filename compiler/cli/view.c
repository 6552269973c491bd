// xfold view: draws a file's frames.
#include <ctype.h>
#include <string.h>

#include "cli/command.h"

// In either case.
static bool ends_in(const char *name, const char *extension) {
    const char *at = strrchr(name, '.');
    while (at && *extension && tolower((unsigned char)*at) == *extension) {
        at++;
        extension++;
    }
    return at && !*at && !*extension;
}

// "svg", "dot", or NULL.
static const char *format_of(const char *name) {
    if (strcmp(name, "-") == 0 || ends_in(name, ".svg"))
        return "svg";
    if (ends_in(name, ".dot") || ends_in(name, ".gv"))
        return "dot";
    return NULL;
}

static Status run(Invocation *call) {
    const char *output = xf_option(call, "output");
    const char *format = xf_option(call, "format") ? xf_option(call, "format") : format_of(output);
    if (!format)
        return xf_usage_error(
            call, "`%s` ends in neither .svg nor .dot: rename it, or give --format", output);
    xfold_view_options wanted = {.size = sizeof wanted,
                                 .format = strcmp(format, "svg") == 0 ? XFOLD_SVG : XFOLD_DOT};
    Status status = xf_read_settings(call, &wanted.settings, &wanted.setting_count);
    if (status != STATUS_OK)
        return status;
    const xfold_program *program = xf_open_program(call, CLAIMS_MAY_FAIL);
    return program && xf_print_text(call, output, xfold_view(program, &wanted, call->report))
               ? STATUS_OK
               : STATUS_FAILED;
}

static const Option options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "OUT",
     .help = "the picture: a name that ends in .svg or .dot, or - for standard output",
     .required = true},
    {.name = "format", .value = "svg|dot", .help = "the format, whatever OUT is called"},
    {.name = "set",
     .value = "PARAM=NUMBER[,NUMBER...]",
     .help = "draw the frames with a param at this value; the others are at rest",
     .repeatable = true},
    {0},
};

const Command xf_view_command = {
    .name = "view",
    .usage = "FILE -o OUT.svg|OUT.dot [--set PARAM=NUMBER]...",
    .summary = "draw the frames, and how they are linked",
    .details = "An SVG shows each frame's axes where the frame stands, and the graph of frames\n"
               "with their conventions, units, params and loops. DOT is the graph alone, for\n"
               "Graphviz. A file whose assertions or loops fail is still drawn, with status 1.",
    .example = "xfold view rig.xf -o rig.svg\n"
               "xfold view arm.urdf -o arm.svg --set shoulder=0.6 --set elbow=-1.2\n"
               "xfold view rig.xf -o - --format dot | dot -Tpdf -o rig.pdf",
    .options = options,
    .takes_file = true,
    .operand = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
