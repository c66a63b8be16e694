/* An OpenGL 3.3 context from SDL, in a window or with no display at all. */
#ifndef LID_CONTEXT_H
#define LID_CONTEXT_H

#include "tools/lidview/viewer/settings.h"

/* We use none of the intrinsics that SDL would include, and they are slow to parse. */
#define SDL_DISABLE_IMMINTRIN_H
#include <SDL.h>

typedef struct Context {
    SDL_Window *window;
    SDL_GLContext gl;
} Context;

/* Call context_close even if these fail. */
bool context_open_window(Context *context, Settings *settings, lid_error *error);
bool context_open_hidden(Context *context, lid_error *error);
void context_close(Context *context);

#endif
