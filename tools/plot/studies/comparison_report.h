#ifndef LID_COMPARISON_REPORT_H
#define LID_COMPARISON_REPORT_H

#include "tools/lab/studies/comparison/comparison.h"

/* A PDF has pages of tables and of plots. A PNG or an SVG has the same on one sheet. */
bool comparison_report_write(const char *path, const Comparison *comparison, lid_error *error);

#endif
