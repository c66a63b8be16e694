#include "formats/lamp/beam_frames.h"

bool lamp_find_imager(const Lamp *lamp, Span name, FoundImager *found, lid_error *error)
{
    size_t count = lamp_imager_count(lamp);
    if (count == 0) {
        return lid_fail(error, lamp->path, 0, "the lamp has no imager, which a frame needs");
    }
    Buffer known = {0};
    for (size_t i = 0; lamp_imager_at(lamp, i, found); i++) {
        const char *own = lamp->sources.items[found->source].name;
        bool is_named = strlen(own) == name.size && memcmp(own, name.start, name.size) == 0;
        if (is_named || (name.size == 0 && count == 1)) {
            buffer_free(&known);
            return true;
        }
        buffer_printf(&known, "%s%s", i > 0 ? ", " : "", own);
    }
    if (name.size > 0) {
        (void)lid_fail(error, lamp->path, 0, "no imager \"%.*s\"; the imagers are %s",
                       SPAN_QUOTE(name), buffer_text(&known));
    } else {
        (void)lid_fail(error, lamp->path, 0, "name one of the imagers, which are %s",
                       buffer_text(&known));
    }
    buffer_free(&known);
    return false;
}

bool beam_set_frame(LabBeam *beam, FoundImager found, const lid_frame *values, lid_error *error)
{
    origin_forget(&beam->origin);
    ImagerFrame frame = {0};
    if (values && !imager_frame_create(&frame, found.imager, values, error)) {
        return false;
    }
    distribution_free(&beam->table);
    imager_frame_free(&beam->frames[found.number]);
    beam->frames[found.number] = frame;
    beam->frames_version++;
    return true;
}
