// Loading and checking, what a program declares, and the texts that are made of one.
#include "native.h"

typedef struct {
    const char *name;
    xfold_load_options options;
    xfold_report *report;
} Request;

static void free_request(Request *request) {
    PyMem_Free((void *)request->options.options);
    PyMem_Free((void *)request->options.files);
}

// The format "y" would also take an array, which has no terminator.
static int as_bytes(PyObject *object, void *string) {
    return PyBytes_AsStringAndSize(object, string, NULL) == 0;
}

static bool read_file(PyObject *pair, xfold_file *file) {
    const char *bytes = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_Parse(pair, "(O&y#)", as_bytes, &file->name, &bytes, &size))
        return false;
    file->bytes = bytes;
    file->size = (size_t)size;
    return true;
}

// It points into the arguments, which cannot change.
static bool read_request(PyObject *arguments, Request *request) {
    PyObject *options = NULL;
    PyObject *files = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O!O!IO&", as_bytes, &request->name, &PyTuple_Type, &options,
                          &PyTuple_Type, &files, &request->options.flags, xf_as_report,
                          &request->report))
        return false;
    const char **texts = PyMem_Calloc((size_t)PyTuple_Size(options) + 1, sizeof(const char *));
    xfold_file *given = PyMem_Calloc((size_t)PyTuple_Size(files), sizeof *given);
    request->options = (xfold_load_options){sizeof request->options, request->options.flags, texts,
                                            given, (size_t)PyTuple_Size(files)};
    bool sound = texts && given;
    if (!sound)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; sound && i < PyTuple_Size(options); i++)
        sound = as_bytes(PyTuple_GetItem(options, i), (void *)&texts[i]);
    for (Py_ssize_t i = 0; sound && i < PyTuple_Size(files); i++)
        sound = read_file(PyTuple_GetItem(files, i), &given[i]);
    if (!sound)
        free_request(request);
    return sound;
}

static PyObject *load(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Request request = {0};
    if (!read_request(arguments, &request))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    xfold_program *program = xfold_load(request.name, &request.options, request.report);
    PyEval_RestoreThread(thread);
    free_request(&request);
    return xf_wrap_program(program);
}

static PyObject *check(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Request request = {0};
    if (!read_request(arguments, &request))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    xfold_tally *tally = xfold_check(request.name, &request.options, request.report);
    PyEval_RestoreThread(thread);
    free_request(&request);
    if (!tally)
        Py_RETURN_NONE;
    PyObject *counts =
        Py_BuildValue("nnnnnn", (Py_ssize_t)tally->frames, (Py_ssize_t)tally->assertions,
                      (Py_ssize_t)tally->loops, (Py_ssize_t)tally->kernels,
                      (Py_ssize_t)tally->failed, (Py_ssize_t)tally->sampled);
    xfold_tally_free(tally);
    return counts;
}

static PyObject *convention_tuple(const xfold_convention *convention) {
    return Py_BuildValue("NNidNNd", xf_str(convention->name), xf_str(convention->description),
                         (int)convention->kind, convention->unit,
                         PyBool_FromLong(convention->row_vectors),
                         PyBool_FromLong(convention->column_major), convention->first_pixel);
}

PyObject *xf_frame_tuple(const xfold_frame *frame) {
    return Py_BuildValue("NNNnn", xf_str(frame->name), convention_tuple(frame->convention),
                         xf_str(frame->parent ? frame->parent->name : NULL),
                         (Py_ssize_t)frame->width, (Py_ssize_t)frame->height);
}

PyObject *xf_param_tuple(const xfold_param *param) {
    return Py_BuildValue("NnizIN", xf_str(param->name), (Py_ssize_t)param->count, (int)param->kind,
                         param->unit, (unsigned)param->order, xf_str(param->as));
}

static PyObject *convention_at(const void *program, size_t index) {
    const xfold_convention *convention = xfold_program_convention(program, index);
    return convention ? convention_tuple(convention) : NULL;
}

static PyObject *frame_at(const void *program, size_t index) {
    const xfold_frame *frame = xfold_program_frame(program, index);
    return frame ? xf_frame_tuple(frame) : NULL;
}

static PyObject *param_at(const void *program, size_t index) {
    const xfold_param *param = xfold_program_param(program, index);
    return param ? xf_param_tuple(param) : NULL;
}

static PyObject *file_at(const void *program, size_t index) {
    const xfold_file *file = xfold_program_file(program, index);
    return file ? Py_BuildValue("yy#", file->name, file->bytes, (Py_ssize_t)file->size) : NULL;
}

