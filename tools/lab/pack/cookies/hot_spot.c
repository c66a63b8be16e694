#include "tools/lab/pack/cookies/hot_spot.h"

#include "base/half.h"
#include "base/maths.h"

enum {
    /* The largest hot spot, in nodes a side. It is an estimate: a pixel is scanned at a few nodes,
     * and its blur adds a few more. */
    MOST_SIDE = 24
};

/* The least ratio between neighbouring nodes that counts as the flank of a hot spot. Stray light
 * changes by 1 or 2 % from node to node, and a flank by far more. */
#define LEAST_FALL 1.04f

/* Non-negative floats sort in the same order as their bit patterns, and the integer loop
 * vectorises. */
VECTORISED static size_t brightest_node(lid_plane source)
{
    uint32_t peak_bits = 0;
    size_t peak_row = 0;
    for (size_t y = 0; y < source.height; y++) {
        uint32_t row_bits = 0;
        for (size_t x = 0; x < source.width; x++) {
            uint32_t bits = lid_float_bits(source.cd[y * source.width + x]) & INT32_MAX;
            row_bits = MAX(row_bits, bits);
        }
        peak_row = row_bits > peak_bits ? y : peak_row;
        peak_bits = MAX(peak_bits, row_bits);
    }
    size_t node = peak_row * source.width;
    while ((lid_float_bits(source.cd[node]) & INT32_MAX) != peak_bits) {
        node++;
    }
    return node;
}

static float brightest_in(lid_plane source, NodeBox box)
{
    float most_cd = 0;
    for (size_t y = box.bottom; y < box.top; y++) {
        for (size_t x = box.left; x < box.right; x++) {
            most_cd = MAX(most_cd, source.cd[y * source.width + x]);
        }
    }
    return most_cd;
}

typedef struct Search {
    lid_plane source;
    float noise_cd, peak_cd;
} Search;

/* Whether the line of nodes `outer`, just outside the box, belongs to the hot spot's side `inner`.
 */
static bool continues(const Search *search, NodeBox inner, NodeBox outer)
{
    float outer_cd = brightest_in(search->source, outer);
    return outer_cd > search->peak_cd / 2 ||
           brightest_in(search->source, inner) > LEAST_FALL * outer_cd + search->noise_cd;
}

static NodeBox column_of(NodeBox box, uint32_t x)
{
    return (NodeBox){x, box.bottom, x + 1, box.top};
}

static NodeBox row_of(NodeBox box, uint32_t y)
{
    return (NodeBox){box.left, y, box.right, y + 1};
}

static NodeBox grown(const Search *search, NodeBox box)
{
    NodeBox next = box;
    next.left -=
        box.left > 0 && continues(search, column_of(box, box.left), column_of(box, box.left - 1));
    next.right += box.right < search->source.width &&
                  continues(search, column_of(box, box.right - 1), column_of(box, box.right));
    next.bottom -=
        box.bottom > 0 && continues(search, row_of(box, box.bottom), row_of(box, box.bottom - 1));
    next.top += box.top < search->source.height &&
                continues(search, row_of(box, box.top - 1), row_of(box, box.top));
    return next;
}

NodeBox hot_spot_find(lid_plane source, float noise_cd)
{
    size_t peak = brightest_node(source);
    Search search = {source, noise_cd, source.cd[peak]};
    uint32_t x = (uint32_t)(peak % source.width);
    uint32_t y = (uint32_t)(peak / source.width);
    NodeBox box = {x, y, x + 1, y + 1};
    while (box.right - box.left <= MOST_SIDE && box.top - box.bottom <= MOST_SIDE) {
        NodeBox next = grown(&search, box);
        if (node_box_size(next) == node_box_size(box)) {
            return box;
        }
        box = next;
    }
    return (NodeBox){0};
}

/* A mean weighted by nearness. Between two opposite nodes it equals linear interpolation. */
typedef struct Blend {
    float sum_cd, weight;
} Blend;

static void blend_in(Blend *blend, float cd, uint32_t distance)
{
    blend->sum_cd += cd / (float)distance;
    blend->weight += 1 / (float)distance;
}

static float blended_cd(lid_plane plane, NodeBox box, uint32_t x, uint32_t y)
{
    const float *row = plane.cd + (size_t)y * plane.width;
    const float *column = plane.cd + x;
    Blend blend = {0};
    if (box.left > 0) {
        blend_in(&blend, row[box.left - 1], x + 1 - box.left);
    }
    if (box.right < plane.width) {
        blend_in(&blend, row[box.right], box.right - x);
    }
    if (box.bottom > 0) {
        blend_in(&blend, column[(size_t)(box.bottom - 1) * plane.width], y + 1 - box.bottom);
    }
    if (box.top < plane.height) {
        blend_in(&blend, column[(size_t)box.top * plane.width], box.top - y);
    }
    return blend.weight > 0 ? blend.sum_cd / blend.weight : 0;
}

void hot_spot_erase(lid_plane plane, NodeBox box)
{
    for (uint32_t y = box.bottom; y < box.top; y++) {
        for (uint32_t x = box.left; x < box.right; x++) {
            plane.cd[(size_t)y * plane.width + x] = blended_cd(plane, box, x, y);
        }
    }
}
