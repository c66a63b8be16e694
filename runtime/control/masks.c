#include "control/masks.h"

#define WINDOW_STEP_DEG 0.05
#define LIMIT_STEPS_PER_OCTAVE 32 /* so a limit is rounded down by at most 2 % */

/* FMVSS 108 sets no limit nearer than this. Its candela there hold for all that is nearer. */
#define NEAREST_LIMIT_M 15.0

/* A driver's eyes and mirrors are at most this far behind the vehicle's nearest part, for a car. */
#define CABIN_DEPTH_M 4.0

/* The lamp sees a vehicle shifted to one side. This much is spared beyond that, for the camera's
 * error in range. */
#define PARALLAX_SLACK_M 0.2

/* The share of a vehicle's height at which its windows and mirrors start: a little below 0.9 m of a
 * car's 1.45 m, 1.5 m of a truck's 3.5 m, and 0.9 m of a rider's 1.6 m. */
static const double glass_from_share[] = {[LID_OBJECT_CAR] = 0.55,
                                          [LID_OBJECT_TRUCK] = 0.35,
                                          [LID_OBJECT_MOTORCYCLE] = 0.5,
                                          [LID_OBJECT_SIGN] = 0};

/* The lux are FMVSS 108's, with its last value held beyond its end. The candela are UN R123's for
 * 50, 100 and 200 m, each held halfway to the next. The margin of 0.8 m makes a car's mask as wide
 * as R123's lines. The lead covers a camera's delay of 0.1 s, one of its frames, and the fade. The
 * limit on signs is our own choice: it gives a good sheeting some hundreds of cd/m². */
lid_adb_settings lid_adb_defaults(void)
{
    return (lid_adb_settings){
        .margin_m = 0.8f,
        .margin_deg = 0.12f,
        .lead_s = 0.25f,
        .fall_s = 0.08f,
        .rise_s = 0.16f,
        .planned_share = 0.85f,
        .sign_lx = 3,
        .most_bend_deg = 8,
        .oncoming = {{0, 3.1f, 625},
                     {30, 1.8f, 625},
                     {60, 0.6f, 625},
                     {75, 0.6f, 1750},
                     {120, 0.3f, 1750},
                     {150, 0.3f, 5450},
                     {300, 0.3f, 0}},
        .preceding = {{0, 18.9f, 1850}, {60, 4, 1850}, {75, 4, 5300}, {150, 4, 16000}, {300, 4, 0}},
    };
}

static bool is_within(float value, float least, float most)
{
    return value >= least && value <= most;
}

static bool are_valid_bands(const lid_glare_band *bands)
{
    bool ok = bands[0].from_m == 0 && bands[0].lx > 0;
    for (size_t i = 0; ok && i < LID_ADB_MOST_BANDS && bands[i].lx != 0; i++) {
        ok = is_within(bands[i].lx, 1e-6f, 1e6f) && is_within(bands[i].lamp_cd, 0, 1e9f) &&
             (i == 0 || bands[i].from_m > bands[i - 1].from_m);
    }
    return ok;
}

bool lid_adb_settings_check(const lid_adb_settings *settings, lid_error *error)
{
    const struct {
        const char *name;
        float value, least, most;
    } ranges[] = {
        {"lamp_left_m", settings->lamp_left_m, -10, 10},
        {"margin_m", settings->margin_m, 0, 10},
        {"margin_deg", settings->margin_deg, 0, 10},
        {"lead_s", settings->lead_s, 0, 10},
        {"fall_s", settings->fall_s, 0, 10},
        {"rise_s", settings->rise_s, 0, 10},
        {"planned_share", settings->planned_share, 0.01f, 1},
        {"sign_lx", settings->sign_lx, 0, 1e6f},
        {"most_bend_deg", settings->most_bend_deg, 0, 45},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (!is_within(ranges[i].value, ranges[i].least, ranges[i].most)) {
            return lid_fail(error, NULL, 0, "the controller's %s is %g, and must be from %g to %g",
                            ranges[i].name, ranges[i].value, ranges[i].least, ranges[i].most);
        }
    }
    return (are_valid_bands(settings->oncoming) && are_valid_bands(settings->preceding)) ||
           lid_fail(error, NULL, 0,
                    "the controller's bands must rise from 0 m, each with a limit above 0 lx");
}

/* The lowest limit for one lamp between two distances. Within a band it grows with the distance. */
static double least_limit_cd(const lid_glare_band *bands, double near_m, double far_m)
{
    double least_cd = INFINITY;
    for (size_t i = 0; i < LID_ADB_MOST_BANDS && bands[i].lx > 0 && bands[i].from_m <= far_m; i++) {
        bool ends_before =
            i + 1 < LID_ADB_MOST_BANDS && bands[i + 1].lx > 0 && bands[i + 1].from_m <= near_m;
        if (!ends_before) {
            double distance_m = fmax(fmax(near_m, bands[i].from_m), NEAREST_LIMIT_M);
            least_cd = fmin(least_cd, bands[i].lx * square(distance_m) / 2);
            least_cd = bands[i].lamp_cd > 0 ? fmin(least_cd, bands[i].lamp_cd) : least_cd;
        }
    }
    return least_cd;
}

/* The part of an object that is to be spared, and its distance. */
typedef struct Sighting {
    Window window;
    double range_m;
} Sighting;

static Sighting sighting_now(const lid_object *object)
{
    double bottom_deg = mix(object->bottom_deg, object->top_deg, glass_from_share[object->kind]);
    return (Sighting){{object->left_deg, object->right_deg, bottom_deg, object->top_deg},
                      object->range_m};
}

/* The object is taken to move in a straight line. Its angles then change faster and faster as it
 * comes near, which their rates alone would miss. */
