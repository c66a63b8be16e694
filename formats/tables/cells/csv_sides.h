/* Angles with their side in front or spelled out: "L2", "U 0.57", "2 left". */
#ifndef LID_CSV_SIDES_H
#define LID_CSV_SIDES_H

#include "formats/tables/cells/csv_table.h"

/* Makes numbers of such cells. Only a lab's table may ask, as elsewhere "D1" names a source. */
void csv_read_sides(CsvTable *table);

#endif
