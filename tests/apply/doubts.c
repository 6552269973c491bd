// Files that could be read in two ways. Each is read rightly, questioned or refused, and files that
// only look a little like them pass in silence.
#include <string.h>

#include "support/random.h"
#include "through_library.h"

#define MIRROR "gltf unity" // (x, y, z) becomes (-x, y, z)
#define PLY_XYZ                                                                                    \
    "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float " \
    "z\n"
#define PLY_FACE "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
#define PCD_XYZ "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1\n"

typedef struct {
    const char *name, *ends, *input;
    const char *ending; // of the output; NULL if the file is refused
    const char *words;  // of the only diagnostic; NULL if there is none
    const char *options;
} Case;

static void check_outcome(const char *what, const Text *output, bool refused, const char *words) {
    const char *report = xfold_report_text(test_report());
    CHECK(!output == refused, "%s is %srefused: %s", what, output ? "not " : "", report);
    CHECK(words ? strstr(report, words) && !xfold_report_diagnostic(test_report(), 1) : !*report,
          "%s gives \"%s\"", what, report);
}

static void check_case(Case test) {
    const Text *output =
        apply_between(test.ends, test.name, test.input, strlen(test.input), test.options);
    check_outcome(test.input, output, !test.ending, test.words);
    if (output && test.ending)
        CHECK(output->length >= strlen(test.ending) &&
                  strcmp(xf_string(output) + output->length - strlen(test.ending), test.ending) ==
                      0,
              "%s becomes %s", test.input, xf_string(output));
}

static void check(const char *name, const char *ends, const char *input, const char *ending,
                  const char *words) {
    check_case((Case){name, ends, input, ending, words, NULL});
}

static void table(const char *input, const char *ending, const char *words) {
    check("t.txt", MIRROR, input, ending, words);
}

static void a_first_column_of_numbers_or_times_is_no_x(void) {
    const char *survey =
        "1,50.125,20.5,31.75,PIN\n2,51.25,23.75,32.5,PIN\n100,52.5,19.25,30.25,K\n";
    table(survey, NULL, "--columns 2,3,4");
    check_case((Case){"t.csv", MIRROR, survey, "100,-52.5,19.25,30.25,K\n", NULL, "columns=2,3,4"});
    check_case((Case){"t.csv", MIRROR, survey, "-100,52.5,19.25,30.25,K\n", NULL, "columns=1,2,3"});
    table("1,5.5,2.5,3.5,\"a\nb\"\n4,6.5,2.5,1.5,c\n9,7.5,1.5,2.5,d\n", NULL, "point's number");
    table("907 1.5 2.5 3.5 1 7\n12 2.5 3.5 4.5 1\n455 3.5 4.5 5.5 2\n", NULL, "point's number");
    table("7;1,5;2,5;0\n9;2,5;3,5;0\n30;3,5;1,5;0\n", "", "point's number");
    table("0 1.5 2.5 3.5\n0 2.5 3.5 4.5\n1 3.5 4.5 5.5\n", "", "point's number");
    table("1 50125 20500 31750\n2 51250 23750 32500\n3 52500 19250 3025\n9 1 2 3\n", "", "number");
    table("1305031102.17 1.34 0.62 0.66\n", NULL, "a time");
    table("0.5 1.5 2.5 0.5 0.5 0.5 0.5 0.5\n", NULL, "a time");
    table("0.1 1.5 2.5 3.5\n0.2 1.7 2.5 3.6\n0.3 1.8 2.4 3.8\n", "", "a time");
    table("1 0 0 5.5 0 1 0 6.5 0 0 1 7.5\n", NULL, "--columns 4,8,12");
    table("1.5 2 3 0.5 0.5 0.5 0.5\n", "-1.5 2 3 0.5 0.5 0.5 0.5\n", "quaternion");
}

static double uniform(Random *random) {
    return (double)xf_random_below(random, 100000) / 100000;
}

