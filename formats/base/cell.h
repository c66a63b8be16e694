/* Parses one cell of a table, in the ways that people and spreadsheets write numbers. */
#ifndef LID_CELL_H
#define LID_CELL_H

#include "base/list.h"
#include "formats/base/span.h"

#include <stdint.h>

#define FORMULA_STARTS "=+-@#" /* what starts a spreadsheet formula, or a comment */

typedef enum CellForm {
    CELL_BLANK,
    CELL_MISSING, /* "NaN", "#N/A" and the like */
    CELL_TEXT,
    CELL_WHOLE, /* this and all below are numbers */
    CELL_POINT, /* shows that the decimal mark is a point */
    CELL_COMMA,
    CELL_MAYBE_POINT, /* "1.234", read as a decimal until the table shows otherwise */
    CELL_MAYBE_COMMA,
} CellForm;

typedef enum CellSuffix {
    SUFFIX_NONE,
    SUFFIX_DEGREES,
    SUFFIX_LEFT_RIGHT, /* the value already has its sign */
    SUFFIX_UP_DOWN,
    SUFFIX_PERCENT,
} CellSuffix;

typedef struct CellKind {
    uint8_t form;   /* a CellForm */
    uint8_t suffix; /* a CellSuffix */
} CellKind;

CellKind cell_parse(Span text, double *value);

/* A name without the apostrophe that keeps a spreadsheet from running it as a formula. */
Span cell_unescaped(Span text);

static inline bool cell_is_number(CellKind kind)
{
    return kind.form >= CELL_WHOLE;
}

enum {
    MOST_PLAIN_BYTES = 11
};

/* The layout of a plain number: a short run of digits with at most one point, which nearly every
 * cell is. */
typedef struct PlainShape {
    size_t size;  /* 0 if there is no such number */
    size_t point; /* its index, or 0 if there is none */
} PlainShape;

/* With so few digits the division is correctly rounded, and so is the conversion to float. */
static inline CellKind cell_of_digits(uint64_t digits, PlainShape shape, char first, double *value)
{
    static const double powers_of_ten[MOST_PLAIN_BYTES] = {1,   1e1, 1e2, 1e3, 1e4, 1e5,
                                                           1e6, 1e7, 1e8, 1e9, 1e10};
    size_t decimals = shape.point ? shape.size - shape.point - 1 : 0;
    bool like_thousands = decimals == 3 && shape.point <= 3 && first != '0';
    *value = (double)(int64_t)digits / powers_of_ten[decimals];
    return (CellKind){!shape.point     ? CELL_WHOLE
                      : like_thousands ? CELL_MAYBE_POINT
                                       : CELL_POINT,
                      0};
}

/* Fast path for the plain number that `text` starts with. */
static inline PlainShape cell_parse_plain_start(Span text, double *value, CellKind *kind)
{
    uint64_t digits = 0;
    size_t size = 0;
    for (; size < text.size && is_digit(text.start[size]); size++) {
        digits = 10 * digits + (uint64_t)(text.start[size] - '0');
    }
    size_t point = size > 0 && size < text.size && text.start[size] == '.' ? size++ : 0;
    for (; size < text.size && is_digit(text.start[size]); size++) {
        digits = 10 * digits + (uint64_t)(text.start[size] - '0');
    }
    if (size == 0 || size > MOST_PLAIN_BYTES) {
        return (PlainShape){0};
    }
    PlainShape shape = {size, point};
    *kind = cell_of_digits(digits, shape, text.start[0], value);
    return shape;
}

/* False unless the whole of `text` is a plain number. */
static inline bool cell_parse_plain(Span text, double *value, CellKind *kind)
{
    return text.size > 0 && cell_parse_plain_start(text, value, kind).size == text.size;
}

#endif
