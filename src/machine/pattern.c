#include "machine/pattern.h"

#include "machine/constraint.h"
#include "machine/reduce.h"
#include "machine/scope.h"

static bool is_application(nbm_cell term)
{
    return nbm_is(nbm_word(term), NBM_APPLICATION);
}

static nbm_cell function_of(nbm_cell application)
{
    return nbm_follow(nbm_at(application)[1]);
}

/* The scoped constant that `term` is, up to η; or 0. */
static nbm_cell as_constant(nbm_machine *m, nbm_cell term)
{
    term = nbm_evaluate(m, term);
    if (!nbm_is_function(nbm_word(term)))
        return nbm_tag_of(term) == NBM_SCOPED ? term : 0;
    nb_guard(m->cx);
    const uint32_t outer = nbm_level(nbm_summary(term));
    uint32_t level = outer;
    while (nbm_is_function(nbm_word(term)))
        term = nbm_evaluate(m, nbm_apply(m, term, nbm_scoped(++level)));
    if (nbm_tag_of(nbm_head(term)) != NBM_SCOPED)
        return 0;
    for (; level > outer; level--, term = function_of(term))
        if (!is_application(term) || as_constant(m, nbm_at(term)[2]) != nbm_scoped(level))
            return 0;
    return nbm_tag_of(term) == NBM_SCOPED && nbm_level(term) <= outer ? term : 0;
}

/* Stacks the levels of the arguments, the first on top. False if one is no scoped constant. */
static bool stack_arguments(nbm_machine *m, nbm_cell term)
{
    const uint32_t closed = m->abstractions_closed;
    for (; is_application(term); term = function_of(term)) {
        const nbm_cell constant = as_constant(m, nbm_at(term)[2]);
        if (!constant || closed != m->abstractions_closed)
            return false;
        NBM_PUSH(m, m->cells, nbm_level(constant));
    }
    return true;
}

nbm_cell nbm_pattern_scope(nbm_machine *m, nbm_cell flexible)
{
    const size_t base = m->cells.count;
    nbm_cell scope = nbm_scope_of(nbm_head(flexible));
    if (!stack_arguments(m, flexible))
        scope = 0;
    while (scope && m->cells.count > base) {
        const uint32_t level = (uint32_t)m->cells.at[--m->cells.count];
        const nbm_cell larger = nbm_scope_with(m, scope, level);
        scope = larger == scope ? 0 : larger;
    }
    m->cells.count = base;
    return scope;
}

nbm_cell nbm_lift(nbm_machine *m, nbm_cell pattern, nbm_cell scope)
{
    if (!is_application(pattern))
        return pattern;
    const nbm_cell head = nbm_head(pattern);
    const nbm_cell lifted = nbm_successor(m, head, scope);
    const size_t base = m->cells.count;
    stack_arguments(m, pattern);
    nbm_cell summary = nbm_summary(head);
    nbm_cell value = 0;
    for (nbm_cell *hole = &value; m->cells.count > base; hole = &nbm_at(*hole)[1]) {
        const nbm_cell constant = nbm_scoped((uint32_t)m->cells.at[--m->cells.count]);
        *hole = nbm_node(m, nbm_header(NBM_ABSTRACTION, NBM_UNNAMED) | summary, lifted, constant);
        summary = nbm_join(summary, constant & NBM_SUMMARY);
    }
    nbm_change_to(m, nbm_at(head), value);
    return lifted;
}

nbm_cell nbm_evaluate_and_lift(nbm_machine *m, nbm_cell term)
{
    for (;;) {
        term = nbm_evaluate(m, term);
        if (!is_application(term) || !nbm_is_flexible(term))
            return term;
        const uint32_t closed = m->abstractions_closed;
        const nbm_cell scope = nbm_pattern_scope(m, term);
        if (closed == m->abstractions_closed)
            return scope ? nbm_lift(m, term, scope) : term;
    }
}

void nbm_unify_arguments_away(nbm_machine *m, nbm_cell left, nbm_cell right)
{
    const nbm_cell head = nbm_head(left);
    const nbm_cell own = nbm_scope_of(head);
    nbm_cell scope = own;
    bool same = true;
    for (nbm_cell rest = left; is_application(rest); rest = function_of(rest)) {
        const nbm_cell constant = as_constant(m, nbm_at(rest)[2]);
        if (constant == as_constant(m, nbm_at(right)[2]))
            scope = nbm_scope_with(m, scope, nbm_level(constant));
        else
            same = false;
        right = function_of(right);
    }
    if (same)
        return;
    nbm_assign(m, head, nbm_unbound_in(own)); /* It loses an argument, which wakes constraints. */
    nbm_lift(m, left, scope);
}
