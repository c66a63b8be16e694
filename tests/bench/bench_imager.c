/* Times a new frame's way into the beam of a lamp's first imager: bench-imager LAMP */
#include "core/lid_imager.h"
#include "tests/bench/timing.h"

typedef struct Run {
    const lid_imager *imager;
    lid_beam *beam;
    const float *weights;
    uint8_t *frames[2]; /* shown in turn */
    size_t count;
} Run;

static void show_next(void *context)
{
    Run *run = context;
    lid_frame frame = {run->frames[run->count++ % 2], LID_FRAME_U8, run->imager->columns,
                       run->imager->rows};
    lid_beam_set_frame(run->beam, 0, &frame);
    lid_beam_combine(run->beam, run->weights);
}

/* As many directions as there are pixels, evenly over the frame's angles. */
static void show_next_and_look_up(void *context)
{
    Run *run = context;
    show_next(run);
    const lid_grid *grid = &run->imager->lens_grid;
    double h_step_deg = grid->h_step_deg * (grid->width - 1) / run->imager->columns;
    double v_step_deg = grid->v_step_deg * (grid->height - 1) / run->imager->rows;
    for (uint32_t row = 0; row < run->imager->rows; row++) {
        for (uint32_t column = 0; column < run->imager->columns; column++) {
            lid_beam_candela(run->beam, (float)(grid->h_first_deg + column * h_step_deg),
                             (float)(grid->v_first_deg + row * v_step_deg));
        }
    }
}

int main(int argc, char **argv)
{
    lid_lamp *lamp = must(argc == 2 ? lid_open(argv[1], NULL) : NULL);
    Run run = {must((void *)lid_imager_at(lamp, 0)), must(lid_beam_create(lamp)),
               lid_mode_weights(lamp, (size_t)lid_mode_find(lamp, "high"))};
    size_t count = (size_t)run.imager->columns * run.imager->rows;
    for (size_t i = 0; i < 2; i++) {
        run.frames[i] = must(malloc(count));
        for (size_t pixel = 0; pixel < count; pixel++) {
            run.frames[i][pixel] = (uint8_t)((pixel * pixel + i) * 2654435761U >> 24);
        }
    }
    double noise_ms = median_ms(show_next, &run, 101);
    double looked_up_ms = median_ms(show_next_and_look_up, &run, 5);
    printf("{\"noise\": %g, \"looked_up\": %g}\n", noise_ms, looked_up_ms);
    free(run.frames[0]);
    free(run.frames[1]);
    lid_beam_destroy(run.beam);
    lid_close(lamp);
    return 0;
}
