/* lid_lab_drive: a drive with no picture, from its options to its report. */
#include "tools/lab/drive/drive.h"

#include "formats/base/c_locale.h"
#include "simulation/dazzle.h"
#include "tools/lab/beams.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/drive/drive_options.h"
#include "tools/lab/drive/feed.h"
#include "tools/lab/drive/journal.h"
#include "tools/lab/drive/trip/trip_words.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/ratings/track_options.h"
#include "tools/lab/ratings/track_run_words.h"
#include "tools/lab/report.h"

typedef struct DriveRequest {
    DriveOptions driving;
    TrackOptions track;
    Drive motion;
    MountingOptions mounting;
    ControlOptions control;
    TrafficOptions traffic;
    TextList footage;
    double start_s;
    int cycle_count; /* 0 to drive to the end */
    bool wants_veil;
    int judge; /* a TripJudge */
    bool has_judge;
} DriveRequest;

struct lid_lab_drive {
    LIST_OF(char *) words; /* a copy of the options, which the request points into */
    DriveRequest request;
    lid_lab_listener listener;
    LabBeam *beams[SIDE_COUNT]; /* our copies */
    bool has_right_beam;        /* or else both are copies of the left one */

    Stepper stepper;
    Feed feed;
    Journal journal;
    Lamp *traffic_lamp;     /* NULL where the others have ours */
    lid_beam *traffic_beam; /* NULL unless the veiling luminance is wanted */

    long first_cycle, cycles_done;
    long cycle_count; /* 0 if it lasts as long as poses come */
    bool has_failed;
    LogRow row;
    Trip trip;
    TrackTrial trial; /* it has readings only where the whole of a --track-run is driven */
};

static void add_request_options(OptionSet *set, DriveRequest *request)
{
    request->motion = DRIVE_DEFAULTS;
    const Option own[] = {
        {"frames", "N", OPTION_INTEGER, &request->cycle_count,
         "how many cycles of 1/50 s to drive (to the end of the route or log, or 500)", 1, 1e8},
        {"start", "SECONDS", OPTION_NUMBER, &request->start_s, "the time of the first cycle (0)", 0,
         1e6},
        {"bare", NULL, OPTION_FLAG, &request->control.rig.ignores_signs, "leave out the signs"},
        {"judge", TRIP_JUDGE_NAMES, OPTION_CHOICE, &request->judge,
         "fail any glare over a limit, or only what the low beam alone would not give (limits)"},
    };
    const Option veil[] = {
        {"veil", NULL, OPTION_FLAG, &request->wants_veil,
         "work out the veiling luminance even with no --log"},
    };
    const Option footage[] = {
        {"frame", "[NAME=]FOOTAGE", OPTION_TEXTS, &request->footage,
         "an imager's frames: f%04d.png, VIDEO.gray or -; repeatable"},
    };
    OPTIONS_ADD(set, "Options", own);
    add_mounting_options(set, &request->mounting);
    add_drive_options(set, &request->driving, &request->motion);
    add_track_options(set, &request->track);
    add_traffic_options(set, &request->traffic);
    OPTIONS_ADD(set, NULL, veil);
    OPTIONS_ADD(set, NULL, footage);
    add_control_options(set, &request->control);
}

void describe_drive_options(OptionSet *set)
{
    DriveRequest request = {0};
    size_t first = set->count;
    add_request_options(set, &request);
    for (size_t i = first; i < set->count; i++) {
        set->options[i].target = NULL;
    }
}

static bool copy_words(lid_lab_drive *drive, lid_lab_options options, lid_error *error)
{
    for (; options && *options; options++) {
        if (!LIST_PUSH(drive->words, strdup(*options)) ||
            !drive->words.items[drive->words.count - 1]) {
            return lid_fail_memory(error);
        }
    }
    return LIST_PUSH(drive->words, NULL) || lid_fail_memory(error);
}

static bool check_request(DriveRequest *request, const OptionSet *set, lid_lab_listener listener,
                          lid_error *error)
{
    ControlOptions *control = &request->control;
    bool has_traffic = request->motion.traffic != TRAFFIC_NONE || request->driving.log_path;
    bool has_camera = control->rig.adb || program_is_given(&control->program) || control->send;
    drive_warn_if_idle(listener, set, (OptionScope){"traffic-speed", has_traffic, "--traffic"});
    drive_warn_if_idle(listener, set,
                       (OptionScope){"bare", has_camera, "a controller, such as --adb"});

    request->has_judge = options_have(set, "judge");
    request->wants_veil |= control->log != NULL;
    const char *veil = "the veiling luminance in a --log";
    const OptionScope scopes[] = {{"traffic-lamp", request->wants_veil, veil},
                                  {"traffic-mode", request->wants_veil, veil},
                                  {"age", request->wants_veil, veil}};
    if (!options_check_scopes(set, scopes, COUNT_OF(scopes), error) ||
        !control_options_take(control, &request->footage, set, false, listener, error)) {
        return false;
    }
    if (request->footage.count > 0) {
        return lid_fail(error, NULL, 0,
                        "a drive's --frame is a numbered series or raw video; give the single "
                        "picture %.200s to the beam",
                        request->footage.items[0]);
    }
    return mounting_options_take(&request->mounting, &control->rig.mounting, error);
}

