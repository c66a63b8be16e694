#include "formats/rules/rule_table.h"

#include "formats/base/choice.h"
#include "formats/base/words.h"
#include "formats/rules/rules.h"
#include "formats/tables/cells/cell_units.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/csv_lines.h"
#include "formats/tables/cells/csv_units.h"
#include "formats/tables/cells/vocabulary.h"

#define NO_COLUMN SIZE_MAX
#define REMARK_HEADINGS                                                                            \
    "remark* comment* note* bemerkung* kommentar* description ref reference source paragraph "     \
    "clause no nr id index"

/* Without a header, the columns are those up to FIELD_MAX, in this order. */
typedef enum Field {
    FIELD_NAME,
    FIELD_KIND,
    FIELD_PLACES,
    FIELD_MIN,
    FIELD_MAX,
    FIELD_H,
    FIELD_V,
    FIELD_UNIT,
    FIELD_COUNT
} Field;

typedef struct RowReader {
    RuleTable *table;
    const CsvTable *cells;
    lid_error *error;
    const CsvRow *header; /* or NULL */
    size_t columns[FIELD_COUNT];
} RowReader;

#define row_fail(reader, row, ...)                                                                 \
    lid_fail((reader)->error, (reader)->cells->path, (row)->line, __VA_ARGS__)

static bool names_kind(Span text)
{
    return choice_find(TEST_KIND_NAMES, text) >= 0;
}

static bool has_kind_cell(const CsvTable *cells, const CsvRow *row)
{
    bool found = false;
    for (size_t column = row->indent + 1; column < row->count; column++) {
        found |= names_kind(csv_text(cells, row, column));
    }
    return found;
}

/* FIELD_COUNT for a heading that names none. */
static Field field_named(Span heading)
{
    if (has_word(heading, "min imin emin minim* mindest* lower least")) {
        return FIELD_MIN;
    }
    if (has_word(heading, "max imax emax maxim* hochst* upper most")) {
        return FIELD_MAX;
    }
    if (is_made_of(heading, "kind type art typ", "test of")) {
        return FIELD_KIND;
    }
    if (has_word(heading, "place places position positions ort") && !has_word(heading, "h v")) {
        return FIELD_PLACES;
    }
    if (has_word(heading, "h") && has_word(heading, "v")) {
        return FIELD_PLACES;
    }
    Role role = label_role(heading);
    if (role == ROLE_H || role == ROLE_V) {
        return role == ROLE_H ? FIELD_H : FIELD_V;
    }
    if (is_made_of(heading, UNIT_WORDS, "")) {
        return FIELD_UNIT;
    }
    bool is_name = is_made_of(heading, "name test point label bezeichnung *punkt", "");
    return is_name ? FIELD_NAME : FIELD_COUNT;
}

/* As "2 x 50R" and ".5 x 50R" do. */
static bool starts_with_number(Span text)
{
    span_take_prefix(&text, "+");
    span_take_prefix(&text, ".");
    return text.size > 0 && is_digit(text.start[0]);
}

/* A test's kind or a limit may be a word of a heading too, as in "Imax | peak | | 2 x Imin". A
 * header in a comment must name all that a test has. */
static bool is_header(const CsvTable *cells, const CsvRow *row)
{
    unsigned fields = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        Span text = csv_text(cells, row, column);
        if (starts_with_number(text)) {
            return false;
        }
        fields |= 1U << field_named(text);
    }
    unsigned usual = (1U << (FIELD_MAX + 1)) - 1;
    bool has_limit = fields & (1U << FIELD_MIN | 1U << FIELD_MAX);
    bool has_place = fields & (1U << FIELD_PLACES | 1U << FIELD_H | 1U << FIELD_KIND);
    return row->is_comment ? fields == usual
                           : has_limit && has_place && csv_count_numbers(cells, row) == 0;
}

static bool take_header(RowReader *reader, const CsvRow *row)
{
    reader->header = row;
    for (Field field = 0; field < FIELD_COUNT; field++) {
        reader->columns[field] = NO_COLUMN;
    }
    for (size_t column = row->indent; column < row->count; column++) {
        Span heading = csv_text(reader->cells, row, column);
        Field field = field_named(heading);
        bool is_angle = field == FIELD_PLACES || field == FIELD_H || field == FIELD_V;
        if (is_angle && (label_denies_degrees(heading) || label_scales_degrees(heading))) {
            return row_fail(reader, row, "\"%.*s\" is not in plain degrees", SPAN_QUOTE(heading));
        }
        if (field != FIELD_COUNT && reader->columns[field] != NO_COLUMN) {
            return row_fail(reader, row, "\"%.*s\" names a column twice", SPAN_QUOTE(heading));
        }
        if (field != FIELD_COUNT) {
            reader->columns[field] = column;
        }
    }
    return true;
}

