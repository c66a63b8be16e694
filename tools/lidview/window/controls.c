/* Where the panel, the source map and the help lie in the window. */
#include "formats/base/clock.h"
#include "tools/lidview/window/ui.h"

enum {
    PANEL_WIDTH = 320,
    MAP_HEIGHT = 156
};

Box ui_picture_box(const Ui *ui)
{
    double left = ui->shows_panel ? round(PANEL_WIDTH * ui_scale(ui)) : 0;
    return (Box){left, 0, fmax(ui->width - left, 16),
                 fmax(ui->height - (ui->shows_map ? round(MAP_HEIGHT * ui_scale(ui)) : 0), 16)};
}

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
        Box map = {picture.x, picture.height, picture.width, round(MAP_HEIGHT * ui_scale(ui))};
        draw_pane(ui, &ui->map_pane, map, source_map_draw);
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
