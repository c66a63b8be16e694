#include "tools/plot/source_regions.h"

#include "base/maths.h"

/* All sources share this many samples, so that a pixel lamp takes about 16 MB. */
#define SAMPLES_IN_ALL 4e6

enum {
    FEWEST_SAMPLES_PER_SIDE = 12,
    MOST_SAMPLES_PER_SIDE = 300
};

typedef struct Mapping {
    SourceRegions *map;
    const LabBeam *beam;
    int samples_per_side;
    Coder coders[MAX_WORKERS];
} Mapping;

static Window with_node(Window window, const Distribution *table, size_t column, size_t row)
{
    Angles at = distribution_seen_angles(table, (Angles){table->h.deg[column], table->v.deg[row]});
    return window_union(window, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
}

/* The outline lies between the bright nodes and their neighbours, so the window holds both. */
static Window bright_window(const Distribution *table, double least_cd)
{
    Window window = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (table->cd[i] < least_cd) {
            continue;
        }
        size_t column = i % table->h.count;
        size_t row = i / table->h.count;
        size_t columns[] = {column - (column > 0), MIN(column + 1, table->h.count - 1)};
        size_t rows[] = {row - (row > 0), MIN(row + 1, table->v.count - 1)};
        for (size_t corner = 0; corner < 4; corner++) {
            window = with_node(window, table, columns[corner % 2], rows[corner / 2]);
        }
    }
    return window;
}

static bool sample_source(SourceRegion *source, const Distribution *table, int side)
{
    Peak peak = distribution_peak(table);
    if (peak.cd <= 0) {
        return true;
    }
    Window window = bright_window(table, SOURCE_OUTLINE_SHARE * peak.cd);
    float *shares = calloc((size_t)side * (size_t)side, sizeof *shares);
    Angles sum = peak.at;
    double inside = 1;
    for (int i = 0; shares && i < side * side; i++) {
        int row = i / side;
        Angles at = {mix(window.left_deg, window.right_deg, (i % side + 0.5) / side),
                     mix(window.bottom_deg, window.top_deg, (row + 0.5) / side)};
        shares[i] = (float)(distribution_cd(table, at) / peak.cd);
        if (shares[i] >= SOURCE_OUTLINE_SHARE) {
            sum = (Angles){sum.h_deg + at.h_deg, sum.v_deg + at.v_deg};
            inside++;
        }
    }
    source->window = window;
    source->middle = (Angles){sum.h_deg / inside, sum.v_deg / inside};
    source->shares = (Field){shares, side, side};
    return shares != NULL;
}

static bool map_source(void *context, size_t index, int worker, lid_error *error)
{
    Mapping *mapping = context;
    const Lamp *lamp = mapping->beam->lamp;
    SourceRegion *source = &mapping->map->sources[index];
    *source = (SourceRegion){lamp->sources.items[index].name, mapping->beam->weights[index]};
    Distribution table = {0};
    bool ok = lamp_read_source(lamp, index, &mapping->coders[worker], &table, error) &&
              (sample_source(source, &table, mapping->samples_per_side) || lid_fail_memory(error));
    distribution_free(&table);
    return ok;
}

bool source_regions_create(SourceRegions *map, const LabBeam *beam, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    *map = (SourceRegions){calloc(lamp->sources.count, sizeof *map->sources)};
    if (!map->sources) {
        return lid_fail_memory(error);
    }
    map->count = lamp->sources.count;
    int side = (int)sqrt(SAMPLES_IN_ALL / (double)map->count);
    Mapping mapping = {map, beam, CLAMP(side, FEWEST_SAMPLES_PER_SIDE, MOST_SAMPLES_PER_SIDE)};
    bool ok = parallel_for(lamp->workers, "mapping", map->count, map_source, &mapping, error);
    coders_free(mapping.coders, COUNT_OF(mapping.coders));
    return ok;
}

void source_regions_free(SourceRegions *map)
{
    for (size_t i = 0; i < map->count; i++) {
        free(map->sources[i].shares.values);
    }
    free(map->sources);
}
