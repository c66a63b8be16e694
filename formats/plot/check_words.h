/* A check in words, which the terminal and the PDF share. */
#ifndef LID_CHECK_WORDS_H
#define LID_CHECK_WORDS_H

#include "formats/lamp/lamp.h"
#include "photometry/assess/check.h"

#define CHECK_DISCLAIMER "This is an engineering aid, and no type approval."

typedef struct Sentence {
    char text[400];
} Sentence;

typedef struct CheckedLamp {
    const char *heading; /* "Lamp", "Left lamp" or "Right lamp" */
    const Lamp *lamp;
    const char *path;
    const char *label; /* which beam: "mode low" */
    const Distribution *beam;
} CheckedLamp;

/* One lamp's beam, or half the sum of two. */
typedef struct JudgedBeam {
    const char *heading;
    const Distribution *beam;
    CheckResult result;
} JudgedBeam;

enum {
    MOST_CHECK_WARNINGS = 5 /* of each lamp's mode and cut-off, and of the pair */
};

/* All that a check found. */
typedef struct Findings {
    const char *title;
    const RuleSet *rules;
    size_t left_out_count; /* of the set's tests; `rules` no longer has them */
    bool is_left_hand, takes_led_limits;
    char date[16];
    CheckedLamp lamps[2];
    size_t lamp_count;
    JudgedBeam judged[2]; /* two where each lamp of a pair is judged */
    size_t judged_count;
    Sentence warnings[MOST_CHECK_WARNINGS];
    size_t warning_count;
} Findings;

/* The first of those with the worst verdict, which is the verdict of the whole check. */
const JudgedBeam *findings_worst(const Findings *findings);

typedef enum TableColumn {
    COLUMN_NAME,
    COLUMN_VALUE,
    COLUMN_MIN,
    COLUMN_MAX,
    COLUMN_MARGIN,
    COLUMN_VERDICT,
    COLUMN_PLACE,
    COLUMN_COUNT
} TableColumn;

typedef struct TableRow {
    char cells[COLUMN_COUNT][96];
    Sentence note; /* what the test reads without its allowance; mostly empty */
} TableRow;

TableRow check_heading(void);
TableRow check_row(const RuleTest *test, const TestResult *result);

/* Each of these is empty where there is nothing to say. */
Sentence check_pair_sentence(const Findings *findings);
Sentence check_scope_sentence(const Findings *findings); /* --only, --left-hand and --led */
Sentence check_cut_off_sentence(const RuleSet *rules, const CheckResult *check);
Sentence check_aim_sentence(const CheckResult *check);
Sentence check_allowance_sentence(const RuleSet *rules, const CheckResult *check);

Sentence check_lamp_sentence(const CheckedLamp *lamp); /* its name, beam and file */
Sentence check_light_sentence(const CheckedLamp *lamp);
Sentence check_scan_sentence(const CheckedLamp *lamp);

#endif
