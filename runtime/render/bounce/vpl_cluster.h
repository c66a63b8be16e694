/* Reduces many VPLs to a few, by top-down clustering. If we cast only a few rays instead, most
 * would hit dark asphalt, and the bright walls would be sampled by chance. */
#ifndef LID_VPL_CLUSTER_H
#define LID_VPL_CLUSTER_H

#include "render/bounce/vpl.h"

/* Merges VPLs that are close together and face the same way, until at most `max_count` remain. The
 * total flux stays the same. Returns false when out of memory. */
bool vpls_merge(VplList *vpls, size_t max_count, vec3s camera_m);

#endif
