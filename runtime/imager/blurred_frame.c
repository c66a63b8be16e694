/* The problem: the lens blurs an imager's frame with a Gaussian, and a beam is looked up far too
 * often to sum that Gaussian each time. Blurring all of each new frame would be too slow as well,
 * and most of a frame is of one shade, or has not changed.
 *
 * So the frame is watched in small blocks, and blurred in larger tiles. A tile whose surroundings
 * are of one shade keeps only that shade. Any other tile is blurred again if a block within reach
 * of it has changed, first down and then across, and look-ups interpolate the result. Where the
 * blur is too narrow to interpolate, too wide, or too uneven for one kernel, each look-up sums its
 * own Gaussian. */
#include "imager/blurred_frame.h"

#include "base/maths.h"

#include <stdlib.h>
#include <string.h>

/* GCC would unroll a short loop first, and then fail to vectorise it. */
#define KEEP_LOOP _Pragma("GCC unroll 1")

enum {
    WHITE = UINT16_MAX,
    BLOCK = 16,              /* the side of the squares of pixels that are watched for change */
    TILE = 64,               /* the side of the squares that are blurred with one kernel */
    LANES = 24,              /* the values that are summed at once; affects only speed */
    NODE_STRIDE = 3 * LANES, /* a tile has a node on each corner of its pixels */
    TILE_NODES = NODE_STRIDE * (TILE + 1),
    MOST_REACH = 64,
    SCRATCH_SIDE = TILE + 2 * MOST_REACH + LANES
};

/* Between nodes at most two thirds of a sigma apart, a blurred edge is off by at most 1.4 %. */
#define LEAST_SIGMA_IN_STEPS 1.5f

typedef struct Block {
    uint32_t sum;
    bool is_plain; /* of one shade */
    bool has_changed;
} Block;

typedef struct Tile {
    lid_pixel sigma;
    int reach_x, reach_y;
    int row_step; /* between rows of nodes, or 0 if each look-up works out its own blur */
    /* The flux, if all that the blur reaches from this tile is of one shade; otherwise negative. */
    float plain_flux;
} Tile;

struct lid_blurred_frame {
    const lid_imager *imager;
    int columns, rows;
    int block_columns, block_rows, tile_columns, tile_rows;
    float mean;
    size_t stride;  /* of `flux`, which is padded to whole blocks with zeros */
    uint16_t *flux; /* from 0 to WHITE */
    Block *blocks;
    Tile *tiles;
    float *nodes; /* TILE_NODES for each tile */
    uint16_t flux_of_value[WHITE + 1];
    uint16_t line[LID_MAX_FRAME_SIDE];
    float patch[SCRATCH_SIDE * SCRATCH_SIDE], blurred_line[SCRATCH_SIDE];
};

static int divide_up(int length, int divisor)
{
    return (length + divisor - 1) / divisor;
}

static Tile plan_tile(const lid_imager *imager, int left, int top)
{
    lid_pixel middle = {(float)(left + MIN(left + TILE, (int)imager->columns)) / 2,
                        (float)(top + MIN(top + TILE, (int)imager->rows)) / 2};
    lid_pixel sigma = lid_imager_blur(imager, middle);
    Tile tile = {sigma, (int)(LID_BLUR_REACH * sigma.x) + 1, (int)(LID_BLUR_REACH * sigma.y) + 1};
    /* The blur may vary across the frame. If the frame has few tiles, it then varies too much
     * within a tile for one kernel. */
    bool is_even = imager->centre_blur_deg == imager->corner_blur_deg ||
                   MIN(imager->columns, imager->rows) >= 8 * TILE;
    if (is_even && MIN(sigma.x, sigma.y) >= LEAST_SIGMA_IN_STEPS &&
        MAX(tile.reach_x, tile.reach_y) <= MOST_REACH) {
        tile.row_step = sigma.y >= 2 * LEAST_SIGMA_IN_STEPS ? 2 : 1;
    } else {
        tile.reach_x *= 2;
        tile.reach_y *= 2;
    }
    return tile;
}

