#include "formats/base/c_locale.h"
#include "formats/base/choice.h"
#include "formats/lamp/beam_frames.h"
#include "tools/lab/beams.h"
#include "tools/lab/ratings/measuring.h"
#include "tools/lab/ratings/track_command.h"
#include "tools/lab/ratings/track_options.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"

#include <stdio.h>

void add_rate_options(OptionSet *set, RateRequest *request)
{
    const Option rows[] = {
        {"low", "MODE", OPTION_TEXT, &request->modes[RATED_LOW], "the low beam's mode (low)"},
        {"high", "MODE", OPTION_TEXT, &request->modes[RATED_HIGH], "the high beam's mode (high)"},
        {"as", RATED_ROLE_NAMES, OPTION_CHOICE, &request->role,
         "rate only the chosen beam, as a low or a high beam"},
        {"switching", HSPR_SWITCHING_NAMES, OPTION_CHOICE, &request->switching,
         "of the high beam, for the HSPR's total (adaptive if it can be)"},
        mount_option(&request->mount),
    };
    const Option on_track[] = {
        {"scenario", "N", OPTION_INTEGER, &request->track.only_scenario,
         "drive only this scenario, from 1 to 8", 1, TRACK_SCENARIOS},
        {"runs", "all|middle", OPTION_CHOICE, &request->track.runs,
         "middle drives only the middle of each range, for a quick look (all)"},
        photometer_option(&request->photometers),
    };
    request->bench.rig = rig_settings_defaults();
    request->bench.controller = adb_options_defaults();
    OPTIONS_ADD(set, NULL, rows);
    OPTIONS_ADD(set, "The track of fmvss108-adb", on_track);
    add_program_options(set, &request->bench.program);
    add_adb_options(set, &request->bench.controller);

    add_camera_options(set, &request->bench.rig.camera);
}

static bool take_mode(RatedBeam *rated, LabBeam *const given[2], const char *mode, Pair mount,
                      lid_error *error)
{
    for (size_t i = 0; i < 2 && given[i]; i++) {
        lid_error failure;
        rated->owned[i] = beam_copy(given[i], error);
        if (!rated->owned[i]) {
            return false;
        }
        if (!beam_set_mode(rated->owned[i], mode, &failure)) {
            return lid_fail_as(failure.status, error, NULL, 0,
                               "%s. Name the modes with --low and --high, or rate one beam with "
                               "--as low or --as high",
                               failure.message);
        }
        rated->owned[i]->is_default = false;
    }
    return beams_mount(rated->owned[0], rated->owned[1], mount, &rated->pair, error);
}

/* A beam that was chosen by the name of a role needs no --as. */
static bool find_role(RatedRole *role, const LabBeam *beam, lid_error *error)
{
    int found = beam->kind == BEAM_OF_MODE
                    ? choice_find(RATED_ROLE_NAMES, span_of(beam_mode_name(beam)))
                    : -1;
    *role = found == RATED_HIGH ? RATED_HIGH : RATED_LOW;
    return found >= 0 ||
           lid_fail(error, NULL, 0, "say what the chosen beam is, with --as low or --as high");
}

static bool check_scopes(const Rating *rating, const RateRequest *request, const OptionSet *set,
                         bool is_one_beam, lid_error *error)
{
    const char *both = "rating both beams: without --as, --mode, --source and --weights";
    const char *track = "--by fmvss108-adb";
    const char *controlled = "--by fmvss108-adb, and the glare-free part of --by hspr";
    bool is_track = rating->kind == RATING_FMVSS108_ADB;
    bool runs_controller = is_track || (rating->kind == RATING_HSPR && !is_one_beam);
    const char *own = options_first_given(set, "adb-");
    const char *camera = options_first_given(set, "camera-");
    const OptionScope scopes[] = {
        {"low", !is_one_beam, both},
        {"high", !is_one_beam, both},
        {"as", !is_track, "--by hspr and iihs"},
        {"switching", !is_one_beam && rating->kind == RATING_HSPR, "the total of --by hspr"},
        {"scenario", is_track, track},
        {"runs", is_track, track},
        {"photometer", is_track, track},
        {"controller", runs_controller, controlled},
        {"controller-timeout", request->bench.program.command != NULL, "--controller"},

        {own ? own : "", runs_controller && !program_is_given(&request->bench.program),
         "the built-in controller"},
        {camera ? camera : "", runs_controller, controlled},
    };
    if (request->bench.program.function.step && !runs_controller) {
        return lid_fail(error, NULL, 0, "a controller is only for %s", controlled);
    }
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}

/* The track needs only the high beam, which is the chosen one, or else as in lidview. */
static bool take_track_beams(Rating *rating, const RateRequest *request, const OptionSet *set,
                             LabBeam *const given[2], lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && given[0]->is_default && i < 2 && given[i]; i++) {
        const char *mode = request->modes[RATED_HIGH];
        bool is_there = options_have(set, "high") || lamp_find_mode(given[i]->lamp, mode);
        LabBeam *high = rating->beams[RATED_HIGH].owned[i] = beam_copy(given[i], error);
        ok = high && beam_set_mode(high, is_there ? mode : MODE_ALL, error);
    }
    return ok;
}

