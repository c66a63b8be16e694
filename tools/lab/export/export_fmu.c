#include "tools/lab/export/export_fmu.h"

#include "base/crc32.h"
#include "base/embedded.h"
#include "fmu/setup.h"
#include "formats/base/zip_write.h"
#include "formats/engines/fmu_description.h"
#include "tools/lab/drive/beam_rig.h"
#include "tools/lab/pack/lid_stored.h"
#include "tools/lab/pack/lid_write.h"

#include <stdio.h>
#include <string.h>

/* lid.so, and lid.dll where the build had a compiler for Windows. */
extern const EmbeddedFile fmu_binaries[];

#if defined(__x86_64__)
#define LINUX_BINARY "binaries/linux64/lid.so"
#else
/* FMI 2.0 has no name for this platform, so we take that of 3.0. */
#define LINUX_BINARY "binaries/aarch64-linux/lid.so"
#endif

typedef struct FmuContents {
    const ExportRequest *request;
    LabBeam *beams[SIDE_COUNT];
    LabBeam *starts[SIDE_COUNT];  /* what the lamps shine until the inputs are set */
    lid_lamp *played[SIDE_COUNT]; /* as the FMU will open them */
    Buffer lamps[SIDE_COUNT], sides, setup, description;
} FmuContents;

static void add_frames(Buffer *out, const LabBeam *beam)
{
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        const lid_imager *imager = &found.imager->optics;
        const float *values = beam->frames[i].values;
        BUFFER_ADD_AS(out, uint32_t, values ? LID_FRAME_FLOAT : 0);
        if (values) {
            buffer_add(out, values, (size_t)imager->columns * imager->rows * sizeof *values);
        }
    }
}

static void add_dimming(Buffer *out, const LabBeam *beam)
{
    const Dimming *dimming = &beam->dimming;
    FmuDimming head = {dimming->exponent, (uint32_t)dimming->bits,
                       dimming->curve ? (uint32_t)dimming->point_count : 0};
    buffer_add(out, &head, sizeof head);
    if (dimming->curve) {
        buffer_add(out, dimming->curve, dimming->point_count * sizeof(FluxPoint));
        buffer_add(out, dimming->full_currents, beam->lamp->sources.count * sizeof(float));
    }
}

/* Zeros for a lamp that has no low beam. */
static bool add_low_weights(Buffer *out, const LabBeam *chosen, const AdbOptions *controller,
                            lid_error *error)
{
    const Mode *mode = NULL;
    if (!lamp_find_low_mode(chosen->lamp, controller, &mode, error)) {
        return false;
    }
    for (size_t i = 0; i < chosen->lamp->sources.count; i++) {
        BUFFER_ADD_AS(out, float, mode ? beam_low_weight(chosen, mode, i) : 0);
    }
    return true;
}

static bool add_side(FmuContents *fmu, Side side, lid_error *error)
{
    const ExportRequest *request = fmu->request;
    Lamp *lamp = fmu->beams[side]->lamp;
    if (beam_has_source_off(fmu->beams[side])) {
        return lid_fail(error, request->output, 0,
                        "an FMU can light every source, so it takes no --off; --set NAME=0 "
                        "changes the beam that it starts with");
    }
    LabBeam *start = fmu->starts[side] = beam_copy(fmu->beams[side], error);
    /* The controller works down from the high beam, unless the user chose another. */
    bool starts_high = request->adb && fmu->beams[side]->is_default;
    if (!start || !lamp_protect_inputs(lamp, request->output, error) ||
        (starts_high && !beam_set_high(start, &request->controller, error))) {
        return false;
    }
    buffer_add(&fmu->sides, start->weights, lamp->sources.count * sizeof(float));
    if (!add_low_weights(&fmu->sides, start, &request->controller, error)) {
        return false;
    }
    add_dimming(&fmu->sides, start);
    add_frames(&fmu->sides, start);
    Buffer *stored = &fmu->lamps[side];
    bool is_shared = side == SIDE_RIGHT && lamp == fmu->beams[SIDE_LEFT]->lamp;
    if (!is_shared && lid_write_stored(lamp, stored, error)) {
        fmu->played[side] = lid_open_memory(stored->items, stored->count, error);
    }
    return (is_shared || fmu->played[side]) && buffer_check(&fmu->sides, error);
}

