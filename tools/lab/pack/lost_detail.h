/* Cookies are right at their grid's nodes. Where a grid had to be coarser than a source, that can
 * still be wrong between the nodes. */
#ifndef LID_LOST_DETAIL_H
#define LID_LOST_DETAIL_H

#include "tools/lab/pack/layering.h"

/* Gives the lamp a warning for each layer in which that error exceeds a beam's tolerance. */
bool lamp_warn_of_lost_detail(Lamp *lamp, const Layering *layering, lid_tolerance tolerance,
                              lid_error *error);

#endif
