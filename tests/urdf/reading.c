// What the URDF importer declares, and what it says of files that are wrong.
#include <string.h>

#include "core/model/names.h"
#include "import/loading.h"

// The links are on line 1, and what is given starts at line 2.
#define ROBOT_OF(version, lines)                                                                   \
    "<robot name='r'" version "><link name='a'/><link name='b'/><link name='c'/>\n" lines          \
    "\n</robot>"
#define ROBOT(lines) ROBOT_OF("", lines)
#define JOINT(name, type, parent, child, inside)                                                   \
    "<joint name='" name "' type='" type "'><parent link='" parent "'/><child link='" child        \
    "'/>" inside "</joint>"
#define FIXED(name, parent, child) JOINT(name, "fixed", parent, child, "<origin xyz='1 2 3'/>")

// Line 3 has a second joint, from c to b.
#define SECOND(type, inside) FIXED("j", "a", "b") "\n" JOINT("k", type, "b", "c", inside)
#define TURNING(inside) ROBOT(SECOND("continuous", inside))
// NOLINTNEXTLINE(bugprone-macro-parentheses): it joins string literals
#define WHOLE(more) ROBOT(SECOND("fixed", "") more)
#define NEWER(inside) ROBOT_OF(" version='1.1'", SECOND("fixed", inside))

typedef struct {
    const char *text, *expected, *words;
} Case;

static Program *load(const char *text) {
    return LOAD(NULL, "r.urdf", text);
}

static bool places_b(Program *program) {
    return maps(program, "b", "a", XYZ(0, 0, 0), XYZ(1, 2, 3));
}

