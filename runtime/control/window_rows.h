/* The directions at which a beam can be brightest within a window: the nodes of each layer there.
 *
 *     for (WindowRows rows = lid_window_rows(lamp, window); lid_window_rows_next(&rows);) {
 *         const float *cd = lid_window_rows_read(&rows, beam, room);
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
    uint32_t x, y;     /* of the next row's first node */
    size_t first_node; /* of this row, in its layer's grid */
} WindowRows;

WindowRows lid_window_rows(const lid_lamp *lamp, Window window);

/* For a part of those rows' bounds, which is not widened again. */
static inline WindowRows lid_rows_within(const lid_lamp *lamp, Window bounds)
{
    return (WindowRows){.row.bounds = bounds, .lamp = lamp};
}

bool lid_window_rows_next(WindowRows *rows);

/* The candela along the row, of a beam that skips imagers. They may be written to `room`, which
 * holds MOST_ROW_NODES. */
const float *lid_window_rows_read(const WindowRows *rows, const lid_beam *beam, float *room);

#endif