static void put_plain_row(Text *text, int kind, int i, Random *random) {
    double x = 20 * uniform(random) - 10;
    double y = 20 * uniform(random) - 10;
    double z = 5 * uniform(random);
    double last = uniform(random);
    int line = i / 7;
    switch (kind) {
    case 0: xf_print(text, "%g %g %g\n", x, y, z); break;
    case 1: xf_print(text, "%g %g %g %g\n", x, y, z, last); break;
    case 2: xf_print(text, "%g %g %g %.0f 0 255\n", x, y, z, 255 * last); break;
    case 3: xf_print(text, "%g %g %g %g\n", x, y, z, 1000 * last); break;
    case 4: xf_print(text, "%d 4 2 %.0f\n", i, 9 * last); break; // voxels, x fastest
    case 5: xf_print(text, "%d %d %.0f 1\n", line, i % 7, z); break;
    case 6: xf_print(text, "%.0f %.0f %.0f %.0f\n", 9 * x + 90, 9 * y + 90, z, 9 * last); break;
    case 7:
        xf_print(text, "%g 2.5 %g %g\n", 0.5 * i + 0.5, z, 90 * last);
        break; // a line of a grid
    default: xf_print(text, "%d %g %g %g\n", line, 0.25 + i % 7, z, last); break;
    }
}

static void plain_clouds_and_voxels_are_not_questioned(void) {
    static const int counts[] = {1, 10, 40, 1500};
    Random random = {12};
    for (int kind = 0; kind < 9; kind++) {
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            Text text = {.arena = test_arena()};
            for (int row = 0; row < counts[i]; row++)
                put_plain_row(&text, kind, row, &random);
            const Text *output = apply_between(MIRROR, "t.xyz", text.chars, text.length, NULL);
            check_outcome(xf_format(test_arena(), "cloud %d of %d", kind, counts[i]), output, false,
                          NULL);
        }
    }
    table("1 2 3 255\n4 5 6 128\n7 8 9 0\n", "-7 8 9 0\n", NULL);
    table("0 0 0 1\n1 1 1 1\n2 2 2 1\n", "-2 2 2 1\n", NULL);
    table("1.5 2.5 3.5 0.1\n2.5 3.5 4.5 0.2\n3.5 4.5 5.5 0.3\n", "-3.5 4.5 5.5 0.3\n", NULL);
    table("0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 1\n", "-1 1 1\n", NULL);
}

static void comments_name_columns(void) {
    check("t.txt", "colmap opengl",
          "#   POINT3D_ID, X, Y, Z, R, G, B, ERROR, TRACK[] as (IMAGE_ID, POINT2D_IDX)\n# Number "
          "of points: 2\n"
          "12 2.5 3.5 4.5 10 20 30 0.75 1 8 2 10\n907 1.5 2.5 3.5 10 20 30 0.5 1 7\n",
          "12 2.5 -3.5 -4.5 10 20 30 0.75 1 8 2 10\n907 1.5 -2.5 -3.5 10 20 30 0.5 1 7\n", NULL);
    check("t.txt", "opencv unity",
          "# timestamp tx ty tz qx qy qz qw\n1000.25 1.5 2.5 3.5 0.5 0.5 0.5 0.5\n",
          "1000.25 1.5 -2.5 3.5 0.5 0.5 0.5 0.5\n", "--body");
    table("#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m]\n9,1,2,3\n", "9,-1,2,3\n",
          NULL);
    table("%time,field.pose.position.x,field.pose.position.y,field.pose.position.z\n9,1,2,3\n",
          "9,-1,2,3\n", NULL);
    table("# id x y z\n9 1 2 3 255 0 0\n", "9 -1 2 3 255 0 0\n", NULL);
    table("# scan x y z ...\n9 1 2 3 4 5 6\n", "9 -1 2 3 4 5 6\n", NULL);
    table("# id x y z r g b\n1 2 3 4 5 6\n", NULL, "--columns");
    table("# lat lon alt\n48.1 11.5 520\n", NULL, "--columns");
    table("# range, azimuth, elevation\n48.1, 11.5, 5\n", NULL, "--columns");
    table("# time foo bar baz\n1 2 3 4\n", "-1 2 3 4\n", "may name the columns");
    table("# Exported by hand\n# time of scan\n1 2 3\n", "-1 2 3\n", NULL);
    table("# coordinates are x y z\n1 2 3 9 9 9\n", "-1 2 3 9 9 9\n", NULL);
}

static void vectors_that_stay_are_named(void) {
    table("x,y,z,qx,qy,qz,qw,vx,vy,vz\n1,2,3,0.6,0,0,0.8,0,1,0\n", "-1,2,3,0.6,0,0,0.8,0,1,0\n",
          "[not-converted]: 'qx'");
    table("x,y,z,Yaw (deg)\n1,2,3,90\n", "-1,2,3,90\n", "'Yaw'");
    table("x,y,z,magX,magY,magZ\n1,2,3,4,5,6\n", "-1,2,3,4,5,6\n", "'magZ'");
    table("x,y,z,x2,y2,z2\n1,2,3,4,5,6\n", "-1,2,3,4,5,6\n", "'z2'");
    table("x,y,z,pixel_x,pixel_y,Hz,quiz\n1,2,3,4,5,6,7\n", "-1,2,3,4,5,6,7\n", NULL);
}