lid_blurred_frame *lid_blurred_frame_create(const lid_imager *imager)
{
    lid_blurred_frame *blurred = calloc(1, sizeof *blurred);
    if (!blurred) {
        return NULL;
    }
    blurred->imager = imager;
    blurred->columns = (int)imager->columns;
    blurred->rows = (int)imager->rows;
    blurred->block_columns = divide_up(blurred->columns, BLOCK);
    blurred->block_rows = divide_up(blurred->rows, BLOCK);
    blurred->tile_columns = divide_up(blurred->columns, TILE);
    blurred->tile_rows = divide_up(blurred->rows, TILE);
    blurred->stride = (size_t)blurred->block_columns * BLOCK;
    size_t block_count = (size_t)blurred->block_columns * (size_t)blurred->block_rows;
    int tile_count = blurred->tile_columns * blurred->tile_rows;
    blurred->flux = calloc(block_count, sizeof(uint16_t[BLOCK][BLOCK]));
    blurred->blocks = calloc(block_count, sizeof(Block));
    blurred->tiles = calloc((size_t)tile_count, sizeof(Tile));
    blurred->nodes = calloc((size_t)tile_count, sizeof(float[TILE_NODES]));
    if (!blurred->flux || !blurred->blocks || !blurred->tiles || !blurred->nodes) {
        lid_blurred_frame_destroy(blurred);
        return NULL;
    }
    for (int i = 0; i < tile_count; i++) {
        blurred->tiles[i] =
            plan_tile(imager, i % blurred->tile_columns * TILE, i / blurred->tile_columns * TILE);
    }
    for (int i = 0; imager->gamma != 1 && i <= WHITE; i++) {
        blurred->flux_of_value[i] =
            (uint16_t)(WHITE * lid_flux_of_value((float)i / WHITE, imager->gamma) + 0.5f);
    }
    lid_blurred_frame_set(blurred, NULL);
    return blurred;
}

void lid_blurred_frame_destroy(lid_blurred_frame *blurred)
{
    if (blurred) {
        free(blurred->flux);
        free(blurred->blocks);
        free(blurred->tiles);
        free(blurred->nodes);
        free(blurred);
    }
}

/* Leaves a row of the frame in blurred->line, as flux. */
static void read_line(lid_blurred_frame *blurred, const lid_frame *frame, size_t row)
{
    uint16_t *restrict line = blurred->line;
    size_t count = frame->columns;
    if (frame->format == LID_FRAME_U8) {
        const uint8_t *restrict values = lid_frame_row(frame, row);
        for (size_t i = 0; i < count; i++) {
            line[i] = (uint16_t)(values[i] << 8 | values[i]);
        }
    } else if (frame->format == LID_FRAME_U16) {
        memcpy(line, lid_frame_row(frame, row), count * sizeof *line);
    } else {
        const float *restrict values = lid_frame_row(frame, row);
        for (size_t i = 0; i < count; i++) {
            line[i] = (uint16_t)(WHITE * CLAMP(values[i], 0, 1) + 0.5f);
        }
    }
    for (size_t i = 0; blurred->imager->gamma != 1 && i < count; i++) {
        line[i] = blurred->flux_of_value[line[i]];
    }
}

static bool store_line(lid_blurred_frame *blurred, size_t row)
{
    uint16_t *stored = blurred->flux + row * blurred->stride;
    size_t size = blurred->stride * sizeof *stored;
    if (memcmp(stored, blurred->line, size) == 0) {
        return false;
    }
    Block *block = blurred->blocks + row / BLOCK * (size_t)blurred->block_columns;
    for (size_t left = 0; left < blurred->stride; left += BLOCK, block++) {
        block->has_changed = block->has_changed || memcmp(stored + left, blurred->line + left,
                                                          sizeof(uint16_t[BLOCK])) != 0;
    }
    memcpy(stored, blurred->line, size);
    return true;
}

/* A block at the frame's edge is padded with black, so it counts as plain only if it is all black.
 * The result is still right, and only takes a blur that was not needed. */
VECTORISED static void survey_block(Block *block, const uint16_t *flux, size_t stride)
{
    uint32_t sum = 0;
    uint32_t differing_bits = 0;
    for (size_t row = 0; row < BLOCK; row++) {
        KEEP_LOOP
        for (size_t column = 0; column < BLOCK; column++) {
            sum += flux[row * stride + column];
            differing_bits |= (uint32_t)(flux[row * stride + column] ^ flux[0]);
        }
    }
    block->sum = sum;
    block->is_plain = differing_bits == 0;
}

static void survey_blocks(lid_blurred_frame *blurred)
{
    Block *block = blurred->blocks;
    uint64_t sum = 0;
    for (size_t top = 0; top < (size_t)blurred->rows; top += BLOCK) {
        for (size_t left = 0; left < blurred->stride; left += BLOCK, block++) {
            if (block->has_changed) {
                survey_block(block, blurred->flux + top * blurred->stride + left, blurred->stride);
            }
            sum += block->sum;
        }
    }
    blurred->mean = (float)((double)sum / WHITE / blurred->columns / blurred->rows);
}

