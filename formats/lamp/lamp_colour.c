#include "formats/lamp/lamp_colour.h"

#include "base/maths.h"
#include "core/lamp.h"
#include "photometry/cookie_expand.h"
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

/* The base colour: it has the least X and the least Z per candela of any lit node. So no excess is
 * negative, and both are small, which keeps their cookies' errors small too. */
static lid_xy base_of(const Distribution *table, const ColourMap *map)
{
    double least_x = INFINITY;
    double least_z = INFINITY;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (table->cd[i] > 0) {
            least_x = fmin(least_x, colour_map_xyz(map, i).x_cd);
            least_z = fmin(least_z, colour_map_xyz(map, i).z_cd);
        }
    }
    double sum = least_x + 1 + least_z;
    return isfinite(sum) ? (lid_xy){least_x / sum, 1 / sum} : colour_map_at(map, 0);
}

static bool add_packed(Buffer *stored_bytes, const Distribution *table, Coder *coder,
                       lid_error *error)
{
    if (!measurement_pack(coder, table, error)) {
        return false;
    }
    BUFFER_ADD_AS(stored_bytes, uint32_t, coder->packed.count);
    buffer_add(stored_bytes, coder->packed.items, coder->packed.count);
    return buffer_check(stored_bytes, error);
}

bool source_set_colour_map(LampSource *source, const Distribution *table, const ColourMap *map,
                           Coder *coder, lid_error *error)
{
    source->colour = (lid_colour){LID_COLOUR_OVER_ANGLE, base_of(table, map)};
    return add_packed(&source->packed_colours, &map->x, coder, error) &&
           add_packed(&source->packed_colours, &map->y, coder, error);
}

static bool unpack_next(lid_cursor *stored_bytes, Coder *coder, Distribution *table,
                        const char *path, lid_error *error)
{
    size_t size = lid_cursor_u32(stored_bytes);
    Span packed = {(const char *)lid_cursor_take(stored_bytes, size), size};
    return measurement_unpack(coder, packed, table, path, error);
}

/* `number` counts the sources of the excess lamp. */
static bool read_excess_cookie(const Lamp *lamp, size_t number, const Distribution *like,
                               Distribution *excess, lid_error *error)
{
    const lid_lamp *layer = lid_layer_of_source(lid_lamp_colour_excess(lamp->cookies), number);
    Distribution cookie = {0};
    bool ok = cookie_expand(&cookie, layer, number, (NodeBox){0}, error) &&
              distribution_create_like(excess, like, error) &&
              distribution_add(excess, &cookie, 1, error);
    distribution_free(&cookie);
    return ok;
}

/* Undoes take_excess. */
static bool map_from_cookies(const Lamp *lamp, size_t source, const Distribution *table,
                             ColourMap *map, lid_error *error)
{
    size_t earlier = 0;
    for (size_t i = 0; i < source; i++) {
        earlier += lamp->sources.items[i].colour.kind == LID_COLOUR_OVER_ANGLE;
    }
    lid_colour base = lamp->sources.items[source].colour;
    lid_xyz least = lid_xyz_of(base);
    bool ok = read_excess_cookie(lamp, 2 * earlier, table, &map->x, error) &&
              read_excess_cookie(lamp, 2 * earlier + 1, table, &map->y, error);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        double cd = table->cd[i];
        lid_xyz light = {cd * least.x_cd + map->x.cd[i], cd, cd * least.z_cd + map->y.cd[i]};
        lid_xy xy;
        if (!lid_xyz_chromaticity(light, &xy) || !lid_xy_is_possible(xy)) {
            xy = base.xy; /* it is dark there, or nearly so */
        }
        map->x.cd[i] = (float)xy.x;
        map->y.cd[i] = (float)xy.y;
    }
    return ok;
}

static bool unpack_map(const Lamp *lamp, size_t source, const Distribution *table, Coder *coder,
                       ColourMap *map, lid_error *error)
{
    const Buffer *stored = &lamp->sources.items[source].packed_colours;
    lid_cursor stored_bytes = {.next = (const uint8_t *)stored->items, .left = stored->count};
    if (!unpack_next(&stored_bytes, coder, &map->x, lamp->path, error) ||
        !unpack_next(&stored_bytes, coder, &map->y, lamp->path, error)) {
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
        lid_xyz own = colour_map_xyz(map, i);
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

bool excess_lamp_create(Lamp *excess, const Lamp *lamp, lid_error *error)
{
    *excess = (Lamp){0};
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        ok = lamp->sources.items[i].colour.kind != LID_COLOUR_OVER_ANGLE ||
             add_excess(excess, lamp, i, &coder, error);
    }
    coder_free(&coder);
    return ok;
}
