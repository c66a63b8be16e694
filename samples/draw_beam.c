/* Combines a lamp's first mode in a GL context of our own, with the installed shaders, and draws it
 * on a wall, one layer after another. Imagers are left out. It writes the picture to standard
 * output, as a PGM whose white is 65,535 cd.
 *
 *     cc draw_beam.c $(pkg-config --cflags --libs liblid sdl2 gl) -o draw-beam
 *     ./draw-beam lamp.lid $(pkg-config --variable=glsldir liblid) > beam.pgm */
#define GL_GLEXT_PROTOTYPES
#include <lid.h>

#include <SDL.h>
#include <SDL_opengl.h>

enum {
    WIDTH = 512,
    HEIGHT = 256,
    WEIGHTS_PER_ROW = 1024,
    MOST_LEVELS = 8
};

/* The wall is one unit ahead, and one unit wide. */
static const char wall_shader[] = "uniform sampler2D beam;\n"
                                  "uniform vec4 grid;\n"
                                  "out vec4 cd;\n"
                                  "void main() {\n"
                                  "    vec2 place = (gl_FragCoord.xy - vec2(256, 128)) / 512.0;\n"
                                  "    cd = vec4(lid_candela(beam, grid, vec3(place, 1)));\n"
                                  "}\n";

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "draw-beam: %s\n", message);
        exit(2);
    }
}

static void attach(GLuint program, GLenum stage, const char *folder, const char *file,
                   const char *more)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/%s", folder, file);
    char *text = SDL_LoadFile(path, NULL);
    require(text != NULL, SDL_GetError());
    const char *parts[] = {*more ? "#version 330 core\n" : "", text, more};
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3, parts, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    SDL_free(text);
}

static GLuint use_program(const char *folder, const char *vertex, const char *fragment,
                          const char *more)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, folder, vertex, "");
    attach(program, GL_FRAGMENT_SHADER, folder, fragment, more);
    glLinkProgram(program);
    glUseProgram(program);
    return program;
}

static void draw_into(GLuint texture, uint32_t width, uint32_t height)
{
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
}

/* A float texture on the given unit. With no values it is cleared, and becomes the target. */
static GLuint create_texture(GLint unit, uint32_t width, uint32_t height, const float *values)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, (GLsizei)width, (GLsizei)height, 0, GL_RED, GL_FLOAT,
                 values);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    if (!values) {
        draw_into(texture, width, height);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    return texture;
}

enum {
    UNIT_COOKIES,
    UNIT_WEIGHTS,
    UNIT_SUMS,
    UNIT_WALL,
    UNIT_LEVEL_0
};

static void upload_cookies(const lid_lamp *layer)
{
    const lid_cookies *cookies = lid_lamp_cookies(layer);
    int is_half = cookies->format == LID_TEXEL_HALF;
    GLuint name = 0;
    glGenTextures(1, &name);
    glActiveTexture(GL_TEXTURE0 + UNIT_COOKIES);
    glBindTexture(GL_TEXTURE_2D_ARRAY, name);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, is_half ? GL_R16F : GL_R32F, (GLsizei)cookies->layer_width,
                 (GLsizei)cookies->layer_height, (GLsizei)cookies->layer_count, 0, GL_RED,
                 is_half ? GL_HALF_FLOAT : GL_FLOAT, cookies->texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);

    glGenBuffers(1, &name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(cookies->patch_count * sizeof(lid_patch)),
                 cookies->patches, GL_STATIC_DRAW);
    glVertexAttribIPointer(0, 3, GL_UNSIGNED_INT, sizeof(lid_patch), NULL);
    glVertexAttribIPointer(1, 4, GL_UNSIGNED_SHORT, sizeof(lid_patch),
                           (void *)offsetof(lid_patch, x));
    glVertexAttribPointer(2, 1, GL_FLOAT, GL_FALSE, sizeof(lid_patch),
                          (void *)offsetof(lid_patch, scale_cd));
    for (GLuint i = 0; i < 3; i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribDivisor(i, 1);
    }
}

/* Every layer takes the whole lamp's weights. */
static void upload_weights(const lid_lamp *lamp)
{
    size_t rows = lid_source_count(lamp) / WEIGHTS_PER_ROW + 1;
    float *weights = calloc(rows * WEIGHTS_PER_ROW, sizeof *weights);
    require(weights != NULL, "out of memory");
    for (size_t i = 0; i < lid_source_count(lamp); i++) {
        weights[i] = lid_mode_count(lamp) > 0 ? lid_mode_weights(lamp, 0)[i] : 1;
    }
    create_texture(UNIT_WEIGHTS, WEIGHTS_PER_ROW, (uint32_t)rows, weights);
    free(weights);
}

