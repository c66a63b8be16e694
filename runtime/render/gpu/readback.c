#include "render/gpu/readback.h"

#include <assert.h>

typedef struct PixelLayout {
    GLenum format, type;
    size_t size;
} PixelLayout;

static const PixelLayout layouts[] = {
    [PIXEL_FLOAT] = {GL_RED, GL_FLOAT, sizeof(float)},
    [PIXEL_FOUR_FLOATS] = {GL_RGBA, GL_FLOAT, 4 * sizeof(float)},
    [PIXEL_FOUR_WORDS] = {GL_RGBA_INTEGER, GL_UNSIGNED_INT, 4 * sizeof(uint32_t)},
    [PIXEL_DEPTH] = {GL_DEPTH_COMPONENT, GL_FLOAT, sizeof(float)},
};

void readback_start(Readback *readback, const Target *target, PixelBox box, PixelKind kind)
{
    readback_cancel(readback);
    int width = box.right - box.left;
    int height = box.top - box.bottom;
    readback->size = (size_t)width * (size_t)height * layouts[kind].size;
    glGenBuffers(1, &readback->buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)readback->size, NULL, GL_STREAM_READ);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glReadPixels(box.left, box.bottom, width, height, layouts[kind].format, layouts[kind].type,
                 NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    readback->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

bool readback_is_under_way(const Readback *readback)
{
    return readback->buffer != 0;
}

bool readback_has_arrived(const Readback *readback)
{
    /* Without the flush, a fence after the last draw might never reach the card. */
    return readback_is_under_way(readback) &&
           glClientWaitSync(readback->fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0) != GL_TIMEOUT_EXPIRED;
}

void readback_finish(Readback *readback, void *pixels)
{
    assert(readback_is_under_way(readback));
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)readback->size, pixels);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    readback_cancel(readback);
}

void readback_cancel(Readback *readback)
{
    if (readback_is_under_way(readback)) {
        glDeleteSync(readback->fence);
        glDeleteBuffers(1, &readback->buffer);
    }
    *readback = (Readback){0};
}
