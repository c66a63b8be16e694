#include "tools/lidview/viewer/headlamp.h"

#include "tools/common/console.h"
#include "tools/lab/pack/lid_write.h"

#include <dirent.h>
#include <sys/stat.h>

static uint64_t stamp_of(const struct stat *status)
{
    uint64_t changed_ns =
        (uint64_t)status->st_mtim.tv_sec * 1000000000U + (uint64_t)status->st_mtim.tv_nsec;
    return changed_ns * 31 + (uint64_t)status->st_size + status->st_ino;
}

/* In a folder only the lab files are watched, so saving a screenshot there causes no reload. */
static uint64_t stamp_files(const char *path)
{
    struct stat status;
    DIR *folder = opendir(path);
    if (!folder) {
        return stat(path, &status) == 0 ? stamp_of(&status) : 0;
    }
    uint64_t stamp = 0;
    int descriptor = dirfd(folder);
    for (const struct dirent *entry; descriptor >= 0 && (entry = readdir(folder));) {
        if (span_is_one_of(path_ending(entry->d_name), LIKELY_LAB_FILE_ENDINGS) &&
            fstatat(descriptor, entry->d_name, &status, 0) == 0) {
            stamp += stamp_of(&status);
        }
    }
    closedir(folder);
    return stamp;
}

bool headlamp_has_changed(Headlamp *headlamp)
{
    uint64_t stamp = stamp_files(headlamp_path(headlamp));
    bool has_settled = stamp == headlamp->last_stamp && stamp != headlamp->loaded_stamp;
    headlamp->last_stamp = stamp;
    headlamp->loaded_stamp = has_settled ? stamp : headlamp->loaded_stamp;
    return has_settled;
}

const ScanList *headlamp_scans(Headlamp *headlamp)
{
    History *history = &headlamp->history;
    if (history->scans.count == 0 && !lamp_history(headlamp->chosen, history, &(lid_error){0})) {
        history_free(history);
    }
    return &history->scans;
}

const Spot *headlamp_spots(Headlamp *headlamp)
{
    if (!headlamp->spots) {
        headlamp->spots = lid_spots_find(headlamp->pool.lamp, NULL);
    }
    return headlamp->spots;
}

static Lamp *open_lamp(const HeadlampRequest *request, lid_error *error)
{
    Lamp *lamp = lid_lab_open(request->path, request->reading, &console_listener, error);
    if (!lamp || !request->is_mirrored) {
        return lamp;
    }
    Lamp *mirrored = lid_lab_correct(lamp, LID_LAB_OPTIONS("flip-h"), error);
    lid_lab_close(lamp);
    return mirrored;
}

Headlamp *headlamp_open(const HeadlampRequest *request, Combiner combiner, lid_error *error)
{
    Headlamp *headlamp = calloc(1, sizeof *headlamp);
    if (!headlamp) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    headlamp->loaded_stamp = stamp_files(request->path);
    Lamp *lamp = open_lamp(request, error);
    headlamp->chosen = lamp ? beam_choose(lamp, &request->choice, error) : NULL;
    if (!headlamp->chosen) {
        lid_lab_close(lamp);
        free(headlamp);
        return NULL;
    }
    headlamp->sources_cd = calloc(lamp->sources.count, sizeof(float));
    bool ok = (headlamp->sources_cd || lid_fail_memory(error)) &&
              lamp_open_cookies(lamp, lamp->workers, error) &&
              beam_pool_create(&headlamp->pool, lamp->cookies, combiner, error);
    if (ok && request->serves_both_sides) {
        headlamp->twin = beam_copy(headlamp->chosen, error);
        ok = headlamp->twin != NULL;
    }
    lamp_tell_warnings(lamp);
    if (!ok) {
        headlamp_close(headlamp);
        return NULL;
    }
    return headlamp;
}

void headlamp_close(Headlamp *headlamp)
{
    if (headlamp) {
        Lamp *lamp = headlamp->chosen->lamp;
        beam_pool_free(&headlamp->pool);
        beam_destroy(headlamp->chosen);
        beam_destroy(headlamp->twin);
        lid_lab_close(lamp);
        free(headlamp->spots);
        history_free(&headlamp->history);
        free(headlamp->sources_cd);
        free(headlamp);
    }
}
