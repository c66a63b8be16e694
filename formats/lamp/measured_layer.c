/* The sources that are plain tables, exactly as measured. Dark ones are never unpacked. */
#include "base/maths.h"
#include "formats/lamp/lamp_colour.h"
#include "formats/lamp/layer.h"

#include <stdlib.h>

static size_t count_layers(const LabBeam *beam)
{
    return !beam->uses_cookies;
}

static bool holds(const LitLayer *layer, size_t source)
{
    return !layer->beam->lamp->sources.items[source].imager;
}

/* Unpacks one source after another. */
typedef struct SourceReader {
    const LitLayer *layer;
    Coder coder;
    Distribution table;
    bool has_given_one;
} SourceReader;

static void source_reader_free(SourceReader *reader)
{
    coder_free(&reader->coder);
    distribution_free(&reader->table);
}

/* Turns the table's candela into X or Z. */
static bool apply_colour_map(SourceReader *reader, size_t source, lid_error *error)
{
    Distribution *table = &reader->table;
    ColourMap map;
    bool ok =
        lamp_read_colour_map(reader->layer->beam->lamp, source, table, &reader->coder, &map, error);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        lid_xyz light = colour_map_xyz(&map, i);
        table->cd[i] *= (float)*lid_xyz_channel(&light, reader->layer->channel);
    }
    colour_map_free(&map);
    return ok;
}

static bool has_colour_map(const LitLayer *layer, size_t source)
{
    return layer->beam->lamp->sources.items[source].colour.kind == LID_COLOUR_OVER_ANGLE &&
           (layer->channel == LID_CHANNEL_X || layer->channel == LID_CHANNEL_Z);
}

static float weight_of(const LitLayer *layer, size_t source)
{
    if (!holds(layer, source)) {
        return 0;
    }
    return has_colour_map(layer, source) ? layer->weights[source] : layer_weight(layer, source);
}

static bool read_source(SourceReader *reader, size_t source, lid_error *error)
{
    distribution_free(&reader->table);
    return lamp_read_source(reader->layer->beam->lamp, source, &reader->coder, &reader->table,
                            error) &&
           (!has_colour_map(reader->layer, source) || apply_colour_map(reader, source, error));
}

/* A dark beam needs angles too, and takes those of the last source. */
static bool get_addend(void *context, size_t source, Addend *addend, lid_error *error)
{
    SourceReader *reader = context;
    float weight = weight_of(reader->layer, source);
    bool is_last = source + 1 == reader->layer->beam->lamp->sources.count;
    if (!(weight > 0) && !(is_last && !reader->has_given_one)) {
        return true;
    }
    reader->has_given_one = true;
    *addend = (Addend){&reader->table, weight};
    return read_source(reader, source, error);
}

static bool tabulate(const LitLayer *layer, Distribution *table, Fidelity *fidelity,
                     lid_error *error)
{
    SourceReader reader = {layer};
    Addends sources = {layer->beam->lamp->sources.count, get_addend, &reader};
    bool ok = tables_sum(table, sources, fidelity, error);
    source_reader_free(&reader);
    return ok;
}

/* One of the directions. They are sorted by H, so that a small source looks at only its own. */
typedef struct Probe {
    Angles at;
    double *cd;
} Probe;

static int compare_probes(const void *a, const void *b)
{
    return compare_doubles(&((const Probe *)a)->at.h_deg, &((const Probe *)b)->at.h_deg);
}

static size_t probes_left_of(const Probe *probes, size_t count, double h_deg)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (probes[middle].at.h_deg < h_deg) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* The source is unpacked only if it reaches a probe. */
static bool probe_source(SourceReader *reader, size_t source, const Probe *probes, size_t count,
                         lid_error *error)
{
    Window window = reader->layer->beam->lamp->sources.items[source].footprint.window;
    double weight = weight_of(reader->layer, source);
    size_t first = probes_left_of(probes, count, window.left_deg - JUMP_WIDTH_DEG);
    size_t end = probes_left_of(probes, count, window.right_deg + JUMP_WIDTH_DEG);
    bool is_read = false;
    for (const Probe *probe = probes + first; weight > 0 && probe < probes + end; probe++) {
        if (!window_holds(window, probe->at)) {
            continue;
        }
        if (!is_read && !read_source(reader, source, error)) {
            return false;
        }
        is_read = true;
        *probe->cd += weight * distribution_cd(&reader->table, probe->at);
    }
    return true;
}

static bool add_at(const LitLayer *layer, Directions at, double *cd, lid_error *error)
{
    Probe *probes = calloc(at.count + 1, sizeof *probes);
    if (!probes) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < at.count; i++) {
        probes[i] = (Probe){direction_at(at, i), &cd[i]};
    }
    qsort(probes, at.count, sizeof *probes, compare_probes);
    SourceReader reader = {layer};
    bool ok = true;
    for (size_t i = 0; ok && i < layer->beam->lamp->sources.count; i++) {
        ok = probe_source(&reader, i, probes, at.count, error);
    }
    source_reader_free(&reader);
    free(probes);
    return ok;
}

const LayerKind measured_layer_kind = {count_layers, holds, tabulate, add_at};
