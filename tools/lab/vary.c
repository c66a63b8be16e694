#include "formats/base/c_locale.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lab/studies/vary/suspects.h"
#include "tools/lab/studies/vary/variation_print.h"

#include <stdlib.h>

enum {
    USUAL_RUNS = 10'000,
    MOST_RUNS = 10'000'000
};

void add_vary_options(OptionSet *set, VaryRequest *request)
{
    const Option rows[] = {
        {"flux-sd", "SHARE", OPTION_NUMBER, &request->flux_sd,
         "standard deviation of each source's flux; 0.1 is 10 %", 0, 1},
        {"aim-sd", "H,V", OPTION_PAIR, &request->aim_sd,
         "standard deviation of the lamp's aim, in degrees", 0, 5},
        {"runs", "N", OPTION_INTEGER, &request->runs, "how many lamps to try (10000)", 1,
         MOST_RUNS},
        {"seed", "N", OPTION_INTEGER, &request->seed, "the same seed gives the same lamps (1)", 0,
         INT32_MAX},
        {"each-out", NULL, OPTION_FLAG, &request->each_out, "switch each lit source off in turn"},
    };
    OPTIONS_ADD(set, "Tolerances", rows);
    add_candela_check_options(set, &request->check);
}

static size_t lit_source_count(const LabBeam *beam)
{
    const float *weights = beam_flux_weights(beam);
    size_t count = 0;
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        count += weights[i] > 0;
    }
    return count;
}

static void warn_of_request(const Variation *variation, const OptionSet *set)
{
    const double widest_sound_sd = 1 / 3.0;
    Lamp *lamp = variation->beam->lamp;
    if (!options_have(set, "flux-sd") && !options_have(set, "aim-sd") &&
        (!variation->tries_each_out || options_have(set, "runs"))) {
        lamp_warn(lamp, NULL, 0, "with no --flux-sd or --aim-sd, every run is the nominal lamp");
    }
    if (variation->tolerances.flux_sd > widest_sound_sd) {
        lamp_warn(lamp, NULL, 0,
                  "with --flux-sd %g some fluxes would be below zero; those sources are off",
                  variation->tolerances.flux_sd);
    }
    if (variation->tolerances.flux_sd > 0 &&
        lit_source_count(variation->beam) > MOST_TRIED_IN_FULL) {
        lamp_warn(lamp, NULL, 0,
                  "with more than %d lit sources, the shares of causes are estimates",
                  MOST_TRIED_IN_FULL);
    }
    rules_warn_of_idle_options(&variation->rules, set, lamp);
}

static bool vary(Variation *variation, const VaryRequest *request, const OptionSet *set,
                 lid_error *error)
{
    variation->auto_aim = request->check.auto_aim;
    variation->tolerances =
        (Tolerances){request->flux_sd, {request->aim_sd.first, request->aim_sd.second}};
    size_t usual_runs = tolerances_vary(variation->tolerances) ? USUAL_RUNS : 1;
    variation->run_count = request->runs > 0 ? (size_t)request->runs : usual_runs;
    variation->seed = request->seed;
    variation->tries_each_out = request->each_out;
    if (!check_request_read_rules(&request->check, false, &variation->rules, error)) {
        return false;
    }
    warn_of_request(variation, set);
    variation->nominal =
        check_request_run(&request->check, &variation->rules, variation->beam, NULL, error);
    return variation->nominal && variation_run(variation, error);
}

static Report *report_of_variation(const Variation *variation, lid_error *error)
{
    Buffer text = {};
    variation_as_text(&text, variation);
    bool passed = findings_verdict(variation->nominal) == VERDICT_PASS;
    Report *report = report_create(passed, variation_as_json(variation), text, error);
    if (report) {
        variation_add_tables(&report->tables, variation, TABLES_FOR_FILE);
        report_protect_inputs(report, variation->beam->lamp);
    }
    return report;
}

Report *lid_lab_vary(LabBeam *beam, const char *rules, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    Variation *variation = calloc(1, sizeof *variation);
    if (!variation) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    variation->beam = beam;
    OptionSet set = {};
    VaryRequest request = {.check.rules.name = rules, .seed = 1};
    add_vary_options(&set, &request);
    bool ok = options_parse(&set, options, error) && vary(variation, &request, &set, error);
    options_free(&set);
    Report *report = ok ? report_of_variation(variation, error) : NULL;
    if (!report) {
        variation_free(variation);
        return NULL;
    }
    report->variation = variation;
    return report;
}
