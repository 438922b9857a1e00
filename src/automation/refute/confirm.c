/* The proof of a counterexample, as a script of ordinary tactics.
 *
 * What holds is proved by `search`, to the depth that the test needed. What fails is taken apart by
 * `case`, in the order in which solve.c would choose its goals, until no case is left. Where that would go
 * round in a circle, an induction comes first.
 */
#include "automation/refute/finder.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/support.h"
#include "search/block.h"
#include "syntax/parse.h"
#include "tactics/names.h"
#include "tactics/subgoals.h"

enum { STEPS_PER_TACTIC = 30, USUAL_DEPTH = 5, MOST_LOOPS = 8, STEPS_PER_SEARCH = 10000 };

typedef struct line {
    const char *text;
    const struct line *previous;
} line;

/* The denials of the atoms that `case` has taken apart on the way to a subgoal. */
typedef struct history {
    const nb_formula *denial;
    const struct history *previous;
} history;

/* The denials of atoms that `case` would meet for ever. They are proved first, by induction. */
typedef struct loops {
    nb_terms denials;
    bool grown; /* The proof has to start again. */
} loops;

typedef struct writer {
    nb_finder *f;
    nb_proof_state state;
    const line *script;
    const history *analysed;
    loops *loops;
} writer;

/* The hypotheses that are still to be used, the first choice first. */
typedef nb_symbols agenda;

static bool close_subgoal(writer *w, agenda pending);

static size_t subgoal_size(const nb_subgoal *goal)
{
    size_t size = nb_size_of(nb_goal_of(goal));
    for (size_t i = 0; i < nb_hypothesis_count(goal); i++)
        size += nb_size_of(nb_hypothesis_at(goal, i).formula);
    return size;
}

static bool run(writer *w, const char *text)
{
    nb_finder *f = w->f;
    f->steps += STEPS_PER_TACTIC + 2 * nb_hypothesis_count(w->state.subgoals) +
                subgoal_size(w->state.subgoals) / 8;
    NB_TRY(nb_has_steps(f) && !w->loops->grown);
    nb_search_steps steps = {.limit = STEPS_PER_SEARCH};
    const nb_settings settings = {
        .style = f->style, .search_depth = USUAL_DEPTH, .terse = true, .steps = &steps};
    const nb_ast_tactic *tactic;
    const bool done = nb_parse_printed_tactic(f->cx, f->style, text, &tactic) &&
                      nb_run_tactic(f->cx, &settings, tactic, &w->state);
    f->steps += steps.taken;
    if (done)
        w->script = nb_copy(f->cx, &(line){text, w->script}, sizeof(line));
    return done;
}

/* The hypotheses that `now` has beyond `old`, and then `pending`. */
static agenda with_new_hypotheses(nb_ctx *cx, const nb_subgoal *old, const nb_subgoal *now,
                                  agenda pending)
{
    const nb_symbols before = nb_hypothesis_names(cx, old);
    agenda all = {0};
    for (size_t i = 0; i < nb_hypothesis_count(now); i++) {
        const nb_named_hypothesis hypothesis = nb_hypothesis_at(now, i);
        if (!nb_symbols_have(&before, hypothesis.name) && nb_is_usable(hypothesis.formula) &&
            nb_mark_of(hypothesis.formula).sign != NB_GUARDED)
            NB_PUSH(cx, all, hypothesis.name);
    }
    for (size_t i = 0; i < pending.count; i++)
        NB_PUSH(cx, all, pending.at[i]);
    return all;
}

/* Runs the tactic and closes all that it leaves, or changes nothing. */
static bool close_by(writer *w, agenda pending, const char *text)
{
    const writer start = *w;
    const size_t others = nb_count_subgoals(w->state.subgoals) - 1;
    bool closed = run(w, text);
    for (size_t left = closed ? nb_count_subgoals(w->state.subgoals) - others : 0;
         closed && left > 0; left--)
        closed = close_subgoal(
            w, with_new_hypotheses(w->f->cx, start.state.subgoals, w->state.subgoals, pending));
    if (!closed)
        *w = start;
    return closed;
}

