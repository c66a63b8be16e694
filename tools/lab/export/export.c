#include "base/nodes.h"
#include "formats/base/c_locale.h"
#include "formats/images/cookie_write.h"
#include "formats/lamp/beam_frames.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/reorient.h"
#include "tools/lab/export/export_fmu.h"
#include "tools/lab/export/export_folder.h"
#include "tools/lab/export/export_notes.h"
#include "tools/lab/export/export_web.h"

/* A picture cannot say which angles and candela its pixels stand for, so the export reports
 * them. */
static Report *report_spot_picture(const Distribution *beam, double fov_deg, lid_error *error)
{
    double peak_cd = distribution_peak(beam).cd;
    double outside = flux_outside_cone(beam, fov_deg);
    Buffer text = {0};
    buffer_printf(&text, "White is %.6g cd. %.2f %% of the flux falls outside the cone of %g°.\n",
                  peak_cd, 100 * outside, fov_deg);
    json_t *json = json_pack("{sf sf sf}", "peak_cd", peak_cd, "cone_deg", fov_deg,
                             "flux_outside_cone", outside);
    return report_create(true, json, text, error);
}

static Report *report_picture_by_angle(const Distribution *beam, lid_error *error)
{
    double peak_cd = distribution_peak(beam).cd;
    lid_grid grid = cookie_picture_grid(beam);
    Window window = grid_window(&grid);
    Buffer text = {0};
    buffer_printf(
        &text,
        "The peak is %.6g cd. Pixel centres run from H %g° to %g°, and from V %g° down to "
        "%g°.\n",
        peak_cd, window.left_deg, window.right_deg, window.top_deg, window.bottom_deg);
    json_t *json = json_pack("{sf s[ff] s[ff]}", "peak_cd", peak_cd, "h_range", window.left_deg,
                             window.right_deg, "v_range", window.bottom_deg, window.top_deg);
    return report_create(true, json, text, error);
}

static Report *report_table(const Export *job, lid_error *error)
{
    json_t *json = job->beam ? json_pack("{sf sf}", "peak_cd", distribution_peak(job->beam).cd,
                                         "flux_lm", distribution_flux_lm(job->beam))
                             : json_pack("{sI}", "sources", (json_int_t)job->lamp->sources.count);
    return report_create(true, json, (Buffer){0}, error);
}

static bool refuse_beam_options(const LabBeam *beam, const char *path, lid_error *error)
{
    if (beam->changes.weights) {
        return lid_fail(error, path, 0,
                        "this holds sources and no beam, so it takes no --set or --off");
    }
    return !(beam_has_frames(beam) || beam->dimming_words[0]) ||
           lid_fail(error, path, 0, "this holds sources and no beam, so it takes no %s",
                    beam_has_frames(beam) ? "--frame" : "--dimming or --bits");
}

/* Only a .lid file can hold an imager. Other formats get it as a plain source, showing white. */
static bool settle_imagers_as_sources(const LabBeam *beam, const char *path, lid_error *error)
{
    if (!refuse_beam_options(beam, path, error)) {
        return false;
    }
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        lamp_warn(beam->lamp, path, 0,
                  "the imager %s is written as a plain source with every pixel on, and can show "
                  "no frame; only a .lid file keeps its pixels, lens and off scan",
                  beam->lamp->sources.items[found.source].name);
    }
    return true;
}

