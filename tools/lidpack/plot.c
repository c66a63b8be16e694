#include "formats/rules/rule_options.h"
#include "tools/lidpack/job.h"

typedef enum PlotKind {
    PLOT_CANDELA,
    PLOT_ROAD,
    PLOT_CUT
} PlotKind;

typedef struct PlotRequest {
    RuleOptions rules;
    PlotKind kind;
    const char *output, *title;
    Pair mount, h_deg, v_deg, ahead_m, at;
} PlotRequest;

static bool check_scopes(const PlotRequest *request, const CommandLine *line, lid_error *error)
{
    bool is_road = request->kind == PLOT_ROAD;
    const OptionScope scopes[] = {
        {"h-range", !is_road, "--kind candela and --kind cut"},
        {"v-range", !is_road, "--kind candela and --kind cut"},
        {"road-range", is_road, "--kind road"},
        {"mount", is_road, "--kind road"},
        {"at", request->kind == PLOT_CUT, "--kind cut"},
        {"rules", request->kind == PLOT_CANDELA, "--kind candela"},
        {"left-hand", request->rules.name != NULL, "--rules"},
        {"led", request->rules.name != NULL, "--rules"},
    };
    return options_check_scopes(&line->set, scopes, COUNT_OF(scopes), error);
}

static bool check_request(PlotRequest *request, const CommandLine *line, lid_error *error)
{
    if (line->operand_count > 1 && !command_line_has(line, "kind")) {
        request->kind = PLOT_ROAD;
    }
    if (line->operand_count > 1 && request->kind != PLOT_ROAD) {
        return lid_fail(error, NULL, 0,
                        "only --kind road takes two lamps; `lidpack diff` compares them");
    }
    if (!request->output) {
        return lid_fail(error, NULL, 0, "name the picture with -o OUT.png, .svg or .pdf");
    }
    return check_scopes(request, line, error);
}

static bool draw(const PlotRequest *request, const Job *job, lid_error *error)
{
    static const PlotFunction plots[] = {plot_candela, plot_road, plot_cuts};
    Title title = beams_title(job->beams[0], job->beams[1]);
    Angles at = {request->at.first, request->at.second};
    RuleSet rules;
    CheckResult check;
    Plot plot = {
        .title = request->title ? request->title : title.text,
        .h_deg = {request->h_deg.first, request->h_deg.second},
        .v_deg = {request->v_deg.first, request->v_deg.second},
        .ahead_m = {request->ahead_m.first, request->ahead_m.second},
        .cut_at = command_line_has(&job->line, "at") ? &at : NULL,
        .rules = request->rules.name ? &rules : NULL,
        .check = request->rules.name ? &check : NULL,
    };
    if (!beams_mount(job->beams[0], job->beams[1], request->mount, &plot.lamps, error)) {
        return false;
    }
    if (plot.rules) {
        if (!rule_options_read(&request->rules, &rules, error) ||
            !check_beam(plot.lamps.left, &rules, false, &check, error)) {
            return false;
        }
        lamp_add_input(job->lamps[0], request->rules.name);
        rules_warn_of_mode(&rules, job->beams[0]);
    }
    return job_write_plot(job, plots[request->kind], &plot, request->output, error);
}

ExitStatus command_plot(int argc, char **argv, lid_error *error)
{
    PlotRequest request = {0};
    Job job = {
        .line = {"lidpack plot LAMP [RIGHT] -o OUT.{png,svg,pdf}",
                 "Draws the isocandela diagram, the isolux plot of a pair of lamps, or cuts.", 1,
                 2}};
    const Option options[] = {
        {"output", "FILE", OPTION_TEXT, &request.output, "the picture to write"},
        {"kind", "candela|road|cut", OPTION_CHOICE, &request.kind, "(candela; road for two lamps)"},
        {"title", "TEXT", OPTION_TEXT, &request.title, "(the lamp's name and mode)"},
        {"h-range", "FROM,TO", OPTION_RANGE, &request.h_deg, "degrees (where the light is)", -180,
         180},
        {"v-range", "FROM,TO", OPTION_RANGE, &request.v_deg, "degrees (where the light is)", -90,
         90},
        {"road-range", "FROM,TO", OPTION_RANGE, &request.ahead_m, "metres (as far as 1 lx)", 0,
         2000},
        {"at", "H,V", OPTION_ANGLES, &request.at, "where the cuts cross (the peak)", -180, 180},
        mount_option(&request.mount),
    };
    COMMAND_LINE_ADD(&job.line, "Options", options);
    add_rule_options(&job.line.set, &request.rules);
    command_line_pass_on(&job.line, NULL);

    bool ok = job_parse(&job, argc, argv, error) && check_request(&request, &job.line, error) &&
              job_open(&job, error) && draw(&request, &job, error);
    job_free(&job);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
