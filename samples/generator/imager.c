#include "lamps.h"

#define MIRROR_CENTRE_V_DEG (-1.0)
#define MIRROR_HALF_WIDTH_DEG 7.0
#define MIRROR_HALF_HEIGHT_DEG 3.5
#define MIRROR_CONTRAST 600

/* A pincushion: the lens enlarges by this much, at a distance from its axis before distortion. */
static double magnification(double radius_deg)
{
    return 0.97 + 0.03 * pow(radius_deg / MIRROR_HALF_WIDTH_DEG, 2);
}

static double mirrors_on(const Emitter *emitter, double h_deg, double v_deg)
{
    double up_deg = v_deg - MIRROR_CENTRE_V_DEG;
    double enlarged = 1;
    for (int i = 0; i < 6; i++) {
        enlarged = magnification(hypot(h_deg, up_deg) / enlarged);
    }
    double chip = soft_box(h_deg / enlarged, 2 * MIRROR_HALF_WIDTH_DEG - 0.2, 0.06) *
                  soft_box(up_deg / enlarged, 2 * MIRROR_HALF_HEIGHT_DEG - 0.2, 0.06);
    return glow(emitter, h_deg, v_deg) * (chip + 0.002);
}

static double mirrors_off(const Emitter *emitter, double h_deg, double v_deg)
{
    return (0.7 * mirrors_on(emitter, h_deg, v_deg) + 0.3 * glow(emitter, h_deg, v_deg)) /
           MIRROR_CONTRAST;
}

static void measure_dots(const Lab *lab, int side)
{
    FILE *file = create_file(lab, "dmd_dots", "csv");
    fputs("column,row,H,V\n", file);
    for (int dot = 0; dot < 9 * 9; dot++) {
        int column = dot % 9 * (side - 1) / 8;
        int row = dot / 9 * (side - 1) / 8;
        double right_deg = MIRROR_HALF_WIDTH_DEG * ((2.0 * column + 1) / side - 1);
        double up_deg = MIRROR_HALF_HEIGHT_DEG * (1 - (2.0 * row + 1) / side);
        double enlarged = magnification(hypot(right_deg, up_deg));
        fprintf(file, "%d,%d,%.4f,%.4f\n", column, row, right_deg * enlarged,
                MIRROR_CENTRE_V_DEG + up_deg * enlarged);
    }
    close_file(file);
}

void measure_imager_lamp(Lab *lab, double mirrors_a_side)
{
    int side = (int)mirrors_a_side;
    lab->has_imager = true;
    bool is_full_size = side >= MIRROR_SIDE;
    measure_matrix_lamp(lab, is_full_size ? 0.1 : 1);
    double step_deg = is_full_size ? 0.05 : 0.25;
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 2};
    add_angles(&scan->h, -9, step_deg, (int)lround(18 / step_deg) + 1);
    add_angles(&scan->v, -6, step_deg, (int)lround(10 / step_deg) + 1);
    write_scan(lab, "dmd_on", &(Emitter){mirrors_on, 50000, 0, MIRROR_CENTRE_V_DEG, 7.5, 4.5},
               scan);
    write_scan(lab, "dmd_off", &(Emitter){mirrors_off, 50000, 0, MIRROR_CENTRE_V_DEG, 7.5, 4.5},
               scan);
    measure_dots(lab, side);
    FILE *file = create_file(lab, "dmd", "imager");
    double blur_deg = 0.02 * MIRROR_SIDE / side;
    fprintf(file,
            "# A synthetic mirror chip. Nothing here was measured.\n"
            "on = dmd_on.csv\noff = dmd_off.csv\npixels = %dx%d\nwarp = dmd_dots.csv\n"
            "blur = %.3g,%.3g\nveil = 0.004\n",
            side, side, blur_deg, 1.5 * blur_deg);
    close_file(file);
    fputs("dmd,0,1,1\n", lab->modes);
}
