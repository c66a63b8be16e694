/* How many pixels a point has. Text and controls are laid out in points, so that they stay
 * readable on a dense display. */
#ifndef LID_UI_SCALE_H
#define LID_UI_SCALE_H

#include "tools/lidview/viewer/settings.h"

#include <SDL.h>

/* The window's least size is in points. */
enum {
    LEAST_WINDOW_WIDTH = 760,
    LEAST_WINDOW_HEIGHT = 400
};

/* With no window, it goes by the picture's size: 2 for 4K. */
void ui_scale_follow_picture(Settings *settings);

/* Asks the desktop for its scale. Unless --size was given, it makes the size suit the first
 * display. Needs SDL's video. */
void ui_scale_size_window(Settings *settings);

/* Takes the scale of the display that the window is on, as far as the window has room for it. */
void ui_scale_follow_window(Settings *settings, SDL_Window *window);

#endif
