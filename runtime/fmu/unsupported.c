/* The functions of FMI for what this FMU does not have. */
#include "fmu/instance.h"

/* The standard sets these functions' parameters. NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static FmiStatus refuse(const Fmu *fmu, const char *function)
{
    return lid_fmu_fail(fmu, function, "this FMU does not support that");
}

FmiStatus fmi2GetString(Fmu *fmu, const FmiReference *references, size_t count, const char **values)
{
    return fmu && count == 0 ? FMI_OK : refuse(fmu, __func__);
}

FmiStatus fmi2SetString(Fmu *fmu, const FmiReference *references, size_t count,
                        const char *const *values)
{
    return fmu && count == 0 ? FMI_OK : refuse(fmu, __func__);
}

FmiStatus fmi2GetFMUstate(Fmu *fmu, void **state)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2SetFMUstate(Fmu *fmu, void *state)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2FreeFMUstate(Fmu *fmu, void **state)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2SerializedFMUstateSize(Fmu *fmu, void *state, size_t *size)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2SerializeFMUstate(Fmu *fmu, void *state, char *bytes, size_t size)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2DeSerializeFMUstate(Fmu *fmu, const char *bytes, size_t size, void **state)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2GetDirectionalDerivative(Fmu *fmu, const FmiReference *unknowns, size_t unknown_count,
                                       const FmiReference *knowns, size_t known_count,
                                       const double *seeds, double *derivatives)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2SetRealInputDerivatives(Fmu *fmu, const FmiReference *references, size_t count,
                                      const int *orders, const double *values)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2GetRealOutputDerivatives(Fmu *fmu, const FmiReference *references, size_t count,
                                       const int *orders, double *values)
{
    return refuse(fmu, __func__);
}

FmiStatus fmi2CancelStep(Fmu *fmu)
{
    return refuse(fmu, __func__);
}

/* A step always ends at once, so there is no status to ask for. */
FmiStatus fmi2GetStatus(Fmu *fmu, FmiStatusKind kind, FmiStatus *value)
{
    return fmu ? FMI_DISCARD : FMI_ERROR;
}

FmiStatus fmi2GetRealStatus(Fmu *fmu, FmiStatusKind kind, double *value)
{
    return fmu ? FMI_DISCARD : FMI_ERROR;
}

FmiStatus fmi2GetIntegerStatus(Fmu *fmu, FmiStatusKind kind, int *value)
{
    return fmu ? FMI_DISCARD : FMI_ERROR;
}

FmiStatus fmi2GetBooleanStatus(Fmu *fmu, FmiStatusKind kind, FmiBoolean *value)
{
    return fmu ? FMI_DISCARD : FMI_ERROR;
}

FmiStatus fmi2GetStringStatus(Fmu *fmu, FmiStatusKind kind, const char **value)
{
    return fmu ? FMI_DISCARD : FMI_ERROR;
}

/* NOLINTEND(misc-unused-parameters) */
