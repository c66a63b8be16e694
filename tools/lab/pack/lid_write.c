#include "tools/lab/pack/lid_write.h"

#include "core/open.h"
#include "formats/container/colour_sections.h"
#include "formats/container/imager_sections.h"
#include "formats/container/scan_section.h"
#include "tools/lab/pack/cookie_sections.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lost_detail.h"

enum {
    TABLE_LEVEL = 3,
    OPTIONAL = 0
};

/* Compresses the content into a new section, and frees it. */
static bool add_table(Sections *sections, const char *tag, uint32_t flags, Buffer *content,
                      lid_error *error)
{
    buffer_add_compressed(sections_add(sections, tag, flags), content->items, content->count,
                          TABLE_LEVEL);
    bool ok = buffer_check(content, error) &&
              (content->count <= LID_MAX_TABLE_BYTES ||
               lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the lamp's names, modes and metadata are past the limit of 64 MiB"));
    buffer_free(content);
    return ok;
}

static void add_grid(Buffer *out, const lid_grid *grid)
{
    static_assert(sizeof *grid == 40, "a grid is stored as it lies in memory");
    buffer_add(out, grid, sizeof *grid);
}

void metadata_write(Buffer *out, const Lamp *lamp, const lid_grid *grid, lid_tolerance tolerance)
{
    add_grid(out, grid);
    BUFFER_ADD_AS(out, double, tolerance.relative);
    BUFFER_ADD_AS(out, double, tolerance.absolute_cd);
    BUFFER_ADD_AS(out, uint32_t, lamp->sources.count);
    BUFFER_ADD_AS(out, uint32_t, lamp->modes.count);
    BUFFER_ADD_AS(out, uint32_t, lamp->notes.count);
    buffer_add_string(out, lamp->name ? lamp->name : "");
    for (size_t i = 0; i < lamp->sources.count; i++) {
        buffer_add_string(out, lamp->sources.items[i].name);
    }
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_add_string(out, lamp->modes.items[i].name);
        buffer_add(out, lamp->modes.items[i].weights, lamp->sources.count * sizeof(float));
    }
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        BUFFER_ADD_AS(out, uint32_t, note->source < 0 ? LID_WHOLE_LAMP : (uint32_t)note->source);
        buffer_add_string(out, note->key);
        buffer_add_string(out, note->value);
    }
}

static bool write_layer_table(Sections *sections, const Lamp *lamp, const Layering *layering,
                              lid_error *error)
{
    Buffer out = {0};
    BUFFER_ADD_AS(&out, uint32_t, layering->count);
    for (size_t i = 0; i < layering->count; i++) {
        add_grid(&out, &layering->grids[i]);
    }
    buffer_add(&out, layering->of_source, lamp->sources.count);
    return add_table(sections, LID_TAG_LAYERS, LID_SECTION_REQUIRED, &out, error);
}

/* Writes the sections that describe the layers and hold their cookies. */
static bool write_layers(Sections *sections, Lamp *lamp, const Layering *layering,
                         const PackOptions *options, lid_error *error)
{
    bool is_layered = layering->count > 1;
    Buffer metadata = {0};
    metadata_write(&metadata, lamp, &layering->whole, options->tolerance);
    bool ok = add_table(sections, LID_TAG_METADATA, LID_SECTION_REQUIRED, &metadata, error) &&
              (!is_layered || write_layer_table(sections, lamp, layering, error));
    for (size_t i = 0; ok && i < layering->count; i++) {
        FittedLayer fitted;
        ok = layer_fit((LampLayer){lamp, layering, i}, options->tolerance, options->workers,
                       &fitted, error) &&
             cookies_write(sections, is_layered ? lid_layer_tags(i) : lid_plain_tags(), &fitted,
                           options->workers, error);
        lamp_warn_of_noise(lamp, &fitted);
        fitted_layer_free(&fitted);
    }
    return ok;
}

