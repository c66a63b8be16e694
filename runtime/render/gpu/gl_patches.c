#include "render/gpu/gl_patches.h"

#include "core/maths.h"
#include "render/gpu/tint.h"

enum {
    WEIGHTS_PER_ROW = 1024,       /* as in the vertex shaders */
    MOST_BUNDLED_NODES = 1 << 24, /* 256 MB as half floats */
    MOST_FETCHES_A_NODE = 2
};

typedef struct Attribute {
    GLint size;
    GLenum type;
    size_t offset;
} Attribute;

typedef struct Layout {
    size_t stride;
    Attribute attributes[7]; /* by location, up to one of size 0 */
} Layout;

static const Layout single_layout = {
    sizeof(lid_patch),
    {
        {3, GL_UNSIGNED_INT, offsetof(lid_patch, source)},
        {4, GL_UNSIGNED_SHORT, offsetof(lid_patch, x)},
        {1, GL_FLOAT, offsetof(lid_patch, scale_cd)},
    },
};

static const Layout bundle_layout = {
    sizeof(Bundle),
    {
        {4, GL_UNSIGNED_INT, offsetof(Bundle, sources[0])},
        {4, GL_UNSIGNED_INT, offsetof(Bundle, sources[4])},
        {4, GL_FLOAT, offsetof(Bundle, scales_cd[0])},
        {4, GL_FLOAT, offsetof(Bundle, scales_cd[4])},
        {4, GL_UNSIGNED_SHORT, offsetof(Bundle, x)},
        {1, GL_UNSIGNED_INT, offsetof(Bundle, first_node)},
    },
};

static void point_attributes(const Layout *layout, size_t first_instance)
{
    for (GLuint i = 0; layout->attributes[i].size > 0; i++) {
        Attribute field = layout->attributes[i];
        GLsizei stride = (GLsizei)layout->stride;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset in the guise of a pointer
        const void *offset = (const void *)(first_instance * layout->stride + field.offset);
        if (field.type == GL_FLOAT) {
            glVertexAttribPointer(i, field.size, field.type, GL_FALSE, stride, offset);
        } else {
            glVertexAttribIPointer(i, field.size, field.type, stride, offset);
        }
        glEnableVertexAttribArray(i);
        glVertexAttribDivisor(i, 1);
    }
}

/* GL 3.3 cannot start a draw at a later instance, so each level has a vertex array of its own. */
static void upload_instances(Instances *instances, const Layout *layout, const void *items,
                             const size_t first[LID_MAX_LEVELS + 1])
{
    glGenBuffers(1, &instances->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, instances->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(first[LID_MAX_LEVELS] * layout->stride), items,
                 GL_STATIC_DRAW);
    glGenVertexArrays(LID_MAX_LEVELS, instances->vertex_arrays);
    for (size_t level = 0; level < LID_MAX_LEVELS; level++) {
        glBindVertexArray(instances->vertex_arrays[level]);
        point_attributes(layout, first[level]);
        instances->counts[level] = (GLsizei)(first[level + 1] - first[level]);
    }
}

static void upload_array(GlPatches *patches, const lid_cookies *cookies)
{
    bool is_half = cookies->format == LID_TEXEL_HALF;
    glGenTextures(1, &patches->array);
    glBindTexture(GL_TEXTURE_2D_ARRAY, patches->array);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, is_half ? GL_R16F : GL_R32F, (GLsizei)cookies->layer_width,
                 (GLsizei)cookies->layer_height, (GLsizei)cookies->layer_count, 0, GL_RED,
                 is_half ? GL_HALF_FLOAT : GL_FLOAT, cookies->texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

/* On llvmpipe, 16 bytes of a buffer texture cost as much as one texel of any other texture. */
static void upload_bundled(GlPatches *patches, const Bundling *bundling)
{
    glGenBuffers(1, &patches->texel_buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, patches->texel_buffer);
    glBufferData(GL_TEXTURE_BUFFER, (GLsizeiptr)bundling->texel_bytes.count,
                 bundling->texel_bytes.items, GL_STATIC_DRAW);
    glGenTextures(1, &patches->bundled);
    glBindTexture(GL_TEXTURE_BUFFER, patches->bundled);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, patches->texel_buffer);
}

