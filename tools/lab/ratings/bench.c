#include "tools/lab/ratings/bench.h"

#include "tools/lab/pack/lid_write.h"

#include <unistd.h>

/* Our controller starts with no fading, but the user's may need a while. */
#define SETTLING_S 2.0

static int rig_count_for(const BenchOptions *options, Workers workers, bool is_parallel)
{
    long cores = workers.count > 0 ? workers.count : sysconf(_SC_NPROCESSORS_ONLN);
    return is_parallel && !program_is_given(&options->program)
               ? (int)CLAMP(cores, 1, MOST_BENCH_RIGS)
               : 1;
}

bool bench_create(Bench *bench, const BenchOptions *options, LabBeam *left, LabBeam *right,
                  bool is_parallel, lid_error *error)
{
    bench->settings = options->rig;
    bench->settings.adb = !program_is_given(&options->program);
    bench->beams[SIDE_LEFT] = left;
    bench->beams[SIDE_RIGHT] = right;
    bench->lamps[SIDE_LEFT] = left->lamp;
    bench->lamps[SIDE_RIGHT] = right->lamp;
    bench->workers = left->lamp->workers;
    bench->workers.count = rig_count_for(options, bench->workers, is_parallel);
    bool ok = lamp_open_cookies(left->lamp, left->lamp->workers, error) &&
              lamp_open_cookies(right->lamp, right->lamp->workers, error);
    lamp_tell_warnings(left->lamp);
    lamp_tell_warnings(right->lamp);
    for (int i = 0; ok && i < bench->workers.count; i++) {
        ok = rig_create_for_beams(&bench->rigs[i], bench->beams, &bench->settings,
                                  &options->controller, error);
    }
    return ok &&
           program_start(&bench->program, &options->program, &bench->rigs[0], bench->lamps, error);
}

void bench_free(Bench *bench)
{
    program_stop(&bench->program);
    for (size_t i = 0; i < MOST_BENCH_RIGS; i++) {
        rig_free(&bench->rigs[i]);
    }
}

bool bench_settle(Bench *bench, const Approach *standing, Distribution beams[SIDE_COUNT],
                  lid_error *error)
{
    Rig *rig = &bench->rigs[0];
    StateSource states = approach_states(standing);
    bool ok = true;
    for (long i = 0; ok && i <= lround((SETTLING_S + bench->settings.camera.delay_s) / CYCLE_S);
         i++) {
        WorldState state;
        states.at(states.context, CYCLE_S * (double)i, &state);
        ok = rig_step(rig, states, &state, i > 0 ? CYCLE_S : 0, error);
    }
    for (Side side = 0; ok && side < SIDE_COUNT; side++) {
        ok = shown_table(bench->beams[side]->lamp, &rig->lamps[side].cycle, &beams[side], error);
        if (ok) {
            distribution_turn(&beams[side], orientation_aimed(rig->turn_deg, 0));
        }
    }
    return ok;
}