/* `formula`, of the current subgoal, for the finder. All the subgoal's nominals get names, so that
 * a new name is new to it. The caller returns to an earlier `f->names`. */
static const nb_formula *for_finder(const writer *w, const nb_formula *formula)
{
    const nb_subgoal *goal = w->state.subgoals;
    for (size_t i = 0; i < nb_hypothesis_count(goal); i++)
        nb_with_names(w->f, nb_hypothesis_at(goal, i).formula, 0);
    nb_with_names(w->f, nb_goal_of(goal), 0);
    return nb_with_names(w->f, formula, 0);
}

static nb_test_result test(const writer *w, const nb_formula *formula)
{
    const nb_finder_mark mark = nb_finder_here(w->f);
    const nb_test_result verdict = nb_test(w->f, for_finder(w, formula), 0);
    nb_finder_return(w->f, mark);
    return verdict;
}

static const char *written_value(nb_finder *f, const nb_term *variable)
{
    nb_fill_smallest(f, variable);
    const nb_term *value = nb_resolve(f->cx, variable);
    return nb_format(f->cx, value->argc > 0 ? "(%s)" : "%s", nb_written_term(f, value));
}

/* The `exists` tactic for the goal's first variable, or NULL. */
static const char *give_witness(const writer *w, const nb_formula *goal)
{
    nb_finder *f = w->f;
    const nb_finder_mark mark = nb_finder_here(f);
    goal = for_finder(w, goal);
    const nb_term *variable = nb_variable(f->cx, NB_LOGIC, NULL, goal->type, 0);
    const char *tactic = nb_satisfy(f, nb_instantiate(f->cx, goal->args[0], 1, &variable), 0, NULL)
                             ? nb_format(f->cx, "exists %s", written_value(f, variable))
                             : NULL;
    nb_undo_bindings(f, mark);
    return tactic;
}

static bool search_with_witness(writer *w, const nb_formula *goal)
{
    nb_finder *f = w->f;
    const nb_finder_mark mark = nb_finder_here(f);
    const char *witness;
    const bool found = nb_satisfy(f, for_finder(w, goal), 0, &witness);
    nb_undo_bindings(f, mark);
    return found && run(w, nb_format(f->cx, "search with %s", witness));
}

/* For where plain `search` fails: it analyses no cases, and may get lost in wrong guesses. */
static bool prove_by_form(writer *w, const nb_formula *goal)
{
    nb_ctx *cx = w->f->cx;
    const agenda none = {0};
    if (goal->kind == NB_OR)
        return close_by(w, none, test(w, goal->args[0]).value == NB_HOLDS ? "left" : "right");
    if (goal->kind == NB_EXISTS) {
        const char *tactic = give_witness(w, goal);
        return tactic && close_by(w, none, tactic);
    }
    if (goal->kind == NB_JUDGMENT)
        return search_with_witness(w, goal);
    const nb_definition *block =
        goal->kind == NB_ATOM ? nb_definition_of(w->f->theory, goal->args[0]) : NULL;
    NB_TRY(block);
    if (block->coinductive && goal->sign == NB_PLAIN && close_by(w, none, "coinduction"))
        return true;
    for (size_t i = 0; i < block->clauses.count; i++)
        if (nb_may_unify(cx, NB_LOGIC, block->clauses.at[i].head, goal->args[0]) &&
            close_by(w, none, nb_format(cx, "unfold %zu", i + 1)))
            return true;
    return false;
}

static bool search_to(writer *w, size_t height)
{
    return run(w, height <= USUAL_DEPTH ? "search" : nb_format(w->f->cx, "search %zu", height));
}

