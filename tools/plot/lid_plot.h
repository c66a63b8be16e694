/* liblid-plot: the pictures and PDF reports of lidpack, for your own programs. It is apart from
 * liblid-lab because it needs cairo. Build with `pkg-config --cflags --libs liblid-plot`.
 *
 * 1. Get beams and reports from liblid-lab, as lid_lab.h shows.
 *
 * 2. Draw a beam, or compare several.
 *
 *        lid_plot_beams(&beam, 1, "road.png", LID_LAB_OPTIONS("kind=road"), &error);
 *
 * 3. Write a report, while its beams are still there.
 *
 *        lid_plot_report(report, "r112.pdf", NULL, &error);
 *
 * Options, errors, warnings and threads are as in lid_lab.h. No input of a lamp is overwritten. The
 * two libraries must be of the same version. See lid-lab(3).
 */
#ifndef LID_PLOT_H
#define LID_PLOT_H

#include "lid_lab.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    LID_PLOT_MOST_BEAMS = 8
};

/* A PNG, SVG or PDF, by the path's ending. The options are those of lidpack-plot(1). The kind road
 * takes a left and a right beam, cut and gradient take several, and the others one. */
LID_API bool lid_plot_beams(lid_lab_beam *const *beams, size_t count, const char *path,
                            lid_lab_options options, lid_error *error);

/* A check, a rating or a dossier as a PDF; that of batch, vary, compare, diff or drive as a PNG,
 * SVG or PDF. Other reports have no picture. Option, for a check: mount. */
LID_API bool lid_plot_report(const lid_lab_report *report, const char *path,
                             lid_lab_options options, lid_error *error);

/* Fails unless the path ends as a picture's does, so that you can tell before a long run. */
LID_API bool lid_plot_check_path(const char *path, lid_error *error);

/* As lid_lab_option_at, for the groups "plot" and "report". */
LID_API bool lid_plot_option_at(const char *group, size_t index, lid_lab_option *option);

#ifdef __cplusplus
}
#endif

#endif