static Span cell_of(const RowReader *reader, const CsvRow *row, Field field)
{
    if (reader->header) {
        return csv_text(reader->cells, row, reader->columns[field]);
    }
    /* A sheet's table may stand anywhere. */
    size_t first = reader->cells->separator == '|' ? 0 : row->indent;
    return field <= FIELD_MAX ? csv_text(reader->cells, row, first + field) : span_of("");
}

static bool take_limit(const RowReader *reader, const CsvRow *row, Field field, LimitCell *limit)
{
    Span label = cell_of(reader, row, FIELD_UNIT);
    bool is_unit = label.size > 0 && !span_is_one_of(label, "- ° deg");
    if (!is_unit) {
        label = reader->header ? cell_of(reader, reader->header, field) : span_of("");
        is_unit = span_has(label, '[');
    }
    Unit unit = label_unit(label);
    unit = unit == UNIT_UNSTATED && has_word(label, "e emin emax") ? UNIT_LX : unit;
    bool is_known = unit != UNIT_RELATIVE && (unit != UNIT_UNSTATED || !is_unit);
    *limit = (LimitCell){cell_of(reader, row, field),
                         unit_cd_per_value(unit, sentence_distance_m(label))};
    limit->text.size = span_is_one_of(limit->text, "- -- – —") ? 0 : limit->text.size;
    return limit->text.size == 0 || (is_known && limit->cd_per_value > 0) ||
           row_fail(reader, row,
                    "\"%.*s\" is not in cd, kcd or mcd, nor in lux at a stated distance, "
                    "as \"min [lx] at 25 m\" is",
                    SPAN_QUOTE(label));
}

/* A limit in the wrong column must not be lost, so only a remark may start with a digit there. */
static bool check_other_cells(const RowReader *reader, const CsvRow *row)
{
    size_t first = reader->cells->separator == '|' ? 0 : row->indent;
    for (size_t column = 0; column < row->count; column++) {
        bool is_known = !reader->header && column <= first + FIELD_MAX;
        for (Field field = 0; reader->header && field < FIELD_COUNT; field++) {
            is_known |= reader->columns[field] == column;
        }
        Span heading =
            reader->header ? csv_text(reader->cells, reader->header, column) : span_of("");
        Span text = csv_text(reader->cells, row, column);
        bool is_number =
            cell_is_number(csv_kind(reader->cells, row, column)) || starts_with_number(text);
        if (!is_known && is_number && !has_word(heading, REMARK_HEADINGS) &&
            !span_is(heading, "#")) {
            return row_fail(reader, row,
                            "\"%.*s\" in column %zu is not understood; a test is name | kind | "
                            "places | min | max, and a further column may be headed \"remark\"",
                            SPAN_QUOTE(text), column + 1);
        }
    }
    return true;
}

/* The name of a test such as "% of peak | point | ...", which a lab file would take for a comment;
 * or empty. */
static Span percent_name(const CsvTable *cells, const CsvRow *row)
{
    const char *start = row->text.start;
    if (!row->is_comment || start[-1] != ' ' || start[-2] != '%' || !has_kind_cell(cells, row)) {
        return span_of("");
    }
    return span_take_until(&(Span){start - 2, row->text.size + 2}, cells->separator);
}

static bool add_test(RowReader *reader, const CsvRow *row)
{
    bool has_kinds = !reader->header || reader->columns[FIELD_KIND] != NO_COLUMN;
    RuleRow test = {.line = row->line,
                    .name = cell_of(reader, row, FIELD_NAME),
                    .kind = has_kinds ? cell_of(reader, row, FIELD_KIND) : span_of("point"),
                    .places = cell_of(reader, row, FIELD_PLACES),
                    .h = cell_of(reader, row, FIELD_H),
                    .v = cell_of(reader, row, FIELD_V)};
    test.name = row->is_comment ? percent_name(reader->cells, row) : test.name;
    return take_limit(reader, row, FIELD_MIN, &test.min) &&
           take_limit(reader, row, FIELD_MAX, &test.max) && check_other_cells(reader, row) &&
           (LIST_PUSH(reader->table->rows, test) || lid_fail_memory(reader->error));
}

