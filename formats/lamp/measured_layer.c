/* The sources that are plain tables, exactly as measured. Dark ones are never unpacked. */
#include "base/maths.h"
#include "formats/lamp/lamp_colour.h"
#include "formats/lamp/layer.h"
#include "formats/lamp/sums/term_groups.h"

#include <stdlib.h>

enum {
    /* What a beam may keep of its sums. Any sources beyond that are unpacked for each question. */
    MOST_KEPT_BYTES = 64 << 20,
    /* For so few groups, it is quicker to try every direction than to sort them first. */
    FEW_GROUPS = 16,
    /* So few packed bytes are unpacked in about the time that threads take to start. */
    FEW_BYTES = 1 << 15
};

static size_t count_layers(const LabBeam *beam)
{
    return !beam->uses_cookies;
}

static bool holds(const LitLayer *layer, size_t source)
{
    return !layer->beam->lamp->sources.items[source].imager;
}

static bool has_colour_map(const LitLayer *layer, size_t source)
{
    return layer->beam->lamp->sources.items[source].colour.kind == LID_COLOUR_OVER_ANGLE &&
           (layer->channel == LID_CHANNEL_X || layer->channel == LID_CHANNEL_Z);
}

static float weight_of(const LitLayer *layer, size_t source)
{
    if (!holds(layer, source)) {
        return 0;
    }
    return has_colour_map(layer, source) ? layer->weights[source] : layer_weight(layer, source);
}

static void forget(LitLayer *layer)
{
    if (layer->kept) {
        term_groups_free(layer->kept);
        free(layer->kept);
        layer->kept = NULL;
    }
}

/* A dark beam needs angles too, and takes those of the last source. */
static bool list_terms(const LitLayer *layer, TermList *terms)
{
    const Lamp *lamp = layer->beam->lamp;
    bool ok = LIST_RESERVE(*terms, lamp->sources.count);
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        float weight = weight_of(layer, i);
        if (weight > 0 || (i + 1 == lamp->sources.count && terms->count == 0)) {
            terms->items[terms->count++] =
                (Term){&lamp->sources.items[i].footprint.window, (uint32_t)i, weight};
        }
    }
    return ok;
}

/* The lit sources are grouped on the first call. NULL on failure. */
static TermGroups *kept_groups(LitLayer *layer, lid_error *error)
{
    if (!layer->kept) {
        layer->kept = calloc(1, sizeof(TermGroups));
        TermList terms = {0};
        bool ok = ((layer->kept && list_terms(layer, &terms)) || lid_fail_memory(error)) &&
                  term_groups_create(layer->kept, terms, MOST_KEPT_BYTES, error);
        if (!ok) {
            forget(layer);
        }
    }
    return layer->kept;
}

/* Turns the table's candela into X or Z. */
static bool apply_colour_map(const LitLayer *layer, size_t source, Coder *coder,
                             Distribution *table, lid_error *error)
{
    ColourMap map;
    bool ok = lamp_read_colour_map(layer->beam->lamp, source, table, coder, &map, error);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        lid_xyz light = colour_map_xyz(&map, i);
        table->cd[i] *= (float)*lid_xyz_channel(&light, layer->channel);
    }
    colour_map_free(&map);
    return ok;
}

static bool read_source(const LitLayer *layer, size_t source, Coder *coder, Distribution *table,
                        lid_error *error)
{
    return lamp_read_source(layer->beam->lamp, source, coder, table, error) &&
           (!has_colour_map(layer, source) || apply_colour_map(layer, source, coder, table, error));
}

typedef struct Unpacking {
    const LitLayer *layer;
    /* Each has a cache line of its own, or the threads would slow each other down. */
    struct {
        alignas(128) Coder coder;
    } workers[MAX_WORKERS];
} Unpacking;

static bool read_term(void *context, size_t source, int worker, Distribution *table,
                      lid_error *error)
{
    Unpacking *unpacking = context;
    return read_source(unpacking->layer, source, &unpacking->workers[worker].coder, table, error);
}

