/* One zlib stream: a description in JSON, a zero byte, and then arrays as byte planes. */
#include "formats/engines/web/web_lamp.h"

#include "base/nodes.h"
#include "base/road.h"
#include "control/spots.h"
#include "formats/base/json.h"
#include "formats/lamp/history.h"
#include "photometry/colour_scale.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

enum {
    WEB_LAMP_VERSION = 2, /* as in lid-lamp.js */
    COLOUR_COUNT = 256
};

static_assert(sizeof(lid_patch) == 24, "lid-lamp.js reads patches as they lie in memory");

/* The first byte of every item, then the second, and so on: like bytes compress better. */
static void add_planes(Buffer *out, const void *items, size_t count, size_t item_size)
{
    const char *bytes = items;
    char *planes = count > 0 ? buffer_extend(out, count * item_size) : NULL;
    for (size_t plane = 0; planes && plane < item_size; plane++) {
        for (size_t i = 0; i < count; i++) {
            planes[plane * count + i] = bytes[i * item_size + plane];
        }
    }
}

static json_t *describe_grid(const lid_grid *grid)
{
    return json_pack("{si si sf sf sf sf}", "width", (int)grid->width, "height", (int)grid->height,
                     "hFirstDeg", grid->h_first_deg, "vFirstDeg", grid->v_first_deg, "hStepDeg",
                     grid->h_step_deg, "vStepDeg", grid->v_step_deg);
}

static json_t *describe_cookies(const lid_cookies *cookies)
{
    return json_pack("{sb si si si si sI}", "isHalf", cookies->format == LID_TEXEL_HALF,
                     "layerWidth", (int)cookies->layer_width, "layerHeight",
                     (int)cookies->layer_height, "layerCount", (int)cookies->layer_count,
                     "levelCount", (int)cookies->level_count, "patchCount",
                     (json_int_t)cookies->patch_count);
}

static json_t *describe_layers(const lid_lamp *lamp)
{
    json_t *layers = json_array();
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_lamp *layer = lid_layer_at(lamp, i);
        layers =
            json_append(layers, json_pack("{so so}", "grid", describe_grid(lid_lamp_grid(layer)),
                                          "cookies", describe_cookies(lid_lamp_cookies(layer))));
    }
    return layers;
}

/* The first node of each run that was measured, and the node after its last. */
static json_t *describe_measured_row(const lid_grid *grid, const ScanList *scans, size_t y)
{
    json_t *edges = json_array();
    bool is_in_run = false;
    for (size_t x = 0; x <= grid->width; x++) {
        bool is_measured = x < grid->width && scans_cover(scans, grid_angles(grid, x, y));
        if (is_measured != is_in_run) {
            edges = json_append(edges, json_integer((json_int_t)x));
        }
        is_in_run = is_measured;
    }
    return edges;
}

/* The grid of a turned or padded scan has nodes that no goniometer saw. Null if it has none. */
static json_t *describe_measured_rows(const lid_grid *grid, const ScanList *scans)
{
    if (scans->count == 0 || scans_cover_window(scans, grid_window(grid))) {
        return json_null();
    }
    json_t *rows = json_array();
    for (size_t y = 0; y < grid->height; y++) {
        rows = json_append(rows, describe_measured_row(grid, scans, y));
    }
    return rows;
}

static json_t *describe(const LabBeam *start, const ScanList *scans, Pair mount)
{
    const Lamp *lamp = start->lamp;
    json_t *sources = json_array();
    json_t *modes = json_array();
    json_t *notes = json_array();
    for (size_t i = 0; i < lamp->sources.count; i++) {
        sources = json_append(sources, json_clean_string(lamp->sources.items[i].name));
    }
    for (size_t i = 0; i < lamp->modes.count; i++) {
        modes = json_append(modes, json_clean_string(lamp->modes.items[i].name));
    }
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        notes = json_append(notes, json_pack("{sI so so}", "source", (json_int_t)note->source,
                                             "key", json_clean_string(note->key), "value",
                                             json_clean_string(note->value)));
    }
    lid_tolerance tolerance = lid_lamp_tolerance(lamp->cookies);
    const lid_grid *grid = lid_lamp_grid(lamp->cookies);
    return json_pack("{si so so so so so so so s{sf sf} s{sf sf} sf}", "version", WEB_LAMP_VERSION,
                     "name", json_clean_string(lamp->name), "sources", sources, "modes", modes,
                     "metadata", notes, "grid", describe_grid(grid), "measuredRows",
                     describe_measured_rows(grid, scans), "layers", describe_layers(lamp->cookies),
                     "tolerance", "relative", tolerance.relative, "absoluteCd",
                     tolerance.absolute_cd, "mount", "heightM", mount.first, "spacingM",
                     mount.second, "laneWidthM", LANE_WIDTH_M);
}

