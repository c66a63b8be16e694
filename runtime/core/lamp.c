/* What an open lamp tells of itself: its names, modes, metadata and layers. */
#include "core/lamp.h"

#include "core/cookie_probe.h"
#include "core/reading/cookies.h"
#include "core/resampled.h"

#include <stdatomic.h>
#include <stdlib.h>

const char *lid_version(void)
{
    return LID_VERSION;
}

static bool is_whole(const lid_lamp *lamp)
{
    return lamp->layer == LID_NO_LAYER;
}

static ptrdiff_t find_name(const char *const *names, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(names[i], name) == 0) {
            return (ptrdiff_t)i;
        }
    }
    return -1;
}

const char *lid_lamp_name(const lid_lamp *lamp)
{
    return lamp->contents->metadata.name;
}

size_t lid_source_count(const lid_lamp *lamp)
{
    return lamp->contents->metadata.source_count;
}

const char *lid_source_name(const lid_lamp *lamp, size_t source)
{
    const lid_contents *contents = lamp->contents;
    if (source >= contents->metadata.source_count) {
        return NULL;
    }
    bool is_own = is_whole(lamp) || contents->layers.of_source[source] == lamp->layer;
    return is_own ? contents->metadata.source_names[source] : "";
}

ptrdiff_t lid_source_find(const lid_lamp *lamp, const char *name)
{
    return find_name(lamp->contents->metadata.source_names, lamp->contents->metadata.source_count,
                     name);
}

size_t lid_mode_count(const lid_lamp *lamp)
{
    return lamp->contents->metadata.mode_count;
}

const char *lid_mode_name(const lid_lamp *lamp, size_t mode)
{
    return mode < lamp->contents->metadata.mode_count ? lamp->contents->metadata.mode_names[mode]
                                                      : NULL;
}

ptrdiff_t lid_mode_find(const lid_lamp *lamp, const char *name)
{
    return find_name(lamp->contents->metadata.mode_names, lamp->contents->metadata.mode_count,
                     name);
}

const float *lid_mode_weights(const lid_lamp *lamp, size_t mode)
{
    if (mode >= lamp->contents->metadata.mode_count) {
        return NULL;
    }
    return lamp->contents->metadata.mode_weights + mode * lamp->contents->metadata.source_count;
}

size_t lid_meta_count(const lid_lamp *lamp)
{
    return lamp->contents->metadata.meta_count;
}

const lid_meta *lid_meta_at(const lid_lamp *lamp, size_t index)
{
    return index < lamp->contents->metadata.meta_count ? &lamp->contents->metadata.meta[index]
                                                       : NULL;
}

const char *lid_meta_value(const lid_lamp *lamp, const char *key)
{
    for (size_t i = 0; i < lamp->contents->metadata.meta_count; i++) {
        if (strcmp(lamp->contents->metadata.meta[i].key, key) == 0) {
            return lamp->contents->metadata.meta[i].value;
        }
    }
    return NULL;
}

size_t lid_imager_count(const lid_lamp *lamp)
{
    return is_whole(lamp) ? lamp->contents->imagers.count : 0;
}

const lid_imager *lid_imager_at(const lid_lamp *lamp, size_t imager)
{
    return imager < lid_imager_count(lamp) ? &lamp->contents->imagers.items[imager] : NULL;
}

size_t lid_layer_count(const lid_lamp *lamp)
{
    return is_whole(lamp) ? lamp->contents->layers.count : 1;
}

const lid_lamp *lid_layer_at(const lid_lamp *lamp, size_t layer)
{
    if (layer >= lid_layer_count(lamp)) {
        return NULL;
    }
    return is_whole(lamp) ? &lamp->contents->layer_views[layer] : lamp;
}

size_t lid_part_count(const lid_lamp *lamp)
{
    return lid_layer_count(lamp) == 2 ? 2 : 0;
}

const lid_lamp *lid_part_at(const lid_lamp *lamp, size_t part)
{
    return part < lid_part_count(lamp) ? lid_layer_at(lamp, part) : NULL;
}

const lid_grid *lid_lamp_grid(const lid_lamp *lamp)
{
    const lid_contents *contents = lamp->contents;
    return is_whole(lamp) ? &contents->metadata.grid : &contents->layers.grids[lamp->layer];
}

lid_tolerance lid_lamp_tolerance(const lid_lamp *lamp)
{
    return lamp->contents->metadata.tolerance;
}

const lid_colour *lid_lamp_colours(const lid_lamp *lamp)
{
    return lamp->contents->colours.of_source;
}

const lid_lamp *lid_lamp_colour_excess(const lid_lamp *lamp)
{
    const lid_lamp *excess = lamp->contents->colour_excess;
    return !excess || is_whole(lamp) ? excess : lid_layer_at(excess, lamp->layer);
}

void lid_cookies_at(const lid_lamp *lamp, Angles at, float *cd)
{
    memset(cd, 0, lid_source_count(lamp) * sizeof *cd);
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        size_t layer = lid_layer_at(lamp, i)->layer;
        const lid_layers *layers = &lamp->contents->layers;
        lid_cookies_add_at(&layers->cookies[layer], &layers->grids[layer], at, cd);
    }
}

/* Threads share a lamp. If two make these cookies at once, the later one drops its own. */
static const lid_cookies *resampled_cookies(lid_contents *contents)
{
    lid_cookies *kept = atomic_load(&contents->resampled);
    if (kept) {
        return kept;
    }
    lid_cookies *made = malloc(sizeof *made);
    if (!made) {
        return NULL;
    }
    if (lid_cookies_resample(made, &contents->metadata.grid, &contents->layers,
                             contents->metadata.source_count) &&
        atomic_compare_exchange_strong(&contents->resampled, &kept, made)) {
        return made;
    }
    lid_cookies_free(made);
    free(made);
    return kept;
}

const lid_cookies *lid_lamp_cookies(const lid_lamp *lamp)
{
    if (lid_layer_count(lamp) > 1) {
        return resampled_cookies(lamp->contents);
    }
    return &lamp->contents->layers.cookies[lid_layer_at(lamp, 0)->layer];
}
