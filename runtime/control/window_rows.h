/* The directions at which a beam can be brightest within a window: the nodes of each layer there.
 *
 *     for (WindowRows rows = lid_window_rows(lamp, window); lid_window_rows_next(&rows);) {
 *         lid_beam_read_row(beam, &rows.row, cd);
 *     }
 */
#ifndef LID_WINDOW_ROWS_H
#define LID_WINDOW_ROWS_H

#include "base/nodes.h"
#include "core/beam.h"

enum {
    MOST_ROW_NODES = 512 /* a longer row comes in pieces */
};

typedef struct WindowRows {
    lid_row row; /* its bounds are the window, widened to the finest layer's next nodes */
    const lid_lamp *lamp;
    size_t next_layer;
    const lid_grid *grid;
    NodeBox box;
    uint32_t x, y; /* of the next row's first node */
} WindowRows;

WindowRows lid_window_rows(const lid_lamp *lamp, Window window);
bool lid_window_rows_next(WindowRows *rows);

#endif
