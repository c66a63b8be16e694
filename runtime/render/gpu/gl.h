/* Thin helpers over OpenGL 3.3: textures, render targets and shader programs. */
#ifndef LID_GL_H
#define LID_GL_H

#include "base/error.h"
#include "base/list.h"
#include "scene/vector.h"

#include <glad/gl.h>

/* Counted from the bottom left. The right and the top edge are outside it. */
typedef struct PixelBox {
    int left, bottom, right, top;
} PixelBox;

/* A render target: a texture, and a framebuffer that draws into it. */
typedef struct Target {
    GLuint texture, framebuffer;
    int width, height;
    PixelBox scissor; /* unless it is empty, draws and clears touch only this part */
} Target;

/* The texture uses GL_CLAMP_TO_EDGE, and stays bound to GL_TEXTURE_2D. The format GL_BGRA asks for
 * four bytes in the order of a window and of cairo, which spares llvmpipe a conversion. */
GLuint texture_create(GLenum format, int width, int height, GLint filter);

/* The same, for GL_TEXTURE_2D_ARRAY, with one channel and GL_NEAREST. */
GLuint texture_array_create(GLenum format, int width, int height, size_t slice_count);

int texture_largest_side(void);

/* OpenGL 3.3 promises only 1,024 texels a side and 256 slices, and beyond its limit a card gives
 * just an error's number. This fails in words; `user` is who needs the texture, as "the lamp". */
bool texture_check_size(const char *user, size_t width, size_t height, size_t slice_count,
                        lid_error *error);

/* Does nothing if the target has this size already. `depth` is a texture to test against, or 0. */
void target_resize(Target *target, GLenum format, int width, int height, GLuint depth);
void target_bind(const Target *target);
void target_free(Target *target);

/* Returns RGBA floats, bottom row first, which the caller frees. NULL when out of memory. It waits
 * for the card, so a window uses readback.h. */
float *target_read_floats(const Target *target);

typedef struct Program {
    char key[192];
    GLuint id;
} Program;

/* A cache of shader programs, each compiled on first use. The first failure is kept until
 * gl_check reports it, so passes need not check for errors. */
typedef struct Gl {
    LIST_OF(Program) programs;
    GLuint current;
    GLint next_unit;
    GLuint no_vertices;
    lid_error failure;
} Gl;

/* Selects a program. `defines` lists macros to define, separated by spaces. Each combination is
 * compiled separately, so a feature that is off costs nothing. */
void gl_use(Gl *gl, const char *vertex_file, const char *fragment_file, const char *defines);

typedef struct Defines {
    char text[128];
} Defines;

Defines defines_of(const char *first, const char *second, const char *third);

/* Uniforms of the program in use. Textures take the next free unit. */
void gl_int(const Gl *gl, const char *name, int value);
void gl_float(const Gl *gl, const char *name, double value);
void gl_vec2(const Gl *gl, const char *name, double x, double y);
void gl_vec3(const Gl *gl, const char *name, vec3s value);
void gl_vec4(const Gl *gl, const char *name, double x, double y, double z, double w);
void gl_grid(const Gl *gl, const char *name, const lid_grid *grid); /* as beam.glsl takes it */
void gl_texture(Gl *gl, const char *name, GLuint texture);
void gl_texture_array(Gl *gl, const char *name, GLuint texture);
GLint gl_uniform(const Gl *gl, const char *name);

/* Draws without vertex attributes. The vertex shader works from gl_VertexID. */
void gl_draw(Gl *gl, GLenum mode, int vertex_count);
void gl_draw_screen(Gl *gl); /* one full-screen triangle; see screen.glsl */

void gl_blend(GLenum source_factor, GLenum target_factor);
void gl_scissor(PixelBox box);
void gl_reset_state(void); /* no blending, scissor, depth test or culling */

/* Whether the current context draws on the CPU, as Mesa's llvmpipe does. */
bool gl_is_software(void);

bool gl_check(Gl *gl, lid_error *error);
void gl_free(Gl *gl);

#endif
