#include "fmu/variables.h"

#include "core/lid_imager.h"

#include <stdio.h>

#define FAR_M 1e6
#define FAST 1e5
#define COMMAND "a source's command; with no dimming curve, its share of full flux"

static const FmuField fields[FMU_FIELD_COUNT] = {
    [FMU_SENSOR_X] = {"x", "forward from the lamps", "m", .start = 25, -FAR_M, FAR_M},
    [FMU_SENSOR_Y] = {"y", "to the left", "m", .least = -FAR_M, FAR_M},
    [FMU_SENSOR_Z] = {"z", "up from the road", "m", .least = -FAR_M, FAR_M},
    [FMU_SENSOR_LX] = {"lx", "from both lamps, on a plane that faces each", "lx",
                       .is_output = true},
    [FMU_LEFT_WEIGHT] = {"left", COMMAND, .most = 1},
    [FMU_RIGHT_WEIGHT] = {"right", COMMAND, .most = 1},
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
    [FMU_LEFT_SHOWN] = {"adb.left", "the controller's command", .is_output = true},
    [FMU_RIGHT_SHOWN] = {"adb.right", "the controller's command", .is_output = true},
    [FMU_MASK_LAMP] = {"lamp", "whose imagers it dims: 0 left, 1 right", .type = FMU_INTEGER,
                       .most = 1},
    [FMU_MASK_LEFT] = {"left", "H of its left edge, from that lamp; as its right for no mask",
                       "deg", .least = -180, 180},
    [FMU_MASK_RIGHT] = {"right", "H of its right edge", "deg", .least = -180, 180},
    [FMU_MASK_BOTTOM] = {"bottom", "V of its lower edge", "deg", .least = -90, 90},
    [FMU_MASK_TOP] = {"top", "V of its upper edge", "deg", .least = -90, 90},
    [FMU_MASK_LEVEL] = {"level", "multiplies the flux there; 0 is black", .most = 1},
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

/* Things that are numbered from 1 in the variables' names, as in "sensor1.x". */
typedef struct Series {
    const char *name; /* NULL for a field that belongs to none */
    size_t count;
} Series;

static Series series_of(FmuFieldNumber field)
{
    if (field <= FMU_SENSOR_LX) {
        return (Series){"sensor", FMU_SENSORS};
    }
    if (field >= FMU_OBJECT_RANGE && field <= FMU_OBJECT_RANGE_RATE) {
        return (Series){"object", FMU_OBJECTS};
    }
    return field >= FMU_MASK_LAMP ? (Series){"mask", FMU_MASKS} : (Series){NULL, 1};
}

static size_t count_of(const FmuLayout *layout, FmuFieldNumber field)
{
    const lid_lamp *lamp = lamp_of(layout, field);
    return lamp ? lid_source_count(lamp) : series_of(field).count;
}

FmuLayout lid_fmu_layout(const lid_lamp *left, const lid_lamp *right, bool has_controller)
{
    FmuLayout layout = {{left, right}};
    bool has_imager = lid_imager_count(left) + lid_imager_count(right) > 0;
    for (FmuFieldNumber field = 0; field < FMU_FIELD_COUNT; field++) {
        bool exists = field >= FMU_MASK_LAMP ? has_imager : has_controller || field < FMU_CURVATURE;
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
    if (series_of(field).name) {
        return snprintf(name, size, "%s%zu.%s", series_of(field).name, number + 1, own);
    }
    return snprintf(name, size, "%s", own);
}
