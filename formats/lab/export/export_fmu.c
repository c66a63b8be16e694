#include "formats/lab/export/export_fmu.h"

#include "core/crc32.h"
#include "fmu/setup.h"
#include "formats/base/zip_write.h"
#include "formats/engines/fmu_description.h"
#include "formats/lamp/container/lid_stored.h"
#include "formats/lamp/container/lid_write.h"
#include "formats/rig/rig.h"

#include <stdio.h>

/* The build embeds these. The second is empty where it had no compiler for Windows. */
extern const char fmu_linux_start[], fmu_linux_end[], fmu_windows_start[], fmu_windows_end[];

#if defined(__x86_64__)
#define LINUX_BINARY "binaries/linux64/lid.so"
#else
/* FMI 2.0 has no name for this platform, so we take that of 3.0. */
#define LINUX_BINARY "binaries/aarch64-linux/lid.so"
#endif

typedef struct FmuParts {
    const ExportRequest *request;
    LabBeam *beams[SIDE_COUNT];
    float *start_weights[SIDE_COUNT];
    Buffer lamps[SIDE_COUNT], sides, setup, description;
} FmuParts;

static void add_frames(Buffer *out, const LabBeam *beam)
{
    for (size_t i = 0; i < lid_imager_count(beam->lamp->cookies); i++) {
        const lid_imager *imager = lid_imager_at(beam->lamp->cookies, i);
        const float *values = beam->frames[i].values;
        BUFFER_ADD_AS(out, uint32_t, values ? LID_FRAME_FLOAT : 0);
        if (values) {
            buffer_add(out, values, (size_t)imager->columns * imager->rows * sizeof *values);
        }
    }
}

/* With the controller, a beam that nobody chose stands for the high beam, as in lidview. */
static bool take_start_weights(FmuParts *parts, Side side, lid_error *error)
{
    const LabBeam *beam = parts->beams[side];
    size_t size = beam->lamp->sources.count * sizeof(float);
    LabBeam *high = beam_create(beam->lamp, error);
    bool wants_high = parts->request->adb && beam->is_default;
    bool ok = high && (!wants_high || beam_set_high(high, &parts->request->controller, error)) &&
              ((parts->start_weights[side] = malloc(size)) || lid_fail_memory(error));
    if (ok) {
        memcpy(parts->start_weights[side], (wants_high ? high : beam)->weights, size);
    }
    beam_destroy(high);
    return ok;
}

static bool add_side(FmuParts *parts, Side side, lid_error *error)
{
    Lamp *lamp = parts->beams[side]->lamp;
    const Mode *low = NULL;
    bool is_shared = side == SIDE_RIGHT && lamp == parts->beams[SIDE_LEFT]->lamp;
    if (!lamp_protect_inputs(lamp, parts->request->output, error) ||
        !lamp_find_low_mode(lamp, &parts->request->controller, &low, error) ||
        !take_start_weights(parts, side, error) ||
        (!is_shared && !lid_write_stored(lamp, &parts->lamps[side], error))) {
        return false;
    }
    if (!lamp->cookies) {
        lamp->cookies = lid_open_memory(parts->lamps[side].items, parts->lamps[side].count, error);
    }
    buffer_add(&parts->sides, parts->start_weights[side], lamp->sources.count * sizeof(float));
    for (size_t i = 0; i < lamp->sources.count; i++) {
        BUFFER_ADD_AS(&parts->sides, float, low ? low->weights[i] : 0);
    }
    if (lamp->cookies) {
        add_frames(&parts->sides, parts->beams[side]);
    }
    return lamp->cookies && buffer_check(&parts->sides, error);
}

static uint32_t crc_of(const Buffer *bytes)
{
    return lid_crc32(0, buffer_text(bytes), bytes->count);
}

static bool add_setup_and_description(FmuParts *parts, lid_error *error)
{
    const ExportRequest *request = parts->request;
    FmuSetup setup = {.mount_height_m = (float)request->mount.first,
                      .mount_spacing_m = (float)request->mount.second,
                      .has_right_lamp = parts->lamps[SIDE_RIGHT].count > 0,
                      .has_controller = request->adb};
    if (!adb_options_settings(&request->controller, &setup.controller, error)) {
        return false;
    }
    /* The GUID is a fingerprint, so that the same export gives the same file. */
    uint32_t middle = crc_of(&parts->lamps[SIDE_RIGHT]);
    uint32_t last = lid_crc32(0, &setup, sizeof setup);
    snprintf(setup.guid, sizeof setup.guid, "{%08x-%04x-%04x-%04x-%04x%08x}",
             crc_of(&parts->lamps[SIDE_LEFT]), middle >> 16, middle & 0xFFFF, last >> 16,
             last & 0xFFFF, crc_of(&parts->sides));
    buffer_add(&parts->setup, &setup, sizeof setup);
    buffer_add(&parts->setup, parts->sides.items, parts->sides.count);
    FmuLayout layout = lid_fmu_layout(parts->beams[SIDE_LEFT]->lamp->cookies,
                                      parts->beams[SIDE_RIGHT]->lamp->cookies, request->adb);
    fmu_describe(&parts->description, &layout, (const float *const *)parts->start_weights,
                 setup.guid);
    return buffer_check(&parts->setup, error) && buffer_check(&parts->description, error);
}

static Span bytes_of(const Buffer *buffer)
{
    return (Span){buffer->items, buffer->count};
}

static Span embedded(const char *start, const char *end)
{
    return (Span){start, (uintptr_t)end - (uintptr_t)start};
}

static Report *write_zip(const FmuParts *parts, lid_error *error)
{
    const char *path = parts->request->output;
    Span windows = embedded(fmu_windows_start, fmu_windows_end);
    const ZipMember members[] = {
        {"modelDescription.xml", bytes_of(&parts->description)},
        {LINUX_BINARY, embedded(fmu_linux_start, fmu_linux_end)},
        {"binaries/win64/lid.dll", windows},
        {"resources/" FMU_SETUP_FILE, bytes_of(&parts->setup)},
        {"resources/" FMU_LEFT_FILE, bytes_of(&parts->lamps[SIDE_LEFT])},
        {"resources/" FMU_RIGHT_FILE, bytes_of(&parts->lamps[SIDE_RIGHT])},
    };
    Buffer zip = {0};
    bool ok =
        zip_write(&zip, members, COUNT_OF(members), error) && file_write_buffer(path, &zip, error);
    buffer_free(&zip);
    if (!ok) {
        return NULL;
    }
    if (windows.size == 0) {
        lamp_warn(
            parts->beams[SIDE_LEFT]->lamp, path, 0,
            "this FMU runs only on Linux, since lid was built without a compiler for Windows; "
            "install gcc-mingw-w64-x86-64-win32 and build it again");
    }
    return report_create(true, json_pack("{sb sb}", "linux", true, "windows", windows.size > 0),
                         (Buffer){0}, error);
}

Report *export_fmu(const ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error)
{
    FmuParts parts = {request, {left, right ? right : left}};
    bool ok = add_side(&parts, SIDE_LEFT, error) && add_side(&parts, SIDE_RIGHT, error) &&
              add_setup_and_description(&parts, error);
    Report *report = ok ? write_zip(&parts, error) : NULL;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        free(parts.start_weights[side]);
        buffer_free(&parts.lamps[side]);
    }
    buffer_free(&parts.sides);
    buffer_free(&parts.setup);
    buffer_free(&parts.description);
    return report;
}
