#include "formats/lamp/beam.h"

#include "formats/lamp/kept_layers.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>

LabBeam *beam_create(Lamp *lamp, lid_error *error)
{
    assert(lamp->sources.count > 0);
    LabBeam *beam = malloc(sizeof *beam);
    float *weights = calloc(2 * lamp->sources.count, sizeof *weights);
    if (!beam || !weights) {
        free(beam);
        free(weights);
        (void)lid_fail_memory(error);
        return NULL;
    }
    *beam = (LabBeam){.lamp = lamp,
                      .weights = weights,
                      .kind = BEAM_OF_WEIGHTS,
                      .dimming.exponent = 1,
                      .flux_weights = weights + lamp->sources.count,
                      .uses_cookies = lamp->is_compact};
    return beam;
}

/* NULL stays NULL. */
static void *copy_of(const void *items, size_t size, bool *ok)
{
    void *copy = items ? malloc(size) : NULL;
    *ok = *ok && (copy || !items);
    return copy ? memcpy(copy, items, size) : NULL;
}

LabBeam *beam_copy(const LabBeam *original, lid_error *error)
{
    LabBeam *beam = malloc(sizeof *beam);
    if (!beam) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    size_t count = original->lamp->sources.count;
    Dimming dimming = original->dimming;
    *beam = *original;
    bool ok = source_changes_copy(&beam->changes, &original->changes, count);
    beam->table = (Distribution){0};
    beam->kept_layers = NULL;
    beam->origin = origin_copy(&original->origin);
    beam->weights = copy_of(original->weights, 2 * count * sizeof(float), &ok);
    beam->dimming.curve = copy_of(dimming.curve, dimming.point_count * sizeof(FluxPoint), &ok);
    beam->dimming.full_currents = copy_of(dimming.full_currents, count * sizeof(float), &ok);
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        size_t pixels = (size_t)found.imager->optics.columns * found.imager->optics.rows;
        beam->frames[i].values = copy_of(original->frames[i].values, pixels * sizeof(float), &ok);
    }
    if (!ok) {
        beam_destroy(beam);
        (void)lid_fail_memory(error);
        return NULL;
    }
    beam->flux_weights = beam->weights + count;
    return beam;
}

/* Every change of the weights or the dimming needs this. */
static void forget_light(LabBeam *beam)
{
    distribution_free(&beam->table);
    kept_layers_destroy(beam->kept_layers);
    beam->kept_layers = NULL;
}

void dimming_free(Dimming *dimming)
{
    free(dimming->curve);
    free(dimming->full_currents);
    *dimming = (Dimming){0};
}

void beam_set_dimming(LabBeam *beam, Dimming dimming, const char *words)
{
    forget_light(beam);
    dimming_free(&beam->dimming);
    beam->dimming = dimming;
    snprintf(beam->dimming_words, sizeof beam->dimming_words, "%s", words);
}

const float *beam_flux_weights(const LabBeam *beam)
{
    size_t count = beam->lamp->sources.count;
    memcpy(beam->flux_weights, beam->weights, count * sizeof(float));
    lid_dimming_to_flux(beam->dimming, beam->flux_weights, count);
    return beam->flux_weights;
}

void beam_destroy(LabBeam *beam)
{
    if (beam) {
        forget_light(beam);
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            imager_frame_free(&beam->frames[i]);
        }
        dimming_free(&beam->dimming);
        source_changes_free(&beam->changes);
        origin_forget(&beam->origin);
        free(beam->weights);
        free(beam);
    }
}

/* A long name is cut short, at the start of a character, so that the changes are always told. */
static void set_label(LabBeam *beam, const char *word, Span name)
{
    ChangesPhrase phrase = source_changes_phrase(&beam->changes, beam->lamp);
    size_t room = sizeof beam->label - 1 - strlen(word) - strlen(phrase.text);
    while (name.size > room || (name.size > 0 && (name.start[name.size] & 0xC0) == 0x80)) {
        name.size--;
    }
    char label[sizeof beam->label];
    snprintf(label, sizeof label, "%s%.*s%s", word, (int)name.size, name.start, phrase.text);
    memcpy(beam->label, label, sizeof label);
}

static void start_change(LabBeam *beam, BeamKind kind, const char *word, const char *name)
{
    forget_light(beam);
    beam->kind = kind;
    beam->caution[0] = '\0';
    set_label(beam, word, span_of(name));
}

static void apply_changes(LabBeam *beam)
{
    const float *changed = beam->changes.weights;
    for (size_t i = 0; changed && i < beam->lamp->sources.count; i++) {
        beam->weights[i] = isnan(changed[i]) ? beam->weights[i] : changed[i];
    }
}

bool beam_change_sources(LabBeam *beam, OrderedList given, lid_error *error)
{
    Span plain_label = span_of(beam->label);
    span_take_suffix(&plain_label, source_changes_phrase(&beam->changes, beam->lamp).text);
    bool ok = source_changes_add(&beam->changes, beam->lamp, given, error);
    forget_light(beam);
    apply_changes(beam);
    set_label(beam, "", plain_label);
    return ok;
}

bool beam_source_is_off(const LabBeam *beam, size_t source)
{
    return beam->changes.is_off && beam->changes.is_off[source];
}

