#include "tools/lidview/picture/sight.h"

#define GRID_COLOUR ((Colour){0.45, 0.7, 1})

Lens lens_in_points(Lens lens, double scale)
{
    lens.focal_px /= (float)scale;
    lens.middle_x /= (float)scale;
    lens.middle_y /= (float)scale;
    lens.width = (int)(lens.width / scale);
    lens.height = (int)(lens.height / scale);
    return lens;
}

void sight_line_to(cairo_t *cr, const Sight *sight, vec3s point_m)
{
    double x = 0;
    double y = 0;
    if (lens_project(&sight->lens, point_m, &x, &y) && fabs(x) < 3e4 && fabs(y) < 3e4) {
        cairo_line_to(cr, x, y);
    } else {
        cairo_new_sub_path(cr);
    }
}

void stroke_grid_line(cairo_t *cr, bool is_axis)
{
    canvas_colour(cr, GRID_COLOUR, is_axis ? 0.6 : 0.28);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}
