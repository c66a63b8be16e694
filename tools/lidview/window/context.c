#include "tools/lidview/window/context.h"

#include "tools/lidview/window/ui_scale.h"

#include <glad/gl.h>

/* `settings` is NULL for a hidden window. */
static bool open_with(Context *context, const char *driver, Settings *settings)
{
    Uint32 flags = settings ? SDL_WINDOW_RESIZABLE : SDL_WINDOW_HIDDEN;
    *context = (Context){0};
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, flags & SDL_WINDOW_HIDDEN ? "1" : "0");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* SDL_VIDEODRIVER is meant for visible windows. It must not make a headless run fail. */
    bool is_offscreen = driver && (flags & SDL_WINDOW_HIDDEN);
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, driver,
                            is_offscreen ? SDL_HINT_OVERRIDE : SDL_HINT_NORMAL);
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return false;
    }
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
    if (settings) {
        ui_scale_size_window(settings);
    }
    context->window = SDL_CreateWindow("lidview", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                       settings ? settings->width : 16,
                                       settings ? settings->height : 16, SDL_WINDOW_OPENGL | flags);
    context->gl = context->window ? SDL_GL_CreateContext(context->window) : NULL;
    return context->gl && gladLoadGL((GLADloadfunc)SDL_GL_GetProcAddress);
}

static bool fail_to_open(lid_error *error)
{
    return lid_fail_as(LID_ERROR_IO, error, NULL, 0, "cannot start OpenGL 3.3: %s", SDL_GetError());
}

bool context_open_window(Context *context, Settings *settings, lid_error *error)
{
    if (!SDL_getenv("DISPLAY") && !SDL_getenv("WAYLAND_DISPLAY") &&
        !SDL_getenv("SDL_VIDEODRIVER")) {
        return lid_fail_as(
            LID_ERROR_IO, error, NULL, 0,
            "there is no display; --screenshot, --video, --pick and --frames need none");
    }
    /* By default SDL would fall back to an offscreen driver, and the user would see no window. */
    return open_with(context, "x11,wayland", settings) || fail_to_open(error);
}

bool context_open_hidden(Context *context, lid_error *error)
{
    if (open_with(context, "offscreen", NULL)) {
        return true;
    }
    /* Some drivers have no EGL without a display. */
    context_close(context);
    return open_with(context, NULL, NULL) || fail_to_open(error);
}

void context_close(Context *context)
{
    if (context->gl) {
        SDL_GL_DeleteContext(context->gl);
    }
    if (context->window) {
        SDL_DestroyWindow(context->window);
    }
    SDL_Quit();
    *context = (Context){0};
}
