#include "tools/common/drive_options.h"
#include "tools/common/feed.h"
#include "tools/common/journal.h"
#include "tools/lab/drive/dazzle.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/report.h"
#include "tools/lidpack/job.h"
#include "tools/plot/ratings/trip_plot.h"

static const Help help = {
    .usage = "lidpack drive LAMP [RIGHT]",
    .about = "Drives as lidview does, with no picture, and exits with 1 if another\n"
             "driver gets more glare than FMVSS 108 allows. See lid-adb(7).",
    .examples = {"lidpack drive lamp.lid --traffic mixed --adb --plot glare.png"},
    .most_used = "traffic adb road frames plot log json",
};

typedef struct DriveJob {
    Job job;
    DriveOptions driving;
    Drive drive;
    MountingOptions mounting;
    ControlOptions control;
    TrafficOptions traffic;
    double start_s;
    int frames;
    const char *plot_path;

    Rig rig;
    Feed feed;
    Journal journal;
    lid_lab_lamp *traffic_lamp; /* NULL where the others have ours */
    lid_beam *traffic_beam;     /* NULL unless there is a log to write */
    Trip trip;
} DriveJob;

static void warn_of_idle_options(const DriveJob *run)
{
    const ControlOptions *control = &run->control;
    const OptionScope scopes[] = {
        {"traffic-speed", run->drive.traffic != TRAFFIC_NONE || run->driving.log_path, "--traffic"},
        {"bare", control->rig.adb || control->program.command || control->send,
         "a controller, such as --adb"},
    };
    command_line_warn_of_idle(&run->job.line, scopes, COUNT_OF(scopes));
}

static bool parse(DriveJob *run, int argc, char **argv, lid_error *error)
{
    CommandLine *line = &run->job.line;
    const Option own[] = {
        {"frames", "N", OPTION_INTEGER, &run->frames,
         "of 1/50 s (to the end of the route or log, or 500)", 1, 1e8},
        {"start", "SECONDS", OPTION_NUMBER, &run->start_s, "the time of the first frame (0)", 0,
         1e6},
        {"plot", "FILE", OPTION_TEXT, &run->plot_path, "draw glare and reach, as PNG, SVG or PDF"},
        {"bare", NULL, OPTION_FLAG, &run->control.rig.ignores_signs, "leave out the signs"},
    };
    COMMAND_LINE_ADD(line, "Options", own);
    command_line_add_mounting(line, &run->mounting);
    job_add_json_option(&run->job);
    command_line_add_driving(line, &run->driving, &run->drive);
    command_line_add_traffic(line, &run->traffic);
    command_line_add_control(line, &run->control);
    if (!job_parse(&run->job, argc, argv, error)) {
        return false;
    }
    warn_of_idle_options(run);
    const char *logged = "the veiling luminance in a --log";
    const OptionScope scopes[] = {{"traffic-lamp", run->control.log != NULL, logged},
                                  {"traffic-mode", run->control.log != NULL, logged},
                                  {"age", run->control.log != NULL, logged}};
    return options_check_scopes(&line->set, scopes, COUNT_OF(scopes), error) &&
           control_options_take(&run->control, &run->job.lamp, line, false, error) &&
           mounting_options_take(&run->mounting, &run->control.rig.mounting, error);
}

static bool open_traffic_beam(DriveJob *run, lid_error *error)
{
    const char *path = run->traffic.lamp;
    if (path && !(run->traffic_lamp = lid_lab_open(path, NULL, &console_listener, error))) {
        return false;
    }
    Lamp *lamp = path ? run->traffic_lamp : run->job.lamps[0];
    /* As in lidview, a lamp of ours that has no modes gives the others our own beam. */
    bool has_our_beam = !path && !run->traffic.mode && lamp->modes.count == 0;
    LabBeam *chosen = beam_choose(lamp, &(BeamChoice){.mode = run->traffic.mode}, error);
    bool ok = chosen && lamp_open_cookies(lamp, lamp->workers, error) &&
              ((run->traffic_beam = lid_beam_create(lamp->cookies)) || lid_fail_memory(error));
    if (ok) {
        lid_beam_combine(run->traffic_beam, (has_our_beam ? run->job.beams[0] : chosen)->weights);
    }
    beam_destroy(chosen);
    return ok;
}

static bool open_rig(DriveJob *run, lid_error *error)
{
    LabBeam *left = run->job.beams[0];
    LabBeam *right = run->job.beams[1] ? run->job.beams[1] : left;
    const RigSettings *settings = &run->control.rig;
    bool starts_from_high = settings->adb && job_named_beam_count(&run->job) == 0;
    bool ok = (!starts_from_high || (beam_set_high(left, &settings->controller, error) &&
                                     beam_set_high(right, &settings->controller, error))) &&
              rig_create(&run->rig, left, right, settings, error);
    lamp_tell_warnings(left->lamp);
    lamp_tell_warnings(right->lamp);
    return ok;
}

