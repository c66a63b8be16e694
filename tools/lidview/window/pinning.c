/* Setting and removing pins with the pointer. */
#include "tools/lidview/window/ui.h"

#include <string.h>

#define GRIP_POINTS 10.0 /* how near to a pin the pointer must be, to remove it */

static ptrdiff_t pin_near(const Ui *ui, const Viewer *half, int x, int y)
{
    const Pins *pins = &half->settings->pins;
    double least_px = GRIP_POINTS * ui_scale(ui);
    ptrdiff_t nearest = -1;
    for (size_t i = 0; i < pins->count; i++) {
        double pin_x = 0;
        double pin_y = 0;
        if (pin_find_pixel(&half->shot, pins->places_m[i], &pin_x, &pin_y) &&
            hypot(pin_x - x, pin_y - y) < least_px) {
            least_px = hypot(pin_x - x, pin_y - y);
            nearest = (ptrdiff_t)i;
        }
    }
    return nearest;
}

static void remove_pin(Ui *ui, size_t index)
{
    Pins *pins = &ui->viewer->settings->pins;
    pins->count--;
    memmove(&pins->places_m[index], &pins->places_m[index + 1],
            (pins->count - index) * sizeof *pins->places_m);
    ui_say(ui, "Removed pin %zu", index + 1);
}

static void add_pin(Ui *ui, SurfacePoint surface)
{
    Pins *pins = &ui->viewer->settings->pins;
    if (surface.is_sky || glms_vec3_max(glms_vec3_abs(surface.position_m)) > FARTHEST_PLACE_M) {
        ui_say(ui, "There is nothing to pin there");
    } else if (pins->count == MOST_PINS) {
        ui_say(ui, "There are %d pins already; Shift+Z removes them all", MOST_PINS);
    } else {
        vec3s *place_m = &pins->places_m[pins->count++];
        for (size_t axis = 0; axis < 3; axis++) { /* to a millimetre, for a tidy set-up */
            place_m->raw[axis] = (float)(round(1000.0 * surface.position_m.raw[axis]) / 1000 + 0.0);
        }
        ui_say(ui, "Pin %zu is at %g,%g,%g", pins->count, place_m->x, place_m->y, place_m->z);
    }
}

void ui_toggle_pin(Ui *ui)
{
    bool drew = false;
    lid_error error;
    if (!box_holds(ui->overlay.box, ui->pointer.x, ui->pointer.y)) {
        ui_say(ui, "Point at the picture to set a pin");
        return;
    }
    if (!viewer_update(ui->viewer, &drew, &error)) { /* earlier events may have moved the camera */
        ui_show_error(ui, &error);
        return;
    }
    const Viewer *half = viewer_at_row(ui->viewer, (int)ui->pointer.y);
    int x = (int)(ui->pointer.x - ui->overlay.box.x);
    int y = (int)ui->pointer.y - half->top;
    ptrdiff_t near = pin_near(ui, half, x, y);
    if (near >= 0) {
        remove_pin(ui, (size_t)near);
    } else {
        add_pin(ui, renderer_pick(half->renderer, &half->shot, x, y).surface);
    }
    late_reads_mark_due(ui, true);
}

void ui_remove_pins(Ui *ui)
{
    ui->viewer->settings->pins.count = 0;
    ui_say(ui, "Removed all pins");
    late_reads_mark_due(ui, true);
}
