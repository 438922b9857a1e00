#include "automation/auto.h"

#include "automation/auto/case_names.h"
#include "automation/auto/contexts.h"
#include "automation/auto/library.h"
#include "automation/auto/replay.h"
#include "automation/auto/report.h"
#include "automation/refute/refute.h"
#include "derived/rules.h"

/* The default budget takes about a second. `auto 0` has a twentieth of it. */
enum {
    DEFAULT_STEPS = 6000000,
    STEPS_OF_A_GUESS = 6000,
    LIBRARY_SIZE = 256,
    MOST_LEVELS = 15,
    MEMORY = 200 << 20,
};

typedef NB_VECTOR(nb_subgoal) nba_subgoals;

/* One call of either tactic. */
typedef struct call {
    nba_search s;
    const nb_settings *settings;
    const nb_ast_tactic *tactic;
    nba_branch root;
    nb_terms formulas; /* Of the subgoal. */
    bool guessed;
    nba_tactics found;
} call;

static bool prepare(call *c, const nb_proof_state *state)
{
    nba_search *s = &c->s;
    nb_ctx *cx = s->cx;
    const size_t times = c->tactic->has_number ? c->tactic->number : 1;
    s->theory = nb_proof_theory(state->proof);
    s->limit = times > 0 ? times * DEFAULT_STEPS : DEFAULT_STEPS / 20;
    s->memory_limit = cx->work.reserved + (times > 0 ? times : 1) * MEMORY;
    s->settings = *c->settings;
    s->settings.terse = true;
    s->settings.witnesses = false;
    s->settings.record = NULL;
    s->settings.steps = &s->search_steps;
    c->root = nba_first_branch(s, state);
    NB_PUSH(cx, c->formulas, nba_goal(&c->root));
    for (size_t i = 0; i < c->root.facts.count; i++)
        NB_PUSH(cx, c->formulas, c->root.facts.at[i].formula);
    /* Hypotheses are always in use, so naming one does no harm. */
    nb_names names = {0};
    for (size_t i = 0; i < c->tactic->names.count; i++)
        if (!nb_hypothesis_named(state->subgoals, c->tactic->names.at[i].symbol))
            NB_PUSH(cx, names, c->tactic->names.at[i]);
    nb_symbols lemmas = {0};
    NB_TRY(nb_resolve_lemmas(cx, s->theory, c->settings->hints, names, &lemmas));
    s->library = nba_relevant_lemmas(cx, s->theory, c->formulas,
                                     c->tactic->has_using ? &lemmas : NULL, LIBRARY_SIZE);
    return true;
}

/* NULL if it is false, or follows from what is known without induction. */
static const nba_script *prove_guess(call *c, const nb_formula *statement)
{
    nba_search *s = &c->s;
    const nb_proof_state *outer = &c->root.state;
    nb_proof_state state;
    if (!nb_start_proof(s->cx, s->theory, outer->name, nb_proof_parameters(outer->proof), statement,
                        &state))
        return NULL;
    const nba_branch b = nba_first_branch(s, &state);
    /* The premise after the context predicate, if there is one. */
    nba_action induction = {.kind = NB_TACTIC_INDUCTION};
    NB_PUSH(s->cx, induction.premises,
            nba_read_lemma(s->cx, NULL, statement)->premises.count > 1 ? 2 : 1);
    nba_plan plain = {NBA_PLAN_SUBGOAL, .branch = b};
    nba_plan *plan = nba_follow_plan(s, &plain, 1) ? NULL : nba_plan_induction(s, &b, &induction);
    return plan ? nba_follow_plan(s, plan, 2) : NULL;
}

