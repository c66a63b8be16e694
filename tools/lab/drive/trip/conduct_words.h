/* A controller's conduct in words and in JSON, alike for a drive and for the track test. */
#ifndef LID_CONDUCT_WORDS_H
#define LID_CONDUCT_WORDS_H

#include "formats/base/json.h"
#include "simulation/judging/conduct.h"

typedef struct ConductWords {
    char text[112];
} ConductWords;

/* "the left lamp lacks 100 % of it at H 1.5 V -1", where "it" is the low beam. */
ConductWords shortfall_words(const ConductTally *tally);

/* "2.1 reversals a second on average, and 12 at H -2 V 0.15 of the left lamp". */
ConductWords flicker_words(const ConductTally *tally);

/* Sets below_low_s, below_low and flicker. */
void conduct_add_to_json(json_t *object, const ConductTally *tally);

static inline double seconds_of_cycles(size_t count)
{
    return (double)count * CYCLE_S;
}

#endif
