// Files as editors save them, and imports.
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "front/parse/parse.h"
#include "language/load.h"

#define RIG                                                                                        \
    "frame a : ros\n# caf\xe9\nframe \"\xe9\" : ros in a { rotate 90\xb0 about z\n\ttranslate 2 "  \
    "m x }"

// RIG is Latin-1, so each of its bytes is a character.
static Program *load_saved_as(const char *mark, size_t width, bool big_endian,
                              const char *line_end) {
    Text characters = {.arena = test_arena()};
    for (const char *c = RIG; *c; c++)
        xf_put(&characters, *c == '\n' ? line_end : (char[]){*c, 0});
    Text bytes = {.arena = test_arena()};
    xf_put(&bytes, mark);
    for (size_t i = 0; i < width * characters.length; i++)
        xf_put_chars(&bytes,
                     i % width == (big_endian ? width - 1 : 0) ? &characters.chars[i / width] : "",
                     1);
    return xf_load_text(test_arena(), "rig.xf", bytes.chars, bytes.length);
}

static void encodings_and_line_ends_read_alike(void) {
    static const struct {
        const char *mark;
        size_t width;
        bool big_endian;
    } encodings[] = {{"", 1, false},         {"\xef\xbb\xbf", 1, false},
                     {"\xff\xfe", 2, false}, {"\xfe\xff", 2, true},
                     {"", 2, false},         {"", 2, true},
                     {"", 4, false}};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        for (size_t j = 0; j < COUNT_OF(line_ends); j++) {
            Program *program = load_saved_as(encodings[i].mark, encodings[i].width,
                                             encodings[i].big_endian, line_ends[j]);
            Matrix m = folded(program, "é", "a").matrix;
            CHECK(xf_is(m.at[1][0], 1) && xf_is(m.at[0][3], 2) &&
                      program->sources.items[0]->line_count == 4,
                  "encoding %zu with line end %zu", i, j);
        }
}

static void a_binary_file_is_one_error(void) {
    static const char bytes[] = "\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
    fails_with(xf_load_text(test_arena(), "rig.xf", bytes, sizeof bytes), "not-text");
}

