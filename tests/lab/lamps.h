/* A synthetic lamp whose values are known in closed form, and a scratch folder for each test. */
#ifndef LID_TEST_LAMPS_H
#define LID_TEST_LAMPS_H

#include "tools/lab/lid_lab.h"

#include <criterion/criterion.h>

/* The lamp "ramp and even" spans H -40 to 40 and V -20 to 20. */
#define EVEN_CD 600.0
double ramp_cd(double h_deg, double v_deg); /* linear, so interpolation gives it exactly */

/* Both stop the test if they fail. */
lid_lab_lamp *make_ramp_and_even(lid_lab_options options);
lid_lab_beam *choose_beam(lid_lab_lamp *lamp, const char *option);

double beam_cd(lid_lab_beam *beam, double h_deg, double v_deg);
double lamp_cd(lid_lab_lamp *lamp, const char *option, double h_deg, double v_deg);

/* Criterion runs each test in a process of its own, so a test may change its working folder. */
void enter_scratch_folder(void);
void remove_scratch_folder(void);
void write_text_file(const char *path, const char *text);

#endif
