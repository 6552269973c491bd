// xfold check: loads each file, which runs all its checks, and reports for people or as JSON.
#include "cli/command.h"

static void add_tally(xfold_tally *sum, const xfold_tally *tally) {
    sum->frames += tally->frames;
    sum->assertions += tally->assertions;
    sum->loops += tally->loops;
    sum->kernels += tally->kernels;
    sum->errors += tally->errors;
    sum->warnings += tally->warnings;
    sum->failed += tally->failed;
    sum->other_errors += tally->other_errors;
    sum->sampled += tally->sampled;
}

static bool passes(const Invocation *call, const xfold_tally *tally) {
    return !tally->errors && !(tally->warnings && xf_option(call, "strict"));
}

static void print_json_member(const char *key, const char *value) {
    printf("\"%s\": ", key);
    xf_write_json_string(stdout, value);
}

static void print_json_place(xfold_place place) {
    if (!place.file) {
        printf("\"file\": null, \"line\": null, \"column\": null, \"end_line\": null, "
               "\"end_column\": null");
        return;
    }
    print_json_member("file", place.file);
    printf(", \"line\": %zu, \"column\": %zu, \"end_line\": %zu, \"end_column\": %zu", place.line,
           place.column, place.end_line, place.end_column);
}

static void print_json_message(const xfold_diagnostic *said) {
    print_json_member("message", said->message);
    printf(", ");
    print_json_place(
        (xfold_place){said->file, said->line, said->column, said->end_line, said->end_column});
    for (size_t i = 0; i < said->edit_count; i++) {
        printf("%s\n        {", i ? "," : ", \"edits\": [");
        print_json_place(said->edits[i].place);
        printf(", ");
        print_json_member("text", said->edits[i].text);
        printf(i + 1 < said->edit_count ? "}" : "}]");
    }
}

static void print_json_diagnostic(const xfold_diagnostic *diagnostic) {
    printf("{\"severity\": \"%s\", \"code\": \"%s\", ",
           diagnostic->severity == XFOLD_ERROR ? "error" : "warning", diagnostic->code);
    print_json_message(diagnostic);
    printf(", \"notes\": [");
    for (size_t i = 0; i < diagnostic->note_count; i++) {
        printf("%s\n      {", i ? "," : "");
        print_json_message(diagnostic->notes[i]);
        printf("}");
    }
    printf("]}");
}

static void print_json_counts(const Invocation *call, const xfold_tally *tally) {
    printf("\"ok\": %s, \"frames\": %zu, \"assertions\": %zu, \"loops\": %zu, \"kernels\": %zu, "
           "\"sampled\": %zu, \"failed\": %zu, \"errors\": %zu, \"warnings\": %zu",
           passes(call, tally) ? "true" : "false", tally->frames, tally->assertions, tally->loops,
           tally->kernels, tally->sampled, tally->failed, tally->errors, tally->warnings);
}

static void print_json_file(Invocation *call, size_t index, const xfold_tally *tally) {
    printf("%s\n  {", index ? "," : "{\"files\": [");
    print_json_member("file", call->operands.items[index]);
    printf(", ");
    print_json_counts(call, tally);
    printf(",\n   \"sampled_at\": [");
    for (size_t i = 0; i < tally->sampled; i++) {
        printf("%s\n    {", i ? "," : "");
        print_json_place(tally->sampled_at[i]);
        printf("}");
    }
    printf("],\n   \"diagnostics\": [");
    for (size_t i = 0; xfold_report_diagnostic(call->report, i); i++) {
        printf("%s\n    ", i ? "," : "");
        print_json_diagnostic(xfold_report_diagnostic(call->report, i));
    }
    printf("]}");
    xfold_report_clear(call->report);
}

static void print_file(Invocation *call, const xfold_tally *tally) {
    xf_flush_diagnostics(call);
    for (size_t i = 0; i < tally->sampled; i++) {
        xf_write_printable(stdout, tally->sampled_at[i].file);
        printf(":%zu:%zu: sampled: holds for the values of its params that were tried\n",
               tally->sampled_at[i].line, tally->sampled_at[i].column);
    }
}

static void print_count(const char *before, size_t count, const char *noun) {
    printf("%s%zu %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void print_closing_line(const Invocation *call, const xfold_tally *sum) {
    print_count("checked ", sum->assertions, "assertion");
    print_count(", ", sum->loops, "loop");
    print_count(" and ", sum->kernels, "kernel");
    print_count(" in ", call->operands.count, "file");
    if (sum->failed)
        printf(": %zu failed", sum->failed);
    if (sum->other_errors)
        print_count(sum->failed ? ", " : ": ", sum->other_errors,
                    sum->failed ? "other error" : "error");
    if (!sum->errors)
        printf(": %s", passes(call, sum) ? "ok" : "refused by --strict");
    if (sum->sampled)
        printf(", %zu only sampled", sum->sampled);
    if (sum->warnings)
        print_count(", ", sum->warnings, "warning");
    printf("\n");
}

static Status run(Invocation *call) {
    bool json = xf_option(call, "json");
    xfold_load_options options = xf_load_options(call);
    xfold_tally sum = {0};
    for (size_t i = 0; i < call->operands.count; i++) {
        xfold_tally *tally = xfold_check(call->operands.items[i], &options, call->report);
        if (!tally)
            return STATUS_FAILED;
        if (json)
            print_json_file(call, i, tally);
        else
            print_file(call, tally);
        add_tally(&sum, tally);
        xfold_tally_free(tally);
    }
    if (json) {
        printf("],\n ");
        print_json_counts(call, &sum);
        printf("}\n");
    } else {
        print_closing_line(call, &sum);
    }
    return passes(call, &sum) ? STATUS_OK : STATUS_FAILED;
}

static const Option options[] = {
    {.name = "json", .help = "write one JSON report to standard output instead"},
    {.name = "strict", .help = "fail on a warning too"},
    {0},
};

const Command xf_check_command = {
    .name = "check",
    .usage = "FILE... [--json] [--strict]",
    .summary = "check files' assertions, loops and kernels, and name the likely mistakes",
    .details =
        "Reports every error in every file, then counts what it checked. Where an assertion\n"
        "or a loop fails, it tries the usual mistakes on each step involved, and names\n"
        "those that would make it hold.",
    .example = "xfold check rig.xf\n"
               "xfold check --json calibration/*.xf",
    .options = options,
    .takes_file = true,
    .operand = "FILE",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run,
};