static size_t most_bundled_nodes(void)
{
    GLint texels = 0;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &texels);
    return (size_t)MIN(texels / MOST_FETCHES_A_NODE, MOST_BUNDLED_NODES);
}

bool gl_patches_create(GlPatches *patches, const lid_lamp *lamp, bool has_colour, lid_error *error)
{
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    *patches = (GlPatches){.source_count = lid_source_count(lamp),
                           .format = cookies->format,
                           .has_colour = has_colour};
    patches->weights =
        texture_create(has_colour ? GL_RGBA32F : GL_R32F, WEIGHTS_PER_ROW,
                       (int)(patches->source_count / WEIGHTS_PER_ROW) + 1, GL_NEAREST);
    Bundling bundling;
    bool ok = bundling_create(&bundling, cookies, most_bundled_nodes()) || lid_fail_memory(error);
    if (ok && bundling.singles.count > 0) {
        upload_instances(&patches->singles, &single_layout, bundling.singles.items,
                         bundling.first_single);
        upload_array(patches, cookies);
    }
    if (ok && bundling.bundles.count > 0) {
        upload_instances(&patches->bundles, &bundle_layout, bundling.bundles.items,
                         bundling.first_bundle);
        upload_bundled(patches, &bundling);
    }
    bundling_free(&bundling);
    return ok;
}

static void instances_free(Instances *instances)
{
    glDeleteVertexArrays(LID_MAX_LEVELS, instances->vertex_arrays);
    glDeleteBuffers(1, &instances->buffer);
}

void gl_patches_free(GlPatches *patches)
{
    instances_free(&patches->singles);
    instances_free(&patches->bundles);
    glDeleteTextures(1, &patches->array);
    glDeleteTextures(1, &patches->bundled);
    glDeleteTextures(1, &patches->weights);
    glDeleteBuffers(1, &patches->texel_buffer);
    *patches = (GlPatches){0};
}

void gl_patches_set_weights(const GlPatches *patches, const void *weights)
{
    GLsizei rows = (GLsizei)(patches->source_count / WEIGHTS_PER_ROW);
    GLsizei rest = (GLsizei)(patches->source_count % WEIGHTS_PER_ROW);
    GLenum layout = patches->has_colour ? GL_RGBA : GL_RED;
    size_t row_size = WEIGHTS_PER_ROW * (patches->has_colour ? sizeof(Tinted) : sizeof(float));
    glBindTexture(GL_TEXTURE_2D, patches->weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WEIGHTS_PER_ROW, rows, layout, GL_FLOAT, weights);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, layout, GL_FLOAT,
                    (const char *)weights + (size_t)rows * row_size);
}

static void draw(Gl *gl, const GlPatches *patches, const Instances *instances, uint32_t level,
                 const Target *target)
{
    gl_texture(gl, "weights", patches->weights);
    gl_vec2(gl, "target_size", target->width, target->height);
    gl_blend(GL_ONE, GL_ONE);
    glBindVertexArray(instances->vertex_arrays[level]);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, instances->counts[level]);
    glDisable(GL_BLEND);
}

void gl_patches_add(Gl *gl, const GlPatches *patches, uint32_t level, const Target *target)
{
    const char *defines = patches->has_colour ? "COLOUR" : "";
    if (patches->singles.counts[level] > 0) {
        /* Each level has a target of its own, so `level_origins` stay at zero. */
        gl_use(gl, "combine.vert", "combine.frag", defines);
        gl_texture_array(gl, "cookies", patches->array);
        draw(gl, patches, &patches->singles, level, target);
    }
    if (patches->bundles.counts[level] > 0) {
        gl_use(gl, "bundle.vert", "bundle.frag",
               defines_of(defines, patches->format == LID_TEXEL_HALF ? "HALF" : "", "").text);
        gl_texture_buffer(gl, "bundled", patches->bundled);
        draw(gl, patches, &patches->bundles, level, target);
    }
}
