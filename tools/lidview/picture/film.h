/* --video: an MP4 film of 50 frames a second, which the user's ffmpeg encodes. */
#ifndef LID_FILM_H
#define LID_FILM_H

#include "base/error.h"

#include <cairo.h>
#include <stdio.h>
#include <sys/types.h>

/* ffmpeg writes to files that have no name, so a run that fails or is killed leaves nothing. */
typedef struct Film {
    const char *path;
    pid_t encoder; /* 0 when none runs */
    int input;     /* open while it runs */
    FILE *encoded, *messages;
} Film;

/* Call film_close whatever these return. */
bool film_open(Film *film, const char *path, int width, int height, lid_error *error);
bool film_add(Film *film, cairo_surface_t *picture, lid_error *error); /* of that size */
bool film_save(Film *film, lid_error *error);

void film_close(Film *film); /* also of a zeroed one */

#endif
