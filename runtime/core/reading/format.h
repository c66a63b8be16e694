/* The constants and limits of the .lid format, for its reader and its writer. See lid(5). */
#ifndef LID_FORMAT_H
#define LID_FORMAT_H

#include "lid.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "liblid needs a little-endian machine"
#endif

#define LID_MAGIC "\x89LID\r\n\x1a\n"
#define LID_TAG_COLOURS "COLR"
#define LID_TAG_COLOUR_EXCESS "CXZC"
#define LID_TAG_COLOUR_MAPS "CMAP"
#define LID_TAG_METADATA "META"
#define LID_TAG_PATCHES "PTCH"
#define LID_TAG_TEXELS "TEXL"
#define LID_TAG_INDEX "MIDX"
#define LID_TAG_MEASUREMENTS "MEAS"
#define LID_TAG_IMAGERS "IMGR"
#define LID_TAG_OFF_SCANS "IOFF"
#define LID_TAG_LAYERS "LAYR"
#define LID_TAG_SCANS "SCAN"
#define LID_TAG_WIDE_LAYER "WIDE"
#define LID_TAG_FINE_LAYER "FINE"
#define LID_WHOLE_LAMP UINT32_MAX

enum {
    LID_FORMAT_VERSION = 1,
    LID_MAGIC_SIZE = 8,
    LID_TAG_SIZE = 4,
    LID_HEADER_SIZE = 16,
    LID_SECTION_ENTRY_SIZE = 20,
    LID_SECTION_REQUIRED = 1, /* a flag: a reader that does not know the tag must refuse the file */
    LID_PATCH_RECORD_SIZE = 17,
    LID_SLICE_SIDE = 1024, /* the least that OpenGL 3.3 guarantees */
    LID_SLICE_TEXELS = LID_SLICE_SIDE * LID_SLICE_SIDE,
};

enum {
    LID_MAX_SECTIONS = 64,
    LID_MAX_SOURCES = 1 << 20,
    LID_MAX_MODES = 1024,
    LID_MAX_GRID_SIDE = 8192,
    LID_MAX_GRID_NODES = 1 << 24,
    LID_MAX_LEVELS = 8,
    LID_NO_LAYER = 255,
    LID_MAX_PATCHES = 3 << 20,
    LID_MAX_TEXELS = 256 * LID_SLICE_TEXELS, /* OpenGL 3.3 guarantees 256 slices */
    LID_MAX_TABLE_BYTES = 1 << 26,           /* any unpacked section but the texels */
};

/* The two sections that hold one grid's cookies. */
typedef struct lid_cookie_tags {
    char patches[LID_TAG_SIZE + 1], texels[LID_TAG_SIZE + 1];
} lid_cookie_tags;

static inline lid_cookie_tags lid_plain_tags(void)
{
    return (lid_cookie_tags){LID_TAG_PATCHES, LID_TAG_TEXELS};
}

static inline lid_cookie_tags lid_layer_tags(size_t layer)
{
    char digit = (char)('0' + layer);
    return (lid_cookie_tags){{'P', 'T', 'C', digit}, {'T', 'E', 'X', digit}};
}

/* The number of nodes along one side of a pyramid level. */
static inline uint32_t lid_level_side(uint32_t grid_side, uint32_t level)
{
    return (grid_side + (1U << level) - 1) >> level;
}

/* Rows are padded with zeros so that the combiner's vector loops need no scalar tail. */
static inline uint32_t lid_patch_stride(uint32_t width)
{
    return (width + 3) & ~3U;
}

static inline size_t lid_texel_size(lid_texel_format format)
{
    return format == LID_TEXEL_HALF ? sizeof(uint16_t) : sizeof(float);
}

#endif