/* The packed size of the groups that have no sum yet, counted only until it is past FEW_BYTES. */
static size_t bytes_to_unpack(const Lamp *lamp, GroupList groups)
{
    size_t bytes = 0;
    for (size_t i = 0; i < groups.count; i++) {
        const TermGroup *group = groups.items[i];
        for (size_t k = 0; group->sum.count == 0 && k < group->term_count && bytes <= FEW_BYTES;
             k++) {
            bytes += lamp->sources.items[group->terms[k].source].packed_size;
        }
    }
    return bytes;
}

static bool add_up(const LitLayer *layer, GroupList wanted, lid_error *error)
{
    const Lamp *lamp = layer->beam->lamp;
    size_t bytes = bytes_to_unpack(lamp, wanted);
    if (bytes == 0) {
        return true;
    }
    Unpacking unpacking = {layer};
    bool ok = term_groups_add_up(layer->kept, wanted, (TermReader){read_term, &unpacking},
                                 bytes > FEW_BYTES ? lamp->workers.count : 1, error);
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        coder_free(&unpacking.workers[i].coder);
    }
    return ok;
}

/* Gives the tables of a group, one after another: those of its sum, or else its sources. */
typedef struct GroupReader {
    const LitLayer *layer;
    Coder coder;
    Distribution unpacked;
} GroupReader;

static void group_reader_free(GroupReader *reader)
{
    coder_free(&reader->coder);
    distribution_free(&reader->unpacked);
}

static size_t table_count(const TermGroup *group)
{
    return group->sum.count > 0 ? group->sum.count : group->term_count;
}

static bool read_table(GroupReader *reader, const TermGroup *group, size_t number, Addend *addend,
                       lid_error *error)
{
    if (group->sum.count > 0) {
        *addend = (Addend){&group->sum.items[number], 1};
        return true;
    }
    *addend = (Addend){&reader->unpacked, group->terms[number].weight};
    distribution_free(&reader->unpacked);
    return read_source(reader->layer, group->terms[number].source, &reader->coder,
                       &reader->unpacked, error);
}

/* A walk through the tables of all groups, which tables_sum asks for in their order. */
typedef struct TableWalk {
    GroupReader reader;
    const TermGroup *groups, *group;
    size_t number_in_group;
} TableWalk;

static bool get_addend(void *context, size_t number, Addend *addend, lid_error *error)
{
    TableWalk *walk = context;
    if (number == 0 || ++walk->number_in_group == table_count(walk->group)) {
        walk->group = number == 0 ? walk->groups : walk->group + 1;
        walk->number_in_group = 0;
    }
    return read_table(&walk->reader, walk->group, walk->number_in_group, addend, error);
}

static bool add_up_all(const LitLayer *layer, TermGroups *all, lid_error *error)
{
    GroupList wanted = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < all->groups.count; i++) {
        ok = LIST_PUSH(wanted, &all->groups.items[i]) || lid_fail_memory(error);
    }
    ok = ok && add_up(layer, wanted, error);
    free(wanted.items);
    return ok;
}

static bool tabulate(LitLayer *layer, Distribution *table, Fidelity *fidelity, lid_error *error)
{
    TermGroups *all = kept_groups(layer, error);
    if (!all || !add_up_all(layer, all, error)) {
        return false;
    }
    TableWalk walk = {{layer}, all->groups.items};
    Addends tables = {0, get_addend, &walk};
    for (size_t i = 0; i < all->groups.count; i++) {
        tables.count += table_count(&all->groups.items[i]);
    }
    bool ok = tables_sum(table, tables, fidelity, error);
    group_reader_free(&walk.reader);
    /* Many groups take far more room than the table, which is all that most callers need. */
    if (all->groups.count > FEW_GROUPS) {
        forget(layer);
    }
    return ok;
}

typedef struct Probe {
    Angles at;
    size_t number; /* among the directions as they were given */
} Probe;

/* The directions of one question. For many groups they are sorted by H, so that a small group looks
 * at only its own. */
