#include "core/maths.h"
#include "formats/base/number.h"
#include "formats/lamp/lamp_sum.h"
#include "tools/lidpack/commands.h"

static void print_results(const Angles *directions, const double *cd, size_t count, bool json)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < count; i++) {
        if (json) {
            json_array_append_new(rows, json_pack("{sf sf sf}", "h", directions[i].h_deg, "v",
                                                  directions[i].v_deg, "cd", cd[i]));
        } else {
            puts(number_format_float((float)cd[i]).text);
        }
    }
    if (json) {
        console_json(rows);
    } else {
        json_decref(rows);
    }
}

static bool probe(const ChosenBeam *chosen, const PairList *at, bool json, lid_error *error)
{
    Angles *directions = calloc(at->count, sizeof *directions);
    double *cd = calloc(at->count, sizeof *cd);
    bool ok = (directions && cd) || lid_fail_memory(error);
    for (size_t i = 0; ok && i < at->count; i++) {
        directions[i] = (Angles){at->items[i].first, at->items[i].second};
        ok = fabs(directions[i].v_deg) <= 90 ||
             lid_fail(error, NULL, 0, "--at takes V from -90 to 90, not %g", directions[i].v_deg);
    }
    ok = ok && lamp_probe(&chosen->lamp, chosen->weights, directions, at->count, cd, error);
    if (ok) {
        print_results(directions, cd, at->count, json);
    }
    free(directions);
    free(cd);
    return ok;
}

ExitStatus command_probe(int argc, char **argv, lid_error *error)
{
    LampOptions lamp = {0};
    PairList at = {0};
    bool json = false;
    CommandLine line = {"lidpack probe LAMP --at H,V ...",
                        "Prints the beam's candela in each direction, one number a line.", 1, 1};
    const Option options[] = {
        {"at", "H,V", OPTION_ANGLE_LIST, &at, "a direction, such as -3.43,0.57 or 3.43L,0.57U",
         -180, 180},
        JSON_OPTION(&json),
    };
    COMMAND_LINE_ADD(&line, "Options", options);
    add_beam_options(&line, &lamp);
    add_read_options(&line, &lamp);

    ChosenBeam chosen = {0};
    bool ok = command_line_parse(&line, argc, argv, error) &&
              (at.count > 0 || lid_fail(error, NULL, 0, "give a direction with --at H,V")) &&
              chosen_beam_open(&chosen, line.operands[0], &lamp, error) &&
              probe(&chosen, &at, json, error);
    chosen_beam_free(&chosen);
    command_line_free(&line);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
