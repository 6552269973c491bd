// The module itself, and what crosses between C and Python in all its parts.
#include "native.h"

#include <string.h>

#define DEFINE_HANDLE(kind)                                                                        \
    static void free_##kind(PyObject *capsule) {                                                   \
        xfold_##kind##_free(PyCapsule_GetPointer(capsule, "xfold " #kind));                        \
    }                                                                                              \
    int xf_as_##kind(PyObject *capsule, void *out) {                                               \
        *(xfold_##kind **)out = PyCapsule_GetPointer(capsule, "xfold " #kind);                     \
        return *(xfold_##kind **)out != NULL;                                                      \
    }                                                                                              \
    PyObject *xf_wrap_##kind(xfold_##kind *handle) {                                               \
        if (!handle)                                                                               \
            Py_RETURN_NONE;                                                                        \
        PyObject *capsule = PyCapsule_New(handle, "xfold " #kind, free_##kind);                    \
        if (!capsule)                                                                              \
            xfold_##kind##_free(handle);                                                           \
        return capsule;                                                                            \
    }

DEFINE_HANDLE(report)
DEFINE_HANDLE(program)
DEFINE_HANDLE(path)
DEFINE_HANDLE(kernel)

PyObject *xf_str(const char *text) {
    if (!text)
        Py_RETURN_NONE;
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "surrogateescape");
}

PyObject *xf_wrap_text(char *text) {
    PyObject *string = xf_str(text);
    xfold_text_free(text);
    return string;
}

PyObject *xf_list_of(ItemMaker *item, const void *owner) {
    PyObject *list = PyList_New(0);
    PyObject *next = NULL;
    for (size_t i = 0; !PyErr_Occurred() && (next = item(owner, i)); i++) {
        PyList_Append(list, next);
        Py_DECREF(next);
    }
    if (PyErr_Occurred())
        Py_CLEAR(list);
    return list;
}

// NOLINTNEXTLINE(readability-identifier-naming): Python looks for this name
PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "xfold._native"};
    PyMethodDef *const parts[] = {xf_report_functions, xf_program_functions, xf_path_functions,
                                  xf_kernel_functions, NULL};
    PyObject *module = PyModule_Create(&definition);
    bool sound = module && PyModule_AddStringConstant(module, "VERSION", xfold_version()) == 0;
    for (size_t i = 0; sound && parts[i]; i++)
        sound = PyModule_AddFunctions(module, parts[i]) == 0;
    if (!sound)
        Py_CLEAR(module);
    return module;
}