/* The row as it was typed, without the empty cells with which a spreadsheet pads it. */
static Span whole_text(const CsvTable *cells, const CsvRow *row)
{
    if (row->count == row->indent + 1) {
        return csv_text(cells, row, row->indent);
    }
    Span text = span_trim(span_skip(row->text, row->indent));
    while (text.size > 0 && text.start[text.size - 1] == cells->separator) {
        text.size--;
    }
    return text;
}

/* "pair = each", and with a known key also "pair: each", "pair each", or a cell for each. A remark
 * may follow those. */
static bool split_setting(const CsvTable *cells, const CsvRow *row, RuleRow *setting)
{
    Span first = csv_text(cells, row, row->indent);
    Span rest = whole_text(cells, row);
    bool has_equals = span_has(first, '=');
    Span key = {rest.start, 0};
    while (key.size < rest.size && rest.start[key.size] != '=' &&
           (has_equals || !strchr(": \t,;|", rest.start[key.size]))) {
        key.size++;
    }
    Span after = row->indent + 2 < row->count ? csv_text(cells, row, row->indent + 2) : span_of("");
    bool is_two_cells = row->count > row->indent + 1 && key.size + 1 >= first.size &&
                        (after.size == 0 || is_letter(after.start[0]));
    Span value = is_two_cells ? csv_text(cells, row, row->indent + 1)
                              : span_trim(span_skip(rest, key.size + 1));
    *setting = (RuleRow){row->line, true, span_trim(key), value};
    bool is_sentence = !is_two_cells && key.size < rest.size && rest.start[key.size] == ' ' &&
                       span_has(value, ' ');
    return has_equals || (choice_find(SETTING_NAMES, key) >= 0 && !is_sentence);
}

/* A mistyped test or setting must not pass for a remark: it has a place, or a key or a kind and
 * then a number. */
static bool looks_like_rule(Span text)
{
    for (size_t i = 1; i + 1 < text.size; i++) {
        bool follows_angle = is_digit(text.start[i - 1]) || strchr("LR", text.start[i - 1]);
        if (text.start[i] == ',' && follows_angle &&
            (is_digit(text.start[i + 1]) || text.start[i + 1] == '-')) {
            return true;
        }
    }
    bool has_rule_word = false;
    for (Span word, rest = text; (word = take_word(&rest)).size > 0;) {
        has_rule_word |=
            names_kind(word) || word_is_one_of(word, "shift* tolerance detector cut mounted");
    }
    return has_rule_word && text.size > 0 && is_digit(text.start[text.size - 1]);
}

static bool check_remark(const RowReader *reader, const CsvRow *row)
{
    Span text = whole_text(reader->cells, row);
    UnitClaim claim = sentence_unit(text);
    if (claim.unit > UNIT_CD &&
        (claim.certainty >= CERTAINTY_STATED || has_word(text, UNIT_WORDS))) {
        return row_fail(reader, row,
                        "a remark does not give the limits their unit; put it in a header, "
                        "as in \"min [kcd]\" or \"min [lx] at 25 m\"");
    }
    return !looks_like_rule(text) ||
           row_fail(reader, row,
                    "\"%.*s\" is not key = value, nor name | kind | places | min | max; "
                    "if it is a remark, start it with #",
                    SPAN_QUOTE(text));
}

/* Above a header, notes may have any cells. Elsewhere only a few words make a remark. */
static bool may_be_remark(const RowReader *reader, const CsvRow *row, bool is_above_header)
{
    size_t count = row->count - row->indent;
    Span last = csv_text(reader->cells, row, row->count - 1);
    bool ends_in_limit = cell_is_number(quantity_parse(last).kind);
    return is_above_header || count == 1 || (count == 2 && !ends_in_limit) ||
           !span_has_digit(row->text);
}

