/* The window's own loop, off screen, on a GPU that runs behind. */
#include "formats/base/clock.h"
#include "tests/bench/stalls.h"
#include "tests/unit/support.h"
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/window/ui.h"

enum {
    WIDTH = 760,
    HEIGHT = 400,
    PANEL_WIDTH = 320,
    MAX_WORDS = 32
};

typedef struct Session {
    char line[400];
    Settings settings;
    Context context;
    Viewer viewer;
    Ui ui;
} Session;

static void session_open(Session *session, const char *options)
{
    *session = (Session){0};
    snprintf(session->line, sizeof session->line, "lidview %s", options);
    char *words[MAX_WORDS];
    int count = 0;
    for (char *word = strtok(session->line, " "); word; word = strtok(NULL, " ")) {
        words[count++] = word;
    }
    MUST(settings_parse(&session->settings, count, words, &error));
    MUST(context_open_hidden(&session->context, &error));
    SDL_SetWindowSize(session->context.window, WIDTH, HEIGHT);
    MUST(viewer_open(&session->viewer, &session->settings, &error));
    ui_open(&session->ui, &session->viewer, session->context.window);
    session->ui.pointer.x = PANEL_WIDTH + 200;
    session->ui.pointer.y = 0.57 * HEIGHT;
    stalls_watch();
}

static void session_close(Session *session)
{
    ui_close(&session->ui);
    viewer_close(&session->viewer);
    context_close(&session->context);
    settings_free(&session->settings);
}

/* Returns how long the loop would sleep. */
static double take_turn(Session *session)
{
    double sleep_s = 0;
    MUST(ui_take_turn(&session->ui, &sleep_s, &error));
    stalls.frame++;
    return sleep_s;
}

/* A turn for each cycle, with no pause between them as far as the pace can tell. */
static void drive(Session *session, int cycles)
{
    session->ui.is_paused = true;
    for (int i = 0; i < cycles; i++) {
        session->viewer.cycle++;
        session->ui.pace.last_change_s = clock_s();
        take_turn(session);
    }
}

static void come_to_rest(Session *session)
{
    session->ui.pace.last_change_s = 0;
    for (int turns = 0; take_turn(session) < 0.1; turns++) {
        cr_assert_lt(turns, 1000, "the window never rests");
    }
}

static void expect_no_stalls(const char *options)
{
    Session session;
    session_open(&session, options);
    drive(&session, 6);
    come_to_rest(&session);
    cr_expect_eq(stalls.count, 0, "%ld stalls with %s", stalls.count, options);
    cr_expect(session.ui.probe.is_set && stalls.late_reads > 0, "no readout with %s", options);
    cr_expect(viewer_is_smooth(&session.viewer));
    session_close(&session);
}

#define LOW_BEAM "samples/low_beam.csv --speed 20 "

Test(window, the_counter_sees_a_read_back_that_waits)
{
    Session session;
    session_open(&session, LOW_BEAM "--quality full");
    drive(&session, 1);
    free(target_read_floats(renderer_light(session.viewer.renderer)));
    cr_expect_eq(stalls.count, 1);
    renderer_pick(session.viewer.renderer, &session.viewer.shot, 0, 0);
    cr_expect_eq(stalls.count, 1 + 3); /* the light, the surface and the depth */
    session_close(&session);
}

Test(window, never_waits_for_the_gpu_with_isolux_lines_in_a_split_view)
{
    expect_no_stalls(LOW_BEAM "--isolux --compare samples/high_beam.ies");
}

Test(window, locks_the_exposure_without_waiting_for_the_gpu)
{
    Session session;
    session_open(&session, "samples/high_beam.ies");
    come_to_rest(&session);
    double adapted_stops = eye_exposure_stops(&session.viewer);
    stalls.count = 0;
    settings_toggle_eye_lock(&session.settings);
    come_to_rest(&session);
    cr_expect_eq(stalls.count, 0);
    cr_expect(!session.viewer.shot.eye.adapts && adapted_stops != 0);
    cr_expect_eq(session.settings.locked_stops, adapted_stops);
    session_close(&session);
}

Test(window, never_waits_for_the_gpu_with_rules_on_the_wall)
{
    expect_no_stalls("samples/low_beam.csv --scene wall --view wall --rules r112-b-low");
}

Test(window, never_waits_for_the_gpu_in_traffic_with_glare_and_weather)
{
    expect_no_stalls("samples/high_beam.ies --traffic oncoming --start 4 --adb --dazzle "
                     "--glare eye --wet 1 --visibility 150 --quality draft");
}

Test(window, never_waits_for_the_gpu_with_bounce_light_from_maps)
{
    expect_no_stalls(LOW_BEAM "--bounce rsm --samples 20 --street-lamp samples/high_beam.ies");
}

Test(window, never_waits_for_the_gpu_with_bounce_light_from_sensors)
{
    expect_no_stalls(LOW_BEAM "--bounce sensor --bare");
}

static Pick exact_pick(Session *session, int x, int y)
{
    MUST(viewer_make_exact(&session->viewer, &error));
    cr_assert_eq(renderer_light(session->viewer.renderer)->width, WIDTH - PANEL_WIDTH);
    return renderer_pick(session->viewer.renderer, &session->viewer.shot, x, y);
}

