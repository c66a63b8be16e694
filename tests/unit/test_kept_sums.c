/* What is kept from one cycle to the next, for speed, must give what working it out anew does. */
#include "base/nodes.h"
#include "control/lid_adb.h"
#include "control/recent_probes.h"
#include "core/lamp.h"
#include "simulation/meter.h"
#include "tests/unit/support.h"

static NoisyLamp noisy;
static lid_lamp *lamp;

static void set_up(void)
{
    noisy_lamp_create(&noisy);
    lamp = packed_lamp(&noisy.lamp, (lid_tolerance){0.01, 0.1});
}

static void tear_down(void)
{
    lid_close(lamp);
    noisy_lamp_free(&noisy);
}

TestSuite(kept_sums, .init = set_up, .fini = tear_down);

static Angles some_direction(uint64_t *seed)
{
    Window lit = grid_window(lid_lamp_grid(lamp));
    double h_deg = mix(lit.left_deg, lit.right_deg, random_share(seed));
    return (Angles){(float)h_deg, (float)mix(lit.bottom_deg, lit.top_deg, random_share(seed))};
}

static void change_one(float *weights, uint64_t *seed)
{
    size_t source = (size_t)(random_share(seed) * NOISY_SOURCES) % NOISY_SOURCES;
    weights[source] = (float)fmax(0, 1.5 * random_share(seed) - 0.5);
}

static const float *texels_of_base(lid_beam *beam, const lid_lamp *of, const float *weights)
{
    lid_beam_set_base(beam, weights);
    lid_beam_show_base(beam, NULL, grid_window(lid_lamp_grid(of)));
    return lid_beam_texels(beam);
}

/* One faint source is left at the end, so that any trace of the bright ones would show. */
Test(kept_sums, a_base_that_has_moved_a_thousand_times_has_not_drifted)
{
    const lid_tolerance tolerances[] = {{0.01, 0.1}, {0, 0}};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        lid_lamp *packed = packed_lamp(&noisy.lamp, tolerances[i]);
        lid_beam *beam = lid_beam_create_as(packed, (lid_beam_options){.keeps_base = true});
        float weights[NOISY_SOURCES] = {};
        uint64_t seed = 1;
        for (int move = 0; move < 1000; move++) {
            change_one(weights, &seed);
            lid_beam_set_base(beam, weights);
        }
        /* The base is rounded to 1e-9 cd. */
        lid_tolerance allowed = {tolerances[i].relative, tolerances[i].absolute_cd + 1e-6};
        expect_plain_sum(texels_of_base(beam, packed, weights), &noisy, weights, allowed);
        const float faint[NOISY_SOURCES] = {[3] = 0.001F};
        expect_plain_sum(texels_of_base(beam, packed, faint), &noisy, faint, allowed);

        const float dark[NOISY_SOURCES] = {-1, NAN};
        const float *cd = texels_of_base(beam, packed, dark);
        size_t lit_count = 0;
        for (size_t node = 0; node < grid_node_count(lid_lamp_grid(packed)); node++) {
            lit_count += cd[node] != 0;
        }
        cr_expect_eq(lit_count, 0);
        lid_beam_destroy(beam);
        lid_close(packed);
    }
}

Test(kept_sums, a_base_comes_down_by_its_much_dimmed_sources_alone)
{
    lid_beam *beam = lid_beam_create_as(lamp, (lid_beam_options){.keeps_base = true});
    lid_beam *anew = lid_beam_create(lamp);
    float base[NOISY_SOURCES];
    float dimmed[NOISY_SOURCES];
    float bound[NOISY_SOURCES];
    for (size_t i = 0; i < NOISY_SOURCES; i++) {
        base[i] = 0.8F;
        dimmed[i] = i % 2 ? 0.795F : 0.06F * (float)i;
        bound[i] = i % 2 ? base[i] : dimmed[i];
    }
    lid_beam_set_base(beam, base);
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        Angles at = some_direction(&seed);
        lid_beam_show_base(beam, i % 2 ? dimmed : NULL, window_widened(window_at(at), i % 5, 0.2));
        lid_beam_combine(anew, i % 2 ? bound : base);
        double anew_cd = lid_beam_candela(anew, (float)at.h_deg, (float)at.v_deg);
        EXPECT_NEAR(lid_beam_candela(beam, (float)at.h_deg, (float)at.v_deg), anew_cd,
                    1e-5 * anew_cd + 0.01);
    }
    lid_beam_destroy(anew);
    lid_beam_destroy(beam);
}

