/* The problem: keep a measurement exactly, in few bytes. Floats hardly compress, because their low
 * bits look random.
 *
 * But a lab prints few decimals. So we look for the fewest decimals with which every value is a
 * whole number, and fall back on the floats' bits if there are none. Each row is cut into blocks.
 * For each block we try several ways to predict it from the rows before, and keep the one that
 * leaves the least residuals. The blocks are then sorted into groups by the size of their
 * residuals, and each byte of each group goes into a stream of its own. That lets zstd give each
 * stream a Huffman code that suits it. */
#include "formats/lamp/value_coder.h"

#include "base/half.h"
#include "base/maths.h"

enum {
    BLOCK = 32,
    MAX_DECIMALS = 6,
    RAW_BITS = 255,
    PAST_ROWS = 4,
    EDGE = 2
};

typedef enum Predictor {
    PREDICT_ZERO,         /* for darkness with clipped noise */
    PREDICT_ROW,          /* the row before */
    PREDICT_SLOPE,        /* a line through the two rows before */
    PREDICT_MEAN,         /* for a flat and noisy area */
    PREDICT_SMOOTH_SLOPE, /* for a sloped and noisy area */
    PREDICTOR_COUNT
} Predictor;

static const uint8_t group_bytes[VALUE_GROUPS] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4};
static const double units_cd[MAX_DECIMALS + 1] = {1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6};

/* The latest rows as whole numbers, newest first. `smooth` has the same rows, summed across with
 * the weights 1 2 2 2 1. */
typedef struct History {
    size_t width;
    uint32_t *row; /* the row that is being coded */
    uint32_t *past[PAST_ROWS];
    uint32_t *smooth[PAST_ROWS];
    uint32_t *memory;
} History;

static bool history_create(History *history, size_t width)
{
    size_t stride = width + BLOCK + 2 * (size_t)EDGE;
    *history = (History){.width = width};
    history->memory = calloc((1 + 2 * (size_t)PAST_ROWS) * stride, sizeof(uint32_t));
    if (!history->memory) {
        return false;
    }
    history->row = history->memory + EDGE;
    for (size_t i = 0; i < PAST_ROWS; i++) {
        history->past[i] = history->row + (1 + i) * stride;
        history->smooth[i] = history->row + (1 + PAST_ROWS + i) * stride;
    }
    return true;
}

VECTORISED static void history_advance(History *history)
{
    size_t width = history->width;
    uint32_t *row = history->row;
    uint32_t *restrict smooth = history->smooth[PAST_ROWS - 1];
    row[-2] = row[-1] = row[0];
    row[width + 1] = row[width] = row[width - 1];
    for (size_t x = 0; x < width; x++) {
        const uint32_t *at = row + x;
        smooth[x] = at[-2] + 2 * (at[-1] + at[0] + at[1]) + at[2];
    }
    history->row = history->past[PAST_ROWS - 1];
    for (size_t i = PAST_ROWS - 1; i > 0; i--) {
        history->past[i] = history->past[i - 1];
        history->smooth[i] = history->smooth[i - 1];
    }
    history->past[0] = row;
    history->smooth[0] = smooth;
}

/* All arithmetic wraps. */
ALWAYS_INLINE uint32_t predict(const History *history, size_t x, Predictor predictor)
{
    uint32_t *const *smooth = history->smooth;
    switch (predictor) {
    case PREDICT_ROW:
        return history->past[0][x];
    case PREDICT_SLOPE:
        return 2 * history->past[0][x] - history->past[1][x];
    case PREDICT_MEAN:
        return (smooth[0][x] + smooth[1][x] + 8) >> 4;
    case PREDICT_SMOOTH_SLOPE:
        return (uint32_t)((int32_t)(2 * smooth[0][x] + smooth[1][x] - smooth[3][x] + 8) >> 4);
    default:
        return 0;
    }
}

static inline uint32_t fold_sign(uint32_t difference)
{
    return (difference << 1) ^ (0U - (difference >> 31));
}

static inline uint32_t unfold_sign(uint32_t folded)
{
    return (folded >> 1) ^ (0U - (folded & 1));
}

static inline float number_to_cd(uint32_t number, double unit_cd)
{
    return (float)((int32_t)number * unit_cd);
}

/* False if a value does not come back exactly. */
VECTORISED static bool row_to_numbers(uint32_t *restrict numbers, const float *cd, size_t width,
                                      int decimals)
{
    if (decimals == RAW_BITS) {
        memcpy(numbers, cd, width * sizeof *cd);
        return true;
    }
    double unit_cd = units_cd[decimals];
    double per_cd = rint(1 / unit_cd);
    uint32_t largest_bits = lid_float_bits((float)(1e9 * unit_cd));
    uint32_t wrong_bits = 0;
    for (size_t x = 0; x < width; x++) {
        uint32_t bits = lid_float_bits(cd[x]);
        numbers[x] = (uint32_t)(int32_t)(lid_bits_float(MIN(bits, largest_bits)) * per_cd + 0.5);
        wrong_bits |= lid_float_bits(number_to_cd(numbers[x], unit_cd)) ^ bits;
    }
    return wrong_bits == 0;
}

