/* Lines from standard input, as they come. */
#ifndef LID_LINE_PIPE_H
#define LID_LINE_PIPE_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

#define LINE_PIPE_NAME "(standard input)"

/* Start it zeroed. */
typedef struct LinePipe {
    Buffer bytes;
    size_t taken_size; /* of the bytes that were given out already */
    size_t line_number;
    bool is_closed;
} LinePipe;

/* Gives the next line, without its end, and valid until the next call. False if none has come
 * within `wait_s`, which may be INFINITY, or if there will be no more. A line that is too long to
 * be a row, or for which memory runs out, is the last. */
bool line_pipe_next(LinePipe *pipe, double wait_s, Span *line);

static inline bool line_pipe_has_ended(const LinePipe *pipe)
{
    return pipe->is_closed && pipe->taken_size == pipe->bytes.count;
}

void line_pipe_free(LinePipe *pipe);

#endif
