#include "tools/lab/ratings/track_command.h"

#include "formats/base/shell_words.h"

#include <string.h>

static bool is_known(const Origin *origin)
{
    return origin->is_known && !origin->options.failed;
}

static const char *options_of(const Origin *origin)
{
    return buffer_text(&origin->options);
}

/* A command line reads both lamps with the same options, but for the sheet. */
static bool add_right_lamp(Buffer *command, const Lamp *left, const Lamp *right)
{
    size_t shared_size = left->origin.options.count;
    if (!is_known(&right->origin) ||
        strncmp(options_of(&right->origin), options_of(&left->origin), shared_size) != 0) {
        return false;
    }
    Span extra = span_of(options_of(&right->origin) + shared_size);
    if (right->is_mirror_image) {
        buffer_add_text(command, " --mirror-right");
        return extra.size == 0 && strcmp(left->path, right->path) == 0;
    }
    shell_add_path(command, right->path);
    if (span_take_prefix(&extra, " --sheet ") && !strstr(extra.start, " --")) {
        buffer_printf(command, " --right-sheet %s", extra.start);
        return true;
    }
    return extra.size == 0;
}

static bool add_beams(Buffer *command, const LabBeam *left, const LabBeam *right)
{
    const Lamp *lamp = left->lamp;
    if (!is_known(&lamp->origin) || lamp->is_mirror_image || !is_known(&left->origin)) {
        return false;
    }
    const char *choice = options_of(&left->origin);
    shell_add_path(command, lamp->path);
    if (right && !(is_known(&right->origin) && strcmp(options_of(&right->origin), choice) == 0 &&
                   add_right_lamp(command, lamp, right->lamp))) {
        return false;
    }
    buffer_printf(command, "%s%s", options_of(&lamp->origin), choice);
    return true;
}

void track_command_write(Buffer *command, const LabBeam *left, const LabBeam *right,
                         lid_lab_options rate_options, bool has_own_controller)
{
    buffer_add_text(command, "lidpack drive");
    if (!add_beams(command, left, right)) {
        buffer_truncate(command, 0);
        return;
    }
    buffer_add_text(command, has_own_controller ? "" : " --adb");
    for (const char *const *word = rate_options; word && *word; word++) {
        if (!span_is_one_of((Span){*word, strcspn(*word, "=")}, "scenario runs")) {
            shell_add_option_word(command, *word);
        }
    }
}
