#include "automation/auto/contexts.h"

#include "automation/auto/library.h"
#include "derived/rules.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/definition.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/block.h"

enum { MOST_GUESSES = 200 };

typedef struct guesser {
    nb_ctx *cx;
    const nb_theory *theory;
    nb_symbols constants; /* Those of the goal, and of the clauses that they lead to. */
    nb_types name_types;
    nb_terms guesses;
    size_t variables_made;
} guesser;

/* A clause of a context predicate, with a variable for each of its variables and nablas. */
typedef struct extension {
    const nb_term *head;
    nb_terms names;      /* The variables for its nablas. */
    nb_terms conditions; /* The other atoms of its body. */
} extension;

typedef struct context {
    const nb_term *atom; /* The predicate, applied to variables. */
    NB_VECTOR(extension) extensions;
} context;

/* Building statements */

static const nb_term *new_variable(guesser *g, const char *stem, const nb_type *type)
{
    const char *name = nb_format(g->cx, "%s%zu", stem, ++g->variables_made);
    return nb_variable(g->cx, NB_EIGEN, nb_intern(g->cx, name), type, 0);
}

static const nb_term *applied_to_variables(guesser *g, const nb_symbol *name, const nb_type *type)
{
    nb_terms args = {0};
    for (const nb_type *rest = type; rest->kind == NB_TYPE_ARROW; rest = rest->args[1])
        NB_PUSH(g->cx, args, new_variable(g, "X", rest->args[0]));
    return nb_apply(g->cx, nb_constant(g->cx, name, type), args.count, args.at);
}

static const nb_formula *quantified(nb_ctx *cx, nb_kind kind, nb_terms leaves,
                                    const nb_formula *body)
{
    nb_binders binders = {0};
    nb_terms indices = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        NB_PUSH(cx, binders, nb_binder_of(leaves.at[i]));
        NB_PUSH(cx, indices, nb_bound(cx, leaves.count - 1 - i));
    }
    return nb_make_block(cx, kind, binders,
                         nb_replace(cx, body, leaves.count, leaves.at, indices.at));
}

/* Those of `term` that `known` lacks. */
static nb_terms variables_beyond(nb_ctx *cx, const nb_term *term, const nb_term *known)
{
    nb_terms all = {0};
    if (known)
        nb_collect(cx, known, NB_EIGEN, &all);
    const size_t first = all.count;
    nb_collect(cx, term, NB_EIGEN, &all);
    return first == all.count ? (nb_terms){0}
                              : NB_BORROWED(nb_terms, all.at + first, all.count - first);
}

/* Either may be NULL. */
static const nb_formula *joined(nb_ctx *cx, nb_kind kind, const nb_formula *left,
                                const nb_formula *right)
{
    if (!left || !right)
        return left ? left : right;
    return nb_connective(cx, kind, left, right);
}

static const nb_formula *plain(nb_ctx *cx, const nb_term *atom)
{
    return nb_atom(cx, atom, (nb_mark){0});
}

static const nb_formula *equation(nb_ctx *cx, const nb_term *left, const nb_term *right)
{
    return nb_equation(cx, nb_type_of(cx, left, NULL), left, right);
}

static const nb_formula *membership(nb_ctx *cx, const nb_term *entry, const nb_term *list)
{
    const nb_type *type = nb_type_of(cx, list, NULL);
    type = nb_type_arrow(cx, type->args[0], nb_type_arrow(cx, type, cx->store->prop));
    return plain(cx, nb_apply(cx, nb_constant(cx, cx->store->member, type), 2,
                              (const nb_term *[]){entry, list}));
}

static void guess(guesser *g, const nb_formula *formula)
{
    nb_ctx *cx = g->cx;
    formula = quantified(cx, NB_FORALL, variables_beyond(cx, formula, NULL), formula);
    for (size_t i = 0; i < g->guesses.count; i++)
        if (nb_identical(cx, g->guesses.at[i], formula))
            return;
    if (g->guesses.count < MOST_GUESSES)
        NB_PUSH(cx, g->guesses, formula);
}

