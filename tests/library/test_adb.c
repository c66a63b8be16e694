/* The glare-free controller, through lid_adb.h alone. What it does to real beams is tested by
 * driving, in tests/programs. */
#include "control/lid_adb.h"
#include "tests/library/golden.h"
#include "tests/library/heap.h"

#include <math.h>
#include <string.h>

enum {
    SOURCES = 6
};

static const float dark[SOURCES] = {0};
static const float dim[SOURCES] = {0.001f, 0.001f, 0.001f, 0.001f, 0.001f, 0.001f};
static const float full[SOURCES] = {1, 1, 1, 1, 1, 1};

static lid_lamp *lamp;
static lid_adb *adb;
static float weights[SOURCES];

static void set_up(void)
{
    lamp = golden_open(COMPACT_PATH);
    cr_assert_eq(lid_source_count(lamp), SOURCES);
    adb = lid_adb_create(lamp, NULL, NULL);
    cr_assert_not_null(adb);
    lid_adb_set_beams(adb, dark, full);
}

static void tear_down(void)
{
    lid_adb_destroy(adb);
    lid_close(lamp);
}

TestSuite(adb, .init = set_up, .fini = tear_down);

/* An oncoming car that fills these degrees of H. Its glass is from V = -0.35° to 1°. */
static lid_object car_at(float left_deg, float right_deg)
{
    return (lid_object){LID_OBJECT_CAR, 1, left_deg, right_deg, -2, 1, 50};
}

static lid_adb_result step(const lid_object *object, float elapsed_s)
{
    return lid_adb_step(adb, &(lid_adb_input){object, object != NULL, 0, elapsed_s}, weights);
}

static float most_cd_on(lid_object car)
{
    lid_beam *beam = lid_beam_create(lamp);
    lid_beam_combine(beam, weights);
    float most_cd = 0;
    for (int i = 0; i <= 100 * 14; i++) {
        int row = i / 100;
        float h_deg = car.left_deg + (car.right_deg - car.left_deg) * (float)(i % 100) / 99;
        most_cd = fmaxf(most_cd, lid_beam_candela(beam, h_deg, -0.35f + 0.09f * (float)row));
    }
    lid_beam_destroy(beam);
    return most_cd;
}

Test(adb, with_nobody_ahead_it_gives_the_high_beam)
{
    cr_assert_float_eq(step(NULL, 0).kept_flux, 1, 1e-6);
    cr_assert_arr_eq(weights, full, sizeof full);
}

Test(adb, a_car_gets_no_more_than_the_limit_wherever_it_is)
{
    int dazzled_without = 0;
    for (int left_deg = -12; left_deg < 10; left_deg++) {
        lid_object car = car_at((float)left_deg, (float)left_deg + 2);
        step(NULL, 0);
        dazzled_without += most_cd_on(car) > 625;
        step(&car, 0.02f);
        cr_assert_leq(most_cd_on(car), 0.85 * 625, "at %d°", left_deg);
    }
    cr_assert_gt(dazzled_without, 5);
}

Test(adb, no_source_goes_below_the_low_beam)
{
    lid_adb_set_beams(adb, dim, NULL);
    lid_object everywhere = car_at(-60, 60);
    step(&everywhere, 0);
    for (size_t i = 0; i < SOURCES; i++) {
        cr_assert_geq(weights[i], dim[i]);
    }
    lid_adb_set_beams(adb, NULL, dark);
    step(NULL, 0);
    cr_assert_arr_eq(weights, dim, sizeof dim);
}

Test(adb, an_object_that_makes_no_sense_brings_the_low_beam_at_once)
{
    lid_adb_set_beams(adb, dim, NULL);
    step(NULL, 0);
    lid_object broken = car_at(NAN, 3);
    step(&broken, 0.02f);
    cr_assert_arr_eq(weights, dim, sizeof dim);
}

Test(adb, sources_rise_at_the_pace_of_the_settings)
{
    lid_object broken = car_at(NAN, 3);
    step(&broken, 0);
    lid_adb_result result = step(NULL, 0.02f);
    cr_assert_float_eq(weights[0], 0.02 / lid_adb_defaults().rise_s, 1e-6);
    cr_assert_float_eq(result.kept_flux, weights[0], 1e-6);
    cr_assert_float_eq(result.planned_flux, 1, 1e-6);
}

Test(adb, a_pedestrian_stays_lit)
{
    lid_object walker = car_at(-10, 10);
    walker.kind = LID_OBJECT_PEDESTRIAN;
    step(&walker, 0);
    cr_assert_arr_eq(weights, full, sizeof full);
}

Test(adb, settings_out_of_range_are_refused_by_name)
{
    lid_error error;
    lid_adb_settings settings = lid_adb_defaults();
    settings.fall_s = -1;
    cr_assert_null(lid_adb_create(lamp, &settings, &error));
    cr_assert_not_null(strstr(error.message, "fall_s"));
    settings = lid_adb_defaults();
    settings.oncoming[2].from_m = 1;
    cr_assert_null(lid_adb_create(lamp, &settings, &error));
}

Test(adb, a_step_allocates_nothing_and_creating_leaks_nothing_when_memory_runs_out)
{
    long allocations = heap_allocation_count();
    lid_object car = car_at(-3, 0);
    lid_adb_step(adb, &(lid_adb_input){&car, 1, 0.01f, 0}, weights);
    cr_assert_eq(heap_allocation_count(), allocations);

    long blocks = heap_blocks_in_use();
    bool has_failed = true;
    for (size_t successes = 0; has_failed; successes++) {
        lid_error error;
        heap_fail_after(successes);
        lid_adb *other = lid_adb_create(lamp, NULL, &error);
        has_failed = heap_stop_failing();
        cr_assert(has_failed ? !other && error.status == LID_ERROR_MEMORY : other != NULL);
        lid_adb_destroy(other);
        cr_assert_eq(heap_blocks_in_use(), blocks, "a leak after allocation %zu", successes);
    }
}
