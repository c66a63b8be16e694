#include "formats/lamp/lamp_colour.h"

#include "core/maths.h"
#include "core/nodes.h"
#include "photometry/resample.h"

void colour_map_free(ColourMap *map)
{
    distribution_free(&map->x);
    distribution_free(&map->y);
}

size_t lamp_count_colours(const Lamp *lamp, lid_colour_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        count += lamp->sources.items[i].colour.kind == kind;
    }
    return count;
}

bool lamp_has_colour(const Lamp *lamp)
{
    return lamp_count_colours(lamp, LID_COLOUR_UNKNOWN) < lamp->sources.count;
}

void lamp_warn_of_unknown_colours(Lamp *lamp)
{
    size_t count = lamp_count_colours(lamp, LID_COLOUR_UNKNOWN);
    if (count == 0 || count == lamp->sources.count) {
        return;
    }
    const LampSource *first = lamp->sources.items;
    while (first->colour.kind != LID_COLOUR_UNKNOWN) {
        first++;
    }
    lamp_warn(lamp, lamp->path, 0,
              "no colour for %zu of the %zu sources, such as \"%.60s\": where they shine the beam "
              "has no x and y, and lidview draws their light white",
              count, lamp->sources.count, first->name);
}

static lid_xyz xyz_at(const ColourMap *map, size_t node)
{
    return lid_xyz_of((lid_colour){LID_COLOUR_UNIFORM, colour_map_at(map, node)});
}

/* The colour with the least X and the least Z that any lit node has for a candela. So no excess is
 * negative, and both are small, which keeps their cookies' errors small too. */
static lid_xy base_of(const Distribution *table, const ColourMap *map)
{
    double least_x = INFINITY;
    double least_z = INFINITY;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (table->cd[i] > 0) {
            least_x = fmin(least_x, xyz_at(map, i).x_cd);
            least_z = fmin(least_z, xyz_at(map, i).z_cd);
        }
    }
    double sum = least_x + 1 + least_z;
    return isfinite(sum) ? (lid_xy){least_x / sum, 1 / sum} : colour_map_at(map, 0);
}

static bool add_frame(Buffer *frames, const Distribution *table, Coder *coder, lid_error *error)
{
    if (!measurement_pack(coder, table, error)) {
        return false;
    }
    BUFFER_ADD_AS(frames, uint32_t, coder->frame.count);
    buffer_add(frames, coder->frame.items, coder->frame.count);
    return buffer_check(frames, error);
}

bool source_set_colour_map(LampSource *source, const Distribution *table, const ColourMap *map,
                           Coder *coder, lid_error *error)
{
    source->colour = (lid_colour){LID_COLOUR_OVER_ANGLE, base_of(table, map)};
    return add_frame(&source->colour_frames, &map->x, coder, error) &&
           add_frame(&source->colour_frames, &map->y, coder, error);
}

static bool unpack_next(lid_cursor *frames, Coder *coder, Distribution *table, const char *path,
                        lid_error *error)
{
    size_t size = lid_cursor_u32(frames);
    Span frame = {(const char *)lid_cursor_take(frames, size), size};
    return measurement_unpack(coder, frame, table, path, error);
}

static bool map_from_cookies(const Lamp *lamp, size_t source, const Distribution *table,
                             ColourMap *map, lid_error *error)
{
    float *weights = calloc(lamp->sources.count, sizeof *weights);
    if (!weights) {
        return lid_fail_memory(error);
    }
    weights[source] = 1;
    ColourTable light;
    bool ok = lamp_sum_colour(lamp, weights, NULL, table, &light, error) &&
              distribution_copy(&map->x, table, error) && distribution_copy(&map->y, table, error);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        lid_xy xy;
        if (!lid_xyz_chromaticity(colour_table_node(&light, i), &xy) || !lid_xy_is_possible(xy)) {
            xy = lamp->sources.items[source].colour.xy; /* it is dark there, or all but */
        }
        map->x.cd[i] = (float)xy.x;
        map->y.cd[i] = (float)xy.y;
    }
    colour_table_free(&light);
    free(weights);
    return ok;
}

