#include "formats/lamp/container/lid_write.h"

#include "core/crc32.h"
#include "core/maths.h"
#include "core/open.h"
#include "formats/lamp/container/colour_sections.h"
#include "formats/lamp/container/imager_sections.h"
#include "formats/lamp/container/lamp_fit.h"
#include "photometry/cookies/cookie_fit.h"

enum {
    TABLE_LEVEL = 3,
    TEXEL_LEVEL = 3
};

typedef enum Part {
    PART_METADATA,
    PART_PATCHES,
    PART_TEXELS,
    PART_IMAGERS,   /* from here on they are left out if they are empty */
    PART_OFF_SCANS, /* from here on they are not required */
    PART_COLOURS,
    PART_COLOUR_EXCESS,
    PART_COLOUR_MAPS,
    PART_INDEX,
    PART_COUNT
} Part;

typedef struct Packer {
    const Lamp *lamp;
    const PackOptions *options;
    FittedLamp fitted;
    Buffer *layers;
    size_t layer_count;
    Buffer head;
    Buffer parts[PART_COUNT];
} Packer;

static bool finish_table(Packer *packer, Part part, Buffer *content, lid_error *error)
{
    buffer_add_compressed(&packer->parts[part], content->items, content->count, TABLE_LEVEL);
    bool ok = buffer_check(content, error) && buffer_check(&packer->parts[part], error) &&
              (content->count <= LID_MAX_TABLE_BYTES ||
               lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the lamp's names, modes and metadata are past the limit of 64 MiB"));
    buffer_free(content);
    return ok;
}

static bool write_metadata(Packer *packer, lid_error *error)
{
    const Lamp *lamp = packer->lamp;
    const lid_grid *grid = &packer->fitted.grid;
    Buffer out = {0};
    BUFFER_ADD_AS(&out, uint32_t, grid->width);
    BUFFER_ADD_AS(&out, uint32_t, grid->height);
    BUFFER_ADD_AS(&out, double, grid->h_first_deg);
    BUFFER_ADD_AS(&out, double, grid->h_step_deg);
    BUFFER_ADD_AS(&out, double, grid->v_first_deg);
    BUFFER_ADD_AS(&out, double, grid->v_step_deg);
    BUFFER_ADD_AS(&out, double, packer->options->tolerance.relative);
    BUFFER_ADD_AS(&out, double, packer->options->tolerance.absolute_cd);
    BUFFER_ADD_AS(&out, uint32_t, lamp->sources.count);
    BUFFER_ADD_AS(&out, uint32_t, lamp->modes.count);
    BUFFER_ADD_AS(&out, uint32_t, lamp->notes.count);
    buffer_add_string(&out, lamp->name ? lamp->name : "");
    for (size_t i = 0; i < lamp->sources.count; i++) {
        buffer_add_string(&out, lamp->sources.items[i].name);
    }
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_add_string(&out, lamp->modes.items[i].name);
        buffer_add(&out, lamp->modes.items[i].weights, lamp->sources.count * sizeof(float));
    }
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        BUFFER_ADD_AS(&out, uint32_t, note->source < 0 ? LID_WHOLE_LAMP : (uint32_t)note->source);
        buffer_add_string(&out, note->key);
        buffer_add_string(&out, note->value);
    }
    return finish_table(packer, PART_METADATA, &out, error);
}

static bool write_patches(Packer *packer, lid_error *error)
{
    const lid_cookies *cookies = &packer->fitted.cookies;
    Buffer out = {0};
    BUFFER_ADD_AS(&out, uint32_t, cookies->format);
    BUFFER_ADD_AS(&out, uint32_t, cookies->level_count);
    BUFFER_ADD_AS(&out, uint32_t, cookies->patch_count);
    uint32_t last_source = 0;
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        const uint16_t place[] = {patch->x, patch->y, patch->width, patch->height};
        BUFFER_ADD_AS(&out, uint32_t, patch->source - last_source);
        BUFFER_ADD_AS(&out, uint8_t, patch->level);
        buffer_add(&out, place, sizeof place);
        BUFFER_ADD_AS(&out, float, patch->scale_cd);
        last_source = patch->source;
    }
    return finish_table(packer, PART_PATCHES, &out, error);
}

