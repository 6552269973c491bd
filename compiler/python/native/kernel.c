// Making kernels, and running them on buffers that have been measured first.
#include "native.h"

#include <string.h>

enum {
    RECORDS_WORTH_THE_GIL = 4096, // for fewer, taking it back could cost more than the work
    WIDEST_ROW = 1024,            // in bytes, of an array that is read in place
    MOST_RECORD_PARAMS = 64,
};

static bool read_record_params(PyObject *members, xfold_record_param *params, size_t *count) {
    *count = (size_t)PyTuple_Size(members);
    if (*count > MOST_RECORD_PARAMS)
        return PyErr_Format(PyExc_ValueError, "at most %d params may have a value for each record",
                            MOST_RECORD_PARAMS);
    for (size_t i = 0; i < *count; i++)
        if (!PyArg_Parse(PyTuple_GetItem(members, (Py_ssize_t)i), "(sni)", &params[i].name,
                         &params[i].offset, &params[i].type))
            return false;
    return true;
}

// Enums are read as ints, and sizes as Py_ssize_t. The library checks their values.
static PyObject *make_kernel(PyObject *Py_UNUSED(module), PyObject *arguments) {
    xfold_path *path = NULL;
    xfold_field fields[2] = {{0}, {.quantity = XFOLD_JACOBIAN}};
    int with_jacobian = 0;
    xfold_layout layout = {.size = sizeof layout, .fields = fields};
    PyObject *members = NULL;
    xfold_record_param params[MOST_RECORD_PARAMS];
    xfold_backend backend = XFOLD_BACKEND_AUTO;
    xfold_report *report = NULL;
    if (!PyArg_ParseTuple(arguments, "O&(ipinnIiizzzO!)iO&", xf_as_path, &path, &fields[0].quantity,
                          &with_jacobian, &layout.in_type, &layout.stride, &layout.out_stride,
                          &layout.flags, &layout.pixel_type, &layout.order, &layout.as,
                          &layout.body_from, &layout.body_to, &PyTuple_Type, &members, &backend,
                          xf_as_report, &report) ||
        !read_record_params(members, params, &layout.record_param_count))
        return NULL;
    layout.field_count = with_jacobian ? 2 : 1;
    layout.out_type = layout.in_type;
    layout.flags &= XFOLD_VISIBLE; // `run` knows nothing of planes
    layout.record_params = layout.record_param_count ? params : NULL;
    return xf_wrap_kernel(xfold_kernel_from_path(path, &layout, backend, report));
}

static PyObject *is_jit(PyObject *Py_UNUSED(module), PyObject *capsule) {
    xfold_kernel *kernel = NULL;
    if (!xf_as_kernel(capsule, &kernel))
        return NULL;
    return PyBool_FromLong(xfold_kernel_describe(kernel)->backend == XFOLD_BACKEND_JIT);
}

static PyObject *repays_jit(PyObject *Py_UNUSED(module), PyObject *number) {
    size_t records = PyLong_AsSize_t(number);
    if (PyErr_Occurred())
        return NULL;
    return PyBool_FromLong(xfold_backend_for(records) != XFOLD_BACKEND_PORTABLE);
}

typedef struct {
    xfold_kernel *kernel;
    const xfold_kernel_info *info;
    Py_buffer params, in, out, indices; // those that the kernel has no use for are empty
    size_t count;                       // of the records that `out` holds
    size_t width;                       // of an image
} Job;

static size_t size_of(const Py_buffer *buffer) {
    return (size_t)buffer->len;
}

// Rows that are the start of each record, as in scan[:, :3].
static bool has_wide_rows(const Job *job) {
    const Py_buffer *in = &job->in;
    return in->ndim == 2 && job->count > 0 && (size_t)in->shape[0] == job->count &&
           (size_t)in->strides[0] == job->info->in_size && in->strides[1] == in->itemsize &&
           size_of(in) / job->count < job->info->in_size && job->info->in_size <= WIDEST_ROW;
}

static bool fits_kernel(const Job *job) {
    const xfold_kernel_info *info = job->info;
    xfold_shape shape = info->shape;
    bool takes_records = shape == XFOLD_SHAPE_RECORDS || shape == XFOLD_SHAPE_VISIBLE;
    bool is_picture = shape == XFOLD_SHAPE_IMAGE || shape == XFOLD_SHAPE_MAP;
    size_t sets = shape == XFOLD_SHAPE_BATCH ? job->count : 1;
    size_t inputs = takes_records || shape == XFOLD_SHAPE_IMAGE ? job->count : 0;
    bool packed =
        PyBuffer_IsContiguous(&job->in, 'C') && size_of(&job->in) == inputs * info->in_size;
    return size_of(&job->out) == job->count * info->out_size &&
           size_of(&job->params) == sets * info->params_size &&
           (packed || (takes_records && has_wide_rows(job))) &&
           (shape != XFOLD_SHAPE_SINGLE || job->count == 1) &&
           (shape != XFOLD_SHAPE_VISIBLE ||
            size_of(&job->indices) == job->count * sizeof(size_t)) &&
           (!is_picture || job->count == 0 || (job->width > 0 && job->count % job->width == 0));
}

// Writes after the first `done` results, and returns how many it has written.
static size_t run_records(const Job *job, const void *in, size_t done, size_t count) {
    char *out = (char *)job->out.buf + done * job->info->out_size;
    if (job->info->shape == XFOLD_SHAPE_VISIBLE)
        return xfold_kernel_run_visible(job->kernel, job->params.buf, in, out,
                                        (size_t *)job->indices.buf + done, count);
    xfold_kernel_run(job->kernel, job->params.buf, in, out, count);
    return count;
}

