#ifndef LID_VARIATION_REPORT_H
#define LID_VARIATION_REPORT_H

#include "tools/lab/studies/vary/variation.h"

/* A PDF has the tables and the plots. A PNG or an SVG has one plot: the map of the sources if each
 * was switched off in turn, and otherwise the aims. */
bool variation_report_write(const char *path, const Variation *variation, lid_error *error);

#endif
