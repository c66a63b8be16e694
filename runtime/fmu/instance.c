/* The functions of FMI that make, run and free an instance. */
#include "fmu/instance.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The standard sets these functions' parameters. NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

FmiStatus lid_fmu_fail(const Fmu *fmu, const char *function, const char *cause)
{
    if (fmu && fmu->callbacks.log) {
        /* Not every importer formats the arguments, so the message is its own format. The standard
         * also gives # a meaning. */
        char format[2 * sizeof(lid_error)];
        size_t size = (size_t)snprintf(format, sizeof format, "%s: ", function);
        for (; *cause && size + 3 < sizeof format; cause++) {
            format[size++] = *cause;
            if (*cause == '%' || *cause == '#') {
                format[size++] = *cause;
            }
        }
        format[size] = '\0';
        fmu->callbacks.log(fmu->callbacks.environment, fmu->name, FMI_ERROR, "logStatusError",
                           format);
    }
    return FMI_ERROR;
}

static bool is_in(const Fmu *fmu, unsigned states, const char *function)
{
    if (fmu && !(fmu->state & states)) {
        lid_fmu_fail(fmu, function,
                     "this call is out of order; it is instantiate, enter and exit initialisation, "
                     "step, terminate");
    }
    return fmu && (fmu->state & states);
}

const char *fmi2GetTypesPlatform(void)
{
    return "default";
}

const char *fmi2GetVersion(void)
{
    return "2.0";
}

/* Errors are always logged, and nothing else is. */
FmiStatus fmi2SetDebugLogging(Fmu *fmu, FmiBoolean is_on, size_t count,
                              const char *const *categories)
{
    return fmu ? FMI_OK : FMI_ERROR;
}

Fmu *fmi2Instantiate(const char *name, FmiType type, const char *guid, const char *resources_uri,
                     const FmiCallbacks *callbacks, FmiBoolean is_visible, FmiBoolean logs)
{
    Fmu *fmu = calloc(1, sizeof *fmu);
    if (!fmu) {
        return NULL;
    }
    snprintf(fmu->name, sizeof fmu->name, "%s", name ? name : "lid");
    fmu->callbacks = callbacks ? *callbacks : (FmiCallbacks){0};
    fmu->state = FMU_INSTANTIATED;
    lid_error error;
    if (!(type == FMI_CO_SIMULATION ||
          lid_fail(&error, NULL, 0, "this FMU is for co-simulation")) ||
        !lid_model_open(&fmu->model, resources_uri, guid, &error)) {
        lid_fmu_fail(fmu, __func__, error.message);
        fmi2FreeInstance(fmu);
        return NULL;
    }
    return fmu;
}

void fmi2FreeInstance(Fmu *fmu)
{
    if (fmu) {
        lid_model_free(&fmu->model);
        free(fmu);
    }
}

FmiStatus fmi2SetupExperiment(Fmu *fmu, FmiBoolean has_tolerance, double tolerance, double start_s,
                              FmiBoolean has_stop, double stop_s)
{
    if (!is_in(fmu, FMU_INSTANTIATED, __func__)) {
        return FMI_ERROR;
    }
    fmu->has_stop = has_stop;
    fmu->stop_s = stop_s;
    return FMI_OK;
}

FmiStatus fmi2EnterInitializationMode(Fmu *fmu)
{
    if (!is_in(fmu, FMU_INSTANTIATED, __func__)) {
        return FMI_ERROR;
    }
    fmu->state = FMU_INITIALISING;
    fmu->start_is_stale = true;
    return FMI_OK;
}

static FmiStatus step(Fmu *fmu, double elapsed_s, const char *function)
{
    lid_error error;
    fmu->start_is_stale = false;
    return lid_model_step(&fmu->model, elapsed_s, &error)
               ? FMI_OK
               : lid_fmu_fail(fmu, function, error.message);
}

FmiStatus fmi2ExitInitializationMode(Fmu *fmu)
{
    if (!is_in(fmu, FMU_INITIALISING, __func__)) {
        return FMI_ERROR;
    }
    fmu->state = FMU_STEPPING;
    return step(fmu, 0, __func__);
}

FmiStatus fmi2DoStep(Fmu *fmu, double time_s, double step_s, FmiBoolean is_final)
{
    if (!is_in(fmu, FMU_STEPPING, __func__)) {
        return FMI_ERROR;
    }
    if (!(step_s > 0 && fabs(time_s + step_s) < HUGE_VAL)) {
        return lid_fmu_fail(fmu, __func__, "the time must be finite, and the step above 0");
    }
    /* An importer that adds up its steps ends a little past the stop, by rounding. */
    double rounding_s = 1e-3 * step_s;
    if (fmu->has_stop && time_s + step_s > fmu->stop_s + rounding_s) {
        char cause[100];
        snprintf(cause, sizeof cause, "the step ends at %.10g s, past the stopTime of %.10g s",
                 time_s + step_s, fmu->stop_s);
        return lid_fmu_fail(fmu, __func__, cause);
    }
    return step(fmu, step_s, __func__);
}

