#include "tools/lab/export/export_folder.h"

#include "base/maths.h"
#include "formats/base/choice.h"
#include "formats/base/text.h"
#include "formats/drive/currents.h"
#include "formats/engines/targets.h"
#include "formats/lamp/beam_frames.h"
#include "formats/tables/csv_write.h"
#include "photometry/reorient.h"
#include "tools/lab/export/export_notes.h"
#include "tools/lab/export/export_web.h"
#include "tools/lab/export/file_names.h"
#include "tools/lab/loading/lamp_load.h"

#include <assert.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>

static FilePath path_in(const char *folder, const char *name, Span ending)
{
    FilePath path;
    snprintf(path.text, sizeof path.text, "%s/%s%s%.*s", folder, name, ending.size ? "." : "",
             SPAN_QUOTE(ending));
    return path;
}

static bool write_text(const Lamp *lamp, FolderDraft *folder, const char *name, const char *text,
                       lid_error *error)
{
    Buffer bytes = {0};
    buffer_add_text(&bytes, text);
    bool ok = export_into_folder(lamp, folder, name, &bytes, error);
    buffer_free(&bytes);
    return ok;
}

static size_t mode_count(const Lamp *lamp)
{
    return MAX(lamp->modes.count, 1);
}

static const char *mode_name(const Lamp *lamp, size_t mode)
{
    return lamp->modes.count > 0 ? lamp->modes.items[mode].name : MODE_ALL;
}

/* With a modes.csv, the exported folder can be opened as a lamp again. */
static bool write_modes(const Lamp *lamp, FolderDraft *folder, const float *full_currents_a,
                        lid_error *error)
{
    assert(lamp->sources.count > 0);
    FileName *files = file_names_of_sources(lamp);
    const char **names = calloc(lamp->sources.count, sizeof *names);
    Buffer table = {.failed = !files || !names};
    for (size_t i = 0; files && names && i < lamp->sources.count; i++) {
        names[i] = files[i].text;
    }
    csv_add_weights(&table, lamp, table.failed ? NULL : names, lamp->modes.items, lamp->modes.count,
                    full_currents_a);
    bool ok = buffer_check(&table, error) &&
              write_text(lamp, folder, "modes.csv", buffer_text(&table), error);
    buffer_free(&table);
    free(names);
    free(files);
    return ok;
}

/* Some formats cannot state a source's full current. The modes table then has to. */
static bool write_modes_with_currents(Lamp *lamp, FolderDraft *folder, lid_error *error)
{
    float *currents_a = lamp_full_currents_a(lamp);
    if (!currents_a) {
        return lid_fail_memory(error);
    }
    size_t stated = 0;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        stated += currents_a[i] > 0;
    }
    bool has_column = stated == lamp->sources.count && lamp->modes.count > 0;
    if (stated > 0 && !has_column) {
        lamp_warn(lamp, folder->path, 0,
                  "the sources' full currents are left out; IES and CSV keep them");
    }
    bool ok =
        lamp->modes.count == 0 || write_modes(lamp, folder, has_column ? currents_a : NULL, error);
    free(currents_a);
    return ok;
}

/* A folder is read in the order of its files' names, unless it has this list. */
static bool write_order(const Lamp *lamp, FolderDraft *folder, const json_t *files,
                        lid_error *error)
{
    FileId stale;
    bool is_needed =
        file_identify(path_in(folder->path, SOURCE_ORDER_FILE, span_of("")).text, &stale);
    Buffer list = {0};
    for (size_t i = 0; i < json_array_size(files); i++) {
        const char *name = json_string_value(json_array_get(files, i));
        is_needed |= i > 0 && text_compare_naturally(
                                  json_string_value(json_array_get(files, i - 1)), name) > 0;
        buffer_printf(&list, "%s\n", name);
    }
    bool ok =
        !is_needed || (buffer_check(&list, error) &&
                       write_text(lamp, folder, SOURCE_ORDER_FILE, buffer_text(&list), error));
    buffer_free(&list);
    return ok;
}

/* Writes the tables that let the folder be opened as the same lamp again. */
static bool write_tables(Lamp *lamp, const Writer *writer, FolderDraft *folder, const json_t *files,
                         lid_error *error)
{
    return write_order(lamp, folder, files, error) &&
           (writer->has_no_room_for_notes
                ? write_modes_with_currents(lamp, folder, error)
                : lamp->modes.count == 0 || write_modes(lamp, folder, NULL, error));
}

typedef struct Batch {
    const ExportRequest *request;
    LabBeam *beam; /* for the modes in turn */
    Span ending;
    json_t *files; /* the names of those written */
    FileName *names;
    FolderDraft folder;
    Coder coder;
} Batch;

