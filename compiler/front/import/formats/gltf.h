// What glTF's nodes need of its cameras.
#pragma once

#include "front/import/import.h"

// Declares "NAME.clip", and the projection to it from a node's frame. `to_scene` is the node's
// whole transform, or NULL if it has none.
void xf_add_gltf_camera(Import *import, const Frame *frame, const char *name, const Entry *camera,
                        const Matrix *to_scene);
