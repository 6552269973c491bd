// xfold check: loads each file, which runs all its checks, and reports for people or as JSON.
#include <string.h>

#include "cli/command.h"
#include "pipeline.h"
#include "support/escape.h"

typedef struct {
    size_t files, frames, assertions, loops, kernels;
    size_t sampled, failed, errors, warnings;
} Totals;

static Totals totals_of(const Program *program) {
    const Diagnostics *diagnostics = &program->diagnostics;
    return (Totals){
        .files = 1,
        .frames = program->frames.count,
        .assertions = program->tally.assertions,
        .loops = program->tally.loops,
        .kernels = program->kernels.count,
        .sampled = program->tally.sampled,
        .failed = program->tally.failed,
        .errors = diagnostics->error_count,
        .warnings = diagnostics->all.count - diagnostics->error_count,
    };
}

static Totals sum_of(Totals a, Totals b) {
    return (Totals){a.files + b.files,   a.frames + b.frames,   a.assertions + b.assertions,
                    a.loops + b.loops,   a.kernels + b.kernels, a.sampled + b.sampled,
                    a.failed + b.failed, a.errors + b.errors,   a.warnings + b.warnings};
}

// A pass that says nothing is easily taken for a pass that says all is well.
static void warn_if_idle(Program *program) {
    Totals totals = totals_of(program);
    if (totals.errors || totals.assertions || totals.loops || totals.kernels ||
        program->sources.count == 0)
        return;
    Diagnostic *warning = xf_warning(
        &program->diagnostics, (Span){program->sources.items[0], 0, 0}, "nothing-checked",
        "this file checks nothing and generates nothing: it has no assertion, loop or "
        "kernel");
    xf_note(warning, NOWHERE,
            "state something that you know, such as `assert a -> b maps direction forward to "
            "left`; a file that is only imported needs no check of its own");
}

static void put_json_place(Text *text, Span span) {
    if (!span.source) {
        xf_put(text, "\"file\": null, \"line\": null, \"column\": null, \"end_line\": null, "
                     "\"end_column\": null");
        return;
    }
    Position start = xf_position(span);
    Position end = xf_position((Span){span.source, span.offset + span.length, 0});
    xf_put(text, "\"file\": ");
    xf_put_json_string(text, span.source->name);
    xf_print(text, ", \"line\": %zu, \"column\": %zu, \"end_line\": %zu, \"end_column\": %zu",
             start.line, start.column, end.line, end.column);
}

static void put_json_message(Text *text, const char *message, Span span) {
    xf_put(text, "\"message\": ");
    xf_put_json_string(text, message);
    xf_put(text, ", ");
    put_json_place(text, span);
}

static void put_json_diagnostic(Text *text, const Diagnostic *diagnostic) {
    xf_print(text, "{\"severity\": \"%s\", \"code\": \"%s\", ",
             diagnostic->severity == SEVERITY_ERROR ? "error" : "warning", diagnostic->code);
    put_json_message(text, diagnostic->message, diagnostic->span);
    xf_put(text, ", \"notes\": [");
    for (size_t i = 0; i < diagnostic->notes.count; i++) {
        xf_put(text, i ? ",\n      {" : "\n      {");
        put_json_message(text, diagnostic->notes.items[i].message, diagnostic->notes.items[i].span);
        xf_put_char(text, '}');
    }
    xf_put(text, "]}");
}

static void put_json_totals(Text *text, Totals totals) {
    xf_print(text,
             "\"ok\": %s, \"frames\": %zu, \"assertions\": %zu, \"loops\": %zu, \"kernels\": %zu, "
             "\"sampled\": %zu, \"failed\": %zu, \"errors\": %zu, \"warnings\": %zu",
             totals.errors ? "false" : "true", totals.frames, totals.assertions, totals.loops,
             totals.kernels, totals.sampled, totals.failed, totals.errors, totals.warnings);
}

