#include "render/gpu/filter.h"

#include "base/maths.h"

#include <assert.h>

/* As in taps.glsl. */
enum {
    TAPS_PER_DRAW = 5
};

void filter_add_tap(Filter *filter, double right_px, double up_px, vec3s weight)
{
    assert(filter->tap_count < MAX_TAPS);
    filter->shifts_px[filter->tap_count][0] = (float)right_px;
    filter->shifts_px[filter->tap_count][1] = (float)up_px;
    filter->weights[filter->tap_count++] = weight;
}

Filter filter_scaled_to(Filter filter, double sum)
{
    vec3s total = {{0}};
    for (int i = 0; i < filter.tap_count; i++) {
        total = glms_vec3_add(total, filter.weights[i]);
    }
    for (int i = 0; i < filter.tap_count; i++) {
        filter.weights[i] = glms_vec3_scale(glms_vec3_div(filter.weights[i], total), (float)sum);
    }
    return filter;
}

Filter filter_tent(double radius_px)
{
    Filter filter = {0};
    for (int i = 0; i < 4; i++) {
        filter_add_tap(&filter, i & 1 ? radius_px : -radius_px, i & 2 ? radius_px : -radius_px,
                       vector(0.25, 0.25, 0.25));
    }
    return filter;
}

Filter filter_line(double angle_deg, double stride_px, double fade_px)
{
    Filter filter = {0};
    for (int i = -2; i <= 2; i++) {
        double weight = exp(-abs(i) * stride_px / fade_px);
        filter_add_tap(&filter, i * stride_px * cos(radians(angle_deg)),
                       i * stride_px * sin(radians(angle_deg)), vector(weight, weight, weight));
    }
    return filter_scaled_to(filter, 1);
}

static void draw_taps(Gl *gl, const Filter *filter, int first, const Target *from)
{
    float shifts[TAPS_PER_DRAW][2] = {{0}};
    vec3s weights[TAPS_PER_DRAW] = {{{0}}};
    for (int i = 0; i < TAPS_PER_DRAW && first + i < filter->tap_count; i++) {
        /* Slightly shortened, so that rounding cannot push a tap on the image's edge outside it. */
        shifts[i][0] = 0.999f * filter->shifts_px[first + i][0] / (float)from->width;
        shifts[i][1] = 0.999f * filter->shifts_px[first + i][1] / (float)from->height;
        weights[i] = filter->weights[first + i];
    }
    gl_use(gl, "filter.vert", "filter.frag", "");
    gl_texture(gl, "picture", from->texture);
    glUniform2fv(gl_uniform(gl, "shifts"), TAPS_PER_DRAW, shifts[0]);
    glUniform3fv(gl_uniform(gl, "weights"), TAPS_PER_DRAW, (const float *)weights);
    gl_draw_screen(gl);
}

void filter_draw(Gl *gl, const Filter *filter, const Target *from, const Target *to)
{
    target_bind(to);
    for (int first = 0; first < filter->tap_count; first += TAPS_PER_DRAW) {
        draw_taps(gl, filter, first, from);
        gl_blend(GL_ONE, GL_ONE);
    }
    glDisable(GL_BLEND);
}

void filter_add(Gl *gl, const Filter *filter, const Target *from, const Target *to)
{
    gl_blend(GL_ONE, GL_ONE);
    filter_draw(gl, filter, from, to);
}
