/* How well a target stands out from its background, by Adrian's model (1989). The visibility level
 * is the difference in luminance, divided by the least that an observer can see in a laboratory.
 *
 * The formulas follow TU Berlin's VisibilityLevel-Evaluation-MATLAB. They were not checked against
 * the paper, so the results are estimates for comparing lamps. */
#ifndef LID_VISIBILITY_H
#define LID_VISIBILITY_H

#define VISIBILITY_CAVEAT "an estimate for comparing lamps, by Adrian's visibility level"

/* The model's factor for age runs from 23 to 75 years. It takes a younger driver for one of 23. */
#define YOUNGEST_OBSERVER_YEARS 16
#define OLDEST_OBSERVER_YEARS 75

typedef struct Observer {
    double age_years;
    double glance_s;
} Observer;

typedef struct Stimulus {
    double target_cd_m2, background_cd_m2;
    double veil_cd_m2; /* from glare */
    double size_arcmin;
} Stimulus;

/* (Lt - Lb) / Lb, which is below 0 for a silhouette. NaN against a black background. */
double stimulus_contrast(Stimulus stimulus);

double visibility_level(Stimulus stimulus, Observer observer);

#endif
