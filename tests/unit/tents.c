#include "tests/unit/tents.h"

#include "tests/unit/support.h"

static double left_cd(Angles at)
{
    return 30000 * fmax(1 - fabs(at.h_deg - 3) / 50, 0) * fmax(1 - fabs(at.v_deg + 1) / 12, 0);
}

static double right_cd(Angles at)
{
    return 12000 * fmax(1 - fabs(at.h_deg + 2) / 20, 0) * fmax(1 - fabs(at.v_deg + 2) / 5, 0);
}

double tent_cd(Side side, Angles at)
{
    return side == SIDE_LEFT ? left_cd(at) : right_cd(at);
}

void tents_create(Tents *tents, Window window)
{
    tents->left = table_of(left_cd, window, 1);
    tents->right = table_of(right_cd, window, 1);
    tents->pair = (LampPair){&tents->left, &tents->right, TENTS_HEIGHT_M, TENTS_SPACING_M};
}

void tents_free(Tents *tents)
{
    distribution_free(&tents->left);
    distribution_free(&tents->right);
}

static double on_grid_deg(double angle_rad, double grid_deg)
{
    return grid_deg > 0 ? grid_deg * round(degrees(angle_rad) / grid_deg) : degrees(angle_rad);
}

double tents_lx(double ahead_m, double right_m, double up_m, double grid_deg)
{
    double lx = 0;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        double across_m = right_m + (side == SIDE_LEFT ? 0.5 : -0.5) * TENTS_SPACING_M;
        double level_m = hypot(ahead_m, across_m);
        Angles at = {on_grid_deg(atan2(across_m, ahead_m), grid_deg),
                     on_grid_deg(atan2(up_m - TENTS_HEIGHT_M, level_m), grid_deg)};
        lx += tent_cd(side, at) * ahead_m / pow(hypot(level_m, up_m - TENTS_HEIGHT_M), 3);
    }
    return lx;
}