static bool take_options(lid_lab_drive *drive, lid_lab_options options, lid_error *error)
{
    DriveRequest *request = &drive->request;
    OptionSet set = {0};
    add_request_options(&set, request);
    bool ok = copy_words(drive, options, error) &&
              options_parse(&set, (lid_lab_options)drive->words.items, error) &&
              check_request(request, &set, drive->listener, error) &&
              track_options_take(&request->track, &set, &request->driving.plan, &request->motion,
                                 error) &&
              drive_options_open(&request->driving, &request->motion, &set, drive->listener, error);
    options_free(&set);
    request->footage = request->track.photometers = (TextList){0};
    return ok;
}

static LabBeam *copy_beam(const LabBeam *beam, const DriveRequest *request, lid_error *error)
{
    const ControlOptions *control = &request->control;
    LabBeam *copy = beam_copy(beam, error);
    if (copy && control_options_start_high(control, request->track.number > 0) &&
        copy->is_default && !beam_set_high(copy, &control->controller, error)) {
        beam_destroy(copy);
        return NULL;
    }
    return copy;
}

static bool open_rig(lid_lab_drive *drive, const LabBeam *left, const LabBeam *right,
                     lid_error *error)
{
    const ControlOptions *control = &drive->request.control;
    LabBeam **beams = drive->beams;
    drive->has_right_beam = right != NULL;
    beams[SIDE_LEFT] = copy_beam(left, &drive->request, error);
    beams[SIDE_RIGHT] =
        beams[SIDE_LEFT] ? copy_beam(right ? right : left, &drive->request, error) : NULL;
    drive->stepper = stepper_start();
    bool ok = beams[SIDE_RIGHT] && rig_create_for_beams(&drive->stepper.rig, beams, &control->rig,
                                                        &control->controller, error);
    lamp_tell_warnings(left->lamp);
    lamp_tell_warnings(right ? right->lamp : left->lamp);
    return ok;
}

static bool open_traffic_beam(lid_lab_drive *drive, lid_error *error)
{
    const TrafficOptions *traffic = &drive->request.traffic;
    const LabBeam *ours = drive->beams[SIDE_LEFT];
    if (traffic->lamp) {
        drive->traffic_lamp = lid_lab_open(traffic->lamp, NULL, &drive->listener, error);
        if (!drive->traffic_lamp) {
            return false;
        }
    }
    Lamp *lamp = traffic->lamp ? drive->traffic_lamp : ours->lamp;
    LabBeam *chosen = beam_choose(lamp, &(BeamChoice){.mode = traffic->mode}, error);
    bool ok = chosen && lamp_open_cookies(lamp, lamp->workers, error) &&
              ((drive->traffic_beam = lid_beam_create(lamp->cookies)) || lid_fail_memory(error));
    if (ok) {
        lid_beam_combine(drive->traffic_beam, traffic->lamp || traffic->mode
                                                  ? chosen->weights
                                                  : usual_traffic_weights(ours));
    }
    beam_destroy(chosen);
    return ok;
}

static bool protect_inputs(const void *context, const char *path, lid_error *error)
{
    const lid_lab_drive *drive = context;
    return lamp_protect_inputs(drive->beams[SIDE_LEFT]->lamp, path, error) &&
           lamp_protect_inputs(drive->beams[SIDE_RIGHT]->lamp, path, error) &&
           drive_options_protect_inputs(&drive->request.driving, path, error) &&
           (!drive->traffic_lamp || lamp_protect_inputs(drive->traffic_lamp, path, error));
}

bool lid_lab_drive_check_output(const lid_lab_drive *drive, const char *path, lid_error *error)
{
    USE_C_LOCALE;
    const ControlOptions *control = &drive->request.control;
    const char *const outputs[] = {control->log, control->record, path};
    return outputs_check(outputs, COUNT_OF(outputs), protect_inputs, drive, error);
}

/* The rule filters the readings and ignores short spikes, so it can judge only a whole run. */
static bool begin_trial(lid_lab_drive *drive, lid_error *error)
{
    const TrackOptions *track = &drive->request.track;
    if (track->number == 0) {
        return true;
    }
    if (drive->first_cycle > 0 || drive->cycle_count < track_run_cycle_count(&track->run)) {
        drive_warn(drive->listener,
                   "this is only a part of run %d, so the verdict is not the track test's",
                   track->number);
        return true;
    }
    return track_trial_begin(&drive->trial, &track->run, &track->fixtures, error);
}

