/* The scene's meshes and the road's textures on the GPU. A mesh is uploaded when it first appears,
 * and stays until it has been out of the scene for a while. */
#ifndef LID_GPU_SCENE_H
#define LID_GPU_SCENE_H

#include "render/gpu/gl.h"
#include "scene/scene.h"

/* A mesh's triangles are sorted for drawing, so that bare ground gets a shader without lines. */
typedef enum Triangles {
    STRIPED_TRIANGLES,
    PLAIN_TRIANGLES,
    ALL_TRIANGLES
} Triangles;

typedef struct GpuDraw {
    GLuint vertex_array;
    size_t striped_count, count; /* of indices; the striped ones come first */
} GpuDraw;

typedef struct GpuMesh {
    uint64_t id;
    const Mesh *source; /* only compared, since the mesh may be gone */
    GpuDraw draw;
    GLuint vertices, places, indices;
    unsigned idle_pictures;
} GpuMesh;

typedef struct GpuScene {
    LIST_OF(GpuMesh) meshes; /* in the order of their ids */
    LIST_OF(GpuDraw) draws;  /* one for each of the scene's instances */
    GLuint asphalt;
    GLuint heights; /* 0 until the road is first wet */
} GpuScene;

/* Zero `gpu` before the first call. Returns false when out of memory. */
bool gpu_scene_upload(GpuScene *gpu, const Scene *scene);
void gpu_scene_free(GpuScene *gpu);

/* Whether the scene's instance number `index` has any of those triangles. */
bool gpu_scene_has(const GpuScene *gpu, size_t index, Triangles triangles);

/* Draws them, with the program that is in use. */
void gpu_scene_draw(const GpuScene *gpu, const Gl *gl, const Scene *scene, size_t index,
                    Triangles triangles);

#endif
