#include "fmu/model.h"

#include "base/maths.h"
#include "fmu/resources.h"

#include <stdlib.h>

#define NEAREST_SENSOR_M 1e-3

static double *values_of(const Model *model, FmuFieldNumber field)
{
    return model->values + model->layout.first[field];
}

static double lamp_left_m(const Model *model, Side side)
{
    return (side == SIDE_LEFT ? 0.5 : -0.5) * model->setup.mount_spacing_m;
}

/* The setup's bytes are not aligned for floats, so its arrays are copied. NULL without memory. */
static void *take_copy(lid_cursor *setup, size_t size)
{
    void *copy = calloc(1, size);
    if (copy) {
        lid_cursor_copy(setup, copy, size);
    }
    return copy;
}

/* False without memory. */
static bool open_dimming(Dimming *dimming, size_t source_count, lid_cursor *setup)
{
    const uint32_t most_bits = 24;
    FmuDimming head = {0};
    lid_cursor_copy(setup, &head, sizeof head);
    setup->overrun |= head.bits > most_bits || head.point_count == 1 ||
                      head.point_count > setup->left / sizeof(FluxPoint);
    if (setup->overrun) {
        *dimming = (Dimming){.exponent = 1};
        return true;
    }
    *dimming = (Dimming){head.exponent, (int)head.bits, .point_count = head.point_count};
    if (head.point_count == 0) {
        return true;
    }
    dimming->curve = take_copy(setup, head.point_count * sizeof(FluxPoint));
    dimming->full_currents = take_copy(setup, source_count * sizeof(float));
    return dimming->curve && dimming->full_currents;
}

static bool open_frames(ModelLamp *own, const lid_lamp *lamp, lid_cursor *setup)
{
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        const lid_imager *imager = lid_imager_at(lamp, i);
        uint32_t format = lid_cursor_u32(setup);
        if (format == 0) {
            continue;
        }
        size_t size = (size_t)imager->columns * imager->rows * MIN(format, 4U);
        lid_frame *frame = &own->frames[i];
        *frame = (lid_frame){take_copy(setup, size), (lid_frame_format)format, imager->columns,
                             imager->rows};
        if (!frame->values) {
            return false;
        }
        setup->overrun |= !lid_frame_is_valid(frame);
        lid_cycle_ask_frame(&own->cycle, i, (FrameVersion){frame});
    }
    return true;
}

static bool open_side(Model *model, Side side, lid_cursor *setup, lid_error *error)
{
    const lid_lamp *lamp = model->layout.lamps[side];
    ModelLamp *own = &model->lamps[side];
    size_t size = lid_source_count(lamp) * sizeof(float);
    own->beam = lid_beam_create(lamp);
    own->start_weights = lid_cursor_take(setup, size);
    float *low = take_copy(setup, size);
    bool has_dimming = open_dimming(&own->dimming, lid_source_count(lamp), setup);
    bool ok = ((own->beam && low && has_dimming) || lid_fail_memory(error)) &&
              lid_cycle_create(&own->cycle, lamp, own->dimming, low, error);
    free(low);
    return ok &&
           (!model->setup.has_controller ||
            lid_cycle_add_controller(&own->cycle, model->setup.controller, lamp_left_m(model, side),
                                     error)) &&
           (open_frames(own, lamp, setup) || lid_fail_memory(error));
}

static bool open_lamp(ModelLamp *own, const char *resources_uri, const char *name, lid_error *error)
{
    ResourcePath path;
    own->lamp =
        lid_resource_path(&path, resources_uri, name, error) ? lid_open(path.text, error) : NULL;
    return own->lamp != NULL;
}

static bool open_lamps(Model *model, const char *resources_uri, lid_error *error)
{
    ModelLamp *left = &model->lamps[SIDE_LEFT];
    ModelLamp *right = &model->lamps[SIDE_RIGHT];
    if (!open_lamp(left, resources_uri, FMU_LEFT_FILE, error) ||
        (model->setup.has_right_lamp && !open_lamp(right, resources_uri, FMU_RIGHT_FILE, error))) {
        return false;
    }
    model->layout = lid_fmu_layout(left->lamp, right->lamp ? right->lamp : left->lamp,
                                   model->setup.has_controller);
    model->values = calloc(lid_fmu_variable_count(&model->layout), sizeof *model->values);
    return model->values || lid_fail_memory(error);
}

bool lid_model_open(Model *model, const char *resources_uri, const char *guid, lid_error *error)
{
    ResourcePath path;
    if (!lid_resource_path(&path, resources_uri, FMU_SETUP_FILE, error) ||
        !lid_resource_read(&model->setup_bytes, path.text, error)) {
        return false;
    }
    lid_cursor setup = {model->setup_bytes.data, model->setup_bytes.size};
    lid_cursor_copy(&setup, &model->setup, sizeof model->setup);
    if (!guid || setup.overrun || strncmp(guid, model->setup.guid, sizeof model->setup.guid) != 0) {
        return lid_fail(error, path.text, 0, "this belongs to an FMU with another GUID");
    }
    if (!open_lamps(model, resources_uri, error) || !open_side(model, SIDE_LEFT, &setup, error) ||
        !open_side(model, SIDE_RIGHT, &setup, error)) {
        return false;
    }
    if (setup.overrun || setup.left > 0) {
        return lid_fail(error, path.text, 0, "the file is damaged");
    }
    lid_model_reset(model);
    return true;
}

