/* The problem: cover all marked nodes with rectangles, at a low total cost. A rectangle costs a
 * fixed amount, plus some for each row and for each texel. So one large rectangle wastes texels,
 * and many small ones waste overhead.
 *
 * The search is greedy. Each band of rows is swept from left to right, and a marked column joins
 * the run before it if their bounding box costs no more than the two apart. By the same test, each
 * finished run then absorbs the rectangles found so far. Those far below the band are no longer
 * tried, which keeps the work short. */
#include "tools/lab/pack/cookies/cover.h"

#include "base/maths.h"
#include "core/reading/format.h"

static uint64_t cost(NodeBox box)
{
    uint64_t row_cost = lid_patch_stride(box.right - box.left) + COVER_ROW_COST;
    return COVER_PATCH_COST + row_cost * (box.top - box.bottom);
}

static bool pays_to_join(NodeBox a, NodeBox b)
{
    return cost(node_box_union(a, b)) <= cost(a) + cost(b);
}

static bool add_box(Cover *cover, NodeBox box)
{
    for (size_t i = cover->first_open; i < cover->boxes.count;) {
        if (pays_to_join(cover->boxes.items[i], box)) {
            box = node_box_union(cover->boxes.items[i], box);
            cover->boxes.items[i] = cover->boxes.items[--cover->boxes.count];
            i = cover->first_open;
        } else {
            i++;
        }
    }
    return LIST_PUSH(cover->boxes, box);
}

static void close_boxes_below(Cover *cover, uint32_t bottom)
{
    for (size_t i = cover->first_open; i < cover->boxes.count; i++) {
        NodeBox box = cover->boxes.items[i];
        if (box.top + 2 * COVER_BAND_ROWS < bottom) {
            cover->boxes.items[i] = cover->boxes.items[cover->first_open];
            cover->boxes.items[cover->first_open++] = box;
        }
    }
}

bool cover_add_band(Cover *cover, const uint8_t *marks, uint32_t width, uint32_t bottom)
{
    close_boxes_below(cover, bottom);
    NodeBox run = {0};
    for (uint32_t x = 0; x < width; x++) {
        if (marks[x] == 0) {
            continue;
        }
        uint32_t lowest = (uint32_t)__builtin_ctz(marks[x]);
        uint32_t past_highest = 32 - (uint32_t)__builtin_clz(marks[x]);
        NodeBox column = {x, bottom + lowest, x + 1, bottom + past_highest};
        if (run.right > 0 && pays_to_join(run, column)) {
            run = node_box_union(run, column);
            continue;
        }
        if (run.right > 0 && !add_box(cover, run)) {
            return false;
        }
        run = column;
    }
    return run.right == 0 || add_box(cover, run);
}
