#include "lamps.h"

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

void measure_matrix_lamp(Lab *lab, double step_deg)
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
