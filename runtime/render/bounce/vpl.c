#include "render/bounce/vpl.h"

#include "base/maths.h"
#include "render/bounce/flux_table.h"
#include "render/passes/pass_surfaces.h"

#define GOLDEN_RATIO_FRACTION 0.6180339887
/* chosen by eye: lights much farther from the camera than this get fewer rays */
#define NEAR_M 50.0

/* H, V and the field of view of each map. Six form a cube around the light. A narrow one is
 * tried first: it adds resolution straight ahead, where most of a headlamp's flux goes. */
static const float face_looks_deg[][3] = {{0, 0, 24},   {0, 0, 90},  {90, 0, 90}, {-90, 0, 90},
                                          {180, 0, 90}, {0, 90, 90}, {0, -90, 90}};

/* The reflective shadow maps of one light. Each is drawn when the first ray needs it. */
typedef struct Maps {
    Pipeline *pipeline;
    View *view;
    const Shot *shot;
    const Light *light;
    int side;
    bool is_drawn[COUNT_OF(face_looks_deg)];
    size_t in_search[COUNT_OF(face_looks_deg)]; /* a drawn face's index among the search's maps */
} Maps;

static Lens face_lens(const Maps *maps, size_t face)
{
    const float *look = face_looks_deg[face];
    Lens lens = camera_lens(&(Camera){vector(0, 0, 0), look[0], look[1], look[2] + 0.1f},
                            maps->side, maps->side);
    lens.pose = pose_within(&maps->light->pose, lens.pose);
    return lens;
}

/* False when out of memory. */
static bool draw_face(VplSearch *search, Maps *maps, size_t face)
{
    maps->is_drawn[face] = true;
    maps->in_search[face] = search->maps.count;
    if (!LIST_PUSH(search->maps, (GBufferCopy){0})) {
        return false;
    }
    view_resize(maps->view, face_lens(maps, face), maps->shot->scene);
    surfaces_draw(maps->pipeline, maps->shot, maps->view);
    gl_reset_state();
    gbuffer_copy_start(&search->maps.items[maps->in_search[face]], maps->view);
    return true;
}

/* False when out of memory. */
static bool add_ray(VplSearch *search, Maps *maps, FluxSample sample, double flux_lm)
{
    const Light *light = maps->light;
    vec3s direction = pose_direction(
        &light->pose, pose_looking(vector(0, 0, 0), sample.h_deg, sample.v_deg).forward);
    for (size_t face = 0; face < COUNT_OF(face_looks_deg); face++) {
        Lens lens = face_lens(maps, face);
        double x = 0;
        double y = 0;
        if (!lens_project(&lens, vector_along(lens.pose.origin_m, direction, 10), &x, &y) ||
            x < 0 || y < 0 || x >= maps->side || y >= maps->side) {
            continue;
        }
        vec3s colour = beam_rgb(maps->shot->beams[light->beam],
                                (Angles){sample.h_deg, sample.v_deg}, light->colour);
        return (maps->is_drawn[face] || draw_face(search, maps, face)) &&
               LIST_PUSH(search->rays, (LightRay){direction, colour, flux_lm, sample.cd,
                                                  maps->in_search[face], (int)x, (int)y});
    }
    return true;
}

static bool add_vpl(VplList *vpls, const VplSearch *search, const LightRay *ray)
{
    const GBufferCopy *map = &search->maps.items[ray->map];
    SurfacePoint hit = gbuffer_copy_at(map, ray->x, ray->y);
    double cosine = -glms_vec3_dot(hit.normal, ray->direction);
    if (hit.is_sky || cosine <= 0) {
        return true;
    }
    /* Intersect the ray with the plane of the texel's surface. This gives an exact position even
     * with a coarse map. The limits below (3 times the distance, 0.3 sr, and a cosine of 0.02)
     * are chosen by hand, to keep grazing and dim rays from making huge VPLs. */
    vec3s lamp_m = map->lens.pose.origin_m;
    vec3s offset_m = glms_vec3_sub(hit.position_m, lamp_m);
    double distance_m =
        fmin(-glms_vec3_dot(hit.normal, offset_m) / cosine, 3 * glms_vec3_norm(offset_m));
    double arriving_lm = ray->flux_lm * exp(-search->fog_per_m * distance_m);
    Vpl vpl = {
        .place_m = vector_along(lamp_m, ray->direction, distance_m),
        .area_m2 = (float)(fmin(ray->flux_lm / fmax(ray->cd, 1e-9), 0.3) * square(distance_m) /
                           fmax(cosine, 0.02)),
        .normal = hit.normal,
        .flux_lm = glms_vec3_scale(glms_vec3_mul(hit.albedo, ray->colour), (float)arriving_lm),
    };
    return LIST_PUSH(*vpls, vpl);
}

/* The rays lie on a Fibonacci lattice, which is uniform for any count. Each light has its own
 * `phase`, so that a car's two lamps do not sample the same directions. */
static bool sample_light(VplSearch *search, Maps *maps, const FluxTable *table, size_t count,
                         double phase)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        FluxSample sample =
            flux_table_sample(table, ((double)i + phase) / (double)count,
                              fmod(GOLDEN_RATIO_FRACTION * (double)i + 3 * phase, 1));
        ok = add_ray(search, maps, sample, flux_table_total_lm(table) / (double)count);
    }
    return ok;
}

