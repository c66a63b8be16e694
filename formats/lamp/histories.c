#include "formats/lamp/histories.h"

#include <stdio.h>

History *histories_add(Histories *histories, const char *name, lid_error *error)
{
    if (!LIST_PUSH(*histories, (NamedHistory){""})) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    NamedHistory *added = &histories->items[histories->count - 1];
    snprintf(added->name, sizeof added->name, "%s", name);
    return &added->history;
}

bool histories_add_beam(Histories *histories, const char *name, LabBeam *beam, lid_error *error)
{
    History *history = histories_add(histories, name, error);
    return history && beam_history(beam, history, error);
}

bool histories_add_pair(Histories *histories, HistoryFinder find, LabBeam *left, LabBeam *right,
                        lid_error *error)
{
    History *history = histories_add(histories, right ? "left" : "", error);
    bool ok = history && find(left, history, error);
    if (ok && right) {
        history = histories_add(histories, "right", error);
        ok = history && find(right, history, error);
    }
    return ok;
}

void histories_free(Histories *histories)
{
    for (size_t i = 0; i < histories->count; i++) {
        history_free(&histories->items[i].history);
    }
    free(histories->items);
    *histories = (Histories){0};
}

static bool have_same_scans(const History *a, const History *b)
{
    return strcmp(a->measured, b->measured) == 0;
}

static bool have_same_corrections(const History *a, const History *b)
{
    bool same = a->corrections.count == b->corrections.count;
    for (size_t i = 0; same && i < a->corrections.count; i++) {
        same = strcmp(a->corrections.items[i], b->corrections.items[i]) == 0;
    }
    return same;
}

bool history_equal(const History *a, const History *b)
{
    return have_same_scans(a, b) && have_same_corrections(a, b);
}

bool histories_have_corrections(const Histories *histories)
{
    bool found = false;
    for (size_t i = 0; i < histories->count; i++) {
        found |= histories->items[i].history.corrections.count > 0;
    }
    return found;
}

static void say_for_each(Buffer *out, const Histories *histories,
                         bool (*is_same)(const History *, const History *),
                         void (*say)(Buffer *, const History *))
{
    bool all_same = true;
    for (size_t i = 1; i < histories->count; i++) {
        all_same &= is_same(&histories->items[0].history, &histories->items[i].history);
    }
    for (size_t i = 0; i < histories->count && (i == 0 || !all_same); i++) {
        if (!all_same) {
            buffer_printf(out, "%s(%s) ", i > 0 ? "; " : "", histories->items[i].name);
        }
        say(out, &histories->items[i].history);
    }
}

static void say_measured(Buffer *out, const History *history)
{
    buffer_add_text(out, history->measured);
}

void histories_say_measured(Buffer *out, const Histories *histories)
{
    say_for_each(out, histories, have_same_scans, say_measured);
}

void histories_say_corrections(Buffer *out, const Histories *histories)
{
    say_for_each(out, histories, have_same_corrections, history_list_corrections);
}

void histories_as_text(Buffer *out, const Histories *histories)
{
    buffer_add_text(out, "Measured over ");
    histories_say_measured(out, histories);
    buffer_add_text(out, ".\nCorrections: ");
    histories_say_corrections(out, histories);
    buffer_add_text(out, "\n");
}

void histories_add_to_json(json_t *object, const Histories *histories)
{
    json_t *corrections = json_array();
    Buffer text = {0};
    for (size_t i = 0; i < histories->count; i++) {
        const NamedHistory *named = &histories->items[i];
        for (size_t k = 0; k < named->history.corrections.count; k++) {
            buffer_printf(&text, "%s%s%s", named->name, named->name[0] ? ": " : "",
                          named->history.corrections.items[k]);
            json_array_append_new(corrections, json_clean_string(buffer_text(&text)));
            buffer_truncate(&text, 0);
        }
    }
    histories_say_measured(&text, histories);
    json_object_set_new(object, "corrections", corrections);
    json_object_set_new(object, "measured", json_clean_string(buffer_text(&text)));
    buffer_free(&text);
}
