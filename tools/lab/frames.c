#include "tools/lab/frames.h"

#include "formats/base/c_locale.h"
#include "formats/images/png_frame.h"
#include "formats/lamp/beam_frames.h"
#include "photometry/imager/lens.h"
#include "tools/lab/lid_lab.h"

static bool set_frame(LabBeam *beam, FoundImager found, const lid_frame *values, const char *path,
                      lid_error *error)
{
    const lid_imager *optics = &found.imager->optics;
    if (values && !lid_frame_fits(values, optics)) {
        lamp_warn(beam->lamp, path, 0, "%u x %u pixels are stretched over the %u x %u of %s",
                  values->columns, values->rows, optics->columns, optics->rows,
                  beam->lamp->sources.items[found.source].name);
    }
    return beam_set_frame(beam, found, values, error);
}

static bool load_frame(LabBeam *beam, const char *text, lid_error *error)
{
    Lamp *lamp = beam->lamp;
    FrameOption option = frame_option_split(text);
    FoundImager found;
    if (!lamp_find_imager(lamp, option.name, &found, error)) {
        return false;
    }
    const char *name = lamp->sources.items[found.source].name;
    if (beam->frames[found.number].values) {
        return lid_fail(error, option.path, 0, "a second --frame for %s", name);
    }
    lid_frame values;
    lamp_add_input(lamp, option.path);
    bool ok = png_read_frame(&values, option.path, error) &&
              set_frame(beam, found, &values, option.path, error);
    free((void *)values.values);
    if (ok && beam->weights[found.source] == 0) {
        lamp_warn(lamp, option.path, 0, "does not show in %s, where %s is off", beam->label, name);
    }
    return ok;
}

bool beam_load_frames(LabBeam *beam, const BeamChoice *choice, lid_error *error)
{
    if (choice->frames.count > 0 && choice->has_partner && lamp_imager_count(beam->lamp) == 0) {
        lamp_warn(beam->lamp, NULL, 0, "%s has no imager, so --frame does not change it",
                  beam->lamp->name);
        return true;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < choice->frames.count; i++) {
        ok = load_frame(beam, choice->frames.items[i], error);
    }
    return ok;
}

static bool find_named(const LabBeam *beam, const char *name, FoundImager *found, lid_error *error)
{
    return lamp_find_imager(beam->lamp, span_of(name ? name : ""), found, error);
}

static bool check_frame(const lid_frame *frame, lid_error *error)
{
    if (!lid_frame_is_valid(frame) || MIN(frame->columns, frame->rows) == 0 ||
        MAX(frame->columns, frame->rows) > LID_MAX_FRAME_SIDE) {
        return lid_fail(error, NULL, 0,
                        "a frame needs values, a known format, whole rows, and 1 to %d pixels a "
                        "side",
                        LID_MAX_FRAME_SIDE);
    }
    for (size_t row = 0; frame->format == LID_FRAME_FLOAT && row < frame->rows; row++) {
        const float *values = lid_frame_row(frame, row);
        for (size_t column = 0; column < frame->columns; column++) {
            if (!(values[column] >= 0 && values[column] <= 1)) {
                return lid_fail(error, NULL, 0,
                                "the frame is %g in column %zu, row %zu, and must be from 0 to 1",
                                values[column], column, row);
            }
        }
    }
    return true;
}

bool lid_lab_beam_set_frame(LabBeam *beam, const char *imager, const lid_frame *frame,
                            lid_error *error)
{
    USE_C_LOCALE;
    FoundImager found;
    bool ok = find_named(beam, imager, &found, error) && (!frame || check_frame(frame, error)) &&
              set_frame(beam, found, frame, NULL, error);
    lamp_tell_warnings(beam->lamp);
    return ok;
}

bool lid_lab_beam_load_frame(LabBeam *beam, const char *imager, const char *path, lid_error *error)
{
    USE_C_LOCALE;
    lid_frame values;
    lamp_add_input(beam->lamp, path);
    bool ok = png_read_frame(&values, path, error) &&
              lid_lab_beam_set_frame(beam, imager, &values, error);
    free((void *)values.values);
    return ok;
}

bool lid_lab_beam_frame(const LabBeam *beam, const char *imager, lid_frame *frame, lid_error *error)
{
    FoundImager found;
    if (!find_named(beam, imager, &found, error)) {
        return false;
    }
    *frame = frame_values(&beam->frames[found.number], &found.imager->optics);
    return true;
}

bool lid_lab_beam_save_frame(const LabBeam *beam, const char *imager, const char *path,
                             lid_error *error)
{
    USE_C_LOCALE;
    lid_frame frame;
    return lid_lab_beam_frame(beam, imager, &frame, error) &&
           (frame.values || lid_fail(error, path, 0, "the beam has been given no frame")) &&
           lamp_protect_inputs(beam->lamp, path, error) && png_write_frame(&frame, path, error);
}

static double mean_flux(const ImagerFrame *frame)
{
    return frame->values ? frame->mean : 1;
}

json_t *imagers_as_json(const LabBeam *beam)
{
    json_t *list = json_array();
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        const lid_imager *optics = &found.imager->optics;
        Window field = lens_field(optics);
        json_array_append_new(
            list, json_pack("{ss s[ii] s[ffff] s[ff] sf sf sf}", "name",
                            beam->lamp->sources.items[found.source].name, "pixels", optics->columns,
                            optics->rows, "field", field.left_deg, field.right_deg,
                            field.bottom_deg, field.top_deg, "blur", optics->centre_blur_deg,
                            optics->corner_blur_deg, "veil", optics->veil, "gamma", optics->gamma,
                            "frame_mean", mean_flux(&beam->frames[i])));
    }
    return list;
}

void imagers_describe(Buffer *out, const LabBeam *beam)
{
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        const lid_imager *optics = &found.imager->optics;
        Window field = lens_field(optics);
        buffer_printf(out, "Imager    %s: %u x %u pixels over H %.3g° to %.3g°, V %.3g° to %.3g°\n",
                      beam->lamp->sources.items[found.source].name, optics->columns, optics->rows,
                      field.left_deg, field.right_deg, field.bottom_deg, field.top_deg);
        buffer_printf(out, "          blur %g°", optics->centre_blur_deg);
        if (optics->corner_blur_deg != optics->centre_blur_deg) {
            buffer_printf(out, " (%g° in the corners)", optics->corner_blur_deg);
        }
        buffer_printf(out, ", veil %g, gamma %g; the frame has %.3g %% of white's flux\n",
                      optics->veil, optics->gamma, 100 * mean_flux(&beam->frames[i]));
    }
}