static bool compress_layer(void *context, size_t layer, int worker, lid_error *error)
{
    (void)worker;
    Packer *packer = context;
    size_t texel_size = lid_texel_size(packer->fitted.cookies.format);
    size_t first = layer * LID_LAYER_TEXELS;
    size_t count = MIN(packer->fitted.texel_count - first, (size_t)LID_LAYER_TEXELS);
    const char *texels = (const char *)packer->fitted.cookies.texels + first * texel_size;
    char *planes = malloc(count * texel_size);
    if (!planes) {
        return lid_fail_memory(error);
    }
    for (size_t plane = 0; plane < texel_size; plane++) {
        for (size_t i = 0; i < count; i++) {
            planes[plane * count + i] = texels[i * texel_size + plane];
        }
    }
    buffer_add_compressed(&packer->layers[layer], planes, count * texel_size, TEXEL_LEVEL);
    free(planes);
    return buffer_check(&packer->layers[layer], error);
}

static bool write_texels(Packer *packer, lid_error *error)
{
    size_t layer_count = (packer->fitted.texel_count + LID_LAYER_TEXELS - 1) / LID_LAYER_TEXELS;
    packer->layers = calloc(layer_count + 1, sizeof *packer->layers);
    if (!packer->layers) {
        return lid_fail_memory(error);
    }
    packer->layer_count = layer_count;
    bool ok = parallel_for(packer->options->workers, "compressing", layer_count, compress_layer,
                           packer, error);
    for (size_t i = 0; ok && i < layer_count; i++) {
        buffer_add(&packer->parts[PART_TEXELS], packer->layers[i].items, packer->layers[i].count);
    }
    return ok && buffer_check(&packer->parts[PART_TEXELS], error);
}

static bool write_imagers(Packer *packer, lid_error *error)
{
    const Lamp *lamp = packer->lamp;
    return imagers_write(lamp, packer->options->tolerance, &packer->parts[PART_IMAGERS], error) &&
           (packer->options->compact ||
            imagers_write_off_scans(lamp, &packer->parts[PART_OFF_SCANS], error));
}

static bool write_index(Packer *packer, lid_error *error)
{
    if (packer->options->compact) {
        return true;
    }
    Buffer out = {0};
    for (size_t i = 0; i < packer->lamp->sources.count; i++) {
        const LampSource *source = &packer->lamp->sources.items[i];
        BUFFER_ADD_AS(&out, uint32_t, source->frame_size);
        buffer_add(&out, &source->footprint.window, sizeof source->footprint.window);
    }
    return finish_table(packer, PART_INDEX, &out, error);
}

void lid_add_section_entry(Buffer *head, const char *tag, uint32_t flags, const Span *pieces,
                           size_t piece_count)
{
    uint64_t size = 0;
    uint32_t crc = 0;
    for (size_t i = 0; i < piece_count; i++) {
        size += pieces[i].size;
        crc = lid_crc32(crc, pieces[i].start, pieces[i].size);
    }
    buffer_add(head, tag, LID_TAG_SIZE);
    BUFFER_ADD_AS(head, uint32_t, flags);
    BUFFER_ADD_AS(head, uint64_t, size);
    BUFFER_ADD_AS(head, uint32_t, crc);
}

static bool has_part(const Packer *packer, size_t part)
{
    return part < PART_IMAGERS || packer->parts[part].count > 0;
}

/* Lists the file's pieces in order: the head, the parts, then each source's frame. */
static size_t lay_out(Packer *packer, Span *pieces)
{
    static const char *const tags[PART_COUNT] = {
        LID_TAG_METADATA,      LID_TAG_PATCHES,     LID_TAG_TEXELS,
        LID_TAG_IMAGERS,       LID_TAG_OFF_SCANS,   LID_TAG_COLOURS,
        LID_TAG_COLOUR_EXCESS, LID_TAG_COLOUR_MAPS, LID_TAG_INDEX};
    bool compact = packer->options->compact;
    size_t part_count = 0;
    for (size_t part = 0; part < PART_COUNT; part++) {
        part_count += has_part(packer, part);
    }
    Buffer *head = &packer->head;
    buffer_add(head, LID_MAGIC, LID_MAGIC_SIZE);
    BUFFER_ADD_AS(head, uint32_t, LID_FORMAT_VERSION);
    BUFFER_ADD_AS(head, uint32_t, part_count + !compact);
    size_t count = 1;
    for (size_t part = 0; part < PART_COUNT; part++) {
        if (has_part(packer, part)) {
            pieces[count] = (Span){packer->parts[part].items, packer->parts[part].count};
            uint32_t flags = part < PART_OFF_SCANS ? LID_SECTION_REQUIRED : 0;
            lid_add_section_entry(head, tags[part], flags, &pieces[count++], 1);
        }
    }
    if (!compact) {
        const Lamp *lamp = packer->lamp;
        for (size_t i = 0; i < lamp->sources.count; i++) {
            pieces[count + i] =
                (Span){lamp->sources.items[i].frame, lamp->sources.items[i].frame_size};
        }
        lid_add_section_entry(head, LID_TAG_MEASUREMENTS, 0, &pieces[count], lamp->sources.count);
        count += lamp->sources.count;
    }
    BUFFER_ADD_AS(head, uint32_t, lid_crc32(0, head->items, head->count));
    pieces[0] = (Span){head->items, head->count};
    return count;
}

