#include "formats/lamp/history.h"

#include "formats/base/number.h"
#include "formats/base/text.h"
#include "formats/lamp/beam_frames.h"

#include <stdio.h>

enum {
    MOST_DESCRIBED_SCANS = 3
};

bool note_is_correction(const Note *note)
{
    return strcmp(note->key, CORRECTION_KEY) == 0;
}

bool beam_shows_note(const LabBeam *beam, const Note *note)
{
    return !note_is_correction(note) && (note->source < 0 || beam->weights[note->source] > 0);
}

ptrdiff_t beam_first_noted_source(const LabBeam *beam)
{
    for (size_t i = 0; i < beam->lamp->notes.count; i++) {
        const Note *note = &beam->lamp->notes.items[i];
        if (note->source >= 0 && beam_shows_note(beam, note)) {
            return note->source;
        }
    }
    return -1;
}

void lamp_hand_down_corrections(Lamp *lamp)
{
    size_t count = lamp->notes.count;
    for (size_t i = 0; i < count; i++) {
        Note note = lamp->notes.items[i];
        bool moves = note.source < 0 && note_is_correction(&note);
        for (size_t source = 0; moves && source < lamp->sources.count; source++) {
            lamp_add_note(lamp, (ptrdiff_t)source, span_of(note.key), span_of(note.value));
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < lamp->notes.count; i++) {
        Note note = lamp->notes.items[i];
        if (note.source < 0 && note_is_correction(&note)) {
            free(note.key);
            free(note.value);
        } else {
            lamp->notes.items[kept++] = note;
        }
    }
    lamp->notes.count = kept;
}

static bool add_correction(History *history, Span text)
{
    char *copy = text_clean_copy(text);
    if (!copy || !LIST_PUSH(history->corrections, copy)) {
        free(copy);
        return false;
    }
    return true;
}

bool history_add_correction(History *history, const char *text)
{
    return add_correction(history, span_of(text));
}

/* The sources that a history is about. */
typedef struct Lit {
    const Lamp *lamp;
    /* If set, the sources whose weight is above zero. Otherwise, those from `first` on. */
    const float *weights;
    size_t first, count;
} Lit;

static bool is_lit(const Lit *lit, size_t source)
{
    return lit->weights ? lit->weights[source] > 0
                        : source >= lit->first && source < lit->first + lit->count;
}

/* A correction that was made to some sources before they joined this lamp. If it was made twice to
 * a source, it is listed twice. */
typedef struct Inherited {
    const char *text;
    size_t source_count;
    ptrdiff_t last_source;
} Inherited;

typedef LIST_OF(Inherited) InheritedList;

static bool count_inherited(InheritedList *list, const Note *note)
{
    for (size_t i = 0; i < list->count; i++) {
        Inherited *known = &list->items[i];
        if (known->last_source != note->source && strcmp(known->text, note->value) == 0) {
            known->source_count++;
            known->last_source = note->source;
            return true;
        }
    }
    return LIST_PUSH(*list, (Inherited){note->value, 1, note->source});
}

static bool add_inherited(History *history, const Lit *lit, Inherited inherited)
{
    Buffer text = {0};
    buffer_add_text(&text, inherited.text);
    if (inherited.source_count == 1 && lit->count > 1) {
        buffer_printf(&text, " (only %s)", lit->lamp->sources.items[inherited.last_source].name);
    } else if (inherited.source_count < lit->count) {
        buffer_printf(&text, " (%zu of %zu sources)", inherited.source_count, lit->count);
    }
    bool ok = !text.failed && history_add_correction(history, buffer_text(&text));
    buffer_free(&text);
    return ok;
}

/* A pointer into the lamp's list of notes, so that a lower address means an older note. */
typedef struct PlacedNote {
    const Note *note;
} PlacedNote;

static int compare_by_source(const void *a, const void *b)
{
    const Note *first = ((const PlacedNote *)a)->note;
    const Note *second = ((const PlacedNote *)b)->note;
    if (first->source != second->source) {
        return first->source < second->source ? -1 : 1;
    }
    return (first > second) - (first < second);
}

/* Visits the notes source by source, so that count_inherited can tell a correction that was
 * repeated on one source from the same correction on another. */
static bool list_inherited(InheritedList *inherited, const Lit *lit)
{
    const Lamp *lamp = lit->lamp;
    LIST_OF(PlacedNote) notes = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (note->source >= 0 && is_lit(lit, (size_t)note->source) && note_is_correction(note)) {
            ok = LIST_PUSH(notes, (PlacedNote){note});
        }
    }
    if (notes.count > 0) {
        qsort(notes.items, notes.count, sizeof *notes.items, compare_by_source);
    }
    for (size_t i = 0; ok && i < notes.count; i++) {
        ok = count_inherited(inherited, notes.items[i].note);
    }
    free(notes.items);
    return ok;
}

static bool add_noted_corrections(History *history, const Lit *lit)
{
    const Lamp *lamp = lit->lamp;
    InheritedList inherited = {0};
    bool ok = list_inherited(&inherited, lit);
    for (size_t i = 0; ok && i < inherited.count; i++) {
        ok = add_inherited(history, lit, inherited.items[i]);
    }
    free(inherited.items);
    for (size_t i = 0; ok && i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (note->source < 0 && note_is_correction(note)) {
            ok = history_add_correction(history, note->value);
        }
    }
    return ok;
}

