"""Kernels of two layouts, with `visible` or of cameras, as .xf text and as layout.h's table."""

import random
from dataclasses import dataclass

FRAMES = """
param behind : m
frame lidar  : ros
frame moving : ros in lidar { translate behind - 0.25 m forward }
frame camera : opencv in lidar { translate 0.25 m forward }
frame plain  : opencv_image size (64, 32)
frame bent   : opencv_image size (64, 32)
frame clip   : opengl_clip
transform camera -> plain { pinhole (fx: 64, fy: 64, cx: 31.5, cy: 15.5) }
transform camera -> bent  { pinhole (fx: 64, fy: 64, cx: 31.5, cy: 15.5, k1: 0.125) }
transform camera -> clip  { perspective (fovy: 90 deg, aspect: 1, near: 1.5 m, far: 4 m) }
"""

# The quantity, the path's end, and the numbers in and out.
JOBS = {"TO_SPACE": ("points", "camera", 3, 3), "TO_PLAIN": ("points", "plain", 3, 3),
        "TO_BENT": ("points", "bent", 3, 3), "TO_CLIP": ("points", "clip", 3, 3),
        "RAYS": ("rays", "lidar", 2, 3), "PIXELS": ("pixels", "bent", 2, 2),
        "MAP": ("pixel_map", "bent", 0, 2)}


@dataclass
class Layout:
    job: str
    strides: tuple = (0, 0)  # one number, for one layout
    offsets: tuple = (0, 0)
    copies: tuple = ()  # (size, from, to)
    elements: tuple = (4, 4)
    visible: bool = False
    planar: bool = False
    threads: bool = False
    moving: bool = False

    @property
    def two_layouts(self):
        return len(self.strides) == 2 and self.strides[0] > 0

    def ends(self):
        source = "moving" if self.moving else "lidar"
        return source if self.job.startswith("TO") else "plain", JOBS[self.job][1]

    def declaration(self, name):
        parts = [JOBS[self.job][0], "type f{} to f{}".format(*(8 * e for e in self.elements))]
        if self.strides[0]:
            parts[0] += " at {} to {}".format(*self.offsets)
            parts.append("stride " + " to ".join(map(str, self.strides)))
        parts += ["copy {} at {} to {}".format(*copy) for copy in self.copies]
        parts += ["visible"] * self.visible + ["layout planar"] * self.planar
        parts += ["threads"] * self.threads
        return "kernel {} : {} -> {} {{ {} }}".format(name, *self.ends(), "; ".join(parts))

    def call(self, name):
        buffers = ["(const void *)in", "(const void *)out"] if self.planar else ["in[0]", "out[0]"]
        arguments = ["params"] * (self.ends()[0] == "moving") + buffers[self.job == "MAP":]
        arguments += ["indices"] * self.visible + ["count"] + ["MAP_ROWS"] * (self.job == "MAP")
        return f"{name}({', '.join(arguments)})" + ("" if self.visible else ", 0")

    def row(self, name, runner):
        sides = zip((self.strides[0], self.strides[-1]), self.offsets, self.elements,
                    JOBS[self.job][2:])
        flags = self.planar, self.two_layouts, self.visible, self.threads
        copies = ", ".join(map(braced, self.copies or [(0, 0, 0)]))
        return braced([*(f'"{text}"' for text in (self.declaration(name), *self.ends())), runner,
                       self.job, *map(braced, sides), *map(int, flags), len(self.copies),
                       braced([copies])]) + ",\n"


def braced(items):
    return "{" + ", ".join(map(str, items)) + "}"


CHOSEN = [
    Layout("TO_BENT", (16, 12), visible=True),
    Layout("TO_PLAIN", visible=True, moving=True),
    Layout("TO_PLAIN", (16,), visible=True),
    Layout("TO_PLAIN", (18,), (2, 2), visible=True),
    Layout("TO_PLAIN", elements=(8, 8), visible=True, planar=True),
    Layout("TO_CLIP", (32, 16), (0, 4), [(4, 24, 0)], (8, 4), visible=True),
    Layout("TO_SPACE", (32, 16), copies=[(4, 16, 12)]),
    Layout("TO_SPACE", (16, 12), (4, 0)),
    Layout("TO_SPACE", (20, 20), copies=[(2, 12, 16), (2, 16, 12)]),
    Layout("TO_SPACE", (12, 32), (0, 4), elements=(4, 8), threads=True),
    Layout("RAYS", threads=True),
    Layout("RAYS", planar=True, threads=True),
    Layout("RAYS", (16,)),
    Layout("PIXELS", visible=True),
    Layout("MAP", threads=True),
    Layout("MAP", elements=(8, 8)),
]


def random_layout(chance):
    job = chance.choice(list(JOBS)[:-1])
    elements = chance.choice([(4, 4), (4, 4), (4, 4), (8, 8), (8, 8), (4, 8), (8, 4)])
    grain = chance.choice([elements[0], elements[0], 1])
    sizes = [numbers * element for numbers, element in zip(JOBS[job][2:], elements)]
    offsets = [grain * chance.choice([0, 0, 1, 3]) for _ in sizes]
    ends = [offset + size + grain * chance.choice([0, 0, 0, 1, 2, 70])
            for offset, size in zip(offsets, sizes)]
    copies = []
    for _ in range(chance.choice([0, 1, 1, 3])):
        size = grain * chance.randint(1, ends[0] // grain if chance.random() < 0.2 else 1)
        copies.append((size, grain * chance.randint(0, (ends[0] - size) // grain), ends[1]))
        ends[1] += size
    if chance.random() < 0.3:
        ends = [max(ends)] * 2
    visible = job not in ("TO_SPACE", "RAYS") and chance.random() < 0.7
    return Layout(job, ends, offsets, copies, elements, visible, moving=chance.random() < 0.3)


def random_layouts(seed, count):
    chance = random.Random(seed)
    return [random_layout(chance) for _ in range(count)]


def program(layouts):
    return FRAMES + "".join(layout.declaration(f"k{i}") + "\n" for i, layout in enumerate(layouts))


GENERATED = """
#include "kernels.h"
#define ARGUMENTS const void *params, void *const *in, void *const *out, size_t *indices, \\
    size_t count
#define RUN(name, ...) static size_t name(ARGUMENTS) { \\
    (void)params, (void)in, (void)indices; return (__VA_ARGS__); }
void open_kernel(const Layout *layout, const char *backend) { (void)layout, (void)backend; }
size_t run_kernel(const Layout *layout, ARGUMENTS) {
    return layout->run(params, in, out, indices, count);
}
"""


def table(layouts, generated):
    """With the means to run the kernels, if they are generated C."""
    named = [(f"k{i}", layout) for i, layout in enumerate(layouts)]
    runners = "".join(f"RUN(run_{name}, {layout.call(name)})\n" for name, layout in named)
    return ('#include "layout.h"\n' + (GENERATED + runners) * generated
            + "const Layout layouts[] = {\n"
            + "".join(layout.row(name, f"run_{name}" if generated else "NULL")
                      for name, layout in named)
            + f"}};\nconst size_t layout_count = {len(layouts)};\n")
