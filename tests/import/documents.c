// The document tree: each notation's dialects, its places and its limits.
#include <string.h>

#include "core/steps/stages.h"
#include "front/import/document/document.h"
#include "import/loading.h"
#include "pipeline.h"

static void put_entry(Text *text, const Entry *entry) {
    xf_print(text, "%s%s", entry->key, *entry->key ? "=" : "");
    if (entry->kind == ENTRY_WORD) {
        xf_put(text, entry->text);
        return;
    }
    xf_put_char(text, '(');
    for (const Entry *child = entry->first; child; child = child->next) {
        put_entry(text, child);
        xf_put(text, child->next ? " " : "");
    }
    xf_put_char(text, ')');
}

static const Entry *read_text(const char *text) {
    const Source *source = xf_source_from_bytes(test_arena(), "file", text, strlen(text));
    Diagnostics diagnostics = {.arena = test_arena()};
    return xf_read_document(&diagnostics, test_arena(), source, xf_notation_of(source));
}

static void reads_as(const char *text, const char *expected) {
    const Entry *root = read_text(text);
    Text tree = {.arena = test_arena()};
    if (root)
        put_entry(&tree, root);
    CHECK(strcmp(xf_string(&tree), expected) == 0, "%s\nreads as %s", text, xf_string(&tree));
}

static void yaml_dialects(void) {
    reads_as("%YAML:1.0\n---\nm: !!opencv-matrix\n   data:[ 1., 2 ]\n", "(m=(data=(1. 2)))");
    reads_as("%YAML 1.2\n---\na: { x:167, y:-2 }\nb:3#remark", "(a=(x=167 y=-2) b=3)");
    reads_as("a:\n\tb:\t1\n\tc: [1,\n\t\t2]\n", "(a=(b=1 c=(1 2)))");
    reads_as("a: http://x/y#z\nb: 'k:v # [' \nc: it's [a\nd:4",
             "(a=http://x/y#z b=k:v # [ c=it's [a d=4)");
    reads_as("a:\n   b: \"C:\\Users\"\n\tc: 2\n", "(a=(b=C:\\Users c=2))");
    reads_as("a: 1\n...\n---\nb: 2\n---\n", "(a=1 b=2)");
    reads_as("a: &l {x: 1, y: 2}\nb: *l\nc:\n  <<: *l\n  x: 3\n",
             "(a=(x=1 y=2) b=(x=1 y=2) c=(x=3 y=2))");
}

static void json_that_is_not_yaml(void) {
    reads_as("// first\n{\"a\"\n:\t[1, /* two */ 2], // last\n\"b\":\"http://x\"}",
             "(a=(1 2) b=http://x)");
    reads_as("{\"a\": \"\\ud83d\\udcf7 \\ud83d \\\\ud83d \\\" \\/\"}",
             "(a=\U0001F4F7 \uFFFD \\ud83d \" /)");
}

static void xml_and_lines(void) {
    reads_as("<s><a>1</a><b> 1\n\t2 </b><c>\"x\"</c><d><_>3</_><!-- 4 --></d></s>",
             "_=(s=(a=1 b=(1 2) c=x d=(_=3)))");
    reads_as("P0: 1 2,3 # remark\n\n\t4\nR_rect -5 .6\ncamera matrix\n7\n",
             "(P0=(1 2 3 4) R_rect=(-5 .6) camera matrix=(7))");
    reads_as("# remark\n1 A\nTODO\n2, B\n", "((1 A) TODO=() (2 B))");
}

static void places_survive_the_mending(void) {
    static const char *const texts[] = {
        "%YAML:1.0\n\u00e9\u00e9: 1\nb:\n\tc:{ d:1, target:-2.5 }\n",
        "{\"\\ud83d\\udcf7\u00e9\": 1, \"b\": {\"c\": {\"target\"\n: -2.5}}}",
        "<b x=1 y='&'z='\u00e9'><c><target> -2.5 </target></c></b>",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const Entry *word = xf_child(xf_child(xf_child(read_text(texts[i]), "b"), "c"), "target");
        CHECK(word != NULL, "no `target` in %s", texts[i]);
        if (!word)
            continue;
        Span span = word->first ? word->first->span : word->span;
        CU_ASSERT_EQUAL(span.offset, strstr(texts[i], "-2.5") - texts[i]);
        CU_ASSERT_EQUAL(span.length, 4);
    }
}

