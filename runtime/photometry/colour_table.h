/* A beam's X, Y, Z and unknown candela, all on the same nodes. */
#ifndef LID_COLOUR_TABLE_H
#define LID_COLOUR_TABLE_H

#include "core/colours.h"
#include "photometry/distribution.h"

typedef struct ColourTable {
    Distribution channels[LID_CHANNEL_COUNT];
} ColourTable;

void colour_table_free(ColourTable *table);

lid_xyz colour_table_node(const ColourTable *table, size_t node);
lid_xyz colour_table_at(const ColourTable *table, Angles at);
lid_xyz colour_table_flux(const ColourTable *table); /* in lm, whatever the fields are called */

#endif
