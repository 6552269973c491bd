"""xfold view: what the pictures say, and that all of it can be read."""

import itertools
import json
import math
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import tap

RIG = """
convention scanner { x right; y forward; z up; unit mm }
param tilt : deg
frame base   : ros
frame lidar  : scanner in base { yaw left 90 deg; translate (0.2, 0, 1.1) m }
frame camera : opencv in base { pitch down tilt; translate (0.5, -0.3, 1.4) m }
frame imu    : frd
frame image  : opencv_image
transform base -> imu { translate (0, 0, -0.25) m; convert }
transform camera -> image { pinhole (fx: 720, fy: 720, cx: 639.5, cy: 359.5) }
transform imu -> base within 2 mm, 0.1 deg { convert; translate HEIGHT up }
"""
AWKWARD_NAMES = ["<script>&amp;]]>", "a'b\\N\\", "-->", "日本語", "x" * 20000, "bell\a", "\ufffe"]


def view(source, output, *options, status=0):
    if isinstance(source, str):
        Path("rig.xf").write_text(source, "utf-8")
        source = "rig.xf"
    tap.run(tap.XFOLD, "view", source, "-o", output, *options, status=status, timeout=100)
    return output


def rig(height="25 cm"):
    return RIG.replace("HEIGHT", height)


def elements(node, x=0.0, y=0.0):
    """Each element, with the offset of the groups round it."""
    for child in node:
        shift = re.fullmatch(r"translate\((\S+) (\S+)\)", child.get("transform", "translate(0 0)"))
        yield child, x, y
        yield from elements(child, x + float(shift[1]), y + float(shift[2]))


def texts(svg):
    """Each label, with its box in a font that is 0.6 em wide."""
    for node, x, y in elements(xml.parse(svg).getroot()):
        if node.tag.endswith("}text"):
            width = 7.2 * len(node.text)
            anchor = {"start": 0, "middle": 0.5, "end": 1}[node.get("text-anchor", "start")]
            left, base = x + float(node.get("x")) - anchor * width, y + float(node.get("y"))
            yield node.text, (left, base - 9, left + width, base + 3)


def words(svg):
    return [text for text, _ in texts(svg)]


