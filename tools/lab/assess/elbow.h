/* The elbow of a low beam: where its level cut-off starts to rise toward the near side. */
#ifndef LID_ELBOW_H
#define LID_ELBOW_H

#include "photometry/distribution.h"

#define ELBOW_SEARCH_DEG 4.0 /* to each side of H = 0 */

/* `side` is 1 where the cut-off rises to the right, and -1 for left-hand traffic. The beam must be
 * upright. False if the cut-off has no such rise. */
bool elbow_find(const Distribution *beam, double side, double *h_deg);

#endif
