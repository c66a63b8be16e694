/* A check as a PDF, with the plots. */
#ifndef LID_CHECK_REPORT_H
#define LID_CHECK_REPORT_H

#include "tools/lab/check/check_words.h"
#include "tools/plot/plots.h"

/* `pair` is for the plot of the road. */
bool check_report_write(const char *path, const Findings *findings, const LampPair *pair,
                        lid_error *error);

#endif
