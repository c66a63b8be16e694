#include "tools/lab/export/writers.h"

#include "formats/images/cookie_write.h"
#include "formats/lamp/beam_frames.h"

#include <math.h>

/* As lidpack-export(1) says. */
#define PROMISED_FLUX_SHARE 0.005

extern const Writer ies_writer, ldt_writer, csv_writer, hdf5_writer, ktx2_writer, exr_writer,
    png_writer, stored_lid_writer;

static const Writer *const writers[] = {
    &ies_writer,  &ldt_writer, &csv_writer, &hdf5_writer,
    &ktx2_writer, &exr_writer, &png_writer, &stored_lid_writer,
};

const Writer *writer_for(Span ending)
{
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (span_is_one_of(ending, writers[i]->endings)) {
            return writers[i];
        }
    }
    return NULL;
}

bool writer_check(const Writer *writer, const ExportOptions *options, const char *path,
                  lid_error *error)
{
    if (!writer) {
        return lid_fail(error, path, 0, "the name must end in one of " WRITER_ENDINGS "|lid|fmu");
    }
    if (options->photometry && !writer->is_picture &&
        !strchr(writer->photometries, 'a' + (int)options->photometry - 1)) {
        return lid_fail(error, path, 0,
                        "this format cannot take that --geometry; IES takes all three");
    }
    return true;
}

static void warn_of_thinning(const Export *job, const char *path)
{
    const ThinningLoss *loss = &job->loss;
    /* A smaller loss than this is only the rounding of a float. */
    if (fabs(loss->thinned_cd - loss->whole_cd) > 1e-6 * loss->whole_cd) {
        lamp_warn(job->lamp, path, 0,
                  "%zu angles were left out for strict readers; at worst, H %.2f°, "
                  "V %.2f° reads %.5g cd for %.5g. --all-angles keeps them",
                  loss->dropped_angles, loss->at.h_deg, loss->at.v_deg, loss->thinned_cd,
                  loss->whole_cd);
    }
}

static void warn_of_lost_sharpness(const Export *job, const Writer *writer, const char *path)
{
    Angles pixel = writer->is_picture ? cookie_picture_pixel(job) : (Angles){0, 0};
    double pixel_deg = fmax(pixel.h_deg, pixel.v_deg);
    bool is_type_c =
        job->options.photometry == PHOTOMETRY_C || strcmp(writer->photometries, "c") == 0;
    bool is_resampled =
        job->options.photometry == PHOTOMETRY_B || (is_type_c && job->options.nadir);
    if (is_resampled && !writer->is_picture && job->beam && job->beam->scans.count > 1) {
        lamp_warn(job->lamp, path, 0,
                  "resampled to other angles, so the finest sources may lose detail; IES of type "
                  "A keeps it");
    }
    FoundImager found;
    for (size_t i = 0; job->chosen && lamp_imager_at(job->lamp, i, &found); i++) {
        const char *name = job->lamp->sources.items[found.source].name;
        double blur_deg = found.imager->optics.centre_blur_deg;
        if (job->chosen->frames[i].values && pixel_deg > blur_deg) {
            lamp_warn(job->lamp, path, 0,
                      "its pixels of %.2g° are coarser than the %.2g° blur of %s, so the frame "
                      "loses detail; see --fov and --size",
                      pixel_deg, blur_deg, name);
        } else if (job->chosen->frames[i].values && is_resampled) {
            lamp_warn(job->lamp, path, 0,
                      "resampled to other angles, so the frame of %s may lose detail; IES of type "
                      "A keeps it",
                      name);
        }
    }
}

/* A picture has one even grid, which cannot always span a wide beam at a fine module's step. */
static bool warn_of_coarse_pixels(const Export *job, const char *path, lid_error *error)
{
    ScanList scans = {0};
    bool ok = distribution_list_scans(job->beam, &scans, error);
    Angles finest = {INFINITY, INFINITY};
    for (size_t i = 0; ok && i < scans.count; i++) {
        finest.h_deg = fmin(finest.h_deg, scans.items[i].h_step_deg);
        finest.v_deg = fmin(finest.v_deg, scans.items[i].v_step_deg);
    }
    free(scans.items);
    export_warn_if_coarser(job, path, cookie_picture_pixel(job), finest);
    return ok;
}

