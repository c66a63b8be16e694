/* Reads whole files, and writes them atomically: completely or not at all. */
#ifndef LID_FILE_H
#define LID_FILE_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

#include <limits.h>
#include <signal.h>
#include <sys/types.h>

#define MAX_INPUT_BYTES ((size_t)1 << 31)

/* A path that is put together, and returned by value. */
typedef struct FilePath {
    char text[PATH_MAX];
} FilePath;

/* A file's identity, which is the same through any link or spelling of its path. */
typedef struct FileId {
    dev_t device;
    ino_t inode;
} FileId;

bool file_identify(const char *path, FileId *id); /* false if there is no such file */
bool file_is_same(FileId a, FileId b);
bool file_is_folder(const char *path);
bool file_make_folder(const char *path, lid_error *error); /* unless it is there */
bool file_starts_with(const char *path, Span magic);

/* Replaces the buffer's contents. */
bool file_read(const char *path, Buffer *bytes, lid_error *error);

/* Writes a temporary file beside the target and renames it. Until that succeeds the old file is
 * untouched, and an error or an interrupt leaves nothing behind. A link is followed, and a
 * read-only file is refused. A pipe, a device or an open descriptor such as /dev/stdout is written
 * directly, at its current position. */
bool file_write(const char *path, const Span *spans, size_t span_count, lid_error *error);
bool file_write_buffer(const char *path, const Buffer *bytes, lid_error *error);

/* Blocks Ctrl-C and its like on this thread, until the caller restores the mask `before`. Once one
 * is waiting, file_write fails. */
void file_hold_interrupts(sigset_t *before);

/* For output that takes long to make: fails now if file_write could not create the file later. */
bool file_check_writable(const char *path, lid_error *error);

/* A file that is appended to while a program runs, so that its content survives if the program is
 * killed. Set `path` and zero the rest. An existing file is kept until the first write. */
typedef struct GrowingFile {
    const char *path;
    bool is_open;
    int descriptor;
} GrowingFile;

bool growing_file_add(GrowingFile *file, const Buffer *bytes, lid_error *error);

/* After this, the next growing_file_add replaces the file, if file_is_replaceable. */
void growing_file_close(GrowingFile *file);

bool file_is_replaceable(const char *path); /* not a pipe, a device or an open descriptor */

/* Whether writing to one would replace what was written to the other. Neither need exist yet. */
bool file_outputs_collide(const char *path, const char *other_path);

/* Of "lab/led_1.csv": "led_1.csv", "led_1" and "csv". */
Span path_name(const char *path);
Span path_stem(const char *path);
Span path_ending(const char *path);

#endif
