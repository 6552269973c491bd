#include "back/c/names.h"

#include <string.h>

#include "core/model/names.h"
#include "middle/fold/fold.h"

// The names in one header.
typedef struct {
    Program *program;
    Arena *arena;
    Table claimed;  // functions, types and macros
    Table members;  // of any struct: macros must avoid them
    Table reported; // params, so that one bad name is one error
} CNames;

// Who has a name.
typedef struct {
    const char *owner; // "kernel a", or "the winding macro of kernel a"
    Span span;
    bool macro;
} Claim;

static const char *with_underscores(Arena *arena, const char *name, const char *separators) {
    char *copy = xf_copy_string(arena, name, strlen(name));
    for (char *c = copy; *c; c++)
        if (strchr(separators, *c))
            *c = '_';
    return copy;
}

const char *xf_c_kernel_name(Arena *arena, const char *name) {
    return with_underscores(arena, name, ".");
}

const char *xf_c_member_name(Arena *arena, const char *name) {
    return with_underscores(arena, name, ".-/: ");
}

const char *xf_c_params_name(Arena *arena, const char *kernel) {
    return xf_format(arena, "%s_params", kernel);
}

const char *xf_c_macro_name(Arena *arena, const char *kernel, const char *suffix) {
    Text text = {.arena = arena};
    for (const char *c = kernel; *c; c++)
        xf_put_char(&text, (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c));
    xf_print(&text, "_%s", suffix);
    return xf_string(&text);
}

const Frame *xf_c_sized_picture(const Kernel *kernel) {
    bool is_map = kernel->fields[0].quantity == QUANTITY_PIXEL_MAP;
    const Frame *frame = is_map ? kernel->path.from : kernel->path.to;
    return (is_map || kernel->visible) && frame->width > 0 ? frame : NULL;
}

const char *xf_c_spare_member_name(Arena *arena, const KernelIr *ir, const char *member) {
    if (!xf_is_windows_macro(member))
        return NULL;
    const char *spare = member;
    for (bool taken = true; taken;) {
        spare = xf_format(arena, "%s_", spare);
        taken = false;
        for (size_t i = 0; i < ir->params.count; i++)
            taken |= strcmp(ir->params.items[i].name, spare) == 0;
    }
    return spare;
}

const char *xf_malformed_identifier(const char *name) {
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    if (!name[0])
        return "is empty";
    if (name[strspn(name, allowed)])
        return "holds something other than ASCII letters, digits and underscores";
    return name[0] >= '0' && name[0] <= '9' ? "starts with a digit" : NULL;
}

static const Claim *new_claim(CNames *names, const char *what, const char *name, Span span) {
    Claim *claim = NEW(names->arena, Claim);
    claim->owner = xf_format(names->arena, "%s %s", what, xf_spell_name(names->arena, name));
    claim->span = span;
    return claim;
}

static Diagnostic *report_unfit(CNames *names, const Claim *claim, const char *c_name,
                                const char *reason) {
    return xf_error(
        &names->program->diagnostics, claim->span, "c-name", "%s cannot be a name in C: %s %s",
        claim->owner,
        xf_malformed_identifier(c_name) ? "it" : xf_format(names->arena, "`%s`", c_name), reason);
}

static void report_collision(CNames *names, const Claim *claim, const Claim *earlier,
                             const char *c_name) {
    Diagnostic *error =
        xf_error(&names->program->diagnostics, claim->span, "c-name-collision",
                 "%s and %s would both be `%s` in C", claim->owner, earlier->owner, c_name);
    xf_note(error, earlier->span, "rename one of them; the other is declared here");
}

static bool claim_global(CNames *names, const char *c_name, Claim claim, bool macro) {
    const Claim *earlier = xf_table_get(&names->claimed, c_name);
    if (!earlier && macro)
        earlier = xf_table_get(&names->members, c_name);
    if (earlier) {
        report_collision(names, &claim, earlier, c_name);
        return false;
    }
    claim.macro = macro;
    xf_table_set(names->arena, &names->claimed, c_name,
                 xf_copy(names->arena, &claim, 1, sizeof claim));
    return true;
}

