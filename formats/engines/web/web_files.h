/* What a browser runs: the page, and the modules for three.js. Their sources are in this folder,
 * and the Makefile compiles them in, with those of shaders/beam. */
#ifndef LID_WEB_FILES_H
#define LID_WEB_FILES_H

#include "formats/base/buffer.h"

/* One HTML file. `lamp` is from web_lamp_write. It goes in as base64, so that no text of a lamp is
 * ever read as markup. */
void web_add_page(Buffer *out, const Buffer *lamp);

extern const char *const web_three_modules[]; /* their files' names, and then NULL */
void web_add_three_module(Buffer *out, const char *name);

#endif
