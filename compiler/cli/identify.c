// xfold identify: says what a pasted matrix, quaternion or pose is, and prints steps for it.
#include <errno.h>
#include <string.h>

#include "cli/system.h"

// Well over what the library takes, so that it refuses a paste that is cut off here.
enum { MOST_READ = 1 << 20 };

// NULL if that fails.
static const char *read_standard_input(Invocation *call, size_t *size) {
    char *bytes = xf_reserve(call, MOST_READ, 1);
    if (xf_input_is_terminal())
        (void)fputs("paste the numbers, then press Ctrl-D\n", stderr);
    *size = fread(bytes, 1, MOST_READ, stdin);
    if (!ferror(stdin))
        return bytes;
    xf_fail(call, "not-a-matrix", "cannot read standard input: %s",
            strerror(errno)); // NOLINT(concurrency-mt-unsafe): one thread
    return NULL;
}

static const char *join(Invocation *call, const char *const *words, size_t count) {
    const char **parts = xf_reserve(call, 2 * count + 1, sizeof *parts);
    for (size_t i = 0; i < count; i++) {
        parts[2 * i] = i ? " " : "";
        parts[2 * i + 1] = words[i];
    }
    return xf_joined(call, parts, 2 * count);
}

static const char *stated_answers(Invocation *call) {
    const char **words = xf_option_values(call, "as");
    size_t count = 0;
    while (words[count])
        count++;
    const char *notation = xf_option(call, "notation");
    return xf_printed(call, "%s %s", join(call, words, count), notation ? notation : "");
}

static Status refuse(Invocation *call) {
    const xfold_diagnostic *error = xfold_report_diagnostic(call->report, 0);
    if (error && strcmp(error->code, "bad-argument") == 0) {
        const char *message = xf_printed(call, "%s", error->message);
        xfold_report_clear(call->report);
        return xf_usage_error(call, "%s", message);
    }
    const char *first = call->operands.items[0];
    if (call->operands.count == 1 && xf_what_is_named(first) == NAMES_A_FILE)
        xf_advise(call, "to read a file, write `xfold identify - < %s`", first);
    return STATUS_FAILED;
}

static Status run(Invocation *call) {
    // Several operands are a matrix that was pasted without quotes.
    const char *text = join(call, call->operands.items, call->operands.count);
    size_t size = strlen(text);
    if (strcmp(text, "-") == 0)
        text = read_standard_input(call, &size);
    if (!text)
        return STATUS_FAILED;
    xfold_identify_options options = {
        sizeof options, xf_option(call, "json") ? XFOLD_IDENTIFY_JSON : 0, stated_answers(call)};
    char *result = xfold_identify(text, size, &options, call->report);
    if (!result)
        return refuse(call);
    return xf_print_text(call, "-", result) ? STATUS_OK : STATUS_FAILED;
}

static const Option options[] = {
    {.name = "notation",
     .value = "column_vectors|row_vectors",
     .help = "how to read a matrix, where the text does not say"},
    {.name = "as",
     .value = "WORD[,WORD...]",
     .help = "settle anything else that it leaves open",
     .repeatable = true},
    {.name = "json", .help = "print the result as JSON"},
    {0},
};

const Command xf_identify_command = {
    .name = "identify",
    .usage = "'TEXT' [--notation column_vectors|row_vectors] [--as WORD]...",
    .summary = "say what a pasted matrix or pose is, and print steps for it",
    .details = "TEXT is a matrix, a quaternion, a pose or tf's arguments, as NumPy, C, MATLAB,\n"
               "ROS, Godot, glTF, Swift, a browser or much else writes it; - reads it from\n"
               "standard input. Where it can be read in two ways, both are shown, and --as\n"
               "chooses:\n"
               "\n"
               "  3x4, 4x3                             12 numbers in one list\n"
               "  camera, affine                       what looks like a camera matrix\n"
               "  translation_first, translation_last  a pose in one list\n"
               "  xyzw, wxyz                           a quaternion\n"
               "  rpy, ypr, rotvec, zxy, zyx           three angles\n"
               "  rad, deg                             their unit",
    .example = "xfold identify '[[0, -1, 0, 2], [1, 0, 0, 0], [0, 0, 1, 0.5]]'\n"
               "xfold identify '0.1 0 0.2 -1.5708 0 -1.5708' --as translation_first,ypr,rad\n"
               "xfold identify - < extrinsics.yaml",
    .options = options,
    .operand = "TEXT",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run,
};
