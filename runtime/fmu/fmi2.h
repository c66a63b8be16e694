/* The C interface of FMI 2.0 for co-simulation, declared from the standard's chapters 2 and 4. */
#ifndef LID_FMI2_H
#define LID_FMI2_H

#include <stddef.h>

#ifdef _WIN32
#define FMI_API __declspec(dllexport)
#else
#define FMI_API __attribute__((visibility("default")))
#endif

typedef enum FmiStatus {
    FMI_OK,
    FMI_WARNING,
    FMI_DISCARD,
    FMI_ERROR,
    FMI_FATAL,
    FMI_PENDING
} FmiStatus;

typedef enum FmiType {
    FMI_MODEL_EXCHANGE,
    FMI_CO_SIMULATION
} FmiType;

typedef struct Fmu Fmu; /* fmi2Component */
typedef unsigned FmiReference;
typedef int FmiBoolean;
typedef int FmiStatusKind;

typedef struct FmiCallbacks {
    void (*log)(void *environment, const char *instance, FmiStatus status, const char *category,
                const char *format, ...);
    void *(*allocate)(size_t count, size_t size);
    void (*release)(void *block);
    void (*step_finished)(void *environment, FmiStatus status);
    void *environment;
} FmiCallbacks;

FMI_API const char *fmi2GetTypesPlatform(void);
FMI_API const char *fmi2GetVersion(void);
FMI_API FmiStatus fmi2SetDebugLogging(Fmu *fmu, FmiBoolean is_on, size_t count,
                                      const char *const *categories);

FMI_API Fmu *fmi2Instantiate(const char *name, FmiType type, const char *guid,
                             const char *resources_uri, const FmiCallbacks *callbacks,
                             FmiBoolean is_visible, FmiBoolean logs);
FMI_API void fmi2FreeInstance(Fmu *fmu);
FMI_API FmiStatus fmi2SetupExperiment(Fmu *fmu, FmiBoolean has_tolerance, double tolerance,
                                      double start_s, FmiBoolean has_stop, double stop_s);
FMI_API FmiStatus fmi2EnterInitializationMode(Fmu *fmu);
FMI_API FmiStatus fmi2ExitInitializationMode(Fmu *fmu);
FMI_API FmiStatus fmi2DoStep(Fmu *fmu, double time_s, double step_s, FmiBoolean is_final);
FMI_API FmiStatus fmi2Terminate(Fmu *fmu);
FMI_API FmiStatus fmi2Reset(Fmu *fmu);

FMI_API FmiStatus fmi2GetReal(Fmu *fmu, const FmiReference *references, size_t count,
                              double *values);
FMI_API FmiStatus fmi2GetInteger(Fmu *fmu, const FmiReference *references, size_t count,
                                 int *values);
FMI_API FmiStatus fmi2GetBoolean(Fmu *fmu, const FmiReference *references, size_t count,
                                 FmiBoolean *values);
FMI_API FmiStatus fmi2GetString(Fmu *fmu, const FmiReference *references, size_t count,
                                const char **values);
FMI_API FmiStatus fmi2SetReal(Fmu *fmu, const FmiReference *references, size_t count,
                              const double *values);
FMI_API FmiStatus fmi2SetInteger(Fmu *fmu, const FmiReference *references, size_t count,
                                 const int *values);
FMI_API FmiStatus fmi2SetBoolean(Fmu *fmu, const FmiReference *references, size_t count,
                                 const FmiBoolean *values);
FMI_API FmiStatus fmi2SetString(Fmu *fmu, const FmiReference *references, size_t count,
                                const char *const *values);

/* The standard wants these exported, though the description says that we cannot do them. */
FMI_API FmiStatus fmi2GetFMUstate(Fmu *fmu, void **state);
FMI_API FmiStatus fmi2SetFMUstate(Fmu *fmu, void *state);
FMI_API FmiStatus fmi2FreeFMUstate(Fmu *fmu, void **state);
FMI_API FmiStatus fmi2SerializedFMUstateSize(Fmu *fmu, void *state, size_t *size);
FMI_API FmiStatus fmi2SerializeFMUstate(Fmu *fmu, void *state, char *bytes, size_t size);
FMI_API FmiStatus fmi2DeSerializeFMUstate(Fmu *fmu, const char *bytes, size_t size, void **state);
FMI_API FmiStatus fmi2GetDirectionalDerivative(Fmu *fmu, const FmiReference *unknowns,
                                               size_t unknown_count, const FmiReference *knowns,
                                               size_t known_count, const double *seeds,
                                               double *derivatives);
FMI_API FmiStatus fmi2SetRealInputDerivatives(Fmu *fmu, const FmiReference *references,
                                              size_t count, const int *orders,
                                              const double *values);
FMI_API FmiStatus fmi2GetRealOutputDerivatives(Fmu *fmu, const FmiReference *references,
                                               size_t count, const int *orders, double *values);
FMI_API FmiStatus fmi2CancelStep(Fmu *fmu);
FMI_API FmiStatus fmi2GetStatus(Fmu *fmu, FmiStatusKind kind, FmiStatus *value);
FMI_API FmiStatus fmi2GetRealStatus(Fmu *fmu, FmiStatusKind kind, double *value);
FMI_API FmiStatus fmi2GetIntegerStatus(Fmu *fmu, FmiStatusKind kind, int *value);
FMI_API FmiStatus fmi2GetBooleanStatus(Fmu *fmu, FmiStatusKind kind, FmiBoolean *value);
FMI_API FmiStatus fmi2GetStringStatus(Fmu *fmu, FmiStatusKind kind, const char **value);

#endif