static bool plan_cycles(lid_lab_drive *drive, lid_error *error)
{
    const DriveRequest *request = &drive->request;
    drive->first_cycle = lround(request->start_s / CYCLE_S);
    drive->cycle_count = request->cycle_count;
    if (drive->cycle_count == 0 && !drive_options_are_live(&request->driving) &&
        !feed_cycles_to_end(&drive->feed, request->driving.world, request->start_s,
                            &drive->cycle_count, error)) {
        return false;
    }
    double last_time_s = cycle_time_s(drive->first_cycle + drive->cycle_count - 1);
    drive_options_warn_of_end(&request->driving, last_time_s);
    drive->trip = trip_begin((TripJudge)request->judge, request->track.number > 0);
    return true;
}

lid_lab_drive *lid_lab_drive_create(LabBeam *left, LabBeam *right, lid_lab_options options,
                                    lid_error *error)
{
    return lid_lab_drive_create_with(left, right, NULL, options, error);
}

lid_lab_drive *lid_lab_drive_create_with(LabBeam *left, LabBeam *right,
                                         const lid_lab_controller *controller,
                                         lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    lid_lab_drive *drive = calloc(1, sizeof *drive);
    if (!drive) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    drive->listener = listener_of_lamp(left->lamp);
    drive->request.control.program.function = controller ? *controller : (lid_lab_controller){};
    const ControlOptions *control = &drive->request.control;
    if (!take_options(drive, options, error) || !open_rig(drive, left, right, error) ||
        (drive->request.wants_veil && !open_traffic_beam(drive, error)) ||
        !feed_open(&drive->feed, control, &drive->stepper.rig, drive->beams, false, error) ||
        !lid_lab_drive_check_output(drive, NULL, error) || !plan_cycles(drive, error) ||
        !begin_trial(drive, error)) {
        lid_lab_drive_destroy(drive);
        return NULL;
    }
    journal_start(&drive->journal, control, drive->beams, false);
    return drive;
}

void lid_lab_drive_destroy(lid_lab_drive *drive)
{
    if (!drive) {
        return;
    }
    trip_free(&drive->trip);
    track_trial_free(&drive->trial);
    journal_free(&drive->journal);
    feed_close(&drive->feed);
    lid_beam_destroy(drive->traffic_beam);
    lid_lab_close(drive->traffic_lamp);
    stepper_free(&drive->stepper);
    beam_destroy(drive->beams[SIDE_LEFT]);
    beam_destroy(drive->beams[SIDE_RIGHT]);
    drive_options_close(&drive->request.driving);
    for (size_t i = 0; i < drive->words.count; i++) {
        free(drive->words.items[i]);
    }
    free(drive->words.items);
    free(drive);
}

const char *lid_lab_drive_address(const lid_lab_drive *drive)
{
    return drive->feed.listener ? listener_address(drive->feed.listener) : NULL;
}

static PoseState wait_for_poses(lid_lab_drive *drive, lid_error *error)
{
    DriveRequest *request = &drive->request;
    return drive_options_advance(&request->driving, drive->first_cycle + drive->cycles_done,
                                 &request->control.rig.camera, true, error);
}

/* Only the next poses tell whether a live drive goes on. To wait for them at the end of a step
 * would keep its row from a caller who needs it to make them. A bad one is left for the step to
 * report. */
bool lid_lab_drive_is_over(const lid_lab_drive *drive)
{
    if (drive->has_failed || drive->cycle_count > 0) {
        return drive->has_failed || drive->cycles_done == drive->cycle_count;
    }
    return drive->cycles_done > 0 && wait_for_poses((lid_lab_drive *)drive, NULL) == POSES_ENDED;
}

static double traffic_candela(void *beam, Angles at)
{
    return lid_beam_candela(beam, (float)at.h_deg, (float)at.v_deg);
}

static bool run_cycle(lid_lab_drive *drive, long cycle, lid_error *error)
{
    Stepper *stepper = &drive->stepper;
    if (!stepper_step(stepper, states_of_world(drive->request.driving.world), cycle, error)) {
        return false;
    }
    if (drive->trial.readings) {
        track_trial_read(&drive->trial, &stepper->rig, &stepper->watch.conduct);
    }
    JournalEntry entry = {stepper, .has_dazzle = drive->traffic_beam != NULL};
    if (drive->traffic_beam) {
        entry.dazzle =
            dazzle_of_traffic((DriverView){&stepper->state, drive->request.traffic.age_years},
                              (DazzlingBeam){traffic_candela, drive->traffic_beam});
    }
    drive->row = log_row_of(entry);
    return journal_add(&drive->journal, entry, error) &&
           (trip_add(&drive->trip, stepper) || lid_fail_memory(error));
}

