/* What the words of a heading say: "H [deg]", "I (kcd)", "V\H". */
#ifndef LID_CSV_LABEL_H
#define LID_CSV_LABEL_H

#include "formats/tables/cells/csv_table.h"

typedef enum Role {
    ROLE_OTHER,
    ROLE_H,
    ROLE_V,
    ROLE_VALUE,
    ROLE_REMARK, /* not a source: a total, a time, a temperature */
    ROLE_ROW_NUMBER
} Role;

Role label_role(Span label);
Span label_without_unit(Span label);
bool label_names_other_quantity(Span label); /* "CCT", "max. temperature" */

/* Whether it names a lamp, a function of one, or a member of a series: "low", "led_7", "b". */
bool label_is_like_source(Span label);
bool labels_are_like_sources(Span a, Span b);

/* Whether a value column's heading is free of words that might be an unknown unit. */
bool label_is_understood(Span label);

bool csv_row_names_both_angles(const CsvTable *table, const CsvRow *row);

/* Reads from a matrix's corner cell which angle runs across. Returns false if that is ambiguous. */
bool label_corner(Span label, Across *across);

#endif
