/* The outer structure of a .lid file: its header, its section table, and their checksums. */
#ifndef LID_CONTAINER_H
#define LID_CONTAINER_H

#include "base/error.h"
#include "core/reading/format.h"
#include "core/reading/unpack.h"

typedef struct lid_section {
    char tag[LID_TAG_SIZE + 1];
    uint32_t flags;
    uint32_t crc;
    uint64_t offset;
    uint64_t size;
} lid_section;

typedef struct lid_container {
    const char *path;      /* for messages; not owned */
    const uint8_t *memory; /* the bytes, or NULL when they are read from `descriptor` */
    int descriptor;
    uint64_t size;
    uint32_t section_count;
    lid_section sections[LID_MAX_SECTIONS];
} lid_container;

/* Bytes that the caller frees. */
typedef struct lid_bytes {
    uint8_t *data;
    size_t size;
} lid_bytes;

bool lid_container_open(lid_container *container, const char *path, lid_error *error);
bool lid_container_open_memory(lid_container *container, const void *bytes, size_t size,
                               const char *path, lid_error *error);
void lid_container_close(lid_container *container);

/* A section that is a container itself, with no colours or imagers. `stored` must outlive it. */
bool lid_container_open_inner(lid_container *inner, const lid_container *outer, lid_bytes stored,
                              const char *complaint, lid_error *error);

/* NULL where the file has no such section. */
const lid_section *lid_container_find(const lid_container *container, const char *tag);

/* Raw bytes, with no checksum. Threads may call this at once. */
bool lid_container_read(const lid_container *container, uint64_t offset, void *to, size_t size,
                        lid_error *error);

/* Loads a required section as it is stored, and verifies its checksum. */
bool lid_container_load(const lid_container *container, const char *tag, lid_bytes *stored,
                        lid_error *error);

/* The same for a section that is packed with zstd in one piece, which it decompresses. */
bool lid_container_unpack(const lid_container *container, const char *tag, lid_bytes *content,
                          lid_error *error);

/* Verifies the checksum of every section, known or not. */
bool lid_container_check(const lid_container *container, lid_error *error);

/* Returns true if `result` is a success, and otherwise fills `error`. `cause` is the message for a
 * damaged file. */
bool lid_check_unpacking(lid_unpacking result, const lid_container *container, const char *cause,
                         lid_error *error);

#define lid_fail_damaged(error, container, cause)                                                  \
    lid_fail(error, (container)->path, 0, "the file is damaged: %s", cause)

#endif
