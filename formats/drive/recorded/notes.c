#include "formats/drive/recorded/notes.h"

#include "formats/base/base64.h"
#include "formats/base/choice.h"
#include "formats/base/number.h"
#include "photometry/imager/imager.h"

#include <math.h>
#include <stdio.h>

#define MOST_TURN_DEG 90.0

#define line_fail(line, error, ...) lid_fail(error, (line).path, (line).number, __VA_ARGS__)

/* How many of the notes have begun. */
static size_t count_at(const NoteList *list, double time_s)
{
    size_t begun = 0;
    for (size_t end = list->count; begun < end;) {
        size_t middle = (begun + end) / 2;
        if (list->items[middle].time_s <= time_s) {
            begun = middle + 1;
        } else {
            end = middle;
        }
    }
    return begun;
}

static const RecordedNote *note_at(const NoteList *list, double time_s)
{
    static const RecordedNote none = {0};
    size_t begun = count_at(list, time_s);
    return begun > 0 ? &list->items[begun - 1] : &none;
}

static bool take_turn(RecordedNotes *notes, NoteLine line, lid_error *error)
{
    RecordedNote note = {line.time_s, line.number};
    Angles *turn = &note.turn_deg;
    if (!number_parse(span_take_until(&line.text, ' '), &turn->h_deg) ||
        !number_parse(line.text, &turn->v_deg) ||
        fmax(fabs(turn->h_deg), fabs(turn->v_deg)) > MOST_TURN_DEG) {
        return line_fail(line, error, "a turn takes H and V, each within %g°", MOST_TURN_DEG);
    }
    return LIST_PUSH(notes->turns, note) || lid_fail_memory(error);
}

/* Reads IMAGER and COLUMNSxROWS. */
static bool take_imager(NoteLine *line, const Lamp *lamp, FoundImager *found, lid_error *error)
{
    Span number = span_take_until(&line->text, ' ');
    Span size = span_take_until(&line->text, ' ');
    if (number.size != 1 || !is_digit(number.start[0]) ||
        !lamp_imager_at(lamp, (size_t)(number.start[0] - '0'), found)) {
        return line_fail(*line, error, "a frame for imager \"%.*s\", but %.60s has %zu imagers",
                         SPAN_QUOTE(number), lamp->name, lamp_imager_count(lamp));
    }
    char own_size[32];
    snprintf(own_size, sizeof own_size, "%ux%u", found->imager->optics.columns,
             found->imager->optics.rows);
    return span_is(size, own_size) ||
           line_fail(*line, error, "a frame of %.*s pixels, but %.60s has %s", SPAN_QUOTE(size),
                     lamp->sources.items[found->source].name, own_size);
}

static bool apply(RecordedImager *imager, const RecordedNote *note, const char *path,
                  lid_error *error)
{
    lid_error why;
    return patched_frame_apply(&imager->shown, &note->patch, &why) ||
           lid_fail_as(why.status, error, path, note->line, "%s", why.message);
}

/* The patch is drawn once now, so that a damaged one does not stop a run halfway. */
static bool take_patch(RecordedImager imagers[LID_MAX_IMAGERS], FramePart part, NoteLine line,
                       const Lamp *lamp, lid_error *error)
{
    FoundImager found;
    if (!take_imager(&line, lamp, &found, error)) {
        return false;
    }
    RecordedImager trial = {.shown.frame = {.columns = found.imager->optics.columns,
                                            .rows = found.imager->optics.rows}};
    RecordedImager *imager = &imagers[found.number];
    imager->shown.frame.columns = trial.shown.frame.columns;
    imager->shown.frame.rows = trial.shown.frame.rows;
    RecordedNote note = {line.time_s, line.number};
    bool ok = (base64_decode(&note.patch, line.text) ||
               line_fail(line, error, "the frame's data is damaged or cut short")) &&
              buffer_check(&note.patch, error) && apply(&trial, &note, line.path, error) &&
              (LIST_PUSH(imager->parts[part], note) || lid_fail_memory(error));
    if (!ok) {
        buffer_free(&note.patch);
    }
    patched_frame_free(&trial.shown);
    return ok;
}

bool notes_take(RecordedNotes *notes, NoteLine line, const Lamp *const lamps[2], lid_error *error)
{
    line.text = span_trim(line.text);
    Span kind = span_take_until(&line.text, ' ');
    if (span_is(kind, "turn")) {
        return take_turn(notes, line, error);
    }
    int part = choice_find(FRAME_PART_NAMES, kind);
    if (part < 0) {
        return line_fail(line, error, "this version of lid knows no note \"%.*s\"",
                         SPAN_QUOTE(kind));
    }
    int sides = choice_find(NOTE_SIDE_NAMES, span_take_until(&line.text, ' '));
    bool ok = sides >= 0 || line_fail(line, error, "a frame is for the lamp " NOTE_SIDE_NAMES);
    for (int side = 0; ok && side < 2; side++) {
        bool is_for_other_side = sides == 1 - side;
        ok = is_for_other_side ||
             take_patch(notes->imagers[side], (FramePart)part, line, lamps[side], error);
    }
    notes->has_frames |= ok;
    return ok;
}

Angles notes_turn_at(const RecordedNotes *notes, double time_s)
{
    return note_at(&notes->turns, time_s)->turn_deg;
}

bool recorded_imager_show(RecordedImager *imager, double time_s, bool *is_recorded,
                          const char *path, lid_error *error)
{
    const RecordedNote *picture = note_at(&imager->parts[FRAME_PICTURE], time_s);
    const RecordedNote *masks = note_at(&imager->parts[FRAME_MASKS], time_s);
    *is_recorded = picture->line > 0 || masks->line > 0;
    if (picture->line == imager->shown_lines[FRAME_PICTURE] &&
        masks->line == imager->shown_lines[FRAME_MASKS]) {
        return true;
    }
    imager->shown_lines[FRAME_PICTURE] = picture->line;
    imager->shown_lines[FRAME_MASKS] = masks->line;
    imager->version++;
    patched_frame_whiten(&imager->shown);
    return apply(imager, picture, path, error) && apply(imager, masks, path, error);
}

static void drop_first(NoteList *list, size_t count)
{
    if (count == 0) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        buffer_free(&list->items[i].patch);
    }
    list->count -= count;
    memmove(list->items, list->items + count, list->count * sizeof *list->items);
}

static void forget_before(NoteList *list, double time_s)
{
    size_t begun = count_at(list, time_s);
    drop_first(list, begun > 0 ? begun - 1 : 0);
}

void notes_forget_before(RecordedNotes *notes, double time_s)
{
    forget_before(&notes->turns, time_s);
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            forget_before(&notes->imagers[side][i].parts[FRAME_PICTURE], time_s);
            forget_before(&notes->imagers[side][i].parts[FRAME_MASKS], time_s);
        }
    }
}

static void free_list(NoteList *list)
{
    drop_first(list, list->count);
    free(list->items);
}

void notes_free(RecordedNotes *notes)
{
    free_list(&notes->turns);
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            RecordedImager *imager = &notes->imagers[side][i];
            free_list(&imager->parts[FRAME_PICTURE]);
            free_list(&imager->parts[FRAME_MASKS]);
            patched_frame_free(&imager->shown);
        }
    }
    *notes = (RecordedNotes){0};
}
