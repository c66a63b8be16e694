/* `lidpack report`: runs the checks and the ratings that make up a dossier. */
#include "formats/base/c_locale.h"
#include "formats/base/choice.h"
#include "formats/base/text.h"
#include "formats/rules/rules_read.h"
#include "tools/lab/beams.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lab/studies/dossier/dossier_print.h"
#include "tools/lab/studies/dossier/dossier_summary.h"
#include "tools/lab/studies/dossier/ruled_mode.h"
#include "tools/lab/studies/dossier/shared_options.h"

#include <stdio.h>
#include <string.h>

#define USUAL_TITLE "Photometric report"

enum {
    MOST_TITLE_BYTES = 600
};

/* One call of lid_lab_dossier. */
typedef struct Study {
    Dossier *dossier;
    lid_lab_options words;
    OptionSet set;
    DossierRequest request;
    BeamChoice choice;
    RuleSet *rule_sets; /* one for each --rules, as it is written */
    Warnings heard;     /* from the lamps, since take_warnings was last called */
    lid_error *error;
} Study;

void add_dossier_options(OptionSet *set, DossierRequest *request)
{
    const Option rows[] = {
        {"rules", "NAME[:MODE]", OPTION_TEXTS, &request->rules,
         "a rule set or a file, and the mode that it judges; repeatable"},
        {"rate", RATING_NAMES, OPTION_TEXTS, &request->schemes, "add a rating; repeatable"},
        {"title", "TEXT", OPTION_TEXT, &request->title, "for the first page"},
        {"logo", "PNG", OPTION_TEXT, &request->logo_path, "for the first page of the PDF"},
    };
    OPTIONS_ADD(set, NULL, rows);

    /* All of check's options but --only, since a verdict for a customer is of a whole rule set. */
    OptionSet of_check = {0};
    add_check_options(&of_check, &request->check);
    const char *heading = "Judging, as in check";
    for (const Option *option = of_check.options; option < of_check.options + of_check.count;
         option++) {
        if (!span_is_one_of(span_of(option->name), "rules only")) {
            options_add(set, heading, option, 1);
            heading = NULL;
        }
    }

    size_t first_of_rate = set->count;
    add_rate_options(set, &request->rate);
    set->headings[first_of_rate] = "Rating, as in rate";
}

static void take_warnings(Study *study, const char *about)
{
    for (size_t i = 0; i < study->heard.count; i++) {
        dossier_add_doubt(study->dossier, about, study->heard.items[i].text);
    }
    warnings_free(&study->heard);
}

static void take_opening_warnings(Dossier *dossier, size_t side, const Lamp *lamp)
{
    const char *about = dossier_lamp_heading(dossier, side);
    for (size_t i = 0; i < lamp->opening_warnings.count; i++) {
        dossier_add_doubt(dossier, about, lamp->opening_warnings.items[i].text);
    }
    if (lamp->is_compact) {
        dossier_add_doubt(dossier, about,
                          "packed with --compact, so it is judged by its cookies, and not by the "
                          "measurements");
    }
}

static void warn(Study *study, const char *about, const char *text)
{
    lamp_warn(study->dossier->lamps[0], NULL, 0, "%s", text);
    lamp_tell_warnings(study->dossier->lamps[0]);
    take_warnings(study, about);
}

/* Gives each lamp the beam of its choice. */
static bool choose_beams(Lamp *const lamps[2], BeamChoice choices[2], LabBeam *beams[2],
                         lid_error *error)
{
    size_t count = lamps[1] ? 2 : 1;
    if (!source_changes_check(choices[0].changes, (const Lamp *const *)lamps, count, error)) {
        return false;
    }
    for (size_t side = 0; side < count; side++) {
        choices[side].has_partner = count > 1;
        beams[side] = beam_choose(lamps[side], &choices[side], error);
        if (!beams[side]) {
            return false;
        }
    }
    return beams_have_mode((const LabBeam *const *)beams, count, choices[0].mode, error) &&
           beams_have_mode((const LabBeam *const *)beams, count, choices[count - 1].mode, error);
}

static BeamChoice choice_of_mode(BeamChoice choice, RuledMode named)
{
    choice.mode = named.mode;
    choice.source = named.source;
    choice.weights_path = NULL;
    return choice;
}

static bool names_beam(const BeamChoice *choice)
{
    return choice->mode || choice->source || choice->weights_path;
}

