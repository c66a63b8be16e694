#include "tools/lab/drive/outside/program.h"

#include "control/spots.h"
#include "formats/base/choice.h"
#include "formats/base/json.h"
#include "formats/base/number.h"

#include <stdio.h>

#define OBJECT_KIND_NAMES "car|truck|motorcycle|sign|pedestrian"

void add_program_options(OptionSet *set, ProgramOptions *options)
{
    options->timeout_s = 10;
    const Option rows[] = {
        {"controller", "COMMAND", OPTION_TEXT, &options->command,
         "your own controller: objects in, weights out"},
        {"controller-timeout", "SECONDS", OPTION_NUMBER, &options->timeout_s,
         "for each of its answers (10)", 0.01, 86400},
    };
    OPTIONS_ADD(set, "Your own controller (see lid-controller(5))", rows);
}

static json_t *weights_as_json(const float *weights, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_real(weights[i]));
    }
    return list;
}

static json_t *lamp_as_json(const UserProgram *program, Side side, lid_error *error)
{
    const Lamp *lamp = program->lamps[side];
    Spot *spots = lid_spots_find(lamp->cookies, error);
    if (!spots) {
        return NULL;
    }
    json_t *sources = json_array();
    for (size_t i = 0; i < lamp->sources.count; i++) {
        Window core = spots[i].core;
        json_array_append_new(sources, json_pack("{ss sf sf sf sf sf sf}", "name",
                                                 lamp->sources.items[i].name, "left", core.left_deg,
                                                 "right", core.right_deg, "bottom", core.bottom_deg,
                                                 "top", core.top_deg, "peak_cd", spots[i].peak_cd,
                                                 "flux_lm", spots[i].flux_lm));
    }
    free(spots);
    json_t *modes = json_object();
    for (size_t i = 0; i < lamp->modes.count; i++) {
        json_object_set_new(modes, lamp->modes.items[i].name,
                            weights_as_json(lamp->modes.items[i].weights, lamp->sources.count));
    }
    double left_m = mounting_left_m(&program->rig->settings->mounting, side);
    return json_pack("{sf so so}", "left_m", left_m, "sources", sources, "modes", modes);
}

static json_t *object_as_json(const lid_object *object, long id)
{
    Span kind = choice_name(OBJECT_KIND_NAMES, (int)object->kind);
    return json_pack(
        "{sI ss% sb sf sf sf sf sf sf sf sf}", "id", (json_int_t)id, "kind", kind.start, kind.size,
        "oncoming", object->is_oncoming, "left", object->left_deg, "right", object->right_deg,
        "bottom", object->bottom_deg, "top", object->top_deg, "range_m", object->range_m, "h_rate",
        object->h_rate_deg_s, "v_rate", object->v_rate_deg_s, "range_rate", object->range_rate_m_s);
}

static json_t *cycle_as_json(const UserProgram *program, const ControllerInput *input,
                             lid_error *error)
{
    const Sightings *sightings = input->sightings;
    json_t *objects = json_array();
    for (size_t i = 0; i < sightings->count; i++) {
        json_array_append_new(objects, object_as_json(&sightings->objects[i], sightings->ids[i]));
    }
    /* Time that stands still, runs back or jumps is a new start. */
    double elapsed_s = input->time_s - program->last_time_s;
    bool goes_on = program->cycle_count > 0 && elapsed_s > 0 && elapsed_s < 1.5 * CYCLE_S;
    json_t *cycle = json_pack("{sf sf sf sf so}", "time_s", input->time_s, "elapsed_s",
                              goes_on ? elapsed_s : 0.0, "seen_s", sightings->time_s,
                              "curvature_per_m", input->curvature_per_m, "objects", objects);
    if (program->cycle_count == 0 &&
        json_object_set_new(cycle, "lamps",
                            json_pack("[oo]", lamp_as_json(program, SIDE_LEFT, error),
                                      lamp_as_json(program, SIDE_RIGHT, error))) != 0) {
        json_decref(cycle);
        return NULL;
    }
    return cycle;
}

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

static bool take_row(UserProgram *program, Span line, float *const commands[SIDE_COUNT],
                     lid_error *error)
{
    size_t left = program->rig->lamps[SIDE_LEFT].cycle.count;
    size_t right = program->rig->lamps[SIDE_RIGHT].cycle.count;
    size_t count = 0;
    for (Span word = take_word(&line); word.size > 0; word = take_word(&line), count++) {
        double weight = 0;
        if (!number_parse(word, &weight) || weight < 0 || weight > 1) {
            return lid_fail(error, NULL, 0,
                            "%s gave \"%.*s\" as weight %zu, which must be a number from 0 to 1",
                            program->name, SPAN_QUOTE(word), count + 1);
        }
        if (count < left + right) {
            program->row[count] = (float)weight;
        }
    }
    if (count != left + right && !(count == left && left == right)) {
        return lid_fail(
            error, NULL, 0,
            "%s gave %zu weights, where the left lamp has %zu sources and the right %zu",
            program->name, count, left, right);
    }
    memcpy(commands[SIDE_LEFT], program->row, left * sizeof(float));
    memcpy(commands[SIDE_RIGHT], program->row + (count - right), right * sizeof(float));
    return true;
}

bool program_step(void *context, const ControllerInput *input, ControllerAnswer *answer,
                  lid_error *error)
{
    UserProgram *program = context;
    json_t *cycle = cycle_as_json(program, input, error);
    char *text = cycle ? json_dumps(cycle, JSON_COMPACT | JSON_REAL_PRECISION(7)) : NULL;
    json_decref(cycle);
    if (!text) {
        return lid_fail_memory(error);
    }
    Span question = {text, strlen(text) + 1};
    text[question.size - 1] = '\n';
    program->cycle_count++;
    program->last_time_s = input->time_s;
    lid_error cause = {0};
    Span line;
    bool ok = child_ask(&program->child, question, program->timeout_s, &line, &cause) &&
              take_row(program, line, answer->commands, &cause);
    free(text);
    return ok || lid_fail_as(cause.status, error, NULL, 0, "at %.2f s, in cycle %zu, %s",
                             input->time_s, program->cycle_count, cause.message);
}

bool program_start(UserProgram *program, const ProgramOptions *options, Rig *rig,
                   const Lamp *const *lamps, lid_error *error)
{
    if (!options->command) {
        return true;
    }
    *program = (UserProgram){.timeout_s = options->timeout_s, .rig = rig, .lamps = lamps};
    snprintf(program->name, sizeof program->name, "the controller \"%.60s\"", options->command);
    program->row = calloc(rig->lamps[SIDE_LEFT].cycle.count + rig->lamps[SIDE_RIGHT].cycle.count,
                          sizeof(float));
    rig->outside = (OutsideController){program_step, program};
    return (program->row || lid_fail_memory(error)) &&
           child_start(&program->child, options->command, program->name, error);
}

void program_stop(UserProgram *program)
{
    child_stop(&program->child);
    free(program->row);
    *program = (UserProgram){0};
}