/* Sets the tile's plain_flux, and tells whether anything within its reach has changed. */
static bool survey_tile(const lid_blurred_frame *blurred, Tile *tile, int left, int top)
{
    int first_column = MAX(left - tile->reach_x, 0) / BLOCK;
    int end_column = divide_up(MIN(left + TILE + tile->reach_x, blurred->columns), BLOCK);
    int first_row = MAX(top - tile->reach_y, 0) / BLOCK;
    int end_row = divide_up(MIN(top + TILE + tile->reach_y, blurred->rows), BLOCK);
    uint32_t first_sum = blurred->blocks[first_row * blurred->block_columns + first_column].sum;
    bool has_changed = false;
    bool is_plain = true;
    for (int row = first_row; row < end_row; row++) {
        for (int column = first_column; column < end_column; column++) {
            const Block *block = &blurred->blocks[row * blurred->block_columns + column];
            has_changed = has_changed || block->has_changed;
            is_plain = is_plain && block->is_plain && block->sum == first_sum;
        }
    }
    tile->plain_flux = is_plain ? (float)first_sum / (BLOCK * BLOCK * WHITE) : -1;
    return has_changed;
}

/* Half of a symmetric kernel, for a node on the edge between two pixels. */
typedef struct Kernel {
    float weights[MOST_REACH];
    int reach;
} Kernel;

static void fill_kernel(Kernel *kernel, float sigma, int reach, float scale)
{
    kernel->reach = reach;
    float before = 0;
    for (int i = 0; i < reach; i++) {
        float up_to = lid_gaussian_share((float)(i + 1), sigma);
        kernel->weights[i] = scale * (up_to - before);
        before = up_to;
    }
}

/* A vector of a third of LANES. GCC and Clang map it to the vectors that the processor has. */
typedef float Eight __attribute__((vector_size(8 * sizeof(float)), aligned(sizeof(float))));

/* Blurs values that lie `step` apart. out[i] is the result on the edge just before in[i]. The
 * number of values that it writes is rounded up to a multiple of LANES. */
VECTORISED static void convolve(float *restrict out, const float *restrict in, ptrdiff_t step,
                                const Kernel *kernel, int count)
{
    for (int first = 0; first < count; first += LANES) {
        Eight low = {0};
        Eight middle = {0};
        Eight high = {0};
        const float *after = in + first;
        const float *before = after;
        for (int tap = 0; tap < kernel->reach; tap++, after += step) {
            before -= step;
            const Eight *left = (const Eight *)before;
            const Eight *right = (const Eight *)after;
            low += kernel->weights[tap] * (left[0] + right[0]);
            middle += kernel->weights[tap] * (left[1] + right[1]);
            high += kernel->weights[tap] * (left[2] + right[2]);
        }
        Eight *sums = (Eight *)(out + first);
        sums[0] = low;
        sums[1] = middle;
        sums[2] = high;
    }
}

/* Copies `count` values as floats, from column `left` on. Beyond the row's ends, its first and last
 * pixels are repeated. */
VECTORISED static void widen_row(float *restrict out, const uint16_t *restrict row, int columns,
                                 int left, int count)
{
    for (int first = 0; first < count; first += LANES) {
        if (left + first >= 0 && left + first + LANES <= columns) {
            for (int lane = 0; lane < LANES; lane++) {
                out[first + lane] = row[left + first + lane];
            }
            continue;
        }
        KEEP_LOOP
        for (int lane = 0; lane < LANES; lane++) {
            out[first + lane] = row[CLAMP(left + first + lane, 0, columns - 1)];
        }
    }
}

static void blur_tile(lid_blurred_frame *blurred, const Tile *tile, int left, int top, float *nodes)
{
    int width = divide_up(TILE + 2 * tile->reach_x, LANES) * LANES;
    float *patch = blurred->patch;
    for (int row = -tile->reach_y; row < TILE + tile->reach_y; row++, patch += width) {
        size_t stored_row = (size_t)CLAMP(top + row, 0, blurred->rows - 1);
        widen_row(patch, blurred->flux + stored_row * blurred->stride, blurred->columns,
                  left - tile->reach_x, width);
    }
    Kernel across;
    Kernel down;
    fill_kernel(&across, tile->sigma.x, tile->reach_x, 1.0f / WHITE);
    fill_kernel(&down, tile->sigma.y, tile->reach_y, 1);
    for (ptrdiff_t row = 0; row <= TILE; row += tile->row_step, nodes += NODE_STRIDE) {
        convolve(blurred->blurred_line, blurred->patch + (tile->reach_y + row) * width, width,
                 &down, width);
        convolve(nodes, blurred->blurred_line + tile->reach_x, 1, &across, TILE + 1);
    }
}