/* The `apply` tactic for an instance of the hypothesis that fails, or NULL. */
static const char *apply_failing_instance(const writer *w, nb_named_hypothesis hypothesis)
{
    nb_finder *f = w->f;
    nb_ctx *cx = f->cx;
    const nb_finder_mark mark = nb_finder_here(f);
    const nb_formula *formula = hypothesis.formula;
    nb_conjecture conjecture = {.conclusion = for_finder(w, formula)};
    nb_open_conjecture(f, &conjecture);
    nb_hunt hunt = nb_hunt_for(f, &conjecture);
    const size_t outer = nb_limit_to_test(f, formula);
    const bool found = nb_derive_deepening(&hunt.walk, conjecture.premises, conjecture.level);
    f->limit = outer;
    const char *tactic = found ? nb_format(cx, "apply %s", hypothesis.name->text) : NULL;
    size_t variables = 0;
    for (; formula->kind == NB_FORALL; variables++)
        formula = formula->args[0];
    for (; formula->kind == NB_NABLA; variables++)
        formula = formula->args[0];
    for (size_t i = 0; found && formula->kind == NB_IMPLIES; i++, formula = formula->args[1])
        tactic = nb_format(cx, "%s%s _", tactic, i == 0 ? " to" : "");
    for (size_t i = 0; found && i < variables; i++)
        tactic = nb_format(cx, "%s%s %s = %s", tactic, i == 0 ? " with" : ",",
                           conjecture.variables.at[i].name->text,
                           written_value(f, conjecture.variables.at[i].term));
    nb_undo_bindings(f, mark);
    return tactic;
}

typedef enum urgency { CONTRADICTORY, READY, GUESS, BLOCKED, UNIVERSAL, USELESS } urgency;

static urgency urgency_of_atom(const nb_finder *f, const nb_term *atom, bool has_context)
{
    nb_ctx *cx = f->cx;
    const nb_predicate *predicate = nb_predicate_of(f, atom);
    if (!predicate)
        return nb_head(atom)->kind == NB_NOMINAL ? READY : USELESS;
    const size_t choice = nb_branching(cx, predicate, atom, NB_EIGEN);
    const nb_term *head = nb_input_head(cx, predicate, atom);
    if (choice == 0 && !has_context)
        return CONTRADICTORY;
    if ((head && head->kind != NB_EIGEN) || (choice < 2 && !has_context))
        return READY;
    const nb_term *input = head ? atom->args[predicate->input] : NULL;
    for (size_t i = 0; input && input->kind == NB_APP && i < input->argc; i++)
        if (input->args[i]->kind != NB_NOMINAL)
            return BLOCKED;
    return GUESS;
}

static urgency urgency_of(const nb_finder *f, const nb_formula *formula)
{
    nb_ctx *cx = f->cx;
    const nb_term *const *parts = formula->args;
    switch (formula->kind) {
    case NB_FORALL:
    case NB_IMPLIES:
        return UNIVERSAL;
    case NB_ATOM:
        return urgency_of_atom(f, parts[0], false);
    case NB_JUDGMENT:
        if (nb_focus_of(formula))
            return nb_head(nb_focus_of(formula))->kind == NB_EIGEN ? USELESS : CONTRADICTORY;
        return urgency_of_atom(f, parts[1], !nb_is_call(parts[0], cx->store->nil, 0));
    case NB_EQUAL: {
        const nb_checkpoint start = nb_checkpoint_here(cx);
        const nb_outcome outcome = nb_unify(&(nb_unifier){.cx = cx}, parts[0], parts[1], NULL);
        nb_backtrack(cx, start);
        return outcome == NB_OUTSIDE ? BLOCKED : CONTRADICTORY;
    }
    default:
        return READY;
    }
}

/* `formula` under a quantifier for each of its nominals, or of its eigenvariables. */
static const nb_formula *quantified(nb_ctx *cx, nb_kind quantifier, const nb_formula *formula)
{
    nb_terms leaves = {0};
    nb_collect(cx, formula, quantifier == NB_NABLA ? NB_NOMINAL : NB_EIGEN, &leaves);
    nb_binders binders = {0};
    nb_terms indices = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        const nb_symbol *name = nb_numbered(cx, quantifier == NB_NABLA ? "x" : "X", 1, i + 1);
        NB_PUSH(cx, binders, (nb_binder){name, leaves.at[i]->type});
        NB_PUSH(cx, indices, nb_bound(cx, leaves.count - 1 - i));
    }
    formula = nb_replace(cx, formula, leaves.count, leaves.at, indices.at);
    return nb_make_block(cx, quantifier, binders, formula);
}

