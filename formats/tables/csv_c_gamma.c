#include "formats/tables/csv_c_gamma.h"

#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/vocabulary.h"

#define C_WORDS "c"
#define GAMMA_WORDS "gamma γ ɣ гамма"
#define FILLERS                                                                                    \
    ANGLE_WORDS " " DEGREE_WORDS " " NOT_DEGREES " in plane planes ebene ebenen plan plans piano " \
                "piani plano planos"
/* A corner may also name the values. */
#define CORNER_FILLERS FILLERS " g i cd kcd mcd klm lm lx lux " INTENSITY_WORDS

Role c_gamma_role(Span label)
{
    if (span_has_digit(label)) {
        return ROLE_OTHER;
    }
    if (is_made_of(label, C_WORDS, FILLERS)) {
        return ROLE_H;
    }
    return is_made_of(label, GAMMA_WORDS " g", FILLERS) ? ROLE_V : ROLE_OTHER;
}

/* Writes "gamma \ C [deg]" as "V \ H [deg]". */
static void rewrite_cell(CsvScan *scan, const CsvRow *row, size_t column)
{
    Buffer text = {0};
    Span rest = csv_text(&scan->table, row, column);
    const char *end = rest.start + rest.size;
    const char *copied = rest.start;
    for (Span word; (word = take_heading_word(&rest)).size > 0;) {
        Role role = c_gamma_role(word);
        if (role != ROLE_OTHER || word_is_one_of(word, "plan* piano piani ebene*")) {
            buffer_add(&text, copied, (size_t)(word.start - copied));
            buffer_add_text(&text, role == ROLE_OTHER ? "" : role == ROLE_H ? "H " : "V ");
            copied = word.start + word.size;
        }
    }
    buffer_add(&text, copied, (size_t)(end - copied));
    scan->reading->lamp->out_of_memory |=
        text.failed ||
        !csv_replace_text(&scan->table, row, column, span_trim(span_of(buffer_text(&text))));
    buffer_free(&text);
}

/* "C,gamma,cd". */
static bool rewrite_list_header(CsvScan *scan, const CsvRow *row)
{
    size_t c_column = SIZE_MAX;
    size_t gamma_column = SIZE_MAX;
    for (size_t column = row->count; column-- > row->indent;) {
        Role role = c_gamma_role(csv_text(&scan->table, row, column));
        c_column = role == ROLE_H ? column : c_column;
        gamma_column = role == ROLE_V ? column : gamma_column;
    }
    if (c_column == SIZE_MAX || gamma_column == SIZE_MAX ||
        csv_count_numbers(&scan->table, row) > 0 || csv_row_names_both_angles(&scan->table, row)) {
        return false;
    }
    rewrite_cell(scan, row, c_column);
    rewrite_cell(scan, row, gamma_column);
    return true;
}

/* An angle behind its name: "C90", "C = 22.5°", "γ 5". */
typedef struct NamedAngle {
    Role role; /* ROLE_OTHER if the cell is none */
    CellKind kind;
    double deg;
} NamedAngle;

static NamedAngle named_angle_at(const CsvTable *table, const CsvRow *row, size_t column)
{
    Span text = csv_text(table, row, column);
    Span rest = text;
    Span name = take_word(&rest);
    rest = span_trim(rest);
    if (!span_take_prefix(&rest, "=")) {
        span_take_prefix(&rest, "_");
    }
    NamedAngle angle = {ROLE_OTHER};
    angle.kind = cell_parse(rest, &angle.deg);
    if (name.start == text.start && cell_is_number(angle.kind) &&
        angle.kind.suffix <= SUFFIX_DEGREES) {
        angle.role = c_gamma_role(name);
    }
    return angle;
}

static void make_number(CsvTable *table, const CsvRow *row, size_t column, Role role)
{
    NamedAngle angle = named_angle_at(table, row, column);
    if (angle.role == role) {
        table->kinds.items[row->first + column] = angle.kind;
        table->numbers.items[row->first + column] = angle.deg;
    }
}

