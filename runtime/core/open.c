/* Opens a lamp, and gives access to its names, modes and metadata. */
#include "open.h"

#include "colours.h"
#include "cookies.h"
#include "imagers_read.h"

#include <stdlib.h>

struct lid_lamp {
    lid_metadata metadata;
    lid_colours colours;
    lid_lamp *colour_excess;        /* the cookies of colour over angle, or NULL */
    lid_lamp *parts[LID_MAX_PARTS]; /* both or neither; they borrow the colours */
    lid_cookies cookies;
    lid_imagers imagers;
};

const char *lid_version(void)
{
    return LID_VERSION;
}

static void close_without_colour(lid_lamp *lamp)
{
    if (lamp) {
        lid_metadata_free(&lamp->metadata);
        lid_cookies_free(&lamp->cookies);
        lid_imagers_free(&lamp->imagers);
        free(lamp);
    }
}

static lid_lamp *open_without_colour(const lid_container *container, lid_error *error)
{
    lid_lamp *lamp = calloc(1, sizeof *lamp);
    bool ok = (lamp || lid_fail_memory(error)) &&
              lid_metadata_read(&lamp->metadata, container, error) &&
              lid_imagers_read(&lamp->imagers, container, lamp->metadata.source_count, error) &&
              lid_cookies_read(&lamp->cookies, container, &lamp->metadata, error);
    if (!ok) {
        close_without_colour(lamp);
    }
    return ok ? lamp : NULL;
}

static bool is_same_grid(const lid_grid *a, const lid_grid *b)
{
    return a->width == b->width && a->height == b->height && a->h_first_deg == b->h_first_deg &&
           a->h_step_deg == b->h_step_deg && a->v_first_deg == b->v_first_deg &&
           a->v_step_deg == b->v_step_deg;
}

/* Opens a section that is a container itself, which may have only cookies. */
static lid_lamp *open_inner(const lid_container *outer, const char *tag, const char *complaint,
                            lid_error *error)
{
    lid_bytes stored = {0};
    if (!lid_container_load(outer, tag, &stored, error)) {
        free(stored.data);
        return NULL;
    }
    lid_container inner;
    lid_error cause = {0};
    bool has_only_cookies =
        lid_container_open_memory(&inner, stored.data, stored.size, outer->path, NULL) &&
        !lid_container_find(&inner, LID_TAG_COLOURS) &&
        !lid_container_find(&inner, LID_TAG_IMAGERS);
    lid_lamp *lamp = has_only_cookies ? open_without_colour(&inner, &cause) : NULL;
    free(stored.data);
    if (!lamp) {
        (void)(cause.status == LID_ERROR_MEMORY ? lid_fail_memory(error)
                                                : lid_fail_damaged(error, outer, complaint));
    }
    return lamp;
}

static bool read_colours(lid_lamp *lamp, const lid_container *container, lid_error *error)
{
    bool ok = lid_colours_read(&lamp->colours, container, lamp->metadata.source_count, error);
    if (!ok || lamp->colours.over_angle_count == 0) {
        return ok;
    }
    const lid_lamp *excess = lamp->colour_excess =
        open_inner(container, LID_TAG_COLOUR_EXCESS, "its colour cookies are malformed", error);
    if (!excess) {
        return false;
    }
    bool fits = is_same_grid(&excess->metadata.grid, &lamp->metadata.grid) &&
                excess->metadata.source_count == 2 * lamp->colours.over_angle_count;
    return fits || lid_fail_damaged(error, container, "its colour cookies do not fit the lamp");
}

static bool read_parts(lid_lamp *lamp, const lid_container *container, lid_error *error)
{
    static const char *const tags[LID_MAX_PARTS] = {LID_TAG_WIDE_PART, LID_TAG_FINE_PART};
    if (!lid_container_find(container, tags[0]) && !lid_container_find(container, tags[1])) {
        return true;
    }
    for (size_t i = 0; i < LID_MAX_PARTS; i++) {
        lid_lamp *part = lamp->parts[i] =
            open_inner(container, tags[i], "its wide or fine part is malformed", error);
        if (!part) {
            return false;
        }
        if (part->metadata.source_count != lamp->metadata.source_count || lamp->colour_excess) {
            return lid_fail_damaged(error, container, "its parts do not fit the lamp");
        }
        part->colours = lamp->colours;
    }
    return true;
}

