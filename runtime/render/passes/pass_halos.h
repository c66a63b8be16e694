/* For passes that treat the lamps' part of the picture apart from the rest. */
#ifndef LID_PASS_HALOS_H
#define LID_PASS_HALOS_H

#include "render/pipeline/pass.h"

/* The box round the lamps' sprites and halos, which is zeroed if there are none. */
PixelBox lamps_box(const Shot *shot, const Lens *lens);

#endif
