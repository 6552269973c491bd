// What a port gives to system.c, which writes once the parts of system.h that all systems share.
#pragma once

#include "support/system.h"

// Sets errno where it returns NULL.
FILE *xf_port_open(Arena *arena, const char *path);

// Adds every entry, in any order. Returns an errno, or 0. `scratch` is cleared afterwards.
int xf_port_list(Arena *arena, Arena *scratch, const char *path, FileNames *names);

typedef struct {
    void (*work)(void *context, size_t number);
    void *context;
    size_t number;
    void *thread; // the port's handle
} Task;

// Runs a task on a new thread, unless the system refuses one.
bool xf_port_start(Task *task);
void xf_port_join(const Task *task);
