#include "formats/lamp/measurement.h"

#include "base/maths.h"
#include "core/reading/container.h"
#include "formats/lamp/value_coder.h"

enum {
    ANGLES_AS_DOUBLES,
    ANGLES_AS_MICRODEGREES
};
enum {
    LEAST_OWN_BLOCK = 512
}; /* a shorter stream saves less than its own Huffman table costs */

void coder_free(Coder *coder)
{
    ZSTD_freeCCtx(coder->compressor);
    ZSTD_freeDCtx(coder->decompressor);
    buffer_free(&coder->content);
    buffer_free(&coder->packed);
    *coder = (Coder){0};
}

void coders_free(Coder *coders, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        coder_free(&coders[i]);
    }
}

static void write_angles(Buffer *out, Axis axis)
{
    bool whole = true;
    for (size_t i = 0; i < axis.count; i++) {
        whole = whole && rint(axis.deg[i] * 1e6) / 1e6 == axis.deg[i];
    }
    BUFFER_ADD_AS(out, uint8_t, whole ? ANGLES_AS_MICRODEGREES : ANGLES_AS_DOUBLES);
    if (!whole) {
        buffer_add(out, axis.deg, axis.count * sizeof(double));
        return;
    }
    long before = 0;
    for (size_t i = 0; i < axis.count; i++) {
        long microdeg = lrint(axis.deg[i] * 1e6);
        BUFFER_ADD_AS(out, int32_t, microdeg - before);
        before = microdeg;
    }
}

static bool read_angles(lid_cursor *in, Axis axis)
{
    uint8_t coding = lid_cursor_u8(in);
    int64_t microdeg = 0;
    for (size_t i = 0; i < axis.count; i++) {
        if (coding == ANGLES_AS_DOUBLES) {
            axis.deg[i] = lid_cursor_f64(in);
        } else {
            microdeg += (int32_t)lid_cursor_u32(in);
            axis.deg[i] = (double)microdeg / 1e6;
        }
    }
    return coding <= ANGLES_AS_MICRODEGREES;
}

static void write_head(Buffer *out, const Distribution *table)
{
    bool turned = !orientation_equal(table->orientation, orientation_level());
    BUFFER_ADD_AS(out, uint32_t, table->h.count);
    BUFFER_ADD_AS(out, uint32_t, table->v.count);
    BUFFER_ADD_AS(out, uint8_t, table->geometry);
    BUFFER_ADD_AS(out, uint8_t, turned);
    if (turned) {
        buffer_add(out, &table->orientation, sizeof table->orientation);
    }
    write_angles(out, table->h);
    write_angles(out, table->v);
}

/* The residuals are noise, so any repeats that zstd finds in them are chance, and cost more than
 * they save. It is set to look for as few as it can. */
static bool start_compressing(Coder *coder, size_t content_size)
{
    if (!coder->compressor) {
        coder->compressor = ZSTD_createCCtx();
        if (!coder->compressor) {
            return false;
        }
        ZSTD_CCtx_setParameter(coder->compressor, ZSTD_c_compressionLevel, 1);
        ZSTD_CCtx_setParameter(coder->compressor, ZSTD_c_minMatch, 7);
        ZSTD_CCtx_setParameter(coder->compressor, ZSTD_c_hashLog, 6);
        ZSTD_CCtx_setParameter(coder->compressor, ZSTD_c_checksumFlag, 1);
    }
    ZSTD_CCtx_reset(coder->compressor, ZSTD_reset_session_only);
    return !ZSTD_isError(ZSTD_CCtx_setPledgedSrcSize(coder->compressor, content_size));
}

