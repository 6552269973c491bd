// Loading the file and the path that a command line names.
#include <string.h>

#include "cli/options.h"
#include "core/model/names.h"
#include "support/number/number.h"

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

// The command may fold in the program, so running out of memory there must reach the command.
static void share_failure(Invocation *call, Program *program) {
    program->arena->parent = call->arena;
}

const xfold_program *xf_open_program(Invocation *call, const char *name) {
    xfold_program *program = xfold_load_file(name, call->report);
    if (program) {
        xf_arena_defer(call->arena, free_program, program);
        share_failure(call, xf_program_of(program));
    }
    return program;
}

typedef struct {
    const char *name;
    LIST(double) numbers;
} Setting;

typedef LIST(Setting) Settings;

static Status read_setting(Invocation *call, const char *text, Setting *setting) {
    const char *equals = strrchr(text, '='); // a quoted name may hold one too
    if (!equals || equals == text)
        return xf_usage_error(call, "--set takes PARAM=NUMBER[,NUMBER...], not `%s`", text);
    setting->name = xf_copy_string(call->arena, text, (size_t)(equals - text));
    const char *end = equals + strlen(equals);
    for (const char *next = equals; next < end;) {
        const char *start = next + 1 + strspn(next + 1, " ");
        double number = 0;
        next = xf_read_double(start, end, &number);
        bool read = next != NULL;
        next = read ? next + strspn(next, " ") : start;
        if (!read || (next < end && *next != ','))
            return xf_usage_error(
                call, "in --set %s, `%.*s` is not a number%s", setting->name,
                (int)strcspn(start, ","), start,
                read ? "; write it bare, in the unit that the param is declared in" : "");
        APPEND(call->arena, setting->numbers, number);
    }
    return STATUS_OK;
}

static Status read_settings(Invocation *call, Settings *settings) {
    Table seen = {0};
    for (size_t i = 0; i < call->arguments.count; i++) {
        const Argument *argument = &call->arguments.items[i];
        if (strcmp(argument->option->name, "set") != 0)
            continue;
        Setting setting = {.name = ""};
        Status status = read_setting(call, argument->value, &setting);
        if (status != STATUS_OK)
            return status;
        if (xf_table_get(&seen, setting.name))
            return xf_usage_error(call, "--set %s is given twice", setting.name);
        xf_table_set(call->arena, &seen, setting.name, call);
        APPEND(call->arena, *settings, setting);
    }
    return STATUS_OK;
}

Status xf_read_param_values(Invocation *call, Program *program, Real *slots) {
    Settings settings = {0};
    Status status = read_settings(call, &settings);
    if (status != STATUS_OK)
        return status;
    Diagnostics earlier = program->diagnostics;
    program->diagnostics = call->diagnostics;
    for (size_t i = 0; i < settings.count; i++) {
        const Setting *setting = &settings.items[i];
        if (!xf_store_param(program, setting->name, setting->numbers.items, setting->numbers.count,
                            slots))
            status = STATUS_FAILED;
    }
    call->diagnostics = program->diagnostics;
    program->diagnostics = earlier;
    return status;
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
    if (has_file && xf_option(call, "facing"))
        return xf_usage_error(call, "--facing cannot go with FILE, whose frames say how they face");
    return STATUS_OK;
}

static xfold_path *find_path(Invocation *call) {
    const char *from = xf_option(call, "from");
    const char *to = xf_option(call, "to");
    if (call->operands.count == 0)
        return xfold_path_of_conventions(from, to, xf_option(call, "facing"), call->report);
    const xfold_program *program = xf_open_program(call, call->operands.items[0]);
    return from ? xfold_path_between(program, from, to, call->report)
                : xfold_path_of_chain(program, xf_option(call, "chain"), call->report);
}

// One error for them all, since a robot has many joints.
static void report_unset(Invocation *call, const PathView *view) {
    Text names = {.arena = call->arena};
    Text flags = {.arena = call->arena};
    for (size_t i = 0; i < view->unset.count; i++) {
        const Param *param = view->unset.items[i];
        xf_put_separator(&names, i, view->unset.count, "and");
        xf_print(&names, "`%s`", param->name);
        const char *quote = strpbrk(param->name, " \t\"$&()*;<>?[\\]`|") ? "'" : "";
        xf_print(&flags, " --set %s%s%s=", quote, param->name, quote);
        if (param->slot_count == 1)
            xf_put(&flags, "N");
        else
            xf_print(&flags, "N1,...,N%zu", param->slot_count);
    }
    Diagnostic *error = xf_error(&call->diagnostics, NOWHERE, "param-not-set",
                                 "%s -> %s depends on %s, which ha%s no value",
                                 xf_spell_name(call->arena, view->path.from->name),
                                 xf_spell_name(call->arena, view->path.to->name), xf_string(&names),
                                 view->unset.count == 1 ? "s" : "ve");
    xf_note(error, NOWHERE, "add%s", xf_string(&flags));
}

Status xf_open_path(Invocation *call, ParamRule rule, const xfold_path **path) {
    Settings settings = {0};
    Status status = check_path_options(call);
    if (status == STATUS_OK)
        status = read_settings(call, &settings);
    if (status != STATUS_OK)
        return status;

    xfold_path *found = find_path(call);
    if (!found)
        return STATUS_FAILED;
    xf_arena_defer(call->arena, free_path, found);
    for (size_t i = 0; i < settings.count; i++) {
        const Setting *setting = &settings.items[i];
        if (!xfold_path_set(found, setting->name, setting->numbers.items, setting->numbers.count,
                            call->report))
            status = STATUS_FAILED;
    }
    PathView view = xf_view_path(call->arena, found);
    share_failure(call, view.program);
    if (status == STATUS_OK && rule == PARAMS_REQUIRED && view.unset.count) {
        report_unset(call, &view);
        status = STATUS_FAILED;
    }
    *path = found;
    return status;
}
