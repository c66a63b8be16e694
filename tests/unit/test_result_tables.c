/* Workbooks of results, read back through libzip. */
#include "formats/results/result_files.h"

#include <criterion/criterion.h>
#include <string.h>
#include <zip.h>

static ResultTables tables;
static char part[1 << 16];

static void tear_down(void)
{
    result_tables_free(&tables);
}

TestSuite(result_tables, .fini = tear_down);

/* Writes the workbook, and leaves one of its parts in `part`. */
static void read_part(const char *name)
{
    Buffer bytes = {0};
    cr_assert(results_as_xlsx(&bytes, &tables, "a.xlsx", NULL));
    zip_source_t *source = zip_source_buffer_create(bytes.items, bytes.count, 0, NULL);
    zip_t *zip = zip_open_from_source(source, ZIP_RDONLY, NULL);
    zip_file_t *file = zip_fopen(zip, name, 0);
    cr_assert_not_null(file);
    cr_assert_gt(zip_fread(file, part, sizeof part - 1), 0);
    zip_fclose(file);
    zip_discard(zip);
    buffer_free(&bytes);
}

Test(result_tables, sheets_get_names_that_excel_takes)
{
    const char *const names[][2] = {
        {"Low", "Low"},
        {"LOW", "LOW (2)"},
        {"low", "low (3)"},
        {"History", "History (2)"},
        {"", "Table"},
        {"'a[1]:b*/c?\\'", "_a_1__b__c___"},
        {"R&D", "R&#38;D"},
        {"123456789012345678901234567890éxyz", "123456789012345678901234567890é"},
        {"123456789012345678901234567890ÉXYZ", "123456789012345678901234567 (2)"},
        {"abcdefghijabcdefghijabcdefghij\U0001F697", "abcdefghijabcdefghijabcdefghij"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        result_table_add(&tables, names[i][0]);
    }
    read_part("xl/workbook.xml");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Buffer wanted = {0};
        buffer_printf(&wanted, "<sheet name=\"%s\" sheetId=\"%zu\"", names[i][1], i + 1);
        cr_expect_not_null(strstr(part, buffer_text(&wanted)), "%s", buffer_text(&wanted));
        buffer_free(&wanted);
    }
}

Test(result_tables, columns_past_z_have_two_letters)
{
    result_table_add(&tables, "Wide");
    result_row(&tables);
    for (int column = 1; column <= 53; column++) {
        result_number(&tables, column, 0);
    }
    read_part("xl/worksheets/sheet1.xml");
    const char *const cells[][2] = {{"\"Z1\"", "26<"}, {"\"AA1\"", "27<"}, {"\"BA1\"", "53<"}};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        const char *cell = strstr(part, cells[i][0]);
        cr_assert_not_null(cell);
        cr_assert_arr_eq(strstr(cell, "<v>") + 3, cells[i][1], 3);
    }
}

Test(result_tables, a_table_too_wide_for_a_sheet_is_refused)
{
    result_table_add(&tables, "Wide");
    result_row(&tables);
    for (int column = 0; column <= 16384; column++) {
        result_empty(&tables);
    }
    Buffer bytes = {0};
    lid_error error;
    cr_assert_not(results_as_xlsx(&bytes, &tables, "a.xlsx", &error));
    cr_assert_eq(error.status, LID_ERROR_LIMIT);
}
