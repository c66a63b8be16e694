#include "scene/builders/base/districts.h"

#include "base/maths.h"

/* Larger districts mean a longer pause while one is built. Smaller ones mean more chunks that two
 * districts share. */
#define DISTRICT_SIDE_M 1024.0

static District *district_at(Districts *districts, Vec3d point_m)
{
    double east = round((point_m.x - districts->middle_m.x) / DISTRICT_SIDE_M);
    double north = round((point_m.y - districts->middle_m.y) / DISTRICT_SIDE_M);
    for (size_t i = districts->list.count; i-- > 0;) {
        District *district = &districts->list.items[i];
        if (district->east == east && district->north == north) {
            return district;
        }
    }
    District added = {east, north, .low_m = point_m, .high_m = point_m};
    return LIST_PUSH(districts->list, added) ? &districts->list.items[districts->list.count - 1]
                                             : NULL;
}

District *districts_add(Districts *districts, size_t item, Vec3d start_m)
{
    if (districts->list.count == 0) {
        districts->middle_m = start_m;
    }
    District *district = district_at(districts, start_m);
    return district && LIST_PUSH(district->items, item) ? district : NULL;
}

void district_cover(District *district, Vec3d point_m, double reach_m)
{
    district->low_m.x = MIN(district->low_m.x, point_m.x - reach_m);
    district->low_m.y = MIN(district->low_m.y, point_m.y - reach_m);
    district->high_m.x = MAX(district->high_m.x, point_m.x + reach_m);
    district->high_m.y = MAX(district->high_m.y, point_m.y + reach_m);
}

static bool is_in_sight(const District *district, Vec3d viewer_m, double sight_m)
{
    return hypot(viewer_m.x - CLAMP(viewer_m.x, district->low_m.x, district->high_m.x),
                 viewer_m.y - CLAMP(viewer_m.y, district->low_m.y, district->high_m.y)) < sight_m;
}

static bool build_district(District *district, const World *world, BuildItem *build)
{
    bool ok = true;
    for (size_t i = 0; ok && i < district->items.count; i++) {
        ok = build(&district->chunks, world, district->items.items[i]);
    }
    district->is_built = ok && chunks_finish(&district->chunks);
    if (!district->is_built) {
        chunks_free(&district->chunks);
    }
    return district->is_built;
}

void districts_show(Districts *districts, const Site *site, double sight_m, BuildItem *build)
{
    const WorldPose *car = &site->state->car;
    for (size_t i = 0; i < districts->list.count; i++) {
        District *district = &districts->list.items[i];
        if (!is_in_sight(district, car->origin_m, sight_m)) {
            continue;
        }
        if (district->is_built || build_district(district, site->state->world, build)) {
            chunks_show(&district->chunks, site->scene, car, sight_m);
        } else {
            site->scene->out_of_memory = true;
        }
    }
}

void districts_free(Districts *districts)
{
    for (size_t i = 0; i < districts->list.count; i++) {
        free(districts->list.items[i].items.items);
        chunks_free(&districts->list.items[i].chunks);
    }
    free(districts->list.items);
    *districts = (Districts){0};
}