/* False if a value is negative, too large or not a number. */
VECTORISED static bool numbers_to_row(float *restrict cd, const uint32_t *numbers, size_t width,
                                      int decimals)
{
    if (decimals == RAW_BITS) {
        memcpy(cd, numbers, width * sizeof *cd);
    } else {
        for (size_t x = 0; x < width; x++) {
            cd[x] = number_to_cd(numbers[x], units_cd[decimals]);
        }
    }
    uint32_t highest_bits = 0;
    for (size_t x = 0; x < width; x++) {
        uint32_t bits = lid_float_bits(cd[x]);
        highest_bits = MAX(highest_bits, bits);
    }
    return highest_bits <= lid_float_bits((float)MAX_INTENSITY_CD);
}

static size_t blocks_in(size_t width)
{
    return (width + BLOCK - 1) / BLOCK;
}

/* Encoding */

typedef struct Residuals {
    uint32_t folded[BLOCK];
    uint32_t sum;
} Residuals;

ALWAYS_INLINE unsigned choose_group(const Residuals *residuals, Predictor predictor, size_t count)
{
    static const uint32_t sums_below[] = {40, 80, 112, 160, 280, 560, 1200};
    uint32_t all_bits = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        all_bits |= residuals->folded[i];
    }
    if (all_bits >> 16) {
        return all_bits >> 24 ? 15 : 14;
    }
    if (all_bits >> 8) {
        return all_bits >> 10 ? 13 : 12;
    }
    uint32_t sum = count == BLOCK ? residuals->sum : residuals->sum * BLOCK / (uint32_t)count;
    if (predictor == PREDICT_ZERO) {
        return (unsigned)((sum >= 70) + (sum >= 100) + (sum >= 140));
    }
    unsigned group = 4;
    for (size_t i = 0; i < COUNT_OF(sums_below); i++) {
        group += sum >= sums_below[i];
    }
    return group;
}

/* This always does a whole block, so that it vectorises. Rows are padded to allow that. */
ALWAYS_INLINE void try_predictor(Residuals *restrict residuals, const History *history,
                                 size_t first, size_t count, Predictor predictor)
{
    uint32_t sum = 0;
    for (uint32_t i = 0; i < BLOCK; i++) {
        uint32_t inside = i < (uint32_t)count ? UINT32_MAX : 0;
        uint32_t miss = history->row[first + i] - predict(history, first + i, predictor);
        residuals->folded[i] = fold_sign(miss) & inside;
        sum += MIN(residuals->folded[i], 1U << 26);
    }
    residuals->sum = sum;
}

typedef struct Streams {
    Buffer modes;
    Buffer planes[VALUE_GROUPS][4];
} Streams;

ALWAYS_INLINE uint8_t encode_block(Streams *streams, const History *history, size_t first)
{
    size_t count = MIN(history->width - first, (size_t)BLOCK);
    Residuals tries[PREDICTOR_COUNT];
    Predictor chosen = PREDICT_ZERO;
    uint32_t least_cost = UINT32_MAX;
#pragma GCC unroll 8
    for (Predictor predictor = 0; predictor < PREDICTOR_COUNT; predictor++) {
        try_predictor(&tries[predictor], history, first, count, predictor);
        /* Without a prediction no residual is negative, so its sign bit costs nothing. That makes
         * this choice cheaper than its sum suggests. */
        uint32_t sum = tries[predictor].sum;
        uint32_t cost = predictor == PREDICT_ZERO ? sum - sum / 8 * 3 : sum;
        chosen = cost < least_cost ? predictor : chosen;
        least_cost = MIN(cost, least_cost);
    }
    unsigned group = choose_group(&tries[chosen], chosen, count);
    for (unsigned plane = 0; plane < group_bytes[group]; plane++) {
        uint8_t bytes[BLOCK];
        for (size_t i = 0; i < BLOCK; i++) {
            bytes[i] = (uint8_t)(tries[chosen].folded[i] >> (8 * plane));
        }
        buffer_add(&streams->planes[group][plane], bytes, count);
    }
    return (uint8_t)(chosen << 4 | group);
}

VECTORISED static void encode_row(Streams *streams, const History *history)
{
    uint8_t *modes = buffer_extend(&streams->modes, blocks_in(history->width));
    for (size_t first = 0; modes && first < history->width; first += BLOCK) {
        modes[first / BLOCK] = encode_block(streams, history, first);
    }
}

static void move_stream(Buffer *out, ValueStreams *ends, Buffer *stream, bool keep)
{
    if (keep && stream->count > 0) {
        buffer_add(out, stream->items, stream->count);
        ends->ends[ends->count++] = out->count;
    }
    out->failed |= stream->failed;
    buffer_free(stream);
}

