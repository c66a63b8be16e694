/* One instance of the FMU. Instances share nothing. */
#ifndef LID_FMU_INSTANCE_H
#define LID_FMU_INSTANCE_H

#include "fmu/fmi2.h"
#include "fmu/model.h"

/* The states of the standard's figure 11, as bits. */
typedef enum FmuState {
    FMU_INSTANTIATED = 1,
    FMU_INITIALISING = 2,
    FMU_STEPPING = 4,
    FMU_TERMINATED = 8
} FmuState;

struct Fmu {
    char name[256];
    FmiCallbacks callbacks;
    FmuState state;
    bool start_is_stale; /* while initialising: an input has changed since the controller ran */
    bool has_stop;
    double stop_s;
    Model model;
};

/* Logs the cause, and gives FMI_ERROR. The instance stays as it was, and may be NULL. */
FmiStatus lid_fmu_fail(const Fmu *fmu, const char *function, const char *cause);

#endif
