#include "render/gpu/bundles.h"

#include "core/maths.h"
#include "core/nodes.h"

#include <string.h>

/* Estimates from llvmpipe, which affect only speed. */
enum {
    EDGE_WASTE_NODES = 3, /* a rasteriser shades whole blocks of 4 x 4 */
    SET_UP_COST_NODES = 100,
    CANDIDATES = 64 /* how far along the curve a partner is looked for */
};
#define BUNDLE_COST_IN_PATCHES 1.6

typedef struct Entry {
    uint32_t place;         /* on a Z-order curve, so that neighbours in the list are near by */
    const lid_patch *patch; /* NULL once it is taken */
} Entry;

typedef struct Group {
    const lid_patch *patches[BUNDLE_SIZE];
    size_t count;
    NodeBox box;
    double cost_apart;
} Group;

static NodeBox box_of(const lid_patch *patch)
{
    return (NodeBox){patch->x, patch->y, (uint32_t)patch->x + patch->width,
                     (uint32_t)patch->y + patch->height};
}

static double cost_of(NodeBox box)
{
    return SET_UP_COST_NODES + (double)(box.right - box.left + EDGE_WASTE_NODES) *
                                   (box.top - box.bottom + EDGE_WASTE_NODES);
}

static uint32_t z_order(NodeBox box)
{
    uint32_t x = (box.left + box.right) / 2;
    uint32_t y = (box.bottom + box.top) / 2;
    uint32_t place = 0;
    for (uint32_t bit = 0; bit < 16; bit++) {
        place |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << (2 * bit + 1);
    }
    return place;
}

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first;
    const Entry *b = second;
    if (a->place != b->place) {
        return a->place < b->place ? -1 : 1;
    }
    return (a->patch > b->patch) - (a->patch < b->patch);
}

static void take(Group *group, Entry *entry)
{
    group->patches[group->count++] = entry->patch;
    group->box = node_box_union(group->box, box_of(entry->patch));
    group->cost_apart += cost_of(box_of(entry->patch));
    entry->patch = NULL;
}

static double squared_diagonal(NodeBox box)
{
    double width = box.right - box.left;
    double height = box.top - box.bottom;
    return width * width + height * height;
}

/* Of the patches that save work by joining the group, the one that keeps it most compact, or NULL.
 * Going by the saving alone would build long rows, which are larger in the end. */
static Entry *best_partner(const Group *group, Entry *entries, size_t count)
{
    Entry *best = NULL;
    double least_spread = INFINITY;
    for (Entry *entry = entries; entry < entries + MIN(count, (size_t)CANDIDATES); entry++) {
        if (!entry->patch) {
            continue;
        }
        NodeBox box = box_of(entry->patch);
        NodeBox joined = node_box_union(group->box, box);
        bool saves =
            BUNDLE_COST_IN_PATCHES * (cost_of(joined) - cost_of(group->box)) < cost_of(box);
        double spread = squared_diagonal(joined) - squared_diagonal(box);
        if (saves && spread < least_spread) {
            least_spread = spread;
            best = entry;
        }
    }
    return best;
}

static Group gather(Entry *entries, size_t count)
{
    Group group = {0};
    for (Entry *next = entries; next && group.count < BUNDLE_SIZE;) {
        take(&group, next);
        next = best_partner(&group, entries, count);
    }
    return group;
}

/* `texels` are the bundle's, from the patch's place in the first node. */
static void interleave(uint8_t *texels, NodeBox box, const lid_patch *patch,
                       const lid_cookies *cookies)
{
    size_t size = lid_texel_size(cookies->format);
    const uint8_t *row = (const uint8_t *)cookies->texels + patch->first_texel * size;
    for (size_t y = 0; y < patch->height; y++, row += lid_patch_stride(patch->width) * size) {
        size_t node = (patch->y + y - box.bottom) * (box.right - box.left) + patch->x - box.left;
        for (size_t x = 0; x < patch->width; x++) {
            uint8_t *texel = texels + (node + x) * BUNDLE_SIZE * size;
            if (cookies->format == LID_TEXEL_HALF) {
                memcpy(texel, row + x * sizeof(uint16_t), sizeof(uint16_t));
            } else {
                memcpy(texel, row + x * sizeof(float), sizeof(float));
            }
        }
    }
}

static size_t node_size(const lid_cookies *cookies)
{
    return BUNDLE_SIZE * lid_texel_size(cookies->format);
}

static bool add_bundle(Bundling *bundling, const Group *group, const lid_cookies *cookies)
{
    NodeBox box = group->box;
    size_t size = node_box_size(box) * node_size(cookies);
    if (!LIST_RESERVE(bundling->texel_bytes, size)) {
        return false;
    }
    Bundle bundle = {
        .x = (uint16_t)box.left,
        .y = (uint16_t)box.bottom,
        .width = (uint16_t)(box.right - box.left),
        .height = (uint16_t)(box.top - box.bottom),
        .first_node = (uint32_t)(bundling->texel_bytes.count / node_size(cookies)),
    };
    uint8_t *texels = memset(bundling->texel_bytes.items + bundling->texel_bytes.count, 0, size);
    bundling->texel_bytes.count += size;
    for (size_t i = 0; i < group->count; i++) {
        bundle.sources[i] = group->patches[i]->source;
        bundle.scales_cd[i] = group->patches[i]->scale_cd;
        interleave(texels + i * lid_texel_size(cookies->format), box, group->patches[i], cookies);
    }
    return LIST_PUSH(bundling->bundles, bundle);
}

static bool add_group(Bundling *bundling, const Group *group, const lid_cookies *cookies,
                      size_t most_nodes)
{
    size_t nodes = bundling->texel_bytes.count / node_size(cookies) + node_box_size(group->box);
    if (nodes <= most_nodes && BUNDLE_COST_IN_PATCHES * cost_of(group->box) < group->cost_apart) {
        return add_bundle(bundling, group, cookies);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < group->count; i++) {
        ok = LIST_PUSH(bundling->singles, *group->patches[i]);
    }
    return ok;
}

static size_t list_level(Entry *entries, const lid_cookies *cookies, uint32_t level)
{
    size_t count = 0;
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        if (patch->level == level) {
            entries[count++] = (Entry){z_order(box_of(patch)), patch};
        }
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    return count;
}

bool bundling_create(Bundling *bundling, const lid_cookies *cookies, size_t most_nodes)
{
    *bundling = (Bundling){0};
    Entry *entries = calloc(cookies->patch_count + 1, sizeof *entries);
    bool ok = entries != NULL;
    for (uint32_t level = 0; ok && level < LID_MAX_LEVELS; level++) {
        size_t count = list_level(entries, cookies, level);
        for (size_t i = 0; ok && i < count; i++) {
            if (entries[i].patch) {
                Group group = gather(entries + i, count - i);
                ok = add_group(bundling, &group, cookies, most_nodes);
            }
        }
        bundling->first_bundle[level + 1] = bundling->bundles.count;
        bundling->first_single[level + 1] = bundling->singles.count;
    }
    free(entries);
    return ok;
}

void bundling_free(Bundling *bundling)
{
    free(bundling->bundles.items);
    free(bundling->singles.items);
    free(bundling->texel_bytes.items);
    *bundling = (Bundling){0};
}
