/* Takes a source's colour over angle through the corrections of its candela. */
#ifndef LID_COLOUR_CORRECTIONS_H
#define LID_COLOUR_CORRECTIONS_H

#include "formats/lamp/lamp_colour.h"
#include "formats/lamp/reading/corrections.h"

/* `table` is the source's candela before correct_source. Afterwards the map is on the nodes that
 * correct_source gives. The dark scan and the factors leave the colour as it is. */
bool correct_colour_map(const Correcting *job, const Distribution *table, ColourMap *map);

#endif
