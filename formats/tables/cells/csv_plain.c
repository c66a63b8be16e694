/* A lab prints a fixed number of decimals, and a beam is smooth, so most cells have the same shape
 * as the one before. Those are checked and converted eight bytes at a time, in one little-endian
 * word whose lowest byte is the cell's first. */
#include "formats/tables/cells/csv_plain.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

/* What a word must look like to start with a cell of some shape and its separator. */
typedef struct Stencil {
    uint64_t zero_cell; /* such as "00.00," */
    uint64_t used;      /* the bytes of the cell and the separator */
    /* Added to each byte's difference from zero_cell. The sum stays below 128 only if the byte is
     * what the shape allows there. */
    uint64_t headroom;
    uint64_t whole; /* the bytes before the point; none if there is no point */
} Stencil;

static uint64_t first_bytes(size_t count)
{
    return (UINT64_C(1) << 8 * count) - 1;
}

static Stencil stencil_of(PlainShape shape, char separator)
{
    uint64_t at_separator = UINT64_C(0xFF) << 8 * shape.size;
    uint64_t at_point = shape.point ? UINT64_C(0xFF) << 8 * shape.point : 0;
    uint64_t at_digits = first_bytes(shape.size) & ~at_point;
    return (Stencil){
        .zero_cell = (EACH_BYTE('0') & at_digits) | (EACH_BYTE('.') & at_point) |
                     (EACH_BYTE(separator) & at_separator),
        .used = at_digits | at_point | at_separator,
        .headroom = EACH_BYTE(127) - (EACH_BYTE(9) & at_digits),
        .whole = first_bytes(shape.point),
    };
}

/* The number whose eight decimal digits are the bytes. Neighbours are joined into pairs, the pairs
 * into fours, and those into one. */
static uint64_t number_of_digits(uint64_t digits)
{
    uint64_t pairs = (10 * digits + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    uint64_t fours = (100 * pairs + (pairs >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (10000 * fours + (fours >> 32)) & UINT64_C(0xFFFFFFFF);
}

/* Returns how many cells of this shape `row` starts with. A cell and its separator fit in a word.
 */
static size_t parse_cells_of_shape(Span row, PlainShape shape, char separator, double *numbers,
                                   CellKind *kinds)
{
    Stencil stencil = stencil_of(shape, separator);
    size_t count = 0;
    uint64_t word;
    for (size_t at = 0; at + sizeof word <= row.size; at += shape.size + 1, count++) {
        memcpy(&word, row.start + at, sizeof word);
        uint64_t digits = (word ^ stencil.zero_cell) & stencil.used;
        if ((digits | (digits + stencil.headroom)) & EACH_BYTE(128)) {
            break;
        }
        uint64_t without_point = (digits & stencil.whole) << 8 | (digits & ~stencil.whole);
        uint64_t with_leading_zeros = without_point << 8 * (sizeof word - shape.size);
        kinds[count] = cell_of_digits(number_of_digits(with_leading_zeros), shape, (char)word,
                                      &numbers[count]);
    }
    return count;
}

size_t csv_take_plain_cells(Span *row, char separator, double *numbers, CellKind *kinds)
{
    Span rest = *row;
    size_t count = 0;
    for (;;) {
        PlainShape shape = cell_parse_plain_start(rest, &numbers[count], &kinds[count]);
        if (shape.size == 0 || shape.size == rest.size || rest.start[shape.size] != separator) {
            *row = rest;
            return count;
        }
        rest = span_skip(rest, shape.size + 1);
        count++;
        if (shape.size < sizeof(uint64_t)) {
            size_t alike =
                parse_cells_of_shape(rest, shape, separator, &numbers[count], &kinds[count]);
            rest = span_skip(rest, alike * (shape.size + 1));
            count += alike;
        }
    }
}
