/* What the window reads back from the GPU: the pick under the pointer, the lux for isolux lines,
 * the pins, and the exposure to lock. It asks after one picture, and takes the answer before a
 * later one, so it never waits. */
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/window/ui.h"

enum {
    /* A pick in a moving picture costs a second, small picture. Nobody reads figures faster than
     * this. */
    PICTURES_PER_PICK = 8
};

void late_reads_mark_due(Ui *ui, bool has_new_picture)
{
    ui->reads.pick_is_due = true;
    ui->reads.pictures_since_pick += has_new_picture;
    ui->reads.lux_is_due |= has_new_picture;
    ui->reads.pins_are_due |= has_new_picture;
}

static void start_pick(Ui *ui, Box picture)
{
    LateReads *reads = &ui->reads;
    if (!reads->pick_is_due || pick_is_under_way(&reads->pick) ||
        (shot_is_too_rough_to_pick(&ui->viewer->shot) &&
         reads->pictures_since_pick < PICTURES_PER_PICK)) {
        return;
    }
    reads->pick_is_due = false;
    Probe *asked = &reads->asked;
    *asked = ui->probe;
    if (box_holds(picture, ui->pointer.x, ui->pointer.y)) {
        *asked = (Probe){true, (int)(ui->pointer.x - picture.x), (int)ui->pointer.y};
    }
    if (!asked->is_set || asked->x >= picture.width || asked->y >= picture.height) {
        ui->controls_are_behind |= ui->probe.is_set;
        ui->probe.is_set = false;
        return;
    }
    const Viewer *half = viewer_at_row(ui->viewer, asked->y);
    renderer_start_pick(half->renderer, &half->shot, asked->x, asked->y - half->top, &reads->pick);
    reads->pictures_since_pick = 0;
}

static bool lux_is_under_way(const Viewer *viewer)
{
    const Viewer *last = viewer->other ? viewer->other : viewer;
    return readback_is_under_way(&last->lux_map.readback);
}

static bool pins_are_under_way(const Viewer *viewer)
{
    return pin_meters_are_under_way(&(viewer->other ? viewer->other : viewer)->pins);
}

static void start_pins(Ui *ui)
{
    Viewer *viewer = ui->viewer;
    if (ui->reads.pins_are_due && !pins_are_under_way(viewer)) {
        ui->overlay_is_stale |= viewer->settings->pins.count < viewer->pins.reading_count;
        viewer_start_pins(viewer);
        ui->reads.pins_are_due = false;
    }
}

void late_reads_start(Ui *ui, Box picture)
{
    start_pick(ui, picture);
    start_pins(ui);
    if (!ui->viewer->settings->shows_isolux) {
        /* Lines that are switched on again must not start as those of an old picture. */
        for (Viewer *half = ui->viewer; half; half = half->other) {
            lux_map_free(&half->lux_map);
        }
        ui->reads.lux_is_due = true;
    } else if (ui->reads.lux_is_due && !lux_is_under_way(ui->viewer)) {
        viewer_start_lux_maps(ui->viewer);
        ui->reads.lux_is_due = false;
    }
}

void late_reads_take(Ui *ui)
{
    if (readback_has_arrived(&ui->viewer->stops_to_lock)) {
        eye_finish_locking(ui->viewer);
    }
    if (pick_has_arrived(&ui->reads.pick)) {
        ui->probe = ui->reads.asked;
        ui->probe.pick = pick_finish(&ui->reads.pick);
        ui->probe.pedestrian =
            pedestrian_reading_at(viewer_at_row(ui->viewer, ui->probe.y), ui->probe.pick.surface);
        ui->controls_are_behind = true;
    }
    for (Viewer *half = ui->viewer; half; half = half->other) {
        if (pin_meters_have_arrived(&half->pins)) {
            pin_meters_finish(&half->pins);
            ui->overlay_is_stale = true;
        }
        if (readback_has_arrived(&half->lux_map.readback)) {
            lux_map_finish(&half->lux_map);
            ui->overlay_is_stale = true;
        }
    }
}

bool late_reads_are_under_way(const Ui *ui)
{
    return pick_is_under_way(&ui->reads.pick) || lux_is_under_way(ui->viewer) ||
           pins_are_under_way(ui->viewer) || readback_is_under_way(&ui->viewer->stops_to_lock);
}
