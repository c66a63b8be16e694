#include "render/gpu/combine.h"

#include "core/maths.h"

enum {
    WEIGHTS_PER_ROW = 1024 /* as in combine.vert */
};

static void point_attribute(GLuint location, GLint size, GLenum type, size_t offset)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset in the guise of a pointer
    const void *start = (const void *)offset;
    if (type == GL_FLOAT) {
        glVertexAttribPointer(location, size, type, GL_FALSE, sizeof(lid_patch), start);
    } else {
        glVertexAttribIPointer(location, size, type, sizeof(lid_patch), start);
    }
    glEnableVertexAttribArray(location);
    glVertexAttribDivisor(location, 1);
}

static void upload_instances(GlPatches *patches, const lid_cookies *cookies)
{
    patches->count = (GLsizei)cookies->patch_count;
    glGenBuffers(1, &patches->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, patches->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(cookies->patch_count * sizeof(lid_patch)),
                 cookies->patches, GL_STATIC_DRAW);
    glGenVertexArrays(1, &patches->vertex_array);
    glBindVertexArray(patches->vertex_array);
    point_attribute(0, 3, GL_UNSIGNED_INT, offsetof(lid_patch, source));
    point_attribute(1, 4, GL_UNSIGNED_SHORT, offsetof(lid_patch, x));
    point_attribute(2, 1, GL_FLOAT, offsetof(lid_patch, scale_cd));
}

static void upload_texels(GlPatches *patches, const lid_cookies *cookies)
{
    bool is_half = cookies->format == LID_TEXEL_HALF;
    glGenTextures(1, &patches->texels);
    glBindTexture(GL_TEXTURE_2D_ARRAY, patches->texels);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, is_half ? GL_R16F : GL_R32F, (GLsizei)cookies->layer_width,
                 (GLsizei)cookies->layer_height, (GLsizei)cookies->layer_count, 0, GL_RED,
                 is_half ? GL_HALF_FLOAT : GL_FLOAT, cookies->texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static bool patches_create(GlPatches *patches, const lid_lamp *lamp, GLenum format,
                           lid_error *error)
{
    upload_instances(patches, lid_lamp_cookies(lamp));
    upload_texels(patches, lid_lamp_cookies(lamp));
    patches->source_count = lid_source_count(lamp);
    int rows = (int)(patches->source_count / WEIGHTS_PER_ROW) + 1;
    patches->weights = texture_create(format, WEIGHTS_PER_ROW, rows, GL_NEAREST);
    if (format == GL_R32F) {
        return true;
    }
    patches->tinted_weights = calloc(patches->source_count, sizeof(Tinted));
    return patches->tinted_weights || lid_fail_memory(error);
}

static void patches_free(GlPatches *patches)
{
    glDeleteVertexArrays(1, &patches->vertex_array);
    glDeleteBuffers(1, &patches->buffer);
    glDeleteTextures(1, &patches->texels);
    glDeleteTextures(1, &patches->weights);
    free(patches->tinted_weights);
}

static void clear(const Target *target)
{
    target_bind(target);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
}

/* In `sums`, the coarser levels lie in a row above level 0. */
static bool create_targets(GlCookies *cookies, lid_error *error)
{
    const lid_grid *grid = lid_lamp_grid(cookies->layer);
    int row_width = 0;
    for (uint32_t level = 1; level < cookies->level_count; level++) {
        cookies->origins[level][0] = row_width;
        cookies->origins[level][1] = (GLint)grid->height;
        row_width += (int)lid_level_side(grid->width, level);
    }
    int width = MAX((int)grid->width, row_width);
    int height = (int)(grid->height + (row_width > 0 ? lid_level_side(grid->height, 1) : 0));
    if (MAX(width, height) > texture_largest_side()) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the GL combiner needs a texture of %d x %d, and this card's largest "
                           "is %d; try --combiner cpu",
                           width, height, texture_largest_side());
    }
    target_resize(&cookies->sums, cookies->format, width, height, 0);
    for (uint32_t level = 1; level < cookies->level_count; level++) {
        target_resize(&cookies->levels[level], cookies->format,
                      (int)lid_level_side(grid->width, level),
                      (int)lid_level_side(grid->height, level), 0);
    }
    target_resize(&cookies->levels[cookies->level_count], cookies->format, 1, 1, 0);
    clear(&cookies->levels[cookies->level_count]);
    return true;
}

