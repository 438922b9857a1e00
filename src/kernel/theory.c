/* Signatures, programs and theorems. */
#include "kernel/judgment.h"
#include "kernel/theory_private.h"

nb_theory *nb_theory_extend(nb_ctx *cx, const nb_theory *theory, const nb_entry *entry)
{
    nb_theory *larger = nb_keep_with_theory(cx, theory, sizeof *theory);
    larger->parent = theory;
    if (entry) {
        nb_entry *last = nb_keep_with_theory(cx, entry, sizeof *entry);
        last->origin = theory->contents.origin;
        last->previous = theory->contents.last;
        larger->contents.last = last;
    }
    return larger;
}

void nb_theory_set_constant(nb_ctx *cx, nb_theory *theory, nb_declaration declaration)
{
    theory->constants = nb_map_with(cx, theory->constants, declaration.name,
                                    nb_keep_with_theory(cx, &declaration, sizeof declaration));
}

const nb_theory *nb_relabel(nb_ctx *cx, const nb_theory *theory, const nb_symbol *origin,
                            nb_map imported)
{
    nb_theory *result = nb_theory_extend(cx, theory, NULL);
    result->contents.origin = origin;
    result->contents.imported = imported;
    return result;
}

const nb_contents *nb_contents_of(const nb_theory *theory)
{
    return &theory->contents;
}

nb_entries nb_entries_after(nb_ctx *cx, const nb_theory *theory, const nb_entry *start)
{
    size_t count = 0;
    for (const nb_entry *entry = theory->contents.last; entry != start; entry = entry->previous)
        count++;
    const nb_entries entries = {NB_ARRAY(cx, const nb_entry *, count), count, count};
    for (const nb_entry *entry = theory->contents.last; entry != start; entry = entry->previous)
        entries.at[--count] = entry;
    return entries;
}

const nb_entry *nb_find_kind(const nb_theory *theory, const nb_symbol *name)
{
    return nb_map_find(theory->kinds, name);
}

const nb_declaration *nb_find_constant(const nb_theory *theory, const nb_symbol *name)
{
    return nb_map_find(theory->constants, name);
}

const nb_theorem *nb_find_theorem(const nb_theory *theory, const nb_symbol *name)
{
    return nb_map_find(theory->theorems, name);
}

const nb_definition *nb_definition_of(const nb_theory *theory, const nb_term *atom)
{
    const nb_term *head = nb_head(atom);
    const nb_declaration *declared =
        head->kind == NB_CONSTANT ? nb_find_constant(theory, head->name) : NULL;
    return declared ? declared->definition : NULL;
}

static bool add_kind(nb_ctx *cx, const nb_theory **theory, nb_entry kind)
{
    if (nb_find_kind(*theory, kind.name))
        return nb_fail(cx, "The type constructor %s is already declared%s", kind.name->text,
                       kind.abstract ? "" : ", with another kind");
    nb_theory *larger = nb_theory_extend(cx, *theory, &kind);
    larger->kinds = nb_map_with(cx, larger->kinds, kind.name, larger->contents.last);
    *theory = larger;
    return true;
}

bool nb_declare_kind(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name, size_t arity)
{
    const nb_entry *old = nb_find_kind(*theory, name);
    return (old && old->arity == arity && !old->abstract) ||
           add_kind(cx, theory, (nb_entry){NB_ENTRY_KIND, .name = name, .arity = arity});
}

bool nb_module_begin(nb_ctx *cx, const nb_theory **theory, nb_symbols parameters)
{
    nb_theory *module = nb_theory_extend(cx, *theory, NULL);
    module->contents.outside = *theory;
    const nb_theory *result = module;
    for (size_t i = 0; i < parameters.count; i++)
        NB_TRY(add_kind(cx, &result,
                        (nb_entry){NB_ENTRY_KIND, .name = parameters.at[i], .abstract = true}));
    *theory = result;
    return true;
}

bool nb_declare_constant(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name,
                         const nb_type *type)
{
    if (nb_find_constant(*theory, name))
        return nb_fail(cx, "Predicate or constant %s already exists", name->text);
    nb_checker checker = {.cx = cx, .theory = *theory};
    nb_type_parameters(cx, type, &checker.parameters);
    NB_TRY(nb_check_type(&checker, type));
    NB_TRY(nb_check_subordination(cx, *theory, type, NB_AS_CONSTANT));
    const bool any_result = nb_type_result(type)->kind == NB_TYPE_PARAMETER;
    if (any_result && (*theory)->closed.root)
        return nb_fail(cx, "%s would be a new constructor of every closed type", name->text);

    nb_theory *larger =
        nb_theory_extend(cx, *theory, &(nb_entry){NB_ENTRY_CONSTANT, .name = name, .type = type});
    nb_theory_set_constant(cx, larger,
                           (nb_declaration){name, type, .theorems_before = larger->theorem_count});
    /* At a function type, such a constant takes any argument: let prop stand for that. */
    nb_theory_add_arcs(cx, larger, any_result ? nb_type_arrow(cx, cx->store->prop, type) : type);
    *theory = larger;
    return true;
}

static bool add_rule(nb_ctx *cx, nb_theory *theory, nb_rule rule)
{
    const nb_term *head = nb_head(rule.head);
    if (head->kind != NB_CONSTANT)
        return nb_fail(cx, "The head of a program clause must start with a constant");
    nb_declaration declared = *nb_find_constant(theory, head->name);
    if (declared.theorems_before != theory->theorem_count)
        return nb_fail(cx,
                       "The specification has clauses for %s, but theorems have been proved "
                       "since %s was declared without any",
                       head->name->text, head->name->text);
    NB_PUSH(cx, declared.rules, rule);
    nb_theory_set_constant(cx, theory, declared);
    return true;
}

