/* A rule file as a table: which rows are settings, tests and remarks, and which cell of a test is
 * which. What the cells say is for rules_read.c. */
#ifndef LID_RULE_TABLE_H
#define LID_RULE_TABLE_H

#include "formats/tables/typed/table_file.h"

#define SETTING_NAMES                                                                              \
    "title|source|beam|pair|cut-off|point-tolerance|detector|shift-left|shift-right|"              \
    "shift-vertical|side|low-mounted-down|production-allowance|production-min|production-max|"     \
    "production-skip|production-note"

typedef struct LimitCell {
    Span text;
    double cd_per_value; /* by the column's unit */
} LimitCell;

typedef struct RuleRow {
    size_t line;
    bool is_setting;
    Span key, value;
    Span name, kind;
    Span places; /* or with columns of their own for the angles: */
    Span h, v;
    LimitCell min, max;
} RuleRow;

typedef struct RuleTable {
    Buffer text; /* as it is split, if that differs from the file */
    CsvTable cells;
    LIST_OF(RuleRow) rows;
    /* As the limits in candela show it. Angles are no evidence: they need a point in any case. */
    DecimalMark mark;
} RuleTable;

/* Free the table whatever this returns. */
bool rule_table_read(RuleTable *table, TableText content, lid_error *error);
void rule_table_free(RuleTable *table);

#endif
