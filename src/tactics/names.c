#include "tactics/names.h"

#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "kernel/support.h"

#include <ctype.h>

bool nb_read_numbered(const nb_symbol *name, char letter, size_t *number)
{
    NB_TRY(name && name->length >= 2 && name->length <= 10 && name->text[0] == letter);
    *number = 0;
    for (size_t i = 1; i < name->length; i++) {
        NB_TRY(isdigit((unsigned char)name->text[i]));
        *number = 10 * *number + (size_t)(name->text[i] - '0');
    }
    return true;
}

/* Freshening keeps a name's first letter, so only names with the initial of some binder can matter.
 * A set of initials has one bit for each, which a few share. */
static uint64_t initial(char letter)
{
    return (uint64_t)1 << (letter & 63);
}

static uint64_t initials_of_binders(nb_ctx *cx, const nb_formula *formula)
{
    uint64_t initials = 0;
    nb_guard(cx);
    for (; formula->flags & NB_HAS_QUANTIFIER; formula = formula->args[formula->argc - 1])
        initials |= nb_is_quantifier(formula) ? initial(formula->name->text[0])
                                              : initials_of_binders(cx, formula->args[0]);
    return initials;
}

static inline const nb_symbol *free_name(nb_ctx *cx, const nb_term *head, uint64_t initials)
{
    if (head->kind == NB_NOMINAL)
        return initials & initial('n') ? nb_numbered(cx, "n", 1, head->index) : NULL;
    const bool named = (head->kind == NB_CONSTANT || head->kind == NB_EIGEN) && head->name;
    return named && (initials & initial(head->name->text[0])) ? head->name : NULL;
}

static void add_free_names(nb_ctx *cx, const nb_term *term, uint64_t initials, nb_name_set *names)
{
    nb_guard(cx);
    for (;; term = term->args[term->argc - 1]) {
        const nb_symbol *name = free_name(cx, nb_head(term), initials);
        if (name && !nb_name_set_has(cx, names, name))
            NB_PUSH(cx, names->names, name);
        if (term->argc == 0)
            return;
        for (size_t i = 0; i + 1 < term->argc; i++)
            if (term->args[i]->kind != NB_BOUND)
                add_free_names(cx, term->args[i], initials, names);
    }
}

void nb_add_free_names(nb_ctx *cx, const nb_term *term, nb_name_set *names)
{
    add_free_names(cx, term, UINT64_MAX, names);
}

static const nb_formula *requantify(nb_ctx *cx, const nb_formula *old, const nb_symbol *name,
                                    bool joins_block, const nb_formula *body)
{
    if (name == old->name && joins_block == old->joins_block && body == old->args[0])
        return old;
    return nb_quantifier(cx, old->kind, (nb_binder){name, old->type}, joins_block, body);
}

static const nb_formula *reconnect(nb_ctx *cx, const nb_formula *old, const nb_formula *left,
                                   const nb_formula *right)
{
    return left == old->args[0] && right == old->args[1]
               ? old
               : nb_connective(cx, old->kind, left, right);
}

static const nb_formula *join(nb_ctx *cx, const nb_formula *formula, nb_kind outer)
{
    nb_guard(cx);
    const nb_kind kind = formula->kind;
    if (!(formula->flags & NB_HAS_MARK) || nb_kind_is_atomic(kind))
        return formula;
    if (nb_is_quantifier(formula))
        return requantify(cx, formula, formula->name, outer == kind,
                          join(cx, formula->args[0], kind));
    const nb_formula *left = kind == NB_AND ? join(cx, formula->args[0], kind) : formula->args[0];
    return reconnect(cx, formula, left, join(cx, formula->args[1], kind));
}

const nb_formula *nb_join_blocks(nb_ctx *cx, const nb_formula *formula)
{
    return join(cx, formula, NB_TRUE);
}

static const nb_formula *separate(nb_ctx *cx, const nb_formula *formula, nb_kind outer,
                                  nb_name_set *taken)
{
    if (!(formula->flags & NB_HAS_QUANTIFIER))
        return formula;
    nb_guard(cx);
    if (!nb_is_quantifier(formula)) {
        const nb_formula *left = separate(cx, formula->args[0], formula->kind, taken);
        return reconnect(cx, formula, left, separate(cx, formula->args[1], formula->kind, taken));
    }
    const nb_symbol *name = nb_take_name(cx, taken, formula->name);
    const nb_formula *body = separate(cx, formula->args[0], formula->kind, taken);
    nb_give_back_name(cx, taken);
    return requantify(cx, formula, name, outer == formula->kind, body);
}

const nb_formula *nb_separate_binders(nb_ctx *cx, const nb_formula *formula, nb_symbols reserved)
{
    if (!(formula->flags & NB_HAS_QUANTIFIER))
        return formula;
    NB_COPY_ON_PUSH(reserved);
    nb_name_set taken = {.names = reserved};
    add_free_names(cx, formula, initials_of_binders(cx, formula), &taken);
    return separate(cx, formula, NB_TRUE, &taken);
}

