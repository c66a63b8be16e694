/* Judges many lamps that differ from one beam in their sources' flux and in their aim. */
#ifndef LID_TRIALS_H
#define LID_TRIALS_H

#include "tools/lab/assess/check.h"
#include "tools/lab/studies/vary/source_tiles.h"

/* How a lamp differs from the beam. It starts as no difference. */
typedef struct Deviation {
    float *flux_changes;    /* for each lit source: 0.1 is a tenth more, and -1 is off */
    bool keeps_faint_light; /* as it is in the beam, whatever its sources do */
    Angles misaim;
} Deviation;

typedef struct TrialTest {
    Verdict verdict;
    double value, margin; /* as the rules allow them; see AllowedReading */
} TrialTest;

typedef struct Trial {
    Verdict verdict;
    TrialTest tests[MAX_TESTS];
} Trial;

/* `deviate` is called on any thread. `take` is called on the caller's, in the order of the numbers,
 * so what it adds up does not depend on the number of threads. */
typedef struct TrialSeries {
    const char *stage; /* for the progress */
    size_t count;
    void (*deviate)(const void *context, size_t number, Deviation *deviation);
    void (*take)(void *context, size_t number, const Trial *trial);
    void *context;
} TrialSeries;

typedef struct TrialBench {
    const SourceTiles *tiles;
    const RuleSet *rules;
    bool auto_aim;
    Workers workers;
} TrialBench;

bool trials_run(const TrialBench *bench, TrialSeries series, lid_error *error);

#endif
