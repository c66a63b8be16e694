/* Opens a lamp, and closes it. */
#include "core/open.h"

#include "core/lamp.h"
#include "core/reading/cookies.h"

#include <stdlib.h>

static void close_contents(const lid_lamp *lamp)
{
    if (!lamp) {
        return;
    }
    lid_contents *contents = lamp->contents;
    free(contents->spots);
    lid_cookies *resampled = contents->resampled;
    if (resampled) {
        lid_cookies_free(resampled);
        free(resampled);
    }
    lid_metadata_free(&contents->metadata);
    lid_layers_free(&contents->layers);
    lid_imagers_free(&contents->imagers);
    lid_colours_free(&contents->colours);
    free(contents);
}

void lid_close(lid_lamp *lamp)
{
    close_contents(lamp ? lamp->contents->colour_excess : NULL);
    close_contents(lamp);
}

/* A layered file from lid 1.1 has its cookies on the whole grid too. */
static bool read_resampled(lid_contents *contents, const lid_container *container, lid_error *error)
{
    if (contents->layers.count == 1 || lid_container_find(container, LID_TAG_LAYERS)) {
        return true;
    }
    lid_cookies *resampled = malloc(sizeof *resampled);
    contents->resampled = resampled;
    return (resampled || lid_fail_memory(error)) &&
           lid_cookies_read(resampled, container, lid_plain_tags(), &contents->metadata.grid,
                            contents->metadata.source_count, error);
}

static lid_lamp *open_without_colour(const lid_container *container, lid_error *error)
{
    lid_contents *contents = calloc(1, sizeof *contents);
    if (!contents) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    contents->whole = (lid_lamp){contents, LID_NO_LAYER};
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        contents->layer_views[i] = (lid_lamp){contents, i};
    }
    const lid_metadata *metadata = &contents->metadata;
    if (!lid_metadata_read(&contents->metadata, container, error) ||
        !lid_imagers_read(&contents->imagers, container, metadata->source_count, error) ||
        !lid_layers_read(&contents->layers, container, metadata, error) ||
        !read_resampled(contents, container, error)) {
        close_contents(&contents->whole);
        return NULL;
    }
    return &contents->whole;
}

static bool is_same_grid(const lid_grid *a, const lid_grid *b)
{
    return a->width == b->width && a->height == b->height && a->h_first_deg == b->h_first_deg &&
           a->h_step_deg == b->h_step_deg && a->v_first_deg == b->v_first_deg &&
           a->v_step_deg == b->v_step_deg;
}

static bool excess_fits(const lid_contents *excess, const lid_contents *lamp)
{
    bool fits = excess->metadata.source_count == 2 * lamp->colours.over_angle_count &&
                is_same_grid(&excess->metadata.grid, &lamp->metadata.grid) &&
                excess->layers.count == lamp->layers.count;
    for (size_t i = 0; fits && i < lamp->layers.count; i++) {
        fits = is_same_grid(&excess->layers.grids[i], &lamp->layers.grids[i]);
    }
    return fits;
}

static bool read_colour_excess(lid_contents *contents, const lid_container *container,
                               lid_error *error)
{
    lid_bytes stored = {0};
    lid_container inner;
    if (lid_container_load(container, LID_TAG_COLOUR_EXCESS, &stored, error) &&
        lid_container_open_inner(&inner, container, stored, "its colour cookies are malformed",
                                 error)) {
        contents->colour_excess = open_without_colour(&inner, error);
    }
    free(stored.data);
    return contents->colour_excess &&
           (excess_fits(contents->colour_excess->contents, contents) ||
            lid_fail_damaged(error, container, "its colour cookies do not fit the lamp"));
}

static bool read_colours(lid_contents *contents, const lid_container *container, lid_error *error)
{
    lid_colours *colours = &contents->colours;
    return lid_colours_read(colours, container, contents->metadata.source_count, error) &&
           (colours->over_angle_count == 0 || read_colour_excess(contents, container, error));
}

lid_lamp *lid_open_container(const lid_container *container, lid_error *error)
{
    lid_lamp *lamp = open_without_colour(container, error);
    if (!lamp || !read_colours(lamp->contents, container, error)) {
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
