// Transforms as people paste them. Every file in pastes/ is the same one.
#include <glob.h>
#include <stdio.h>

#include "identify/paste.h"

static const double the_pose[3][4] = {{0.8, -0.6, 0, 1.5}, {0.6, 0.8, 0, -2}, {0, 0, 1, 0.25}};
static const double the_turn[3][4] = {{0.8, -0.6, 0, 0}, {0.6, 0.8, 0, 0}, {0, 0, 1, 0}};

static Reading read_file(const char *name, const char *as) {
    char bytes[4096];
    FILE *file = fopen(name, "rb");
    size_t size = CHECK(file, "cannot open %s", name) ? fread(bytes, 1, sizeof bytes, file) : 0;
    if (file)
        (void)fclose(file);
    return read_bytes(bytes, size, as);
}

static void check_reads(const char *name, Reading reading, const double wanted[3][4]) {
    const char *output = output_of(reading);
    CHECK(is_near(&reading, wanted, 2e-6) && !strstr(output, "ambiguous"), "%s:\n%s", name, output);
}

static void every_paste_is_the_pose(void) {
    glob_t found;
    CU_ASSERT_FATAL(glob("pastes/*.txt", 0, NULL, &found) == 0); // NOLINT(concurrency-mt-unsafe)
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_reads(found.gl_pathv[i], read_file(found.gl_pathv[i], ""), the_pose);
    globfree(&found);
}

// With no translation to go by, only the words can tell a turn from its opposite.
static void the_text_gives_its_own_order(void) {
    static const char *const pastes[] = {
        "Basis(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1)",
        "Basis(Vector3(0.8, 0.6, 0), Vector3(-0.6, 0.8, 0), Vector3(0, 0, 1))",
        "[X: (0.8, 0.6, 0), Y: (-0.6, 0.8, 0), Z: (0, 0, 1)]",
        "[X: (0.8, 0.6, 0, 0), Y: (-0.6, 0.8, 0, 0), Z: (0, 0, 1, 0), W: (0, 0, 0, 1)]",
        "Projection(0.8, 0.6, 0, 0, -0.6, 0.8, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)",
        "Transform3D(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1, 0, 0, 0)",
        "\"matrix\" : [\n 0.8, 0.6, 0, 0, -0.6, 0.8, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]",
        "glm::mat3(0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1)",
        "simd_float3x3([[0.8, 0.6, 0.0], [-0.6, 0.8, 0.0], [0.0, 0.0, 1.0]])",
        ("simd_float3x3(SIMD3<Float>(0.8, 0.6, 0), SIMD3<Float>(-0.6, 0.8, 0), SIMD3<Float>(0, 0, "
         "1))"),
        "simd_float3x3(rows: [[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])",
        ("SCNMatrix4(m11: 0.8, m12: 0.6, m13: 0, m14: 0, m21: -0.6, m22: 0.8, m23: 0, m24: 0, "
         "m31: 0, m32: 0, m33: 1, m34: 0, m41: 0, m42: 0, m43: 0, m44: 1)"),
        ("DOMMatrix {a: 0.8, b: 0.6, c: -0.6, d: 0.8, e: 0, f: 0, m11: 0.8, m12: 0.6, m13: 0, m14: "
         "0, "
         "m21: -0.6, m22: 0.8, m23: 0, m24: 0, m31: 0, m32: 0, m33: 1, m34: 0, m41: 0, m42: 0, "
         "m43: 0, m44: 1, is2D: true}"),
        "transform: matrix(0.8, 0.6, -0.6, 0.8, 0, 0);",
        "Float32Array(9) [0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1]",
        "Matrix3 {\n  elements: [\n 0.8, 0.6, 0, -0.6,\n 0.8, 0, 0, 0,\n 1\n ]\n}",
        "new THREE.Matrix3().set(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1)",
        "// column-major\nfloat m[9] = {0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1};",
        "Matrix(rowMajor) m00=0.8 m10=0.6 m20=0 m01=-0.6 m11=0.8 m21=0 m02=0 m12=0 m22=1",
        "(9) [0.8, 0.6, 0, -0.6, 0.8, 0, 0, 0, 1]",
        "{\"children\": [1, 2, 3, 4], \"rotation\": [0, 0, 0.31622776, 0.9486833]}",
        "{x: 0, y: 0, z: 0.3162278, w: 0.9486833}\norientation_covariance: [1,0,0,0,1,0,0,0,1]",
        "w: 0.9486833, x: 0, y: 0, z: 0.31622776",
        "{\"z\": 0.31622776, \"w\": 0.9486833, \"y\": 0, \"x\": 0}",
        "<Quaternion (w=0.948683, x=0.0000, y=0.0000, z=0.316228)>",
        "q.w() = 0.9486833; q.x() = 0; q.y() = 0; q.z() = 0.31622776;",
        "Quaternion (w, x, y, z): 0.9486833 0 0 0.31622776",
        "q = [0.9486833, 0, 0, 0.31622776]  # w, x, y, z",
        "quat_wxyz = [0.9486833, 0, 0, 0.31622776]",
        "qw,qx,qy,qz\n0.9486833,0,0,0.31622776",
        "Rotation.from_quat([0, 0, 0.31622776, 0.9486833])",
        "Rotation.from_quat([0.9486833, 0, 0, 0.31622776], scalar_first=True)",
        "Eigen::Quaterniond q(0.9486833, 0, 0, 0.31622776);",
        "0i + -0j + 0.316228k + 0.948683",
        "0.948683 +0.000i -0.000j +0.316228k",
        "simd_quatf(ix: 0, iy: 0, iz: 0.31622776, r: 0.9486833)",
        "static_transform_publisher 0 0 0 0.6435011 0 0 a b  # 36.87 deg",
        "rpy: [0, 0, 36.869898]  # in degrees",
        "Euler {isEuler: true, _x: 0, _y: 0, _z: 0.6435011, _order: 'XYZ', …}",
    };
    for (size_t i = 0; i < COUNT_OF(pastes); i++)
        check_reads(pastes[i], read_paste(pastes[i], ""), the_turn);
}

