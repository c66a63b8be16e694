/* Rectangles of nodes on the cookies' grid. */
#ifndef LID_NODES_H
#define LID_NODES_H

#include "base/window.h"
#include "lid.h"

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

static inline NodeBox node_box_union(NodeBox a, NodeBox b)
{
    if (node_box_is_empty(a) || node_box_is_empty(b)) {
        return node_box_is_empty(a) ? b : a;
    }
    return (NodeBox){MIN(a.left, b.left), MIN(a.bottom, b.bottom), MAX(a.right, b.right),
                     MAX(a.top, b.top)};
}

static inline Angles grid_angles(const lid_grid *grid, size_t x, size_t y)
{
    return (Angles){grid->h_first_deg + grid->h_step_deg * (double)x,
                    grid->v_first_deg + grid->v_step_deg * (double)y};
}

static inline size_t grid_node_count(const lid_grid *grid)
{
    return (size_t)grid->width * grid->height;
}

/* The angles from a box's first node to its last. The box must not be empty. */
static inline Window node_box_window(const lid_grid *grid, NodeBox box)
{
    Angles first = grid_angles(grid, box.left, box.bottom);
    Angles last = grid_angles(grid, box.right - 1, box.top - 1);
    return (Window){first.h_deg, last.h_deg, first.v_deg, last.v_deg};
}

static inline Window grid_window(const lid_grid *grid)
{
    Angles last = grid_angles(grid, grid->width - 1, grid->height - 1);
    return (Window){grid->h_first_deg, last.h_deg, grid->v_first_deg, last.v_deg};
}

static inline uint32_t grid_nodes_below(double offset_deg, double step_deg, uint32_t count)
{
    /* Rounds up without libm, which liblid's core does not need. */
    double steps = CLAMP(offset_deg / step_deg, 0, count);
    return (uint32_t)steps + ((uint32_t)steps < steps);
}

static inline NodeBox grid_nodes_in(const lid_grid *grid, Window window)
{
    double h_deg = grid->h_first_deg;
    double v_deg = grid->v_first_deg;
    return (NodeBox){
        grid_nodes_below(window.left_deg - SAME_ANGLE_DEG - h_deg, grid->h_step_deg, grid->width),
        grid_nodes_below(window.bottom_deg - SAME_ANGLE_DEG - v_deg, grid->v_step_deg,
                         grid->height),
        grid_nodes_below(window.right_deg + SAME_ANGLE_DEG - h_deg, grid->h_step_deg, grid->width),
        grid_nodes_below(window.top_deg + SAME_ANGLE_DEG - v_deg, grid->v_step_deg, grid->height),
    };
}

/* All the nodes that the values within a window are interpolated from. */
static inline NodeBox grid_nodes_round(const lid_grid *grid, Window window)
{
    const double nearly_one = 0.999;
    return grid_nodes_in(
        grid, window_widened(window, nearly_one * grid->h_step_deg, nearly_one * grid->v_step_deg));
}

#endif
