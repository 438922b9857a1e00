#include "tactics/lemma.h"

#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "tactics/names.h"

static bool is_leading(const nb_formula *formula)
{
    return formula->kind == NB_FORALL || formula->kind == NB_NABLA;
}

bool nb_lemma_find(nb_run *run, nb_lemma *lemma)
{
    *lemma = (nb_lemma){.run = run};
    NB_TRY(nb_look_up(run, &run->tactic->references.at[0], &lemma->statement));
    lemma->formula = lemma->plain = lemma->statement.formula;
    for (const nb_formula *f = lemma->formula; is_leading(f); f = f->args[0])
        NB_PUSH(run->cx, lemma->given, NULL);
    return true;
}

static bool pin(nb_lemma *lemma, const nb_formula *nabla, const nb_term *value)
{
    nb_ctx *cx = lemma->run->cx;
    if (value->kind != NB_NOMINAL)
        return nb_fail(cx, "%s is bound by nabla, so its value must be a nominal constant, not %s",
                       nabla->name->text, nb_shown_term(lemma->run, value));
    if (nb_has_leaf(lemma->pinned, value) || nb_has_leaf(nb_support(cx, nabla), value))
        return nb_fail(cx,
                       "%s is bound by nabla, so it needs a fresh nominal constant, but %s already "
                       "occurs in the statement",
                       nabla->name->text, nb_shown_term(lemma->run, value));
    NB_PUSH(cx, lemma->pinned, value);
    return true;
}

/* Puts the values of `with` into `body`, which stands under the first `count` leading binders. It
 * then stands under those of them that have no value. */
static const nb_formula *with_values(const nb_lemma *lemma, const nb_formula *body, size_t count)
{
    nb_ctx *cx = lemma->run->cx;
    const nb_term **values = NB_ARRAY(cx, const nb_term *, count);
    for (size_t i = count, staying = 0; i-- > 0;)
        values[i] = lemma->given.at[i] ? lemma->given.at[i] : nb_bound(cx, staying++);
    return nb_instantiate(cx, body, count, values);
}

/* Takes out the leading binders that have a value. */
static bool put_values(nb_lemma *lemma, const nb_formula **formula)
{
    nb_ctx *cx = lemma->run->cx;
    nb_terms staying = {0};
    const nb_formula *f = *formula;
    for (size_t i = 0; i < lemma->given.count; i++, f = f->args[0]) {
        if (!lemma->given.at[i])
            NB_PUSH(cx, staying, f);
        else if (f->kind == NB_NABLA)
            NB_TRY(pin(lemma, with_values(lemma, f, i), lemma->given.at[i]));
    }
    *formula = with_values(lemma, f, lemma->given.count);
    for (size_t i = staying.count; i-- > 0;)
        *formula = nb_rebuild(cx, staying.at[i], staying.at[i]->type, formula);
    return true;
}

bool nb_lemma_take_bindings(nb_lemma *lemma, const nb_formula *typed_by)
{
    nb_run *run = lemma->run;
    nb_ctx *cx = run->cx;
    const nb_ast_bindings bindings = run->tactic->bindings;
    if (bindings.count == 0)
        return true;
    nb_binders binders = {0};
    for (const nb_formula *f = lemma->formula; is_leading(f); f = f->args[0])
        NB_PUSH(cx, binders, nb_binder_of(f));
    const nb_environment environment = nb_environment_of(run, typed_by);
    for (size_t i = 0; i < bindings.count; i++) {
        const nb_name name = bindings.at[i].name;
        size_t index = 0;
        while (index < binders.count && binders.at[index].name != name.symbol)
            index++;
        if (index == binders.count)
            return nb_fail_at(
                cx, NB_ERROR_GENERAL, name.span, "%s has no leading quantifier for %s: it is %s",
                lemma->statement.name->text, name.symbol->text, nb_shown(run, lemma->formula));
        if (!lemma->given.at[index])
            NB_TRY(nb_elab_term(cx, &environment, bindings.at[i].value, binders.at[index].type,
                                &lemma->given.at[index]));
    }
    lemma->plain = nb_resolve(cx, lemma->formula);
    NB_TRY(put_values(lemma, &lemma->plain));
    const nb_formula *renamed = nb_avoid_values(cx, lemma->plain, lemma->formula,
                                                nb_substitution(cx, binders, lemma->given.at));
    lemma->formula = nb_separate_binders(cx, nb_reduce(cx, renamed), (nb_symbols){0});
    return true;
}

