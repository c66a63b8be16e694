/* The aims at which a lamp passes. */
#ifndef LID_AIM_MAP_H
#define LID_AIM_MAP_H

#include "tools/lab/studies/vary/variation.h"

enum {
    AIM_MAP_COLUMNS = 81,
    AIM_MAP_ROWS = 61
};

typedef struct AimOutcome {
    Verdict verdict;
    size_t tightest_test; /* of those that fail, if any does */
} AimOutcome;

/* Each aim is judged as it is, with nominal flux. The middle one is the lamp's own. */
typedef struct AimMap {
    const RuleSet *rules;
    Angles sd; /* of the aim in production */
    Angles step;
    AimOutcome outcomes[AIM_MAP_ROWS][AIM_MAP_COLUMNS]; /* from the bottom left */
} AimMap;

Angles aim_map_aim(const AimMap *map, size_t column, size_t row);

bool aim_map_fill(AimMap *map, const Variation *variation, lid_error *error);

#endif
