/* What a recording says beside its weights: the lamps' turn, and what each imager shows. A note is
 * a comment under the row from which it holds, so other programs still read the file as CSV.
 *
 *     #lid:turn H V
 *     #lid:picture left|right|both IMAGER COLUMNSxROWS [PATCH]     drawn on white
 *     #lid:masks left|right|both IMAGER COLUMNSxROWS [PATCH]       drawn on that picture
 *
 * IMAGER counts from 0, and PATCH is one of frame_patch.h in base64. No note depends on an earlier
 * one of its kind, so a recording can be played from any time. */
#ifndef LID_RECORDED_NOTES_H
#define LID_RECORDED_NOTES_H

#include "base/window.h"
#include "formats/drive/recorded/frame_patch.h"
#include "formats/lamp/lamp.h"

#define NOTE_MARK "lid:" /* after the comment's own mark */

typedef enum FramePart {
    FRAME_PICTURE,
    FRAME_MASKS,
    FRAME_PART_COUNT
} FramePart;
#define FRAME_PART_NAMES "picture|masks"
#define NOTE_SIDE_NAMES "left|right|both"

typedef struct RecordedNote {
    double time_s;
    size_t line; /* which also tells it from any other note of its list */
    Angles turn_deg;
    Buffer patch;
} RecordedNote;

typedef LIST_OF(RecordedNote) NoteList; /* of one thing, by rising time */

typedef struct RecordedImager {
    NoteList parts[FRAME_PART_COUNT];
    PatchedFrame shown;
    size_t shown_lines[FRAME_PART_COUNT]; /* of the notes that `shown` was made of; 0 for none */
    uint64_t version;                     /* grows whenever `shown` changes */
} RecordedImager;

/* Start it zeroed. */
typedef struct RecordedNotes {
    NoteList turns;
    RecordedImager imagers[2][LID_MAX_IMAGERS]; /* of the left lamp, and of the right one */
    bool has_frames;
} RecordedNotes;

typedef struct NoteLine {
    Span text; /* after NOTE_MARK */
    const char *path;
    size_t number;
    double time_s; /* of the row above it */
} NoteLine;

/* Checks a note against the left and the right lamp, and keeps it. */
bool notes_take(RecordedNotes *notes, NoteLine line, const Lamp *const lamps[2], lid_error *error);

Angles notes_turn_at(const RecordedNotes *notes, double time_s);

/* Brings `shown` to that time. `is_recorded` is false before the imager's first note. */
bool recorded_imager_show(RecordedImager *imager, double time_s, bool *is_recorded,
                          const char *path, lid_error *error);

/* Frees the notes that no longer hold at that time. */
void notes_forget_before(RecordedNotes *notes, double time_s);
void notes_free(RecordedNotes *notes);

#endif
