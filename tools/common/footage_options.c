#include "tools/common/footage_options.h"

#include "tools/lab/drive/outside/footage.h"
#include "tools/lab/drive/rig.h"

void command_line_add_footage(CommandLine *line, FootageOptions *options)
{
    options->rate_hz = 1 / FRAME_TIME_S;
    const Option rows[] = {
        {"frame-rate", "HZ", OPTION_NUMBER, &options->rate_hz,
         "of --frame f%04d.png, VIDEO.gray or - (50)", 0.001, 1000},
        {"frame-bits", "8|16", OPTION_CHOICE, &options->has_16_bits, "of that raw video (8)"},
    };
    COMMAND_LINE_ADD(line, NULL, rows);
}

static bool check_once_each(const TextList *texts, bool input_is_taken, lid_error *error)
{
    for (size_t i = 0; i < texts->count; i++) {
        FrameOption option = frame_option_split(texts->items[i]);
        if (strcmp(option.path, "-") == 0 && input_is_taken) {
            return lid_fail(error, NULL, 0, "only one --frame or --play can read standard input");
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

static void drop_word(LabWords *words, const char *text)
{
    for (size_t i = 0; i < words->count; i++) {
        Span value = span_of(words->items[i]);
        if (span_take_prefix(&value, "frame=") && strcmp(value.start, text) == 0) {
            free(words->items[i]);
            /* The NULL at the end moves too. */
            memmove(words->items + i, words->items + i + 1, (words->count-- - i) * sizeof(char *));
            return;
        }
    }
}

bool footage_options_take(FootageOptions *options, LampOptions *lamp, const CommandLine *line,
                          bool input_is_taken, lid_error *error)
{
    TextList *texts = &lamp->beam.frames;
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
            drop_word(&lamp->beam_words, texts->items[i]);
        } else {
            texts->items[kept++] = texts->items[i];
        }
    }
    texts->count = kept;
    const OptionScope scopes[] = {
        {"frame-rate", options->count > 0, "a --frame that is a numbered series or raw video"},
        {"frame-bits", has_video, "a --frame that is raw video"}};
    return options_check_scopes(&line->set, scopes, COUNT_OF(scopes), error);
}