// Returns whether it is sound. `siblings` are the earlier members of the same struct.
static bool claim_member(CNames *names, const Param *param, Table *siblings) {
    const char *c_name = xf_c_member_name(names->arena, param->name);
    const Claim *claim = new_claim(names, "param", param->name, param->span);
    const char *reason = xf_malformed_identifier(c_name);
    if (!reason)
        reason = xf_reserved_as_member(c_name);
    if (reason) {
        xf_note(report_unfit(names, claim, c_name, reason), NOWHERE,
                "it names a member of the kernel's params struct: rename it, or for a URDF's "
                "joint, `import ... as NAME` to give it a prefix");
        return false;
    }

    const Claim *global = xf_table_get(&names->claimed, c_name);
    const Claim *earlier = global && global->macro ? global : xf_table_get(siblings, c_name);
    if (earlier) {
        report_collision(names, claim, earlier, c_name);
        return false;
    }
    xf_table_set(names->arena, siblings, c_name, (void *)claim);
    xf_table_set(names->arena, &names->members, c_name, (void *)claim);
    return true;
}

static void claim_for_kernel(CNames *names, const Kernel *kernel, bool has_params,
                             bool has_winding) {
    Arena *arena = names->arena;
    const char *c_name = xf_c_kernel_name(arena, kernel->name);
    const Claim *function = new_claim(names, "kernel", kernel->name, kernel->span);
    const char *reason = xf_malformed_identifier(c_name);
    if (!reason)
        reason = xf_reserved_as_function(c_name);
    if (reason) {
        xf_note(report_unfit(names, function, c_name, reason), NOWHERE,
                "a kernel's name is that of its C function: choose one like `lidar_to_base`");
        return;
    }
    if (xf_is_new_in_c23(c_name))
        xf_note(xf_warning(&names->program->diagnostics, kernel->span, "c23-name",
                           "`%s` belongs to the C library since C23, so newer compilers may refuse "
                           "this kernel",
                           c_name),
                NOWHERE, "rename the kernel");
    if (!claim_global(names, c_name, *function, false))
        return;
    if (has_params)
        claim_global(names, xf_c_params_name(arena, c_name),
                     *new_claim(names, "the params struct of kernel", kernel->name, kernel->span),
                     false);
    if (has_winding)
        claim_global(names, xf_c_macro_name(arena, c_name, "REVERSES_WINDING"),
                     *new_claim(names, "the winding macro of kernel", kernel->name, kernel->span),
                     true);
    for (int i = 0; i < 2 && xf_c_sized_picture(kernel); i++)
        if (!claim_global(names, xf_c_macro_name(arena, c_name, i ? "HEIGHT" : "WIDTH"),
                          *new_claim(names, "a size macro of kernel", kernel->name, kernel->span),
                          true))
            return;
}

static bool has_winding(Program *program, const Path *path) {
    Graph graph = xf_side_graph(xf_scratch_new(program->arena));
    Transform folded;
    bool known =
        xf_fold_between(program, &graph, path->from, path->to, &folded) &&
        xf_winding(path->from->convention, path->to->convention, &folded) != WINDING_UNKNOWN;
    xf_scratch_free(graph.arena);
    return known;
}

static void claim_names(CNames *names, const Kernel *kernel) {
    const Path *path = &kernel->path;
    ParamList params = xf_route_params(names->program, names->arena, path->from, path->to);
    claim_for_kernel(names, kernel, params.count > 0, has_winding(names->program, path));
    Table siblings = {0};
    for (size_t i = 0; i < params.count; i++) {
        const Param *param = params.items[i];
        if (!xf_table_get(&names->reported, param->name) && !claim_member(names, param, &siblings))
            xf_table_set(names->arena, &names->reported, param->name, (void *)param);
    }
}

void xf_check_c_names(Program *program) {
    CNames names = {.program = program, .arena = xf_scratch_new(program->arena)};
    for (size_t i = 0; i < program->kernels.count; i++) {
        const Kernel *kernel = program->kernels.items[i];
        if (xf_connected(program, kernel->path.from, kernel->path.to))
            claim_names(&names, kernel);
    }
    xf_scratch_free(names.arena);
}
