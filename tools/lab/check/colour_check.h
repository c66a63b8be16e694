/* Judges the colour of a beam by a legal boundary. See "Checking" in lid-colour(7). */
#ifndef LID_COLOUR_CHECK_H
#define LID_COLOUR_CHECK_H

#include "formats/base/json.h"
#include "formats/lamp/beam.h"
#include "photometry/chromaticity.h"
#include "tools/lab/assess/check.h"

typedef struct ColourReading {
    const char *place; /* "whole flux", "peak" */
    Angles at;         /* NaN for the whole flux */
    lid_xy xy;         /* NaN if there is none; then `remark` says why */
    double margin;     /* see colour_region_margin */
    Verdict verdict;
    const char *remark;
} ColourReading;

enum {
    MOST_COLOUR_READINGS = 4
};

typedef struct ColourResult {
    const ColourRegion *region; /* NULL if colour was not asked for */
    Verdict verdict;
    ColourReading readings[MOST_COLOUR_READINGS];
    size_t reading_count;
} ColourResult;

/* `check` is what the rules found of that beam's candela: its aim, and its test points. */
bool colour_check(LabBeam *beam, const ColourRegion *region, const RuleSet *rules,
                  const CheckResult *check, ColourResult *result, lid_error *error);

json_t *colour_result_as_json(const ColourResult *result);

typedef struct ColourWords {
    char text[200];
} ColourWords;

ColourWords colour_reading_words(const ColourReading *reading);

#endif