static void stated_units_are_held_against_the_frames(void) {
    check("t.csv", "blender unreal", "X (ft),Y (ft),Z (ft)\n100,200,300\n", "", "unit as 'ft'");
    table("x\xEF\xBC\x88mm\xEF\xBC\x89,y,z\n1,2,3\n", "-1,2,3\n", "unit as 'mm'");
    table("x_mm y_mm z_mm\n1 2 3\n", "-1 2 3\n", "unit as 'mm'");
    table("x [m] y [m] z [cm]\n1 2 3\n", "-1 2 3\n", "unit as 'cm'");
    table("x;y;z\n[in];[in];[in]\n1;2;3\n", "-1;2;3\n", "unit as 'in'");
    table("x (\xC2\xB5m),y,z\n1,2,3\n", "-1,2,3\n", "unit as");
    table("# Units: feet\n1 2 3\n", "-1 2 3\n", "unit as 'feet'");
    table("# coordinates on a 5 cm grid\nx (metres),y,z,gap (mm)\n1,2,3,4\n", "-1,2,3,4\n", NULL);
    check("t.csv", "dicom nifti", "x [mm],y [mm],z [mm]\n1,2,3\n", "-1,-2,3\n", NULL);
    check("t.csv", "ros unreal", "x [m],y [m],z [m]\n1,2,3\n", "100,-200,300\n", "[stale-header]");
    const char *maya = "# This file uses centimeters as units.\nv 1 2 3\n";
    check("m.obj", MIRROR, maya, "v -1 2 3\n", "'centimeters'");
    check("m.obj", "maya gltf", maya, "v 0.01 0.02 0.03\n", NULL);
}

static void compass_names_follow_the_source(void) {
    const char *survey = "Point,Easting,Northing,Elevation,Code\n1,5000.125,2000.5,31.75,IP\n";
    check("t.csv", "enu ned", survey, "\n1,2000.5,5000.125,-31.75,IP\n", "out of date");
    check("t.csv", "enu enu", survey, survey, NULL);
    check("t.csv", "enu ned", "P,N,E,Z,D\n1,20,50,3,IP\n", "1,50,20,-3,IP\n", "out of date");
    check("t.csv", "ned enu", "north,east,depth\n1,2,3\n", "2,1,-3\n", "out of date");
    check("t.csv", "ned enu", survey, NULL, "--columns");
    check("t.csv", "ros unity", survey, NULL, "--columns");
    check("t.csv", "enu ned", "east,north,height,elevation\n1,2,3,4\n", NULL, "both z");
}

static void totals_are_no_points(void) {
    table("name,x,y,z\nP1,1,2,3\nP2,2,3,4\nTotal,3,5,7\n", "", ":4:1: warning[assumed]");
    table("x;y;z;name\n1;2;3;a\n1;2;3;Grand total:\n4;5;6;b\n", "", "'Grand total:'");
    table("n,x,y,z\na,1,2,3\nb,2,3,4\nc,1.5,0,1\n,4.5,5,8\n\n", "", "sum of those above");
    table("n,x,y,z\nTotal station,1,2,3\n# Total,1,2,3\n", "", NULL);
}

static void rasters_are_refused(void) {
    check("g.asc", MIRROR, "ncols 3\nnrows 1\ncellsize 1\n10.5 11.5 12.5\n", NULL, "Esri");
    check("g.csv", MIRROR, "NCOLS,3,\nNROWS,1,\n10.5,11.5,12.5\n", NULL, "Esri");
    table("north: 9\nsouth: 0\nrows: 1\ncols: 3\n1 2 3\n", NULL, "GRASS");
    table("COFF\n1 0 0\n1 2 3 9 9 9\n", NULL, "OFF");
    table("# Image list with two lines of data per image:\n1 1 0 0 0 1 2 3 1 a.jpg\n", NULL,
          "COLMAP");
    table("5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5\n", "", "raster");
}

