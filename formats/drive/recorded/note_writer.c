#include "formats/drive/recorded/note_writer.h"

#include "formats/base/base64.h"
#include "formats/base/choice.h"

enum {
    BOTH_SIDES = 2 /* in NOTE_SIDE_NAMES */
};

static bool are_equal(const Buffer *first, const Buffer *second)
{
    return first->count == second->count &&
           memcmp(buffer_text(first), buffer_text(second), first->count) == 0;
}

/* Returns whether the patch has changed. */
static bool renew_patch(NotedImager *noted, FramePart part, const CycleImager *imager)
{
    const lid_frame *asked = imager->asked.frame;
    const lid_frame *shown = imager->shown.frame;
    bool has_new_picture = imager->asked.serial != noted->asked_serial;
    if (!has_new_picture &&
        (part == FRAME_PICTURE || imager->shown.serial == noted->shown_serial)) {
        return false;
    }
    Buffer patch = {0};
    if (part == FRAME_PICTURE && asked) {
        frame_patch_make(&patch, NULL, asked);
    } else if (part == FRAME_MASKS && shown != asked) {
        frame_patch_make(&patch, asked, shown);
    }
    bool has_changed = patch.failed || !are_equal(&patch, &noted->patches[part]);
    buffer_free(&noted->patches[part]);
    noted->patches[part] = patch;
    return has_changed;
}

typedef struct PatchNote {
    const lid_imager *optics; /* NULL where there is nothing to write */
    const Buffer *patch;
} PatchNote;

static void add_patch(Buffer *out, FramePart part, int sides, size_t imager, PatchNote note)
{
    buffer_printf(out, "#" NOTE_MARK "%.*s %.*s %zu %ux%u%s",
                  SPAN_QUOTE(choice_name(FRAME_PART_NAMES, (int)part)),
                  SPAN_QUOTE(choice_name(NOTE_SIDE_NAMES, sides)), imager, note.optics->columns,
                  note.optics->rows, note.patch->count > 0 ? " " : "");
    base64_encode(out, (Span){note.patch->items, note.patch->count});
    buffer_add_text(out, "\n");
    out->failed |= note.patch->failed;
}

static bool is_one_note(PatchNote left, PatchNote right)
{
    return left.optics && right.optics && left.optics->columns == right.optics->columns &&
           left.optics->rows == right.optics->rows && are_equal(left.patch, right.patch);
}

static void add_part(NoteWriter *writer, LampsDoing doing, size_t imager, FramePart part,
                     Buffer *out)
{
    PatchNote notes[2] = {0};
    for (size_t side = 0; side < 2; side++) {
        const LampCycle *cycle = doing.cycles[side];
        NotedImager *noted = &writer->imagers[side][imager];
        if (imager < lid_imager_count(cycle->lamp) &&
            renew_patch(noted, part, &cycle->imagers[imager])) {
            notes[side] = (PatchNote){lid_imager_at(cycle->lamp, imager), &noted->patches[part]};
        }
    }
    if (is_one_note(notes[0], notes[1])) {
        add_patch(out, part, BOTH_SIDES, imager, notes[0]);
        return;
    }
    for (int side = 0; side < 2; side++) {
        if (notes[side].optics) {
            add_patch(out, part, side, imager, notes[side]);
        }
    }
}

void note_writer_add(NoteWriter *writer, LampsDoing doing, Buffer *out)
{
    Angles turn = doing.turn_deg;
    if (turn.h_deg != writer->turn_deg.h_deg || turn.v_deg != writer->turn_deg.v_deg) {
        buffer_printf(out, "#" NOTE_MARK "turn %.9g %.9g\n", turn.h_deg, turn.v_deg);
        writer->turn_deg = turn;
    }
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        add_part(writer, doing, i, FRAME_PICTURE, out);
        add_part(writer, doing, i, FRAME_MASKS, out);
        for (size_t side = 0; side < 2; side++) {
            writer->imagers[side][i].asked_serial = doing.cycles[side]->imagers[i].asked.serial;
            writer->imagers[side][i].shown_serial = doing.cycles[side]->imagers[i].shown.serial;
        }
    }
}

void note_writer_doubt_serials(NoteWriter *writer)
{
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            writer->imagers[side][i].asked_serial = UINT64_MAX;
        }
    }
}

void note_writer_free(NoteWriter *writer)
{
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            buffer_free(&writer->imagers[side][i].patches[FRAME_PICTURE]);
            buffer_free(&writer->imagers[side][i].patches[FRAME_MASKS]);
        }
    }
    *writer = (NoteWriter){0};
}