bool nb_specify(nb_ctx *cx, const nb_theory **theory, nb_program program)
{
    if ((*theory)->contents.has_program)
        return nb_fail(cx, "A development can have only one specification");
    if ((*theory)->contents.outside)
        return nb_fail(cx, "A module cannot have a specification of its own");
    nb_theory *larger = nb_theory_extend(cx, *theory, NULL);
    for (size_t i = 0; i < program.count; i++) {
        const nb_term *formula = program.at[i].formula;
        nb_checker checker = {.cx = cx, .theory = larger};
        nb_term_parameters(cx, formula, &checker.parameters);
        NB_TRY(nb_check_term(&checker, formula, cx->store->o));
        const nb_rules rules = nb_rules_of(cx, formula);
        for (size_t j = 0; j < rules.count; j++) {
            rules.at[j].parameters = checker.parameters;
            rules.at[j].label = program.at[i].label;
            NB_TRY(add_rule(cx, larger, rules.at[j]));
        }
    }
    NB_KEEP_VECTOR(cx, program);
    larger->contents.program = program;
    larger->contents.has_program = true;
    *theory = larger;
    return true;
}

/* Adds those that `all` lacks. `places` gives for a name the position after its last one there. */
static void add_assumptions(nb_ctx *cx, nb_assumptions *all, nb_address_table *places,
                            nb_assumptions added)
{
    for (size_t i = 0; i < added.count; i++) {
        const nb_assumption new = added.at[i];
        size_t j = nb_address_table_get(places, new.name);
        while (j > 0 && (all->at[j - 1].kind != new.kind || all->at[j - 1].name != new.name ||
                         all->at[j - 1].origin != new.origin))
            j--;
        if (j > 0)
            continue;
        NB_PUSH(cx, *all, new);
        nb_address_table_set(cx, places, new.name, all->count);
    }
}

const nb_theory *nb_share_theorem(nb_ctx *cx, const nb_theory *theory, const nb_theorem *theorem)
{
    nb_theory *larger =
        nb_theory_extend(cx, theory, &(nb_entry){NB_ENTRY_THEOREM, .theorem = theorem});
    larger->theorems = nb_map_with(cx, larger->theorems, theorem->name, theorem);
    larger->theorem_count++;
    return larger;
}

const nb_theory *nb_add_claim(nb_ctx *cx, const nb_claim *claim)
{
    const nb_theorem *given = &claim->theorem;
    nb_theorem *kept = nb_keep_with_theory(cx, given, sizeof *kept);
    kept->own_assumptions = kept->assumptions = (nb_assumptions){0};
    add_assumptions(cx, &kept->own_assumptions, &(nb_address_table){0}, given->own_assumptions);
    nb_address_table places = {0};
    for (size_t i = 0; i < given->lemmas.count; i++)
        add_assumptions(cx, &kept->assumptions, &places,
                        nb_find_theorem(claim->theory, given->lemmas.at[i])->assumptions);
    add_assumptions(cx, &kept->assumptions, &places, given->own_assumptions);
    add_assumptions(cx, &kept->assumptions, &places, given->assumptions);
    NB_KEEP_VECTOR(cx, kept->parameters);
    NB_KEEP_VECTOR(cx, kept->lemmas);
    NB_KEEP_VECTOR(cx, kept->own_assumptions);
    NB_KEEP_VECTOR(cx, kept->assumptions);
    NB_KEEP_VECTOR(cx, kept->nominal_types);
    if (cx->store->observer)
        cx->store->observer->see_theorem(cx->store->observer->data, claim, kept);
    return nb_share_theorem(cx, claim->theory, kept);
}

bool nb_check_claim(nb_ctx *cx, nb_claim *claim)
{
    nb_theorem *theorem = &claim->theorem;
    /* An instance finds the axioms that a theorem rests on by their names. */
    if (claim->theory->contents.outside && nb_find_theorem(claim->theory, theorem->name))
        return nb_fail(cx, "Theorem %s already exists", theorem->name->text);
    nb_checker checker = {cx, claim->theory, theorem->parameters,
                          .nominal_types = &theorem->nominal_types};
    return nb_check_formula(&checker, theorem->statement);
}

bool nb_admit_theorem(nb_ctx *cx, const nb_theory **theory, const nb_theorem *theorem)
{
    nb_claim claim = {*theory, .theorem = *theorem};
    NB_TRY(nb_check_claim(cx, &claim));
    for (size_t i = 0; i < theorem->lemmas.count; i++)
        if (!nb_find_theorem(*theory, theorem->lemmas.at[i]))
            return nb_refuse(cx, "There is no theorem %s", theorem->lemmas.at[i]->text);
    *theory = nb_add_claim(cx, &claim);
    return true;
}

bool nb_add_axiom(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name,
                  nb_symbols parameters, const nb_formula *statement)
{
    nb_assumption itself = {NB_ASSUMES_AXIOM, name, (*theory)->contents.origin};
    nb_theorem axiom = {name, parameters, statement,
                        .own_assumptions = NB_BORROWED(nb_assumptions, &itself, 1)};
    /* A theorem that discharges it later may have used nominals of these types. */
    for (size_t i = 0; i < parameters.count; i++)
        NB_PUSH(cx, axiom.nominal_types, nb_type_variable(cx, NB_TYPE_PARAMETER, parameters.at[i]));
    return nb_admit_theorem(cx, theory, &axiom);
}