static bool take_row(RowReader *reader, const CsvRow *row, bool is_above_header)
{
    const CsvTable *cells = reader->cells;
    if (is_header(cells, row)) {
        return take_header(reader, row);
    }
    if (percent_name(cells, row).size > 0) {
        return add_test(reader, row);
    }
    Span first = csv_text(cells, row, row->indent);
    if (row->is_comment || span_take_prefix(&(Span){row->text.start, row->text.size}, "#") ||
        (row->count == row->indent + 1 && span_take_prefix(&first, "#"))) {
        return true;
    }
    bool is_short = row->count - row->indent <= 2;
    Span key = span_trim(span_take_until(&first, '='));
    bool is_text = is_short || cells->separator == ',' || choice_find(SETTING_NAMES, key) >= 0;
    RuleRow setting;
    if (is_text && (is_short || !has_kind_cell(cells, row)) &&
        split_setting(cells, row, &setting)) {
        return LIST_PUSH(reader->table->rows, setting) || lid_fail_memory(reader->error);
    }
    return !has_kind_cell(cells, row) && may_be_remark(reader, row, is_above_header)
               ? check_remark(reader, row)
               : add_test(reader, row);
}

static DecimalMark find_mark(const RuleTable *table)
{
    unsigned forms = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        const RuleRow *row = &table->rows.items[i];
        if (!row->is_setting && choice_find(TEST_KIND_NAMES, row->kind) <= TEST_PEAK) {
            forms |= 1U << quantity_parse(row->min.text).kind.form |
                     1U << quantity_parse(row->max.text).kind.form;
        }
    }
    forms &= 1U << CELL_POINT | 1U << CELL_COMMA;
    if (forms == 1U << CELL_POINT) {
        return DECIMAL_POINT;
    }
    return forms == 1U << CELL_COMMA ? DECIMAL_COMMA : DECIMAL_UNSTATED;
}

static void add_quoted(Buffer *to, Span cell)
{
    buffer_add_text(to, "\"");
    for (size_t i = 0; i < cell.size; i++) {
        buffer_add_text(to, cell.start[i] == '"' ? "\"" : "");
        buffer_add(to, &cell.start[i], 1);
    }
    buffer_add_text(to, "\"");
}

/* Between bars, a quote is part of a name, as in `"A" left | point | ...`. So a cell that starts
 * with one is quoted, as CSV would have it. */
static void protect_quotes(Buffer *to, Span text)
{
    Lines lines = {text};
    for (Span line; lines_next(&lines, &line); buffer_add_text(to, "\n")) {
        for (bool has_more = true; has_more; buffer_add_text(to, has_more ? "|" : "")) {
            has_more = span_has(line, '|');
            Span cell = span_take_until(&line, '|');
            if (span_trim(cell).size > 0 && span_trim(cell).start[0] == '"') {
                add_quoted(to, span_trim(cell));
            } else {
                buffer_add(to, cell.start, cell.size);
            }
        }
    }
}

/* Places hold commas and blanks, so a lab file's vote on the separator would go wrong. The right
 * one sets off a test's kind, or a header's names. */
static bool split_cells(RuleTable *table, TableText content, lid_error *error)
{
    CsvTable *cells = &table->cells;
    if (content.separator || csv_take_separator_line(&(Lines){content.text})) {
        return table_text_split(content, cells, error);
    }
    protect_quotes(&table->text, content.text);
    TableText barred = {content.path, {buffer_text(&table->text), table->text.count}, '|'};
    if (!buffer_check(&table->text, error)) {
        return false;
    }
    for (const char *candidate = "|;\t,"; *candidate; candidate++) {
        content.separator = *candidate;
        if (!table_text_split(*candidate == '|' ? barred : content, cells, error)) {
            return false;
        }
        for (size_t i = 0; i < cells->rows.count; i++) {
            const CsvRow *row = &cells->rows.items[i];
            if (!row->is_comment && row->count >= 3 &&
                (has_kind_cell(cells, row) || is_header(cells, row))) {
                return true;
            }
        }
        csv_table_free(cells);
    }
    return table_text_split(barred, cells, error);
}

bool rule_table_read(RuleTable *table, TableText content, lid_error *error)
{
    *table = (RuleTable){0};
    const CsvTable *cells = &table->cells;
    RowReader reader = {table, cells, error};
    bool ok = split_cells(table, content, error);
    size_t first_header = 0;
    while (first_header < cells->rows.count &&
           !is_header(cells, &cells->rows.items[first_header])) {
        first_header++;
    }
    bool has_header =
        first_header < cells->rows.count && !cells->rows.items[first_header].is_comment;
    for (size_t i = 0; ok && i < cells->rows.count; i++) {
        ok = take_row(&reader, &cells->rows.items[i], has_header && i < first_header);
    }
    table->mark = find_mark(table);
    return ok;
}

void rule_table_free(RuleTable *table)
{
    free(table->rows.items);
    buffer_free(&table->text);
    csv_table_free(&table->cells);
}
