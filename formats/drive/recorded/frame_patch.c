#include "formats/drive/recorded/frame_patch.h"

#include "base/maths.h"
#include "imager/imager.h"

#include <string.h>
#include <zstd.h>

enum {
    ZSTD_LEVEL = 1, /* a video is packed as it plays */
    LEAST_GAP = 8   /* fewer equal pixels than this cost less within a run than a new run does */
};

typedef struct Run {
    uint32_t skipped, count;
} Run;

static void fill_white(void *values, lid_frame_format format, size_t count)
{
    if (format != LID_FRAME_FLOAT) {
        memset(values, UINT8_MAX, count * format);
    }
    for (size_t i = 0; format == LID_FRAME_FLOAT && i < count; i++) {
        ((float *)values)[i] = 1;
    }
}

typedef struct RowPair {
    const char *base, *values;
    size_t columns, value_size;
} RowPair;

static bool differs_at(RowPair row, size_t column)
{
    size_t offset = column * row.value_size;
    return row.base[offset] != row.values[offset] ||
           (row.value_size > 1 &&
            memcmp(row.base + offset, row.values + offset, row.value_size) != 0);
}

/* `skipped` counts the pixels since the last run, from row to row. */
static void add_runs_of_row(Buffer *runs, RowPair row, uint32_t *skipped)
{
    if (memcmp(row.base, row.values, row.columns * row.value_size) == 0) {
        *skipped += (uint32_t)row.columns;
        return;
    }
    for (size_t first = 0, end = 0; first < row.columns; first = end) {
        end = first + 1;
        if (!differs_at(row, first)) {
            ++*skipped;
            continue;
        }
        for (size_t column = end; column < MIN(row.columns, end + LEAST_GAP); column++) {
            end = differs_at(row, column) ? column + 1 : end;
        }
        buffer_add(runs, &(Run){*skipped, (uint32_t)(end - first)}, sizeof(Run));
        buffer_add(runs, row.values + first * row.value_size, (end - first) * row.value_size);
        *skipped = 0;
    }
}

void frame_patch_make(Buffer *patch, const lid_frame *base, const lid_frame *frame)
{
    Buffer white = {0};
    Buffer runs = {0};
    BUFFER_ADD_AS(&runs, uint8_t, frame->format);
    if (buffer_extend(&white, (size_t)frame->columns * frame->format)) {
        fill_white(white.items, frame->format, frame->columns);
    }
    uint32_t skipped = 0;
    for (size_t row = 0; !white.failed && row < frame->rows; row++) {
        RowPair pair = {base ? lid_frame_row(base, row) : white.items, lid_frame_row(frame, row),
                        frame->columns, frame->format};
        add_runs_of_row(&runs, pair, &skipped);
    }
    patch->failed |= white.failed || runs.failed;
    if (runs.count > 1) {
        buffer_add_compressed(patch, runs.items, runs.count, ZSTD_LEVEL);
    }
    buffer_free(&white);
    buffer_free(&runs);
}

static bool fail_as_damaged(lid_error *error)
{
    return lid_fail(error, NULL, 0, "the frame's data is damaged or cut short");
}

static bool unpack(Buffer *runs, const Buffer *patch, size_t pixel_count, lid_error *error)
{
    /* zstd's two codes for no size are larger than any true one. */
    unsigned long long size = ZSTD_getFrameContentSize(patch->items, patch->count);
    if (size == 0 || size > 1 + pixel_count * (sizeof(Run) + sizeof(float))) {
        return fail_as_damaged(error);
    }
    buffer_truncate(runs, 0);
    if (!buffer_extend(runs, size)) {
        return lid_fail_memory(error);
    }
    return ZSTD_decompress(runs->items, size, patch->items, patch->count) == size ||
           fail_as_damaged(error);
}

static bool take_format(PatchedFrame *patched, int format, size_t pixel_count, lid_error *error)
{
    lid_frame *frame = &patched->frame;
    if (frame->values) {
        return format == (int)frame->format ||
               lid_fail(error, NULL, 0, "the masks do not have the bit depth of their picture");
    }
    if (format != LID_FRAME_U8 && format != LID_FRAME_U16 && format != LID_FRAME_FLOAT) {
        return fail_as_damaged(error);
    }
    frame->format = (lid_frame_format)format;
    buffer_truncate(&patched->values, 0);
    if (!buffer_extend(&patched->values, pixel_count * frame->format)) {
        return lid_fail_memory(error);
    }
    fill_white(patched->values.items, frame->format, pixel_count);
    frame->values = patched->values.items;
    return true;
}

bool patched_frame_apply(PatchedFrame *patched, const Buffer *patch, lid_error *error)
{
    size_t pixel_count = (size_t)patched->frame.columns * patched->frame.rows;
    Buffer *runs = &patched->runs;
    if (patch->count == 0) {
        return true;
    }
    if (!unpack(runs, patch, pixel_count, error) ||
        !take_format(patched, runs->items[0], pixel_count, error)) {
        return false;
    }
    size_t value_size = patched->frame.format;
    for (size_t at = 1, pixel = 0; at < runs->count;) {
        Run run;
        if (runs->count - at < sizeof run) {
            return fail_as_damaged(error);
        }
        memcpy(&run, runs->items + at, sizeof run);
        at += sizeof run;
        pixel += run.skipped;
        size_t size = run.count * value_size;
        if (pixel + run.count > pixel_count || size > runs->count - at) {
            return fail_as_damaged(error);
        }
        memcpy(patched->values.items + pixel * value_size, runs->items + at, size);
        at += size;
        pixel += run.count;
    }
    return true;
}

void patched_frame_free(PatchedFrame *patched)
{
    buffer_free(&patched->values);
    buffer_free(&patched->runs);
    *patched = (PatchedFrame){0};
}
