/* The part of a linked program that proofs can use, in the logic that the kernel knows.
 *
 * A predicate is impure if a clause for it uses what that logic lacks, or mentions an impure
 * predicate. It is left out whole, since the kernel takes the clauses that it has for all there are.
 *
 * In the other clauses, the goals outside any `pi` or `=>` are worked off at once: `;` gives a clause
 * for each side, `sigma` a variable, and an equation its unifier. Further in, they stay as atoms, for
 * which the program gets clauses of the ordinary kind.
 */
#include "derived/unify.h"
#include "elab/module.h"
#include "elab/module_terms.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "syntax/prolog_literal.h"

#include <ctype.h>

/* One clause becomes at most so many; further disjunctions stay as goals. */
enum { MOST_CASES = 64 };

enum { LOGICAL_BUILTINS = NB_BUILTIN_SIGMA - NB_BUILTIN_TRUE + 1 };

typedef NB_VECTOR(size_t) numbers;

typedef struct purifier {
    nb_ctx *cx;
    const nb_linked_program *program;
    /* By the place of a constant in the program's: */
    const nb_impurity **impurities;
    numbers *users; /* The predicates whose clauses mention it. */
    /* The names of the logical built-ins, in the program and for the kernel. */
    const nb_symbol *from[LOGICAL_BUILTINS], *to[LOGICAL_BUILTINS];
    nb_program result;
} purifier;

static size_t place_of(const purifier *p, const nb_symbol *name)
{
    return nb_symbol_table_get(&p->program->constants.positions, name);
}

static const nb_notation_word *word_at(const purifier *p, size_t place)
{
    return p->program->constants.words.at[place - 1];
}

/* Purity */

/* NULL if the constant that heads `term` is no reason by itself. */
static const char *impurity_of(const purifier *p, const nb_term *term)
{
    nb_ctx *cx = p->cx;
    const nb_term *head = nb_head(term);
    const size_t place = place_of(p, head->name);
    const nb_builtin builtin = place ? word_at(p, place)->builtin : NB_NO_BUILTIN;
    nb_literal literal;
    if (nb_as_literal(cx, term, &literal) && literal.sort >= NB_LITERAL_NEGATIVE)
        return literal.sort == NB_LITERAL_REAL ? "uses a real number" : "uses a negative number";
    if ((head->name == cx->store->pi || builtin == NB_BUILTIN_SIGMA) &&
        nb_type_mentions(head->type->args[0]->args[0], cx->store->o))
        return "has a variable for goals or predicates";
    if (!builtin || nb_builtin_is_logical(builtin))
        return NULL;
    return nb_format(cx, builtin == NB_BUILTIN_COMMA ? "uses `%s` inside a term" : "uses `%s`",
                     nb_builtin_spelling(builtin));
}

/* Notes what the clause of `predicate` mentions, and gives the first reason for it to be impure. */
static const char *survey(purifier *p, const nb_term *term, size_t predicate)
{
    nb_guard(p->cx);
    const nb_term *head = nb_head(term);
    if (head->kind == NB_CONSTANT) {
        const char *reason = impurity_of(p, term);
        if (reason)
            return reason;
        numbers *users = &p->users[place_of(p, head->name)];
        if (nb_type_result(head->type) == p->cx->store->o &&
            (users->count == 0 || users->at[users->count - 1] != predicate))
            NB_PUSH(p->cx, *users, predicate);
    }
    for (size_t i = 0; i < term->argc; i++) {
        const char *reason = survey(p, term->args[i], predicate);
        if (reason)
            return reason;
    }
    return NULL;
}

static void find_impurities(purifier *p)
{
    nb_ctx *cx = p->cx;
    numbers found = {0};
    for (size_t i = 0; i < p->program->clauses.count; i++) {
        const nb_linked_clause *clause = &p->program->clauses.at[i];
        const size_t predicate = place_of(p, nb_predicate_of_clause(cx, clause->formula)->name);
        assert(predicate > 0);
        const char *reason =
            p->impurities[predicate] ? NULL : survey(p, clause->formula, predicate);
        if (!reason)
            continue;
        const nb_impurity impurity = {clause->span, word_at(p, predicate)->name, reason};
        p->impurities[predicate] = nb_copy(cx, &impurity, sizeof impurity);
        NB_PUSH(cx, found, predicate);
    }
    for (size_t i = 0; i < found.count; i++) {
        const numbers users = p->users[found.at[i]];
        for (size_t k = 0; k < users.count; k++) {
            if (!p->impurities[users.at[k]]) {
                p->impurities[users.at[k]] = p->impurities[found.at[i]];
                NB_PUSH(cx, found, users.at[k]);
            }
        }
    }
}