static bool take_beams(Rating *rating, RateRequest *request, const OptionSet *set,
                       LabBeam *const given[2], lid_error *error)
{
    bool has_role = options_have(set, "as");
    bool is_track = rating->kind == RATING_FMVSS108_ADB;
    bool is_one_beam = !is_track && (has_role || !given[0]->is_default);
    if (!check_scopes(rating, request, set, is_one_beam, error)) {
        return false;
    }
    if (is_one_beam) {
        rating->lamps = beams_title(given[0], given[1]);
        return (has_role || find_role(&request->role, given[0], error)) &&
               beams_mount(given[0], given[1], request->mount, &rating->beams[request->role].pair,
                           error);
    }
    rating->lamps = lamps_title(given[0]->lamp, given[1] ? given[1]->lamp : NULL);
    if (is_track) {
        return take_track_beams(rating, request, set, given, error);
    }
    if (strstr(buffer_text(&given[0]->changes.words), "--set ")) {
        lamp_warn(given[0]->lamp, NULL, 0,
                  "--set changes both the low and the high beam; --mode rates one of them");
    }
    return take_mode(&rating->beams[RATED_LOW], given, request->modes[RATED_LOW], request->mount,
                     error) &&
           take_mode(&rating->beams[RATED_HIGH], given, request->modes[RATED_HIGH], request->mount,
                     error);
}

static bool measure(Rating *rating, RateRequest *request, const OptionSet *set,
                    LabBeam *const given[2], lid_error *error)
{
    LabBeam *const *high =
        rating->beams[RATED_HIGH].owned[0] ? rating->beams[RATED_HIGH].owned : given;
    RigSettings *rig = &request->bench.rig;
    rig->mounting.height_m = request->mount.first;
    rig->mounting.spacing_m = request->mount.second;
    request->bench.controller.low_mode =
        options_have(set, "low") ? request->modes[RATED_LOW] : NULL;
    if (rating->kind == RATING_FMVSS108_ADB) {
        return fixtures_create(&request->track.fixtures, request->photometers, error) &&
               rating_drive_track(rating, &request->track, &request->bench, high, error);
    }
    rating->switching = options_have(set, "switching") ? request->switching : HSPR_ADAPTIVE;
    if (rating->kind != RATING_HSPR || !rating_measure_hspr(rating, &request->bench, error)) {
        return rating->kind != RATING_HSPR;
    }
    if (rating->switching == HSPR_ADAPTIVE && !rating->has_adaptive_beam) {
        rating->switching = HSPR_MANUAL;
        return !options_have(set, "switching") ||
               lid_fail(error, NULL, 0,
                        "--switching adaptive needs a lamp whose high beam has segments");
    }
    return true;
}

/* One history for a lamp whose two beams have the same. */
static bool add_low_and_high(Histories *histories, const char *side, LabBeam *low, LabBeam *high,
                             lid_error *error)
{
    char names[RATED_ROLE_COUNT][32];
    snprintf(names[RATED_LOW], sizeof names[0], "%s%slow beam", side, *side ? " " : "");
    snprintf(names[RATED_HIGH], sizeof names[0], "%s%shigh beam", side, *side ? " " : "");
    if (!histories_add_beam(histories, names[RATED_LOW], low, error) ||
        !histories_add_beam(histories, names[RATED_HIGH], high, error)) {
        return false;
    }
    NamedHistory *both = histories->items + histories->count - 2;
    if (history_equal(&both[0].history, &both[1].history)) {
        snprintf(both[0].name, sizeof both[0].name, "%s", side);
        history_free(&both[1].history);
        histories->count--;
    }
    return true;
}

static bool take_histories(Rating *rating, LabBeam *const given[2], lid_error *error)
{
    LabBeam *const *low = rating->beams[RATED_LOW].owned;
    LabBeam *const *high = rating->beams[RATED_HIGH].owned;
    Histories *histories = &rating->histories;
    if (rating->kind == RATING_FMVSS108_ADB || !low[0]) {
        LabBeam *const *beams = high[0] ? high : given;
        HistoryFinder find = rating->kind == RATING_FMVSS108_ADB ? lamp_history : beam_history;
        return histories_add_pair(histories, find, beams[0], beams[1], error);
    }
    return add_low_and_high(histories, given[1] ? "left" : "", low[0], high[0], error) &&
           (!given[1] || add_low_and_high(histories, "right", low[1], high[1], error));
}

static bool add_aim(Rating *rating, const char *side, const Distribution *low, lid_error *error)
{
    RatedAim *aim = &rating->aims[rating->aim_count++];
    aim->side = side;
    return rated_aim_measure(aim, low, error);
}

