/* All that a batch found, from which its text, its JSON, its tables and its PDF are made. It holds
 * no lamp, so its size does not depend on the samples' scans. */
#ifndef LID_BATCH_RESULT_H
#define LID_BATCH_RESULT_H

#include "tools/lab/check/findings.h"
#include "tools/lab/studies/statistics.h"

typedef struct BatchSample {
    char *path;
    char *sheet;     /* of that workbook; NULL if the sample is the whole file */
    char *name;      /* no other sample has it */
    char *error;     /* why it could not be judged; then all below is empty, but for the warnings */
    Verdict verdict; /* of its candela and its colour */
    CheckResult check;
    ColourResult colour;
    char *beam; /* such as "mode low of 95 sources" */
    History history;
    Angles aim; /* the sum of all turns, by the corrections and by the check, but not its shift */
    Warnings warnings;
} BatchSample;

/* One test over all samples, from the readings that the rules allow. */
typedef struct TestSummary {
    Statistics value;
    Statistics min, max; /* a limit differs by sample if it follows another test's reading */
    Statistics above_min, below_max; /* each reading's distance from its own limits */
    size_t failed, not_covered;
    const BatchSample *worst; /* the one with the least margin; NULL if none has a reading */
    double least_margin;
} TestSummary;

typedef struct BatchResult {
    Findings *scope; /* of no lamp: the date, and the tests that are judged */
    LIST_OF(BatchSample) samples;
    char *folder;      /* or workbook, that holds the samples, if there is just one; or NULL */
    Warnings warnings; /* those that are not about one sample */
    Lamp inputs;       /* a lamp with no sources, which lists every file that was read */

    /* Set by batch_summarise. */
    TestSummary tests[MAX_TESTS];
    size_t counts[VERDICT_FAIL + 1]; /* of the judged samples, by verdict */
    size_t judged_count;
    Verdict verdict; /* never a pass if a sample could not be judged */
} BatchResult;

/* As messages name it: its path, or "run.xlsx[B12]". */
Sentence batch_sample_place(const BatchSample *sample);

void batch_summarise(BatchResult *batch);
void batch_sample_free(BatchSample *sample);
void batch_free(BatchResult *batch);

/* The share of the judged samples that pass; NaN if none was judged. */
double batch_pass_rate(const BatchResult *batch);

/* Whether a result counts for the statistics. What a scan covers only in part may hide its worst
 * place, so such a reading counts only if it fails already. */
bool batch_counts_reading(const TestResult *result);

/* The distance from the mean to the nearer limit, over three standard deviations. It is NaN with
 * fewer than two readings, or if they do not differ. */
double test_summary_cpk(const TestSummary *summary);

#endif
