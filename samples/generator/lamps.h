/* The kinds of lamp. main.c says what each is. */
#ifndef LID_GENERATOR_LAMPS_H
#define LID_GENERATOR_LAMPS_H

#include "lab.h"

enum {
    PIXEL_ROWS = 80,
    MIRROR_SIDE = 1152
};

void measure_matrix_lamp(Lab *lab, double step_deg);
void measure_pixel_lamp(Lab *lab, double rows);
void measure_sparse_lamp(Lab *lab, double rows);
void measure_spot_lamp(Lab *lab, double rows);
void measure_hd_lamp(Lab *lab, double rows);
void measure_imager_lamp(Lab *lab, double mirrors_a_side);
void measure_production_run(Lab *lab, double count);

#endif
