#include "render/gpu/gl.h"

#include "base/embedded.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

extern const EmbeddedFile shader_files[];

enum {
    MAX_PIECES = 96,
    MAX_INCLUDE_DEPTH = 8
};

/* glTexImage2D wants to know the layout of the pixels, even when it is given none. */
typedef struct TextureFormat {
    GLenum stored, layout, type;
} TextureFormat;

static TextureFormat texture_format_of(GLenum format)
{
    switch (format) {
    case GL_RGBA32UI:
        return (TextureFormat){format, GL_RGBA_INTEGER, GL_UNSIGNED_INT};
    case GL_DEPTH_COMPONENT32F:
        return (TextureFormat){format, GL_DEPTH_COMPONENT, GL_FLOAT};
    case GL_BGRA:
        return (TextureFormat){GL_RGBA, GL_BGRA, GL_UNSIGNED_BYTE};
    default:
        return (TextureFormat){format, GL_RGBA, GL_FLOAT};
    }
}

GLuint texture_create(GLenum format, int width, int height, GLint filter)
{
    TextureFormat wanted = texture_format_of(format);
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)wanted.stored, width, height, 0, wanted.layout,
                 wanted.type, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

GLuint texture_array_create(GLenum format, int width, int height, size_t slice_count)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)format, width, height, (GLsizei)slice_count, 0,
                 format == GL_DEPTH_COMPONENT16 ? GL_DEPTH_COMPONENT : GL_RED, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

int texture_largest_side(void)
{
    GLint side = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &side);
    return side;
}

bool texture_check_size(const char *user, size_t width, size_t height, size_t slice_count,
                        lid_error *error)
{
    int side = texture_largest_side();
    if (width > (size_t)side || height > (size_t)side) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "%s needs a texture of %zu x %zu, and this card's largest is %d", user,
                           width, height, side);
    }
    GLint most_slices = 0;
    glGetIntegerv(GL_MAX_ARRAY_TEXTURE_LAYERS, &most_slices);
    return slice_count <= (size_t)most_slices ||
           lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                       "%s needs a texture of %zu slices, and this card's most is %d", user,
                       slice_count, most_slices);
}

void target_resize(Target *target, GLenum format, int width, int height, GLuint depth)
{
    if (target->texture && target->width == width && target->height == height) {
        return;
    }
    target_free(target);
    GLint filter = format == GL_RGBA32UI ? GL_NEAREST : GL_LINEAR;
    *target = (Target){texture_create(format, width, height, filter), 0, width, height};
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth, 0);
}

void target_bind(const Target *target)
{
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
    if (target->scissor.right > target->scissor.left) {
        gl_scissor(target->scissor);
    } else {
        glDisable(GL_SCISSOR_TEST);
    }
}

void target_free(Target *target)
{
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
    *target = (Target){0};
}

float *target_read_floats(const Target *target)
{
    float *pixels = calloc((size_t)target->width * (size_t)target->height, 4 * sizeof *pixels);
    if (pixels) {
        glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
        glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_FLOAT, pixels);
    }
    return pixels;
}

/* A shader's source, as the list of strings that glShaderSource takes. */
typedef struct Pieces {
    const char *starts[MAX_PIECES];
    GLint sizes[MAX_PIECES];
    GLsizei count;
} Pieces;

static void add_piece(Pieces *pieces, const char *start, size_t size)
{
    assert(pieces->count < MAX_PIECES);
    pieces->starts[pieces->count] = start;
    pieces->sizes[pieces->count++] = (GLint)size;
}

static const char *shader_text(const char *name, size_t size)
{
    for (const EmbeddedFile *file = shader_files; file->name; file++) {
        if (strlen(file->name) == size && memcmp(file->name, name, size) == 0) {
            return file->text;
        }
    }
    return "\n#error a shader file is missing\n";
}

/* GLSL 3.30 has no #include, so we replace each such line with the file that it names. */
static void add_with_includes(Pieces *pieces, const char *text)
{
    static const char directive[] = "#include \"";
    const char *open_files[MAX_INCLUDE_DEPTH] = {text};
    for (int depth = 0; depth >= 0;) {
        const char *start = open_files[depth];
        const char *found = strstr(start, directive);
        add_piece(pieces, start, found ? (size_t)(found - start) : strlen(start));
        if (!found) {
            depth--;
            continue;
        }
        assert(depth + 1 < MAX_INCLUDE_DEPTH);
        const char *name = found + strlen(directive);
        open_files[depth] = name + strcspn(name, "\n");
        open_files[++depth] = shader_text(name, strcspn(name, "\""));
    }
}

static void attach_shader(Gl *gl, GLuint program, GLenum stage, const char *file,
                          const char *defines)
{
    const char *text = shader_text(file, strlen(file));
    size_t version_size = strcspn(text, "\n");
    Pieces pieces = {0};
    add_piece(&pieces, text, version_size);
    for (const char *name = defines; *(name += strspn(name, " ")); name += strcspn(name, " ")) {
        add_piece(&pieces, "\n#define ", strlen("\n#define "));
        add_piece(&pieces, name, strcspn(name, " "));
    }
    add_with_includes(&pieces, text + version_size);

    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, pieces.count, pieces.starts, pieces.sizes);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled && gl->failure.status == LID_OK) {
        char log[800] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        lid_error_set(&gl->failure, LID_ERROR_IO, file, 0, "the driver refuses it: %s", log);
    }
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint link_program(Gl *gl, const char *vertex_file, const char *fragment_file,
                           const char *defines)
{
    GLuint program = glCreateProgram();
    attach_shader(gl, program, GL_VERTEX_SHADER, vertex_file, defines);
    attach_shader(gl, program, GL_FRAGMENT_SHADER, fragment_file, defines);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked && gl->failure.status == LID_OK) {
        char log[800] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        lid_error_set(&gl->failure, LID_ERROR_IO, fragment_file, 0, "cannot link: %s", log);
    }
    return program;
}

