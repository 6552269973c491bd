// Loading the file and the path that a command line names.
#include <stdlib.h>
#include <string.h>

#include "cli/frame.h"

const Option xf_file_options[] = {
    {.name = "option",
     .value = "KEY=VALUE",
     .help = "what an imported FILE leaves open: imu=flu, lens=fisheye, unit=mm, size=1224,370 or "
             "record=TOKEN",
     .repeatable = true},
    {0},
};

const Option xf_path_options[] = {
    {.name = "from", .value = "A", .help = "the frame or convention that coordinates come from"},
    {.name = "to", .value = "B", .help = "the one that they go to"},
    {.name = "chain", .value = "NAME", .help = "a chain of FILE, in place of --from and --to"},
    {.name = "facing",
     .value = "north|east|south|west",
     .help = "without FILE, where just one convention uses compass words: which way the other's "
             "forward points"},
    {.name = "set",
     .value = "PARAM=NUMBER[,NUMBER...]",
     .help = "a param's value, in the unit of its declaration; a URDF joint's is in rad or m",
     .repeatable = true},
    {0},
};

static void free_program(void *program) {
    xfold_program_free(program);
}

static void free_path(void *path) {
    xfold_path_free(path);
}

xfold_load_options xf_load_options(Invocation *call) {
    return (xfold_load_options){.size = sizeof(xfold_load_options),
                                .options = xf_option_values(call, "option")};
}

const xfold_program *xf_open_program(Invocation *call, ClaimRule rule) {
    xfold_load_options options = xf_load_options(call);
    options.flags = rule == CLAIMS_MAY_FAIL ? XFOLD_ALLOW_FAILED_CLAIMS : 0;
    xfold_program *program = xfold_load(call->operands.items[0], &options, call->report);
    xf_defer(call, free_program, program);
    call->program = program;
    return program;
}

static Status read_setting(Invocation *call, const char *text, xfold_setting *setting) {
    const char *equals = strrchr(text, '='); // a quoted name may hold one too
    if (!equals || equals == text)
        return xf_usage_error(call, "--set takes PARAM=NUMBER[,NUMBER...], not `%s`", text);
    double *numbers = xf_reserve(call, strlen(equals), sizeof *numbers);
    *setting = (xfold_setting){xf_printed(call, "%.*s", (int)(equals - text), text), numbers, 0};
    for (const char *next = equals; *next;) {
        const char *start = next + 1 + strspn(next + 1, " ");
        char *end = NULL;
        numbers[setting->count++] = strtod(start, &end);
        next = end + strspn(end, " ");
        if (end == start || (*next && *next != ','))
            return xf_usage_error(
                call, "in --set %s, `%.*s` is not a number%s", setting->name,
                (int)strcspn(start, ","), start,
                end > start ? "; write it bare, in the unit that the param is declared in" : "");
    }
    return STATUS_OK;
}

static int compare_settings(const void *a, const void *b) {
    return strcmp(((const xfold_setting *)a)->name, ((const xfold_setting *)b)->name);
}

// They come sorted by name.
Status xf_read_settings(Invocation *call, const xfold_setting **settings, size_t *count) {
    const char **texts = xf_option_values(call, "set");
    xfold_setting *read = xf_reserve(call, call->arguments.count, sizeof *read);
    *settings = read;
    for (*count = 0; texts[*count]; ++*count)
        if (read_setting(call, texts[*count], &read[*count]) != STATUS_OK)
            return STATUS_USAGE;
    qsort(read, *count, sizeof *read, compare_settings);
    for (size_t i = 1; i < *count; i++)
        if (compare_settings(&read[i - 1], &read[i]) == 0)
            return xf_usage_error(call, "--set %s is given twice", read[i].name);
    return STATUS_OK;
}

