/* Angles with their side in front or spelled out: "L2", "U 0.57", "2 left". */
#ifndef LID_CSV_SIDES_H
#define LID_CSV_SIDES_H

#include "formats/tables/cells/csv_table.h"

/* Converts such cells to numbers. Use it only on photometric tables: elsewhere "D1" is a source's
 * name. */
void csv_read_sides(CsvTable *table);

#endif
