#include "formats/drive/recording.h"

#include "formats/base/number.h"
#include "formats/tables/csv_write.h"

#include <stdio.h>

enum {
    MOST_KEPT_NOTE_BYTES = 1 << 22
};

static size_t side_count(const Recording *recording)
{
    return recording->has_both_sides ? 2 : 1;
}

static void add_header(Buffer *out, const Recording *recording)
{
    buffer_add_text(out, "time");
    for (size_t side = 0; side < side_count(recording); side++) {
        const Lamp *lamp = recording->timeline.lamps[side];
        const char *prefix = side == 0 ? "left " : "right ";
        for (size_t i = 0; i < lamp->sources.count; i++) {
            char name[256];
            snprintf(name, sizeof name, "%s%s", recording->has_both_sides ? prefix : "",
                     lamp->sources.items[i].name);
            buffer_add_text(out, ",");
            csv_add_text(out, name);
        }
    }
    buffer_add_text(out, "\n");
}

static void add_row(Buffer *out, const Recording *recording, size_t row)
{
    const Timeline *timeline = &recording->timeline;
    buffer_printf(out, "%.2f", timeline->times_s.items[row]);
    for (size_t side = 0; side < side_count(recording); side++) {
        const float *weights = timeline_weights(timeline, row, side);
        for (size_t i = 0; i < timeline->lamps[side]->sources.count; i++) {
            buffer_add_text(out, ",");
            buffer_add_text(out, number_format_float(weights[i]).text);
        }
    }
    buffer_add_text(out, "\n");
    buffer_add_text(out, buffer_text(&recording->notes.items[row]));
}

static bool sides_agree(const Timeline *timeline, const float *left, const float *right)
{
    return timeline->lamps[0] == timeline->lamps[1] &&
           memcmp(left, right, timeline->lamps[0]->sources.count * sizeof *left) == 0;
}

/* Keeps the last row, so that the next can be compared with it. */
static void forget_written_rows(Recording *recording)
{
    timeline_drop_rows(&recording->timeline, recording->timeline.times_s.count - 1);
    for (size_t row = 0; row < recording->notes.count; row++) {
        buffer_free(&recording->notes.items[row]);
    }
    recording->notes.count = 1;
}

/* Takes over the notes. */
static bool keep_row(Recording *recording, double time_s, LampsDoing doing, Buffer notes,
                     lid_error *error)
{
    if (notes.failed || !LIST_PUSH(recording->notes, notes)) {
        buffer_free(&notes);
        return lid_fail_memory(error);
    }
    recording->notes_size += notes.count;
    recording->row_count++;
    return timeline_add(&recording->timeline, time_s, doing.cycles[0]->commands,
                        doing.cycles[1]->commands, error);
}

bool recording_add(Recording *recording, double time_s, LampsDoing doing, lid_error *error)
{
    Timeline *timeline = &recording->timeline;
    const float *left = doing.cycles[0]->commands;
    const float *right = doing.cycles[1]->commands;
    Buffer notes = {0};
    note_writer_add(&recording->writer, doing, &notes);
    if (notes.count == 0 && !notes.failed && timeline_ends_with(timeline, left, right)) {
        return true;
    }
    size_t written = timeline->times_s.count;
    if (!keep_row(recording, time_s, doing, notes, error)) {
        return false;
    }
    /* A video is too large to keep for a rewriting that may never come, so it comes now. */
    bool is_too_large = recording->notes_size > MOST_KEPT_NOTE_BYTES;
    if (!recording->has_both_sides &&
        (!sides_agree(timeline, left, right) ||
         (is_too_large && file_is_replaceable(recording->file.path)))) {
        recording->has_both_sides = true;
        growing_file_close(&recording->file);
        written = 0;
    }
    Buffer out = {0};
    if (written == 0) {
        add_header(&out, recording);
    }
    for (size_t row = written; row < timeline->times_s.count; row++) {
        add_row(&out, recording, row);
    }
    bool ok = growing_file_add(&recording->file, &out, error);
    buffer_free(&out);
    if (recording->has_both_sides || is_too_large) {
        forget_written_rows(recording);
    }
    return ok;
}

void recording_close(Recording *recording)
{
    growing_file_close(&recording->file);
    timeline_free(&recording->timeline);
    for (size_t row = 0; row < recording->notes.count; row++) {
        buffer_free(&recording->notes.items[row]);
    }
    free(recording->notes.items);
    note_writer_free(&recording->writer);
    *recording = (Recording){0};
}