static void utf16(void) {
    static const char text[] = "0.8 -0.6 0 1.5\r\n0.6 0.8 0 -2\r\n0 0 1 0.25\r\n";
    char bytes[2 * sizeof text] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        bytes[2 * i + 2] = text[i];
    check_reads(text, read_bytes(bytes, sizeof bytes, ""), the_pose);
}

// Each is the pose when it is read so, and is something else by default.
static void what_is_open_is_admitted_and_can_be_chosen(void) {
    static const char *const cases[][2] = {
        {"0.8 -0.6 0\n0.6 0.8 0\n0 0 1\n1.5 -2 0.25", "column_vectors"},
        {"0.8 -0.6 0 0.6 0.8 0 0 0 1 1.5 -2 0.25", "column_vectors"},
        {"R: 0.8 0.6 0 -0.6 0.8 0 0 0 1\nT: 1.5 -2 0.25", "row_vectors"},
        {"1.5 -2 0.25 0.9486833 0 0 0.31622776", "wxyz"},
        {"0.9486833 0 0 0.31622776 1.5 -2 0.25", "wxyz"},
        {"([1.5, -2, 0.25], [0.9486833, 0, 0, 0.31622776])", "wxyz"},
        {"\"translation\": [1.5, -2, 0.25], \"rotation\": [0.9486833, 0, 0, 0.31622776]", "wxyz"},
        {"1.5 -2 0.25 0.6435011 0 0", "ypr"},
        {"0 0 0.6435011 1.5 -2 0.25", "translation_last"},
        {"1.5 -2 0.25 0 0 0.6435011 base camera", "rpy"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Reading reading = read_paste(cases[i][0], "");
        const char *output = output_of(reading);
        CHECK(!is_near(&reading, the_pose, 0.01) &&
                  (strstr(output, "ambiguous") || strstr(output, "probably")),
              "%s", output);
        CHECK_SAYS(output, xf_format(test_arena(), "%s gives 36.87 deg about z", cases[i][1]));
        reading = read_paste(cases[i][0], cases[i][1]);
        CHECK(is_near(&reading, the_pose, 1e-6), "%s:\n%s", cases[i][0], output_of(reading));
    }
}

// Quarter turns about x and then z take x to y, y to z and z to x.
static void angles_turn_in_the_chosen_order(void) {
    static const double cycle[3][4] = {{0, 0, 1, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}};
    static const char *const cases[][2] = {
        {"rotation: 90 0 90", "rpy"},
        {"rotation: 90 90 0", "zyx"},
        {"rotation: 0 90 90", "zxy"},
        {"rotation: 69.2820323 69.2820323 69.2820323", "rotvec"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Reading reading = read_paste(cases[i][0], cases[i][1]);
        CHECK(is_near(&reading, cycle, 1e-6), "%s:\n%s", cases[i][0], output_of(reading));
    }
    CHECK_SAYS(output_of(read_paste("rpy: 0 0 3 # 172 deg", "")), "--as deg gives 3 deg about z");
    CHECK_SAYS(output_of(read_paste("rpy: 0 0 3", "deg")), "z: 3 deg) }");
}

static void answers_that_make_no_difference_are_not_offered(void) {
    CU_ASSERT_PTR_NULL(strstr(output_of(read_paste("0.5 0.5 0.5 0.5", "")), "ambiguous"));
    CU_ASSERT_PTR_NULL(
        strstr(output_of(read_paste("xyz: 1 2 3\nrotation: 0 0 0", "")), "ambiguous"));
}

static void what_is_no_transform_is_refused_with_the_cause(void) {
    static const char *const cases[][3] = {
        {"", "no numbers"},
        {"1 0 0 0 1 0 0 0", "8 numbers"},
        {"1 0 0\n0 1 0", "6 numbers"},
        {"1 2 3", "3 numbers"},
        {"[[1, 0, 0], [0, 1], [0, 0, 1, 0]]", "row 2 has 2 numbers"},
        {"1 0 0 0 0 1\n0 0 0 0 1 0", "3 or 4 rows"},
        {"[[1, 0, 0], [0, nan, 0], [0, 0, 1]]", "`nan` on line 1 is not a finite number"},
        {"1 0 0\n0 1e999 0\n0 0 1", "`1e999` on line 2 is too large"},
        {"[[cos(1), 0, 0], [0, 1, 0], [0, 0, 1]]", "`cos` on line 1 needs working out"},
        {"[[1/2, 0, 0], [0, 1, 0], [0, 1]]", "`/` on line 1 needs working out"},
        {"[[1 - 2, 0], [0, 1, 0], [0, 0, 1]]", "between two numbers"},
        {"\\begin{pmatrix} \\frac{1}{2} & 0 \\\\ 0 & 1 & 0 \\\\ 0 & 0 & 1 \\end{pmatrix}",
         "`frac`"},
        {"[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [a, b, c, d]]", "`a` on line 1 stands where"},
        {"[[1, 0, 0], [0, 1, 0], [0, 0, 1], [x, y, z]]", "`x` on line 1 stands where"},
        {"[[a, b, c, d], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]", "`a` on line 1 stands where"},
        {"[[1, 0, 0], [0, θ, 0], [0, 0, 1]]", "a symbol on line 1"},
        {"#N/A,0,0,0\n0,1,0,0\n0,0,1,0\n0,0,0,1", "`#N/A` on line 1 is not a number"},
        {"1,,0,0\n0,,0,0\n0,,1,0\n0,,0,1", "leaves out a number"},
        {"0 1- 0\n1 0 0\n0 0 1", "`1-` on line 1 is not a number"},
        {"[[0x10, 0, 0], [0, 1, 0], [0, 0, 1]]", "`0x10` on line 1 is not a number"},
        {"np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).T", "`.T` on line 1 changes the matrix"},
        {"-[[0, -1, 0], [1, 0, 0], [0, 0, 1]]", "negates"},
        {"2 * [[0, -1, 0], [1, 0, 0], [0, 0, 1]]", "needs working out"},
        {"[[0, -1, 0], [1, 0, 0], [0, 0, 1]] / 2", "changes the matrix"},
        {"np.linalg.inv([[0, -1, 0], [1, 0, 0], [0, 0, 1]])", "`inv` on line 1 needs working out"},
        {"K: [2, 0, 0, 0, 2, 0, 0, 0, 1]\nR: [1, 0, 0, 0, 1, 0, 0, 0, 1]", "more than one matrix"},
        {"R: 1 0 0 0 1 0 0 0\nT: 1 2 3", "8 numbers after `R`"},
        {"R: 1 0 0 0 1 0 0 0 1\nt1: 1 2 3\nt2: 4 5 6", "more than one translation"},
        {"Array(16) [ 1, 0, 0, 0, 0, 1, 0, 0, 0, … ]", "cut short"},
        {"[1, 2, 3, 4]", "has length 5.477"},
        {"[0, 0, 0, 0]", "has length 0"},
        {"position: {x: 1, y: 2, z: 3}\norientation: {z: 0.6, w: 0.8}", "do not make a whole"},
        {"1 0 0 1\n0 1 0 2\n0 0 1 3", "3x4", "row_vectors"},
        {"1 0 0 0 1 0 0 0 1", "`wxyz` does not apply", "wxyz"},
        {"x: 0, y: 0, z: 0.6, w: 0.8", "`wxyz` does not apply", "wxyz"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *problem = read_paste(cases[i][0], cases[i][2] ? cases[i][2] : "").problem;
        CHECK(problem && strstr(problem, cases[i][1]), "%s: %s", cases[i][0],
              problem ? problem : "read");
    }
    char *large = memset(xf_alloc(test_arena(), PASTE_LIMIT + 2, 1), ' ', PASTE_LIMIT + 1);
    CHECK_SAYS(output_of(read_paste(large, "")), "over 64 KiB");
}

static void numbers_that_are_left_out_are_mentioned(void) {
    const char *output = output_of(read_paste("K: 500 0 320 0 500 240 0 0 1\nT: 1 2 3", ""));
    CHECK_SAYS(output, "left out: 3 numbers after `T`");
    CU_ASSERT_PTR_NULL(strstr(output_of(read_file("pastes/tf_ypr.txt", "")), "left out"));
}

static void tf_names_its_frames(void) {
    static const char *const cases[][2] = {{"pastes/tf_ypr.txt", "/camera_1 -> /base_link"},
                                           {"pastes/tf_launch.txt", "link1 -> base"},
                                           {"pastes/tf_flags.txt", "robot_1 -> world"},
                                           {"pastes/tf_python.txt", "turtle -> world"},
                                           {"pastes/tf_python_flags.txt", "turtle -> world"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_SAYS(output_of(read_file(cases[i][0], "")), cases[i][1]);
}

SUITE(TEST(every_paste_is_the_pose), TEST(the_text_gives_its_own_order), TEST(utf16),
      TEST(what_is_open_is_admitted_and_can_be_chosen), TEST(angles_turn_in_the_chosen_order),
      TEST(answers_that_make_no_difference_are_not_offered),
      TEST(what_is_no_transform_is_refused_with_the_cause),
      TEST(numbers_that_are_left_out_are_mentioned), TEST(tf_names_its_frames));
