/* KTX 2: an R32_SFLOAT texture array under zstd, with a slice for each source. KTX itself calls the
 * slices layers. */
#include "base/maths.h"
#include "base/nodes.h"
#include "formats/drive/currents.h"
#include "formats/lamp/export_job.h"
#include "photometry/resample.h"

#include <jansson.h>

enum {
    VK_FORMAT_R32_SFLOAT = 100,
    SCHEME_ZSTD = 2,
    DESCRIPTOR_OFFSET = 104
};
#define MOST_RAW_BYTES ((uint64_t)1 << 31)

/* All slices have the size of the largest source. Each has its own offset on one common grid. */
typedef struct Stack {
    const Lamp *lamp;
    Coder coder;
    lid_grid grid;
    Angles finest_step; /* of the sources */
    Window *windows;
    uint32_t width, height;
} Stack;

static bool survey(Stack *stack, lid_error *error)
{
    const Lamp *lamp = stack->lamp;
    Footprint all = {0};
    for (size_t i = 0; i < lamp->sources.count; i++) {
        Distribution table;
        if (!lamp_read_source(lamp, i, &stack->coder, &table, error)) {
            return false;
        }
        Footprint footprint = footprint_of(&table);
        stack->windows[i] = footprint.window;
        all = i > 0 ? footprint_union(all, footprint) : footprint;
        distribution_free(&table);
    }
    stack->grid = footprint_grid(all);
    stack->finest_step = (Angles){all.h.least_step_deg, all.v.least_step_deg};
    stack->width = stack->height = 2;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        NodeBox box = grid_nodes_in(&stack->grid, stack->windows[i]);
        stack->width = MAX(stack->width, box.right - box.left);
        stack->height = MAX(stack->height, box.top - box.bottom);
    }
    return (uint64_t)stack->width * stack->height * lamp->sources.count * sizeof(float) <=
               MOST_RAW_BYTES ||
           lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                       "%zu layers of %u x %u are past the limit of 2 GiB", lamp->sources.count,
                       stack->width, stack->height);
}

static lid_grid layer_grid(const Stack *stack, size_t source)
{
    lid_grid grid = stack->grid;
    NodeBox box = grid_nodes_in(&grid, stack->windows[source]);
    grid.h_first_deg += grid.h_step_deg * MIN(box.left, grid.width - stack->width);
    grid.v_first_deg += grid.v_step_deg * MIN(box.bottom, grid.height - stack->height);
    grid.width = stack->width;
    grid.height = stack->height;
    return grid;
}

static bool add_slice(Stack *stack, size_t source, Buffer *raw, lid_error *error)
{
    lid_grid grid = layer_grid(stack, source);
    Distribution table;
    Distribution slice = {0};
    bool ok = lamp_read_source(stack->lamp, source, &stack->coder, &table, error) &&
              distribution_create_on_grid(&slice, &grid, error) &&
              distribution_add(&slice, &table, 1, error);
    for (size_t y = grid.height; ok && y-- > 0;) {
        buffer_add(raw, slice.cd + y * grid.width, grid.width * sizeof(float));
    }
    distribution_free(&slice);
    distribution_free(&table);
    return ok && buffer_check(raw, error);
}

static void add_pair(Buffer *out, const char *key, const char *value)
{
    BUFFER_ADD_AS(out, uint32_t, strlen(key) + strlen(value) + 2);
    buffer_add_string(out, key);
    buffer_add_string(out, value);
    buffer_add(out, "\0\0\0", (4 - out->count % 4) % 4);
}

static void add_json_pair(Buffer *out, const char *key, json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(9));
    add_pair(out, key, text ? text : "");
    out->failed |= !text;
    free(text);
    json_decref(value);
}

/* Null for a source that states none. */
static json_t *full_currents_as_json(const Lamp *lamp)
{
    float *currents_a = lamp_full_currents_a(lamp);
    json_t *list = currents_a ? json_array() : NULL;
    for (size_t i = 0; list && i < lamp->sources.count; i++) {
        json_array_append_new(list, currents_a[i] > 0 ? json_real(currents_a[i]) : json_null());
    }
    free(currents_a);
    return list;
}

