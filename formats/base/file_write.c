/* The writing half of file.h. */
#include "formats/base/file.h"

#include "base/list.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_TEMPORARIES = 10000, /* in one folder at once; far more than a process has threads */
    MOST_LINKS = 40           /* as many as Linux follows */
};

static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* The file, device or descriptor that an output path refers to. */
typedef struct Destination {
    FilePath path;  /* with its links followed */
    int descriptor; /* a descriptor that this process has open on it, or -1 */
    bool exists;
    struct stat status;
} Destination;

static int folder_length(const char *path)
{
    return (int)(path_name(path).start - path);
}

static FilePath folder_of(const char *path)
{
    FilePath folder;
    snprintf(folder.text, sizeof folder.text, "%.*s.", folder_length(path), path);
    return folder;
}

static bool are_one_file(const char *path, const char *other_path)
{
    FileId id;
    FileId other;
    return file_identify(path, &id) && file_identify(other_path, &other) && file_is_same(id, other);
}

/* 3 for /dev/fd/3 or /proc/self/fd/3, and -1 for the name of anything else. */
static int descriptor_named(const char *path)
{
    const char *name = path_name(path).start;
    char *end = NULL;
    long number = strtol(name, &end, 10);
    bool is_number = is_digit(name[0]) && *end == 0 && number <= INT_MAX;
    return is_number && are_one_file(folder_of(path).text, "/dev/fd") ? (int)number : -1;
}

/* Finds a standard stream that is open on this file. Replacing a file that the shell has redirected
 * output to would lose everything else that is printed. */
static int standard_descriptor_on(const struct stat *file)
{
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        struct stat status;
        if (fstat(descriptor, &status) == 0 && status.st_dev == file->st_dev &&
            status.st_ino == file->st_ino) {
            return descriptor;
        }
    }
    return -1;
}

static bool set_path(FilePath *path, int folder_size, const char *folder, const char *name)
{
    FilePath joined;
    if (snprintf(joined.text, sizeof joined.text, "%.*s%s", folder_size, folder, name) >=
        PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    *path = joined;
    return true;
}

/* Follows links one at a time. realpath will not do: it fails on a dangling link, and it resolves
 * /dev/fd/N to the file behind the descriptor. */
static bool follow_links(Destination *to)
{
    const char *path = to->path.text;
    for (int links = 0; links < MOST_LINKS; links++) {
        FilePath link = {""};
        to->descriptor = descriptor_named(path);
        if (to->descriptor >= 0 || readlink(path, link.text, sizeof link.text - 1) < 0) {
            return true;
        }
        if (!set_path(&to->path, link.text[0] == '/' ? 0 : folder_length(path), path, link.text)) {
            return false;
        }
    }
    errno = ELOOP;
    return false;
}

static bool is_replaceable(const Destination *to)
{
    return to->descriptor < 0 && (!to->exists || S_ISREG(to->status.st_mode));
}

static bool may_write(const Destination *to)
{
    if (to->descriptor >= 0) {
        int flags = fcntl(to->descriptor, F_GETFL);
        errno = EBADF;
        return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
    }
    if (to->exists && S_ISDIR(to->status.st_mode)) {
        errno = EISDIR;
        return false;
    }
    /* Check the mode bits: rename() ignores the old file's permissions, and access() lets root
     * write anything. */
    if (to->exists && !(to->status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH))) {
        errno = EACCES;
        return false;
    }
    return (!to->exists || access(to->path.text, W_OK) == 0) &&
           (!is_replaceable(to) || access(folder_of(to->path.text).text, W_OK) == 0);
}

/* Fails unless the destination may be written. */
static bool find_destination(Destination *to, const char *path, lid_error *error)
{
    *to = (Destination){.descriptor = -1};
    if (!set_path(&to->path, 0, "", path) || !follow_links(to)) {
        return lid_fail_errno(error, path, "write");
    }
    to->exists = stat(to->path.text, &to->status) == 0;
    if (to->descriptor < 0 && to->exists && S_ISREG(to->status.st_mode)) {
        to->descriptor = standard_descriptor_on(&to->status);
    }
    return may_write(to) || lid_fail_errno(error, path, "write");
}

