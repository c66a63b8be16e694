#include "tools/lab/drive/outside/raw_video.h"

#include "base/list.h"
#include "base/maths.h"
#include "formats/base/clock.h"
#include "formats/base/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe holds only a part of a large frame, so the writer needs moments to refill it. A reader
 * that must not wait still allows it these, which are chosen by hand. */
#define LONGEST_READ_S 0.1
enum {
    REFILL_MS = 10
};

#define SHAPE_TEXT "%u x %u pixels of %d bits"
#define SHAPE_OF(video) (video)->shape.columns, (video)->shape.rows, (video)->shape.bits
#define SHAPE_ADVICE "scale the video to the imager's size, and see --frame-bits"

static size_t frame_bytes(const RawVideo *video)
{
    return (size_t)video->shape.columns * video->shape.rows * (size_t)video->shape.bits / 8;
}

bool path_is_raw_video(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 || span_is_one_of(path_ending(path), "gray grey raw") ||
           (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

/* Forgetting `-f rawvideo` would otherwise show as noise. */
static bool check_is_raw(const RawVideo *video, const uint8_t *start, size_t size, lid_error *error)
{
    static const struct {
        size_t offset;
        const char *magic, *format;
    } containers[] = {{0, "\x89PNG\r\n", "PNG"},    {0, "YUV4MPEG2", "Y4M"},
                      {4, "ftypisom", "MP4"},       {8, "AVI LIST", "AVI"},
                      {0, "nut/multimedia", "NUT"}, {0, "\x1a\x45\xdf\xa3", "Matroska"}};
    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        size_t length = strlen(containers[i].magic);
        if (size >= containers[i].offset + length &&
            memcmp(start + containers[i].offset, containers[i].magic, length) == 0) {
            return lid_fail(error, video->name, 0,
                            "this is %s, and not raw video as `ffmpeg -f rawvideo -pix_fmt gray` "
                            "writes it",
                            containers[i].format);
        }
    }
    return true;
}

static bool measure_file(RawVideo *video, size_t size, lid_error *error)
{
    uint8_t start[16];
    ssize_t start_size = pread(video->descriptor, start, sizeof start, 0);
    if (start_size < 0) {
        return lid_fail_errno(error, video->name, "read");
    }
    video->file_frames = size / frame_bytes(video);
    return check_is_raw(video, start, (size_t)start_size, error) &&
           ((size > 0 && size % frame_bytes(video) == 0) ||
            lid_fail(error, video->name, 0,
                     "its %zu bytes are not whole frames of " SHAPE_TEXT "; " SHAPE_ADVICE, size,
                     SHAPE_OF(video)));
}

bool raw_video_open(RawVideo *video, const char *path, VideoShape shape, lid_error *error)
{
    bool is_input = strcmp(path, "-") == 0;
    *video = (RawVideo){is_input ? "(standard input)" : path,
                        is_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                 : open(path, O_RDONLY | O_CLOEXEC),
                        shape};
    struct stat status;
    if (video->descriptor < 0 || fstat(video->descriptor, &status) != 0) {
        return lid_fail_errno(error, video->name, "open");
    }
    video->pixels = malloc(frame_bytes(video));
    video->coming = malloc(frame_bytes(video));
    return ((video->pixels && video->coming) || lid_fail_memory(error)) &&
           (!S_ISREG(status.st_mode) || measure_file(video, (size_t)status.st_size, error));
}

void raw_video_close(RawVideo *video)
{
    if (video->name) {
        close(video->descriptor);
    }
    free(video->pixels);
    free(video->coming);
    *video = (RawVideo){0};
}

static void show_coming(RawVideo *video, size_t number)
{
    uint8_t *older = video->pixels;
    video->pixels = video->coming;
    video->coming = older;
    video->coming_bytes = 0;
    video->number = number;
}

static bool read_from_file(RawVideo *video, size_t number, lid_error *error)
{
    size_t size = frame_bytes(video);
    ssize_t got = pread(video->descriptor, video->coming, size, (off_t)((number - 1) * size));
    if (got < 0) {
        return lid_fail_errno(error, video->name, "read");
    }
    if ((size_t)got < size) {
        return lid_fail(error, video->name, 0, "it has shrunk, and frame %zu is gone", number);
    }
    show_coming(video, number);
    return true;
}

static bool check_end(const RawVideo *video, lid_error *error)
{
    if (video->coming_bytes > 0) {
        return lid_fail(error, video->name, 0,
                        "it ends %zu bytes into frame %zu, which needs %zu for " SHAPE_TEXT
                        "; if it is not cut short, " SHAPE_ADVICE,
                        video->coming_bytes, video->number + 1, frame_bytes(video),
                        SHAPE_OF(video));
    }
    return video->number > 0 || lid_fail(error, video->name, 0, "it ends before its first frame");
}

static bool read_some(RawVideo *video, lid_error *error)
{
    ssize_t got = read(video->descriptor, video->coming + video->coming_bytes,
                       frame_bytes(video) - video->coming_bytes);
    if (got <= 0) {
        video->has_ended = true;
        return got == 0 ? check_end(video, error) : lid_fail_errno(error, video->name, "read");
    }
    video->coming_bytes += (size_t)got;
    if (video->number == 0 && !check_is_raw(video, video->coming, video->coming_bytes, error)) {
        video->has_ended = true;
        return false;
    }
    if (video->coming_bytes == frame_bytes(video)) {
        show_coming(video, video->number + 1);
    }
    return true;
}

bool raw_video_go_to(RawVideo *video, size_t number, bool waits, lid_error *error)
{
    if (video->file_frames > 0) {
        number = MIN(number, video->file_frames);
        return number == video->number || read_from_file(video, number, error);
    }
    double last_s = clock_s() + LONGEST_READ_S;
    struct pollfd wait = {video->descriptor, POLLIN};
    bool ok = true;
    for (int patience_ms = 0; ok && !video->has_ended && video->number < number;
         patience_ms = video->coming_bytes > 0 ? REFILL_MS : 0) {
        if (poll(&wait, 1, waits ? -1 : patience_ms) <= 0 || (!waits && clock_s() > last_s)) {
            break;
        }
        ok = read_some(video, error);
    }
    return ok;
}
