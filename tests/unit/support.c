#include "tests/unit/support.h"

#include <stdio.h>

void require(bool succeeded, const char *call, const lid_error *error)
{
    cr_assert(succeeded, "%s: %s", call, error->message);
}

void expect_near(double found, double expected, double tolerance, const char *what,
                 const char *file, int line)
{
    cr_expect(fabs(found - expected) <= tolerance, "%s:%d: %s is %.9g, not %.9g", file, line, what,
              found, expected);
}

void expect_point(Vec3d found_m, Vec3d expected_m, const char *what, const char *file, int line)
{
    cr_expect(vec3d_distance(found_m, expected_m) < 1e-4,
              "%s:%d: %s is (%f, %f, %f), not (%f, %f, %f)", file, line, what, found_m.x, found_m.y,
              found_m.z, expected_m.x, expected_m.y, expected_m.z);
}

double random_share(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) / 0x1p53;
}

Distribution table_of(BeamShape shape, Window window, double step_deg)
{
    size_t width = (size_t)lround((window.right_deg - window.left_deg) / step_deg) + 1;
    size_t height = (size_t)lround((window.top_deg - window.bottom_deg) / step_deg) + 1;
    Distribution table;
    MUST(distribution_create(&table, width, height, &error));
    axis_fill_evenly(table.h, window.left_deg, step_deg);
    axis_fill_evenly(table.v, window.bottom_deg, step_deg);
    for (size_t i = 0; shape && i < width * height; i++) {
        table.cd[i] = (float)shape((Angles){table.h.deg[i % width], table.v.deg[i / width]});
    }
    return table;
}

void add_source(Lamp *lamp, const Distribution *table)
{
    char name[32];
    snprintf(name, sizeof name, "led_%zu", lamp->sources.count + 1);
    Coder coder = {0};
    MUST(lamp_add_source(lamp, span_of(name), table, &coder, &error));
    coder_free(&coder);
}

void noisy_lamp_create(NoisyLamp *noisy)
{
    *noisy = (NoisyLamp){0};
    uint64_t seed = 7;
    for (int k = 0; k < NOISY_SOURCES; k++) {
        Distribution table = table_of(NULL, (Window){-50, 30, -20.2, 12.2}, 0.2);
        for (size_t i = 0; i < distribution_size(&table); i++) {
            double across = table.h.deg[i % table.h.count] - (7.0 * k - 48);
            double up = table.v.deg[i / table.h.count] + k % 3;
            /* Every third one has an edge as hard as a table can hold, and no halo beside it. */
            double core = fabs(across) < 1.1 && fabs(up) < 2 ? 90000 : 0;
            double halo = 120 / pow(1 + (square(across) + square(up)) / 9, 1.3);
            double cd = k % 3 ? 40000 * exp(-pow(across, 4) - square(up)) + halo : core;
            cd += (0.006 * cd + 0.06) * (random_share(&seed) - 0.5);
            table.cd[i] = (float)(round(100 * fmax(cd, 0)) / 100);
        }
        noisy->sources[k] = table;
        add_source(&noisy->lamp, &table);
    }
}

void noisy_lamp_free(NoisyLamp *noisy)
{
    for (size_t k = 0; k < NOISY_SOURCES; k++) {
        distribution_free(&noisy->sources[k]);
    }
    lamp_free(&noisy->lamp);
}

Buffer packed_bytes(Lamp *lamp, lid_tolerance tolerance)
{
    Buffer bytes = {0};
    MUST(lid_write_memory(lamp, &(PackOptions){.tolerance = tolerance}, &bytes, &error));
    return bytes;
}

lid_lamp *packed_lamp(Lamp *lamp, lid_tolerance tolerance)
{
    Buffer bytes = packed_bytes(lamp, tolerance);
    lid_lamp *opened = NULL;
    MUST((opened = lid_open_memory(bytes.items, bytes.count, &error)) != NULL);
    buffer_free(&bytes);
    return opened;
}

lid_lamp *lamp_of_shapes(const BeamShape *shapes, size_t count, Window window, double step_deg)
{
    Lamp lamp = {0};
    for (size_t i = 0; i < count; i++) {
        Distribution table = table_of(shapes[i], window, step_deg);
        add_source(&lamp, &table);
        distribution_free(&table);
    }
    lid_lamp *packed = packed_lamp(&lamp, (lid_tolerance){0, 0});
    lamp_free(&lamp);
    return packed;
}

void expect_plain_sum(const float *beam, const NoisyLamp *noisy, const float *weights,
                      lid_tolerance tolerance)
{
    size_t misses = 0;
    for (size_t i = 0; i < distribution_size(&noisy->sources[0]); i++) {
        double sum_cd = 0;
        double total_weight = 0;
        for (size_t k = 0; k < NOISY_SOURCES; k++) {
            sum_cd += (double)weights[k] * noisy->sources[k].cd[i];
            total_weight += weights[k];
        }
        double allowed_cd =
            (tolerance.relative + 1e-6) * sum_cd + tolerance.absolute_cd * total_weight;
        misses += fabs(beam[i] - sum_cd) <= allowed_cd ? 0 : 1;
    }
    cr_assert_eq(misses, 0, "%zu nodes are off", misses);
}