bool lid_blurred_frame_set(lid_blurred_frame *blurred, const lid_frame *frame)
{
    memset(blurred->line, UINT8_MAX, (size_t)blurred->columns * sizeof *blurred->line);
    bool has_changed = false;
    for (size_t row = 0; row < (size_t)blurred->rows; row++) {
        if (frame) {
            read_line(blurred, frame, row);
        }
        has_changed |= store_line(blurred, row);
    }
    survey_blocks(blurred);
    Tile *tile = blurred->tiles;
    float *nodes = blurred->nodes;
    for (int top = 0; top < blurred->rows; top += TILE) {
        for (int left = 0; left < blurred->columns; left += TILE, tile++, nodes += TILE_NODES) {
            if (survey_tile(blurred, tile, left, top) && tile->plain_flux < 0 && tile->row_step) {
                blur_tile(blurred, tile, left, top, nodes);
            }
        }
    }
    for (int i = 0; i < blurred->block_columns * blurred->block_rows; i++) {
        blurred->blocks[i].has_changed = false;
    }
    return has_changed;
}

lid_frame lid_blurred_frame_flux(const lid_blurred_frame *blurred)
{
    return (lid_frame){blurred->flux, LID_FRAME_U16, (uint32_t)blurred->columns,
                       (uint32_t)blurred->rows, blurred->stride * sizeof *blurred->flux};
}

static ptrdiff_t tile_number(const lid_blurred_frame *blurred, lid_pixel pixel)
{
    return MIN((int)pixel.y, blurred->rows - 1) / TILE * blurred->tile_columns +
           MIN((int)pixel.x, blurred->columns - 1) / TILE;
}

bool lid_blurred_frame_is_plain(const lid_blurred_frame *blurred, lid_pixel pixel)
{
    return blurred->tiles[tile_number(blurred, pixel)].plain_flux >= 0;
}

static float local_at(const lid_blurred_frame *blurred, lid_pixel pixel)
{
    int column = MIN((int)pixel.x, blurred->columns - 1);
    int row = MIN((int)pixel.y, blurred->rows - 1);
    ptrdiff_t number = tile_number(blurred, pixel);
    const Tile *tile = &blurred->tiles[number];
    if (tile->plain_flux >= 0) {
        return tile->plain_flux;
    }
    if (tile->row_step == 0) {
        lid_frame flux = lid_blurred_frame_flux(blurred);
        return lid_frame_local(blurred->imager, &flux, 1, pixel);
    }
    int halvings = tile->row_step - 1;
    ptrdiff_t node_row = row % TILE >> halvings;
    const float *upper =
        blurred->nodes + number * TILE_NODES + node_row * NODE_STRIDE + column % TILE;
    const float *lower = upper + NODE_STRIDE;
    float across = pixel.x - (float)column;
    float down = (pixel.y - (float)(row >> halvings << halvings)) / (float)tile->row_step;
    float above = upper[0] + across * (upper[1] - upper[0]);
    float below = lower[0] + across * (lower[1] - lower[0]);
    return above + down * (below - above);
}

float lid_blurred_frame_share(const lid_blurred_frame *blurred, lid_pixel pixel)
{
    const lid_imager *imager = blurred->imager;
    float local = lid_imager_holds(imager, pixel) ? local_at(blurred, pixel) : blurred->mean;
    return lid_imager_share(imager, local, blurred->mean);
}

float lid_blurred_frame_mean(const lid_blurred_frame *blurred)
{
    return blurred->mean;
}

void lid_blurred_frame_sample_row(const lid_blurred_frame *blurred, int row, int step, float *flux)
{
    int tile_row = MIN(row, blurred->rows - 1) / TILE;
    int row_in_tile = row - tile_row * TILE;
    int column = 0;
    for (ptrdiff_t across = 0; across < blurred->tile_columns; across++) {
        ptrdiff_t number = (ptrdiff_t)tile_row * blurred->tile_columns + across;
        const Tile *tile = &blurred->tiles[number];
        int end = MIN((int)(across + 1) * TILE, blurred->columns);
        bool has_nodes =
            tile->plain_flux < 0 && tile->row_step > 0 && row_in_tile % tile->row_step == 0;
        if (has_nodes) {
            const float *nodes = blurred->nodes + number * TILE_NODES +
                                 (ptrdiff_t)(row_in_tile / tile->row_step) * NODE_STRIDE;
            for (; column < end; column += step) {
                *flux++ = nodes[column - across * TILE];
            }
        }
        for (; tile->plain_flux >= 0 && column < end; column += step) {
            *flux++ = tile->plain_flux;
        }
        for (; column < end; column += step) {
            *flux++ = local_at(blurred, (lid_pixel){(float)column, (float)row});
        }
    }
    *flux = local_at(blurred, (lid_pixel){(float)blurred->columns, (float)row});
}
