#include "tools/lab/drive/outside/answer.h"

#include "base/list.h"
#include "formats/base/json.h"
#include "formats/base/number.h"

#include <stdio.h>
#include <stdlib.h>

#define MOST_TURN_DEG 90.0 /* as for --turn */

static const char *const answer_keys[] = {"weights", "masks", "turn", NULL};
static const char *const mask_keys[] = {"lamp", "left", "right", "bottom", "top", "level", NULL};
#define MASK_KEYS "lamp, left, right, bottom, top and level"

static bool is_separator(char letter)
{
    return letter != '\0' && strchr(",; \t\r\n[]", letter);
}

static Span take_word(Span *line)
{
    const char *end = line->start + line->size;
    const char *start = line->start;
    while (start < end && is_separator(*start)) {
        start++;
    }
    const char *next = start;
    while (next < end && !is_separator(*next)) {
        next++;
    }
    *line = (Span){next, (size_t)(end - next)};
    return (Span){start, (size_t)(next - start)};
}

/* The left lamp's weights and then the right's, or one lamp's for both. */
static bool read_row(ControllerAnswer *answer, Span line, const Rig *rig, lid_error *error)
{
    size_t left = rig->lamps[SIDE_LEFT].cycle.count;
    size_t right = rig->lamps[SIDE_RIGHT].cycle.count;
    size_t count = 0;
    for (Span word = take_word(&line); word.size > 0; word = take_word(&line), count++) {
        double weight = 0;
        if (!number_parse(word, &weight) || weight < 0 || weight > 1) {
            return lid_fail(error, NULL, 0,
                            "gave \"%.*s\" as weight %zu, which must be a number from 0 to 1",
                            SPAN_QUOTE(word), count + 1);
        }
        if (count < left) {
            answer->commands[SIDE_LEFT][count] = (float)weight;
        } else if (count < left + right) {
            answer->commands[SIDE_RIGHT][count - left] = (float)weight;
        }
    }
    if (count == left && left == right) {
        memcpy(answer->commands[SIDE_RIGHT], answer->commands[SIDE_LEFT], left * sizeof(float));
        return true;
    }
    return count == left + right ||
           lid_fail(error, NULL, 0,
                    "gave %zu weights, where the left lamp has %zu sources and the right %zu",
                    count, left, right);
}

/* A JSON list is a row too, so both kinds of answer have the same rules for weights. */
static bool read_weights(ControllerAnswer *answer, const json_t *weights, const Rig *rig,
                         lid_error *error)
{
    if (!json_is_array(weights)) {
        return lid_fail(error, NULL, 0, "gave \"weights\" that are not a list");
    }
    char *row = json_dumps(weights, JSON_COMPACT | JSON_REAL_PRECISION(15));
    bool ok = row ? read_row(answer, span_of(row), rig, error) : lid_fail_memory(error);
    free(row);
    return ok;
}

/* NULL if it has only these keys. Any other is most likely one of them misspelt. */
static const char *find_other_key(json_t *object, const char *const *keys)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *const *known = keys;
        while (*known && strcmp(*known, json_object_iter_key(at)) != 0) {
            known++;
        }
        if (!*known) {
            return json_object_iter_key(at);
        }
    }
    return NULL;
}

/* A message here goes on from "gave mask 1, which". */
static bool read_mask_values(json_t *json, double *lamp, FrameMask *mask, lid_error *error)
{
    if (!json_is_object(json)) {
        return lid_fail(error, NULL, 0, "is not an object with the keys " MASK_KEYS);
    }
    const char *other = find_other_key(json, mask_keys);
    if (other) {
        return lid_fail(error, NULL, 0, "has the key \"%.40s\"; the keys are " MASK_KEYS, other);
    }
    Window *window = &mask->window;
    const struct {
        const char *key;
        double *value;
        bool is_optional;
    } fields[] = {{"lamp", lamp},
                  {"left", &window->left_deg},
                  {"right", &window->right_deg},
                  {"bottom", &window->bottom_deg},
                  {"top", &window->top_deg},
                  {"level", &mask->level, true}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const json_t *value = json_object_get(json, fields[i].key);
        if (value ? !json_is_number(value) : !fields[i].is_optional) {
            return lid_fail(error, NULL, 0, "needs a number as \"%s\"", fields[i].key);
        }
        *fields[i].value = json_number_value(value);
    }
    return true;
}

