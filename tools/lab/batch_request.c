#include "tools/lab/batch_request.h"

#include "base/maths.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

void add_batch_options(OptionSet *set, BatchRequest *request)
{
    const Option rows[] = {
        {"folder", FOLDER_USE_NAMES, OPTION_CHOICE, &request->folders,
         "what a folder or a workbook holds", FOLDER_IS_LAMP},
    };
    add_check_options(set, &request->check);
    OPTIONS_ADD(set, NULL, rows);
}

static bool add_word(TextList *words, const char *word, lid_error *error)
{
    return LIST_PUSH(*words, word) || lid_fail_memory(error);
}

/* The set has the batch's options, then from `first_of_opening` those that open a lamp, and from
 * `first_of_beam` those of the beam. */
static bool sort_words(BatchRequest *request, const char *const *words,
                       const Option *first_of_opening, const Option *first_of_beam,
                       lid_error *error)
{
    const char *rules = request->check.rules.name;
    bool ok = !rules || add_word(&request->side_files, rules, error);
    for (; ok && words && *words; words++) {
        Span value = span_of(*words);
        const Option *option = options_find(&request->set, span_take_until(&value, '='), NULL);
        if (option >= first_of_opening) {
            ok = add_word(option < first_of_beam ? &request->open_words : &request->beam_words,
                          *words, error);
        }
        if (ok && option->value && strstr(option->value, "FILE")) {
            ok = add_word(&request->side_files, value.start, error);
        }
    }
    return ok && add_word(&request->beam_words, NULL, error);
}

bool batch_request_parse(BatchRequest *request, const char *const *words, lid_error *error)
{
    OptionSet *set = &request->set;
    add_batch_options(set, request);
    const Option *first_of_opening = &set->options[set->count];
    add_read_options(set, &request->read);
    add_correction_options(set, &request->read.corrections);
    add_handling_options(set, &request->handling);
    const Option *first_of_beam = &set->options[set->count];
    add_beam_options(set, &request->beam);
    if (!options_parse(set, words, error)) {
        return false;
    }
    request->read.csv.geometry_is_given = options_have(set, "csv-geometry");
    return corrections_check(set, error) && handling_check(&request->handling, set, 1, error) &&
           sort_words(request, words, first_of_opening, first_of_beam, error);
}

bool batch_request_share_cores(BatchRequest *request, size_t sample_count, lid_error *error)
{
    int wanted = request->read.workers.count;
    long cores = wanted > 0 ? wanted : sysconf(_SC_NPROCESSORS_ONLN);
    snprintf(request->threads_word, sizeof request->threads_word, "threads=%ld",
             CLAMP(cores / (long)sample_count, 1, MAX_WORKERS));
    return add_word(&request->open_words, request->threads_word, error) &&
           add_word(&request->open_words, NULL, error);
}

void batch_request_free(BatchRequest *request)
{
    options_free(&request->set);
    free((void *)request->open_words.items);
    free((void *)request->beam_words.items);
    free((void *)request->side_files.items);
}
