/* The public functions that make a lamp, and tell of it. */
#include "core/format.h"
#include "formats/base/c_locale.h"
#include "formats/drive/weights_read.h"
#include "formats/lab/lamp_load.h"
#include "formats/lab/lid_lab.h"
#include "formats/lab/readers.h"
#include "formats/lamp/container/lid_read.h"

#include <stdio.h>

/* What `create` allocates. A container that came from memory is read on demand, like one on disk,
 * so a copy of its bytes lives as long as the lamp. */
typedef struct OwnedLamp {
    Lamp lamp;
    Buffer container_bytes;
} OwnedLamp;

static Buffer *container_bytes_of(Lamp *lamp)
{
    return &((OwnedLamp *)lamp)->container_bytes;
}

static Lamp *create(const char *path, const lid_lab_listener *listener, ReadOptions *options,
                    lid_error *error)
{
    OwnedLamp *owned = calloc(1, sizeof *owned);
    char *own_path = strdup(path);
    if (!owned || !own_path) {
        free(owned);
        free(own_path);
        (void)lid_fail_memory(error);
        return NULL;
    }
    Lamp *lamp = &owned->lamp;
    if (listener) {
        lamp->warn = listener->warn;
        options->workers.progress = listener->progress;
        options->workers.context = listener->context;
    }
    lamp->path = own_path;
    lamp->workers = options->workers;
    lamp->was_read_as_nadir = options->c_axis == C_AXIS_NADIR;
    return lamp;
}

/* Readers look at their own errors, so they always get one. */
static Lamp *finish(Lamp *lamp, bool ok, const lid_error *failure, lid_error *error)
{
    if (lamp) {
        lamp_tell_warnings(lamp);
    }
    if (ok) {
        return lamp;
    }
    lid_error_set(error, failure->status, NULL, 0, "%s", failure->message);
    lid_lab_close(lamp);
    return NULL;
}

static Lamp *start(const char *path, lid_lab_options words, const lid_lab_listener *listener,
                   ReadOptions *options, lid_error *error)
{
    OptionSet set = {0};
    *options = (ReadOptions){0};
    add_read_options(&set, options);
    add_correction_options(&set, &options->corrections);
    if (!options_parse(&set, words, error)) {
        return NULL;
    }
    options->csv.geometry_is_given = options_have(&set, "csv-geometry");
    return create(path, listener, options, error);
}

Lamp *lid_lab_open(const char *path, lid_lab_options options, const lid_lab_listener *listener,
                   lid_error *error)
{
    USE_C_LOCALE;
    lid_error failure = {0};
    ReadOptions read;
    Lamp *lamp = start(path, options, listener, &read, &failure);
    return finish(lamp, lamp && lamp_open(lamp, path, &read, &failure), &failure, error);
}

Lamp *lid_lab_open_many(const char *const *paths, size_t path_count, lid_lab_options options,
                        const lid_lab_listener *listener, lid_error *error)
{
    USE_C_LOCALE;
    if (path_count == 0) {
        (void)lid_fail(error, NULL, 0, "a lamp needs at least one file");
        return NULL;
    }
    lid_error failure = {0};
    ReadOptions read;
    Lamp *lamp = start(paths[0], options, listener, &read, &failure);
    return finish(lamp, lamp && lamp_load(lamp, paths, path_count, &read, &failure), &failure,
                  error);
}

static bool read_memory(Reading *reading, const void *content)
{
    const Span *given = content;
    if (given->size > MAX_INPUT_BYTES) {
        return lid_fail_as(LID_ERROR_LIMIT, reading->error, reading->path, 0,
                           "past the limit of 2 GiB");
    }
    Buffer bytes = {0}; /* a copy, since text is decoded in place */
    buffer_add(&bytes, given->start, given->size);
    bool ok = buffer_check(&bytes, reading->error) && read_lab_bytes(reading, &bytes);
    buffer_free(&bytes);
    return ok;
}

/* As in lamp_open, a container that needs no correction is kept as it is, so it may be compact. */
static bool open_memory(Lamp *lamp, Span content, const ReadOptions *options, lid_error *error)
{
    bool is_container =
        content.size >= LID_MAGIC_SIZE && memcmp(content.start, LID_MAGIC, LID_MAGIC_SIZE) == 0;
    if (!is_container || corrections_change_sources(&options->corrections)) {
        MemoryInput input = {lamp->path, read_memory, &content};
        return lamp_load_memory(lamp, input, options, error);
    }
    Buffer *copy = container_bytes_of(lamp);
    buffer_add(copy, content.start, content.size);
    if (!buffer_check(copy, error) ||
        !lid_read_memory(lamp, (Span){copy->items, copy->count}, lamp->path, error)) {
        return false;
    }
    read_options_record(options, 0, lamp->path, lamp);
    return !options->modes_path || modes_read(lamp, options->modes_path, error);
}

