#include "formats/engines/web/web_files.h"

#include "base/embedded.h"
#include "base/list.h"
#include "base/maths.h"
#include "formats/base/base64.h"
#include "formats/base/json.h"
#include "formats/base/span.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define SHADER_MODULE "lid-shaders.js"

extern const EmbeddedFile web_files[];

const char *const web_three_modules[] = {"lid-three.js",   "lid-combiner.js", "lid-lamp.js",
                                         "lid-cookies.js", SHADER_MODULE,     NULL};

static const char *const shaders[] = {"beam.glsl", "combine.vert", "combine.frag", "enlarge.vert",
                                      "enlarge.frag"};

/* Each comes after those that it imports. */
static const char *const page_modules[] = {
    "lid-cookies.js",  "lid-lamp.js",      "elements.js",      "boxes.js",      "contents.js",
    "beam.js",         "lux.js",           "views.js",         "gestures.js",   "chart.js",
    "colours.js",      "cursor.js",        "test-points.js",   "picture.js",    "workbench.js",
    "dimmer.js",       "view-controls.js", "source-layout.js", "source-map.js", "about.js",
    "source-panel.js", "verdicts.js",      "beam-bar.js",      "saving.js",     "address.js",
    "main.js"};

static const char *text_of(const char *name)
{
    const EmbeddedFile *file = web_files;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    assert(file->name);
    return file->text;
}

static void add_shader_module(Buffer *out)
{
    buffer_add_text(out, "// The shaders of lid " LID_VERSION ", just as lidview has them.\n\n"
                         "export const SHADERS = {\n");
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        json_t *text = json_string(text_of(shaders[i]));
        char *quoted = json_dumps(text, JSON_ENCODE_ANY);
        out->failed |= !quoted;
        buffer_printf(out, "  \"%s\": %s,\n", shaders[i], quoted ? quoted : "");
        free(quoted);
        json_decref(text);
    }
    buffer_add_text(out, "};\n");
}

void web_add_three_module(Buffer *out, const char *name)
{
    if (strcmp(name, SHADER_MODULE) == 0) {
        add_shader_module(out);
    } else {
        buffer_add_text(out, text_of(name));
    }
}

static bool names_another_module(Span line)
{
    return strncmp(line.start, "import ", strlen("import ")) == 0 ||
           strncmp(line.start, "export {", strlen("export {")) == 0;
}

/* A page that is opened from disk may import no file. So its modules are joined into one, without
 * their imports: each of those must be one line, and no two modules may declare the same name. */
static void add_page_script(Buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(page_modules); i++) {
        for (Span rest = span_of(text_of(page_modules[i])); rest.size > 0;) {
            Span line = span_take_until(&rest, '\n');
            if (!names_another_module(line)) {
                buffer_add(out, line.start, line.size);
                buffer_add_text(out, "\n");
            }
        }
        buffer_add_text(out, "\n");
    }
}

/* RFC 4648, in lines short enough for any mail gateway or editor. */
static void add_base64(Buffer *out, const Buffer *bytes)
{
    enum {
        BYTES_PER_LINE = 720
    };
    for (size_t start = 0; start < bytes->count; start += BYTES_PER_LINE) {
        size_t size = MIN(bytes->count - start, BYTES_PER_LINE);
        base64_encode(out, (Span){bytes->items + start, size});
        buffer_add_text(out, size == BYTES_PER_LINE ? "\n" : "");
    }
}

/* Copies the template up to a mark, and gives what follows the mark. */
static const char *add_up_to(Buffer *out, const char *template, const char *mark)
{
    const char *found = strstr(template, mark);
    assert(found);
    buffer_add(out, template, (size_t)(found - template));
    return found + strlen(mark);
}

void web_add_page(Buffer *out, const PageContents *contents)
{
    const char *rest = add_up_to(out, text_of("page.html"), "@STYLE@");
    buffer_add_text(out, text_of("page.css"));
    rest = add_up_to(out, rest, "@VERSION@");
    buffer_add_text(out, LID_VERSION);
    rest = add_up_to(out, rest, "@LAMP@");
    add_base64(out, &contents->lamps[0]);
    rest = add_up_to(out, rest, "@RIGHT@");
    add_base64(out, &contents->lamps[1]);
    rest = add_up_to(out, rest, "@FACTS@");
    add_base64(out, &contents->facts);
    rest = add_up_to(out, rest, "@SCRIPT@");
    add_page_script(out);
    buffer_add_text(out, rest);
}
