#include "fmu/resources.h"

#include "base/system.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static bool take_prefix(const char **text, const char *prefix)
{
    bool has_it = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += has_it ? strlen(prefix) : 0;
    return has_it;
}

/* "//host/path" stays, since Windows opens it as a share. */
static const char *path_of_uri(const char *uri)
{
    if (!take_prefix(&uri, "file:")) {
        return NULL;
    }
    if (take_prefix(&uri, "///") || take_prefix(&uri, "//localhost/")) {
        uri--;
    }
#ifdef _WIN32
    /* A drive's letter comes first: "/C:/" and "//C:/" are "C:/". */
    const char *letter = uri + strspn(uri, "/");
    if (letter[0] != '\0' && (letter[1] == ':' || strncmp(letter + 1, "%3A", 3) == 0)) {
        return letter;
    }
#endif
    return uri;
}

bool lid_resource_path(ResourcePath *path, const char *folder_uri, const char *name,
                       lid_error *error)
{
    const char *next = folder_uri ? path_of_uri(folder_uri) : NULL;
    if (!next || strlen(next) + strlen(name) + 2 > sizeof path->text) {
        return lid_fail(error, NULL, 0,
                        "the resources' location must be a file: URI, not \"%.200s\"",
                        folder_uri ? folder_uri : "");
    }
    size_t size = 0;
    for (; *next; next++) {
        if (next[0] == '%' && isxdigit((unsigned char)next[1]) &&
            isxdigit((unsigned char)next[2])) {
            path->text[size++] = (char)strtol((char[]){next[1], next[2], '\0'}, NULL, 16);
            next += 2;
        } else {
            path->text[size++] = *next;
        }
    }
    snprintf(path->text + size, sizeof path->text - size, "/%s", name);
    return true;
}

bool lid_resource_read(lid_bytes *bytes, const char *path, lid_error *error)
{
    lid_container file = {.path = path, .descriptor = lid_file_open(path)};
    bool is_regular = false;
    bool ok =
        (file.descriptor >= 0 && lid_file_measure(file.descriptor, &file.size, &is_regular)) ||
        lid_fail_errno(error, path, "open");
    if (ok) {
        *bytes = (lid_bytes){malloc((size_t)file.size + 1), (size_t)file.size};
        ok = (bytes->data || lid_fail_memory(error)) &&
             lid_container_read(&file, 0, bytes->data, bytes->size, error);
    }
    lid_container_close(&file);
    return ok;
}
