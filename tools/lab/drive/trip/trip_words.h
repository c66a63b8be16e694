/* What a drive came to, as text, JSON and a row of a table. */
#ifndef LID_TRIP_WORDS_H
#define LID_TRIP_WORDS_H

#include "formats/base/buffer.h"
#include "formats/results/result_table.h"
#include "tools/lab/drive/trip/conduct_words.h"
#include "tools/lab/drive/trip/trip.h"

enum {
    MOST_TRIP_DOUBTS = 3
};

/* What a verdict of "pass" would hide. */
typedef struct TripDoubts {
    struct {
        const char *brief;
        char warning[256];
    } items[MOST_TRIP_DOUBTS];
    size_t count;
} TripDoubts;

TripDoubts trip_doubts(const Trip *trip);

/* ", but nobody was met, and the light flickers", for the link "but". */
void trip_doubts_as_text(Buffer *out, const Trip *trip, const char *link);

/* "pass", "pass, but nobody was met" or "fail: over a limit of FMVSS 108 for 0.40 s". */
void trip_verdict_as_text(Buffer *out, const Trip *trip);

json_t *trip_as_json(const Trip *trip);
void trip_as_text(Buffer *out, const Trip *trip);

/* Adds the headings and one row to the last table, so that drives can be stacked in a sheet. */
void trip_as_row(ResultTables *tables, const Trip *trip);

#endif