bool gl_cookies_create(GlCookies *cookies, const lid_lamp *layer, lid_error *error)
{
    const lid_lamp *excess = lid_lamp_colour_excess(layer);
    *cookies = (GlCookies){
        .layer = layer,
        .format = lid_lamp_colours(layer) ? GL_RGBA32F : GL_R32F,
        .level_count = MAX(lid_lamp_cookies(layer)->level_count,
                           excess ? lid_lamp_cookies(excess)->level_count : 1),
    };
    return create_targets(cookies, error) &&
           patches_create(&cookies->own, layer, cookies->format, error) &&
           (!excess || patches_create(&cookies->excess, excess, cookies->format, error));
}

void gl_cookies_free(GlCookies *cookies)
{
    for (size_t level = 0; level < COUNT_OF(cookies->levels); level++) {
        target_free(&cookies->levels[level]);
    }
    target_free(&cookies->sums);
    patches_free(&cookies->own);
    patches_free(&cookies->excess);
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
    const lid_colour *colours = lid_lamp_colours(cookies->layer);
    Tinted *excess = cookies->excess.tinted_weights;
    for (size_t i = 0; i < cookies->own.source_count; i++) {
        cookies->own.tinted_weights[i] = weighted(lid_xyz_of(colours[i]), weights[i]);
        if (excess && colours[i].kind == LID_COLOUR_OVER_ANGLE) {
            *excess++ = weighted((lid_xyz){.x_cd = 1}, weights[i]);
            *excess++ = weighted((lid_xyz){.z_cd = 1}, weights[i]);
        }
    }
}

static void upload_weights(const GlPatches *patches, const float *plain_weights)
{
    bool is_tinted = patches->tinted_weights != NULL;
    const char *weights =
        is_tinted ? (const char *)patches->tinted_weights : (const char *)plain_weights;
    GLenum layout = is_tinted ? GL_RGBA : GL_RED;
    size_t row_size = WEIGHTS_PER_ROW * (is_tinted ? sizeof(Tinted) : sizeof(float));
    GLsizei rows = (GLsizei)(patches->source_count / WEIGHTS_PER_ROW);
    GLsizei rest = (GLsizei)(patches->source_count % WEIGHTS_PER_ROW);
    glBindTexture(GL_TEXTURE_2D, patches->weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WEIGHTS_PER_ROW, rows, layout, GL_FLOAT, weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, layout, GL_FLOAT,
                    weights + (size_t)rows * row_size);
}

static void add_patches(Gl *gl, const GlCookies *cookies, const GlPatches *patches,
                        const float *weights)
{
    if (patches->count == 0) {
        return;
    }
    upload_weights(patches, weights);
    gl_use(gl, "combine.vert", "combine.frag", patches->tinted_weights ? "COLOUR" : "");
    gl_texture_array(gl, "cookies", patches->texels);
    gl_texture(gl, "weights", patches->weights);
    glUniform2iv(gl_uniform(gl, "level_origins"), LID_MAX_LEVELS, cookies->origins[0]);
    gl_vec2(gl, "target_size", cookies->sums.width, cookies->sums.height);
    gl_blend(GL_ONE, GL_ONE);
    glBindVertexArray(patches->vertex_array);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, patches->count);
    glDisable(GL_BLEND);
}

void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam)
{
    const lid_grid *grid = lid_lamp_grid(cookies->layer);
    target_resize(beam, cookies->format, (int)grid->width, (int)grid->height, 0);
    if (cookies->own.tinted_weights) {
        tint_weights(cookies, weights);
    }
    clear(&cookies->sums);
    add_patches(gl, cookies, &cookies->own, weights);
    add_patches(gl, cookies, &cookies->excess, weights);
    for (uint32_t level = cookies->level_count; level-- > 0;) {
        target_bind(level > 0 ? &cookies->levels[level] : beam);
        gl_use(gl, "enlarge.vert", "enlarge.frag", "");
        gl_texture(gl, "sums", cookies->sums.texture);
        gl_texture(gl, "coarser", cookies->levels[level + 1].texture);
        glUniform2iv(gl_uniform(gl, "level_origin"), 1, cookies->origins[level]);
        gl_draw_screen(gl);
    }
}
