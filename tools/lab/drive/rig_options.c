#include "tools/lab/drive/rig_options.h"

#include "control/masks.h"
#include "formats/base/number.h"

AdbOptions adb_options_defaults(void)
{
    lid_adb_settings usual = lid_adb_defaults();
    return (AdbOptions){.margin = {usual.margin_m, usual.margin_deg},
                        .fade_s = {usual.fall_s, usual.rise_s},
                        .lead_s = usual.lead_s,
                        .planned_share = usual.planned_share,
                        .sign_lx = usual.sign_lx,
                        .most_bend_deg = usual.most_bend_deg};
}

Option mount_option(Pair *mount)
{
    *mount = (Pair){MOUNT_HEIGHT_M, MOUNT_SPACING_M};
    return (Option){"mount",
                    "HEIGHT,SPACING",
                    OPTION_PAIR,
                    mount,
                    "where the two lamps sit, in m (0.65,1.4)",
                    0,
                    10};
}

void add_camera_options(OptionSet *set, CameraSettings *camera)
{
    const Option rows[] = {
        {"camera-fov", "H,V", OPTION_PAIR, &camera->fov_deg, "its field of view (180,180)", 1, 180},
        {"camera-range", "METRES", OPTION_NUMBER, &camera->range_m, "how far it sees (2000)", 1,
         1e4},
        {"camera-rate", "HZ", OPTION_NUMBER, &camera->rate_hz,
         "sightings a second (one each cycle)", 0.1, 1000},
        {"camera-delay", "SECONDS", OPTION_NUMBER, &camera->delay_s, "until a sighting arrives (0)",
         0, 10},
        {"camera-error", "H,V", OPTION_ANGLES, &camera->error_deg, "added to its angles (0,0)", -10,
         10},
        {"camera-noise", "DEGREES", OPTION_NUMBER, &camera->noise_deg,
         "the standard deviation of its angles (0)", 0, 5},
        {"camera-range-noise", "SHARE", OPTION_NUMBER, &camera->range_noise,
         "and of its ranges, such as 0.1 (0)", 0, 0.5},
        {"camera-seed", "N", OPTION_INTEGER, &camera->seed, "of that noise (1)", 0, 1e9},
    };
    OPTIONS_ADD(set, "The controller's camera (see lid-adb(7))", rows);
}

void add_adb_options(OptionSet *set, AdbOptions *controller)
{
    const Option rows[] = {
        {"adb-margin", "METRES,DEGREES", OPTION_PAIR, &controller->margin,
         "spared beside and round a vehicle (0.8,0.12)", 0, 10},
        {"adb-fade", "DOWN,UP", OPTION_PAIR, &controller->fade_s,
         "seconds for a whole fade (0.08,0.16)", 0, 10},
        {"adb-lead", "SECONDS", OPTION_NUMBER, &controller->lead_s,
         "also spare where a vehicle will be (0.25)", 0, 10},
        {"adb-share", "SHARE", OPTION_NUMBER, &controller->planned_share,
         "of a limit that it aims at (0.85)", 0.01, 1},
        {"adb-oncoming", "M:LX[:CD],...", OPTION_TEXT, &controller->oncoming_limits,
         "its limits from each distance on"},
        {"adb-preceding", "M:LX[:CD],...", OPTION_TEXT, &controller->preceding_limits,
         "the same for vehicles ahead"},
        {"adb-signs", "LX", OPTION_NUMBER, &controller->sign_lx,
         "the most on a sign; 0 leaves them lit (3)", 0, 1e6},
        {"adb-bend", "DEGREES", OPTION_NUMBER, &controller->most_bend_deg,
         "the most bending light; 0 for none (8)", 0, 45},
    };
    OPTIONS_ADD(set, "The glare-free controller (see lid-adb(7))", rows);
}

void add_controller_options(OptionSet *set, bool *is_on, AdbOptions *controller)
{
    const Option rows[] = {
        {"adb", NULL, OPTION_FLAG, is_on, "a glare-free high beam, which spares other drivers"},
        {"low", "MODE", OPTION_TEXT, &controller->low_mode,
         "the beam that no controller may go below (low)"},
        {"high", "MODE", OPTION_TEXT, &controller->high_mode,
         "the full beam, unless one is chosen (high)"},
    };
    size_t first = set->count;
    OPTIONS_ADD(set, NULL, rows);
    size_t rest = set->count;
    add_adb_options(set, controller);
    /* The two are one group in the help. */
    set->headings[first] = set->headings[rest];
    set->headings[rest] = NULL;
}

static bool parse_band(Span text, lid_glare_band *band)
{
    double from_m = 0;
    double lx = 0;
    double cd = 0;
    bool ok = number_parse(span_take_until(&text, ':'), &from_m) &&
              number_parse(span_take_until(&text, ':'), &lx) && lx > 0 &&
              (text.size == 0 || number_parse(text, &cd));
    *band = (lid_glare_band){(float)from_m, (float)lx, (float)cd};
    return ok;
}

static bool parse_bands(const char *name, const char *text, lid_glare_band *bands, lid_error *error)
{
    if (!text) {
        return true;
    }
    memset(bands, 0, LID_ADB_MOST_BANDS * sizeof *bands);
    Span rest = span_of(text);
    for (size_t i = 0; i == 0 || rest.size > 0; i++) {
        if (i == LID_ADB_MOST_BANDS || !parse_band(span_take_until(&rest, ','), &bands[i])) {
            return lid_fail(error, NULL, 0,
                            "--%s takes up to %d bands of METRES:LX or METRES:LX:CD, such as "
                            "0:3.1,30:1.8, not \"%.60s\"",
                            name, LID_ADB_MOST_BANDS, text);
        }
    }
    return true;
}

bool adb_options_settings(const AdbOptions *options, lid_adb_settings *settings, lid_error *error)
{
    *settings = lid_adb_defaults();
    settings->margin_m = (float)options->margin.first;
    settings->margin_deg = (float)options->margin.second;
    settings->fall_s = (float)options->fade_s.first;
    settings->rise_s = (float)options->fade_s.second;
    settings->lead_s = (float)options->lead_s;
    settings->planned_share = (float)options->planned_share;
    settings->sign_lx = (float)options->sign_lx;
    settings->most_bend_deg = (float)options->most_bend_deg;
    return parse_bands("adb-oncoming", options->oncoming_limits, settings->oncoming, error) &&
           parse_bands("adb-preceding", options->preceding_limits, settings->preceding, error) &&
           lid_adb_settings_check(settings, error);
}

bool rig_options_check_use(const OptionSet *set, bool uses_camera, bool uses_adb, lid_error *error)
{
    const char *camera = options_first_given(set, "camera-");
    const char *adb = options_first_given(set, "adb-");
    const OptionScope scopes[] = {
        {camera ? camera : "", uses_camera, "a controller, such as --adb"},
        {adb ? adb : "", uses_adb, "--adb"},

    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}
