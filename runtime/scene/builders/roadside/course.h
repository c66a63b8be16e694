/* What stands beside the built-in road: guide posts, a sign, a pedestrian, target boards and trees.
 * The road has no end, so each stretch of it is built when it comes into sight. */
#ifndef LID_COURSE_H
#define LID_COURSE_H

#include "scene/builders/base/site.h"

enum {
    COURSE_STRETCHES = 12 /* more than are in sight at once */
};

typedef struct Stretch {
    bool is_built;
    long number;
    Model model;
} Stretch;

/* Zeroed at first. It serves one revision of one world. */
typedef struct Course {
    Stretch stretches[COURSE_STRETCHES];
} Course;

void course_show(Course *course, const Site *site);
void course_free(Course *course);

#endif