bool lid_lab_drive_step(lid_lab_drive *drive, lid_error *error)
{
    USE_C_LOCALE;
    if (lid_lab_drive_is_over(drive)) {
        return lid_fail(error, NULL, 0, "the drive is over");
    }
    feed_keep_pace(&drive->feed, drive->cycles_done);
    drive->has_failed = wait_for_poses(drive, error) == POSES_FAILED ||
                        !run_cycle(drive, drive->first_cycle + drive->cycles_done, error);
    drive->cycles_done += !drive->has_failed;
    if (drive->listener.progress && drive->cycle_count > 0) {
        long done = drive->has_failed ? drive->cycle_count : drive->cycles_done;
        drive->listener.progress(drive->listener.context, "driving", (size_t)done,
                                 (size_t)drive->cycle_count);
    }
    return !drive->has_failed;
}

const char *lid_lab_drive_column(size_t number)
{
    return log_column_name(number);
}

const double *lid_lab_drive_row(const lid_lab_drive *drive)
{
    return drive->cycles_done > 0 ? drive->row.cells : NULL;
}

static json_t *packets_as_json(PacketCounts counts)
{
    return json_pack("{sI sI sI sI}", "frames", (json_int_t)counts.messages, "bad",
                     (json_int_t)counts.bad, "late", (json_int_t)counts.late, "missing",
                     (json_int_t)counts.missing);
}

static Report *report_trip(lid_lab_drive *drive, const Histories *histories, lid_error *error)
{
    TrackResult by_rule = {0};
    bool is_whole_run =
        drive->trial.readings && drive->cycles_done >= track_run_cycle_count(&drive->trial.run);
    if (is_whole_run && !track_trial_judge(&drive->trial, &by_rule, error)) {
        return NULL;
    }
    if (is_whole_run && !drive->request.has_judge) {
        drive->trip.ruling = track_result_passes(&by_rule) ? RULING_PASS : RULING_FAIL;
    }
    json_t *json = trip_as_json(&drive->trip);
    histories_add_to_json(json, histories);
    if (drive->feed.listener) {
        json_object_set_new(json, "packets", packets_as_json(drive->feed.counts));
    }
    TripDoubts doubts = trip_doubts(&drive->trip);
    for (size_t i = 0; i < doubts.count; i++) {
        drive_warn(drive->listener, "%s", doubts.items[i].warning);
    }
    Buffer text = {0};
    histories_as_text(&text, histories);
    const TrackOptions *track = &drive->request.track;
    if (track->number > 0) {
        json_object_set_new(json, "track_run", track_run_as_json(&track->run, &by_rule));
        track_run_as_text(&text, &track->run, &by_rule);
    }
    trip_as_text(&text, &drive->trip);
    return report_create(trip_passes(&drive->trip), json, text, error);
}

static void add_table(Report *report, const lid_lab_drive *drive)
{
    result_table_add(&report->tables, "Drive");
    result_note(&report->tables, "Drive: %s", report->title.text);
    result_note_histories(&report->tables, &report->histories);
    trip_as_row(&report->tables, &drive->trip);
    report_protect_beams(report, drive->beams[SIDE_LEFT], drive->beams[SIDE_RIGHT]);
    if (drive->traffic_lamp) {
        report_protect_inputs(report, drive->traffic_lamp);
    }
    const DriveRequest *request = &drive->request;
    const char *const paths[] = {request->driving.road_path, request->driving.log_path,
                                 request->control.log, request->control.record};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (paths[i]) {
            report_protect_file(report, paths[i]);
        }
    }
}

Report *lid_lab_drive_report(lid_lab_drive *drive, lid_error *error)
{
    USE_C_LOCALE;
    if (drive->has_failed || drive->cycles_done == 0) {
        lid_error_set(error, LID_ERROR_INPUT, NULL, 0, "there is no verdict, since %s",
                      drive->has_failed ? "a cycle of the drive failed" : "no cycle has run");
        return NULL;
    }
    LabBeam *left = drive->beams[SIDE_LEFT];
    LabBeam *right = drive->has_right_beam ? drive->beams[SIDE_RIGHT] : NULL;
    Histories histories = {0};
    Report *report = histories_add_pair(&histories, lamp_history, left, right, error)
                         ? report_trip(drive, &histories, error)
                         : NULL;
    if (!report) {
        histories_free(&histories);
        return NULL;
    }
    report->histories = histories;
    report->title = lamps_title(left->lamp, right ? right->lamp : NULL);
    add_table(report, drive);
    report->trip = trip_copy(&drive->trip, error);
    if (!report->trip) {
        lid_lab_report_free(report);
        return NULL;
    }
    return report;
}
