#include "scene/builders/base/chunks.h"

static double middle_of_square(double place_m)
{
    return (floor(place_m / CHUNK_SIDE_M) + 0.5) * CHUNK_SIDE_M;
}

Chunk *chunks_at(Chunks *chunks, Vec3d point_m)
{
    Vec3d origin_m = {middle_of_square(point_m.x), middle_of_square(point_m.y), round(point_m.z)};
    /* Things are built along the roads, so the chunk is most often one of the last. */
    for (size_t i = chunks->list.count; i-- > 0;) {
        Chunk *chunk = &chunks->list.items[i];
        if (chunk->origin_m.x == origin_m.x && chunk->origin_m.y == origin_m.y) {
            return chunk;
        }
    }
    if (!LIST_PUSH(chunks->list, (Chunk){.origin_m = origin_m})) {
        chunks->out_of_memory = true;
        return &chunks->spare;
    }
    return &chunks->list.items[chunks->list.count - 1];
}

bool chunks_finish(Chunks *chunks)
{
    for (size_t i = 0; i < chunks->list.count; i++) {
        Chunk *chunk = &chunks->list.items[i];
        for (Part part = 0; part < PART_COUNT; part++) {
            const Mesh *mesh = &chunk->model.parts[part];
            chunks->out_of_memory |= mesh->out_of_memory;
            if (mesh->vertices.count > 0) {
                vec3s far_m = glms_vec3_maxv(glms_vec3_abs(mesh->bounds.low_m),
                                             glms_vec3_abs(mesh->bounds.high_m));
                chunk->reach_m = fmax(chunk->reach_m, hypotf(far_m.x, far_m.y));
            }
        }
    }
    return !chunks->out_of_memory;
}

void chunks_free(Chunks *chunks)
{
    for (size_t i = 0; i < chunks->list.count; i++) {
        model_free(&chunks->list.items[i].model);
    }
    model_free(&chunks->spare.model);
    free(chunks->list.items);
    *chunks = (Chunks){0};
}

void chunks_show(Chunks *chunks, Scene *scene, const WorldPose *viewer, double sight_m)
{
    for (size_t i = 0; i < chunks->list.count; i++) {
        Chunk *chunk = &chunks->list.items[i];
        Vec3d away_m = vec3d_sub(chunk->origin_m, viewer->origin_m);
        if (sqrt(away_m.x * away_m.x + away_m.y * away_m.y) < sight_m + chunk->reach_m) {
            WorldPose pose = world_pose_at(chunk->origin_m);
            scene_add_model(scene, &chunk->model, pose_of(world_pose_local(viewer, &pose)));
        }
    }
}

MeshBuilder chunk_builder(Chunk *chunk, Part part, WorldPose pose)
{
    pose.origin_m = vec3d_sub(pose.origin_m, chunk->origin_m);
    return model_builder(&chunk->model, part, pose_of(pose));
}
