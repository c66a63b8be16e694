#include "tools/lab/studies/dossier/ruled_mode.h"

#include "formats/base/choice.h"
#include "formats/rules/rules_read.h"
#include "tools/lab/check/rule_options.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_LISTED_MODES = 12
};

static bool names_rule_set(const char *text, size_t length)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    return rules_built_in(name) || file_identify(name, &(FileId){0});
}

size_t rules_name_length(const char *name_and_mode)
{
    size_t whole = strlen(name_and_mode);
    for (size_t length = whole; length > 0; length--) {
        bool ends_here = length == whole || name_and_mode[length] == ':';
        if (ends_here && names_rule_set(name_and_mode, length)) {
            return length;
        }
    }
    /* There is no such set. The message should quote what the user meant by its name. */
    const char *colon = strrchr(name_and_mode, ':');
    return colon && !strpbrk(colon, "/.") ? (size_t)(colon - name_and_mode) : whole;
}

RuledMode ruled_mode_named(const Lamp *lamp, const char *name)
{
    for (size_t i = 0; lamp->modes.count == 0 && i < lamp->sources.count; i++) {
        if (strcmp(lamp->sources.items[i].name, name) == 0) {
            return (RuledMode){.source = name};
        }
    }
    return (RuledMode){.mode = name};
}

/* Of a folder or a workbook with one scan for each whole beam, such as "low" and "high". NULL for
 * any other lamp, whose sources shine together. */
static const char *source_for_beam(const Lamp *lamp, RuledBeam wanted)
{
    const char *found = NULL;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        RuledBeam beam = ruled_beam_of_name(lamp->sources.items[i].name);
        if (beam == RULED_BEAM_UNSTATED || (beam == wanted && found)) {
            return NULL;
        }
        found = beam == wanted ? lamp->sources.items[i].name : found;
    }
    return lamp->sources.count > 1 ? found : NULL;
}

/* NULL if none is named for the beam, or several are and none has just the beam's name. */
static const char *mode_for_beam(const Lamp *lamp, RuledBeam wanted)
{
    Span plain_name = choice_name(RULED_BEAM_NAMES, (int)wanted - RULED_BEAM_LOW);
    const char *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < lamp->modes.count; i++) {
        const char *name = lamp->modes.items[i].name;
        if (span_is(plain_name, name)) {
            return name;
        }
        if (ruled_beam_of_name(name) == wanted) {
            found = name;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

static bool fail_for_doubt(const Lamp *lamp, const char *rules_name, const char *cause,
                           lid_error *error)
{
    Buffer modes = {0};
    for (size_t i = 0; i < lamp->modes.count && i < MOST_LISTED_MODES; i++) {
        buffer_printf(&modes, "%s%.40s", i > 0 ? ", " : "", lamp->modes.items[i].name);
    }
    buffer_add_text(&modes, lamp->modes.count > MOST_LISTED_MODES ? " and more" : "");
    (void)lid_fail(error, lamp->path, 0,
                   "%s; name the mode, as in --rules %.200s:MODE. The lamp has %s", cause,
                   rules_name, buffer_text(&modes));
    buffer_free(&modes);
    return false;
}

bool ruled_mode_find(const Lamp *lamp, const RuleSet *rules, const char *rules_name,
                     RuledMode *found, lid_error *error)
{
    bool is_stated = rules->beam != RULED_BEAM_UNSTATED;
    if (lamp->modes.count == 0) {
        const char *source = is_stated ? source_for_beam(lamp, rules->beam) : NULL;
        *found = source ? (RuledMode){.source = source} : (RuledMode){0};
        return true;
    }
    *found = (RuledMode){is_stated ? mode_for_beam(lamp, rules->beam) : NULL};
    const char *first = lamp->modes.items[0].name;
    if (!found->mode && lamp->modes.count == 1 &&
        (!is_stated || ruled_beam_of_name(first) == RULED_BEAM_UNSTATED)) {
        found->mode = first;
    }
    return found->mode ||
           fail_for_doubt(lamp, rules_name,
                          is_stated ? "no one mode is named for the beam of the rule set"
                                    : "the rule set does not say which beam it is for",
                          error);
}
