// Runs cases/*.xf. A comment `#! CODE: WORDS` says that its line gets that diagnostic, with those
// words in the message or its notes. A file gets the diagnostics that it asks for, and no others.
#include <glob.h>

#include "language/load.h"

static bool mentions(const Diagnostic *diagnostic, const char *words) {
    for (size_t i = 0; i < diagnostic->notes.count; i++)
        if (strstr(diagnostic->notes.items[i].message, words))
            return true;
    return strstr(diagnostic->message, words) != NULL;
}

static const char *rendered(const Diagnostic *diagnostic) {
    Text text = {.arena = test_arena()};
    xf_put_diagnostic(&text, diagnostic);
    return xf_string(&text);
}

static void check_case(const char *file) {
    Program *program = xf_load_file(test_arena(), file);
    xf_check_target(program, xf_target("c"));
    xf_sort_diagnostics(&program->diagnostics);
    const Source *source = program->sources.items[0];
    const Diagnostics *got = &program->diagnostics;
    size_t next = 0;
    for (const char *mark = source->text; (mark = strstr(mark, "#! ")); mark++) {
        size_t line = xf_position((Span){source, (uint32_t)(mark - source->text), 0}).line;
        const char *code = xf_copy_string(test_arena(), mark + 3, strcspn(mark + 3, ":"));
        const char *words = mark + strlen("#! : ") + strlen(code);
        words = xf_copy_string(test_arena(), words, strcspn(words, "\n"));
        for (; next < got->all.count && xf_position(got->all.items[next]->span).line < line; next++)
            CHECK(false, "unexpected: %s", rendered(got->all.items[next]));
        const Diagnostic *diagnostic = next < got->all.count ? got->all.items[next] : NULL;
        if (!diagnostic || xf_position(diagnostic->span).line != line) {
            CHECK(false, "%s:%zu: nothing is reported", file, line);
            continue;
        }
        next++;
        CHECK(strcmp(diagnostic->code, code) == 0 && mentions(diagnostic, words),
              "expected %s with \"%s\": %s", code, words, rendered(diagnostic));
    }
    for (; next < got->all.count; next++)
        CHECK(false, "unexpected: %s", rendered(got->all.items[next]));
    CHECK(got->all.count > 0 || program->tally.assertions > 0, "%s shows nothing", file);
}

static void each_case_gets_its_diagnostics(void) {
    glob_t files;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): the suite has one thread
    CU_ASSERT_FATAL(glob("cases/*.xf", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        check_case(files.gl_pathv[i]);
    globfree(&files);
}

static void a_diagnostic_quotes_its_line(void) {
    const Program *program = load("frame \"é\" : ros\n\tframe \"é\" : unity # again\n");
    CU_ASSERT_FATAL(fails_with(program, "duplicate-name"));
    CU_ASSERT_STRING_EQUAL(rendered(program->diagnostics.all.items[0]),
                           "test.xf:2:8: error[duplicate-name]: there is already a frame `é`\n"
                           "    2 |     frame \"é\" : unity # again\n"
                           "      |           ^~~\n"
                           "test.xf:1:7: note: it is declared here; give one of them another name\n"
                           "    1 | frame \"é\" : ros\n"
                           "      |       ^~~\n");
}

static void a_name_cannot_steer_the_terminal(void) {
    const Program *program = load("frame a : \"\x1b[2J\"");
    CU_ASSERT_FATAL(fails_with(program, "unknown-name"));
    const char *text = rendered(program->diagnostics.all.items[0]);
    CU_ASSERT(!strchr(text, '\x1b') && strstr(text, "<U+001B>[2J"));
}

SUITE(TEST(each_case_gets_its_diagnostics), TEST(a_diagnostic_quotes_its_line),
      TEST(a_name_cannot_steer_the_terminal));
