#include "core/reading/cookies.h"

#include <stdlib.h>

/* What the patches must stay within. */
typedef struct Bounds {
    const lid_grid *grid;
    size_t source_count;
} Bounds;

static bool is_valid_patch(const lid_patch *patch, const lid_cookies *cookies, Bounds bounds)
{
    const lid_grid *grid = bounds.grid;
    return patch->source < bounds.source_count && patch->level < cookies->level_count &&
           patch->width > 0 && patch->height > 0 &&
           (uint32_t)patch->x + patch->width <= lid_level_side(grid->width, patch->level) &&
           (uint32_t)patch->y + patch->height <= lid_level_side(grid->height, patch->level) &&
           patch->scale_cd > 0 && patch->scale_cd <= 0x1p40f;
}

/* Patches are stored consecutively in the texture array, so their offsets follow from their
 * sizes. */
static bool read_records(lid_patch *patches, const lid_cookies *cookies, lid_cursor *cursor,
                         Bounds bounds, size_t *texel_count)
{
    uint32_t source = 0;
    for (size_t i = 0; i < cookies->patch_count; i++) {
        lid_patch *patch = &patches[i];
        patch->source = source + lid_cursor_u32(cursor);
        patch->level = lid_cursor_u8(cursor);
        patch->x = lid_cursor_u16(cursor);
        patch->y = lid_cursor_u16(cursor);
        patch->width = lid_cursor_u16(cursor);
        patch->height = lid_cursor_u16(cursor);
        patch->scale_cd = lid_cursor_f32(cursor);
        patch->first_texel = (uint32_t)*texel_count;
        if (patch->source < source || !is_valid_patch(patch, cookies, bounds)) {
            return false;
        }
        source = patch->source;
        *texel_count += (size_t)lid_patch_stride(patch->width) * patch->height;
        if (*texel_count > LID_MAX_TEXELS) {
            return false;
        }
    }
    return true;
}

static bool read_patches(lid_cookies *cookies, lid_bytes table, const lid_container *container,
                         Bounds bounds, size_t *texel_count, lid_error *error)
{
    lid_cursor cursor = {.next = table.data, .left = table.size};
    uint32_t format = lid_cursor_u32(&cursor);
    cookies->level_count = lid_cursor_u32(&cursor);
    cookies->patch_count = lid_cursor_u32(&cursor);
    if ((format != LID_TEXEL_HALF && format != LID_TEXEL_FLOAT) || cookies->level_count == 0 ||
        cookies->level_count > LID_MAX_LEVELS || cookies->patch_count > LID_MAX_PATCHES ||
        cursor.overrun || cookies->patch_count * LID_PATCH_RECORD_SIZE != cursor.left) {
        return lid_fail_damaged(error, container, "its patch table is malformed");
    }
    cookies->format = (lid_texel_format)format;
    lid_patch *patches = calloc(cookies->patch_count + 1, sizeof *patches);
    cookies->patches = patches;
    if (!patches) {
        return lid_fail_memory(error);
    }
    if (!read_records(patches, cookies, &cursor, bounds, texel_count)) {
        return lid_fail_damaged(error, container, "a patch lies outside the lamp");
    }
    return true;
}

/* Both return false if a texel is infinite or not a number. */
static bool join_half_planes(uint16_t *texels, const uint8_t *planes, size_t count)
{
    unsigned not_finite = 0;
    for (size_t i = 0; i < count; i++) {
        texels[i] = (uint16_t)(planes[i] | planes[count + i] << 8);
        not_finite |= (planes[count + i] & 0x7C) == 0x7C;
    }
    return !not_finite;
}

static bool join_float_planes(uint32_t *texels, const uint8_t *planes, size_t count)
{
    unsigned not_finite = 0;
    for (size_t i = 0; i < count; i++) {
        texels[i] = planes[i] | (uint32_t)planes[count + i] << 8 |
                    (uint32_t)planes[2 * count + i] << 16 | (uint32_t)planes[3 * count + i] << 24;
        not_finite |= (texels[i] & 0x7F800000U) == 0x7F800000U;
    }
    return !not_finite;
}

