#include "render/pipeline/road_textures.h"

#include "base/maths.h"
#include "scene/noise.h"

enum {
    SIDE = 512
};

/* Uploads the texels as a repeating texture with mipmaps, and frees them. */
static GLuint create_tile(GLenum format, GLenum layout, uint8_t *texels)
{
    GLuint texture = texture_create(format, SIDE, SIDE, GL_LINEAR);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, layout, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
    glGenerateMipmap(GL_TEXTURE_2D);
    free(texels);
    return texture;
}

/* The frequencies and amplitudes of the noise in both textures are tuned by eye. */
GLuint heights_create(void)
{
    static const int layer_cells[4] = {9, 25, 70, 190};
    uint8_t *texels = malloc((size_t)4 * SIDE * SIDE);
    for (int i = 0; texels && i < 4 * SIDE * SIDE; i++) {
        int row = i / 4 / SIDE;
        double x = (double)(i / 4 % SIDE) / SIDE;
        int cells = layer_cells[i % 4];
        double height = 0.7 * tiling_noise(x, (double)row / SIDE, cells) +
                        0.3 * tiling_noise(x, (double)row / SIDE, 2 * cells);
        texels[i] = (uint8_t)lround(127.5 * (1 + height));
    }
    return texels ? create_tile(GL_RGBA8, GL_RGBA, texels) : 0;
}

GLuint asphalt_create(void)
{
    static const struct {
        int cells;
        double strength;
    } octaves[] = {{SIDE, 0.26}, {SIDE / 2, 0.13}, {SIDE / 4, 0.06}, {32, 0.035}, {8, 0.03}};
    uint8_t *texels = malloc((size_t)SIDE * SIDE);
    if (!texels) {
        return 0;
    }
    for (int i = 0; i < SIDE * SIDE; i++) {
        int row = i / SIDE;
        double shade = 0.5;
        for (size_t k = 0; k < COUNT_OF(octaves); k++) {
            shade += octaves[k].strength *
                     tiling_noise((double)(i % SIDE) / SIDE, (double)row / SIDE, octaves[k].cells);
        }
        texels[i] = (uint8_t)lround(255 * CLAMP(shade, 0, 1));
    }
    return create_tile(GL_R8, GL_RED, texels);
}