lid_lamp *lid_open_container(const lid_container *container, lid_error *error)
{
    lid_lamp *lamp = open_without_colour(container, error);
    bool ok = lamp && read_colours(lamp, container, error) && read_parts(lamp, container, error);
    if (!ok) {
        lid_close(lamp);
        return NULL;
    }
    lid_error_set(error, LID_OK, NULL, 0, "%s", "");
    return lamp;
}

lid_lamp *lid_open(const char *path, lid_error *error)
{
    lid_container container;
    if (!lid_container_open(&container, path, error)) {
        return NULL;
    }
    lid_lamp *lamp = lid_open_container(&container, error);
    lid_container_close(&container);
    return lamp;
}

lid_lamp *lid_open_memory(const void *bytes, size_t size, lid_error *error)
{
    lid_container container;
    if (!lid_container_open_memory(&container, bytes, size, "(memory)", error)) {
        return NULL;
    }
    return lid_open_container(&container, error);
}

void lid_close(lid_lamp *lamp)
{
    if (lamp) {
        close_without_colour(lamp->colour_excess);
        for (size_t i = 0; i < LID_MAX_PARTS; i++) {
            close_without_colour(lamp->parts[i]);
        }
        lid_colours_free(&lamp->colours);
    }
    close_without_colour(lamp);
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
    return lamp->metadata.name;
}

size_t lid_source_count(const lid_lamp *lamp)
{
    return lamp->metadata.source_count;
}

const char *lid_source_name(const lid_lamp *lamp, size_t source)
{
    return source < lamp->metadata.source_count ? lamp->metadata.source_names[source] : NULL;
}

ptrdiff_t lid_source_find(const lid_lamp *lamp, const char *name)
{
    return find_name(lamp->metadata.source_names, lamp->metadata.source_count, name);
}

size_t lid_mode_count(const lid_lamp *lamp)
{
    return lamp->metadata.mode_count;
}

const char *lid_mode_name(const lid_lamp *lamp, size_t mode)
{
    return mode < lamp->metadata.mode_count ? lamp->metadata.mode_names[mode] : NULL;
}

ptrdiff_t lid_mode_find(const lid_lamp *lamp, const char *name)
{
    return find_name(lamp->metadata.mode_names, lamp->metadata.mode_count, name);
}

const float *lid_mode_weights(const lid_lamp *lamp, size_t mode)
{
    if (mode >= lamp->metadata.mode_count) {
        return NULL;
    }
    return lamp->metadata.mode_weights + mode * lamp->metadata.source_count;
}

size_t lid_meta_count(const lid_lamp *lamp)
{
    return lamp->metadata.meta_count;
}

const lid_meta *lid_meta_at(const lid_lamp *lamp, size_t index)
{
    return index < lamp->metadata.meta_count ? &lamp->metadata.meta[index] : NULL;
}

const char *lid_meta_value(const lid_lamp *lamp, const char *key)
{
    for (size_t i = 0; i < lamp->metadata.meta_count; i++) {
        if (strcmp(lamp->metadata.meta[i].key, key) == 0) {
            return lamp->metadata.meta[i].value;
        }
    }
    return NULL;
}

size_t lid_imager_count(const lid_lamp *lamp)
{
    return lamp->imagers.count;
}

const lid_imager *lid_imager_at(const lid_lamp *lamp, size_t imager)
{
    return imager < lamp->imagers.count ? &lamp->imagers.items[imager] : NULL;
}

size_t lid_part_count(const lid_lamp *lamp)
{
    return lamp->parts[0] ? LID_MAX_PARTS : 0;
}

const lid_lamp *lid_part_at(const lid_lamp *lamp, size_t part)
{
    return part < LID_MAX_PARTS ? lamp->parts[part] : NULL;
}

const lid_grid *lid_lamp_grid(const lid_lamp *lamp)
{
    return &lamp->metadata.grid;
}

lid_tolerance lid_lamp_tolerance(const lid_lamp *lamp)
{
    return lamp->metadata.tolerance;
}

const lid_colour *lid_lamp_colours(const lid_lamp *lamp)
{
    return lamp->colours.of_source;
}

const lid_lamp *lid_lamp_colour_excess(const lid_lamp *lamp)
{
    return lamp->colour_excess;
}

const lid_cookies *lid_lamp_cookies(const lid_lamp *lamp)
{
    return &lamp->cookies;
}
