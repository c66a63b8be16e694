/* The window and the limit that the controller gives each thing that the camera reports. */
#include "control/masks.h"
#include "tests/unit/support.h"

static Masks masks_of(lid_object object, const lid_adb_settings *settings)
{
    lid_adb_settings defaults = lid_adb_defaults();
    Masks masks;
    lid_masks_find(&masks, settings ? settings : &defaults, &(lid_adb_input){&object, 1});
    return masks;
}

static lid_object standing(lid_object_kind kind, float range_m)
{
    return (lid_object){kind, 1, -4, -2, -1, 3, range_m};
}

/* Half of FMVSS 108's lux, and UN R123's candela for 50, 100 and 200 m held halfway to the next. */
static double published_limit_cd(double distance_m, bool is_oncoming)
{
    size_t band = (size_t)(distance_m >= 30) + (distance_m >= 60) + (distance_m >= 120);
    size_t line = (size_t)(distance_m >= 75) + (distance_m >= 150) + (distance_m >= 300);
    const double lx[2][4] = {{18.9, 18.9, 4, 4}, {3.1, 1.8, 0.6, 0.3}};
    const double cd[2][4] = {{1850, 5300, 16000, INFINITY}, {625, 1750, 5450, INFINITY}};
    return fmin(lx[is_oncoming][band] * square(fmax(distance_m, 15)) / 2, cd[is_oncoming][line]);
}

static void expect_rounded_down(double found_cd, double limit_cd)
{
    EXPECT_NEAR(found_cd, 0.989 * limit_cd, 0.01101 * limit_cd);
}

/* The driver may be up to 4 m behind the vehicle's nearest part. */
Test(masks, the_limit_is_the_lowest_of_both_regulations_over_the_cabin)
{
    for (int is_oncoming = 0; is_oncoming < 2; is_oncoming++) {
        for (int range_m = 5; range_m < 500; range_m++) {
            lid_object car = standing(LID_OBJECT_CAR, (float)range_m);
            car.is_oncoming = is_oncoming;
            double least_cd = INFINITY;
            for (int behind_m = 0; behind_m <= 4; behind_m++) {
                least_cd = fmin(least_cd, published_limit_cd(range_m + behind_m, is_oncoming));
            }
            expect_rounded_down(masks_of(car, NULL).items[0].limit_cd, least_cd);
        }
    }
}

/* R123's candela hide some of the lux above, so they are taken away here. */
Test(masks, the_lux_alone_are_those_of_fmvss_108)
{
    lid_adb_settings settings = lid_adb_defaults();
    for (size_t i = 0; i < LID_ADB_MOST_BANDS; i++) {
        settings.oncoming[i].lamp_cd = settings.preceding[i].lamp_cd = 0;
    }
    const float rows[][3] = {{15, 3.1F, 18.9F}, {30, 1.8F, 18.9F}, {60, 0.6F, 4},
                             {75, 0.6F, 4},     {120, 0.3F, 4},    {150, 0.3F, 4}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        lid_object car = standing(LID_OBJECT_CAR, rows[i][0]);
        double area_m2 = square(car.range_m) / 2;
        expect_rounded_down(masks_of(car, &settings).items[0].limit_cd, rows[i][1] * area_m2);
        car.is_oncoming = 0;
        expect_rounded_down(masks_of(car, &settings).items[0].limit_cd, rows[i][2] * area_m2);
    }
}

/* Each edge is rounded outward, to a twentieth of a degree. */
static void expect_window(Window found, Window exact)
{
    EXPECT_NEAR(found.left_deg, exact.left_deg - 0.025, 0.0251);
    EXPECT_NEAR(found.right_deg, exact.right_deg + 0.025, 0.0251);
    EXPECT_NEAR(found.bottom_deg, exact.bottom_deg - 0.025, 0.0251);
    EXPECT_NEAR(found.top_deg, exact.top_deg + 0.025, 0.0251);
}

static double subtended_deg(double size_m, double range_m)
{
    return degrees(atan(size_m / range_m));
}

Test(masks, a_window_holds_the_vehicles_glass_and_the_margins)
{
    const double glass_from_share[] = {0.55, 0.35, 0.5};
    for (lid_object_kind kind = LID_OBJECT_CAR; kind <= LID_OBJECT_MOTORCYCLE; kind++) {
        double margin_deg = subtended_deg(0.8, 40) + 0.12;
        expect_window(masks_of(standing(kind, 40), NULL).items[0].window,
                      (Window){-4 - margin_deg, -2 + margin_deg,
                               -1 + 4 * glass_from_share[kind] - 0.12, 3.12});
    }
}

Test(masks, a_lamp_beside_the_camera_spares_a_vehicle_and_dims_a_sign_where_it_sees_them)
{
    lid_adb_settings settings = lid_adb_defaults();
    settings.margin_deg = 0;
    double near_deg = subtended_deg(0.8, 20);
    double far_deg = subtended_deg(1 + 0.2, 20);
    settings.lamp_left_m = 1;
    expect_window(masks_of(standing(LID_OBJECT_CAR, 20), &settings).items[0].window,
                  (Window){-4 - near_deg, -2 + far_deg, 1.2, 3});
    settings.lamp_left_m = -1;
    expect_window(masks_of(standing(LID_OBJECT_CAR, 20), &settings).items[0].window,
                  (Window){-4 - far_deg, -2 + near_deg, 1.2, 3});
    Mask sign = masks_of(standing(LID_OBJECT_SIGN, 20), &settings).items[0];
    double shift_deg = subtended_deg(1, 20);
    expect_window(sign.window, (Window){-4 - shift_deg, -2 - shift_deg, -1, 3});
    expect_rounded_down(sign.limit_cd, 3.0 * 20 * 20 / 2);
}

