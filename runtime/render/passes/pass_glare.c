/* Bloom and streaks around whatever is too bright for a screen. They redistribute light, so the
 * total stays the same, but for what falls outside the picture. */
#include "base/maths.h"
#include "render/gpu/filter.h"
#include "render/passes/bloom.h"
#include "render/pipeline/pass.h"

/* Only luminance above this multiple of the display's white is spread. Tuned by eye. */
#define BRIGHTEST_IN_WHITES 3.0

enum {
    /* The resolution of the effect. Chosen by eye, as a trade of sharpness against speed. */
    GLARE_PIXELS = 130000
};

typedef struct Glare {
    Bloom bloom;
    Target spare[2]; /* for the steps of a streak */
    Target result;
} Glare;

typedef struct Optics {
    double bloom; /* relative to the bloom of the eye */
    double streak_share, streak_deg;
    double angles_deg[3];
    size_t line_count;
    bool splits_colours;
} Optics;

/* Tuned by eye. Only the eye's bloom follows a published model; see bloom.c. */
static const Optics optics_of[GLARE_KIND_COUNT] = {
    [GLARE_EYE] = {1, 0.04, 3.2, {90, 76, 103}, 3},
    [GLARE_CAMERA] = {0.3, 0.16, 4.2, {15, 75, 135}, 3},
    [GLARE_GRATING] = {0.3, 0.3, 4.5, {0, 90}, 2, true},
};

/* The first diffraction order of a grating, on both sides. The angle is proportional to the
 * wavelength. The three Gaussians that turn a wavelength into RGB are tuned by eye. */
static Filter spectrum(double angle_deg, double length_px)
{
    Filter filter = {0};
    for (int i = 0; i < MAX_TAPS; i++) {
        int band = i / 2;
        double wavelength_nm = 430 + 32 * band;
        double shift_px = (i % 2 ? 1 : -1) * length_px * wavelength_nm / 654;
        filter_add_tap(&filter, shift_px * cos(radians(angle_deg)),
                       shift_px * sin(radians(angle_deg)),
                       vector(exp(-square((wavelength_nm - 625) / 42)),
                              exp(-square((wavelength_nm - 540) / 38)),
                              exp(-square((wavelength_nm - 450) / 35))));
    }
    return filter;
}

/* A long blur, made of three short ones with growing strides. The ratios are tuned by eye. */
static void draw_streak(Gl *gl, Glare *glare, const Optics *optics, double angle_deg,
                        double length_px)
{
    double fade_px = length_px / 6; /* so that even a bright streak fades out before its end */
    double coarse_px = optics->splits_colours ? length_px / 20 : length_px / 2;
    Filter fine = filter_line(angle_deg, coarse_px / (optics->splits_colours ? 6 : 14), fade_px);
    Filter middle = filter_line(angle_deg, coarse_px / (optics->splits_colours ? 2 : 3.7), fade_px);
    Filter last = optics->splits_colours ? spectrum(angle_deg, length_px)
                                         : filter_line(angle_deg, coarse_px, fade_px);
    last = filter_scaled_to(last, optics->streak_share / (double)optics->line_count);
    filter_draw(gl, &fine, &glare->bloom.down[0], &glare->spare[0]);
    filter_draw(gl, &middle, &glare->spare[0], &glare->spare[1]);
    filter_add(gl, &last, &glare->spare[1], &glare->bloom.up[0]);
}

static void allocate_targets(Glare *glare, const View *view, int cell)
{
    bloom_resize(&glare->bloom, (view->lens.width - 1) / cell + 1,
                 (view->lens.height - 1) / cell + 1);
    const Target *bright = &glare->bloom.down[0];
    for (size_t i = 0; i < COUNT_OF(glare->spare); i++) {
        target_resize(&glare->spare[i], GL_RGBA32F, bright->width, bright->height, 0);
    }
    target_resize(&glare->result, GL_RGBA32F, view->lens.width, view->lens.height, 0);
}

static void use_glare_program(Pipeline *pipeline, const Shot *shot, const char *defines, int cell)
{
    Gl *gl = pipeline->gl;
    gl_use(gl, "screen.vert", "glare.frag", defines);
    gl_texture(gl, "light", pipeline->shown->texture);
    gl_float(gl, "brightest_cd_m2", BRIGHTEST_IN_WHITES * shot->display.view_white_cd_m2);
    gl_int(gl, "cell", cell);
    gl_int(gl, "margin", BLOOM_MARGIN);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    Glare *glare = state;
    Gl *gl = pipeline->gl;
    const Optics *optics = &optics_of[shot->display.glare];
    int cell = shot_downsample_factor(shot, pipeline->view.lens, GLARE_PIXELS);
    double cell_deg = degrees((double)cell / pipeline->view.lens.focal_px);
    allocate_targets(glare, &pipeline->view, cell);
    target_bind(&glare->bloom.down[0]);
    use_glare_program(pipeline, shot, "GATHER", cell);
    gl_draw_screen(gl);

    double share = bloom_draw(gl, &glare->bloom, cell_deg, optics->bloom) + optics->streak_share;
    for (size_t i = 0; i < optics->line_count; i++) {
        draw_streak(gl, glare, optics, optics->angles_deg[i],
                    fmin(optics->streak_deg / cell_deg, 48));
    }
    target_bind(&glare->result);
    use_glare_program(pipeline, shot, "", cell);
    gl_texture(gl, "spread", glare->bloom.up[0].texture);
    gl_float(gl, "share", share);
    gl_draw_screen(gl);
    pipeline->shown = &glare->result;
}

static void free_state(void *state)
{
    Glare *glare = state;
    bloom_free(&glare->bloom);
    for (size_t i = 0; i < COUNT_OF(glare->spare); i++) {
        target_free(&glare->spare[i]);
    }
    target_free(&glare->result);
}

const Pass glare_pass = {
    .name = "glare",
    .inputs = CHANGE_ALL,
    .is_on = shot_has_glare,
    .draw = draw,
    .state_size = sizeof(Glare),
    .free_state = free_state,
};
