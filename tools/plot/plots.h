/* The plots. Each draws into an area of a page, and gives false when out of memory. */
#ifndef LID_PLOTS_H
#define LID_PLOTS_H

#include "formats/lamp/beam_names.h"
#include "formats/lamp/histories.h"
#include "tools/lab/assess/reach.h"
#include "tools/plot/drawing/chart.h"
#include "tools/plot/plot_tests.h"

#define PLOT_WIDTH 960.0
#define PLOT_HEIGHT 540.0

enum {
    MOST_PLOT_BEAMS = MOST_NAMED_BEAMS,
    MOST_LEVELS = 24
};

/* A beam as it is shown: a table, and how far a check has aimed and shifted it. */
typedef struct PlotBeam {
    const char *name;
    const Distribution *table;
    Angles moved;
} PlotBeam;

/* Of contours, from the lowest up. */
typedef struct Levels {
    double values[MOST_LEVELS];
    size_t count;
} Levels;

typedef struct Plot {
    const char *title;
    LampPair lamps;       /* plots of one beam show the left */
    Angles moved[2];      /* the left and the right lamp's aim and shift */
    Range h_deg, v_deg;   /* empty: where the light is */
    Range ahead_m;        /* empty: as far as 1 lx reaches */
    Range scale;          /* in cd, or lx on the road; empty: to suit the beam */
    bool is_linear;       /* the scale; otherwise logarithmic */
    Levels levels;        /* none: to suit the scale */
    const Angles *cut_at; /* NULL: the peak. The gradient takes only its H */
    const RuleSet *rules; /* with `check`, marks the tests; or NULL */
    const CheckResult *check;
    bool names_only_failures;

    /* For cuts and the gradient, in place of `lamps`. */
    PlotBeam beams[MOST_PLOT_BEAMS];
    size_t beam_count;

    const struct SourceRegions *sources; /* for plot_sources, which needs no beam */
    const struct AimMap *aims;           /* for plot_aims, likewise */
    const struct ColourTable *colours;   /* of the left lamp, for the two plots of colour */

    /* For plot_with_footnote: the plot to draw, and the histories to write under it. */
    bool (*draw)(cairo_t *cr, Box area, const struct Plot *plot);
    const Histories *histories;
} Plot;

/* False when memory runs out. */
typedef bool (*PlotFunction)(cairo_t *cr, Box box, const Plot *plot);

/* Draws a plot across a document's page, as document_begin_plot describes. */
struct Document;
bool document_plot(struct Document *document, PlotFunction draw, const Plot *plot, double height);

/* Writes plot->draw, with its footnote, as a file of its own. */
bool plot_write(const Plot *plot, const char *path, lid_error *error);

bool plot_with_footnote(cairo_t *cr, Box area, const Plot *plot);
bool plot_candela(cairo_t *cr, Box area, const Plot *plot);
bool plot_road(cairo_t *cr, Box area, const Plot *plot);
bool plot_cuts(cairo_t *cr, Box area, const Plot *plot);
bool plot_gradient(cairo_t *cr, Box area, const Plot *plot);
bool plot_sources(cairo_t *cr, Box area, const Plot *plot);
bool plot_colour(cairo_t *cr, Box area, const Plot *plot);
bool plot_chromaticity(cairo_t *cr, Box area, const Plot *plot);
bool plot_difference(cairo_t *cr, Box area, const Plot *plot); /* the right minus the left */

#define H_AXIS_LABEL "H, degrees to the right"
#define V_AXIS_LABEL "V, degrees up"

#define USUAL_CUT_OFF_H_DEG (-2.5) /* where UN R112 and R149 scan the cut-off */

/* Those of `beams`, or else the left lamp alone. */
size_t plot_beam_count(const Plot *plot);
PlotBeam plot_beam(const Plot *plot, size_t number);

double plot_beam_cd(const PlotBeam *beam, Angles at); /* NaN where it was not measured */
Peak plot_beam_peak(const PlotBeam *beam);

/* A chart over the plot's ranges of H and V. For a range that is empty, the first function takes
 * `usual`, and the second the angles of the light and the tests. */
Chart plot_window_chart(cairo_t *cr, Box box, const Plot *plot, Window usual);
Chart plot_angle_chart(cairo_t *cr, Box box, const Plot *plot);

Range plot_candela_scale(const Plot *plot, double peak_cd);

#endif