static void expect_same_pick(Pick found, Pick expected)
{
    cr_expect_gt(expected.lux, 0.01);
    cr_expect_float_eq(found.lux / expected.lux, 1, 1e-5);
    cr_expect_float_eq(found.luminance_cd_m2 / expected.luminance_cd_m2, 1, 1e-5);
    cr_expect_eq(glms_vec3_distance(found.surface.position_m, expected.surface.position_m), 0);
}

Test(window, the_readout_beside_a_draft_is_that_of_a_full_frame)
{
    Session session;
    session_open(&session, LOW_BEAM "--quality draft --wet 0.6 --visibility 150");
    drive(&session, 6);
    LateReads *reads = &session.ui.reads;
    do {
        drive(&session, 1);
    } while (reads->pictures_since_pick > 0);
    cr_assert_eq(renderer_light(session.viewer.renderer)->width, (WIDTH - PANEL_WIDTH) / 2);
    stalls.frame += CARD_LAG_FRAMES;
    while (pick_is_under_way(&reads->pick)) {
        late_reads_take(&session.ui);
    }
    Probe shown = session.ui.probe;
    expect_same_pick(shown.pick, exact_pick(&session, shown.x, shown.y));
    session_close(&session);
}

Test(window, colour_temperature_switched_on_at_rest_measures_the_same_lux)
{
    Session session;
    session_open(&session, LOW_BEAM "--quality full");
    session.ui.pointer.x = 0; /* over the panel, so that no pick asks for the G-buffer */
    drive(&session, 2);
    session.settings.display = DISPLAY_CCT;
    take_turn(&session);
    lid_xyz arriving_lx = renderer_pick_colour(session.viewer.renderer, 200, 228);
    double lux = exact_pick(&session, 200, 228).lux;
    cr_expect_gt(lux, 0.01);
    cr_expect_float_eq((arriving_lx.y_cd + arriving_lx.unknown_cd) / lux, 1, 0.01);
    session_close(&session);
}

/* A full frame that waits for its maps is tested against closed forms in test_bounce.py. */
Test(window, late_bounce_light_catches_up_with_a_change)
{
    Session session;
    session_open(&session, "samples/low_beam.csv --scene tunnel --bounce rsm --quality full");
    take_turn(&session);
    session.settings.scene.albedo = 0.9; /* while the first maps are still under way */
    Viewer *viewer = &session.viewer;
    int turns = 0;
    do {
        take_turn(&session);
        cr_assert_lt(turns++, 100);
    } while (renderer_bounce_progress(viewer->renderer, &viewer->shot).share < 1);
    cr_assert_eq(viewer->shot.sample, 1); /* antialiasing has just begun */
    viewer->shot.sample = 0;
    viewer->shot.changes = 0;
    MUST(renderer_draw(viewer->renderer, &viewer->shot, NULL, NULL, &error));
    Pick late = renderer_pick(viewer->renderer, &viewer->shot, 60, 120); /* high on the wall */
    expect_same_pick(late, exact_pick(&session, 60, 120));
    session_close(&session);
}

static void draw_next_cycle(Viewer *viewer, Shortcuts shortcuts)
{
    bool drew = false;
    viewer->cycle++;
    viewer->shortcuts = shortcuts;
    MUST(viewer_update(viewer, &drew, &error));
}

#define MEETING LOW_BEAM "--road samples/country_road.xodr --traffic mixed --start 4"

Test(window, picks_in_a_fleeting_draft_are_those_of_a_full_frame)
{
    enum {
        PICK_COUNT = 24
    };
    Session session;
    session_open(&session, MEETING);
    take_turn(&session);
    Viewer *viewer = &session.viewer;
    draw_next_cycle(viewer, (Shortcuts){.is_fleeting = true, .draft_scale = 1.0 / 3});
    Pick found[PICK_COUNT];
    for (int i = 0; i < PICK_COUNT; i++) {
        found[i] = renderer_pick(viewer->renderer, &viewer->shot, 160 + 5 * i, 215);
    }
    for (int i = 0; i < PICK_COUNT; i++) {
        expect_same_pick(found[i], exact_pick(&session, 160 + 5 * i, 215));
    }
    session_close(&session);
}

static double total_lux(const Viewer *viewer)
{
    const Target *light = renderer_light(viewer->renderer);
    float *pixels = target_read_floats(light);
    cr_assert_not_null(pixels);
    double sum_lx = 0;
    for (size_t i = 0; i < (size_t)light->width * (size_t)light->height; i++) {
        sum_lx += pixels[4 * i + 3];
    }
    free(pixels);
    return sum_lx;
}

Test(window, a_drive_that_pauses_gets_back_the_light_that_was_left_out)
{
    Session session;
    session_open(&session, MEETING " --quality full");
    take_turn(&session);
    Viewer *viewer = &session.viewer;
    draw_next_cycle(viewer, (Shortcuts){0});
    double whole_lx = total_lux(viewer);
    viewer->cycle--;
    viewer->shot.width = 0; /* so that the same cycle is drawn again */
    draw_next_cycle(viewer, (Shortcuts){.is_fleeting = true});
    cr_expect_neq(total_lux(viewer), whole_lx);
    session.ui.is_paused = true;
    take_turn(&session);
    cr_expect_eq(total_lux(viewer), whole_lx);
    session_close(&session);
}