void nb_lemma_read_shape(nb_lemma *lemma, bool opens_nabla)
{
    nb_ctx *cx = lemma->run->cx;
    const nb_formula *f = lemma->formula;
    for (; f->kind == NB_FORALL; f = f->args[0])
        NB_PUSH(cx, lemma->universals, nb_binder_of(f));
    for (; f->kind == NB_NABLA && opens_nabla; f = f->args[0])
        NB_PUSH(cx, lemma->nablas, nb_binder_of(f));
    lemma->body = f;
    const nb_formula *plain = lemma->plain;
    for (size_t i = 0; i < lemma->universals.count + lemma->nablas.count && is_leading(plain); i++)
        plain = plain->args[0];
    lemma->rewritten = plain != f;
    for (; f->kind == NB_IMPLIES; f = f->args[1])
        lemma->premise_count++;
    lemma->premises = nb_alloc_zeroed(cx, lemma->premise_count * sizeof *lemma->premises);
}

/* In Abella's order, the nablas take the nominals that the statement lacks, last first, and then spare ones. */
static void list_candidates(nb_lemma *lemma, nb_terms nominals)
{
    nb_ctx *cx = lemma->run->cx;
    const nb_terms own = nb_support(cx, lemma->formula);
    nb_terms taken = NB_BORROWED(nb_terms, lemma->pinned.at, lemma->pinned.count);
    for (size_t i = 0; i < own.count; i++)
        NB_PUSH(cx, taken, own.at[i]);
    for (size_t i = nominals.count; i-- > 0;) {
        if (!nb_has_leaf(taken, nominals.at[i])) {
            NB_PUSH(cx, lemma->candidates, nominals.at[i]);
            NB_PUSH(cx, taken, nominals.at[i]);
        }
    }
    for (size_t i = 0; i < lemma->nablas.count; i++) {
        const nb_term *spare = nb_fresh_nominal(cx, &taken, lemma->nablas.at[i].type);
        NB_PUSH(cx, lemma->nominals, spare);
    }
    for (size_t i = lemma->nablas.count; i-- > 0;)
        NB_PUSH(cx, lemma->candidates, lemma->nominals.at[i]);
    for (size_t i = 0; i < nominals.count; i++)
        if (!nb_has_leaf(lemma->pinned, nominals.at[i]))
            NB_PUSH(cx, lemma->nominals, nominals.at[i]);
}

static bool make_instance(nb_lemma *lemma)
{
    nb_ctx *cx = lemma->run->cx;
    const size_t first_nabla = lemma->universals.count;
    const size_t count = first_nabla + lemma->nablas.count;
    lemma->values = NB_BORROWED(nb_terms, NB_ARRAY(cx, const nb_term *, count), count);
    const nb_terms chosen =
        NB_BORROWED(nb_terms, lemma->values.at + first_nabla, lemma->nablas.count);
    for (size_t i = 0; i < chosen.count; i++) {
        chosen.at[i] = lemma->candidates.at[lemma->arrangement.slots[i]];
        NB_TRY(nb_type_unify(cx, chosen.at[i]->type, lemma->nablas.at[i].type));
    }
    nb_terms others = {0};
    for (size_t i = 0; i < lemma->nominals.count; i++)
        if (!nb_has_leaf(chosen, lemma->nominals.at[i]))
            NB_PUSH(cx, others, lemma->nominals.at[i]);
    for (size_t i = 0; i < first_nabla; i++)
        lemma->values.at[i] = nb_raised_variable(cx, lemma->run->theory, NB_LOGIC,
                                                 lemma->universals.at[i], 0, others);
    const nb_formula *f = lemma->body;
    for (size_t i = 0; i < lemma->premise_count; i++, f = f->args[1])
        lemma->premises[i].formula = nb_instantiate(cx, f->args[0], count, lemma->values.at);
    lemma->conclusion = NULL;
    return true;
}