/* The MODE of the --rules of that number, or NULL. */
static const char *mode_of(const Study *study, size_t number)
{
    const char *given = study->request.rules.items[number];
    size_t length = strlen(study->dossier->checks.items[number].rules_name);
    return given[length] == ':' ? given + length + 1 : NULL;
}

/* For its warnings: NAME[:MODE] as it was given, without a file's folder. */
static const char *check_name(const Study *study, size_t number)
{
    const char *name = study->dossier->checks.items[number].rules_name;
    return study->request.rules.items[number] + (path_name(name).start - name);
}

static bool choose_ruled_beams(Study *study, size_t number)
{
    Dossier *dossier = study->dossier;
    DossierCheck *check = &dossier->checks.items[number];
    const char *mode = mode_of(study, number);
    BeamChoice choices[2] = {study->choice, study->choice};
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        const Lamp *lamp = dossier->lamps[side];
        RuledMode found;
        if (mode) {
            choices[side] = choice_of_mode(study->choice, ruled_mode_named(lamp, mode));
        } else if (!names_beam(&study->choice)) {
            if (!ruled_mode_find(lamp, &study->rule_sets[number], check->rules_name, &found,
                                 study->error)) {
                return false;
            }
            choices[side] = choice_of_mode(study->choice, found);
        }
    }
    return choose_beams(dossier->lamps, choices, check->beams, study->error);
}

static bool read_rule_sets(Study *study)
{
    Dossier *dossier = study->dossier;
    TextList given = study->request.rules;
    if (given.count == 0) {
        return lid_fail(study->error, NULL, 0,
                        "name a rule set with --rules; `lidpack rules` lists them");
    }
    study->rule_sets = calloc(given.count, sizeof *study->rule_sets);
    if (!study->rule_sets || !LIST_RESERVE(dossier->checks, given.count)) {
        return lid_fail_memory(study->error);
    }
    bool is_choice_used = !names_beam(&study->choice) || options_have(&study->set, "as");
    for (size_t i = 0; i < given.count; i++) {
        char *name = strndup(given.items[i], rules_name_length(given.items[i]));
        if (!name) {
            return lid_fail_memory(study->error);
        }
        dossier->checks.items[dossier->checks.count++] = (DossierCheck){name};
        if (!rules_read(&study->rule_sets[i], name, study->error)) {
            return false;
        }
        is_choice_used |= !mode_of(study, i);
    }
    return is_choice_used ||
           lid_fail(study->error, NULL, 0,
                    "--mode, --source and --weights are only for a rule set with no :MODE");
}

static bool run_check(Study *study, size_t number)
{
    Dossier *dossier = study->dossier;
    DossierCheck *check = &dossier->checks.items[number];
    RuleSets all = {study->rule_sets, dossier->checks.count};
    CheckRequest request = request_for_rule_set(study->request.check, all, number);
    request.rules.name = check->rules_name;
    RuleSet *rules = malloc(sizeof *rules);
    if ((rules || lid_fail_memory(study->error)) &&
        check_request_read_rules(&request, dossier->lamps[1] != NULL, rules, study->error) &&
        choose_ruled_beams(study, number)) {
        check->findings =
            check_request_run(&request, rules, check->beams[0], check->beams[1], study->error);
    }
    free(rules);
    take_warnings(study, check_name(study, number));
    return check->findings != NULL;
}

/* A lamp with no modes has one beam, which cannot be both a low and a high one. */
static void warn_of_one_beam_for_two(Study *study, size_t number)
{
    const DossierCheck *checks = study->dossier->checks.items;
    const LabBeam *beam = checks[number].beams[0];
    RuledBeam wanted = study->rule_sets[number].beam;
    for (size_t i = 0; beam->lamp->modes.count == 0 && i < number; i++) {
        RuledBeam earlier = study->rule_sets[i].beam;
        if (wanted != earlier && wanted != RULED_BEAM_UNSTATED && earlier != RULED_BEAM_UNSTATED &&
            strcmp(beam->label, checks[i].beams[0]->label) == 0) {
            warn(study, check_name(study, number),
                 "the lamp has no modes, so the same light is judged here as by a rule set for "
                 "another beam");
            return;
        }
    }
}

static bool run_checks(Study *study)
{
    Dossier *dossier = study->dossier;
    for (size_t i = 0; i < dossier->checks.count; i++) {
        if (!run_check(study, i)) {
            return false;
        }
        warn_of_one_beam_for_two(study, i);
    }
    RuleSets all = {study->rule_sets, dossier->checks.count};
    rule_sets_warn_of_idle_options(all, &study->set, dossier->lamps[0]);
    take_warnings(study, "options");
    return true;
}

