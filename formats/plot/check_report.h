/* A check as a PDF, with the plots. */
#ifndef LID_CHECK_REPORT_H
#define LID_CHECK_REPORT_H

#include "formats/plot/plots.h"
#include "formats/rules/check_words.h"

/* `pair` is for the plot of the road. */
bool check_report_write(const char *path, const Findings *findings, const LampPair *pair,
                        lid_error *error);

#endif