static const nb_formula *conjunction(nb_ctx *cx, nb_terms formulas)
{
    const nb_formula *all = formulas.at[0];
    for (size_t i = 1; i < formulas.count; i++)
        all = nb_connective(cx, NB_AND, all, formulas.at[i]);
    return all;
}

static const char *typed_text(const nb_finder *f, const nb_formula *formula)
{
    return nb_show_formula(f->cx, nb_exact_style(f, true),
                           nb_separate_binders(f->cx, formula, (nb_symbols){0}));
}

static bool is_among(nb_ctx *cx, const nb_formula *formula, nb_terms all)
{
    for (size_t i = 0; i < all.count; i++)
        if (nb_identical(cx, formula, all.at[i]))
            return true;
    return false;
}

/* The denial is a hypothesis: an induction hypothesis while it is being proved, and a lemma later. */
static bool apply_denial(writer *w, const nb_symbol *atom)
{
    const nb_subgoal *goal = w->state.subgoals;
    for (size_t i = 0; i < nb_hypothesis_count(goal); i++) {
        const nb_named_hypothesis lemma = nb_hypothesis_at(goal, i);
        if (nb_is_universal(lemma.formula) &&
            close_by(w, (agenda){0},
                     nb_format(w->f->cx, "apply %s to %s", lemma.name->text, atom->text)))
            return true;
    }
    return false;
}

static bool analyse_atom(writer *w, agenda rest, nb_named_hypothesis atom)
{
    nb_ctx *cx = w->f->cx;
    const nb_formula *denial = nb_connective(
        cx, NB_IMPLIES, nb_with_mark(cx, atom.formula, (nb_mark){0}), nb_truth(cx, false));
    denial = quantified(cx, NB_FORALL, quantified(cx, NB_NABLA, denial));
    const bool is_loop = is_among(cx, denial, w->loops->denials);
    if (is_loop && apply_denial(w, atom.name))
        return true;
    const history *earlier = w->analysed;
    for (const history *at = earlier; at && !is_loop; at = at->previous) {
        if (nb_size_of(at->denial) != nb_size_of(denial) || !nb_identical(cx, at->denial, denial))
            continue;
        if (test(w, denial).value != NB_HOLDS)
            break;
        NB_PUSH(cx, w->loops->denials, denial);
        w->loops->grown = true;
        return false;
    }
    w->analysed = &(history){denial, earlier};
    const bool closed = close_by(w, rest, nb_format(cx, "case %s", atom.name->text));
    w->analysed = earlier;
    return closed;
}

static bool use_hypotheses(writer *w, agenda pending)
{
    nb_ctx *cx = w->f->cx;
    nb_named_hypothesis best = {0};
    urgency most = USELESS;
    for (size_t i = 0; i < pending.count && most != CONTRADICTORY; i++) {
        const nb_named_hypothesis hypothesis = {
            pending.at[i], .formula = nb_hypothesis_named(w->state.subgoals, pending.at[i])};
        const urgency own = hypothesis.formula ? urgency_of(w->f, hypothesis.formula) : USELESS;
        if (own < most) {
            best = hypothesis;
            most = own;
        }
    }
    NB_TRY(best.name);
    agenda rest = {0};
    for (size_t i = 0; i < pending.count; i++)
        if (pending.at[i] != best.name)
            NB_PUSH(cx, rest, pending.at[i]);
    if (most == READY && nb_kind_is_atomic(best.formula->kind) && w->f->has_met_loop)
        return analyse_atom(w, rest, best);
    if (most != UNIVERSAL)
        return close_by(w, rest, nb_format(cx, "case %s", best.name->text));
    const char *tactic = apply_failing_instance(w, best);
    return tactic ? close_by(w, rest, tactic) : use_hypotheses(w, rest);
}

