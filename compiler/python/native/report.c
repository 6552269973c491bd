// Reports, and their diagnostics as tuples.
#include "native.h"

static PyObject *place_tuple(xfold_place place) {
    if (!place.file)
        Py_RETURN_NONE;
    return Py_BuildValue("Nnnnn", xf_str(place.file), (Py_ssize_t)place.line,
                         (Py_ssize_t)place.column, (Py_ssize_t)place.end_line,
                         (Py_ssize_t)place.end_column);
}

static PyObject *edit_at(const void *owner, size_t index) {
    const xfold_diagnostic *note = owner;
    if (index >= note->edit_count)
        return NULL;
    return Py_BuildValue("NN", place_tuple(note->edits[index].place),
                         xf_str(note->edits[index].text));
}

static ItemMaker note_at;

static PyObject *diagnostic_tuple(const xfold_diagnostic *said) {
    xfold_place place = {said->file, said->line, said->column, said->end_line, said->end_column};
    return Py_BuildValue("isNNNN", (int)said->severity, said->code, xf_str(said->message),
                         place_tuple(place), xf_list_of(note_at, said), xf_list_of(edit_at, said));
}

static PyObject *note_at(const void *owner, size_t index) {
    const xfold_diagnostic *diagnostic = owner;
    return index < diagnostic->note_count ? diagnostic_tuple(diagnostic->notes[index]) : NULL;
}

static PyObject *diagnostic_at(const void *report, size_t index) {
    const xfold_diagnostic *diagnostic = xfold_report_diagnostic(report, index);
    return diagnostic ? diagnostic_tuple(diagnostic) : NULL;
}

static PyObject *new_report(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing)) {
    xfold_report *report = xfold_report_new();
    return report ? xf_wrap_report(report) : PyErr_NoMemory();
}

static PyObject *read_report(PyObject *Py_UNUSED(module), PyObject *capsule) {
    xfold_report *report = NULL;
    if (!xf_as_report(capsule, &report))
        return NULL;
    return Py_BuildValue("NN", xf_str(xfold_report_text(report)),
                         xf_list_of(diagnostic_at, report));
}

PyMethodDef xf_report_functions[] = {
    {"new_report", new_report, METH_NOARGS, NULL},
    {"read_report", read_report, METH_O, NULL},
    {0},
};
