/* The distance at which the driver first sees a pedestrian at the edge of a straight road. It is an
 * estimate for comparing lamps; simulation/legs.h and simulation/visibility.h have the model. */
#ifndef LID_DETECTION_H
#define LID_DETECTION_H

#include "formats/base/options.h"
#include "simulation/legs.h"
#include "tools/lab/assess/reach.h"

typedef enum Clothes {
    CLOTHES_DARK,
    CLOTHES_LIGHT,
    CLOTHES_COUNT
} Clothes;

typedef struct DetectionSettings {
    Viewing viewing;
    double needed_level; /* the visibility level at which a driver notices a target */
    Pair reflectances;   /* of dark clothes, and of light ones */
    /* How far ahead the oncoming car is, in m, and the candela from each of its lamps toward our
     * driver. It is the same car for every lamp, so that lamps can be compared. */
    Pair oncoming;
} DetectionSettings;

DetectionSettings detection_defaults(void);

/* The two are equal unless the pedestrian passes places where the lamps were not measured. */
typedef struct DetectionRange {
    double least_m; /* the farthest place where the pedestrian is known to be seen, or 0 */
    double most_m;  /* the farthest place where they may be */
} DetectionRange;

/* NaN where the measurement leaves it open, and 0 for a pedestrian still unseen 10 m ahead. */
double detection_distance_m(DetectionRange range);

/* Whether it is open up to the end of the search. */
bool detection_has_no_upper_bound(DetectionRange range);

typedef struct PedestrianDetection {
    double reflectance;
    DetectionRange alone, in_glare; /* with no other car, and with the oncoming one */
} PedestrianDetection;

typedef struct Detection {
    DetectionSettings settings;
    PedestrianDetection pedestrians[SIDE_COUNT][CLOTHES_COUNT];
} Detection;

Detection detection_measure(const LampPair *pair, const DetectionSettings *settings);

#endif
