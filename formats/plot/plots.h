/* The plots. Each draws into an area of a page, and gives false when out of memory. */
#ifndef LID_PLOTS_H
#define LID_PLOTS_H

#include "formats/plot/chart.h"
#include "photometry/assess/check.h"
#include "photometry/assess/reach.h"

#define PLOT_WIDTH 960.0
#define PLOT_HEIGHT 540.0

typedef struct Plot {
    const char *title;
    LampPair lamps;       /* plots of one beam show the left */
    Range h_deg, v_deg;   /* empty: where the light is */
    Range ahead_m;        /* empty: as far as 1 lx reaches */
    const Angles *cut_at; /* NULL: the peak */
    const RuleSet *rules; /* with `check`, marks the tests; or NULL */
    const CheckResult *check;
} Plot;

/* False when memory runs out. */
typedef bool (*PlotFunction)(cairo_t *cr, Box box, const Plot *plot);

bool plot_candela(cairo_t *cr, Box area, const Plot *plot);
bool plot_road(cairo_t *cr, Box area, const Plot *plot);
bool plot_cuts(cairo_t *cr, Box area, const Plot *plot);
bool plot_difference(cairo_t *cr, Box area, const Plot *plot); /* the right minus the left */

#define H_AXIS_LABEL "H, degrees to the right"
#define V_AXIS_LABEL "V, degrees up"

/* A chart over the plot's angles. */
Chart plot_angle_chart(cairo_t *cr, Box frame, const Plot *plot);
Decades plot_decades(double peak, int count);

Colour verdict_colour(Verdict verdict, bool on_dark);

/* Draws a rule set's points, lines and zones where `place` puts their angles. */
typedef void (*PlaceAngles)(const void *context, Angles at, double *x, double *y);
void plot_tests(cairo_t *cr, const RuleSet *rules, const CheckResult *check, PlaceAngles place,
                const void *context);

/* What plot_tests would cover, for the caller to free. It draws nothing. */
Boxes plot_tests_room(cairo_t *cr, const RuleSet *rules, const CheckResult *check,
                      PlaceAngles place, const void *context);

#endif
