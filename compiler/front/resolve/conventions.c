// `convention NAME [like OTHER] { PROPERTIES }`
#include "front/resolve/resolver.h"

typedef enum { X, Y, Z, UNIT, VECTORS, STORAGE, FRONT, CLIP, DEPTH, IMAGE, FIRST_PIXEL } Property;

static const char *const property_names[] = {"x",       "y",       "z",           "unit",
                                             "vectors", "storage", "front",       "clip",
                                             "depth",   "image",   "first_pixel", NULL};

// The properties that each kind of convention must have, and those that it may.
static const struct {
    unsigned required, optional;
} kinds[] = {
    [CONVENTION_SPACE] = {1U << X | 1U << Y | 1U << Z | 1U << UNIT,
                          1U << VECTORS | 1U << STORAGE | 1U << FRONT},
    [CONVENTION_CLIP] = {1U << Y | 1U << DEPTH, 1U << CLIP},
    [CONVENTION_IMAGE] = {1U << FIRST_PIXEL | 1U << UNIT, 1U << IMAGE},
};

typedef struct {
    Resolver *resolver;
    Convention *convention;
    const Setting *given[FIRST_PIXEL + 1];
} Draft;

static int choose_value(Draft *draft, const Setting *setting, const char *what,
                        const char *const choices[]) {
    return xf_choose(draft->resolver, xf_word_of(setting->value), setting->value->span, what,
                     choices);
}

static bool refuse(Draft *draft, Span span, const char *message) {
    xf_error(draft->resolver->diagnostics, span, "bad-convention", "%s", message);
    return false;
}

static bool set_axis(Draft *draft, const Setting *setting, int axis) {
    static const char *const vertical[] = {"up", "down", NULL};
    static const char *const any[] = {"right", "left", "up",    "down",  "forward", "back",
                                      "east",  "west", "north", "south", NULL};
    bool clip = draft->convention->kind == CONVENTION_CLIP;
    if (choose_value(draft, setting, "a direction", clip ? vertical : any) < 0)
        return false;
    Direction direction = xf_direction_named(setting->value->name.text);
    if (clip)
        draft->convention->y_down = direction == DIRECTION_DOWN;
    else
        draft->convention->axes[axis] = direction;
    return true;
}

static bool set_unit(Draft *draft, const Expr *expr) {
    Convention *convention = draft->convention;
    const Unit *unit = xf_word_of(expr) ? xf_unit_named(expr->name.text) : NULL;
    if (unit) {
        convention->unit = xf_unit_size(unit);
        convention->unit_name = unit->name;
        return unit->measure == MEASURE_LENGTH ||
               refuse(draft, expr->span, "a convention's unit is a length, not an angle");
    }
    Scalar size;
    if (!xf_resolve_scalar(draft->resolver, expr, A_LENGTH, &size))
        return false;
    convention->unit = size.factor;
    unit = xf_unit_named(expr->kind == EXPR_UNIT ? expr->name.text : "m");
    convention->unit_name = xf_format(draft->resolver->arena, "%.12g %s",
                                      xf_real_div(size.factor, xf_unit_size(unit)).hi, unit->name);
    return (xf_double(size) >= 1e-30 && xf_double(size) <= 1e30) ||
           refuse(draft, expr->span, "a unit is a positive length, from 1e-30 m to 1e30 m");
}

static bool set_depth(Draft *draft, const Setting *setting) {
    Scalar near;
    Scalar far;
    if (!xf_resolve_scalar(draft->resolver, setting->value, A_NUMBER, &near) ||
        !xf_resolve_scalar(draft->resolver, setting->second, A_NUMBER, &far))
        return false;
    draft->convention->depth_near = near.factor;
    draft->convention->depth_far = far.factor;
    return !xf_same(near, far) ||
           refuse(draft, setting->span, "the near and far planes need different depths");
}

static bool set_first_pixel(Draft *draft, const Expr *expr) {
    Scalar centre;
    if (!xf_resolve_scalar(draft->resolver, expr, A_NUMBER, &centre))
        return false;
    draft->convention->first_pixel = centre.factor;
    return xf_is(centre, 0) || xf_is(centre, 0.5) ||
           refuse(draft, expr->span, "the first pixel's centre is at 0 or at 0.5");
}

static bool set_property(Draft *draft, Property property, const Setting *setting) {
    static const char *const vectors[] = {"column", "row", NULL};
    static const char *const storages[] = {"row_major", "column_major", NULL};
    static const char *const fronts[] = {"ccw", "cw", NULL};
    Convention *convention = draft->convention;
    int choice = 0;
    switch (property) {
    case X:
    case Y:
    case Z: return set_axis(draft, setting, (int)property);
    case UNIT: return set_unit(draft, setting->value);
    case DEPTH: return set_depth(draft, setting);
    case FIRST_PIXEL: return set_first_pixel(draft, setting->value);
    case VECTORS:
        choice = choose_value(draft, setting, "a kind of vector", vectors);
        convention->vectors = choice ? VECTORS_ROW : VECTORS_COLUMN;
        convention->vectors_stated = true;
        break;
    case STORAGE:
        choice = choose_value(draft, setting, "a storage order", storages);
        convention->storage = choice ? STORAGE_COLUMN_MAJOR : STORAGE_ROW_MAJOR;
        break;
    case FRONT:
        choice = choose_value(draft, setting, "a winding", fronts);
        convention->front = choice ? FRONT_CW : FRONT_CCW;
        convention->front_stated = true;
        break;
    case CLIP:
    case IMAGE: break;
    }
    return choice >= 0;
}