static void warn_of_soft_rim(const Export *job, const char *path)
{
    /* Our own choices: small against a headlamp's limits on glare, and against a signal lamp. */
    const double slight_cd = 100;
    const double slight_share = 0.01;
    const RimLoss *rim = &job->rim;
    double lost_cd = rim->beam_cd - rim->table_cd;
    if (lost_cd > 0 && lost_cd > fmin(slight_cd, slight_share * distribution_peak(job->beam).cd)) {
        lamp_warn(job->lamp, path, 0,
                  "resampling softens the scan's edge, so a test within 1.5° of it may read low: "
                  "H %.2f°, V %.2f° reads %.4g cd for %.4g; HDF5 keeps it",
                  rim->at.h_deg, rim->at.v_deg, rim->table_cd, rim->beam_cd);
    }
}

static bool covers_sphere(const ScanList *scans)
{
    const Window sphere = {-180, 180, -90, 90};
    return scans->count == 1 && scans->items[0].geometry == GEOMETRY_A &&
           window_holds_all(scans->items[0].window, sphere);
}

static void warn_of_lost_history(const Export *job, const char *path)
{
    const History *history = &job->notes.history;
    bool has_corrections = history->corrections.count > 0;
    if (has_corrections || !covers_sphere(&history->scans)) {
        lamp_warn(job->lamp, path, 0,
                  "this format cannot say where the beam was measured, or at what step%s, so a "
                  "check of it takes every angle as measured; IES, CSV and HDF5 keep that",
                  has_corrections ? ", or how it was corrected" : "");
    }
}

bool export_into_folder(const Lamp *lamp, FolderDraft *folder, const char *name,
                        const Buffer *bytes, lid_error *error)
{
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", folder->path, name);
    bool ok = buffer_check(&path, error) && lamp_protect_inputs(lamp, path.items, error) &&
              folder_draft_write(folder, path.items, bytes, error);
    buffer_free(&path);
    return ok;
}

static void warn_of_joining_lamp(Lamp *lamp, const char *path)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(path_name(path).start - path), path);
    if (!lamp_protect_inputs(lamp, folder, NULL)) {
        lamp_warn(lamp, path, 0,
                  "this lies in the lamp's own folder, where it will be read as one more source; "
                  "move it");
    }
}

bool export_file(Export *job, const char *path, FolderDraft *folder, lid_error *error)
{
    const Writer *writer = writer_for(path_ending(path));
    Buffer bytes = {0};
    job->flux_lm = 0;
    job->rim = (RimLoss){0};
    bool ok = writer_check(writer, &job->options, path, error) &&
              lamp_protect_inputs(job->lamp, path, error) && writer->write(job, &bytes, error) &&
              (folder ? folder_draft_write(folder, path, &bytes, error)
                      : file_write_buffer(path, &bytes, error));
    buffer_free(&bytes);
    if (ok) {
        warn_of_thinning(job, path);
        warn_of_soft_rim(job, path);
        warn_of_lost_sharpness(job, writer, path);
        ok = !writer->is_picture || warn_of_coarse_pixels(job, path, error);
    }
    if (ok && span_is_one_of(path_ending(path), LAB_FILE_ENDINGS)) {
        warn_of_joining_lamp(job->lamp, path);
    }
    if (ok && writer->has_no_room_for_notes) {
        warn_of_lost_history(job, path);
    }
    double change = ok && job->flux_lm > 0 ? job->flux_lm / distribution_flux_lm(job->beam) - 1 : 0;
    if (fabs(change) > PROMISED_FLUX_SHARE) {
        lamp_warn(job->lamp, path, 0, "resampling changed the flux by %+.1f %%", 100 * change);
    }
    return ok;
}
