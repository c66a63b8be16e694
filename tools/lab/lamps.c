/* The public functions that make a lamp. */
#include "core/reading/format.h"
#include "formats/base/c_locale.h"
#include "formats/base/shell_words.h"
#include "formats/container/lid_read.h"
#include "formats/drive/weights_read.h"
#include "tools/lab/handling.h"
#include "tools/lab/lid_lab.h"
#include "tools/lab/loading/lamp_load.h"
#include "tools/lab/loading/readers.h"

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

/* One call that makes a lamp. */
typedef struct Opening {
    ReadOptions read;
    Handling handling;
    OptionSet set;
    void (*warn)(void *context, const char *message);
    lid_error error; /* readers look at their own errors, so there must always be one */
} Opening;

static Lamp *create(Opening *opening, const char *path)
{
    OwnedLamp *owned = calloc(1, sizeof *owned);
    char *own_path = strdup(path);
    if (!owned || !own_path) {
        free(owned);
        free(own_path);
        (void)lid_fail_memory(&opening->error);
        return NULL;
    }
    owned->lamp = (Lamp){.path = own_path,
                         .workers = opening->read.workers,
                         .warn = opening->warn,
                         .was_read_as_nadir = opening->read.c_axis == C_AXIS_NADIR};
    return &owned->lamp;
}

static bool parse_corrections(Opening *opening, lid_lab_options words, size_t input_count)
{
    OptionSet *set = &opening->set;
    add_correction_options(set, &opening->read.corrections);
    add_handling_options(set, &opening->handling);
    return options_parse(set, words, &opening->error) && corrections_check(set, &opening->error) &&
           handling_check(&opening->handling, set, input_count, &opening->error);
}

static Lamp *start(Opening *opening, const char *path, size_t input_count, lid_lab_options words,
                   const lid_lab_listener *listener)
{
    *opening = (Opening){0};
    if (listener) {
        opening->warn = listener->warn;
        opening->read.workers =
            (Workers){.progress = listener->progress, .context = listener->context};
    }
    add_read_options(&opening->set, &opening->read);
    if (!parse_corrections(opening, words, input_count)) {
        return NULL;
    }
    opening->read.csv.geometry_is_given = options_have(&opening->set, "csv-geometry");
    return create(opening, path);
}

static bool read_lamp(Reading *reading, const void *content)
{
    return reading_add_lamp(reading, content);
}

static void tell_and_keep_warnings(Lamp *lamp)
{
    lamp->told_warnings = &lamp->opening_warnings;
    lamp_tell_warnings(lamp);
    lamp->told_warnings = NULL;
}

/* What was in doubt about the files is so for a corrected copy too. */
static bool load_copy(Lamp *copy, const Lamp *lamp, const ReadOptions *options, lid_error *error)
{
    MemoryInput input = {lamp->path, read_lamp, lamp};
    bool ok = lamp_load_memory(copy, input, options, error);
    for (size_t i = 0; ok && i < lamp->opening_warnings.count; i++) {
        ok = warnings_add(&copy->opening_warnings, NULL, 0, "%s",
                          lamp->opening_warnings.items[i].text) ||
             lid_fail_memory(error);
    }
    return ok;
}

/* Replaces the lamp by an aimed copy. */
static bool aim(Opening *opening, Lamp **lamp)
{
    ReadOptions turn = {.workers = opening->read.workers};
    if (!lamp_find_aim(*lamp, &opening->handling, &turn.corrections.aim, &opening->error)) {
        return false;
    }
    tell_and_keep_warnings(*lamp);
    Lamp *aimed = create(opening, (*lamp)->path);
    bool ok = aimed && load_copy(aimed, *lamp, &turn, &opening->error);
    lid_lab_close(*lamp);
    *lamp = aimed;
    return ok;
}

static bool handle(Opening *opening, Lamp **lamp)
{
    const Handling *handling = &opening->handling;
    bool ok = handling->prefixes.count != 1 ||
              lamp_prefix_sources(*lamp, handling->prefixes.items[0], &opening->error);
    for (size_t i = 0; ok && i < handling->renames.count; i++) {
        ok = lamp_rename_sources(*lamp, handling->renames.items[i], &opening->error);
    }
    return ok && (!(handling->auto_aim || handling->aim_sideways) || aim(opening, lamp));
}