static void errors(void) {
    static const Case cases[] = {
        {"", "1: error[urdf-xml]", "not valid XML"},
        {ROBOT("<joint name='j'>"), "3: error[urdf-xml]", "<joint> is still open"},
        {"<robot>\n<link name='d'/>", "2: error[urdf-xml]", "ends too soon"},
        {ROBOT("<!-- no end"), "2: error[urdf-xml]", "not valid XML"},
        {"<sdf version='1.7'/>", "1: error[urdf-not-robot]", "SDFormat"},
        {"<robot/>", "1: error[urdf-incomplete]", "no links"},
        {ROBOT("<link/>"), "2: error[urdf-incomplete]", "has no name"},
        {ROBOT("<joint name='j' type='fixed'><child link='b'/></joint>"),
         "2: error[urdf-incomplete]", "has no parent"},
        {ROBOT(SECOND("", "")), "3: error[urdf-incomplete]", "has no type"},
        {ROBOT(SECOND("revolut", "")), "3: error[urdf-joint-type]", "`revolute`"},
        {ROBOT(SECOND("ball", "")), "3: error[urdf-joint-type]", "planar or floating"},
        {ROBOT("<link name='b'/>"), "2: error[urdf-duplicate]", "link named `b`"},
        {ROBOT(FIXED("j", "a", "b") "\n" FIXED("j", "b", "c")), "3: error[urdf-duplicate]",
         "joint named `j`"},
        {ROBOT("<link name='wrist'/>\n" FIXED("j", "a", "wirst")), "3: error[urdf-missing-link]",
         "`wrist`"},
        {WHOLE("\n" FIXED("l", "c", "a")), "4: error[urdf-cycle]", "a -> c -> b -> a"},
        {TURNING("<origin xyz='1 2'/>"), "3: error[urdf-number]", "needs 3 numbers"},
        {TURNING("<origin rpy='1 2 3 4'/>"), "3: error[urdf-number]", "has 4"},
        {TURNING("<origin xyz='0,5 0 0'/>"), "3: error[urdf-number]", "a point"},
        {TURNING("<origin xyz='\u22121 0 0'/>"), "3: error[urdf-number]", "U+2212"},
        {TURNING("<origin xyz='nan 0 0'/>"), "3: error[urdf-number]", "`nan`"},
        {TURNING("<origin xyz='5mm 0 0'/>"), "3: error[urdf-number]", "`5mm`"},
        {TURNING("<origin xyz='. 0 0'/>"), "3: error[urdf-number]", "`.`"},
        {TURNING("<origin xyz='&h;1 0 0'/>"), "3: error[urdf-number]", "`&h;1`"},
        {TURNING("<origin xyz='1e999 0 0'/>"), "3: error[urdf-number]", "too large"},
        {NEWER("<origin rpy='0 0 0' quat_xyzw='0 0 0 1'/>"), "3: error[urdf-number]", "both"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        says(load(cases[i].text), cases[i].expected, cases[i].words);
}

static void xacro_that_hides_a_link_or_joint(void) {
    static const Case cases[] = {
        {WHOLE("\n<xacro:if value='1'><link name='d'/></xacro:if>"), "4:", ""},
        {WHOLE("\n<macro name='leg'><link name='d'/></macro><leg/>"), "4:", ""},
        {ROBOT("<xacro:include filename='x'/>\n" FIXED("j", "a", "arm")), "2:", ""},
        {"<robot>\n<xacro:ur5/></robot>", "2:", ""},
        {TURNING("<xacro:insert_block name='o'/>"), "3:", ""},
        {TURNING("<origin xyz='0 0 ${h}'/>"), "3:", ""},
        {ROBOT("<link name='$(arg prefix)d'/>"), "2:", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        says(load(cases[i].text), cases[i].expected, "error[urdf-xacro]");
}

static void warnings_leave_the_robot_usable(void) {
    static const Case cases[] = {
        {TURNING("<origin xzy='1 0 0'/>"), "3: warning[urdf-ignored]", "`xzy`"},
        {TURNING("<origin/><origin/>"), "3: warning[urdf-ignored]", "already has"},
        {WHOLE("") "\n<link name='d'/>", "5: warning[urdf-ignored]", "outside"},
        {TURNING("<axis/>"), "3: warning[urdf-axis]", "no xyz"},
        {ROBOT(FIXED("j", "a", "b")), "1: warning[urdf-two-roots]", "`c`"},
        {TURNING("<mimic joint='j'/>"), "3: warning[urdf-mimic]", "is fixed"},
        {WHOLE("\n<xacro:sensors/>"), "4: warning[urdf-xacro]", "passed over"},
        {WHOLE("\n<xacro:macro name='m'><link name='d'/></xacro:macro>"), "4: warning[urdf-xacro]",
         ""},
        {ROBOT(FIXED("j", "a", "b") "\n" FIXED("k", "c", "c")), "3: warning[urdf-cycle]", "c -> c"},
        {NEWER("<origin quat_xyzw='0 0 0 2'/>"), "3: warning[urdf-number]", "length 2"},
        {"<!DOCTYPE robot SYSTEM 'r.dtd'>" WHOLE("&more;"), "3: warning[urdf-entity]",
         "never loaded"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Program *program = load(cases[i].text);
        says(program, cases[i].expected, cases[i].words);
        places_b(program);
    }
}

static void a_joint_with_no_value_stops_only_its_own_paths(void) {
    static const Case cases[] = {
        {TURNING("<axis xyz='0 0 0'/>"), "urdf-axis", "no direction"},
        {TURNING("<mimic joint='elbow'/>"), "urdf-mimic", "`elbow`"},
        {TURNING("<mimic joint='k'/>"), "urdf-mimic", "cycle"},
        {ROBOT(SECOND("planar", "<mimic joint='j'/>")), "urdf-mimic", "several values"},
        {NEWER("<origin quat_xyzw='0 0 0 0'/>"), "urdf-number", "zero"},
        {ROBOT(SECOND("continuous", "<mimic joint='l'/>") "<link name='d'/>" JOINT("l", "floating",
                                                                                   "a", "d", "")),
         "urdf-mimic", "several values"},
        {ROBOT(SECOND("continuous", "<mimic joint='l'/>") "<link name='d'/>" JOINT(
             "l", "continuous", "a", "d", "<mimic joint='gone'/>")),
         "urdf-mimic", "`gone`"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Program *program = load(cases[i].text);
        says(program, "3: warning", cases[i].words);
        places_b(program);
        refuses_path(program, "c", "a", cases[i].expected, cases[i].words);
    }
}

static void xml_that_only_tinyxml_takes(void) {
    static const char *const texts[] = {
        WHOLE("<gazebo><plugin name='R&D'>a && b &nbsp; &#1; ]]> \a</plugin></gazebo>"),
        WHOLE("<material name='a<b'colour=red/><!-- a -- b --><!remark><?xml version='1.0'?>"),
        "text <!-- first -->\n<?xml version='1.0'?><note/>" WHOLE("") "<gazebo/> text </robot> <",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Program *program = load(texts[i]);
        is_quiet(program);
        places_b(program);
    }
    CU_ASSERT_PTR_NOT_NULL(xf_find_frame(load("<robot><link name='R&D <1>'/></robot>"), "R&D <1>"));
}

static void of_two_parents_the_last_joint_by_name_counts(void) {
    Program *program = load(WHOLE("\n" JOINT("z", "fixed", "a", "c", "<origin xyz='7 0 0'/>")));
    says(program, "4: warning[urdf-two-parents]", "only `a` counts");
    maps(program, "c", "a", XYZ(0, 0, 0), XYZ(7, 0, 0));
    program = load(WHOLE("\n" JOINT("e", "fixed", "a", "c", "<origin xyz='7 0 0'/>")));
    maps(program, "c", "a", XYZ(0, 0, 0), XYZ(1, 2, 3));
}

static void quaternions_before_version_1_1(void) {
    Program *program = load(NEWER("<origin quat_xyzw='0 0 1 0'/>"));
    is_quiet(program);
    maps(program, "c", "b", XYZ(1, 0, 0), XYZ(-1, 0, 0));
    program = load(ROBOT(SECOND("fixed", "<origin quat_xyzw='0 0 1 0'/>")));
    says(program, "3: warning[urdf-version]", "the two differ");
    maps(program, "c", "b", XYZ(1, 0, 0), XYZ(-1, 0, 0));
    program = load(ROBOT(SECOND("fixed", "<origin rpy='0 0 0' quat_xyzw='0 0 1 0'/>")));
    says(program, "3: warning[urdf-version]", "so does xfold");
    maps(program, "c", "b", XYZ(1, 0, 0), XYZ(1, 0, 0));
}

static void entities_are_bounded(void) {
    Text many = {.arena = test_arena()};
    Text exploding = {.arena = test_arena()};
    for (int i = 0; i < 999; i++)
        xf_print(&many, "<!ENTITY e%d '&e%d;'>", i, i + 1);
    for (int i = 0; i < 30; i++)
        xf_print(&exploding, "<!ENTITY e%d '&e%d;&e%d;&e%d;&e%d;'>", i, i + 1, i + 1, i + 1, i + 1);
    says(load(xf_format(test_arena(), "<!DOCTYPE robot [%s]>" ROBOT("&e0;"), xf_string(&many))),
         "1: error[urdf-entity]", "too many");
    says(load(xf_format(test_arena(), "<!DOCTYPE robot [%s<!ENTITY e30 'x'>]>" ROBOT("&e0;"),
                        xf_string(&exploding))),
         "2: error[urdf-xml]", "amplification");
}

static void errors_point_at_the_value_and_do_not_cascade(void) {
    Program *program = load(ROBOT("<link\n id=\"\u00e9>&\"name='a'/>"));
    if (says(program, "3: error[urdf-duplicate]", "`a`"))
        CU_ASSERT_EQUAL(xf_position(program->diagnostics.all.items[0]->span).column, 16);
    program = load(ROBOT(FIXED("j", "a", "x") JOINT("k", "fixed", "b", "c", "<origin xyz='1'/>")));
    CU_ASSERT_EQUAL(program->diagnostics.error_count, 2);
    says(LOAD(NULL, "r.xf",
              "import \"r.urdf\" as r\nframe f : ros in r.a { yaw left r.j }\n"
              "assert f -> r.b is rigid\n",
              "r.urdf", "<robot>"),
         "1: error[urdf-xml]", "");
}

static void mimic_of_a_fixed_joint_stays_at_its_offset(void) {
    maps(load(ROBOT(SECOND("prismatic", "<mimic joint='j' offset='2'/>"))), "c", "b", XYZ(0, 0, 0),
         XYZ(2, 0, 0));
}

static void corrections_are_written_as_attributes(void) {
    const char *text = TURNING("<origin rpy='0 0 90' xyz='5 0 0'/><axis xyz='0 1 0'/>");
    const Link *link = link_between(load(text), "c", "b");
    Link copy = copy_of(link);
    copy.steps.items[1].euler.angles[2] = xf_number(1.5);
    CU_ASSERT_STRING_EQUAL(respelt(&copy), replaced(text, "0 0 90", "0 0 1.5"));
    copy = copy_of(link);
    copy.steps.items[0].rotate.angle = xf_neg(copy.steps.items[0].rotate.angle);
    CU_ASSERT_STRING_EQUAL(respelt(&copy), replaced(text, "0 1 0", "0 -1 0"));

    copy = copy_of(link_between(load(text), "b", "a"));
    copy.steps.items[0] = (Step){.kind = STEP_ROTVEC, .vector = xf_vector(0.25, 0, 0)};
    CU_ASSERT_STRING_EQUAL(respelt(&copy), replaced(text, "<origin xyz='1 2 3'",
                                                    "<origin rpy=\"0.25 0 0\" xyz='0 0 0'"));
}

SUITE(TEST(errors), TEST(xacro_that_hides_a_link_or_joint), TEST(warnings_leave_the_robot_usable),
      TEST(a_joint_with_no_value_stops_only_its_own_paths), TEST(xml_that_only_tinyxml_takes),
      TEST(of_two_parents_the_last_joint_by_name_counts), TEST(quaternions_before_version_1_1),
      TEST(entities_are_bounded), TEST(errors_point_at_the_value_and_do_not_cascade),
      TEST(mimic_of_a_fixed_joint_stays_at_its_offset),
      TEST(corrections_are_written_as_attributes));
