#include "tools/lidpack/export.h"

#include "core/maths.h"
#include "formats/lamp/lamp_sum.h"
#include "photometry/grid.h"
#include "photometry/reframe.h"

#define PROMISED_FLUX_SHARE 0.005

static bool check_format(const Writer *writer, const ExportOptions *options, const char *path,
                         lid_error *error)
{
    if (!writer) {
        return lid_fail(error, path, 0, "the name must end in one of " WRITER_ENDINGS);
    }
    if (options->photometry && !writer->is_picture &&
        !strchr(writer->photometries, 'a' + (int)options->photometry - 1)) {
        return lid_fail(error, path, 0,
                        "this format cannot take that --geometry; IES takes all three");
    }
    return true;
}

static void warn_of_thinning(const ThinningLoss *loss, const char *path)
{
    /* Less than this is the rounding of a float. */
    if (fabs(loss->thinned_cd - loss->whole_cd) > 1e-6 * loss->whole_cd) {
        console_say("warning: %s: %zu angles were left out for strict readers; at worst, H %.2f°, "
                    "V %.2f° reads %.5g cd for %.5g. --all-angles keeps them",
                    path, loss->dropped_angles, loss->at.h_deg, loss->at.v_deg, loss->thinned_cd,
                    loss->whole_cd);
    }
}

bool export_file(Export *job, const char *path, lid_error *error)
{
    const Writer *writer = writer_for(path_ending(path));
    Buffer bytes = {0};
    job->flux_lm = 0;
    bool ok = check_format(writer, &job->options, path, error) &&
              lamp_protect_inputs(job->lamp, path, error) && writer->write(job, &bytes, error) &&
              file_write_buffer(path, &bytes, error);
    buffer_free(&bytes);
    if (ok) {
        warn_of_thinning(&job->loss, path);
    }
    double change = ok && job->flux_lm > 0 ? job->flux_lm / distribution_flux_lm(job->beam) - 1 : 0;
    if (fabs(change) > PROMISED_FLUX_SHARE) {
        console_say("warning: %s: resampling changed the flux by %+.1f %%", path, 100 * change);
    }
    return ok;
}

/* A picture does not say what its pixels mean, so that is the command's result. */
static void describe_picture(const ExportRequest *request, const Distribution *beam)
{
    double peak_cd = distribution_peak(beam).cd;
    double fov_deg = request->options.fov_deg;
    lid_grid grid = cookie_picture_grid(beam);
    Window window = grid_window(&grid);
    double outside = fov_deg > 0 ? flux_outside_cone(beam, fov_deg) : 0;
    if (request->json && fov_deg > 0) {
        console_json(json_pack("{sf sf sf}", "peak_cd", peak_cd, "cone_deg", fov_deg,
                               "flux_outside_cone", outside));
    } else if (request->json) {
        console_json(json_pack("{sf s[ff] s[ff]}", "peak_cd", peak_cd, "h_range", window.left_deg,
                               window.right_deg, "v_range", window.bottom_deg, window.top_deg));
    } else if (fov_deg > 0) {
        printf("White is %.6g cd. %.2f %% of the flux falls outside the cone of %g°.\n", peak_cd,
               100 * outside, fov_deg);
    } else {
        printf("The peak is %.6g cd. Pixel centres run from H %g° to %g°, and from V %g° down to "
               "%g°.\n",
               peak_cd, window.left_deg, window.right_deg, window.top_deg, window.bottom_deg);
    }
}

static void describe_table(const Export *job)
{
    console_json(job->beam ? json_pack("{sf sf}", "peak_cd", distribution_peak(job->beam).cd,
                                       "flux_lm", distribution_flux_lm(job->beam))
                           : json_pack("{sI}", "sources", (json_int_t)job->lamp->sources.count));
}

static bool export_one(const ExportRequest *request, const ChosenBeam *chosen, bool has_choice,
                       lid_error *error)
{
    const Writer *writer = writer_for(path_ending(request->output));
    if (!check_format(writer, &request->options, request->output, error)) {
        return false;
    }
    if (writer->takes_whole_lamp && has_choice) {
        return lid_fail(error, request->output, 0,
                        "this format holds every source, so no beam can be chosen");
    }
    Distribution beam = {0};
    Export job = {&chosen->lamp, writer->takes_whole_lamp ? NULL : &beam, chosen->label,
                  request->options};
    bool ok = (!job.beam || lamp_beam(&chosen->lamp, chosen->weights, &beam, error)) &&
              export_file(&job, request->output, error);
    if (ok && writer->is_picture) {
        describe_picture(request, &beam);
    } else if (ok && request->json) {
        describe_table(&job);
    }
    distribution_free(&beam);
    return ok;
}

static bool target_has_picture(int target)
{
    Span endings = span_of(export_targets[target - 1].endings);
    while (endings.size > 0) {
        if (writer_for(span_take_until(&endings, ' '))->is_picture) {
            return true;
        }
    }
    return false;
}

