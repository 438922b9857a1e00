/* From inferred trees to kernel terms, with the checks that need solved types. */
#include "elab/infer.h"
#include "elab/module.h"
#include "kernel/judgment.h"
#include "syntax/print.h"
#include "syntax/prolog_literal.h"

/* Reduction can work for very long towards a small result; its garbage is the measure of that. */
enum { REDUCTION_MEMORY = 256 << 20 };

typedef struct builder {
    nb_typing *in;
    const nb_typed *undetermined; /* The first name or quantifier whose type is not known. */
    size_t reduction_memory;      /* What reductions have used so far. */
} builder;

static const nb_type *resolve(nb_typing *in, const nb_type *type)
{
    nb_pay_for_type(in->cx, &in->budget, type);
    return type->flags & NB_HAS_UNKNOWN_TYPE ? nb_type_resolve(in->cx, type) : type;
}

static bool check_subordination(const nb_typing *in, nb_span span, const nb_type *type)
{
    return type->kind != NB_TYPE_ARROW || (type->flags & NB_HAS_UNKNOWN_TYPE) ||
           nb_check_subordination(in->cx, in->environment->theory, type, NB_AS_WRITTEN) ||
           nb_locate(in->cx, span);
}

static bool fail_undetermined(nb_ctx *cx, nb_span span, nb_binder binder)
{
    return nb_fail_at(
        cx, NB_ERROR_GENERAL, span,
        "The type of %s is not fully determined: it is %s. Give a name its type, as in "
        "`(X : i)` or `x : i\\ ...`",
        binder.name->text, nb_show_type(cx, binder.type));
}

bool nb_settle_binder(nb_typing *in, nb_span span, nb_binder *binder)
{
    binder->type = resolve(in, binder->type);
    if (binder->type->flags & NB_HAS_UNKNOWN_TYPE)
        return fail_undetermined(in->cx, span, *binder);
    return check_subordination(in, span, binder->type);
}

bool nb_check_quantifiable(const nb_typing *in, nb_span span, nb_binder binder)
{
    const nb_store *store = in->cx->store;
    const bool prop = nb_type_mentions(binder.type, store->prop);
    const bool first_order = in->setting == NB_IN_PROGRAM && !(in->module && in->module->teyjus);
    if (!prop && !(first_order && nb_type_mentions(binder.type, store->o)))
        return true;
    return nb_fail_at(in->cx, NB_ERROR_GENERAL, span,
                      "Cannot quantify over type %s: %s has type %s",
                      prop ? "prop" : "o in the specification logic",
                      binder.name ? binder.name->text : "the variable of this `pi`",
                      nb_show_type(in->cx, binder.type));
}

static bool solved_type(builder *b, const nb_typed *node, const nb_type **type)
{
    *type = resolve(b->in, node->type);
    if (((*type)->flags & NB_HAS_UNKNOWN_TYPE) && !b->undetermined)
        b->undetermined = node;
    return check_subordination(b->in, node->span, *type);
}

/* A built-in that can meet an error is applied to the number of its site. */
static bool build_word(const builder *b, const nb_typed *leaf, const nb_type *type,
                       const nb_term **term)
{
    nb_ctx *cx = b->in->cx;
    const nb_notation_word *word = leaf->word;
    const char *types = word->builtin ? nb_check_overloading(word->builtin, type) : NULL;
    if (types)
        return nb_fail_at(cx, NB_ERROR_TYPING, leaf->span,
                          "`%s` is for %s, but is used here for %s", leaf->name->text, types,
                          nb_show_type(cx, type->args[0]));
    if (!nb_builtin_has_site(word->builtin)) {
        *term = nb_constant(cx, word->name, type);
        return true;
    }
    nb_call_sites *sites = b->in->module->sites;
    const nb_term *site =
        nb_literal_term(cx, (nb_literal){NB_LITERAL_NATURAL, nb_count_of(sites->count)});
    NB_PUSH(cx, *sites, (nb_call_site){leaf->span, type});
    const nb_type *with_site = nb_type_arrow(cx, nb_type_of(cx, site, NULL), type);
    *term = nb_apply(cx, nb_constant(cx, word->name, with_site), 1, &site);
    return true;
}

static bool build_leaf(builder *b, const nb_typed *leaf, const nb_term **term)
{
    nb_ctx *cx = b->in->cx;
    const nb_type *type = NULL;
    NB_TRY(solved_type(b, leaf, &type));
    if (leaf->word)
        return build_word(b, leaf, type, term);
    if (leaf->kind == NB_BOUND)
        *term = nb_bound(cx, leaf->index);
    else if (leaf->kind == NB_NOMINAL)
        *term = nb_nominal(cx, (uint32_t)leaf->index, type);
    else
        *term = leaf->local ? leaf->local : nb_constant(cx, leaf->name, type);
    if (b->in->setting == NB_IN_PROGRAM && leaf->kind == NB_CONSTANT && leaf->name == cx->store->pi)
        return nb_check_quantifiable(b->in, leaf->span, (nb_binder){NULL, type->args[0]->args[0]});
    return true;
}

typedef struct application {
    const nb_typed *node;
    const nb_term *const *parts;
    const nb_term **term;
} application;

