#include "tools/lab/drive/outside/footage.h"

#include "base/maths.h"
#include "formats/images/png_frame.h"

#include <stdlib.h>

bool path_is_footage(const char *path)
{
    return path_is_series(path) || path_is_raw_video(path);
}

bool footage_open(Footage *footage, const char *path, const lid_imager *imager,
                  FootageSettings settings, lid_error *error)
{
    *footage =
        (Footage){path, settings, .frame.columns = imager->columns, .frame.rows = imager->rows};
    if (path_is_series(path)) {
        return series_find(path, &footage->series, error);
    }
    footage->frame.format = settings.video_bits == 16 ? LID_FRAME_U16 : LID_FRAME_U8;
    VideoShape shape = {imager->columns, imager->rows, settings.video_bits};
    return raw_video_open(&footage->video, path, shape, error);
}

void footage_close(Footage *footage)
{
    if (footage->series.count > 0) {
        free((void *)footage->frame.values);
    }
    raw_video_close(&footage->video);
    *footage = (Footage){0};
}

static bool go_to_picture(Footage *footage, size_t number, lid_error *error)
{
    number = MIN(number, (size_t)footage->series.count);
    if (number == footage->number) {
        return true;
    }
    FilePath path = series_path(footage->path, footage->series.first + (long)number - 1);
    lid_frame next;
    const lid_frame *last = &footage->frame;
    bool ok = png_read_frame(&next, path.text, error) &&
              ((next.columns == last->columns && next.rows == last->rows) ||
               lid_fail(error, path.text, 0, "it has %u x %u pixels, and the imager %u x %u",
                        next.columns, next.rows, last->columns, last->rows));
    if (!ok) {
        free((void *)next.values);
        return false;
    }
    free((void *)footage->frame.values);
    footage->frame = next;
    footage->number = number;
    return true;
}

static bool go_to_video_frame(Footage *footage, size_t number, lid_error *error)
{
    bool ok = raw_video_go_to(&footage->video, number, !footage->settings.is_live, error);
    footage->frame.values = footage->video.pixels;
    footage->number = footage->video.number;
    return ok;
}

bool footage_at(Footage *footage, double time_s, FrameVersion *frame, lid_error *error)
{
    const double slack = 1e-6; /* so that a frame that is due now is not lost to rounding */
    if (footage->settings.is_live && footage_is_open_pipe(footage) && footage->number == 0) {
        footage->start_s = time_s;
    }
    size_t number =
        1 + (size_t)MAX((time_s - footage->start_s) * footage->settings.rate_hz + slack, 0);
    bool ok = footage->series.count > 0 ? go_to_picture(footage, number, error)
                                        : go_to_video_frame(footage, number, error);
    if (footage->number > 0) {
        *frame = (FrameVersion){&footage->frame, footage->number};
    }
    return ok;
}

double footage_length_s(const Footage *footage)
{
    size_t count = MAX((size_t)footage->series.count, footage->video.file_frames);
    return count > 0 ? (double)(count - 1) / footage->settings.rate_hz : 0;
}

bool footage_is_open_pipe(const Footage *footage)
{
    return footage->series.count == 0 && footage->video.file_frames == 0 &&
           !footage->video.has_ended;
}
