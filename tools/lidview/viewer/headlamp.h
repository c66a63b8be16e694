/* What the viewer adds to a lamp and its beam: the cookies on the GPU, and a watch on its files. */
#ifndef LID_HEADLAMP_H
#define LID_HEADLAMP_H

#include "control/spots.h"
#include "formats/lamp/history.h"
#include "render/gpu/beam_pool.h"
#include "tools/lidview/options/lamp_options.h"

typedef struct Headlamp {
    LabBeam *chosen; /* the weights that the user has set; its lamp is ours to close */
    LabBeam *twin;   /* the right side's, if this lamp was opened for both; otherwise NULL */
    BeamPool pool;
    float *sources_cd;                 /* scratch, with room for each source */
    Spot *spots;                       /* see headlamp_spots */
    History history;                   /* see headlamp_scans */
    uint64_t loaded_stamp, last_stamp; /* of its files */
} Headlamp;

typedef struct HeadlampRequest {
    const char *path;
    lid_lab_options reading;
    BeamChoice choice;
    bool is_mirrored, serves_both_sides;
} HeadlampRequest;

/* Needs the GL context. NULL on failure. */
Headlamp *headlamp_open(const HeadlampRequest *request, Combiner combiner, lid_error *error);
void headlamp_close(Headlamp *headlamp);

static inline LabBeam *headlamp_beam(const Headlamp *headlamp, Side side)
{
    return side == SIDE_RIGHT && headlamp->twin ? headlamp->twin : headlamp->chosen;
}

static inline size_t headlamp_source_count(const Headlamp *headlamp)
{
    return headlamp->chosen->lamp->sources.count;
}

static inline const char *headlamp_path(const Headlamp *headlamp)
{
    return headlamp->chosen->lamp->path;
}

/* Computed on the first call. NULL when out of memory. */
const Spot *headlamp_spots(Headlamp *headlamp);

/* Where its sources were measured. Found on the first call, and empty if that fails. */
const ScanList *headlamp_scans(Headlamp *headlamp);

/* Returns true once after the files have changed. It waits until they are the same in two calls
 * in a row, so that a half-written file is not read. */
bool headlamp_has_changed(Headlamp *headlamp);

#endif
