// Many threads in the library at once. CI also runs this under ThreadSanitizer.
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "library/fixture.h"

enum { THREADS = 6, ROUNDS = 4 };

typedef struct {
    const xfold_program *program;
    const xfold_path *path;
    const xfold_kernel *kernel;
    size_t count;
} Shared;

typedef struct {
    bool (*work)(const Shared *shared, int angle);
    const Shared *shared;
    pthread_barrier_t *start;
    int number, right;
} Worker;

static void *run_worker(void *context) {
    Worker *worker = context;
    pthread_barrier_wait(worker->start);
    for (int round = 0; round < ROUNDS; round++)
        worker->right += worker->work(worker->shared, 10 * worker->number + round);
    return NULL;
}

static void run_together(bool (*work)(const Shared *, int), const Shared *shared) {
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, THREADS);
    pthread_t threads[THREADS];
    Worker workers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        workers[i] = (Worker){work, shared, &start, i, 0};
        CU_ASSERT_FATAL(pthread_create(&threads[i], NULL, run_worker, &workers[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        CU_ASSERT_EQUAL(workers[i].right, ROUNDS);
    }
    pthread_barrier_destroy(&start);
}

// The kernel is head -> base, in f32.
static bool turns_by(const xfold_kernel *kernel, int angle, size_t count) {
    float *points = calloc(count, 3 * sizeof *points);
    if (!points)
        return false;
    for (size_t i = 0; i < count; i++)
        points[3 * i] = 1;
    xfold_kernel_run(kernel, (float[]){(float)angle, 0, 0, 5}, points, points, count);
    double sine = sin(angle * M_PI / 180);
    bool right = true;
    for (size_t i = 0; i < count; i++)
        right &= fabs(points[3 * i + 1] - sine) < 1e-6 && points[3 * i + 2] == 5;
    free(points);
    return right;
}

static bool use_path(const xfold_path *path, int angle) {
    xfold_backend backend = angle % 2 ? XFOLD_BACKEND_PORTABLE : FIRST_BACKEND;
    xfold_kernel *kernel = xfold_kernel_from_path(path, NULL, backend, NULL);
    bool right =
        turns_by(kernel, angle, 100) && xfold_path_classes(path, 0, NULL) & XFOLD_CLASS_RIGID;
    xfold_kernel_free(kernel);
    return right;
}

static bool use_program(const xfold_program *program, int angle) {
    xfold_report *report = xfold_report_new();
    xfold_path *path = xfold_path_between(program, "head", "base", report);
    xfold_code *code = xfold_emit_c(program, "rig.h", 0, report);
    bool right = code && use_path(path, angle) && !xfold_report_has_error(report) &&
                 !xfold_path_between(program, "head", "island", report) &&
                 xfold_report_diagnostic(report, 0) && !xfold_report_diagnostic(report, 1);
    xfold_code_free(code);
    xfold_path_free(path);
    xfold_report_free(report);
    return right;
}

static bool use_own_handles(const Shared *shared, int angle) {
    (void)shared;
    xfold_program *program = xfold_load_text(NULL, rig_text, strlen(rig_text), NULL);
    bool right = use_program(program, angle);
    xfold_program_free(program);
    return right;
}

static bool use_shared_handles(const Shared *shared, int angle) {
    return use_program(shared->program, angle) && use_path(shared->path, angle);
}

static bool use_shared_kernel(const Shared *shared, int angle) {
    return turns_by(shared->kernel, angle, shared->count);
}

// This comes first, so that the threads also race to load the JIT.
static void each_thread_has_its_own_handles(void) {
    run_together(use_own_handles, &(Shared){0});
}

static void threads_share_a_program_and_a_path(void) {
    const xfold_program *program = load(rig_text);
    run_together(use_shared_handles,
                 &(Shared){.program = program, .path = path_in(program, "head", "base")});
}

static void threads_share_a_kernel(void) {
    const xfold_path *path = path_in(load(rig_text), "head", "base");
    FOR_EACH_BACKEND(backend) {
        for (unsigned flags = 0; flags <= XFOLD_THREADS; flags += XFOLD_THREADS) {
            xfold_layout layout = {.size = sizeof layout, .flags = flags};
            const xfold_kernel *kernel =
                keep_kernel(xfold_kernel_from_path(path, &layout, backend, test_report()));
            run_together(use_shared_kernel,
                         &(Shared){.kernel = kernel, .count = flags ? 200000 : 5000});
        }
    }
}

SUITE(TEST(each_thread_has_its_own_handles), TEST(threads_share_a_program_and_a_path),
      TEST(threads_share_a_kernel));