/* Clauses */

typedef struct goal_list {
    const nb_term *goal;
    const struct goal_list *next;
} goal_list;

/* A clause whose variables are eigenvariables. */
typedef struct expansion {
    purifier *p;
    const nb_symbol *label;
    const nb_term *head;
    nb_terms kept; /* The goals so far. */
    size_t cases;
} expansion;

static const goal_list *prepend(nb_ctx *cx, const nb_term *goal, const goal_list *next)
{
    return nb_copy(cx, &(goal_list){goal, next}, sizeof(goal_list));
}

/* A name that a script can write for a variable: `_x` is `X`, and `Type` is `Type1`. */
static const nb_symbol *script_name(nb_ctx *cx, const nb_symbol *name)
{
    char *text = nb_format(cx, "%s", name ? name->text + strspn(name->text, "_") : "");
    if (!isalpha((unsigned char)text[0]) || strpbrk(text, "<>&^"))
        return nb_intern(cx, "X");
    if (name->text[0] == '_')
        text[0] = (char)toupper((unsigned char)text[0]);
    for (nb_token_kind kind = NB_KEY_CLOSE; kind < NB_TOKEN_NAME; kind++)
        if (nb_token_spelling(kind) && strcmp(text, nb_token_spelling(kind)) == 0)
            return nb_intern(cx, nb_format(cx, "%s1", text));
    return nb_intern(cx, text);
}

static void add_variables(nb_ctx *cx, const nb_term *term, nb_terms *variables)
{
    if (!(term->flags & NB_HAS_EIGEN))
        return;
    nb_guard(cx);
    const nb_term *head = nb_head(term);
    size_t i = variables->count;
    while (head->kind == NB_EIGEN && i > 0 && variables->at[i - 1] != head)
        i--;
    if (head->kind == NB_EIGEN && i == 0)
        NB_PUSH(cx, *variables, head);
    for (i = 0; i < term->argc; i++)
        add_variables(cx, term->args[i], variables);
}

static void add_clause(purifier *p, const nb_term *formula, const nb_symbol *label)
{
    formula = nb_rename_constants(p->cx, formula, LOGICAL_BUILTINS, p->from, p->to);
    NB_PUSH(p->cx, p->result, (nb_program_clause){formula, label});
}

static void add_case(const expansion *e)
{
    nb_ctx *cx = e->p->cx;
    nb_terms parts = {0};
    nb_terms variables = {0};
    for (size_t i = 0; i <= e->kept.count; i++) {
        NB_PUSH(cx, parts, nb_resolve(cx, i == 0 ? e->head : e->kept.at[i - 1]));
        add_variables(cx, parts.at[i], &variables);
    }
    nb_rule rule = {.premises = NB_BORROWED(nb_terms, parts.at + 1, parts.count - 1)};
    const nb_term **indices = NB_ARRAY(cx, const nb_term *, variables.count);
    for (size_t i = 0; i < variables.count; i++) {
        const nb_term *variable = variables.at[i];
        NB_PUSH(cx, rule.variables, (nb_binder){script_name(cx, variable->name), variable->type});
        indices[i] = nb_bound(cx, variables.count - 1 - i);
    }
    for (size_t i = 0; i < parts.count; i++)
        parts.at[i] = nb_replace(cx, parts.at[i], variables.count, variables.at, indices);
    rule.head = parts.at[0];
    add_clause(e->p, nb_rule_formula(cx, &rule), e->label);
}

/* False if the equation has no solution. One outside the pattern fragment is kept. */
static bool solve_equation(expansion *e, const nb_term *equation)
{
    nb_ctx *cx = e->p->cx;
    const size_t trail = nb_trail_here(cx);
    nb_unifier unifier = {.cx = cx};
    const nb_outcome outcome = nb_unify(&unifier, equation->args[0], equation->args[1], NULL);
    if (outcome != NB_UNIFIED || unifier.set_aside.count > 0) {
        nb_trail_undo(cx, trail);
        NB_PUSH(cx, e->kept, equation);
    }
    return outcome != NB_CLASH;
}

