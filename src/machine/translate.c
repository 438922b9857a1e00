#include "machine/translate.h"

#include "machine/count.h"
#include "machine/reduce.h"
#include "machine/value.h"
#include "syntax/precedence.h"

enum { CLOSED = INT32_MAX, LONGEST_UNCOUNTED_CHAIN = 50000 };

typedef struct nbm_meaning {
    nbm_symbol *constructor, *predicate, *type;
    uint32_t binder;
} meaning;

nbm_translator nbm_new_translator(nbm_machine *m, bool typed)
{
    nb_ctx *cx = m->cx;
    nbm_translator t = {m, cx, NB_NEW(cx, nbm_program), m->execution->program, .typed = typed};
    t.program->sites = m->execution->goal.sites;
    NB_COPY_ON_PUSH(t.program->sites);
    t.meanings.count = t.meanings.capacity = cx->symbols.count + 64;
    t.meanings.at = nb_alloc_zeroed(cx, t.meanings.count * sizeof(meaning));
    for (size_t i = 0; i < NBM_FIRST_SYMBOL; i++)
        nbm_new_symbol(&t, NULL, 0);
    for (size_t i = 0; i < NBM_FIRST_NAME; i++)
        NB_PUSH(cx, t.program->names, nb_intern(cx, "x"));
    return t;
}

nbm_symbol *nbm_new_symbol(const nbm_translator *t, const nb_symbol *name, size_t arity)
{
    assert(!t->running);
    if (t->program->symbols.count >= NBM_FIRST_VALUE / 2)
        nb_exhausted(t->cx, "The program has too many constants");
    nbm_symbol *symbol = NB_NEW(t->cx, nbm_symbol);
    symbol->name = name;
    symbol->arity = symbol->written = (uint32_t)arity;
    symbol->number = (uint32_t)t->program->symbols.count;
    NB_PUSH(t->cx, t->program->symbols, symbol);
    return symbol;
}

nbm_symbol *nbm_new_predicate(const nbm_translator *t, size_t arity)
{
    nbm_symbol *predicate = nbm_new_symbol(t, NULL, arity);
    predicate->modes = nb_alloc_zeroed(t->cx, arity * sizeof(nbm_mode));
    for (size_t i = 0; i < arity; i++)
        predicate->modes[i].input = true;
    return predicate;
}

uint32_t nbm_bind_variable(nbm_translator *t, nbm_variable variable)
{
    NB_PUSH(t->cx, t->scope, (int32_t)t->variables.count);
    NB_PUSH(t->cx, t->variables, variable);
    return (uint32_t)t->variables.count - 1;
}

/* Symbols */

/* The pointer is good until the next call. */
NBM_INLINE meaning *meaning_of(nbm_translator *t, const nb_symbol *name)
{
    while (NBM_RARELY(t->meanings.count <= name->id))
        NB_PUSH(t->cx, t->meanings, (meaning){0});
    return &t->meanings.at[name->id];
}

static const nb_notation_word *word_of(const nbm_translator *t, const nb_term *constant)
{
    return constant->kind == NB_CONSTANT ? nb_notation_find(&t->linked->constants, constant->name)
                                         : NULL;
}

static nb_builtin builtin_of(const nbm_translator *t, const nb_term *head)
{
    const nb_notation_word *word =
        head->kind == NB_CONSTANT && head->name->text[0] == '%' ? word_of(t, head) : NULL;
    return word ? word->builtin : NB_NO_BUILTIN;
}

static const nb_type *declared_type(const nbm_translator *t, const nb_term *constant)
{
    if (constant->kind == NB_NOMINAL)
        return constant->type;
    const nb_notation_word *word = word_of(t, constant);
    return word ? word->type : nb_find_constant(t->m->execution->theory, constant->name)->type;
}

/* The instances of the parameters of `declared` that are not in `shown`, which may be NULL. */
static nb_types hidden_types(nb_ctx *cx, const nb_type *declared, const nb_type *shown,
                             const nb_type *instance)
{
    nb_types hidden = {0};
    if (!(declared->flags & NB_HAS_PARAMETER))
        return hidden;
    nb_symbols known = {0};
    if (shown)
        nb_type_parameters(cx, shown, &known);
    nb_type_instance found;
    nb_type_match(cx, declared, instance, &found);
    for (size_t i = 0; i < found.count; i++)
        if (!nb_symbols_have(&known, found.names[i]))
            NB_PUSH(cx, hidden, found.types[i]);
    return hidden;
}

