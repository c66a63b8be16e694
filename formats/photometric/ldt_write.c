/* EULUMDAT with no symmetry, as absolute photometry. */
#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/base/words.h"
#include "formats/lamp/export_job.h"

enum {
    LONGEST_TEXT = 78, /* the format's width for a text field */
    DIRECT_RATIOS = 10,
    MOST_PLANES = 721, /* with C360; QLumEdit refuses more of either */
    MOST_GAMMAS = 361
};

/* The step of an evenly spaced axis, or 0 if the spacing varies. */
static double even_step_deg(Axis axis)
{
    double step_deg = (axis_last_deg(axis) - axis_first_deg(axis)) / (double)(axis.count - 1);
    for (size_t i = 1; i < axis.count; i++) {
        if (fabs(axis.deg[i] - axis.deg[i - 1] - step_deg) > 1e-6) {
            return 0;
        }
    }
    return step_deg;
}

static double downward_percent(const Distribution *planes)
{
    Distribution lower = *planes;
    Distribution whole = *planes;
    double *latitudes_deg = calloc(planes->v.count, sizeof *latitudes_deg);
    for (size_t y = 0; latitudes_deg && y < planes->v.count; y++) {
        latitudes_deg[y] = planes->v.deg[y] - 90;
    }
    size_t offset = 0;
    whole.v.deg = latitudes_deg;
    lower.v = latitudes_deg ? axis_between(whole.v, -90, 0, &offset) : (Axis){0};
    double share = latitudes_deg
                       ? distribution_flux_lm(&lower) / fmax(distribution_flux_lm(&whole), 1e-30)
                       : 1;
    free(latitudes_deg);
    return 100 * share;
}

static void add_text(Buffer *out, const char *text)
{
    /* With an equals sign, a line could make the file look like IES. */
    size_t start = out->count;
    export_add_ascii(out, text, LONGEST_TEXT);
    for (size_t i = start; i < out->count; i++) {
        out->items[i] = (char)(out->items[i] == '=' ? ':' : out->items[i]);
    }
    buffer_add_text(out, "\r\n");
}

static const char *part_number_of(const ExportNotes *notes)
{
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *note = &notes->metadata.items[i];
        if (has_word(span_of(note->key), "part partnumber lumcat teilenummer sachnummer") ||
            span_is(span_of(note->key), "number")) {
            return note->value;
        }
    }
    return "";
}

static void add_header(Buffer *out, const Export *job, const Distribution *planes, double flux_lm)
{
    buffer_printf(out, "lidpack " LID_VERSION "\r\n3\r\n0\r\n%zu\r\n%s\r\n%zu\r\n%s\r\n",
                  planes->h.count - 1, number_format_double(even_step_deg(planes->h)).text,
                  planes->v.count, number_format_double(even_step_deg(planes->v)).text);
    add_text(out, job->label);
    buffer_add_text(out, "Lamp ");
    add_text(out, job->lamp->name);
    add_text(out, part_number_of(&job->notes));
    buffer_add_text(out, "\r\n\r\n"); /* the file's name and the date */
    for (int size = 0; size < 9; size++) {
        buffer_add_text(out, "0\r\n");
    }
    buffer_printf(out, "%.0f\r\n100\r\n1\r\n0\r\n1\r\n-1\r\nnot stated\r\n%s\r\n\r\n\r\n0\r\n",
                  downward_percent(planes), number_format_double(flux_lm).text);
    for (int ratio = 0; ratio < DIRECT_RATIOS; ratio++) {
        buffer_add_text(out, "0\r\n");
    }
}

static bool ldt_write(Export *job, Buffer *out, lid_error *error)
{
    if (!job->options.all_angles) {
        job->most_planes = MOST_PLANES;
        job->most_gammas = MOST_GAMMAS;
    }
    Distribution planes;
    bool ok = export_table(job, PHOTOMETRY_C, &planes, error);
    if (ok) {
        size_t count = planes.h.count - 1; /* C360 is not written */
        double flux_lm = fmax(round(100 * job->flux_lm) / 100, 0.01);
        add_header(out, job, &planes, flux_lm);
        for (size_t i = 0; i < count + planes.v.count; i++) {
            buffer_printf(
                out, "%s\r\n",
                number_format_double(i < count ? planes.h.deg[i] : planes.v.deg[i - count]).text);
        }
        for (size_t i = 0; i < count * planes.v.count; i++) {
            float cd = planes.cd[i % planes.v.count * planes.h.count + i / planes.v.count];
            buffer_printf(out, "%s\r\n", number_format_float((float)(cd * (1000 / flux_lm))).text);
        }
    }
    distribution_free(&planes);
    return ok;
}

const Writer ldt_writer = {"ldt", .photometries = "c", .write = ldt_write,
                           .has_no_room_for_notes = true};
