// Decimal reading and writing, against the C library's strtod and printf.
#include "support/number/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/random.h"
#include "support/suite.h"

#ifndef ROUNDS
#define ROUNDS 40000
#endif

static double random_double(Random *random) {
    uint64_t bits = xf_random_bits(random) % (UINT64_C(0x7FF) << 52);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double library_reads(const char *text, bool single) {
    return single ? (double)strtof(text, NULL) : strtod(text, NULL);
}

static int significant_digits(const char *text) {
    int count = 0;
    int seen = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        seen += *text != '.';
        count = *text > '0' ? seen : count;
    }
    return count;
}

static void check_read(const char *text) {
    char *expected_end = NULL;
    double expected = strtod(text, &expected_end);
    double value = 0;
    size_t length = strlen(text);
    char *unterminated = memcpy(malloc(length), text, length); // NOLINT: so that ASan sees overruns
    const char *end = xf_read_double(unterminated, unterminated + length, &value);
    CHECK(end && end - unterminated == expected_end - text && value == expected &&
              !signbit(value) == !signbit(expected),
          "%s is read as %a, not %a", text, value, expected);
    free(unterminated);
}

// It must read back, no shorter text may, and no text of its length that does may be nearer.
static void check_written(double value, bool single) {
    char text[NUMBER_TEXT_SIZE];
    char other[64];
    size_t length = single ? xf_write_float(text, (float)value) : xf_write_double(text, value);
    CHECK(length == strlen(text) && library_reads(text, single) == value, "%a gives %s", value,
          text);
    int digits = significant_digits(text);
    if (digits > 1) {
        (void)snprintf(other, sizeof other, "%.*e", digits - 2, value);
        CHECK(library_reads(other, single) != value, "%s is shorter than %s", other, text);
    }
    (void)snprintf(other, sizeof other, "%.*e", digits - 1, value);
    CHECK(library_reads(other, single) != value || strtold(other, NULL) == strtold(text, NULL),
          "%s is nearer than %s", other, text);
    check_read(text);
}

static void layout(void) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {0, "0"},
        {-0.0, "-0"},
        {0.1, "0.1"},
        {-3, "-3"},
        {1500, "1500"},
        {1e-4, "0.0001"},
        {1.5e-5, "1.5e-05"},
        {1e15, "1000000000000000"},
        {1e16, "1e+16"},
        {1e23, "1e+23"},
        {5e-324, "5e-324"},
        {-DBL_MAX, "-1.7976931348623157e+308"},
        {-1234567890123456.5, "-1234567890123456.5"},
        {0.1 + 0.2, "0.30000000000000004"},
        {NAN, "nan"},
        {-NAN, "nan"},
        {INFINITY, "inf"},
        {-INFINITY, "-inf"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[NUMBER_TEXT_SIZE];
        xf_write_double(text, cases[i].value);
        CHECK(strcmp(text, cases[i].text) == 0, "%s, not %s", text, cases[i].text);
    }
}

static void check_neighbourhood(double value) {
    const double doubles[] = {nextafter(value, 0), value, nextafter(value, INFINITY)};
    for (size_t i = 0; i < 3; i++)
        if (doubles[i] > 0 && isfinite(doubles[i]))
            check_written(doubles[i], false);
    float single = value < FLT_MAX ? (float)value : FLT_MAX;
    const float floats[] = {nextafterf(single, 0), single, nextafterf(single, INFINITY)};
    for (size_t i = 0; i < 3; i++)
        if (floats[i] > 0 && isfinite(floats[i]))
            check_written(floats[i], true);
}

static void writes_edges(void) {
    for (int twos = -1074; twos <= 1023; twos++)
        check_neighbourhood(ldexp(1, twos));
    for (int tens = -323; tens <= 308; tens++)
        check_neighbourhood(strtod(xf_format(test_arena(), "1e%d", tens), NULL));
    for (int i = 1; i < 2000; i++) {
        check_neighbourhood(ldexp(i, -1074));
        check_neighbourhood(ldexp(i, -149));
    }
}

