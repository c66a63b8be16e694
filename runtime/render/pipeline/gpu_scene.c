#include "render/pipeline/gpu_scene.h"

#include "render/pipeline/road_textures.h"

#include <string.h>

enum {
    /* About two seconds, so that a mesh at the edge of sight is not uploaded again and again. */
    MAX_IDLE_PICTURES = 120
};

/* A vertex shader's input. surface.vert and ground.vert have the same locations. */
typedef struct Attribute {
    GLuint location;
    GLint float_count;
    size_t offset;
} Attribute;

static const Attribute vertex_attributes[] = {
    {0, 3, offsetof(Vertex, position_m)},
    {1, 3, offsetof(Vertex, normal)},
    {2, 3, offsetof(Vertex, material.colour)},
};

enum {
    FINISH_LOCATION = 3
};

static const Attribute place_attributes[] = {
    {4, 4, offsetof(RoadPlace, along_m)},
    {5, 4, offsetof(RoadPlace, stripes[0].off_m)},
    {6, 4, offsetof(RoadPlace, stripes[0].start_m)},
    {7, 4, offsetof(RoadPlace, stripes[1].off_m)},
    {8, 4, offsetof(RoadPlace, stripes[1].start_m)},
};

static_assert(sizeof(RoadPlace) == 20 * sizeof(float), "ground.vert reads a place as five vec4");

static GLuint create_buffer(GLenum kind, const void *items, size_t size)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(kind, buffer);
    glBufferData(kind, (GLsizeiptr)size, items, GL_STATIC_DRAW);
    return buffer;
}

static void set_attributes(const Attribute *attributes, size_t count, GLsizei stride)
{
    for (size_t i = 0; i < count; i++) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer */
        const void *offset = (const void *)attributes[i].offset;
        glVertexAttribPointer(attributes[i].location, attributes[i].float_count, GL_FLOAT, GL_FALSE,
                              stride, offset);
        glEnableVertexAttribArray(attributes[i].location);
    }
}

/* Copies the striped or the plain triangles' indices, and returns how many there are. */
static size_t copy_triangles(const Mesh *mesh, Triangles triangles, uint32_t *indices)
{
    size_t count = 0;
    for (size_t first = 0; first < mesh->indices.count; first += 3) {
        if (mesh_triangle_has_stripes(mesh, first) == (triangles == STRIPED_TRIANGLES)) {
            memcpy(&indices[count], &mesh->indices.items[first], 3 * sizeof *indices);
            count += 3;
        }
    }
    return count;
}

/* `indices` is scratch, with room for the mesh's. */
static GpuMesh upload_mesh(const Mesh *mesh, uint32_t *indices)
{
    size_t striped_count = copy_triangles(mesh, STRIPED_TRIANGLES, indices);
    copy_triangles(mesh, PLAIN_TRIANGLES, indices + striped_count);
    GpuMesh gpu = {mesh->id, mesh, {.striped_count = striped_count, .count = mesh->indices.count}};
    glGenVertexArrays(1, &gpu.draw.vertex_array);
    glBindVertexArray(gpu.draw.vertex_array);
    gpu.indices =
        create_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, mesh->indices.count * sizeof *indices);
    gpu.vertices =
        create_buffer(GL_ARRAY_BUFFER, mesh->vertices.items, mesh->vertices.count * sizeof(Vertex));
    set_attributes(vertex_attributes, COUNT_OF(vertex_attributes), sizeof(Vertex));
    glVertexAttribIPointer(FINISH_LOCATION, 1, GL_INT, sizeof(Vertex),
                           (void *)offsetof(Vertex, material.finish));
    glEnableVertexAttribArray(FINISH_LOCATION);
    if (mesh->places.count > 0) {
        gpu.places = create_buffer(GL_ARRAY_BUFFER, mesh->places.items,
                                   mesh->places.count * sizeof(RoadPlace));
        set_attributes(place_attributes, COUNT_OF(place_attributes), sizeof(RoadPlace));
    }
    return gpu;
}

static void free_mesh(const GpuMesh *mesh)
{
    glDeleteVertexArrays(1, &mesh->draw.vertex_array);
    glDeleteBuffers(3, (const GLuint[]){mesh->vertices, mesh->places, mesh->indices});
}

