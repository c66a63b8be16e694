/* Counts the GL calls that would make the CPU wait for a real GPU, by wrapping glad's function
 * pointers. It also plays a card that runs behind: a fence is passed only some frames after it was
 * set, whatever the driver says. For the benchmark and the tests. */
#ifndef LID_BENCH_STALLS_H
#define LID_BENCH_STALLS_H

#include "base/list.h"

#include <glad/gl.h>

enum {
    CARD_LAG_FRAMES = 2,
    REMEMBERED_CALLS = 4096
};

/* A fence, or a read into a pixel buffer object. */
typedef struct QueuedCall {
    GLsync fence;
    GLint buffer;
    long frame;
} QueuedCall;

static struct {
    long count;      /* of the calls that would have waited */
    long late_reads; /* of those that took pixels from the card without waiting */
    long frame;
    QueuedCall calls[REMEMBERED_CALLS]; /* a ring */
    size_t queued, known_done;          /* how many calls; the card does them in order */
} stalls;

static struct {
    PFNGLREADPIXELSPROC read_pixels;
    PFNGLGETTEXIMAGEPROC get_tex_image;
    PFNGLFINISHPROC finish;
    PFNGLFENCESYNCPROC fence_sync;
    PFNGLCLIENTWAITSYNCPROC client_wait_sync;
    PFNGLGETBUFFERSUBDATAPROC get_buffer_sub_data;
    PFNGLMAPBUFFERPROC map_buffer;
    PFNGLMAPBUFFERRANGEPROC map_buffer_range;
    PFNGLGETQUERYOBJECTIVPROC get_query_int;
    PFNGLGETQUERYOBJECTUIVPROC get_query_unsigned;
    PFNGLGETQUERYOBJECTUI64VPROC get_query_unsigned_64;
} driver;

static inline void queue_call(GLsync fence, GLint buffer)
{
    stalls.calls[stalls.queued++ % REMEMBERED_CALLS] = (QueuedCall){fence, buffer, stalls.frame};
}

/* The last call with this fence and buffer, counted from 1; or 0. */
static inline size_t find_call(GLsync fence, GLint buffer)
{
    for (size_t i = stalls.queued; i > 0 && stalls.queued - i < REMEMBERED_CALLS; i--) {
        const QueuedCall *call = &stalls.calls[(i - 1) % REMEMBERED_CALLS];
        if (call->fence == fence && call->buffer == buffer) {
            return i;
        }
    }
    return 0;
}

static inline GLint pack_buffer(void)
{
    GLint buffer = 0;
    glGetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &buffer);
    return buffer;
}

static inline void note_pixel_read(void)
{
    if (pack_buffer()) {
        queue_call(NULL, pack_buffer());
    } else {
        stalls.count++;
    }
}

static inline void note_buffer_read(GLenum target)
{
    size_t fill = target == GL_PIXEL_PACK_BUFFER ? find_call(NULL, pack_buffer()) : 0;
    bool is_done = fill > 0 && fill <= stalls.known_done;
    stalls.count += !is_done;
    stalls.late_reads += is_done;
}

static inline void spy_read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                                   GLenum type, void *pixels)
{
    note_pixel_read();
    driver.read_pixels(x, y, width, height, format, type, pixels);
}

static inline void spy_get_tex_image(GLenum target, GLint level, GLenum format, GLenum type,
                                     void *pixels)
{
    note_pixel_read();
    driver.get_tex_image(target, level, format, type, pixels);
}

static inline void spy_finish(void)
{
    stalls.count++;
    driver.finish();
}

static inline GLsync spy_fence_sync(GLenum condition, GLbitfield flags)
{
    GLsync fence = driver.fence_sync(condition, flags);
    queue_call(fence, 0);
    return fence;
}

static inline GLenum spy_client_wait_sync(GLsync fence, GLbitfield flags, GLuint64 timeout_ns)
{
    size_t call = find_call(fence, 0);
    stalls.count += timeout_ns > 0;
    if (timeout_ns == 0 && call > 0 &&
        stalls.frame < stalls.calls[(call - 1) % REMEMBERED_CALLS].frame + CARD_LAG_FRAMES) {
        return GL_TIMEOUT_EXPIRED;
    }
    GLenum result = driver.client_wait_sync(fence, flags, timeout_ns);
    if (result != GL_TIMEOUT_EXPIRED && call > stalls.known_done) {
        stalls.known_done = call;
    }
    return result;
}

static inline void spy_get_buffer_sub_data(GLenum target, GLintptr offset, GLsizeiptr size,
                                           void *data)
{
    note_buffer_read(target);
    driver.get_buffer_sub_data(target, offset, size, data);
}

static inline void *spy_map_buffer(GLenum target, GLenum access)
{
    if (access != GL_WRITE_ONLY) {
        note_buffer_read(target);
    }
    return driver.map_buffer(target, access);
}

static inline void *spy_map_buffer_range(GLenum target, GLintptr offset, GLsizeiptr size,
                                         GLbitfield access)
{
    if (access & GL_MAP_READ_BIT) {
        note_buffer_read(target);
    }
    return driver.map_buffer_range(target, offset, size, access);
}

static inline void spy_get_query_int(GLuint query, GLenum name, GLint *value)
{
    stalls.count += name == GL_QUERY_RESULT;
    driver.get_query_int(query, name, value);
}

static inline void spy_get_query_unsigned(GLuint query, GLenum name, GLuint *value)
{
    stalls.count += name == GL_QUERY_RESULT;
    driver.get_query_unsigned(query, name, value);
}

static inline void spy_get_query_unsigned_64(GLuint query, GLenum name, GLuint64 *value)
{
    stalls.count += name == GL_QUERY_RESULT;
    driver.get_query_unsigned_64(query, name, value);
}

#define WRAP_GL(function, name) (driver.name = (function), (function) = spy_##name)

/* Call it once after the context is opened, and add 1 to stalls.frame after each frame. */
static inline void stalls_watch(void)
{
    WRAP_GL(glReadPixels, read_pixels);
    WRAP_GL(glGetTexImage, get_tex_image);
    WRAP_GL(glFinish, finish);
    WRAP_GL(glFenceSync, fence_sync);
    WRAP_GL(glClientWaitSync, client_wait_sync);
    WRAP_GL(glGetBufferSubData, get_buffer_sub_data);
    WRAP_GL(glMapBuffer, map_buffer);
    WRAP_GL(glMapBufferRange, map_buffer_range);
    WRAP_GL(glGetQueryObjectiv, get_query_int);
    WRAP_GL(glGetQueryObjectuiv, get_query_unsigned);
    WRAP_GL(glGetQueryObjectui64v, get_query_unsigned_64);
}

#endif
