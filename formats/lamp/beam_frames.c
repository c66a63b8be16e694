#include "formats/lamp/beam_frames.h"

#include "photometry/imager/imager_table.h"

bool lamp_imager_at(const Lamp *lamp, size_t number, FoundImager *found)
{
    for (size_t source = 0, passed = 0; source < lamp->sources.count; source++) {
        const Imager *imager = lamp->sources.items[source].imager;
        if (imager && passed++ == number) {
            *found = (FoundImager){imager, number, source};
            return true;
        }
    }
    return false;
}

bool lamp_find_imager(const Lamp *lamp, Span name, FoundImager *found, lid_error *error)
{
    size_t count = lamp_imager_count(lamp);
    if (count == 0) {
        return lid_fail(error, lamp->path, 0, "the lamp has no imager, which a frame needs");
    }
    Buffer known = {0};
    for (size_t i = 0; lamp_imager_at(lamp, i, found); i++) {
        const char *own = lamp->sources.items[found->source].name;
        bool is_named = strlen(own) == name.size && memcmp(own, name.start, name.size) == 0;
        if (is_named || (name.size == 0 && count == 1)) {
            buffer_free(&known);
            return true;
        }
        buffer_printf(&known, "%s%s", i > 0 ? ", " : "", own);
    }
    if (name.size > 0) {
        (void)lid_fail(error, lamp->path, 0, "no imager \"%.*s\"; the imagers are %s",
                       SPAN_QUOTE(name), buffer_text(&known));
    } else {
        (void)lid_fail(error, lamp->path, 0, "name one of the imagers, which are %s",
                       buffer_text(&known));
    }
    buffer_free(&known);
    return false;
}

bool beam_set_frame(LabBeam *beam, FoundImager found, const lid_frame *values, lid_error *error)
{
    ImagerFrame frame = {0};
    if (values && !imager_frame_create(&frame, found.imager, values, error)) {
        return false;
    }
    distribution_free(&beam->table);
    imager_frame_free(&beam->frames[found.number]);
    beam->frames[found.number] = frame;
    beam->frames_version++;
    return true;
}

bool beam_has_frames(const LabBeam *beam)
{
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        if (beam->frames[i].values) {
            return true;
        }
    }
    return false;
}

bool beam_copy_frames(LabBeam *beam, const LabBeam *from, lid_error *error)
{
    bool ok = true;
    FoundImager found;
    for (size_t i = 0; ok && lamp_imager_at(beam->lamp, i, &found); i++) {
        lid_frame values = frame_values(&from->frames[i], &found.imager->optics);
        ok = beam_set_frame(beam, found, values.values ? &values : NULL, error);
    }
    return ok;
}

/* A beam, split into its lit imagers and the rest. */
typedef struct Split {
    LitImager imagers[LID_MAX_IMAGERS];
    size_t imager_count;
    float *rest_weights;
    bool rest_is_lit;
} Split;

static Split list_lit_imagers(const LabBeam *beam)
{
    Split split = {0};
    FoundImager found;
    for (size_t i = 0; lamp_imager_at(beam->lamp, i, &found); i++) {
        if (beam->weights[found.source] > 0) {
            split.imagers[split.imager_count++] =
                (LitImager){found.imager, &beam->frames[i], beam->weights[found.source]};
        }
    }
    return split;
}

/* The caller frees split->rest_weights. */
static bool split_beam(Split *split, const LabBeam *beam, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    *split = list_lit_imagers(beam);
    split->rest_weights = calloc(lamp->sources.count, sizeof(float));
    for (size_t i = 0; split->rest_weights && i < lamp->sources.count; i++) {
        split->rest_weights[i] = lamp->sources.items[i].imager ? 0 : beam->weights[i];
        split->rest_is_lit |= split->rest_weights[i] > 0;
    }
    return split->rest_weights || lid_fail_memory(error);
}

bool beam_needs_imagers(const LabBeam *beam)
{
    /* A compact lamp's sum is on the cookies' grid, which may be too coarse even for white. */
    Split split = list_lit_imagers(beam);
    for (size_t i = 0; i < split.imager_count; i++) {
        if (split.imagers[i].frame->values || beam->lamp->is_compact) {
            return true;
        }
    }
    return false;
}

bool beam_sum_with_imagers(const LabBeam *beam, Distribution *table, lid_error *error)
{
    Split split;
    Distribution rest = {0};
    bool ok =
        split_beam(&split, beam, error) &&
        (!split.rest_is_lit || lamp_sum(beam->lamp, split.rest_weights, &rest, NULL, error)) &&
        imagers_tabulate(table, split.rest_is_lit ? &rest : NULL, split.imagers, split.imager_count,
                         error);
    distribution_free(&rest);
    free(split.rest_weights);
    return ok;
}

bool beam_probe_with_imagers(const LabBeam *beam, Directions at, double *cd, lid_error *error)
{
    Split split;
    bool ok = split_beam(&split, beam, error) &&
              lamp_probe(beam->lamp, split.rest_weights, at, cd, error);
    for (const LitImager *lit = split.imagers; ok && lit < split.imagers + split.imager_count;
         lit++) {
        for (size_t i = 0; i < at.count; i++) {
            Angles angles = {at.h_deg[i], at.v_deg[i]};
            cd[i] += lit->weight * imager_exact_cd(lit->imager, lit->frame, angles);
        }
    }
    free(split.rest_weights);
    return ok;
}