static void packer_free(Packer *packer)
{
    for (size_t i = 0; i < packer->layer_count; i++) {
        buffer_free(&packer->layers[i]);
    }
    for (size_t i = 0; i < PART_COUNT; i++) {
        buffer_free(&packer->parts[i]);
    }
    fitted_lamp_free(&packer->fitted);
    buffer_free(&packer->head);
    free(packer->layers);
}

static bool write_cookies(Packer *packer, lid_error *error)
{
    return write_metadata(packer, error) && write_patches(packer, error) &&
           write_texels(packer, error);
}

/* The excess of X and Z is a compact container of its own, on the lamp's grid. */
static bool write_colour_excess(Packer *outer, lid_error *error)
{
    PackOptions options = {excess_tolerance(outer->options->tolerance), .compact = true,
                           .workers = outer->options->workers};
    Lamp excess;
    Packer packer = {.lamp = &excess, .options = &options};
    bool ok = excess_lamp_create(&excess, outer->lamp, error) &&
              lamp_fit_on(&excess, &outer->fitted.grid, options.tolerance, options.workers,
                          &packer.fitted, error) &&
              write_cookies(&packer, error);
    Span pieces[1 + PART_COUNT];
    size_t count = ok ? lay_out(&packer, pieces) : 0;
    Buffer *section = &outer->parts[PART_COLOUR_EXCESS];
    for (size_t i = 0; i < count; i++) {
        buffer_add(section, pieces[i].start, pieces[i].size);
    }
    ok = ok && buffer_check(&packer.head, error) && buffer_check(section, error);
    packer_free(&packer);
    excess_lamp_free(&excess);
    return ok;
}

static bool write_colours(Packer *packer, lid_error *error)
{
    const Lamp *lamp = packer->lamp;
    return colours_write_table(lamp, &packer->parts[PART_COLOURS], error) &&
           (lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) == 0 ||
            write_colour_excess(packer, error)) &&
           (packer->options->compact ||
            colours_write_maps(lamp, &packer->parts[PART_COLOUR_MAPS], error));
}

/* Writes to `path`, or to `bytes` where that is NULL. */
static bool pack(Lamp *lamp, const PackOptions *options, const char *path, Buffer *bytes,
                 lid_error *error)
{
    Packer packer = {.lamp = lamp, .options = options};
    Span *pieces = calloc(1 + PART_COUNT + lamp->sources.count, sizeof *pieces);
    bool ok = ((pieces && !lamp->out_of_memory) || lid_fail_memory(error)) &&
              lamp_fit(lamp, options->tolerance, options->workers, &packer.fitted, error) &&
              write_cookies(&packer, error) && write_imagers(&packer, error) &&
              write_colours(&packer, error) && write_index(&packer, error);
    size_t count = ok ? lay_out(&packer, pieces) : 0;
    ok = ok && buffer_check(&packer.head, error);
    if (path) {
        ok = ok && file_write(path, pieces, count, error);
    } else {
        for (size_t i = 0; i < count; i++) {
            buffer_add(bytes, pieces[i].start, pieces[i].size);
        }
        ok = ok && buffer_check(bytes, error);
    }
    free(pieces);
    packer_free(&packer);
    return ok;
}

bool lid_write(Lamp *lamp, const PackOptions *options, const char *path, lid_error *error)
{
    return pack(lamp, options, path, &(Buffer){0}, error);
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
