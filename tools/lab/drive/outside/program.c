#include "tools/lab/drive/outside/program.h"

#include "tools/lab/drive/outside/answer.h"
#include "tools/lab/drive/outside/question.h"

#include <stdio.h>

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

const char *program_label(const ProgramOptions *options)
{
    if (options->function.step) {
        return options->function.name ? options->function.name : "function";
    }
    return options->command;
}

static json_t *describe_lamp(const UserProgram *program, Side side, lid_error *error)
{
    double left_m = mounting_left_m(&program->rig->settings->mounting, side);
    return question_describe_lamp(program->lamps[side], left_m, error);
}

/* The caller frees the text, which is NULL when memory runs out. */
static char *write_question(const UserProgram *program, const ControllerInput *input,
                            lid_error *error)
{
    /* Time that stands still, runs back or jumps is a new start. */
    double elapsed_s = input->time_s - program->last_time_s;
    bool goes_on = program->cycle_count > 0 && elapsed_s > 0 && elapsed_s < 1.5 * CYCLE_S;
    json_t *cycle = question_describe_cycle(input, goes_on ? elapsed_s : 0);
    bool ok = program->cycle_count > 0 ||
              json_object_set_new(cycle, "lamps",
                                  json_pack("[oo]", describe_lamp(program, SIDE_LEFT, error),
                                            describe_lamp(program, SIDE_RIGHT, error))) == 0;
    char *text = ok ? json_dumps(cycle, JSON_COMPACT | JSON_REAL_PRECISION(7)) : NULL;
    json_decref(cycle);
    return text;
}

static bool ask_function(const UserProgram *program, const char *question, Span *line,
                         lid_error *error)
{
    lid_lab_exchange exchange = {program->function.context, question};
    program->function.step(&exchange);
    *line = span_of(exchange.answer ? exchange.answer : "");
    return exchange.answer || lid_fail(error, NULL, 0, "%s gave no answer", program->name);
}

/* The question's closing zero becomes its line end. */
static bool ask_child(UserProgram *program, char *question, Span *line, lid_error *error)
{
    size_t size = strlen(question) + 1;
    question[size - 1] = '\n';
    return child_ask(&program->child, (Span){question, size}, program->timeout_s, line, error);
}

static bool ask(UserProgram *program, char *question, ControllerAnswer *answer, lid_error *error)
{
    Span line;
    bool has_line = program->function.step ? ask_function(program, question, &line, error)
                                           : ask_child(program, question, &line, error);
    lid_error cause = {};
    return has_line &&
           (answer_read(answer, line, program->rig, &cause) ||
            lid_fail_as(cause.status, error, NULL, 0, "%s %s", program->name, cause.message));
}

bool program_step(void *context, const ControllerInput *input, ControllerAnswer *answer,
                  lid_error *error)
{
    UserProgram *program = context;
    char *question = write_question(program, input, error);
    if (!question) {
        return lid_fail_memory(error);
    }
    program->cycle_count++;
    program->last_time_s = input->time_s;
    lid_error cause = {};
    bool ok = ask(program, question, answer, &cause);
    free(question);
    return ok || lid_fail_as(cause.status, error, NULL, 0, "at %.2f s, in cycle %zu, %s",
                             input->time_s, program->cycle_count, cause.message);
}

bool program_start(UserProgram *program, const ProgramOptions *options, Rig *rig,
                   const Lamp *const *lamps, lid_error *error)
{
    if (!program_is_given(options)) {
        return true;
    }
    if (options->command && options->function.step) {
        return lid_fail(error, NULL, 0,
                        "give a controller as a command or as a function, not both");
    }
    *program = (UserProgram){
        .function = options->function, .timeout_s = options->timeout_s, .rig = rig, .lamps = lamps};
    snprintf(program->name, sizeof program->name, "the controller \"%.60s\"",
             program_label(options));
    rig->outside = (OutsideController){program_step, program};
    return !options->command ||
           child_start(&program->child, options->command, program->name, error);
}

void program_stop(UserProgram *program)
{
    child_stop(&program->child);
    *program = (UserProgram){0};
}
