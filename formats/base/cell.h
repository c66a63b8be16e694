/* Parses one cell of a table, in the ways that people and spreadsheets write numbers. */
#ifndef LID_CELL_H
#define LID_CELL_H

#include "core/list.h"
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

/* Fast path for a short run of digits with at most one point, which nearly every cell is. With so
 * few digits the division is correctly rounded, and so is the conversion to float. Returns the size
 * of the run that `text` starts with, or 0 if there is none or it is too long. */
static inline size_t cell_parse_plain_start(Span text, double *value, CellKind *kind)
{
    static const double powers_of_ten[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10};
    uint64_t digits = 0;
    size_t size = 0;
    for (; size < text.size && is_digit(text.start[size]); size++) {
        digits = 10 * digits + (uint64_t)(text.start[size] - '0');
    }
    size_t point = size > 0 && size < text.size && text.start[size] == '.' ? size++ : 0;
    for (; size < text.size && is_digit(text.start[size]); size++) {
        digits = 10 * digits + (uint64_t)(text.start[size] - '0');
    }
    if (size == 0 || size > COUNT_OF(powers_of_ten)) {
        return 0;
    }
    size_t decimals = point ? size - point - 1 : 0;
    bool like_thousands = decimals == 3 && point <= 3 && text.start[0] != '0';
    *value = (double)(int64_t)digits / powers_of_ten[decimals];
    *kind = (CellKind){!point ? CELL_WHOLE : like_thousands ? CELL_MAYBE_POINT : CELL_POINT, 0};
    return size;
}

/* False unless the whole of `text` is such a run. */
static inline bool cell_parse_plain(Span text, double *value, CellKind *kind)
{
    return text.size > 0 && cell_parse_plain_start(text, value, kind) == text.size;
}

#endif
