#include "formats/lamp/container/lid_write.h"

#include "core/crc32.h"
#include "core/maths.h"
#include "core/open.h"
#include "formats/lamp/container/colour_sections.h"
#include "formats/lamp/container/imager_sections.h"
#include "formats/lamp/container/lamp_fit.h"
#include "formats/lamp/container/lamp_parts.h"
#include "photometry/cookies/cookie_fit.h"

enum {
    TABLE_LEVEL = 3,
    TEXEL_LEVEL = 3
};

typedef enum Section {
    SECTION_METADATA,
    SECTION_PATCHES,
    SECTION_TEXELS,
    SECTION_IMAGERS,   /* from here on they are left out if they are empty */
    SECTION_OFF_SCANS, /* from here on they are not required */
    SECTION_COLOURS,
    SECTION_COLOUR_EXCESS,
    SECTION_COLOUR_MAPS,
    SECTION_WIDE_PART,
    SECTION_FINE_PART,
    SECTION_INDEX,
    SECTION_COUNT
} Section;

typedef struct Packer {
    const Lamp *lamp;
    const PackOptions *options;
    FittedLamp fitted;
    Buffer *layers;
    size_t layer_count;
    Buffer head;
    Buffer sections[SECTION_COUNT];
} Packer;

static bool finish_table(Packer *packer, Section section, Buffer *content, lid_error *error)
{
    buffer_add_compressed(&packer->sections[section], content->items, content->count, TABLE_LEVEL);
    bool ok = buffer_check(content, error) && buffer_check(&packer->sections[section], error) &&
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
    return finish_table(packer, SECTION_METADATA, &out, error);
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
    return finish_table(packer, SECTION_PATCHES, &out, error);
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
        buffer_add(&packer->sections[SECTION_TEXELS], packer->layers[i].items,
                   packer->layers[i].count);
    }
    return ok && buffer_check(&packer->sections[SECTION_TEXELS], error);
}

static bool write_imagers(Packer *packer, lid_error *error)
{
    const Lamp *lamp = packer->lamp;
    return imagers_write(lamp, packer->options->tolerance, &packer->sections[SECTION_IMAGERS],
                         error) &&
           (packer->options->compact ||
            imagers_write_off_scans(lamp, &packer->sections[SECTION_OFF_SCANS], error));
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
    return finish_table(packer, SECTION_INDEX, &out, error);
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

static bool has_section(const Packer *packer, size_t section)
{
    return section < SECTION_IMAGERS || packer->sections[section].count > 0;
}

/* Lists the file's pieces in order: the head, the sections, then each source's frame. */
static size_t lay_out(Packer *packer, Span *pieces)
{
    static const char *const tags[SECTION_COUNT] = {
        LID_TAG_METADATA,  LID_TAG_PATCHES,   LID_TAG_TEXELS,        LID_TAG_IMAGERS,
        LID_TAG_OFF_SCANS, LID_TAG_COLOURS,   LID_TAG_COLOUR_EXCESS, LID_TAG_COLOUR_MAPS,
        LID_TAG_WIDE_PART, LID_TAG_FINE_PART, LID_TAG_INDEX};
    bool compact = packer->options->compact;
    size_t section_count = 0;
    for (size_t section = 0; section < SECTION_COUNT; section++) {
        section_count += has_section(packer, section);
    }
    Buffer *head = &packer->head;
    buffer_add(head, LID_MAGIC, LID_MAGIC_SIZE);
    BUFFER_ADD_AS(head, uint32_t, LID_FORMAT_VERSION);
    BUFFER_ADD_AS(head, uint32_t, section_count + !compact);
    size_t count = 1;
    for (size_t section = 0; section < SECTION_COUNT; section++) {
        if (has_section(packer, section)) {
            pieces[count] =
                (Span){packer->sections[section].items, packer->sections[section].count};
            uint32_t flags = section < SECTION_OFF_SCANS ? LID_SECTION_REQUIRED : 0;
            lid_add_section_entry(head, tags[section], flags, &pieces[count++], 1);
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
    for (size_t i = 0; i < SECTION_COUNT; i++) {
        buffer_free(&packer->sections[i]);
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

/* Writes a compact container of nothing but cookies, as one section of the outer container. */
static bool write_inner(Packer *outer, Section section, Lamp *lamp, const lid_grid *grid,
                        lid_tolerance tolerance, lid_error *error)
{
    PackOptions options = {tolerance, .compact = true, .workers = outer->options->workers};
    Packer packer = {.lamp = lamp, .options = &options};
    bool ok = lamp_fit_on(lamp, grid, tolerance, options.workers, &packer.fitted, error) &&
              write_cookies(&packer, error);
    Span pieces[1 + SECTION_COUNT];
    size_t count = ok ? lay_out(&packer, pieces) : 0;
    for (size_t i = 0; i < count; i++) {
        buffer_add(&outer->sections[section], pieces[i].start, pieces[i].size);
    }
    ok = ok && buffer_check(&packer.head, error) && buffer_check(&outer->sections[section], error);
    packer_free(&packer);
    return ok;
}

static bool write_colour_excess(Packer *packer, lid_error *error)
{
    Lamp excess;
    bool ok = excess_lamp_create(&excess, packer->lamp, error) &&
              write_inner(packer, SECTION_COLOUR_EXCESS, &excess, &packer->fitted.grid,
                          excess_tolerance(packer->options->tolerance), error);
    excess_lamp_free(&excess);
    return ok;
}

static bool write_parts(Packer *packer, Lamp *lamp, lid_error *error)
{
    LampParts parts;
    bool ok =
        lamp_parts_choose(&parts, lamp, &packer->fitted.grid, packer->options->tolerance, error);
    for (size_t i = 0; ok && i < parts.count; i++) {
        Lamp *part = &parts.lamps[i];
        ok = write_inner(packer, i == 0 ? SECTION_WIDE_PART : SECTION_FINE_PART, part, &part->grid,
                         part->tolerance, error);
        lamp_move_warnings(lamp, part);
    }
    lamp_parts_free(&parts);
    return ok;
}

static bool write_colours(Packer *packer, lid_error *error)
{
    const Lamp *lamp = packer->lamp;
    return colours_write_table(lamp, &packer->sections[SECTION_COLOURS], error) &&
           (lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) == 0 ||
            write_colour_excess(packer, error)) &&
           (packer->options->compact ||
            colours_write_maps(lamp, &packer->sections[SECTION_COLOUR_MAPS], error));
}

/* Writes to `path`, or to `bytes` where that is NULL. */
static bool pack(Lamp *lamp, const PackOptions *options, const char *path, Buffer *bytes,
                 lid_error *error)
{
    Packer packer = {.lamp = lamp, .options = options};
    Span *pieces = calloc(1 + SECTION_COUNT + lamp->sources.count, sizeof *pieces);
    bool ok = ((pieces && !lamp->out_of_memory) || lid_fail_memory(error)) &&
              lamp_fit(lamp, options->tolerance, options->workers, &packer.fitted, error) &&
              write_cookies(&packer, error) && write_imagers(&packer, error) &&
              write_colours(&packer, error) && write_parts(&packer, lamp, error) &&
              write_index(&packer, error);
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
