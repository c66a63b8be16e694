/* Grey video with no header, from a file or a pipe, as `ffmpeg -f rawvideo` writes it with
 * `-pix_fmt gray` or `gray16le`. */
#ifndef LID_RAW_VIDEO_H
#define LID_RAW_VIDEO_H

#include "base/error.h"

typedef struct VideoShape {
    uint32_t columns, rows;
    int bits; /* 8 or 16 */
} VideoShape;

typedef struct RawVideo {
    const char *name;
    int descriptor;
    VideoShape shape;
    size_t file_frames; /* 0 for a pipe */
    bool has_ended;     /* a pipe has */
    size_t number;      /* of the frame in `pixels`, from 1; 0 before the first */
    uint8_t *pixels;
    uint8_t *coming; /* the next frame of a pipe */
    size_t coming_bytes;
} RawVideo;

/* By its name or its being a pipe, since its content cannot tell. "-" is standard input. */
bool path_is_raw_video(const char *path);

/* Close it whatever this returns. Closing a zeroed one does nothing. */
bool raw_video_open(RawVideo *video, const char *path, VideoShape shape, lid_error *error);
void raw_video_close(RawVideo *video);

/* Goes to a frame, or to the last one if there are fewer. A pipe cannot go back, and unless it
 * `waits` it goes only as far as has arrived. */
bool raw_video_go_to(RawVideo *video, size_t number, bool waits, lid_error *error);

#endif
