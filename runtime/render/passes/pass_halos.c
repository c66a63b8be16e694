/* A screen shows every lamp as the same white dot. So each gets a halo, whose size tells how much
 * light it sends to the eye. This is a small and cheap part of the eye's glare, for the lamps
 * alone. The halos have a buffer of their own, which the display pass adds to the light. */
#include "render/passes/pass_halos.h"

#include "base/maths.h"
#include "render/passes/pass_glows.h"

/* The halo is HALO_STRENGTH E / angle³ in cd/m², with E in lx and the angle in degrees. The eye's
 * own factor is 10 (CIE 146), which would veil the road. Tuned by eye, like the two limits below.
 */
#define HALO_STRENGTH 2.0
/* It ends where it has fallen to this share of white, or else at the largest angle. */
#define FAINTEST_IN_WHITES 0.003
#define LARGEST_DEG 10.0

typedef struct Halo {
    GlowSprite lamp;
    double reach_px;
    double edge_cd_m2; /* by the formula, before it is faded out */
} Halo;

static bool is_on(const Shot *shot)
{
    return shot->display.glare == GLARE_HALO && shot->display.kind == DISPLAY_REAL;
}

/* False if the lamp is outside the picture, or its halo is hidden by the lamp itself. */
static bool find_halo(const Shot *shot, const Glow *glow, const Lens *lens, Halo *halo)
{
    GlowSprite *lamp = &halo->lamp;
    if (!glow_sprite(shot, glow, lens, lamp) || !glow_is_in_picture(lamp, lens)) {
        return false;
    }
    double faintest_cd_m2 = FAINTEST_IN_WHITES * shot->display.view_white_cd_m2;
    double reach_deg = fmin(cbrt(HALO_STRENGTH * lamp->lx / faintest_cd_m2), LARGEST_DEG);
    halo->reach_px = radians(reach_deg) * lens->focal_px;
    halo->edge_cd_m2 = HALO_STRENGTH * lamp->lx / pow(reach_deg, 3);
    return halo->reach_px > lamp->radius_px;
}

static void widen_box(PixelBox *box, const GlowSprite *lamp, double reach_px, const Lens *lens)
{
    double x = lamp->x_px;
    double y = lens->height - lamp->y_px;
    box->left = MIN(box->left, (int)CLAMP(x - reach_px, 0, lens->width));
    box->bottom = MIN(box->bottom, (int)CLAMP(y - reach_px, 0, lens->height));
    box->right = MAX(box->right, (int)CLAMP(x + reach_px + 1, 0, lens->width));
    box->top = MAX(box->top, (int)CLAMP(y + reach_px + 1, 0, lens->height));
}

PixelBox lamps_box(const Shot *shot, const Lens *lens)
{
    PixelBox box = {lens->width, lens->height, 0, 0};
    for (size_t i = 0; i < shot->scene->glow_count; i++) {
        const Glow *glow = &shot->scene->glows[i];
        Halo halo;
        if (is_on(shot) && find_halo(shot, glow, lens, &halo)) {
            widen_box(&box, &halo.lamp, halo.reach_px, lens);
        }
        if (glow_sprite(shot, glow, lens, &halo.lamp)) {
            widen_box(&box, &halo.lamp, GLOW_REACH_RADII * halo.lamp.radius_px, lens);
        }
    }
    return box.right > box.left && box.top > box.bottom ? box : (PixelBox){0};
}

static void draw_halo(Gl *gl, const View *view, const Halo *halo)
{
    gl_use(gl, "glow.vert", "halo.frag", "SIGHT");
    gl_vec3(gl, "edge_cd_m2", glms_vec3_scale(halo->lamp.colour, (float)halo->edge_cd_m2));
    gl_float(gl, "core_squared", square(halo->lamp.radius_px / halo->reach_px));
    glow_draw_square(gl, view, &halo->lamp, halo->reach_px);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    Target *buffer = state;
    const Lens *lens = &pipeline->view.lens;
    Halo halos[MAX_GLOWS];
    size_t count = 0;
    for (size_t i = 0; i < shot->scene->glow_count; i++) {
        count += find_halo(shot, &shot->scene->glows[i], lens, &halos[count]);
    }
    if (count == 0) {
        return;
    }
    pipeline->halos = buffer;
    target_resize(buffer, GL_RGBA32F, lens->width, lens->height, 0);
    target_bind(buffer);
    gl_scissor(pipeline->lamps_box);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_blend(GL_ONE, GL_ONE);
    for (size_t i = 0; i < count; i++) {
        draw_halo(pipeline->gl, &pipeline->view, &halos[i]);
    }
}

static void free_state(void *state)
{
    Target *buffer = state;
    target_free(buffer);
}

const Pass halos_pass = {
    .name = "halos",
    .inputs = CHANGE_ALL,
    .is_on = is_on,
    .draw = draw,
    .state_size = sizeof(Target),
    .free_state = free_state,
};
