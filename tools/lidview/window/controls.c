/* Draws the panel, the source map and the help. */
#include "formats/base/clock.h"
#include "tools/lidview/window/ui.h"

static void draw_pane(Ui *ui, Pane *pane, Box box, void (*draw)(Ui *ui, cairo_t *cr))
{
    cairo_t *cr = pane_begin(pane, box);
    cairo_translate(cr, -box.x, -box.y);
    cairo_scale(cr, ui_scale(ui), ui_scale(ui));
    draw(ui, cr);
    pane_end(pane, cr);
}

void ui_draw_controls(Ui *ui)
{
    Box picture = ui_picture_box(ui);
    if (ui->shows_panel) {
        draw_pane(ui, &ui->panel, (Box){0, 0, picture.x, ui->height}, panel_draw);
    }
    if (ui->shows_map) {
        draw_pane(ui, &ui->map_pane, ui_map_box(ui), source_map_draw);
    }
    if (ui->shows_help) {
        draw_pane(ui, &ui->help, (Box){0, 0, ui->width, ui->height}, keys_draw_help);
    }
    ui->pointer.pressed = false;
    ui->pointer.released = 0;
    ui->pointer.wheel = 0;
    ui->controls_are_behind = false;
    ui->controls_drawn_s = clock_s();
}
