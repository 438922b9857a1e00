#include "syntax/binder_names.h"

#include "kernel/substitute.h"
#include "syntax/ast.h"

#include <stdlib.h>

const nb_shown_binder *nb_shown_binder_at(const nb_printer *printer, size_t index)
{
    const size_t count = printer->binders.count;
    return index < count ? &printer->binders.at[count - 1 - index] : NULL;
}

/* Adds the free names of `term`, which lies `depth` binders inside the printer's scope, that start
 * with the letter `initial`. The variables of enclosing λs do not count. */
static void add_free_names(const nb_printer *printer, const nb_term *term, size_t depth,
                           char initial, nb_symbols *names)
{
    nb_ctx *cx = printer->text.cx;
    nb_guard(cx);
    term = nb_expose(cx, term);
    const nb_term *head = nb_head(term);
    const nb_symbol *name = NULL;
    if (head->kind == NB_CONSTANT || head->kind == NB_EIGEN) {
        name = head->name;
    } else if (head->kind == NB_NOMINAL && initial == 'n') {
        name = nb_intern(cx, nb_format(cx, "n%u", head->index));
    } else if (head->kind == NB_BOUND && head->index >= depth) {
        const nb_shown_binder *binder = nb_shown_binder_at(printer, head->index - depth);
        name = binder && !binder->lambda ? binder->name : NULL;
    }
    if (name && name->text[0] == initial && !nb_symbols_have(names, name))
        NB_PUSH(cx, *names, name);
    for (size_t i = 0; term->kind >= NB_APP && i < term->argc; i++)
        add_free_names(printer, term->args[i], depth + nb_binds(term), initial, names);
}

static void add_lambda_names(const nb_printer *printer, nb_symbols *names)
{
    for (size_t i = 0; i < printer->binders.count; i++)
        if (printer->binders.at[i].lambda)
            NB_PUSH(printer->text.cx, *names, printer->binders.at[i].name);
}

/* `name` if it is not taken; else its stem with the least suffix that gives a name not taken. */
static const nb_symbol *avoiding(nb_ctx *cx, const nb_symbol *name, const nb_symbols *taken)
{
    if (!nb_symbols_have(taken, name))
        return name;
    size_t stem = name->length;
    while (stem > 1 && name->text[stem - 1] >= '0' && name->text[stem - 1] <= '9')
        stem--;
    bool *used = nb_alloc_zeroed(cx, taken->count + 2);
    for (size_t i = 0; i < taken->count; i++) {
        const char *other = taken->at[i]->text;
        if (strncmp(other, name->text, stem) != 0 || other[stem] < '1' || other[stem] > '9')
            continue;
        char *end;
        const unsigned long suffix = strtoul(other + stem, &end, 10);
        if (!*end && suffix <= taken->count)
            used[suffix] = true;
    }
    size_t suffix = 1;
    while (used[suffix])
        suffix++;
    return nb_intern(cx, nb_format(cx, "%.*s%zu", (int)stem, name->text, suffix));
}

/* Abella avoids the free names of the body first, and then the enclosing λs alone, which can
 * capture again; avoiding both at once cannot. */
static const nb_symbol *fresh_name(const nb_printer *printer, const nb_term *body,
                                   const nb_symbol *name)
{
    nb_ctx *cx = printer->text.cx;
    nb_symbols taken = {0};
    add_free_names(printer, body, 1, name->text[0], &taken);
    if (!printer->style.parses_back) {
        name = avoiding(cx, name, &taken);
        taken.count = 0;
    }
    add_lambda_names(printer, &taken);
    return avoiding(cx, name, &taken);
}

const nb_symbol *nb_enter_binder(nb_printer *printer, const nb_term *binder)
{
    nb_ctx *cx = printer->text.cx;
    const bool lambda = binder->kind == NB_LAMBDA;
    const nb_symbol *name = binder->name ? binder->name : nb_intern(cx, "x");
    if (lambda || printer->style.parses_back) {
        const nb_arena_mark scratch = nb_arena_here(&cx->work);
        name = fresh_name(printer, binder->args[0], name);
        if (lambda && printer->style.parses_back && nb_is_nominal_name(name))
            name = fresh_name(printer, binder->args[0], nb_intern(cx, "x"));
        nb_arena_release(&cx->work, scratch);
    }
    NB_PUSH(cx, printer->binders, (nb_shown_binder){name, lambda});
    return name;
}
