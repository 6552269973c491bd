// Races contestants on one workload at one size, and prints each one's best time as a line of JSON.
//
//     race WORKLOADS.xf WORKLOAD RECORDS SECONDS OFFSET BUILD=MODULE... [jit] [portable] [memcpy]
//
// All are checked first. Then they take turns for about SECONDS, so that whatever else the machine
// is doing falls on all alike. The buffers start OFFSET bytes after a page does.
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <xfold-rt.h>

#include "clock.h"
#include "library_runs.h"
#include "workload.h"

enum { MOST_CONTESTANTS = 64, CHECKED_RECORDS = 20000, FEWEST_ROUNDS = 5, PAGE = 4096 };

// A turn is long enough for the clock, and short enough to fall between interruptions.
static const double turn_seconds = 200e-6;
// A call as long as this has averaged out the noise, and is not repeated.
static const double long_call_seconds = 1;

typedef struct {
    Entry entry;
    const char *build;
    const void *context;
    size_t calls; // in a turn
    double best;  // seconds for a call
} Contestant;

typedef struct {
    const Workload *workload;
    Matrices matrices;
    size_t count;
    char *in, *out;
    Contestant contestants[MOST_CONTESTANTS];
    size_t contestant_count;
    LibraryKernel made[2];
} Race;

static _Noreturn void fail(const char *what, const char *detail) {
    (void)fprintf(stderr, "race: %s: %s\n", what, detail);
    _Exit(EXIT_FAILURE);
}

static void enter(Race *race, Entry entry, const char *build, const void *context) {
    if (race->contestant_count == MOST_CONTESTANTS)
        fail("too many contestants", entry.library);
    race->contestants[race->contestant_count++] =
        (Contestant){entry, build, context, .calls = 1, .best = INFINITY};
}

static void enter_module(Race *race, const char *build, const char *file) {
    void *module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    const Entry *const *lists = module ? dlsym(module, "bench_entries") : NULL;
    if (!lists)
        fail("cannot load a module", dlerror()); // NOLINT(concurrency-mt-unsafe): one thread
    for (; *lists; lists++)
        for (const Entry *entry = *lists; entry->run; entry++)
            if (strcmp(entry->workload, race->workload->name) == 0)
                enter(race, *entry, build, &race->matrices);
}

static void run_memcpy(const void *workload, const void *in, void *out, size_t count) {
    const Workload *records = workload;
    memcpy(out, in, count * records->in_count * records->number_size);
}

static void enter_backend(Race *race, const xfold_program *program, xfold_backend backend,
                          xfold_report *report) {
    xfold_kernel *kernel = xfold_kernel_by_name(program, race->workload->name, backend, report);
    if (!kernel)
        fail("no kernel", xfold_report_text(report));
    LibraryKernel *made = &race->made[backend == XFOLD_BACKEND_JIT];
    *made = (LibraryKernel){kernel, xfold_kernel_function(kernel), race->matrices.rows};
    enter(race, (Entry){.library = "xfold", .run = run_for(made)}, made->code ? "jit" : "portable",
          made);
}

static void enter_by_name(Race *race, char *name, const xfold_program *program,
                          xfold_report *report) {
    char *equals = strchr(name, '=');
    if (equals) {
        *equals = '\0';
        enter_module(race, name, equals + 1);
    } else if (strcmp(name, "jit") == 0) {
        enter_backend(race, program, XFOLD_BACKEND_JIT, report);
    } else if (strcmp(name, "portable") == 0) {
        enter_backend(race, program, XFOLD_BACKEND_PORTABLE, report);
    } else if (strcmp(name, "memcpy") != 0) {
        fail("no such contestant", name);
    } else if (race->workload->in_count == race->workload->out_count && !race->workload->check) {
        enter(race, (Entry){.library = "memcpy", .run = run_memcpy}, "libc", race->workload);
    }
}

// Touched beforehand, so that nobody pays for the pages.
static char *new_buffer(size_t bytes, size_t offset) {
    size_t size = (bytes + offset + PAGE - 1) / PAGE * PAGE;
    char *buffer = aligned_alloc(PAGE, size);
    if (!buffer)
        fail("out of memory", "try fewer records");
    return (char *)memset(buffer, 1, size) + offset;
}

