#include "formats/lamp/lamp.h"

#include "core/lamp.h"
#include "formats/base/cell.h"
#include "formats/base/text.h"
#include "photometry/cookie_expand.h"
#include "photometry/imager/imager.h"

#include <stdarg.h>
#include <stdio.h>

void lamp_drop_modes(Lamp *lamp)
{
    for (size_t i = 0; i < lamp->modes.count; i++) {
        free(lamp->modes.items[i].name);
        free(lamp->modes.items[i].weights);
    }
    lamp->modes.count = 0;
}

void lamp_free(Lamp *lamp)
{
    origin_forget(&lamp->origin);
    for (size_t i = 0; i < lamp->sources.count; i++) {
        free(lamp->sources.items[i].name);
        free(lamp->sources.items[i].packed);
        free(lamp->sources.items[i].scans.items);
        imager_destroy(lamp->sources.items[i].imager);
        buffer_free(&lamp->sources.items[i].packed_colours);
    }
    for (size_t i = 0; i < lamp->notes.count; i++) {
        free(lamp->notes.items[i].key);
        free(lamp->notes.items[i].value);
    }
    warnings_free(&lamp->warnings);
    warnings_free(&lamp->opening_warnings);
    lamp_drop_modes(lamp);
    if (lamp->container) {
        lid_container_close(lamp->container);
    }
    lid_close(lamp->cookies);
    free(lamp->container);
    free(lamp->path);
    free(lamp->sources.items);
    free(lamp->modes.items);
    free(lamp->notes.items);
    free(lamp->inputs.items);
    free(lamp->name);
    *lamp = (Lamp){0};
}

bool lamp_set_name(Lamp *lamp, Span name, lid_error *error)
{
    char *copy = text_clean_copy(name);
    if (!copy) {
        return lid_fail_memory(error);
    }
    free(lamp->name);
    lamp->name = copy;
    return true;
}

static bool make_room_for_sources(Lamp *lamp, size_t count, lid_error *error)
{
    if (lamp->sources.count + count > LID_MAX_SOURCES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0, "a lamp may have at most %d sources",
                           LID_MAX_SOURCES);
    }
    return LIST_RESERVE(lamp->sources, count) || lid_fail_memory(error);
}

bool lamp_add_source(Lamp *lamp, Span name, const Distribution *table, Coder *coder,
                     lid_error *error)
{
    if (!make_room_for_sources(lamp, 1, error) || !measurement_pack(coder, table, error)) {
        return false;
    }
    LampSource *source = &lamp->sources.items[lamp->sources.count++];
    *source = (LampSource){
        .name = text_clean_copy(name),
        .footprint = footprint_of(table),
        .packed = malloc(coder->packed.count),
        .packed_size = coder->packed.count,
    };
    if (!source->name || !source->packed) {
        return lid_fail_memory(error);
    }
    memcpy(source->packed, coder->packed.items, source->packed_size);
    return distribution_list_scans(table, &source->scans, error);
}

float *lamp_add_mode(Lamp *lamp, Span name, lid_error *error)
{
    if (lamp->modes.count == LID_MAX_MODES) {
        lid_error_set(error, LID_ERROR_LIMIT, NULL, 0, "a lamp may have at most %d modes",
                      LID_MAX_MODES);
        return NULL;
    }
    Mode mode = {text_clean_copy(name), calloc(lamp->sources.count + 1, sizeof(float))};
    if (!mode.name || !mode.weights || !LIST_PUSH(lamp->modes, mode)) {
        free(mode.name);
        free(mode.weights);
        (void)lid_fail_memory(error);
        return NULL;
    }
    return mode.weights;
}

void lamp_add_note(Lamp *lamp, ptrdiff_t source, Span key, Span value)
{
    Note note = {source, text_clean_copy(span_trim(key)), text_clean_copy(span_trim(value))};
    if (!note.key || !note.value || !LIST_PUSH(lamp->notes, note)) {
        free(note.key);
        free(note.value);
        lamp->out_of_memory = true;
    }
}

void lamp_move_warnings(Lamp *lamp, Lamp *from)
{
    lamp->out_of_memory |= !warnings_move(&lamp->warnings, &from->warnings);
}

void lamp_warn(Lamp *lamp, const char *path, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    lamp->out_of_memory |= !warnings_add_va(&lamp->warnings, path, line, format, arguments);
    va_end(arguments);
}