typedef struct Probes {
    Directions at;
    Probe *sorted; /* or NULL */
} Probes;

typedef struct ProbeRange {
    size_t first, end;
} ProbeRange;

static int compare_probes(const void *a, const void *b)
{
    return compare_doubles(&((const Probe *)a)->at.h_deg, &((const Probe *)b)->at.h_deg);
}

static bool sort_probes(Probes *probes, lid_error *error)
{
    probes->sorted = calloc(probes->at.count + 1, sizeof *probes->sorted);
    if (!probes->sorted) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < probes->at.count; i++) {
        probes->sorted[i] = (Probe){direction_at(probes->at, i), i};
    }
    qsort(probes->sorted, probes->at.count, sizeof *probes->sorted, compare_probes);
    return true;
}

static Probe probe_at(Probes probes, size_t place)
{
    return probes.sorted ? probes.sorted[place] : (Probe){direction_at(probes.at, place), place};
}

static size_t probes_left_of(Probes probes, double h_deg)
{
    size_t low = 0;
    size_t high = probes.at.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (probes.sorted[middle].at.h_deg < h_deg) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* A range with all the probes in the window. It is empty if there are none. */
static ProbeRange probes_in(Probes probes, Window window)
{
    ProbeRange range = {0, probes.at.count};
    if (probes.sorted) {
        range = (ProbeRange){probes_left_of(probes, window.left_deg - JUMP_WIDTH_DEG),
                             probes_left_of(probes, window.right_deg + JUMP_WIDTH_DEG)};
    }
    while (range.first < range.end && !window_holds(window, probe_at(probes, range.first).at)) {
        range.first++;
    }
    return range;
}

static bool add_group_at(GroupReader *reader, const TermGroup *group, Probes probes, double *cd,
                         lid_error *error)
{
    ProbeRange range = probes_in(probes, group->window);
    for (size_t k = 0; k < table_count(group); k++) {
        Addend addend;
        if (!read_table(reader, group, k, &addend, error)) {
            return false;
        }
        for (size_t place = range.first; place < range.end; place++) {
            Probe probe = probe_at(probes, place);
            if (window_holds(group->window, probe.at)) {
                cd[probe.number] += addend.weight * distribution_cd(addend.table, probe.at);
            }
        }
    }
    return true;
}

static bool holds_a_probe(Window window, Probes probes)
{
    ProbeRange range = probes_in(probes, window);
    return range.first < range.end;
}

static bool list_reached_groups(const TermGroups *all, Probes probes, GroupList *reached)
{
    bool ok = true;
    for (size_t block = 0; block < all->blocks.count; block++) {
        if (!holds_a_probe(all->blocks.items[block], probes)) {
            continue;
        }
        size_t end = MIN((block + 1) * GROUPS_OF_BLOCK, all->groups.count);
        for (size_t i = block * GROUPS_OF_BLOCK; ok && i < end; i++) {
            TermGroup *group = &all->groups.items[i];
            ok = !holds_a_probe(group->window, probes) || LIST_PUSH(*reached, group);
        }
    }
    return ok;
}

/* A group is unpacked only if it reaches one of the directions. */
static bool add_at(LitLayer *layer, Directions at, double *cd, lid_error *error)
{
    TermGroups *all = kept_groups(layer, error);
    Probes probes = {at};
    if (!all || (all->groups.count > FEW_GROUPS && !sort_probes(&probes, error))) {
        return false;
    }
    GroupList reached = {0};
    bool ok = (list_reached_groups(all, probes, &reached) || lid_fail_memory(error)) &&
              add_up(layer, reached, error);
    GroupReader reader = {layer};
    for (size_t i = 0; ok && i < reached.count; i++) {
        ok = add_group_at(&reader, reached.items[i], probes, cd, error);
    }
    free(reached.items);
    group_reader_free(&reader);
    free(probes.sorted);
    return ok;
}

const LayerKind measured_layer_kind = {count_layers, holds, tabulate, add_at, forget};
