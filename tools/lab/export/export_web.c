#include "tools/lab/export/export_web.h"

#include "formats/engines/web/web_files.h"
#include "formats/engines/web/web_lamp.h"
#include "tools/lab/export/writers.h"
#include "tools/lab/pack/lid_write.h"

static bool pack_lamp(const ExportRequest *request, LabBeam *beam, Buffer *out, lid_error *error)
{
    return lamp_open_cookies(beam->lamp, beam->lamp->workers, error) &&
           web_lamp_write(beam, request->mount, out, error);
}

static bool write_file(const Lamp *lamp, const Buffer *path, const Buffer *bytes, lid_error *error)
{
    return buffer_check(path, error) && buffer_check(bytes, error) &&
           lamp_protect_inputs(lamp, path->items, error) &&
           file_write_buffer(path->items, bytes, error);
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

Report *export_page(const ExportRequest *request, LabBeam *beam, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    if (lamp_imager_count(lamp) > 0) {
        (void)lid_fail(error, lamp->path, 0,
                       "the page cannot show an imager; export the beam with its --frame to a "
                       ".csv, and make the page of that");
        return NULL;
    }
    if (beam_has_source_off(beam)) {
        (void)lid_fail(error, NULL, 0,
                       "the page can light every source, so it takes no --off; --set NAME=0 "
                       "changes the beam that it starts with");
        return NULL;
    }
    Buffer path = {0};
    Buffer packed = {0};
    Buffer page = {0};
    Report *report = NULL;
    if (choose_page_path(request->output, &path, error) &&
        pack_lamp(request, beam, &packed, error)) {
        web_add_page(&page, &packed);
        if (write_file(lamp, &path, &page, error)) {
            json_t *json = json_pack("{ss ss so sI sI}", "name", lamp->name, "for", "web", "file",
                                     json_clean_string(path.items), "bytes", (json_int_t)page.count,
                                     "sources", (json_int_t)lamp->sources.count);
            report = report_create(true, json, (Buffer){0}, error);
        }
    }
    buffer_free(&page);
    buffer_free(&packed);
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
