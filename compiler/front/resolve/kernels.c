// `kernel NAME : PATH { QUANTITIES AND OPTIONS }`
#include <math.h>

#include "front/resolve/resolver.h"

// The words of a kernel are its quantities, and then these.
enum { TYPE = QUANTITY_COUNT, STRIDE, LAYOUT, THREADS, VISIBLE, COPY, PARAM, WORD_COUNT };

typedef struct {
    Resolver *resolver;
    Kernel *kernel;
    const Setting *given[WORD_COUNT];
} Draft;

static bool refuse(Draft *draft, const Setting *setting, const char *problem) {
    xf_error(draft->resolver->diagnostics, setting->span, "bad-layout", "`%s` %s",
             setting->key.text, problem);
    return false;
}

static bool read_bytes(Draft *draft, const Setting *setting, const Expr *value, size_t *bytes) {
    Scalar count;
    if (!xf_resolve_scalar(draft->resolver, value, A_NUMBER, &count))
        return false;
    double size = xf_double(count);
    if (size < 0 || size > STRIDE_LIMIT || size != floor(size))
        return refuse(draft, setting,
                      xf_format(draft->resolver->arena, "needs a whole number of bytes, up to %d",
                                STRIDE_LIMIT));
    *bytes = (size_t)size;
    return true;
}

// `IN [to OUT]`, where the output is as the input if it is left out.
static bool read_both(Draft *draft, const Setting *setting, size_t *in, size_t *out) {
    if (!read_bytes(draft, setting, setting->value, in))
        return false;
    *out = *in;
    return !setting->second || read_bytes(draft, setting, setting->second, out);
}

static bool read_copy(Draft *draft, const Setting *setting) {
    Copy copy = {.span = setting->span};
    if (!setting->amount)
        return refuse(draft, setting, "is written `copy BYTES at IN to OUT`");
    if (!read_bytes(draft, setting, setting->amount, &copy.size) ||
        !read_both(draft, setting, &copy.in_offset, &copy.out_offset))
        return false;
    APPEND(draft->resolver->arena, draft->kernel->copies, copy);
    return copy.size > 0 || refuse(draft, setting, "needs at least one byte");
}

static int choose_word(Draft *draft, const Setting *setting, const Expr *word, const char *what,
                       const char *const choices[]) {
    return xf_choose(draft->resolver, xf_word_of(word), word ? word->span : setting->span, what,
                     choices);
}

static bool read_order(Draft *draft, Name word, Field *field) {
    static const char *const orders[] = {"wxyz", "xyzw", NULL};
    int choice =
        xf_choose(draft->resolver, word.text, word.span, "the order of its quaternion", orders);
    field->order = choice ? ORDER_XYZW : ORDER_WXYZ;
    return choice >= 0;
}

static bool read_orientations(Draft *draft, const Setting *setting, Field *field) {
    Program *program = draft->resolver->program;
    if (!read_order(draft, setting->word.text ? setting->word : (Name){.span = setting->span},
                    field))
        return false;
    if (setting->name.text) {
        field->body_from = xf_require_convention(program, setting->name.text, setting->name.span);
        field->body_to = xf_require_convention(program, setting->other.text, setting->other.span);
        if (!field->body_from || !field->body_to)
            return false;
    }
    return !setting->value || read_both(draft, setting, &field->in_offset, &field->out_offset);
}

static bool read_record_param(Draft *draft, const Setting *setting) {
    const char *types[TYPE_COUNT + 1] = {0};
    for (int type = 0; type < TYPE_COUNT; type++)
        types[type] = xf_type_name((NumberType)type);
    if (!setting->name.text || !setting->value)
        return refuse(draft, setting, "is written `param NAME at BYTE TYPE`");
    Program *program = draft->resolver->program;
    RecordParam held = {.param = xf_find_param(program, setting->name.text), .span = setting->span};
    if (!held.param && xf_look_up(program, SYMBOL_CONST, setting->name.text))
        xf_error(draft->resolver->diagnostics, setting->name.span, "wrong-name",
                 "`%s` is a constant, and a record can hold only a param", setting->name.text);
    else if (!held.param)
        xf_report_unknown(program, SYMBOL_PARAM, setting->name.text, setting->name.span);
    int type = xf_choose(draft->resolver, setting->word.text,
                         setting->word.text ? setting->word.span : setting->span, "a type", types);
    if (!held.param || type < 0 || !read_bytes(draft, setting, setting->value, &held.offset))
        return false;
    held.type = (NumberType)type;
    APPEND(draft->resolver->arena, draft->kernel->record_params, held);
    return true;
}

