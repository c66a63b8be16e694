#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

#ifndef _WIN32

#include <unistd.h>

int lid_file_open(const char *path)
{
    return open(path, O_RDONLY | O_CLOEXEC);
}

void lid_file_close(int descriptor)
{
    close(descriptor);
}

bool lid_file_measure(int descriptor, uint64_t *size, bool *is_regular)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return false;
    }
    *size = (uint64_t)status.st_size;
    *is_regular = S_ISREG(status.st_mode);
    return true;
}

ptrdiff_t lid_file_read_at(int descriptor, void *to, size_t size, uint64_t offset)
{
    return pread(descriptor, to, size, (off_t)offset);
}

void lid_describe_errno(int number, char *text, size_t size)
{
    strerror_r(number, text, size);
}

#else

#include <io.h>
#include <windows.h>

enum {
    LONGEST_PATH = 4096,
    MOST_READ_BYTES = 1 << 30 /* ReadFile counts in 32 bits */
};

int lid_file_open(const char *path)
{
    wchar_t wide[LONGEST_PATH];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LONGEST_PATH)) {
        errno = GetLastError() == ERROR_INSUFFICIENT_BUFFER ? ENAMETOOLONG : EILSEQ;
        return -1;
    }
    return _wopen(wide, _O_RDONLY | _O_BINARY | _O_NOINHERIT);
}

void lid_file_close(int descriptor)
{
    _close(descriptor);
}

bool lid_file_measure(int descriptor, uint64_t *size, bool *is_regular)
{
    struct _stat64 status;
    if (_fstat64(descriptor, &status) != 0) {
        return false;
    }
    *size = (uint64_t)status.st_size;
    *is_regular = (status.st_mode & _S_IFMT) == _S_IFREG;
    return true;
}

ptrdiff_t lid_file_read_at(int descriptor, void *to, size_t size, uint64_t offset)
{
    OVERLAPPED place = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    DWORD wanted = size < MOST_READ_BYTES ? (DWORD)size : MOST_READ_BYTES;
    DWORD got = 0;
    if (!ReadFile((HANDLE)_get_osfhandle(descriptor), to, wanted, &got, &place) &&
        GetLastError() != ERROR_HANDLE_EOF) {
        errno = EIO;
        return -1;
    }
    return (ptrdiff_t)got;
}

void lid_describe_errno(int number, char *text, size_t size)
{
    strerror_s(text, size, number);
}

#endif
