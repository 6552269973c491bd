// The back end for generated C, which is linked in. Its argument is the instruction set to expect.
#include <string.h>

#include "runner.h"
#include "xfold-rt.h"

struct Kernel {
    Entry entry;
};

bool open_backend(int argument_count, char **arguments) {
    if (argument_count == 1 && strcmp(arguments[0], xfold_rt_isa_name(xfold_rt_isa())) == 0)
        return true;
    puts("skip this processor lacks the instruction set");
    return false;
}

void close_backend(void) {
}

Kernel *open_kernel(const char *name) {
    for (const Entry *entry = entries; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return (Kernel *)entry;
    return NULL;
}

void call_kernel(const Kernel *kernel, const Call *call) {
    kernel->entry.call(call);
}

void close_kernel(Kernel *kernel) {
    (void)kernel;
}
