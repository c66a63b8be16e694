#include "scene/builders/ground/marks.h"

#include "base/maths.h"

/* Far away a pixel is wide, so a strip also carries the lines that are this close beside it. */
#define NEAR_M 1.0
#define TOUCHING_M 0.05

enum {
    LANES_SEARCHED = 4 /* on each side, since lanes of no width may lie between */
};

/* A kerb is drawn as a pale band. It is raised only where the lanes' heights say so. */
static const MarkLine KERB_LINE = {.width_m = 0.15};

/* Plausible reflectances, not measurements. */
static vec3s paint_of(const MarkLine *line)
{
    static const double paints[][3] = {
        [MARK_YELLOW] = {0.62, 0.42, 0.04}, [MARK_BLUE] = {0.04, 0.14, 0.5},
        [MARK_GREEN] = {0.05, 0.3, 0.1},    [MARK_RED] = {0.45, 0.04, 0.03},
        [MARK_ORANGE] = {0.65, 0.22, 0.03}, [MARK_VIOLET] = {0.25, 0.08, 0.4},
        [MARK_BLACK] = {0.03, 0.03, 0.03},
    };
    if (line == &KERB_LINE) {
        return vector(0.22, 0.22, 0.21);
    }
    const double *paint = paints[line->colour];
    return line->colour == MARK_WHITE ? WHITE_PAINT : vector(paint[0], paint[1], paint[2]);
}

static const RoadMark *mark_at(const Lane *lane, double s_m)
{
    size_t begun = 0;
    for (size_t end = lane->marks.count; begun < end;) {
        size_t middle = (begun + end) / 2;
        if (lane->marks.items[middle].s_m <= s_m) {
            begun = middle + 1;
        } else {
            end = middle;
        }
    }
    return begun > 0 ? &lane->marks.items[begun - 1] : NULL;
}

static double line_t_m(StripLine line, const RoadCut *cut)
{
    return cut_lane_edges(cut, line.lane).outer_m + line.line->t_offset_m;
}

StripLines marks_near(const RoadCut *cut, const Lane *lane, double right_m, double left_m)
{
    StripLines lines = {0};
    double gaps_m[STRIPES_PER_VERTEX] = {NEAR_M, NEAR_M};
    size_t own = (size_t)(lane - cut->section->lanes.items);
    size_t end = MIN(own + LANES_SEARCHED + 1, cut->section->lanes.count);
    for (size_t i = own - MIN(own, LANES_SEARCHED); i < end; i++) {
        const Lane *other = &cut->section->lanes.items[i];
        const RoadMark *mark = mark_at(other, cut->s_m);
        size_t count = mark ? MAX(mark->line_count, mark->is_kerb ? 1U : 0U) : 0;
        for (size_t k = 0; k < count; k++) {
            StripLine line = {other, mark->line_count > 0 ? &mark->lines[k] : &KERB_LINE};
            double t_m = line_t_m(line, cut);
            double gap_m = fmax(fmax(right_m - t_m, t_m - left_m) - line.line->width_m / 2, 0);
            lines.touching_count += gap_m < TOUCHING_M;
            size_t worst = gaps_m[1] > gaps_m[0];
            if (gap_m < gaps_m[worst]) {
                gaps_m[worst] = gap_m;
                lines.nearest[worst] = line;
            }
        }
    }
    return lines;
}

bool marks_are_same(const StripLines *a, const StripLines *b)
{
    for (size_t i = 0; i < STRIPES_PER_VERTEX; i++) {
        if (a->nearest[i].lane != b->nearest[i].lane || a->nearest[i].line != b->nearest[i].line) {
            return false;
        }
    }
    return true;
}

Stripe marks_stripe(StripLine line, const RoadCut *cut, double t_m, double first_s_m)
{
    if (!line.lane) {
        return (Stripe){0};
    }
    const MarkLine *mark = line.line;
    double period_m = mark->gap_m > 0 ? mark->dash_m + mark->gap_m : 0;
    return (Stripe){
        .off_m = (float)(t_m - line_t_m(line, cut)),
        .width_m = (float)mark->width_m,
        .dash_m = (float)mark->dash_m,
        .period_m = (float)period_m,
        .start_m = period_m > 0 ? (float)fmod(mark->first_s_m - first_s_m, period_m) : 0,
        .colour = paint_of(mark),
    };
}