static bool protect_inputs(const void *context, const char *path, lid_error *error)
{
    const DriveJob *run = context;
    return job_protect_inputs(&run->job, path, error) &&
           drive_options_protect_inputs(&run->driving, path, error) &&
           (!run->traffic_lamp || lamp_protect_inputs(run->traffic_lamp, path, error));
}

static bool open_all(DriveJob *run, lid_error *error)
{
    const char *const outputs[] = {run->control.log, run->control.record, run->plot_path};
    bool ok = drive_options_open(&run->driving, &run->drive, &run->job.line, error) &&
              (!run->plot_path || page_check_ending(run->plot_path, error)) &&
              job_open(&run->job, error) && open_rig(run, error) &&
              (!run->control.log || open_traffic_beam(run, error)) &&
              feed_open(&run->feed, &run->control, &run->rig, false, error) &&
              outputs_check(outputs, COUNT_OF(outputs), protect_inputs, run, error);
    if (ok) {
        journal_start(&run->journal, &run->control, &run->rig, false);
    }
    return ok;
}

static double traffic_candela(void *beam, Angles at)
{
    return lid_beam_candela(beam, (float)at.h_deg, (float)at.v_deg);
}

static bool step(DriveJob *run, double time_s, double elapsed_s, lid_error *error)
{
    WorldState state;
    world_at(run->driving.world, time_s, &state);
    if (!rig_step(&run->rig, states_of_world(state.world), &state, elapsed_s, error)) {
        return false;
    }
    JournalEntry entry = {time_s, &run->rig, photometers_read(&run->rig, &state)};
    if (run->traffic_beam) {
        entry.dazzle = dazzle_of_traffic((DriverView){&state, run->traffic.age_years},
                                         (DazzlingBeam){traffic_candela, run->traffic_beam});
    }
    return journal_add(&run->journal, entry, error) &&
           (trip_add(&run->trip, &run->rig, &state, &entry.glare) || lid_fail_memory(error));
}

static bool drive(DriveJob *run, lid_error *error)
{
    long first = lround(run->start_s / FRAME_TIME_S);
    long count = run->frames > 0 ? run->frames
                                 : feed_frames_to_end(&run->feed, run->driving.world, run->start_s);
    drive_options_warn_of_end(&run->driving, (double)(first + count - 1) * FRAME_TIME_S);
    run->trip = trip_begin((size_t)count);
    bool ok = true;
    for (long frame = 0; ok && frame < count; frame++) {
        feed_keep_pace(&run->feed, frame);
        ok = step(run, (double)(first + frame) * FRAME_TIME_S, frame > 0 ? FRAME_TIME_S : 0, error);
        console_listener.progress(NULL, "driving", (size_t)(ok ? frame + 1 : count), (size_t)count);
    }
    return ok;
}

static Report *conclude(const DriveJob *run, lid_error *error)
{
    feed_say_counts(&run->feed);
    Title title = lamps_title(run->job.lamps[0], run->job.lamps[1]);
    Histories histories = {0};
    Report *report = NULL;
    if (histories_add_pair(&histories, lamp_history, run->job.beams[0], run->job.beams[1], error) &&
        (!run->plot_path ||
         trip_plot_write(run->plot_path, &run->trip, title.text, &histories, error))) {
        json_t *json = trip_as_json(&run->trip);
        Buffer text = {0};
        histories_add_to_json(json, &histories);
        histories_as_text(&text, &histories);
        trip_as_text(&text, &run->trip);
        report = report_create(trip_passes(&run->trip), json, text, error);
    }
    histories_free(&histories);
    return report;
}

ExitStatus command_drive(int argc, char **argv, lid_error *error)
{
    DriveJob run = {.job = {.line = {help, 1, 2, .alias = {"output", "plot"}}, .takes_pair = true},
                    .drive = DRIVE_DEFAULTS};
    bool ok = parse(&run, argc, argv, error) && open_all(&run, error) && drive(&run, error);
    Report *report = ok ? conclude(&run, error) : NULL;
    trip_free(&run.trip);
    journal_free(&run.journal);
    feed_close(&run.feed);
    lid_beam_destroy(run.traffic_beam);
    lid_lab_close(run.traffic_lamp);
    rig_free(&run.rig);
    drive_options_close(&run.driving);
    return job_finish(&run.job, report);
}
