#include "formats/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_identify(const char *path, FileId *id)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return false;
    }
    *id = (FileId){status.st_dev, status.st_ino};
    return true;
}

bool file_is_same(FileId a, FileId b)
{
    return a.device == b.device && a.inode == b.inode;
}

bool file_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_starts_with(const char *path, Span magic)
{
    /* Peeking into a pipe would eat its first bytes. */
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    char head[16];
    size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    return size >= magic.size && memcmp(head, magic.start, magic.size) == 0;
}

static bool read_all(int descriptor, const char *path, Buffer *bytes, lid_error *error)
{
    struct stat status;
    size_t expected = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
    for (size_t chunk = expected + 1;; chunk = 1 << 16) {
        size_t filled = bytes->count;
        if (filled + chunk > MAX_INPUT_BYTES) {
            return lid_fail_as(LID_ERROR_LIMIT, error, path, 0, "larger than the limit of 2 GiB");
        }
        char *to = buffer_extend(bytes, chunk);
        if (!to) {
            return lid_fail_memory(error);
        }
        ssize_t got = read(descriptor, to, chunk);
        buffer_truncate(bytes, filled + (got > 0 ? (size_t)got : 0));
        if (got < 0 && errno != EINTR) {
            return lid_fail_errno(error, path, "read");
        }
        if (got == 0 || (expected > 0 && bytes->count == expected)) {
            return true;
        }
    }
}

bool file_read(const char *path, Buffer *bytes, lid_error *error)
{
    buffer_truncate(bytes, 0);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return lid_fail_errno(error, path, "open");
    }
    bool ok = read_all(descriptor, path, bytes, error);
    close(descriptor);
    return ok;
}

Span path_name(const char *path)
{
    const char *end = path + strlen(path);
    while (end > path + 1 && end[-1] == '/') {
        end--;
    }
    const char *start = end;
    while (start > path && start[-1] != '/') {
        start--;
    }
    return (Span){start, (size_t)(end - start)};
}

Span path_stem(const char *path)
{
    Span name = path_name(path);
    for (size_t size = name.size; size > 1; size--) {
        if (name.start[size - 1] == '.') {
            return (Span){name.start, size - 1};
        }
    }
    return name;
}

Span path_ending(const char *path)
{
    return span_skip(path_name(path), path_stem(path).size + 1);
}
