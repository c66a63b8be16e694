#include "formats/tables/cells/csv_sides.h"

#include "formats/base/words.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/vocabulary.h"

typedef struct Side {
    const char *words;
    CellSuffix suffix;
    double sign;
} Side;

static const Side sides[] = {{"l " LEFT_WORDS, SUFFIX_LEFT_RIGHT, -1},
                             {"r " RIGHT_WORDS, SUFFIX_LEFT_RIGHT, 1},
                             {"u " UP_WORDS, SUFFIX_UP_DOWN, 1},
                             {"d " DOWN_WORDS, SUFFIX_UP_DOWN, -1}};

/* Gives CELL_TEXT unless the cell is one word for a side, and a number before or after it. */
static CellKind parse_side(Span text, double *angle_deg)
{
    Span after = text;
    Span word = take_word(&after);
    Span number = word.start == text.start ? after : (Span){text.start, text.size - word.size};
    bool is_at_an_end = word.start == text.start || after.size == 0;
    CellKind kind = cell_parse(number, angle_deg);
    if (is_at_an_end && cell_is_number(kind) && kind.suffix <= SUFFIX_DEGREES && *angle_deg >= 0) {
        for (size_t i = 0; i < COUNT_OF(sides); i++) {
            if (word_is_one_of(word, sides[i].words)) {
                *angle_deg = sides[i].sign * *angle_deg + 0.0;
                return (CellKind){kind.form, (uint8_t)sides[i].suffix};
            }
        }
    }
    return (CellKind){CELL_TEXT, SUFFIX_NONE};
}

static CellKind side_at(const CsvTable *table, const CsvRow *row, size_t column, double *angle_deg)
{
    CellKind kind = csv_kind(table, row, column);
    return kind.form == CELL_TEXT ? parse_side(csv_text(table, row, column), angle_deg)
                                  : (CellKind){CELL_TEXT, SUFFIX_NONE};
}

/* False for a note such as "Regulation,R112", and for a list's header such as "H,V,L1,L2". */
static bool may_hold_angles(const CsvTable *table, const CsvRow *row)
{
    size_t side_count = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        double unused = 0;
        side_count += cell_is_number(side_at(table, row, column, &unused));
    }
    return side_count > 0 && row->count >= 3 && side_count + csv_count_numbers(table, row) >= 2 &&
           !csv_row_names_both_angles(table, row);
}

static void read_row(CsvTable *table, const CsvRow *row)
{
    for (size_t column = row->indent; column < row->count; column++) {
        double angle_deg = 0;
        CellKind kind = side_at(table, row, column, &angle_deg);
        if (cell_is_number(kind)) {
            table->kinds.items[row->first + column] = kind;
            table->numbers.items[row->first + column] = angle_deg;
        }
    }
}

void csv_read_sides(CsvTable *table)
{
    /* Most rows have only numbers, and are skipped. */
    size_t text = 0;
    for (size_t i = 0; i < table->rows.count && text < table->texts.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        size_t first_text = text;
        while (text < table->texts.count &&
               table->texts.items[text].cell < row->first + row->written) {
            text++;
        }
        if (text > first_text && may_hold_angles(table, row)) {
            read_row(table, row);
        }
    }
}
