/* Where the panel, the picture and the source map lie in the window. */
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

Box ui_map_box(const Ui *ui)
{
    Box picture = ui_picture_box(ui);
    return (Box){picture.x, picture.height, picture.width, round(MAP_HEIGHT * ui_scale(ui))};
}
