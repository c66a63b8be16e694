#include "formats/container/scan_section.h"

#include "core/reading/container.h"

#include <stdlib.h>

/* Thousands of pixels share their axes and steps, so a record has those only where they change. */
enum {
    HAS_AXES = 1,
    HAS_STEPS = 2,
    ENDS_SOURCE = 4,
    MOST_SCANS_OF_SOURCE = 256
};

static unsigned changes_between(const Scan *scan, const Scan *before)
{
    if (!before) {
        return HAS_AXES | HAS_STEPS;
    }
    bool same_axes = scan->geometry == before->geometry &&
                     orientation_equal(scan->orientation, before->orientation);
    bool same_steps = scan->h_step_deg == before->h_step_deg &&
                      scan->v_step_deg == before->v_step_deg &&
                      scan->coarse_v_step_deg == before->coarse_v_step_deg;
    return (same_axes ? 0U : HAS_AXES) | (same_steps ? 0U : HAS_STEPS);
}

static void write_record(Buffer *out, const Scan *scan, unsigned flags)
{
    BUFFER_ADD_AS(out, uint8_t, flags);
    if (flags & HAS_AXES) {
        BUFFER_ADD_AS(out, uint8_t, scan->geometry);
        buffer_add(out, &scan->orientation, sizeof scan->orientation);
    }
    if (flags & HAS_STEPS) {
        const double steps_deg[] = {scan->h_step_deg, scan->v_step_deg, scan->coarse_v_step_deg};
        buffer_add(out, steps_deg, sizeof steps_deg);
    }
    const double band_deg[] = {scan->fine_bottom_deg, scan->fine_top_deg};
    buffer_add(out, &scan->window, sizeof scan->window);
    buffer_add(out, band_deg, sizeof band_deg);
}

void scans_write(const Lamp *lamp, Buffer *content)
{
    const Scan *before = NULL;
    for (size_t source = 0; source < lamp->sources.count; source++) {
        const ScanList *scans = &lamp->sources.items[source].scans;
        size_t count = MIN(scans->count, MOST_SCANS_OF_SOURCE);
        for (size_t i = 0; i < count; i++) {
            const Scan *scan = &scans->items[i];
            write_record(content, scan,
                         changes_between(scan, before) | (i + 1 == count ? ENDS_SOURCE : 0U));
            before = scan;
        }
    }
}

/* On entry, `scan` holds the previous record, whose axes and steps this one may reuse. Returns the
 * record's flags. */
static unsigned read_record(lid_cursor *in, Scan *scan)
{
    unsigned flags = lid_cursor_u8(in);
    if (flags & HAS_AXES) {
        scan->geometry = (Geometry)lid_cursor_u8(in);
        lid_cursor_copy(in, &scan->orientation, sizeof scan->orientation);
    }
    if (flags & HAS_STEPS) {
        scan->h_step_deg = lid_cursor_f64(in);
        scan->v_step_deg = lid_cursor_f64(in);
        scan->coarse_v_step_deg = lid_cursor_f64(in);
    }
    lid_cursor_copy(in, &scan->window, sizeof scan->window);
    scan->fine_bottom_deg = lid_cursor_f64(in);
    scan->fine_top_deg = lid_cursor_f64(in);
    return flags;
}

static bool read_records(Lamp *lamp, lid_cursor in, lid_error *error)
{
    Scan scan = {0};
    size_t source = 0;
    while (source < lamp->sources.count) {
        ScanList *scans = &lamp->sources.items[source].scans;
        unsigned flags = read_record(&in, &scan);
        if (in.overrun || !scan_is_valid(&scan) || scans->count == MOST_SCANS_OF_SOURCE) {
            break;
        }
        if (!LIST_PUSH(*scans, scan)) {
            return lid_fail_memory(error);
        }
        source += (flags & ENDS_SOURCE) != 0;
    }
    return (source == lamp->sources.count && in.left == 0) ||
           lid_fail_damaged(error, lamp->container, "its scans do not fit its sources");
}

bool scans_read(Lamp *lamp, lid_error *error)
{
    if (!lid_container_find(lamp->container, LID_TAG_SCANS)) {
        return true;
    }
    lid_bytes content = {0};
    bool ok = lid_container_unpack(lamp->container, LID_TAG_SCANS, &content, error) &&
              read_records(lamp, (lid_cursor){content.data, content.size}, error);
    free(content.data);
    return ok;
}
