// xfold identify: says what a pasted matrix is, and prints steps for it.
#include "tools/identify/identify.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "support/escape.h"

// Reads one byte more than a paste may have, so that a longer one is refused.
static bool read_standard_input(Invocation *call, Text *text) {
    char *bytes = xf_alloc(call->arena, PASTE_LIMIT + 1, 1);
    if (isatty(STDIN_FILENO))
        (void)fputs("paste the matrix, then press Ctrl-D\n", stderr);
    xf_put_chars(text, bytes, fread(bytes, 1, PASTE_LIMIT + 1, stdin));
    if (ferror(stdin))
        xf_error(&call->diagnostics, NOWHERE, "not-a-matrix", "cannot read standard input: %s",
                 strerror(errno)); // NOLINT(concurrency-mt-unsafe): one thread
    return !ferror(stdin);
}

static void print_identity(Arena *arena, const Identity *identity) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < identity->facts.count; i++) {
        const Fact *fact = &identity->facts.items[i];
        xf_print(&text, "%-15s", fact->label);
        xf_put_printable(&text, fact->text, strlen(fact->text));
        xf_put_char(&text, '\n');
    }
    xf_print(&text, "\n%s\n", identity->recipe.source);
    if (identity->recipe.deviation > DEFAULT_TOLERANCE)
        xf_print(&text,
                 "# That differs by up to %.2g in an entry, as the numbers given look rounded. "
                 "Exactly:\n# %s\n",
                 identity->recipe.deviation, identity->literal);
    (void)fputs(xf_string(&text), stdout); // the frame reports a failed write
}

static Status refuse(Invocation *call, const char *problem) {
    const char *first = call->operands.items[0];
    Diagnostic *error =
        xf_error(&call->diagnostics, NOWHERE, "not-a-matrix", "this is not a matrix: %s", problem);
    if (call->operands.count == 1 && strcmp(first, "-") != 0 && access(first, R_OK) == 0)
        xf_note(error, NOWHERE, "to read a file, write `xfold identify - < %s`", first);
    return STATUS_FAILED;
}

static Status run(Invocation *call) {
    Text text = {.arena = call->arena};
    if (call->operands.count == 1 && strcmp(call->operands.items[0], "-") == 0) {
        if (!read_standard_input(call, &text))
            return STATUS_FAILED;
    } else { // several are a matrix that was pasted without quotes
        for (size_t i = 0; i < call->operands.count; i++)
            xf_print(&text, "%s%s", i ? " " : "", call->operands.items[i]);
    }
    const char *notation = xf_option(call, "notation");
    Vectors stated =
        notation && strcmp(notation, "row_vectors") == 0 ? VECTORS_ROW : VECTORS_COLUMN;
    Pasted pasted = xf_read_pasted(call->arena, xf_string(&text), text.length);
    const Identity *identity =
        pasted.problem ? NULL : xf_identify(call->arena, &pasted, notation ? &stated : NULL);
    if (!identity)
        return refuse(call, pasted.problem);
    print_identity(call->arena, identity);
    return STATUS_OK;
}

const Command xf_identify_command = {
    .name = "identify",
    .usage = "'MATRIX' [--notation column_vectors|row_vectors]",
    .summary = "say what a pasted matrix is, and print steps that reproduce it",
    .details =
        "MATRIX is 9, 12 or 16 numbers as NumPy, PyTorch, C, GLM, Eigen, MATLAB, JSON, YAML\n"
        "or LaTeX writes them, or in plain rows; - reads it from standard input.",
    .example = "xfold identify '[[0, -1, 0, 2], [1, 0, 0, 0], [0, 0, 1, 0.5]]'\n"
               "xfold identify - < extrinsics.yaml",
    .options = (const Option[]){{.name = "notation",
                                 .value = "column_vectors|row_vectors",
                                 .help = "how to read it, where the numbers do not say"},
                                {0}},
    .operand = "MATRIX",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run,
};