def assert_legible(svg):
    root = xml.parse(svg).getroot()
    width, height = float(root.get("width")), float(root.get("height"))
    assert width < 1400 and not re.search(r"nan|inf\b|href|url\(", Path(svg).read_text("utf-8"))
    labels = [(text, box) for text, box in texts(svg) if text not in ("x", "y", "z")]
    for text, (left, top, right, bottom) in labels:
        assert left >= 0 and top >= 0 and right <= width and bottom <= height, text
    for (one, a), (other, b) in itertools.combinations(labels, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (one, other)


def graphviz(dot):
    """The text that Graphviz draws on each node, and on each edge with its ends and style."""
    tap.need("dot")
    graph = json.loads(tap.run("dot", "-Tjson", dot).stdout)

    def lines(item):
        return [op["text"] for op in item["_ldraw_"] if op["op"] == "T"]
    nodes = [lines(node) for node in graph["objects"]]
    return nodes, [(nodes[edge["tail"]][0], nodes[edge["head"]][0], lines(edge), edge.get("style"))
                   for edge in graph.get("edges", [])]


def test_dot(_):
    nodes, edges = graphviz(view(rig(), "rig.dot"))
    assert nodes == [["base", "ros, m"], ["lidar", "scanner, mm"], ["camera", "opencv, m"],
                     ["imu", "frd, m"], ["image", "opencv_image, m"]]
    assert sorted(edges) == [("base", "imu", ["transform"], None),
                             ("camera", "base", ["placed", "tilt (deg)"], None),
                             ("camera", "image", ["pinhole"], None),
                             ("imu", "base", ["loop within 2 mm, 0.1 deg"], "dashed"),
                             ("lidar", "base", ["placed"], None)]


def test_svg(_):
    said = words(view(rig(), "rig.svg"))
    assert all(said.count(name) == 2 for name in ["base", "lidar", "camera", "imu", "image"]), said
    assert {"scanner, mm", "tilt (deg)", "0.2, 0, 1.1", "0.5, -0.3, 1.4", "0, 0, 0.25",
            "imu -> base: loop within 2 mm, 0.1 deg, closes"} <= set(said), said
    assert_legible("rig.svg")


def axes_in_scene(svg):
    """For each frame in the first scene, where its origin is on the page and how its axes point."""
    scene = xml.parse(svg).getroot().find("{*}g/{*}g")
    lines = [[float(n) for n in re.findall(r"[-\d.]+", path.get("d"))]
             for path in scene if path.get("class").startswith("axis")]
    return [(complex(*lines[i][:2]), [complex(c - a, d - b) for a, b, c, d in lines[i:i + 3]])
            for i in range(0, len(lines), 3)]


def test_axes_are_drawn_where_frames_stand(_):
    source = ("param turn : deg\nframe a : ros\nframe b : unity in a { translate 2 m up }\n"
              "frame c : ros in a { yaw left turn; translate 1 m forward }")
    (a, ros), (b, unity), (c, turned) = axes_in_scene(view(source, "r.svg", "--set", "turn=90"))
    forward, left, up = ros
    assert abs(up.real) < 0.2 and up.imag < 0
    for drawn, wanted in zip(unity + turned, [-left, up, forward, left, -forward, up]):
        assert abs(drawn - wanted) < 0.3
    metre = (b - a) / up / 2
    assert abs(metre.imag) < 0.01 and abs((c - a) / forward / metre - 1) < 0.01
    # Seen from the front and above, a right-handed frame turns anticlockwise from x to y.
    assert forward.imag > 0 and (left / forward).imag < 0


def test_an_open_loop_is_drawn_and_fails(_):
    assert any("does not close" in text for text in words(view(rig("1 m"), "r.svg", status=1)))
    assert "open loop" in Path(view(rig("1 m"), "r.dot", status=1)).read_text()


def test_failures_leave_the_old_picture(_):
    Path("old.svg").write_text("old")
    for source in ["frame a : rose", "const a = 1", "frame a : ros\nassert a -> b is rigid"]:
        view(source, "old.svg", status=1)
    view(rig(), "old.svg", "--set", "tlit=1", status=1)
    view(rig(), "old.svg", "--set", "tilt=1,2", status=1)
    assert Path("old.svg").read_text() == "old"
    assert Path(view(rig(), "./rig.xf", "--format", "dot", status=1)).read_text() == rig()
    assert not Path(view(rig(), "rig.png", status=2)).exists()


def test_names_stay_text(_):
    links = "".join(f'<link name="l{i}"/>' for i in range(2))
    Path("r.urdf").write_text(f'<robot>{links}<joint name="a&quot;&#10;b" type="continuous">'
                              '<parent link="l0"/><child link="l1"/></joint></robot>')
    source = "\n".join(['import "r.urdf"', *(f'frame "{n}" : ros in l0' for n in AWKWARD_NAMES)])
    wanted = {*AWKWARD_NAMES[:4], "x" * 36 + "..." + "x" * 36, "bell<U+0007>",
              'a"<U+000A>b (rad)'}
    assert wanted <= set(words(view(source, "r.svg")))
    nodes, edges = graphviz(view(source, "r.dot"))
    assert wanted <= {node[0] for node in nodes} | {edge[2][-1] for edge in edges}


def test_a_frame_without_a_place_is_in_the_graph_alone(_):
    source = """
        frame alone : opencv_image
        frame world : opengl
        frame flat : opengl in world { scale (1, 0, 1); translate 1 m up }
        frame far : opengl in world { translate 1e200 m up }
        """
    said = words(view(source, "r.svg"))
    assert [said.count(name) for name in ["alone", "world", "flat", "far"]] == [1, 2, 2, 1]
    assert said.count("undefined") == 1
    assert_legible("r.svg")


def test_cameras_are_labelled(_):
    source = """
        frame camera : opencv
        frame image : opencv_image size (800, 600)
        frame small : opencv_image size (400, 300) in image
        frame part : opencv_image size (9, 9) in small {
          crop (left: 150, top: 100, width: 100, height: 100)
        }
        transform camera -> image { fisheye (fx: 200, fy: 200, cx: 399.5, cy: 299.5) }
        """
    said = words(view(source, "r.svg"))
    assert {"opencv_image, m, 800 x 600", "fisheye", "resized", "cropped", "229.2 x 171.9 deg",
            "57.3 x 57.3 deg"} <= set(said), said
    assert_legible("r.svg")


def test_a_crowd_is_enlarged(_):
    source = "frame world : ros\n" + "".join(
        f"frame f{i} : ros in world {{ translate (1000, {math.sin(i):.2f}, {i / 3:.2f}) m }}\n"
        for i in range(6))
    said = words(view(source, "r.svg"))
    assert "A: 6 frames" in said and all(said.count(f"f{i}") == 2 for i in range(6))
    assert_legible("r.svg")


def test_frames_at_one_origin_stand_side_by_side(_):
    view("frame a : gltf\nframe b : blender in a\nframe c : unreal in a", "r.svg")
    origins = [origin for origin, _ in axes_in_scene("r.svg")]
    assert len(origins) == 3 and all((b - a).real > 80 for a, b in zip(origins, origins[1:]))
    assert_legible("r.svg")


def test_a_long_chain(_):
    source = "frame f0 : ros\n" + "".join(
        f"frame f{i + 1} : ros in f{i} {{ yaw left 1 deg; translate 1 m forward }}\n"
        for i in range(5000))
    said = words(view(source, "r.svg"))
    assert "f5000" in said and any("only the first 400" in text for text in said)


def test_the_manuals_picture_is_current(_):
    page = (tap.ROOT / "docs/pictures.md").read_text()
    options = re.search(r"-o arm.svg (.*)", page)[1].split()
    view(tap.ROOT / "examples/arm/arm.xf", "arm.svg", *options)
    assert list(texts("arm.svg")) == list(texts(tap.ROOT / "docs/frames.svg"))


def real_robot(name):
    def test(_):
        file = tap.data(f"data/urdf/{name}.urdf")
        links = [link.get("name") for link in xml.parse(file).findall("link")]
        said = words(view(file, "r.svg"))
        assert all(said.count(link) == 2 for link in links)  # in one scene, and in the graph
        assert_legible("r.svg")
        nodes, edges = graphviz(view(file, "r.dot"))
        assert [node[0] for node in nodes] == links and len(edges) == len(links) - 1
    return test


tap.main((name, real_robot(name))
         for name in ["baxter", "panda", "romeo_laas_small", "turtlebot3_waffle", "ur5"])
