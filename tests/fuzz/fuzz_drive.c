/* Each input is read as a drive log, and replayed on the built-in road. */
#include "formats/base/text.h"
#include "formats/drive/drive_log.h"
#include "tests/fuzz/exercise.h"
#include "world/world.h"

static bool is_sound(const WorldPose *pose)
{
    return isfinite(vec3d_length(pose->origin_m)) &&
           fabs(vec3d_dot(vec3d_cross(pose->forward, pose->left), pose->up) - 1) < 1e-6;
}

static void replay(const DriveLog *log, lid_error *error)
{
    enum {
        STEPS = 7
    };
    World *world = world_create(&(WorldPlan){.log = log}, &DRIVE_DEFAULTS, error);
    insist(world != NULL, "a log that was read can be replayed", error);
    for (int step = 0; step <= STEPS + 1; step++) {
        WorldState state;
        world_at(world, world_end_s(world) * step / STEPS, &state);
        insist(is_sound(&state.car) && isfinite(state.curvature_per_m), "we have a pose", error);
        for (size_t i = 0; i < state.vehicle_count; i++) {
            insist(is_sound(&state.vehicles[i].pose), "every vehicle has a pose", error);
        }
    }
    world_destroy(world);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer text = {0};
    DriveLog log = {0};
    lid_error error = {0};
    buffer_add(&text, data, size);
    if (text_decode(&text, "drive.csv", &error) &&
        drive_log_parse(&log, span_of(buffer_text(&text)), "drive.csv", &error)) {
        replay(&log, &error);
    } else {
        insist(strncmp(error.message, "drive.csv", 9) == 0, "an error names the file", &error);
    }
    drive_log_free(&log);
    buffer_free(&text);
    return 0;
}
