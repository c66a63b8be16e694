#include "formats/base/c_locale.h"
#include "formats/base/choice.h"
#include "formats/lab/beams.h"
#include "formats/lab/report.h"
#include "formats/lab/requests.h"

void add_rate_options(OptionSet *set, RateRequest *request)
{
    const Option rows[] = {
        {"low", "MODE", OPTION_TEXT, &request->modes[RATED_LOW], "the low beam's mode (low)"},
        {"high", "MODE", OPTION_TEXT, &request->modes[RATED_HIGH], "the high beam's mode (high)"},
        {"as", RATED_ROLE_NAMES, OPTION_CHOICE, &request->role,
         "rate just the chosen beam, as that"},
        {"switching", "manual|automatic", OPTION_CHOICE, &request->switching,
         "of the high beam, for the HSPR's total (manual)"},
        mount_option(&request->mount),
    };
    OPTIONS_ADD(set, NULL, rows);
}

static bool take_mode(RatedBeam *rated, LabBeam *const given[2], const char *mode, Pair mount,
                      lid_error *error)
{
    for (size_t i = 0; i < 2 && given[i]; i++) {
        lid_error failure;
        rated->owned[i] = beam_choose(given[i]->lamp, &(BeamChoice){.mode = mode}, &failure);
        if (!rated->owned[i]) {
            return lid_fail_as(failure.status, error, NULL, 0,
                               "%s. Name the modes with --low and --high, or rate one beam with "
                               "--as low or --as high",
                               failure.message);
        }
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

static bool take_beams(Rating *rating, RateRequest *request, const OptionSet *set,
                       LabBeam *const given[2], lid_error *error)
{
    bool has_role = options_have(set, "as");
    bool is_one_beam = has_role || !given[0]->is_default;
    const char *both = "rating both beams: without --as, --mode, --source and --weights";
    const OptionScope scopes[] = {
        {"low", !is_one_beam, both},
        {"high", !is_one_beam, both},
        {"switching", !is_one_beam && rating->kind == RATING_HSPR, "the total of --by hspr"},
    };
    if (!options_check_scopes(set, scopes, COUNT_OF(scopes), error)) {
        return false;
    }
    if (is_one_beam) {
        rating->lamps = beams_title(given[0], given[1]);
        return (has_role || find_role(&request->role, given[0], error)) &&
               beams_mount(given[0], given[1], request->mount, &rating->beams[request->role].pair,
                           error);
    }
    rating->lamps = lamps_title(given[0]->lamp, given[1] ? given[1]->lamp : NULL);
    return take_mode(&rating->beams[RATED_LOW], given, request->modes[RATED_LOW], request->mount,
                     error) &&
           take_mode(&rating->beams[RATED_HIGH], given, request->modes[RATED_HIGH], request->mount,
                     error);
}

static Report *rate(Rating *rating, Lamp *lamp, lid_error *error)
{
    static json_t *(*const schemes[])(Rating *) = {
        [RATING_HSPR] = rate_by_hspr, [RATING_IIHS] = rate_by_iihs};
    json_t *json = schemes[rating->kind](rating);
    json_t *notes = json_array();
    for (size_t i = 0; i < rating->note_count; i++) {
        json_array_append_new(notes, json_string(rating->notes[i].text));
    }
    json_object_set_new(json, "notes", notes);
    if (rating->is_cut_short) {
        lamp_warn(lamp, NULL, 0,
                  "the scan is too narrow for some criteria, which the rating marks");
        lamp_tell_warnings(lamp);
    }
    Buffer text = {0};
    rating_as_text(&text, rating);
    return report_create(true, json, text, error);
}

static bool choose_scheme(Rating *rating, const char *name, lid_error *error)
{
    int kind = name ? choice_find(RATING_NAMES, span_of(name)) : -1;
    rating->kind = (RatingKind)(kind < 0 ? 0 : kind);
    return kind >= 0 ||
           lid_fail(error, NULL, 0, "--by takes " RATING_NAMES ", not \"%.60s\"", name ? name : "");
}

Report *lid_lab_rate(LabBeam *left, LabBeam *right, const char *scheme, lid_lab_options options,
                     lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    RateRequest request = {.modes = {"low", "high"}};
    add_rate_options(&set, &request);
    Rating *rating = calloc(1, sizeof *rating);
    Report *report = NULL;
    if ((rating || lid_fail_memory(error)) && choose_scheme(rating, scheme, error) &&
        options_parse(&set, options, error) &&
        take_beams(rating, &request, &set, (LabBeam *const[]){left, right}, error)) {
        rating->switching = request.switching;
        rating->date = date_today();
        report = rate(rating, left->lamp, error);
    }
    if (!report) {
        rating_free(rating);
        return NULL;
    }
    report->rating = rating;
    return report;
}
