/* From places in the scene to places on the overlay, whose unit is the point: a pixel, times the
 * scale of the text. */
#ifndef LID_SIGHT_H
#define LID_SIGHT_H

#include "scene/camera.h"
#include "tools/plot/drawing/canvas.h"

#define GRID_LABEL ((TextStyle){11, {0.85, 0.9, 1}, ALIGN_MIDDLE, .halo = &COLOUR_BLACK})

/* The camera and the one lamp that grids and test points belong to. */
typedef struct Sight {
    Lens lens; /* in points */
    const Scene *scene;
    Side side;
    vec3s lamp_m;
} Sight;

static inline Box sight_box(const Sight *sight)
{
    return (Box){0, 0, sight->lens.width, sight->lens.height};
}

Lens lens_in_points(Lens lens, double scale);

/* Adds a point to cairo's path, or breaks the path where the camera cannot see it. */
void sight_line_to(cairo_t *cr, const Sight *sight, vec3s point_m);

void stroke_grid_line(cairo_t *cr, bool is_axis);

#endif
