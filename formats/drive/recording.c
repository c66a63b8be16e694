#include "formats/drive/recording.h"

#include "formats/base/number.h"
#include "formats/tables/csv_write.h"

#include <stdio.h>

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
}

static bool sides_agree(const Timeline *timeline, const float *left, const float *right)
{
    return timeline->lamps[0] == timeline->lamps[1] &&
           memcmp(left, right, timeline->lamps[0]->sources.count * sizeof *left) == 0;
}

bool recording_add(Recording *recording, double time_s, const float *left, const float *right,
                   lid_error *error)
{
    Timeline *timeline = &recording->timeline;
    size_t written = timeline->times_s.count;
    if (!timeline_add(timeline, time_s, left, right, error)) {
        return false;
    }
    if (timeline->times_s.count == written) {
        return true;
    }
    if (!recording->has_both_sides && !sides_agree(timeline, left, right)) {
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
    if (recording->has_both_sides) {
        timeline_drop_rows(timeline, timeline->times_s.count - 1);
    }
    return ok;
}

void recording_close(Recording *recording)
{
    growing_file_close(&recording->file);
    timeline_free(&recording->timeline);
}
