/* Sums of many tables, against a look-up in each of them. */
#include "formats/lamp/sums/term_groups.h"

#include <criterion/criterion.h>

enum {
    TERM_COUNT = 900,
    PLENTY_OF_BYTES = 1 << 24,
    DAMAGED_TERMS = 301 /* where a test has them: this one, and its multiples */
};

/* Every third source has the narrow one. */
static const Window windows[] = {{-20, 20, -10, 10}, {-6, 15, -8, 9}};

static const Window *window_of(size_t source)
{
    return &windows[source % 3 == 2];
}

static float weight_of(size_t source)
{
    return (float)(1 + source % 7) / 7;
}

/* Like a pixel with a veil: its window's edges, and a few angles of its own. */
static bool read_pixel(void *context, size_t source, int worker, Distribution *table,
                       lid_error *error)
{
    (void)worker;
    const bool *has_damage = context;
    if (has_damage && source > 0 && source % DAMAGED_TERMS == 0) {
        return lid_fail(error, NULL, 0, "source %zu is damaged", source);
    }
    Window window = *window_of(source);
    size_t row = source / 30;
    double h_deg = 0.25 * (double)(source % 30);
    double v_deg = 0.25 * (double)row;
    double h[] = {window.left_deg, h_deg, h_deg + 0.25, h_deg + 0.5, window.right_deg};
    double v[] = {window.bottom_deg, v_deg, v_deg + 0.25, window.top_deg};
    bool ok = distribution_create_on(table, (Axis){h, COUNT_OF(h)}, (Axis){v, COUNT_OF(v)}, error);
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        table->cd[i] = (float)((source + i * i) * 7919 % 1009) / 7;
    }
    return ok;
}

static bool add_up_pixels(TermGroups *all, size_t most_bytes, int thread_count, bool *has_damage,
                          lid_error *error)
{
    TermList terms = {0};
    for (uint32_t i = 0; i < TERM_COUNT; i++) {
        cr_assert(LIST_PUSH(terms, (Term){window_of(i), i, weight_of(i)}));
    }
    cr_assert(term_groups_create(all, terms, most_bytes, NULL));
    cr_assert_eq(all->groups.count, 2);
    TermGroup *both[] = {&all->groups.items[0], &all->groups.items[1]};
    return term_groups_add_up(all, (GroupList){both, 2}, (TermReader){read_pixel, has_damage},
                              thread_count, error);
}

static double cd_of_each_pixel(Angles at)
{
    double cd = 0;
    for (size_t i = 0; i < TERM_COUNT; i++) {
        Distribution table;
        cr_assert(read_pixel(NULL, i, 0, &table, NULL));
        cd += weight_of(i) * distribution_cd(&table, at);
        distribution_free(&table);
    }
    return cd;
}

Test(term_groups, are_one_table_each_and_exact_up_to_their_edges)
{
    TermGroups all;
    cr_assert(add_up_pixels(&all, PLENTY_OF_BYTES, 2, NULL, NULL));
    const TermGroup *groups = all.groups.items;
    cr_assert(groups[0].sum.count == 1 && groups[1].sum.count == 1);
    const Angles places[] = {{3.1, 2.07}, {-6, 0.3}, {-6.0001, 0.3}, {15, 9}, {20, -10}, {21, 0}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        double cd = distribution_cd(groups[0].sum.items, places[i]) +
                    distribution_cd(groups[1].sum.items, places[i]);
        cr_expect(fabs(cd - cd_of_each_pixel(places[i])) <= 1e-6 * cd, "at place %zu", i);
    }
    term_groups_free(&all);
}

Test(term_groups, have_the_same_bits_with_any_number_of_threads)
{
    TermGroups alone;
    cr_assert(add_up_pixels(&alone, PLENTY_OF_BYTES, 1, NULL, NULL));
    for (int thread_count = 2; thread_count < 10; thread_count++) {
        TermGroups all;
        cr_assert(add_up_pixels(&all, PLENTY_OF_BYTES, thread_count, NULL, NULL));
        for (size_t i = 0; i < 2; i++) {
            const Distribution *expected = alone.groups.items[i].sum.items;
            const Distribution *sum = all.groups.items[i].sum.items;
            cr_assert(distribution_same_nodes(sum, expected));
            cr_expect_arr_eq(sum->cd, expected->cd, distribution_size(sum) * sizeof *sum->cd);
        }
        term_groups_free(&all);
    }
    term_groups_free(&alone);
}

Test(term_groups, keep_only_whole_sums_that_fit)
{
    size_t runs_with_sums[3] = {0};
    for (size_t most_bytes = 100; most_bytes < 100000; most_bytes += most_bytes / 8) {
        TermGroups all;
        cr_assert(add_up_pixels(&all, most_bytes, 4, NULL, NULL));
        const TablePile *wide = &all.groups.items[0].sum;
        const TablePile *narrow = &all.groups.items[1].sum;
        cr_assert(pile_bytes(wide) + pile_bytes(narrow) <= most_bytes);
        runs_with_sums[wide->count + narrow->count]++;
        Angles at = {-10, 1};
        cr_assert(wide->count == 0 ||
                  fabs(distribution_cd(wide->items, at) / cd_of_each_pixel(at) - 1) < 1e-6);
        term_groups_free(&all);
    }
    cr_expect(runs_with_sums[0] > 0 && runs_with_sums[1] > 0 && runs_with_sums[2] > 0);
}

Test(term_groups, never_keep_a_share_that_was_cut_short)
{
    size_t kept_count = 0;
    for (size_t most_bytes = 100; most_bytes < 5000; most_bytes += 20) {
        TermList terms = {0};
        for (uint32_t source = 0; source < 12; source += 3) {
            cr_assert(LIST_PUSH(terms, (Term){window_of(source), source, 1}));
        }
        TermGroups all;
        cr_assert(term_groups_create(&all, terms, most_bytes, NULL));
        TermGroup *group = all.groups.items;
        cr_assert(
            term_groups_add_up(&all, (GroupList){&group, 1}, (TermReader){read_pixel}, 1, NULL));
        /* Two edges, and three angles of each source. */
        cr_assert(group->sum.count == 0 || group->sum.items[0].h.count == 2 + 4 * 3);
        kept_count += group->sum.count;
        term_groups_free(&all);
    }
    cr_expect_gt(kept_count, 0);
}

Test(term_groups, tell_of_the_first_damaged_source_and_keep_no_part_of_its_group)
{
    for (int thread_count = 1; thread_count < 10; thread_count++) {
        TermGroups all;
        lid_error error;
        cr_assert_not(add_up_pixels(&all, PLENTY_OF_BYTES, thread_count, &(bool){true}, &error));
        cr_expect_str_eq(error.message, "source 301 is damaged");
        cr_expect_eq(all.groups.items[0].sum.count, 0);
        term_groups_free(&all);
    }
}

Test(table_pile, leaves_tables_with_other_edges_apart)
{
    TablePile pile = {0};
    for (size_t source = 0; source < 90; source++) {
        Distribution table;
        cr_assert(read_pixel(NULL, source % 3, 0, &table, NULL));
        cr_assert(pile_add(&pile, &table, 1, NULL));
    }
    cr_assert(pile_merge(&pile, 0, NULL));
    cr_expect_eq(pile.count, 90);
    pile_free(&pile);
}
