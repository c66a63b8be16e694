/* What the words of a heading say: "H [deg]", "I (kcd)", "V\H". */
#ifndef LID_CSV_LABEL_H
#define LID_CSV_LABEL_H

#include "formats/tables/cells/csv_table.h"

typedef enum Role {
    ROLE_OTHER,
    ROLE_H,
    ROLE_V,
    ROLE_VALUE,
    ROLE_REMARK, /* a total, a time, a temperature: no source */
    ROLE_ROW_NUMBER
} Role;

Role label_role(Span label);
Span label_without_unit(Span label);
bool label_names_other_quantity(Span label); /* "CCT", "max. temperature" */

/* Whether it names a lamp, a function of one, or a member of a series: "low", "led_7", "b". */
bool label_is_like_source(Span label);
bool labels_are_like_sources(Span a, Span b);

/* Whether the heading of some values has nothing in it that might be an unknown unit. */
bool label_is_understood(Span label);

bool csv_row_names_both_angles(const CsvTable *table, const CsvRow *row);

/* What a matrix's corner cell says runs across. False if it can be read either way. */
bool label_corner(Span label, Across *across);

#endif