static bool join_planes(void *texels, const uint8_t *planes, size_t count, lid_texel_format format)
{
    return format == LID_TEXEL_HALF ? join_half_planes(texels, planes, count)
                                    : join_float_planes(texels, planes, count);
}

void *lid_cookies_allocate(lid_cookies *cookies, size_t texel_count)
{
    uint32_t rows = texel_count ? (uint32_t)((texel_count - 1) / LID_SLICE_SIDE) + 1 : 1;
    cookies->layer_width = LID_SLICE_SIDE;
    cookies->layer_height = rows < LID_SLICE_SIDE ? rows : LID_SLICE_SIDE;
    cookies->layer_count = (rows - 1) / LID_SLICE_SIDE + 1;
    size_t slice_texels = (size_t)cookies->layer_width * cookies->layer_height;
    void *texels = calloc(cookies->layer_count * slice_texels, lid_texel_size(cookies->format));
    cookies->texels = texels;
    return texels;
}

static bool read_texels(lid_cookies *cookies, lid_bytes stored, size_t texel_count,
                        const lid_container *container, lid_error *error)
{
    uint8_t *texels = lid_cookies_allocate(cookies, texel_count);
    size_t slice_texels = (size_t)cookies->layer_width * cookies->layer_height;
    size_t layer_size = slice_texels * lid_texel_size(cookies->format);
    uint8_t *planes = malloc(layer_size);
    bool ok = (texels && planes) || lid_fail_memory(error);

    lid_cursor packed = {.next = stored.data, .left = stored.size};
    for (size_t left = texel_count; ok && left > 0; texels += layer_size) {
        size_t count = left < slice_texels ? left : slice_texels;
        size_t size = count * lid_texel_size(cookies->format);
        lid_unpacking result = lid_unpack_next(&packed, planes, size);
        if (result == LID_UNPACKED && !join_planes(texels, planes, count, cookies->format)) {
            result = LID_UNPACK_DAMAGED;
        }
        ok =
            lid_check_unpacking(result, container, "a layer of its cookies does not unpack", error);
        left -= count;
    }
    free(planes);
    return ok;
}

bool lid_cookies_read(lid_cookies *cookies, const lid_container *container, lid_cookie_tags tags,
                      const lid_grid *grid, size_t source_count, lid_error *error)
{
    *cookies = (lid_cookies){0};
    lid_bytes table = {0};
    lid_bytes stored = {0};
    size_t texel_count = 0;
    bool ok = lid_container_unpack(container, tags.patches, &table, error) &&
              read_patches(cookies, table, container, (Bounds){grid, source_count}, &texel_count,
                           error) &&
              lid_container_load(container, tags.texels, &stored, error) &&
              read_texels(cookies, stored, texel_count, container, error);
    free(table.data);
    free(stored.data);
    return ok;
}

static size_t patches_before(const lid_cookies *cookies, size_t source)
{
    size_t low = 0;
    size_t high = cookies->patch_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (cookies->patches[middle].source < source) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

lid_cookies lid_cookie_of(const lid_cookies *cookies, size_t source)
{
    size_t first = patches_before(cookies, source);
    lid_cookies cookie = *cookies;
    cookie.patches += first;
    cookie.patch_count = patches_before(cookies, source + 1) - first;
    cookie.level_count = 1;
    for (size_t i = 0; i < cookie.patch_count; i++) {
        cookie.level_count = MAX(cookie.level_count, cookie.patches[i].level + 1);
    }
    return cookie;
}

NodeBox lid_patch_nodes(const lid_patch *patch, const lid_grid *grid, uint32_t margin)
{
    uint32_t x = patch->x;
    uint32_t y = patch->y;
    return (NodeBox){(MAX(x, margin) - margin) << patch->level,
                     (MAX(y, margin) - margin) << patch->level,
                     MIN((x + patch->width + margin) << patch->level, grid->width),
                     MIN((y + patch->height + margin) << patch->level, grid->height)};
}

void lid_cookies_free(lid_cookies *cookies)
{
    free((void *)cookies->texels);
    free((void *)cookies->patches);
    *cookies = (lid_cookies){0};
}
