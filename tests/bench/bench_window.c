/* bench-window panel|picture LAMP [OPTION...]: lidview's own window and loop, with the pointer on
 * the road. `picture` hides the panel and the map, so that the picture fills the window.
 *
 * It gives the mean time of a turn of the loop that shows a new picture, from the world's step to
 * the swap, and the most calls in a turn that would wait for a GPU. Rounds of turns alternate with
 * copy passes, so that a change in the machine's load affects both alike. */
#include "tests/bench/copy_pass.h"
#include "tests/bench/stalls.h"
#include "tools/lidview/window/ui.h"

#include <string.h>

enum {
    FRAMES_TO_FIND_THE_PACE = 64,
    ROUNDS = 7,
    PICTURES_PER_ROUND = 16,
    COPIES_PER_ROUND = 5
};

typedef struct Round {
    double frame_ms, copy_ms, scale;
} Round;

static bool run_round(Ui *ui, int frames, Round *round, long *most_stalls, lid_error *error)
{
    *round = (Round){0};
    for (int drawn = 0; drawn < frames;) {
        SDL_PumpEvents();
        long cycle = ui->viewer->cycle;
        double start_s = clock_s();
        double sleep_s = 0;
        stalls.count = 0;
        if (!ui_take_turn(ui, &sleep_s, error)) {
            return false;
        }
        *most_stalls = MAX(*most_stalls, stalls.count);
        glFinish(); /* so that no work hides in the sleep */
        stalls.frame++;
        const Shot *shot = &ui->viewer->shot;
        if (ui->viewer->cycle != cycle) {
            drawn++;
            round->frame_ms += 1000 * (clock_s() - start_s) / frames;
            round->scale += (shot_is_draft(shot) ? shot->shortcuts.draft_scale : 1) / frames;
        }
        SDL_Delay((Uint32)ceil(1000 * sleep_s));
    }
    return true;
}

static int compare_in_copies(const void *first, const void *second)
{
    const Round *a = first;
    const Round *b = second;
    return compare_doubles(&(double){a->frame_ms / a->copy_ms},
                           &(double){b->frame_ms / b->copy_ms});
}

static bool print_median_round(Ui *ui, lid_error *error)
{
    CopyPass copy = copy_pass_create(&ui->viewer->gl);
    Round rounds[ROUNDS];
    long most_stalls = 0;
    stalls_watch();
    run_copy(&copy);
    bool ok = run_round(ui, FRAMES_TO_FIND_THE_PACE, rounds, &most_stalls, error);
    for (size_t i = 0; ok && i < ROUNDS; i++) {
        ok = run_round(ui, PICTURES_PER_ROUND, &rounds[i], &most_stalls, error);
        rounds[i].copy_ms = median_ms(run_copy, &copy, COPIES_PER_ROUND);
    }
    if (ok) {
        qsort(rounds, ROUNDS, sizeof *rounds, compare_in_copies);
        Round median = rounds[ROUNDS / 2];
        printf("{\"frame\": %f, \"copy\": %f, \"scale\": %f, \"stalls\": %ld}\n", median.frame_ms,
               median.copy_ms, median.scale, most_stalls);
    }
    return ok;
}

static bool measure(Viewer *viewer, SDL_Window *window, bool shows_controls, lid_error *error)
{
    Ui ui;
    ui_open(&ui, viewer, window);
    ui.shows_panel &= shows_controls;
    ui.shows_map &= shows_controls;
    ui.pointer.x = 0.6 * viewer->settings->width;
    ui.pointer.y = 0.55 * viewer->settings->height;
    bool ok = print_median_round(&ui, error);
    ui_close(&ui);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings;
    Context context = {0};
    lid_error error = {0};
    /* Parsing overwrites that word. */
    bool shows_controls = argc > 1 && strcmp(argv[1], "panel") == 0;
    bool ok = settings_parse(&settings, argc - 1, argv + 1, &error) &&
              (settings_are_moving(&settings) || lid_fail(&error, NULL, 0, "give a drive")) &&
              context_open_window(&context, &settings, &error);
    if (ok) {
        Viewer viewer;
        ok = viewer_open(&viewer, &settings, &error) &&
             measure(&viewer, context.window, shows_controls, &error);
        viewer_close(&viewer);
    }
    context_close(&context);
    settings_free(&settings);
    fputs(error.message, stderr);
    return ok ? 0 : 2;
}
