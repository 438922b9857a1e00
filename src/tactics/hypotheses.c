/* Finding, hiding and naming hypotheses. */
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "syntax/items.h"
#include "syntax/spelling.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

static const nb_label hidden_label = {.hidden = true};

static bool is_called(const nb_label *label, const nb_symbol *name)
{
    return label && name && label->name == name;
}

size_t nb_find_hypothesis(const nb_subgoal *goal, const nb_symbol *name)
{
    const nb_hypothesis *hypotheses = nb_sequent_hypotheses(goal->sequent);
    const size_t size = nb_size(goal);
    size_t position = 0;
    while (position < size && !is_called(hypotheses[position].label, name))
        position++;
    return position;
}

size_t nb_find_label(const nb_subgoal *goal, const nb_label *label)
{
    size_t position = 0;
    while (position < nb_size(goal) && nb_label_at(goal, position) != label)
        position++;
    return position;
}

nb_symbols nb_hypothesis_names(nb_ctx *cx, const nb_subgoal *goal)
{
    nb_symbols names = {0};
    for (size_t i = nb_size(goal); i-- > 0;)
        if (nb_label_at(goal, i) && nb_label_at(goal, i)->name)
            NB_PUSH(cx, names, nb_label_at(goal, i)->name);
    return names;
}

nb_pick *nb_all_picks(nb_ctx *cx, const nb_subgoal *goal)
{
    const nb_hypothesis *hypotheses = nb_sequent_hypotheses(goal->sequent);
    const size_t size = nb_size(goal);
    nb_pick *picks = NB_ARRAY(cx, nb_pick, size + 1);
    for (size_t i = 0; i < size; i++)
        picks[i] = (nb_pick){i, hypotheses[i].label};
    return picks;
}

bool nb_set_label(nb_run *run, nb_subgoal *goal, size_t position, const nb_label *label)
{
    nb_pick *picks = nb_all_picks(run->cx, goal);
    picks[position].label = label;
    return nb_arrange(&run->prover, &goal->sequent, nb_size(goal), picks);
}

bool nb_hide(nb_run *run, nb_subgoal *goal, size_t position)
{
    return nb_set_label(run, goal, position, &hidden_label);
}

bool nb_hide_named(nb_run *run, nb_subgoal *goal, nb_symbols names)
{
    nb_ctx *cx = run->cx;
    for (size_t i = 0; i < names.count; i++) {
        const nb_removal removal = {names.at[i], run->tactic->kind, goal->removals};
        goal->removals = nb_copy(cx, &removal, sizeof removal);
    }
    nb_name_set unwanted = {.names = names};
    nb_pick *picks = nb_all_picks(cx, goal);
    const size_t size = nb_size(goal);
    for (size_t i = 0; i < size; i++) {
        const nb_label *label = picks[i].label;
        if (label && label->name && nb_name_set_has(cx, &unwanted, label->name))
            picks[i].label = &hidden_label;
    }
    return nb_arrange(&run->prover, &goal->sequent, size, picks);
}

bool nb_explain_unknown(const nb_run *run, const nb_symbol *name, nb_symbols known)
{
    const nb_removal *removal = run->goal.removals;
    while (removal && removal->name != name)
        removal = removal->earlier;
    if (!removal)
        return nb_suggest(run->cx, name, known);
    if (removal->by == NB_TACTIC_CASE)
        return nb_extend_message(run->cx,
                                 ": `case %s` removed it, and `case %s (keep)` would keep it",
                                 name->text, name->text);
    if (removal->by == NB_TACTIC_CLEAR)
        return nb_extend_message(run->cx, ": `clear` removed it");
    return nb_extend_message(run->cx, ": it was removed where it was written as `*%s`", name->text);
}

static bool choose_types(nb_run *run, const nb_ast_reference *reference, nb_statement *statement)
{
    nb_ctx *cx = run->cx;
    const nb_symbols parameters = statement->theorem->parameters;
    if (reference->types.count > 0 && reference->types.count != parameters.count)
        return nb_fail_at(cx, NB_ERROR_GENERAL, reference->name.span,
                          "%s has %zu type parameters, but %zu types are given",
                          statement->name->text, parameters.count, reference->types.count);
    for (size_t i = 0; i < parameters.count; i++) {
        const nb_type *type = nb_type_unknown(cx);
        const nb_environment environment = {run->theory,
                                            .parameters = nb_proof_parameters(run->prover.proof)};
        if (reference->types.count > 0 && reference->types.at[i])
            NB_TRY(nb_elab_type(cx, &environment, reference->types.at[i], &type));
        NB_PUSH(cx, statement->types, type);
    }
    statement->formula = nb_instantiate_types(
        cx, statement->theorem->statement,
        &(nb_type_instance){parameters.count, parameters.at, statement->types.at, NULL});
    return true;
}

bool nb_look_up(nb_run *run, const nb_ast_reference *reference, nb_statement *statement)
{
    const nb_symbol *name = reference->name.symbol;
    if (!name)
        return nb_fail_at(run->cx, NB_ERROR_GENERAL, reference->name.span,
                          "Expected the name of a hypothesis or a theorem, not _");
    *statement = (nb_statement){name, .position = nb_find_hypothesis(&run->goal, name)};
    if (statement->position < nb_size(&run->goal)) {
        statement->formula = nb_formula_at(&run->goal, statement->position);
        return !reference->starred ||
               nb_hide_named(run, &run->goal, NB_BORROWED(nb_symbols, &name, 1));
    }
    statement->theorem = nb_meant_theorem(run->cx, run->theory, name);
    if (statement->theorem)
        return choose_types(run, reference, statement);
    nb_fail_at(run->cx, NB_ERROR_GENERAL, reference->name.span,
               "There is no hypothesis or theorem named %s", name->text);
    NB_TRY(!run->settings->terse);
    const size_t entry = nb_table_find(&run->goal.table, name);
    if (entry < run->goal.table.count)
        return nb_extend_message(run->cx, ": that is a variable. Name a hypothesis about it");
    nb_symbols known = nb_hypothesis_names(run->cx, &run->goal);
    nb_list_theorems(run->cx, run->theory, &known);
    return nb_explain_unknown(run, name, known);
}