static uint32_t crc_of(const Buffer *bytes)
{
    return lid_crc32(0, buffer_text(bytes), bytes->count);
}

static bool add_setup_and_description(FmuContents *fmu, lid_error *error)
{
    const ExportRequest *request = fmu->request;
    FmuSetup setup = {.mount_height_m = (float)request->mount.first,
                      .mount_spacing_m = (float)request->mount.second,
                      .has_right_lamp = fmu->lamps[SIDE_RIGHT].count > 0,
                      .has_controller = request->adb};
    if (!adb_options_settings(&request->controller, &setup.controller, error)) {
        return false;
    }
    /* The GUID is made of the contents' checksums, so that the same export gives the same file. */
    uint32_t middle = crc_of(&fmu->lamps[SIDE_RIGHT]);
    uint32_t last = lid_crc32(0, &setup, sizeof setup);
    snprintf(setup.guid, sizeof setup.guid, "{%08x-%04x-%04x-%04x-%04x%08x}",
             crc_of(&fmu->lamps[SIDE_LEFT]), middle >> 16, middle & 0xFFFF, last >> 16,
             last & 0xFFFF, crc_of(&fmu->sides));
    buffer_add(&fmu->setup, &setup, sizeof setup);
    buffer_add(&fmu->setup, fmu->sides.items, fmu->sides.count);
    const lid_lamp *right = fmu->played[setup.has_right_lamp ? SIDE_RIGHT : SIDE_LEFT];
    FmuLayout layout = lid_fmu_layout(fmu->played[SIDE_LEFT], right, request->adb);
    const float *const start_weights[] = {fmu->starts[SIDE_LEFT]->weights,
                                          fmu->starts[SIDE_RIGHT]->weights};
    fmu_describe(&fmu->description, &layout, start_weights, setup.guid);
    return buffer_check(&fmu->setup, error) && buffer_check(&fmu->description, error);
}

static Span bytes_of(const Buffer *buffer)
{
    return (Span){buffer->items, buffer->count};
}

static Span embedded_binary(const char *name)
{
    const EmbeddedFile *file = fmu_binaries;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->name ? (Span){file->text, file->size} : (Span){"", 0};
}

static Report *write_zip(const FmuContents *fmu, lid_error *error)
{
    const char *path = fmu->request->output;
    Span windows = embedded_binary("lid.dll");
    const ZipMember members[] = {
        {"modelDescription.xml", bytes_of(&fmu->description)},
        {LINUX_BINARY, embedded_binary("lid.so")},
        {"binaries/win64/lid.dll", windows},
        {"resources/" FMU_SETUP_FILE, bytes_of(&fmu->setup)},
        {"resources/" FMU_LEFT_FILE, bytes_of(&fmu->lamps[SIDE_LEFT])},
        {"resources/" FMU_RIGHT_FILE, bytes_of(&fmu->lamps[SIDE_RIGHT])},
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
            fmu->beams[SIDE_LEFT]->lamp, path, 0,
            "this FMU runs only on Linux, since lid was built without a compiler for Windows; "
            "install gcc-mingw-w64-x86-64-win32 and build it again");
    }
    return report_create(true, json_pack("{sb sb}", "linux", true, "windows", windows.size > 0),
                         (Buffer){0}, error);
}

Report *export_fmu(const ExportRequest *request, LabBeam *left, LabBeam *right, lid_error *error)
{
    FmuContents fmu = {request, {left, right ? right : left}};
    bool ok = add_side(&fmu, SIDE_LEFT, error) && add_side(&fmu, SIDE_RIGHT, error) &&
              add_setup_and_description(&fmu, error);
    Report *report = ok ? write_zip(&fmu, error) : NULL;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        beam_destroy(fmu.starts[side]);
        lid_close(fmu.played[side]);
        buffer_free(&fmu.lamps[side]);
    }
    buffer_free(&fmu.sides);
    buffer_free(&fmu.setup);
    buffer_free(&fmu.description);
    return report;
}
