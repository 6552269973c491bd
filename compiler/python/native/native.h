// The extension module xfold._native: xfold.h for Python, a function for a function.
//
// It decides nothing. What it adds is safety: a handle is a capsule that frees it and knows its
// type, and every buffer is measured before a kernel sees it. As in C, a function that fails puts
// the reason in its last argument, a report, and returns None. xfold/_native.pyi has the
// signatures.
//
// Only loading and long runs of a kernel let go of the GIL. Neither holds a lock that another
// caller must wait for, so a forked child never waits for a thread that it lacks.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <xfold.h>

// Converters for "O&", from a capsule to its handle.
int xf_as_report(PyObject *capsule, void *out);
int xf_as_program(PyObject *capsule, void *out);
int xf_as_path(PyObject *capsule, void *out);
int xf_as_kernel(PyObject *capsule, void *out);

// These take over what they are given, and make None of NULL.
PyObject *xf_wrap_report(xfold_report *handle);
PyObject *xf_wrap_program(xfold_program *handle);
PyObject *xf_wrap_path(xfold_path *handle);
PyObject *xf_wrap_kernel(xfold_kernel *handle);
PyObject *xf_wrap_text(char *text);

// A str, in which a byte that is not UTF-8 stands as it does in a file's name; or None.
PyObject *xf_str(const char *text);

// Makes the item at an index, or returns NULL with no exception past the last one.
typedef PyObject *ItemMaker(const void *owner, size_t index);
PyObject *xf_list_of(ItemMaker *item, const void *owner);

// program.c
PyObject *xf_frame_tuple(const xfold_frame *frame);
PyObject *xf_param_tuple(const xfold_param *param);

extern PyMethodDef xf_report_functions[], xf_program_functions[], xf_path_functions[],
    xf_kernel_functions[];
