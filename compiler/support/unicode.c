#include "support/unicode.h"

typedef struct {
    size_t width; // bytes in a code unit
    bool big_endian;
} Encoding;

static bool is_surrogate(uint32_t character) {
    return character >= 0xD800 && character <= 0xDFFF;
}

size_t xf_count_characters(const char *chars, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !xf_continues_character(chars[i]);
    return count;
}

size_t xf_utf8_read(const char *chars, size_t available, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)chars;
    if (available == 0)
        return 0;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > available)
        return 0;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!xf_continues_character(chars[i]))
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || is_surrogate(value))
        return 0;
    *character = value;
    return length;
}

void xf_put_utf8(Text *text, uint32_t character) {
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    xf_put_char(text, (char)(lead[trailing] | character >> (6 * trailing)));
    while (trailing-- > 0)
        xf_put_char(text, (char)(0x80 | ((character >> (6 * trailing)) & 0x3F)));
}

static uint32_t read_unit(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

// A file starts with a byte-order mark or an ASCII character, and either shows the encoding.
static Encoding detect(const char *bytes, size_t size) {
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        uint32_t first = size >= wide[i].width ? read_unit(bytes, wide[i]) : 0;
        if (first == 0xFEFF || (first > 0 && first < 0x80))
            return wide[i];
    }
    return (Encoding){1, false};
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t above_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? above_0x80[byte - 0x80] : byte;
}

// Returns how many bytes the next character takes.
static size_t read_character(const char *bytes, size_t size, Encoding encoding, uint32_t *out) {
    if (encoding.width == 1) {
        size_t length = xf_utf8_read(bytes, size, out);
        if (length == 0)
            *out = from_windows_1252((unsigned char)bytes[0]);
        return length ? length : 1;
    }
    *out = REPLACEMENT_CHARACTER;
    if (size < encoding.width)
        return size;
    uint32_t unit = read_unit(bytes, encoding);
    uint32_t next = encoding.width == 2 && size >= 4 ? read_unit(bytes + 2, encoding) : 0;
    if (unit >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
        *out = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
        return 4;
    }
    if (!is_surrogate(unit) && unit <= 0x10FFFF)
        *out = unit;
    return encoding.width;
}

static size_t plain_ascii_run(const char *bytes, size_t size) {
    size_t length = 0;
    while (length < size && (unsigned char)bytes[length] < 0x80 && bytes[length] != '\r')
        length++;
    return length;
}

void xf_put_decoded(Text *text, const char *bytes, size_t size) {
    Encoding encoding = detect(bytes, size);
    uint32_t previous = 0;
    for (size_t at = 0; at < size;) {
        size_t run =
            encoding.width == 1 && previous != '\r' ? plain_ascii_run(bytes + at, size - at) : 0;
        if (run) {
            xf_put_chars(text, bytes + at, run);
            at += run;
            continue;
        }
        uint32_t character = 0;
        bool first = at == 0;
        at += read_character(bytes + at, size - at, encoding, &character);
        if (character == '\r')
            xf_put_char(text, '\n');
        else if (!(character == '\n' && previous == '\r') && !(character == 0xFEFF && first))
            xf_put_utf8(text, character);
        previous = character;
    }
}