static Status check_path_options(Invocation *call) {
    bool has_file = call->operands.count > 0;
    bool has_from = xf_option(call, "from");
    bool has_to = xf_option(call, "to");
    bool has_chain = xf_option(call, "chain");
    if (has_chain && (has_from || has_to))
        return xf_usage_error(call, "--chain cannot go with --from or --to");
    if (!has_chain && !has_from && !has_to)
        return xf_usage_error(call, "PATH is missing: give --from A --to B, or --chain NAME");
    if (has_from != has_to)
        return xf_usage_error(call, "%s is missing", has_from ? "--to B" : "--from A");
    if (!has_file && (has_chain || xf_option(call, "set")))
        return xf_usage_error(call, "%s needs the FILE that declares it",
                              has_chain ? "--chain" : "--set");
    if (!has_file && xf_option(call, "option"))
        return xf_usage_error(call, "--option needs the FILE that it is for");
    if (has_file && xf_option(call, "facing"))
        return xf_usage_error(call, "--facing cannot go with FILE, whose frames say how they face");
    return STATUS_OK;
}

static xfold_path *find_path(Invocation *call, ClaimRule rule) {
    const char *from = xf_option(call, "from");
    const char *to = xf_option(call, "to");
    if (call->operands.count == 0)
        return xfold_path_of_conventions(from, to, xf_option(call, "facing"), call->report);
    const xfold_program *program = xf_open_program(call, rule);
    return from ? xfold_path_between(program, from, to, call->report)
                : xfold_path_of_chain(program, xf_option(call, "chain"), call->report);
}

// One error for them all, since a robot has many joints.
static Status report_unset(Invocation *call, const xfold_path *path, const xfold_param **unset,
                           size_t count) {
    const xfold_path_info *info = xfold_path_describe(path);
    const char **names = xf_reserve(call, count, sizeof(const char *));
    const char **flags = xf_reserve(call, count, sizeof(const char *));
    for (size_t i = 0; i < count; i++) {
        const char *name = unset[i]->name;
        names[i] = xf_printed(call, "%s`%s`", i == 0 ? "" : i + 1 < count ? ", " : " and ", name);
        flags[i] =
            xf_printed(call, " --set %s=N%s", xf_shell_word(call, name),
                       unset[i]->count > 1 ? xf_printed(call, "1,...,N%zu", unset[i]->count) : "");
    }
    xf_fail(call, "param-not-set", "%s -> %s depends on %s, which ha%s no value", info->from->name,
            info->to->name, xf_joined(call, names, count), count == 1 ? "s" : "ve");
    xf_advise(call, "add%s", xf_joined(call, flags, count));
    return STATUS_FAILED;
}

static Status require_params(Invocation *call, const xfold_path *path,
                             const xfold_setting *settings, size_t setting_count) {
    size_t count = 0;
    while (xfold_path_param(path, count))
        count++;
    const xfold_param **unset = xf_reserve(call, count, sizeof(const xfold_param *));
    size_t unset_count = 0;
    for (size_t i = 0; i < count; i++) {
        xfold_setting key = {.name = xfold_path_param(path, i)->name};
        if (!bsearch(&key, settings, setting_count, sizeof key, compare_settings))
            unset[unset_count++] = xfold_path_param(path, i);
    }
    return unset_count ? report_unset(call, path, unset, unset_count) : STATUS_OK;
}

Status xf_open_path(Invocation *call, PathRule rule, const xfold_path **path) {
    const xfold_setting *settings = NULL;
    size_t count = 0;
    if (check_path_options(call) != STATUS_OK ||
        xf_read_settings(call, &settings, &count) != STATUS_OK)
        return STATUS_USAGE;

    xfold_path *found = find_path(call, rule == ANY_PATH ? CLAIMS_MAY_FAIL : CLAIMS_MUST_HOLD);
    if (!found)
        return STATUS_FAILED;
    xf_defer(call, free_path, found);
    *path = found;
    bool sound = true;
    for (size_t i = 0; i < count; i++)
        sound &= xfold_path_set(found, settings[i].name, settings[i].numbers, settings[i].count,
                                call->report);
    if (!sound)
        return STATUS_FAILED;
    return rule == PARAMS_REQUIRED ? require_params(call, found, settings, count) : STATUS_OK;
}
