/* When the window drafts, on made-up machines and a made-up clock. */
#include "tests/unit/support.h"
#include "tools/lidview/viewer/pace.h"

#define BUDGET_S 0.02

typedef struct Machine {
    Pace pace;
    Quality quality;
    double now_s, scale;
    double fixed_s; /* of a frame, whatever its size */
    int switches;
    uint64_t seed;
} Machine;

static Machine machine_of(Quality quality)
{
    return (Machine){pace_start(BUDGET_S), quality, .now_s = 100, .fixed_s = 0.003, .seed = 1};
}

/* A frame takes `pixels_s` more at full size, give or take a fifth. */
static void run(Machine *machine, double pixels_s, double period_s, double duration_s)
{
    for (double end_s = machine->now_s + duration_s; machine->now_s < end_s;) {
        double scale = pace_draft_scale(&machine->pace, machine->quality, machine->now_s);
        machine->switches += scale != machine->scale;
        machine->scale = scale;
        double frame_s = (machine->fixed_s + pixels_s * square(scale > 0 ? scale : 1)) *
                         mix(0.8, 1.2, random_share(&machine->seed));
        pace_add_picture(&machine->pace, machine->quality, machine->now_s,
                         machine->now_s + frame_s);
        machine->now_s += fmax(frame_s, period_s);
    }
}

Test(pace, a_quick_machine_never_drafts_even_after_a_hitch)
{
    Machine machine = machine_of(QUALITY_AUTO);
    run(&machine, 0.012, BUDGET_S, 5);
    run(&machine, 1, BUDGET_S, 0.001);
    run(&machine, 0.012, BUDGET_S, 5);
    cr_expect_eq(machine.switches, 0);
}

Test(pace, a_slow_machine_takes_the_finest_size_that_fits_and_rests_at_full_quality)
{
    Machine machine = machine_of(QUALITY_AUTO);
    run(&machine, 0.05, BUDGET_S, 2); /* 15.5 ms at half size */
    cr_expect_eq(machine.scale, 0.5);
    cr_expect_eq(pace_draft_scale(&machine.pace, QUALITY_AUTO, machine.now_s + 0.5), 0);
}

Test(pace, no_steady_machine_goes_back_and_forth_between_sizes)
{
    for (int pixels_ms = 10; pixels_ms < 200; pixels_ms++) {
        Machine machine = machine_of(QUALITY_AUTO);
        run(&machine, pixels_ms / 1000.0, BUDGET_S, 60);
        cr_expect_eq(machine.switches, (int)machine.pace.level, "%d ms", pixels_ms);
    }
}

Test(pace, the_picture_is_not_made_coarser_where_that_gains_nothing)
{
    Machine machine = machine_of(QUALITY_AUTO);
    machine.fixed_s = 0.04;
    run(&machine, 0.02, BUDGET_S, 60); /* 60 ms, 45 ms at half size, and 42 ms at a third */
    cr_expect_eq(machine.scale, 0.5);
    cr_expect_leq(machine.switches, 3);
}

Test(pace, full_quality_comes_back_when_the_load_has_gone)
{
    Machine machine = machine_of(QUALITY_AUTO);
    run(&machine, 0.05, BUDGET_S, 2);
    run(&machine, 0.005, BUDGET_S, 10);
    cr_expect_eq(machine.scale, 0);
}

Test(pace, a_load_that_comes_and_goes_is_not_followed_for_long)
{
    Machine machine = machine_of(QUALITY_AUTO);
    for (int i = 0; i < 20; i++) {
        run(&machine, 0.025, BUDGET_S, 1);
        run(&machine, 0.005, BUDGET_S, 3);
    }
    cr_expect_leq(machine.switches, 3);
}

Test(pace, single_changes_and_forced_full_quality_are_never_drafts)
{
    Machine tapped = machine_of(QUALITY_AUTO);
    run(&tapped, 0.05, 0.25, 20);
    Machine forced = machine_of(QUALITY_FULL);
    run(&forced, 0.05, BUDGET_S, 20);
    cr_expect_eq(tapped.switches + forced.switches, 0);
}