static void tell_warning(void *context, const char *message)
{
    Lamp *lamp = context;
    if (lamp->told_warnings && !warnings_add(lamp->told_warnings, NULL, 0, "%s", message)) {
        lamp->out_of_memory = true;
    }
    if (lamp->warn) {
        lamp->warn(lamp->workers.context, message);
    }
}

void lamp_tell_warnings(Lamp *lamp)
{
    warnings_tell(&lamp->warnings, tell_warning, lamp);
}

void lamp_add_input(Lamp *lamp, const char *path)
{
    FileId id;
    if (file_identify(path, &id) && !LIST_PUSH(lamp->inputs, id)) {
        lamp->out_of_memory = true;
    }
}

bool lamp_append(Lamp *lamp, Lamp *other, lid_error *error)
{
    if (!make_room_for_sources(lamp, other->sources.count, error)) {
        return false;
    }
    if (other->out_of_memory || !LIST_RESERVE(lamp->notes, other->notes.count) ||
        !LIST_RESERVE(lamp->inputs, other->inputs.count)) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < other->notes.count; i++) {
        Note note = other->notes.items[i];
        note.source += note.source < 0 ? 0 : (ptrdiff_t)lamp->sources.count;
        lamp->notes.items[lamp->notes.count++] = note;
    }
    for (size_t i = 0; i < other->sources.count; i++) {
        lamp->sources.items[lamp->sources.count++] = other->sources.items[i];
    }
    lamp_move_warnings(lamp, other);
    for (size_t i = 0; i < other->inputs.count; i++) {
        lamp->inputs.items[lamp->inputs.count++] = other->inputs.items[i];
    }
    other->notes.count = 0;
    other->sources.count = 0;
    return true;
}

bool lamp_take_modes(Lamp *lamp, const Lamp *other, size_t first_source, size_t source_count,
                     lid_error *error)
{
    for (size_t i = 0; i < other->modes.count; i++) {
        const Mode *mode = &other->modes.items[i];
        const Mode *known = lamp_find_mode(lamp, mode->name);
        float *weights = known ? known->weights : lamp_add_mode(lamp, span_of(mode->name), error);
        if (!weights) {
            return false;
        }
        memcpy(weights + first_source, mode->weights, source_count * sizeof *weights);
    }
    return true;
}

void lamp_warn_of_missing_modes(Lamp *lamp, const Lamp *other, const char *path)
{
    for (size_t mode = 0; mode < lamp->modes.count; mode++) {
        const char *name = lamp->modes.items[mode].name;
        if (!lamp_find_mode(other, name)) {
            lamp_warn(lamp, path, 0,
                      "stays dark in the mode \"%s\", which another input brings; --modes gives "
                      "new modes to all",
                      name);
            return;
        }
    }
}

size_t lamp_imager_count(const Lamp *lamp)
{
    size_t count = 0;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        count += lamp->sources.items[i].imager != NULL;
    }
    return count;
}

bool lamp_imager_at(const Lamp *lamp, size_t number, FoundImager *found)
{
    for (size_t source = 0, passed = 0; source < lamp->sources.count; source++) {
        const Imager *imager = lamp->sources.items[source].imager;
        if (imager && passed++ == number) {
            *found = (FoundImager){imager, number, source};
            return true;
        }
    }
    return false;
}

bool lamp_check_names(const Lamp *lamp, const char *path, lid_error *error)
{
    if (lamp_imager_count(lamp) > LID_MAX_IMAGERS) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0, "a lamp may have at most %d imagers",
                           LID_MAX_IMAGERS);
    }
    if (lamp->sources.count == 0) {
        return lid_fail(error, path, 0, "no lab files here");
    }
    SourceIndex index;
    if (!source_index_create(&index, lamp, error)) {
        return false;
    }
    const char *repeated = source_index_repeated_name(&index);
    source_index_free(&index);
    return !repeated ||
           lid_fail(
               error, path, 0,
               "two sources are named \"%s\"; remove one, or tell the inputs apart with --prefix",
               repeated);
}

const Mode *lamp_find_mode(const Lamp *lamp, const char *name)
{
    for (size_t i = 0; i < lamp->modes.count; i++) {
        if (strcmp(lamp->modes.items[i].name, name) == 0) {
            return &lamp->modes.items[i];
        }
    }
    return NULL;
}

