#include "tools/lab/export/page_checks.h"

#include "formats/rules/rules_read.h"
#include "tools/lab/export/page_findings.h"
#include "tools/lab/studies/dossier/ruled_mode.h"
#include "tools/lab/studies/dossier/shared_options.h"

#include <string.h>

/* One --rules NAME[:MODE]. */
typedef struct NamedRules {
    char *name;
    const char *mode; /* or NULL */
} NamedRules;

typedef struct PageChecks {
    const ExportRequest *request;
    LabBeam *const *starts;
    size_t lamp_count;
    NamedRules *named;
    RuleSet *sets; /* one for each of those, as it is written */
    size_t count;
    lid_error *error;
} PageChecks;

static bool read_rule_sets(PageChecks *checks)
{
    checks->named = calloc(checks->count, sizeof *checks->named);
    checks->sets = calloc(checks->count, sizeof *checks->sets);
    bool ok = (checks->named && checks->sets) || lid_fail_memory(checks->error);
    for (size_t i = 0; ok && i < checks->count; i++) {
        const char *given = checks->request->rules.items[i];
        size_t length = rules_name_length(given);
        NamedRules *named = &checks->named[i];
        *named = (NamedRules){strndup(given, length), given[length] ? given + length + 1 : NULL};
        ok = (named->name || lid_fail_memory(checks->error)) &&
             rules_read(&checks->sets[i], named->name, checks->error);
    }
    return ok;
}

/* As in `report`: MODE if it is named, or else the beam that the user chose, or else the mode that
 * the rule set is for. */
static bool take_ruled_mode(const PageChecks *checks, size_t number, LabBeam *beam)
{
    const Lamp *lamp = beam->lamp;
    const NamedRules *named = &checks->named[number];
    RuledMode ruled = {0};
    if (named->mode) {
        ruled = ruled_mode_named(lamp, named->mode);
    } else if (!beam->is_default) {
        return true;
    } else if (!ruled_mode_find(lamp, &checks->sets[number], named->name, &ruled, checks->error)) {
        return false;
    }
    beam->is_default = false;
    if (ruled.source) {
        return beam_set_source_named(beam, ruled.source, checks->error);
    }
    /* The mode may be the other lamp's, and then a lamp with no modes is taken whole. */
    bool is_whole = !ruled.mode || (lamp->modes.count == 0 && checks->lamp_count > 1);
    return beam_set_mode(beam, is_whole ? MODE_ALL : ruled.mode, checks->error);
}

static bool choose_beams(const PageChecks *checks, size_t number, LabBeam *beams[2])
{
    bool is_of_sources = false;
    for (size_t side = 0; side < checks->lamp_count; side++) {
        beams[side] = beam_copy(checks->starts[side], checks->error);
        if (!beams[side] || !take_ruled_mode(checks, number, beams[side])) {
            return false;
        }
        is_of_sources |= beams[side]->kind == BEAM_OF_SOURCE;
    }
    return is_of_sources || beams_have_mode((const LabBeam *const *)beams, checks->lamp_count,
                                            checks->named[number].mode, checks->error);
}

static bool run_check(const PageChecks *checks, size_t number, json_t *list)
{
    RuleSets all = {checks->sets, checks->count};
    CheckRequest request = request_for_rule_set(checks->request->check, all, number);
    request.rules.name = checks->named[number].name;
    LabBeam *beams[2] = {0};
    Findings *findings = NULL;
    RuleSet *rules = malloc(sizeof *rules);
    if ((rules || lid_fail_memory(checks->error)) &&
        check_request_read_rules(&request, checks->lamp_count > 1, rules, checks->error) &&
        choose_beams(checks, number, beams)) {
        findings = check_request_run(&request, rules, beams[0], beams[1], checks->error);
    }
    bool ok = findings && (json_array_append_new(list, page_findings(findings)) == 0 ||
                           lid_fail_memory(checks->error));
    findings_free(findings);
    beam_destroy(beams[0]);
    beam_destroy(beams[1]);
    free(rules);
    return ok;
}

json_t *page_checks_run(const ExportRequest *request, LabBeam *const starts[2], lid_error *error)
{
    PageChecks checks = {request, starts, starts[1] ? 2 : 1, .count = request->rules.count,
                         .error = error};
    json_t *list = json_array();
    bool ok = (list || lid_fail_memory(error)) && (checks.count == 0 || read_rule_sets(&checks));
    for (size_t i = 0; ok && i < checks.count; i++) {
        ok = run_check(&checks, i, list);
    }
    if (ok && checks.count > 0) {
        RuleSets all = {checks.sets, checks.count};
        rule_sets_warn_of_idle_options(all, request->given, starts[0]->lamp);
    }
    for (size_t i = 0; checks.named && i < checks.count; i++) {
        free(checks.named[i].name);
    }
    free(checks.named);
    free(checks.sets);
    if (!ok) {
        json_decref(list);
        return NULL;
    }
    return list;
}
