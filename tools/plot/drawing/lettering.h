/* Text as it can be drawn: valid, with no false precision, and each character in a font that has
 * it. The functions that take `cr` use its present size of font. */
#ifndef LID_LETTERING_H
#define LID_LETTERING_H

#include <cairo.h>

/* A copy in valid UTF-8, since cairo gives up on the whole page at the first broken character. Its
 * angles are rounded to a thousandth of a degree. NULL when memory runs out. */
char *lettering_copy(const char *text);

/* Calls `draw`, such as cairo_show_text, for each run of the text that is in one font, and gives
 * the text's width. With no `draw` it only measures. */
typedef void (*RunDrawer)(cairo_t *cr, const char *run);
double lettering_draw(cairo_t *cr, const char *text, bool is_bold, RunDrawer draw);

/* Why the text would be drawn wrongly, or NULL. */
const char *lettering_flaw(cairo_t *cr, const char *text);

#endif