/* In the order of their keys, as the format wants. */
static void add_pairs(Buffer *out, const Stack *stack, const ExportNotes *notes)
{
    const Lamp *lamp = stack->lamp;
    json_t *names = json_array();
    json_t *corners = json_array();
    json_t *modes = json_object();
    for (size_t i = 0; i < lamp->sources.count; i++) {
        lid_grid grid = layer_grid(stack, i);
        json_array_append_new(names, json_string(lamp->sources.items[i].name));
        json_array_append_new(corners,
                              json_pack("[ff]", grid.h_first_deg, grid_window(&grid).top_deg));
    }
    for (size_t mode = 0; mode < lamp->modes.count; mode++) {
        json_t *weights = json_array();
        for (size_t i = 0; i < lamp->sources.count; i++) {
            json_array_append_new(weights, json_real(lamp->modes.items[mode].weights[i]));
        }
        json_object_set_new(modes, lamp->modes.items[mode].name, weights);
    }
    add_pair(out, "KTXorientation", "rd");
    add_pair(out, "KTXwriter", "lidpack " LID_VERSION);
    add_json_pair(out, "lid.first_texel_deg", corners);
    add_json_pair(out, "lid.full_current_a", full_currents_as_json(lamp));
    add_json_pair(out, "lid.history", export_notes_as_json(notes));
    add_json_pair(out, "lid.modes", modes);
    add_json_pair(out, "lid.scale_cd", json_integer(1));
    add_json_pair(out, "lid.sources", names);
    add_json_pair(out, "lid.step_deg",
                  json_pack("[ff]", stack->grid.h_step_deg, -stack->grid.v_step_deg));
}

static void assemble(Buffer *out, const Stack *stack, const Buffer *pairs, const Buffer *level,
                     size_t raw_size)
{
    /* One linear, signed float channel, red. */
    static const uint32_t descriptor[] = {
        44, 0, 0x00280002, 0x00010101, 0, sizeof(float), 0, 0xC01F0000, 0, 0xBF800000, 0x3F800000};
    const uint32_t pairs_offset = DESCRIPTOR_OFFSET + sizeof descriptor;
    const uint32_t head[] = {VK_FORMAT_R32_SFLOAT,
                             sizeof(float),
                             stack->width,
                             stack->height,
                             0,
                             (uint32_t)stack->lamp->sources.count,
                             1,
                             1,
                             SCHEME_ZSTD,
                             DESCRIPTOR_OFFSET,
                             sizeof descriptor,
                             pairs_offset,
                             (uint32_t)pairs->count};
    const uint64_t index[] = {0, 0, pairs_offset + pairs->count, level->count, raw_size};
    buffer_add_text(out, "\xABKTX 20\xBB\r\n\x1A\n");
    buffer_add(out, head, sizeof head);
    buffer_add(out, index, sizeof index);
    buffer_add(out, descriptor, sizeof descriptor);
    buffer_add(out, pairs->items, pairs->count);
    buffer_add(out, level->items, level->count);
    out->failed |= pairs->failed || level->failed;
}

static bool ktx2_write(Export *job, Buffer *out, lid_error *error)
{
    Stack stack = {.lamp = job->lamp, .windows = calloc(job->lamp->sources.count, sizeof(Window))};
    Buffer raw = {0};
    Buffer level = {0};
    Buffer pairs = {0};
    bool ok = (stack.windows || lid_fail_memory(error)) && survey(&stack, error);
    for (size_t i = 0; ok && i < job->lamp->sources.count; i++) {
        ok = add_slice(&stack, i, &raw, error);
    }
    if (ok) {
        buffer_add_compressed(&level, raw.items, raw.count, ZSTD_CLEVEL_DEFAULT);
        add_pairs(&pairs, &stack, &job->notes);
        assemble(out, &stack, &pairs, &level, raw.count);
        Angles step = {stack.grid.h_step_deg, stack.grid.v_step_deg};
        export_warn_if_coarser(job, NULL, step, stack.finest_step);
    }
    buffer_free(&raw);
    buffer_free(&level);
    buffer_free(&pairs);
    coder_free(&stack.coder);
    free(stack.windows);
    return ok;
}

const Writer ktx2_writer = {"ktx2", .takes_whole_lamp = true, .photometries = "a",
                            .write = ktx2_write};
