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
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Where the low beam falls to half. Its logarithm is steepest a little higher, at -0.57 degrees. */
#define CUT_OFF_DEG (-0.93)
#define EDGE_BLUR_DEG 0.28
#define VEIL_SHARE_OF_PEAK 4e-7

enum {
    MOST_ANGLES = 4501
};

typedef struct Axis {
    double deg[MOST_ANGLES];
    int count;
} Axis;

typedef struct Scan {
    Axis h, v;
    double dark_noise_cd;
    int decimals;
} Scan;

typedef struct Emitter {
    double (*shape)(const struct Emitter *emitter, double h_deg, double v_deg);
    double peak_cd;
    double h_deg, v_deg; /* its middle */
    double width_deg, height_deg;
    double low_weight, high_weight;
    double stray_cd; /* of a production sample */
} Emitter;

typedef struct Lab {
    const char *folder;
    FILE *modes;
    bool has_imager; /* and with it the mode "guide": the low beam and the imager */
    uint64_t noise_state;
} Lab;

static double bell(double offset, double width)
{
    double exponent = offset * offset / (width * width);
    return exponent < 30 ? exp(-exponent) : 0;
}

static double soft_step(double offset_deg, double blur_deg)
{
    return 0.5 * erfc(-offset_deg / blur_deg);
}

static double soft_box(double offset_deg, double size_deg, double blur_deg)
{
    if (fabs(offset_deg) > size_deg / 2 + 5 * blur_deg) {
        return 0;
    }
    return soft_step(offset_deg + size_deg / 2, blur_deg) -
           soft_step(offset_deg - size_deg / 2, blur_deg);
}

static double stray_light(const Emitter *emitter, double h_deg, double v_deg)
{
    double across = (h_deg - emitter->h_deg) / 4;
    double up = (v_deg - emitter->v_deg) / 4;
    double spread = 1 + across * across + up * up;
    double ghost = bell(h_deg + 1.2 * emitter->h_deg, 1.6) * bell(v_deg + emitter->v_deg, 1.6);
    return 4.5e-4 / (spread * sqrt(spread)) + 2e-4 * ghost;
}

static double segment(const Emitter *emitter, double h_deg, double v_deg)
{
    double wide = soft_box(h_deg * (1 + 0.004 * v_deg) - emitter->h_deg, emitter->width_deg, 0.4);
    if (wide == 0) {
        return stray_light(emitter, h_deg, v_deg);
    }
    double tall = soft_box(v_deg - emitter->v_deg, emitter->height_deg, EDGE_BLUR_DEG);
    double fade = v_deg > 0 ? bell(v_deg, 2.6) : 0.3 + 0.7 * bell(v_deg + 0.4, 1.6);
    return wide * tall * fade + stray_light(emitter, h_deg, v_deg);
}

/* The broad foreground, under the same cut-off as the segments. */
static double spread(const Emitter *emitter, double h_deg, double v_deg)
{
    double below = emitter->v_deg - v_deg;
    double tall = below > 0 ? exp(-pow(below / emitter->height_deg, 1.5)) : bell(below, 2.5);
    double lit = soft_step(CUT_OFF_DEG - v_deg, EDGE_BLUR_DEG);
    return bell(h_deg - emitter->h_deg, emitter->width_deg) * (tall * lit + 2e-3 * bell(v_deg, 9));
}

/* The step in the cut-off, which carries the low beam along the near side's verge. */
static double shoulder(const Emitter *emitter, double h_deg, double v_deg)
{
    double top_deg = CUT_OFF_DEG + fmin(fmax(0.8 * h_deg, 0), 0.95);
    double offset_deg = h_deg - emitter->h_deg;
    double wide =
        offset_deg < 0 ? bell(offset_deg, 1.8) : exp(-pow(offset_deg / emitter->width_deg, 1.4));
    return wide * bell(v_deg - emitter->v_deg, emitter->height_deg) *
               soft_step(top_deg - v_deg, EDGE_BLUR_DEG) +
           stray_light(emitter, h_deg, v_deg);
}

static double glow(const Emitter *emitter, double h_deg, double v_deg)
{
    return bell(h_deg - emitter->h_deg, emitter->width_deg) *
           bell(v_deg - emitter->v_deg, emitter->height_deg);
}

