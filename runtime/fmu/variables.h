/* The FMU's variables. The exporter writes the description from this list, and the FMU numbers its
 * values by it, so the two cannot disagree. A value reference is a place in the list. */
#ifndef LID_FMU_VARIABLES_H
#define LID_FMU_VARIABLES_H

#include "base/road.h"
#include "core/lid.h"

#include <stdbool.h>

enum {
    FMU_SENSORS = 8,
    FMU_OBJECTS = 16,
    FMU_MASKS = 2 * FMU_OBJECTS /* enough for each object in each lamp */
};

typedef enum FmuType {
    FMU_REAL,
    FMU_INTEGER,
    FMU_BOOLEAN
} FmuType;

/* One kind of variable, of which there is one for each sensor, object, mask or source. */
typedef struct FmuField {
    const char *name, *description, *unit; /* the unit may be NULL */
    FmuType type;
    bool is_output;
    double start, least, most;
} FmuField;

typedef enum FmuFieldNumber {
    FMU_SENSOR_X,
    FMU_SENSOR_Y,
    FMU_SENSOR_Z,
    FMU_SENSOR_LX,
    FMU_LEFT_WEIGHT, /* these two are in the order of Side */
    FMU_RIGHT_WEIGHT,
    FMU_CURVATURE, /* from here to the masks, they exist only with the controller */
    FMU_OBJECT_RANGE,
    FMU_OBJECT_KIND,
    FMU_OBJECT_ONCOMING,
    FMU_OBJECT_LEFT,
    FMU_OBJECT_RIGHT,
    FMU_OBJECT_BOTTOM,
    FMU_OBJECT_TOP,
    FMU_OBJECT_H_RATE,
    FMU_OBJECT_V_RATE,
    FMU_OBJECT_RANGE_RATE,
    FMU_KEPT_FLUX,
    FMU_LEFT_SHOWN,
    FMU_RIGHT_SHOWN,
    FMU_MASK_LAMP, /* masks exist only with an imager; being last, they move no other reference */
    FMU_MASK_LEFT,
    FMU_MASK_RIGHT,
    FMU_MASK_BOTTOM,
    FMU_MASK_TOP,
    FMU_MASK_LEVEL,
    FMU_FIELD_COUNT
} FmuFieldNumber;

const FmuField *lid_fmu_field(FmuFieldNumber field);

typedef struct FmuLayout {
    const lid_lamp *lamps[SIDE_COUNT];
    size_t first[FMU_FIELD_COUNT + 1]; /* each field's first variable, and the count of all */
} FmuLayout;

FmuLayout lid_fmu_layout(const lid_lamp *left, const lid_lamp *right, bool has_controller);

static inline size_t lid_fmu_variable_count(const FmuLayout *layout)
{
    return layout->first[FMU_FIELD_COUNT];
}

/* Both take a variable that exists. The second works as snprintf does. */
FmuFieldNumber lid_fmu_field_of(const FmuLayout *layout, size_t variable);
int lid_fmu_name(const FmuLayout *layout, size_t variable, char *name, size_t size);

#endif