static uint32_t level_side(uint32_t nodes, int level)
{
    return (nodes + (1U << level) - 1) >> level;
}

/* Leaves its beam on UNIT_LEVEL_0. An engine would keep the targets, and only draw again. */
static void combine(const lid_lamp *layer, const char *folder)
{
    const lid_grid *grid = lid_lamp_grid(layer);
    int level_count = (int)lid_lamp_cookies(layer)->level_count;
    GLint origins[MOST_LEVELS][2] = {{0}};
    uint32_t width = 0;
    for (int level = 0; level < level_count; level++) {
        origins[level][0] = (GLint)width; /* side by side */
        width += level_side(grid->width, level);
    }
    create_texture(UNIT_SUMS, width, grid->height, NULL);
    GLuint program = use_program(folder, "combine.vert", "combine.frag", "");
    glUniform1i(glGetUniformLocation(program, "weights"), UNIT_WEIGHTS);
    glUniform2iv(glGetUniformLocation(program, "level_origins"), MOST_LEVELS, origins[0]);
    glUniform2f(glGetUniformLocation(program, "target_size"), (float)width, (float)grid->height);
    glEnable(GL_BLEND);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)lid_lamp_cookies(layer)->patch_count);
    glDisable(GL_BLEND);

    program = use_program(folder, "enlarge.vert", "enlarge.frag", "");
    glUniform1i(glGetUniformLocation(program, "sums"), UNIT_SUMS);
    create_texture(UNIT_LEVEL_0 + level_count, 1, 1, NULL);
    for (int level = level_count - 1; level >= 0; level--) {
        create_texture(UNIT_LEVEL_0 + level, level_side(grid->width, level),
                       level_side(grid->height, level), NULL);
        glUniform1i(glGetUniformLocation(program, "coarser"), UNIT_LEVEL_0 + level + 1);
        glUniform2iv(glGetUniformLocation(program, "level_origin"), 1, origins[level]);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

static void add_to_wall(GLuint wall, const lid_grid *grid, const char *folder)
{
    draw_into(wall, WIDTH, HEIGHT);
    GLuint program = use_program(folder, "enlarge.vert", "beam.glsl", wall_shader);
    glUniform1i(glGetUniformLocation(program, "beam"), UNIT_LEVEL_0);
    glUniform4f(glGetUniformLocation(program, "grid"), (float)grid->h_first_deg,
                (float)grid->v_first_deg, (float)grid->h_step_deg, (float)grid->v_step_deg);
    glEnable(GL_BLEND);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_BLEND);
}

static void print_wall(void)
{
    printf("P2 %d %d 65535\n", WIDTH, HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; y--) {
        float cd[WIDTH];
        glReadPixels(0, y, WIDTH, 1, GL_RED, GL_FLOAT, cd);
        for (int x = 0; x < WIDTH; x++) {
            printf("%.0f\n", cd[x] < 65535 ? cd[x] : 65535);
        }
    }
    require(glGetError() == GL_NO_ERROR, "OpenGL reports an error");
}

int main(int argc, char **argv)
{
    require(argc == 3, "usage: draw-beam LAMP.lid GLSL_FOLDER");
    lid_error error;
    lid_lamp *lamp = lid_open(argv[1], &error);
    require(lamp != NULL, error.message);

    SDL_SetHint(SDL_HINT_VIDEODRIVER, "offscreen");
    require(SDL_Init(SDL_INIT_VIDEO) == 0, SDL_GetError());
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_Window *window =
        SDL_CreateWindow("beam", 0, 0, 16, 16, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    require(window && SDL_GL_CreateContext(window), SDL_GetError());
    GLuint name = 0;
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glBlendFunc(GL_ONE, GL_ONE);

    upload_weights(lamp);
    GLuint wall = create_texture(UNIT_WALL, WIDTH, HEIGHT, NULL);
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_lamp *layer = lid_layer_at(lamp, i);
        upload_cookies(layer);
        combine(layer, argv[2]);
        add_to_wall(wall, lid_lamp_grid(layer), argv[2]);
    }
    print_wall();
    lid_close(lamp);
    SDL_Quit();
    return 0;
}
