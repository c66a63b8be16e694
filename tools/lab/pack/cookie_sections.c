#include "tools/lab/pack/cookie_sections.h"

#include "base/maths.h"

#include <stdlib.h>

enum {
    COMPRESSION_LEVEL = 3
};

static bool write_patches(Buffer *section, const lid_cookies *cookies, lid_error *error)
{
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
    buffer_add_compressed(section, out.items, out.count, COMPRESSION_LEVEL);
    bool ok = buffer_check(&out, error);
    buffer_free(&out);
    return ok;
}

/* Each slice of the texture array is compressed on its own. */
typedef struct Slices {
    const FittedLayer *fitted;
    Buffer *compressed;
} Slices;

static bool compress_slice(void *context, size_t slice, int worker, lid_error *error)
{
    (void)worker;
    Slices *slices = context;
    size_t texel_size = lid_texel_size(slices->fitted->cookies.format);
    size_t first = slice * LID_SLICE_TEXELS;
    size_t count = MIN(slices->fitted->texel_count - first, (size_t)LID_SLICE_TEXELS);
    const char *texels = (const char *)slices->fitted->cookies.texels + first * texel_size;
    char *planes = malloc(count * texel_size);
    if (!planes) {
        return lid_fail_memory(error);
    }
    for (size_t plane = 0; plane < texel_size; plane++) {
        for (size_t i = 0; i < count; i++) {
            planes[plane * count + i] = texels[i * texel_size + plane];
        }
    }
    buffer_add_compressed(&slices->compressed[slice], planes, count * texel_size,
                          COMPRESSION_LEVEL);
    free(planes);
    return buffer_check(&slices->compressed[slice], error);
}

static bool write_texels(Buffer *section, const FittedLayer *fitted, Workers workers,
                         lid_error *error)
{
    size_t count = (fitted->texel_count + LID_SLICE_TEXELS - 1) / LID_SLICE_TEXELS;
    Slices slices = {fitted, calloc(count + 1, sizeof(Buffer))};
    if (!slices.compressed) {
        return lid_fail_memory(error);
    }
    bool ok = parallel_for(workers, "compressing", count, compress_slice, &slices, error);
    for (size_t i = 0; i < count; i++) {
        buffer_add(section, buffer_text(&slices.compressed[i]), slices.compressed[i].count);
        buffer_free(&slices.compressed[i]);
    }
    free(slices.compressed);
    return ok;
}

bool cookies_write(Sections *sections, lid_cookie_tags tags, const FittedLayer *fitted,
                   Workers workers, lid_error *error)
{
    return write_patches(sections_add(sections, tags.patches, LID_SECTION_REQUIRED),
                         &fitted->cookies, error) &&
           write_texels(sections_add(sections, tags.texels, LID_SECTION_REQUIRED), fitted, workers,
                        error);
}
