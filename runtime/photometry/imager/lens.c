#include "photometry/imager/lens.h"

#include "base/nodes.h"

enum {
    LAST = LID_LENS_SIDE - 1,
    MIDDLE = LAST / 2,
    TERM_COUNT = 21
};

/* A term is left out if, at the dots, less than this share of it differs from a mix of the earlier
 * terms. Noise would then decide its coefficient. */
#define LEAST_NEW_SHARE 0.03

/* The powers of u and v. Within a degree the mixed terms come first, as a lens has them. */
static const int powers[TERM_COUNT][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {2, 0}, {0, 2}, {2, 1},
                                          {1, 2}, {3, 0}, {0, 3}, {2, 2}, {3, 1}, {1, 3}, {4, 0},
                                          {0, 4}, {3, 2}, {2, 3}, {4, 1}, {1, 4}, {5, 0}, {0, 5}};

static lid_pixel node_pixel(const lid_imager *optics, size_t node)
{
    size_t row = node / LID_LENS_SIDE;
    return (lid_pixel){(float)(node % LID_LENS_SIDE * optics->columns) / LAST,
                       (float)(row * optics->rows) / LAST};
}

static Angles angles_at(const lid_imager *optics, lid_pixel pixel)
{
    lid_angles at = lid_imager_angles(optics, pixel);
    return (Angles){at.h_deg, at.v_deg};
}

void lens_span_field(Imager *imager, Window field)
{
    for (size_t row = 0; row <= LAST; row++) {
        for (size_t column = 0; column <= LAST; column++) {
            imager->to_angles[row * LID_LENS_SIDE + column] =
                (lid_angles){(float)mix(field.left_deg, field.right_deg, (double)column / LAST),
                             (float)mix(field.top_deg, field.bottom_deg, (double)row / LAST)};
        }
    }
}

static double term_at(const lid_imager *optics, size_t term, lid_pixel pixel)
{
    return pow(2.0 * pixel.x / optics->columns - 1, powers[term][0]) *
           pow(2.0 * pixel.y / optics->rows - 1, powers[term][1]);
}

/* Each polynomial is kept as its values at the dots, followed by its values at the lens's nodes.
 * Inner products use only the dots, but sums change both, so the fit comes out at the nodes too. */
typedef struct Basis {
    double *values; /* `length` for each polynomial */
    size_t count, dot_count, length;
} Basis;

