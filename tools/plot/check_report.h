/* A check as a PDF, with the plots. */
#ifndef LID_CHECK_REPORT_H
#define LID_CHECK_REPORT_H

#include "formats/base/options.h"
#include "tools/lab/check/check_words.h"
#include "tools/plot/drawing/document.h"
#include "tools/plot/plots.h"

/* `mount` is for the plot of the road. */
bool check_report_write(const char *path, const Findings *findings, Pair mount, lid_error *error);

/* Its parts, for a document of several checks. The first writes the facts and the tables, and the
 * notes in the lamps' files if asked. The second writes those notes alone. */
void check_write_results(Document *document, const Findings *findings, bool has_notes);
void check_write_lamp_notes(Document *document, const CheckedLamp *checked);

typedef enum CheckPlots {
    PLOTS_ALL,
    PLOTS_OF_TESTS /* with no cuts and no road, which another check of these beams has shown */
} CheckPlots;

/* False when memory runs out. */
bool check_write_plots(Document *document, const Findings *findings, Pair mount, CheckPlots which);

#endif
