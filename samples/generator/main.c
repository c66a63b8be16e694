/* Writes a synthetic headlamp as a lab would deliver it: a CSV file for each source, and modes.csv.
 *
 *     generate-lamp matrix FOLDER [STEP]   84 segments in three rows and 11 fixed sources, measured
 *                                          every STEP degrees (0.1)
 *     generate-lamp pixel FOLDER [ROWS]    ROWS x 320 pixels (80), each scanned finely round its
 *                                          own spot, and coarsely over the veil that it adds
 *     generate-lamp sparse FOLDER [ROWS]   only ROWS (8) of the pixel lamp's 80 rows, evenly
 *                                          spread, with veils over the same field
 *     generate-lamp spots FOLDER [ROWS]    the same, with only 12 x 12 values round each spot
 *     generate-lamp hd FOLDER [ROWS]       the pixel lamp inside a wide low beam, which is measured
 *                                          at a coarser step
 *     generate-lamp imager FOLDER [SIDE]   SIDE x SIDE mirrors (1152) over 14 x 7 degrees, beside
 *                                          the matrix lamp; with fewer, all is scanned coarsely
 *     generate-lamp run FOLDER [COUNT]     a production run: COUNT low beams (30), a file each
 *
 * Nothing here was measured. The shapes are chosen to look and behave like a real lamp: soft edges,
 * a halo of stray light round each segment, a ghost reflection, and sensor noise. */
#include "lamps.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Kind {
    const char *name;
    void (*measure)(Lab *lab, double size);
    double default_size, least_size, most_size; /* of the argument after the folder */
    const char *modes;                          /* NULL for no modes.csv */
} Kind;

static const Kind *find_kind(const char *name)
{
    static const Kind kinds[] = {
        {"matrix", measure_matrix_lamp, 0.1, 0.02, 5, "low,high"},
        {"pixel", measure_pixel_lamp, PIXEL_ROWS, 1, 1000, "low,high"},
        {"sparse", measure_sparse_lamp, 8, 1, PIXEL_ROWS, "low,high"},
        {"spots", measure_spot_lamp, PIXEL_ROWS, 1, 1000, "low,high"},
        {"hd", measure_hd_lamp, PIXEL_ROWS, 1, 1000, "low,high"},
        {"imager", measure_imager_lamp, MIRROR_SIDE, 16, 4096, "low,high,guide"},
        {"run", measure_production_run, 30, 1, 1000, NULL},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(kinds[i].name, name) == 0) {
            return &kinds[i];
        }
    }
    return NULL;
}

static int refuse_arguments(void)
{
    fputs("Usage: generate-lamp matrix FOLDER [STEP] | pixel|sparse|spots|hd FOLDER [ROWS] | "
          "imager FOLDER [SIDE] | run FOLDER [COUNT]\n",
          stderr);
    return 2;
}

int main(int argc, char **argv)
{
    const Kind *kind = argc == 3 || argc == 4 ? find_kind(argv[1]) : NULL;
    if (!kind) {
        return refuse_arguments();
    }
    double size = argc == 4 ? strtod(argv[3], NULL) : kind->default_size;
    if (!(size >= kind->least_size && size <= kind->most_size)) {
        return refuse_arguments();
    }
    if (mkdir(argv[2], 0777) != 0 && errno != EEXIST) {
        perror(argv[2]);
        return 2;
    }
    Lab lab = {.folder = argv[2], .noise_state = 0x2545F4914F6CDD1DU};
    if (kind->modes) {
        lab.modes = create_file(&lab, "modes", "csv");
        fprintf(lab.modes, "source,%s\n", kind->modes);
    }
    kind->measure(&lab, size);
    if (lab.modes) {
        close_file(lab.modes);
    }
    return 0;
}