static void writes_random_values(void) {
    Random random = {1};
    for (int i = 0; i < ROUNDS; i++) {
        check_written(random_double(&random), false);
        check_written(xf_random_between(&random, -1000, 1000), false);
        check_written((double)(1 + xf_random_below(&random, 100000000)) / 1000, false);
        int twos = (int)xf_random_below(&random, 270) - 145;
        check_written((float)ldexp(xf_random_between(&random, 1, 2), twos), true);
    }
}

static void rounds_as_printf_does(void) {
    Random random = {2};
    for (int i = 0; i < ROUNDS; i++) {
        double near_a_tie = (double)xf_random_below(&random, 100000) / 1000;
        double value = i % 2 ? near_a_tie : random_double(&random);
        int digits = 1 + (int)xf_random_below(&random, i % 2 ? 5 : 15);
        char text[NUMBER_TEXT_SIZE];
        char expected[64];
        DecimalDigits rounded;
        xf_find_digits(&rounded, &value, 1, digits);
        xf_write_digits(text, &rounded);
        (void)snprintf(expected, sizeof expected, "%.*e", digits - 1, value);
        CHECK(strtod(text, NULL) == strtod(expected, NULL) && significant_digits(text) <= digits,
              "%s, not %s", text, expected);
    }
}

static void reads_edges(void) {
    static const char *const numbers[] = {
        "0",
        "-0",
        "+1",
        ".5",
        "5.",
        "-.5e1",
        "1e",
        "1e+",
        "1E5x",
        "1.2.3",
        "1,5",
        "0e999999",
        "1e-400",
        "1e400",
        "inf",
        "-Infinity",
        "infinite",
        "9007199254740993",
        "1e99999999999999999999999",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "2.2250738585072011e-308",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "18446744073709551616",
        "0.000000000000000000000000000000",
        "00000000000000000000000001.5",
        "1.2345678:9",
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        check_read(numbers[i]);
    static const char *const others[] = {"", "-", ".", "-.e1", "e5", " 1", "na", "--1", ".inf"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        CHECK(!xf_read_double(others[i], strchr(others[i], '\0'), &value), "'%s'", others[i]);
    const char *nan = "-NaN";
    CU_ASSERT(xf_read_double(nan, nan + 4, &value) == nan + 4 && isnan(value));
}

static void reads_random_digits(void) {
    Random random = {3};
    for (int i = 0; i < 4 * ROUNDS; i++) {
        char text[64] = {0};
        size_t count = 2 + xf_random_below(&random, 28);
        for (size_t k = 0; k < count; k++)
            text[k] = (char)('0' + xf_random_below(&random, 10));
        text[xf_random_below(&random, count)] = '.';
        if (i % 2)
            (void)snprintf(text + count, 8, "e%d", (int)xf_random_below(&random, 700) - 360);
        check_read(text);
        check_read(xf_format(test_arena(), "%s%s, and some more text", i % 3 ? "" : "-", text));
    }
}

// Where long double is wider, it holds these points exactly, and printf gives all their digits.
static void reads_points_halfway_between_doubles(void) {
    Random random = {4};
    for (int i = 0; i < ROUNDS / 20; i++) {
        double below = i < 20 ? ldexp(i, -1074) : random_double(&random);
        long double halfway = ((long double)below + nextafter(below, DBL_MAX)) / 2;
        char text[1000];
        (void)snprintf(text, sizeof text, "%.900Le", halfway);
        check_read(text);
        text[901] = '1';
        check_read(text);
        (void)snprintf(text, sizeof text, "%.*Le", 16 + i % 30, halfway);
        check_read(text);
    }
}

SUITE(TEST(layout), TEST(writes_edges), TEST(writes_random_values), TEST(rounds_as_printf_does),
      TEST(reads_edges), TEST(reads_random_digits), TEST(reads_points_halfway_between_doubles));
