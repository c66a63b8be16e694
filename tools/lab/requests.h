/* The options that each public function takes. option_groups.c lists the same tables.
 */
#ifndef LID_REQUESTS_H
#define LID_REQUESTS_H

#include "formats/base/options.h"
#include "tools/lab/assess/reach_report.h"
#include "tools/lab/check/check_request.h"
#include "tools/lab/ratings/bench.h"
#include "tools/lab/ratings/rating.h"

typedef struct PackRequest {
    bool compact;
    const char *tolerance, *name;
    TextList meta;
} PackRequest;

void add_pack_options(OptionSet *set, PackRequest *request);

void add_probe_options(OptionSet *set, PairList *at);

typedef struct CompareRequest {
    ReachRequest reach;
    RuleOptions rules;
    RatedRole role;
} CompareRequest;

void add_compare_options(OptionSet *set, CompareRequest *request);

typedef struct VaryRequest {
    CheckRequest check;
    double flux_sd;
    Pair aim_sd;
    int runs, seed;
    bool each_out;
} VaryRequest;

void add_vary_options(OptionSet *set, VaryRequest *request);

typedef struct RateRequest {
    const char *modes[RATED_ROLE_COUNT];
    RatedRole role;
    HsprSwitching switching;
    Pair mount;
    BenchOptions bench;
    TextList photometers;
    TrackPlan track;
} RateRequest;

void add_rate_options(OptionSet *set, RateRequest *request);

typedef struct DossierRequest {
    TextList rules; /* each NAME[:MODE] */
    TextList schemes;
    const char *title, *logo_path;
    CheckRequest check;
    RateRequest rate;
} DossierRequest;

void add_dossier_options(OptionSet *set, DossierRequest *request);

Option diff_tolerance_option(const char **tolerance);

/* "PERCENT" or "PERCENT,CD"; NULL changes nothing. With no CD it is a tenth of the percentage. */
bool parse_tolerance(const char *text, lid_tolerance *tolerance, lid_error *error);

typedef struct RepairRequest {
    CheckRequest check;
    double margin;
} RepairRequest;

void add_repair_options(OptionSet *set, RepairRequest *request);

typedef enum Surface {
    ON_ROAD,
    ON_WALL
} Surface;

typedef enum ShownBy {
    BY_LEFT_LAMP,
    BY_RIGHT_LAMP
} ShownBy;

/* Where a picture is to appear. */
typedef struct Placing {
    Surface surface;
    ShownBy side;
    Pair mount, road_m;
    double wall_m, width_m;
} Placing;

void add_placing_options(OptionSet *set, Placing *placing);

#endif
