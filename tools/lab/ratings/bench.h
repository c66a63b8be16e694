/* The rigs of a rating, with our controller or the user's. */
#ifndef LID_BENCH_H
#define LID_BENCH_H

#include "tools/lab/drive/outside/program.h"
#include "tools/lab/ratings/fixtures.h"

enum {
    MOST_BENCH_RIGS = 8
};

typedef struct BenchOptions {
    RigSettings rig;
    ProgramOptions program;
} BenchOptions;

/* Start one zeroed. */
typedef struct Bench {
    RigSettings settings;
    Rig rigs[MOST_BENCH_RIGS];
    Workers workers; /* its count is that of the rigs */
    UserProgram program;
} Bench;

/* The beams are the lamps' high beams. The user's controller gets one rig, and ours as many as
 * `is_parallel` can use. Free the bench whatever this returns. */
bool bench_create(Bench *bench, const BenchOptions *options, LabBeam *left, LabBeam *right,
                  bool is_parallel, lid_error *error);
void bench_free(Bench *bench);

/* Lets the controller settle on a standing car, and gives the two beams that it then makes. The
 * caller frees them. */
bool bench_settle(Bench *bench, const Approach *standing, Distribution beams[SIDE_COUNT],
                  lid_error *error);

#endif
