#include "render/gpu/combine.h"

#include "core/maths.h"

enum {
    WEIGHTS_PER_ROW = 1024
}; /* as in combine.vert */

static void upload_array(GlCookies *cookies)
{
    const lid_cookies *array = lid_lamp_cookies(cookies->lamp);
    bool is_half = array->format == LID_TEXEL_HALF;
    glGenTextures(1, &cookies->array);
    glBindTexture(GL_TEXTURE_2D_ARRAY, cookies->array);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, is_half ? GL_R16F : GL_R32F, (GLsizei)array->layer_width,
                 (GLsizei)array->layer_height, (GLsizei)array->layer_count, 0, GL_RED,
                 is_half ? GL_HALF_FLOAT : GL_FLOAT, array->texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void upload_patches(GlCookies *cookies)
{
    const lid_cookies *array = lid_lamp_cookies(cookies->lamp);
    glGenVertexArrays(1, &cookies->vertex_array);
    glBindVertexArray(cookies->vertex_array);
    glGenBuffers(1, &cookies->patches);
    glBindBuffer(GL_ARRAY_BUFFER, cookies->patches);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(array->patch_count * sizeof(lid_patch)),
                 array->patches, GL_STATIC_DRAW);
    const GLsizei stride = sizeof(lid_patch);
    glVertexAttribIPointer(0, 3, GL_UNSIGNED_INT, stride, (void *)offsetof(lid_patch, source));
    glVertexAttribIPointer(1, 4, GL_UNSIGNED_SHORT, stride, (void *)offsetof(lid_patch, x));
    glVertexAttribPointer(2, 1, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(lid_patch, scale_cd));
    for (GLuint attribute = 0; attribute < 3; attribute++) {
        glEnableVertexAttribArray(attribute);
        glVertexAttribDivisor(attribute, 1);
    }
}

static uint32_t count_levels(const GlCookies *cookies)
{
    const lid_lamp *excess = lid_lamp_colour_excess(cookies->lamp);
    return MAX(lid_lamp_cookies(cookies->lamp)->level_count,
               excess ? lid_lamp_cookies(excess)->level_count : 1);
}

static bool create_levels(GlCookies *cookies, lid_error *error)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    uint32_t level_count = count_levels(cookies);
    int strip_width = 0;
    for (uint32_t level = 1; level < level_count; level++) {
        cookies->level_origins[level][0] = strip_width;
        cookies->level_origins[level][1] = (GLint)grid->height;
        strip_width += (int)lid_level_side(grid->width, level);
    }
    int width = MAX((int)grid->width, strip_width);
    int height = (int)(grid->height + (level_count > 1 ? lid_level_side(grid->height, 1) : 0));
    GLint largest = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    if (width > largest || height > largest) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the lamp needs a texture of %d x %d, and this card's largest is %d",
                           width, height, largest);
    }
    for (uint32_t level = 1; level < level_count; level++) {
        target_resize(&cookies->levels[level], cookies->format,
                      (int)lid_level_side(grid->width, level),
                      (int)lid_level_side(grid->height, level), 0);
    }
    if (level_count > 1) {
        target_resize(&cookies->sums, cookies->format, width, height, 0);
        target_resize(&cookies->levels[level_count], cookies->format, 1, 1, 0);
        glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    }
    return true;
}

static bool upload(GlCookies *cookies, const lid_lamp *lamp, bool has_colour, lid_error *error)
{
    *cookies = (GlCookies){.lamp = lamp, .format = has_colour ? GL_RGBA32F : GL_R32F};
    int weight_rows = (int)(lid_source_count(lamp) / WEIGHTS_PER_ROW) + 1;
    cookies->weights = texture_create(cookies->format, WEIGHTS_PER_ROW, weight_rows, GL_NEAREST);
    upload_array(cookies);
    upload_patches(cookies);
    cookies->tinted_weights = has_colour ? calloc(lid_source_count(lamp), sizeof(Tinted)) : NULL;
    return !has_colour || cookies->tinted_weights || lid_fail_memory(error);
}

bool gl_cookies_create(GlCookies *cookies, const lid_lamp *lamp, lid_error *error)
{
    const lid_lamp *excess = lid_lamp_colour_excess(lamp);
    bool ok = upload(cookies, lamp, lid_lamp_colours(lamp) != NULL, error);
    if (ok && excess) {
        cookies->excess = calloc(1, sizeof *cookies->excess);
        ok = (cookies->excess || lid_fail_memory(error)) &&
             upload(cookies->excess, excess, true, error);
    }
    return ok && create_levels(cookies, error);
}

