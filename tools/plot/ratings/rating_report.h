/* A rating as a PDF, with its zones drawn on the road. */
#ifndef LID_RATING_REPORT_H
#define LID_RATING_REPORT_H

#include "tools/lab/ratings/rating.h"

bool rating_report_write(const char *path, const Rating *rating, lid_error *error);

#endif