void lid_model_free(Model *model)
{
    for (ModelLamp *own = model->lamps; own < model->lamps + SIDE_COUNT; own++) {
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            free((void *)own->frames[i].values);
        }
        lid_cycle_free(&own->cycle);
        free(own->dimming.curve);
        free(own->dimming.full_currents);
        lid_beam_destroy(own->beam);
    }
    lid_close(model->lamps[SIDE_LEFT].lamp);
    lid_close(model->lamps[SIDE_RIGHT].lamp);
    free(model->setup_bytes.data);
    free(model->values);
}

void lid_model_reset(Model *model)
{
    for (size_t i = 0; i < lid_fmu_variable_count(&model->layout); i++) {
        model->values[i] = lid_fmu_field(lid_fmu_field_of(&model->layout, i))->start;
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        ModelLamp *own = &model->lamps[side];
        LampCycle *cycle = &own->cycle;
        memcpy(cycle->commands, own->start_weights, cycle->count * sizeof(float));
        for (size_t i = 0; i < cycle->count; i++) {
            values_of(model, FMU_LEFT_WEIGHT + side)[i] = cycle->commands[i];
        }
        cycle->masks.count = 0;
        lid_cycle_run_as_asked(cycle);
        own->is_combined = false;
    }
}

/* A solver overshoots a limit by rounding, at worst that of a float. */
static double without_overshoot(const FmuField *field, double value)
{
    const double rounding_share = 1e-6;
    double nearest = value < field->least  ? field->least
                     : value > field->most ? field->most
                                           : value;
    return fabs(value - nearest) <= rounding_share * MAX(fabs(nearest), 1) ? nearest : value;
}

bool lid_model_set(Model *model, size_t variable, double value, lid_error *error)
{
    FmuFieldNumber number = lid_fmu_field_of(&model->layout, variable);
    const FmuField *field = lid_fmu_field(number);
    value = without_overshoot(field, value);
    if (field->is_output || !(value >= field->least && value <= field->most)) {
        char name[200];
        lid_fmu_name(&model->layout, variable, name, sizeof name);
        return field->is_output ? lid_fail(error, NULL, 0, "%s is an output", name)
                                : lid_fail(error, NULL, 0, "%s takes %g to %g, not %.10g", name,
                                           field->least, field->most, value);
    }
    bool is_weight = number == FMU_LEFT_WEIGHT || number == FMU_RIGHT_WEIGHT;
    if (is_weight && !model->setup.has_controller && value != model->values[variable]) {
        ModelLamp *own = &model->lamps[number - FMU_LEFT_WEIGHT];
        own->cycle.commands[variable - model->layout.first[number]] = (float)value;
        own->is_combined = false;
    }
    model->has_new_masks |= number >= FMU_MASK_LAMP && value != model->values[variable];
    model->values[variable] = value;
    return true;
}

static FrameMask mask_at(const Model *model, size_t i)
{
    return (FrameMask){{values_of(model, FMU_MASK_LEFT)[i], values_of(model, FMU_MASK_RIGHT)[i],
                        values_of(model, FMU_MASK_BOTTOM)[i], values_of(model, FMU_MASK_TOP)[i]},
                       values_of(model, FMU_MASK_LEVEL)[i]};
}

static bool is_in_use(FrameMask mask)
{
    return mask.window.left_deg != mask.window.right_deg;
}

static Side side_of_mask(const Model *model, size_t i)
{
    return values_of(model, FMU_MASK_LAMP)[i] == 0 ? SIDE_LEFT : SIDE_RIGHT;
}

static bool check_mask(const Model *model, size_t i, lid_error *error)
{
    Window window = mask_at(model, i).window;
    if (window.left_deg > window.right_deg || window.bottom_deg > window.top_deg) {
        return lid_fail(error, NULL, 0,
                        "mask%zu has its left above its right, or its bottom above its top", i + 1);
    }
    return lid_imager_count(model->layout.lamps[side_of_mask(model, i)]) > 0 ||
           lid_fail(error, NULL, 0, "mask%zu is for a lamp that has no imager", i + 1);
}

/* A mask's edges are set one at a time, so it is checked only when it is needed. */
static bool take_new_masks(Model *model, lid_error *error)
{
    if (!model->has_new_masks) {
        return true;
    }
    for (size_t i = 0; i < FMU_MASKS; i++) {
        if (is_in_use(mask_at(model, i)) && !check_mask(model, i, error)) {
            return false;
        }
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        FrameMasks *masks = &model->lamps[side].cycle.masks;
        masks->count = 0;
        for (size_t i = 0; i < FMU_MASKS; i++) {
            if (is_in_use(mask_at(model, i)) && side_of_mask(model, i) == side) {
                masks->items[masks->count++] = mask_at(model, i);
            }
        }
        model->lamps[side].is_combined = false;
    }
    model->has_new_masks = false;
    return true;
}

