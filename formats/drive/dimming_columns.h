/* Which columns of a dimming table are the current and the flux, by their units and names. */
#ifndef LID_DIMMING_COLUMNS_H
#define LID_DIMMING_COLUMNS_H

#include "formats/tables/typed/number_table.h"

extern const NumberTableKind dimming_table_kind;

typedef struct DimmingColumns {
    const NumberColumn *current, *flux;
} DimmingColumns;

bool dimming_find_columns(const NumberTable *table, DimmingColumns *columns);

/* 0 for a unit that is no current, and for NULL. */
double amperes_per(const char *unit);

#endif
