/* bench-gl LAMP.lid [all]: our GL combiner and a full-screen copy, and with `all` the published
 * method. */
#include "render/gpu/combine.h"
#include "tests/bench/copy_pass.h"
#include "tools/lidview/window/context.h"

enum {
    PUBLISHED_SOURCES = 95,
    PUBLISHED_SIDE = 900,
    CAR_LAMPS = 20
};

typedef struct Bench {
    Gl gl;
    const lid_lamp *lamp;
    GlCookies cookies[LID_MAX_LAYERS];
    Target beams[CAR_LAMPS][LID_MAX_LAYERS];
    float *weights;
    GLuint textures[PUBLISHED_SOURCES];
    Target sum;
    CopyPass copy;
} Bench;

static void create_baselines(Bench *bench)
{
    float *values = create_ramp((size_t)PUBLISHED_SIDE * PUBLISHED_SIDE);
    for (size_t i = 0; i < PUBLISHED_SOURCES; i++) {
        bench->textures[i] = texture_create(GL_R32F, PUBLISHED_SIDE, PUBLISHED_SIDE, GL_NEAREST);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, PUBLISHED_SIDE, PUBLISHED_SIDE, GL_RED, GL_FLOAT,
                        values);
    }
    target_resize(&bench->sum, GL_R32F, PUBLISHED_SIDE, PUBLISHED_SIDE, 0);
    bench->copy = copy_pass_create(&bench->gl);
    free(values);
}

static void run_published(void *context)
{
    Bench *bench = context;
    target_bind(&bench->sum);
    glClear(GL_COLOR_BUFFER_BIT);
    gl_blend(GL_ONE, GL_ONE);
    for (size_t i = 0; i < PUBLISHED_SOURCES; i++) {
        draw_texture(&bench->copy, bench->textures[i], 0.5f);
    }
    gl_reset_state();
    glFinish();
}

static void combine_beams(Bench *bench, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        change_weights(bench->weights, lid_source_count(bench->lamp));
        for (size_t layer = 0; layer < lid_layer_count(bench->lamp); layer++) {
            gl_combine(&bench->gl, &bench->cookies[layer], bench->weights, &bench->beams[i][layer]);
        }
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
    bench.lamp = lamp;
    bool ok = context_open_hidden(&context, &error);
    for (size_t i = 0; ok && i < lid_layer_count(lamp); i++) {
        ok = gl_cookies_create(&bench.cookies[i], lid_layer_at(lamp, i), &error);
    }
    if (ok) {
        create_baselines(&bench);
        printf("{\"renderer\": \"%s\", \"ours\": %f", glGetString(GL_RENDERER),
               median_ms(run_one_lamp, &bench, 31));
        printf(", \"copy\": %f", median_ms(run_copy, &bench.copy, 41));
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
