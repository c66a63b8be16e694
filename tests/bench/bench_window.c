/* bench-window FRAMES LAMP [OPTION...]: lidview's own window and loop, with the pointer on the
 * road. It gives the mean time of a turn of the loop that shows a new picture, from the world's
 * step to the swap, and the most calls in a turn that would wait for a GPU. As many turns go
 * before, in which the window finds its pace. */
#include "tests/bench/stalls.h"
#include "tests/bench/timing.h"
#include "tools/lidview/ui.h"

typedef struct Tally {
    int frames;
    double sum_s, sum_scale;
    long most_stalls;
} Tally;

static bool count_frames(Ui *ui, int count, Tally *tally, lid_error *error)
{
    *tally = (Tally){0};
    while (tally->frames < count) {
        SDL_PumpEvents();
        long tick = ui->viewer->tick;
        double start_s = clock_s();
        double sleep_s = 0;
        stalls.count = 0;
        if (!ui_take_turn(ui, &sleep_s, error)) {
            return false;
        }
        tally->most_stalls = MAX(tally->most_stalls, stalls.count);
        driver.finish(); /* so that no work hides in the sleep */
        stalls.frame++;
        const Frame *frame = &ui->viewer->frame;
        if (ui->viewer->tick != tick) {
            tally->frames++;
            tally->sum_s += clock_s() - start_s;
            tally->sum_scale += frame_is_draft(frame) ? frame->haste.draft_scale : 1;
        }
        SDL_Delay((Uint32)ceil(1000 * sleep_s));
    }
    return true;
}

static bool measure(Viewer *viewer, SDL_Window *window, int frames, lid_error *error)
{
    Ui ui;
    Tally tally;
    ui_open(&ui, viewer, window);
    ui.pointer.x = 0.6 * viewer->settings->width;
    ui.pointer.y = 0.55 * viewer->settings->height;
    stalls_watch();
    bool ok = count_frames(&ui, frames, &tally, error);
    ok = ok && count_frames(&ui, frames, &tally, error);
    if (ok) {
        printf("{\"frame\": %f, \"scale\": %f, \"stalls\": %ld}\n", 1000 * tally.sum_s / frames,
               tally.sum_scale / frames, tally.most_stalls);
    }
    ui_close(&ui);
    return ok;
}

int main(int argc, char **argv)
{
    Settings settings;
    Context context = {0};
    lid_error error = {0};
    int frames = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
    bool ok = settings_parse(&settings, argc - 1, argv + 1, &error) &&
              ((frames > 0 && settings_are_moving(&settings)) ||
               lid_fail(&error, NULL, 0, "give a number of frames, and a drive")) &&
              context_open_window(&context, &settings, &error);
    if (ok) {
        Viewer viewer;
        ok = viewer_open(&viewer, &settings, &error) &&
             measure(&viewer, context.window, frames, &error);
        viewer_close(&viewer);
    }
    context_close(&context);
    settings_free(&settings);
    fputs(error.message, stderr);
    return ok ? 0 : 2;
}
