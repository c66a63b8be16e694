#include "tools/lidview/window/ui_scale.h"

#include "base/maths.h"
#include "tools/lidview/window/desktop_dpi.h"

#define PLAIN_DPI 96.0
#define LEAST_DENSE_DPI 140.0 /* below this, desktops do not scale either */
#define FULL_HD_WIDTH 1920.0
#define FULL_HD_HEIGHT 1080.0

static double in_steps(double scale, double step)
{
    return CLAMP(floor(scale / step) * step, 1, LARGEST_UI_SCALE);
}

static double scale_of_size(int width, int height)
{
    return in_steps(fmin(width / FULL_HD_WIDTH, height / FULL_HD_HEIGHT), 0.5);
}

void ui_scale_follow_picture(Settings *settings)
{
    settings->ui_scale = settings->wanted_ui_scale > 0
                             ? settings->wanted_ui_scale
                             : scale_of_size(settings->width, settings->height);
}

static double scale_of_density(double dpi)
{
    return in_steps(dpi / PLAIN_DPI + 0.125, 0.25);
}

/* Many displays state a wrong size or none, so their number of pixels counts too. */
static double scale_of_display(int display)
{
    SDL_Rect bounds = {0};
    float dpi = 0;
    SDL_GetDisplayBounds(display, &bounds);
    SDL_GetDisplayDPI(display, NULL, &dpi, NULL);
    return fmax(dpi >= LEAST_DENSE_DPI ? scale_of_density(dpi) : 1,
                scale_of_size(bounds.w, bounds.h));
}

/* 0 if the desktop has none. Wayland's compositor enlarges the whole window itself. */
static double scale_of_desktop(void)
{
    if (strcmp(SDL_GetCurrentVideoDriver(), "wayland") == 0) {
        return 1;
    }
    double dpi = desktop_dpi();
    return dpi > 0 ? scale_of_density(dpi) : 0;
}

static double wanted_scale(const Settings *settings, int display)
{
    return settings->wanted_ui_scale > 0 ? settings->wanted_ui_scale : scale_of_display(display);
}

void ui_scale_size_window(Settings *settings)
{
    if (settings->wanted_ui_scale == 0) {
        settings->wanted_ui_scale = scale_of_desktop();
    }
    SDL_Rect room;
    if (!settings->has_size && SDL_GetDisplayUsableBounds(0, &room) == 0) {
        double scale = wanted_scale(settings, 0);
        settings->width = MIN((int)(settings->width * scale), room.w);
        settings->height = MIN((int)(settings->height * scale), room.h);
    }
}

void ui_scale_follow_window(Settings *settings, SDL_Window *window)
{
    int width = 0;
    int height = 0;
    SDL_GL_GetDrawableSize(window, &width, &height);
    double most = fmin((double)width / LEAST_WINDOW_WIDTH, (double)height / LEAST_WINDOW_HEIGHT);
    settings->ui_scale =
        fmin(wanted_scale(settings, SDL_GetWindowDisplayIndex(window)), in_steps(most, 0.25));
}
