#include "photometry/colour_table.h"

void colour_table_free(ColourTable *table)
{
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        distribution_free(&table->channels[channel]);
    }
}

lid_xyz colour_table_node(const ColourTable *table, size_t node)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = table->channels[channel].cd[node];
    }
    return light;
}

lid_xyz colour_table_at(const ColourTable *table, Angles at)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = distribution_cd(&table->channels[channel], at);
    }
    return light;
}

lid_xyz colour_table_flux(const ColourTable *table)
{
    lid_xyz light = {0};
    for (lid_channel channel = 0; channel < LID_CHANNEL_COUNT; channel++) {
        *lid_xyz_channel(&light, channel) = distribution_flux_lm(&table->channels[channel]);
    }
    return light;
}
