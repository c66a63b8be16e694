#include "tools/lidview/picture/film.h"

#include "control/lamp_cycle.h"
#include "formats/base/file.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Players want 4:2:0 colour, which needs even sides, and take BT.709's matrix for granted. */
#define PLAYABLE_PIXELS                                                                            \
    "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p"

/* Returns an errno. ffmpeg never sees the user's path, which it could take for an option or a URL.
 * It opens its output by name, since an MP4 needs seeking and "pipe:" allows none. */
static int spawn_encoder(Film *film, int input, int width, int height)
{
    char size[32];
    char rate[32];
    snprintf(size, sizeof size, "%dx%d", width, height);
    snprintf(rate, sizeof rate, "%.0f", 1 / CYCLE_S);
    // clang-format off
    char *arguments[] = {
        "ffmpeg", "-loglevel", "error",
        "-f", "rawvideo", "-pixel_format", "rgb32", "-video_size", size, "-framerate", rate,
        "-i", "pipe:0",
        "-vf", PLAYABLE_PIXELS, "-crf", "18",
        "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
        "-movflags", "+faststart", "-f", "mp4", "-y", "/dev/stdout", NULL};
    // clang-format on
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(film->encoded), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(film->messages), STDERR_FILENO);
    pid_t encoder = 0;
    int failure = posix_spawnp(&encoder, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    film->encoder = failure ? 0 : encoder;
    return failure;
}

bool film_open(Film *film, const char *path, int width, int height, lid_error *error)
{
    *film = (Film){.path = path, .encoded = tmpfile(), .messages = tmpfile()};
    /* Unlike a pipe, a socket can be written with no SIGPIPE when ffmpeg has gone. */
    int ends[2];
    if (!film->encoded || !film->messages ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return lid_fail_errno(error, path, "make temporary files for it");
    }
    int failure = spawn_encoder(film, ends[0], width, height);
    close(ends[0]);
    if (!failure) {
        film->input = ends[1];
        return true;
    }
    close(ends[1]);
    errno = failure;
    return failure == ENOENT
               ? lid_fail_as(LID_ERROR_IO, error, NULL, 0,
                             "--video needs ffmpeg, which is not on the PATH; install it, or save "
                             "the frames with --screenshot film-%%04d.png")
               : lid_fail_errno(error, "ffmpeg", "start");
}

/* Returns its status, as waitpid gives it. */
static int wait_for_encoder(Film *film)
{
    int status = 0;
    close(film->input);
    while (waitpid(film->encoder, &status, 0) < 0 && errno == EINTR) {
    }
    film->encoder = 0;
    return status;
}

/* ffmpeg's first line names the cause, and the others what followed from it. */
static bool fail_as_encoder_did(const Film *film, int status, lid_error *error)
{
    char cause[200] = "";
    if (fseek(film->messages, 0, SEEK_SET) != 0 || !fgets(cause, sizeof cause, film->messages)) {
        snprintf(cause, sizeof cause, "it left no message");
    }
    bool was_killed = WIFSIGNALED(status);
    return lid_fail_as(
        LID_ERROR_IO, error, film->path, 0, "ffmpeg made no film, and ended with %s %d: %.*s",
        was_killed ? "signal" : "exit status", was_killed ? WTERMSIG(status) : WEXITSTATUS(status),
        (int)strcspn(cause, "\n"), cause);
}

bool film_add(Film *film, cairo_surface_t *picture, lid_error *error)
{
    cairo_surface_flush(picture);
    Span rest = {(const char *)cairo_image_surface_get_data(picture),
                 (size_t)cairo_image_surface_get_stride(picture) *
                     (size_t)cairo_image_surface_get_height(picture)};
    while (rest.size > 0) {
        ssize_t sent = send(film->input, rest.start, rest.size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return fail_as_encoder_did(film, wait_for_encoder(film), error);
        }
        rest = span_skip(rest, sent > 0 ? (size_t)sent : 0);
    }
    return true;
}

bool film_save(Film *film, lid_error *error)
{
    int status = wait_for_encoder(film);
    struct stat encoded;
    if (status != 0 || fstat(fileno(film->encoded), &encoded) != 0 || encoded.st_size == 0) {
        return fail_as_encoder_did(film, status, error);
    }
    size_t size = (size_t)encoded.st_size;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fileno(film->encoded), 0);
    if (bytes == MAP_FAILED) {
        return lid_fail_errno(error, film->path, "write");
    }
    bool ok = file_write(film->path, &(Span){bytes, size}, 1, error);
    munmap(bytes, size);
    return ok;
}

void film_close(Film *film)
{
    if (film->encoder > 0) {
        kill(film->encoder, SIGKILL);
        wait_for_encoder(film);
    }
    if (film->encoded) {
        fclose(film->encoded);
    }
    if (film->messages) {
        fclose(film->messages);
    }
    *film = (Film){0};
}
