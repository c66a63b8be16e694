/* Textures, targets and programs: the little that every pass needs of OpenGL 3.3. */
#ifndef LID_GL_H
#define LID_GL_H

#include "core/error.h"
#include "core/list.h"
#include "scene/vector.h"

#include <glad/gl.h>

/* A texture with a framebuffer that draws into it. */
typedef struct Target {
    GLuint texture, framebuffer;
    int width, height;
} Target;

/* Clamped to its edges, and left bound to GL_TEXTURE_2D. */
GLuint texture_create(GLenum format, int width, int height, GLint filter);

/* Does nothing if the target has this size already. `depth` is a texture to test against, or 0. */
void target_resize(Target *target, GLenum format, int width, int height, GLuint depth);
void target_bind(const Target *target);
void target_free(Target *target);

/* Four floats a pixel, lowest row first, for the caller to free; or NULL. */
float *target_read_floats(const Target *target);

typedef struct Program {
    char key[160];
    GLuint id;
} Program;

/* Programs are compiled when first used. A failure is kept here, so passes need not check. */
typedef struct Gl {
    LIST_OF(Program) programs;
    GLuint current;
    GLint next_unit;
    GLuint no_vertices;
    lid_error failure;
} Gl;

/* `defines` are names with blanks between. An option that is off thus costs nothing. */
void gl_use(Gl *gl, const char *vertex_file, const char *fragment_file, const char *defines);

typedef struct Defines {
    char text[96];
} Defines;

Defines defines_of(const char *first, const char *second, const char *third);

/* Uniforms of the program in use. Textures take the next free unit. */
void gl_int(const Gl *gl, const char *name, int value);
void gl_float(const Gl *gl, const char *name, double value);
void gl_vec2(const Gl *gl, const char *name, double x, double y);
void gl_vec3(const Gl *gl, const char *name, vec3s value);
void gl_vec4(const Gl *gl, const char *name, double x, double y, double z, double w);
void gl_texture(Gl *gl, const char *name, GLuint texture);
void gl_texture_array(Gl *gl, const char *name, GLuint texture);
GLint gl_uniform(const Gl *gl, const char *name);

/* Draws vertices that the shader makes from their numbers. */
void gl_draw(Gl *gl, GLenum mode, int vertex_count);
void gl_draw_screen(Gl *gl); /* with screen.vert */

void gl_blend(GLenum source_factor, GLenum target_factor);
void gl_reset_state(void); /* no blending, depth test or culling */

bool gl_check(Gl *gl, lid_error *error);
void gl_free(Gl *gl);

#endif