/* In the lead of 0.25 s it goes from 40 m straight ahead to 30 m ahead, and so far aside and up. */
static void expect_lead(double right_m, double up_m)
{
    lid_object sign = {LID_OBJECT_SIGN,
                       0,
                       -1,
                       3,
                       1,
                       2,
                       40,
                       (float)degrees(right_m / 40 / 0.25),
                       (float)degrees(up_m / 40 / 0.25),
                       -40};
    double range_m = hypot(30, right_m);
    Angles middle = {1 + subtended_deg(right_m, 30), 1.5 + subtended_deg(up_m, range_m)};
    Window later = window_widened((Window){middle.h_deg, middle.h_deg, middle.v_deg, middle.v_deg},
                                  2 * 40 / range_m, 0.5 * 40 / range_m);
    Mask mask = masks_of(sign, NULL).items[0];
    expect_window(mask.window,
                  window_widened(window_union((Window){-1, 3, 1, 2}, later), 0.12, 0.12));
    expect_rounded_down(mask.limit_cd, 3 * square(range_m) / 2);
}

Test(masks, a_window_reaches_to_where_a_thing_will_be_and_its_limit_is_for_the_nearer_place)
{
    expect_lead(0, 0);
    expect_lead(3, 1);
    expect_lead(-3, -1);
}

Test(masks, a_vehicle_that_drives_off_keeps_the_limit_of_the_band_that_it_will_reach)
{
    lid_object car = standing(LID_OBJECT_CAR, 110);
    lid_adb_settings settings = lid_adb_defaults();
    settings.oncoming[3].lamp_cd = settings.oncoming[4].lamp_cd = 0;
    car.range_rate_m_s = 30;
    expect_rounded_down(masks_of(car, &settings).items[0].limit_cd, 0.3 * 120 * 120 / 2);
}

Test(masks, a_value_just_beyond_what_makes_sense_blinds_the_controller)
{
    const lid_object widest = {LID_OBJECT_CAR, 1, -360, 360, -90, 90, 1e6F, 1e5F, -1e5F, 1e5F};
    cr_expect_not(masks_of(widest, NULL).is_blind);
    lid_object object;
    float *const values[] = {&object.left_deg,     &object.right_deg,     &object.bottom_deg,
                             &object.top_deg,      &object.range_m,       &object.h_rate_deg_s,
                             &object.v_rate_deg_s, &object.range_rate_m_s};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        object = widest;
        *values[i] *= 1.01F;
        cr_expect(masks_of(object, NULL).is_blind, "value %zu", i);
    }
}

Test(masks, each_setting_may_reach_its_most_and_no_further)
{
    lid_adb_settings settings = lid_adb_defaults();
    const struct {
        float *value, most;
    } ranges[] = {
        {&settings.lamp_left_m, 10}, {&settings.lamp_left_m, -10}, {&settings.margin_m, 10},
        {&settings.margin_deg, 10},  {&settings.lead_s, 10},       {&settings.fall_s, 10},
        {&settings.rise_s, 10},      {&settings.planned_share, 1}, {&settings.most_bend_deg, 45}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        *ranges[i].value = 1.01F * ranges[i].most;
        cr_expect_not(lid_adb_settings_check(&settings, NULL), "setting %zu", i);
        *ranges[i].value = ranges[i].most;
        cr_expect(lid_adb_settings_check(&settings, NULL), "setting %zu", i);
    }
}

Test(masks, masks_are_equal_only_with_the_same_window_limit_and_kind)
{
    const Masks first = masks_of(standing(LID_OBJECT_CAR, 40), NULL);
    Masks others[] = {first, first, first, first, first, first};
    others[0].items[0].window.left_deg -= 0.05;
    others[1].items[0].window.top_deg -= 0.05;
    others[2].items[0].limit_cd *= 2;
    others[3].items[0].is_sign = true;
    others[4].is_blind = true;
    others[5].count = 0;
    cr_expect(lid_masks_equal(&first, &first));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        cr_expect_not(lid_masks_equal(&first, &others[i]), "change %zu", i);
    }
}

Test(masks, a_vehicle_is_a_surprise_unless_it_is_within_an_earlier_vehicles_window)
{
    lid_object car = standing(LID_OBJECT_CAR, 40);
    Masks before = masks_of(car, NULL);
    Masks sign = masks_of(standing(LID_OBJECT_SIGN, 40), NULL);
    cr_expect(lid_masks_surprise(&before, &sign) && !lid_masks_surprise(&sign, &(Masks){}));
    car.right_deg += 1.2F;
    Masks within = masks_of(car, NULL);
    car.right_deg += 0.2F;
    Masks beyond = masks_of(car, NULL);
    cr_expect(!lid_masks_surprise(&within, &before) && lid_masks_surprise(&beyond, &before));
}
