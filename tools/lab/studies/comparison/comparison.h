/* Several designs side by side: the result of `lidpack compare`. */
#ifndef LID_COMPARISON_H
#define LID_COMPARISON_H

#include "formats/lamp/beam_names.h"
#include "formats/lamp/histories.h"
#include "tools/lab/assess/detection.h"
#include "tools/lab/ratings/rating.h"

#define COMPARISON_DISCLAIMER "This is an engineering aid, and no type approval or official rating."

/* What the other commands give for one design, as their JSON. Two of its lamps are on the car. */
typedef struct Design {
    LabBeam *beam; /* not owned */
    LampPair pair;
    json_t *reach, *hspr, *iihs;
    json_t *check; /* NULL without a rule set */
} Design;

typedef struct Comparison {
    Design designs[MOST_NAMED_BEAMS];
    size_t count;
    BeamNames names;
    RatedRole role;
    DetectionSettings detection;
    Histories histories; /* under the designs' letters */
    Warnings warnings;
    Date date;
} Comparison;

static inline char design_letter(size_t number)
{
    return (char)('A' + number);
}

Sentence comparison_setting_sentence(const Comparison *comparison);
Sentence comparison_detection_sentence(const Comparison *comparison);
json_t *comparison_as_json(const Comparison *comparison);
void comparison_free(Comparison *comparison);

#endif