static bool export_numbered(Batch *batch, size_t index, lid_error *error)
{
    Lamp *lamp = batch->beam->lamp;
    bool is_source = batch->request->each == EACH_SOURCE;
    const char *name = is_source ? lamp->sources.items[index].name : mode_name(lamp, index);
    Distribution source = {0};
    Export job = {lamp, is_source ? &source : &batch->beam->table, name, batch->request->options};
    job.chosen = is_source ? NULL : batch->beam;
    FilePath path = path_in(batch->request->output, batch->names[index].text, batch->ending);
    json_array_append_new(batch->files, json_string(path_name(path.text).start));
    bool ok = is_source ? lamp_read_source(lamp, index, &batch->coder, &source, error) &&
                              export_notes_of_source(&job.notes, lamp, index, &source, error)
                        : beam_set_mode(batch->beam, name, error) &&
                              export_notes_of_beam(&job.notes, batch->beam, error);
    ok = ok && export_file(&job, path.text, &batch->folder, error);
    export_notes_free(&job.notes);
    distribution_free(&source);
    return ok;
}

/* More files in a lamp's own folder would count as sources of that lamp. */
static bool begin_folder(FolderDraft *folder, const char *path, const Lamp *lamp, lid_error *error)
{
    return folder_draft_begin(folder, path, error) &&
           (lamp_protect_inputs(lamp, path, NULL) ||
            lid_fail(error, path, 0,
                     "this is the lamp's own folder, and more files would change that lamp; choose "
                     "another"));
}

/* Files that were there before are not ours to delete, but they would be read with ours. */
static void warn_of_other_files(Lamp *lamp, const FolderDraft *folder)
{
    DIR *listing = opendir(folder->path);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        if (name[0] != '.' && span_is_one_of(path_ending(name), LAB_FILE_ENDINGS) &&
            !folder_draft_has(folder, name)) {
            lamp_warn(lamp, folder->path, 0,
                      "the folder also holds older lab files, such as %s, so it does not open as "
                      "this lamp; export into a new folder",
                      name);
            break;
        }
    }
    if (listing) {
        closedir(listing);
    }
}

Report *export_each(const ExportRequest *request, const LabBeam *chosen, lid_error *error)
{
    Lamp *lamp = chosen->lamp;
    Span ending = export_each_ending(request);
    const Writer *writer = writer_for(ending);
    /* A folder may be called NAME.lid, as it could in lid 1.0. */
    Span output_ending = path_ending(request->output);
    if (writer->takes_whole_lamp || (writer_for(output_ending) && !span_is(output_ending, "lid"))) {
        (void)lid_fail(error, NULL, 0,
                       "--each takes -o FOLDER, and a --format that holds one beam");
        return NULL;
    }
    bool is_source = request->each == EACH_SOURCE;
    Batch batch = {request, beam_copy(chosen, error), ending, json_array(),
                   is_source ? file_names_of_sources(lamp) : file_names_of_modes(lamp)};
    /* The files are written on one thread, because file_write blocks signals only for the thread
     * that calls it. */
    size_t count = is_source ? lamp->sources.count : mode_count(lamp);
    bool ok = begin_folder(&batch.folder, request->output, lamp, error) && batch.beam &&
              (batch.names || lid_fail_memory(error));
    for (size_t i = 0; ok && i < count; i++) {
        ok = export_numbered(&batch, i, error);
        if (lamp->workers.progress) {
            lamp->workers.progress(lamp->workers.context, "exporting", ok ? i + 1 : count, count);
        }
    }
    if (ok && is_source && !writer->is_picture) {
        ok = write_tables(lamp, writer, &batch.folder, batch.files, error);
        warn_of_other_files(lamp, &batch.folder);
    }
    ok = folder_draft_end(&batch.folder, ok, error);
    Report *report =
        ok ? report_create(true, json_pack("{sO}", "files", batch.files), (Buffer){0}, error)
           : NULL;
    json_decref(batch.files);
    free(batch.names);
    coder_free(&batch.coder);
    beam_destroy(batch.beam);
    return report;
}

/* The narrowest cone that misses at most 1 % of the flux. A wider one would have coarser pixels. */
static double fitting_cone_deg(const Distribution *beam)
{
    int cone_deg = 20;
    while (cone_deg < 140 && flux_outside_cone(beam, cone_deg) > 0.01) {
        cone_deg += 10;
    }
    return cone_deg;
}

static bool mirror(Distribution *beam, History *history, lid_error *error)
{
    Orientation flip = orientation_level();
    flip.right.right = -1;
    distribution_flip_h(beam);
    scans_turn(&history->scans, flip);
    return history_add_correction(history, "--flip-h") || lid_fail_memory(error);
}

/* The folder for another program. */
typedef struct Delivery {
    const ExportRequest *request;
    FolderDraft folder;
    json_t *modes; /* what lamp.json says of those written */
    Buffer readme;
} Delivery;

