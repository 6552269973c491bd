#include "support/unicode.h"

enum { BYTE_ORDER_MARK = 0xFEFF, LAST_CHARACTER = 0x10FFFF, UNITS_SAMPLED = 16 };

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
    if (value < smallest[length] || value > LAST_CHARACTER || is_surrogate(value))
        return 0;
    *character = value;
    return length;
}

static size_t write_utf8(char *out, uint32_t character) {
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    out[0] = (char)(lead[trailing] | character >> (6 * trailing));
    for (size_t i = 1; i <= trailing; i++)
        out[i] = (char)(0x80 | ((character >> (6 * (trailing - i))) & 0x3F));
    return trailing + 1;
}

void xf_put_utf8(Text *text, uint32_t character) {
    char bytes[LONGEST_UTF8];
    xf_put_chars(text, bytes, write_utf8(bytes, character));
}

static size_t shift_of_byte(Encoding encoding, size_t index) {
    return 8 * (encoding.big_endian ? encoding.width - 1 - index : index);
}

static uint32_t read_unit(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit |= (uint32_t)(unsigned char)bytes[i] << shift_of_byte(encoding, i);
    return unit;
}

// Text that starts with a comment or with two ASCII units may go on in any script. Other text must
// be mostly ASCII, or numbers in binary would pass.
static bool is_in_encoding(const char *bytes, size_t size, Encoding encoding) {
    size_t units = size / encoding.width < UNITS_SAMPLED ? size / encoding.width : UNITS_SAMPLED;
    size_t ascii = 0;
    bool starts_in_ascii = false;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = read_unit(bytes + i * encoding.width, encoding);
        if (i == 0 && unit == BYTE_ORDER_MARK)
            return true;
        if (unit == 0 || unit > LAST_CHARACTER)
            return false;
        ascii += unit >= '\t' && unit < 0x7F;
        starts_in_ascii |= (i == 0 && unit == '#') || (i == 1 && ascii == 2);
    }
    return starts_in_ascii || (ascii > 0 && 4 * ascii >= 3 * units);
}

Encoding xf_detect_encoding(const char *bytes, size_t size) {
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (is_in_encoding(bytes, size, wide[i]))
            return wide[i];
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
    if (!is_surrogate(unit) && unit <= LAST_CHARACTER)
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
    Encoding encoding = xf_detect_encoding(bytes, size);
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
        else if (!(character == '\n' && previous == '\r') &&
                 !(character == BYTE_ORDER_MARK && first))
            xf_put_utf8(text, character);
        previous = character;
    }
}

size_t xf_narrow_unit(Encoding encoding, const char *unit, char *out) {
    uint32_t value = read_unit(unit, encoding);
    return value > LAST_CHARACTER ? 0 : write_utf8(out, value);
}

size_t xf_widen_byte(Widener *widener, char byte, char *out) {
    unsigned char bits = (unsigned char)byte;
    if (xf_continues_character(byte)) {
        widener->partial = widener->partial << 6 | (bits & 0x3FU);
        widener->bytes_to_come--;
    } else {
        widener->bytes_to_come = (bits >= 0xC0) + (bits >= 0xE0) + (bits >= 0xF0);
        widener->partial = bits & (0x7FU >> widener->bytes_to_come);
    }
    if (widener->bytes_to_come != 0)
        return 0;
    for (size_t i = 0; i < widener->encoding.width; i++)
        out[i] = (char)(widener->partial >> shift_of_byte(widener->encoding, i));
    return widener->encoding.width;
}