static Report *export_one(const ExportRequest *request, LabBeam *beam, lid_error *error)
{
    const Writer *writer = writer_for(path_ending(request->output));
    Export job = {beam->lamp, NULL, beam->label, request->options, beam, .keeps_colour = true};
    bool ok = writer_check(writer, &request->options, request->output, error);
    if (ok && writer->takes_whole_lamp) {
        ok = beam->is_default ||
             lid_fail(error, request->output, 0,
                      "this format holds every source, so no beam can be chosen");
        ok =
            ok && (writer->holds_imagers ? refuse_beam_options(beam, request->output, error)
                                         : settle_imagers_as_sources(beam, request->output, error));
        ok = ok && export_notes_of_lamp(&job.notes, beam, error);
    } else if (ok) {
        job.beam = beam_table(beam, error);
        ok = job.beam && export_notes_of_beam(&job.notes, beam, error);
    }
    ok = ok && export_file(&job, request->output, NULL, error);
    export_notes_free(&job.notes);
    if (!ok) {
        return NULL;
    }
    if (!writer->is_picture) {
        return report_table(&job, error);
    }
    return job.options.fov_deg > 0 ? report_spot_picture(job.beam, job.options.fov_deg, error)
                                   : report_picture_by_angle(job.beam, error);
}

static void warn_of_losses(const ExportRequest *request, Lamp *lamp)
{
    if (lamp->is_compact) {
        lamp_warn(lamp, NULL, 0, "%s has no measurements, so this is exported from its cookies",
                  lamp->path);
    }
    const Writer *writer =
        request->target || request->each ? NULL : writer_for(path_ending(request->output));
    if (lamp_has_colour(lamp) && !(writer && writer->holds_colour)) {
        lamp_warn(lamp, NULL, 0, "the colour is left out; -o OUT.h5 and -o OUT.exr keep it");
    }
}

/* Only the page has a `right` lamp. */
static Report *export_as_asked(ExportRequest *request, LabBeam *beam, LabBeam *right,
                               lid_error *error)
{
    Lamp *lamp = beam->lamp;
    if (request->each && (!beam->is_default || request->target)) {
        (void)lid_fail(error, NULL, 0,
                       "--each goes with none of --mode, --source, --weights and --for");
        return NULL;
    }
    if (request->each == EACH_SOURCE && !settle_imagers_as_sources(beam, request->output, error)) {
        return NULL;
    }
    request->options.nadir =
        request->output_c_axis ? request->output_c_axis == C_AXIS_NADIR : lamp->was_read_as_nadir;
    warn_of_losses(request, lamp);
    if (right) {
        warn_of_losses(request, right->lamp);
    }
    if (export_request_is_page(request)) {
        return export_page(request, beam, right, error);
    }
    if (request->target) {
        return export_for_target(request, beam, error);
    }
    return request->each ? export_each(request, beam, error) : export_one(request, beam, error);
}

/* Free the set whatever this returns. */
static bool parse_request(ExportRequest *request, OptionSet *set, lid_lab_options options,
                          lid_error *error)
{
    request->given = set;
    add_export_options(set, request);
    return options_parse(set, options, error) && export_request_check(request, set, error);
}

bool lid_lab_export_check(const char *path, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    ExportRequest request = {.output = path};
    OptionSet set = {0};
    bool ok = parse_request(&request, &set, options, error);
    options_free(&set);
    return ok;
}

static Report *export_beams(ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error)
{
    if (export_request_is_fmu(request)) {
        return export_fmu(request, left, right, error);
    }
    if (right && !export_request_is_page(request)) {
        (void)lid_fail(error, request->output, 0,
                       "only an FMU and the page of --for web hold a left and a right lamp");
        return NULL;
    }
    return export_as_asked(request, left, right, error);
}

Report *lid_lab_export_pair(LabBeam *left, LabBeam *right, const char *path,
                            lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    ExportRequest request = {.output = path};
    OptionSet set = {0};
    bool ok = parse_request(&request, &set, options, error);
    Report *report = ok ? export_beams(&request, left, right, error) : NULL;
    options_free(&set);
    lamp_tell_warnings(left->lamp);
    lamp_tell_warnings(right ? right->lamp : left->lamp);
    return report;
}

Report *lid_lab_export(LabBeam *beam, const char *path, lid_lab_options options, lid_error *error)
{
    return lid_lab_export_pair(beam, NULL, path, options, error);
}
