/* The part that the left rules for equality, definitions and judgments share: unify, and apply the
 * unifier to the whole sequent. A case is dropped only on a clash. */
#include "kernel/step.h"
#include "kernel/substitute.h"
#include "kernel/support.h"

nb_attempt nb_attempt_begin(nb_step *step)
{
    return (nb_attempt){step, nb_checkpoint_here(step->cx),
                        .unifier = {.cx = step->cx, .solves = NB_EIGEN, .sets_aside = true}};
}

void nb_attempt_open(nb_attempt *attempt, nb_binders binders, nb_terms nominals)
{
    nb_ctx *cx = attempt->step->cx;
    for (size_t i = 0; i < binders.count; i++)
        NB_PUSH(cx, attempt->result.values,
                nb_raised_variable(cx, attempt->step->checker.theory, NB_EIGEN, binders.at[i], 0,
                                   nominals));
}

static bool abandon(const nb_attempt *attempt, const char *message)
{
    nb_backtrack(attempt->step->cx, attempt->start);
    return message == NULL || nb_fail(attempt->step->cx, "%s", message);
}

bool nb_attempt_unify(nb_attempt *attempt, const nb_term *left, const nb_term *right, bool *unified)
{
    attempt->result.left = left;
    attempt->result.right = right;
    const nb_outcome outcome = nb_unify(&attempt->unifier, left, right, NULL);
    *unified = outcome == NB_UNIFIED;
    if (outcome == NB_CLASH)
        return abandon(attempt, NULL);
    return *unified || abandon(attempt, "The cases depend on what a type parameter stands for");
}

/* Puts each of the variables at the heads of `terms` either in Σ or, if `reported`, in `bindings`. */
static unsigned sort_variables(nb_attempt *attempt, nb_terms terms, bool reported, nb_terms *kept)
{
    nb_ctx *cx = attempt->step->cx;
    unsigned flags = 0;
    for (size_t i = 0; i < terms.count; i++) {
        const nb_term *variable = nb_head(terms.at[i]);
        if (!nb_value_of(variable)) {
            NB_PUSH(cx, *kept, variable);
            flags |= variable->flags;
        } else if (reported) {
            NB_PUSH(cx, attempt->result.bindings, (nb_binding){variable, nb_resolve(cx, variable)});
        }
    }
    return flags;
}

static void settle_types(nb_ctx *cx, nb_terms terms)
{
    for (size_t i = 0; i < terms.count; i++)
        nb_settle_type(cx, nb_head(terms.at[i]));
}

bool nb_attempt_end(nb_attempt *attempt, nb_terms results, nb_cases *cases)
{
    const nb_step *step = attempt->step;
    nb_ctx *cx = step->cx;
    nb_case *result = &attempt->result;
    result->made = attempt->unifier.made;
    result->equations = attempt->unifier.set_aside.count;
    result->results = results.count;
    settle_types(cx, result->values);
    settle_types(cx, result->made);

    nb_terms added = {0};
    for (size_t i = result->equations; i-- > 0;)
        NB_PUSH(cx, added, attempt->unifier.set_aside.at[i]);
    for (size_t i = 0; i < results.count; i++)
        NB_PUSH(cx, added, results.at[i]);
    nb_sequent *sequent =
        nb_sequent_splice(cx, step->sequent, step->which, 1, added.count, added.at);
    nb_hypothesis *hypotheses =
        nb_copy(cx, sequent->hypotheses, sequent->size * sizeof *hypotheses);
    unsigned flags = 0;
    for (size_t i = 0; i < sequent->size; i++) {
        hypotheses[i].formula = nb_resolve(cx, hypotheses[i].formula);
        flags |= hypotheses[i].formula->flags;
    }
    sequent->hypotheses = hypotheses;
    sequent->goal = nb_resolve(cx, sequent->goal);
    if (result->left) {
        result->left = nb_resolve(cx, result->left);
        result->right = nb_resolve(cx, result->right);
        flags |= result->left->flags;
    }

    const size_t most = step->sequent->variables.count + result->raised.count +
                        result->values.count + result->made.count;
    sequent->variables = (nb_terms){NB_ARRAY(cx, const nb_term *, most), 0, most};
    sort_variables(attempt, step->sequent->variables, true, &sequent->variables);
    sort_variables(attempt, result->raised, true, &sequent->variables);
    flags |= sort_variables(attempt, result->values, false, &sequent->variables);
    flags |= sort_variables(attempt, result->made, false, &sequent->variables);
    if ((flags | sequent->goal->flags) & NB_HAS_UNKNOWN_TYPE)
        return abandon(attempt, "Unification does not determine the types in a polymorphic clause");

    nb_trail_undo(cx, attempt->start.trail);
    result->sequent = sequent;
    NB_PUSH(cx, *cases, *result);
    return true;
}

bool nb_step_end_with_cases(nb_step *step, nb_cases found, nb_cases *cases)
{
    const nb_sequent **premises = NB_ARRAY(step->cx, const nb_sequent *, found.count);
    for (size_t i = 0; i < found.count; i++)
        premises[i] = found.at[i].sequent;
    nb_step_end(step, found.count, premises);
    *cases = found;
    return true;
}