static double product_at_dots(const Basis *basis, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < basis->dot_count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* One step of modified Gram-Schmidt. NULL if the term is left out. */
static const double *add_term(Basis *basis, const lid_imager *optics, const LensDot *dots,
                              size_t term)
{
    double *next = basis->values + basis->count * basis->length;
    for (size_t i = 0; i < basis->length; i++) {
        bool is_dot = i < basis->dot_count;
        next[i] = term_at(optics, term,
                          is_dot ? dots[i].pixel : node_pixel(optics, i - basis->dot_count));
    }
    double size_before = sqrt(product_at_dots(basis, next, next));
    for (const double *earlier = basis->values; earlier < next; earlier += basis->length) {
        double overlap = product_at_dots(basis, next, earlier);
        for (size_t i = 0; i < basis->length; i++) {
            next[i] -= overlap * earlier[i];
        }
    }
    double size = sqrt(product_at_dots(basis, next, next));
    /* If the dots lie along a line through the middle, a term can be tiny and yet unlike all the
     * earlier ones. It is left out then too. */
    double least_size = LEAST_NEW_SHARE * fmax(size_before, 0.03 * sqrt((double)basis->dot_count));
    if (size <= least_size) {
        return NULL;
    }
    for (size_t i = 0; i < basis->length; i++) {
        next[i] /= size;
    }
    basis->count++;
    return next;
}

static void find_worst_dot(const lid_imager *optics, const LensDot *dots, size_t count,
                           LensFit *fit)
{
    for (size_t i = 0; i < count; i++) {
        Angles at = angles_at(optics, dots[i].pixel);
        double miss_deg = hypot(at.h_deg - dots[i].at.h_deg, at.v_deg - dots[i].at.v_deg);
        if (miss_deg > fit->worst_miss_deg) {
            fit->worst_miss_deg = miss_deg;
            fit->worst_dot = i;
        }
    }
}

bool lens_fit_dots(Imager *imager, const LensDot *dots, size_t count, LensFit *fit,
                   lid_error *error)
{
    *fit = (LensFit){0};
    Basis basis = {.dot_count = count, .length = count + LID_LENS_NODES};
    basis.values = calloc(TERM_COUNT * basis.length + 2 * count, sizeof(double));
    if (!basis.values) {
        return lid_fail_memory(error);
    }
    double *h_miss_deg = basis.values + TERM_COUNT * basis.length;
    double *v_miss_deg = h_miss_deg + count;
    for (size_t i = 0; i < count; i++) {
        Angles at = angles_at(&imager->optics, dots[i].pixel);
        h_miss_deg[i] = dots[i].at.h_deg - at.h_deg;
        v_miss_deg[i] = dots[i].at.v_deg - at.v_deg;
    }
    for (size_t term = 0; term < TERM_COUNT; term++) {
        const double *values = add_term(&basis, &imager->optics, dots, term);
        fit->spans_frame |= term == 2 && basis.count == 3;
        double h_deg = values ? product_at_dots(&basis, values, h_miss_deg) : 0;
        double v_deg = values ? product_at_dots(&basis, values, v_miss_deg) : 0;
        for (size_t node = 0; values && node < LID_LENS_NODES; node++) {
            imager->to_angles[node].h_deg += (float)(h_deg * values[count + node]);
            imager->to_angles[node].v_deg += (float)(v_deg * values[count + node]);
        }
    }
    free(basis.values);
    find_worst_dot(&imager->optics, dots, count, fit);
    return true;
}

void lens_turn(Imager *imager, Orientation turn)
{
    for (lid_angles *node = imager->to_angles; node < imager->to_angles + LID_LENS_NODES; node++) {
        Direction own = direction_of(GEOMETRY_A, (Angles){node->h_deg, node->v_deg});
        Angles seen = angles_of(GEOMETRY_A, orientation_apply(&turn, own));
        *node = (lid_angles){(float)seen.h_deg, (float)seen.v_deg};
    }
}

Window lens_field(const lid_imager *optics)
{
    const lid_angles *middle_row = optics->to_angles + (size_t)MIDDLE * LID_LENS_SIDE;
    const lid_angles *middle_column = optics->to_angles + MIDDLE;
    return (Window){middle_row[0].h_deg, middle_row[LAST].h_deg,
                    middle_column[(size_t)LAST * LID_LENS_SIDE].v_deg, middle_column[0].v_deg};
}

bool lens_number_as_seen(Imager *imager)
{
    Window field = lens_field(&imager->optics);
    bool reverses_columns = field.left_deg > field.right_deg;
    bool reverses_rows = field.bottom_deg > field.top_deg;
    for (size_t node = 0; node < LID_LENS_NODES; node++) {
        size_t column = node % LID_LENS_SIDE;
        size_t row = node / LID_LENS_SIDE;
        size_t other = (reverses_rows ? LAST - row : row) * LID_LENS_SIDE +
                       (reverses_columns ? LAST - column : column);
        if (other > node) {
            lid_angles kept = imager->to_angles[node];
            imager->to_angles[node] = imager->to_angles[other];
            imager->to_angles[other] = kept;
        }
    }
    return reverses_columns || reverses_rows;
}

/* Everywhere, rows must run more to the right than up or down, and columns more down than aside. */
static bool is_upright(const Imager *imager)
{
    for (size_t node = 0; node < LID_LENS_NODES; node++) {
        const lid_angles *at = &imager->to_angles[node];
        if (node % LID_LENS_SIDE < LAST &&
            !(at[1].h_deg - at->h_deg > fabsf(at[1].v_deg - at->v_deg))) {
            return false;
        }
        if (node / LID_LENS_SIDE < LAST &&
            !(at->v_deg - at[LID_LENS_SIDE].v_deg > fabsf(at[LID_LENS_SIDE].h_deg - at->h_deg))) {
            return false;
        }
    }
    return true;
}

/* Newton's method, from the frame's middle. */
static lid_pixel find_pixel(const lid_imager *optics, Angles wanted)
{
    enum {
        STEPS = 10
    };
    lid_pixel cell = {(float)optics->columns / LAST, (float)optics->rows / LAST};
    lid_pixel pixel = {MIDDLE * cell.x, MIDDLE * cell.y};
    for (int i = 0; i < STEPS; i++) {
        Angles at = angles_at(optics, pixel);
        Angles right = angles_at(optics, (lid_pixel){pixel.x + cell.x, pixel.y});
        Angles below = angles_at(optics, (lid_pixel){pixel.x, pixel.y + cell.y});
        Angles across = {right.h_deg - at.h_deg, right.v_deg - at.v_deg};
        Angles down = {below.h_deg - at.h_deg, below.v_deg - at.v_deg};
        Angles miss = {wanted.h_deg - at.h_deg, wanted.v_deg - at.v_deg};
        double area = across.h_deg * down.v_deg - across.v_deg * down.h_deg;
        double x = pixel.x + cell.x * (miss.h_deg * down.v_deg - miss.v_deg * down.h_deg) / area;
        double y =
            pixel.y + cell.y * (across.h_deg * miss.v_deg - across.v_deg * miss.h_deg) / area;
        double far = 4.0 * LID_MAX_FRAME_SIDE;
        pixel = (lid_pixel){(float)CLAMP(x, -far, far), (float)CLAMP(y, -far, far)};
    }
    return pixel;
}

static Window lens_bounds(const Imager *imager)
{
    Window bounds = lens_field(&imager->optics);
    for (size_t node = 0; node < LID_LENS_NODES; node++) {
        lid_angles at = imager->to_angles[node];
        bounds = window_union(bounds, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
    }
    return bounds;
}

/* Whether the two tables agree, and the blur is within liblid's limit. */
static bool check_nodes(const lid_imager *optics, lid_error *error)
{
    for (size_t node = 0; node < LID_LENS_NODES; node++) {
        lid_pixel pixel = node_pixel(optics, node);
        lid_pixel back = lid_imager_pixel(optics, optics->to_angles[node]);
        if (fabsf(back.x - pixel.x) > 0.002f * (float)optics->columns ||
            fabsf(back.y - pixel.y) > 0.002f * (float)optics->rows) {
            return lid_fail(error, NULL, 0, "the lens distorts too much near column %.0f, row %.0f",
                            pixel.x, pixel.y);
        }
        lid_pixel sigma = lid_imager_blur(optics, pixel);
        if (MAX(sigma.x, sigma.y) >= LID_MAX_BLUR_PIXELS) {
            return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                               "the blur is past the limit of %d pixels; it is in degrees",
                               LID_MAX_BLUR_PIXELS);
        }
    }
    return true;
}

bool lens_finish(Imager *imager, lid_error *error)
{
    const Window ahead = {-90, 90, -80, 80};
    const double least_span_deg = 0.01;
    if (!is_upright(imager)) {
        return lid_fail(error, NULL, 0,
                        "the lens folds the frame over, or turns it by 45° or more");
    }
    Window bounds = lens_bounds(imager);
    double width_deg = bounds.right_deg - bounds.left_deg;
    double height_deg = bounds.top_deg - bounds.bottom_deg;
    if (window_sides_apart(window_union(bounds, ahead), ahead) > 0 ||
        fmin(width_deg, height_deg) < least_span_deg) {
        return lid_fail(error, NULL, 0,
                        "the frame must span at least 0.01°, within H ±90° and V ±80°");
    }
    lid_grid *grid = &imager->optics.lens_grid;
    *grid = (lid_grid){LID_LENS_SIDE,    LID_LENS_SIDE,     bounds.left_deg,
                       width_deg / LAST, bounds.bottom_deg, height_deg / LAST};
    for (size_t node = 0; node < LID_LENS_NODES; node++) {
        imager->to_pixel[node] = find_pixel(
            &imager->optics, grid_angles(grid, node % LID_LENS_SIDE, node / LID_LENS_SIDE));
    }
    return check_nodes(&imager->optics, error);
}
