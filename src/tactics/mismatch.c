#include "tactics/mismatch.h"

#include "derived/unify.h"
#include "kernel/substitute.h"

static const char *mark_text(nb_ctx *cx, nb_mark mark)
{
    char *text = nb_alloc_zeroed(cx, (size_t)mark.level + 1);
    return memset(text, " *@+#"[mark.sign], mark.level);
}

const char *nb_describe_marks(nb_ctx *cx, nb_mark given, nb_mark wanted)
{
    const char *has = given.sign == NB_PLAIN ? "none" : mark_text(cx, given);
    const char *advice = "";
    if (wanted.sign == NB_SMALLER && given.sign == NB_AT_MOST && given.level == wanted.level)
        advice = ": `case` on it gives smaller derivations";
    if (wanted.sign == NB_UNGUARDED && given.sign == NB_GUARDED && given.level == wanted.level)
        advice = ": `unfold` the goal first";
    if (wanted.sign == NB_PLAIN)
        return nb_format(cx, "\n  What is marked %s cannot stand for a formula without it", has);
    return nb_format(cx, "\n  The annotation %s is needed, and it has %s%s", mark_text(cx, wanted),
                     has, advice);
}

static const char *shown(const nb_lemma *lemma, const nb_term *part)
{
    part = nb_resolve(lemma->run->cx, part);
    return nb_kind_is_formula(part->kind) ? nb_shown(lemma->run, part)
                                          : nb_shown_term(lemma->run, part);
}

static const char *clash(const nb_lemma *lemma, const nb_term *pattern, const nb_term *actual)
{
    nb_ctx *cx = lemma->run->cx;
    const char *left = shown(lemma, pattern);
    const char *right = shown(lemma, actual);
    return nb_format(cx, "\n  `%s` clashes with `%s`%s", left, right,
                     strcmp(left, right) == 0 ? ", which has another type or binder" : "");
}

/* The name of the lemma's nabla that stands for `nominal`, or NULL. */
static const nb_symbol *nabla_for(const nb_lemma *lemma, const nb_term *nominal)
{
    for (size_t i = 0; i < lemma->nablas.count; i++)
        if (nb_same_leaf(lemma->values.at[lemma->universals.count + i], nominal))
            return lemma->nablas.at[i].name;
    return NULL;
}

/* A pattern fails against a term that holds a name which it does not take as an argument. */
static const char *unavailable_name(const nb_lemma *lemma, const nb_term *flexible,
                                    const nb_term *actual)
{
    nb_ctx *cx = lemma->run->cx;
    const nb_terms arguments =
        NB_BORROWED(nb_terms, (const nb_term **)flexible->args, flexible->argc);
    const char *failure =
        nb_format(cx, "\n  `%s` cannot be `%s`:", shown(lemma, flexible), shown(lemma, actual));
    nb_terms names = nb_support(cx, actual);
    nb_collect(cx, actual, NB_EIGEN, &names);
    for (size_t i = 0; i < names.count; i++) {
        const nb_term *name = names.at[i];
        if (nb_has_leaf(arguments, name) || (name->kind == NB_EIGEN && name->index == 0))
            continue;
        if (name->kind == NB_EIGEN)
            return nb_format(cx, "%s it is outside the binder of %s", failure, shown(lemma, name));
        const nb_symbol *nabla = nabla_for(lemma, name);
        return nb_format(cx, "%s %s must be fresh for it%s%s", failure, shown(lemma, name),
                         nabla ? ", as the value of nabla " : "", nabla ? nabla->text : "");
    }
    return clash(lemma, flexible, actual);
}

static const char *compare(nb_lemma *lemma, const nb_term *pattern, const nb_term *actual);

/* The bound variable becomes a name that no variable of the lemma may hold. */
static const char *compare_bodies(nb_lemma *lemma, const nb_term *pattern, const nb_term *actual)
{
    nb_ctx *cx = lemma->run->cx;
    if (!nb_type_unify(cx, pattern->type, actual->type))
        return nb_format(cx, "\n  The bound variable %s has type %s, not %s", actual->name->text,
                         nb_show_type(cx, actual->type), nb_show_type(cx, pattern->type));
    const nb_term *name = nb_variable(cx, NB_EIGEN, actual->name, actual->type, 1);
    return compare(lemma, nb_instantiate(cx, pattern->args[0], 1, &name),
                   nb_instantiate(cx, actual->args[0], 1, &name));
}

static const char *compare_leaves(nb_lemma *lemma, const nb_term *pattern, const nb_term *actual)
{
    nb_ctx *cx = lemma->run->cx;
    const size_t mark = nb_trail_here(cx);
    const nb_outcome outcome =
        nb_unify(&(nb_unifier){.cx = cx, .solve_logic = nb_solve_logic}, pattern, actual, NULL);
    if (outcome == NB_UNIFIED)
        return NULL;
    nb_trail_undo(cx, mark);
    if (outcome == NB_OUTSIDE)
        return nb_format(cx,
                         "\n  `%s` cannot be solved against `%s`, since its arguments are not "
                         "distinct names: give the variable by `with`",
                         shown(lemma, pattern), shown(lemma, actual));
    return nb_head(pattern)->kind == NB_LOGIC
               ? unavailable_name(lemma, nb_resolve(cx, pattern), actual)
               : clash(lemma, pattern, actual);
}

static bool have_same_root(nb_ctx *cx, const nb_term *pattern, const nb_term *actual)
{
    NB_TRY(pattern->kind == actual->kind && pattern->argc == actual->argc);
    if (pattern->kind != NB_APP)
        return !nb_kind_is_leaf(pattern->kind);
    const nb_term *left = pattern->head;
    const nb_term *right = actual->head;
    return pattern->count.bits == actual->count.bits && left->kind != NB_LOGIC &&
           nb_unify(&(nb_unifier){.cx = cx, .solve_logic = nb_solve_logic}, left, right, NULL) ==
               NB_UNIFIED;
}

/* NULL if the two match. */
static const char *compare(nb_lemma *lemma, const nb_term *pattern, const nb_term *actual)
{
    nb_ctx *cx = lemma->run->cx;
    nb_guard(cx);
    lemma->progress++;
    pattern = nb_expose(cx, pattern);
    actual = nb_expose(cx, actual);
    if (pattern->kind == NB_EQUAL && actual->kind == NB_EQUAL &&
        !nb_type_unify(cx, pattern->type, actual->type))
        return nb_format(
            cx, "\n  The types differ: `%s` is an equation at type %s, and `%s` one at type %s",
            shown(lemma, pattern), nb_show_type(cx, pattern->type), shown(lemma, actual),
            nb_show_type(cx, actual->type));
    if (!have_same_root(cx, pattern, actual))
        return nb_kind_is_formula(pattern->kind) ? clash(lemma, pattern, actual)
                                                 : compare_leaves(lemma, pattern, actual);
    if (nb_binds(pattern))
        return compare_bodies(lemma, pattern, actual);
    const char *fault = NULL;
    for (size_t i = pattern->kind == NB_JUDGMENT; !fault && i < pattern->argc; i++)
        fault = compare(lemma, pattern->args[i], actual->args[i]);
    return fault;
}

const char *nb_describe_mismatch(nb_lemma *lemma, const nb_formula *pattern,
                                 const nb_formula *actual)
{
    const char *fault = compare(lemma, pattern, actual);
    return fault ? fault : "\n  They differ in a context, or in an annotation inside";
}