static void add_cookies(Buffer *out, const lid_lamp *lamp)
{
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_cookies *cookies = lid_lamp_cookies(lid_layer_at(lamp, i));
        size_t texel_count =
            (size_t)cookies->layer_width * cookies->layer_height * cookies->layer_count;
        add_planes(out, cookies->patches, cookies->patch_count, sizeof(lid_patch));
        add_planes(out, cookies->texels, texel_count, lid_texel_size(cookies->format));
    }
}

/* A browser takes shares of flux, so the dimming curve is applied here. */
static bool add_weights(Buffer *out, const LabBeam *start, lid_error *error)
{
    const Lamp *lamp = start->lamp;
    size_t count = lamp->sources.count;
    float *shares = malloc(count * sizeof *shares);
    if (!shares) {
        return lid_fail_memory(error);
    }
    add_planes(out, beam_flux_weights(start), count, sizeof(float));
    for (size_t i = 0; i < lamp->modes.count; i++) {
        memcpy(shares, lamp->modes.items[i].weights, count * sizeof *shares);
        lid_dimming_to_flux(start->dimming, shares, count);
        add_planes(out, shares, count, sizeof *shares);
    }
    free(shares);
    return true;
}

static bool add_spots(Buffer *out, const Lamp *lamp, lid_error *error)
{
    Spot *spots = lid_spots_find(lamp->cookies, error);
    if (!spots) {
        return false;
    }
    Buffer rows = {0};
    for (const Spot *spot = spots; spot < spots + lamp->sources.count; spot++) {
        const float row[] = {(float)spot->core.left_deg, (float)spot->core.right_deg,
                             (float)spot->core.bottom_deg, (float)spot->core.top_deg,
                             spot->peak_cd};
        buffer_add(&rows, row, sizeof row);
    }
    bool ok = buffer_check(&rows, error);
    if (ok) {
        add_planes(out, rows.items, lamp->sources.count, rows.count / lamp->sources.count);
    }
    buffer_free(&rows);
    free(spots);
    return ok;
}

/* So that the page has the false colours of the plots and the viewer. */
static void add_colour_scale(Buffer *out)
{
    uint8_t colours[COLOUR_COUNT][4];
    for (int i = 0; i < COLOUR_COUNT; i++) {
        Colour colour = colour_scale(i / (COLOUR_COUNT - 1.0));
        const double channels[4] = {colour.red, colour.green, colour.blue, 1};
        for (int channel = 0; channel < 4; channel++) {
            colours[i][channel] = (uint8_t)lround(UINT8_MAX * channels[channel]);
        }
    }
    add_planes(out, colours, COLOUR_COUNT, sizeof *colours);
}

static bool add_deflated(Buffer *out, const Buffer *plain, lid_error *error)
{
    size_t start = out->count;
    uLongf size = compressBound(plain->count);
    Bytef *room = buffer_extend(out, size);
    if (!room || compress(room, &size, (const Bytef *)plain->items, plain->count) != Z_OK) {
        return lid_fail_memory(error);
    }
    buffer_truncate(out, start + size);
    return true;
}

static bool add_description(Buffer *out, LabBeam *start, Pair mount, lid_error *error)
{
    History history;
    bool ok = lamp_history(start, &history, error);
    json_t *description = ok ? describe(start, &history.scans, mount) : NULL;
    if (description) {
        history_add_to_json(description, &history);
    }
    char *text = json_dumps(description, JSON_COMPACT);
    ok = ok && (text || lid_fail_memory(error));
    if (ok) {
        buffer_add_string(out, text);
    }
    free(text);
    json_decref(description);
    history_free(&history);
    return ok;
}

bool web_lamp_write(LabBeam *start, Pair mount, Buffer *out, lid_error *error)
{
    Buffer plain = {0};
    if (!add_description(&plain, start, mount, error)) {
        return false;
    }
    add_cookies(&plain, start->lamp->cookies);
    bool ok = add_weights(&plain, start, error);
    add_colour_scale(&plain);
    ok = ok && add_spots(&plain, start->lamp, error) && buffer_check(&plain, error) &&
         add_deflated(out, &plain, error);
    buffer_free(&plain);
    return ok;
}