// A kernel may read all of a record, and the array's memory may end where its last row does.
static size_t run_wide_rows(const Job *job) {
    size_t last = job->count - 1;
    char record[WIDEST_ROW] = {0};
    memcpy(record, (const char *)job->in.buf + last * job->info->in_size,
           size_of(&job->in) / job->count);
    size_t done = run_records(job, job->in.buf, 0, last);
    size_t more = run_records(job, record, done, 1);
    if (more && job->info->shape == XFOLD_SHAPE_VISIBLE)
        ((size_t *)job->indices.buf)[done] = last;
    return done + more;
}

static size_t run_job(const Job *job) {
    if (job->count == 0)
        return 0;
    size_t written = job->count;
    PyThreadState *thread = job->count >= RECORDS_WORTH_THE_GIL ? PyEval_SaveThread() : NULL;
    if (job->info->shape == XFOLD_SHAPE_IMAGE || job->info->shape == XFOLD_SHAPE_MAP)
        xfold_kernel_run_image(job->kernel, job->params.buf, job->in.buf, job->out.buf, job->width,
                               job->count / job->width, job->width * job->info->in_size);
    else if (has_wide_rows(job))
        written = run_wide_rows(job);
    else
        written = run_records(job, job->in.buf, 0, job->count);
    if (thread)
        PyEval_RestoreThread(thread);
    return written;
}

static void release_job(Job *job) {
    PyBuffer_Release(&job->params);
    PyBuffer_Release(&job->in);
    PyBuffer_Release(&job->out);
    PyBuffer_Release(&job->indices);
}

static PyObject *run(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Job job = {0};
    PyObject *in = NULL;
    Py_ssize_t width = 0;
    if (!PyArg_ParseTuple(arguments, "O&y*Ow*|nw*", xf_as_kernel, &job.kernel, &job.params, &in,
                          &job.out, &width, &job.indices))
        return NULL;
    job.info = xfold_kernel_describe(job.kernel);
    job.count = size_of(&job.out) / job.info->out_size;
    job.width = (size_t)width;
    PyObject *written = NULL;
    if (PyObject_GetBuffer(in, &job.in, PyBUF_STRIDES) == 0)
        written = fits_kernel(&job)
                      ? PyLong_FromSize_t(run_job(&job))
                      : PyErr_Format(PyExc_ValueError, "the buffers do not fit the kernel");
    release_job(&job);
    return written;
}

static bool is_packed_records(const Job *job) {
    const Py_buffer *in = &job->in;
    return job->info->shape == XFOLD_SHAPE_RECORDS && in->ndim > 0 &&
           (size_t)(in->shape[in->ndim - 1] * in->itemsize) == job->info->in_size &&
           PyBuffer_IsContiguous(in, 'C') && (uintptr_t)in->buf % (size_t)in->itemsize == 0;
}

static PyObject *shape_of(const Py_buffer *buffer) {
    PyObject *shape = PyTuple_New(buffer->ndim);
    for (int i = 0; shape && i < buffer->ndim; i++) {
        PyObject *length = PyLong_FromSsize_t(buffer->shape[i]);
        if (!length || PyTuple_SetItem(shape, i, length) != 0)
            Py_CLEAR(shape);
    }
    return shape;
}

// Fills a new array of the input's shape, which is made as by numpy.empty.
static PyObject *run_into_new(Job *job, PyObject *empty, PyObject *dtype) {
    job->count = size_of(&job->in) / job->info->in_size;
    PyObject *shape = shape_of(&job->in);
    PyObject *result = shape ? PyObject_CallFunctionObjArgs(empty, shape, dtype, NULL) : NULL;
    Py_XDECREF(shape);
    if (!result || PyObject_GetBuffer(result, &job->out, PyBUF_WRITABLE) != 0) {
        Py_XDECREF(result);
        return NULL;
    }
    if (!fits_kernel(job)) {
        Py_DECREF(result);
        Py_RETURN_NONE;
    }
    run_job(job);
    return result;
}

// The common call, with no step in Python: (kernel, params, array, empty, dtype) gives a new array,
// or None if the array is not packed records.
static PyObject *run_packed(PyObject *Py_UNUSED(module), PyObject *const *arguments,
                            Py_ssize_t count) {
    Job job = {0};
    if (count != 5)
        return PyErr_Format(PyExc_TypeError, "run_packed takes 5 arguments");
    PyObject *result = NULL;
    if (xf_as_kernel(arguments[0], &job.kernel) &&
        PyObject_GetBuffer(arguments[1], &job.params, PyBUF_SIMPLE) == 0 &&
        PyObject_GetBuffer(arguments[2], &job.in, PyBUF_STRIDES) == 0) {
        job.info = xfold_kernel_describe(job.kernel);
        result = is_packed_records(&job) ? run_into_new(&job, arguments[3], arguments[4])
                                         : Py_NewRef(Py_None);
    }
    release_job(&job);
    return result;
}

PyMethodDef xf_kernel_functions[] = {
    {"make_kernel", make_kernel, METH_VARARGS, NULL},
    {"is_jit", is_jit, METH_O, NULL},
    {"repays_jit", repays_jit, METH_O, NULL},
    {"run", run, METH_VARARGS, NULL},
    {"run_packed", (PyCFunction)(void (*)(void))run_packed, METH_FASTCALL, NULL},
    {0},
};
