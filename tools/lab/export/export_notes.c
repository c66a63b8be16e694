#include "tools/lab/export/export_notes.h"

#include "formats/drive/currents.h"
#include "formats/lamp/scan_note.h"
#include "formats/tables/cells/claims.h"

enum {
    MOST_NOTES = 40, /* our own choice, to keep a header short for older readers */
    /* A key with more different values than this among the sources says nothing about their sum. */
    MOST_VALUES = 4
};

/* Which of the lamp's sources an exported file holds. */
typedef struct Contents {
    const Lamp *lamp;
    /* If set, it holds the sources whose weight is above zero. */
    const float *weights;
    /* Otherwise it holds this source, or all of them for -1. */
    ptrdiff_t source;
    bool is_one_at_full_current;
} Contents;

static bool holds_source(const Contents *contents, ptrdiff_t source)
{
    return contents->weights ? contents->weights[source] > 0
                             : contents->source < 0 || contents->source == source;
}

/* "Unit: lx" or "Factor: 10" was applied on reading, and would be false of the new table. */
static bool is_about_old_table(const Note *note)
{
    Span key = span_of(note->key);
    Span value = span_of(note->value);
    if (span_is_one_of(key, "edition row rows zeilen column columns spalten") ||
        span_take_prefix(&value, IES_WRITER_MARK) || span_take_prefix(&value, "Gamma 0 points") ||
        span_is(value, "not stated")) {
        return true;
    }
    Lamp scratch = {0};
    Reading reading = {"", &(ReadOptions){0}, &scratch};
    Claims claims = {.reading = &reading, .takes_type_c = true};
    claims_note(&claims, key, value, 0);
    lamp_free(&scratch);
    return claims.unit.certainty != CERTAINTY_NONE || claims.distance_m != 0 ||
           claims.factor != 0 || claims.goniometer || claims.denies_degrees;
}

static size_t count_values(const ExportNotes *notes, const char *key, const char *value)
{
    size_t count = 0;
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *known = &notes->metadata.items[i];
        count += strcmp(known->key, key) == 0 && (!value || strcmp(known->value, value) == 0);
    }
    return count;
}

static bool is_wanted(const ExportNotes *notes, const Contents *contents, const Note *note)
{
    if (note_is_correction(note)) {
        return false;
    }
    if (note_states_full_current(note)) {
        return contents->is_one_at_full_current;
    }
    return notes->metadata.count < MOST_NOTES && count_values(notes, note->key, note->value) == 0 &&
           !is_about_old_table(note);
}

/* Drops the keys that differ from source to source, such as the serial numbers of a hundred
 * LEDs. */
static void drop_keys_that_vary(ExportNotes *notes)
{
    bool varies[MOST_NOTES] = {0};
    size_t kept = 0;
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *note = &notes->metadata.items[i];
        varies[i] = note->source >= 0 && count_values(notes, note->key, NULL) > MOST_VALUES;
    }
    for (size_t i = 0; i < notes->metadata.count; i++) {
        if (!varies[i]) {
            notes->metadata.items[kept++] = notes->metadata.items[i];
        }
    }
    notes->metadata.count = kept;
}

/* The lamp's notes come first, since a source's own full current must replace the lamp's. */
static bool choose_metadata(ExportNotes *notes, const Contents *contents, lid_error *error)
{
    const Lamp *lamp = contents->lamp;
    for (int of_sources = 0; of_sources < 2; of_sources++) {
        for (size_t i = 0; i < lamp->notes.count; i++) {
            const Note *note = &lamp->notes.items[i];
            bool is_due =
                note->source < 0 ? !of_sources : of_sources && holds_source(contents, note->source);
            if (is_due && is_wanted(notes, contents, note) && !LIST_PUSH(notes->metadata, *note)) {
                return lid_fail_memory(error);
            }
        }
    }
    if (!contents->is_one_at_full_current) {
        drop_keys_that_vary(notes);
    }
    return true;
}

bool export_notes_of_beam(ExportNotes *notes, LabBeam *beam, lid_error *error)
{
    *notes = (ExportNotes){0};
    size_t lit_count = 0;
    size_t full_count = 0;
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        lit_count += beam->weights[i] > 0;
        full_count += beam->weights[i] == 1;
    }
    Contents contents = {beam->lamp, beam->weights, -1, lit_count == 1 && full_count == 1};
    return beam_history(beam, &notes->history, error) && choose_metadata(notes, &contents, error);
}

bool export_notes_of_source(ExportNotes *notes, const Lamp *lamp, size_t source,
                            const Distribution *table, lid_error *error)
{
    *notes = (ExportNotes){0};
    return source_history(lamp, source, table, &notes->history, error) &&
           choose_metadata(notes, &(Contents){lamp, NULL, (ptrdiff_t)source, true}, error);
}

bool export_notes_of_lamp(ExportNotes *notes, LabBeam *beam, lid_error *error)
{
    *notes = (ExportNotes){0};
    return lamp_history(beam, &notes->history, error) &&
           choose_metadata(notes, &(Contents){beam->lamp, NULL, -1, false}, error);
}

void export_notes_free(ExportNotes *notes)
{
    history_free(&notes->history);
    free(notes->metadata.items);
    *notes = (ExportNotes){0};
}
