#include "formats/hdf5/hdf5_colours.h"

#include "base/maths.h"

#include <stdio.h>

static bool read_coordinate(Archive *archive, const char *name, const Distribution *table,
                            Distribution *coordinate)
{
    Numbers numbers = {0};
    bool ok =
        archive_read_numbers(archive, "colour/", name, &numbers) &&
        ((numbers.set.rank == 2 && numbers.set.shape[0] == table->v.count &&
          numbers.set.shape[1] == table->h.count) ||
         reading_fail(archive->reading, 0, "colour/%s has not the shape of its source", name)) &&
        distribution_copy(coordinate, table, archive->reading->error);
    for (size_t i = 0; ok && i < numbers.set.size; i++) {
        coordinate->cd[i] = (float)CLAMP(numbers.values[i], -1, 2);
    }
    free(numbers.values);
    return ok;
}

static bool check_colour(Archive *archive, size_t source, lid_xy xy)
{
    return lid_xy_is_possible(xy) ||
           reading_fail(archive->reading, 0,
                        "x = %g, y = %g of source %zu is no colour of CIE 1931", xy.x, xy.y,
                        source + 1);
}

bool archive_read_colour_map(Archive *archive, const Distribution *table, ColourMap *map)
{
    size_t source = archive->reading->lamp->sources.count;
    char x_name[32];
    char y_name[32];
    snprintf(x_name, sizeof x_name, "x_%zu", source);
    snprintf(y_name, sizeof y_name, "y_%zu", source);
    if (!archive_has_link(archive, "colour", "") || !archive_has_link(archive, "colour/", x_name)) {
        return true;
    }
    size_t open_handles = archive->hdf5.handles.count;
    bool ok = read_coordinate(archive, x_name, table, &map->x) &&
              read_coordinate(archive, y_name, table, &map->y);
    hdf5_release(&archive->hdf5, open_handles);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        ok = check_colour(archive, source, colour_map_at(map, i));
    }
    return ok;
}

bool archive_read_colours(Archive *archive)
{
    Lamp *lamp = archive->reading->lamp;
    if (archive->reading->raw || !archive_has_link(archive, "colour", "")) {
        return true;
    }
    Numbers pairs = {0};
    bool ok = archive_read_numbers(archive, "colour/", "xy", &pairs) &&
              (pairs.set.size == 2 * lamp->sources.count ||
               reading_fail(archive->reading, 0, "colour/xy has not one row for each source"));
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        lid_xy xy = {pairs.values[2 * i], pairs.values[2 * i + 1]};
        lid_colour *colour = &lamp->sources.items[i].colour;
        if (colour->kind == LID_COLOUR_UNKNOWN && !(isnan(xy.x) && isnan(xy.y))) {
            ok = check_colour(archive, i, xy);
            *colour = (lid_colour){LID_COLOUR_UNIFORM, xy};
        }
    }
    free(pairs.values);
    return ok;
}
