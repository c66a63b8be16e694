#include "formats/base/cell.h"
#include "formats/base/number.h"
#include "tests/unit/support.h"

#include <stdio.h>

enum {
    TRIALS = 100000
};

static int random_below(uint64_t *seed, int bound)
{
    return (int)(random_share(seed) * bound);
}

/* Up to 24 digits with a point among them, and for half of them an exponent. */
static NumberText random_number(uint64_t *seed)
{
    NumberText number = {{0}};
    int count = 1 + random_below(seed, 24);
    int point = random_below(seed, count + 1);
    char *end = number.text;
    for (int i = 0; i < count; i++) {
        *end++ = (char)('0' + random_below(seed, 10));
        end = stpcpy(end, i == point ? "." : "");
    }
    if (random_below(seed, 2)) {
        snprintf(end, 16, "e%d", random_below(seed, 50) - 40);
    }
    return number;
}

static bool agrees_with_libc(const char *text)
{
    double value = 0;
    double wanted = strtod(text, NULL);
    /* Midway between two floats, the double leans by one step toward the right one. */
    return number_parse(span_of(text), &value) && (float)value == strtof(text, NULL) &&
           (value == wanted ||
            ((float)wanted != (float)value && nextafter(wanted, value) == value));
}

Test(numbers, parsing_rounds_as_the_c_library_does)
{
    uint64_t seed = 1;
    size_t misses = 0;
    for (int i = 0; i < TRIALS; i++) {
        misses += !agrees_with_libc(random_number(&seed).text);
    }
    cr_assert_eq(misses, 0);
}

Test(numbers, a_number_close_to_midway_between_floats_is_not_rounded_twice)
{
    cr_assert(agrees_with_libc("16777217"));
    cr_assert(agrees_with_libc("16777217.0000000000001"));
    cr_assert(agrees_with_libc("16777218.9999999999999"));
    cr_assert(agrees_with_libc("-1.00000005960464477539062500001"));
}

Test(numbers, the_quick_way_to_read_a_cell_agrees_with_the_thorough_one)
{
    uint64_t seed = 2;
    size_t tried = 0;
    size_t misses = 0;
    for (int i = 0; i < TRIALS; i++) {
        NumberText number = random_number(&seed);
        double quick = 0;
        double thorough = 0;
        CellKind kind;
        if (cell_parse_plain(span_of(number.text), &quick, &kind)) {
            tried++;
            misses += cell_parse(span_of(number.text), &thorough).form != kind.form ||
                      (float)quick != strtof(number.text, NULL) || (float)quick != (float)thorough;
        }
    }
    cr_assert_gt(tried, TRIALS / 10);
    cr_assert_eq(misses, 0);
}

Test(numbers, a_written_float_reads_back_the_same_in_the_c_library)
{
    uint64_t seed = 3;
    size_t misses = 0;
    for (int i = 0; i < TRIALS; i++) {
        float value = (float)pow(10, 18 * random_share(&seed) - 9);
        misses += strtof(number_format_float(value).text, NULL) != value;
    }
    cr_assert_eq(misses, 0);
}

Test(numbers, only_a_whole_finite_decimal_number_is_taken)
{
    static const char *const others[] = {"",    "-",    ".",     "e5",    "1e",  "1e+", "inf",
                                         "nan", "0x10", "1e999", "1.2.3", "1,5", "--1", "1 2"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        double value = 0;
        cr_assert_not(number_parse(span_of(others[i]), &value), "took \"%s\"", others[i]);
    }
}
