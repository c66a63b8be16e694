
#include "formats/base/c_locale.h"
#include "formats/lamp/history.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/chromaticity.h"
#include "photometry/footprint.h"
#include "tools/lab/frames.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/report.h"

enum {
    MOST_PRINTED_NOTES = 24
};

typedef struct Summary {
    const LabBeam *beam;
    Peak peak;
    double flux_lm;
    Window window;
    lid_xy colour; /* of the whole flux, or NaN */
    History history;
} Summary;

static json_t *names_as_json(const LabBeam *beam, json_t *report)
{
    const Lamp *lamp = beam->lamp;
    json_t *modes = json_array();
    json_t *sources = json_array();
    json_t *notes = json_array();
    for (size_t i = 0; i < lamp->modes.count; i++) {
        json_array_append_new(modes, json_string(lamp->modes.items[i].name));
    }
    for (size_t i = 0; i < lamp->sources.count; i++) {
        json_array_append_new(sources, json_string(lamp->sources.items[i].name));
    }
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (note->source >= 0 && beam->weights[note->source] == 0) {
            continue;
        }
        const char *source = note->source < 0 ? NULL : lamp->sources.items[note->source].name;
        json_array_append_new(notes, json_pack("{ss ss ss?}", "key", note->key, "value",
                                               note->value, "source", source));
    }
    json_object_set_new(report, "modes", modes);
    json_object_set_new(report, "metadata", notes);
    json_object_set_new(report, "source_names", sources);
    return report;
}

static json_t *grid_as_json(const lid_grid *grid)
{
    return json_pack("{si si sf sf sf sf}", "width", grid->width, "height", grid->height, "h_first",
                     grid->h_first_deg, "h_step", grid->h_step_deg, "v_first", grid->v_first_deg,
                     "v_step", grid->v_step_deg);
}

static json_t *as_json(const Summary *summary)
{
    const Lamp *lamp = summary->beam->lamp;
    Window window = summary->window;
    json_t *report = json_pack(
        "{ss sI ss? sf sf sf sf s[ff] s[ff] sb}", "name", lamp->name, "sources",
        (json_int_t)lamp->sources.count, "beam", summary->beam->label, "peak_cd", summary->peak.cd,
        "peak_h", summary->peak.at.h_deg, "peak_v", summary->peak.at.v_deg, "flux_lm",
        summary->flux_lm, "h_range", window.left_deg, window.right_deg, "v_range",
        window.bottom_deg, window.top_deg, "compact", lamp->is_compact);
    if (lamp->container) {
        json_t *layers = json_array();
        for (size_t i = 0; i < lid_layer_count(lamp->cookies); i++) {
            json_array_append_new(layers,
                                  grid_as_json(lid_lamp_grid(lid_layer_at(lamp->cookies, i))));
        }
        json_object_set_new(report, "grid", grid_as_json(&lamp->grid));
        json_object_set_new(report, "layers", layers);
    }
    if (lamp_has_colour(lamp)) {
        lid_xy xy = summary->colour;
        json_object_set_new(report, "colour",
                            json_pack("{so so so}", "x", json_number_or_null(xy.x), "y",
                                      json_number_or_null(xy.y), "cct_k",
                                      json_number_or_null(round(cct_k_of(xy)))));
    }
    json_object_set_new(report, "imagers", imagers_as_json(summary->beam));
    history_add_to_json(report, &summary->history);
    return names_as_json(summary->beam, report);
}

static void describe_colour(Buffer *out, lid_xy xy)
{
    if (isnan(xy.x)) {
        buffer_printf(out, "Colour    not known for this beam\n");
        return;
    }
    buffer_printf(out, "Colour    x %.4f, y %.4f", xy.x, xy.y);
    if (!isnan(cct_k_of(xy))) {
        buffer_printf(out, ", CCT %.0f K", 10 * round(cct_k_of(xy) / 10));
    }
    buffer_printf(out, ", of the whole flux\n");
}

/* The lamp's own notes, and those of the first lit source as a sample of the rest. */
static void describe_notes(Buffer *out, const LabBeam *beam)
{
    const Lamp *lamp = beam->lamp;
    ptrdiff_t sample = beam_first_noted_source(beam);
    size_t printed = 0;
    size_t rest = 0;
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (!beam_shows_note(beam, note)) {
            continue;
        }
        if (note->source < 0 || (note->source == sample && printed < MOST_PRINTED_NOTES)) {
            buffer_printf(out, "%-9s %s: %s\n", printed++ == 0 ? "Metadata" : "", note->key,
                          note->value);
        } else {
            rest++;
        }
    }
    if (rest > 0) {
        buffer_printf(out, "%-9s %zu more line%s about single sources, which --json lists\n", "",
                      rest, rest == 1 ? "" : "s");
    }
}

static void describe_cookies(Buffer *out, const Lamp *lamp)
{
    buffer_add_text(out, "Cookies   ");
    if (lid_layer_count(lamp->cookies) > 1) {
        buffer_printf(out, "%zu layers: ", lid_layer_count(lamp->cookies));
    }
    for (size_t i = 0; i < lid_layer_count(lamp->cookies); i++) {
        const lid_grid *grid = lid_lamp_grid(lid_layer_at(lamp->cookies, i));
        buffer_printf(out, "%u x %u nodes at %g° x %g°,%s", grid->width, grid->height,
                      grid->h_step_deg, grid->v_step_deg,
                      i + 1 < lid_layer_count(lamp->cookies) ? "\n                    " : " ");
    }
    buffer_printf(out, "within %g %% + %g cd%s\n", 100 * lamp->tolerance.relative,
                  lamp->tolerance.absolute_cd, lamp->is_compact ? "; no measurements" : "");
}

