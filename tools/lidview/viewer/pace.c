#include "tools/lidview/viewer/pace.h"

#include "base/maths.h"

/* These times are chosen by hand. Changes less than RUN_GAP_S apart are one movement, which ends
 * after REST_S. The two differ, so that changes at a steady rate never go in and out of drafts. */
#define RUN_GAP_S 0.1
#define REST_S 0.3
#define VERDICT_S 0.3
#define FIRST_PATIENCE_S 2.0
/* A finer level is tried only if it should take less than this share of the budget. */
#define EASY_SHARE 0.8
/* A coarser level is kept only if it is this many times as quick. If it is not, the pixels are not
 * what takes the time, and it is tried again only when pictures take RETRY_RATIO times as long. */
#define LEAST_GAIN 1.15
#define RETRY_RATIO 1.5

enum {
    CHANGES_PER_MOVEMENT = 3,
    LEAST_PICTURES_PER_VERDICT = 3,
    HALF_SIZE_LEVEL = 1
};

/* Whole fractions enlarge evenly, so that lines do not ripple as they move. */
static const double draft_scales[PACE_LEVELS] = {1, 1.0 / 2, 1.0 / 3};

Pace pace_start(double budget_s)
{
    return (Pace){.budget_s = budget_s, .patience_s = FIRST_PATIENCE_S};
}

/* Compares the pictures before and after a step down, and undoes a step that was not worth it. */
static void judge_step(Pace *pace, double picture_s)
{
    double most_gain = square(draft_scales[pace->level - 1] / draft_scales[pace->level]);
    pace->gains[pace->level] = fmin(pace->left_picture_s / picture_s, most_gain);
    if (pace->gains[pace->level] < LEAST_GAIN) {
        pace->level--;
        pace->borne_picture_s = RETRY_RATIO * pace->left_picture_s;
    }
    pace->left_picture_s = 0;
}

/* Each step to a finer level doubles the wait for the next, so a machine whose load comes and goes
 * settles on the coarser one. */
static void judge(Pace *pace, double picture_s, double span_s)
{
    if (pace->left_picture_s > 0) {
        judge_step(pace, picture_s);
        return;
    }
    bool is_easy =
        pace->level > 0 && picture_s * pace->gains[pace->level] < EASY_SHARE * pace->budget_s;
    pace->easy_s = is_easy ? pace->easy_s + span_s : 0;
    if (picture_s > fmax(pace->budget_s, pace->borne_picture_s) && pace->level + 1 < PACE_LEVELS) {
        pace->level++;
        pace->left_picture_s = picture_s;
    } else if (pace->easy_s >= pace->patience_s) {
        pace->level--;
        pace->easy_s = 0;
        pace->patience_s *= 2;
    }
}

/* The longest picture is left out: it may have compiled a shader, or made new buffers. */
static void add_time(Pace *pace, double picture_s)
{
    PictureTimes *times = &pace->times;
    *times = (PictureTimes){times->count + 1, times->sum_s + picture_s,
                            fmax(times->longest_s, picture_s)};
    double usual_sum_s = times->sum_s - times->longest_s;
    double span_s = fmax(usual_sum_s, (times->count - 1) * pace->budget_s);
    if (times->count >= LEAST_PICTURES_PER_VERDICT && span_s >= VERDICT_S) {
        judge(pace, usual_sum_s / (times->count - 1), span_s);
        *times = (PictureTimes){0};
    }
}

void pace_add_picture(Pace *pace, Quality quality, double start_s, double end_s)
{
    if (!pace_is_moving(pace, start_s)) {
        bool follows = start_s - pace->last_change_s < RUN_GAP_S;
        pace->changes_in_a_row = follows ? pace->changes_in_a_row + 1 : 1;
        pace->times = (PictureTimes){0};
        pace->patience_s = FIRST_PATIENCE_S;
        pace->borne_picture_s = 0;
    } else if (quality == QUALITY_AUTO) {
        add_time(pace, end_s - start_s);
    }
    pace->last_change_s = end_s;
}

bool pace_is_moving(const Pace *pace, double now_s)
{
    return pace->changes_in_a_row >= CHANGES_PER_MOVEMENT && now_s - pace->last_change_s < REST_S;
}

double pace_draft_scale(const Pace *pace, Quality quality, double now_s)
{
    if (quality == QUALITY_FULL || !pace_is_moving(pace, now_s)) {
        return 0;
    }
    size_t level = quality == QUALITY_DRAFT ? HALF_SIZE_LEVEL : pace->level;
    return level > 0 ? draft_scales[level] : 0;
}