/* A duplicated descriptor shares the file position, so earlier output is not overwritten. */
static int open_to_add(const Destination *to)
{
    return to->descriptor >= 0 ? fcntl(to->descriptor, F_DUPFD_CLOEXEC, 0)
                               : open(to->path.text, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static bool write_span(int descriptor, Span bytes)
{
    while (bytes.size > 0) {
        ssize_t written = write(descriptor, bytes.start, bytes.size);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        bytes = span_skip(bytes, written > 0 ? (size_t)written : 0);
    }
    return true;
}

/* Closes the descriptor whatever happens. */
static bool write_and_close(int descriptor, const Span *spans, size_t span_count, bool sync)
{
    bool ok = true;
    for (size_t i = 0; ok && i < span_count; i++) {
        ok = write_span(descriptor, spans[i]);
    }
    ok = ok && (!sync || fsync(descriptor) == 0);
    int first_errno = errno;
    bool closed = close(descriptor) == 0;
    errno = ok ? errno : first_errno;
    return ok && closed;
}

void file_hold_interrupts(sigset_t *before)
{
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        /* An ignored signal would wait too if it were blocked, as a hang-up does under nohup. */
        struct sigaction action;
        if (sigaction(interrupts[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&held, interrupts[i]);
        }
    }
    pthread_sigmask(SIG_BLOCK, &held, before);
}

static bool was_interrupted(void)
{
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        if (sigismember(&pending, interrupts[i])) {
            errno = EINTR;
            return true;
        }
    }
    return false;
}

/* Creates a file in the target's folder, under a name that nothing there has. Other threads may be
 * writing to that folder too, so a name that is taken is left alone. Returns a descriptor, or -1.
 */
static int create_temporary(const char *target, char *name, size_t name_size)
{
    for (unsigned number = 0; number < MOST_TEMPORARIES; number++) {
        snprintf(name, name_size, "%.*s.lid-%ld-%u.part", folder_length(target), target,
                 (long)getpid(), number);
        int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
    return -1;
}

/* Calls fsync only when replacing a file, so that a system crash cannot lose both versions. */
static bool write_temporary_and_rename(const Destination *to, const Span *spans, size_t span_count)
{
    const char *target = to->path.text;
    char draft[PATH_MAX + 64];
    int descriptor = create_temporary(target, draft, sizeof draft);
    if (descriptor < 0) {
        return false;
    }
    if (to->exists) {
        fchmod(descriptor, to->status.st_mode & 0777);
    }
    if (write_and_close(descriptor, spans, span_count, to->exists) && !was_interrupted() &&
        rename(draft, target) == 0) {
        return true;
    }
    int first_errno = errno;
    unlink(draft);
    errno = first_errno;
    return false;
}

bool file_write(const char *path, const Span *spans, size_t span_count, lid_error *error)
{
    Destination to;
    if (!find_destination(&to, path, error)) {
        return false;
    }
    if (!is_replaceable(&to)) {
        int descriptor = open_to_add(&to);
        return (descriptor >= 0 && write_and_close(descriptor, spans, span_count, false)) ||
               lid_fail_errno(error, path, "write");
    }
    sigset_t before;
    file_hold_interrupts(&before);
    bool ok =
        write_temporary_and_rename(&to, spans, span_count) || lid_fail_errno(error, path, "write");
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

bool file_write_buffer(const char *path, const Buffer *bytes, lid_error *error)
{
    Span whole = {bytes->items, bytes->count};
    return buffer_check(bytes, error) && file_write(path, &whole, 1, error);
}

bool file_check_writable(const char *path, lid_error *error)
{
    Destination to;
    return find_destination(&to, path, error);
}

bool file_is_replaceable(const char *path)
{
    Destination to;
    return find_destination(&to, path, NULL) && is_replaceable(&to);
}

bool file_outputs_collide(const char *path, const char *other_path)
{
    Destination one;
    Destination other;
    return find_destination(&one, path, NULL) && find_destination(&other, other_path, NULL) &&
           is_replaceable(&one) &&
           are_one_file(folder_of(one.path.text).text, folder_of(other.path.text).text) &&
           strcmp(path_name(one.path.text).start, path_name(other.path.text).start) == 0;
}

bool growing_file_add(GrowingFile *file, const Buffer *bytes, lid_error *error)
{
    if (!buffer_check(bytes, error)) {
        return false;
    }
    Span rest = {bytes->items, bytes->count};
    if (!file->is_open) {
        Destination to;
        if (!find_destination(&to, file->path, error) ||
            (is_replaceable(&to) && !file_write(file->path, &rest, 1, error))) {
            return false;
        }
        rest.size = is_replaceable(&to) ? 0 : rest.size;
        file->descriptor = open_to_add(&to);
        file->is_open = file->descriptor >= 0;
    }
    return (file->is_open && write_span(file->descriptor, rest)) ||
           lid_fail_errno(error, file->path, "write");
}

void growing_file_close(GrowingFile *file)
{
    if (file->is_open) {
        close(file->descriptor);
    }
    file->is_open = false;
}

bool file_make_folder(const char *path, lid_error *error)
{
    const size_t room_for_names = 304; /* the slash and the name of any file that we put there */
    if (strlen(path) > PATH_MAX - room_for_names) {
        return lid_fail(error, path, 0, "the name is too long");
    }
    return file_is_folder(path) || mkdir(path, 0777) == 0 ||
           lid_fail_errno(error, path, "make the folder");
}
