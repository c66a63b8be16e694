#include "control/lamp_cycle.h"

#include "base/error.h"
#include "base/maths.h"
#include "control/imager_masks.h"

#include <stdlib.h>
#include <string.h>

enum {
    ARRAY_COUNT = 4
};

static void dim(Dimming dimming, const float *commands, float *weights, size_t count)
{
    memcpy(weights, commands, count * sizeof(float));
    lid_dimming_to_flux(dimming, weights, count);
}

static bool make_room_for_masked_frames(LampCycle *cycle)
{
    for (size_t i = 0; i < lid_imager_count(cycle->lamp); i++) {
        const lid_imager *imager = lid_imager_at(cycle->lamp, i);
        size_t most_size = (size_t)imager->columns * imager->rows * sizeof(float);
        MaskedFrame *masked = &cycle->imagers[i].masked;
        masked->values = malloc(most_size);
        masked->spare_values = malloc(most_size);
        if (!masked->values || !masked->spare_values) {
            return false;
        }
    }
    return true;
}

bool lid_cycle_create(LampCycle *cycle, const lid_lamp *lamp, Dimming dimming, const float *low,
                      lid_error *error)
{
    size_t count = lid_source_count(lamp);
    *cycle = (LampCycle){lamp, count, dimming, calloc(ARRAY_COUNT * count, sizeof(float))};
    if (!cycle->commands || !make_room_for_masked_frames(cycle)) {
        return lid_fail_memory(error);
    }
    cycle->weights = cycle->commands + count;
    cycle->low_commands = cycle->weights + count;
    cycle->low_weights = cycle->low_commands + count;
    if (low) {
        /* The commands are rounded as they would be if the low beam were chosen. */
        dim((Dimming){.exponent = 1, .bits = dimming.bits}, low, cycle->low_commands, count);
        dim(dimming, low, cycle->low_weights, count);
    }
    return true;
}

void lid_cycle_free(LampCycle *cycle)
{
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        free(cycle->imagers[i].masked.values);
        free(cycle->imagers[i].masked.spare_values);
    }
    lid_adb_destroy(cycle->adb);
    free(cycle->commands);
    *cycle = (LampCycle){0};
}

bool lid_cycle_add_controller(LampCycle *cycle, lid_adb_settings settings, double lamp_left_m,
                              lid_error *error)
{
    settings.lamp_left_m = (float)lamp_left_m;
    settings.masks_frames = 1;
    cycle->adb = lid_adb_create(cycle->lamp, &settings, error);
    if (!cycle->adb) {
        return false;
    }
    lid_adb_set_beams(cycle->adb, cycle->low_weights, NULL);
    return true;
}

static void hold(HeldFrame *held, FrameVersion next)
{
    if (next.frame != held->frame || (next.frame && next.version != held->version)) {
        *held = (HeldFrame){next.frame, next.version, held->serial + 1};
    }
}

void lid_cycle_ask_frame(LampCycle *cycle, size_t imager, FrameVersion frame)
{
    hold(&cycle->imagers[imager].asked, frame);
}

/* `adb` is NULL if the controller has not run in this cycle. */
static void show_masked_frame(LampCycle *cycle, size_t number, const lid_adb *adb)
{
    const lid_imager *chip = lid_imager_at(cycle->lamp, number);
    CycleImager *imager = &cycle->imagers[number];
    MaskedFrame *masked = &imager->masked;
    const lid_frame *asked = imager->asked.frame;
    void *values = masked->spare_values;
    lid_frame next = {values, asked ? asked->format : LID_FRAME_U8, chip->columns, chip->rows};
    if (adb) {
        lid_adb_mask_frame(adb, number, asked, values);
    } else {
        lid_imager_copy_frame(chip, asked, values);
    }
    for (size_t i = 0; i < cycle->masks.count; i++) {
        const FrameMask *mask = &cycle->masks.items[i];
        lid_imager_dim_window(chip, values, next.format, mask->window, mask->level);
    }

    size_t size = (size_t)next.columns * next.rows * next.format;
    if (next.format != masked->frame.format || memcmp(values, masked->values, size) != 0) {
        *masked = (MaskedFrame){next, masked->version + 1, values, masked->values};
    }
    hold(&imager->shown, (FrameVersion){&masked->frame, masked->version});
}

void lid_cycle_run_as_asked(LampCycle *cycle)
{
    dim(cycle->dimming, cycle->commands, cycle->weights, cycle->count);
    for (size_t i = 0; i < lid_imager_count(cycle->lamp); i++) {
        CycleImager *imager = &cycle->imagers[i];
        if (cycle->masks.count > 0) {
            show_masked_frame(cycle, i, NULL);
        } else {
            hold(&imager->shown, (FrameVersion){imager->asked.frame, imager->asked.serial});
        }
    }
}

/* Commands are rounded down, so as not to dazzle, but never to below the low beam. */
VECTORISED static void raise_to_low_beam(float *restrict commands, const float *low, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        commands[i] = MAX(commands[i], low[i]);
    }
}

/* All is done in place, since each copy of 25,600 pixels is a fair part of a cycle's work. */
lid_adb_result lid_cycle_run_controller(LampCycle *cycle, const lid_adb_input *input)
{
    float *values = cycle->commands;
    lid_dimming_to_flux(cycle->dimming, values, cycle->count);
    lid_adb_set_beams(cycle->adb, NULL, values);
    lid_adb_result result = lid_adb_step(cycle->adb, input, values);
    lid_dimming_to_commands(cycle->dimming, values, cycle->count);
    raise_to_low_beam(values, cycle->low_commands, cycle->count);
    dim(cycle->dimming, values, cycle->weights, cycle->count);
    for (size_t i = 0; i < lid_imager_count(cycle->lamp); i++) {
        show_masked_frame(cycle, i, cycle->adb);
    }
    return result;
}

void lid_cycle_show_frames(const LampCycle *cycle, lid_beam *beam, uint64_t *serials)
{
    for (size_t i = 0; i < lid_imager_count(cycle->lamp); i++) {
        HeldFrame shown = cycle->imagers[i].shown;
        if (serials[i] != shown.serial) {
            serials[i] = shown.serial;
            lid_beam_set_frame(beam, i, shown.frame);
        }
    }
}