static double pixel(const Emitter *emitter, double h_deg, double v_deg)
{
    double blur_deg = 0.05 + 0.001 * fabs(emitter->h_deg);
    double off_axis = hypot(h_deg - emitter->h_deg, v_deg - emitter->v_deg);
    /* The lens scatters a little of every pixel over the whole field. One pixel's veil is far
     * below a candela, but those of the whole high beam add up to some 100 cd. */
    double veil = VEIL_SHARE_OF_PEAK / (1 + off_axis * off_axis / (60 * 60));
    return soft_box(h_deg - emitter->h_deg, emitter->width_deg, blur_deg) *
               soft_box(v_deg - emitter->v_deg, emitter->height_deg, blur_deg) +
           veil;
}

/* Near enough to a standard normal: the sum of four 16-bit numbers from a xorshift generator. */
static double noise(Lab *lab)
{
    lab->noise_state ^= lab->noise_state << 13;
    lab->noise_state ^= lab->noise_state >> 7;
    lab->noise_state ^= lab->noise_state << 17;
    double sum = 0;
    for (int shift = 0; shift < 64; shift += 16) {
        sum += (double)(lab->noise_state >> shift & 0xFFFF) / 65535;
    }
    return (sum - 2) * sqrt(3);
}

static FILE *create_file(const Lab *lab, const char *name, const char *ending)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.%s", lab->folder, name, ending);
    FILE *file = fopen(path, "w");
    if (!file) {
        perror(path);
        exit(2);
    }
    return file;
}

static void close_file(FILE *file)
{
    if (ferror(file) || fclose(file) != 0) {
        perror("cannot write");
        exit(2);
    }
}

/* fprintf would take most of the program's time. */
static void write_reading(FILE *file, double cd, int decimals)
{
    static const double units_in_candela[] = {1, 10, 100, 1e3, 1e4, 1e5};
    char reversed[24];
    int count = 0;
    long rest = cd > 0 ? (long)(units_in_candela[decimals] * cd + 0.5) : 0;
    for (; rest > 0 || count < decimals + 2; rest /= 10) {
        if (count == decimals) {
            reversed[count++] = '.';
        }
        reversed[count++] = (char)('0' + rest % 10);
    }
    putc_unlocked(',', file);
    while (count > 0) {
        putc_unlocked(reversed[--count], file);
    }
}

static void add_angles(Axis *axis, double first_deg, double step_deg, int count)
{
    for (int i = 0; i < count; i++) {
        axis->deg[axis->count++] = first_deg + i * step_deg;
    }
}

static void write_scan(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan)
{
    FILE *file = create_file(lab, name, "csv");
    fputs("V\\H", file);
    for (int column = 0; column < scan->h.count; column++) {
        fprintf(file, ",%.3f", scan->h.deg[column]);
    }
    for (int row = 0; row < scan->v.count; row++) {
        fprintf(file, "\n%.3f", scan->v.deg[row]);
        for (int column = 0; column < scan->h.count; column++) {
            double cd =
                emitter->peak_cd * emitter->shape(emitter, scan->h.deg[column], scan->v.deg[row]);
            write_reading(file, cd + (0.0015 * cd + scan->dark_noise_cd) * noise(lab),
                          scan->decimals);
        }
    }
    fputc('\n', file);
    close_file(file);
}

static void measure(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan)
{
    write_scan(lab, name, emitter, scan);
    fprintf(lab->modes, "%s,%.3g,%.3g", name, emitter->low_weight, emitter->high_weight);
    if (lab->has_imager) {
        fprintf(lab->modes, ",%.3g", emitter->low_weight);
    }
    fputc('\n', lab->modes);
}

typedef struct SegmentRow {
    const char *name;
    int count;
    double bottom_deg, top_deg, peak_cd;
    double low_left, low_right, high; /* weights */
} SegmentRow;

/* Segments are narrowest straight ahead, where other drivers are farthest and smallest. */
static void measure_row(Lab *lab, SegmentRow row, const Scan *scan)
{
    for (int i = 0; i < row.count; i++) {
        double from = 2.0 * i / row.count - 1;
        double to = 2.0 * (i + 1) / row.count - 1;
        double left_deg = 11 * from + 9 * from * from * from;
        double right_deg = 11 * to + 9 * to * to * to;
        double h_deg = (left_deg + right_deg) / 2;
        double rightness = soft_step(h_deg + 0.5, 3);
        Emitter emitter = {
            .shape = segment,
            .peak_cd =
                row.peak_cd * (1 + 0.006 * noise(lab)) * bell(h_deg, 15) / (1 + h_deg * h_deg / 45),
            .h_deg = h_deg,
            .v_deg = (row.bottom_deg + row.top_deg) / 2,
            .width_deg = right_deg - left_deg,
            .height_deg = row.top_deg - row.bottom_deg,
            .low_weight = row.low_left + (row.low_right - row.low_left) * rightness,
            .high_weight = row.high,
        };
        /* The high beam's outer segments run below full current, so that it can bend. */
        double reserve = row.low_right > 0 ? 1 : fmin(1 + h_deg * h_deg / 25, 2.5);
        emitter.peak_cd *= reserve;
        emitter.high_weight /= reserve;
        char name[32];
        snprintf(name, sizeof name, "%s_%d", row.name, i + 1);
        measure(lab, name, &emitter, scan);
    }
}

