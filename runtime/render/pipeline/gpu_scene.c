#include "render/pipeline/gpu_scene.h"

#include "render/pipeline/road_textures.h"

static void create_buffer(GpuScene *gpu)
{
    glGenVertexArrays(1, &gpu->vertex_array);
    glBindVertexArray(gpu->vertex_array);
    glGenBuffers(1, &gpu->vertices);
    glBindBuffer(GL_ARRAY_BUFFER, gpu->vertices);
    const GLsizei stride = sizeof(Vertex);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(Vertex, position_m));
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(Vertex, normal));
    glVertexAttribPointer(2, 3, GL_FLOAT, GL_FALSE, stride,
                          (void *)offsetof(Vertex, material.colour));
    glVertexAttribIPointer(3, 1, GL_INT, stride, (void *)offsetof(Vertex, material.finish));
    for (GLuint attribute = 0; attribute < 4; attribute++) {
        glEnableVertexAttribArray(attribute);
    }
}

static void upload_meshes(GpuScene *gpu, const Scene *scene)
{
    if (!gpu->vertices) {
        create_buffer(gpu);
    }
    const GLsizeiptr vertex_size = sizeof(Vertex);
    GLint total = 0;
    for (Part part = 0; part < PART_COUNT; part++) {
        gpu->first[part] = total;
        gpu->count[part] = (GLsizei)scene->parts[part].vertices.count;
        total += gpu->count[part];
    }
    glBindBuffer(GL_ARRAY_BUFFER, gpu->vertices);
    glBufferData(GL_ARRAY_BUFFER, total * vertex_size, NULL, GL_STREAM_DRAW);
    for (Part part = 0; part < PART_COUNT; part++) {
        glBufferSubData(GL_ARRAY_BUFFER, gpu->first[part] * vertex_size,
                        gpu->count[part] * vertex_size, scene->parts[part].vertices.items);
    }
}

bool gpu_scene_upload(GpuScene *gpu, const Scene *scene)
{
    upload_meshes(gpu, scene);
    if (!gpu->asphalt) {
        gpu->asphalt = asphalt_create();
    }
    bool is_wet = scene->rain > 0;
    if (is_wet && !gpu->heights) {
        gpu->heights = heights_create();
    }
    return gpu->asphalt && (!is_wet || gpu->heights);
}

void gpu_scene_free(GpuScene *gpu)
{
    glDeleteTextures(1, &gpu->asphalt);
    glDeleteTextures(1, &gpu->heights);
    glDeleteBuffers(1, &gpu->vertices);
    glDeleteVertexArrays(1, &gpu->vertex_array);
    *gpu = (GpuScene){0};
}

void gpu_scene_draw(const GpuScene *gpu, Part part)
{
    glBindVertexArray(gpu->vertex_array);
    glDrawArrays(GL_TRIANGLES, gpu->first[part], gpu->count[part]);
}