static bool add_mask(ControllerAnswer *answer, json_t *json, const Rig *rig, lid_error *error)
{
    double lamp = 0;
    FrameMask mask = {};
    if (!read_mask_values(json, &lamp, &mask, error)) {
        return false;
    }
    if (lamp != SIDE_LEFT && lamp != SIDE_RIGHT) {
        return lid_fail(error, NULL, 0, "is for lamp %g; the left one is 0, and the right 1", lamp);
    }
    if (mask.window.left_deg > mask.window.right_deg ||
        mask.window.bottom_deg > mask.window.top_deg) {
        return lid_fail(error, NULL, 0,
                        "has its left above its right, or its bottom above its top");
    }
    if (mask.level < 0 || mask.level > 1) {
        return lid_fail(error, NULL, 0, "has the level %g, and not one from 0 to 1", mask.level);
    }
    Side side = (Side)lamp;
    if (lid_imager_count(rig->lamps[side].cycle.lamp) == 0) {
        return lid_fail(error, NULL, 0,
                        "is for the %s lamp, but that has no imager; dim its sources by their "
                        "weights",
                        side == SIDE_LEFT ? "left" : "right");
    }
    FrameMasks *masks = answer->masks[side];
    if (masks->count == MOST_FRAME_MASKS) {
        return lid_fail(error, NULL, 0, "is past the limit of %d for a lamp", MOST_FRAME_MASKS);
    }
    masks->items[masks->count++] = mask;
    return true;
}

static bool read_masks(ControllerAnswer *answer, const json_t *masks, const Rig *rig,
                       lid_error *error)
{
    if (!json_is_array(masks)) {
        return lid_fail(error, NULL, 0, "gave \"masks\" that are not a list");
    }
    for (size_t i = 0; i < json_array_size(masks); i++) {
        lid_error cause;
        if (!add_mask(answer, json_array_get(masks, i), rig, &cause)) {
            return lid_fail(error, NULL, 0, "gave mask %zu, which %s", i + 1, cause.message);
        }
    }
    return true;
}

static bool read_turn(Angles *turn_deg, json_t *turn, lid_error *error)
{
    return (json_unpack(turn, "[FF!]", &turn_deg->h_deg, &turn_deg->v_deg) == 0 &&
            fabs(turn_deg->h_deg) <= MOST_TURN_DEG && fabs(turn_deg->v_deg) <= MOST_TURN_DEG) ||
           lid_fail(error, NULL, 0,
                    "gave a \"turn\" that is not [H, V], each from -%g to %g degrees",
                    MOST_TURN_DEG, MOST_TURN_DEG);
}

static bool read_object(ControllerAnswer *answer, json_t *object, const Rig *rig, lid_error *error)
{
    const char *other = find_other_key(object, answer_keys);
    if (other) {
        return lid_fail(error, NULL, 0,
                        "gave the key \"%.40s\"; an answer's keys are weights, masks and turn",
                        other);
    }
    json_t *weights = json_object_get(object, "weights");
    json_t *masks = json_object_get(object, "masks");
    json_t *turn = json_object_get(object, "turn");
    return (!weights || read_weights(answer, weights, rig, error)) &&
           (!masks || read_masks(answer, masks, rig, error)) &&
           (!turn || read_turn(&answer->turn_deg, turn, error));
}

bool answer_read(ControllerAnswer *answer, Span line, const Rig *rig, lid_error *error)
{
    Span start = span_trim(line);
    if (!span_take_prefix(&start, "{")) {
        return read_row(answer, line, rig, error);
    }
    json_error_t cause;
    json_t *object = json_loadb(line.start, line.size, JSON_REJECT_DUPLICATES, &cause);
    if (!object) {
        return lid_fail(error, NULL, 0, "gave bad JSON, at character %d: %s", cause.position,
                        cause.text);
    }
    bool ok = read_object(answer, object, rig, error);
    json_decref(object);
    return ok;
}
