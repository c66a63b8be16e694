/* A fuzzer gets past neither checksums nor zstd by chance, so this one is helped. An input that
 * starts as a .lid file has its checksums made good. Any other is a row of unpacked parts with
 * "@@@@" between them: metadata, patches, texels, and for each source a window and a measurement.
 * After "####" may come the start of an imager, whose tables are filled in with the bytes that
 * follow.
 */
#include "base/crc32.h"
#include "base/maths.h"
#include "formats/container/lid_read.h"
#include "formats/lamp/lamp_colour.h"
#include "imager/imager.h"
#include "photometry/cookie_expand.h"
#include "tests/fuzz/exercise.h"

#define PART_MARK "@@@@"

enum {
    SECTIONS = 5,
    COMPACT_SECTIONS = 3,
    CRC_SIZE = 4,
    MOST_SOURCES_TRIED = 8
};

static Span take_part(Span *rest)
{
    Span part = {rest->start, 0};
    while (rest->size > 0 && !span_take_prefix(rest, PART_MARK)) {
        *rest = span_skip(*rest, 1);
        part.size++;
    }
    return part;
}

/* Texels must be as many as the patches claim, or no changed patch would ever be drawn. */
static size_t claimed_texel_bytes(Span patches)
{
    lid_cursor cursor = {.next = (const uint8_t *)patches.start, .left = patches.size};
    size_t texel_size = lid_cursor_u32(&cursor) == LID_TEXEL_HALF ? 2 : 4;
    lid_cursor_take(&cursor, 8);
    size_t count = 0;
    while (!cursor.overrun && cursor.left >= LID_PATCH_RECORD_SIZE) {
        lid_cursor_take(&cursor, 9);
        size_t stride = lid_patch_stride(lid_cursor_u16(&cursor));
        count += stride * lid_cursor_u16(&cursor);
        lid_cursor_f32(&cursor);
    }
    return MIN(count, (size_t)LID_SLICE_TEXELS / 16) * texel_size;
}

static void add_texels(Buffer *section, Span texels, size_t size)
{
    char *padded = calloc(size + 1, 1);
    if (padded) {
        memcpy(padded, texels.start, MIN(size, texels.size));
        buffer_add_compressed(section, padded, size, 1);
    }
    free(padded);
}

static void add_measurements(Buffer *index_section, Buffer *frames, Span rest)
{
    Buffer index = {0};
    for (int i = 0; i < MOST_SOURCES_TRIED && rest.size > 0; i++) {
        Span part = take_part(&rest);
        Span content = span_skip(part, sizeof(Window));
        size_t before = frames->count;
        buffer_add_compressed(frames, content.start, content.size, 1);
        BUFFER_ADD_AS(&index, uint32_t, frames->count - before);
        buffer_add(&index, part.start, part.size - content.size);
    }
    buffer_add_compressed(index_section, buffer_text(&index), index.count, 1);
    buffer_free(&index);
}

/* Takes the imager from the end of `rest`, and pads it to the size that it claims. */
static bool add_imager(Buffer *section, Span *rest)
{
    const size_t grid_offset = 28;
    const size_t head_size = grid_offset + 2 * sizeof(lid_grid);
    for (size_t at = 0; at < rest->size; at++) {
        Span imager = span_skip(*rest, at);
        if (span_take_prefix(&imager, "####")) {
            lid_cursor cursor = {.next = (const uint8_t *)imager.start, .left = imager.size};
            lid_cursor_take(&cursor, grid_offset);
            size_t width = lid_cursor_u32(&cursor) % 256;
            size_t nodes = width * (lid_cursor_u32(&cursor) % 256);
            add_texels(section, imager,
                       head_size + 2 * sizeof(float) * ((size_t)2 * LID_LENS_NODES + nodes));
            rest->size = at;
            return true;
        }
    }
    return false;
}

/* Leaves the checksums at zero. */
static void assemble(Buffer *file, Span rest)
{
    const char *tags[SECTIONS] = {LID_TAG_METADATA, LID_TAG_PATCHES, LID_TAG_TEXELS, LID_TAG_INDEX,
                                  LID_TAG_MEASUREMENTS};
    Buffer sections[SECTIONS] = {{0}};
    bool has_imager = add_imager(&sections[COMPACT_SECTIONS], &rest);
    Span metadata = take_part(&rest);
    Span patches = take_part(&rest);
    buffer_add_compressed(&sections[0], metadata.start, metadata.size, 1);
    buffer_add_compressed(&sections[1], patches.start, patches.size, 1);
    add_texels(&sections[2], take_part(&rest), claimed_texel_bytes(patches));
    size_t count = rest.size > 0 ? SECTIONS : COMPACT_SECTIONS;
    if (has_imager) {
        tags[COMPACT_SECTIONS] = LID_TAG_IMAGERS;
        count = COMPACT_SECTIONS + 1;
    } else if (count == SECTIONS) {
        add_measurements(&sections[3], &sections[4], rest);
    }
    buffer_add_text(file, LID_MAGIC);
    BUFFER_ADD_AS(file, uint32_t, LID_FORMAT_VERSION);
    BUFFER_ADD_AS(file, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(file, tags[i]);
        BUFFER_ADD_AS(file, uint32_t, 0);
        BUFFER_ADD_AS(file, uint64_t, sections[i].count);
        BUFFER_ADD_AS(file, uint32_t, 0);
    }
    BUFFER_ADD_AS(file, uint32_t, 0);
    for (size_t i = 0; i < count; i++) {
        buffer_add(file, buffer_text(&sections[i]), sections[i].count);
        buffer_free(&sections[i]);
    }
}

