#include "render/gpu/gl_imager.h"

#include "base/maths.h"
#include "base/nodes.h"

/* Between nodes at most two thirds of a sigma apart, a blurred edge is off by at most 1.4 %. */
#define LEAST_SIGMA_IN_STEPS 1.5f

/* Past this, the shader's blur would take thousands of fetches. */
#define WIDEST_SHADER_SIGMA_PX 12.0f

static bool upload_scans(GlImager *gl_imager)
{
    const lid_imager *imager = gl_imager->imager;
    size_t count = (size_t)imager->grid.width * imager->grid.height;
    float (*on_off_cd)[2] = calloc(count, sizeof *on_off_cd);
    if (!on_off_cd) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        on_off_cd[i][0] = imager->on_cd[i];
        on_off_cd[i][1] = imager->off_cd[i];
        gl_imager->peak_cd = MAX(gl_imager->peak_cd, MAX(imager->on_cd[i], imager->off_cd[i]));
    }
    int width = (int)imager->grid.width;
    int height = (int)imager->grid.height;
    gl_imager->scans = texture_create(GL_RG32F, width, height, GL_LINEAR);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, height, GL_RG, GL_FLOAT, on_off_cd);
    free(on_off_cd);
    return true;
}

static void upload_lens(GlImager *gl_imager)
{
    const lid_imager *imager = gl_imager->imager;
    lid_pixel places_and_blurs[LID_LENS_NODES][2];
    for (size_t i = 0; i < LID_LENS_NODES; i++) {
        places_and_blurs[i][0] = imager->to_pixel[i];
        places_and_blurs[i][1] = lid_imager_blur(imager, imager->to_pixel[i]);
    }
    gl_imager->lens = texture_create(GL_RGBA32F, LID_LENS_SIDE, LID_LENS_SIDE, GL_LINEAR);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, LID_LENS_SIDE, LID_LENS_SIDE, GL_RGBA, GL_FLOAT,
                    places_and_blurs);
}

/* The longest step that the blur allows, and that ends on the frame's far edge. */
static int node_step(float sigma, uint32_t side)
{
    uint32_t step = (uint32_t)MAX(sigma / LEAST_SIGMA_IN_STEPS, 1);
    while (side % step != 0) {
        step--;
    }
    return (int)step;
}

static bool plan_nodes(GlImager *gl_imager)
{
    enum {
        STEPS = 8 /* the blur is sampled on a grid of this many steps a side */
    };
    const lid_imager *imager = gl_imager->imager;
    lid_pixel least = {INFINITY, INFINITY};
    float most = 0;
    for (int down = 0; down <= STEPS; down++) {
        for (int across = 0; across <= STEPS; across++) {
            lid_pixel sigma =
                lid_imager_blur(imager, (lid_pixel){(float)imager->columns * (float)across / STEPS,
                                                    (float)imager->rows * (float)down / STEPS});
            least = (lid_pixel){MIN(least.x, sigma.x), MIN(least.y, sigma.y)};
            most = MAX(most, MAX(sigma.x, sigma.y));
        }
    }
    if (MIN(least.x, least.y) < LEAST_SIGMA_IN_STEPS && most <= WIDEST_SHADER_SIGMA_PX) {
        return true;
    }
    gl_imager->node_step_x = node_step(least.x, imager->columns);
    gl_imager->node_step_y = node_step(least.y, imager->rows);
    gl_imager->node_columns = (int)imager->columns / gl_imager->node_step_x + 1;
    gl_imager->node_rows = (int)imager->rows / gl_imager->node_step_y + 1;
    gl_imager->nodes =
        calloc((size_t)gl_imager->node_columns * (size_t)gl_imager->node_rows, sizeof(float));
    return gl_imager->nodes != NULL;
}

static bool check_size(const lid_imager *imager, lid_error *error)
{
    int largest = texture_largest_side();
    uint32_t side =
        MAX(MAX(imager->columns, imager->rows) + 1, MAX(imager->grid.width, imager->grid.height));
    return side <= (uint32_t)largest ||
           lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                       "an imager needs a texture %u wide, and this card's largest is %d", side,
                       largest);
}

bool gl_imager_create(GlImager *gl_imager, const lid_imager *imager, lid_error *error)
{
    *gl_imager = (GlImager){.imager = imager};
    if (!check_size(imager, error)) {
        return false;
    }
    upload_lens(gl_imager);
    return (upload_scans(gl_imager) && plan_nodes(gl_imager)) || lid_fail_memory(error);
}

