// The edits of the automatic checks and the warnings: following them gives the file that was meant.
#include <math.h>

#include "language/load.h"
#include "middle/verify/diagnosis/edits.h"
#include "support/random.h"

#define MILLIMETRES "convention small like ros { unit mm }; frame a : small; frame b : ros\n"

// The text after the edits of note `rank`, counting only the notes that have some; or NULL.
static const char *mended(const char *text, size_t rank) {
    const Program *program = load(text);
    if (!program->diagnostics.all.count)
        return NULL;
    const Diagnostic *diagnostic = program->diagnostics.all.items[0];
    const Source *source = program->sources.items[0];
    for (size_t i = 0; i < diagnostic->notes.count; i++) {
        Edits edits = diagnostic->notes.items[i].edits;
        if (edits.count && rank-- == 0 && xf_settle_edits(test_arena(), &edits))
            return xf_edited_text(test_arena(), (Span){source, 0, (uint32_t)source->length}, edits);
    }
    return NULL;
}

static void mends_to(const char *frames, const char *wrong, size_t rank, const char *right) {
    const char *text = mended(xf_format(test_arena(), "%s%s", frames, wrong), rank);
    if (CHECK(text && strcmp(text + strlen(frames), right) == 0, "%s\nbecame %s", wrong,
              text ? text + strlen(frames) : "nothing"))
        is_sound(load(text));
}

// `claim` is not there when the advice is given, so it cannot steer it.
static void comes_true(const char *text, const char *claim) {
    const char *edited = mended(text, 0);
    if (CHECK(edited != NULL, "no edits for %s", text))
        CHECK(is_sound(load(xf_format(test_arena(), "%s\n%s", edited, claim))), "%s", edited);
}

#define POSE(x) "matrix column_vectors [[0,-1,0," #x "], [1,0,0,0], [0,0,1,0]]"
#define TRANSFORM(steps) "transform a -> b { " steps " }"