static bool add_beam_corrections(History *history, const LabBeam *beam)
{
    bool ok = !beam->dimming_words[0] || history_add_correction(history, beam->dimming_words);
    for (Span rest = span_of(buffer_text(&beam->changes.words)); ok && rest.size > 0;) {
        ok = add_correction(history, span_take_until(&rest, '\n'));
    }
    FoundImager found;
    for (size_t i = 0; ok && lamp_imager_at(beam->lamp, i, &found); i++) {
        if (beam->frames[i].values && beam->weights[found.source] > 0) {
            char text[160];
            snprintf(text, sizeof text, "--frame on %.100s",
                     beam->lamp->sources.items[found.source].name);
            ok = history_add_correction(history, text);
        }
    }
    return ok;
}

static void describe_scan(Buffer *out, const Scan *scan)
{
    Window window = scan->window;
    buffer_printf(out, "H %g° to %g°, V %g° to %g°", window.left_deg, window.right_deg,
                  window.bottom_deg, window.top_deg);
    if (scan->geometry == GEOMETRY_B) {
        buffer_add_text(out, " of type B");
    }
    if (!orientation_is_level(&scan->orientation)) {
        buffer_add_text(out, " before it was turned");
    }
    /* Each pixel of a module is scanned finely where it shines, so together they may be everywhere.
     */
    bool is_fine_throughout =
        scan->fine_bottom_deg <= window.bottom_deg && scan->fine_top_deg >= window.top_deg;
    bool has_two_v_steps = scan->coarse_v_step_deg > 0 &&
                           scan->fine_top_deg > scan->fine_bottom_deg && !is_fine_throughout;
    buffer_printf(out, ", in steps of %.3g° by %.3g°", scan->h_step_deg,
                  has_two_v_steps ? scan->coarse_v_step_deg : scan->v_step_deg);
    if (has_two_v_steps) {
        buffer_printf(out, " (%.3g° from V %g° to %g°)", scan->v_step_deg, scan->fine_bottom_deg,
                      scan->fine_top_deg);
    }
}

static bool describe_scans(History *history)
{
    const ScanList *scans = &history->scans;
    Buffer text = {0};
    for (size_t i = 0; i < MIN(scans->count, (size_t)MOST_DESCRIBED_SCANS); i++) {
        buffer_add_text(&text, i > 0 ? "; " : "");
        describe_scan(&text, &scans->items[i]);
    }
    if (scans->count > MOST_DESCRIBED_SCANS) {
        buffer_printf(&text, "; and %zu more", scans->count - MOST_DESCRIBED_SCANS);
    }
    /* Cutting the text may split a character in two, which the cleaning then repairs. */
    Span kept = {buffer_text(&text), MIN(text.count, sizeof history->measured - 8)};
    char *clean = text.failed ? NULL : text_clean_copy(kept);
    snprintf(history->measured, sizeof history->measured, "%s", clean ? clean : "");
    bool ok = clean != NULL;
    free(clean);
    buffer_free(&text);
    return ok;
}

bool beam_history(LabBeam *beam, History *history, lid_error *error)
{
    *history = (History){0};
    Lit lit = {beam->lamp, beam->weights};
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        lit.count += is_lit(&lit, i);
    }
    const Distribution *table = beam_table(beam, error);
    return table && distribution_list_scans(table, &history->scans, error) &&
           ((add_noted_corrections(history, &lit) && add_beam_corrections(history, beam) &&
             describe_scans(history)) ||
            lid_fail_memory(error));
}

bool source_history(const Lamp *lamp, size_t source, const Distribution *table, History *history,
                    lid_error *error)
{
    *history = (History){0};
    Lit lit = {lamp, NULL, source, 1};
    return distribution_list_scans(table, &history->scans, error) &&
           ((add_noted_corrections(history, &lit) && describe_scans(history)) ||
            lid_fail_memory(error));
}

/* This unpacks only the sources of a container from lid 1.1 or before, which has no list of
 * scans. */
static bool list_every_scan(const Lamp *lamp, ScanList *scans, lid_error *error)
{
    Coder coder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        const ScanList *known = &lamp->sources.items[i].scans;
        Distribution table = {0};
        ok = known->count > 0 ? scans_add_all(scans, known) || lid_fail_memory(error)
                              : lamp_read_source(lamp, i, &coder, &table, error) &&
                                    distribution_list_scans(&table, scans, error);
        distribution_free(&table);
    }
    coder_free(&coder);
    return ok;
}

bool lamp_history(LabBeam *beam, History *history, lid_error *error)
{
    *history = (History){0};
    Lit lit = {beam->lamp, NULL, 0, beam->lamp->sources.count};
    return list_every_scan(beam->lamp, &history->scans, error) &&
           ((add_noted_corrections(history, &lit) && add_beam_corrections(history, beam) &&
             describe_scans(history)) ||
            lid_fail_memory(error));
}

void history_free(History *history)
{
    for (size_t i = 0; i < history->corrections.count; i++) {
        free(history->corrections.items[i]);
    }
    free(history->corrections.items);
    free(history->scans.items);
    *history = (History){0};
}

void history_list_corrections(Buffer *out, const History *history)
{
    buffer_add_text(out, history->corrections.count == 0 ? "none" : "");
    for (size_t i = 0; i < history->corrections.count; i++) {
        buffer_printf(out, "%s%s", i > 0 ? "; " : "", history->corrections.items[i]);
    }
}

bool correction_is_aim(const char *correction, Angles *aim)
{
    Span rest = span_of(correction);
    return span_take_prefix(&rest, "--aim ") &&
           number_parse(span_take_until(&rest, ','), &aim->h_deg) &&
           number_parse(rest, &aim->v_deg);
}

void history_add_to_json(json_t *object, const History *history)
{
    json_t *corrections = json_array();
    for (size_t i = 0; i < history->corrections.count; i++) {
        json_array_append_new(corrections, json_string(history->corrections.items[i]));
    }
    json_object_set_new(object, "corrections", corrections);
    json_object_set_new(object, "measured", json_string(history->measured));
}
