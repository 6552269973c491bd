// The frames that static_transform_publisher's arguments name: after flags, or after the numbers.
#include <string.h>

#include "tools/identify/pasted.h"
#include "tools/identify/plain.h"

static const char between_arguments[] = " ,='\"\\";

// Moves `*at` past the next argument, and returns it if it is a name.
static const char *read_name(Arena *arena, const char **at) {
    const char *start = *at + strspn(*at, between_arguments);
    *at = start + strcspn(start, " ,'\"\n)]>");
    bool is_name = xf_is_letter(start[*start == '/']);
    return is_name ? xf_copy_string(arena, start, (size_t)(*at - start)) : NULL;
}

static const char *after_flag(Arena *arena, const char *text, const char *flag) {
    const char *at = strstr(text, flag);
    if (!at)
        return NULL;
    at += strlen(flag);
    return read_name(arena, &at);
}

void xf_find_tf_frames(Arena *arena, Pasted *pasted, const Run *run) {
    const char *text = pasted->text.code;
    const char *parent = after_flag(arena, text, "--frame-id");
    const char *child = after_flag(arena, text, "--child-frame-id");
    if (pasted->parts[PART_POSE].count && !parent) {
        const char *at = text + run->end;
        parent = read_name(arena, &at);
        child = read_name(arena, &at);
        if (read_name(arena, &at)) // then they are words of a sentence
            return;
    }
    if (parent && child) {
        pasted->parent = parent;
        pasted->child = child;
    }
}