/* False, with nothing appended, if the values need more decimals. */
static bool encode_with(Buffer *out, ValueStreams *ends, const Distribution *table, int decimals)
{
    size_t width = table->h.count;
    History history;
    if (!history_create(&history, width)) {
        out->failed = true;
        return true;
    }
    Streams streams = {0};
    BUFFER_ADD_AS(&streams.modes, uint8_t, decimals);
    bool exact = true;
    for (size_t y = 0; exact && y < table->v.count; y++) {
        exact = row_to_numbers(history.row, table->cd + y * width, width, decimals);
        if (exact) {
            encode_row(&streams, &history);
            history_advance(&history);
        }
    }
    move_stream(out, ends, &streams.modes, exact);
    for (size_t group = 0; group < VALUE_GROUPS; group++) {
        for (size_t plane = 0; plane < group_bytes[group]; plane++) {
            move_stream(out, ends, &streams.planes[group][plane], exact);
        }
    }
    free(history.memory);
    return exact;
}

void values_encode(Buffer *out, ValueStreams *streams, const Distribution *table)
{
    streams->count = 0;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        if (encode_with(out, streams, table, decimals)) {
            return;
        }
    }
    encode_with(out, streams, table, RAW_BITS);
}

/* Decoding */

typedef struct Planes {
    const uint8_t *next[VALUE_GROUPS][4];
} Planes;

static bool find_planes(Planes *planes, lid_cursor *in, const uint8_t *modes,
                        const Distribution *table)
{
    size_t counts[VALUE_GROUPS] = {0};
    for (size_t y = 0; y < table->v.count; y++) {
        for (size_t first = 0; first < table->h.count; first += BLOCK, modes++) {
            if (*modes >> 4 >= PREDICTOR_COUNT) {
                return false;
            }
            counts[*modes & 15] += MIN(table->h.count - first, (size_t)BLOCK);
        }
    }
    for (size_t group = 0; group < VALUE_GROUPS; group++) {
        for (size_t plane = 0; plane < group_bytes[group]; plane++) {
            planes->next[group][plane] = lid_cursor_take(in, counts[group]);
        }
    }
    return !in->overrun && in->left == 0;
}

ALWAYS_INLINE void add_predictions(uint32_t *restrict row, const uint32_t *restrict folded,
                                   const History *history, size_t first, Predictor predictor)
{
    for (size_t i = 0; i < BLOCK; i++) {
        row[i] = predict(history, first + i, predictor) + unfold_sign(folded[i]);
    }
}

ALWAYS_INLINE void decode_block(const History *history, size_t first, uint8_t mode, Planes *planes)
{
    size_t count = MIN(history->width - first, (size_t)BLOCK);
    uint32_t folded[BLOCK] = {0};
    for (unsigned plane = 0; plane < group_bytes[mode & 15]; plane++) {
        const uint8_t *bytes = planes->next[mode & 15][plane];
        /* A loop of a fixed length is much the faster. */
        uint8_t padded[BLOCK] = {0};
        bytes = count < BLOCK ? memcpy(padded, bytes, count) : bytes;
        for (size_t i = 0; i < BLOCK; i++) {
            folded[i] |= (uint32_t)bytes[i] << (8 * plane);
        }
        planes->next[mode & 15][plane] += count;
    }
    /* A loop for each predictor, so that each one vectorises. */
    uint32_t *row = history->row + first;
    switch (mode >> 4) {
    case PREDICT_ROW:
        add_predictions(row, folded, history, first, PREDICT_ROW);
        break;
    case PREDICT_SLOPE:
        add_predictions(row, folded, history, first, PREDICT_SLOPE);
        break;
    case PREDICT_MEAN:
        add_predictions(row, folded, history, first, PREDICT_MEAN);
        break;
    case PREDICT_SMOOTH_SLOPE:
        add_predictions(row, folded, history, first, PREDICT_SMOOTH_SLOPE);
        break;
    default:
        add_predictions(row, folded, history, first, PREDICT_ZERO);
    }
}

VECTORISED static void decode_row(const History *history, const uint8_t *modes, Planes *planes)
{
    for (size_t first = 0; first < history->width; first += BLOCK) {
        decode_block(history, first, modes[first / BLOCK], planes);
    }
}

bool values_decode(Distribution *table, lid_cursor *in)
{
    size_t width = table->h.count;
    int decimals = lid_cursor_u8(in);
    const uint8_t *modes = lid_cursor_take(in, blocks_in(width) * table->v.count);
    Planes planes;
    History history;
    if (!modes || (decimals > MAX_DECIMALS && decimals != RAW_BITS) ||
        !find_planes(&planes, in, modes, table) || !history_create(&history, width)) {
        return false;
    }
    bool ok = true;
    for (size_t y = 0; ok && y < table->v.count; y++) {
        decode_row(&history, modes + y * blocks_in(width), &planes);
        ok = numbers_to_row(table->cd + y * width, history.row, width, decimals);
        history_advance(&history);
    }
    free(history.memory);
    return ok;
}
