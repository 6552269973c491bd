// Checking that a language will take the names in a file. Any other target is free to take them.
#include "back/c/names.h"
#include "back/shader/language.h"
#include "core/model/names.h"

typedef struct {
    Program *program;
    Arena *arena;
    const Language *language;
} Checker;

typedef struct {
    const char *owner; // "kernel a"
    Span span;
    bool is_member;
} Claim;

static bool claim(const Checker *checker, Table *claimed, const char *name, const Claim *wanted) {
    Diagnostics *diagnostics = &checker->program->diagnostics;
    const char *language = checker->language->name;
    const char *malformed = xf_malformed_identifier(name);
    const char *reason =
        malformed ? malformed : checker->language->reserved(name, wanted->is_member);
    const Claim *earlier = xf_table_get(claimed, name);
    if (reason) {
        Diagnostic *error =
            xf_error(diagnostics, wanted->span, "target-name", "%s cannot be a name in %s: %s %s",
                     wanted->owner, language,
                     malformed ? "it" : xf_format(checker->arena, "`%s`", name), reason);
        xf_note(error, NOWHERE, "rename it%s",
                wanted->is_member
                    ? ", or for a URDF's joint, `import ... as NAME` to give it a prefix"
                    : "");
    } else if (earlier) {
        Diagnostic *error = xf_error(diagnostics, wanted->span, "target-name",
                                     "%s and %s would both have `%s` in %s", wanted->owner,
                                     earlier->owner, name, language);
        xf_note(error, earlier->span, "rename one of them; the other is declared here");
    } else {
        xf_table_set(checker->arena, claimed, name,
                     xf_copy(checker->arena, wanted, 1, sizeof *wanted));
    }
    return !reason && !earlier;
}

static Claim claim_of(Arena *arena, const char *name, Span span, bool is_member) {
    return (Claim){
        xf_format(arena, "%s %s", is_member ? "param" : "kernel", xf_spell_name(arena, name)), span,
        is_member};
}

void xf_check_record_names(Program *program, Arena *arena, const Language *language,
                           const RecordKernel *kernel, Table *claimed) {
    Checker checker = {program, arena, language};
    Claim own = claim_of(arena, kernel->declared.name, kernel->declared.span, false);
    bool fit = true; // so that one bad name is one error
    for (size_t i = 0; fit && i < kernel->functions.count; i++) {
        const Function *function = &kernel->functions.items[i];
        const char *result = language->buffer ? xf_result_struct(arena, function) : NULL;
        fit = claim(&checker, claimed, function->name, &own) &&
              (!result || claim(&checker, claimed, result, &own));
    }
    if (fit && kernel->params.count > 0)
        claim(&checker, claimed, xf_c_params_name(arena, kernel->first->name), &own);

    Table members = {0};
    for (size_t i = 0; i < kernel->params.count; i++) {
        const Param *param = kernel->params.items[i];
        const char *reported =
            xf_format(arena, "param %s", param->name); // no identifier has a space
        Claim member = claim_of(arena, param->name, param->span, true);
        if (!xf_table_get(claimed, reported) &&
            !claim(&checker, &members, kernel->first->params.items[i].name, &member))
            xf_table_set(arena, claimed, reported, (void *)param);
    }
}