static void a_scale_goes_where_translations_come_out_right(void) {
    static const char *const steps[] = {
        TRANSFORM(POSE(1200)),
        TRANSFORM(POSE(1.2)),
        TRANSFORM(POSE(1200) " mm"),
        TRANSFORM("rotate 90 deg about z; translate 1200 mm x"),
        TRANSFORM(POSE(700) "; translate 0.5 m x"),
        TRANSFORM("inverse { translate -1.2 m x; rotate 90 deg about z }"),
        "steps pose { " POSE(1200) " }\n" TRANSFORM("use pose"),
        "steps pose { " POSE(1.2) " }\n" TRANSFORM("use pose"),
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        comes_true(xf_format(test_arena(), MILLIMETRES "%s", steps[i]),
                   "assert a -> b maps origin to (1.2, 0, 0)\n"
                   "assert a -> b maps direction (0, 0, 1000) to (0, 0, 1)");
    comes_true("convention small like opencv { unit mm }; frame a : small; frame b : "
               "opencv_image\n" TRANSFORM(
                   "translate 1 m z; matrix column_vectors [[500,0,320], [0,500,240], [0,0,1]]"),
               "assert a -> b maps point (200, 0, 1000) to (370, 240, 2)");
}

static void an_unlikely_reading_gets_no_edits(void) {
    CU_ASSERT(mended(MILLIMETRES TRANSFORM(POSE(1200)), 1) == NULL);
    mends_to(MILLIMETRES, TRANSFORM(POSE(40)), 0, TRANSFORM(POSE(40) "; scale 0.001"));
    mends_to(MILLIMETRES, TRANSFORM(POSE(40)), 1, TRANSFORM("scale 0.001; " POSE(40)));
}

static void edits_keep_a_block_s_layout(void) {
    mends_to(MILLIMETRES, "transform a -> b {}", 0, "transform a -> b { scale 0.001 }");
    mends_to(MILLIMETRES, "transform a -> b {\n  " POSE(1200) " # measured\n}", 0,
             "transform a -> b {\n  " POSE(1200) " # measured\n  scale 0.001\n}");
    mends_to("frame a : ros\n",
             "frame b : opencv in a {\n  rotate -90 deg about x\n  rotate -90 deg about z\n"
             "  translate 1 m up\n}",
             0, "frame b : opencv in a {\n  translate 1 m up\n}");
}

static void a_mirror_is_mended_at_its_cause(void) {
    const char *hands = "frame a : ros; frame b : unity\n";
    mends_to(hands, TRANSFORM("translate 1 m x"), 0, TRANSFORM("convert; translate 1 m x"));
    mends_to(hands, TRANSFORM("translate 1 m x"), 1, TRANSFORM("translate 1 m x; convert"));
    mends_to(hands, TRANSFORM("reflect y; convert"), 0, TRANSFORM("convert"));
    mends_to(hands, TRANSFORM("convert; basis z, (-0.6, 0.8, 0), (0.8, 0.6, 0)"), 0,
             TRANSFORM("basis z, (-0.6, 0.8, 0), (0.8, 0.6, 0)"));
    mends_to("frame a : opencv; frame b : opengl\n", TRANSFORM("scale (1, 1, -1)"), 0,
             TRANSFORM("convert"));
    mends_to("frame a : ros; frame b : unreal\n", TRANSFORM("translate 1 m up"), 0,
             TRANSFORM("convert; translate 1 m up"));
}

static void a_camera_matrix_becomes_a_pinhole(void) {
    comes_true("frame a : flu; frame b : opencv_image\n" TRANSFORM(
                   "matrix row_vectors row_major [2000,0,0, 10,2000,0, 900,600,1]"),
               "assert a -> b maps point (10, -1, 0.5) to (1099.5, 500, 10)");
}

#define TWO_BODIES "frame a : ros; frame b : ros\n"

static const char *pasted(const char *words, const double rotation[9], int negated) {
    Text text = {.arena = test_arena()};
    for (int i = 0; i < 9; i++)
        xf_print(&text, "%s%.5f", i ? ", " : "", i == negated ? -rotation[i] : rotation[i]);
    return xf_format(test_arena(), TRANSFORM("%s [%s]"), words, xf_string(&text));
}

// Whichever it brings, a mirror or a stretch.
static void a_lost_sign_is_found(void) {
    static const char *const forms[] = {
        "matrix column_vectors row_major", "rigid matrix column_vectors row_major",
        "rigid matrix row_vectors row_major", "rigid matrix column_vectors column_major"};
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        double a = xf_random_between(&random, -3, 3);
        double b = xf_random_between(&random, -1.5, 1.5);
        double c = xf_random_between(&random, -3, 3);
        double r[9] = {cos(a) * cos(b),
                       cos(a) * sin(b) * sin(c) - sin(a) * cos(c),
                       cos(a) * sin(b) * cos(c) + sin(a) * sin(c),
                       sin(a) * cos(b),
                       sin(a) * sin(b) * sin(c) + cos(a) * cos(c),
                       sin(a) * sin(b) * cos(c) - cos(a) * sin(c),
                       -sin(b),
                       cos(b) * sin(c),
                       cos(b) * cos(c)};
        for (size_t i = 0; i < COUNT_OF(forms) && fabs(r[trial % 9]) > 0.02; i++)
            mends_to(TWO_BODIES, pasted(forms[i], r, trial % 9), 0, pasted(forms[i], r, -1));
    }
}

#define RIGID(rows) TRANSFORM("rigid matrix column_vectors [" rows "]")

static void a_rigid_matrix_is_mended_only_where_one_number_will_do(void) {
    mends_to(TWO_BODIES, RIGID("[0.6,-0.8,0], [0.08,0.6,0], [0,0,1]"), 0,
             RIGID("[0.6,-0.8,0], [0.8,0.6,0], [0,0,1]"));
    // It would still be twice a rotation.
    CU_ASSERT(!mended(TWO_BODIES RIGID("[1.2,1.6,0], [1.6,1.2,0], [0,0,2]"), 0));
    // Any of three signs may be the wrong one.
    CU_ASSERT(!mended(TWO_BODIES RIGID("[1,0,0], [0,1,0], [0,0,-1]"), 0));
}

SUITE(TEST(a_scale_goes_where_translations_come_out_right), TEST(an_unlikely_reading_gets_no_edits),
      TEST(edits_keep_a_block_s_layout), TEST(a_mirror_is_mended_at_its_cause),
      TEST(a_camera_matrix_becomes_a_pinhole), TEST(a_lost_sign_is_found),
      TEST(a_rigid_matrix_is_mended_only_where_one_number_will_do));
