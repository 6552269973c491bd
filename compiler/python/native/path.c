// Making paths, and asking what they fold to.
#include "native.h"

// With no `to`, `from` is the name of a chain.
static PyObject *find_path(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_program *program = NULL;
    const char *from = NULL;
    const char *to = NULL;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&szO&", xf_as_program, &program, &from, &to, xf_as_report,
                          &report))
        return NULL;
    return xf_wrap_path(to ? xfold_path_between(program, from, to, report)
                           : xfold_path_of_chain(program, from, report));
}

static PyObject *path_of_conventions(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *from = NULL;
    const char *to = NULL;
    const char *facing = NULL;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "sszO&", &from, &to, &facing, xf_as_report, &report))
        return NULL;
    return xf_wrap_path(xfold_path_of_conventions(from, to, facing, report));
}

static PyObject *set_param(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_path *path = NULL;
    const char *name = NULL;
    const char *bytes = NULL;
    Py_ssize_t size = 0;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&sy#O&", xf_as_path, &path, &name, &bytes, &size,
                          xf_as_report, &report))
        return NULL;
    bool set =
        xfold_path_set(path, name, (const void *)bytes, (size_t)size / sizeof(double), report);
    return Py_NewRef(set ? Py_True : Py_None);
}

static PyObject *param_at(const void *path, size_t index) {
    const xfold_param *param = xfold_path_param(path, index);
    return param ? xf_param_tuple(param) : NULL;
}

static PyObject *describe_path(PyObject *Py_UNUSED(module), PyObject *capsule) {
    xfold_path *path = NULL;
    if (!xf_as_path(capsule, &path))
        return NULL;
    const xfold_path_info *info = xfold_path_describe(path);
    return Py_BuildValue("NNnN", xf_frame_tuple(info->from), xf_frame_tuple(info->to),
                         (Py_ssize_t)info->lens_count, xf_list_of(param_at, path));
}

typedef struct {
    xfold_path *path;
    xfold_report *report;
} Question;

static bool read_question(PyObject *arguments, Question *question) {
    return PyArg_ParseTuple(arguments, "O&O&", xf_as_path, &question->path, xf_as_report,
                            &question->report);
}

static PyObject *bytes_if(bool found, const void *numbers, size_t size) {
    if (!found)
        Py_RETURN_NONE;
    return PyBytes_FromStringAndSize(numbers, (Py_ssize_t)size);
}

// For a function that fails with 0.
static PyObject *number_if_any(unsigned number) {
    return number ? PyLong_FromUnsignedLong(number) : Py_NewRef(Py_None);
}

static PyObject *matrix(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Question asked;
    double entries[16];
    if (!read_question(arguments, &asked))
        return NULL;
    return bytes_if(xfold_path_matrix(asked.path, NULL, entries, asked.report), entries,
                    sizeof entries);
}

static PyObject *pose(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Question asked;
    xfold_pose numbers;
    if (!read_question(arguments, &asked))
        return NULL;
    return bytes_if(xfold_path_pose(asked.path, &numbers, asked.report), &numbers, sizeof numbers);
}

static PyObject *winding(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Question asked;
    if (!read_question(arguments, &asked))
        return NULL;
    return number_if_any(xfold_path_winding(asked.path, asked.report));
}

static PyObject *explain(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Question asked;
    if (!read_question(arguments, &asked))
        return NULL;
    return xf_wrap_text(xfold_explain(asked.path, asked.report));
}

static PyObject *classes(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Question asked;
    double tolerance = 0;
    if (!PyArg_ParseTuple(arguments, "O&dO&", xf_as_path, &asked.path, &tolerance, xf_as_report,
                          &asked.report))
        return NULL;
    return number_if_any(xfold_path_classes(asked.path, tolerance, asked.report));
}

PyMethodDef xf_path_functions[] = {
    {"find_path", find_path, METH_VARARGS, NULL},
    {"path_of_conventions", path_of_conventions, METH_VARARGS, NULL},
    {"set_param", set_param, METH_VARARGS, NULL},
    {"describe_path", describe_path, METH_O, NULL},
    {"matrix", matrix, METH_VARARGS, NULL},
    {"pose", pose, METH_VARARGS, NULL},
    {"winding", winding, METH_VARARGS, NULL},
    {"explain", explain, METH_VARARGS, NULL},
    {"classes", classes, METH_VARARGS, NULL},
    {0},
};
