#include "tools/lab/studies/batch/batch_samples.h"

#include "formats/base/text.h"
#include "formats/imager/imager_read.h"
#include "formats/photometric/xlsx_read.h"
#include "formats/tables/colours_read.h"
#include "tools/lab/loading/lamp_load.h"
#include "tools/lab/loading/readers.h"

#include <dirent.h>
#include <string.h>

#define SAMPLE_ENDINGS LAB_FILE_ENDINGS " lid imager"

typedef LIST_OF(char *) Paths;

typedef struct Finder {
    BatchResult *batch;
    const SampleSearch *search;
    FileIds side_files;
    FileIds found; /* the samples so far */
    lid_error *error;
} Finder;

#define finder_warn(finder, path, ...)                                                             \
    (warnings_add(&(finder)->batch->warnings, path, 0, __VA_ARGS__) ||                             \
     lid_fail_memory((finder)->error))

static void paths_free(Paths *paths)
{
    for (size_t i = 0; i < paths->count; i++) {
        free(paths->items[i]);
    }
    free((void *)paths->items);
}

static int compare_paths(const void *a, const void *b)
{
    return text_compare_naturally(*(char *const *)a, *(char *const *)b);
}

/* All but the hidden entries, in the order of their names. Free them whatever this returns. */
static bool list_folder(const char *folder, Paths *entries, lid_error *error)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        return lid_fail_errno(error, folder, "open");
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));) {
        if (entry->d_name[0] == '.' || entry->d_name[0] == '~') {
            continue;
        }
        Buffer path = {0};
        buffer_printf(&path, "%s%s%s", folder, slash, entry->d_name);
        ok = !path.failed && LIST_PUSH(*entries, path.items);
        if (!ok) {
            buffer_free(&path);
        }
    }
    closedir(listing);
    if (entries->count > 1) {
        qsort((void *)entries->items, entries->count, sizeof *entries->items, compare_paths);
    }
    return ok || lid_fail_memory(error);
}

static bool is_among(const FileIds *files, const char *path)
{
    FileId id;
    size_t count = file_identify(path, &id) ? files->count : 0;
    for (size_t i = 0; i < count; i++) {
        if (file_is_same(id, files->items[i])) {
            return true;
        }
    }
    return false;
}

static bool add_file_id(FileIds *files, const char *path, lid_error *error)
{
    FileId id;
    return !file_identify(path, &id) || LIST_PUSH(*files, id) || lid_fail_memory(error);
}

static bool holds_no_table(const char *path, const ReadOptions *options)
{
    Lamp lamp = {0};
    Coder coder = {0};
    Buffer bytes = {0};
    lid_error error;
    Reading reading = {path, options, &lamp, &coder, &error};
    bool is_read = file_read(path, &bytes, &error) && read_lab_bytes(&reading, &bytes);
    buffer_free(&bytes);
    coders_free(&coder, 1);
    lamp_free(&lamp);
    return !is_read && reading.holds_no_table;
}

/* A folder of samples may hold notes and photos too. But a file that ends as a sample does is a
 * broken sample, and must not go missing from the count. */
static bool is_stray_file(const Finder *finder, const char *path, const Paths *entries)
{
    Span ending = path_ending(path);
    const ReadOptions *read = finder->search->read;
    if (span_is_one_of(ending, SAMPLE_ENDINGS) || file_is_folder(path) ||
        !holds_no_table(path, read)) {
        return false;
    }
    /* The first few tell, and a folder of photos is not read again for each of them. */
    size_t tries_left = 3;
    for (size_t i = 0; tries_left > 0 && i < entries->count; i++) {
        const char *other = entries->items[i];
        if (other != path && span_is(path_ending(other), ending.start) && !file_is_folder(other)) {
            if (!holds_no_table(other, read)) {
                return false;
            }
            tries_left--;
        }
    }
    return true;
}

static bool add_sample(Finder *finder, const char *path)
{
    BatchResult *batch = finder->batch;
    if (is_among(&finder->found, path) &&
        !finder_warn(finder, path, "this sample is given more than once, and counts each time")) {
        return false;
    }
    if (!LIST_RESERVE(batch->samples, 1)) {
        return lid_fail_memory(finder->error);
    }
    BatchSample *sample = &batch->samples.items[batch->samples.count++];
    *sample = (BatchSample){.path = strdup(path)};
    return (sample->path || lid_fail_memory(finder->error)) &&
           add_file_id(&finder->found, path, finder->error);
}