static void measure_matrix_lamp(Lab *lab, double step_deg)
{
    static const SegmentRow rows[] = {
        {"near", 30, -3.6, -1.9, 16000, 0.5, 0.6, 0.6},
        {"mid", 28, -1.9, CUT_OFF_DEG, 34000, 0.33, 0.38, 0.85},
        {"far", 26, CUT_OFF_DEG, 5, 66000, 0, 0, 1},
    };
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 2};
    add_angles(&scan->h, -45, step_deg, (int)lround(90 / step_deg) + 1);
    add_angles(&scan->v, -15, step_deg, (int)lround(25 / step_deg) + 1);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        measure_row(lab, rows[i], scan);
    }
    for (int i = 0; i < 9; i++) {
        double h_deg = (i - 4) * 7.0;
        Emitter emitter = {spread, 3000 * bell(h_deg, 30), h_deg, -1.8, 8, 4.2, 1, 1};
        char name[32];
        snprintf(name, sizeof name, "spread_%d", i + 1);
        measure(lab, name, &emitter, scan);
    }
    measure(lab, "shoulder", &(Emitter){shoulder, 15500, 1.7, -0.5, 5, 0.9, 1, 0.4}, scan);
    measure(lab, "overhead", &(Emitter){glow, 125, 0, 1.5, 16, 4, 1, 1}, scan);
}

enum {
    PIXEL_COLUMNS = 320,
    PIXEL_ROWS = 80,
    NODES_PER_PIXEL = 3,
    MARGIN_NODES = 7,
    SPOT_MARGIN_NODES = 4,
    VEIL_STEP_NODES = 128
};
#define PIXEL_STEP_DEG 0.04

/* Every node near the pixel, a few across the rest of the field, and the field's two edges. */
static void choose_pixel_angles(Axis *axis, int pixel, int first_pixel, int pixel_count)
{
    int first = first_pixel * NODES_PER_PIXEL - MARGIN_NODES;
    int last = (first_pixel + pixel_count) * NODES_PER_PIXEL + MARGIN_NODES;
    int first_near = pixel * NODES_PER_PIXEL - MARGIN_NODES;
    int last_near = (pixel + 1) * NODES_PER_PIXEL + MARGIN_NODES;
    axis->count = 0;
    for (int node = first; node <= last; node++) {
        bool is_near = node >= first_near && node <= last_near;
        if (is_near || (node - first) % VEIL_STEP_NODES == 0 || node == last) {
            add_angles(axis, node * PIXEL_STEP_DEG, 0, 1);
        }
    }
}

static void choose_spot_angles(Axis *axis, int pixel)
{
    axis->count = 0;
    for (int node = -SPOT_MARGIN_NODES; node <= NODES_PER_PIXEL + SPOT_MARGIN_NODES; node++) {
        add_angles(axis, (pixel * NODES_PER_PIXEL + node) * PIXEL_STEP_DEG, 0, 1);
    }
}

typedef enum Module {
    MODULE_SPOTS,
    MODULE_VEILED,
    MODULE_IN_LOW_BEAM /* veiled too */
} Module;

/* Inside a low beam the pixels only add to its hot spot, and fade out below its cut-off. */
static double low_weight_of_pixel(Module module, double h_deg, double v_deg)
{
    double rise_deg = fmin(fmax(0.8 * h_deg, 0), 0.6);
    if (module != MODULE_IN_LOW_BEAM) {
        return v_deg < -0.6 + rise_deg ? 0.35 : 0;
    }
    double share = soft_step(CUT_OFF_DEG + rise_deg - v_deg, EDGE_BLUR_DEG);
    return share > 1e-3 ? 0.1 * share * bell(h_deg - 1.5, 4) : 0;
}

