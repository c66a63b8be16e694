#include "tools/lab/drive/footage_options.h"

#include "simulation/rig.h"
#include "tools/lab/drive/outside/footage.h"
#include "tools/lab/lid_lab.h"

void add_footage_options(OptionSet *set, FootageOptions *options)
{
    options->rate_hz = 1 / CYCLE_S;
    const Option rows[] = {
        {"frame-rate", "HZ", OPTION_NUMBER, &options->rate_hz,
         "of --frame f%04d.png, VIDEO.gray or - (50)", 0.001, 1000},
        {"frame-bits", "8|16", OPTION_CHOICE, &options->has_16_bits, "of that raw video (8)"},
    };
    OPTIONS_ADD(set, NULL, rows);
}

static bool check_once_each(const TextList *texts, bool input_is_taken, lid_error *error)
{
    for (size_t i = 0; i < texts->count; i++) {
        FrameOption option = frame_option_split(texts->items[i]);
        if (strcmp(option.path, "-") == 0 && input_is_taken) {
            return lid_fail(error, NULL, 0, ONE_INPUT);
        }
        input_is_taken |= strcmp(option.path, "-") == 0;
        for (size_t k = 0; k < i; k++) {
            Span name = frame_option_split(texts->items[k]).name;
            if (name.size == 0 || option.name.size == 0 ||
                (name.size == option.name.size &&
                 memcmp(name.start, option.name.start, name.size) == 0)) {
                return lid_fail(error, NULL, 0,
                                "--frame %.200s and --frame %.200s are for the same imager",
                                texts->items[k], texts->items[i]);
            }
        }
    }
    return true;
}

bool lid_lab_frame_is_footage(const char *value)
{
    return path_is_footage(frame_option_split(value).path);
}

bool footage_options_take(FootageOptions *options, TextList *texts, const OptionSet *set,
                          bool input_is_taken, lid_error *error)
{
    if (texts->count > MAX_FOOTAGE) {
        return lid_fail(error, NULL, 0, "give at most %d of --frame", MAX_FOOTAGE);
    }
    if (!check_once_each(texts, input_is_taken, error)) {
        return false;
    }
    bool has_video = false;
    size_t kept = 0;
    for (size_t i = 0; i < texts->count; i++) {
        FrameOption option = frame_option_split(texts->items[i]);
        if (path_is_footage(option.path)) {
            options->footage[options->count++] = option;
            has_video |= !path_is_series(option.path);
        } else {
            texts->items[kept++] = texts->items[i];
        }
    }
    texts->count = kept;
    const OptionScope scopes[] = {
        {"frame-rate", options->count > 0, "a --frame that is a numbered series or raw video"},
        {"frame-bits", has_video, "a --frame that is raw video"}};
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}