/* A shell pattern lists the side files too, so this is for the user's own paths as well. */
static bool add_unless_side_file(Finder *finder, const char *path)
{
    Span name = path_name(path);
    lamp_add_input(&finder->batch->inputs, path);
    if (is_among(&finder->side_files, path) || span_is(name, SOURCE_ORDER_FILE)) {
        return true;
    }
    if (span_is_one_of(name, MODES_FILES)) {
        return finder_warn(finder, path, "skipped: to use it for each sample, give it as --modes");
    }
    if (span_is_one_of(name, COLOURS_FILES)) {
        return finder_warn(finder, path,
                           "skipped: to use it for each sample, give it as --colours");
    }
    return add_sample(finder, path);
}

/* The scans of an imager are no samples. If its file is broken, reading that sample will tell. */
static void note_files_of_imager(Finder *finder, const char *path)
{
    if (path_is_imager(path)) {
        imager_list_files(path, &finder->side_files, &(lid_error){0});
    }
}

static bool add_entries(Finder *finder, const Paths *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        note_files_of_imager(finder, entries->items[i]);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < entries->count; i++) {
        const char *path = entries->items[i];
        if (!is_among(&finder->side_files, path) && is_stray_file(finder, path, entries)) {
            /* Our own report from the last run is no news. */
            ok = span_is(path_ending(path), "pdf") ||
                 finder_warn(finder, path, "skipped: it holds no table of intensities");
        } else {
            ok = add_unless_side_file(finder, path);
        }
    }
    return ok;
}

/* Tells from its entries what the only path is, and fails where they speak for both. */
static bool guess_use(Finder *finder, const char *folder, const Paths *entries, FolderUse *use)
{
    const char *sign_of_lamp = NULL;
    bool has_folders = false;
    for (size_t i = 0; i < entries->count; i++) {
        const char *path = entries->items[i];
        has_folders |= file_is_folder(path);
        if (span_is_one_of(path_name(path), MODES_FILES " " SOURCE_ORDER_FILE) ||
            (path_is_imager(path) && !sign_of_lamp)) {
            sign_of_lamp = path;
        }
    }
    *use = sign_of_lamp ? FOLDER_IS_LAMP : FOLDER_HOLDS_SAMPLES;
    if (!sign_of_lamp) {
        return true;
    }
    Span name = path_name(sign_of_lamp);
    if (has_folders || path_is_imager(sign_of_lamp) ||
        is_among(&finder->side_files, sign_of_lamp)) {
        return lid_fail(finder->error, folder, 0,
                        "with its %.*s, this could be one lamp or hold many; say which, with "
                        "--folder lamp or --folder samples",
                        SPAN_QUOTE(name));
    }
    return finder_warn(finder, folder,
                       "taken as one lamp, since it has a %.*s; if each file is a sample, give "
                       "--folder samples",
                       SPAN_QUOTE(name));
}

/* A file that cannot be read has no sheets here. Reading it as one sample will tell why. */
static bool list_sheets(Finder *finder, const char *path, SheetNames *sheets)
{
    Lamp lamp = {0};
    Coder coder = {0};
    Buffer bytes = {0};
    lid_error why = {0};
    Reading reading = {path, finder->search->read, &lamp, &coder, &why};
    bool is_listed = file_read(path, &bytes, &why) &&
                     xlsx_list_scans(&reading, (Span){bytes.items, bytes.count}, sheets);
    bool ok = why.status != LID_ERROR_MEMORY || lid_fail_memory(finder->error);
    for (size_t i = 0; ok && is_listed && sheets->count > 1 && i < lamp.warnings.count; i++) {
        ok = finder_warn(finder, NULL, "%s", lamp.warnings.items[i].text);
    }
    buffer_free(&bytes);
    coders_free(&coder, 1);
    lamp_free(&lamp);
    return ok;
}

