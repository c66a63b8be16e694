#include "tests/lab/lamps.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    H_COUNT = 81,
    V_COUNT = 41
};

static char scratch_folder[] = "/tmp/lid-lab-XXXXXX";

double ramp_cd(double h_deg, double v_deg)
{
    return 1000 + 10 * h_deg + 20 * v_deg;
}

lid_lab_lamp *make_ramp_and_even(lid_lab_options options)
{
    double h_deg[H_COUNT], v_deg[V_COUNT];
    float cd[2][V_COUNT][H_COUNT];
    for (int y = 0; y < V_COUNT; y++) {
        for (int x = 0; x < H_COUNT; x++) {
            h_deg[x] = x - 40;
            v_deg[y] = 20 - y; /* falling, as in most lab files */
            cd[0][y][x] = (float)ramp_cd(h_deg[x], v_deg[y]);
            cd[1][y][x] = (float)EVEN_CD;
        }
    }
    const char *names[] = {"ramp", "even"};
    lid_lab_arrays arrays = {h_deg, v_deg, H_COUNT, V_COUNT, 2, (const float *)cd, names};
    lid_error error;
    lid_lab_lamp *lamp = lid_lab_from_arrays(&arrays, options, NULL, &error);
    cr_assert_not_null(lamp, "%s", error.message);
    return lamp;
}

lid_lab_beam *choose_beam(lid_lab_lamp *lamp, const char *option)
{
    lid_error error;
    lid_lab_beam *beam = lid_lab_beam_choose(lamp, LID_LAB_OPTIONS(option), &error);
    cr_assert_not_null(beam, "%s", error.message);
    return beam;
}

double beam_cd(lid_lab_beam *beam, double h_deg, double v_deg)
{
    double cd = -1;
    cr_assert(lid_lab_probe(beam, &h_deg, &v_deg, 1, &cd, NULL));
    return cd;
}

double lamp_cd(lid_lab_lamp *lamp, const char *option, double h_deg, double v_deg)
{
    cr_assert_not_null(lamp);
    lid_lab_beam *beam = choose_beam(lamp, option);
    double cd = beam_cd(beam, h_deg, v_deg);
    lid_lab_beam_destroy(beam);
    return cd;
}

void enter_scratch_folder(void)
{
    cr_assert_not_null(mkdtemp(scratch_folder));
    cr_assert_eq(chdir(scratch_folder), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void remove_scratch_folder(void)
{
    const int most_open_folders = 8;
    nftw(scratch_folder, remove_entry, most_open_folders, FTW_DEPTH | FTW_PHYS);
}

void write_text_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    cr_assert_not_null(file);
    fputs(text, file);
    cr_assert_eq(fclose(file), 0);
}