FmiStatus fmi2Terminate(Fmu *fmu)
{
    if (!is_in(fmu, FMU_STEPPING, __func__)) {
        return FMI_ERROR;
    }
    fmu->state = FMU_TERMINATED;
    return FMI_OK;
}

FmiStatus fmi2Reset(Fmu *fmu)
{
    if (!fmu) {
        return FMI_ERROR;
    }
    lid_model_reset(&fmu->model);
    fmu->has_stop = false;
    fmu->state = FMU_INSTANTIATED;
    return FMI_OK;
}

/* One call of a getter or a setter. */
typedef struct Access {
    const char *function;
    FmuType type;
    const FmiReference *references;
    size_t count;
} Access;

static bool may_access(const Fmu *fmu, unsigned states, Access access, const void *values)
{
    if (!is_in(fmu, states, access.function)) {
        return false;
    }
    lid_error error;
    bool ok = access.count == 0 || (access.references && values) ||
              lid_fail(&error, NULL, 0, "an array is NULL");
    const FmuLayout *layout = &fmu->model.layout;
    for (size_t i = 0; ok && i < access.count; i++) {
        size_t variable = access.references[i];
        ok = (variable < lid_fmu_variable_count(layout) &&
              lid_fmu_field(lid_fmu_field_of(layout, variable))->type == access.type) ||
             lid_fail(&error, NULL, 0, "no variable of this type has the reference %zu", variable);
    }
    if (!ok) {
        lid_fmu_fail(fmu, access.function, error.message);
    }
    return ok;
}

static FmiStatus get(Fmu *fmu, Access access, void *values)
{
    if (!may_access(fmu, FMU_INITIALISING | FMU_STEPPING | FMU_TERMINATED, access, values) ||
        (fmu->start_is_stale && step(fmu, 0, access.function) != FMI_OK)) {
        return FMI_ERROR;
    }
    for (size_t i = 0; i < access.count; i++) {
        lid_error error;
        double value = 0;
        if (!lid_model_get(&fmu->model, access.references[i], &value, &error)) {
            return lid_fmu_fail(fmu, access.function, error.message);
        }
        if (access.type == FMU_REAL) {
            ((double *)values)[i] = value;
        } else {
            ((int *)values)[i] = (int)value;
        }
    }
    return FMI_OK;
}

static FmiStatus set(Fmu *fmu, Access access, const void *values)
{
    if (!may_access(fmu, FMU_INSTANTIATED | FMU_INITIALISING | FMU_STEPPING, access, values)) {
        return FMI_ERROR;
    }
    fmu->start_is_stale = fmu->state == FMU_INITIALISING;
    for (size_t i = 0; i < access.count; i++) {
        lid_error error;
        double value =
            access.type == FMU_REAL ? ((const double *)values)[i] : ((const int *)values)[i];
        if (!lid_model_set(&fmu->model, access.references[i],
                           access.type == FMU_BOOLEAN ? value != 0 : value, &error)) {
            return lid_fmu_fail(fmu, access.function, error.message);
        }
    }
    return FMI_OK;
}

FmiStatus fmi2GetReal(Fmu *fmu, const FmiReference *references, size_t count, double *values)
{
    return get(fmu, (Access){__func__, FMU_REAL, references, count}, values);
}

FmiStatus fmi2GetInteger(Fmu *fmu, const FmiReference *references, size_t count, int *values)
{
    return get(fmu, (Access){__func__, FMU_INTEGER, references, count}, values);
}

FmiStatus fmi2GetBoolean(Fmu *fmu, const FmiReference *references, size_t count, FmiBoolean *values)
{
    return get(fmu, (Access){__func__, FMU_BOOLEAN, references, count}, values);
}

FmiStatus fmi2SetReal(Fmu *fmu, const FmiReference *references, size_t count, const double *values)
{
    return set(fmu, (Access){__func__, FMU_REAL, references, count}, values);
}

FmiStatus fmi2SetInteger(Fmu *fmu, const FmiReference *references, size_t count, const int *values)
{
    return set(fmu, (Access){__func__, FMU_INTEGER, references, count}, values);
}

FmiStatus fmi2SetBoolean(Fmu *fmu, const FmiReference *references, size_t count,
                         const FmiBoolean *values)
{
    return set(fmu, (Access){__func__, FMU_BOOLEAN, references, count}, values);
}

/* NOLINTEND(misc-unused-parameters) */
