#include "tools/pointfile/format.h"

#include "support/system.h"
#include "tools/pointfile/ends.h"
#include "tools/pointfile/numeral.h"
#include "tools/pointfile/stream.h"
#include "tools/pointfile/words.h"

enum { SAMPLE_SIZE = 64 << 10 };

enum { XYZ, CSV, PLY, OBJ, PCD, RAW, KITTI, NUSCENES };

static const Format formats[] = {
    [XYZ] = {"xyz", "xyz xyzn xyzi xyzrgb pts", FAMILY_TABLE, xf_convert_table},
    [CSV] = {"csv", "csv tsv", FAMILY_TABLE, xf_convert_table},
    [PLY] = {"ply", "ply", FAMILY_DESCRIBED, xf_convert_ply},
    [OBJ] = {"obj", "obj", FAMILY_DESCRIBED, xf_convert_obj},
    [PCD] = {"pcd", "pcd", FAMILY_DESCRIBED, xf_convert_pcd},
    [RAW] = {"raw", "raw", FAMILY_RAW, xf_convert_raw},
    [KITTI] = {"kitti", "bin", FAMILY_RAW, xf_convert_kitti},
    [NUSCENES] = {"nuscenes", "pcd.bin", FAMILY_RAW, xf_convert_nuscenes},
};

#define KNOWN_FORMATS "xyz, csv, ply, obj, pcd, raw, kitti and nuscenes"

static const char foreign_extensions[] = "3mf bz2 dae dxf e57 fbx glb gltf gz json las laz npy npz "
                                         "off ptx sog splat ksplat spz stl usd usda usdc usdz vtk "
                                         "vtp vtu wrl x3d xls xlsx xz zip zst";

static const struct {
    const char *signature, *what;
} foreign_signatures[] = {
    {"\x1F\x8B\x08", "compressed with gzip"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd"},
    {"\xFD\x37zXZ", "compressed with xz"},
    {"PK\x03\x04", "a zip archive or a workbook"},
    {"LASF", "LAS or LAZ"},
    {"ASTM-E57", "E57"},
    {"glTF\x02", "binary glTF"},
    {"\x93NUMPY", "a NumPy array"},
    {"# vtk DataFile", "VTK"},
    {"# Image list with two lines", "COLMAP's list of images"},
    {"# Camera list with one line", "COLMAP's list of cameras"},
    {"%%MatrixMarket", "a Matrix Market file"},
    {"version https://git-lfs", "a Git LFS pointer"},
};

Chars xf_extension_of(Job *job, const char *name) {
    Chars whole = xf_chars_of(job, name);
    size_t length = strlen(".pcd.bin");
    if (xf_length(whole) >= length &&
        xf_is_one_of((Chars){whole.end - length, whole.end}, ".pcd.bin"))
        return (Chars){whole.end - length + 1, whole.end};
    const char *dot = strrchr(xf_base_name(whole.begin), '.');
    return (Chars){dot ? whole.begin + (dot + 1 - whole.begin) : whole.end, whole.end};
}

static const Format *by_extension(Chars extension) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (xf_is_one_of(extension, formats[i].extensions))
            return &formats[i];
    return NULL;
}

static const Format *by_name(Job *job, const char *name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcmp(name, formats[i].name) == 0)
            return &formats[i];
    xf_refuse_options(job, "--format takes one of " KNOWN_FORMATS);
}

_Noreturn static void refuse_foreign(Job *job, const char *what) {
    xf_refuse(job, WHOLE_FILE, "unknown-format",
              "it is %s, which xfold does not read\nthe formats are " KNOWN_FORMATS, what);
}

// The "ncols" of "ncols,3", as a spreadsheet saves it.
static Chars keyword_in(Chars word) {
    char *end = word.begin;
    while (end < word.end && !strchr(",;:=", *end))
        end++;
    return (Chars){word.begin, end};
}

// Text whose lines of numbers could pass for a table's.
static void refuse_lookalikes(Job *job, Chars first, Chars second) {
    static const char esri[] = "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize";
    if (xf_is_one_of(first, esri) && xf_is_one_of(second, esri))
        refuse_foreign(job, "an Esri ASCII raster");
    if (xf_is_one_of(first, "north proj") && xf_is_one_of(second, "south zone"))
        refuse_foreign(job, "a GRASS ASCII raster");
    if (xf_is_one_of(first, "dsaa"))
        refuse_foreign(job, "a Surfer raster");
    if (xf_is_one_of(first, "off coff noff cnoff") && xf_length(second) > 0 &&
        (xf_is_digit(*second.begin) || *second.begin == '-'))
        refuse_foreign(job, "OFF");
}

static const Format *by_signature(Job *job) {
    Chars text = xf_peek(job, SAMPLE_SIZE);
    for (size_t i = 0; i < COUNT_OF(foreign_signatures); i++) {
        size_t length = strlen(foreign_signatures[i].signature);
        if (xf_length(text) >= length &&
            memcmp(text.begin, foreign_signatures[i].signature, length) == 0)
            refuse_foreign(job, foreign_signatures[i].what);
    }
    Chars words[2] = {{text.end, text.end}, {text.end, text.end}};
    for (size_t found = 0; found < 2 && text.begin < text.end;) {
        Chars line = xf_take_line(&text);
        if (!xf_only_comment_left(line))
            words[found++] = xf_take_word(&line);
    }
    if (xf_is_one_of(words[0], "ply"))
        return &formats[PLY];
    if (xf_is_one_of(words[0], "version fields columns") &&
        xf_is_one_of(words[1], "fields columns size"))
        return &formats[PCD];
    if (job->options->skip == 0)
        refuse_lookalikes(job, keyword_in(words[0]), keyword_in(words[1]));
    return NULL;
}