static void what_other_programs_add_is_kept(void) {
    check("m.ply", MIRROR, PLY_XYZ "property bool keep\nend_header\n1 2 3 1\n", "-1 2 3 1\n", NULL);
    check("m.ply", MIRROR, PLY_XYZ PLY_FACE "1 2 3\n3 0 1 2 9\n", "3 2 1 0 9\n", "more values");
    check("m.ply", MIRROR, PLY_XYZ PLY_FACE "1 2 3\n1 2 3\n", NULL, "more values");
    check("c.pcd", MIRROR,
          "FIELDS ok x y z\nSIZE 1 4 4 4\nTYPE B F F F\nPOINTS 1\nDATA ascii\n1 1 0 0\n",
          "1 -1 0 0\n", NULL);
    check("m.ply", MIRROR,
          "ply\nformat binary_big_endian 1.0\nelement vertex 1\nproperty bool a\nproperty half b\n"
          "property char x\nproperty char y\nproperty char z\nend_header\nabb\1\2\3",
          "abb\xFF\2\3", NULL);
}

static void exporters_turn_their_models(void) {
    const char *model = "# Blender 3.4.1\nv 1 3 -2\n";
    check("m.obj", "blender unity", model, "", "`gltf`");
    check("m.obj", "blender_view unity", model, "", "`opengl`");
    check("m.obj", MIRROR, model, "v -1 3 -2\n", NULL);
    check("m.obj", "blender unity", "v 1 2 3\n", "v -1 3 -2\n", NULL);
}

static void a_default_viewpoint_moves_with_a_warning(void) {
    const char *cloud = PCD_XYZ "VIEWPOINT 0 0 0 1 0 0 0\nDATA ascii\n1 0 0\n";
    const char *moved = "0 0 0 0.5 0.5 -0.5 0.5\nDATA ascii\n0 0 1\n";
    check("c.pcd", "ros opencv", cloud, moved, "--viewpoint keep");
    check_case((Case){"c.pcd", "ros opencv", cloud, moved, NULL, "viewpoint=move"});
    check_case((Case){"c.pcd", "ros opencv", cloud, "0 0 0 1 0 0 0\nDATA ascii\n0 0 1\n", NULL,
                      "viewpoint=keep"});
    check("c.pcd", MIRROR, cloud, "0 0 0 1 0 0 0\nDATA ascii\n-1 0 0\n", NULL);
}

static void check_bin(const char *what, const void *bytes, size_t size, bool refused,
                      const char *words) {
    check_outcome(what, apply_between(MIRROR, "s.bin", bytes, size, NULL), refused, words);
}

static void a_bin_file_may_be_no_scan(void) {
    enum { COUNT = 2400 };
    static float wide[COUNT];
    static float unit[COUNT];
    static float scan[COUNT];
    static float bright[COUNT];
    static double doubles[COUNT];
    static double round_doubles[COUNT];
    static int32_t integers[COUNT];
    Random random = {3};
    for (int i = 0; i < COUNT; i++) {
        doubles[i] = 80 * uniform(&random) - 40;
        round_doubles[i] = i + 1;
        integers[i] = i;
        wide[i] = (float)doubles[i];
        unit[i] = (float)uniform(&random);
        scan[i] = i % 4 == 3 ? unit[i] : wide[i];
        bright[i] = i % 4 == 3 ? 255 * unit[i] : wide[i];
    }
    check_bin("a scan", scan, sizeof scan, false, NULL);
    check_bin("a bright scan", bright, sizeof bright, false, NULL);
    check_bin("a cut scan", scan, sizeof scan - 4, true, "[truncated]");
    check_bin("four points", (float[]){1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, 48, false,
              "--stride 12");
    check_bin("packed points", wide, sizeof wide, false, "--format kitti");
    check_bin("packed points in a unit cube", unit, sizeof unit, false, "--stride 12");
    check_bin("an odd number of them", wide, sizeof wide - 12, true, "[unknown-format]");
    check_bin("doubles", doubles, sizeof doubles, true, "[unknown-format]");
    check_bin("round doubles", round_doubles, sizeof round_doubles, false, "[assumed]");
    check_bin("integers", integers, sizeof integers - 2, true, "[unknown-format]");
    check_outcome("a stated scan",
                  apply_between(MIRROR, "s.bin", wide, sizeof wide, "format=kitti"), false, NULL);
}

SUITE(TEST(a_first_column_of_numbers_or_times_is_no_x),
      TEST(plain_clouds_and_voxels_are_not_questioned), TEST(comments_name_columns),
      TEST(vectors_that_stay_are_named), TEST(stated_units_are_held_against_the_frames),
      TEST(compass_names_follow_the_source), TEST(totals_are_no_points), TEST(rasters_are_refused),
      TEST(what_other_programs_add_is_kept), TEST(exporters_turn_their_models),
      TEST(a_default_viewpoint_moves_with_a_warning), TEST(a_bin_file_may_be_no_scan));
