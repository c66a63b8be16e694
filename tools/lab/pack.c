#include "formats/base/c_locale.h"
#include "formats/base/number.h"
#include "formats/container/lid_read.h"
#include "tools/lab/lid_lab.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/requests.h"

#include <sys/stat.h>

void add_pack_options(OptionSet *set, PackRequest *request)
{
    const Option rows[] = {
        {"compact", NULL, OPTION_FLAG, &request->compact, "leave the exact measurements out"},
        {"tolerance", "PERCENT[,CD]", OPTION_TEXT, &request->tolerance,
         "of a cookie (1,0.1), and 20 times CD for a beam; 0 is exact"},
        {"name", "TEXT", OPTION_TEXT, &request->name, "the lamp's name (the input's)"},
        {"meta", "KEY=VALUE", OPTION_TEXTS, &request->meta, "add metadata; repeatable"},
    };
    OPTIONS_ADD(set, NULL, rows);
}

bool parse_tolerance(const char *text, lid_tolerance *tolerance, lid_error *error)
{
    if (!text) {
        return true;
    }
    Span absolute = span_of(text);
    Span share = span_take_until(&absolute, ',');
    span_take_suffix(&share, "%");
    span_take_suffix(&absolute, "cd");
    double percent = 0;
    bool ok = number_parse(share, &percent) && percent >= 0 && percent <= 50;
    *tolerance = (lid_tolerance){percent / 100, percent / 10};
    ok = ok && (absolute.size == 0 || number_parse(absolute, &tolerance->absolute_cd));
    return (ok && tolerance->absolute_cd >= 0 && tolerance->absolute_cd <= 1000) ||
           lid_fail(error, NULL, 0,
                    "--tolerance takes PERCENT (0 to 50) or PERCENT,CD (to 1000), not \"%.60s\"",
                    text);
}

static bool pack_request_check(const PackRequest *request, const char *path, lid_error *error)
{
    for (size_t i = 0; i < request->meta.count; i++) {
        const char *pair = request->meta.items[i];
        if (pair[0] == '=' || !strchr(pair, '=')) {
            return lid_fail(error, NULL, 0, "--meta takes KEY=VALUE, not \"%.60s\"", pair);
        }
    }
    /* "pack -o a.csv b.csv", from a pattern with the output forgotten, must not cost a.csv. */
    struct stat old;
    if (path && stat(path, &old) == 0 && S_ISREG(old.st_mode) && old.st_size > 0 &&
        !span_is(path_ending(path), "lid") && !lid_file_is_container(path)) {
        return lid_fail(
            error, path, 0,
            "this is no container, and may be a lab file or an input; name the output OUT.lid");
    }
    return parse_tolerance(request->tolerance, &(lid_tolerance){0}, error);
}

bool lid_lab_pack_check(const char *path, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    PackRequest request = {0};
    add_pack_options(&set, &request);
    bool ok = options_parse(&set, options, error) && pack_request_check(&request, path, error);
    options_free(&set);
    return ok;
}

static bool label_lamp(Lamp *lamp, const PackRequest *request, lid_error *error)
{
    for (size_t i = 0; i < request->meta.count; i++) {
        Span value = span_of(request->meta.items[i]);
        Span key = span_take_until(&value, '=');
        lamp_add_note(lamp, -1, key, value);
    }
    return !request->name || lamp_set_name(lamp, span_of(request->name), error);
}

/* Writes to `path`, or to `bytes` where that is NULL. */
static bool pack(Lamp *lamp, const char *path, Buffer *bytes, lid_lab_options words,
                 lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    PackRequest request = {0};
    add_pack_options(&set, &request);
    PackOptions options = {default_tolerance(), .workers = lamp->workers};
    bool ok = options_parse(&set, words, error) && pack_request_check(&request, path, error) &&
              parse_tolerance(request.tolerance, &options.tolerance, error) &&
              (!path || lamp_protect_inputs(lamp, path, error)) &&
              lid_read_measurements(lamp, error) && label_lamp(lamp, &request, error);
    options.compact = request.compact;
    ok = ok && (path ? lid_write(lamp, &options, path, error)
                     : lid_write_memory(lamp, &options, bytes, error));
    lamp_tell_warnings(lamp);
    options_free(&set);
    return ok;
}

bool lid_lab_pack(Lamp *lamp, const char *path, lid_lab_options options, lid_error *error)
{
    return pack(lamp, path, NULL, options, error);
}

void *lid_lab_pack_memory(Lamp *lamp, size_t *size, lid_lab_options options, lid_error *error)
{
    Buffer bytes = {0};
    if (!pack(lamp, NULL, &bytes, options, error)) {
        buffer_free(&bytes);
    }
    *size = bytes.count;
    return bytes.items;
}