/* The role that all the angles after the corner are named with, or ROLE_OTHER. */
static Role role_of_named_angles(const CsvTable *table, const CsvRow *row, size_t corner)
{
    Role role = named_angle_at(table, row, corner + 1).role;
    for (size_t column = corner + 2; role != ROLE_OTHER && column < row->count; column++) {
        role = named_angle_at(table, row, column).role == role ? role : ROLE_OTHER;
    }
    return role;
}

static void read_named_angles(CsvScan *scan, const CsvRow *header, size_t corner)
{
    CsvTable *table = &scan->table;
    Role across = role_of_named_angles(table, header, corner);
    Role down = named_angle_at(table, &table->rows.items[header->next], corner).role;
    for (size_t column = corner + 1; across != ROLE_OTHER && column < header->count; column++) {
        make_number(table, header, column, across);
    }
    for (size_t i = header->next; down != ROLE_OTHER && i < table->rows.count; i++) {
        make_number(table, &table->rows.items[i], corner, down);
    }
    if (across != ROLE_OTHER || down != ROLE_OTHER) {
        scan->c_gamma_across = across == ROLE_H || down == ROLE_V ? ACROSS_H : ACROSS_V;
    }
}

/* "γ\C,0,90,180" or "Gamma,C0,C90,C180". With no such corner, "C1,C2" may be channels. */
static bool rewrite_matrix_header(CsvScan *scan, const CsvRow *row)
{
    const CsvTable *table = &scan->table;
    const CsvRow *next = &table->rows.items[row->next];
    if (csv_count_numbers(table, next) == 0 && next->next < table->rows.count) {
        next = &table->rows.items[next->next]; /* past a row of units */
    }
    size_t corner = MIN(next->indent, row->indent);
    Span label = csv_text(table, row, corner);
    bool names_angle = is_made_of(label, C_WORDS " " GAMMA_WORDS, CORNER_FILLERS);
    NamedAngle first = named_angle_at(table, row, corner + 1);
    bool starts_at_c0 = first.role == ROLE_H && first.deg == 0;
    bool has_angles = role_of_named_angles(table, row, corner) != ROLE_OTHER ||
                      (names_angle && csv_count_numbers(table, row) >= 2);
    if (!has_angles || !(names_angle || starts_at_c0) || row->count < corner + 3 ||
        csv_count_numbers(table, next) < 2 || 2 * row->count < next->count) {
        return false;
    }
    if (names_angle) {
        rewrite_cell(scan, row, corner);
    }
    read_named_angles(scan, row, corner);
    return true;
}

const CsvRow *c_gamma_rewrite_header(CsvScan *scan)
{
    const CsvTable *table = &scan->table;
    for (size_t i = 0; i < table->rows.count && table->rows.items[i].next < table->rows.count;
         i++) {
        const CsvRow *row = &table->rows.items[i];
        size_t cells = row->count - row->indent;
        if (cells >= 3 && csv_count_numbers(table, row) == cells) {
            break; /* the readings have begun */
        }
        if (cells >= 2 && (rewrite_list_header(scan, row) || rewrite_matrix_header(scan, row))) {
            return row;
        }
    }
    return NULL;
}

Across c_gamma_across(const CsvScan *scan, size_t angle_column)
{
    const CsvTable *table = &scan->table;
    if (scan->c_gamma_across) {
        return scan->c_gamma_across;
    }
    bool c_runs_across = false;
    bool c_runs_down = false;
    for (size_t column = angle_column + 1; column < scan->header->count; column++) {
        c_runs_across |= csv_number(table, scan->header, column) > 180;
    }
    for (size_t i = scan->data.first; i < scan->data.end; i = table->rows.items[i].next) {
        c_runs_down |= csv_number(table, &table->rows.items[i], angle_column) > 180;
    }
    if (c_runs_across == c_runs_down) {
        return ACROSS_UNSTATED;
    }
    return c_runs_across ? ACROSS_H : ACROSS_V;
}