void nb_lemma_conclude(nb_lemma *lemma)
{
    const nb_formula *f = lemma->body;
    for (size_t i = 0; i < lemma->premise_count; i++)
        f = f->args[1];
    lemma->conclusion = nb_instantiate(lemma->run->cx, f, lemma->values.count, lemma->values.at);
}

bool nb_lemma_is_settled(nb_lemma *lemma)
{
    enum { OPEN = NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE };
    NB_TRY(!lemma->rewritten && lemma->values.count == lemma->given.count &&
           !(lemma->body->flags & OPEN));
    for (size_t i = 0; i < lemma->premise_count; i++)
        NB_TRY(lemma->premises[i].argument);
    for (size_t i = 0; i < lemma->values.count; i++) {
        lemma->values.at[i] = nb_resolve(lemma->run->cx, lemma->values.at[i]);
        NB_TRY(!(lemma->values.at[i]->flags & OPEN));
    }
    return true;
}

/* The spare nominals always have the right types, so some instance can be made again. */
static bool explain_failure(nb_lemma *lemma, bool (*fits)(nb_lemma *lemma, void *data), void *data)
{
    enum { MOST_EXPLAINED = 1000 };
    nb_ctx *cx = lemma->run->cx;
    nb_error *best = NB_NEW(cx, nb_error);
    lemma->explains = true;
    lemma->arrangement = nb_arrangements(cx, lemma->nablas.count, lemma->candidates.count);
    const nb_checkpoint start = nb_checkpoint_here(cx);
    for (size_t furthest = 0, explained = 0;
         explained < MOST_EXPLAINED && nb_next_arrangement(&lemma->arrangement);
         nb_backtrack(cx, start)) {
        nb_guard(cx);
        lemma->progress = 1;
        if (!make_instance(lemma) || fits(lemma, data))
            continue;
        explained++;
        if (lemma->progress > furthest) {
            furthest = lemma->progress;
            *best = cx->error;
        }
    }
    cx->error = *best;
    return false;
}

bool nb_lemma_choose_instance(nb_lemma *lemma, nb_terms nominals,
                              bool (*fits)(nb_lemma *lemma, void *data), void *data)
{
    nb_ctx *cx = lemma->run->cx;
    list_candidates(lemma, nominals);
    lemma->arrangement = nb_arrangements(cx, lemma->nablas.count, lemma->candidates.count);
    const nb_checkpoint start = nb_checkpoint_here(cx);
    for (; nb_next_arrangement(&lemma->arrangement); nb_backtrack(cx, start)) {
        nb_guard(cx);
        if (make_instance(lemma) && fits(lemma, data))
            return true;
    }
    return lemma->run->settings->terse ? nb_fail(cx, "The lemma does not fit")
                                       : explain_failure(lemma, fits, data);
}

static nb_premise *premise_in_turn(const nb_lemma *lemma, size_t turn, bool last_first)
{
    return &lemma->premises[last_first ? lemma->premise_count - 1 - turn : turn];
}

/* Gives the turn of the first premise whose proof expects a clash that does not hold in the end, or
 * else their count. Those that are `wary` confirm their clashes at once. */
