/* A .lid file as one input among others, or as one to be corrected. */
#include "formats/lamp/container/lid_read.h"
#include "formats/lamp/reading/reading.h"

static bool copy_labels(Lamp *to, const Lamp *from, lid_error *error)
{
    for (size_t i = 0; i < from->notes.count; i++) {
        const Note *note = &from->notes.items[i];
        lamp_add_note(to, note->source, span_of(note->key), span_of(note->value));
    }
    for (size_t i = 0; i < from->modes.count; i++) {
        float *weights = lamp_add_mode(to, span_of(from->modes.items[i].name), error);
        if (!weights) {
            return false;
        }
        memcpy(weights, from->modes.items[i].weights, to->sources.count * sizeof *weights);
    }
    return lamp_set_name(to, span_of(from->name), error);
}

static bool container_matches(Span bytes)
{
    size_t size = strlen(LID_MAGIC);
    return bytes.size >= size && memcmp(bytes.start, LID_MAGIC, size) == 0;
}

static bool container_read(Reading *reading, Span bytes)
{
    Lamp packed = {0};
    bool ok = lid_read_memory(&packed, bytes, reading->path, reading->error) &&
              (!packed.is_compact ||
               reading_fail(reading, 0,
                            "packed with --compact, so it has no measurements to pack or correct"));
    for (size_t i = 0; ok && i < packed.sources.count; i++) {
        Distribution table;
        ok = lamp_read_source(&packed, i, reading->coder, &table, reading->error) &&
             reading_add_source(reading, span_of(packed.sources.items[i].name), &table, 0);
    }
    ok = ok && copy_labels(reading->lamp, &packed, reading->error);
    lamp_free(&packed);
    return ok;
}

const Reader container_reader = {
    .is_binary = true, .matches = container_matches, .read = container_read};
