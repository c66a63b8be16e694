/* The fast way through a row of plain numbers, which is most of the work of reading a lab's CSV. */
#ifndef LID_CSV_PLAIN_H
#define LID_CSV_PLAIN_H

#include "formats/base/cell.h"

/* Takes plain numbers from `row`, each with its separator, until another kind of cell or the last
 * one. Returns their count. The arrays need room for every cell of the row. */
size_t csv_take_plain_cells(Span *row, char separator, double *numbers, CellKind *kinds);

#endif
