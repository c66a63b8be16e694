#include "formats/lamp/export_job.h"

#include "base/maths.h"
#include "photometry/reorient.h"
#include "photometry/resample.h"

/* C = -H, so the planes run from H = 0 down to -180, and on from 180 down to 0 again. */
static bool arrange_as_planes(Distribution *planes, const Distribution *sphere, lid_error *error)
{
    size_t count = sphere->h.count;
    size_t ahead = 0;
    axis_between(sphere->h, 0, 0, &ahead);
    if (!distribution_create(planes, count, sphere->v.count, error)) {
        return false;
    }
    for (size_t plane = 0; plane < count; plane++) {
        size_t x = plane <= ahead ? ahead - plane : count - 1 + ahead - plane;
        planes->h.deg[plane] = round(((plane <= ahead ? 0 : 360) - sphere->h.deg[x]) * 1e9) / 1e9;
        for (size_t y = 0; y < sphere->v.count; y++) {
            planes->v.deg[y] = round((sphere->v.deg[y] + 90) * 1e9) / 1e9;
            planes->cd[y * count + plane] = sphere->cd[y * count + x];
        }
    }
    return true;
}

/* Its angles from -90° to 90°, both ends, and a dark node just outside the scan. */
static bool list_full_range(AngleList *angles, Axis axis)
{
    bool ok = LIST_PUSH(*angles, -90.0) && LIST_PUSH(*angles, 90.0) &&
              LIST_PUSH(*angles, CLAMP(axis_first_deg(axis) - JUMP_WIDTH_DEG, -90, 90)) &&
              LIST_PUSH(*angles, CLAMP(axis_last_deg(axis) + JUMP_WIDTH_DEG, -90, 90));
    for (size_t i = 0; ok && i < axis.count; i++) {
        ok = LIST_PUSH(*angles, CLAMP(axis.deg[i], -90, 90));
    }
    return ok;
}

static bool shines_backward(const Distribution *table)
{
    for (size_t node = 0; node < distribution_size(table); node++) {
        Angles at = distribution_node_angles(table, node);
        if (table->cd[node] > 0 && fmax(fabs(at.h_deg), fabs(at.v_deg)) > 90 + JUMP_WIDTH_DEG) {
            return true;
        }
    }
    return false;
}

static bool widen_to_full_range(Distribution *table, lid_error *error)
{
    if (shines_backward(table)) {
        return lid_fail(error, NULL, 0,
                        "the beam has light beyond 90°, which --full-range would lose; "
                        "--geometry c holds it");
    }
    AngleList h = {0};
    AngleList v = {0};
    Distribution full = {0};
    bool ok = ((list_full_range(&h, table->h) && list_full_range(&v, table->v)) ||
               lid_fail_memory(error)) &&
              distribution_create_on(&full, angle_list_to_axis(&h), angle_list_to_axis(&v), error);
    free(h.items);
    free(v.items);
    full.geometry = table->geometry;
    full.orientation = table->orientation;
    ok = ok && distribution_add(&full, table, 1, error);
    distribution_free(table);
    *table = full;
    return ok;
}

static bool convert_to_planes(Export *job, Distribution *table, lid_error *error)
{
    Distribution sphere = {0};
    bool was_resampled = table->geometry != job->beam->geometry ||
                         !orientation_equal(table->orientation, job->beam->orientation);
    Thinning thinning = {job->most_planes, job->most_gammas, was_resampled};
    bool ok = distribution_on_sphere(&sphere, table, error) &&
              (job->most_planes == 0 || distribution_thin(&sphere, thinning, &job->loss, error));
    if (ok && job->loss.dropped_angles > 0) {
        job->flux_lm = distribution_flux_lm(&sphere);
    }
    distribution_free(table);
    ok = ok && arrange_as_planes(table, &sphere, error);
    distribution_free(&sphere);
    return ok;
}

bool export_table(Export *job, Photometry photometry, Distribution *table, lid_error *error)
{
    bool is_c = photometry == PHOTOMETRY_C;
    Orientation orientation =
        is_c && job->options.nadir ? orientation_nadir() : orientation_level();
    bool ok = distribution_reorient(
        table, job->beam, photometry == PHOTOMETRY_B ? GEOMETRY_B : GEOMETRY_A, orientation, error);
    bool was_resampled = table->geometry != job->beam->geometry ||
                         !orientation_equal(orientation, job->beam->orientation);
    ok = ok && (!was_resampled || rim_sharpen(table, job->beam, &job->rim, error));
    ok = ok && (is_c || !job->options.full_range || widen_to_full_range(table, error));
    job->flux_lm = ok ? distribution_flux_lm(table) : 0;
    return ok && (!is_c || convert_to_planes(job, table, error));
}

void export_warn_if_coarser(const Export *job, const char *path, Angles step, Angles measured_step)
{
    const double slack = 1.01; /* for angles that were printed with few digits */
    if (step.h_deg > slack * measured_step.h_deg || step.v_deg > slack * measured_step.v_deg) {
        lamp_warn(job->lamp, path, 0,
                  "pixels of %.2g° by %.2g° are coarser than the finest measured steps, %.2g° by "
                  "%.2g°, so the export loses detail; IES, CSV and HDF5 keep it",
                  step.h_deg, step.v_deg, measured_step.h_deg, measured_step.v_deg);
    }
}

const char *export_find_note(const ExportNotes *notes, const char *key)
{
    for (size_t i = 0; i < notes->metadata.count; i++) {
        if (span_is(span_of(notes->metadata.items[i].key), key)) {
            return notes->metadata.items[i].value;
        }
    }
    return NULL;
}

json_t *export_notes_as_json(const ExportNotes *notes)
{
    json_t *metadata = json_array();
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *note = &notes->metadata.items[i];
        json_array_append_new(metadata,
                              json_pack("{ss ss}", "key", note->key, "value", note->value));
    }
    json_t *object = json_object();
    history_add_to_json(object, &notes->history);
    json_object_set_new(object, "metadata", metadata);
    return object;
}

void export_add_notes_as_json(Buffer *out, const ExportNotes *notes)
{
    json_t *object = export_notes_as_json(notes);
    char *text = json_dumps(object, JSON_COMPACT);
    buffer_add_text(out, text ? text : "");
    out->failed |= !text;
    free(text);
    json_decref(object);
}

void export_add_ascii(Buffer *out, const char *text, size_t most)
{
    for (size_t added = 0; *text && added < most; text++) {
        if ((*text & 0xC0) != 0x80) {
            buffer_add(out, *text >= ' ' && *text <= '~' ? text : "?", 1);
            added++;
        }
    }
}
