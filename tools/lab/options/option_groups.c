/* The public list of options. It is made from the very tables that parse them, with targets that
 * nothing is ever stored in. */
#include "formats/lamp/reading/read_options.h"
#include "tools/lab/assess/reach_report.h"
#include "tools/lab/batch_request.h"
#include "tools/lab/beams.h"
#include "tools/lab/drive/drive.h"
#include "tools/lab/export/export_request.h"
#include "tools/lab/handling.h"
#include "tools/lab/options/option_description.h"
#include "tools/lab/requests.h"

#include <string.h>

static void describe_reading(OptionSet *set)
{
    add_read_options(set, &(ReadOptions){0});
}

static void describe_corrections(OptionSet *set)
{
    add_correction_options(set, &(Corrections){0});
    add_handling_options(set, &(Handling){0});
}

static void describe_beam(OptionSet *set)
{
    add_beam_options(set, &(BeamChoice){0});
}

static void describe_pack(OptionSet *set)
{
    add_pack_options(set, &(PackRequest){0});
}

static void describe_probe(OptionSet *set)
{
    add_probe_options(set, &(PairList){0});
}

static void describe_check(OptionSet *set)
{
    add_check_options(set, &(CheckRequest){0});
}

static void describe_batch(OptionSet *set)
{
    add_batch_options(set, &(BatchRequest){0});
}

static void describe_compare(OptionSet *set)
{
    add_compare_options(set, &(CompareRequest){0});
}

static void describe_vary(OptionSet *set)
{
    add_vary_options(set, &(VaryRequest){0});
}

static void describe_reach(OptionSet *set)
{
    add_reach_options(set, &(ReachRequest){0});
}

static void describe_rate(OptionSet *set)
{
    add_rate_options(set, &(RateRequest){0});
}

static void describe_dossier(OptionSet *set)
{
    add_dossier_options(set, &(DossierRequest){0});
}

static void describe_diff(OptionSet *set)
{
    const Option rows[] = {diff_tolerance_option(NULL)};
    OPTIONS_ADD(set, NULL, rows);
}

static void describe_export(OptionSet *set)
{
    add_export_options(set, &(ExportRequest){0});
}

static void describe_solve(OptionSet *set)
{
    add_placing_options(set, &(Placing){0});
}

static void describe_solve_rules(OptionSet *set)
{
    add_repair_options(set, &(RepairRequest){0});
}

static const struct {
    const char *name;
    void (*describe)(OptionSet *set);
} groups[] = {
    {"reading", describe_reading},
    {"corrections", describe_corrections},
    {"beam", describe_beam},
    {"pack", describe_pack},
    {"probe", describe_probe},
    {"check", describe_check},
    {"reach", describe_reach},
    {"rate", describe_rate},
    {"diff", describe_diff},
    {"export", describe_export},
    {"solve", describe_solve},
    {"drive", describe_drive_options},
    {"batch", describe_batch},
    {"vary", describe_vary},
    {"compare", describe_compare},
    {"dossier", describe_dossier},
    {"solve-rules", describe_solve_rules},
};

const char *lid_lab_option_group(size_t number)
{
    return number < COUNT_OF(groups) ? groups[number].name : NULL;
}

bool lid_lab_option_at(const char *group, size_t index, lid_lab_option *option)
{
    OptionSet set = {0};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (strcmp(group, groups[i].name) == 0) {
            groups[i].describe(&set);
        }
    }
    return option_describe(&set, index, option);
}
