// The steps from a camera to its picture: `pinhole`, `fisheye` and the other lens models.
#include <string.h>

#include "front/resolve/steps.h"

// LENS_NUMBER_COUNT if no model has a number of that name.
static LensNumber number_named(const char *name) {
    LensNumber number = LENS_FX;
    while (number < LENS_NUMBER_COUNT && !(name && strcmp(name, xf_lens_number_name(number)) == 0))
        number++;
    return number;
}

static const char *list_words(Arena *arena, const char *const words[], size_t count,
                              const char *last) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < count; i++) {
        xf_put_separator(&text, i, count, last);
        xf_print(&text, "`%s`", words[i]);
    }
    return xf_string(&text);
}

static const char *coefficients_of(Arena *arena, LensModel model) {
    const char *names[LENS_NUMBER_COUNT];
    size_t count = 0;
    for (LensNumber number = LENS_K1; number < LENS_NUMBER_COUNT; number++)
        if (xf_lens_has(model, number))
            names[count++] = xf_lens_number_name(number);
    return list_words(arena, names, count, "and");
}

static const char *models_with(Arena *arena, LensNumber number) {
    const char *names[LENS_MODEL_COUNT];
    size_t count = 0;
    for (LensModel model = LENS_PINHOLE; model < LENS_MODEL_COUNT; model++)
        if (xf_lens_has(model, number))
            names[count++] = xf_lens_model_name(model);
    return list_words(arena, names, count, "or");
}

static bool has_own_coefficients(const Site *site, const StepSyntax *syntax, LensModel model) {
    Arena *arena = site->resolver->arena;
    for (const Expr *expr = syntax->a->operands.first; expr; expr = expr->next) {
        LensNumber number = number_named(expr->label.text);
        if (number == LENS_NUMBER_COUNT || xf_lens_has(model, number))
            continue;
        Diagnostic *error =
            xf_error(site->resolver->diagnostics, expr->label.span, "bad-step",
                     "`%s` has no `%s`: its coefficients are %s", xf_lens_model_name(model),
                     expr->label.text, coefficients_of(arena, model));
        xf_note(error, NOWHERE, "a calibration with `%s` is for %s", expr->label.text,
                models_with(arena, number));
        if (model == LENS_FISHEYE && number == LENS_K5)
            xf_note(error, NOWHERE, "but the k2 to k5 of VINS and camodocal are `k1` to `k4` here");
        return false;
    }
    return true;
}

static bool read_numbers(Site *site, const StepSyntax *syntax, Lens *lens) {
    Argument arguments[MOST_ARGUMENTS + 1] = {0};
    Argument *next = arguments;
    for (LensNumber number = LENS_FX; number < LENS_NUMBER_COUNT; number++)
        if (xf_lens_has(lens->model, number))
            *next++ = (Argument){xf_lens_number_name(number),
                                 number == LENS_TAU_X || number == LENS_TAU_Y ? AN_ANGLE : A_NUMBER,
                                 number * sizeof(Scalar), .optional = number >= LENS_SKEW};
    return xf_read_arguments(site, syntax, arguments, lens->of);
}

static Span place_of(const StepSyntax *syntax, LensNumber number) {
    for (const Expr *expr = syntax->a->operands.first; expr; expr = expr->next)
        if (number_named(expr->label.text) == number)
            return xf_span_join(expr->label.span, expr->span);
    return syntax->span;
}

static bool numbers_are_in_range(const Site *site, const StepSyntax *syntax, const Lens *lens) {
    for (LensNumber number = LENS_FX; number < LENS_NUMBER_COUNT; number++) {
        const char *need = xf_lens_number_fault(lens, number);
        if (need && number <= LENS_FY)
            return xf_refuse_step(site, place_of(syntax, number),
                                  "a focal length cannot be 0: is this camera calibrated?");
        if (need)
            return xf_refuse_step(site, place_of(syntax, number), "the `%s` of `%s` must be %s",
                                  xf_lens_number_name(number), xf_lens_model_name(lens->model),
                                  need);
    }
    return true;
}

bool xf_resolve_lens(Site *site, const StepSyntax *syntax, Step *step) {
    Lens lens = {.model = LENS_PINHOLE};
    while (!xf_is_word(syntax->keyword, xf_lens_model_name(lens.model)))
        lens.model++;
    if (!xf_cross_kinds(site, syntax, step, CONVENTION_SPACE, CONVENTION_IMAGE) ||
        !has_own_coefficients(site, syntax, lens.model) || !read_numbers(site, syntax, &lens) ||
        !numbers_are_in_range(site, syntax, &lens))
        return false;
    xf_set_lens(site->resolver->arena, step, &lens);
    return true;
}