/* With no controller, new weights and masks show at once, with no step. */
static void combine(const Model *model, ModelLamp *own)
{
    if (own->is_combined) {
        return;
    }
    if (!model->setup.has_controller) {
        lid_cycle_run_as_asked(&own->cycle);
    }
    lid_cycle_show_frames(&own->cycle, own->beam, own->frame_serials);
    lid_beam_combine(own->beam, own->cycle.weights);
    own->is_combined = true;
}

/* E = I / r², from each lamp. */
static bool read_sensor(Model *model, size_t sensor, double *lx, lid_error *error)
{
    *lx = 0;
    if (!model->setup.has_controller && !take_new_masks(model, error)) {
        return false;
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        ModelLamp *own = &model->lamps[side];
        double forward_m = values_of(model, FMU_SENSOR_X)[sensor];
        double right_m = lamp_left_m(model, side) - values_of(model, FMU_SENSOR_Y)[sensor];
        double up_m = values_of(model, FMU_SENSOR_Z)[sensor] - model->setup.mount_height_m;
        double level_m = hypot(forward_m, right_m);
        if (hypot(level_m, up_m) < NEAREST_SENSOR_M) {
            return lid_fail(error, NULL, 0, "sensor%zu lies in a lamp", sensor + 1);
        }
        combine(model, own);
        *lx += lid_beam_candela(own->beam, (float)degrees(atan2(right_m, forward_m)),
                                (float)degrees(atan2(up_m, level_m))) /
               (square(level_m) + square(up_m));
    }
    return true;
}

bool lid_model_get(Model *model, size_t variable, double *value, lid_error *error)
{
    if (lid_fmu_field_of(&model->layout, variable) == FMU_SENSOR_LX) {
        return read_sensor(model, variable - model->layout.first[FMU_SENSOR_LX], value, error);
    }
    *value = model->values[variable];
    return true;
}

static lid_object object_at(const Model *model, size_t i)
{
    return (lid_object){.kind = (lid_object_kind)values_of(model, FMU_OBJECT_KIND)[i],
                        .is_oncoming = values_of(model, FMU_OBJECT_ONCOMING)[i] != 0,
                        .left_deg = (float)values_of(model, FMU_OBJECT_LEFT)[i],
                        .right_deg = (float)values_of(model, FMU_OBJECT_RIGHT)[i],
                        .bottom_deg = (float)values_of(model, FMU_OBJECT_BOTTOM)[i],
                        .top_deg = (float)values_of(model, FMU_OBJECT_TOP)[i],
                        .range_m = (float)values_of(model, FMU_OBJECT_RANGE)[i],
                        .h_rate_deg_s = (float)values_of(model, FMU_OBJECT_H_RATE)[i],
                        .v_rate_deg_s = (float)values_of(model, FMU_OBJECT_V_RATE)[i],
                        .range_rate_m_s = (float)values_of(model, FMU_OBJECT_RANGE_RATE)[i]};
}

/* The weight inputs are the high beam that the controller starts from. */
static double control_side(Model *model, Side side, const lid_adb_input *input)
{
    ModelLamp *own = &model->lamps[side];
    LampCycle *cycle = &own->cycle;
    for (size_t i = 0; i < cycle->count; i++) {
        cycle->commands[i] = (float)values_of(model, FMU_LEFT_WEIGHT + side)[i];
    }
    lid_adb_result result = lid_cycle_run_controller(cycle, input);
    for (size_t i = 0; i < cycle->count; i++) {
        values_of(model, FMU_LEFT_SHOWN + side)[i] = cycle->commands[i];
    }
    own->is_combined = false;
    return result.kept_flux;
}

bool lid_model_step(Model *model, double elapsed_s, lid_error *error)
{
    bool ok = take_new_masks(model, error);
    if (!model->setup.has_controller) {
        return ok;
    }
    lid_object objects[FMU_OBJECTS];
    lid_adb_input input = {objects, 0, (float)*values_of(model, FMU_CURVATURE), (float)elapsed_s};
    for (size_t i = 0; i < FMU_OBJECTS; i++) {
        lid_object object = objects[input.object_count] = object_at(model, i);
        input.object_count += object.range_m > 0;
        if (object.range_m > 0 &&
            (object.left_deg > object.right_deg || object.bottom_deg > object.top_deg)) {
            ok = lid_fail(error, NULL, 0,
                          "object%zu has its left above its right, or its bottom above its top",
                          i + 1);
        }
    }
    double left_flux = control_side(model, SIDE_LEFT, &input);
    *values_of(model, FMU_KEPT_FLUX) = fmin(left_flux, control_side(model, SIDE_RIGHT, &input));
    return ok;
}
