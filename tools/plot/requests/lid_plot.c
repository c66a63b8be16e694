#include "tools/plot/lid_plot.h"

#include "formats/base/c_locale.h"
#include "tools/lab/beams.h"
#include "tools/lab/options/option_description.h"
#include "tools/lab/report.h"
#include "tools/plot/check_report.h"
#include "tools/plot/ratings/rating_report.h"
#include "tools/plot/ratings/trip_plot.h"
#include "tools/plot/requests/beam_plots.h"
#include "tools/plot/studies/batch_report.h"
#include "tools/plot/studies/comparison_report.h"
#include "tools/plot/studies/dossier_report.h"
#include "tools/plot/studies/variation_report.h"

#include <string.h>

static_assert(LID_PLOT_MOST_BEAMS - MOST_PLOT_BEAMS == 0);

/* This library reads the insides of liblid-lab's objects, which change between versions. */
static bool check_version(lid_error *error)
{
    return strcmp(lid_lab_version(), LID_VERSION) == 0 ||
           lid_fail_as(LID_ERROR_VERSION, error, NULL, 0,
                       "liblid-plot " LID_VERSION " does not work with liblid-lab %s",
                       lid_lab_version());
}

bool lid_plot_beams(LabBeam *const *beams, size_t count, const char *path, lid_lab_options options,
                    lid_error *error)
{
    USE_C_LOCALE;
    return check_version(error) && beams_plot(beams, count, path, options, error);
}

static bool write_check(const Findings *findings, Pair mount, const char *path, lid_error *error)
{
    const CheckedLamp *left = &findings->lamps[0];
    const CheckedLamp *right = &findings->lamps[findings->lamp_count - 1];
    return lamp_protect_inputs(left->chosen->lamp, path, error) &&
           lamp_protect_inputs(right->chosen->lamp, path, error) &&
           check_report_write(path, findings, mount, error);
}

static bool write_dossier(const Dossier *dossier, const char *path, lid_error *error)
{
    return lamp_protect_inputs(dossier->lamps[0], path, error) &&
           (!dossier->lamps[1] || lamp_protect_inputs(dossier->lamps[1], path, error)) &&
           dossier_report_write(path, dossier, error);
}

static bool write_difference(LabBeam *const beams[2], const char *path, lid_error *error)
{
    Title title = beams_title(beams[0], beams[1]);
    Histories histories = {0};
    Plot plot = {title.text, .draw = plot_difference, .histories = &histories};
    bool ok = beams_protect_inputs(beams, 2, path, error) &&
              beams_mount(beams[0], beams[1], (Pair){0}, &plot.lamps, error) &&
              histories_add_beam(&histories, "first", beams[0], error) &&
              histories_add_beam(&histories, "second", beams[1], error) &&
              plot_write(&plot, path, error);
    histories_free(&histories);
    return ok;
}

static void add_report_options(OptionSet *set, Pair *mount)
{
    const Option rows[] = {mount_option(mount)};
    OPTIONS_ADD(set, NULL, rows);
}

bool lid_plot_report(const Report *report, const char *path, lid_lab_options options,
                     lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    Pair mount;
    add_report_options(&set, &mount);
    if (!check_version(error) || !options_parse(&set, options, error)) {
        return false;
    }
    if (report->findings) {
        return write_check(report->findings, mount, path, error);
    }
    if (options_have(&set, "mount")) {
        return lid_fail(error, NULL, 0, "--mount is only for the report of a check");
    }
    if (report->rating) {
        return beams_protect_inputs(report->rating->given, 2, path, error) &&
               rating_report_write(path, report->rating, error);
    }
    if (report->batch) {
        return batch_report_write(path, report->batch, error);
    }
    if (report->variation) {
        return variation_report_write(path, report->variation, error);
    }
    if (report->dossier) {
        return write_dossier(report->dossier, path, error);
    }
    if (report->comparison) {
        return comparison_report_write(path, report->comparison, error);
    }
    if (report->trip) {
        return trip_plot_write(path, report->trip, report->title.text, &report->histories, error);
    }
    if (report->compared[0]) {
        return write_difference(report->compared, path, error);
    }
    return lid_fail(
        error, path, 0,
        "only a check, a rating, a diff, a drive, batch, vary and compare have a picture");
}

bool lid_plot_check_path(const char *path, lid_error *error)
{
    return page_check_ending(path, error);
}

bool lid_plot_option_at(const char *group, size_t index, lid_lab_option *option)
{
    OptionSet set = {0};
    if (strcmp(group, "plot") == 0) {
        describe_plot_options(&set);
    } else if (strcmp(group, "report") == 0) {
        add_report_options(&set, &(Pair){0});
    }
    return option_describe(&set, index, option);
}
