/* Parses a timeline's header: which column is the time, and which belongs to each source. */
#ifndef LID_TIMELINE_HEADER_H
#define LID_TIMELINE_HEADER_H

#include "formats/drive/timeline_layout.h"
#include "formats/tables/cells/csv_table.h"

/* The first row of weights, or the number of rows if there is none yet. */
size_t timeline_find_first_row(const CsvTable *table);

/* Reads the titles, the header and the units above the row `first` into the timeline's layout. */
bool timeline_read_header(Timeline *timeline, const CsvTable *table, size_t first,
                          lid_error *error);

#endif