/* The module has room for `field_rows`, of which `rows` are fitted. */
static void measure_pixels(Lab *lab, int rows, int field_rows, Module module)
{
    const double pitch_deg = NODES_PER_PIXEL * PIXEL_STEP_DEG;
    int first_column = -PIXEL_COLUMNS / 2;
    int first_row = -(field_rows * 5 / 8);
    /* A veil this faint takes a long exposure, with next to no dark noise. */
    Scan scan = {.dark_noise_cd = 0, .decimals = 5};
    for (int i = 0; i < rows * PIXEL_COLUMNS; i++) {
        int column = first_column + i % PIXEL_COLUMNS;
        int row = first_row + (2 * (i / PIXEL_COLUMNS) + 1) * field_rows / (2 * rows);
        double h_deg = (column + 0.5) * pitch_deg;
        double v_deg = (row + 0.5) * pitch_deg;
        double peak_cd = 68000 * bell(h_deg, 14) * bell(v_deg, v_deg > 0 ? 2.2 : 4.5) /
                         (1 + h_deg * h_deg / 70 + v_deg * v_deg / 9);
        Emitter emitter = {
            pixel,     peak_cd * (1 + 0.01 * noise(lab)),         h_deg, v_deg, pitch_deg,
            pitch_deg, low_weight_of_pixel(module, h_deg, v_deg), 1};
        if (module != MODULE_SPOTS) {
            choose_pixel_angles(&scan.h, column, first_column, PIXEL_COLUMNS);
            choose_pixel_angles(&scan.v, row, first_row, field_rows);
        } else {
            choose_spot_angles(&scan.h, column);
            choose_spot_angles(&scan.v, row);
        }
        char name[32];
        snprintf(name, sizeof name, "pixel_%d", i + 1);
        measure(lab, name, &emitter, &scan);
    }
}

static void measure_pixel_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_VEILED);
}

static void measure_sparse_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, PIXEL_ROWS, MODULE_VEILED);
}

static void measure_spot_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_SPOTS);
}

/* A whole low beam from one projector: the sum of these, in cd. */
static double low_beam(const Emitter *emitter, double h_deg, double v_deg)
{
    static const Emitter lobes[] = {
        {spread, 4500, 0, -1.8, 28, 4.2},
        {spread, 6500, 1, -1.2, 8, 1.4},
        {shoulder, 12000, 1.7, -0.5, 5, 0.9},
        {glow, 140, 0, 1.5, 16, 4},
    };
    double cd = 0;
    for (size_t i = 0; i < sizeof lobes / sizeof *lobes; i++) {
        cd += lobes[i].peak_cd * lobes[i].shape(&lobes[i], h_deg, v_deg);
    }
    (void)emitter;
    return cd;
}

static void measure_hd_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_IN_LOW_BEAM);
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 2};
    add_angles(&scan->h, -70, 0.2, 701);
    add_angles(&scan->v, -20, 0.1, 301);
    Emitter base = {.shape = low_beam, .peak_cd = 1, .low_weight = 1, .high_weight = 1};
    measure(lab, "base", &base, scan);
}

/* That low beam as it comes off the line. `peak_cd` is a factor on its flux, `h_deg` and `v_deg`
 * are its errors of aim, and haze on its lens scatters light round the hot spot. */
static double production_sample(const Emitter *emitter, double h_deg, double v_deg)
{
    double own_h_deg = h_deg - emitter->h_deg;
    double own_v_deg = v_deg - emitter->v_deg;
    return low_beam(emitter, own_h_deg, own_v_deg) +
           emitter->stray_cd * bell(own_h_deg, 9) * bell(own_v_deg + 1, 4);
}

static void measure_production_run(Lab *lab, double count)
{
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 1};
    add_angles(&scan->h, -25, 0.25, 201);
    add_angles(&scan->v, -6, 0.1, 121);
    for (int i = 1; i <= (int)count; i++) {
        Emitter sample = {.shape = production_sample};
        sample.peak_cd = 0.9 + 0.06 * noise(lab);
        sample.h_deg = 0.2 * noise(lab);
        sample.v_deg = 0.12 * noise(lab);
        sample.stray_cd = 170 * exp(0.5 * noise(lab));
        char name[32];
        snprintf(name, sizeof name, "synthetic_%02d", i);
        write_scan(lab, name, &sample, scan);
    }
}

enum {
    MIRROR_SIDE = 1152
};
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

static void measure_imager_lamp(Lab *lab, double mirrors_a_side)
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
