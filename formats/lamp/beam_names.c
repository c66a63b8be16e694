#include "formats/lamp/beam_names.h"

#include <stdio.h>
#include <string.h>

/* The beams' lamps, each once. */
typedef struct Lamps {
    const Lamp *items[MOST_NAMED_BEAMS];
    size_t count;
} Lamps;

static Lamps lamps_of(LabBeam *const *beams, size_t count)
{
    Lamps lamps = {0};
    for (size_t i = 0; i < count; i++) {
        bool is_known = false;
        for (size_t k = 0; k < lamps.count; k++) {
            is_known |= lamps.items[k] == beams[i]->lamp;
        }
        if (!is_known) {
            lamps.items[lamps.count++] = beams[i]->lamp;
        }
    }
    return lamps;
}

/* Its name, or its path where another lamp has the same name. */
static const char *telling_name(const Lamps *lamps, const Lamp *lamp)
{
    for (size_t i = 0; i < lamps->count; i++) {
        if (lamps->items[i] != lamp && strcmp(lamps->items[i]->name, lamp->name) == 0) {
            return lamp->path;
        }
    }
    return lamp->name;
}

static Title name_of(const LabBeam *beam, const Lamps *lamps)
{
    const Lamp *lamp = beam->lamp;
    bool is_one_lamp = lamps->count == 1;
    bool has_choice = is_one_lamp || lamp->sources.count > 1 || lamp->modes.count > 0 ||
                      beam->kind != BEAM_OF_MODE;
    Title name;
    snprintf(name.text, sizeof name.text, "%.200s%s%s",
             is_one_lamp ? "" : telling_name(lamps, lamp), has_choice && !is_one_lamp ? ", " : "",
             has_choice ? beam->label : "");
    return name;
}

static Title title_of(const Lamps *lamps)
{
    Title title = {""};
    for (size_t i = 0; i < lamps->count; i++) {
        size_t used = strlen(title.text);
        const char *joint = i + 1 < lamps->count ? ", " : " and ";
        snprintf(title.text + used, sizeof title.text - used, "%s%s", i > 0 ? joint : "",
                 telling_name(lamps, lamps->items[i]));
    }
    return title;
}

BeamNames beam_names(LabBeam *const *beams, size_t count)
{
    Lamps lamps = lamps_of(beams, count);
    BeamNames names = {.title = count == 1 ? beams_title(beams[0], NULL) : title_of(&lamps)};
    for (size_t i = 0; count > 1 && i < count; i++) {
        names.of_beam[i] = name_of(beams[i], &lamps);
    }
    return names;
}
