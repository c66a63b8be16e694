/* Decides when the window draws drafts, and how coarse. A picture is a draft only while it keeps
 * changing, and only if the machine has shown itself too slow for full pictures. */
#ifndef LID_PACE_H
#define LID_PACE_H

#include <stddef.h>

typedef enum Quality {
    QUALITY_AUTO,
    QUALITY_FULL,
    QUALITY_DRAFT /* half size while moving, however quick the machine is */
} Quality;
#define QUALITY_NAMES "auto|full|draft"

enum {
    PACE_LEVELS = 3
};

/* The pictures that are judged together. */
typedef struct PictureTimes {
    int count;
    double sum_s, longest_s;
} PictureTimes;

typedef struct Pace {
    double budget_s; /* for one picture */
    int changes_in_a_row;
    double last_change_s;
    size_t level; /* 0 is full size. It is kept through a rest */
    PictureTimes times;
    double left_picture_s;  /* a picture's time before the last step down, until the next verdict */
    double borne_picture_s; /* pictures up to this long are borne, since a step down did not help */
    double gains[PACE_LEVELS]; /* how many times as quick each level was as the one before */
    double easy_s, patience_s; /* how long a finer level would have done, and must before we try */
} Pace;

Pace pace_start(double budget_s);

/* Call it for each picture that drew a change, with the clock before and after. */
void pace_add_picture(Pace *pace, Quality quality, double start_s, double end_s);

/* Whether the picture has been changing without a break, until a moment ago. */
bool pace_is_moving(const Pace *pace, double now_s);

/* As Shortcuts.draft_scale. */
double pace_draft_scale(const Pace *pace, Quality quality, double now_s);

#endif