/* Gives the light's strength in the program's own units, in lamp.json and in README.txt. */
static void add_strengths(Delivery *delivery, json_t *mode, FileName file, double peak_cd)
{
    const LightProperty *strengths = export_targets[delivery->request->target - 1].strengths;
    for (size_t i = 0; i < MOST_LIGHT_PROPERTIES && strengths[i].name; i++) {
        double value = strengths[i].per_peak_cd * peak_cd;
        json_object_set_new(mode, strengths[i].name, json_real(value));
        buffer_printf(&delivery->readme, "%s%s: %s = %.7g\n", i == 0 ? "\n" : "", file.text,
                      strengths[i].name, value);
    }
}

static bool export_mode(Delivery *delivery, LabBeam *chosen, const char *name, FileName file,
                        lid_error *error)
{
    const ExportRequest *request = delivery->request;
    const ExportTarget *target = &export_targets[request->target - 1];
    Distribution beam;
    if (!beam_table(chosen, error) || !distribution_copy(&beam, &chosen->table, error)) {
        return false;
    }
    double cone_deg =
        request->options.fov_deg > 0 ? request->options.fov_deg : fitting_cone_deg(&beam);
    Peak peak = distribution_peak(&beam);
    json_t *files = json_array();
    json_t *mode = json_pack("{ss so sf sf sf sf sf sf}", "name", name, "files", files, "peak_cd",
                             peak.cd, "peak_h", peak.at.h_deg, "peak_v", peak.at.v_deg, "flux_lm",
                             distribution_flux_lm(&beam), "cone_deg", cone_deg, "flux_outside_cone",
                             flux_outside_cone(&beam, cone_deg));
    json_array_append_new(delivery->modes, mode);
    add_strengths(delivery, mode, file, peak.cd);
    Export job = {chosen->lamp,
                  &beam,
                  chosen->label,
                  {target->photometry, target->nadir, cone_deg, request->options.size}};
    job.chosen = chosen;
    bool ok = export_notes_of_beam(&job.notes, chosen, error);
    json_object_update_new(mode, export_notes_as_json(&job.notes));
    ok = ok && (!target->is_mirrored || mirror(&beam, &job.notes.history, error));
    for (Span endings = span_of(target->endings); ok && endings.size > 0;) {
        FilePath path = path_in(request->output, file.text, span_take_until(&endings, ' '));
        json_array_append_new(files, json_string(path_name(path.text).start));
        ok = export_file(&job, path.text, &delivery->folder, error);
    }
    export_notes_free(&job.notes);
    distribution_free(&beam);
    return ok;
}

static bool export_modes(Delivery *delivery, LabBeam *beam, lid_error *error)
{
    if (!beam->is_default) {
        const char *name = beam->kind == BEAM_OF_MODE ? beam_mode_name(beam) : "beam";
        return export_mode(delivery, beam, name, file_name_of(name, 0), error);
    }
    LabBeam *each = beam_copy(beam, error);
    FileName *files = file_names_of_modes(beam->lamp);
    bool ok = each && (files || lid_fail_memory(error));
    for (size_t i = 0; ok && i < mode_count(beam->lamp); i++) {
        const char *name = mode_name(beam->lamp, i);
        ok = beam_set_mode(each, name, error) && export_mode(delivery, each, name, files[i], error);
    }
    free(files);
    beam_destroy(each);
    return ok;
}

Report *export_for_target(const ExportRequest *request, LabBeam *beam, lid_error *error)
{
    const ExportTarget *target = &export_targets[request->target - 1];
    const Lamp *lamp = beam->lamp;
    Delivery delivery = {request, .modes = json_array()};
    FolderDraft *folder = &delivery.folder;
    buffer_add_text(&delivery.readme, target->instructions);
    bool ok = begin_folder(folder, request->output, lamp, error) &&
              export_modes(&delivery, beam, error) &&
              (!target->has_live_lamp || export_live_lamp(request, beam, folder, error));
    Span program = choice_name(TARGET_NAMES, request->target - 1);
    json_t *about = json_pack("{ss ss% s{sf sf} so}", "name", lamp->name, "for", program.start,
                              program.size, "mount", "height_m", request->mount.first, "spacing_m",
                              request->mount.second, "modes", delivery.modes);
    char *text = json_dumps(about, JSON_INDENT(2) | JSON_REAL_PRECISION(7));
    ok = ok && (text || lid_fail_memory(error)) && buffer_check(&delivery.readme, error) &&
         write_text(lamp, folder, "lamp.json", text, error) &&
         write_text(lamp, folder, "README.txt", buffer_text(&delivery.readme), error) &&
         (!target->script || write_text(lamp, folder, target->script_name, target->script, error));
    free(text);
    buffer_free(&delivery.readme);
    if (!folder_draft_end(folder, ok, error)) {
        json_decref(about);
        return NULL;
    }
    return report_create(true, about, (Buffer){0}, error);
}
