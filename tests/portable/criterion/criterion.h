/* As much of Criterion's interface as tests/library uses, for the platforms that Debian does not
 * build Criterion for. The tests run in one process, one after another. */
#ifndef LID_PORTABLE_CRITERION_H
#define LID_PORTABLE_CRITERION_H

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct PortableCase {
    const char *suite, *name; /* a suite's own entry has no name */
    void (*run)(void), (*init)(void), (*fini)(void);
    struct PortableCase *next;
} PortableCase;

void portable_register(PortableCase *entry);
void portable_check(bool holds, bool must_hold, const char *file, int line);

#define PORTABLE_ENTRY(id, ...)                                                                    \
    __attribute__((constructor)) static void register_##id(void)                                   \
    {                                                                                              \
        static PortableCase entry = {__VA_ARGS__};                                                 \
        portable_register(&entry);                                                                 \
    }

#define TestSuite(suite, ...) PORTABLE_ENTRY(suite, #suite, __VA_ARGS__) struct PortableCase
#define Test(suite, name)                                                                          \
    static void suite##_##name(void);                                                              \
    PORTABLE_ENTRY(suite##_##name, #suite, #name, suite##_##name)                                  \
    static void suite##_##name(void)

/* The messages after a condition are dropped. */
#define cr_assert(condition, ...) portable_check(condition, true, __FILE__, __LINE__)
#define cr_expect(condition, ...) portable_check(condition, false, __FILE__, __LINE__)

#define cr_assert_fail(...) cr_assert(false)
#define cr_assert_not(a, ...) cr_assert(!(a))
#define cr_assert_null(a, ...) cr_assert((a) == NULL)
#define cr_assert_not_null(a, ...) cr_assert((a) != NULL)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b))
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b))
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b))
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b))
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b))
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b))
#define cr_assert_float_eq(a, b, slack, ...) cr_assert(fabs((double)(a) - (double)(b)) <= (slack))
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp(a, b, size) == 0)

#define cr_expect_not(a, ...) cr_expect(!(a))
#define cr_expect_null(a, ...) cr_expect((a) == NULL)
#define cr_expect_not_null(a, ...) cr_expect((a) != NULL)
#define cr_expect_eq(a, b, ...) cr_expect((a) == (b))
#define cr_expect_neq(a, b, ...) cr_expect((a) != (b))
#define cr_expect_lt(a, b, ...) cr_expect((a) < (b))
#define cr_expect_leq(a, b, ...) cr_expect((a) <= (b))
#define cr_expect_gt(a, b, ...) cr_expect((a) > (b))
#define cr_expect_geq(a, b, ...) cr_expect((a) >= (b))
#define cr_expect_float_eq(a, b, slack, ...) cr_expect(fabs((double)(a) - (double)(b)) <= (slack))
#define cr_expect_str_eq(a, b, ...) cr_expect(strcmp(a, b) == 0)
#define cr_expect_arr_eq(a, b, size, ...) cr_expect(memcmp(a, b, size) == 0)

#endif