Lamp *lid_lab_open_memory(const void *bytes, size_t size, const char *name, lid_lab_options options,
                          const lid_lab_listener *listener, lid_error *error)
{
    USE_C_LOCALE;
    lid_error failure = {0};
    ReadOptions read;
    Lamp *lamp = start(name, options, listener, &read, &failure);
    Span content = {size > 0 ? bytes : "", size};
    return finish(lamp, lamp && open_memory(lamp, content, &read, &failure), &failure, error);
}

static bool add_array(Reading *reading, const lid_lab_arrays *arrays, size_t source)
{
    char numbered[32];
    snprintf(numbered, sizeof numbered, "source_%zu", source + 1);
    Axis h = {(double *)arrays->h_deg, arrays->h_count};
    Axis v = {(double *)arrays->v_deg, arrays->v_count};
    Distribution table;
    if (!distribution_create_on(&table, h, v, reading->error)) {
        return false;
    }
    size_t size = distribution_size(&table);
    memcpy(table.cd, arrays->cd + source * size, size * sizeof *table.cd);
    distribution_sort_falling_axes(&table);
    bool ok = measurement_check_angles(&table, reading->path, 0, reading->error) &&
              reading_settle_holes(reading, &table, 0) &&
              reading_add_source(reading, span_of(arrays->names ? arrays->names[source] : numbered),
                                 &table, 0);
    distribution_free(&table);
    return ok;
}

static bool read_arrays(Reading *reading, const void *content)
{
    const lid_lab_arrays *arrays = content;
    bool ok = (arrays->source_count > 0 && arrays->h_count > 1 && arrays->v_count > 1) ||
              reading_fail(reading, 0, "a lamp needs a source, and at least two angles each way");
    for (size_t i = 0; ok && i < arrays->source_count; i++) {
        ok = add_array(reading, arrays, i);
    }
    return ok;
}

Lamp *lid_lab_from_arrays(const lid_lab_arrays *arrays, lid_lab_options options,
                          const lid_lab_listener *listener, lid_error *error)
{
    USE_C_LOCALE;
    lid_error failure = {0};
    ReadOptions read;
    MemoryInput input = {"arrays", read_arrays, arrays};
    Lamp *lamp = start(input.name, options, listener, &read, &failure);
    return finish(lamp, lamp && lamp_load_memory(lamp, input, &read, &failure), &failure, error);
}

static bool read_lamp(Reading *reading, const void *content)
{
    return reading_add_lamp(reading, content);
}

Lamp *lid_lab_correct(const Lamp *lamp, lid_lab_options corrections, lid_error *error)
{
    USE_C_LOCALE;
    lid_error failure = {0};
    OptionSet set = {0};
    ReadOptions read = {.workers = lamp->workers};
    add_correction_options(&set, &read.corrections);
    Lamp *copy = options_parse(&set, corrections, &failure)
                     ? create(lamp->path, NULL, &read, &failure)
                     : NULL;
    if (copy) {
        copy->warn = lamp->warn;
        copy->was_read_as_nadir = lamp->was_read_as_nadir;
    }
    MemoryInput input = {lamp->path, read_lamp, lamp};
    return finish(copy, copy && lamp_load_memory(copy, input, &read, &failure), &failure, error);
}

void lid_lab_close(Lamp *lamp)
{
    if (lamp) {
        lamp_free(lamp);
        buffer_free(container_bytes_of(lamp));
        free(lamp);
    }
}

const char *lid_lab_name(const Lamp *lamp)
{
    return lamp->name;
}

size_t lid_lab_source_count(const Lamp *lamp)
{
    return lamp->sources.count;
}

const char *lid_lab_source_name(const Lamp *lamp, size_t source)
{
    return source < lamp->sources.count ? lamp->sources.items[source].name : NULL;
}

size_t lid_lab_mode_count(const Lamp *lamp)
{
    return lamp->modes.count;
}

const char *lid_lab_mode_name(const Lamp *lamp, size_t mode)
{
    return mode < lamp->modes.count ? lamp->modes.items[mode].name : NULL;
}

bool lid_lab_set_mode(Lamp *lamp, const char *name, const float *weights, size_t weight_count,
                      lid_error *error)
{
    USE_C_LOCALE;
    if (!*name || strcmp(name, MODE_ALL) == 0) {
        return lid_fail(error, NULL, 0, "a mode needs a name, and \"" MODE_ALL "\" is taken");
    }
    if (!lamp_check_weights(lamp, weights, weight_count, error)) {
        return false;
    }
    const Mode *known = lamp_find_mode(lamp, name);
    float *stored = known ? known->weights : lamp_add_mode(lamp, span_of(name), error);
    if (stored) {
        memcpy(stored, weights, weight_count * sizeof *weights);
    }
    return stored != NULL;
}
