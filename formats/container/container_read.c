/* A .lid file as one input among others, or as one to be corrected. */
#include "formats/container/lid_read.h"
#include "formats/lamp/reading/reading.h"

static bool container_matches(Span bytes)
{
    size_t size = strlen(LID_MAGIC);
    return bytes.size >= size && memcmp(bytes.start, LID_MAGIC, size) == 0;
}

static bool container_read(Reading *reading, Span bytes)
{
    Lamp packed = {.workers.count = 1};
    bool ok = lid_read_memory(&packed, bytes, reading->path, reading->error) &&
              reading_add_lamp(reading, &packed);
    lamp_free(&packed);
    return ok;
}

const Reader container_reader = {
    .is_binary = true, .matches = container_matches, .read = container_read};