void gl_use(Gl *gl, const char *vertex_file, const char *fragment_file, const char *defines)
{
    Program wanted = {0};
    assert(strlen(vertex_file) + strlen(fragment_file) + strlen(defines) + 2 < sizeof wanted.key);
    snprintf(wanted.key, sizeof wanted.key, "%s %s %s", vertex_file, fragment_file, defines);
    for (size_t i = 0; i < gl->programs.count && !wanted.id; i++) {
        wanted.id =
            strcmp(gl->programs.items[i].key, wanted.key) == 0 ? gl->programs.items[i].id : 0;
    }
    if (!wanted.id) {
        wanted.id = link_program(gl, vertex_file, fragment_file, defines);
        if (!LIST_PUSH(gl->programs, wanted)) {
            (void)lid_fail_memory(&gl->failure);
        }
    }
    gl->current = wanted.id;
    gl->next_unit = 0;
    glUseProgram(wanted.id);
}

Defines defines_of(const char *first, const char *second, const char *third)
{
    Defines defines;
    assert(strlen(first) + strlen(second) + strlen(third) + 2 < sizeof defines.text);
    snprintf(defines.text, sizeof defines.text, "%s %s %s", first, second, third);
    return defines;
}

GLint gl_uniform(const Gl *gl, const char *name)
{
    return glGetUniformLocation(gl->current, name);
}

void gl_int(const Gl *gl, const char *name, int value)
{
    glUniform1i(gl_uniform(gl, name), value);
}

void gl_float(const Gl *gl, const char *name, double value)
{
    glUniform1f(gl_uniform(gl, name), (float)value);
}

void gl_vec2(const Gl *gl, const char *name, double x, double y)
{
    glUniform2f(gl_uniform(gl, name), (float)x, (float)y);
}

void gl_vec3(const Gl *gl, const char *name, vec3s value)
{
    glUniform3fv(gl_uniform(gl, name), 1, value.raw);
}

void gl_grid(const Gl *gl, const char *name, const lid_grid *grid)
{
    gl_vec4(gl, name, grid->h_first_deg, grid->v_first_deg, grid->h_step_deg, grid->v_step_deg);
}

void gl_vec4(const Gl *gl, const char *name, double x, double y, double z, double w)
{
    glUniform4f(gl_uniform(gl, name), (float)x, (float)y, (float)z, (float)w);
}

static void bind_texture(Gl *gl, const char *name, GLenum kind, GLuint texture)
{
    if (gl_uniform(gl, name) < 0) {
        return;
    }
    /* Unit 0 is left for creating and filling textures. */
    gl_int(gl, name, ++gl->next_unit);
    glActiveTexture(GL_TEXTURE0 + (GLenum)gl->next_unit);
    glBindTexture(kind, texture);
    glActiveTexture(GL_TEXTURE0);
}

void gl_texture(Gl *gl, const char *name, GLuint texture)
{
    bind_texture(gl, name, GL_TEXTURE_2D, texture);
}

void gl_texture_array(Gl *gl, const char *name, GLuint texture)
{
    bind_texture(gl, name, GL_TEXTURE_2D_ARRAY, texture);
}

void gl_draw(Gl *gl, GLenum mode, int vertex_count)
{
    if (!gl->no_vertices) {
        glGenVertexArrays(1, &gl->no_vertices);
    }
    glBindVertexArray(gl->no_vertices);
    glDrawArrays(mode, 0, vertex_count);
}

void gl_draw_screen(Gl *gl)
{
    gl_draw(gl, GL_TRIANGLES, 3);
}

void gl_blend(GLenum source_factor, GLenum target_factor)
{
    glEnable(GL_BLEND);
    glBlendFunc(source_factor, target_factor);
}

void gl_scissor(PixelBox box)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(box.left, box.bottom, box.right - box.left, box.top - box.bottom);
}

void gl_reset_state(void)
{
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_BLEND);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_DEPTH_CLAMP);
    glDisable(GL_CULL_FACE);
    glDisable(GL_CLIP_DISTANCE0);
    glDepthMask(GL_TRUE);
    glDepthFunc(GL_LESS);
    glCullFace(GL_BACK);
}

/* OpenGL has no query for it, so this goes by the renderer's name. */
bool gl_is_software(void)
{
    static const char *const names[] = {"llvmpipe",    "softpipe", "SWR",
                                        "SwiftShader", "Software", "Basic Render Driver"};
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    for (size_t i = 0; renderer && i < sizeof names / sizeof *names; i++) {
        if (strstr(renderer, names[i])) {
            return true;
        }
    }
    return false;
}

bool gl_check(Gl *gl, lid_error *error)
{
    GLenum code = glGetError();
    if (gl->failure.status != LID_OK) {
        return lid_fail_as(gl->failure.status, error, NULL, 0, "%s", gl->failure.message);
    }
    if (code == GL_OUT_OF_MEMORY) {
        return lid_fail_as(LID_ERROR_MEMORY, error, NULL, 0, "the graphics card is out of memory");
    }
    return code == GL_NO_ERROR ||
           lid_fail_as(LID_ERROR_IO, error, NULL, 0, "OpenGL error %#x", code);
}

void gl_free(Gl *gl)
{
    for (size_t i = 0; i < gl->programs.count; i++) {
        glDeleteProgram(gl->programs.items[i].id);
    }
    glDeleteVertexArrays(1, &gl->no_vertices);
    free(gl->programs.items);
    *gl = (Gl){0};
}
