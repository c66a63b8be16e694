#include "formats/base/number.h"
#include "formats/lamp/lamp_colour.h"
#include "tools/lidpack/job.h"

#include <math.h>

static const Help help = {
    .usage = "lidpack probe LAMP --at H,V ...",
    .about = "Prints the beam's candela in each direction, one number a line.",
    .examples = {"lidpack probe lamp.lid --mode low --at 0,0 3.43L,0.57U"},
    .most_used = "at mode json",
};

typedef struct Readings {
    double *cd, *x, *y;
} Readings;

static void print_json(const PairList *at, Readings readings, bool has_colour)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < at->count; i++) {
        json_t *row = json_pack("{sf sf sf}", "h", at->items[i].first, "v", at->items[i].second,
                                "cd", readings.cd[i]);
        if (has_colour) {
            json_object_set_new(row, "x", json_number_or_null(readings.x[i]));
            json_object_set_new(row, "y", json_number_or_null(readings.y[i]));
        }
        json_array_append_new(rows, row);
    }
    console_json(rows);
}

static void print_text(const PairList *at, const double *cd)
{
    for (size_t i = 0; i < at->count; i++) {
        puts(number_format_float((float)cd[i]).text);
    }
}

static bool probe(const Job *job, const PairList *at, lid_error *error)
{
    double *h_deg = calloc(5 * at->count, sizeof *h_deg);
    if (!h_deg) {
        return lid_fail_memory(error);
    }
    double *v_deg = h_deg + at->count;
    double *cd = v_deg + at->count;
    Readings readings = {cd, cd + at->count, cd + 2 * at->count};
    bool has_colour = job->json && lamp_has_colour(job->beams[0]->lamp);
    bool ok = true;
    for (size_t i = 0; ok && i < at->count; i++) {
        h_deg[i] = at->items[i].first;
        v_deg[i] = at->items[i].second;
        ok = fabs(v_deg[i]) <= 90 ||
             lid_fail(error, NULL, 0, "--at takes V from -90 to 90, not %g", v_deg[i]);
    }
    ok = ok && lid_lab_probe(job->beams[0], h_deg, v_deg, at->count, cd, error) &&
         (!has_colour || lid_lab_probe_colour(job->beams[0], h_deg, v_deg, at->count, readings.x,
                                              readings.y, error));
    if (ok && job->json) {
        print_json(at, readings, has_colour);
    } else if (ok) {
        print_text(at, cd);
    }
    free(h_deg);
    return ok;
}

ExitStatus command_probe(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, 1}};
    PairList at = {0};
    const Option options[] = {
        {"at", "H,V", OPTION_ANGLE_LIST, &at, "a direction, such as -3.43,0.57 or 3.43L,0.57U",
         -180, 180},
    };
    COMMAND_LINE_ADD(&job.line, "Options", options);
    job_add_json_option(&job);

    bool ok = job_parse(&job, argc, argv, error) &&
              (at.count > 0 || lid_fail(error, NULL, 0, "give a direction with --at H,V")) &&
              job_open(&job, error) && probe(&job, &at, error);
    job_free(&job);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
