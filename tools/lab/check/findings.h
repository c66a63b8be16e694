/* All that a check found, from which its table, its JSON and its PDF are made. */
#ifndef LID_FINDINGS_H
#define LID_FINDINGS_H

#include "formats/base/date.h"
#include "formats/lamp/histories.h"
#include "tools/lab/check/colour_check.h"

typedef struct Sentence {
    char text[400];
} Sentence;

typedef struct CheckedLamp {
    const char *heading; /* "Lamp", "Left lamp" or "Right lamp" */
    const LabBeam *chosen;
    const Distribution *beam; /* its table */
    const History *history;   /* in the findings */
    ColourResult colour;
} CheckedLamp;

/* One lamp's beam, or half the sum of two. */
typedef struct JudgedBeam {
    const char *heading;
    const Distribution *beam;
    const RuleSet *rules; /* for its side of the car */
    CheckResult result;
    const History *history; /* NULL for half the sum */
    bool was_corrected;     /* before the check */
} JudgedBeam;

enum {
    /* There can be one about each lamp's mode, two about each lamp's cut-off, one about the pair
     * and one about the rule file. */
    MOST_CHECK_WARNINGS = 8
};

/* The results of one check, of one lamp or of a pair. */
typedef struct Findings {
    Title title;
    RuleSet *rules;
    RuleSet *right_rules; /* the same tests, for the right lamp of a pair */
    /* How many of the set's tests were left out. They have been removed from `rules`. */
    size_t left_out_count;
    bool is_left_hand, takes_led_limits, is_low_mounted;
    Date date;
    CheckedLamp lamps[2];
    size_t lamp_count;
    /* One for each lamp. Its last entries are the aim and the shift that the check applied. */
    Histories histories;
    JudgedBeam judged[2]; /* two where each lamp of a pair is judged */
    size_t judged_count;
    Sentence warnings[MOST_CHECK_WARNINGS];
    size_t warning_count;
    Distribution mean; /* half the sum of a pair, where that is judged */
} Findings;

/* Of the whole check: the worst of the beams' candela and the lamps' colours. */
Verdict findings_verdict(const Findings *findings);

/* The first judged beam that has the worst verdict. */
const JudgedBeam *findings_worst(const Findings *findings);

/* Empty findings, with memory for their rule sets. NULL when memory runs out. */
Findings *findings_create(void);
void findings_free(Findings *findings);

#endif
