#include "fmu/variables.h"

#include <stdio.h>

#define FAR_M 1e6
#define FAST 1e5

static const FmuField fields[FMU_FIELD_COUNT] = {
    [FMU_SENSOR_X] = {"x", "forward from the lamps", "m", .start = 25, -FAR_M, FAR_M},
    [FMU_SENSOR_Y] = {"y", "to the left", "m", .least = -FAR_M, FAR_M},
    [FMU_SENSOR_Z] = {"z", "up from the road", "m", .least = -FAR_M, FAR_M},
    [FMU_SENSOR_LX] = {"lx", "from both lamps, on a plane that faces each", "lx",
                       .is_output = true},
    [FMU_LEFT_WEIGHT] = {"left", "a source's share of its full flux", .most = 1},
    [FMU_RIGHT_WEIGHT] = {"right", "a source's share of its full flux", .most = 1},
    [FMU_CURVATURE] = {"curvature", "of our way, positive to the left", "1/m", .least = -1, 1},
    [FMU_OBJECT_RANGE] = {"range", "to its nearest part; 0 for no object", "m", .most = FAR_M},
    [FMU_OBJECT_KIND] = {"kind", "0 car, 1 truck, 2 motorcycle, 3 sign, 4 pedestrian",
                         .type = FMU_INTEGER, .most = 4},
    [FMU_OBJECT_ONCOMING] = {"oncoming", "it shows us its front", .type = FMU_BOOLEAN, .start = 1,
                             .most = 1},
    [FMU_OBJECT_LEFT] = {"left", "H of its box's left edge, positive to the right", "deg",
                         .least = -180, 180},
    [FMU_OBJECT_RIGHT] = {"right", "H of the right edge", "deg", .least = -180, 180},
    [FMU_OBJECT_BOTTOM] = {"bottom", "V of the ground below it", "deg", .least = -90, 90},
    [FMU_OBJECT_TOP] = {"top", "V of its roof", "deg", .least = -90, 90},
    [FMU_OBJECT_H_RATE] = {"h_rate", "of its box's middle", "deg/s", .least = -FAST, FAST},
    [FMU_OBJECT_V_RATE] = {"v_rate", "of its box's middle", "deg/s", .least = -FAST, FAST},
    [FMU_OBJECT_RANGE_RATE] = {"range_rate", "below 0 as it comes nearer", "m/s", .least = -FAST,
                               FAST},
    [FMU_KEPT_FLUX] = {"kept_flux", "away from all vehicles, of the worse lamp", .is_output = true},
    [FMU_LEFT_SHOWN] = {"adb.left", "the controller's weight", .is_output = true},
    [FMU_RIGHT_SHOWN] = {"adb.right", "the controller's weight", .is_output = true},
};

const FmuField *lid_fmu_field(FmuFieldNumber field)
{
    return &fields[field];
}

/* NULL for a field that is not one of a lamp's sources. */
static const lid_lamp *lamp_of(const FmuLayout *layout, FmuFieldNumber field)
{
    if (field == FMU_LEFT_WEIGHT || field == FMU_LEFT_SHOWN) {
        return layout->lamps[SIDE_LEFT];
    }
    return field == FMU_RIGHT_WEIGHT || field == FMU_RIGHT_SHOWN ? layout->lamps[SIDE_RIGHT] : NULL;
}

static bool is_of_object(FmuFieldNumber field)
{
    return field >= FMU_OBJECT_RANGE && field <= FMU_OBJECT_RANGE_RATE;
}

static size_t count_of(const FmuLayout *layout, FmuFieldNumber field)
{
    if (lamp_of(layout, field)) {
        return lid_source_count(lamp_of(layout, field));
    }
    return field <= FMU_SENSOR_LX ? FMU_SENSORS : is_of_object(field) ? FMU_OBJECTS : 1;
}

FmuLayout lid_fmu_layout(const lid_lamp *left, const lid_lamp *right, bool has_controller)
{
    FmuLayout layout = {{left, right}};
    for (FmuFieldNumber field = 0; field < FMU_FIELD_COUNT; field++) {
        bool exists = has_controller || field < FMU_CURVATURE;
        layout.first[field + 1] = layout.first[field] + (exists ? count_of(&layout, field) : 0);
    }
    return layout;
}

FmuFieldNumber lid_fmu_field_of(const FmuLayout *layout, size_t variable)
{
    FmuFieldNumber field = 0;
    while (layout->first[field + 1] <= variable) {
        field++;
    }
    return field;
}

int lid_fmu_name(const FmuLayout *layout, size_t variable, char *name, size_t size)
{
    FmuFieldNumber field = lid_fmu_field_of(layout, variable);
    size_t number = variable - layout->first[field];
    const char *own = fields[field].name;
    if (lamp_of(layout, field)) {
        return snprintf(name, size, "%s.%s", own, lid_source_name(lamp_of(layout, field), number));
    }
    if (field <= FMU_SENSOR_LX || is_of_object(field)) {
        return snprintf(name, size, "%s%zu.%s", is_of_object(field) ? "object" : "sensor",
                        number + 1, own);
    }
    return snprintf(name, size, "%s", own);
}
