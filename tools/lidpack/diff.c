#include "photometry/assess/compare.h"
#include "tools/lidpack/beams.h"
#include "tools/lidpack/commands.h"

static json_t *difference_as_json(Difference difference)
{
    return json_pack("{sf sf sf sf}", "h", difference.at.h_deg, "v", difference.at.v_deg,
                     "first_cd", difference.first_cd, "second_cd", difference.second_cd);
}

static void print_json(const Comparison *result, lid_tolerance tolerance)
{
    json_t *largest = json_array();
    for (size_t i = 0; i < result->largest_count; i++) {
        json_array_append_new(largest, difference_as_json(result->largest[i]));
    }
    const Peak *peak = result->peak;
    console_json(json_pack("{ss s[ff] s[ff] s[ff] s[ff] sf sf so so sf sf}", "verdict",
                           result->worst_share <= 1 ? "same" : "differs", "flux_lm",
                           result->flux_lm[0], result->flux_lm[1], "peak_cd", peak[0].cd,
                           peak[1].cd, "peak_h", peak[0].at.h_deg, peak[1].at.h_deg, "peak_v",
                           peak[0].at.v_deg, peak[1].at.v_deg, "shift_h", result->shift.h_deg,
                           "shift_v", result->shift.v_deg, "largest", largest, "worst",
                           difference_as_json(result->worst), "tolerance_relative",
                           tolerance.relative, "tolerance_cd", tolerance.absolute_cd));
}

static void print_change(const char *what, double first, double second)
{
    printf("%-24s %10.6g %10.6g", what, first, second);
    if (first > 0) {
        printf(" %+9.2f %%", 100 * (second / first - 1));
    }
    putchar('\n');
}

static void print_difference(Difference difference)
{
    char place[64];
    snprintf(place, sizeof place, "  at H %.4g, V %.4g", difference.at.h_deg, difference.at.v_deg);
    print_change(place, difference.first_cd, difference.second_cd);
}

static void print_text(const Comparison *result, lid_tolerance tolerance)
{
    printf("%-24s %10s %10s %11s\n", "", "First", "Second", "Change");
    print_change("Flux, lm", result->flux_lm[0], result->flux_lm[1]);
    print_change("Peak, cd", result->peak[0].cd, result->peak[1].cd);
    printf("Aim shift: H %+.2f°, V %+.2f°\n", result->shift.h_deg, result->shift.v_deg);
    if (result->largest_count > 0) {
        puts("Largest differences, cd");
        for (size_t i = 0; i < result->largest_count; i++) {
            print_difference(result->largest[i]);
        }
        puts("Worst against the tolerance, cd");
        print_difference(result->worst);
    }
    printf("The beams %s %g %% + %g cd.\n",
           result->worst_share <= 1 ? "agree within" : "differ by more than",
           100 * tolerance.relative, tolerance.absolute_cd);
}

ExitStatus command_diff(int argc, char **argv, lid_error *error)
{
    LampOptions lamp = {0};
    const char *output = NULL;
    const char *tolerance_text = NULL;
    bool json = false;
    CommandLine line = {
        "lidpack diff LAMP OTHER",
        "Compares two lamps' beams, on any grids. Exits with 1 if they differ by more\n"
        "than the tolerance at any node of either.",
        2, 2};
    const Option options[] = {
        {"tolerance", "PERCENT[,CD]", OPTION_TEXT, &tolerance_text, "of the first beam (2,10)"},
        {"output", "FILE", OPTION_TEXT, &output, "a picture of the difference: PNG, SVG or PDF"},
        JSON_OPTION(&json),
    };
    COMMAND_LINE_ADD(&line, "Options", options);
    add_beam_options(&line, &lamp);
    add_read_options(&line, &lamp);

    lid_tolerance tolerance = {0.02, 10};
    Beams beams = {0};
    Plot plot = {beams.title, {&beams.tables[0], &beams.tables[1]}};
    bool ok = command_line_parse(&line, argc, argv, error) &&
              parse_tolerance(tolerance_text, &tolerance, error) &&
              beams_open(&beams, &line, &lamp, error) &&
              (!output || beams_write_plot(&beams, plot_difference, &plot, output, error));
    ExitStatus status = EXIT_BAD_INPUT;
    if (ok) {
        Comparison result = compare_beams(&beams.tables[0], &beams.tables[1], tolerance);
        (json ? print_json : print_text)(&result, tolerance);
        status = result.worst_share <= 1 ? EXIT_DONE : EXIT_LAMP_FAILS;
    }
    beams_free(&beams);
    return status;
}
