/* An imager's frames over time: a numbered series of PNG files, or raw video. */
#ifndef LID_FOOTAGE_H
#define LID_FOOTAGE_H

#include "control/lamp_cycle.h"
#include "formats/base/series.h"
#include "tools/lab/drive/outside/raw_video.h"

typedef struct FootageSettings {
    double rate_hz;
    int video_bits;
    bool is_live; /* never wait for a pipe, and count its time from its first frame */
} FootageSettings;

typedef struct Footage {
    const char *path;
    FootageSettings settings;
    SeriesRange series; /* empty for video */
    RawVideo video;
    double start_s;
    lid_frame frame;
    size_t number; /* of that frame, from 1; 0 before the first */
} Footage;

bool path_is_footage(const char *path);

/* Close it whatever this returns. */
bool footage_open(Footage *footage, const char *path, const lid_imager *imager,
                  FootageSettings settings, lid_error *error);
void footage_close(Footage *footage);

/* Each frame holds until the next, and the last for ever. Leaves `frame` as it is while a live pipe
 * has not delivered any. After a failure it still gives the last good frame. */
bool footage_at(Footage *footage, double time_s, FrameVersion *frame, lid_error *error);

/* When the last frame is first shown, or 0 for a pipe. */
double footage_length_s(const Footage *footage);
bool footage_is_open_pipe(const Footage *footage);

#endif