static void guess_under(guesser *g, const context *c, const nb_formula *premise,
                        const nb_formula *conclusion)
{
    guess(g, joined(g->cx, NB_IMPLIES, plain(g->cx, c->atom),
                    joined(g->cx, NB_IMPLIES, premise, conclusion)));
}

/* Reading a context predicate */

static bool is_list(const nb_ctx *cx, const nb_type *type)
{
    return type->kind == NB_TYPE_CONSTRUCTOR && type->name == cx->store->list;
}

static void add_name_type(guesser *g, const nb_type *type)
{
    for (size_t i = 0; i < g->name_types.count; i++)
        if (g->name_types.at[i] == type)
            return;
    NB_PUSH(g->cx, g->name_types, type);
}

/* How many nablas the variable with that index is applied to in `term`. */
static size_t raised_over(nb_ctx *cx, const nb_term *term, size_t index, size_t nablas,
                          size_t depth)
{
    nb_guard(cx);
    size_t count = 0;
    if (nb_head(term)->kind == NB_BOUND && nb_head(term)->index == index + depth)
        while (count < term->argc && term->args[count]->kind == NB_BOUND &&
               term->args[count]->index - depth < nablas)
            count++;
    for (size_t i = 0; count == 0 && i < term->argc; i++)
        count = raised_over(cx, term->args[i], index, nablas, depth + nb_binds(term));
    return count;
}

/* A variable applied to nablas becomes a plain variable, so that equations stay patterns. */
static extension open_clause(guesser *g, const nb_clause *clause)
{
    nb_ctx *cx = g->cx;
    extension e = {0};
    nb_terms values = {0};
    for (size_t i = 0; i < clause->variables.count; i++) {
        const nb_type *type = clause->variables.at[i].type;
        const size_t index = clause->nablas.count + clause->variables.count - 1 - i;
        const size_t raised = raised_over(cx, clause->head, index, clause->nablas.count, 0);
        NB_PUSH(
            cx, values,
            nb_abstraction(cx, type, raised, new_variable(g, "Y", nb_type_after(type, raised))));
    }
    for (size_t i = 0; i < clause->nablas.count; i++) {
        NB_PUSH(cx, e.names, new_variable(g, "N", clause->nablas.at[i].type));
        add_name_type(g, clause->nablas.at[i].type);
    }
    e.head = nb_clause_head(cx, clause, values.at, e.names.at);
    nb_flatten(cx, nb_instantiate(cx, clause->body, values.count, values.at), NB_AND,
               &e.conditions);
    return e;
}

/* False unless some clause puts an entry before a list of `o`, or has a nabla and a list. */
static bool read_context(guesser *g, const nb_symbol *name, context *c)
{
    nb_ctx *cx = g->cx;
    const nb_declaration *declaration = nb_find_constant(g->theory, name);
    const nb_definition *block = declaration->definition;
    NB_TRY(block && !block->coinductive && block->parameters.count == 0);
    bool has_nabla = false;
    bool extends = false;
    for (size_t i = 0; i < block->clauses.count; i++) {
        const nb_term *head = block->clauses.at[i].head;
        has_nabla |= block->clauses.at[i].nablas.count > 0;
        for (size_t j = 0; nb_head(head)->name == name && j < head->argc; j++)
            extends |= nb_is_call(head->args[j], cx->store->cons, 2) &&
                       nb_head(head->args[j]->args[0])->kind == NB_CONSTANT &&
                       (has_nabla || nb_head(head->args[j])->type->args[0] == cx->store->o);
    }
    NB_TRY(extends);
    *c = (context){applied_to_variables(g, name, declaration->type), .extensions = {0}};
    for (size_t i = 0; i < block->clauses.count; i++)
        if (nb_head(block->clauses.at[i].head)->name == name)
            NB_PUSH(cx, c->extensions, open_clause(g, &block->clauses.at[i]));
    return true;
}

static nb_terms entries_at(nb_ctx *cx, const extension *e, size_t position)
{
    const nb_term *list = e->head->args[position];
    return nb_is_call(list, cx->store->cons, 2) ? nb_context_read(cx, list).entries : (nb_terms){0};
}

/* The guesses */

/* What comes with an entry: those that the clause puts in the other lists and, with `conditions`,
 * what its body says of their variables. */
