#include "scene/builders/ground/road_mesh.h"

#include "scene/builders/ground/section.h"

/* The land lies this far below a road only where another road passes under it. */
#define LOWEST_DECK_M 3.0
#define NORMAL_STEP_M 0.05

static bool is_deck(const PavedSection *section, const RoadCut *cut)
{
    if (!section->land) {
        return false;
    }
    RoadSpan span = cut_span(cut);
    Vec3d middle_m = cut_point(cut, (span.right_m + span.left_m) / 2);
    return middle_m.z - land_height(section->land, middle_m.x, middle_m.y) > LOWEST_DECK_M;
}

static SectionRow row_at(const PavedSection *section, size_t row)
{
    const LaneGrid *grid = section->grids;
    size_t next_row = row + 1 < grid->row_count ? row + 1 : row;
    double s_m = paving_point(section->paving, grid, row, 0)->s_m;
    double next_m = paving_point(section->paving, grid, next_row, 0)->s_m;
    SectionRow found = {
        .cut = road_cut_in(grid->road, grid->section, s_m),
        .before = road_cut_in(grid->road, grid->section, row > 0 ? s_m - NORMAL_STEP_M : s_m),
        .after = road_cut_in(grid->road, grid->section, next_row > row ? s_m + NORMAL_STEP_M : s_m),
        .middle = road_cut_in(grid->road, grid->section, (s_m + next_m) / 2),
    };
    found.is_deck = is_deck(section, &found.middle);
    return found;
}

static bool add_section(PavedSection section)
{
    SectionRow *rows = calloc(section.row_count, sizeof *rows);
    if (!rows) {
        return false;
    }
    for (size_t row = 0; row < section.row_count; row++) {
        rows[row] = row_at(&section, row);
    }
    section.rows = rows;
    lanes_add(&section);
    edges_add(&section);
    free(rows);
    return true;
}

/* The index after the last grid of the section that starts with `first`. */
static size_t section_end(const Paving *paving, size_t first)
{
    const LaneGrid *grids = paving->grids.items;
    size_t end = first;
    while (end < paving->grids.count && grids[end].section == grids[first].section) {
        end++;
    }
    return end;
}

bool road_mesh_add_section(Chunks *chunks, const Paving *paving, const Land *land, size_t first)
{
    const LaneGrid *grids = &paving->grids.items[first];
    return add_section((PavedSection){chunks, paving, land, grids,
                                      section_end(paving, first) - first,
                                      .row_count = grids->row_count});
}

bool road_mesh_plan(Districts *districts, const Paving *paving)
{
    District *district = NULL;
    for (size_t i = 0; i < paving->grids.count; i++) {
        const LaneGrid *grid = &paving->grids.items[i];
        const PavingPoint *points = paving_point(paving, grid, 0, 0);
        if (i == 0 || grid->section != grid[-1].section) {
            district = districts_add(districts, i, points->place_m);
        }
        if (!district) {
            return false;
        }
        for (size_t k = 0; k < grid->row_count * grid->column_count; k++) {
            district_cover(district, points[k].place_m, 0);
        }
    }
    return true;
}
