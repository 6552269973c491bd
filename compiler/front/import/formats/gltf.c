// glTF 2.0: the tree of nodes, and their cameras. Nothing else in the file is looked at, so no
// buffer or image is ever opened.
#include <string.h>

#include "core/steps/steps.h"
#include "front/import/formats/gltf.h"
#include "front/import/importers.h"
#include "front/import/rig/frames.h"
#include "front/import/rig/pose.h"

typedef struct SceneNode {
    const Entry *map, *name; // no name where it goes by its number
    struct SceneNode *parent, *first_child, *next_sibling;
    const Frame *frame;
    const Matrix *to_scene; // NULL until it is known, or if it cannot be
    bool reached;
} SceneNode;

typedef struct {
    Import *import;
    SceneNode *nodes;
    size_t count;
    LIST(const Entry *) cameras;
} NodeTree;

static const char *numbered_name(const NodeTree *tree, const SceneNode *node) {
    return xf_format(tree->import->scratch, "node%zu", (size_t)(node - tree->nodes));
}

static const char *name_of(const NodeTree *tree, const SceneNode *node) {
    return node->name ? node->name->text : numbered_name(tree, node);
}

// Has a node go by its number, and so too any whose name that would take.
static void drop_name(const NodeTree *tree, const Table *owners, SceneNode *node) {
    do {
        node->name = NULL;
        node = xf_table_get(owners, numbered_name(tree, node));
    } while (node && node->name);
}

static void choose_names(NodeTree *tree) {
    Arena *scratch = tree->import->scratch;
    Table owners = {0};
    for (SceneNode *node = tree->nodes; node < tree->nodes + tree->count; node++) {
        const Entry *name = xf_child(node->map, "name");
        if (!name || !*name->text || strcmp(name->text, "scene") == 0)
            continue;
        SceneNode *earlier = xf_table_get(&owners, name->text);
        if (earlier)
            earlier->name = NULL;
        node->name = earlier ? NULL : name;
        xf_table_set(scratch, &owners, name->text, node);
    }
    for (SceneNode *node = tree->nodes; node < tree->nodes + tree->count; node++) {
        SceneNode *owner =
            xf_child(node->map, "camera")
                ? xf_table_get(&owners, xf_dotted(tree->import, name_of(tree, node), "clip"))
                : NULL;
        if (owner)
            drop_name(tree, &owners, owner);
        if (!node->name)
            drop_name(tree, &owners, node);
    }
}

static void adopt_children(NodeTree *tree, SceneNode *parent) {
    Import *import = tree->import;
    const Entry *children = xf_field(import, parent->map, "children");
    for (const Entry *word = children ? children->first : NULL; word && !xf_has_given_up(import);
         word = word->next) {
        size_t index = 0;
        if (!xf_index_in(import, word, tree->count, &index))
            continue;
        SceneNode *child = &tree->nodes[index];
        if (child->parent) {
            xf_error(import->diagnostics, word->span, "import-conflict",
                     "`%s` is already a child of `%s`, and a node has one parent",
                     name_of(tree, child), name_of(tree, child->parent));
            continue;
        }
        child->parent = parent;
        child->next_sibling = parent->first_child;
        parent->first_child = child;
    }
}

static Pose read_matrix(Import *import, const Entry *entry) {
    Pose pose = xf_pose_at(entry);
    Numbers stored;
    pose.stretches = true;
    pose.broken = !xf_matrix_in(import, entry, 1, 16, &stored);
    Numbers rows = stored;
    for (size_t i = 0; i < 16; i++) // it is stored column by column
        rows.at[i] = stored.at[i % 4 * 4 + i / 4];
    if (!pose.broken)
        xf_set_matrix(import, &pose, &rows);
    return pose;
}

static Pose read_pose(Import *import, const SceneNode *node) {
    const Entry *matrix = xf_field(import, node->map, "matrix");
    const Entry *part = xf_child(node->map, "translation|rotation|scale");
    if (matrix && part)
        xf_warning(import->diagnostics, part->key_span, "import-conflict",
                   "this node has a `matrix` as well as `%s`, and only the matrix is taken",
                   part->key);
    if (matrix)
        return read_matrix(import, matrix);
    Pose pose = xf_pose_at(part ? part : node->map);
    const Entry *entry = xf_field(import, node->map, "rotation");
    if (entry)
        xf_read_turn(import, &pose, entry, TURN_XYZW);
    entry = xf_field(import, node->map, "translation");
    if (entry)
        xf_read_shift(import, &pose, entry);
    Numbers scale;
    if (xf_matrix_in(import, xf_field(import, node->map, "scale"), 1, 3, &scale)) {
        pose.scale_span = scale.span;
        memcpy(pose.scale, scale.at, sizeof pose.scale);
    }
    return pose;
}