static bool looks_like_obj(Chars text) {
    while (text.begin < text.end) {
        Chars line = xf_take_line(&text);
        Chars keyword = xf_take_word(&line);
        double number = 0;
        if (xf_is_one_of(keyword, "mtllib usemtl") ||
            (xf_length(keyword) == 1 && *keyword.begin == 'v' &&
             xf_read_numeral(xf_take_word(&line), (NumeralStyle){.decimal = '.'}, &number)))
            return true;
        if (keyword.begin < keyword.end && (xf_is_digit(*keyword.begin) || *keyword.begin == '-'))
            return false;
    }
    return false;
}

static const Format *by_look(Job *job, Chars extension) {
    if (xf_is_one_of(extension, "splat ksplat spz sog"))
        refuse_foreign(job, "a compressed file of Gaussian splats");
    if (xf_is_one_of(extension, foreign_extensions))
        xf_refuse(job, WHOLE_FILE, "unknown-format",
                  "xfold does not read .%s files\nthe formats are " KNOWN_FORMATS,
                  xf_excerpt(job, extension));
    Chars text = xf_peek(job, SAMPLE_SIZE);
    for (const char *at = text.begin; at < text.end && at < text.begin + SAMPLE_SIZE; at++)
        if ((unsigned char)*at < '\t')
            xf_refuse(job, WHOLE_FILE, "unknown-format",
                      "it is binary data, with no header to say what it holds\n"
                      "give --format kitti, or --format raw with --stride and --type");
    return &formats[looks_like_obj(text) ? OBJ : XYZ];
}

static const Format *choose(Job *job, Chars extension) {
    const PointOptions *options = job->options;
    const Format *stated = options->format ? by_name(job, options->format) : NULL;
    const Format *named = by_extension(extension);
    if (stated == &formats[KITTI] && named == &formats[NUSCENES])
        xf_refuse_options(job, "a .pcd.bin file is from nuScenes and has 20-byte records, not "
                               "KITTI's 16\nleave --format out, or give --format raw --stride 20");
    if (stated && stated->family == FAMILY_RAW)
        return stated;
    if (!stated && (named ? named->family == FAMILY_RAW : options->stride > 0)) {
        const Format *signed_as = by_signature(job);
        if (signed_as)
            return signed_as;
        return options->stride ? &formats[RAW] : named;
    }
    xf_start_text(job);
    const Format *signed_as = by_signature(job);
    if (stated && signed_as && stated != signed_as)
        xf_refuse_options(job, "--format says %s, but the file has a %s header", stated->name,
                          signed_as->name);
    if (stated || signed_as)
        return stated ? stated : signed_as;
    return named ? named : by_look(job, extension);
}

static void check_options(Job *job, const Format *format) {
    const PointOptions *options = job->options;
    bool table = format->family == FAMILY_TABLE;
    bool raw = format == &formats[RAW];
    const struct {
        const char *flag;
        bool given, suits;
        const char *suited;
    } flags[] = {
        {"--columns", options->columns != NULL, table || raw, "xyz, csv and raw"},
        {"--body", options->body != NULL, job->takes_body, "xyz, csv and ply"},
        {"--visible", options->visible, format->family != FAMILY_DESCRIBED,
         "xyz, csv, raw, kitti and nuscenes"},
        {"--delimiter", options->delimiter != 0, table, "xyz and csv"},
        {"--decimal", options->decimal != 0, table, "xyz and csv"},
        {"--skip", options->skip != 0, table, "xyz and csv"},
        {"--stride", options->stride != 0, raw, "raw"},
        {"--type", options->type != NULL, raw, "raw"},
        {"--offset", options->offset != 0, raw, "raw"},
    };
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i].given && !flags[i].suits)
            xf_refuse_options(job,
                              "%s is for %s files, and this one is read as %s\n"
                              "--format says what a file is",
                              flags[i].flag, flags[i].suited, format->name);
}

static bool may_be_called(const Job *job, const Format *format, Chars input, const Format *named) {
    if (named == format)
        return true;
    if (named->family != format->family || format->family == FAMILY_DESCRIBED)
        return false;
    // Where nothing said whether a table is xyz or csv, it may be either.
    if (format->family == FAMILY_TABLE)
        return by_extension(input) == named || (!job->options->format && !by_extension(input));
    return named != &formats[NUSCENES] || job->options->stride == 20;
}

static void check_output_name(Job *job, const Format *format, Chars input) {
    Chars output = xf_extension_of(job, job->files->output_name);
    if (xf_length(output) == xf_length(input) &&
        memcmp(output.begin, input.begin, xf_length(input)) == 0)
        return;
    const Format *named = by_extension(output);
    if (named ? !may_be_called(job, format, input, named)
              : xf_is_one_of(output, foreign_extensions))
        xf_refuse_options(job,
                          "the input is %s, but the output's extension, .%s, names another "
                          "format\nthe output always has the input's format",
                          format->name, xf_excerpt(job, output));
}

const Format *xf_choose_format(Job *job) {
    Chars extension = xf_extension_of(job, job->files->input_name);
    const Format *format = choose(job, extension);
    job->takes_body = format->family == FAMILY_TABLE || format == &formats[PLY];
    check_options(job, format);
    check_output_name(job, format, extension);
    return format;
}