/* The index of the first mesh whose id is not less than `id`. */
static size_t place_of(const GpuScene *gpu, uint64_t id)
{
    size_t low = 0;
    for (size_t high = gpu->meshes.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (gpu->meshes.items[middle].id < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* NULL when out of memory. */
static GpuMesh *find_or_upload(GpuScene *gpu, const Mesh *mesh)
{
    size_t place = place_of(gpu, mesh->id);
    if (place < gpu->meshes.count && gpu->meshes.items[place].id == mesh->id) {
        return &gpu->meshes.items[place];
    }
    uint32_t *indices = malloc(mesh->indices.count * sizeof *indices);
    if (!indices || !LIST_RESERVE(gpu->meshes, 1)) {
        free(indices);
        return NULL;
    }
    GpuMesh *slot = &gpu->meshes.items[place];
    memmove(slot + 1, slot, (gpu->meshes.count++ - place) * sizeof *slot);
    *slot = upload_mesh(mesh, indices);
    free(indices);
    return slot;
}

static bool is_loose(const Scene *scene, const Mesh *mesh)
{
    for (Part part = 0; part < PART_COUNT; part++) {
        if (mesh == &scene->loose.parts[part]) {
            return true;
        }
    }
    return false;
}

/* A mesh of the scene's `loose` model is built anew for each picture, so its old copy is dropped at
 * once. */
static void drop_idle_meshes(GpuScene *gpu, const Scene *scene)
{
    size_t kept = 0;
    for (size_t i = 0; i < gpu->meshes.count; i++) {
        GpuMesh mesh = gpu->meshes.items[i];
        if (mesh.idle_pictures++ > (is_loose(scene, mesh.source) ? 0 : MAX_IDLE_PICTURES)) {
            free_mesh(&mesh);
        } else {
            gpu->meshes.items[kept++] = mesh;
        }
    }
    gpu->meshes.count = kept;
}

static bool upload_meshes(GpuScene *gpu, const Scene *scene)
{
    gpu->draws.count = 0;
    for (size_t i = 0; i < scene->instances.count; i++) {
        GpuMesh *mesh = find_or_upload(gpu, scene->instances.items[i].mesh);
        if (!mesh || !LIST_PUSH(gpu->draws, mesh->draw)) {
            return false;
        }
        mesh->idle_pictures = 0;
    }
    drop_idle_meshes(gpu, scene);
    return true;
}

bool gpu_scene_upload(GpuScene *gpu, const Scene *scene)
{
    if (!gpu->asphalt) {
        gpu->asphalt = asphalt_create();
    }
    bool is_wet = scene->rain > 0;
    if (is_wet && !gpu->heights) {
        gpu->heights = heights_create();
    }
    return upload_meshes(gpu, scene) && gpu->asphalt && (!is_wet || gpu->heights);
}

void gpu_scene_free(GpuScene *gpu)
{
    glDeleteTextures(1, &gpu->asphalt);
    glDeleteTextures(1, &gpu->heights);
    for (size_t i = 0; i < gpu->meshes.count; i++) {
        free_mesh(&gpu->meshes.items[i]);
    }
    free(gpu->meshes.items);
    free(gpu->draws.items);
    *gpu = (GpuScene){0};
}

typedef struct IndexRange {
    size_t first, count;
} IndexRange;

static IndexRange range_of(const GpuScene *gpu, size_t index, Triangles triangles)
{
    if (index >= gpu->draws.count) {
        return (IndexRange){0}; /* the upload ran out of memory, and has reported that */
    }
    GpuDraw draw = gpu->draws.items[index];
    size_t first = triangles == PLAIN_TRIANGLES ? draw.striped_count : 0;
    size_t end = triangles == STRIPED_TRIANGLES ? draw.striped_count : draw.count;
    return (IndexRange){first, end - first};
}

bool gpu_scene_has(const GpuScene *gpu, size_t index, Triangles triangles)
{
    return range_of(gpu, index, triangles).count > 0;
}

void gpu_scene_draw(const GpuScene *gpu, const Gl *gl, const Scene *scene, size_t index,
                    Triangles triangles)
{
    IndexRange range = range_of(gpu, index, triangles);
    if (range.count == 0) {
        return;
    }
    const Instance *instance = &scene->instances.items[index];
    const Pose *pose = &instance->pose;
    const vec3s columns[4] = {pose->forward, pose->left, pose->up, pose->origin_m};
    glUniformMatrix4x3fv(gl_uniform(gl, "instance_pose"), 1, GL_FALSE, (const float *)columns);
    glBindVertexArray(gpu->draws.items[index].vertex_array);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer */
    const void *offset = (const void *)(range.first * sizeof(uint32_t));
    glDrawElements(GL_TRIANGLES, (GLsizei)range.count, GL_UNSIGNED_INT, offset);
}
