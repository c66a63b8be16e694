/* The public functions for a lamp's names, modes and inputs, and for text. */
#include "formats/base/c_locale.h"
#include "formats/base/text.h"
#include "formats/lamp/lamp.h"
#include "tools/lab/lid_lab.h"

const char *lid_lab_name(const Lamp *lamp)
{
    return lamp->name;
}

size_t lid_lab_source_count(const Lamp *lamp)
{
    return lamp->sources.count;
}

const char *lid_lab_source_name(const Lamp *lamp, size_t source)
{
    return source < lamp->sources.count ? lamp->sources.items[source].name : NULL;
}

size_t lid_lab_mode_count(const Lamp *lamp)
{
    return lamp->modes.count;
}

const char *lid_lab_mode_name(const Lamp *lamp, size_t mode)
{
    return mode < lamp->modes.count ? lamp->modes.items[mode].name : NULL;
}

bool lid_lab_check_output(const Lamp *lamp, const char *path, lid_error *error)
{
    return lamp_protect_inputs(lamp, path, error);
}

char *lid_lab_printable(const char *text)
{
    return text_clean_copy(span_of(text));
}

bool lid_lab_set_mode(Lamp *lamp, const char *name, const float *weights, size_t weight_count,
                      lid_error *error)
{
    USE_C_LOCALE;
    if (!*name || strcmp(name, MODE_ALL) == 0) {
        return lid_fail(error, NULL, 0, "a mode needs a name, and \"" MODE_ALL "\" is taken");
    }
    if (!lamp_check_weights(lamp, weights, weight_count, error)) {
        return false;
    }
    const Mode *known = lamp_find_mode(lamp, name);
    float *stored = known ? known->weights : lamp_add_mode(lamp, span_of(name), error);
    if (stored) {
        memcpy(stored, weights, weight_count * sizeof *weights);
    }
    return stored != NULL;
}