void gl_imager_free(GlImager *gl_imager)
{
    glDeleteTextures(1, &gl_imager->scans);
    glDeleteTextures(1, &gl_imager->lens);
    free(gl_imager->nodes);
}

void gl_frame_free(GlFrame *held)
{
    lid_blurred_frame_destroy(held->blurred);
    glDeleteTextures(1, &held->texture);
}

static void upload_nodes(const GlImager *imager, GlFrame *frame)
{
    for (int row = 0; row < imager->node_rows; row++) {
        lid_blurred_frame_sample_row(frame->blurred, row * imager->node_step_y, imager->node_step_x,
                                     imager->nodes + (ptrdiff_t)row * imager->node_columns);
    }
    if (!frame->texture) {
        frame->texture =
            texture_create(GL_R32F, imager->node_columns, imager->node_rows, GL_LINEAR);
    }
    glBindTexture(GL_TEXTURE_2D, frame->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, imager->node_columns, imager->node_rows, GL_RED,
                    GL_FLOAT, imager->nodes);
}

static void upload_flux(GlFrame *frame)
{
    lid_frame flux = lid_blurred_frame_flux(frame->blurred);
    if (!frame->texture) {
        frame->texture = texture_create(GL_R16, (int)flux.columns, (int)flux.rows, GL_LINEAR);
    }
    glBindTexture(GL_TEXTURE_2D, frame->texture);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, (GLint)(flux.row_bytes / sizeof(uint16_t)));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, (int)flux.columns, (int)flux.rows, GL_RED,
                    GL_UNSIGNED_SHORT, flux.values);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

bool gl_frame_show(GlFrame *held, GlImager *imager, const lid_frame *frame, uint64_t serial)
{
    if (held->serial == serial) {
        return true;
    }
    if (!held->blurred && !(held->blurred = lid_blurred_frame_create(imager->imager))) {
        return false;
    }
    held->serial = serial;
    if (lid_blurred_frame_set(held->blurred, frame) || !held->texture) {
        held->upload_count++;
        if (imager->nodes) {
            upload_nodes(imager, held);
        } else {
            upload_flux(held);
        }
    }
    return true;
}

const ImagerLight *imager_lights_find(const ImagerLights *lights, const GlImager *imager)
{
    for (size_t i = 0; i < lights->count; i++) {
        if (lights->items[i].gl_imager == imager) {
            return &lights->items[i];
        }
    }
    return NULL;
}

bool imager_lights_differ(const ImagerLights *lights, const ImagerLights *others)
{
    bool differ = lights->count != others->count;
    for (size_t i = 0; !differ && i < lights->count; i++) {
        const ImagerLight *light = &lights->items[i];
        const ImagerLight *other = &others->items[i];
        differ = light->frame != other->frame || light->upload_count != other->upload_count ||
                 light->weight != other->weight;
    }
    return differ;
}

const char *imager_light_defines(const ImagerLight *light)
{
    return light->gl_imager->nodes ? "IMAGER" : "IMAGER IMAGER_BLURS";
}

static void set_flux_mapping(const Gl *gl, const GlImager *gl_imager)
{
    const lid_imager *imager = gl_imager->imager;
    if (!gl_imager->nodes) {
        gl_vec4(gl, "imager_flux_mapping", 1.0 / imager->columns, 1.0 / imager->rows, 0, 0);
        return;
    }
    double columns = gl_imager->node_columns;
    double rows = gl_imager->node_rows;
    gl_vec4(gl, "imager_flux_mapping", 1 / (gl_imager->node_step_x * columns),
            1 / (gl_imager->node_step_y * rows), 0.5 / columns, 0.5 / rows);
}

void imager_light_set_uniforms(Gl *gl, const ImagerLight *light)
{
    const lid_imager *imager = light->gl_imager->imager;
    gl_grid(gl, "imager.grid", &imager->grid);
    gl_grid(gl, "imager.lens_grid", &imager->lens_grid);
    gl_vec2(gl, "imager.pixels", imager->columns, imager->rows);
    gl_float(gl, "imager.veil", imager->veil);
    gl_float(gl, "imager.mean", lid_blurred_frame_mean(light->frame->blurred));
    gl_float(gl, "imager_weight", light->weight);
    gl_texture(gl, "imager_lens", light->gl_imager->lens);
    gl_texture(gl, "imager_flux", light->frame->texture);
    set_flux_mapping(gl, light->gl_imager);
}
