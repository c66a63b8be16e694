/* A rating as a PDF, with its zones drawn on the road. */
#ifndef LID_RATING_REPORT_H
#define LID_RATING_REPORT_H

#include "tools/lab/ratings/rating.h"
#include "tools/plot/drawing/document.h"

/* All that follows its title. False when memory runs out. */
bool rating_write(Document *document, const Rating *rating);

bool rating_report_write(const char *path, const Rating *rating, lid_error *error);

#endif