static bool apply(nb_ctx *cx, void *data)
{
    const application *job = data;
    const nb_typed *node = job->node;
    const nb_term *const *parts = job->parts;
    const nb_term **term = job->term;
    const nb_term *function = parts[0];
    if (nb_count_is(node->count, 1)) {
        *term = nb_apply(cx, function, node->argc - 1, parts + 1);
    } else if (nb_makes_chains(function)) {
        *term = nb_chain(cx, function, node->count, parts[1]);
    } else {
        const size_t count = nb_count_clamped(node->count);
        if (count > NB_MAX_NESTING)
            return nb_fail_at(cx, NB_ERROR_RESOURCE, node->span,
                              "Only a constant from a base type to itself can be iterated more "
                              "than %d times",
                              NB_MAX_NESTING);
        const nb_term *result = parts[1];
        for (size_t i = 0; i < count; i++) {
            const nb_term *argument = result;
            result = nb_apply(cx, function, 1, &argument);
        }
        *term = result;
    }
    return true;
}

static bool build_application(builder *b, application job)
{
    nb_ctx *cx = b->in->cx;
    const nb_term *function = job.parts[0];
    if (function->kind != NB_LAMBDA && nb_count_is(job.node->count, 1))
        return apply(cx, &job);
    const size_t usual_limit = cx->memory_limit;
    const size_t before = nb_memory_held(cx);
    const size_t limit = before + REDUCTION_MEMORY - b->reduction_memory;
    cx->memory_limit = limit < usual_limit ? limit : usual_limit;
    const bool applied = nb_protect(cx, apply, &job);
    cx->memory_limit = usual_limit;
    if (nb_memory_held(cx) > before)
        b->reduction_memory += nb_memory_held(cx) - before;
    if (!applied && cx->error.kind == NB_ERROR_RESOURCE &&
        b->reduction_memory > REDUCTION_MEMORY - (1 << 20))
        nb_fail_at(cx, NB_ERROR_RESOURCE, job.node->span,
                   "Reducing this takes too much work: the limit is %d MiB of terms",
                   REDUCTION_MEMORY >> 20);
    return applied || nb_locate(cx, job.node->span);
}

static const nb_formula *build_judgment(nb_ctx *cx, const nb_typed *node,
                                        const nb_term *const *parts)
{
    const size_t items = node->argc - 1 - node->has_focus;
    const nb_term *context = node->has_tail ? parts[0] : cx->store->empty_context;
    for (size_t i = node->has_tail; i < items; i++)
        context = nb_context_cons(cx, parts[i], context);
    return nb_judgment(cx, nb_context_without_repeats(cx, context),
                       node->has_focus ? parts[items] : NULL, parts[node->argc - 1], node->mark);
}

static bool build(builder *b, const nb_typed *node, const nb_term **term)
{
    nb_ctx *cx = b->in->cx;
    nb_guard(cx);
    if (nb_kind_is_leaf(node->kind))
        return build_leaf(b, node, term);
    nb_binder binder = {node->name, NULL};
    const bool quantifier = nb_kind_is_quantifier(node->kind);
    if (quantifier)
        NB_TRY(solved_type(b, node, &binder.type) &&
               nb_check_quantifiable(b->in, node->span, binder));
    else if (node->type)
        binder.type = resolve(b->in, node->type);
    const nb_term **parts = NB_ARRAY(cx, const nb_term *, node->argc);
    for (size_t i = 0; i < node->argc; i++)
        NB_TRY(build(b, node->args[i], &parts[i]));

    if (node->kind == NB_APP)
        return build_application(b, (application){node, parts, term});
    if (node->kind == NB_LAMBDA)
        *term = nb_lambda(cx, binder, parts[0]);
    else if (quantifier)
        *term = nb_quantifier(cx, node->kind, binder, node->joins_block, parts[0]);
    else if (node->kind == NB_EQUAL)
        *term = nb_equation(cx, binder.type, parts[0], parts[1]);
    else if (node->kind == NB_ATOM)
        *term = nb_atom(cx, parts[0], node->mark);
    else if (node->kind == NB_JUDGMENT)
        *term = build_judgment(cx, node, parts);
    else if (node->argc == 2)
        *term = nb_connective(cx, node->kind, parts[0], parts[1]);
    else
        *term = nb_truth(cx, node->kind == NB_TRUE);
    /* Elsewhere the type of a λ is that of some name's argument, which has been checked. */
    return node->kind != NB_EQUAL || check_subordination(b->in, node->span, binder.type);
}

bool nb_build(nb_typing *in, const nb_typed *typed, const nb_term **term)
{
    builder b = {.in = in};
    NB_TRY(build(&b, typed, term));
    if (!((*term)->flags & NB_HAS_UNKNOWN_TYPE))
        return true;
    if (b.undetermined)
        return fail_undetermined(in->cx, b.undetermined->span,
                                 (nb_binder){b.undetermined->name, b.undetermined->type});
    /* Only unused λ-bound variables are left, and any type will do for them. */
    for (size_t i = 0; i < in->unknowns.count; i++)
        if (nb_shorten_type(in->cx, in->unknowns.at[i])->kind == NB_TYPE_UNKNOWN)
            nb_type_unify(in->cx, in->unknowns.at[i], in->cx->store->o);
    return build(&b, typed, term);
}