static const nb_formula *company_of(guesser *g, const context *c, const extension *e,
                                    const nb_term *entry, bool conditions)
{
    nb_ctx *cx = g->cx;
    const nb_formula *all = NULL;
    const nb_formula *mentioned = equation(cx, entry, entry);
    for (size_t i = 0; i < c->atom->argc; i++) {
        const nb_terms others = entries_at(cx, e, i);
        for (size_t j = 0; j < others.count; j++)
            if (others.at[j] != entry)
                all = joined(cx, NB_AND, all, membership(cx, others.at[j], c->atom->args[i]));
    }
    mentioned = joined(cx, NB_AND, mentioned, all);
    for (size_t i = 0; conditions && i < e->conditions.count; i++)
        if (nba_atom_of(e->conditions.at[i]) &&
            variables_beyond(cx, e->conditions.at[i], mentioned).count == 0)
            all = joined(cx, NB_AND, all, e->conditions.at[i]);
    return all;
}

static void guess_membership(guesser *g, const context *c, size_t position, bool company,
                             bool conditions)
{
    nb_ctx *cx = g->cx;
    const nb_term *list = c->atom->args[position];
    const nb_term *member = new_variable(g, "E", list->type->args[0]);
    const nb_formula *premise = membership(cx, member, list);
    const nb_formula *known = joined(cx, NB_AND, plain(cx, c->atom), premise);
    const nb_formula *cases = NULL;
    for (size_t i = 0; i < c->extensions.count; i++) {
        const nb_terms entries = entries_at(cx, &c->extensions.at[i], position);
        for (size_t j = 0; j < entries.count; j++) {
            const nb_formula *body = equation(cx, member, entries.at[j]);
            if (company)
                body = joined(cx, NB_AND, body,
                              company_of(g, c, &c->extensions.at[i], entries.at[j], conditions));
            cases = joined(cx, NB_OR, cases,
                           quantified(cx, NB_EXISTS, variables_beyond(cx, body, known), body));
        }
    }
    guess_under(g, c, premise, cases ? cases : nb_truth(cx, false));
}

static void guess_not_constructors(guesser *g, const context *c, const nb_formula *member,
                                   const nb_term *name)
{
    nb_ctx *cx = g->cx;
    for (size_t i = 0; i < g->constants.count; i++) {
        const nb_type *type = nb_find_constant(g->theory, g->constants.at[i])->type;
        if (nb_type_result(type) != name->type || (type->flags & NB_HAS_PARAMETER))
            continue;
        const nb_term *term = applied_to_variables(g, g->constants.at[i], type);
        guess_under(g, c, nb_replace(cx, member, 1, &name, &term), nb_truth(cx, false));
    }
}

static void guess_uniqueness(guesser *g, const context *c, const nb_formula *member,
                             const nb_term *name)
{
    nb_ctx *cx = g->cx;
    const nb_terms others = variables_beyond(cx, member->args[0]->args[0], name);
    nb_terms twins = {0};
    const nb_formula *equal = NULL;
    for (size_t i = 0; i < others.count; i++) {
        NB_PUSH(cx, twins, new_variable(g, "Z", others.at[i]->type));
        equal = joined(cx, NB_AND, equal, equation(cx, others.at[i], twins.at[i]));
    }
    const nb_formula *twin = nb_replace(cx, member, others.count, others.at, twins.at);
    if (equal)
        guess_under(g, c, member, joined(cx, NB_IMPLIES, twin, equal));
}

static void guess_about_names(guesser *g, const context *c, size_t position)
{
    nb_ctx *cx = g->cx;
    for (size_t i = 0; i < c->extensions.count; i++) {
        const extension *e = &c->extensions.at[i];
        const nb_terms entries = entries_at(cx, e, position);
        for (size_t j = 0; j < entries.count; j++) {
            const nb_formula *member = membership(cx, entries.at[j], c->atom->args[position]);
            for (size_t k = 0; k < e->names.count; k++) {
                if (variables_beyond(cx, e->names.at[k], member).count > 0)
                    continue;
                guess_not_constructors(g, c, member, e->names.at[k]);
                guess_uniqueness(g, c, member, e->names.at[k]);
            }
        }
    }
}

