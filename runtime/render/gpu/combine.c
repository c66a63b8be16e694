#include "render/gpu/combine.h"

#include "base/maths.h"

#include <assert.h>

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

/* GL 3.3 cannot start a draw at a later instance, so the attributes start there. */
static void point_attributes(const GlPatches *patches, size_t first_patch)
{
    size_t start = first_patch * sizeof(lid_patch);
    glBindVertexArray(patches->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, patches->buffer);
    point_attribute(0, 3, GL_UNSIGNED_INT, start + offsetof(lid_patch, source));
    point_attribute(1, 4, GL_UNSIGNED_SHORT, start + offsetof(lid_patch, x));
    point_attribute(2, 1, GL_FLOAT, start + offsetof(lid_patch, scale_cd));
}

static bool upload_instances(GlPatches *patches, const lid_cookies *cookies)
{
    lid_patch *by_level = calloc(cookies->patch_count + 1, sizeof *by_level);
    if (!by_level) {
        return false;
    }
    size_t count = 0;
    for (uint32_t level = 0; level < LID_MAX_LEVELS; level++) {
        for (size_t i = 0; i < cookies->patch_count; i++) {
            if (cookies->patches[i].level == level) {
                by_level[count++] = cookies->patches[i];
            }
        }
        patches->level_starts[level + 1] = count;
    }
    glGenVertexArrays(1, &patches->vertex_array);
    glGenBuffers(1, &patches->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, patches->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *by_level), by_level, GL_STATIC_DRAW);
    free(by_level);
    return true;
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
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    if (!texture_check_size("the lamp's GL combiner", cookies->layer_width, cookies->layer_height,
                            cookies->layer_count, error)) {
        return false;
    }
    if (!upload_instances(patches, cookies)) {
        return lid_fail_memory(error);
    }
    upload_texels(patches, cookies);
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

static void create_targets(GlCookies *cookies)
{
    const lid_grid *grid = lid_lamp_grid(cookies->layer);
    for (uint32_t level = 1; level < cookies->level_count; level++) {
        target_resize(&cookies->levels[level], cookies->format,
                      (int)lid_level_side(grid->width, level),
                      (int)lid_level_side(grid->height, level), 0);
    }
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
    create_targets(cookies);
    return patches_create(&cookies->own, layer, cookies->format, error) &&
           (!excess || patches_create(&cookies->excess, excess, cookies->format, error));
}

void gl_cookies_free(GlCookies *cookies)
{
    for (size_t level = 0; level < COUNT_OF(cookies->levels); level++) {
        target_free(&cookies->levels[level]);
    }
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
    assert(weights);
    GLenum layout = is_tinted ? GL_RGBA : GL_RED;
    size_t row_size = WEIGHTS_PER_ROW * (is_tinted ? sizeof(Tinted) : sizeof(float));
    GLsizei rows = (GLsizei)(patches->source_count / WEIGHTS_PER_ROW);
    GLsizei rest = (GLsizei)(patches->source_count % WEIGHTS_PER_ROW);
    glBindTexture(GL_TEXTURE_2D, patches->weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WEIGHTS_PER_ROW, rows, layout, GL_FLOAT, weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, layout, GL_FLOAT,
                    weights + (size_t)rows * row_size);
}

static void add_patches(Gl *gl, const GlPatches *patches, uint32_t level, const Target *target)
{
    size_t count = patches->level_starts[level + 1] - patches->level_starts[level];
    if (count == 0) {
        return;
    }
    /* Each level has a target of its own, so `level_origins` stay at zero. */
    gl_use(gl, "combine.vert", "combine.frag", patches->tinted_weights ? "COLOUR" : "");
    gl_texture_array(gl, "cookies", patches->texels);
    gl_texture(gl, "weights", patches->weights);
    gl_vec2(gl, "target_size", target->width, target->height);
    gl_blend(GL_ONE, GL_ONE);
    point_attributes(patches, patches->level_starts[level]);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)count);
    glDisable(GL_BLEND);
}

static void start_level(Gl *gl, const GlCookies *cookies, uint32_t level)
{
    if (level + 1 == cookies->level_count) {
        glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
        return;
    }
    gl_use(gl, "enlarge.vert", "enlarge.frag", "NO_SUMS");
    gl_texture(gl, "coarser", cookies->levels[level + 1].texture);
    gl_draw_screen(gl);
}

void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam)
{
    const lid_grid *grid = lid_lamp_grid(cookies->layer);
    target_resize(beam, cookies->format, (int)grid->width, (int)grid->height, 0);
    if (cookies->own.tinted_weights) {
        tint_weights(cookies, weights);
    }
    upload_weights(&cookies->own, weights);
    if (cookies->excess.source_count > 0) {
        upload_weights(&cookies->excess, NULL);
    }
    for (uint32_t level = cookies->level_count; level-- > 0;) {
        const Target *target = level > 0 ? &cookies->levels[level] : beam;
        target_bind(target);
        start_level(gl, cookies, level);
        add_patches(gl, &cookies->own, level, target);
        add_patches(gl, &cookies->excess, level, target);
    }
}
