#include "formats/tables/cells/csv_table.h"
#include "tests/unit/support.h"

enum {
    ROWS = 3000,
    MOST_PIECES = 12
};

static size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_share(seed) * (double)limit) % limit;
}

typedef void AddRow(Buffer *text, char separator, uint64_t *seed);

static void add_random_pieces(Buffer *text, char separator, uint64_t *seed)
{
    static const char *const pieces[] = {"0", "7",   "12", "345",   "1.234", "98765432",
                                         ".", ",",   ";",  "\t",    "-",     "e3",
                                         "L", "n/a", "°",  "\u00A0"};
    for (size_t left = 1 + random_below(seed, MOST_PIECES); left > 0; left--) {
        if (random_below(seed, 5) < 2) {
            buffer_add(text, &separator, 1);
        } else {
            buffer_add_text(text, pieces[random_below(seed, COUNT_OF(pieces))]);
        }
    }
}

/* Numbers of one shape. Now and then a byte is spoilt, by one that is nearly right. */
static void add_like_numbers(Buffer *text, char separator, uint64_t *seed)
{
    static const char spoilers[] = "/:.,-+ 5e\xB0\xB9\xAE\xAC";
    size_t size = 1 + random_below(seed, 9);
    size_t point = random_below(seed, size + 1);
    for (size_t i = 0; i < MOST_PIECES * (size + 1); i++) {
        size_t place = i % (size + 1);
        char digit = (char)('0' + random_below(seed, 10));
        char byte = (char)(place == size ? separator : place == point ? '.' : digit);
        bool is_spoilt = random_below(seed, 100) == 0;
        buffer_add(text, is_spoilt ? &spoilers[random_below(seed, strlen(spoilers))] : &byte, 1);
    }
}

static bool is_same_cell(const CsvTable *a, const CsvTable *b, size_t row, size_t column)
{
    const CsvRow *in_a = &a->rows.items[row];
    const CsvRow *in_b = &b->rows.items[row];
    CellKind kind = csv_kind(a, in_a, column);
    CellKind other = csv_kind(b, in_b, column);
    Span text = csv_text(a, in_a, column);
    Span other_text = csv_text(b, in_b, column);
    return kind.form == other.form && kind.suffix == other.suffix &&
           (!cell_is_number(kind) || csv_number(a, in_a, column) == csv_number(b, in_b, column)) &&
           text.size == other_text.size && memcmp(text.start, other_text.start, text.size) == 0;
}

static void expect_same_cells(const CsvTable *bare, const CsvTable *padded)
{
    cr_assert_gt(bare->rows.count, ROWS / 2);
    cr_assert_eq(bare->rows.count, padded->rows.count);
    for (size_t i = 0; i < bare->rows.count; i++) {
        const CsvRow *row = &bare->rows.items[i];
        bool is_same = row->written == padded->rows.items[i].written;
        for (size_t column = 0; is_same && column < row->written; column++) {
            is_same = is_same_cell(bare, padded, i, column);
        }
        if (!is_same) {
            cr_assert_fail("the row \"%.*s\" differs", (int)row->text.size, row->text.start);
        }
    }
}

/* A blank at its end changes no cell of a row, but leaves the splitting to libcsv. */
static void compare_with_libcsv(AddRow *add_row, char separator, bool keep_all_text, uint64_t *seed)
{
    Buffer texts[2] = {0};
    CsvTable tables[2];
    for (int i = 0; i < ROWS; i++) {
        size_t start = texts[0].count;
        add_row(&texts[0], separator, seed);
        buffer_add(&texts[1], texts[0].items + start, texts[0].count - start);
        buffer_add_text(&texts[0], "\n");
        buffer_add_text(&texts[1], " \n");
    }
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        MUST(csv_table_parse_separated(&tables[i], (Span){texts[i].items, texts[i].count},
                                       separator, keep_all_text, "random.csv", &error));
    }
    expect_same_cells(&tables[0], &tables[1]);
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        csv_table_free(&tables[i]);
        buffer_free(&texts[i]);
    }
}

Test(csv_cells, a_row_with_no_quotes_or_padding_is_split_as_libcsv_splits_it)
{
    uint64_t seed = 1;
    /* A line such as "sep=." can choose any of them. */
    for (const char *separator = ",;\t| .7e-"; *separator; separator++) {
        compare_with_libcsv(add_random_pieces, *separator, false, &seed);
        compare_with_libcsv(add_random_pieces, *separator, true, &seed);
    }
}

Test(csv_cells, a_run_of_numbers_of_one_shape_is_read_as_they_are_one_by_one)
{
    uint64_t seed = 2;
    for (const char *separator = ",;\t|"; *separator; separator++) {
        compare_with_libcsv(add_like_numbers, *separator, false, &seed);
    }
}
