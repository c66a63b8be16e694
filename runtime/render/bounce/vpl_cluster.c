#include "render/bounce/vpl_cluster.h"

#include "base/maths.h"

#include <assert.h>

/* tuned by eye: a difference of 1 in the normals counts as this distance */
#define NORMAL_WEIGHT_M 6.0f
/* tuned by eye: beyond this distance from the camera, clusters may be larger */
#define NEAR_M 15.0f

/* A merged VPL gets this fraction of its cluster's area. The disc formula is exact only on the
 * disc's axis, and too dark beside it. The value was tuned in the tunnel, to come closest to
 * BOUNCE_SENSOR without bright spots. */
#define DISC_SHARE 0.5f

enum {
    FEATURE_COUNT = 6 /* the coordinates of the position and of the normal */
};

/* A range of VPLs. Its mean and its variance are weighted by flux. */
typedef struct Cluster {
    Vpl *first;
    size_t count;
    double mean[FEATURE_COUNT];
    int split_feature;
    double priority; /* the cluster with the highest is split next */
} Cluster;

static double feature(const Vpl *vpl, int which)
{
    return which < 3 ? vpl->place_m.raw[which] : NORMAL_WEIGHT_M * vpl->normal.raw[which - 3];
}

static double weight_lm(const Vpl *vpl)
{
    return glms_vec3_max(vpl->flux_lm) + 1e-12;
}

static Cluster cluster_of(Vpl *first, size_t count, vec3s camera_m)
{
    Cluster cluster = {first, count};
    double total_lm = 0;
    for (const Vpl *vpl = first; vpl < first + count; vpl++) {
        total_lm += weight_lm(vpl);
    }
    double max_variance = 0;
    for (int which = 0; which < FEATURE_COUNT; which++) {
        for (const Vpl *vpl = first; vpl < first + count; vpl++) {
            cluster.mean[which] += weight_lm(vpl) * feature(vpl, which);
        }
        cluster.mean[which] /= total_lm;
        double variance = 0;
        for (const Vpl *vpl = first; vpl < first + count; vpl++) {
            variance += weight_lm(vpl) * square(feature(vpl, which) - cluster.mean[which]);
        }
        cluster.split_feature = variance > max_variance ? which : cluster.split_feature;
        max_variance = fmax(max_variance, variance);
    }
    vec3s middle_m = vector(cluster.mean[0], cluster.mean[1], cluster.mean[2]);
    cluster.priority = max_variance / (square(NEAR_M) + glms_vec3_distance2(middle_m, camera_m));
    return cluster;
}

/* Moves the VPLs whose split feature is below the mean to the front. Returns their number. */
static size_t partition(const Cluster *cluster)
{
    size_t below = 0;
    for (size_t i = 0; i < cluster->count; i++) {
        Vpl vpl = cluster->first[i];
        if (feature(&vpl, cluster->split_feature) < cluster->mean[cluster->split_feature]) {
            cluster->first[i] = cluster->first[below];
            cluster->first[below++] = vpl;
        }
    }
    return below;
}

static Vpl merged(const Cluster *cluster)
{
    const double *mean = cluster->mean;
    Vpl sum = {.place_m = vector(mean[0], mean[1], mean[2]),
               .normal = glms_vec3_normalize(vector(mean[3], mean[4], mean[5]))};
    for (const Vpl *vpl = cluster->first; vpl < cluster->first + cluster->count; vpl++) {
        sum.flux_lm = glms_vec3_add(sum.flux_lm, vpl->flux_lm);
        sum.area_m2 += DISC_SHARE * vpl->area_m2;
    }
    return sum;
}

static Cluster *most_urgent(Cluster *clusters, size_t count)
{
    Cluster *found = clusters;
    for (Cluster *cluster = clusters; cluster < clusters + count; cluster++) {
        found = cluster->priority > found->priority ? cluster : found;
    }
    return found;
}

bool vpls_merge(VplList *vpls, size_t max_count, vec3s camera_m)
{
    assert(max_count > 0);
    if (vpls->count <= max_count) {
        return true;
    }
    Cluster *clusters = calloc(max_count, sizeof *clusters);
    VplList reduced = {0};
    if (!clusters || !LIST_RESERVE(reduced, max_count)) {
        free(clusters);
        return false;
    }
    clusters[reduced.count++] = cluster_of(vpls->items, vpls->count, camera_m);
    for (Cluster *cluster; reduced.count < max_count &&
                           (cluster = most_urgent(clusters, reduced.count))->priority > 0;) {
        size_t below = partition(cluster);
        if (below == 0 || below == cluster->count) {
            cluster->priority = 0;
            continue;
        }
        clusters[reduced.count++] =
            cluster_of(cluster->first + below, cluster->count - below, camera_m);
        *cluster = cluster_of(cluster->first, below, camera_m);
    }
    for (size_t i = 0; i < reduced.count; i++) {
        reduced.items[i] = merged(&clusters[i]);
    }
    free(clusters);
    free(vpls->items);
    *vpls = reduced;
    return true;
}