/* For the predicates that no entry mentions. The ones that the goal leads to last come first, since
 * the others may use them. */
static void guess_independence(guesser *g, const context *c, size_t position)
{
    nb_ctx *cx = g->cx;
    nb_symbols assumed = {0};
    for (size_t i = 0; i < c->extensions.count; i++)
        nba_add_constants(cx, c->extensions.at[i].head->args[position], &assumed);
    for (size_t i = g->constants.count; i-- > 0;) {
        const nb_declaration *predicate = nb_find_constant(g->theory, g->constants.at[i]);
        if (predicate->rules.count == 0 || (predicate->type->flags & NB_HAS_PARAMETER) ||
            nb_symbols_have(&assumed, predicate->name))
            continue;
        const nb_term *goal = applied_to_variables(g, predicate->name, predicate->type);
        guess_under(g, c, nb_judgment(cx, c->atom->args[position], NULL, goal, (nb_mark){0}),
                    nb_judgment(cx, cx->store->empty_context, NULL, goal, (nb_mark){0}));
    }
}

/* forall L E, nabla x, member (E x) L -> exists F, E = y\ F */
static void guess_pruning(guesser *g, const nb_type *name_type, const nb_type *list_type)
{
    nb_ctx *cx = g->cx;
    const nb_term *name = new_variable(g, "x", name_type);
    const nb_term *entry = new_variable(g, "E", nb_type_arrow(cx, name_type, list_type->args[0]));
    const nb_term *pruned = new_variable(g, "F", list_type->args[0]);
    const nb_formula *body = nb_connective(
        cx, NB_IMPLIES,
        membership(cx, nb_apply(cx, entry, 1, &name), new_variable(g, "L", list_type)),
        quantified(cx, NB_EXISTS, NB_BORROWED(nb_terms, &pruned, 1),
                   equation(cx, entry, nb_abstraction(cx, entry->type, 1, pruned))));
    guess(g, quantified(cx, NB_NABLA, NB_BORROWED(nb_terms, &name, 1), body));
}

static void guess_about_list(guesser *g, const context *c, size_t position)
{
    const nb_type *type = c->atom->args[position]->type;
    for (size_t i = 0; i < g->name_types.count; i++)
        guess_pruning(g, g->name_types.at[i], type);
    guess_membership(g, c, position, true, true);
    guess_membership(g, c, position, true, false);
    guess_membership(g, c, position, false, false);
    guess_about_names(g, c, position);
    if (type == g->cx->store->olist)
        guess_independence(g, c, position);
}

static void find_name_types(guesser *g, const nb_term *term)
{
    nb_guard(g->cx);
    if (term->kind == NB_NABLA || nb_head(term)->kind == NB_NOMINAL)
        add_name_type(g, nb_head(term)->type);
    for (size_t i = 0; i < term->argc; i++)
        find_name_types(g, term->args[i]);
}

nb_terms nba_guess_context_lemmas(nba_search *s, nb_terms formulas)
{
    nb_ctx *cx = s->cx;
    guesser g = {cx, .theory = s->theory};
    for (size_t i = 0; i < formulas.count; i++) {
        nba_add_constants(cx, formulas.at[i], &g.constants);
        find_name_types(&g, formulas.at[i]);
    }
    const size_t stated = g.constants.count;
    const bool has_lists = nb_symbols_have(&g.constants, cx->store->member) ||
                           nb_symbols_have(&g.constants, cx->store->cons);
    for (size_t i = 0; has_lists && i < g.name_types.count; i++)
        guess_pruning(&g, g.name_types.at[i], cx->store->olist);
    for (size_t i = 0; i < g.constants.count; i++)
        nba_add_constants_of_clauses(cx, s->theory, g.constants.at[i], &g.constants);
    for (size_t i = 0; i < stated; i++) {
        context c;
        g.variables_made = 0;
        if (!read_context(&g, g.constants.at[i], &c))
            continue;
        for (size_t j = 0; j < c.atom->argc; j++)
            if (is_list(cx, c.atom->args[j]->type))
                guess_about_list(&g, &c, j);
    }
    return g.guesses;
}