/* On the track the controller makes the low beam, from the lamp's mode of that name. */
static bool add_aim_of_mode(Rating *rating, const char *side, const LabBeam *given,
                            const char *mode, lid_error *error)
{
    if (!lamp_find_mode(given->lamp, mode)) {
        return true;
    }
    LabBeam *low = beam_copy(given, error);
    bool ok = low && beam_set_mode(low, mode, error) && beam_table(low, error) &&
              add_aim(rating, side, &low->table, error);
    beam_destroy(low);
    return ok;
}

static bool measure_aims(Rating *rating, const RateRequest *request, LabBeam *const given[2],
                         lid_error *error)
{
    const LampPair *low = &rating->beams[RATED_LOW].pair;
    bool ok = true;
    for (size_t i = 0; ok && i < 2 && given[i]; i++) {
        const char *side = !given[1] ? NULL : i == 0 ? "left" : "right";
        if (rating->kind == RATING_FMVSS108_ADB) {
            ok = add_aim_of_mode(rating, side, given[i], request->modes[RATED_LOW], error);
        } else if (low->left) {
            ok = add_aim(rating, side, i == 0 ? low->left : low->right, error);
        }
    }
    return ok;
}

static Report *rate(Rating *rating, Lamp *lamp, lid_error *error)
{
    static json_t *(*const schemes[])(Rating *) = {[RATING_HSPR] = rate_by_hspr,
                                                   [RATING_IIHS] = rate_by_iihs,
                                                   [RATING_FMVSS108_ADB] = rate_by_fmvss108_adb};
    json_t *json = schemes[rating->kind](rating);
    json_t *notes = json_array();
    for (size_t i = 0; i < rating->note_count; i++) {
        json_array_append_new(notes, json_clean_string(rating->notes[i].text));
    }
    json_object_set_new(json, "notes", notes);
    rating_add_history_to_json(json, rating);
    for (size_t i = 0; i < rating->aim_count; i++) {
        if (rated_aim_has_warning(&rating->aims[i])) {
            lamp_warn(lamp, NULL, 0, "%s", rated_aim_warning(&rating->aims[i]).text);
        }
    }
    if (rating->is_cut_short) {
        lamp_warn(lamp, NULL, 0,
                  "the scan is too narrow for some criteria, which the rating marks");
    }
    lamp_tell_warnings(lamp);
    Buffer text = {0};
    rating_as_text(&text, rating);
    return report_create(!rating->has_failed, json, text, error);
}

static bool choose_scheme(Rating *rating, const char *name, lid_error *error)
{
    int kind = name ? choice_find(RATING_NAMES, span_of(name)) : -1;
    rating->kind = (RatingKind)(kind < 0 ? 0 : kind);
    return kind >= 0 ||
           lid_fail(error, NULL, 0, "--by takes " RATING_NAMES ", not \"%.60s\"", name ? name : "");
}

/* A beam has its dimming, but a rating also takes that as an option of its own. */
static bool copy_with_dimming(LabBeam *copies[2], LabBeam *const given[2],
                              const DimmingOptions *dimming, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < (given[1] ? 2U : 1U); i++) {
        copies[i] = beam_copy(given[i], error);
        ok = copies[i] && beam_read_dimming(copies[i], dimming, error);
    }
    return ok;
}

Report *lid_lab_rate(LabBeam *left, LabBeam *right, const char *scheme, lid_lab_options options,
                     lid_error *error)
{
    return lid_lab_rate_with(left, right, NULL, scheme, options, error);
}

Report *lid_lab_rate_with(LabBeam *left, LabBeam *right, const lid_lab_controller *controller,
                          const char *scheme, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    RateRequest request = {.modes = {"low", "high"}};
    DimmingOptions dimming = {0};
    add_rate_options(&set, &request);
    add_dimming_options(&set, &dimming);
    request.bench.program.function = controller ? *controller : (lid_lab_controller){};
    Rating *rating = calloc(1, sizeof *rating);
    Report *report = NULL;

    if ((rating || lid_fail_memory(error)) && choose_scheme(rating, scheme, error) &&
        options_parse(&set, options, error) &&
        copy_with_dimming(rating->given, (LabBeam *const[]){left, right}, &dimming, error)) {
        LabBeam *const *given = rating->given;
        rating->mount = request.mount;
        rating->date = date_today();
        /* No command line can name a function. */
        if (!request.bench.program.function.step) {
            track_command_write(&rating->track_command, left, right, options,
                                request.bench.program.command != NULL);
        }
        bool ok = buffer_check(&rating->track_command, error) &&
                  take_beams(rating, &request, &set, given, error) &&
                  measure(rating, &request, &set, given, error) &&
                  take_histories(rating, given, error) &&
                  measure_aims(rating, &request, given, error);
        report = ok ? rate(rating, left->lamp, error) : NULL;
    }
    options_free(&set);
    if (!report) {
        rating_free(rating);
        return NULL;
    }
    report->rating = rating;
    rating_add_result_tables(&report->tables, rating);
    report_protect_beams(report, left, right);
    return report;
}
