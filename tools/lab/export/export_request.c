#include "tools/lab/export/export_request.h"

#include "formats/base/choice.h"
#include "formats/engines/targets.h"
#include "tools/lab/beams.h"

/* Those of `check` but --only, since a verdict for a customer is of a whole rule set. */
static void add_judging_options(OptionSet *set, ExportRequest *request)
{
    const Option rows[] = {
        {"rules", "NAME[:MODE]", OPTION_TEXTS, &request->rules,
         "show its test points and verdict; repeatable"},
        {"auto-aim", NULL, OPTION_FLAG, &request->check.auto_aim,
         "as in check; with no --rules, aim the lamp itself"},
    };
    OPTIONS_ADD(set, "Judging, for the page of --for web", rows);
    OptionSet of_check = {0};
    add_check_options(&of_check, &request->check);
    for (size_t i = 0; i < of_check.count; i++) {
        if (!span_is_one_of(span_of(of_check.options[i].name), "rules auto-aim only")) {
            options_add(set, NULL, &of_check.options[i], 1);
        }
    }
}

static bool check_judging_options(const ExportRequest *request, const OptionSet *set,
                                  lid_error *error)
{
    OptionSet of_check = {0};
    add_check_options(&of_check, &(CheckRequest){0});
    OptionScope scope = {"rules", export_request_is_page(request), "--for web"};
    bool ok = options_check_scopes(set, &scope, 1, error);
    for (size_t i = 0; ok && i < of_check.count; i++) {
        scope = (OptionScope){of_check.options[i].name, request->rules.count > 0,
                              "--for web with --rules"};
        ok = options_check_scopes(set, &scope, 1, error);
    }
    return ok;
}

void add_export_options(OptionSet *set, ExportRequest *request)
{
    ExportOptions *export = &request->options;
    const Option rows[] = {
        {"geometry", "a|b|c", OPTION_CHOICE, &export->photometry,
         "of the IES or CSV file to write (a)", PHOTOMETRY_A},
        {"output-c-axis", "level|nadir", OPTION_CHOICE, &request->output_c_axis,
         "of type C (as --c-axis)", C_AXIS_LEVEL},
        {"full-range", NULL, OPTION_FLAG, &export->full_range,
         "pad IES type A or B with zeros to ±90°"},
        {"all-angles", NULL, OPTION_FLAG, &export->all_angles,
         "keep more angles in an LDT than strict readers take"},
        {"fov", "DEGREES", OPTION_NUMBER, &export->fov_deg,
         "project a picture as a spot light of this cone", 1, 170},
        {"size", "PIXELS", OPTION_SQUARE, &export->size,
         "of such a picture, which is square (2048)", 2, 4096},
        {"each", "source|mode", OPTION_CHOICE, &request->each,
         "write a file for each source, or each mode", EACH_SOURCE},
        {"format", WRITER_ENDINGS, OPTION_CHOICE, &request->format,
         "of the files of --each (ies); not h5 or ktx2", 1},
        {"for", TARGET_NAMES, OPTION_CHOICE, &request->target,
         "write a folder that is ready for that program; web is one HTML page", 1},
        mount_option(&request->mount),
    };
    OPTIONS_ADD(set, NULL, rows);
    add_judging_options(set, request);
    request->controller = adb_options_defaults();
    add_controller_options(set, &request->adb, &request->controller);
}

bool export_request_is_fmu(const ExportRequest *request)
{
    return !request->target && !request->each && span_is(path_ending(request->output), "fmu");
}

bool export_request_is_page(const ExportRequest *request)
{
    return request->target && export_targets[request->target - 1].is_page;
}

Span export_each_ending(const ExportRequest *request)
{
    return request->format ? choice_name(WRITER_ENDINGS, request->format - 1) : span_of("ies");
}

static bool target_has_picture(int target)
{
    Span endings = span_of(export_targets[target - 1].endings);
    while (endings.size > 0) {
        if (writer_for(span_take_until(&endings, ' '))->is_picture) {
            return true;
        }
    }
    return false;
}

bool export_request_check(const ExportRequest *request, const OptionSet *set, lid_error *error)
{
    Span ending = request->each ? export_each_ending(request) : path_ending(request->output);
    const Writer *writer = request->target ? NULL : writer_for(ending);
    bool is_fmu = export_request_is_fmu(request);
    if (!writer && !request->target && !is_fmu) {
        return writer_check(writer, &request->options, request->output, error);
    }
    bool has_picture = writer ? writer->is_picture : !is_fmu && target_has_picture(request->target);
    bool is_spot = has_picture && (request->target || request->options.fov_deg > 0);
    bool is_table = writer && !writer->is_picture && !writer->takes_whole_lamp;
    bool is_type_c =
        is_table && (request->options.photometry == PHOTOMETRY_C || span_is(ending, "ldt"));
    const OptionScope scopes[] = {
        {"format", request->each != EACH_NONE, "--each; one file's ending chooses its format"},
        {"geometry", is_table, "IES, LDT and CSV files, without --for"},
        {"output-c-axis", is_type_c, "LDT, and IES with --geometry c, without --for"},
        {"full-range", is_table && !is_type_c && span_is(ending, "ies"),
         "IES of type A or B, without --for"},
        {"all-angles", is_table && span_is(ending, "ldt"), "LDT files"},
        {"fov", has_picture, "pictures: .exr and .png"},
        {"size", is_spot, "a spot light's picture: .exr or .png with --fov"},
        {"mount", request->target || is_fmu, "--for, and an FMU"},
        {"adb", is_fmu, "an FMU"},
        {"low", request->adb, "--adb"},
        {"high", request->adb, "--adb"},
    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error) &&
           check_judging_options(request, set, error) &&
           rig_options_check_use(set, false, request->adb, error);
}
