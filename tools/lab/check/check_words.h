/* A check in words, which the terminal and the PDF share. */
#ifndef LID_CHECK_WORDS_H
#define LID_CHECK_WORDS_H

#include "formats/base/number.h"
#include "tools/lab/check/findings.h"

#define CHECK_DISCLAIMER "This is an engineering aid, and no type approval."

typedef enum TableColumn {
    COLUMN_NAME,
    COLUMN_VALUE,
    COLUMN_MIN,
    COLUMN_MAX,
    COLUMN_MARGIN,
    COLUMN_VERDICT,
    COLUMN_UNMOVED, /* the reading with no allowance */
    COLUMN_PLACE,
    COLUMN_COUNT
} TableColumn;

typedef struct TableRow {
    char cells[COLUMN_COUNT][96];
    Sentence note; /* what the test reads without its allowance; mostly empty */
} TableRow;

typedef struct TestLabel {
    char text[64];
} TestLabel;

/* The test's name, with its unit unless that is candela. */
TestLabel check_test_label(const RuleTest *test);

Figure margin_words(double margin); /* a share, as in "+12.3 %" */

/* If the values were read with a tolerance or a shift, the table needs COLUMN_UNMOVED. */
bool check_uses_allowances(const RuleSet *rules, const CheckResult *check);
TableRow check_heading(bool has_unmoved);
TableRow check_row(const RuleTest *test, const TestResult *result, bool has_unmoved);

/* The width at which printf, which counts bytes, pads the row's name to its column. */
int check_name_width(const TableRow *row);

/* The last lines of a text: the disclaimer, and where the limits are from. */
void check_say_closing(Buffer *out, const RuleSet *rules);

/* Each of these is empty where there is nothing to say. */
Sentence check_source_sentence(const RuleSet *rules);
Sentence check_pair_sentence(const Findings *findings);
Sentence check_scope_sentence(const Findings *findings); /* --only, --production and the like */
Sentence check_cut_off_sentence(const JudgedBeam *judged);
Sentence check_aim_sentence(const JudgedBeam *judged);
Sentence check_margin_sentence(const RuleSet *rules, const CheckResult *check);
Sentence check_allowance_sentence(const RuleSet *rules, const CheckResult *check);

Sentence check_lamp_sentence(const CheckedLamp *lamp); /* its name, beam and file */
Sentence check_light_sentence(const CheckedLamp *lamp);
Sentence check_scan_sentence(const CheckedLamp *lamp);

#endif
