#include "formats/base/line_pipe.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_BYTES = 1 << 16,
    LONGEST_LINE_BYTES = 1 << 26
};

static void drop_taken(LinePipe *pipe)
{
    if (pipe->taken_size > 0) {
        size_t size = pipe->bytes.count - pipe->taken_size;
        memmove(pipe->bytes.items, pipe->bytes.items + pipe->taken_size, size);
        buffer_truncate(&pipe->bytes, size);
        pipe->taken_size = 0;
    }
}

/* False if nothing came in time. */
static bool read_more(LinePipe *pipe, double wait_s)
{
    struct pollfd input = {STDIN_FILENO, POLLIN};
    int ready_count = 0;
    do {
        ready_count = poll(&input, 1, isinf(wait_s) ? -1 : (int)ceil(1000 * wait_s));
    } while (ready_count < 0 && errno == EINTR);
    if (ready_count == 0) {
        return false;
    }
    char bytes[READ_BYTES];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    drop_taken(pipe);
    buffer_add(&pipe->bytes, bytes, size > 0 ? (size_t)size : 0);
    pipe->is_closed = size <= 0 || pipe->bytes.count > LONGEST_LINE_BYTES || pipe->bytes.failed;
    return true;
}

bool line_pipe_next(LinePipe *pipe, double wait_s, Span *line)
{
    for (;;) {
        Span rest = {buffer_text(&pipe->bytes) + pipe->taken_size,
                     pipe->bytes.count - pipe->taken_size};
        if (span_has(rest, '\n') || (pipe->is_closed && rest.size > 0)) {
            *line = span_take_until(&rest, '\n');
            pipe->taken_size = pipe->bytes.count - rest.size;
            span_take_suffix(line, "\r");
            if (pipe->line_number++ == 0) {
                span_take_prefix(line, "\xEF\xBB\xBF");
            }
            return true;
        }
        if (pipe->is_closed || !read_more(pipe, wait_s)) {
            return false;
        }
    }
}

void line_pipe_free(LinePipe *pipe)
{
    buffer_free(&pipe->bytes);
    *pipe = (LinePipe){};
}
