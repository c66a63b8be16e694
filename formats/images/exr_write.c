#include "formats/images/exr_write.h"

#include <openexr.h>
#include <string.h>

static int64_t write_at(exr_const_context_t context, void *buffer, const void *bytes, uint64_t size,
                        uint64_t offset, exr_stream_error_func_ptr_t report)
{
    (void)context;
    (void)report;
    Buffer *out = buffer;
    if (offset + size > out->count && !buffer_extend(out, offset + size - out->count)) {
        return -1;
    }
    memcpy(out->items + offset, bytes, size);
    return (int64_t)size;
}

/* OpenEXR prints its errors by default. This silences it, as its result codes tell us enough. */
static void stay_quiet(exr_const_context_t context, int code, const char *message)
{
    (void)context;
    (void)code;
    (void)message;
}

static exr_result_t write_header(exr_context_t file, const ExrPicture *picture)
{
    int part = 0;
    exr_result_t result = exr_add_part(file, "light", EXR_STORAGE_SCANLINE, &part);
    result = result ? result
                    : exr_initialize_required_attr_simple(file, part, picture->width,
                                                          picture->height, EXR_COMPRESSION_ZIPS);
    for (size_t i = 0; !result && i < picture->channel_count; i++) {
        result = exr_add_channel(file, part, picture->channels[i].name, EXR_PIXEL_FLOAT,
                                 EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1);
    }
    result = result ? result : exr_attr_set_string(file, part, "comments", picture->comment);
    result = result ? result : exr_attr_set_string(file, part, "lid.history", picture->history);
    return result ? result : exr_write_header(file);
}

/* The file keeps its channels in the order of their names. */
static void point_at_row(exr_encode_pipeline_t *encoder, const ExrPicture *picture, int y)
{
    size_t row_floats = (size_t)picture->width * picture->pixel_floats;
    const float *row = picture->pixels + (size_t)(picture->height - 1 - y) * row_floats;
    for (int i = 0; i < encoder->channel_count; i++) {
        exr_coding_channel_info_t *channel = &encoder->channels[i];
        const ExrChannel *ours = picture->channels;
        while (strcmp(ours->name, channel->channel_name) != 0) {
            ours++;
        }
        channel->encode_from_ptr = (const uint8_t *)(row + ours->offset);
        channel->user_data_type = EXR_PIXEL_FLOAT;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_pixel_stride = (int32_t)(picture->pixel_floats * sizeof(float));
        channel->user_line_stride = (int32_t)(row_floats * sizeof(float));
    }
}

typedef struct Compressor {
    exr_result_t (*deflate)(exr_encode_pipeline_t *encoder);
} Compressor;

/* Readers take a chunk of exactly its raw size to be raw. OpenEXRCore 3.1.5 leaves such a chunk
 * deflated, so the raw bytes are put in its place. */
static exr_result_t deflate_if_smaller(exr_encode_pipeline_t *encoder)
{
    const Compressor *compressor = encoder->encoding_user_data;
    exr_result_t result = compressor->deflate(encoder);
    if (!result && encoder->compressed_bytes == encoder->packed_bytes) {
        memmove(encoder->compressed_buffer, encoder->packed_buffer, encoder->packed_bytes);
    }
    return result;
}

static exr_result_t write_row(exr_context_t file, const ExrPicture *picture, int y)
{
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = {0};
    exr_result_t result = exr_write_scanline_chunk_info(file, 0, y, &chunk);
    result = result ? result : exr_encoding_initialize(file, 0, &chunk, &encoder);
    if (!result) {
        point_at_row(&encoder, picture, y);
        result = exr_encoding_choose_default_routines(file, 0, &encoder);
        Compressor compressor = {encoder.compress_fn};
        encoder.encoding_user_data = &compressor;
        encoder.compress_fn = deflate_if_smaller;
        result = result ? result : exr_encoding_run(file, 0, &encoder);
        exr_encoding_destroy(file, &encoder);
    }
    return result;
}

bool exr_encode(const ExrPicture *picture, Buffer *out, lid_error *error)
{
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.user_data = out;
    setup.write_fn = write_at;
    setup.error_handler_fn = stay_quiet;
    exr_context_t file = NULL;
    exr_result_t result = exr_start_write(&file, "picture", EXR_WRITE_FILE_DIRECTLY, &setup);
    result = result ? result : write_header(file, picture);
    for (int y = 0; !result && y < picture->height; y++) {
        result = write_row(file, picture, y);
    }
    exr_result_t finished = file ? exr_finish(&file) : result;
    result = result ? result : finished;
    return !result || lid_fail_as(LID_ERROR_IO, error, NULL, 0, "cannot make the EXR: %s",
                                  exr_get_default_error_message(result));
}
