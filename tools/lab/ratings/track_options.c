#include "tools/lab/ratings/track_options.h"

#include <math.h>

Option photometer_option(TextList *photometers)
{
    return (Option){"photometer", "KIND:FACE:LEFT,UP", OPTION_TEXTS, photometers,
                    "place a fixture's photometer, as in car:rear:0.9,0.9; repeatable"};
}

void add_track_options(OptionSet *set, TrackOptions *options)
{
    const Option rows[] = {
        {"track-run", "N", OPTION_INTEGER, &options->number,
         "that run of the track test of lidpack rate", 1, TRACK_RUN_COUNT},
        photometer_option(&options->photometers),
    };
    OPTIONS_ADD(set, NULL, rows);
}

static bool check_alone(const OptionSet *set, lid_error *error)
{
    static const char *const names[] = {"road",   "drive", "left-hand", "speed",        "curve",
                                        "radius", "pitch", "traffic",   "traffic-speed"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (options_have(set, names[i])) {
            return lid_fail(error, NULL, 0,
                            "--track-run sets the road, the way we drive and the traffic, so it "
                            "takes no --%s",
                            names[i]);
        }
    }
    return true;
}

bool track_options_take(TrackOptions *options, const OptionSet *set, WorldPlan *plan, Drive *drive,
                        lid_error *error)
{
    if (options->number == 0) {
        return options_check_scopes(set, &(OptionScope){"photometer", false, "--track-run"}, 1,
                                    error);
    }
    if (!check_alone(set, error) ||
        !fixtures_create(&options->fixtures, options->photometers, error)) {
        return false;
    }
    options->run = track_run_numbered(options->number);
    const TrackRun *run = &options->run;
    options->track = (TestTrack){run->approach, *track_run_photometers(run, &options->fixtures),
                                 run->scenario->farthest_m};
    plan->track = &options->track;
    drive->speed_m_s = run->approach.speed_m_s;
    double curvature_per_m = run->approach.curvature_per_m;
    if (curvature_per_m != 0) {
        drive->curve = curvature_per_m > 0 ? CURVE_LEFT : CURVE_RIGHT;
        drive->radius_m = 1 / fabs(curvature_per_m);
    }
    return true;
}
