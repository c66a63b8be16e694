/* The scene's meshes and the road's textures on the GPU. */
#ifndef LID_GPU_SCENE_H
#define LID_GPU_SCENE_H

#include "render/gpu/gl.h"
#include "scene/scene.h"

typedef struct GpuScene {
    GLuint vertices, vertex_array; /* all parts, one after another */
    GLint first[PART_COUNT];
    GLsizei count[PART_COUNT];
    GLuint asphalt;
    GLuint heights; /* 0 until the road is first wet */
} GpuScene;

/* Zero `gpu` before the first call. Returns false when out of memory. */
bool gpu_scene_upload(GpuScene *gpu, const Scene *scene);
void gpu_scene_free(GpuScene *gpu);

/* Draws with the program that is in use. */
void gpu_scene_draw(const GpuScene *gpu, Part part);

#endif