static void add_context_lemmas(call *c)
{
    nba_search *s = &c->s;
    nb_ctx *cx = s->cx;
    const size_t limit = s->limit;
    const size_t end = s->steps + limit / 4 < limit ? s->steps + limit / 4 : limit;
    const nb_terms guesses = nba_guess_context_lemmas(s, c->formulas);
    c->guessed = true;
    for (size_t i = 0; i < guesses.count && s->steps < end; i++) {
        const nb_checkpoint start = nb_checkpoint_here(cx);
        s->limit = s->steps + STEPS_OF_A_GUESS * (1 + nb_size_of(guesses.at[i]) / 8);
        const nba_script *proof = prove_guess(c, guesses.at[i]);
        if (!proof) {
            nb_backtrack(cx, start);
            continue;
        }
        nba_lemma *lemma = nba_read_lemma(cx, NULL, guesses.at[i]);
        lemma->proof = proof;
        NB_PUSH(cx, s->library, lemma);
        const nba_lemma **place = s->library.at + s->made_up++;
        memmove(place + 1, place, (s->library.count - s->made_up) * sizeof *place);
        *place = lemma;
    }
    s->limit = limit;
}

/* Most goals need no lemma that is made up, so those wait until a first attempt has failed. */
static const nba_script *follow(call *c, nba_plan *plan)
{
    if (!nba_follow_plan(&c->s, plan, 1) && !c->guessed)
        add_context_lemmas(c);
    return nba_follow_plan(&c->s, plan, MOST_LEVELS);
}

/* Runs, with the user's settings, what the script comes to. */
static bool run_script(call *c, const nba_script *script, nb_proof_state *state)
{
    nb_ctx *cx = c->s.cx;
    c->found.at.count = 0;
    /* That is worth its time only if someone will read the script. */
    if (c->settings->record)
        script = nba_shorten(&c->s, state, script);
    if (!nba_replay(&c->s, *state, script, &c->found))
        return nb_fail(cx,
                       "A proof was found but could not be repeated, which is a bug in Nabella");
    for (size_t i = 0; i < c->found.at.count; i++)
        NB_TRY(nb_run_tactic(cx, c->settings, c->found.at.at[i], state));
    return true;
}

static bool note_counterexample(const call *c, const nb_proof_state *state)
{
    const char *note = c->settings->terse ? NULL : nb_refute_subgoal(c->s.cx, c->settings, state);
    return note && nb_add_note(c->s.cx, (nb_span){0}, "%s", note);
}

static bool run_auto(call *c, nb_proof_state *state)
{
    /* Making the plans costs more than most subgoals do. */
    const nba_script *script =
        nba_follow_plan(&c->s, &(nba_plan){NBA_PLAN_SUBGOAL, .branch = c->root}, 1);
    if (script)
        return run_script(c, script, state);
    nba_plan *plan = nba_plan_for(&c->s, &c->root);
    plan->parts.at[0]->next_level = 1;
    script = follow(c, plan);
    if (script)
        return run_script(c, script, state);
    return nba_fail_auto(&c->s, c->tactic, plan) || note_counterexample(c, state);
}

/* induct */

static const nb_subgoal *subgoal_of(const nba_plan *plan)
{
    return plan->branch.state.subgoals;
}

static bool is_named(const call *c, const nba_plan *subgoal, nb_name name)
{
    return nba_names_case(c->s.cx, c->s.theory, subgoal_of(subgoal)->origin, name.symbol);
}

static bool is_excepted(const call *c, const nba_plan *subgoal)
{
    for (size_t i = 0; i < c->tactic->exceptions.count; i++)
        if (is_named(c, subgoal, c->tactic->exceptions.at[i]))
            return true;
    return false;
}

static bool check_exception(const call *c, nba_plans cases, nb_name name)
{
    nb_ctx *cx = c->s.cx;
    nb_symbols known = {0};
    for (size_t i = 0; i < cases.count; i++) {
        if (is_named(c, cases.at[i], name))
            return true;
        const nb_symbol *own = nba_name_of_case(cx, c->s.theory, subgoal_of(cases.at[i])->origin);
        if (!nb_symbols_have(&known, own))
            NB_PUSH(cx, known, own);
    }
    nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "This induction has no case %s%s",
               name.symbol->text, known.count > 0 ? ". Its cases are" : "");
    for (size_t i = 0; i < known.count; i++)
        nb_extend_message(cx, "%s %s", i == 0 ? "" : ",", known.at[i]->text);
    return false;
}

