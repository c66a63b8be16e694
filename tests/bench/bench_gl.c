/* bench-gl LAMP.lid [all]: our GL combiner and a full-screen copy, and with `all` the published
 * method. */
#include "render/gpu/beam_pool.h"
#include "tests/bench/timing.h"
#include "tools/lidview/context.h"

enum {
    PUBLISHED_SOURCES = 95,
    PUBLISHED_SIDE = 900,
    CAR_LAMPS = 20,
    WIDTH = 1430,
    HEIGHT = 780
};

typedef struct Bench {
    Gl gl;
    BeamPool pool;
    uint64_t frame;
    float *weights;
    GLuint draw_program, textures[PUBLISHED_SOURCES], screen;
    Target sum, copy;
} Bench;

static GLuint create_draw_program(void)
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

static void create_baselines(Bench *bench)
{
    size_t count = (size_t)WIDTH * HEIGHT * 4;
    float *values = must(malloc(count * sizeof *values));
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(i % 1000) / 1000;
    }
    for (size_t i = 0; i < PUBLISHED_SOURCES; i++) {
        bench->textures[i] = texture_create(GL_R32F, PUBLISHED_SIDE, PUBLISHED_SIDE, GL_NEAREST);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, PUBLISHED_SIDE, PUBLISHED_SIDE, GL_RED, GL_FLOAT,
                        values);
    }
    /* The copy is of an HDR frame, as between two passes of a renderer. */
    bench->screen = texture_create(GL_RGBA16F, WIDTH, HEIGHT, GL_NEAREST);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, GL_RGBA, GL_FLOAT, values);
    target_resize(&bench->sum, GL_R32F, PUBLISHED_SIDE, PUBLISHED_SIDE, 0);
    target_resize(&bench->copy, GL_RGBA16F, WIDTH, HEIGHT, 0);
    bench->draw_program = create_draw_program();
    free(values);
}

static void draw_texture(Bench *bench, GLuint texture, float weight)
{
    glUseProgram(bench->draw_program);
    glBindTexture(GL_TEXTURE_2D, texture);
    glUniform1f(glGetUniformLocation(bench->draw_program, "weight"), weight);
    gl_draw_screen(&bench->gl);
}

static void run_published(void *context)
{
    Bench *bench = context;
    target_bind(&bench->sum);
    glClear(GL_COLOR_BUFFER_BIT);
    gl_blend(GL_ONE, GL_ONE);
    for (size_t i = 0; i < PUBLISHED_SOURCES; i++) {
        draw_texture(bench, bench->textures[i], 0.5f);
    }
    gl_reset_state();
    glFinish();
}

static void run_copy(void *context)
{
    Bench *bench = context;
    target_bind(&bench->copy);
    draw_texture(bench, bench->screen, 1);
    glFinish();
}

static void combine_beams(Bench *bench, size_t count)
{
    beam_pool_forget(&bench->pool);
    bench->frame++;
    for (size_t i = 0; i < count; i++) {
        change_weights(bench->weights, lid_source_count(bench->pool.lamp));
        must((void *)beam_pool_get(&bench->pool, &bench->gl, bench->weights, bench->frame));
    }
    glFinish();
}

static void run_one_lamp(void *context)
{
    combine_beams(context, 1);
}

static void run_ten_cars(void *context)
{
    combine_beams(context, CAR_LAMPS);
}

int main(int argc, char **argv)
{
    Context context;
    Bench bench = {0};
    lid_error error = {0};
    lid_lamp *lamp = must(argc > 1 ? lid_open(argv[1], NULL) : NULL);
    bench.weights = must(calloc(lid_source_count(lamp), sizeof(float)));
    bool ok = context_open_hidden(&context, &error) &&
              beam_pool_create(&bench.pool, lamp, COMBINER_GL, &error);
    if (ok) {
        create_baselines(&bench);
        printf("{\"renderer\": \"%s\", \"ours\": %f", glGetString(GL_RENDERER),
               median_ms(run_one_lamp, &bench, 31));
        printf(", \"copy\": %f", median_ms(run_copy, &bench, 41));
        if (argc > 2) {
            printf(", \"ten_cars\": %f", median_ms(run_ten_cars, &bench, 5));
            printf(", \"published\": %f", median_ms(run_published, &bench, 5));
        }
        puts("}");
        ok = gl_check(&bench.gl, &error);
    }
    fputs(error.message, stderr);
    free(bench.weights);
    return ok ? 0 : 2;
}
