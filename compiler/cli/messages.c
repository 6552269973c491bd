// The command's own errors and warnings, in the form that libxfold gives to its diagnostics.
#include "cli/frame.h"

void xf_flush_diagnostics(Invocation *call) {
    const char *text = xfold_report_text(call->report);
    if (*text)
        (void)fflush(stdout); // so that the two streams keep their order in one file
    (void)fputs(text, stderr);
    call->failed |= xfold_report_has_error(call->report);
    for (size_t i = 0; xfold_report_diagnostic(call->report, i); i++)
        call->warned |= xfold_report_diagnostic(call->report, i)->severity == XFOLD_WARNING;
    xfold_report_clear(call->report);
}

__attribute__((format(printf, 3, 0))) static void say(Invocation *call, const char *heading,
                                                      const char *format, va_list args) {
    xf_flush_diagnostics(call);
    (void)fputs(heading, stderr);
    xf_write_printable(stderr, xf_vprinted(call, format, args));
    (void)fputc('\n', stderr);
}

Status xf_fail(Invocation *call, const char *code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(call, xf_printed(call, "xfold: error[%s]: ", code), format, args);
    va_end(args);
    call->failed = true;
    return STATUS_FAILED;
}

void xf_warn(Invocation *call, const char *code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(call, xf_printed(call, "xfold: warning[%s]: ", code), format, args);
    va_end(args);
    call->warned = true;
}

void xf_advise(Invocation *call, const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(call, "note: ", format, args);
    va_end(args);
}

Status xf_usage_error(Invocation *call, const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(call, "xfold: error[usage]: ", format, args);
    va_end(args);
    const Command *command = call->command;
    if (command) {
        (void)fprintf(stderr, "usage: xfold %s %s\n", command->name, command->usage);
        xf_advise(call, "`xfold %s --help` says more", command->name);
    } else {
        xf_advise(call, "`xfold --help` lists the commands");
    }
    return STATUS_USAGE;
}
