"""Random rigs: two arms of frames that grow from one root, with the path from tip to tip.

So the path goes up through some links and down through others, whichever way they are written.
"""

from dataclasses import dataclass

import reference
import steps
from conventions import HEADINGS, Clip, Image, random_clip, random_image, random_space
from precise import determinant, identity
from steps import Kind, Setting


@dataclass
class Frame:
    name: str
    convention: object


class Rig:
    """`ends` says of each tip whether it is in "space", "clip" space or an "image"."""

    def __init__(self, values, kind, ends):
        self.values, self.rng, self.kind = values, values.rng, kind
        self.root = None
        self.root = self.declare(self.space(needs_forward=True))
        self.source, self.inwards = self.grow_arm(ends[0])
        self.target, self.outwards = self.grow_arm(ends[1])

    def stages(self, given):
        """Each arm is a list of (steps, whether they lead towards the root)."""
        def along(link, is_right_way):
            stages = link(given)
            return stages if is_right_way else reference.undo(stages)
        hops = [along(link, inward) for link, inward in reversed(self.inwards)]
        hops += [along(link, not inward) for link, inward in self.outwards]
        return [stage for hop in hops for stage in hop]

    def convention(self, make, suits=lambda _: True):
        while True:
            convention, declaration = make(self.rng, self.values.name("convention"))
            if suits(convention):
                self.values.lines += [declaration] if declaration else []
                return convention

    def space(self, needs_forward=False):
        def suits(space):
            if needs_forward and space.compass:
                return False
            if not self.root or self.kind > Kind.RIGID:
                return True
            root = self.root.convention
            return space.unit == root.unit and (self.kind < Kind.RIGID or space.hand == root.hand)
        return self.convention(random_space, suits)

    def declare(self, convention, rest=""):
        frame = Frame(self.values.name("frame"), convention)
        self.values.lines.append(f"frame {frame.name} : {convention.name}{rest}")
        return frame

    def grow_arm(self, end):
        frame, links = self.root, []
        count = self.rng.choice([0, 1, 1, 2])
        for i in range(count):
            alike = self.values.chance(0.3) and end == "space"
            space = frame.convention if alike else self.space(end != "space" and i == count - 1)
            frame = self.rng.choice([self.place, self.transform])(frame, space, links)
        if end != "space":
            frame = self.project(frame, {"clip": random_clip, "image": random_image}[end], links)
        return frame, links

    def facing(self, a, b):
        return self.rng.choice(HEADINGS) if a.compass != b.compass else None

    def place(self, parent, space, links):
        outer = parent.convention
        facing = self.facing(space, outer)
        at = Setting(self.values, outer, self.kind, facing, has_forward=not space.compass,
                     takes_raw_numbers=[outer.vector(w, facing) for w in space.axes] == identity(3))
        looks = at.has_forward and self.kind >= Kind.RIGID and self.values.chance(0.2)
        moves = ([steps.look(at)] if looks else []) + steps.random_steps(at, 0, 3)
        change = steps.convert(space, outer, facing)
        links.append((lambda given: change.stages(given) + steps.stages_of(moves, given), True))
        return self.declare(space, f" in {parent.name}" + (f" facing {facing}" if facing else "") +
                            (" " + steps.block(moves) if moves else ""))

    def transform(self, inner, space, links):
        outer = self.declare(space)
        inward = self.values.chance(0.5)
        source, target = (outer, inner) if inward else (inner, outer)
        a, b = source.convention, target.convention
        if self.values.chance(0.6):
            moves = steps.random_steps(Setting(self.values, a, self.kind), 0, 2)
            moves.append(steps.convert(a, b, self.facing(a, b)))
            moves += steps.random_steps(Setting(self.values, b, self.kind), 0, 2)
        else:
            moves = steps.random_steps(Setting(self.values, b, self.kind), 1, 3)
        if a.unit != b.unit:  # or it might keep raw lengths, which is an error
            moves.append(steps.scale_by(steps.plain(self.values.between(0.5, 2))))
        sample = {param.name: param.sample() for param in self.values.params}
        signs = [determinant(stage.matrix) < 0 for stage in steps.stages_of(moves, sample)]
        mirrored = (sum(signs) + (a.hand != b.hand)) % 2
        self.add_transform(source, target, " mirrored" * mirrored, moves, links, inward)
        return outer

    def add_transform(self, source, target, options, moves, links, inward):
        self.values.lines.append(
            f"transform {source.name} -> {target.name}{options} {steps.block(moves)}")
        links.append((lambda given: steps.stages_of(moves, given), inward))

    def project(self, camera, make_convention, links):
        flat = self.declare(self.convention(make_convention))
        projections = {Clip: [steps.perspective, steps.box], Image: [steps.pinhole]}
        project = self.rng.choice(projections[type(flat.convention)])
        moves = steps.random_steps(Setting(self.values, camera.convention, Kind.RIGID), 0, 1)
        moves.append(project(self.values, camera.convention, flat.convention))
        moves += [steps.resize(self.values)] if self.values.chance(0.2) else []
        self.add_transform(camera, flat, "", moves, links, False)
        if self.values.chance(0.7):
            return flat
        other = self.convention(make_convention)
        links.append((steps.convert(other, flat.convention).stages, True))
        return self.declare(other, f" in {flat.name}")