static void describe_text(Buffer *out, const Summary *summary)
{
    const Lamp *lamp = summary->beam->lamp;
    buffer_printf(out, "Lamp      %s\nSources   %zu\nModes     ", lamp->name, lamp->sources.count);
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_printf(out, "%s, ", lamp->modes.items[i].name);
    }
    buffer_printf(out, MODE_ALL "\nBeam      %s\n", summary->beam->label);
    buffer_printf(out, "Peak      %.6g cd at H %g°, V %g°\n", summary->peak.cd,
                  summary->peak.at.h_deg, summary->peak.at.v_deg);
    buffer_printf(out, "Flux      %.5g lm\n", summary->flux_lm);
    buffer_printf(out, "Angles    H %g° to %g°, V %g° to %g°\n", summary->window.left_deg,
                  summary->window.right_deg, summary->window.bottom_deg, summary->window.top_deg);
    buffer_printf(out, "Measured  %s\nCorrected ", summary->history.measured);
    history_list_corrections(out, &summary->history);
    buffer_add_text(out, "\n");
    if (lamp_has_colour(lamp)) {
        describe_colour(out, summary->colour);
    }
    if (lamp->container) {
        describe_cookies(out, lamp);
    }
    imagers_describe(out, summary->beam);
    describe_notes(out, summary->beam);
}

static void add_sources_table(ResultTables *tables, const Summary *summary)
{
    const LabBeam *beam = summary->beam;
    const Lamp *lamp = beam->lamp;
    Buffer history = {0};
    buffer_printf(&history, "Measured over %s.\nCorrections: ", summary->history.measured);
    history_list_corrections(&history, &summary->history);
    result_table_add(tables, "Sources");
    result_note(tables, "The weights of the sources: %s", beams_title(beam, NULL).text);
    result_note_lines(tables, &history);
    buffer_free(&history);
    RESULT_HEADINGS(tables, "Source", "This beam");
    for (size_t k = 0; k < lamp->modes.count; k++) {
        result_heading(tables, "Mode %s", lamp->modes.items[k].name);
    }
    result_heading(tables, "Remark");
    for (size_t i = 0; i < lamp->sources.count; i++) {
        result_row(tables);
        result_text(tables, lamp->sources.items[i].name);
        result_number(tables, beam->weights[i], 3);
        for (size_t k = 0; k < lamp->modes.count; k++) {
            result_number(tables, lamp->modes.items[k].weights[i], 3);
        }
        if (beam_source_is_off(beam, i)) {
            result_text(tables, "off");
            result_mark_row(tables, MARK_DOUBTFUL);
        } else if (lamp->sources.items[i].imager) {
            result_text(tables, "imager");
        }
    }
}

static void add_beam_table(ResultTables *tables, const Summary *summary)
{
    result_table_add(tables, "Beam");
    result_note(tables, "%s", beams_title(summary->beam, NULL).text);
    RESULT_HEADINGS(tables, "Flux, lm", "Peak, cd", "H, °", "V, °");
    result_row(tables);
    result_figure(tables, summary->flux_lm);
    result_figure(tables, summary->peak.cd);
    result_number(tables, summary->peak.at.h_deg, 2);
    result_number(tables, summary->peak.at.v_deg, 2);
    if (lamp_has_colour(summary->beam->lamp)) {
        RESULT_HEADINGS(tables, "x", "y", "CCT, K");
        result_number(tables, summary->colour.x, 4);
        result_number(tables, summary->colour.y, 4);
        result_number(tables, round(cct_k_of(summary->colour)), 0);
    }
}

/* There is no such table where there is no note. */
static void add_metadata_table(ResultTables *tables, const LabBeam *beam)
{
    const Lamp *lamp = beam->lamp;
    size_t count = 0;
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (!beam_shows_note(beam, note)) {
            continue;
        }
        if (count++ == 0) {
            result_table_add(tables, "Metadata");
            RESULT_HEADINGS(tables, "Key", "Value", "Source");
        }
        result_row(tables);
        result_text(tables, note->key);
        result_text(tables, note->value);
        result_text(tables, note->source < 0 ? NULL : lamp->sources.items[note->source].name);
    }
}

static bool find_colour(LabBeam *beam, lid_xy *xy, lid_error *error)
{
    ColourTable light;
    bool ok = beam_colour_table(beam, &light, error);
    if (ok) {
        lid_xyz_chromaticity(colour_table_flux(&light), xy);
    }
    colour_table_free(&light);
    return ok;
}

Report *lid_lab_info(LabBeam *beam, lid_error *error)
{
    USE_C_LOCALE;
    const Distribution *table = beam_table(beam, error);
    Lamp *lamp = beam->lamp;
    if (!table || (lamp->container && !lamp_open_cookies(lamp, lamp->workers, error))) {
        return NULL;
    }
    Summary summary = {beam,
                       distribution_peak(table),
                       distribution_flux_lm(table),
                       distribution_window(table),
                       {NAN, NAN}};
    if (lamp_has_colour(beam->lamp) && !find_colour(beam, &summary.colour, error)) {
        return NULL;
    }
    Report *report = NULL;
    if (beam_history(beam, &summary.history, error)) {
        Buffer text = {0};
        describe_text(&text, &summary);
        report = report_create(true, as_json(&summary), text, error);
    }
    if (report) {
        add_sources_table(&report->tables, &summary);
        add_beam_table(&report->tables, &summary);
        add_metadata_table(&report->tables, beam);
        report_protect_inputs(report, lamp);
    }
    history_free(&summary.history);
    return report;
}
