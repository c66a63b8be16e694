/* The rigs that a rating drives: pairs of lamps with a controller, which is ours or the user's. */
#ifndef LID_BENCH_H
#define LID_BENCH_H

#include "tools/lab/drive/beam_rig.h"
#include "tools/lab/drive/outside/program.h"
#include "tools/lab/ratings/fixtures.h"

enum {
    MOST_BENCH_RIGS = 8
};

typedef struct BenchOptions {
    RigSettings rig;
    AdbOptions controller;
    ProgramOptions program;
} BenchOptions;

/* Start one zeroed. */
typedef struct Bench {
    RigSettings settings;
    LabBeam *beams[SIDE_COUNT];
    const Lamp *lamps[SIDE_COUNT]; /* of those beams, for the user's controller */
    Rig rigs[MOST_BENCH_RIGS];
    Workers workers; /* workers.count is the number of rigs */
    UserProgram program;
} Bench;

/* `left` and `right` are the lamps' high beams. The user's controller gets one rig. Ours gets
 * several if `is_parallel`, to run on threads. Free the bench whatever this returns. */
bool bench_create(Bench *bench, const BenchOptions *options, LabBeam *left, LabBeam *right,
                  bool is_parallel, lid_error *error);
void bench_free(Bench *bench);

/* Lets the controller settle on a standing car, and gives the two beams that it then makes. The
 * caller frees them. */
bool bench_settle(Bench *bench, const Approach *standing, Distribution beams[SIDE_COUNT],
                  lid_error *error);

#endif