static bool unpack_map(const Lamp *lamp, size_t source, const Distribution *table, Coder *coder,
                       ColourMap *map, lid_error *error)
{
    const Buffer *stored = &lamp->sources.items[source].colour_frames;
    lid_cursor frames = {.next = (const uint8_t *)stored->items, .left = stored->count};
    if (!unpack_next(&frames, coder, &map->x, lamp->path, error) ||
        !unpack_next(&frames, coder, &map->y, lamp->path, error)) {
        return false;
    }
    bool fits = distribution_same_nodes(&map->x, table) && distribution_same_nodes(&map->y, table);
    for (size_t i = 0; fits && i < distribution_size(table); i++) {
        fits = lid_xy_is_possible(colour_map_at(map, i));
    }
    return fits ||
           lid_fail(error, lamp->path, 0, "the file is damaged: a source's colours do not fit it");
}

bool lamp_read_colour_map(const Lamp *lamp, size_t source, const Distribution *table, Coder *coder,
                          ColourMap *map, lid_error *error)
{
    *map = (ColourMap){0};
    return lamp->is_compact ? map_from_cookies(lamp, source, table, map, error)
                            : unpack_map(lamp, source, table, coder, map, error);
}

/* Turns the map's x into the excess of X, and its y into that of Z. */
static void take_excess(ColourMap *map, const Distribution *table, lid_colour base)
{
    lid_xyz least = lid_xyz_of(base);
    for (size_t i = 0; i < distribution_size(table); i++) {
        lid_xyz own = xyz_at(map, i);
        map->x.cd[i] = (float)CLAMP(table->cd[i] * (own.x_cd - least.x_cd), 0, MAX_INTENSITY_CD);
        map->y.cd[i] = (float)CLAMP(table->cd[i] * (own.z_cd - least.z_cd), 0, MAX_INTENSITY_CD);
    }
}

static bool add_excess(Lamp *excess, const Lamp *lamp, size_t source, Coder *coder,
                       lid_error *error)
{
    Distribution table;
    ColourMap map = {0};
    bool ok = lamp_read_source(lamp, source, coder, &table, error) &&
              unpack_map(lamp, source, &table, coder, &map, error);
    if (ok) {
        Span name = span_of(lamp->sources.items[source].name);
        take_excess(&map, &table, lamp->sources.items[source].colour);
        ok = lamp_add_source(excess, name, &map.x, coder, error) &&
             lamp_add_source(excess, name, &map.y, coder, error);
    }
    colour_map_free(&map);
    distribution_free(&table);
    return ok;
}

static bool borrow_excess_cookies(Lamp *excess, const Lamp *lamp, lid_error *error)
{
    excess->is_compact = true;
    excess->cookies = (lid_lamp *)lid_lamp_colour_excess(lamp->cookies);
    size_t count = excess->cookies ? lid_source_count(excess->cookies) : 0;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = LIST_PUSH(excess->sources, (LampSource){.footprint.window = grid_window(&lamp->grid)});
    }
    return ok || lid_fail_memory(error);
}

bool excess_lamp_create(Lamp *excess, const Lamp *lamp, lid_error *error)
{
    *excess = (Lamp){0};
    if (lamp->is_compact) {
        return borrow_excess_cookies(excess, lamp, error);
    }
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        ok = lamp->sources.items[i].colour.kind != LID_COLOUR_OVER_ANGLE ||
             add_excess(excess, lamp, i, &coder, error);
    }
    coder_free(&coder);
    return ok;
}

void excess_lamp_free(Lamp *excess)
{
    excess->cookies = NULL;
    lamp_free(excess);
}

/* Adds the beam of `part`, which is the lamp or its excess, to one channel of a result. */
typedef bool (*AddPart)(void *result, lid_channel channel, const LabBeam *part, lid_error *error);

/* Both tell whether any weight is above zero. */
static bool weigh_bases(float *out, const Lamp *lamp, const float *weights, lid_channel channel)
{
    bool is_lit = false;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        lid_xyz light = lid_xyz_of(lamp->sources.items[i].colour);
        out[i] = (float)(weights[i] * *lid_xyz_channel(&light, channel));
        is_lit |= out[i] > 0;
    }
    return is_lit;
}

