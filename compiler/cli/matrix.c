// xfold matrix: prints what a path folds to.
#include <string.h>

#include "cli/command.h"
#include "core/algebra/classes.h"
#include "core/model/names.h"
#include "support/escape.h"
#include "support/number/number.h"

typedef struct {
    char at[16][NUMBER_TEXT_SIZE];
} Numerals;

// From column vectors row by row, to the rows of the other notation.
static Numerals write_rows(const double entries[16], Vectors vectors) {
    Numerals numerals;
    for (int i = 0; i < 16; i++)
        xf_write_double(numerals.at[i],
                        entries[vectors == VECTORS_ROW ? i % 4 * 4 + i / 4 : i] + 0);
    return numerals;
}

static void put_aligned(Text *text, const Numerals *rows) {
    size_t widths[4] = {0};
    for (int i = 0; i < 16; i++)
        if (strlen(rows->at[i]) > widths[i % 4])
            widths[i % 4] = strlen(rows->at[i]);
    for (int i = 0; i < 16; i++)
        xf_print(text, "%*s%c", (int)widths[i % 4], rows->at[i], i % 4 == 3 ? '\n' : ' ');
}

static void put_json_classes(Text *text, unsigned classes) {
    const char *separator = "";
    for (Class which = 0; which < CLASS_COUNT; which++) {
        if (classes & xf_public_class(which)) {
            xf_print(text, "%s\"%s\"", separator, xf_class_name(which));
            separator = ", ";
        }
    }
}

typedef struct {
    Numerals rows;
    Vectors vectors;
    Storage storage;
    unsigned classes;
    xfold_winding winding;
} Answer;

static void put_json(Text *text, const Path *path, const Answer *answer) {
    bool by_columns = answer->storage == STORAGE_COLUMN_MAJOR;
    xf_put(text, "{\n  \"from\": ");
    xf_put_json_string(text, path->from->name);
    xf_put(text, ",\n  \"to\": ");
    xf_put_json_string(text, path->to->name);
    xf_print(text, ",\n  \"vectors\": \"%s\",\n  \"matrix\": [\n",
             answer->vectors == VECTORS_ROW ? "row" : "column");
    for (int i = 0; i < 16; i += 4)
        xf_print(text, "    [%s, %s, %s, %s]%s\n", answer->rows.at[i], answer->rows.at[i + 1],
                 answer->rows.at[i + 2], answer->rows.at[i + 3], i < 12 ? "," : "");
    xf_print(text, "  ],\n  \"storage\": \"%s\",\n  \"stored\": [",
             by_columns ? "column_major" : "row_major");
    for (int i = 0; i < 16; i++)
        xf_print(text, "%s%s", i ? ", " : "", answer->rows.at[by_columns ? i % 4 * 4 + i / 4 : i]);
    xf_put(text, "],\n  \"classes\": [");
    put_json_classes(text, answer->classes);
    xf_print(text, "],\n  \"reverses_winding\": %s\n}\n",
             answer->winding == XFOLD_WINDING_UNKNOWN    ? "null"
             : answer->winding == XFOLD_WINDING_REVERSED ? "true"
                                                         : "false");
}

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_REQUIRED, &path);
    if (status != STATUS_OK)
        return status;
    PathView view = xf_view_path(call->arena, path);
    Answer answer = {.vectors = VECTORS_COLUMN, .storage = STORAGE_ROW_MAJOR};
    const char *as = xf_option(call, "as");
    if (as) {
        const Convention *notation = xf_require_convention(view.program, as, NOWHERE);
        xf_print_diagnostics(call, &view.program->diagnostics);
        if (!notation)
            return STATUS_FAILED;
        answer.vectors = notation->vectors;
        answer.storage = notation->storage;
    }
    double entries[16];
    if (!xfold_path_matrix(path, NULL, entries, call->report))
        return STATUS_FAILED;
    answer.rows = write_rows(entries, answer.vectors);

    Text text = {.arena = call->arena};
    if (xf_option(call, "json")) {
        answer.classes = xfold_path_classes(path, DEFAULT_TOLERANCE, call->report);
        answer.winding = xfold_path_winding(path, call->report);
        if (xfold_report_has_error(call->report))
            return STATUS_FAILED;
        put_json(&text, &view.path, &answer);
    } else {
        put_aligned(&text, &answer.rows);
    }
    return xf_write_file(call, "-", text.chars, text.length) ? STATUS_OK : STATUS_FAILED;
}

static const Option options[] = {
    {.name = "as",
     .value = "CONVENTION",
     .help = "write it as that convention does: transposed, if it has row vectors"},
    {.name = "json",
     .help = "print JSON, which adds the numbers in storage order, the classes and the winding"},
    {0},
};

const Command xf_matrix_command = {
    .name = "matrix",
    .usage = "[FILE] PATH [--as CONVENTION] [--json]",
    .summary = "print the matrix that a path folds to",
    .details = "Prints four rows of four numbers, which read back exactly. The matrix is for\n"
               "column vectors, with the translation in the last column, unless --as says\n"
               "otherwise.",
    .example = "xfold matrix --from blender --to unity\n"
               "xfold matrix --from ned --to ros --facing north --json\n"
               "xfold matrix rig.xf --from lidar --to camera --set tilt=12.5 --as direct3d",
    .options = options,
    .takes_path = true,
    .operand = "FILE",
    .max_operands = 1,
    .run = run,
};
