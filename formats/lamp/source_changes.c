#include "formats/lamp/source_changes.h"

#include "base/maths.h"
#include "formats/base/number.h"

#include <stdio.h>

typedef struct Change {
    Span pattern;
    float weight;
    bool is_off;
} Change;

/* A source's name may hold "=", so the weight follows the last one. */
static bool parse_change(Change *change, OrderedText given, lid_error *error)
{
    *change = (Change){span_of(given.text), 0, strcmp(given.option, "off") == 0};
    if (change->is_off) {
        return true;
    }
    const char *equals = strrchr(given.text, '=');
    double weight = 0;
    if (!equals || equals == given.text || !number_parse(span_of(equals + 1), &weight) ||
        weight < 0 || weight > 1) {
        return lid_fail(error, NULL, 0,
                        "--set takes NAME=WEIGHT, with a weight from 0 to 1, not \"%.60s\"",
                        given.text);
    }
    change->pattern.size = (size_t)(equals - given.text);
    change->weight = (float)(weight + 0.0);
    return true;
}

/* After a mismatch, the last star takes one more byte, and the rest is tried again. */
static bool fits_pattern(const char *name, Span pattern)
{
    size_t at = 0;
    size_t after_star = 0;
    const char *retry = NULL;
    while (*name) {
        if (at < pattern.size && pattern.start[at] == '*') {
            after_star = ++at;
            retry = name;
        } else if (at < pattern.size && pattern.start[at] == *name) {
            at++;
            name++;
        } else if (retry) {
            at = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    while (at < pattern.size && pattern.start[at] == '*') {
        at++;
    }
    return at == pattern.size;
}

/* Counts the sources that a change names, and records it for them unless `changes` is NULL. A
 * source whose own name has a star in it can be named alone. */
static size_t visit_sources(const Lamp *lamp, Change change, SourceChanges *changes)
{
    size_t first = 0;
    size_t end = lamp->sources.count;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const char *name = lamp->sources.items[i].name;
        if (strlen(name) == change.pattern.size &&
            memcmp(name, change.pattern.start, change.pattern.size) == 0) {
            first = i;
            end = i + 1;
        }
    }
    size_t count = 0;
    for (size_t i = first; i < end; i++) {
        bool is_named = fits_pattern(lamp->sources.items[i].name, change.pattern);
        count += is_named;
        if (is_named && changes) {
            changes->weights[i] = change.weight;
            changes->is_off[i] = change.is_off;
        }
    }
    return count;
}

/* How many bytes the two have in common at their starts and at their ends, less those that are
 * left over. Case is ignored. */
static ptrdiff_t likeness(Span typed, Span name)
{
    size_t most = MIN(typed.size, name.size);
    size_t head = 0;
    size_t tail = 0;
    while (head < most && to_lower(typed.start[head]) == to_lower(name.start[head])) {
        head++;
    }
    while (head + tail < most && to_lower(typed.start[typed.size - 1 - tail]) ==
                                     to_lower(name.start[name.size - 1 - tail])) {
        tail++;
    }
    return 3 * (ptrdiff_t)(head + tail) - (ptrdiff_t)MAX(typed.size, name.size);
}

static const char *likest_name(const Lamp *lamp, Span typed)
{
    const char *best = lamp->sources.items[0].name;
    for (size_t i = 1; i < lamp->sources.count; i++) {
        const char *name = lamp->sources.items[i].name;
        best = likeness(typed, span_of(name)) > likeness(typed, span_of(best)) ? name : best;
    }
    return best;
}

bool source_changes_check(OrderedList given, const Lamp *const *lamps, size_t lamp_count,
                          lid_error *error)
{
    for (size_t i = 0; i < given.count; i++) {
        Change change;
        if (!parse_change(&change, given.items[i], error)) {
            return false;
        }
        size_t count = 0;
        for (size_t k = 0; k < lamp_count; k++) {
            count += visit_sources(lamps[k], change, NULL);
        }
        if (count == 0) {
            return lid_fail(error, lamps[0]->path, 0,
                            "--%s: no source matches \"%.*s\"; did you mean %.60s? "
                            "`lidpack info --json` lists the sources",
                            given.items[i].option, SPAN_QUOTE(change.pattern),
                            likest_name(lamps[0], change.pattern));
        }
    }
    return true;
}

static bool allocate(SourceChanges *changes, size_t source_count)
{
    changes->weights = calloc(source_count, sizeof *changes->weights);
    changes->is_off = calloc(source_count, sizeof *changes->is_off);
    if (!changes->weights || !changes->is_off) {
        source_changes_free(changes);
        return false;
    }
    for (size_t i = 0; i < source_count; i++) {
        changes->weights[i] = NAN;
    }
    return true;
}

bool source_changes_add(SourceChanges *changes, Lamp *lamp, OrderedList given, lid_error *error)
{
    for (size_t i = 0; i < given.count; i++) {
        OrderedText option = given.items[i];
        Change change;
        if (!parse_change(&change, option, error)) {
            return false;
        }
        if (visit_sources(lamp, change, NULL) == 0) {
            lamp_warn(lamp, lamp->path, 0,
                      "no source matches \"%.*s\", so --%s does not change this lamp",
                      SPAN_QUOTE(change.pattern), option.option);
            continue;
        }
        if (!changes->weights && !allocate(changes, lamp->sources.count)) {
            return lid_fail_memory(error);
        }
        visit_sources(lamp, change, changes);
        buffer_printf(&changes->words, "--%s %s\n", option.option, option.text);
    }
    return buffer_check(&changes->words, error);
}

bool source_changes_copy(SourceChanges *copy, const SourceChanges *original, size_t source_count)
{
    *copy = (SourceChanges){0};
    if (!original->weights) {
        return true;
    }
    if (!allocate(copy, source_count)) {
        return false;
    }
    memcpy(copy->weights, original->weights, source_count * sizeof *copy->weights);
    memcpy(copy->is_off, original->is_off, source_count * sizeof *copy->is_off);
    buffer_add_text(&copy->words, buffer_text(&original->words));
    return !copy->words.failed;
}

void source_changes_free(SourceChanges *changes)
{
    free(changes->weights);
    free(changes->is_off);
    buffer_free(&changes->words);
    *changes = (SourceChanges){0};
}

/* "led_7 off", "led_7 at 0.5", "3 sources off" or "3 sources set". */
static ChangesPhrase describe(const SourceChanges *changes, const Lamp *lamp, bool is_off)
{
    const size_t longest_name = 20;
    size_t count = 0;
    size_t last = 0;
    for (size_t i = 0; changes->weights && i < lamp->sources.count; i++) {
        if (!isnan(changes->weights[i]) && changes->is_off[i] == is_off) {
            count++;
            last = i;
        }
    }
    const char *name = lamp->sources.items[last].name;
    bool is_named = count == 1 && strlen(name) <= longest_name;
    ChangesPhrase part = {""};
    if (is_named && is_off) {
        snprintf(part.text, sizeof part.text, "%s off", name);
    } else if (is_named) {
        snprintf(part.text, sizeof part.text, "%s at %.3g", name, changes->weights[last]);
    } else if (count > 0) {
        snprintf(part.text, sizeof part.text, "%zu source%s %s", count, count > 1 ? "s" : "",
                 is_off ? "off" : "set");
    }
    return part;
}

ChangesPhrase source_changes_phrase(const SourceChanges *changes, const Lamp *lamp)
{
    ChangesPhrase off = describe(changes, lamp, true);
    ChangesPhrase set = describe(changes, lamp, false);
    ChangesPhrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s%s%s%s", changes->weights ? " with " : "",
             off.text, off.text[0] && set.text[0] ? " and " : "", set.text);
    return phrase;
}