static void expand(expansion *e, const goal_list *goals)
{
    nb_ctx *cx = e->p->cx;
    const size_t trail = nb_trail_here(cx);
    const size_t kept = e->kept.count;
    bool possible = true;
    while (possible && goals) {
        nb_guard(cx);
        const nb_term *goal = goals->goal;
        const nb_builtin builtin = nb_builtin_of(e->p->program, goal);
        goals = goals->next;
        if (nb_is_call(goal, cx->store->conjoin, 2)) {
            goals = prepend(cx, goal->args[0], prepend(cx, goal->args[1], goals));
        } else if (builtin == NB_BUILTIN_OR && e->cases < MOST_CASES) {
            e->cases++;
            expand(e, prepend(cx, goal->args[0], goals));
            goals = prepend(cx, goal->args[1], goals);
        } else if (builtin == NB_BUILTIN_SIGMA) {
            const nb_term *lambda = goal->args[0];
            const nb_term *variable = nb_variable(cx, NB_EIGEN, lambda->name, lambda->type, 0);
            goals = prepend(cx, nb_apply(cx, lambda, 1, &variable), goals);
        } else if (builtin == NB_BUILTIN_EQUAL) {
            possible = solve_equation(e, goal);
        } else if (builtin == NB_BUILTIN_FAIL) {
            possible = false;
        } else if (builtin != NB_BUILTIN_TRUE) {
            NB_PUSH(cx, e->kept, goal);
        }
    }
    if (possible)
        add_case(e);
    e->kept.count = kept;
    nb_trail_undo(cx, trail);
}

static void translate_clause(purifier *p, const nb_linked_clause *clause)
{
    nb_ctx *cx = p->cx;
    if (!clause->teyjus) {
        NB_PUSH(cx, p->result, (nb_program_clause){clause->formula, clause->label});
        return;
    }
    const nb_rule rule = nb_rules_of(cx, clause->formula).at[0];
    const size_t count = rule.variables.count;
    const nb_term **values = NB_ARRAY(cx, const nb_term *, count);
    for (size_t i = 0; i < count; i++)
        values[i] =
            nb_variable(cx, NB_EIGEN, rule.variables.at[i].name, rule.variables.at[i].type, 0);
    const goal_list *goals = NULL;
    for (size_t i = rule.premises.count; i-- > 0;)
        goals = prepend(cx, nb_instantiate(cx, rule.premises.at[i], count, values), goals);
    expand(&(expansion){p, clause->label, nb_instantiate(cx, rule.head, count, values), .cases = 1},
           goals);
}

/* true.   X = X.   A ; B :- A.   A ; B :- B.   sigma F :- F X. */
static void define_builtins(purifier *p)
{
    nb_ctx *cx = p->cx;
    const nb_term *constants[NB_BUILTIN_SIGMA + 1];
    for (nb_builtin i = NB_BUILTIN_TRUE; i <= NB_BUILTIN_SIGMA; i++)
        constants[i] =
            nb_constant(cx, p->program->builtin_words[i]->name, p->program->builtin_words[i]->type);
    const nb_type *predicate = constants[NB_BUILTIN_SIGMA]->type->args[0];
    const nb_term *last_two[] = {nb_bound(cx, 1), nb_bound(cx, 0)};
    const nb_term *twice[] = {last_two[1], last_two[1]};
    const nb_term *either = nb_apply(cx, constants[NB_BUILTIN_OR], 2, last_two);
    const nb_term *instance = nb_apply(cx, last_two[0], 1, &last_two[1]);
    nb_binder sides[] = {{nb_intern(cx, "A"), cx->store->o}, {nb_intern(cx, "B"), cx->store->o}};
    nb_binder witnessed[] = {{nb_intern(cx, "F"), predicate},
                             {nb_intern(cx, "X"), predicate->args[0]}};
    const nb_rule rules[] = {
        {.head = constants[NB_BUILTIN_TRUE]},
        {{&witnessed[1], 1, 0}, .head = nb_apply(cx, constants[NB_BUILTIN_EQUAL], 2, twice)},
        {{sides, 2, 0}, {&last_two[0], 1, 0}, .head = either},
        {{sides, 2, 0}, {&last_two[1], 1, 0}, .head = either},
        {{witnessed, 2, 0},
         {&instance, 1, 0},
         .head = nb_apply(cx, constants[NB_BUILTIN_SIGMA], 1, last_two)},
    };
    for (size_t i = 0; i < NB_COUNT_OF(rules); i++)
        add_clause(p, nb_rule_formula(cx, &rules[i]), NULL);
}

/* Declarations */