static void put_checksum(char *place, const char *bytes, size_t size)
{
    uint32_t crc = lid_crc32(0, bytes, size);
    memcpy(place, &crc, sizeof crc);
}

static void mend_checksums(Buffer *file)
{
    lid_cursor cursor = {.next = (const uint8_t *)file->items, .left = file->count};
    lid_cursor_take(&cursor, LID_HEADER_SIZE - sizeof(uint32_t));
    size_t head_size = LID_HEADER_SIZE + (size_t)lid_cursor_u32(&cursor) * LID_SECTION_ENTRY_SIZE;
    if (!file->items || head_size + CRC_SIZE > file->count) {
        return;
    }
    Span rest = span_skip((Span){file->items, file->count}, head_size + CRC_SIZE);
    for (size_t at = LID_HEADER_SIZE; at < head_size; at += LID_SECTION_ENTRY_SIZE) {
        lid_cursor_take(&cursor, LID_TAG_SIZE + sizeof(uint32_t));
        size_t size = lid_cursor_u64(&cursor);
        lid_cursor_u32(&cursor);
        put_checksum(file->items + at + LID_SECTION_ENTRY_SIZE - CRC_SIZE, rest.start,
                     MIN(size, rest.size));
        rest = span_skip(rest, size);
    }
    put_checksum(file->items + head_size, file->items, head_size);
}

static void exercise_colour_cookies(const lid_lamp *lamp, const float *weights)
{
    lid_colour_beam *beam = lid_colour_beam_create(lamp);
    if (!beam) {
        abort();
    }
    lid_colour_beam_combine(beam, weights);
    lid_xyz light = lid_colour_beam_at(beam, 0, 0);
    insist(light.x_cd >= 0 && light.z_cd >= 0, "X and Z are not negative", &(lid_error){0});
    lid_colour_beam_destroy(beam);
}

static void exercise_cookies(const lid_lamp *lamp)
{
    lid_error error = {0};
    size_t count = lid_source_count(lamp);
    float *weights = calloc(count, sizeof *weights);
    lid_beam *beam = lid_beam_create(lamp);
    if (!weights || !beam) {
        abort();
    }
    for (size_t i = 0; i < MIN(count, (size_t)MOST_SOURCES_TRIED); i++) {
        Distribution table;
        insist(cookie_expand(&table, lamp, i, (NodeBox){0}, &error), "a cookie expands", &error);
        distribution_free(&table);
        weights[i] = 1;
    }
    const lid_imager *imager = lid_imager_at(lamp, 0);
    if (imager) {
        size_t pixels = (size_t)imager->columns * imager->rows;
        uint8_t *values = calloc(pixels, 1);
        insist(values != NULL, "there is memory", &error);
        memset(values, UINT8_MAX, pixels / 3);
        lid_beam_set_frame(beam, 0,
                           &(lid_frame){values, LID_FRAME_U8, imager->columns, imager->rows});
        free(values);
    }
    lid_beam_combine(beam, weights);
    const lid_grid *grid = lid_lamp_grid(lamp);
    float corner_cd = lid_beam_candela(beam, (float)grid->h_first_deg, (float)grid->v_first_deg);
    insist(isfinite(corner_cd + lid_beam_candela(beam, 0, 0)), "a beam is finite", &error);
    if (lid_lamp_colours(lamp)) {
        exercise_colour_cookies(lamp, weights);
    }
    lid_beam_destroy(beam);
    free(weights);
}

static void exercise_measurements(Span file)
{
    Lamp lamp = {0};
    Coder coder = {0};
    lid_error error = {0};
    bool ok = lid_read_memory(&lamp, file, "input", &error) && !lamp.is_compact;
    for (size_t i = 0; ok && i < lamp.sources.count; i++) {
        Distribution table;
        if (lamp_read_source(&lamp, i, &coder, &table, &error)) {
            double sum = distribution_cd(&table, (Angles){0, 0}) + distribution_flux_lm(&table);
            insist(isfinite(sum), "a source is finite", &error);
        }
        distribution_free(&table);
    }
    if (ok) {
        Lamp excess;
        excess_lamp_create(&excess, &lamp, &error);
        lamp_free(&excess);
    }
    coder_free(&coder);
    lamp_free(&lamp);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer file = {0};
    if (size >= LID_MAGIC_SIZE && memcmp(data, LID_MAGIC, LID_MAGIC_SIZE) == 0) {
        buffer_add(&file, data, size);
    } else {
        assemble(&file, (Span){(const char *)data, size});
    }
    mend_checksums(&file);
    lid_lamp *lamp = lid_open_memory(file.items, file.count, NULL);
    if (lamp && is_quick_grid(lid_lamp_grid(lamp))) {
        exercise_cookies(lamp);
    }
    lid_close(lamp);
    exercise_measurements((Span){file.items, file.count});
    buffer_free(&file);
    return 0;
}
