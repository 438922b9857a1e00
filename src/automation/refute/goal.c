/* Formulas and judgments taken apart into goals. */
#include "automation/refute/goal.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/judgment.h"

enum { LARGEST_GOAL = 5000 };

bool nb_look_at(nb_walk *walk, const nb_term **term, size_t nodes_per_step)
{
    *term = nb_resolve(walk->f->cx, *term);
    walk->f->steps += nb_size_of(*term) / nodes_per_step;
    return nb_size_of(*term) <= LARGEST_GOAL || nb_give_up(walk);
}

static void add(nb_ctx *cx, nb_open_goals *all, nb_open_goal model, const nb_term *term)
{
    model.term = term;
    NB_PUSH(cx, *all, nb_copy(cx, &model, sizeof model));
}

static const nb_term *open_nabla(nb_ctx *cx, nb_open_goal *model, const nb_symbol *label,
                                 const nb_type *type)
{
    return nb_variable(cx, NB_EIGEN, label, type, ++model->level);
}

void nb_add_judgment(nb_finder *f, nb_open_goals *all, nb_open_goal model, const nb_term *term)
{
    static const nb_predicate without_rules = {0};
    nb_ctx *cx = f->cx;
    nb_guard(cx);
    term = nb_expose(cx, term);
    if (nb_is_call(term, cx->store->implies, 2)) {
        model.context = nb_context_cons(cx, term->args[0], model.context);
        nb_add_judgment(f, all, model, term->args[1]);
    } else if (nb_is_call(term, cx->store->conjoin, 2)) {
        nb_add_judgment(f, all, model, term->args[0]);
        nb_add_judgment(f, all, model, term->args[1]);
    } else if (nb_is_call(term, cx->store->pi, 1)) {
        const nb_term *body = nb_expose(cx, term->args[0]);
        const nb_type *type = nb_type_head(nb_type_head(term->head->type)->args[0])->args[0];
        const nb_term *name =
            open_nabla(cx, &model, body->kind == NB_LAMBDA ? body->name : NULL, type);
        nb_add_judgment(f, all, model, nb_apply(cx, body, 1, &name));
    } else {
        model.predicate = nb_predicate_of(f, term);
        if (!model.predicate && nb_head(term)->kind != NB_LOGIC)
            model.predicate = &without_rules;
        add(cx, all, model, term);
    }
}

void nb_add_equations(nb_ctx *cx, nb_open_goals *all, nb_open_goal model, nb_terms equations)
{
    model.context = model.focus = NULL;
    for (size_t i = 0; i < equations.count; i++)
        if (!nb_equal(cx, equations.at[i]->args[0], equations.at[i]->args[1]))
            add(cx, all, model, equations.at[i]);
}

bool nb_add_formula(nb_finder *f, nb_open_goals *all, nb_open_goal model, const nb_formula *formula)
{
    nb_ctx *cx = f->cx;
    nb_guard(cx);
    const nb_term *const *parts = formula->args;
    switch (formula->kind) {
    case NB_TRUE:
    case NB_FALSE:
        return formula->kind == NB_TRUE;
    case NB_AND:
        return nb_add_formula(f, all, model, parts[0]) && nb_add_formula(f, all, model, parts[1]);
    case NB_EXISTS:
    case NB_NABLA: {
        const nb_term *value =
            formula->kind == NB_NABLA
                ? open_nabla(cx, &model, formula->name, formula->type)
                : nb_variable(cx, NB_LOGIC, formula->name, formula->type, model.level);
        return nb_add_formula(f, all, model, nb_instantiate(cx, parts[0], 1, &value));
    }
    case NB_EQUAL: {
        nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = true};
        const nb_outcome outcome = nb_unify(&unifier, parts[0], parts[1], NULL);
        f->steps += 1 + unifier.visited / NB_NODES_PER_STEP;
        nb_add_equations(cx, all, model, unifier.set_aside);
        return outcome == NB_UNIFIED;
    }
    case NB_JUDGMENT:
        model.context = parts[0];
        model.focus = nb_focus_of(formula);
        nb_add_judgment(f, all, model, parts[1]);
        return true;
    case NB_ATOM:
        model.predicate = nb_predicate_of(f, nb_expose(cx, parts[0]));
        add(cx, all, model, model.predicate ? nb_expose(cx, parts[0]) : formula);
        return true;
    default:
        add(cx, all, model, formula);
        return true;
    }
}

nb_open_goals nb_goals_before(nb_ctx *cx, nb_open_goals all, size_t position)
{
    nb_open_goals made = {NB_ARRAY(cx, nb_open_goal *, all.count + 4), position, all.count + 4};
    for (size_t i = 0; i < position; i++)
        made.at[i] = all.at[i];
    return made;
}