static bool check_scopes(const ExportRequest *request, const CommandLine *line, lid_error *error)
{
    Span ending = request->each ? export_each_ending(request) : path_ending(request->output);
    const Writer *writer = request->target ? NULL : writer_for(ending);
    if (!writer && !request->target) {
        return check_format(writer, &request->options, request->output, error);
    }
    bool has_picture = writer ? writer->is_picture : target_has_picture(request->target);
    bool is_spot = has_picture && (request->target || request->options.fov_deg > 0);
    bool is_table = writer && !writer->is_picture && !writer->takes_whole_lamp;
    bool is_type_c =
        is_table && (request->options.photometry == PHOTOMETRY_C || span_is(ending, "ldt"));
    const OptionScope scopes[] = {
        {"format", request->each != EACH_NONE, "--each; one file's ending chooses its format"},
        {"geometry", is_table, "IES, LDT and CSV files, without --for"},
        {"output-c-axis", is_type_c, "LDT, and IES with --geometry c, without --for"},
        {"full-range", is_table && !is_type_c && span_is(ending, "ies"),
         "IES of type A or B, without --for"},
        {"all-angles", is_table && span_is(ending, "ldt"), "LDT files"},
        {"fov", has_picture, "pictures: .exr and .png"},
        {"size", is_spot, "a spot light's picture: .exr or .png with --fov"},
        {"mount", request->target != 0, "--for"},
    };
    return command_line_check_scopes(line, scopes, COUNT_OF(scopes), error);
}

static bool run_export(ExportRequest *request, const CommandLine *line, lid_error *error)
{
    const char *path = line->operands[0];
    const LampOptions *lamp = &request->lamp;
    bool has_choice = lamp->mode || lamp->source || lamp->weights_path;
    if (!request->output) {
        return lid_fail(error, NULL, 0, "name the output with -o");
    }
    if (request->each && (has_choice || request->target)) {
        return lid_fail(error, NULL, 0,
                        "--each goes with none of --mode, --source, --weights and --for");
    }
    if (!check_scopes(request, line, error)) {
        return false;
    }
    request->options.nadir =
        (request->output_c_axis ? request->output_c_axis : lamp->read.c_axis) == C_AXIS_NADIR;
    ChosenBeam chosen;
    bool ok = chosen_beam_open(&chosen, path, lamp, error);
    if (ok && chosen.lamp.is_compact) {
        console_say("warning: %s has no measurements, so this is exported from its cookies", path);
    }
    if (ok && request->target) {
        ok = export_for_target(request, &chosen, !has_choice, error);
    } else if (ok) {
        ok = request->each ? export_each(request, &chosen, error)
                           : export_one(request, &chosen, has_choice, error);
    }
    chosen_beam_free(&chosen);
    return ok;
}

ExitStatus command_export(int argc, char **argv, lid_error *error)
{
    ExportRequest request = {0};
    ExportOptions *export = &request.options;
    CommandLine line = {"lidpack export LAMP -o OUT.{ies,ldt,csv,h5,ktx2,exr,png}",
                        "Writes a beam, or for HDF5 and KTX2 the whole lamp, for other programs.\n"
                        "See lidpack-export(1).",
                        1, 1};
    const Option options[] = {
        {"output", "FILE|FOLDER", OPTION_TEXT, &request.output,
         "a folder with --for, or --each and --format"},
        {"geometry", "a|b|c", OPTION_CHOICE, &export->photometry, "of an IES file (a)",
         PHOTOMETRY_A},
        {"output-c-axis", "level|nadir", OPTION_CHOICE, &request.output_c_axis,
         "of type C (as --c-axis)", C_AXIS_LEVEL},
        {"full-range", NULL, OPTION_FLAG, &export->full_range,
         "pad IES type A or B with zeros to ±90°"},
        {"all-angles", NULL, OPTION_FLAG, &export->all_angles,
         "let an LDT have more than strict readers take"},
        {"fov", "DEGREES", OPTION_NUMBER, &export->fov_deg,
         "project a picture as a spot light of this cone", 1, 170},
        {"size", "PIXELS", OPTION_INTEGER, &export->size, "of such a picture (2048)", 2, 4096},
        {"each", "source|mode", OPTION_CHOICE, &request.each, "write a file for each", EACH_SOURCE},
        {"format", WRITER_ENDINGS, OPTION_CHOICE, &request.format, "of those files", 1},
        {"for", TARGET_NAMES, OPTION_CHOICE, &request.target,
         "write a folder that is ready to use there", 1},
        mount_option(&request.mount),
        JSON_OPTION(&request.json),
    };
    COMMAND_LINE_ADD(&line, "Options", options);
    add_beam_options(&line, &request.lamp);
    add_read_options(&line, &request.lamp);
    bool ok = command_line_parse(&line, argc, argv, error) && run_export(&request, &line, error);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
