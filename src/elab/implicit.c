#include "elab/implicit.h"

typedef struct collector {
    nb_ctx *cx;
    nb_symbols bound;
    nb_names *found;
} collector;

static bool names_have(const nb_names *names, const nb_symbol *wanted)
{
    for (size_t i = 0; i < names->count; i++)
        if (names->at[i].symbol == wanted)
            return true;
    return false;
}

static void collect_term(collector *c, const nb_ast_term *term)
{
    nb_guard(c->cx);
    if (term->kind == NB_AST_NAME) {
        if (nb_is_capitalised(term->name) && !names_have(c->found, term->name) &&
            !nb_symbols_have(&c->bound, term->name))
            NB_PUSH(c->cx, *c->found, (nb_name){term->name, term->span});
        if (c->found->count > NB_MAX_NESTING)
            nb_exhausted(c->cx, "Too many variables: the limit is 50000");
        return;
    }
    const size_t outer = c->bound.count;
    if (term->kind == NB_AST_LAMBDA)
        NB_PUSH(c->cx, c->bound, term->name);
    collect_term(c, term->inner);
    c->bound.count = outer;
    for (size_t i = 0; i < term->args.count; i++)
        collect_term(c, term->args.at[i]);
}

static void collect_formula(collector *c, const nb_ast_formula *formula)
{
    nb_guard(c->cx);
    for (size_t i = 0; i < formula->binders.count; i++)
        NB_PUSH(c->cx, c->bound, formula->binders.at[i].name.symbol);
    if (formula->left)
        collect_formula(c, formula->left);
    if (formula->right)
        collect_formula(c, formula->right);
    c->bound.count -= formula->binders.count;
    for (size_t i = 0; i < formula->context.count; i++)
        collect_term(c, formula->context.at[i]);
    if (formula->kind == NB_JUDGMENT && formula->other)
        collect_term(c, formula->other);
    if (formula->term)
        collect_term(c, formula->term);
    if (formula->kind == NB_EQUAL)
        collect_term(c, formula->other);
}

void nb_implicit_in_term(nb_ctx *cx, const nb_ast_term *term, nb_names *found)
{
    collect_term(&(collector){.cx = cx, .found = found}, term);
}

void nb_implicit_in_formula(nb_ctx *cx, const nb_ast_formula *formula, nb_names *found)
{
    collect_formula(&(collector){.cx = cx, .found = found}, formula);
}

typedef struct hole_namer {
    nb_ctx *cx;
    nb_names taken;
    size_t next_suffix; /* The names before it are taken, or were chosen. */
} hole_namer;

static const nb_symbol *next_hole_name(hole_namer *namer)
{
    for (;;) {
        const size_t suffix = namer->next_suffix++;
        const nb_symbol *name =
            nb_intern(namer->cx, suffix ? nb_format(namer->cx, "X%zu", suffix) : "X");
        if (!names_have(&namer->taken, name))
            return name;
    }
}

static nb_ast_terms name_holes_in_all(hole_namer *namer, nb_ast_terms terms);

static const nb_ast_term *name_holes(hole_namer *namer, const nb_ast_term *term)
{
    nb_guard(namer->cx);
    if (term->kind == NB_AST_NAME && term->name)
        return term;
    nb_ast_term *copy = nb_copy(namer->cx, term, sizeof *term);
    if (term->kind == NB_AST_NAME) {
        copy->name = next_hole_name(namer);
        return copy;
    }
    if (term->kind == NB_AST_LAMBDA)
        NB_PUSH(namer->cx, namer->taken, (nb_name){term->name, term->span});
    copy->inner = name_holes(namer, term->inner);
    copy->args = name_holes_in_all(namer, term->args);
    return copy;
}

static nb_ast_terms name_holes_in_all(hole_namer *namer, nb_ast_terms terms)
{
    nb_ast_terms named = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const nb_ast_term *term = name_holes(namer, terms.at[i]);
        NB_PUSH(namer->cx, named, term);
    }
    return named;
}

nb_ast_terms nb_name_holes(nb_ctx *cx, nb_ast_terms terms)
{
    hole_namer namer = {.cx = cx};
    for (size_t i = 0; i < terms.count; i++)
        nb_implicit_in_term(cx, terms.at[i], &namer.taken);
    return name_holes_in_all(&namer, terms);
}