static size_t search_each(nb_lemma *lemma, nb_problem problem, bool last_first, const bool *wary)
{
    nb_ctx *cx = lemma->run->cx;
    for (size_t turn = 0; turn < lemma->premise_count; turn++) {
        nb_premise *premise = premise_in_turn(lemma, turn, last_first);
        problem.defers_clashes = !wary[turn];
        premise->plan = premise->argument ? NULL : nb_search(cx, &problem, premise->formula);
    }
    size_t turn = 0;
    while (turn < lemma->premise_count &&
           (wary[turn] || nb_clashes_hold(cx, premise_in_turn(lemma, turn, last_first)->plan)))
        turn++;
    return turn;
}

void nb_lemma_search_premises(nb_lemma *lemma, bool last_first)
{
    nb_ctx *cx = lemma->run->cx;
    const size_t count = lemma->premise_count;
    size_t given = 0;
    while (given < count && lemma->premises[given].argument)
        given++;
    if (given == count)
        return;
    const nb_problem problem = nb_problem_of(lemma->run);
    bool *wary = nb_alloc_zeroed(cx, count);
    const nb_checkpoint start = nb_checkpoint_here(cx);
    for (size_t turn; (turn = search_each(lemma, problem, last_first, wary)) < count;
         nb_backtrack(cx, start))
        wary[turn] = true;
    for (size_t turn = 0; turn < count; turn++)
        if (premise_in_turn(lemma, turn, last_first)->plan)
            nb_report_witness(lemma->run, premise_in_turn(lemma, turn, last_first)->plan);
}

static bool require_determined(const nb_lemma *lemma, const nb_formula *formula, const char *role)
{
    nb_ctx *cx = lemma->run->cx;
    formula = nb_resolve(cx, formula);
    nb_terms open = {0};
    nb_collect(cx, formula, NB_LOGIC, &open);
    if (open.count > 0)
        return nb_fail(cx,
                       "Nothing determines the variable %s of %s in the %s %s; give it by `with`",
                       open.at[0]->name ? open.at[0]->name->text : "_", lemma->statement.name->text,
                       role, nb_shown(lemma->run, formula));
    return !(formula->flags & NB_HAS_UNKNOWN_TYPE) ||
           nb_fail(cx, "Nothing determines the types of %s in the %s %s; give them as %s[...]",
                   lemma->statement.name->text, role, nb_shown(lemma->run, formula),
                   lemma->statement.name->text);
}

/* A `with` value under a quantifier that stays in the conclusion: the last hypothesis gives the
 * conclusion once the quantifiers that stay are opened on both sides. */
static bool open_under_conclusion(nb_lemma *lemma, nb_terms values, size_t index)
{
    nb_run *run = lemma->run;
    nb_ctx *cx = run->cx;
    const size_t last = nb_size(&run->goal) - 1;
    const nb_sequent *side;
    NB_TRY(nb_cut(&run->prover, &run->goal.sequent, lemma->conclusion, &side));
    for (; index < values.count; index++) {
        const nb_formula *given = nb_sequent_hypotheses(side)[last].formula;
        nb_terms support = nb_support(cx, given);
        nb_collect(cx, nb_sequent_goal(side), NB_NOMINAL, &support);
        const bool nabla = given->kind == NB_NABLA;
        const nb_terms value = NB_BORROWED(nb_terms, &values.at[index], 1);
        if (!values.at[index]) {
            values.at[index] =
                nabla ? nb_fresh_nominal(cx, &support, given->type)
                      : nb_raised_variable(cx, run->theory, NB_EIGEN, nb_binder_of(given), 0,
                                           nb_support(cx, nb_sequent_goal(side)));
            NB_TRY((nabla ? nb_open_with_nominals : nb_open_with_variables)(&run->prover, &side,
                                                                            NB_GOAL, value));
        }
        if (!(nabla ? nb_open_with_nominals : nb_open_with_terms)(&run->prover, &side, last, value))
            return nb_fail(
                cx, "A variable that stays quantified could depend on the nominal given for %s",
                given->name->text);
    }
    NB_TRY(nb_restate(&run->prover, &side, last, nb_sequent_goal(side)));
    return nb_identity(&run->prover, side, last, (nb_permutation){0}) &&
           nb_hide(run, &run->goal, last);
}

