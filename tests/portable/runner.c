#include "tests/portable/criterion/criterion.h"

#include <stdio.h>

static PortableCase *entries;
static int failure_count;

void portable_register(PortableCase *entry)
{
    entry->next = entries;
    entries = entry;
}

void portable_check(bool holds, bool must_hold, const char *file, int line)
{
    if (!holds) {
        printf("%s:%d: failed\n", file, line);
        failure_count++;
    }
    if (!holds && must_hold) {
        exit(1);
    }
}

static PortableCase suite_of(const PortableCase *test)
{
    for (const PortableCase *entry = entries; entry; entry = entry->next) {
        if (!entry->name && strcmp(entry->suite, test->suite) == 0) {
            return *entry;
        }
    }
    return (PortableCase){0};
}

int main(void)
{
    int test_count = 0;
    for (const PortableCase *test = entries; test; test = test->next) {
        PortableCase suite = suite_of(test);
        void (*const steps[])(void) = {suite.init, test->run, suite.fini};
        for (size_t i = 0; test->name && i < sizeof steps / sizeof *steps; i++) {
            if (steps[i]) {
                steps[i]();
            }
        }
        test_count += test->name != NULL;
    }
    printf("%d tests, %d failures\n", test_count, failure_count);
    return test_count == 0 || failure_count > 0;
}
