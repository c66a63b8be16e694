/* The lines above and below a table. They are kept as metadata, and searched for its units and
 * layout. */
#include "formats/base/words.h"
#include "formats/lamp/scan_note.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/csv_scan.h"

/* "Rows: H" or "Columns: vertical angle". */
static void note_layout(CsvScan *scan, Span key, Span value)
{
    bool is_rows = span_is_one_of(key, "row rows zeilen");
    bool starts_with_word = value.size > 0 && is_letter(value.start[0]);
    Role role = starts_with_word ? label_role(take_heading_word(&value)) : ROLE_OTHER;
    /* "Columns: H, V, cd" describes a list. That is harmless, as only matrices use this setting. */
    if ((is_rows || span_is_one_of(key, "column columns spalten")) &&
        (role == ROLE_H || role == ROLE_V)) {
        scan->noted_across = is_rows == (role == ROLE_V) ? ACROSS_H : ACROSS_V;
    }
}

static void note_pair(CsvScan *scan, Span key, Span value, size_t line)
{
    key = span_trim(key);
    value = span_trim(value);
    if (!span_take_suffix(&key, ":")) {
        span_take_suffix(&key, "=");
    }
    reading_note(scan->reading, key.size ? key : span_of("comment"), value);
    claims_note(&scan->claims, key, value, line);
    note_layout(scan, key, value);
}

static size_t find_key_end(Span text)
{
    size_t end = 0;
    while (end < text.size && text.start[end] != ':' && text.start[end] != '=') {
        end++;
    }
    return end;
}

static void note_cells(CsvScan *scan, const CsvRow *row)
{
    Buffer value = {0};
    for (size_t column = row->indent + 1; column < row->count; column++) {
        Span cell = csv_text(&scan->table, row, column);
        buffer_add_text(&value, value.count > 0 && cell.size > 0 ? " " : "");
        buffer_add(&value, cell.start, cell.size);
    }
    note_pair(scan, csv_text(&scan->table, row, row->indent), span_of(buffer_text(&value)),
              row->line);
    scan->reading->lamp->out_of_memory |= value.failed;
    buffer_free(&value);
}

/* A spreadsheet's pivot table starts "Sum of cd". */
static bool is_pivot_title(Span cell)
{
    Span first = take_word(&cell);
    return word_is_one_of(first, TOTAL_WORDS " " MEAN_WORDS " " EXTREME_WORDS) &&
           word_is_one_of(take_word(&cell), "of von de di van");
}

/* The row over a matrix's header may name what runs across, as in ",Vertical angle", or the
 * values, as in ",lx,lx,lx". */
static void note_banner(CsvScan *scan, const CsvRow *row)
{
    const CsvTable *table = &scan->table;
    Span corner = csv_text(table, row, 0);
    if (row + 1 != scan->header || (row->indent == 0 && !is_pivot_title(corner))) {
        return;
    }
    size_t column = row->indent > 0 ? row->indent : 1;
    if (row->count == column + 1) {
        note_layout(scan, span_of("columns"), csv_text(table, row, column));
    }
    bool heads_all_columns = row->count == scan->header->count && row->count > column + 1;
    Unit unit =
        label_unit(heads_all_columns && row->indent ? csv_text(table, row, column) : corner);
    if (unit != UNIT_UNSTATED) {
        claims_note_unit(&scan->claims, (UnitClaim){unit, CERTAINTY_DECLARED}, row->line);
    }
}

/* A row may hold several notes, as in "Date,today,Unit,lx" or "Lamp: 7;Factor: 10". They are stored
 * as one line of metadata, but each is interpreted. */
static void note_further_pairs(CsvScan *scan, const CsvRow *row)
{
    const CsvTable *table = &scan->table;
    bool is_paired = row->count - row->indent >= 4 && (row->count - row->indent) % 2 == 0;
    for (size_t column = row->indent + 1; table->separator != ' ' && column < row->count;
         column++) {
        Span cell = csv_text(table, row, column);
        size_t key_end = find_key_end(cell);
        if (csv_kind(table, row, column).form != CELL_TEXT) {
            continue;
        }
        Span key = span_trim((Span){cell.start, key_end});
        if (key_end + 1 < cell.size) {
            claims_note(&scan->claims, key, span_trim(span_skip(cell, key_end + 1)), row->line);
        } else if (key_end < cell.size || (is_paired && (column - row->indent) % 2 == 0)) {
            claims_note(&scan->claims, key, csv_text(table, row, column + 1), row->line);
        }
    }
}

/* A spreadsheet that saves the file pads the line with empty cells, and may quote it. */
static Span bare_line(const CsvTable *table, const CsvRow *row)
{
    Span text = span_trim(row->text);
    while (text.size > 0 && text.start[text.size - 1] == table->separator) {
        text.size--;
    }
    if (span_take_prefix(&text, "\"# ")) {
        span_take_suffix(&text, "\"");
    }
    return text;
}

bool csv_row_is_own_note(const CsvTable *table, const CsvRow *row)
{
    Span text = bare_line(table, row);
    return span_take_prefix(&text, CSV_SCAN_MARK) || span_take_prefix(&text, CSV_NOTE_MARK);
}

bool csv_scan_own_note(CsvScan *scan, const CsvRow *row)
{
    Span text = bare_line(&scan->table, row);
    if (span_take_prefix(&text, CSV_SCAN_MARK)) {
        return reading_note_scans(scan->reading, text, row->line);
    }
    span_take_prefix(&text, CSV_NOTE_MARK);
    Buffer unescaped = {0};
    for (size_t i = 0; i < text.size; i++) {
        bool is_escape = i > 0 && text.start[i] == '\'' && strchr(",;", text.start[i - 1]);
        buffer_add(&unescaped, text.start + i, !is_escape);
    }
    reading_own_note(scan->reading, span_of(buffer_text(&unescaped)));
    bool ok = buffer_check(&unescaped, scan->reading->error);
    buffer_free(&unescaped);
    return ok;
}

/* "key,value", "key: value" or free text. In a sentence, a blank follows the comma. */
void csv_scan_note(CsvScan *scan, const CsvRow *row)
{
    const CsvTable *table = &scan->table;
    Span first = csv_text(table, row, row->indent);
    bool one_cell = row->count == row->indent + 1;
    Span text = one_cell && first.size > 0 ? first : span_trim(row->text);
    while (text.size > 0 && text.start[text.size - 1] == table->separator) {
        text.size--;
    }
    bool is_sentence = text.size > first.size + 1 && is_blank(text.start[first.size + 1]) &&
                       span_has(first, ' ') && !has_word(first, DISTANCE_WORDS);
    bool is_key = first.size > 0 && find_key_end(first) + 1 >= first.size;
    size_t key_end = find_key_end(text);
    note_banner(scan, row);
    note_further_pairs(scan, row);
    if (!one_cell && table->separator != ' ' && is_key && !is_sentence) {
        note_cells(scan, row);
    } else if (key_end < text.size && !is_digit(text.start[key_end - (key_end > 0)])) {
        note_pair(scan, (Span){text.start, key_end}, span_skip(text, key_end + 1), row->line);
    } else {
        note_pair(scan, span_of(""), text, row->line);
    }
}
