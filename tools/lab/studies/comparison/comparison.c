#include "tools/lab/studies/comparison/comparison.h"

#include <stdio.h>
#include <stdlib.h>

Sentence comparison_setting_sentence(const Comparison *comparison)
{
    const LampPair *pair = &comparison->designs[0].pair;
    Sentence words;
    snprintf(words.text, sizeof words.text,
             "Two lamps of each design, %g m high and %g m apart. Lux are on an upright plane.",
             pair->height_m, pair->spacing_m);
    return words;
}

Sentence comparison_detection_sentence(const Comparison *comparison)
{
    const DetectionSettings *settings = &comparison->detection;
    Sentence words;
    snprintf(words.text, sizeof words.text,
             "Detection is an estimate for comparing lamps: a driver aged %g, and a visibility "
             "level of %g.",
             settings->viewing.observer.age_years, settings->needed_level);
    return words;
}

json_t *comparison_as_json(const Comparison *comparison)
{
    json_t *lamps = json_array();
    for (size_t i = 0; i < comparison->count; i++) {
        const Design *design = &comparison->designs[i];
        json_t *lamp = json_pack(
            "{so so so sf sf sO sO? s{sO sO}}", "name", json_clean_string(design->beam->lamp->name),
            "file", json_clean_string(design->beam->lamp->path), "beam",
            json_clean_string(design->beam->label), "flux_lm",
            distribution_flux_lm(design->pair.left), "peak_cd",
            distribution_peak(design->pair.left).cd, "reach", design->reach, "check", design->check,
            "rate", "hspr", design->hspr, "iihs", design->iihs);
        history_add_to_json(lamp, &comparison->histories.items[i].history);
        json_array_append_new(lamps, lamp);
    }
    json_t *warnings = json_array();
    for (size_t i = 0; i < comparison->warnings.count; i++) {
        json_array_append_new(warnings, json_clean_string(comparison->warnings.items[i].text));
    }
    return json_pack("{so so ss}", "lamps", lamps, "warnings", warnings, "note",
                     COMPARISON_DISCLAIMER);
}

void comparison_free(Comparison *comparison)
{
    if (!comparison) {
        return;
    }
    for (size_t i = 0; i < comparison->count; i++) {
        Design *design = &comparison->designs[i];
        json_decref(design->reach);
        json_decref(design->hspr);
        json_decref(design->iihs);
        json_decref(design->check);
    }
    histories_free(&comparison->histories);
    warnings_free(&comparison->warnings);
    free(comparison);
}
