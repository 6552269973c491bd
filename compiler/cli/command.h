// What a command of the xfold tool is, and what the frame around it provides.
//
// Each command is a file here that defines one Command. The frame parses its options, answers
// --help, runs it, prints whatever diagnostics are left, and checks that standard output took
// everything. So a command prints with stdio, and frees nothing that it got from the frame.
//
// Of the compiler, this folder sees only xfold.h: whatever the command does, any program can.
#pragma once

#include <stdio.h>

#include <xfold.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum { STATUS_OK, STATUS_FAILED, STATUS_USAGE } Status;

typedef struct {       // NOLINT(clang-analyzer-optin.performance.Padding): in the order of --help
    const char *name;  // "output", for --output
    char letter;       // 'o', for -o; or 0
    const char *value; // "FILE", or NULL for a flag; "jit|portable" allows only those words
    const char *help;  // lower case, with no full stop
    bool required, repeatable;
} Option;

typedef struct Invocation Invocation;

typedef struct {
    const char *name;
    const char *usage;     // what follows the name: "[FILE] PATH [--json]"
    const char *summary;   // one short line, lower case, with no full stop
    const char *details;   // paragraphs for its --help, wrapped at 80 columns; or NULL
    const char *example;   // whole command lines, a line each
    const Option *options; // ending with {0}; or NULL
    bool takes_file;       // it also has --option
    bool takes_path;       // it also has that, --from, --to, --chain, --facing and --set
    const char *operand;   // what its operands are called: "FILE"
    size_t min_operands, max_operands;
    Status (*run)(Invocation *call);
} Command;

extern const Command xf_apply_command, xf_check_command, xf_compile_command, xf_conventions_command,
    xf_explain_command, xf_frames_command, xf_identify_command, xf_matrix_command, xf_pose_command,
    xf_view_command;

typedef struct {
    const Option *option;
    const char *value; // "" for a flag
} Argument;

struct Invocation {
    const Command *command;
    struct {
        Argument *items;
        size_t count;
    } arguments; // the options, in the order given
    struct {
        const char **items;
        size_t count;
    } operands;                   // "-" and "-1 0 0" are operands too
    xfold_report *report;         // to pass to libxfold
    const xfold_program *program; // FILE, once it is loaded
    bool failed;                  // an error has been printed, so the status cannot be 0
    bool warned;                  // a warning has been printed
    bool standard_output_failed;  // and that has been reported
    struct Cleanup *cleanups;
};

// ---- options.c ----

// The value of an option by its long name: "" for a flag that is given, NULL if it is not given.
const char *xf_option(const Invocation *call, const char *name);
// Every value of a repeatable one, and then NULL.
const char **xf_option_values(Invocation *call, const char *name);

// ---- memory.c: what lasts until the command ends. Running out of memory ends it at once ----

// Zeroed.
__attribute__((returns_nonnull)) void *xf_reserve(Invocation *call, size_t count, size_t size);
PRINTF_LIKE(2) const char *xf_printed(Invocation *call, const char *format, ...);
const char *xf_joined(Invocation *call, const char *const *parts, size_t count);
// Takes over a text from libxfold, or NULL.
const char *xf_keep_text(Invocation *call, char *text);
void xf_defer(Invocation *call, void (*release)(void *resource), void *resource);

// ---- messages.c: standard error. Each of these first prints and empties the call's report ----

void xf_flush_diagnostics(Invocation *call);
// Returns STATUS_FAILED.
PRINTF_LIKE(3) Status xf_fail(Invocation *call, const char *code, const char *format, ...);
PRINTF_LIKE(3) void xf_warn(Invocation *call, const char *code, const char *format, ...);
// A note on what was printed last.
PRINTF_LIKE(2) void xf_advise(Invocation *call, const char *format, ...);
// Prints the mistake and the command's usage, and returns STATUS_USAGE.
PRINTF_LIKE(2) Status xf_usage_error(Invocation *call, const char *format, ...);

// ---- text.c ----

// For a terminal: control and direction-changing characters become <U+001B>, stray bytes <FF>.
void xf_write_printable(FILE *stream, const char *string);
// With its quotes.
void xf_write_json_string(FILE *stream, const char *string);
// In quotes, if a shell would need them.
const char *xf_shell_word(Invocation *call, const char *word);
// Opens an object on standard output, with the members "from" and "to".
void xf_print_json_ends(const xfold_path *path);
// The shortest digits that read back the same: "0.1", "-3", "1e-07".
const char *xf_numeral(Invocation *call, double value);

// ---- path.c: FILE and PATH ----

// What --option says.
xfold_load_options xf_load_options(Invocation *call);

typedef enum { CLAIMS_MUST_HOLD, CLAIMS_MAY_FAIL } ClaimRule;

// Loads FILE, which is the first operand, or returns NULL. A failed claim is still status 1.
const xfold_program *xf_open_program(Invocation *call, ClaimRule rule);

// What --set says.
Status xf_read_settings(Invocation *call, const xfold_setting **settings, size_t *count);

typedef enum {
    PARAMS_REQUIRED, // a param of the path that is not set is an error
    ANY_PATH,        // params need not be set, and claims may fail
} PathRule;

// Loads `[FILE] PATH`, and applies each --set.
Status xf_open_path(Invocation *call, PathRule rule, const xfold_path **path);

// ---- output.c ----

// A file that is written under a temporary name, and takes its own name only once it is whole. One
// that is never committed is removed, also on a signal. "-" is standard output, and a device or a
// pipe is written directly.
typedef struct {
    const char *name;
    FILE *stream; // write to this or to its descriptor, and do not close it
    const char *target, *temporary;
} Output;

// Reports a failure and returns NULL. It refuses to replace FILE or anything that FILE imports.
Output *xf_output_open(Invocation *call, const char *name);
// Closes them all, and only if every write succeeded, renames them all. Reports a failure.
bool xf_output_commit(Invocation *call, Output *const outputs[], size_t count);
// Reports that a write failed with `error`, an errno, for a command that stops at the first.
void xf_output_failed(Invocation *call, const Output *output, int error);

// Opens, writes and commits one file.
bool xf_write_file(Invocation *call, const char *name, const char *chars, size_t length);
// The same for a text from libxfold, which it frees. False if that is NULL.
bool xf_print_text(Invocation *call, const char *name, char *text);
