#include "tools/lab/drive/outside/question.h"

#include "base/nodes.h"
#include "control/spots.h"
#include "formats/base/choice.h"

#include <stdlib.h>

#define OBJECT_KIND_NAMES "car|truck|motorcycle|sign|pedestrian"

static json_t *weights_as_json(const float *weights, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_real(weights[i]));
    }
    return list;
}

/* The most that a small black mask still shines in a white frame: the `off` scan and the veil. */
static double most_leak_cd(const lid_imager *imager)
{
    float share = lid_imager_share(imager, 0, 1);
    double most_cd = 0;
    for (size_t i = 0; i < (size_t)imager->grid.width * imager->grid.height; i++) {
        lid_imager_ray ray = {imager->on_cd[i], imager->off_cd[i]};
        most_cd = fmax(most_cd, lid_imager_ray_cd(ray, share));
    }
    return most_cd;
}

static json_t *imagers_as_json(const Lamp *lamp)
{
    json_t *imagers = json_array();
    for (size_t i = 0; i < lid_imager_count(lamp->cookies); i++) {
        const lid_imager *imager = lid_imager_at(lamp->cookies, i);
        Window field = grid_window(&imager->lens_grid);
        json_array_append_new(imagers,
                              json_pack("{ss si si si sf sf sf sf sf}", "name",
                                        lamp->sources.items[imager->source].name, "source",
                                        (int)imager->source, "columns", (int)imager->columns,
                                        "rows", (int)imager->rows, "left", field.left_deg, "right",
                                        field.right_deg, "bottom", field.bottom_deg, "top",
                                        field.top_deg, "leak_cd", most_leak_cd(imager)));
    }
    return imagers;
}

json_t *question_describe_lamp(const Lamp *lamp, double left_m, lid_error *error)
{
    Spot *spots = lid_spots_find(lamp->cookies, error);
    if (!spots) {
        return NULL;
    }
    json_t *sources = json_array();
    for (size_t i = 0; i < lamp->sources.count; i++) {
        Window core = spots[i].core;
        json_array_append_new(sources, json_pack("{ss sf sf sf sf sf sf}", "name",
                                                 lamp->sources.items[i].name, "left", core.left_deg,
                                                 "right", core.right_deg, "bottom", core.bottom_deg,
                                                 "top", core.top_deg, "peak_cd", spots[i].peak_cd,
                                                 "flux_lm", spots[i].flux_lm));
    }
    free(spots);
    json_t *modes = json_object();
    for (size_t i = 0; i < lamp->modes.count; i++) {
        json_object_set_new(modes, lamp->modes.items[i].name,
                            weights_as_json(lamp->modes.items[i].weights, lamp->sources.count));
    }
    return json_pack("{sf so so so}", "left_m", left_m, "sources", sources, "modes", modes,
                     "imagers", imagers_as_json(lamp));
}

static json_t *object_as_json(const lid_object *object, long id)
{
    Span kind = choice_name(OBJECT_KIND_NAMES, (int)object->kind);
    return json_pack(
        "{sI ss% sb sf sf sf sf sf sf sf sf}", "id", (json_int_t)id, "kind", kind.start, kind.size,
        "oncoming", object->is_oncoming, "left", object->left_deg, "right", object->right_deg,
        "bottom", object->bottom_deg, "top", object->top_deg, "range_m", object->range_m, "h_rate",
        object->h_rate_deg_s, "v_rate", object->v_rate_deg_s, "range_rate", object->range_rate_m_s);
}

json_t *question_describe_cycle(const ControllerInput *input, double elapsed_s)
{
    const Sightings *sightings = input->sightings;
    json_t *objects = json_array();
    for (size_t i = 0; i < sightings->count; i++) {
        json_array_append_new(objects, object_as_json(&sightings->objects[i], sightings->ids[i]));
    }
    return json_pack("{sf sf sf sf sf sf sf so}", "time_s", input->time_s, "elapsed_s", elapsed_s,
                     "seen_s", sightings->time_s, "curvature_per_m", input->curvature_per_m,
                     "speed_m_s", input->motion.speed_m_s, "pitch_deg", input->motion.pitch_deg,
                     "yaw_rate_deg_s", input->motion.yaw_rate_deg_s, "objects", objects);
}