static bool read_detail(Draft *draft, const Setting *setting, Field *field) {
    static const char *const pixel_types[] = {"u16", "f32", NULL};
    Kernel *kernel = draft->kernel;
    const Expr *word = setting->joiner.text ? NULL : setting->value;
    int choice = 0;
    switch (xf_quantity(field->quantity)->detail) {
    case DETAIL_NONE:
        if (xf_is_word(setting->joiner, "at"))
            return read_both(draft, setting, &field->in_offset, &field->out_offset);
        return !setting->value || refuse(draft, setting, "can only be followed by `at OFFSET`");
    case DETAIL_NOTATION:
        if (!xf_is_word(setting->joiner, "as"))
            return refuse(draft, setting,
                          "has no default notation: add `as CONVENTION`, such as `as opengl`");
        kernel->notation = xf_resolve_notation(draft->resolver, setting->value->name);
        return kernel->notation != NULL;
    case DETAIL_PIXEL_TYPE:
        choice = choose_word(draft, setting, word, "the type of its pixels", pixel_types);
        kernel->pixel_type = choice ? TYPE_F32 : TYPE_U16;
        break;
    case DETAIL_ORDER:
        return read_order(
            draft, (Name){.text = xf_word_of(word), .span = word ? word->span : setting->span},
            field);
    }
    return choice >= 0;
}

static bool read_type(Draft *draft, const Setting *setting) {
    static const char *const types[] = {"f32", "f64", NULL};
    int in = choose_word(draft, setting, setting->value, "a type", types);
    int out = setting->second ? choose_word(draft, setting, setting->second, "a type", types) : in;
    draft->kernel->in_type = in ? TYPE_F64 : TYPE_F32;
    draft->kernel->out_type = out ? TYPE_F64 : TYPE_F32;
    return in >= 0 && out >= 0;
}

static bool read_option(Draft *draft, int option, const Setting *setting) {
    static const char *const layouts[] = {"planar", NULL};
    Kernel *kernel = draft->kernel;
    if (draft->given[option])
        return refuse(draft, setting, "is given twice");
    draft->given[option] = setting;
    if (draft->given[STRIDE] && draft->given[LAYOUT] && (option == STRIDE || option == LAYOUT))
        return refuse(draft, setting, "conflicts: records either have a stride or are planar");
    switch (option) {
    case TYPE: return read_type(draft, setting);
    case STRIDE:
        kernel->layout = LAYOUT_STRIDED;
        kernel->two_layouts = setting->second != NULL;
        return read_both(draft, setting, &kernel->in_stride, &kernel->out_stride);
    case LAYOUT:
        kernel->layout = LAYOUT_PLANAR;
        return choose_word(draft, setting, setting->joiner.text ? NULL : setting->value, "a layout",
                           layouts) >= 0;
    case VISIBLE:
        kernel->visible = true;
        kernel->visible_span = setting->span;
        break;
    default: kernel->threads = true; break;
    }
    return !setting->value || refuse(draft, setting, "takes no value");
}

static bool read_setting(Draft *draft, const Setting *setting) {
    const char *words[WORD_COUNT + 1] = {[TYPE] = "type", "stride", "layout", "threads",
                                         "visible",       "copy",   "param"};
    for (Quantity quantity = QUANTITY_POINTS; quantity < QUANTITY_COUNT; quantity++)
        words[quantity] = xf_quantity(quantity)->name;
    Name key = setting->key;
    int word = xf_choose(draft->resolver, key.text, key.span, "a quantity or an option", words);
    if (word < 0)
        return false;
    if (word == COPY)
        return read_copy(draft, setting);
    if (word == PARAM)
        return read_record_param(draft, setting);
    if (word >= QUANTITY_COUNT)
        return read_option(draft, word, setting);
    Field *field = &draft->kernel->fields[draft->kernel->field_count++];
    *field = (Field){.quantity = (Quantity)word, .span = setting->span};
    return (word == QUANTITY_ORIENTATIONS ? read_orientations : read_detail)(draft, setting, field);
}

void xf_resolve_kernel(Resolver *resolver, const Statement *statement) {
    Name name = statement->name;
    Symbol *symbol = xf_declare(resolver->program, SYMBOL_KERNEL, name.text, name.span);
    Kernel *kernel = NEW(resolver->arena, Kernel);
    kernel->span = name.span;
    kernel->fields = NEW_ARRAY(resolver->arena, Field, statement->settings.count);

    bool has_path = xf_resolve_path(resolver, statement->subject, &kernel->path);
    Draft draft = {.resolver = resolver, .kernel = kernel};
    bool sound = true;
    for (const Setting *setting = statement->settings.first; setting; setting = setting->next)
        sound = read_setting(&draft, setting) && sound;
    if (!sound || !xf_check_kernel_layout(resolver->diagnostics, kernel) || !has_path || !symbol)
        return;
    kernel->name = symbol->name;
    symbol->meaning = kernel;
    APPEND(resolver->arena, resolver->program->kernels, kernel);
}