static bool close_subgoal(writer *w, agenda pending)
{
    nb_guard(w->f->cx);
    const nb_formula *goal = nb_goal_of(w->state.subgoals);
    if (nb_is_universal(goal))
        return close_by(w, pending, "intros");
    if (goal->kind == NB_AND)
        return close_by(w, pending, "split");
    if (goal->kind == NB_FALSE)
        return use_hypotheses(w, pending);
    const nb_test_result verdict = test(w, goal);
    const bool holds = verdict.value == NB_HOLDS;
    if ((holds || pending.count > 0) && search_to(w, holds ? verdict.height : 0))
        return true;
    /* The test takes an eigenvariable for a constant, though a hypothesis may give it a value. */
    if ((!holds || (goal->flags & NB_HAS_EIGEN)) && use_hypotheses(w, pending))
        return true;
    return holds && prove_by_form(w, goal);
}

static bool prove_denials(writer *w)
{
    nb_ctx *cx = w->f->cx;
    const nb_terms denials = w->loops->denials;
    const char *induction = "induction on";
    for (size_t i = 0; i < denials.count; i++)
        induction = nb_format(cx, "%s 1", induction);
    NB_TRY(run(w, nb_format(cx, "assert 0 %s", typed_text(w->f, conjunction(cx, denials)))));
    NB_TRY(run(w, induction) && close_subgoal(w, (agenda){0}));
    return denials.count == 1 || run(w, "case H1");
}

static bool prove_statement(writer *w, const nb_symbol *name, const nb_formula *statement)
{
    nb_finder *f = w->f;
    do {
        *w = (writer){.f = f, .loops = w->loops};
        w->loops->grown = false;
        NB_TRY(nb_start_proof(f->cx, f->theory, name, f->parameters, statement, &w->state));
        if ((w->loops->denials.count == 0 || prove_denials(w)) && close_subgoal(w, (agenda){0}))
            return true;
    } while (w->loops->grown && w->loops->denials.count <= MOST_LOOPS);
    return false;
}

static const char *script_text(const writer *w, const nb_formula *statement)
{
    enum { WIDTH = 80 };
    const nb_finder *f = w->f;
    nb_text text = {.cx = f->cx, .width = WIDTH};
    nb_text_add(&text, "Theorem ");
    nb_text_symbol(&text, w->state.name);
    for (size_t i = 0; i < f->parameters.count; i++) {
        nb_text_add(&text, i == 0 ? " [" : ", ");
        nb_text_symbol(&text, f->parameters.at[i]);
    }
    nb_text_add(&text, f->parameters.count > 0 ? "] : " : " : ");
    nb_text_add(&text, typed_text(f, statement));
    nb_text_add(&text, ".");
    nb_text_newline(&text);
    NB_VECTOR(const char *) tactics = {0};
    for (const line *at = w->script; at; at = at->previous)
        NB_PUSH(f->cx, tactics, at->text);
    nb_text_open(&text, 0);
    for (size_t i = tactics.count; i-- > 0;) {
        nb_text_add(&text, tactics.at[i]);
        nb_text_add(&text, ".");
        if (i > 0)
            nb_text_gap(&text);
    }
    nb_text_close(&text);
    return nb_text_finish(&text);
}

bool nb_confirm(nb_finder *f, nb_terms formulas, nb_confirmation *confirmation)
{
    nb_ctx *cx = f->cx;
    const nb_formula *statement =
        quantified(cx, NB_NABLA, nb_presentable(f, conjunction(cx, formulas)));
    const nb_symbol *name = nb_intern(cx, "counterexample");
    for (size_t number = 1; nb_find_theorem(f->theory, name); number++)
        name = nb_intern(cx, nb_format(cx, "counterexample%zu", number));

    /* The statement is closed, so the names and demands of the search mean nothing to its proof. */
    const nb_finder_mark mark = nb_finder_here(f);
    f->names = NULL;
    f->freshness = NULL;
    writer w = {.f = f, .loops = &(loops){.grown = false}};
    const nb_theory *larger;
    const bool proved =
        prove_statement(&w, name, statement) && nb_finish_proof(cx, &w.state, &larger);
    if (!proved) {
        nb_finder_return(f, mark);
        return false;
    }
    nb_undo_bindings(f, mark);
    *confirmation =
        (nb_confirmation){script_text(&w, statement), nb_find_theorem(larger, name)->assumptions};
    return true;
}