static bool write_imagers(Sections *sections, const Lamp *lamp, const PackOptions *options,
                          lid_error *error)
{
    return lamp_imager_count(lamp) == 0 ||
           (imagers_write(lamp, options->tolerance,
                          sections_add(sections, LID_TAG_IMAGERS, LID_SECTION_REQUIRED), error) &&
            (options->compact ||
             imagers_write_off_scans(lamp, sections_add(sections, LID_TAG_OFF_SCANS, OPTIONAL),
                                     error)));
}

static bool write_colour_excess(Buffer *section, const Lamp *lamp, const Layering *layering,
                                PackOptions options, lid_error *error)
{
    options.tolerance = excess_tolerance(options.tolerance);
    Lamp excess;
    Layering own = {0};
    Sections inner = {0};
    bool ok = excess_lamp_create(&excess, lamp, error) &&
              layering_of_excess(&own, layering, lamp, error) &&
              write_layers(&inner, &excess, &own, &options, error) &&
              sections_write(&inner, NULL, section, error);
    sections_free(&inner);
    layering_free(&own);
    lamp_free(&excess);
    return ok;
}

static bool write_colours(Sections *sections, const Lamp *lamp, const Layering *layering,
                          const PackOptions *options, lid_error *error)
{
    return colours_write_table(lamp, sections_add(sections, LID_TAG_COLOURS, OPTIONAL), error) &&
           (lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) == 0 ||
            write_colour_excess(sections_add(sections, LID_TAG_COLOUR_EXCESS, OPTIONAL), lamp,
                                layering, *options, error)) &&
           (options->compact ||
            colours_write_maps(lamp, sections_add(sections, LID_TAG_COLOUR_MAPS, OPTIONAL), error));
}

static bool write_scans(Sections *sections, const Lamp *lamp, lid_error *error)
{
    Buffer out = {0};
    scans_write(lamp, &out);
    return add_table(sections, LID_TAG_SCANS, OPTIONAL, &out, error);
}

static bool write_measurements(Sections *sections, const Lamp *lamp, lid_error *error)
{
    Buffer out = {0};
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const LampSource *source = &lamp->sources.items[i];
        BUFFER_ADD_AS(&out, uint32_t, source->packed_size);
        buffer_add(&out, &source->footprint.window, sizeof source->footprint.window);
    }
    sections->measured = lamp;
    return add_table(sections, LID_TAG_INDEX, OPTIONAL, &out, error);
}

/* Writes to `path`, or to `bytes` where that is NULL. */
static bool pack(Lamp *lamp, const PackOptions *options, const char *path, Buffer *bytes,
                 lid_error *error)
{
    Sections sections = {0};
    Layering layering = {0};
    bool ok = (!lamp->out_of_memory || lid_fail_memory(error)) &&
              layering_choose(&layering, lamp, error) &&
              write_layers(&sections, lamp, &layering, options, error) &&
              lamp_warn_of_lost_detail(lamp, &layering, options->tolerance, error) &&
              write_imagers(&sections, lamp, options, error) &&
              write_colours(&sections, lamp, &layering, options, error) &&
              write_scans(&sections, lamp, error) &&
              (options->compact || write_measurements(&sections, lamp, error)) &&
              sections_write(&sections, path, bytes, error);
    sections_free(&sections);
    layering_free(&layering);
    return ok;
}

bool lid_write(Lamp *lamp, const PackOptions *options, const char *path, lid_error *error)
{
    return pack(lamp, options, path, NULL, error);
}

bool lid_write_memory(Lamp *lamp, const PackOptions *options, Buffer *bytes, lid_error *error)
{
    return pack(lamp, options, NULL, bytes, error);
}

bool lamp_open_cookies(Lamp *lamp, Workers workers, lid_error *error)
{
    if (lamp->cookies) {
        return true;
    }
    if (lamp->container) {
        lamp->cookies = lid_open_container(lamp->container, error);
        return lamp->cookies != NULL;
    }
    PackOptions options = {default_tolerance(), .compact = true, .workers = workers};
    Buffer bytes = {0};
    if (lid_write_memory(lamp, &options, &bytes, error)) {
        lamp->cookies = lid_open_memory(bytes.items, bytes.count, error);
    }
    buffer_free(&bytes);
    return lamp->cookies != NULL;
}
