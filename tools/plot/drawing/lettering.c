#include "tools/plot/drawing/lettering.h"

#include "base/list.h"
#include "formats/base/buffer.h"
#include "formats/base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum {
    MOST_ANGLE_DECIMALS = 3
};

/* The first has Latin, Greek and Cyrillic, and is always installed. The others are what Debian's
 * packages have for Chinese, Japanese and Korean. */
static const char *const fonts[] = {"DejaVu Sans",         "Noto Sans CJK SC",
                                    "Noto Sans CJK JP",    "Droid Sans Fallback",
                                    "WenQuanYi Micro Hei", "NanumGothic"};

/* An angle has a degree sign, or is a value of one of the corrections that turn a lamp. */
static bool is_angle(const char *text, const char *number, const char *end)
{
    const char *word = number;
    while (word > text && strchr(DIGITS ".,+-", word[-1])) {
        word--;
    }
    static const char *const options[] = {"--aim ", "--roll "};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        size_t size = strlen(options[i]);
        if ((size_t)(word - text) >= size && strncmp(word - size, options[i], size) == 0) {
            return true;
        }
    }
    return strncmp(end, "°", strlen("°")) == 0;
}

char *lettering_copy(const char *text)
{
    Buffer rounded = {0};
    for (const char *rest = text; *rest;) {
        const char *end = rest + strspn(rest, DIGITS);
        size_t decimals = end > rest && *end == '.' ? strspn(end + 1, DIGITS) : 0;
        end = end > rest ? end + decimals + (decimals > 0) : rest + strcspn(rest, DIGITS);
        if (decimals > MOST_ANGLE_DECIMALS && is_angle(text, rest, end)) {
            buffer_printf(&rounded, "%g", round(1000 * strtod(rest, NULL)) / 1000);
        } else {
            buffer_add(&rounded, rest, (size_t)(end - rest));
        }
        rest = end;
    }
    char *clean = rounded.failed ? NULL : text_clean_copy(span_of(buffer_text(&rounded)));
    buffer_free(&rounded);
    return clean;
}

static size_t character_size(const char *text)
{
    size_t size = 1;
    while ((text[size] & 0xC0) == 0x80) {
        size++;
    }
    return size;
}

static void select_font(cairo_t *cr, size_t font, bool is_bold)
{
    cairo_select_font_face(cr, fonts[font], CAIRO_FONT_SLANT_NORMAL,
                           is_bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
}

/* A font's glyph 0 is the box that stands for a missing character. */
static bool font_has(cairo_t *cr, const char *character)
{
    cairo_glyph_t *glyphs = NULL;
    int count = 0;
    cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(cr), 0, 0, character,
                                     (int)character_size(character), &glyphs, &count, NULL, NULL,
                                     NULL);
    bool has = count > 0 && glyphs[0].index != 0;
    cairo_glyph_free(glyphs);
    return has;
}

/* The first font that has the character, or -1. */
static int find_font(cairo_t *cr, const char *character, bool is_bold)
{
    const unsigned char first_beyond_latin = 0xC8; /* the lead byte of U+0200 */
    if ((unsigned char)*character < first_beyond_latin) {
        return 0;
    }
    for (size_t font = 0; font < COUNT_OF(fonts); font++) {
        select_font(cr, font, is_bold);
        if (font_has(cr, character)) {
            return (int)font;
        }
    }
    return -1;
}

double lettering_draw(cairo_t *cr, const char *text, bool is_bold, RunDrawer draw)
{
    double width = 0;
    while (*text) {
        char run[1024];
        int font = find_font(cr, text, is_bold);
        size_t size = character_size(text);
        while (text[size] && size + character_size(text + size) < sizeof run &&
               find_font(cr, text + size, is_bold) == font) {
            size += character_size(text + size);
        }
        snprintf(run, sizeof run, "%.*s", (int)size, text);
        select_font(cr, font < 0 ? 0 : (size_t)font, is_bold);
        cairo_text_extents_t extents;
        cairo_text_extents(cr, run, &extents);
        width += extents.x_advance;
        if (draw) {
            draw(cr, run);
        }
        text += size;
    }
    return width;
}

/* Hebrew and Arabic, from U+05C0 to U+07FF, by the lead byte. */
static bool runs_right_to_left(const char *character)
{
    return (unsigned char)*character >= 0xD7 && (unsigned char)*character <= 0xDF;
}

const char *lettering_flaw(cairo_t *cr, const char *text)
{
    char *clean = lettering_copy(text);
    const char *flaw = NULL;
    for (const char *at = clean; at && *at && !flaw; at += character_size(at)) {
        if (runs_right_to_left(at)) {
            flaw = "it is set from left to right";
        } else if (find_font(cr, at, false) < 0) {
            flaw = "no font has all its characters (fonts-noto-cjk has Chinese, Japanese and "
                   "Korean)";
        }
    }
    free(clean);
    return flaw;
}
