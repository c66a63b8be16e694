/* A make-believe lab, which scans an emitter with noise and writes its file. A failure to write
 * ends the program. */
#ifndef LID_GENERATOR_LAB_H
#define LID_GENERATOR_LAB_H

#include "shapes.h"

#include <stdint.h>
#include <stdio.h>

enum {
    MOST_ANGLES = 4501
};

typedef struct Axis {
    double deg[MOST_ANGLES];
    int count;
} Axis;

typedef struct Scan {
    Axis h, v;
    double dark_noise_cd;
    int decimals;
} Scan;

typedef struct Lab {
    const char *folder;
    FILE *modes;
    bool has_imager; /* and with it the mode "guide": the low beam and the imager */
    uint64_t noise_state;
} Lab;

double noise(Lab *lab);

FILE *create_file(const Lab *lab, const char *name, const char *ending);
void close_file(FILE *file);

void add_angles(Axis *axis, double first_deg, double step_deg, int count);
void write_scan(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan);

/* Writes the scan, and the source's row of modes.csv. */
void measure(Lab *lab, const char *name, const Emitter *emitter, const Scan *scan);

#endif
