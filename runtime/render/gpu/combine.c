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

static bool create_levels(GlCookies *cookies, lid_error *error)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    uint32_t level_count = lid_lamp_cookies(cookies->lamp)->level_count;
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
        target_resize(&cookies->levels[level], GL_R32F, (int)lid_level_side(grid->width, level),
                      (int)lid_level_side(grid->height, level), 0);
    }
    if (level_count > 1) {
        target_resize(&cookies->sums, GL_R32F, width, height, 0);
        target_resize(&cookies->levels[level_count], GL_R32F, 1, 1, 0);
        glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    }
    return true;
}

bool gl_cookies_create(GlCookies *cookies, const lid_lamp *lamp, lid_error *error)
{
    *cookies = (GlCookies){.lamp = lamp};
    int weight_rows = (int)(lid_source_count(lamp) / WEIGHTS_PER_ROW) + 1;
    cookies->weights = texture_create(GL_R32F, WEIGHTS_PER_ROW, weight_rows, GL_NEAREST);
    upload_array(cookies);
    upload_patches(cookies);
    return create_levels(cookies, error);
}

void gl_cookies_free(GlCookies *cookies)
{
    for (size_t level = 0; level < COUNT_OF(cookies->levels); level++) {
        target_free(&cookies->levels[level]);
    }
    target_free(&cookies->sums);
    glDeleteTextures(1, &cookies->array);
    glDeleteTextures(1, &cookies->weights);
    glDeleteBuffers(1, &cookies->patches);
    glDeleteVertexArrays(1, &cookies->vertex_array);
    *cookies = (GlCookies){0};
}

static void upload_weights(const GlCookies *cookies, const float *weights)
{
    size_t count = lid_source_count(cookies->lamp);
    GLsizei rows = (GLsizei)(count / WEIGHTS_PER_ROW);
    GLsizei rest = (GLsizei)(count % WEIGHTS_PER_ROW);
    glBindTexture(GL_TEXTURE_2D, cookies->weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WEIGHTS_PER_ROW, rows, GL_RED, GL_FLOAT, weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, GL_RED, GL_FLOAT,
                    weights + count - (size_t)rest);
}

static void add_patches(Gl *gl, const GlCookies *cookies, const Target *sums)
{
    target_bind(sums);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_use(gl, "combine.vert", "combine.frag", "");
    gl_texture_array(gl, "cookies", cookies->array);
    gl_texture(gl, "weights", cookies->weights);
    gl_vec2(gl, "target_size", sums->width, sums->height);
    glUniform2iv(gl_uniform(gl, "level_origins"), LID_MAX_LEVELS, cookies->level_origins[0]);
    gl_blend(GL_ONE, GL_ONE);
    glBindVertexArray(cookies->vertex_array);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4,
                          (GLsizei)lid_lamp_cookies(cookies->lamp)->patch_count);
    glDisable(GL_BLEND);
}

void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    uint32_t level_count = lid_lamp_cookies(cookies->lamp)->level_count;
    target_resize(beam, GL_R32F, (int)grid->width, (int)grid->height, 0);
    upload_weights(cookies, weights);
    add_patches(gl, cookies, level_count > 1 ? &cookies->sums : beam);
    for (uint32_t level = level_count; level_count > 1 && level-- > 0;) {
        target_bind(level > 0 ? &cookies->levels[level] : beam);
        gl_use(gl, "enlarge.vert", "enlarge.frag", "");
        gl_texture(gl, "sums", cookies->sums.texture);
        gl_texture(gl, "coarser", cookies->levels[level + 1].texture);
        glUniform2iv(gl_uniform(gl, "level_origin"), 1, cookies->level_origins[level]);
        gl_draw_screen(gl);
    }
}
