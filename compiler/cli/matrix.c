// xfold matrix: prints what a path folds to.
#include <string.h>

#include "cli/command.h"

#define ASSERTION_TOLERANCE 1e-6

typedef struct {
    const char *rows[16];
    bool row_vectors, column_major;
    unsigned classes;
    xfold_winding winding;
} Answer;

static int transposed(int index, bool transpose) {
    return transpose ? index % 4 * 4 + index / 4 : index;
}

static void print_aligned(const char *const rows[16]) {
    size_t widths[4] = {0};
    for (int i = 0; i < 16; i++)
        if (strlen(rows[i]) > widths[i % 4])
            widths[i % 4] = strlen(rows[i]);
    for (int i = 0; i < 16; i++)
        printf("%*s%c", (int)widths[i % 4], rows[i], i % 4 == 3 ? '\n' : ' ');
}

static void print_json_classes(unsigned classes) {
    static const char *const names[] = {"identity",   "permutation", "rigid",      "orthogonal",
                                        "similarity", "affine",      "projective", "reflecting",
                                        "invertible"}; // by XFOLD_CLASS_ bit
    const char *separator = "";
    for (size_t bit = 0; bit < COUNT_OF(names); bit++) {
        if (classes >> bit & 1) {
            printf("%s\"%s\"", separator, names[bit]);
            separator = ", ";
        }
    }
}

static void print_json(const xfold_path *path, const Answer *answer) {
    const char *const *rows = answer->rows;
    xf_print_json_ends(path);
    printf(",\n  \"vectors\": \"%s\",\n  \"matrix\": [\n", answer->row_vectors ? "row" : "column");
    for (int i = 0; i < 16; i += 4)
        printf("    [%s, %s, %s, %s]%s\n", rows[i], rows[i + 1], rows[i + 2], rows[i + 3],
               i < 12 ? "," : "");
    printf("  ],\n  \"storage\": \"%s\",\n  \"stored\": [",
           answer->column_major ? "column_major" : "row_major");
    for (int i = 0; i < 16; i++)
        printf("%s%s", i ? ", " : "", rows[transposed(i, answer->column_major)]);
    printf("],\n  \"classes\": [");
    print_json_classes(answer->classes);
    printf("],\n  \"reverses_winding\": %s\n}\n", answer->winding == XFOLD_WINDING_UNKNOWN ? "null"
                                                  : answer->winding == XFOLD_WINDING_REVERSED
                                                      ? "true"
                                                      : "false");
}

static bool find_answer(Invocation *call, const xfold_path *path, Answer *answer) {
    const char *as = xf_option(call, "as");
    if (as) {
        const xfold_convention *notation =
            xfold_convention_by_name(xfold_path_describe(path)->program, as, call->report);
        if (!notation)
            return false;
        answer->row_vectors = notation->row_vectors;
        answer->column_major = notation->column_major;
    }
    double entries[16];
    if (!xfold_path_matrix(path, NULL, entries, call->report))
        return false;
    for (int i = 0; i < 16; i++)
        answer->rows[i] = xf_numeral(call, entries[transposed(i, answer->row_vectors)]);
    answer->classes = xfold_path_classes(path, ASSERTION_TOLERANCE, call->report);
    answer->winding = xfold_path_winding(path, call->report);
    return !xfold_report_has_error(call->report);
}

static Status run(Invocation *call) {
    const xfold_path *path = NULL;
    Status status = xf_open_path(call, PARAMS_REQUIRED, &path);
    if (status != STATUS_OK)
        return status;
    Answer answer = {0};
    if (!find_answer(call, path, &answer))
        return STATUS_FAILED;
    if (xf_option(call, "json"))
        print_json(path, &answer);
    else
        print_aligned(answer.rows);
    return STATUS_OK;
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
