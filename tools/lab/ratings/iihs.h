/* The approaches of the IIHS headlight test, worked out for a level car. lidpack-rate(1) says which
 * of the figures are confirmed. */
#ifndef LID_IIHS_H
#define LID_IIHS_H

#include "tools/lab/assess/reach.h"

enum {
    IIHS_APPROACHES = 5,
    IIHS_EDGES = 2, /* left, then right */
    IIHS_NEAREST_GLARE_M = 5,
    IIHS_CLOSE_GLARE_M = 10,
    IIHS_FARTHEST_GLARE_M = 220
};

#define IIHS_VISIBLE_LX 5.0
#define IIHS_MOST_CLOSE_GLARE_LX 10.0
#define IIHS_LANE_WIDTH_M 3.3

typedef struct IihsApproach {
    const char *key, *name;
    double radius_m; /* of our lane's middle: positive to the left, and 0 for the straight */
    int farthest_glare_m;
} IihsApproach;

extern const IihsApproach iihs_approaches[IIHS_APPROACHES];

typedef struct GroundPlace {
    double ahead_m, left_m;
} GroundPlace;

/* From the lamps: a place `along_m` along our lane's middle, and `left_m` to the left of that. */
GroundPlace iihs_place(const IihsApproach *approach, double along_m, double left_m);

/* Where the sensors stand: on the road's edges on the straight, and on our lane's in a curve. */
double iihs_edge_left_m(const IihsApproach *approach, size_t edge);

typedef struct IihsVisibility {
    /* From this distance inward, the edge has 5 lx without a break. It is 0 if it never does. */
    double edge_m[IIHS_EDGES];
    /* True if that distance is limited by the edge of the scan, and not by the light. */
    bool is_cut_short;
} IihsVisibility;

IihsVisibility iihs_visibility(const IihsApproach *approach, const LampPair *pair);

/* The low beam's demerits for too little visibility. */
double iihs_demerits(const IihsApproach *approach, const IihsVisibility *visibility);

typedef struct IihsGlare {
    double lx[IIHS_FARTHEST_GLARE_M + 1]; /* by the metre, as far as the approach goes */
    double worst_close_lx;                /* from 5 to 10 m */
    double worst_far_lx, worst_far_m;     /* beyond that */
    bool is_cut_short;                    /* the scan misses some of the places */
} IihsGlare;

void iihs_glare(IihsGlare *glare, const IihsApproach *approach, const LampPair *pair);

#endif
