#include "tools/lab/export/export_web.h"

#include "formats/engines/web/web_files.h"
#include "formats/engines/web/web_lamp.h"
#include "tools/lab/export/page_checks.h"
#include "tools/lab/export/writers.h"
#include "tools/lab/pack/lid_write.h"

static bool pack_lamp(const ExportRequest *request, LabBeam *beam, Buffer *out, lid_error *error)
{
    return lamp_open_cookies(beam->lamp, beam->lamp->workers, error) &&
           web_lamp_write(beam, request->mount, out, error);
}

/* The output may be a folder, as it is for every other target. */
static bool choose_page_path(const char *output, Buffer *path, lid_error *error)
{
    Span ending = path_ending(output);
    if (!file_is_folder(output) &&
        (span_is_one_of(ending, "html htm") || !file_is_replaceable(output))) {
        buffer_add_text(path, output);
        return true;
    }
    if (ending.size > 0 && !file_is_folder(output)) {
        return lid_fail(error, output, 0, "--for web takes a name that ends in .html, or a folder");
    }
    buffer_printf(path, "%s/index.html", output);
    return file_make_folder(output, error);
}

static bool check_page_can_show(const LabBeam *beam, lid_error *error)
{
    if (lamp_imager_count(beam->lamp) > 0) {
        return lid_fail(error, beam->lamp->path, 0,
                        "the page cannot show an imager; export the beam with its --frame to a "
                        ".csv, and make the page of that");
    }
    return !beam_has_source_off(beam) ||
           lid_fail(error, NULL, 0,
                    "the page can light every source, so it takes no --off; --set NAME=0 "
                    "changes the beam that it starts with");
}

static bool pack_facts(const ExportRequest *request, json_t *checks, Buffer *out, lid_error *error)
{
    json_t *facts = json_pack("{sb sO}", "isMountStated", options_have(request->given, "mount"),
                              "checks", checks);
    char *text = json_dumps(facts, JSON_COMPACT | JSON_FLOAT_DIGITS);
    buffer_add_text(out, text ? text : "");
    out->failed |= !text;
    free(text);
    json_decref(facts);
    return buffer_check(out, error);
}

static bool make_page(const ExportRequest *request, LabBeam *const beams[2], json_t *checks,
                      Buffer *page, lid_error *error)
{
    PageContents contents = {0};
    bool ok = pack_lamp(request, beams[0], &contents.lamps[0], error) &&
              (!beams[1] || pack_lamp(request, beams[1], &contents.lamps[1], error)) &&
              pack_facts(request, checks, &contents.facts, error);
    if (ok) {
        web_add_page(page, &contents);
    }
    buffer_free(&contents.lamps[0]);
    buffer_free(&contents.lamps[1]);
    buffer_free(&contents.facts);
    return ok && buffer_check(page, error);
}

/* The export has done its job whatever the verdicts are, but whoever sends the page should know
 * them. */
static Report *report_page(LabBeam *const beams[2], const json_t *checks, const char *path,
                           size_t bytes, lid_error *error)
{
    Buffer text = {0};
    json_t *verdicts = json_array();
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        const char *title = json_string_value(json_object_get(check, "title"));
        const char *beam = json_string_value(json_object_get(check, "beam"));
        const char *verdict = json_string_value(json_object_get(check, "verdict"));
        buffer_printf(&text, "%s, %s: %s\n", title, beam, verdict);
        verdicts = json_append(
            verdicts, json_pack("{ss ss ss}", "rules", title, "beam", beam, "verdict", verdict));
    }
    const Lamp *left = beams[0]->lamp;
    const Lamp *right = beams[1] ? beams[1]->lamp : NULL;
    size_t sources = left->sources.count + (right ? right->sources.count : 0);
    json_t *json = json_pack("{so ss so sI sI so}", "name",
                             json_clean_string(right ? lamps_title(left, right).text : left->name),
                             "for", "web", "file", json_clean_string(path), "bytes",
                             (json_int_t)bytes, "sources", (json_int_t)sources, "checks", verdicts);
    return report_create(true, json, text, error);
}

Report *export_page(const ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error)
{
    LabBeam *const beams[2] = {left, right};
    bool ok = check_page_can_show(left, error) && (!right || check_page_can_show(right, error));
    json_t *checks = ok ? page_checks_run(request, beams, error) : NULL;
    Buffer path = {0};
    Buffer page = {0};
    ok = checks && choose_page_path(request->output, &path, error) && buffer_check(&path, error) &&
         lamp_protect_inputs(left->lamp, path.items, error) &&
         (!right || lamp_protect_inputs(right->lamp, path.items, error)) &&
         make_page(request, beams, checks, &page, error) &&
         file_write_buffer(path.items, &page, error);
    Report *report = ok ? report_page(beams, checks, path.items, page.count, error) : NULL;
    json_decref(checks);
    buffer_free(&page);
    buffer_free(&path);
    return report;
}

bool export_live_lamp(const ExportRequest *request, LabBeam *beam, FolderDraft *folder,
                      lid_error *error)
{
    Lamp *lamp = beam->lamp;
    if (lamp_imager_count(lamp) > 0) {
        lamp_warn(lamp, NULL, 0,
                  "the live module cannot show an imager, so it is left out; the pictures and the "
                  "IES files have the imager's light");
        return true;
    }
    if (beam->changes.weights) {
        lamp_warn(lamp, NULL, 0,
                  "the live module's modes are without --set and --off; the pictures and the IES "
                  "files have them");
    }
    Buffer bytes = {0};
    bool ok = pack_lamp(request, beam, &bytes, error) &&
              export_into_folder(lamp, folder, "lamp.bin", &bytes, error);
    for (const char *const *name = web_three_modules; ok && *name; name++) {
        buffer_truncate(&bytes, 0);
        web_add_three_module(&bytes, *name);
        ok = export_into_folder(lamp, folder, *name, &bytes, error);
    }
    buffer_free(&bytes);
    return ok;
}
