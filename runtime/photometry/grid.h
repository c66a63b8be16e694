/* Parts of the cookie grid. */
#ifndef LID_GRID_H
#define LID_GRID_H

#include "core/lid.h"
#include "photometry/angles.h"

/* Nodes from (left, bottom) up to but not including (right, top). */
typedef struct NodeBox {
    uint32_t left, bottom, right, top;
} NodeBox;

static inline bool node_box_is_empty(NodeBox box)
{
    return box.right <= box.left || box.top <= box.bottom;
}

static inline size_t node_box_size(NodeBox box)
{
    return node_box_is_empty(box) ? 0 : (size_t)(box.right - box.left) * (box.top - box.bottom);
}

NodeBox node_box_union(NodeBox a, NodeBox b);
Window grid_window(const lid_grid *grid);
NodeBox grid_nodes_in(const lid_grid *grid, Window window);

#endif
