/* What other programs want of a beam. Each is one row in targets.c. */
#ifndef LID_TARGETS_H
#define LID_TARGETS_H

#include "formats/lamp/export_job.h"

#define TARGET_NAMES "unity|unreal|blender|godot|threejs|scaner|web"

/* A property of the program's light, under the name that it has there. */
typedef struct LightProperty {
    const char *name;
    double per_peak_cd; /* its value is this times the mode's peak */
} LightProperty;

enum {
    MOST_LIGHT_PROPERTIES = 2
};

typedef struct ExportTarget {
    const char *endings; /* of the files for each mode, with blanks between */
    Photometry photometry;
    bool nadir;
    bool is_mirrored; /* the program turns C the other way round */
    const char *instructions;
    LightProperty strengths[MOST_LIGHT_PROPERTIES]; /* where the program takes no candela */
    const char *script_name, *script;               /* a loader, or NULL */
    bool has_live_lamp;                             /* the modules for three.js */
    bool is_page;                                   /* one HTML file, and none of the above */
} ExportTarget;

/* In the order of TARGET_NAMES. */
extern const ExportTarget export_targets[];

#endif