static bool compress_streams(Coder *coder, const ValueStreams *streams)
{
    size_t size = coder->content.count;
    size_t bound = ZSTD_compressBound(size) + MAX_VALUE_STREAMS * (size_t)8;
    buffer_truncate(&coder->packed, 0);
    ZSTD_outBuffer out = {buffer_extend(&coder->packed, bound), bound, 0};
    if (!out.dst || !start_compressing(coder, size)) {
        return false;
    }
    /* A flush ends a block, and each block has its own Huffman code. */
    size_t done = 0;
    for (size_t i = 0; i < streams->count; i++) {
        bool last = i + 1 == streams->count;
        ZSTD_inBuffer in = {coder->content.items + done, streams->ends[i] - done, 0};
        if (!last && in.size < LEAST_OWN_BLOCK) {
            continue;
        }
        if (ZSTD_compressStream2(coder->compressor, &out, &in, last ? ZSTD_e_end : ZSTD_e_flush)) {
            return false;
        }
        done = streams->ends[i];
    }
    buffer_truncate(&coder->packed, out.pos);
    return true;
}

bool measurement_pack(Coder *coder, const Distribution *table, lid_error *error)
{
    ValueStreams streams;
    buffer_truncate(&coder->content, 0);
    write_head(&coder->content, table);
    values_encode(&coder->content, &streams, table);
    return (!coder->content.failed && compress_streams(coder, &streams)) || lid_fail_memory(error);
}

static bool check_axis(Axis axis, const char *name, double limit_deg, const char *path, size_t line,
                       lid_error *error)
{
    for (size_t i = 0; i < axis.count; i++) {
        if (!(fabs(axis.deg[i]) <= limit_deg + SAME_ANGLE_DEG)) {
            return lid_fail(error, path, line, "%s = %g° is outside -%g° to %g°", name, axis.deg[i],
                            limit_deg, limit_deg);
        }
        if (i > 0 && !(axis.deg[i] - axis.deg[i - 1] >= 0.99e-6)) {
            return lid_fail(error, path, line, "%s = %g° is repeated or out of order", name,
                            axis.deg[i]);
        }
    }
    return true;
}

bool measurement_check_angles(const Distribution *table, const char *path, size_t line,
                              lid_error *error)
{
    bool is_a = table->geometry == GEOMETRY_A;
    return check_axis(table->h, "H", is_a ? 180 : 90, path, line, error) &&
           check_axis(table->v, "V", is_a ? 90 : 180, path, line, error);
}

static bool read_content(lid_cursor *in, Distribution *table)
{
    size_t width = lid_cursor_u32(in);
    size_t height = lid_cursor_u32(in);
    /* Every value takes at least a byte. */
    if ((uint64_t)width * height > in->left || !distribution_create(table, width, height, NULL)) {
        return false;
    }
    uint8_t geometry = lid_cursor_u8(in);
    table->geometry = geometry == GEOMETRY_B ? GEOMETRY_B : GEOMETRY_A;
    if (lid_cursor_u8(in)) {
        lid_cursor_copy(in, &table->orientation, sizeof table->orientation);
    }
    return geometry <= GEOMETRY_B && orientation_is_rigid(table->orientation) &&
           read_angles(in, table->h) && read_angles(in, table->v) &&
           measurement_check_angles(table, NULL, 0, NULL) && values_decode(table, in);
}

bool measurement_unpack(Coder *coder, Span packed, Distribution *table, const char *path,
                        lid_error *error)
{
    *table = (Distribution){0};
    size_t size = 0;
    if (lid_unpacked_size((lid_cursor){(const uint8_t *)packed.start, packed.size}, &size) !=
            LID_UNPACKED ||
        size > 5 * (size_t)MAX_SOURCE_VALUES) {
        return lid_fail(error, path, 0, "the file is damaged: a source claims an impossible size");
    }
    if (!coder->decompressor) {
        coder->decompressor = ZSTD_createDCtx();
    }
    buffer_truncate(&coder->content, 0);
    lid_cursor in = {.next = buffer_extend(&coder->content, size), .left = size};
    if (!coder->decompressor || !in.next) {
        return lid_fail_memory(error);
    }
    size_t got = ZSTD_decompressDCtx(coder->decompressor, coder->content.items, size, packed.start,
                                     packed.size);
    if (got != size || !read_content(&in, table)) {
        distribution_free(table);
        return lid_fail(error, path, 0, "the file is damaged: a source does not unpack");
    }
    return true;
}
