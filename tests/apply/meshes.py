"""OBJ and PLY files, an oddity at a time."""

from struct import pack

import tap
from common import MIRROR, convert, expect, ply, refuse, to, xyz_properties

VERTEX = "element vertex 1; " + xyz_properties("float")
INDICES = "property list uchar int vertex_indices"
ORDERS = [("binary_little_endian", "<"), ("binary_big_endian", ">")]


def test_obj_changes_only_geometry(_):
    text = ("# C:\\models\\\nmtllib a b.mtl\nusemtl \n\tv  {}1.5 2 3 0.10 0.2 0.3\n"
            "v {}4 5 6 2 # w\n"
            "vt 0.50 1\nvp 1 2 3\nvn {}1 0 0\ng a\\\nl 1 2 3\np 1 2\nf {} # 1 2\r\nf {}  ")
    expect("m.obj", text.format("", "", "", "1/1/1 2/2/2  -1/3/3", "1//1 2//1 3//1 4//1"),
           text.format("-", "-", "-", "-1/3/3  2/2/2 1/1/1", "4//1 3//1 2//1 1//1"), *MIRROR,
           says="2 points and 1 normal moved from gltf to unity, 2 faces reversed (obj; ")


def test_obj_winding(_):
    kept, turned = "v 0 0 1\nf 1 2 3\n", "v 0 0 1\nf 3 2 1\n"
    expect("m.obj", kept, kept, *MIRROR, "--winding", "keep", says="1 face kept")
    expect("m.obj", kept, kept, *to("turned"))
    expect("m.obj", kept, turned, *to("turned"), "--winding", "reverse")
    # Its matrix is a mirror, but the world is not mirrored, and both have the same front.
    expect("m.obj", kept, kept, *to("mirrored"))
    expect("m.obj", "v 1 0 0\nf 1 2 3\n", "v 50 40 1\nf 1 2 3\n", *to("image"), warns="--winding")


def test_obj_is_known_by_its_content(_):
    expect("m.dat", "o a\nv 1 2 3\n".encode("utf-16"), "o a\nv -1 2 3\n".encode("utf-16"), *MIRROR)


def test_obj_very_long_lines(_):
    corners = [str(i) for i in range(1, 200000)]
    comment = "#" + "x" * 3000000 + "\nv 0 0 0\nf "
    expect("m.obj", comment + " ".join(corners), comment + " ".join(corners[::-1]), *MIRROR)


def test_obj_warnings(_):
    expect("m.obj", "v 1,5 2 3\n", "v -1.5 2 3\n", *MIRROR, warns="decimal commas")
    expect("m.obj", "v 0 0 0\nvx 1 2 3\n", "v 0 0 0\nvx 1 2 3\n", *MIRROR, warns="m.obj:2:1")
    surface = "v 0 0 0\ncstype bezier\nsurf 0 1 0 1 \\\n1 2 3 4\nend\n"
    expect("m.obj", surface, surface, *MIRROR, warns="free-form")
    expect("m.obj", surface, surface, *to("turned"))


def test_obj_errors(_):
    refuse("m.obj", "v 1 2 3\nv 1 2\n", ["m.obj:2:6", "where z should be"], *MIRROR)
    refuse("m.obj", "v 1 \\\n 2x 3\n", ["m.obj:2:2", "'2x'"], *MIRROR)
    refuse("m.obj", "v 1, 2, 3\n", ["'1,'"], *MIRROR)
    refuse("m.obj", "1 2 3\n", ["not an OBJ"], *MIRROR)
    for cut in ["f 1 2", "f 1/1 2/2 3", "f 1/1 2/2 3/", "f 1 2 3 \\\n", "v 1"]:
        refuse("m.obj", "v 1 2 3\n" + cut, ["m.obj:2:", "truncated"], *MIRROR)


