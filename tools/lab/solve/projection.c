#include "tools/lab/solve/projection.h"

#include "base/maths.h"

double picture_shade_toward(Picture picture, Screen screen, Angles at, double *cd_per_lx)
{
    Direction way = direction_of(GEOMETRY_A, at);
    double r_m = screen.is_road ? -screen.lamp_height_m / way.up : screen.near_m / way.forward;
    double across = 0.5 + (r_m * way.right - screen.lamp_left_m) / screen.width_m;
    double down = screen.is_road
                      ? (screen.far_m - r_m * way.forward) / (screen.far_m - screen.near_m)
                      : 0.5 - r_m * way.up / (screen.width_m * picture.height / picture.width);
    *cd_per_lx = square(r_m) / (screen.is_road ? 1 : way.forward);
    if (!(r_m > 0 && across >= 0 && across < 1 && down >= 0 && down < 1)) {
        return NAN;
    }
    return picture
        .shades[(int)(down * picture.height) * picture.width + (int)(across * picture.width)];
}

/* A node stands for a cell, which may hold many of the picture's pixels. */
static double node_cd_per_lx(Picture picture, Screen screen, const Distribution *target,
                             size_t node)
{
    enum {
        SIDE = 3
    };
    Angles middle = distribution_node_angles(target, node);
    double across_deg = axis_step_at_deg(target->h, middle.h_deg) / SIDE;
    double up_deg = axis_step_at_deg(target->v, middle.v_deg) / SIDE;
    double sum = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        int row = i / SIDE;
        Angles at = {middle.h_deg + (i % SIDE - 1) * across_deg, middle.v_deg + (row - 1) * up_deg};
        double cd_per_lx = 0;
        double shade = picture_shade_toward(picture, screen, at, &cd_per_lx);
        sum += isnan(shade) ? 0 : shade * cd_per_lx;
    }
    return sum / (SIDE * SIDE);
}

double picture_to_target(Picture picture, Screen screen, const Distribution *full,
                         Distribution *target)
{
    LIST_OF(double) reachable_lx = {0};
    for (size_t i = 0; i < distribution_size(target); i++) {
        target->cd[i] = (float)node_cd_per_lx(picture, screen, target, i);
        if (target->cd[i] > 0 && !LIST_PUSH(reachable_lx, full->cd[i] / target->cd[i])) {
            break; /* those so far will do */
        }
    }
    double white_lx = 0;
    if (reachable_lx.count > 0) {
        qsort(reachable_lx.items, reachable_lx.count, sizeof(double), compare_doubles);
        white_lx = reachable_lx.items[reachable_lx.count / 50];
    }
    free(reachable_lx.items);
    for (size_t i = 0; i < distribution_size(target); i++) {
        target->cd[i] *= (float)white_lx;
    }
    return white_lx;
}
