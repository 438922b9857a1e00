#include "kernel/judgment.h"

#include "kernel/substitute.h"
#include "kernel/support.h"

nb_context nb_context_read(nb_ctx *cx, const nb_term *list)
{
    nb_context context = {0};
    for (list = nb_expose(cx, list); nb_is_call(list, cx->store->cons, 2);
         list = nb_expose(cx, list->args[1]))
        NB_PUSH(cx, context.entries, list->args[0]);
    context.tail = nb_is_call(list, cx->store->nil, 0) ? NULL : list;
    const nb_term **entries = context.entries.at;
    for (size_t i = 0, j = context.entries.count; i + 1 < j--; i++) {
        const nb_term *first = entries[i];
        entries[i] = entries[j];
        entries[j] = first;
    }
    return context;
}

const nb_term *nb_context_cons(nb_ctx *cx, const nb_term *entry, const nb_term *list)
{
    return nb_apply(cx, cx->store->context_cons, 2, (const nb_term *[]){entry, list});
}

const nb_term *nb_context_list(nb_ctx *cx, nb_context context)
{
    const nb_term *list = context.tail ? context.tail : cx->store->empty_context;
    for (size_t i = 0; i < context.entries.count; i++)
        list = nb_context_cons(cx, context.entries.at[i], list);
    return list;
}

const nb_term *nb_context_without_repeats(nb_ctx *cx, const nb_term *list)
{
    const nb_context context = nb_context_read(cx, list);
    nb_term_set kept = {0};
    for (size_t i = 0; i < context.entries.count; i++)
        nb_term_set_add(cx, &kept, context.entries.at[i]);
    if (kept.terms.count == context.entries.count)
        return list;
    return nb_context_list(cx, (nb_context){context.tail, kept.terms});
}

bool nb_context_includes(nb_ctx *cx, const nb_term *larger, const nb_term *smaller)
{
    if (larger == smaller)
        return true;
    const nb_context all = nb_context_read(cx, larger);
    const nb_context some = nb_context_read(cx, smaller);
    NB_TRY(!some.tail || (all.tail && nb_equal(cx, all.tail, some.tail)));
    nb_term_set present = {.terms = all.entries};
    for (size_t i = 0; i < some.entries.count; i++) {
        /* The set misses an entry that is there only up to η. */
        bool found = nb_term_set_has(cx, &present, some.entries.at[i]);
        for (size_t j = 0; !found && j < all.entries.count; j++)
            found = nb_equal(cx, all.entries.at[(i + j) % all.entries.count], some.entries.at[i]);
        NB_TRY(found);
    }
    return true;
}

const nb_formula *nb_membership(nb_ctx *cx, const nb_term *entry, const nb_term *list)
{
    const nb_term *args[] = {entry, list};
    return nb_atom(cx, nb_apply(cx, cx->store->context_member, 2, args), (nb_mark){0});
}

/* The type of x in `pi x\ G`. */
static const nb_type *pi_type(const nb_term *pi)
{
    assert(pi->kind == NB_APP && pi->argc == 1);
    return nb_type_head(nb_type_head(pi->head->type)->args[0])->args[0];
}

/* `earlier /\` the reducts of `{context |- goal}`, which has the focus and the mark of `model`. */
static const nb_formula *reduce_goal(nb_ctx *cx, const nb_formula *model, const nb_term *context,
                                     const nb_term *goal, bool quantified,
                                     const nb_formula *earlier)
{
    const nb_store *store = cx->store;
    const nb_term *focus = nb_focus_of(model);
    for (;;) {
        nb_guard(cx);
        const nb_term *top = nb_expose(cx, goal);
        if (nb_is_call(top, store->implies, 2)) {
            context = nb_context_cons(cx, top->args[0], context);
            goal = top->args[1];
        } else if (nb_is_call(top, store->conjoin, 2)) {
            earlier = reduce_goal(cx, model, context, top->args[0], quantified, earlier);
            goal = top->args[1];
        } else if (nb_is_call(top, store->pi, 1) && !quantified) {
            const nb_terms taken =
                nb_support(cx, nb_judgment(cx, context, focus, top, (nb_mark){0}));
            const nb_binders x = {&(nb_binder){.type = pi_type(top)}, 1, 0};
            goal = nb_apply(cx, nb_expose(cx, top->args[0]), 1, nb_fresh_nominals(cx, taken, x).at);
        } else {
            break;
        }
    }
    context = nb_context_without_repeats(cx, context);
    const bool unchanged = context == model->args[0] && goal == model->args[1];
    const nb_formula *last =
        unchanged ? model : nb_judgment(cx, context, focus, goal, nb_mark_of(model));
    return earlier ? nb_connective(cx, NB_AND, earlier, last) : last;
}

static const nb_term *reduce(nb_ctx *cx, const nb_term *formula, size_t depth, const void *unused)
{
    if (!(formula->flags & NB_HAS_JUDGMENT))
        return formula;
    if (formula->kind != NB_JUDGMENT)
        return nb_map_children(cx, formula, depth, reduce, unused);
    return reduce_goal(cx, formula, formula->args[0], formula->args[1], depth > 0, NULL);
}

const nb_formula *nb_reduce(nb_ctx *cx, const nb_formula *formula)
{
    return reduce(cx, formula, 0, NULL);
}

/* `rule` holds what lies above `clause`. Its vectors are shared, so each push must copy. */
static void add_rules(nb_ctx *cx, const nb_term *clause, nb_rule rule, nb_rules *rules)
{
    const nb_store *store = cx->store;
    NB_COPY_ON_PUSH(rule.variables);
    NB_COPY_ON_PUSH(rule.premises);
    for (;;) {
        nb_guard(cx);
        clause = nb_expose(cx, clause);
        if (nb_is_call(clause, store->implies, 2)) {
            NB_PUSH(cx, rule.premises, clause->args[0]);
            clause = clause->args[1];
        } else if (nb_is_call(clause, store->conjoin, 2)) {
            add_rules(cx, clause->args[0], rule, rules);
            NB_COPY_ON_PUSH(rule.variables);
            NB_COPY_ON_PUSH(rule.premises);
            clause = clause->args[1];
        } else if (nb_is_call(clause, store->pi, 1)) {
            const nb_term *body = nb_expose(cx, clause->args[0]);
            const nb_symbol *name = body->kind == NB_LAMBDA ? body->name : nb_intern(cx, "x");
            NB_PUSH(cx, rule.variables, (nb_binder){name, pi_type(clause)});
            NB_COPY_VECTOR(cx, rule.premises);
            for (size_t i = 0; i < rule.premises.count; i++)
                rule.premises.at[i] = nb_shift(cx, rule.premises.at[i], 1);
            clause = nb_eta_body(cx, body);
        } else {
            rule.head = clause;
            NB_PUSH(cx, *rules, rule);
            return;
        }
    }
}

nb_rules nb_rules_of(nb_ctx *cx, const nb_term *clause)
{
    nb_rules rules = {0};
    add_rules(cx, clause, (nb_rule){0}, &rules);
    return rules;
}

nb_rule nb_rule_instance(nb_ctx *cx, const nb_rule *rule, const nb_type_instance *instance)
{
    if (instance->count == 0 && !instance->translation)
        return *rule;
    nb_rule result = {nb_binders_instance(cx, rule->variables, instance),
                      .head = nb_instantiate_types(cx, rule->head, instance), .label = rule->label};
    for (size_t i = 0; i < rule->premises.count; i++)
        NB_PUSH(cx, result.premises, nb_instantiate_types(cx, rule->premises.at[i], instance));
    return result;
}
