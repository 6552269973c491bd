#include "cli/system.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void xf_prepare_process(void) {
    (void)signal(SIGXFSZ, SIG_IGN);
}

Named xf_what_is_named(const char *name) {
    struct stat status;
    if (stat(name, &status) != 0)
        return NAMES_NOTHING;
    return S_ISREG(status.st_mode) ? NAMES_A_FILE : NAMES_SOMETHING_ELSE;
}

bool xf_name_one_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

const char *xf_last_part(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

const char *xf_full_path(Invocation *call, const char *name) {
    const char *last = xf_last_part(name);
    char *folder = realpath(xf_printed(call, "%.*s.", (int)(last - name), name), NULL);
    if (!folder)
        return name;
    xf_defer(call, free, folder);
    return xf_printed(call, "%s/%s", folder[1] ? folder : "", last);
}

bool xf_input_is_terminal(void) {
    return isatty(STDIN_FILENO);
}
