#include "formats/drive/timeline_layout.h"

size_t timeline_side_size(const Timeline *timeline, size_t side)
{
    return timeline->lamps[side]->sources.count;
}

size_t timeline_row_size(const Timeline *timeline)
{
    return timeline_side_size(timeline, 0) + timeline_side_size(timeline, 1);
}

const char *timeline_source_name(const Timeline *timeline, size_t place)
{
    size_t side = place >= timeline_side_size(timeline, 0);
    return timeline->lamps[side]
        ->sources.items[place - side * timeline_side_size(timeline, 0)]
        .name;
}
