/* Each input is read as a modes table, a table of one column, a dimming curve, and colours. */
#include "base/maths.h"
#include "formats/drive/dimming_read.h"
#include "formats/drive/weights_read.h"
#include "formats/tables/colours_read.h"
#include "tests/fuzz/exercise.h"

#include <stdio.h>
#include <unistd.h>

static const char *const names[] = {"led_1", "led_2", "led_3", "4"};

/* The readers take a path, so the input goes into a temporary file that has no name. */
static const char *path_holding(const uint8_t *data, size_t size)
{
    static FILE *file;
    static char path[32];
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), (off_t)size) != 0 ||
        pwrite(fileno(file), data, size, 0) != (ssize_t)size) {
        abort();
    }
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

static void check_range(const float *weights, const lid_error *error)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        insist(weights[i] >= 0 && weights[i] <= 1, "a weight is from 0 to 1", error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Lamp lamp = {0};
    lid_error error = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        LampSource source = {.name = strdup(names[i])};
        if (!source.name || !LIST_PUSH(lamp.sources, source)) {
            abort();
        }
    }
    const char *path = path_holding(data, size);
    float weights[COUNT_OF(names)];
    if (weights_read(&lamp, path, weights, &error)) {
        check_range(weights, &error);
    }
    if (modes_read(&lamp, path, &error)) {
        insist(lamp.modes.count > 0, "a modes table has a mode", &error);
        for (size_t i = 0; i < lamp.modes.count; i++) {
            check_range(lamp.modes.items[i].weights, &error);
        }
    }
    LabBeam *beam = beam_create(&lamp, &error);
    if (beam && beam_read_dimming(beam, &(DimmingOptions){path}, &error)) {
        insist(beam->dimming.point_count > 1, "a curve has a point above 0", &error);
    }
    beam_destroy(beam);
    if (colours_read(&lamp, path, &error)) {
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            lid_colour colour = lamp.sources.items[i].colour;
            insist(colour.kind == LID_COLOUR_UNKNOWN || lid_xy_is_possible(colour.xy),
                   "a colour is possible", &error);
        }
    }
    lamp_free(&lamp);
    return 0;
}