static RatingKind scheme_at(const Study *study, size_t number)
{
    return (RatingKind)choice_find(RATING_NAMES, span_of(study->request.schemes.items[number]));
}

static bool is_word_of_rate(const char *word)
{
    OptionSet of_rate = {0};
    add_rate_options(&of_rate, &(RateRequest){0});
    return options_find(&of_rate, (Span){word, strcspn(word, "=")}, NULL) != NULL;
}

static bool check_rating_options(const Study *study)
{
    TextList schemes = study->request.schemes;
    for (size_t i = 0; i < schemes.count; i++) {
        if (choice_find(RATING_NAMES, span_of(schemes.items[i])) < 0) {
            return lid_fail(study->error, NULL, 0, "--rate takes " RATING_NAMES ", not \"%.60s\"",
                            schemes.items[i]);
        }
    }
    for (lid_lab_options word = study->words; word && *word; word++) {
        Span name = {*word, strcspn(*word, "=")};
        bool is_heeded = !is_word_of_rate(*word) || span_is(name, "mount");
        for (size_t i = 0; i < schemes.count; i++) {
            is_heeded |= rating_heeds(scheme_at(study, i), *word);
        }
        if (!is_heeded) {
            return lid_fail(study->error, NULL, 0,
                            "--%.*s is only for a rating that is not asked for with --rate",
                            SPAN_QUOTE(name));
        }
    }
    return true;
}

/* A rating cannot move a beam as a check does, so it takes aimed lamps, as `rate --auto-aim` does.
 */
static bool aim_lamps(Study *study)
{
    Dossier *dossier = study->dossier;
    const Lamp *left = dossier->lamps[0];
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        const Lamp *lamp = dossier->lamps[side];
        bool mirrors_left =
            side == 1 && lamp->is_mirror_image && strcmp(lamp->path, left->path) == 0;
        Lamp *aimed = mirrors_left
                          ? lid_lab_mirror(dossier->aimed_lamps[0], study->error)
                          : lid_lab_correct(lamp, LID_LAB_OPTIONS("auto-aim"), study->error);
        if (!aimed) {
            return false;
        }
        dossier->aimed_lamps[side] = aimed;
        take_opening_warnings(dossier, side, aimed);
        aimed->told_warnings = &study->heard;
    }
    return true;
}

/* A rating takes the whole lamp, unless --as makes it one of the chosen beam. */
static Report *rate(Study *study, RatingKind kind, const char *scheme)
{
    TextList words = {0};
    bool ok = true;
    for (lid_lab_options word = study->words; ok && *word; word++) {
        ok = !is_word_of_rate(*word) || !rating_heeds(kind, *word) || LIST_PUSH(words, *word);
    }
    ok = (ok && LIST_PUSH(words, NULL)) || lid_fail_memory(study->error);

    const Dossier *dossier = study->dossier;
    bool is_of_one_beam = options_have(&study->set, "as") && rating_heeds(kind, "as");
    BeamChoice choice =
        is_of_one_beam ? study->choice : choice_of_mode(study->choice, (RuledMode){0});
    LabBeam *beams[2] = {0};
    Report *report = NULL;
    if (ok && choose_beams(dossier->aimed_lamps[0] ? dossier->aimed_lamps : dossier->lamps,
                           (BeamChoice[]){choice, choice}, beams, study->error)) {
        if (beams[1]) {
            beam_follow(beams[1], beams[0]);
        }
        report = lid_lab_rate(beams[0], beams[1], scheme, words.items, study->error);
    }
    beam_destroy(beams[0]);
    beam_destroy(beams[1]);
    free(words.items);
    return report;
}

/* Those that its tables give beside a row. A failure is its verdict, and a scan that is too narrow
 * has a warning already. */
static void take_cautions(Dossier *dossier, const char *scheme, const Rating *rating)
{
    for (const RatingTable *table = rating->tables; table < rating->tables + rating->table_count;
         table++) {
        for (const RatingRow *row = table->rows; row < table->rows + table->row_count; row++) {
            if (row->caution[0] && !row->has_failed && !row->is_cut_short) {
                Sentence doubt;
                snprintf(doubt.text, sizeof doubt.text, "%s, %s: %s", table->title, row->cells[0],
                         row->caution);
                dossier_add_doubt(dossier, scheme, doubt.text);
            }
        }
    }
}