/* Opens the leading quantifiers of the last hypothesis, each run of one kind in one step. */
static bool open_statement(nb_lemma *lemma)
{
    nb_run *run = lemma->run;
    const nb_terms values = lemma->given;
    for (size_t i = 0, used = 0; i < values.count; i++) {
        if (!values.at[i] && used < lemma->values.count)
            values.at[i] = lemma->values.at[used++];
        NB_TRY(!values.at[i] || nb_ground(&run->prover, &run->goal.sequent, &values.at[i]));
    }
    const size_t last = nb_size(&run->goal) - 1;
    size_t start = 0;
    while (start < values.count && values.at[start]) {
        const nb_formula *first = nb_formula_at(&run->goal, last);
        nb_terms block = NB_BORROWED(nb_terms, values.at + start, 0);
        for (const nb_formula *f = first; f->kind == first->kind && values.at[start];
             f = f->args[0]) {
            block.count++;
            start++;
        }
        NB_TRY((first->kind == NB_NABLA ? nb_open_with_nominals : nb_open_with_terms)(
            &run->prover, &run->goal.sequent, last, block));
    }
    for (size_t i = start; i < values.count; i++)
        if (values.at[i])
            return open_under_conclusion(lemma, values, start);
    return true;
}

/* The kernel's instance takes on the names and the normal form of the tactic's. */
static bool restate_instance(nb_lemma *lemma)
{
    nb_run *run = lemma->run;
    const nb_formula *instance = lemma->conclusion;
    for (size_t i = lemma->premise_count; i-- > 0;)
        instance = nb_connective(run->cx, NB_IMPLIES, lemma->premises[i].formula, instance);
    return !(instance->flags & (NB_HAS_QUANTIFIER | NB_HAS_JUDGMENT | NB_HAS_NOMINAL)) ||
           (nb_ground(&run->prover, &run->goal.sequent, &instance) &&
            nb_replace_formula(run, &run->goal, nb_size(&run->goal) - 1, instance));
}

bool nb_lemma_replay(nb_lemma *lemma, nb_subgoals *sides)
{
    nb_run *run = lemma->run;
    if (lemma->conclusion) {
        lemma->conclusion = nb_resolve(run->cx, lemma->conclusion);
        NB_TRY(require_determined(lemma, lemma->conclusion, "conclusion"));
    }
    for (size_t i = 0; i < lemma->premise_count; i++) {
        const nb_premise *premise = &lemma->premises[i];
        NB_TRY(premise->argument || premise->plan ||
               require_determined(lemma, premise->formula, "unproved premise"));
    }
    for (size_t i = 0; i < lemma->premise_count; i++)
        NB_TRY(!lemma->premises[i].argument || nb_give_position(run, lemma->premises[i].argument));
    NB_TRY(nb_bring_in(run, &run->goal, &lemma->statement) && open_statement(lemma) &&
           (!lemma->rewritten || restate_instance(lemma)));
    const size_t last = nb_size(&run->goal) - 1;
    for (size_t i = 0; i < lemma->premise_count; i++) {
        const nb_premise *premise = &lemma->premises[i];
        const nb_sequent *antecedent;
        NB_TRY(nb_implies_left(&run->prover, &run->goal.sequent, last, &antecedent));
        if (premise->argument)
            NB_TRY(nb_identity(&run->prover, antecedent, premise->argument->position,
                               (nb_permutation){0}));
        else if (premise->plan)
            NB_TRY(nb_replay(&run->prover, antecedent, premise->plan));
        else
            NB_PUSH(run->cx, *sides, nb_with_sequent(&run->goal, antecedent));
    }
    return true;
}
