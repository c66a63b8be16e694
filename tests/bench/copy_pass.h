/* The yardstick for frames: one full-screen copy of an HDR frame, as between two passes of a
 * renderer. */
#ifndef LID_BENCH_COPY_PASS_H
#define LID_BENCH_COPY_PASS_H

#include "render/gpu/gl.h"
#include "tests/bench/timing.h"

enum {
    COPY_WIDTH = 1430,
    COPY_HEIGHT = 780
};

typedef struct CopyPass {
    Gl *gl;
    GLuint program, screen;
    Target copy;
} CopyPass;

static inline GLuint create_draw_program(void)
{
    static const char *const sources[] = {
        "#version 330 core\n"
        "out vec2 place;\n"
        "void main() {\n"
        "    place = vec2(gl_VertexID == 1 ? 2 : 0, gl_VertexID == 2 ? 2 : 0);\n"
        "    gl_Position = vec4(2.0 * place - 1.0, 0, 1);\n"
        "}\n",
        "#version 330 core\n"
        "uniform sampler2D picture;\n"
        "uniform float weight;\n"
        "in vec2 place;\n"
        "out vec4 colour;\n"
        "void main() { colour = weight * texture(picture, place); }\n",
    };
    GLuint program = glCreateProgram();
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        GLuint shader = glCreateShader(i == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
        glShaderSource(shader, 1, &sources[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    return program;
}

/* The caller frees them. */
static inline float *create_ramp(size_t count)
{
    float *values = must(malloc(count * sizeof *values));
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(i % 1000) / 1000;
    }
    return values;
}

static inline CopyPass copy_pass_create(Gl *gl)
{
    CopyPass pass = {gl, create_draw_program(),
                     texture_create(GL_RGBA16F, COPY_WIDTH, COPY_HEIGHT, GL_NEAREST)};
    float *values = create_ramp((size_t)COPY_WIDTH * COPY_HEIGHT * 4);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, COPY_WIDTH, COPY_HEIGHT, GL_RGBA, GL_FLOAT, values);
    free(values);
    target_resize(&pass.copy, GL_RGBA16F, COPY_WIDTH, COPY_HEIGHT, 0);
    return pass;
}

static inline void draw_texture(const CopyPass *pass, GLuint texture, float weight)
{
    glUseProgram(pass->program);
    glBindTexture(GL_TEXTURE_2D, texture);
    glUniform1f(glGetUniformLocation(pass->program, "weight"), weight);
    gl_draw_screen(pass->gl);
}

static inline void run_copy(void *copy_pass)
{
    const CopyPass *pass = copy_pass;
    target_bind(&pass->copy);
    draw_texture(pass, pass->screen, 1);
    glFinish();
}

#endif
