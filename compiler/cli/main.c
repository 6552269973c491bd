// The xfold command: finds the command that is asked for, and runs it.
#include <errno.h>
#include <string.h>

#include "cli/frame.h"
#include "cli/system.h"

static const Command *const commands[] = {
    &xf_check_command,       &xf_compile_command,  &xf_matrix_command, &xf_pose_command,
    &xf_explain_command,     &xf_frames_command,   &xf_apply_command,  &xf_view_command,
    &xf_conventions_command, &xf_identify_command,
};

// NULL if it is like nothing.
static const char *likely_command(const char *name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (xf_is_slip_for(name, commands[i]->name))
            return commands[i]->name;
    if (xf_is_slip_for(name, "--help"))
        return "--help";
    return xf_is_slip_for(name, "--version") ? "--version" : NULL;
}

static Status choose_command(Invocation *call, const char *name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            call->command = commands[i];
            return STATUS_OK;
        }
    }
    const char *likely = likely_command(name);
    if (likely)
        return xf_usage_error(call, "there is no command `%s`; did you mean `%s`?", name, likely);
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
    xf_print_help(call);
    return STATUS_OK;
}

int main(int argc, char **argv) {
    xf_prepare_process();
    Invocation call = {.report = xfold_report_new()};
    Status status = call.report ? dispatch(&call, argc - 1, argv + 1) : STATUS_FAILED;
    if (!call.standard_output_failed && (fflush(stdout) != 0 || ferror(stdout)))
        xf_output_failed(&call, &(Output){.name = "-"}, errno);
    xf_flush_diagnostics(&call);
    xf_clean_up(&call);
    xfold_report_free(call.report);
    return (int)(status == STATUS_OK && call.failed ? STATUS_FAILED : status);
}
