#include "formats/base/number.h"

#include "base/maths.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_DIGITS = 100,
    EXACT_DIGITS = 15,
    EXACT_POWER = 22
};

static const double powers_of_ten[EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* digits * 10^exponent */
typedef struct Decimal {
    char digits[MAX_DIGITS + 16];
    size_t count;
    int exponent;
} Decimal;

static bool take_minus(Span *text)
{
    if ((text->size > 0 && is_digit(text->start[0])) || span_take_prefix(text, "+")) {
        return false;
    }
    return span_take_prefix(text, "-") || span_take_prefix(text, "\u2212") ||
           span_take_prefix(text, "\u2013");
}

static bool take_mantissa(Span *text, char other_mark, Decimal *decimal)
{
    bool after_mark = false;
    bool any_digit = false;
    size_t used = 0;
    for (; used < text->size; used++) {
        char c = text->start[used];
        if ((c == '.' || c == other_mark) && !after_mark) {
            after_mark = true;
            continue;
        }
        if (!is_digit(c) || decimal->count == MAX_DIGITS || decimal->exponent < -1000) {
            break;
        }
        any_digit = true;
        decimal->exponent -= after_mark;
        if (c != '0' || decimal->count > 0) {
            decimal->digits[decimal->count++] = c;
        }
    }
    *text = span_skip(*text, used);
    return any_digit;
}

static bool take_exponent(Span *text, Decimal *decimal)
{
    if (text->size == 0 || !span_take_prefix(text, "e")) {
        return true;
    }
    int sign = take_minus(text) ? -1 : 1;
    int exponent = 0;
    size_t count = 0;
    for (; count < text->size && count < 5 && is_digit(text->start[count]); count++) {
        exponent = 10 * exponent + (text->start[count] - '0');
    }
    *text = span_skip(*text, count);
    decimal->exponent += sign * exponent;
    return count > 0;
}

static bool is_midway_between_floats(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (bits & 0x1FFFFFFF) == 0x10000000;
}

/* Two exact doubles give a correctly rounded product or quotient (Clinger 1990). The rest goes to
 * the C library with no decimal mark, which is all that a locale could change. */
static double decimal_value(Decimal *decimal)
{
    if (decimal->count == 0) {
        return 0;
    }
    if (decimal->count <= EXACT_DIGITS && abs(decimal->exponent) <= EXACT_POWER) {
        double whole = 0;
        for (size_t i = 0; i < decimal->count; i++) {
            whole = 10 * whole + (decimal->digits[i] - '0');
        }
        double power = powers_of_ten[abs(decimal->exponent)];
        double value = decimal->exponent < 0 ? whole / power : whole * power;
        if (!is_midway_between_floats(value)) {
            return value;
        }
    }
    snprintf(decimal->digits + decimal->count, 16, "e%d", decimal->exponent);
    double value = strtod(decimal->digits, NULL);
    if (!is_midway_between_floats(value)) {
        return value;
    }
    /* Rounding to a double and then to a float could land on the wrong float. So the double is
     * nudged toward the float that a direct conversion gives. */
    float nearest = strtof(decimal->digits, NULL);
    return (float)value == nearest ? value : nextafter(value, nearest);
}

static bool parse(Span text, char other_mark, double *value)
{
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    bool negative = take_minus(&text);
    if (!take_mantissa(&text, other_mark, &decimal) || !take_exponent(&text, &decimal) ||
        text.size > 0) {
        return false;
    }
    double magnitude = decimal_value(&decimal);
    *value = negative ? 0.0 - magnitude : magnitude;
    return isfinite(magnitude);
}

bool number_parse(Span text, double *value)
{
    return parse(text, '.', value);
}

bool number_parse_either_mark(Span text, double *value)
{
    return parse(text, ',', value);
}

static NumberText place_point(const char *digits, int decimals, bool negative)
{
    NumberText number = {{0}};
    int count = (int)strlen(digits);
    size_t size = 0;
    if (negative) {
        number.text[size++] = '-';
    }
    for (int place = MAX(count - 1, decimals); place >= 0; place--) {
        number.text[size++] = (char)(place < count ? digits[count - 1 - place] : '0');
        if (place == decimals && decimals > 0) {
            number.text[size++] = '.';
        }
    }
    return number;
}

/* Tries more and more decimals, as far as the smallest float. */
static NumberText format_shortest(double value, bool as_float)
{
    double magnitude = fmin(fabs(value), 1e40);
    for (int decimals = 0; decimals <= 54 && magnitude > 0; decimals++) {
        double power = decimals <= EXACT_POWER ? powers_of_ten[decimals] : pow(10, decimals);
        double whole = rint(magnitude * power);
        double back = whole / power;
        bool same = as_float ? (float)back == (float)magnitude : back == magnitude;
        if (same || whole >= 1e16) {
            char digits[48];
            snprintf(digits, sizeof digits, "%.0f", whole);
            return place_point(digits, decimals, value < 0);
        }
    }
    return (NumberText){"0"};
}

NumberText number_format_float(float value)
{
    return format_shortest(value, true);
}

NumberText number_format_double(double value)
{
    return format_shortest(value, false);
}

Figure figure_of(double value)
{
    char digits[24];
    double size = fmin(fabs(value), 1e15);
    snprintf(digits, sizeof digits, size >= 100 ? "%.0f" : "%.3g", size < 1e-9 ? 0 : size);
    Figure figure = {""};
    char *end = stpcpy(figure.text, value <= -1e-9 ? "−" : "");
    size_t count = strlen(digits);
    for (size_t i = 0; i < count; i++) {
        if (size >= 100 && i > 0 && (count - i) % 3 == 0) {
            *end++ = ',';
        }
        *end++ = digits[i];
    }
    return figure;
}