bool nb_require_known_types(nb_run *run, const nb_statement *statement)
{
    return !(statement->formula->flags & NB_HAS_UNKNOWN_TYPE) ||
           nb_fail(run->cx, "%s is polymorphic: give its types, as in %s[...]",
                   statement->name->text, statement->name->text);
}

bool nb_bring_in(nb_run *run, nb_subgoal *goal, const nb_statement *statement)
{
    if (!statement->theorem) {
        nb_pick *picks = nb_all_picks(run->cx, goal);
        picks[nb_size(goal)] = (nb_pick){statement->position, NULL};
        return nb_arrange(&run->prover, &goal->sequent, nb_size(goal) + 1, picks);
    }
    nb_types types = {0};
    for (size_t i = 0; i < statement->types.count; i++)
        NB_PUSH(run->cx, types, nb_ground_type(run->cx, statement->types.at[i]));
    return nb_use_theorem(&run->prover, &goal->sequent, statement->theorem->name, types);
}

bool nb_give_position(nb_run *run, nb_statement *statement)
{
    if (!statement->theorem)
        return true;
    NB_TRY(nb_bring_in(run, &run->goal, statement));
    statement->theorem = NULL;
    statement->position = nb_size(&run->goal) - 1;
    statement->formula = nb_formula_at(&run->goal, statement->position);
    return nb_hide(run, &run->goal, statement->position);
}

static nb_name_set names_to_avoid(const nb_run *run, const nb_subgoal *goal)
{
    const bool avoids_variables =
        run->settings->style.dialect >= NB_DIALECT_2_1_0 || run->tactic->namings.count > 0;
    nb_name_set taken = avoids_variables ? nb_table_names(run->cx, &goal->table) : (nb_name_set){0};
    for (size_t i = 0; i < nb_size(goal); i++)
        if (nb_label_at(goal, i) && nb_label_at(goal, i)->name)
            NB_PUSH(run->cx, taken.names, nb_label_at(goal, i)->name);
    return taken;
}

static const nb_symbol *new_name(nb_ctx *cx, nb_subgoal *goal, const nb_symbol *hint,
                                 nb_name_set *taken)
{
    if (!hint) {
        NB_PUSH(cx, taken->names, nb_numbered(cx, "H", 1, ++goal->counter));
        return taken->names.at[taken->names.count - 1];
    }
    const nb_symbol *name = nb_take_name(cx, taken, hint);
    size_t number;
    if (nb_read_numbered(name, 'H', &number) && number > goal->counter)
        goal->counter = number;
    return name;
}

bool nb_name_hypotheses(nb_run *run, nb_subgoal *goal, nb_names hints)
{
    nb_ctx *cx = run->cx;
    const nb_hypothesis *hypotheses = nb_sequent_hypotheses(goal->sequent);
    const size_t size = nb_size(goal);
    size_t settled = 0;
    while (settled < size && hypotheses[settled].label &&
           hypotheses[settled].label != &hidden_label)
        settled++;
    if (settled == size)
        return true;
    nb_pick *picks = nb_all_picks(cx, goal);
    size_t count = settled;
    for (size_t i = settled; i < size; i++)
        if (picks[i].label != &hidden_label)
            picks[count++] = picks[i];
    nb_name_set taken = hints.count > 0 ? names_to_avoid(run, goal) : (nb_name_set){0};
    nb_name hint = {0};
    for (size_t i = settled, named = 0; i < count; i++) {
        if (picks[i].label)
            continue;
        if (named < hints.count)
            hint = hints.at[named++];
        nb_label *label = NB_NEW(cx, nb_label);
        label->name = new_name(cx, goal, hint.symbol, &taken);
        label->chosen = hint.symbol && hint.span.source;
        picks[i].label = label;
    }
    return nb_arrange(&run->prover, &goal->sequent, count, picks);
}

static bool is_same_atom(nb_ctx *cx, const nb_formula *left, const nb_formula *right)
{
    return left->kind == NB_ATOM && right->kind == NB_ATOM && left->sign == right->sign &&
           nb_mark_of(left).level == nb_mark_of(right).level &&
           left->eigen_mask == right->eigen_mask && nb_equal(cx, left->args[0], right->args[0]);
}

bool nb_drop_repeated_atoms(nb_run *run, nb_subgoal *goal)
{
    nb_pick *picks = nb_all_picks(run->cx, goal);
    size_t kept = 0;
    for (size_t i = 0; i < nb_size(goal); i++) {
        size_t j = 0;
        while (j < kept && !is_same_atom(run->cx, nb_formula_at(goal, picks[j].hypothesis),
                                         nb_formula_at(goal, i)))
            j++;
        nb_guard(run->cx);
        if (j == kept)
            picks[kept++] = picks[i];
    }
    return kept == nb_size(goal) || nb_arrange(&run->prover, &goal->sequent, kept, picks);
}