static Lamp *finish(Opening *opening, Lamp *lamp, bool was_read, lid_error *error)
{
    bool ok = was_read && handle(opening, &lamp);
    options_free(&opening->set);
    if (ok) {
        lamp_warn_of_unknown_colours(lamp);
    }
    if (lamp) {
        tell_and_keep_warnings(lamp);
    }
    if (ok) {
        return lamp;
    }
    lid_error_set(error, opening->error.status, NULL, 0, "%s", opening->error.message);
    lid_lab_close(lamp);
    return NULL;
}

Lamp *lid_lab_open(const char *path, lid_lab_options options, const lid_lab_listener *listener,
                   lid_error *error)
{
    USE_C_LOCALE;
    Opening opening;
    Lamp *lamp = start(&opening, path, 1, options, listener);
    bool was_read = lamp && lamp_open(lamp, path, &opening.read, &opening.error);
    lamp = finish(&opening, lamp, was_read, error);
    if (lamp) {
        lamp->origin.is_known = true;
        for (const char *const *word = options; word && *word; word++) {
            shell_add_option_word(&lamp->origin.options, *word);
        }
    }
    return lamp;
}

Lamp *lid_lab_open_many(const char *const *paths, size_t path_count, lid_lab_options options,
                        const lid_lab_listener *listener, lid_error *error)
{
    USE_C_LOCALE;
    if (path_count == 0) {
        (void)lid_fail(error, NULL, 0, "a lamp needs at least one file");
        return NULL;
    }
    Opening opening;
    Lamp *lamp = start(&opening, paths[0], path_count, options, listener);
    TextList prefixes = opening.handling.prefixes;
    const char *const *own_prefixes = prefixes.count > 1 ? prefixes.items : NULL;
    bool are_lamps = own_prefixes || (path_count > 1 && !opening.read.modes_path &&
                                      count_folders_with_modes(paths, path_count) > 1);
    bool ok =
        lamp && (are_lamps ? lamp_load_joined(lamp, paths, path_count, own_prefixes, &opening.read,
                                              &opening.error)
                           : lamp_load(lamp, paths, path_count, &opening.read, &opening.error));
    return finish(&opening, lamp, ok, error);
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
    Opening opening;
    Lamp *lamp = start(&opening, name, 1, options, listener);
    Span content = {size > 0 ? bytes : "", size};
    return finish(&opening, lamp, lamp && open_memory(lamp, content, &opening.read, &opening.error),
                  error);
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
    Opening opening;
    MemoryInput input = {"arrays", read_arrays, arrays};
    Lamp *lamp = start(&opening, input.name, 1, options, listener);
    return finish(&opening, lamp,
                  lamp && lamp_load_memory(lamp, input, &opening.read, &opening.error), error);
}

Lamp *lid_lab_correct(const Lamp *lamp, lid_lab_options corrections, lid_error *error)
{
    USE_C_LOCALE;
    Opening opening = {.read.workers = lamp->workers, .warn = lamp->warn};
    opening.read.c_axis = lamp->was_read_as_nadir ? C_AXIS_NADIR : C_AXIS_UNSTATED;
    Lamp *copy = parse_corrections(&opening, corrections, 1) ? create(&opening, lamp->path) : NULL;
    ReadOptions read = {.corrections = opening.read.corrections, .workers = lamp->workers};
    return finish(&opening, copy, copy && load_copy(copy, lamp, &read, &opening.error), error);
}

Lamp *lid_lab_mirror(const Lamp *lamp, lid_error *error)
{
    Lamp *mirrored = lid_lab_correct(lamp, LID_LAB_OPTIONS("flip-h"), error);
    if (mirrored && !lamp_set_name(mirrored, span_of("its mirror image"), error)) {
        lid_lab_close(mirrored);
        return NULL;
    }
    if (mirrored) {
        mirrored->is_mirror_image = true;
        mirrored->origin = origin_copy(&lamp->origin);
        mirrored->origin.is_known &= !lamp->is_mirror_image;
    }
    return mirrored;
}

void lid_lab_close(Lamp *lamp)
{
    if (lamp) {
        lamp_free(lamp);
        buffer_free(container_bytes_of(lamp));
        free(lamp);
    }
}
