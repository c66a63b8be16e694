#include "lamps.h"

enum {
    PIXEL_COLUMNS = 320,
    NODES_PER_PIXEL = 3,
    MARGIN_NODES = 7,
    SPOT_MARGIN_NODES = 4,
    VEIL_STEP_NODES = 128
};
#define PIXEL_STEP_DEG 0.04
#define VEIL_SHARE_OF_PEAK 4e-7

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

void measure_pixel_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_VEILED);
}

void measure_sparse_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, PIXEL_ROWS, MODULE_VEILED);
}

void measure_spot_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_SPOTS);
}

void measure_hd_lamp(Lab *lab, double rows)
{
    measure_pixels(lab, (int)rows, (int)rows, MODULE_IN_LOW_BEAM);
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 2};
    add_angles(&scan->h, -70, 0.2, 701);
    add_angles(&scan->v, -20, 0.1, 301);
    Emitter base = {.shape = low_beam, .peak_cd = 1, .low_weight = 1, .high_weight = 1};
    measure(lab, "base", &base, scan);
}
