#include "control/window_rows.h"

#include <math.h>

/* Going out to a coarse layer's next nodes would take in fine sources beside the window, and the
 * controller would dim them for nothing. So only the finest layer there widens it. */
WindowRows lid_window_rows(const lid_lamp *lamp, Window window)
{
    Window bounds = window;
    double least_cell_deg2 = INFINITY;
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_grid *grid = lid_lamp_grid(lid_layer_at(lamp, i));
        NodeBox box = grid_nodes_round(grid, window);
        double cell_deg2 = grid->h_step_deg * grid->v_step_deg;
        if (!node_box_is_empty(box) && cell_deg2 < least_cell_deg2) {
            least_cell_deg2 = cell_deg2;
            bounds = window_union(window, node_box_window(grid, box));
        }
    }
    return lid_rows_within(lamp, bounds);
}

static bool start_layer(WindowRows *rows)
{
    const lid_lamp *layer = lid_layer_at(rows->lamp, rows->next_layer++);
    if (layer) {
        rows->grid = lid_lamp_grid(layer);
        rows->box = grid_nodes_round(rows->grid, rows->row.bounds);
        rows->x = rows->box.left;
        rows->y = rows->box.bottom;
    }
    return layer != NULL;
}

bool lid_window_rows_next(WindowRows *rows)
{
    while (node_box_is_empty(rows->box) || rows->y == rows->box.top) {
        if (!start_layer(rows)) {
            return false;
        }
    }
    Angles first = grid_angles(rows->grid, rows->x, rows->y);
    uint32_t count = MIN(rows->box.right - rows->x, MOST_ROW_NODES);
    rows->row =
        (lid_row){first.h_deg, rows->grid->h_step_deg, first.v_deg, count, rows->row.bounds};
    rows->first_node = (size_t)rows->y * rows->grid->width + rows->x;
    rows->x += count;
    if (rows->x == rows->box.right) {
        rows->x = rows->box.left;
        rows->y++;
    }
    return true;
}

/* With no other layer to add, the row is there in the beam's own table. */
const float *lid_window_rows_read(const WindowRows *rows, const lid_beam *beam, float *room)
{
    if (lid_layer_count(rows->lamp) == 1) {
        return lid_beam_layer_texels(beam, 0) + rows->first_node;
    }
    lid_beam_read_row(beam, &rows->row, room);
    return room;
}