/* A nominal constant of the goal is a constant like any other, which every variable may hold. */
static const nb_symbol *name_of(nbm_translator *t, const nb_term *constant)
{
    if (constant->kind == NB_CONSTANT)
        return constant->name;
    if (constant->index > t->program->nominals)
        t->program->nominals = constant->index;
    return nb_intern(t->cx, nb_format(t->cx, "n%u", constant->index));
}

static nbm_symbol *new_constant(nbm_translator *t, const nb_term *constant, size_t written)
{
    nbm_symbol *symbol = nbm_new_symbol(t, name_of(t, constant), written);
    symbol->word = word_of(t, constant);
    symbol->builtin = symbol->word ? symbol->word->builtin : NB_NO_BUILTIN;
    symbol->type = declared_type(t, constant);
    return symbol;
}

/* A built-in looks at its values, and so needs no types. */
static size_t count_hidden(const nbm_translator *t, const nbm_symbol *symbol, const nb_type *shown)
{
    return symbol->builtin ? 0 : hidden_types(t->cx, symbol->type, shown, symbol->type).count;
}

static nbm_symbol *constructor_of(nbm_translator *t, const nb_term *constant)
{
    const nb_symbol *name = name_of(t, constant);
    if (meaning_of(t, name)->constructor)
        return meaning_of(t, name)->constructor;
    const nb_type *type = declared_type(t, constant);
    size_t arity = 0;
    for (const nb_type *rest = type; rest->kind == NB_TYPE_ARROW; rest = rest->args[1])
        arity++;
    nbm_symbol *symbol = meaning_of(t, name)->constructor = new_constant(t, constant, arity);
    symbol->chains = arity == 1 && type->args[0] == type->args[1];
    const size_t hidden = count_hidden(t, symbol, nb_type_result(type));
    t->needs_types |= hidden > 0;
    symbol->arity += t->typed ? (uint32_t)hidden : 0;
    t->program->has_hidden |= symbol->word && !symbol->word->exported && !symbol->builtin;
    return symbol;
}

/* After its written arguments, a built-in has its site, and a cut the choices that it keeps. */
nbm_symbol *nbm_predicate_of(nbm_translator *t, const nb_term *constant, size_t written)
{
    const nb_symbol *name = name_of(t, constant);
    nbm_symbol *predicate = meaning_of(t, name)->predicate;
    while (predicate && predicate->written != written)
        predicate = predicate->namesake;
    if (predicate)
        return predicate;
    predicate = new_constant(t, constant, written);
    predicate->arity += t->typed ? (uint32_t)count_hidden(t, predicate, NULL) : 0;
    predicate->arity +=
        nb_builtin_has_site(predicate->builtin) || predicate->builtin == NB_BUILTIN_CUT;
    predicate->modes = nb_alloc_zeroed(t->cx, predicate->arity * sizeof(nbm_mode));
    predicate->namesake = meaning_of(t, name)->predicate;
    return meaning_of(t, name)->predicate = predicate;
}

void nbm_check_generic(nbm_translator *t, const nb_term *head, bool hypothetical)
{
    const nb_term *constant = nb_head(head);
    if (constant->kind == NB_BOUND || builtin_of(t, constant))
        return;
    const nb_types types = hidden_types(t->cx, declared_type(t, constant), NULL, constant->type);
    for (size_t i = 0; i < types.count; i++) {
        t->needs_types |= hypothetical || types.at[i]->kind != NB_TYPE_PARAMETER;
        for (size_t k = 0; k < i; k++)
            t->needs_types |= types.at[k] == types.at[i];
    }
}

/* Nodes. Each is begun, which gives the reach so far, then filled, then finished. */

static int32_t begin_node(nbm_translator *t)
{
    nb_guard(t->cx);
    const int32_t outer = t->reach;
    t->reach = CLOSED;
    return outer;
}

static nbm_cell finish_node(nbm_translator *t, int32_t outer, nbm_cell node)
{
    if (t->reach < t->lambdas)
        *nbm_at(node) |= NBM_LOOSE;
    t->reach = outer < t->reach ? outer : t->reach;
    return node;
}

static nbm_cell lambda_variable(nbm_translator *t, int32_t position)
{
    t->reach = position < t->reach ? position : t->reach;
    return nbm_index((uint32_t)(t->lambdas - 1 - position));
}