static const nb_formula *separate_nominals(nb_ctx *cx, const nb_formula *formula)
{
    nb_terms support = nb_support(cx, formula);
    for (size_t i = 1, count = support.count; i < count; i++) {
        size_t first = 0;
        while (support.at[first]->index != support.at[i]->index)
            first++;
        if (first < i) {
            const nb_term *fresh = nb_fresh_nominal(cx, &support, support.at[i]->type);
            formula = nb_replace(cx, formula, 1, &support.at[i], &fresh);
        }
    }
    return formula;
}

const nb_formula *nb_normal_form(nb_ctx *cx, const nb_formula *formula)
{
    const nb_arena_mark mark = nb_arena_here(&cx->work);
    const nb_formula *normal =
        nb_separate_binders(cx, separate_nominals(cx, nb_reduce(cx, formula)), (nb_symbols){0});
    if (normal == formula)
        nb_arena_release(&cx->work, mark);
    return normal;
}

/* A name that a value mentions, with the name that the value is substituted for. */
typedef struct mention {
    const nb_symbol *name, *by;
} mention;

typedef struct avoider {
    nb_ctx *cx;
    NB_VECTOR(mention) mentions;
    nb_symbols others; /* The free names of the original, and the enclosing binders. */
} avoider;

/* The binders passed, by their old names: each hides the substitution's entry of that name. */
typedef struct passed {
    const nb_symbol *name;
    size_t mentions; /* Those before this one existed when it was passed. */
    const struct passed *outer;
} passed;

static bool is_in_force(const avoider *a, size_t index, const passed *binders)
{
    for (; binders; binders = binders->outer)
        NB_TRY(index >= binders->mentions || binders->name != a->mentions.at[index].by);
    return true;
}

static const nb_symbol *avoiding_name(avoider *a, const passed *binder)
{
    bool clashes = false;
    for (size_t i = 0; i < a->mentions.count; i++)
        clashes |= a->mentions.at[i].name == binder->name && is_in_force(a, i, binder);
    if (!clashes)
        return binder->name;
    nb_symbols taken = NB_BORROWED(nb_symbols, a->others.at, a->others.count);
    for (size_t i = 0; i < a->mentions.count; i++)
        if (is_in_force(a, i, binder))
            NB_PUSH(a->cx, taken, a->mentions.at[i].name);
    const nb_symbol *name = nb_take_name(a->cx, &(nb_name_set){.names = taken}, binder->name);
    NB_PUSH(a->cx, a->mentions, (mention){name, binder->name});
    return name;
}

static const nb_formula *avoid(avoider *a, const nb_formula *formula, const passed *outer)
{
    if (!(formula->flags & NB_HAS_QUANTIFIER))
        return formula;
    nb_guard(a->cx);
    if (!nb_is_quantifier(formula)) {
        const nb_formula *left = avoid(a, formula->args[0], outer);
        return reconnect(a->cx, formula, left, avoid(a, formula->args[1], outer));
    }
    const passed binder = {formula->name, a->mentions.count, outer};
    const nb_symbol *name = avoiding_name(a, &binder);
    NB_PUSH(a->cx, a->others, name);
    const nb_formula *body = avoid(a, formula->args[0], &binder);
    a->others.count--;
    a->mentions.count = binder.mentions;
    return requantify(a->cx, formula, name, formula->joins_block, body);
}

static nb_symbols free_names(nb_ctx *cx, const nb_term *term, uint64_t initials)
{
    nb_name_set found = {0};
    add_free_names(cx, term, initials, &found);
    return found.names;
}

const nb_formula *nb_avoid_values(nb_ctx *cx, const nb_formula *result, const nb_formula *original,
                                  nb_locals substitution)
{
    if (!(result->flags & NB_HAS_QUANTIFIER))
        return result;
    const nb_arena_mark mark = nb_arena_here(&cx->work);
    avoider a = {.cx = cx};
    const uint64_t initials = initials_of_binders(cx, result);
    for (size_t i = 0; i < substitution.count; i++) {
        const nb_symbols names = free_names(cx, substitution.at[i].term, initials);
        for (size_t j = 0; j < names.count; j++)
            NB_PUSH(cx, a.mentions, (mention){names.at[j], substitution.at[i].name});
    }
    const nb_formula *renamed = result;
    if (a.mentions.count > 0) {
        a.others = free_names(cx, original, initials);
        renamed = avoid(&a, result, NULL);
    }
    if (renamed == result)
        nb_arena_release(&cx->work, mark);
    return renamed;
}

nb_locals nb_substitution(nb_ctx *cx, nb_binders binders, const nb_term *const *values)
{
    nb_locals substitution = {NB_ARRAY(cx, nb_local, binders.count), 0, binders.count};
    for (size_t i = 0; i < binders.count; i++)
        if (values[i])
            substitution.at[substitution.count++] = (nb_local){binders.at[i].name, values[i]};
    return substitution;
}