static PyObject *chain_at(const void *program, size_t index) {
    const char *name = xfold_program_name(program, XFOLD_CHAINS, index);
    return name ? xf_str(name) : NULL;
}

#define DEFINE_LIST(name, item)                                                                    \
    static PyObject *name(PyObject *Py_UNUSED(module), PyObject *capsule) {                        \
        xfold_program *program = NULL;                                                             \
        return xf_as_program(capsule, &program) ? xf_list_of(item, program) : NULL;                \
    }

DEFINE_LIST(conventions, convention_at)
DEFINE_LIST(frames, frame_at)
DEFINE_LIST(params, param_at)
DEFINE_LIST(files, file_at)
DEFINE_LIST(chains, chain_at)

// The buffer holds any number of values, of `count` doubles each.
static PyObject *prepare_values(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_program *program = NULL;
    const char *name = NULL;
    Py_ssize_t count = 0;
    Py_buffer values;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&snw*O&", xf_as_program, &program, &name, &count, &values,
                          xf_as_report, &report))
        return NULL;
    Py_ssize_t numbers = values.len / (Py_ssize_t)sizeof(double);
    bool sound = true;
    for (Py_ssize_t at = 0; sound && count > 0 && count <= numbers - at; at += count)
        sound =
            xfold_prepare_value(program, name, (double *)values.buf + at, (size_t)count, report);
    PyBuffer_Release(&values);
    return Py_NewRef(sound ? Py_True : Py_None);
}

static PyObject *emit_c(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_program *program = NULL;
    const char *header = NULL;
    unsigned flags = 0;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&sIO&", xf_as_program, &program, &header, &flags,
                          xf_as_report, &report))
        return NULL;
    xfold_code *code = xfold_emit_c(program, header, flags, report);
    if (!code)
        Py_RETURN_NONE;
    PyObject *texts = Py_BuildValue("NN", xf_str(code->source), xf_str(code->header));
    xfold_code_free(code);
    return texts;
}

static PyObject *emit(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_program *program = NULL;
    const char *target = NULL;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&sO&", xf_as_program, &program, &target, xf_as_report,
                          &report))
        return NULL;
    return xf_wrap_text(xfold_emit(program, target, report));
}

static bool read_setting(PyObject *pair, xfold_setting *setting) {
    const char *bytes = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_Parse(pair, "(sy#)", &setting->name, &bytes, &size))
        return false;
    setting->numbers = (const void *)bytes;
    setting->count = (size_t)size / sizeof(double);
    return true;
}

static PyObject *view(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_program *program = NULL;
    PyObject *pairs = NULL;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O!O&", xf_as_program, &program, &PyTuple_Type, &pairs,
                          xf_as_report, &report))
        return NULL;
    xfold_setting *settings = PyMem_Calloc((size_t)PyTuple_Size(pairs), sizeof *settings);
    xfold_view_options options = {
        .size = sizeof options, .settings = settings, .setting_count = (size_t)PyTuple_Size(pairs)};
    if (!settings)
        return PyErr_NoMemory();
    bool sound = true;
    for (Py_ssize_t i = 0; sound && i < PyTuple_Size(pairs); i++)
        sound = read_setting(PyTuple_GetItem(pairs, i), &settings[i]);
    PyObject *picture = sound ? xf_wrap_text(xfold_view(program, &options, report)) : NULL;
    PyMem_Free(settings);
    return picture;
}

static PyObject *identify(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *text = NULL;
    Py_ssize_t size = 0;
    xfold_identify_options options = {.size = sizeof options};
    int json = 0;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "s#zpO&", &text, &size, &options.as, &json, xf_as_report,
                          &report))
        return NULL;
    options.flags = json ? XFOLD_IDENTIFY_JSON : 0;
    return xf_wrap_text(xfold_identify(text, (size_t)size, &options, report));
}

PyMethodDef xf_program_functions[] = {
    {"load", load, METH_VARARGS, NULL},
    {"check", check, METH_VARARGS, NULL},
    {"conventions", conventions, METH_O, NULL},
    {"frames", frames, METH_O, NULL},
    {"params", params, METH_O, NULL},
    {"files", files, METH_O, NULL},
    {"chains", chains, METH_O, NULL},
    {"prepare_values", prepare_values, METH_VARARGS, NULL},
    {"emit_c", emit_c, METH_VARARGS, NULL},
    {"emit", emit, METH_VARARGS, NULL},
    {"view", view, METH_VARARGS, NULL},
    {"identify", identify, METH_VARARGS, NULL},
    {0},
};