static bool run_rating(Study *study, size_t number)
{
    const char *scheme = study->request.schemes.items[number];
    Report *report = rate(study, scheme_at(study, number), scheme);
    if (!report) {
        return false;
    }
    take_warnings(study, scheme);
    take_cautions(study->dossier, scheme, report->rating);
    if (study->request.check.rules.left_hand) {
        warn(study, scheme, "the rating is for right-hand traffic, whatever --left-hand says");
    }
    DossierRating rated = {report->rating, report->json, report->tables};
    bool ok = LIST_PUSH(study->dossier->ratings, rated) || lid_fail_memory(study->error);
    if (ok) {
        report->rating = NULL;
        report->json = NULL;
        report->tables = (ResultTables){0};
    }
    lid_lab_report_free(report);
    return ok;
}

static bool run_ratings(Study *study)
{
    size_t count = study->request.schemes.count;
    bool ok = count == 0 || !study->request.check.auto_aim || aim_lamps(study);
    for (size_t i = 0; ok && i < count; i++) {
        bool is_repeat = false;
        for (size_t k = 0; k < i; k++) {
            is_repeat |= scheme_at(study, k) == scheme_at(study, i);
        }
        ok = is_repeat || run_rating(study, i);
    }
    return ok;
}

static bool take_title_and_logo(Study *study)
{
    Dossier *dossier = study->dossier;
    const char *title = study->request.title ? study->request.title : USUAL_TITLE;
    const char *logo = study->request.logo_path;
    if (strlen(title) > MOST_TITLE_BYTES) {
        return lid_fail(study->error, NULL, 0, "--title takes at most %d bytes", MOST_TITLE_BYTES);
    }
    dossier->title = text_clean_copy(span_of(title));
    if (!dossier->title) {
        return lid_fail_memory(study->error);
    }
    if (!logo) {
        return true;
    }
    if (file_identify(logo, &(FileId){0}) && !file_is_png(logo)) {
        return lid_fail(study->error, logo, 0, "the logo must be a PNG file, and this is none");
    }
    lamp_add_input(dossier->lamps[0], logo);
    return png_read_rgba(&dossier->logo, logo, study->error);
}

static void listen_to_lamps(Dossier *dossier, Warnings *heard)
{
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        dossier->lamps[side]->told_warnings = heard;
        if (dossier->aimed_lamps[side]) {
            dossier->aimed_lamps[side]->told_warnings = heard;
        }
    }
}

static bool run_study(Study *study)
{
    Dossier *dossier = study->dossier;
    add_dossier_options(&study->set, &study->request);
    add_beam_options(&study->set, &study->choice);
    if (!options_parse(&study->set, study->words, study->error) || !check_rating_options(study) ||
        !take_title_and_logo(study) || !read_rule_sets(study)) {
        return false;
    }
    dossier->date = date_today();
    dossier->mount = study->request.rate.mount;
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        take_opening_warnings(dossier, side, dossier->lamps[side]);
    }
    listen_to_lamps(dossier, &study->heard);
    bool ok = run_checks(study) && run_ratings(study);
    listen_to_lamps(dossier, NULL);
    return ok && (!dossier->is_out_of_memory || lid_fail_memory(study->error));
}

static Report *report_of_dossier(const Dossier *dossier, lid_error *error)
{
    Buffer text = {0};
    dossier_as_text(&text, dossier);
    bool passed = dossier_verdict(dossier) == VERDICT_PASS;
    Report *report = report_create(passed, dossier_as_json(dossier), text, error);
    if (report) {
        dossier_add_tables(&report->tables, dossier);
        for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
            report_protect_inputs(report, dossier->lamps[side]);
        }
    }
    return report;
}

Report *lid_lab_dossier(Lamp *left, Lamp *right, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    Dossier *dossier = calloc(1, sizeof *dossier);
    if (!dossier) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    dossier->lamps[0] = left;
    dossier->lamps[1] = right;
    Study study = {dossier, options, .error = error};
    Report *report = run_study(&study) ? report_of_dossier(dossier, error) : NULL;
    options_free(&study.set);
    warnings_free(&study.heard);
    free(study.rule_sets);
    if (!report) {
        dossier_free(dossier);
        return NULL;
    }
    report->dossier = dossier;
    return report;
}