def test_ply_every_type(_):
    types = {"char": "b", "uint8": "B", "int16": "h", "ushort": "H", "int": "i", "uint32": "I",
             "int64": "q", "float32": "f", "float64": "d"}
    for encoding, order in ORDERS:
        for name, code in types.items():
            header = f"obj_info a; element vertex 1; property uchar r; {xyz_properties(name)}"
            z = 3 if code.isupper() else -3
            expect("m.ply", ply(encoding, header, pack(f"{order}B3{code}", 9, 1, 100, z)),
                   ply(encoding, header, pack(f"{order}B3{code}", 9, 100, 1, z)), *to("mirrored"))


def test_ply_mixed_types_in_any_order(_):
    header = "element vertex 1; property double z; property short x; property float y"
    for encoding, order in ORDERS:
        expect("m.ply", ply(encoding, header, pack(order + "dhf", 0.1, 7, 2)),
               ply(encoding, header, pack(order + "dhf", 0.1, -2, 7)), *to("turned"))


def test_ply_per_corner_lists(_):
    header = (f"element face 2; property list uchar float texcoord; property uchar flags; "
              f"property list ushort short vertex_index; {xyz_properties('float', 'n')}; "
              f"element edge 1; property list uchar int ends; element vertex 1; "
              f"property list uchar uchar seen; {xyz_properties('float')}")
    codes = "B6fBH3h3f BBH4h3f B2i B2B3f"
    before = [6, 1, 2, 3, 4, 5, 6, 9, 3, 0, 1, 2, 1, 0, 0], [0, 8, 4, 0, 1, 2, 3, -1, 0, 0], \
        [2, 0, 1], [2, 7, 8, 1, 2, 3]
    after = [6, 5, 6, 3, 4, 1, 2, 9, 3, 2, 1, 0, -1, 0, 0], [0, 8, 4, 3, 2, 1, 0, 1, 0, 0], \
        [2, 0, 1], [2, 7, 8, -1, 2, 3]
    for encoding, order in ORDERS:
        expect("m.ply", *(ply(encoding, header, pack(order + codes, *sum(records, [])))
                          for records in (before, after)), *MIRROR)
    expect("m.ply", *(ply("ascii", header, "".join(" ".join(map(str, r)) + "\n" for r in records))
                      for records in (before, after)), *MIRROR)