static void place(NodeTree *tree, SceneNode *node, const Frame *scene) {
    Import *import = tree->import;
    Graph *graph = &import->program->graph;
    Pose pose = read_pose(import, node);
    Link *link =
        xf_add_pose(import, node->frame, node->parent ? node->parent->frame : scene, &pose);
    Transform folded;
    node->reached = true;
    if (!link || !xf_fold_link(graph, link, FORWARDS, &folded))
        return;
    link->mirrored = folded.orientation < 0;
    if (tree->cameras.count == 0 || (node->parent && !node->parent->to_scene))
        return;
    Matrix whole = node->parent ? xf_matrix_product(graph, node->parent->to_scene, &folded.matrix)
                                : folded.matrix;
    node->to_scene = xf_copy(import->scratch, &whole, 1, sizeof whole);
}

// Parents first, and in a loop, as a tree may be very deep.
static void place_all(NodeTree *tree, const Frame *scene) {
    Import *import = tree->import;
    LIST(SceneNode *) queue = {0};
    for (size_t i = 0; i < tree->count; i++)
        if (!tree->nodes[i].parent)
            APPEND(import->scratch, queue, &tree->nodes[i]);
    for (size_t i = 0; i < queue.count && !xf_has_given_up(import); i++) {
        place(tree, queue.items[i], scene);
        for (SceneNode *child = queue.items[i]->first_child; child; child = child->next_sibling)
            APPEND(import->scratch, queue, child);
    }
    for (size_t i = 0; i < tree->count && !xf_has_given_up(import); i++)
        if (!tree->nodes[i].reached) {
            xf_error(import->diagnostics, tree->nodes[i].map->span, "import-conflict",
                     "`%s` has no root above it: its parents go round in a cycle",
                     name_of(tree, &tree->nodes[i]));
            return;
        }
}

bool xf_is_gltf(const Entry *root) {
    return xf_child(xf_child(root, "asset"), "version") ||
           (xf_child(root, "nodes") && xf_child(root, "asset|scenes"));
}

static bool is_version_2(Import *import, const Entry *root) {
    const Entry *nodes = xf_child(root, "nodes");
    const Entry *version = xf_child(xf_child(root, "asset"), "version");
    bool keyed = nodes && nodes->kind == ENTRY_MAP; // as in version 1, which may not say so
    if (!version && !keyed)
        return xf_require_field(import, xf_require_field(import, root, "asset"), "version") != NULL;
    if (!keyed && version->text[0] == '2' && strchr(".", version->text[1]))
        return true;
    xf_note(xf_error(import->diagnostics, version ? version->span : nodes->key_span,
                     "unknown-format", "this is glTF %s, and xfold reads glTF 2",
                     keyed ? "1" : version->text),
            NOWHERE, "export it again as glTF 2.0, or convert it");
    return false;
}

void xf_declare_gltf(Import *import) {
    const Entry *root = import->documents.items[0].root;
    if (!is_version_2(import, root))
        return;
    const Entry *nodes = xf_field(import, root, "nodes");
    const Entry *cameras = xf_field(import, root, "cameras");
    NodeTree tree = {import, NEW_ARRAY(import->scratch, SceneNode, nodes ? nodes->count : 0),
                     .count = 0};
    for (const Entry *map = nodes ? nodes->first : NULL; map; map = map->next)
        tree.nodes[tree.count++].map = map;
    for (const Entry *map = cameras ? cameras->first : NULL; map; map = map->next)
        APPEND(import->scratch, tree.cameras, map);
    choose_names(&tree);

    const Frame *scene =
        xf_add_open_frame(import, "scene", (Span){root->span.source, 0, 0}, "gltf");
    for (SceneNode *node = tree.nodes; node < tree.nodes + tree.count; node++) {
        Span span = node->name ? node->name->span : node->map->span;
        node->frame = (xf_child(node->map, "camera") ? xf_add_frame : xf_add_open_frame)(
            import, name_of(&tree, node), span,
            xf_child(node->map, "camera") ? "gltf_camera" : "gltf");
        adopt_children(&tree, node);
    }
    place_all(&tree, scene);
    for (SceneNode *node = tree.nodes; node < tree.nodes + tree.count && !xf_has_given_up(import);
         node++) {
        size_t index = 0;
        if (xf_index_in(import, xf_field(import, node->map, "camera"), tree.cameras.count, &index))
            xf_add_gltf_camera(import, node->frame, name_of(&tree, node), tree.cameras.items[index],
                               node->to_scene);
    }
}
