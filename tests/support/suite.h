// A CUnit suite is one program: test functions, then SUITE(TEST(a), TEST(b)). It speaks TAP.
// Where XFOLD_ISA names an instruction set that the machine lacks, every test is skipped.
#pragma once

#include <CUnit/CUnit.h>

#include "support/text.h"

typedef struct {
    const char *name;
    void (*run)(void);
} TestCase;

extern const TestCase test_cases[];

#define TEST(function)                                                                             \
    { #function, function }
#define SUITE(...) const TestCase test_cases[] = {__VA_ARGS__, {NULL, NULL}}

// Cleared after each test.
Arena *test_arena(void);

// Marks the running test as skipped. It should return next.
void test_skip(const char *reason);

// The path of a file under XFOLD_TEST_DATA, such as "data/urdf/ur5.urdf". Without that folder it
// skips the test and returns NULL.
const char *test_data(const char *relative);

// An assertion with a formatted message, for when the condition alone would not say what failed.
#define CHECK(condition, ...) test_check(condition, __FILE__, __LINE__, __VA_ARGS__)
PRINTF_LIKE(4) bool test_check(bool holds, const char *file, int line, const char *format, ...);
