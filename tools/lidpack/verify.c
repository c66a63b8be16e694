#include "formats/lamp/container/lid_read.h"
#include "formats/lamp/container/lid_verify.h"
#include "photometry/cookies/cookie_fit.h"
#include "tools/lidpack/commands.h"

static bool passes(WorstNode worst, BeamMiss worst_beam)
{
    return worst.share <= 1 && worst_beam.share <= 1;
}

static void print_json(const Lamp *lamp, WorstNode worst, BeamMiss worst_beam)
{
    const lid_cookies *cookies = lid_lamp_cookies(lamp->cookies);
    json_t *report = json_pack(
        "{ss sI sI sb sf sf so}", "verdict", passes(worst, worst_beam) ? "pass" : "fail", "sources",
        (json_int_t)lamp->sources.count, "patches", (json_int_t)cookies->patch_count, "compact",
        lamp->is_compact, "tolerance_relative", lamp->tolerance.relative, "tolerance_cd",
        lamp->tolerance.absolute_cd, "worst_share_of_tolerance",
        lamp->is_compact ? json_null() : json_number_or_null(worst.share));
    json_object_set_new(report, "beam_tolerance_cd",
                        json_real(beam_tolerance(lamp->tolerance).absolute_cd));
    json_object_set_new(report, "worst_beam",
                        lamp->is_compact
                            ? json_null()
                            : json_pack("{ss so sf sf sf sf}", "mode", worst_beam.beam_name,
                                        "share_of_tolerance", json_number_or_null(worst_beam.share),
                                        "h", worst_beam.at.h_deg, "v", worst_beam.at.v_deg,
                                        "measured_cd", worst_beam.measured_cd, "cookie_cd",
                                        worst_beam.cookie_cd));
    console_json(report);
}

static void print_worst(const char *name, Angles at, double cookie_cd, double measured_cd,
                        double share)
{
    if (share > 0) {
        printf("Worst      %s at H %g°, V %g°: %g cd for %g cd, %.0f %% of the tolerance\n", name,
               at.h_deg, at.v_deg, cookie_cd, measured_cd, 100 * share);
    }
}

static void print_text(const Lamp *lamp, WorstNode worst, BeamMiss beam)
{
    printf("Checksums  good\n");
    if (lamp->is_compact) {
        printf("Cookies    readable; a compact file has no measurements to compare them with\n");
        return;
    }
    printf("Cookies    %s %g %% + %g cd of their %zu sources at every node\n",
           worst.share <= 1 ? "within" : "NOT within", 100 * lamp->tolerance.relative,
           lamp->tolerance.absolute_cd, lamp->sources.count);
    print_worst(lamp->sources.items[worst.source].name, worst.at, worst.cookie_cd,
                worst.measured_cd, worst.share);
    printf("Beams      %s %g %% + %g cd at every node, in %s\n",
           beam.share <= 1 ? "within" : "NOT within", 100 * lamp->tolerance.relative,
           beam_tolerance(lamp->tolerance).absolute_cd,
           lamp->modes.count > 0 ? "the modes and all" : "the mode all");
    print_worst(beam.beam_name, beam.at, beam.cookie_cd, beam.measured_cd, beam.share);
    if (beam.share > 1) {
        printf("Remedy     pack this file again; pack says so if the lamp's noise is the cause\n");
    }
}

ExitStatus command_verify(int argc, char **argv, lid_error *error)
{
    bool json = false;
    CommandLine line = {
        "lidpack verify FILE.lid",
        "Proves every byte against its checksum, and every cookie and mode against the\n"
        "measurements. Exits with 2 if the file is damaged, and 1 if one of them is off.",
        1, 1};
    const Option options[] = {JSON_OPTION(&json)};
    COMMAND_LINE_ADD(&line, "Options", options);

    Lamp lamp = {0};
    WorstNode worst = {0};
    BeamMiss worst_beam = {0};
    Workers workers = {.progress = console_progress};
    bool ok = command_line_parse(&line, argc, argv, error) &&
              lid_read(&lamp, line.operands[0], error) &&
              lid_verify(&lamp, workers, &worst, error) &&
              lid_verify_beams(&lamp, workers, &worst_beam, error);
    if (ok) {
        (json ? print_json : print_text)(&lamp, worst, worst_beam);
    }
    lamp_free(&lamp);
    if (!ok) {
        return EXIT_BAD_INPUT;
    }
    return passes(worst, worst_beam) ? EXIT_DONE : EXIT_LAMP_FAILS;
}