static bool weigh_excess(float *out, const Lamp *lamp, const float *weights, lid_channel channel)
{
    bool is_lit = false;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        if (lamp->sources.items[i].colour.kind == LID_COLOUR_OVER_ANGLE) {
            *out++ = channel == LID_CHANNEL_X ? weights[i] : 0;
            *out++ = channel == LID_CHANNEL_Z ? weights[i] : 0;
            is_lit |= out[-2] > 0 || out[-1] > 0;
        }
    }
    return is_lit;
}

static bool add_channels(const Lamp *lamp, const float *weights, const ImagerFrame *frames,
                         AddPart add, void *result, lid_error *error)
{
    Lamp excess;
    float *own = calloc(2 * lamp->sources.count, sizeof *own);
    bool ok = excess_lamp_create(&excess, lamp, error) && (own || lid_fail_memory(error));
    LabBeam of_bases = {.lamp = (Lamp *)lamp, .weights = own};
    LabBeam of_excess = {.lamp = &excess, .weights = own};
    if (frames) {
        memcpy(of_bases.frames, frames, sizeof of_bases.frames);
    }
    for (lid_channel channel = 0; ok && channel < LID_CHANNEL_COUNT; channel++) {
        ok = !weigh_bases(own, lamp, weights, channel) || add(result, channel, &of_bases, error);
        ok = ok && (!weigh_excess(own, lamp, weights, channel) ||
                    add(result, channel, &of_excess, error));
    }
    excess_lamp_free(&excess);
    free(own);
    return ok;
}

typedef struct ColourProbe {
    Directions at;
    lid_xyz *light;
    double *cd; /* scratch */
} ColourProbe;

static bool add_to_probe(void *result, lid_channel channel, const LabBeam *part, lid_error *error)
{
    ColourProbe *probe = result;
    bool ok = beam_probe_with_imagers(part, probe->at, probe->cd, error);
    for (size_t i = 0; ok && i < probe->at.count; i++) {
        *lid_xyz_channel(&probe->light[i], channel) += probe->cd[i];
    }
    return ok;
}

bool lamp_probe_colour(const Lamp *lamp, const float *weights, const ImagerFrame *frames,
                       Directions at, lid_xyz *light, lid_error *error)
{
    ColourProbe probe = {at, light, calloc(at.count + 1, sizeof(double))};
    for (size_t i = 0; i < at.count; i++) {
        light[i] = (lid_xyz){0};
    }
    bool ok = (probe.cd || lid_fail_memory(error)) &&
              add_channels(lamp, weights, frames, add_to_probe, &probe, error);
    free(probe.cd);
    return ok;
}

static bool add_to_table(void *result, lid_channel channel, const LabBeam *part, lid_error *error)
{
    ColourTable *table = result;
    Distribution sum = {0};
    bool ok = (beam_needs_imagers(part) ? beam_sum_with_imagers(part, &sum, error)
                                        : lamp_sum(part->lamp, part->weights, &sum, NULL, error)) &&
              distribution_add(&table->channels[channel], &sum, 1, error);
    distribution_free(&sum);
    return ok;
}

bool lamp_sum_colour(const Lamp *lamp, const float *weights, const ImagerFrame *frames,
                     const Distribution *like, ColourTable *table, lid_error *error)
{
    *table = (ColourTable){0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        if (!distribution_create_on(&table->channels[channel], like->h, like->v, error)) {
            return false;
        }
        table->channels[channel].geometry = like->geometry;
        table->channels[channel].orientation = like->orientation;
    }
    return add_channels(lamp, weights, frames, add_to_table, table, error);
}

void colour_table_free(ColourTable *table)
{
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        distribution_free(&table->channels[channel]);
    }
}

lid_xyz colour_table_node(const ColourTable *table, size_t node)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = table->channels[channel].cd[node];
    }
    return light;
}

lid_xyz colour_table_at(const ColourTable *table, Angles at)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = distribution_cd(&table->channels[channel], at);
    }
    return light;
}

lid_xyz colour_table_flux(const ColourTable *table)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = distribution_flux_lm(&table->channels[channel]);
    }
    return light;
}