static bool choose_induction(call *c, nba_action *induction)
{
    *induction = (nba_action){.kind = NB_TACTIC_INDUCTION};
    for (size_t i = 0; i < c->tactic->numbers.count; i++)
        NB_PUSH(c->s.cx, induction->premises, c->tactic->numbers.at[i]);
    if (induction->premises.count > 0)
        return true;
    nba_action *possible;
    const size_t count = nba_list_inductions(&c->s, nba_goal(&c->root), &possible);
    if (count != 1)
        return nb_fail(c->s.cx, "%s",
                       count == 0 ? "The goal has no premise to induct on"
                                  : "Say which premise to induct on, as in `induct 1`");
    *induction = possible[0];
    return true;
}

static bool run_steps(call *c, const nba_path *start, const nba_path *path, nb_proof_state *state)
{
    const nb_ast_tactic *tactic;
    return path == start ||
           (run_steps(c, start, path->previous, state) &&
            nba_run_action(c->s.cx, c->settings, &path->step->action, state, &tactic));
}

/* Takes the plan's own steps as they are, so that what is left does not depend on the search. */
static bool run_plan(call *c, const nba_plan *plan, nb_proof_state *state, nba_subgoals *left)
{
    nb_ctx *cx = c->s.cx;
    if (plan->script)
        return run_script(c, plan->script, state);
    NB_TRY(run_steps(c, plan->start, plan->branch.path, state));
    if (plan->kind == NBA_PLAN_SUBGOAL) {
        NB_PUSH(cx, *left, *state->subgoals);
        state->subgoals = state->subgoals->next;
        return true;
    }
    const nb_ast_tactic *tactic;
    NB_TRY(nba_run_action(cx, c->settings, &plan->step->action, state, &tactic));
    for (size_t i = 0; i < plan->parts.count; i++)
        NB_TRY(run_plan(c, plan->parts.at[i], state, left));
    return true;
}

static bool run_induct(call *c, nb_proof_state *state)
{
    nba_search *s = &c->s;
    nba_action induction;
    NB_TRY(choose_induction(c, &induction));
    nba_plan *plan = nba_plan_induction(s, &c->root, &induction);
    NB_TRY(plan);
    nba_plans cases = {0};
    nba_list_subgoals(s->cx, plan, false, &cases);
    for (size_t i = 0; i < c->tactic->exceptions.count; i++)
        NB_TRY(check_exception(c, cases, c->tactic->exceptions.at[i]));
    /* Each case has the whole budget, until one has failed. The others then get a tenth, which
     * is enough to tell the user what else to except. */
    const size_t budget = s->limit;
    nba_plans open = {0};
    for (size_t i = 0; i < cases.count; i++) {
        s->limit = s->steps + (open.count > 0 ? budget / 10 : budget);
        if (!is_excepted(c, cases.at[i]) && !follow(c, cases.at[i]))
            NB_PUSH(s->cx, open, cases.at[i]);
    }
    if (open.count > 0)
        return nba_fail_induct(s, c->tactic, &induction, open) || note_counterexample(c, state);
    nba_subgoals left = {0};
    NB_TRY(run_plan(c, plan, state, &left));
    for (size_t i = left.count; i-- > 0;) {
        left.at[i].next = state->subgoals;
        left.at[i].case_name = nba_name_of_case(s->cx, s->theory, left.at[i].origin);
        state->subgoals = &left.at[i];
    }
    return true;
}

bool nb_automate(nb_ctx *cx, const nb_settings *settings, const nb_ast_tactic *tactic,
                 nb_proof_state *state)
{
    call c = {{.cx = cx}, settings, .tactic = tactic};
    nb_proof_state result = *state;
    NB_TRY(prepare(&c, state));
    const nb_listener listener = cx->listener;
    cx->listener = (nb_listener){0};
    const bool proved = (tactic->kind == NB_TACTIC_AUTO ? run_auto : run_induct)(&c, &result);
    cx->listener = listener;
    NB_TRY(proved);
    *state = result;
    nba_report_lemmas(cx, tactic, c.found.lemmas);
    return true;
}