bool lamp_check_weights(const Lamp *lamp, const float *weights, size_t count, lid_error *error)
{
    if (count != lamp->sources.count) {
        return lid_fail(error, lamp->path, 0, "%zu weights for %zu sources", count,
                        lamp->sources.count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(weights[i] >= 0 && weights[i] <= 1)) {
            return lid_fail(error, lamp->path, 0, "the weight of %s is %g, and must be from 0 to 1",
                            lamp->sources.items[i].name, weights[i]);
        }
    }
    return true;
}

bool lamp_protect_inputs(const Lamp *lamp, const char *path, lid_error *error)
{
    FileId output;
    if (!file_identify(path, &output)) {
        return true;
    }
    for (size_t i = 0; i < lamp->inputs.count; i++) {
        if (file_is_same(output, lamp->inputs.items[i])) {
            return lid_fail(error, path, 0, "this is one of the inputs; choose another output");
        }
    }
    return true;
}

static bool read_values(const Lamp *lamp, size_t source, Coder *coder, Distribution *table,
                        lid_error *error)
{
    if (lamp->is_compact && lamp->sources.items[source].imager) {
        return distribution_copy(table, &lamp->sources.items[source].imager->on, error);
    }
    if (lamp->is_compact) {
        return cookie_expand(table, lid_layer_of_source(lamp->cookies, source), source,
                             (NodeBox){0}, error);
    }
    const LampSource *stored = &lamp->sources.items[source];
    Span packed = {stored->packed, stored->packed_size};
    if (!packed.start) {
        buffer_truncate(&coder->packed, 0);
        char *bytes = buffer_extend(&coder->packed, packed.size);
        if (!bytes) {
            return lid_fail_memory(error);
        }
        if (!lid_container_read(lamp->container, stored->packed_offset, bytes, packed.size,
                                error)) {
            return false;
        }
        packed.start = bytes;
    }
    return measurement_unpack(coder, packed, table, lamp->path, error);
}

bool lamp_read_source(const Lamp *lamp, size_t source, Coder *coder, Distribution *table,
                      lid_error *error)
{
    *table = (Distribution){0};
    if (!read_values(lamp, source, coder, table, error)) {
        return false;
    }
    if (!scans_add_all(&table->scans, &lamp->sources.items[source].scans)) {
        distribution_free(table);
        return lid_fail_memory(error);
    }
    return true;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp((*(const LampSource *const *)a)->name, (*(const LampSource *const *)b)->name);
}

bool source_index_create(SourceIndex *index, const Lamp *lamp, lid_error *error)
{
    *index = (SourceIndex){lamp, calloc(lamp->sources.count + 1, sizeof(LampSource *))};
    if (!index->sorted) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < lamp->sources.count; i++) {
        index->sorted[i] = &lamp->sources.items[i];
    }
    qsort(index->sorted, lamp->sources.count, sizeof(LampSource *), compare_names);
    return true;
}

ptrdiff_t source_index_find(const SourceIndex *index, const char *name)
{
    const LampSource *wanted = &(LampSource){.name = (char *)name};
    const LampSource **found = bsearch(&wanted, index->sorted, index->lamp->sources.count,
                                       sizeof(LampSource *), compare_names);
    return found ? *found - index->lamp->sources.items : -1;
}

/* Undoes what csv_add_text puts between a semicolon and the start of a formula. */
static void drop_inner_apostrophes(char *text)
{
    for (char *mark = strstr(text, ";'"); mark; mark = strstr(mark + 1, ";'")) {
        if (mark[2] && strchr(FORMULA_STARTS, mark[2])) {
            memmove(mark + 1, mark + 2, strlen(mark + 2) + 1);
        }
    }
}

ptrdiff_t source_index_find_cell(const SourceIndex *index, Span cell)
{
    char *text = text_clean_copy(cell_unescaped(cell));
    if (!text) {
        return -1;
    }
    ptrdiff_t source = source_index_find(index, text);
    if (source < 0) {
        drop_inner_apostrophes(text);
        source = source_index_find(index, text);
    }
    if (source < 0 && span_is_one_of(path_ending(text), LIKELY_LAB_FILE_ENDINGS)) {
        *strrchr(text, '.') = '\0';
        source = source_index_find(index, text);
    }
    free(text);
    return source;
}

const char *source_index_repeated_name(const SourceIndex *index)
{
    for (size_t i = 1; i < index->lamp->sources.count; i++) {
        if (compare_names(&index->sorted[i - 1], &index->sorted[i]) == 0) {
            return index->sorted[i]->name;
        }
    }
    return NULL;
}

void source_index_free(SourceIndex *index)
{
    free(index->sorted);
    index->sorted = NULL;
}