static double importance(const Shot *shot, const Light *light, const FluxTable *tables)
{
    double distance_m = glms_vec3_distance(light->pose.origin_m, shot->camera.position_m);
    return flux_table_total_lm(&tables[light->beam]) / square(1 + square(distance_m / NEAR_M));
}

bool vpl_search_start(VplSearch *search, Pipeline *pipeline, View *map, const Shot *shot,
                      size_t count, int map_side)
{
    const Scene *scene = shot->scene;
    FluxTable tables[BEAM_SLOT_COUNT] = {0};
    double total = 1e-30;
    bool ok = true;
    for (const Light *light = scene->lights; ok && light < scene->lights + scene->light_count;
         light++) {
        ok = tables[light->beam].cumulative_lm ||
             flux_table_create(&tables[light->beam], shot->beams[light->beam]);
        total += ok ? importance(shot, light, tables) : 0;
    }
    vpl_search_cancel(search);
    *search = (VplSearch){.is_under_way = true, .fog_per_m = scene->fog_per_m};
    for (size_t i = 0; ok && i < scene->light_count; i++) {
        const Light *light = &scene->lights[i];
        Maps maps = {pipeline, map, shot, light, map_side};
        size_t share = (size_t)lround((double)count * importance(shot, light, tables) / total);
        ok = sample_light(search, &maps, &tables[light->beam], share,
                          fmod(shot_jitter(shot) + 0.37 * (double)i, 1));
    }
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        free(tables[slot].cumulative_lm);
    }
    return ok;
}

bool vpl_search_has_arrived(const VplSearch *search)
{
    /* The GPU works in order, so once the last map has arrived, all of them have. */
    size_t count = search->maps.count;
    return search->is_under_way &&
           (count == 0 || gbuffer_copy_has_arrived(&search->maps.items[count - 1]));
}

bool vpl_search_finish(VplSearch *search, VplList *vpls)
{
    bool ok = true;
    for (size_t i = 0; ok && i < search->maps.count; i++) {
        ok = gbuffer_copy_finish(&search->maps.items[i]);
    }
    vpls->count = 0;
    for (size_t i = 0; ok && i < search->rays.count; i++) {
        ok = add_vpl(vpls, search, &search->rays.items[i]);
    }
    vpl_search_cancel(search);
    return ok;
}

void vpl_search_cancel(VplSearch *search)
{
    for (size_t i = 0; i < search->maps.count; i++) {
        gbuffer_copy_free(&search->maps.items[i]);
    }
    free(search->maps.items);
    free(search->rays.items);
    *search = (VplSearch){0};
}

/* A Lambertian surface of luminance L emits pi L lm/m². The triangle is divided into parts about
 * 8 cm wide, a size chosen by eye. */
static bool add_luminous_triangle(VplList *vpls, const Vertex *corners, int max_side)
{
    vec3s along_m = glms_vec3_sub(corners[1].position_m, corners[0].position_m);
    vec3s across_m = glms_vec3_sub(corners[2].position_m, corners[0].position_m);
    double area_m2 = glms_vec3_norm(glms_vec3_cross(along_m, across_m)) / 2;
    int side = (int)CLAMP(ceil(sqrt(area_m2) / 0.08), 1, max_side);
    double part_m2 = area_m2 / (side * side);
    bool ok = true;
    for (int i = 0; ok && i < side * side; i++) {
        /* The cells form a parallelogram. Those beyond its diagonal are mirrored back into the
         * triangle, where they fill the gaps between the others. */
        int row = i / side;
        double u = (i % side + 1.0 / 3) / side;
        double v = (row + 1.0 / 3) / side;
        bool folds = i % side + row >= side;
        vec3s place_m =
            vector_along(vector_along(corners[0].position_m, along_m, folds ? 1 - u : u), across_m,
                         folds ? 1 - v : v);
        ok = LIST_PUSH(*vpls, (Vpl){place_m, (float)part_m2, corners[0].normal,
                                    .flux_lm = glms_vec3_scale(corners[0].material.colour,
                                                               (float)(PI * part_m2))});
    }
    return ok;
}

static bool add_luminous_instance(VplList *vpls, const Instance *instance, int max_side)
{
    bool ok = true;
    for (size_t i = 0; ok && i < instance->mesh->indices.count; i += 3) {
        Vertex corners[3];
        for (size_t k = 0; k < COUNT_OF(corners); k++) {
            corners[k] = *mesh_corner(instance->mesh, i + k);
            corners[k].position_m = pose_point(&instance->pose, corners[k].position_m);
            corners[k].normal = pose_direction(&instance->pose, corners[k].normal);
        }
        ok = add_luminous_triangle(vpls, corners, max_side);
    }
    return ok;
}

bool vpls_add_luminous(VplList *vpls, const Scene *scene, int max_side)
{
    bool ok = true;
    for (size_t i = 0; ok && i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        ok = instance->part != PART_LUMINOUS || add_luminous_instance(vpls, instance, max_side);
    }
    return ok;
}