static nbm_cell clause_variable(nbm_translator *t, uint32_t number)
{
    t->reach = -1;
    t->variables.at[number].uses++;
    t->variables.at[number].erasable |= t->erasable;
    if (t->lambdas == 0)
        return nbm_index(number);
    size_t place = 0;
    while (place < t->captured.count && t->captured.at[place] != number)
        place++;
    if (place == t->captured.count)
        NB_PUSH(t->cx, t->captured, number);
    return nbm_index((uint32_t)t->lambdas + (uint32_t)place);
}

static nbm_cell finish_lambda(nbm_translator *t, int32_t outer, uint32_t label, nbm_cell body)
{
    t->lambdas--;
    nbm_cell *node = nbm_allocate(t->m, 2);
    node[0] = nbm_header(NBM_LAMBDA, label);
    node[1] = body;
    const nbm_cell lambda = finish_node(t, outer, nbm_pointer(node));
    const size_t count = t->captured.count;
    if (t->lambdas > 0 || count == 0)
        return lambda;
    nbm_cell *captured = nbm_allocate(t->m, 1 + count);
    captured[0] = nbm_header(NBM_TUPLE, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        captured[1 + i] = nbm_index(t->captured.at[i]);
    t->captured.count = 0;
    return nbm_node(t->m, nbm_header(NBM_CLOSURE, 0) | NBM_LOOSE, lambda, nbm_pointer(captured));
}

/* Types */

static nbm_cell translate_parameter(nbm_translator *t, const nb_symbol *name)
{
    size_t place = 0;
    while (place < t->parameters.count && t->parameters.at[place] != name)
        place++;
    if (place == t->parameters.count) {
        NB_PUSH(t->cx, t->parameters, name);
        NB_PUSH(t->cx, t->parameter_variables, (uint32_t)t->variables.count);
        NB_PUSH(t->cx, t->variables, (nbm_variable){0});
    }
    return clause_variable(t, t->parameter_variables.at[place]);
}

static uint32_t type_symbol(nbm_translator *t, const nb_symbol *name, size_t arity)
{
    if (!meaning_of(t, name)->type)
        meaning_of(t, name)->type = nbm_new_symbol(t, name, arity);
    return meaning_of(t, name)->type->number;
}

/* In a term that is read while the program runs, any type will do for one that is left open. */
static nbm_cell translate_type(nbm_translator *t, const nb_type *type)
{
    if (t->running && (type->kind == NB_TYPE_PARAMETER || type->kind == NB_TYPE_UNKNOWN))
        type = t->cx->store->o;
    if (type->kind == NB_TYPE_PARAMETER)
        return translate_parameter(t, type->name);
    const nb_symbol *name = type->kind == NB_TYPE_ARROW ? nb_intern(t->cx, "->") : type->name;
    const uint32_t symbol = type_symbol(t, name, type->argc);
    if (type->argc == 0)
        return nbm_atom(symbol);
    const int32_t outer = begin_node(t);
    nbm_cell *node = nbm_allocate(t->m, 1 + type->argc);
    node[0] = nbm_header(NBM_STRUCTURE, symbol);
    for (size_t i = 0; i < type->argc; i++)
        node[1 + i] = translate_type(t, type->args[i]);
    return finish_node(t, outer, nbm_pointer(node));
}

/* Fills the arguments of `symbol` that are types. */
static void translate_hidden(nbm_translator *t, const nbm_symbol *symbol, const nb_type *shown,
                             const nb_type *instance, nbm_cell *arguments)
{
    if (symbol->arity == symbol->written || symbol->builtin)
        return;
    const nb_types hidden = hidden_types(t->cx, symbol->type, shown, instance);
    for (size_t i = 0; i < hidden.count; i++)
        arguments[symbol->written + i] = translate_type(t, hidden.at[i]);
}

/* Terms */

const nb_term *nbm_argument_of(nb_ctx *cx, const nb_term *term, size_t index)
{
    if (nb_count_is(term->count, 1))
        return term->args[index];
    if (nb_count_clamped(term->count) > LONGEST_UNCOUNTED_CHAIN)
        nb_exhausted(cx, nb_format(cx,
                                   "To be iterated more than %d times in a run, %s must be a "
                                   "constructor declared from one type to the same",
                                   LONGEST_UNCOUNTED_CHAIN, term->head->name->text));
    return nb_chain_less(cx, term, nb_count_of(1));
}

static nbm_cell translate_chain(nbm_translator *t, const nbm_symbol *symbol, const nb_term *term)
{
    const int32_t outer = begin_node(t);
    mpz_t view;
    mp_limb_t limb = 0;
    const bool applied = term->argc > 0;
    nbm_cell count =
        applied ? nbm_count_from(t->m, nb_count_view(term->count, view, &limb)) : NBM_ONE;
    nbm_cell base =
        applied ? nbm_translate_term(t, term->args[0]) : lambda_variable(t, t->lambdas - 1);
    const nbm_cell header = nbm_header(NBM_CHAIN, symbol->number);
    if (nbm_same_head(nbm_word(base), header)) {
        count = nbm_add(t->m, count, nbm_at(base)[NBM_COUNT]);
        base = nbm_at(base)[NBM_BASE];
    }
    return finish_node(t, outer, nbm_node(t->m, header, base, count));
}

/* The arguments that `term` lacks are the innermost λs' variables. */
static nbm_cell translate_saturated(nbm_translator *t, const nbm_symbol *symbol,
                                    const nb_term *term)
{
    if (symbol->chains)
        return translate_chain(t, symbol, term);
    if (symbol->arity == 0)
        return nbm_atom(symbol->number);
    const int32_t outer = begin_node(t);
    nbm_cell *node = nbm_allocate(t->m, 1 + symbol->arity);
    node[0] = nbm_header(NBM_STRUCTURE, symbol->number);
    for (uint32_t i = 0; i < symbol->written; i++)
        node[1 + i] = i < term->argc
                          ? nbm_translate_term(t, nbm_argument_of(t->cx, term, i))
                          : lambda_variable(t, t->lambdas - (int32_t)(symbol->written - i));
    translate_hidden(t, symbol, nb_type_result(symbol->type), nb_head(term)->type, node + 1);
    return finish_node(t, outer, nbm_pointer(node));
}

static nbm_cell translate_constructor(nbm_translator *t, const nbm_symbol *symbol,
                                      const nb_term *term, size_t supplied)
{
    if (supplied >= symbol->written)
        return translate_saturated(t, symbol, term);
    const int32_t outer = begin_node(t);
    t->lambdas++;
    const nbm_cell body = translate_constructor(t, symbol, term, supplied + 1);
    const bool is_operator =
        nb_term_infix(t->cx, symbol->name).sign || nb_word_operator(symbol->word).sign;
    return finish_lambda(t, outer, is_operator ? NBM_UNNAMED : NBM_ETA, body);
}

static uint32_t binder_label(nbm_translator *t, const nb_symbol *name)
{
    if (!name || t->running || name->text[0] == '_')
        return NBM_UNNAMED;
    if (meaning_of(t, name)->binder == NBM_UNNAMED && t->program->names.count <= NBM_MAX_LABEL) {
        meaning_of(t, name)->binder = (uint32_t)t->program->names.count;
        NB_PUSH(t->cx, t->program->names, name);
    }
    return meaning_of(t, name)->binder;
}

static nbm_cell translate_lambda(nbm_translator *t, const nb_term *lambda)
{
    const int32_t outer = begin_node(t);
    NB_PUSH(t->cx, t->scope, -1 - t->lambdas);
    t->lambdas++;
    const nbm_cell body = nbm_translate_term(t, lambda->args[0]);
    t->scope.count--;
    return finish_lambda(t, outer, binder_label(t, lambda->name), body);
}

/* The variable of a clause that is the head of `term`; negative if there is none. */
static int32_t head_variable(const nbm_translator *t, const nb_term *term)
{
    const nb_term *head = nb_head(term);
    return head->kind == NB_BOUND ? t->scope.at[t->scope.count - 1 - head->index] : -1;
}

/* Whether applying a variable to `argument` could give it a function to apply in turn. */
static bool may_be_function(nbm_translator *t, const nb_term *argument)
{
    const nb_term *head = nb_head(argument);
    if (argument->kind == NB_LAMBDA || head->kind == NB_BOUND)
        return argument->kind == NB_LAMBDA || head_variable(t, argument) >= 0;
    return nb_type_after(head->type, argument->argc + 1U) != NULL;
}

static nbm_cell translate_bound(nbm_translator *t, const nb_term *term)
{
    const int32_t variable = head_variable(t, term);
    if (variable < 0)
        return lambda_variable(t, -1 - variable);
    for (size_t i = 0; i < term->argc; i++)
        t->variables.at[variable].erasable |= may_be_function(t, term->args[i]);
    return clause_variable(t, (uint32_t)variable);
}

/* A built-in predicate without its site, which is no part of it as a term. */
static const nb_term *without_site(const nbm_translator *t, const nb_term *term)
{
    const nb_term *head = nb_head(term);
    if (!nb_builtin_has_site(builtin_of(t, head)))
        return term;
    assert(term->argc > 0);
    return nb_apply(t->cx, nb_constant(t->cx, head->name, head->type->args[1]), term->argc - 1U,
                    term->args + 1);
}

/* The constructor that heads `term`, if it is one of a module that has been met before; else NULL. */
static const nbm_symbol *known_constructor(const nbm_translator *t, const nb_term *term)
{
    const nb_term *head = nb_head(term);
    const bool known = head->kind == NB_CONSTANT && head->name->id < t->meanings.count;
    const nbm_symbol *symbol = known ? t->meanings.at[head->name->id].constructor : NULL;
    return symbol && symbol->word && !symbol->builtin ? symbol : NULL;
}

nbm_cell nbm_translate_term(nbm_translator *t, const nb_term *term)
{
    if (term->kind == NB_LAMBDA)
        return translate_lambda(t, term);
    const nbm_symbol *symbol = known_constructor(t, term);
    if (!symbol && nb_head(term)->kind != NB_BOUND) {
        nb_literal literal;
        if (nb_as_literal(t->cx, term, &literal))
            return nbm_literal_value(t->m, literal);
        term = without_site(t, term);
        symbol = constructor_of(t, nb_head(term));
    }
    const int32_t outer = begin_node(t);
    nbm_cell result =
        symbol ? translate_constructor(t, symbol, term, term->argc) : translate_bound(t, term);
    const bool erasable = t->erasable;
    t->erasable |= head_variable(t, term) >= 0;
    for (size_t i = symbol ? symbol->written : 0; i < term->argc; i++) {
        const nbm_cell argument = nbm_translate_term(t, nbm_argument_of(t->cx, term, i));
        result = finish_node(t, CLOSED,
                             nbm_node(t->m, nbm_header(NBM_APPLICATION, 0), result, argument));
    }
    t->erasable = erasable;
    t->reach = outer < t->reach ? outer : t->reach;
    return result;
}

nbm_atom_template nbm_translate_atom(nbm_translator *t, const nb_term *atom)
{
    assert(nb_head(atom)->kind != NB_BOUND);
    const nb_term *plain = without_site(t, atom);
    nbm_symbol *predicate = nbm_predicate_of(t, nb_head(plain), plain->argc);
    nbm_cell *arguments = NB_ARRAY(t->cx, nbm_cell, predicate->arity);
    for (size_t i = 0; i < plain->argc; i++)
        arguments[i] = nbm_translate_term(t, nbm_argument_of(t->cx, plain, i));
    if (plain != atom)
        arguments[plain->argc] = nbm_translate_term(t, atom->args[0]);
    translate_hidden(t, predicate, NULL, nb_head(plain)->type, arguments);
    return (nbm_atom_template){predicate, arguments};
}

void nbm_prepare_reading(nbm_translator *t)
{
    static const char *const types[] = {"o", "int", "string", "real", "in_stream", "out_stream"};
    nb_ctx *cx = t->cx;
    const nb_store *store = cx->store;
    const nb_symbol *const initial[] = {store->nil, store->cons, store->implies, store->conjoin,
                                        store->pi};
    for (size_t i = 0; i < NB_COUNT_OF(initial); i++)
        constructor_of(t, nb_constant(cx, initial[i], store->o));
    for (size_t i = 0; i < t->linked->constants.words.count; i++)
        constructor_of(t, nb_constant(cx, t->linked->constants.words.at[i]->name, store->o));
    for (size_t i = 0; i < NB_COUNT_OF(types); i++)
        type_symbol(t, nb_intern(cx, types[i]), 0);
    type_symbol(t, store->list, 1);
    type_symbol(t, nb_intern(cx, "->"), 2);
    for (size_t i = 0; i < t->linked->kinds.all.count; i++)
        type_symbol(t, t->linked->kinds.all.at[i]->name, t->linked->kinds.all.at[i]->arity);
    t->reads_terms = true;
}