static void name_builtins(purifier *p)
{
    for (size_t i = 0; i < LOGICAL_BUILTINS; i++) {
        const nb_notation_word *word = p->program->builtin_words[NB_BUILTIN_TRUE + i];
        p->from[i] = word->name;
        for (p->to[i] = word->spelling; place_of(p, p->to[i]);)
            p->to[i] = nb_intern(p->cx, nb_format(p->cx, "%s'", p->to[i]->text));
    }
}

static bool declare_builtins(const purifier *p, const nb_theory **theory)
{
    static const char *const kinds[] = {"int", "string", "real", "in_stream", "out_stream"};
    nb_ctx *cx = p->cx;
    for (size_t i = 0; i < NB_COUNT_OF(kinds); i++)
        if (!nb_find_kind(*theory, nb_intern(cx, kinds[i])))
            NB_TRY(nb_declare_kind(cx, theory, nb_intern(cx, kinds[i]), 0));
    for (nb_literal_sort sort = NB_LITERAL_NATURAL; sort <= NB_LITERAL_STRING; sort++) {
        const nb_term *base = nb_literal_base(cx, sort);
        const nb_term *step = nb_literal_step(cx, sort);
        NB_TRY(nb_declare_constant(cx, theory, base->name, base->type) &&
               nb_declare_constant(cx, theory, step->name, step->type));
    }
    for (size_t i = 0; i < LOGICAL_BUILTINS; i++)
        NB_TRY(nb_declare_constant(cx, theory, p->to[i],
                                   p->program->builtin_words[NB_BUILTIN_TRUE + i]->type));
    return true;
}

static bool declare_all(const purifier *p, const nb_theory **theory)
{
    const nb_linked_program *program = p->program;
    for (size_t i = 0; i < program->kinds.all.count; i++)
        NB_TRY(nb_declare_kind(p->cx, theory, program->kinds.all.at[i]->name,
                               program->kinds.all.at[i]->arity));
    NB_TRY(!program->teyjus || declare_builtins(p, theory));
    for (size_t place = 1; place <= program->constants.words.count; place++) {
        const nb_notation_word *word = word_at(p, place);
        if (!word->builtin && !p->impurities[place])
            NB_TRY(nb_declare_constant(p->cx, theory, word->name, word->type) ||
                   nb_locate(p->cx, word->place));
    }
    return true;
}

/* Scripts write the names that the kernel has. The exception is `member`, which the prover has too,
 * but never as a goal. What is only for running is there to be refused. */
static const nb_notation *notation_for_scripts(const purifier *p)
{
    static const nb_impurity only_for_running = {0};
    nb_ctx *cx = p->cx;
    nb_notation *notation = NB_NEW(cx, nb_notation);
    notation->brackets = p->program->brackets;
    for (size_t place = p->program->constants.words.count; place > 0; place--) {
        nb_notation_word *word = nb_copy(cx, word_at(p, place), sizeof *word);
        word->impurity = p->impurities[place];
        if (nb_builtin_is_logical(word->builtin)) {
            word->name = word->spelling = p->to[word->builtin - NB_BUILTIN_TRUE];
        } else if (word->builtin) {
            if (word->builtin == NB_BUILTIN_COMMA || nb_notation_find(notation, word->spelling))
                continue;
            word->name = word->spelling;
            word->fixity = (nb_fixity){0};
            word->impurity = &only_for_running;
        } else if (word->spelling == cx->store->member && word->name->length == sizeof "member") {
            nb_notation_add(cx, notation, word->spelling, word);
        } else {
            word->spelling = word->name;
        }
        nb_notation_add(cx, notation, word->name, word);
    }
    return notation;
}

bool nb_find_pure_part(nb_ctx *cx, const nb_linked_program *program, nb_pure_part *pure)
{
    const size_t places = program->constants.words.count + 1;
    purifier p = {cx, program, .impurities = nb_alloc_zeroed(cx, places * sizeof(void *))};
    if (program->teyjus) {
        p.users = nb_alloc_zeroed(cx, places * sizeof(numbers));
        find_impurities(&p);
        name_builtins(&p);
        define_builtins(&p);
    }
    for (size_t i = 0; i < program->clauses.count; i++) {
        const nb_linked_clause *clause = &program->clauses.at[i];
        if (!clause->repeated &&
            !p.impurities[place_of(&p, nb_predicate_of_clause(cx, clause->formula)->name)])
            translate_clause(&p, clause);
    }
    *pure = (nb_pure_part){program->initial, p.result,
                           program->teyjus ? notation_for_scripts(&p) : NULL};
    return declare_all(&p, &pure->signature);
}
