/* Whether a formula holds, as far as a bounded search can tell.
 *
 * A test leaves open variables open. If the formula holds only for some of their values, it names
 * the variable that mattered, and only that one is then enumerated.
 */
#include "automation/refute/finder.h"

enum { LONGEST_PREMISES = 5000 };

void nb_open_conjecture(nb_finder *f, nb_conjecture *conjecture)
{
    nb_ctx *cx = f->cx;
    NB_COPY_ON_PUSH(conjecture->variables);
    NB_COPY_ON_PUSH(conjecture->premises);
    for (;;) {
        const nb_formula *formula = conjecture->conclusion;
        if (formula->kind == NB_IMPLIES) {
            NB_PUSH(cx, conjecture->premises, formula->args[0]);
            conjecture->conclusion = formula->args[1];
            continue;
        }
        if (formula->kind != NB_FORALL && formula->kind != NB_NABLA)
            return;
        const nb_term *value =
            formula->kind == NB_NABLA
                ? nb_new_name(f, formula->type, ++conjecture->level, NULL)
                : nb_variable(cx, NB_LOGIC, formula->name, formula->type, conjecture->level);
        NB_PUSH(cx, conjecture->variables, (nb_local){formula->name, value});
        conjecture->conclusion = nb_instantiate(cx, formula->args[0], 1, &value);
    }
}

size_t nb_limit_to_test(nb_finder *f, const nb_formula *formula)
{
    const size_t size = nb_size_of(formula);
    const size_t usual = 300 + 40 * size + size * size / 2;
    return nb_limit_steps(f, f->confirming ? 8 * usual : usual);
}

/* The open variables of a formula under test. */
typedef struct inquiry {
    nb_terms open;
    const nb_freshness *freshness; /* Before the test. */
} inquiry;

/* A variable that the search has given a value, or has forbidden some name; or NULL. */
static const nb_term *restricted_variable(nb_finder *f, const inquiry *asked)
{
    const nb_term *narrowed = nb_first_narrowed(f->cx, asked->open);
    for (const nb_freshness *demand = f->freshness; !narrowed && demand != asked->freshness;
         demand = demand->next) {
        const nb_terms inside = nb_open_variables(f->cx, demand->term);
        for (size_t i = 0; i < asked->open.count; i++)
            for (size_t j = 0; j < inside.count; j++)
                if (nb_inner_head(f->cx, asked->open.at[i]) == inside.at[j] &&
                    demand->name->index <= inside.at[j]->index)
                    return asked->open.at[i];
    }
    return narrowed;
}

/* A find of `walk` shows `if_found`, and the certain lack of one shows the opposite. */
static nb_test_result settle(nb_walk *walk, const nb_formula *formula, nb_terms goals,
                             uint32_t level, nb_truth_value if_found)
{
    nb_finder *f = walk->f;
    const inquiry asked = {nb_open_variables(f->cx, formula), f->freshness};
    walk->frozen = asked.open;
    const size_t outer = nb_limit_to_test(f, formula);
    const bool found = nb_derive_deepening(walk, goals, level);
    f->limit = outer;
    if (found) {
        const nb_term *variable = restricted_variable(f, &asked);
        return (nb_test_result){variable ? NB_UNSETTLED : if_found, .variable = variable};
    }
    if (walk->needed)
        return (nb_test_result){NB_UNSETTLED, .variable = walk->needed};
    if (walk->too_small || walk->unsure)
        return (nb_test_result){NB_UNSETTLED,
                                .variable = asked.open.count > 0 ? asked.open.at[0] : NULL};
    return (nb_test_result){.value = if_found == NB_HOLDS ? NB_FAILS : NB_HOLDS};
}

static bool stop_unless_doubtful(nb_walk *walk, nb_walk_progress progress)
{
    *(size_t *)walk->data = progress.height;
    return !progress.doubtful;
}

nb_test_result nb_test(nb_finder *f, const nb_formula *formula, uint32_t level)
{
    const nb_finder_mark mark = nb_finder_here(f);
    formula = nb_resolve(f->cx, formula);
    f->steps += 1 + nb_size_of(formula) / 16;
    size_t height = 0;
    nb_walk walk = {f, stop_unless_doubtful, &height, .longest = NB_LONGEST_TEST,
                    .above = f->above};
    nb_test_result verdict =
        settle(&walk, formula, NB_BORROWED(nb_terms, &formula, 1), level, NB_HOLDS);
    verdict.height = height;
    nb_finder_return(f, mark);
    return verdict;
}

bool nb_satisfy(nb_finder *f, const nb_formula *formula, uint32_t level, const char **witness)
{
    size_t height;
    nb_walk walk = {f, stop_unless_doubtful, &height, .longest = NB_LONGEST_TEST};
    const size_t outer = nb_limit_to_test(f, nb_resolve(f->cx, formula));
    const bool found = nb_derive_deepening(&walk, NB_BORROWED(nb_terms, &formula, 1), level);
    f->limit = outer;
    if (found && witness)
        *witness = nb_witness_of(&walk);
    return found;
}

nb_test_result nb_test_universal(nb_finder *f, const nb_formula *formula, uint32_t level)
{
    const nb_finder_mark mark = nb_finder_here(f);
    formula = nb_resolve(f->cx, formula);
    f->steps += 2 + nb_size_of(formula) / 8;
    nb_conjecture conjecture = {.conclusion = formula, .level = level};
    nb_open_conjecture(f, &conjecture);
    nb_hunt hunt = nb_hunt_for(f, &conjecture);
    const nb_test_result verdict =
        settle(&hunt.walk, formula, conjecture.premises, conjecture.level, NB_FAILS);
    nb_finder_return(f, mark);
    return verdict;
}

static bool test_conclusion(nb_walk *walk, nb_walk_progress progress, const void *unused)
{
    nb_hunt *hunt = (nb_hunt *)walk;
    const nb_conjecture *conjecture = hunt->conjecture;
    hunt->tested++;
    const nb_test_result verdict = nb_test(walk->f, conjecture->conclusion, conjecture->level);
    if (verdict.value == NB_FAILS)
        return hunt->accept ? hunt->accept(hunt) : !progress.doubtful;
    walk->unsure |= verdict.value == NB_UNSETTLED;
    return verdict.variable &&
           nb_try_heads(walk, verdict.variable, progress, test_conclusion, unused);
}

static bool premises_hold(nb_walk *walk, nb_walk_progress progress)
{
    if (test_conclusion(walk, progress, NULL))
        return true;
    /* Going back would give nearly the same values again. */
    if (walk->random_size)
        walk->f->limit = 0;
    return false;
}

nb_hunt nb_hunt_for(nb_finder *f, const nb_conjecture *conjecture)
{
    return (nb_hunt){{f, premises_hold, .longest = LONGEST_PREMISES}, .conjecture = conjecture};
}

nb_terms nb_closed_values(nb_finder *f, const nb_conjecture *conjecture)
{
    nb_terms values = {0};
    for (size_t i = 0; i < conjecture->variables.count; i++) {
        nb_fill_smallest(f, conjecture->variables.at[i].term);
        NB_PUSH(f->cx, values, nb_resolve(f->cx, conjecture->variables.at[i].term));
    }
    return values;
}