static void a_pasted_space_that_splits_a_word_is_named(void) {
    static const char *const cases[][2] = {
        {"const a = 1\u200b0 m", "(U+200B) before"},
        {"fra\u2060me a : ros", "(U+2060) after"},
        {"frame ba\ufeffse : ros", "(U+FEFF) before"},
        {"const a = (1\u202f000, 2, 3) mm", "(U+202F) in"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Program *program = load(cases[i][0]);
        CU_ASSERT_FATAL(fails_with(program, "syntax"));
        Text text = {.arena = test_arena()};
        xf_put_diagnostic(&text, program->diagnostics.all.items[0]);
        CHECK(strstr(xf_string(&text), cases[i][1]), "%s", xf_string(&text));
    }
}

// The keywords are read from the scanner, so that a new one is tested too.
static void every_keyword_is_a_name(void) {
    const char *problem = NULL;
    const Source *scanner = xf_source_read(test_arena(), "../../grammar/scanner.l", &problem);
    size_t tried = 0;
    for (size_t line = 0; scanner && line < scanner->line_count; line++) {
        const char *at = scanner->text + scanner->line_starts[line];
        for (size_t length; (length = strspn(at, "abcdefghijklmnopqrstuvwxyz_"));
             at += length + (at[length] == '|')) {
            const char *word = xf_copy_string(test_arena(), at, length);
            Text text = {.arena = test_arena()};
            for (const char *c = "convention @ like ros {}; param @ : number; frame @ : @\n"
                                 "steps @ { translate @ m x; scale 1 + @ * @ }\n"
                                 "frame other : @ in @ { use @ }; assert @ -> other is affine\n"
                                 "kernel a_kernel : @ -> @ { matrix as @ }";
                 *c; c++)
                xf_put(&text, *c == '@' ? word : (char[]){*c, 0});
            const Program *program = load(xf_string(&text));
            CHECK(program->diagnostics.all.count == 0, "`%s`: %s", word, first_message(program));
            tried++;
        }
    }
    CU_ASSERT(tried >= 80);
}

// Each é is two bytes and one column.
static void columns_count_characters_on_a_long_line(void) {
    for (size_t count = 0; count < 600; count += 7) {
        const Program *program = load(xf_format(test_arena(), "# %s\nframe \"a%s\" : ros; ?",
                                                repeated("é", count), repeated("é", count)));
        CU_ASSERT_FATAL(fails_with(program, "stray-character"));
        Position position = xf_position(program->diagnostics.all.items[0]->span);
        CHECK(position.line == 2 && position.column == strlen("frame 'a' : ros; ?") + count,
              "%zu:%zu after %zu", position.line, position.column, count);
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_folder(void *path) {
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static const char *new_folder(void) {
    const char *pattern = "/tmp/xfold-imports-XXXXXX";
    char *folder = xf_copy_string(test_arena(), pattern, strlen(pattern));
    CU_ASSERT_FATAL(mkdtemp(folder) != NULL);
    xf_arena_defer(test_arena(), remove_folder, folder);
    return folder;
}

static const char *save(const char *folder, const char *name, const char *text) {
    const char *path = xf_format(test_arena(), "%s/%s", folder, name);
    FILE *file = fopen(path, "w");
    CU_ASSERT(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return path;
}

static void imports_are_relative_and_read_once(void) {
    const char *folder = new_folder();
    mkdir(xf_format(test_arena(), "%s/sub dir", folder), 0700);
    save(folder, "base.xf", "frame base : ros");
    save(folder, "sub dir/arm.xf",
         "import \"../base.xf\"\nframe arm : ros in base { translate 2 m x }");
    Program *program = xf_load_file(
        test_arena(), save(folder, "rig.xf", "import \"sub dir/arm.xf\"\nimport \"./base.xf\""));
    CU_ASSERT(xf_is(folded(program, "arm", "base").matrix.at[0][3], 2));
    CU_ASSERT(program->sources.count == 3);
}

static void a_bad_import_is_one_error(void) {
    const char *folder = new_folder();
    save(folder, "back.xf", "import \"rig.xf\"");
    save(folder, "plain.xf", "frame base : ros");
    mkfifo(xf_format(test_arena(), "%s/pipe", folder), 0600);
    static const char *const cases[][2] = {
        {"\"missing.xf\"", "unreadable-file"}, {"\"pipe\"", "unreadable-file"},
        {"\".\"", "unreadable-file"},          {"\"back.xf\"", "import-cycle"},
        {"\"plain.xf\" as p", "bad-import"},   {"plain.xf", "syntax"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = xf_format(test_arena(), "import %s\nframe a : ros in base", cases[i][0]);
        fails_with(xf_load_file(test_arena(), save(folder, "rig.xf", text)), cases[i][1]);
    }
}

static void imports_cannot_explode(void) {
    const char *folder = new_folder();
    const char *files[NESTING_LIMIT + 2] = {save(folder, "0.xf", "frame base : ros")};
    for (size_t i = 1; i < COUNT_OF(files); i++)
        files[i] = save(folder, xf_format(test_arena(), "%zu.xf", i),
                        repeated(xf_format(test_arena(), "import \"%zu.xf\"\n", i - 1),
                                 i < NESTING_LIMIT && i > 1 ? 2 : 1));
    is_sound(xf_load_file(test_arena(), files[NESTING_LIMIT]));
    fails_with(xf_load_file(test_arena(), files[NESTING_LIMIT + 1]), "limit");
}

SUITE(TEST(encodings_and_line_ends_read_alike), TEST(a_binary_file_is_one_error),
      TEST(a_pasted_space_that_splits_a_word_is_named), TEST(every_keyword_is_a_name),
      TEST(columns_count_characters_on_a_long_line), TEST(imports_are_relative_and_read_once),
      TEST(a_bad_import_is_one_error), TEST(imports_cannot_explode));