def test_ply_many_faces_of_mixed_sizes(_):
    faces = [list(range(i, i + 3 + i % 7 // 5)) for i in range(40000)]
    header = f"{VERTEX}; element face {len(faces)}; {INDICES}; property uchar red"

    def mesh(x, step):
        return ply("binary_little_endian", header, pack("<3f", x, 0, 0) + b"".join(
            pack(f"<B{len(face)}iB", len(face), *face[::step], 3) for face in faces))
    expect("m.ply", mesh(1, 1), mesh(-1, -1), *MIRROR)


def test_ply_strips(_):
    header = f"{VERTEX}; element tristrips 1; property list int int vertex_indices; property int m"
    before = [0, 1, 2, 3, -1, 4, 4, 5, 6, -1, 7, 8, 9]
    after = [0, 0, 1, 2, 3, -1, 4, 5, 6, -1, 7, 7, 8, 9]

    def mesh(encoding, order, x, strips):
        numbers = [len(strips), *strips, 77]
        return ply(encoding, header, pack(f"{order}3f{len(numbers)}i", x, 0, 0, *numbers) if order
                   else f"{x} 0 0\n{' '.join(map(str, numbers))}\n")
    for form in [*ORDERS, ("ascii", "")]:
        expect("m.ply", mesh(*form, 1, before), mesh(*form, -1, after), *MIRROR)
        expect("m.ply", mesh(*form, -1, after), mesh(*form, 1, before), *MIRROR)


def test_ply_integers(_):
    header = f"element vertex 2; {xyz_properties('uchar')}"
    refuse("m.ply", ply("ascii", header, "0 0 0\n1 2 3\n"), ["m.ply:9:1", "-1", "uint8"], *MIRROR)
    binary = ply("binary_little_endian", header, bytes([0, 0, 0, 0, 0, 200]))
    refuse("m.ply", binary, [f"byte {len(binary) - 1}", "300"], *to("shifted"))
    expect("m.ply", ply("ascii", header, "0 0 0\n1 2 3\n"),
           ply("ascii", header, "1 10 100\n2 12 103\n"), *to("shifted"), "--precision", "1",
           warns="rounded")


def test_ply_integer_normals_keep_their_length(_):
    header = f"{VERTEX}; {xyz_properties('char', 'n')}"
    expect("m.ply", ply("ascii", header, "1 0 0 0 127 0\n"),
           ply("ascii", header, "2 0 0 0 127 0\n"), *to("stretched"))


def test_ply_float32_precision(_):
    def cloud(kind, code):
        return ply("binary_little_endian", f"element vertex 1000; {xyz_properties(kind)}",
                   pack(f"<3000{code}", *(i * 0.0123 for i in range(3000))))
    convert("m.ply", cloud("float", "f"), *to("survey"), warns="float32")
    convert("m.ply", cloud("float", "f"), *to("shifted"))
    convert("m.ply", cloud("double", "d"), *to("survey"))
    refuse("m.ply", ply("ascii", VERTEX, "1e20 0 0\n"), ["1e+50", "float32"], *to("huge"))


def test_ply_text_as_it_is_saved(_):
    before, after = (ply("ascii", f"{VERTEX}; element face 1; {INDICES}", body).decode()
                     for body in ["\n1\t2\n3\n3 0 1\n2\n\n", "\n-1\t2\n3\n3 2\n1 0\n\n"])
    for line_end, encoding in [("\r\n", "utf-8-sig"), ("\r", "ascii"), ("\n", "utf-16")]:
        expect("m.ply", *(text.replace("\n", line_end).encode(encoding)
                          for text in (before, after)), *MIRROR)


def test_ply_data_that_starts_with_a_line_end(_):
    for line_end in [b"\n", b"\r", b"\r\n"]:
        header = ply("binary_little_endian", f"element vertex 1; {xyz_properties('char')}")
        header = header.replace(b"\n", line_end)
        expect("m.ply", header + b"\n\r\n", header + b"\xf6\r\n", *MIRROR)


def test_ply_warns_of_what_it_leaves(_):
    camera = f"{VERTEX}; element camera 1; {xyz_properties('float')}"
    expect("m.ply", ply("ascii", camera, "1 2 3\n4 5 6\n"), ply("ascii", camera, "-1 2 3\n4 5 6\n"),
           *MIRROR, warns="old frame")
    expect("m.ply", *(ply("binary_little_endian", VERTEX, pack("<6f", x, 2, 3, 4, 5, 6))
                      for x in (1, -1)), *MIRROR, warns="more data")


def test_ply_errors(_):
    two = VERTEX.replace("1", "2")
    for content, words in [
        (ply("ascii", two, "1 2\n4 5 6\n"), ["m.ply:8:1", "fewer"]),
        (ply("ascii", two, "1 2 3 4\n4 5 6\n"), ["m.ply:8:1", "more"]),
        (ply("ascii", two, "1 2 3\n"), ["m.ply:9:1", "1 of the 2"]),
        (ply("ascii", VERTEX, "1 2 3\n4 5 6\n"), ["m.ply:9:1", "more data"]),
        (ply("ascii", "element vertex 1; property float x", "1\n"), ["no y"]),
        (ply("ascii", "element vertex 1; property half x"), ["m.ply:4:10", "'half'"]),
        (ply("ascii", "element vertex -1"), ["'-1'"]),
        (ply("binary_little_endian", VERTEX.replace("1", "4000000000")), ["m.ply:3:1", "promises"]),
        (ply("binary_little_endian", VERTEX.replace("1", "9" * 19)), ["promises"]),
        (ply("binary_little_endian", f"{VERTEX}; element face 1; {INDICES}", bytes(12) + b"\3ab"),
         ["at byte", "face 1 of 1"]),
        (b"solid cube\n", ["starts with"]),
    ]:
        refuse("m.ply", content, words, *MIRROR)


tap.main()
