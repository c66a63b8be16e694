#include "formats/base/folder_draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

typedef struct DraftPath {
    char text[PATH_MAX + NAME_MAX];
} DraftPath;

/* In the hidden folder, a file is called by its number, as "new-7", and the one that it replaces as
 * "old-7". */
static DraftPath hidden_file(const FolderDraft *draft, const char *age, size_t number)
{
    DraftPath path;
    snprintf(path.text, sizeof path.text, "%s/%s-%zu", draft->hidden_path, age, number);
    return path;
}

static DraftPath final_file(const FolderDraft *draft, size_t number)
{
    DraftPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", draft->path, draft->names.items[number]);
    return path;
}

bool folder_draft_begin(FolderDraft *draft, const char *path, lid_error *error)
{
    *draft = (FolderDraft){path, .is_new = !file_is_folder(path)};
    file_hold_interrupts(&draft->signals_before);
    if (!file_make_folder(path, error)) {
        draft->is_new = false;
        return false;
    }
    snprintf(draft->hidden_path, sizeof draft->hidden_path, "%s/.lid-XXXXXX", path);
    if (!mkdtemp(draft->hidden_path)) {
        draft->hidden_path[0] = '\0';
        return lid_fail_errno(error, path, "write");
    }
    return true;
}

bool folder_draft_write(FolderDraft *draft, const char *path, const Buffer *bytes, lid_error *error)
{
    if (!buffer_check(bytes, error) || !file_check_writable(path, error)) {
        return false;
    }
    size_t number = draft->names.count;
    char *name = strdup(path_name(path).start);
    if (!name || !LIST_PUSH(draft->names, name)) {
        free(name);
        return lid_fail_memory(error);
    }
    return file_write_buffer(hidden_file(draft, "new", number).text, bytes, NULL) ||
           lid_fail_errno(error, path, "write");
}

bool folder_draft_has(const FolderDraft *draft, const char *name)
{
    for (size_t i = 0; i < draft->names.count; i++) {
        if (strcmp(draft->names.items[i], name) == 0) {
            return true;
        }
    }
    return false;
}

/* So that a crash of the system cannot lose both the old file and the new one. */
static bool sync_file(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool ok = descriptor >= 0 && fsync(descriptor) == 0;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return ok;
}

static bool put_in_place(const FolderDraft *draft, size_t number, lid_error *error)
{
    DraftPath final = final_file(draft, number);
    DraftPath new = hidden_file(draft, "new", number);
    DraftPath old = hidden_file(draft, "old", number);
    bool replaces = rename(final.text, old.text) == 0;
    if ((replaces ? sync_file(new.text) : errno == ENOENT) && rename(new.text, final.text) == 0) {
        return true;
    }
    (void)lid_fail_errno(error, final.text, "write");
    if (replaces) {
        rename(old.text, final.text);
    }
    return false;
}

static bool put_all_in_place(const FolderDraft *draft, lid_error *error)
{
    size_t done = 0;
    while (done < draft->names.count && put_in_place(draft, done, error)) {
        done++;
    }
    if (done == draft->names.count) {
        return true;
    }
    while (done-- > 0) {
        DraftPath final = final_file(draft, done);
        if (rename(hidden_file(draft, "old", done).text, final.text) != 0) {
            unlink(final.text);
        }
    }
    return false;
}

bool folder_draft_end(FolderDraft *draft, bool is_complete, lid_error *error)
{
    bool ok = is_complete && put_all_in_place(draft, error);
    for (size_t i = 0; i < draft->names.count; i++) {
        unlink(hidden_file(draft, "new", i).text);
        if (ok) {
            unlink(hidden_file(draft, "old", i).text);
        }
        free(draft->names.items[i]);
    }
    free(draft->names.items);
    if (draft->hidden_path[0]) {
        rmdir(draft->hidden_path);
    }
    if (!ok && draft->is_new) {
        rmdir(draft->path);
    }
    pthread_sigmask(SIG_SETMASK, &draft->signals_before, NULL);
    return ok;
}