static void put_json_file(Text *text, const char *name, const Program *program) {
    xf_put(text, "  {\"file\": ");
    xf_put_json_string(text, name);
    xf_put(text, ", ");
    put_json_totals(text, totals_of(program));
    xf_put(text, ",\n   \"sampled_at\": [");
    for (size_t i = 0; i < program->tally.sampled_at.count; i++) {
        xf_put(text, i ? ",\n    {" : "\n    {");
        put_json_place(text, program->tally.sampled_at.items[i]);
        xf_put_char(text, '}');
    }
    xf_put(text, "],\n   \"diagnostics\": [");
    for (size_t i = 0; i < program->diagnostics.all.count; i++) {
        xf_put(text, i ? ",\n    " : "\n    ");
        put_json_diagnostic(text, program->diagnostics.all.items[i]);
    }
    xf_put(text, "]}");
}

static void put_sampled(Text *text, const Program *program) {
    for (size_t i = 0; i < program->tally.sampled_at.count; i++) {
        Span span = program->tally.sampled_at.items[i];
        Position position = xf_position(span);
        xf_put_printable(text, span.source->name, strlen(span.source->name));
        xf_print(text, ":%zu:%zu: sampled: holds for the values of its params that were tried\n",
                 position.line, position.column);
    }
}

static void put_count(Text *text, const char *before, size_t count, const char *noun) {
    xf_print(text, "%s%zu %s%s", before, count, noun, xf_plural(count));
}

static void put_closing_line(Text *text, Totals totals) {
    put_count(text, "checked ", totals.assertions, "assertion");
    put_count(text, ", ", totals.loops, "loop");
    put_count(text, " and ", totals.kernels, "kernel");
    put_count(text, " in ", totals.files, "file");
    size_t other_errors = totals.errors - totals.failed;
    if (totals.failed)
        xf_print(text, ": %zu failed", totals.failed);
    if (other_errors)
        put_count(text, totals.failed ? ", " : ": ", other_errors,
                  totals.failed ? "other error" : "error");
    if (!totals.errors)
        xf_put(text, ": ok");
    if (totals.sampled)
        xf_print(text, ", %zu only sampled", totals.sampled);
    if (totals.warnings)
        put_count(text, ", ", totals.warnings, "warning");
    xf_put_char(text, '\n');
}

static void print(const Text *text) {
    (void)fputs(xf_string(text), stdout); // the frame reports a failed write
    (void)fflush(stdout);
}

static Status run(Invocation *call) {
    bool json = xf_option(call, "json");
    Totals totals = {0};
    for (size_t i = 0; i < call->operands.count; i++) {
        Arena *arena = xf_scratch_new(call->arena);
        Text report = {.arena = arena};
        Program *program = xf_load_file(arena, call->operands.items[i]);
        warn_if_idle(program);
        totals = sum_of(totals, totals_of(program));
        if (json) {
            xf_put(&report, i ? ",\n" : "{\"files\": [\n");
            put_json_file(&report, call->operands.items[i], program);
        } else {
            xf_print_diagnostics(call, &program->diagnostics);
            put_sampled(&report, program);
        }
        print(&report);
        xf_scratch_free(arena);
    }
    Text closing = {.arena = call->arena};
    if (json) {
        xf_put(&closing, "],\n ");
        put_json_totals(&closing, totals);
        xf_put(&closing, "}\n");
    } else {
        put_closing_line(&closing, totals);
    }
    print(&closing);
    return totals.errors ? STATUS_FAILED : STATUS_OK;
}

const Command xf_check_command = {
    .name = "check",
    .usage = "FILE... [--json]",
    .summary = "check files' assertions, loops and kernels, and name the likely mistakes",
    .details =
        "Reports every error in every file, then counts what it checked. Where an assertion\n"
        "or a loop fails, it tries the usual mistakes on each step involved, and names\n"
        "those that would make it hold.",
    .example = "xfold check rig.xf\n"
               "xfold check --json calibration/*.xf",
    .options =
        (const Option[]){
            {.name = "json", .help = "write one JSON report to standard output instead"}, {0}},
    .operand = "FILE",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run,
};
