/* Colour over angle, in two columns of a CSV list. */
#ifndef LID_CSV_COLOURS_H
#define LID_CSV_COLOURS_H

#include "formats/tables/csv_scan.h"

#define CIE_X_SPELLINGS "cx ciex cie1931x"
#define CIE_Y_SPELLINGS "cy ciey cie1931y"

/* Whether the label's letters and digits alone make one of the words. */
bool label_is_spelt(Span label, const char *words);

typedef struct ColourColumns {
    size_t x, y;
    const CsvRow *const *row_at; /* for each node of the table, or NULL where it has a hole */
} ColourColumns;

/* Reads the colours of `table`, which is not finished yet, and puts them on the nodes that
 * csv_scan_finish will give it. If a lit node has no colour, this warns and leaves the map empty.
 * Free the map whatever this returns. */
bool csv_colours_read(CsvScan *scan, ColourColumns columns, const Distribution *table,
                      ColourMap *map);

#endif
