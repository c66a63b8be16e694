/* Glare: the limits for other drivers, and the disability and discomfort that it causes. */
#ifndef LID_GLARE_H
#define LID_GLARE_H

/* The range of distances for which FMVSS 108 limits an adaptive beam. */
#define GLARE_NEAREST_M 15.0
#define GLARE_FARTHEST_M 220.0
#define GLARE_FARTHEST_PRECEDING_M 120.0

/* FMVSS 108 for an adaptive beam, from both lamps together. NaN at a distance that has no limit. */
double glare_limit_lx(double distance_m, bool is_oncoming);

typedef struct Eye {
    double age_years;
    double pigmentation; /* 0 for black eyes, 0.5 for brown, 1.2 for very light */
    double adaptation_cd_m2;
} Eye;

/* The combined glare of several lamps at one eye. Start it zeroed. */
typedef struct Dazzle {
    double veil_cd_m2; /* veiling luminance, by CIE 146 */
    double discomfort;
} Dazzle;

/* A lamp that gives the eye `lx`, from `off_deg` off its line of sight. */
void dazzle_add(Dazzle *dazzle, Eye eye, double lx, double off_deg);

/* The de Boer rating: from 1, unbearable, to 9, just noticeable. */
double dazzle_de_boer(Dazzle dazzle);

#endif
