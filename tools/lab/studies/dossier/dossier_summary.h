/* A dossier's verdicts in short, which its first page, the terminal and the workbook share. */
#ifndef LID_DOSSIER_SUMMARY_H
#define LID_DOSSIER_SUMMARY_H

#include "tools/lab/studies/dossier/dossier.h"

/* The verdict on one lamp, on half the sum of two, or on a lamp's colour. */
typedef struct SummaryRow {
    const char *lamp;
    Title beam;           /* such as "mode low" */
    const char *tightest; /* the test with the least margin; empty if none has a reading */
    double margin;        /* a share of the limit, or NaN */
    Verdict verdict;
    bool is_in_doubt; /* it passes only by a tolerance or a shift */
    Sentence remark;  /* which tests did not simply pass */
} SummaryRow;

typedef struct CheckSummary {
    SummaryRow rows[4];
    size_t count;
} CheckSummary;

CheckSummary check_summary(const Findings *findings);

/* A rating's result in a line. */
Sentence rating_summary(const Rating *rating);

Span rating_scheme_name(const Rating *rating); /* as --rate takes it */

/* Whether any data were corrected, for a reader who stops at the first page. */
Sentence dossier_data_sentence(const Dossier *dossier);

/* Such as "Rule sets passed: 2 of 3; failed: 1." */
Sentence dossier_tally_sentence(const Dossier *dossier);

#endif