bool beam_has_source_off(const LabBeam *beam)
{
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        if (beam_source_is_off(beam, i)) {
            return true;
        }
    }
    return false;
}

float beam_low_weight(const LabBeam *beam, const Mode *low, size_t source)
{
    /* fminf passes over the NaN of an unchanged source. */
    return fminf(low->weights[source], beam->changes.weights ? beam->changes.weights[source] : NAN);
}

static bool check_mode(const Lamp *lamp, const char *mode, lid_error *error)
{
    if (lamp_find_mode(lamp, mode) || strcmp(mode, MODE_ALL) == 0) {
        return true;
    }
    if (lamp->modes.count == 0) {
        return lid_fail(error, lamp->path, 0, "no mode \"%.60s\"; this lamp has no modes", mode);
    }
    Buffer known = {0};
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_printf(&known, "%s, ", lamp->modes.items[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, lamp->path, 0,
                  "no mode \"%.60s\"; the modes are %s" MODE_ALL, mode, buffer_text(&known));
    buffer_free(&known);
    return false;
}

bool beam_set_mode(LabBeam *beam, const char *mode, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    if (!check_mode(lamp, mode, error)) {
        return false;
    }
    start_change(beam, BEAM_OF_MODE, "mode ", mode);
    const Mode *found = lamp_find_mode(lamp, mode);
    for (size_t i = 0; i < lamp->sources.count; i++) {
        beam->weights[i] = found ? found->weights[i] : 1;
    }
    apply_changes(beam);
    beam->mode = found ? (size_t)(found - lamp->modes.items) : lamp->modes.count;
    return true;
}

void beam_set_source(LabBeam *beam, size_t source)
{
    assert(source < beam->lamp->sources.count);
    start_change(beam, BEAM_OF_SOURCE, "source ", beam->lamp->sources.items[source].name);
    memset(beam->weights, 0, beam->lamp->sources.count * sizeof *beam->weights);
    beam->weights[source] = beam_source_is_off(beam, source) ? 0 : 1;
    beam->source = source;
}

bool beam_set_source_named(LabBeam *beam, const char *name, lid_error *error)
{
    enum {
        MOST_LISTED = 8
    };
    const Lamp *lamp = beam->lamp;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        if (strcmp(lamp->sources.items[i].name, name) == 0) {
            beam_set_source(beam, i);
            return true;
        }
    }
    Buffer known = {0};
    for (size_t i = 0; i + 1 < lamp->sources.count && i <= MOST_LISTED; i++) {
        buffer_printf(&known, "%s, ", i < MOST_LISTED ? lamp->sources.items[i].name : "...");
    }
    lid_error_set(error, LID_ERROR_INPUT, lamp->path, 0,
                  "no source \"%.60s\"; the sources are %s%s", name, buffer_text(&known),
                  lamp->sources.items[lamp->sources.count - 1].name);
    buffer_free(&known);
    return false;
}

float *beam_edit_weights(LabBeam *beam, const char *label)
{
    origin_forget(&beam->origin);
    start_change(beam, BEAM_OF_WEIGHTS, "", label);
    beam->is_default = false;
    return beam->weights;
}

const char *beam_mode_name(const LabBeam *beam)
{
    const Lamp *lamp = beam->lamp;
    return beam->mode < lamp->modes.count ? lamp->modes.items[beam->mode].name : MODE_ALL;
}

void beam_follow(LabBeam *beam, const LabBeam *leader)
{
    const char *mode = beam_mode_name(leader);
    Lamp *lamp = beam->lamp;
    if (beam->kind == BEAM_OF_MODE && lamp->modes.count > 0 && leader->lamp->modes.count > 0 &&
        !beam_set_mode(beam, mode, NULL)) {
        lamp_warn(lamp, NULL, 0, "%s has no mode \"%s\", and is taken in its mode \"%s\"",
                  lamp->name, mode, beam_mode_name(beam));
        lamp_tell_warnings(lamp);
    }
}

bool beams_have_mode(const LabBeam *const *beams, size_t count, const char *mode, lid_error *error)
{
    for (size_t i = 1; mode && i < count; i++) {
        if (lamp_find_mode(beams[i]->lamp, mode)) {
            return true;
        }
    }
    return !mode || check_mode(beams[0]->lamp, mode, error);
}

bool beam_has_frames(const LabBeam *beam)
{
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        if (beam->frames[i].values) {
            return true;
        }
    }
    return false;
}

Title lamps_title(const Lamp *first, const Lamp *second)
{
    const char *names[2] = {first->name, second ? second->name : ""};
    if (second && strcmp(names[0], names[1]) == 0) {
        names[0] = path_name(first->path).start;
        names[1] = path_name(second->path).start;
    }
    Title title;
    snprintf(title.text, sizeof title.text, "%.100s%s%.100s", names[0], second ? " and " : "",
             names[1]);
    return title;
}

Title beams_title(const LabBeam *first, const LabBeam *second)
{
    Title title = lamps_title(first->lamp, second ? second->lamp : NULL);
    const LabBeam *labelled = first->lamp->sources.count > 1 || !second ? first : second;
    if (labelled->lamp->sources.count > 1) {
        size_t used = strlen(title.text);
        snprintf(title.text + used, sizeof title.text - used, ", %s", labelled->label);
    }
    return title;
}
