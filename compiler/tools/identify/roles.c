#include "tools/identify/roles.h"

#include <string.h>

#include "tools/identify/phrase.h"

typedef struct {
    const char *phrase;
    Role role;
} RoleWord;

// Where two end at one place, the first counts.
static const RoleWord words[] = {
    {"translation", ROLE_TRANSLATION},
    {"translate", ROLE_TRANSLATION},
    {"trans", ROLE_TRANSLATION},
    {"position", ROLE_TRANSLATION},
    {"pos", ROLE_TRANSLATION},
    {"location", ROLE_TRANSLATION},
    {"origin", ROLE_TRANSLATION},
    {"offset", ROLE_TRANSLATION},
    {"t vec", ROLE_TRANSLATION},
    {"t vecs", ROLE_TRANSLATION},
    {"scale", ROLE_SCALE},
    {"r p y", ROLE_RPY},
    {"roll pitch yaw", ROLE_RPY},
    {"y p r", ROLE_YPR},
    {"yaw pitch roll", ROLE_YPR},
    {"r vec", ROLE_ROTVEC},
    {"r vecs", ROLE_ROTVEC},
    {"rot vec", ROLE_ROTVEC},
    {"rotation vector", ROLE_ROTVEC},
    {"axis angle", ROLE_ROTVEC},
    {"angle axis", ROLE_ROTVEC},
    {"rodrigues", ROLE_ROTVEC},
    {"rotation", ROLE_ROTATION},
    {"rot", ROLE_ROTATION},
    {"orientation", ROLE_ROTATION},
    {"orient", ROLE_ROTATION},
    {"quaternion", ROLE_ROTATION},
    {"quat", ROLE_ROTATION},
    {"q vec", ROLE_ROTATION},
    {"euler", ROLE_ROTATION},
    {0},
};

// These count only where no word does.
static const RoleWord letters[] = {
    {"t", ROLE_TRANSLATION}, {"p", ROLE_TRANSLATION}, {"xyz", ROLE_TRANSLATION},
    {"r", ROLE_ROTATION},    {"q", ROLE_ROTATION},    {0},
};

static Role last_of(const RoleWord *table, const char *text, const Run *run) {
    Role role = ROLE_NONE;
    size_t last = 0;
    for (; table->phrase; table++) {
        size_t end = xf_find_phrase(text, run->heading, run->start, table->phrase);
        if (end > last) {
            last = end;
            role = table->role;
        }
    }
    return role;
}

Role xf_role_of(PlainText text, const Run *run) {
    Role role = last_of(words, text.code, run);
    if (!role)
        role = last_of(letters, text.code, run);
    return role ? role : last_of(words, text.whole, run);
}

bool xf_is_bystander(const Run *run) {
    static const char *const labels[] = {"covariance", "children", "weights", "distortion"};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (xf_find_phrase(run->label, 0, strlen(run->label), labels[i]))
            return true;
    return false;
}

Component xf_component_named(const char *name) {
    static const struct {
        Component first;
        const char *names[3];
    } families[] = {
        {COMPONENT_X, {"x", "y", "z"}},
        {COMPONENT_TX, {"t x", "t y", "t z"}},
        {COMPONENT_TX, {"p x", "p y", "p z"}},
        {COMPONENT_ROLL, {"roll", "pitch", "yaw"}},
        {COMPONENT_QX, {"q x", "q y", "q z"}},
        {COMPONENT_QX, {"ix", "iy", "iz"}},
        {COMPONENT_QX, {"i", "j", "k"}},
        {COMPONENT_W, {"w"}},
        {COMPONENT_W, {"q w"}},
        {COMPONENT_W, {"real"}},
        {COMPONENT_TIME, {"time"}},
        {COMPONENT_TIME, {"time stamp"}},
    };
    name += *name == '_';
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (unsigned k = 0; k < 3 && families[i].names[k]; k++)
            if (xf_is_phrase(name, families[i].names[k]))
                return (Component)(families[i].first + k);
    return COMPONENT_NONE;
}