static bool add_sheets(Finder *finder, const char *path, const SheetNames *sheets)
{
    BatchResult *batch = finder->batch;
    lamp_add_input(&batch->inputs, path);
    bool ok = add_sample(finder, path) &&
              (LIST_RESERVE(batch->samples, sheets->count) || lid_fail_memory(finder->error));
    for (size_t i = 0; ok && i < sheets->count; i++) {
        if (i > 0) {
            batch->samples.items[batch->samples.count++] = (BatchSample){.path = strdup(path)};
        }
        BatchSample *sample = &batch->samples.items[batch->samples.count - 1];
        sample->sheet = strdup(sheets->items[i]);
        ok = (sample->path && sample->sheet) || lid_fail_memory(finder->error);
    }
    return ok;
}

static bool note_only_holder(Finder *finder, const char *path)
{
    finder->batch->folder = text_clean_copy(span_of(path));
    return finder->batch->folder || lid_fail_memory(finder->error);
}

/* A workbook with several scans is like a folder, unless an option picks a sheet or joins them. */
static bool add_file(Finder *finder, const char *path, bool is_only_path)
{
    const ReadOptions *read = finder->search->read;
    bool may_have_sheets = span_is_one_of(path_ending(path), "xlsx xlsm") && !read->sheet &&
                           !read->modes_path && !is_among(&finder->side_files, path);
    SheetNames sheets = {0};
    bool ok = !may_have_sheets || list_sheets(finder, path, &sheets);
    if (ok && sheets.count > 1) {
        ok = add_sheets(finder, path, &sheets) && (!is_only_path || note_only_holder(finder, path));
    } else {
        ok = ok && add_unless_side_file(finder, path);
    }
    for (size_t i = 0; i < sheets.count; i++) {
        free(sheets.items[i]);
    }
    free((void *)sheets.items);
    return ok;
}

static bool add_path(Finder *finder, const char *path, bool is_only_path)
{
    FolderUse use = finder->search->folders;
    if (use == FOLDER_IS_LAMP || (!use && !is_only_path)) {
        return add_unless_side_file(finder, path);
    }
    if (!file_is_folder(path)) {
        return add_file(finder, path, is_only_path);
    }
    Paths entries = {0};
    bool ok = list_folder(path, &entries, finder->error) &&
              (use != FOLDER_UNSTATED || guess_use(finder, path, &entries, &use));
    size_t count_before = finder->batch->samples.count;
    ok = ok && (use == FOLDER_IS_LAMP ? add_sample(finder, path) : add_entries(finder, &entries));
    paths_free(&entries);
    if (ok && is_only_path && use == FOLDER_HOLDS_SAMPLES) {
        ok = note_only_holder(finder, path);
    }
    return ok && (finder->batch->samples.count > count_before ||
                  lid_fail(finder->error, path, 0, "this folder holds no samples"));
}

bool batch_find_samples(BatchResult *batch, const char *const *paths, size_t path_count,
                        const SampleSearch *search, lid_error *error)
{
    Finder finder = {batch, search, .error = error};
    bool ok = true;
    for (size_t i = 0; ok && i < search->side_files.count; i++) {
        lamp_add_input(&batch->inputs, search->side_files.items[i]);
        ok = add_file_id(&finder.side_files, search->side_files.items[i], error);
    }
    for (size_t i = 0; i < path_count; i++) {
        note_files_of_imager(&finder, paths[i]);
    }
    for (size_t i = 0; ok && i < path_count; i++) {
        ok = add_path(&finder, paths[i], path_count == 1);
    }
    free(finder.side_files.items);
    free(finder.found.items);
    return ok && (batch->samples.count > 0 || lid_fail(error, NULL, 0, "a batch needs a sample"));
}

bool batch_protect_sample(BatchResult *batch, const BatchSample *sample, lid_error *error)
{
    Paths entries = {0};
    lid_error why = {0};
    if (file_is_folder(sample->path)) {
        list_folder(sample->path, &entries, &why);
    }
    for (size_t i = 0; i < entries.count; i++) {
        lamp_add_input(&batch->inputs, entries.items[i]);
    }
    paths_free(&entries);
    return why.status != LID_ERROR_MEMORY || lid_fail_memory(error);
}
