// The two parts of a tree's picture.
#pragma once

#include "tools/view/canvas.h"

typedef LIST(Canvas) Canvases;

// From the front and above, where the frames hide each other least.
Camera xf_choose_camera(Arena *arena, const Tree *tree);

// The frames where they stand, and then an enlargement of each crowd in an earlier scene.
Canvases xf_draw_scenes(Arena *arena, const Tree *tree, const Camera *camera);

// The graph as an outline, with a row for each frame.
Canvas xf_draw_outline(Arena *arena, const FrameTrees *trees, const Tree *tree,
                       const Camera *camera);