static Sighting sighting_later(const lid_object *object, double time_s)
{
    Sighting now = sighting_now(object);
    double across_m = now.range_m * radians(object->h_rate_deg_s) * time_s;
    double up_m = now.range_m * radians(object->v_rate_deg_s) * time_s;
    double along_m = now.range_m + object->range_rate_m_s * time_s;
    double range_m = fmax(hypot(along_m, across_m), now.range_m / 4);
    double growth = now.range_m / range_m;
    Angles middle = {(object->left_deg + object->right_deg) / 2,
                     (object->bottom_deg + object->top_deg) / 2};
    Angles moved = {middle.h_deg + degrees(atan2(across_m, along_m)),
                    middle.v_deg + degrees(atan2(up_m, range_m))};
    return (Sighting){{moved.h_deg + growth * (now.window.left_deg - middle.h_deg),
                       moved.h_deg + growth * (now.window.right_deg - middle.h_deg),
                       moved.v_deg + growth * (now.window.bottom_deg - middle.v_deg),
                       moved.v_deg + growth * (now.window.top_deg - middle.v_deg)},
                      range_m};
}

/* A sign is dimmed only where the lamp sees it. A vehicle gets the margin round where the camera
 * sees it, because a lab measures both lamps of a pair in the same angles. */
static Window window_for_lamp(Sighting sighting, bool is_sign, const lid_adb_settings *settings)
{
    double shift_m = settings->lamp_left_m;
    double to_left_m = is_sign ? -shift_m : fmax(settings->margin_m, PARALLAX_SLACK_M - shift_m);
    double to_right_m = is_sign ? shift_m : fmax(settings->margin_m, PARALLAX_SLACK_M + shift_m);
    Window window = sighting.window;
    window.left_deg -= degrees(atan2(to_left_m, sighting.range_m));
    window.right_deg += degrees(atan2(to_right_m, sighting.range_m));
    return window_widened(window, settings->margin_deg, settings->margin_deg);
}

static Window rounded_outward(Window window)
{
    return (Window){WINDOW_STEP_DEG * floor(window.left_deg / WINDOW_STEP_DEG),
                    WINDOW_STEP_DEG * ceil(window.right_deg / WINDOW_STEP_DEG),
                    WINDOW_STEP_DEG * floor(window.bottom_deg / WINDOW_STEP_DEG),
                    WINDOW_STEP_DEG * ceil(window.top_deg / WINDOW_STEP_DEG)};
}

static Mask mask_of(const lid_object *object, const lid_adb_settings *settings)
{
    bool is_sign = object->kind == LID_OBJECT_SIGN;
    Sighting now = sighting_now(object);
    Sighting later = sighting_later(object, settings->lead_s);
    double near_m = fmin(now.range_m, later.range_m);
    double far_m = fmax(now.range_m, later.range_m) + CABIN_DEPTH_M;
    double limit_cd =
        is_sign ? settings->sign_lx * square(near_m) / 2
                : least_limit_cd(object->is_oncoming ? settings->oncoming : settings->preceding,
                                 near_m, far_m);
    Window window = window_union(window_for_lamp(now, is_sign, settings),
                                 window_for_lamp(later, is_sign, settings));
    return (Mask){rounded_outward(window),
                  exp2(floor(LIMIT_STEPS_PER_OCTAVE * log2(limit_cd)) / LIMIT_STEPS_PER_OCTAVE),
                  is_sign};
}

static bool makes_sense(const lid_object *object)
{
    const float fastest = 1e5f;
    return (unsigned)object->kind <= LID_OBJECT_PEDESTRIAN &&
           is_within(object->range_m, 1e-3f, 1e6f) &&
           is_within(object->left_deg, -360, object->right_deg) && object->right_deg <= 360 &&
           is_within(object->bottom_deg, -90, object->top_deg) && object->top_deg <= 90 &&
           is_within(object->h_rate_deg_s, -fastest, fastest) &&
           is_within(object->v_rate_deg_s, -fastest, fastest) &&
           is_within(object->range_rate_m_s, -fastest, fastest);
}

void lid_masks_find(Masks *masks, const lid_adb_settings *settings, const lid_adb_input *input)
{
    masks->count = 0;
    masks->is_blind = input->object_count > LID_ADB_MOST_OBJECTS;
    for (size_t i = 0; !masks->is_blind && i < input->object_count; i++) {
        const lid_object *object = &input->objects[i];
        masks->is_blind = !makes_sense(object);
        bool is_spared = object->kind != LID_OBJECT_PEDESTRIAN &&
                         (object->kind != LID_OBJECT_SIGN || settings->sign_lx > 0);
        if (!masks->is_blind && is_spared) {
            masks->present[masks->count] = sighting_now(object).window;
            masks->items[masks->count++] = mask_of(object, settings);
        }
    }
}

bool lid_masks_equal(const Masks *a, const Masks *b)
{
    bool same = a->count == b->count && a->is_blind == b->is_blind;
    for (size_t i = 0; same && i < a->count; i++) {
        const Mask *first = &a->items[i];
        const Mask *second = &b->items[i];
        same = first->limit_cd == second->limit_cd && first->is_sign == second->is_sign &&
               window_holds_all(first->window, second->window) &&
               window_holds_all(second->window, first->window);
    }
    return same;
}

bool lid_masks_surprise(const Masks *masks, const Masks *before)
{
    for (size_t i = 0; i < masks->count; i++) {
        bool was_foreseen = masks->items[i].is_sign;
        for (size_t k = 0; !was_foreseen && k < before->count; k++) {
            was_foreseen = !before->items[k].is_sign &&
                           window_holds_all(before->items[k].window, masks->present[i]);
        }
        if (!was_foreseen) {
            return true;
        }
    }
    return masks->is_blind;
}