static void free_uploads(GlCookies *cookies)
{
    glDeleteTextures(1, &cookies->array);
    glDeleteTextures(1, &cookies->weights);
    glDeleteBuffers(1, &cookies->patches);
    glDeleteVertexArrays(1, &cookies->vertex_array);
    free(cookies->tinted_weights);
}

void gl_cookies_free(GlCookies *cookies)
{
    for (size_t level = 0; level < COUNT_OF(cookies->levels); level++) {
        target_free(&cookies->levels[level]);
    }
    target_free(&cookies->sums);
    free_uploads(cookies);
    if (cookies->excess) {
        free_uploads(cookies->excess);
        free(cookies->excess);
    }
    *cookies = (GlCookies){0};
}

static Tinted weighted(lid_xyz light, float weight)
{
    Tinted full = tinted_of(light);
    float share = weight > 0 ? weight : 0;
    return (Tinted){share * full.cd, share * full.more_red_cd, share * full.more_blue_cd,
                    share * full.known_cd};
}

static void tint_weights(const GlCookies *cookies, const float *weights)
{
    const lid_colour *colours = lid_lamp_colours(cookies->lamp);
    size_t excess_count = 0;
    for (size_t i = 0; i < lid_source_count(cookies->lamp); i++) {
        cookies->tinted_weights[i] = weighted(lid_xyz_of(colours[i]), weights[i]);
        if (colours[i].kind == LID_COLOUR_OVER_ANGLE) {
            Tinted *of_excess = cookies->excess->tinted_weights;
            of_excess[excess_count++] = weighted((lid_xyz){.x_cd = 1}, weights[i]);
            of_excess[excess_count++] = weighted((lid_xyz){.z_cd = 1}, weights[i]);
        }
    }
}

static void upload_weights(const GlCookies *cookies, const float *weights)
{
    size_t count = lid_source_count(cookies->lamp);
    GLsizei rows = (GLsizei)(count / WEIGHTS_PER_ROW);
    GLsizei rest = (GLsizei)(count % WEIGHTS_PER_ROW);
    glBindTexture(GL_TEXTURE_2D, cookies->weights);
    const Tinted *tinted = cookies->tinted_weights;
    GLenum layout = tinted ? GL_RGBA : GL_RED;
    size_t last_row = count - (size_t)rest;
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WEIGHTS_PER_ROW, rows, layout, GL_FLOAT,
                    tinted ? (const void *)tinted : weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, layout, GL_FLOAT,
                    tinted ? (const void *)(tinted + last_row) : weights + last_row);
}

/* `cookies` are the lamp's own, or its excess. */
static void add_patches(Gl *gl, const GlCookies *lamp, const GlCookies *cookies, const Target *sums)
{
    gl_use(gl, "combine.vert", "combine.frag", cookies->tinted_weights ? "COLOUR" : "");
    gl_texture_array(gl, "cookies", cookies->array);
    gl_texture(gl, "weights", cookies->weights);
    gl_vec2(gl, "target_size", sums->width, sums->height);
    glUniform2iv(gl_uniform(gl, "level_origins"), LID_MAX_LEVELS, lamp->level_origins[0]);
    gl_blend(GL_ONE, GL_ONE);
    glBindVertexArray(cookies->vertex_array);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4,
                          (GLsizei)lid_lamp_cookies(cookies->lamp)->patch_count);
    glDisable(GL_BLEND);
}

void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    uint32_t level_count = count_levels(cookies);
    target_resize(beam, cookies->format, (int)grid->width, (int)grid->height, 0);
    if (cookies->tinted_weights) {
        tint_weights(cookies, weights);
    }
    const Target *sums = level_count > 1 ? &cookies->sums : beam;
    target_bind(sums);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    for (const GlCookies *part = cookies; part; part = part->excess) {
        upload_weights(part, weights);
        add_patches(gl, cookies, part, sums);
    }
    for (uint32_t level = level_count; level_count > 1 && level-- > 0;) {
        target_bind(level > 0 ? &cookies->levels[level] : beam);
        gl_use(gl, "enlarge.vert", "enlarge.frag", "");
        gl_texture(gl, "sums", cookies->sums.texture);
        gl_texture(gl, "coarser", cookies->levels[level + 1].texture);
        glUniform2iv(gl_uniform(gl, "level_origin"), 1, cookies->level_origins[level]);
        gl_draw_screen(gl);
    }
}