/* Cycles in which all sources change come between those in which one does, or none. */
Test(kept_sums, a_meter_reads_the_last_weights_however_many_of_them_change)
{
    LampCycle cycle;
    Meter meter;
    MUST(lid_cycle_create(&cycle, lamp, (Dimming){.exponent = 1}, NULL, &error));
    MUST(meter_create(&meter, lamp, &error));
    meter.most_calm_changes = 2;
    lid_beam *anew = lid_beam_create(lamp);
    const int changes[] = {40, 40, 0, 0, 0, 0, 0, 1, 1, 0, 1, 40, 1, 1, 1, 1, 1, 1, 0, 40, 0};
    uint64_t seed = 1;
    for (size_t step = 0; step < 3 * COUNT_OF(changes); step++) {
        for (int i = 0; i < changes[step % COUNT_OF(changes)]; i++) {
            change_one(cycle.commands, &seed);
        }
        lid_cycle_run_as_asked(&cycle);
        meter_follow(&meter, &cycle, step % 20 == 0);
        lid_beam_combine(anew, cycle.commands);
        for (int i = 0; i < 20; i++) {
            Angles at = some_direction(&seed);
            double cd = 0;
            meter_read(&meter, &cycle, &at, 1, &cd);
            double anew_cd = lid_beam_candela(anew, (float)at.h_deg, (float)at.v_deg);
            EXPECT_NEAR(cd, anew_cd, 1e-5 * anew_cd + 1e-3);
        }
    }
    lid_beam_destroy(anew);
    meter_free(&meter);
    lid_cycle_free(&cycle);
}

/* The directions share their H or their V with others, and are more than can be kept. */
Test(kept_sums, a_direction_that_is_probed_again_gives_its_own_candela)
{
    RecentProbes probes;
    cr_assert(lid_recent_probes_create(&probes, lamp));
    uint64_t seed = 1;
    Angles sides[16];
    static_assert(COUNT_OF(sides) * COUNT_OF(sides) > MOST_RECENT_PROBES);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        sides[i] = some_direction(&seed);
    }
    for (int i = 0; i < 1000; i++) {
        Angles at = {sides[(size_t)(15.9 * random_share(&seed))].h_deg,
                     sides[(size_t)(15.9 * random_share(&seed))].v_deg};
        float cd[NOISY_SOURCES];
        lid_cookies_at(lamp, at, cd);
        cr_assert_arr_eq(lid_recent_probes_at(&probes, at), cd, sizeof cd);
    }
    cr_expect_lt(probes.probed_count, 700, "about half of the directions should have been kept");
    free(probes.cd);
}

static lid_object car_at(double h_deg, float range_m)
{
    return (lid_object){LID_OBJECT_CAR, 1, (float)h_deg, (float)h_deg + 0.5F, -0.5F, 0.5F, range_m};
}

Test(kept_sums, a_controller_plans_the_same_whatever_it_has_planned_before)
{
    lid_adb *used = lid_adb_create(lamp, NULL, NULL);
    uint64_t seed = 1;
    size_t partly_dimmed_count = 0;
    for (int step = 0; step < 12; step++) {
        double first_deg = some_direction(&seed).h_deg / 2;
        lid_object cars[] = {car_at(first_deg, 50), car_at(some_direction(&seed).h_deg / 2, 140)};
        lid_adb_input input = {cars, (size_t)step % 3, step % 4 == 1 ? 0.004F : 0};
        lid_adb *unused = lid_adb_create(lamp, NULL, NULL);
        float weights[NOISY_SOURCES];
        float expected[NOISY_SOURCES];
        lid_adb_step(used, &input, weights);
        lid_adb_step(unused, &input, expected);
        for (size_t i = 0; i < NOISY_SOURCES; i++) {
            EXPECT_NEAR(weights[i], expected[i], 1e-6);
            partly_dimmed_count +=
                input.curvature_per_m == 0 && weights[i] > 0 && weights[i] < 0.99;
        }
        lid_adb_destroy(unused);
    }
    cr_expect_gt(partly_dimmed_count, 0, "stray light should have been dimmed");
    lid_adb_destroy(used);
}
