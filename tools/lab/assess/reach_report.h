/* The options and the results of `reach`, for the commands that give them. */
#ifndef LID_REACH_REPORT_H
#define LID_REACH_REPORT_H

#include "formats/base/json.h"
#include "formats/results/result_table.h"
#include "tools/lab/assess/detection.h"

typedef struct ReachRequest {
    Pair mount;
    DetectionSettings detection;
} ReachRequest;

/* Both also set the defaults. The second is for a command that has --mount already. */
void add_reach_options(OptionSet *set, ReachRequest *request);
void add_detection_options(OptionSet *set, DetectionSettings *settings);

/* Fails for values that the options' own ranges cannot rule out. */
bool detection_check_settings(const DetectionSettings *settings, lid_error *error);

/* An object with all the keys of `reach` but `corrections`. */
json_t *reach_as_json(const Reach *reach, const Detection *detection);

typedef struct DetectionText {
    char text[32];
} DetectionText;

/* Such as "48.2 m" or "not seen", or where the measurement leaves it open, "over 48.2 m" or
 * "unknown". */
DetectionText detection_range_text(DetectionRange range);

/* Lines that say that detection is an estimate, and with which settings. */
void detection_describe_basis(Buffer *out, const Detection *detection);

void detection_describe(Buffer *out, const Detection *detection);
void detection_add_table(ResultTables *tables, const Detection *detection, const char *title);

#endif
