// The xfold command: finds the command that is asked for, and runs it.
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/options.h"
#include "support/escape.h"
#include "support/spelling.h"

static const Command *const commands[] = {
    &xf_check_command, &xf_compile_command, &xf_matrix_command,      &xf_explain_command,
    &xf_apply_command, &xf_view_command,    &xf_conventions_command, &xf_identify_command,
};

void xf_print_diagnostics(Invocation *call, const Diagnostics *diagnostics) {
    Text text = {.arena = xf_scratch_new(call->arena)};
    for (size_t i = 0; i < diagnostics->all.count; i++)
        xf_put_diagnostic(&text, diagnostics->all.items[i]);
    if (text.length)
        (void)fflush(stdout); // so that the two streams keep their order in one file
    (void)fputs(xf_string(&text), stderr);
    xf_scratch_free(text.arena);
}

void xf_flush_diagnostics(Invocation *call) {
    (void)fputs(xfold_report_text(call->report), stderr);
    xfold_report_clear(call->report);
    xf_print_diagnostics(call, &call->diagnostics);
    call->diagnostics = (Diagnostics){.arena = call->arena};
}

Status xf_usage_error(Invocation *call, const char *format, ...) {
    Text message = {.arena = call->arena};
    va_list args;
    va_start(args, format);
    xf_vprint(&message, format, args);
    va_end(args);

    Text text = {.arena = call->arena};
    xf_put(&text, "xfold: error[usage]: ");
    xf_put_printable(&text, message.chars, message.length);
    const Command *command = call->command;
    if (command)
        xf_print(&text, "\nusage: xfold %s %s\nnote: `xfold %s --help` says more\n", command->name,
                 command->usage, command->name);
    else
        xf_put(&text, "\nnote: `xfold --help` lists the commands\n");
    xf_flush_diagnostics(call);
    (void)fputs(xf_string(&text), stderr);
    return STATUS_USAGE;
}

static Status choose_command(Invocation *call, const char *name) {
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            call->command = commands[i];
            return STATUS_OK;
        }
        xf_consider(&suggestion, commands[i]->name);
    }
    xf_consider(&suggestion, "--help");
    xf_consider(&suggestion, "--version");
    if (suggestion.best)
        return xf_usage_error(call, "there is no command `%s`; did you mean `%s`?", name,
                              suggestion.best);
    if (name[0] == '-')
        return xf_usage_error(call, "a command must come before `%s`", name);
    if (strchr(name, '.'))
        return xf_usage_error(call, "a command must come first, as in `xfold check %s`", name);
    return xf_usage_error(call, "there is no command `%s`", name);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static Status dispatch(Invocation *call, int count, char **words) {
    if (count <= 0)
        return xf_usage_error(call, "a command is needed");
    if (strcmp(words[0], "--version") == 0) {
        printf("xfold %s\n", xfold_version());
        return STATUS_OK;
    }
    bool help = asks_for_help(words[0]);
    if (help && (count == 1 || asks_for_help(words[1]))) {
        xf_print_overview(commands, COUNT_OF(commands));
        return STATUS_OK;
    }
    Status status = choose_command(call, words[help ? 1 : 0]);
    if (status == STATUS_OK && !help)
        status = xf_parse_arguments(call, count - 1, words + 1);
    if (status != STATUS_OK)
        return status;
    if (!help && !xf_option(call, "help"))
        return call->command->run(call);
    xf_print_help(call->arena, call->command);
    return STATUS_OK;
}

typedef struct {
    Invocation call;
    int count;
    char **words;
    Status status;
} Run;

static void run_and_report(void *context) {
    Run *run = context;
    Invocation *call = &run->call;
    run->status = dispatch(call, run->count, run->words);
    if (!call->standard_output_failed && (fflush(stdout) != 0 || ferror(stdout)))
        xf_output_failed(call, &(Output){.name = "-"}, errno);
    if (run->status == STATUS_OK && call->diagnostics.error_count)
        run->status = STATUS_FAILED;
    xf_flush_diagnostics(call);
}

int main(int argc, char **argv) {
    // A file that passes the size limit is then a failed write, which is reported and cleaned up.
    (void)signal(SIGXFSZ, SIG_IGN);

    Arena arena = {0};
    Run run = {{.arena = &arena, .report = xfold_report_new(), .diagnostics = {.arena = &arena}},
               argc - 1,
               argv + 1,
               STATUS_OK};
    if (!run.call.report || !xf_arena_try(&arena, run_and_report, &run)) {
        (void)fputs(xfold_report_text(NULL), stderr);
        run.status = STATUS_FAILED;
    }
    xf_arena_clear(&arena);
    xfold_report_free(run.call.report);
    return (int)run.status;
}