static void syntax_errors_have_their_line(void) {
    says(LOAD(NULL, "c.yaml", "a: 1\nb: [1, 2\nc: 3\n"), "3: error[import-syntax]", "YAML");
    says(LOAD(NULL, "c.yaml", "a: &a [*a]"), "1: error[import-syntax]", "`&a`");
    says(LOAD(NULL, "c.json", "{\"a\": [1,\n2"), "2: error[import-syntax]", "ends too soon");
    says(LOAD(NULL, "c.xml", "<opencv_storage>\n<a></b>"), "2: error[import-syntax]", "<a>");
}

static void nesting_and_aliases_are_bounded(void) {
    Text text = {.arena = test_arena()};
    for (int i = 0; i < 100000; i++)
        xf_put(&text, "{\"a\":");
    says(LOAD(NULL, "c.json", xf_string(&text)), "1: error[limit]", "64 deep");

    Text wide = {.arena = test_arena()};
    Text deep = {.arena = test_arena()};
    xf_put(&wide, "a0: &a0 1\n");
    xf_put(&deep, "a0: &a0 1\n");
    for (int i = 0; i < 99; i++) {
        xf_print(&wide, "a%d: &a%d [*a%d, *a%d]\n", i + 1, i + 1, i, i);
        xf_print(&deep, "a%d: &a%d [*a%d]\n", i + 1, i + 1, i);
    }
    says(LOAD(NULL, "c.yaml", xf_string(&wide)), "19: error[limit]", "1000000 values");
    says(LOAD(NULL, "c.yaml", xf_string(&deep)), "65: error[limit]", "64 deep");
}

static const char *load_seed(const char *name, const char *bytes, size_t size) {
    Program *program = xf_load_text(test_arena(), name, bytes, size);
    Text summary = {.arena = test_arena()};
    is_quiet(program);
    for (size_t i = 0; i < program->links.count; i++) {
        Link *link = program->links.items[i];
        Stages stages;
        xf_print(&summary, "%s %s %zu:", link->from->name, link->to->name, link->to->width);
        if (!xf_fold_link_stages(&program->graph, link, FORWARDS, &stages))
            continue;
        Vector at =
            xf_follow_point(&program->graph, &stages, xf_vector(0.5, -0.25, 2), TYPE_F64).at;
        xf_print(&summary, "%a %a %a\n", xf_double(at.at[0]), xf_double(at.at[1]),
                 xf_double(at.at[2]));
    }
    return xf_string(&summary);
}

// With another line end, tabs for spaces, and in UTF-16 or with a byte-order mark.
static Text saved_otherwise(const char *text, const char *line_end, bool wide) {
    Text plain = {.arena = test_arena()};
    for (const char *at = text; *at; at++) {
        bool two = at[0] == ' ' && at[1] == ' ';
        xf_put(&plain, *at == '\n' ? line_end : two ? "\t" : (char[]){*at, 0});
        at += two;
    }
    Text saved = {.arena = test_arena()};
    xf_put(&saved, wide ? "\xFF\xFE" : "\xEF\xBB\xBF");
    for (size_t i = 0; i < plain.length; i++)
        xf_put_chars(&saved, (char[]){plain.chars[i], 0}, wide ? 2 : 1);
    return saved;
}

static void files_as_people_save_them(void) {
    static const char *const seeds[] = {
        "yaml/kalibr.yaml", "yaml/vins_cam0.yaml", "json/scene.gltf", "json/transforms.json",
        "xml/stereo.xml",   "text/kitti.txt",      "text/ost.txt"};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        const char *problem = NULL;
        const Source *seed =
            xf_source_read(test_arena(), xf_format(test_arena(), "seeds/%s", seeds[i]), &problem);
        CHECK(seed != NULL, "%s: %s", seeds[i], problem);
        if (!seed)
            continue;
        const char *expected = load_seed(seeds[i], seed->text, seed->length);
        for (int wide = 0; wide < 2; wide++) {
            Text saved = saved_otherwise(seed->text, wide ? "\r\n" : " \r", wide);
            CHECK(*expected &&
                      strcmp(load_seed("no_name", saved.chars, saved.length), expected) == 0,
                  "%s reads otherwise", seeds[i]);
        }
    }
}

SUITE(TEST(yaml_dialects), TEST(json_that_is_not_yaml), TEST(xml_and_lines),
      TEST(places_survive_the_mending), TEST(syntax_errors_have_their_line),
      TEST(nesting_and_aliases_are_bounded), TEST(files_as_people_save_them));