static bool read_property(Draft *draft, const Setting *setting) {
    Resolver *resolver = draft->resolver;
    Name key = setting->key;
    int property = xf_choose(resolver, key.text, key.span, "a property", property_names);
    if (property < 0)
        return false;
    ConventionKind kind = draft->convention->kind;
    int values = property == CLIP || property == IMAGE ? 0 : property == DEPTH ? 2 : 1;
    const char *problem = NULL;
    if (draft->given[property])
        problem = "is given twice";
    else if (!((kinds[kind].required | kinds[kind].optional) & 1U << property))
        problem = xf_format(resolver->arena, "is not a property of %s conventions",
                            xf_convention_kind_name(kind));
    else if ((setting->value != NULL) + (setting->second != NULL) != values)
        problem = values == 0   ? "takes no value"
                  : values == 1 ? "takes one value"
                                : "takes a range from near to far, as in `depth 0 to 1`";
    draft->given[property] = setting;
    if (problem)
        return refuse(draft, setting->span,
                      xf_format(resolver->arena, "`%s` %s", key.text, problem));
    return !setting->value || set_property(draft, (Property)property, setting);
}

static bool is_complete(Draft *draft, Span span) {
    const char *missing[4];
    size_t count = 0;
    for (unsigned property = X; property <= FIRST_PIXEL; property++)
        if (kinds[draft->convention->kind].required & 1U << property && !draft->given[property])
            missing[count++] = property_names[property];
    Text list = {.arena = draft->resolver->arena};
    for (size_t i = 0; i < count; i++) {
        xf_put_separator(&list, i, count, "and");
        xf_print(&list, "`%s`", missing[i]);
    }
    return count == 0 ||
           refuse(draft, span,
                  xf_format(list.arena, "this convention needs its %s", xf_string(&list)));
}

static bool axes_span_space(Draft *draft, Span whole) {
    const Direction *axes = draft->convention->axes;
    for (int later = 1; later < 3; later++)
        for (int earlier = 0; earlier < later; earlier++) {
            Direction a = axes[earlier];
            Direction b = axes[later];
            bool mixed = (xf_is_body(a) && xf_is_compass(b)) || (xf_is_compass(a) && xf_is_body(b));
            if (!mixed && a != b && a != xf_opposite(b))
                continue;
            const Setting *place =
                draft->given[later] ? draft->given[later] : draft->given[earlier];
            Diagnostic *error =
                xf_error(draft->resolver->diagnostics, place ? place->span : whole,
                         "bad-convention", "%c points %s and %c points %s, which %s", 'x' + earlier,
                         xf_direction_name(a), 'x' + later, xf_direction_name(b),
                         mixed ? "mixes body words with compass words" : "lie on one line");
            xf_note(error, NOWHERE,
                    "the axes take one of up and down, and either one each of right, left and "
                    "forward, back, or one each of east, west and north, south");
            return false;
        }
    return true;
}

static void derive_from_axes(Convention *convention) {
    const Direction *axes = convention->axes;
    convention->compass = xf_is_compass(axes[0]) || xf_is_compass(axes[1]);
    convention->left_handed = xf_axes_left_handed(axes);
    if (!convention->vectors_stated)
        convention->vectors = convention->left_handed ? VECTORS_ROW : VECTORS_COLUMN;
    if (!convention->front_stated)
        convention->front = convention->left_handed ? FRONT_CW : FRONT_CCW;
}

static ConventionKind stated_kind(Settings settings) {
    for (const Setting *setting = settings.first; setting; setting = setting->next) {
        if (xf_is_word(setting->key, "clip"))
            return CONVENTION_CLIP;
        if (xf_is_word(setting->key, "image"))
            return CONVENTION_IMAGE;
    }
    return CONVENTION_SPACE;
}

static Convention *build_convention(Resolver *resolver, const Statement *statement) {
    Convention *convention = NEW(resolver->arena, Convention);
    *convention =
        (Convention){.kind = stated_kind(statement->settings), .unit = xf_real(1), .unit_name = ""};
    Name like = statement->parent;
    if (like.text) {
        const Convention *model = xf_require_convention(resolver->program, like.text, like.span);
        if (!model)
            return NULL;
        *convention = *model;
    }

    Draft draft = {.resolver = resolver, .convention = convention};
    bool sound = true;
    for (const Setting *setting = statement->settings.first; setting; setting = setting->next)
        sound = read_property(&draft, setting) && sound;
    if (!sound || (!like.text && !is_complete(&draft, statement->span)))
        return NULL;
    if (convention->kind != CONVENTION_SPACE)
        return convention;
    if (!axes_span_space(&draft, statement->span))
        return NULL;
    derive_from_axes(convention);
    return convention;
}

void xf_resolve_convention(Resolver *resolver, const Statement *statement) {
    Program *program = resolver->program;
    Name name = statement->name;
    Convention *convention = build_convention(resolver, statement);
    if (!convention) {
        xf_lose_name(program, name.text);
        return;
    }
    SymbolKind kind = resolver->builtin ? SYMBOL_BUILTIN : SYMBOL_CONVENTION;
    Symbol *symbol = xf_declare(program, kind, name.text, name.span);
    if (!symbol)
        return;
    symbol->meaning = convention;
    convention->name = symbol->name;
    convention->span = name.span;
    convention->builtin = resolver->builtin;
    APPEND(resolver->arena, program->conventions, convention);
}

const Convention *xf_resolve_notation(Resolver *resolver, Name name) {
    const Convention *convention = xf_require_convention(resolver->program, name.text, name.span);
    if (!convention || convention->kind == CONVENTION_SPACE)
        return convention;
    Diagnostic *error = xf_error(resolver->diagnostics, name.span, "wrong-name",
                                 "`%s` does not say how a matrix is written or stored", name.text);
    xf_note(error, NOWHERE,
            "name a space convention: `opengl` for GLSL, `direct3d` for DirectXMath");
    return NULL;
}