static void take_turn(const Race *race, Contestant *contestant) {
    Run *run = contestant->entry.run;
    double start = seconds_now();
    for (size_t calls = contestant->calls; calls > 0; calls--)
        run(contestant->context, race->in, race->out, race->count);
    double elapsed = seconds_now() - start;
    contestant->best = fmin(contestant->best, elapsed / (double)contestant->calls);
}

// Checks every record, or of very many an even sample that ends with the last.
static void check(const Race *race, Contestant *contestant) {
    size_t step = race->count / CHECKED_RECORDS | 1;
    size_t first = (race->count - 1) % step;
    size_t size = race->workload->out_count * race->workload->number_size;
    memset(race->out, 0xff, race->count * size);
    take_turn(race, contestant);
    Result result = {race->workload, &contestant->entry, &race->matrices,
                     race->in,       race->out,          race->count};
    for (size_t i = first; i < race->count; i += step)
        if (contestant->entry.run == run_memcpy
                ? memcmp(race->in + i * size, race->out + i * size, size) != 0
                : !record_is_right(&result, i)) {
            (void)fprintf(stderr, "%s (%s) is wrong at record %zu\n", contestant->entry.library,
                          contestant->build, i);
            fail("a wrong result", race->workload->name);
        }
}

// The order changes from round to round, since a turn leaves the cache in a state that slows the
// next two or three: whoever always followed memcpy lost up to a third.
static void run_rounds(Race *race, double seconds) {
    double end = seconds_now() + seconds;
    Random random = {1};
    size_t order[MOST_CONTESTANTS] = {0};
    for (int round = 0; round < FEWEST_ROUNDS || seconds_now() < end; round++) {
        for (size_t i = 0; i < race->contestant_count; i++) {
            size_t place = xf_random_below(&random, i + 1);
            order[i] = order[place];
            order[place] = i;
        }
        for (size_t i = 0; i < race->contestant_count; i++) {
            Contestant *contestant = &race->contestants[order[i]];
            if (contestant->best >= long_call_seconds)
                continue;
            contestant->calls = (size_t)ceil(turn_seconds / fmax(contestant->best, 1e-9));
            take_turn(race, contestant);
        }
    }
}

static void print_results(const Race *race) {
    for (size_t i = 0; i < race->contestant_count; i++) {
        const Contestant *contestant = &race->contestants[i];
        printf("{\"isa\": \"%s\", \"workload\": \"%s\", \"records\": %zu, \"library\": \"%s\", "
               "\"build\": \"%s\", \"ns\": %.5g}\n",
               xfold_rt_isa_name(xfold_rt_isa()), race->workload->name, race->count,
               contestant->entry.library, contestant->build,
               1e9 * contestant->best / (double)race->count);
    }
}

int main(int argc, char **argv) {
    if (argc < 7)
        fail("usage", "race WORKLOADS.xf WORKLOAD RECORDS SECONDS OFFSET CONTESTANT...");
    static Race race;
    const Workload *workload = race.workload = find_workload(argv[2]);
    race.count = strtoul(argv[3], NULL, 10);
    size_t offset = strtoul(argv[5], NULL, 10);
    if (!workload || race.count == 0 || offset % workload->number_size != 0)
        fail("no such workload, no records, or an offset that splits a number", argv[2]);

    xfold_report *report = xfold_report_new();
    xfold_program *program = xfold_load_file(argv[1], report);
    if (!program || !compose_matrices(workload, program, &race.matrices, report))
        fail("cannot load the workloads", xfold_report_text(report));
    for (int i = 6; i < argc; i++)
        enter_by_name(&race, argv[i], program, report);
    xfold_program_free(program);
    xfold_report_free(report);

    race.in = new_buffer(race.count * workload->in_count * workload->number_size, offset);
    race.out = new_buffer(race.count * workload->out_count * workload->number_size, offset);
    fill_input(workload, &race.matrices, race.in, race.count);
    for (size_t i = 0; i < race.contestant_count; i++)
        check(&race, &race.contestants[i]);
    run_rounds(&race, strtod(argv[4], NULL));
    print_results(&race);
    return EXIT_SUCCESS;
}
