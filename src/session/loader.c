#include "session/loader.h"

#include "elab/module_data.h"
#include "elab/module_terms.h"
#include "kernel/compare.h"
#include "os/paths.h"

/* Teyjus reads a module again wherever it is accumulated, which can double at each level. So the text
 * that is read has a limit, in which a file counts for no less than SMALLEST_FILE. */
enum { MOST_TEXT = 2 * NB_MAX_SOURCE_SIZE, SMALLEST_FILE = 16384, SMALL_CLAUSE = 256 };

typedef NB_VECTOR(struct unit *) units;

/* A pair of files, either of which may not have been read yet. */
typedef struct unit {
    const nb_symbol *identity;
    const char *stem;
    nb_source *signature_source, *module_source;
    /* Of the signature: */
    nb_ast_outline signature;
    units accumulated;
    bool signature_read, teyjus_signature, places_recorded;
    const nb_module_scope *declared_in; /* The last scope to get it. */
    /* Of the module: */
    bool teyjus_module, module_linked;
    nb_linked_clauses first_clauses; /* Its own, from the first time that it was linked. */
    const void *group;               /* See `instance`. */
} unit;

/* The files that are being read, innermost first. */
typedef struct chain {
    const unit *unit;
    const struct chain *outer;
} chain;

/* A module at one of the places where it is accumulated. */
typedef struct instance {
    unit *unit;
    nb_module_scope *scope;
    const nb_module_scope *accumulator; /* NULL for the outermost module. */
    /* Abella links a module once. So that holds within each group of modules in its syntax. */
    const void *group;
    chain readers;
    nb_ast_outline outline;
    nb_linked_clauses clauses;
} instance;

typedef struct loader {
    nb_ctx *cx;
    nb_loading how;
    nb_linked_program *program;
    nb_specification *result;
    units units;
    nb_symbol_table labels; /* 1 for each that is taken. */
    size_t text_read;
} loader;

/* Files */

static unit *unit_at(loader *l, const char *stem)
{
    const nb_symbol *identity = nb_canonical_path(l->cx, nb_format(l->cx, "%s.sig", stem));
    for (size_t i = 0; i < l->units.count; i++)
        if (l->units.at[i]->identity == identity)
            return l->units.at[i];
    unit *added = NB_NEW(l->cx, unit);
    *added = (unit){.identity = identity, .stem = stem};
    NB_PUSH(l->cx, l->units, added);
    return added;
}

static bool has_signature(nb_ctx *cx, const char *stem)
{
    return nb_file_exists(nb_format(cx, "%s.sig", stem));
}

/* Beside the accumulating file, or else in the working directory. */
static unit *accumulated_unit(loader *l, const unit *by, nb_name name)
{
    const char *beside = nb_path_beside(l->cx, by->stem, name.symbol->text);
    const char *here = nb_path_beside(l->cx, NULL, name.symbol->text);
    return unit_at(l, has_signature(l->cx, beside) || !has_signature(l->cx, here) ? beside : here);
}

static void record_file(loader *l, const nb_ast_declaration *declaration, nb_name name,
                        const unit *named)
{
    const char *suffix = declaration->kind == NB_DECLARE_SIGNATURES ? "sig" : "mod";
    const nb_symbol *path = nb_intern(l->cx, nb_format(l->cx, "%s.%s", named->stem, suffix));
    NB_PUSH(l->cx, l->program->places,
            (nb_module_place){NB_PLACE_FILE, .name = path, .span = name.span,
                              .whole = declaration->span});
}

static bool check_no_cycle(nb_ctx *cx, const chain *readers, const unit *next)
{
    const char *names = nb_base_name(next->stem);
    const chain *start = readers;
    while (start && start->unit != next)
        start = start->outer;
    if (!start)
        return true;
    for (; readers != start->outer; readers = readers->outer)
        names = nb_format(cx, "%s -> %s", nb_base_name(readers->unit->stem), names);
    return nb_fail(cx, "These files accumulate each other in a cycle: %s", names);
}

static bool open_file(loader *l, const unit *u, const char *suffix, nb_source **source)
{
    if (*source)
        return true;
    NB_TRY(nb_source_read_with_theory(l->cx, nb_format(l->cx, "%s%s", u->stem, suffix), source));
    NB_PUSH(l->cx, l->result->sources, *source);
    return true;
}

static bool count_text(loader *l, const nb_source *source)
{
    l->text_read += source->length > SMALLEST_FILE ? source->length : SMALLEST_FILE;
    return l->text_read <= MOST_TEXT ||
           nb_fail_at(l->cx, NB_ERROR_RESOURCE, (nb_span){0},
                      "Too much is accumulated: the limit is %d MB, where a file counts each time, "
                      "and for at least %d KB",
                      MOST_TEXT >> 20, SMALLEST_FILE >> 10);
}

static bool read_outline(nb_module_reading *reading, const unit *u, bool signature,
                         nb_ast_outline *outline)
{
    const char *wanted = nb_base_name(u->stem);
    const char *keyword = signature ? "sig" : "module";
    NB_TRY(nb_parse_outline(reading, signature, outline));
    return strcmp(outline->name.symbol->text, wanted) == 0 ||
           nb_fail_at(reading->cx, NB_ERROR_GENERAL, outline->name.span,
                      "Expected `%s %s.`, after the name of the file, but found `%s %s.`", keyword,
                      wanted, keyword, outline->name.symbol->text);
}

/* For the error just recorded, in reading as Teyjus does: puts back the error of Abella's reading if
 * that failed only in a later sentence, the one at `reached`. Returns false. */
static bool prefer_further_error(nb_ctx *cx, const nb_error *abella, nb_span reached)
{
    if (cx->error.span.source == reached.source && cx->error.span.start < reached.start)
        cx->error = *abella;
    return false;
}

/* Signatures */

static bool parse_signature(loader *l, unit *u)
{
    nb_ctx *cx = l->cx;
    nb_module_reading abella = nb_abella_reading(cx, u->signature_source, l->how.dialect);
    if (read_outline(&abella, u, true, &u->signature))
        return true;
    NB_TRY(nb_may_read_again(cx));
    const nb_error *error = nb_copy(cx, &cx->error, sizeof cx->error);
    u->teyjus_signature = true;
    return read_outline(&(nb_module_reading){.cx = cx, .source = abella.source}, u, true,
                        &u->signature) ||
           prefer_further_error(cx, error, nb_sentence_reached(&abella));
}

static bool read_signature(loader *l, unit *u, const chain *outer)
{
    nb_guard(l->cx);
    if (u->signature_read)
        return true;
    NB_TRY(check_no_cycle(l->cx, outer, u));
    NB_TRY(open_file(l, u, ".sig", &u->signature_source) && parse_signature(l, u));
    for (size_t i = 0; i < u->signature.declarations.count; i++) {
        const nb_ast_declaration *declaration = u->signature.declarations.at[i];
        for (size_t k = 0; nb_declares_files(declaration) && k < declaration->names.count; k++) {
            const nb_name name = declaration->names.at[k];
            unit *other = accumulated_unit(l, u, name);
            record_file(l, declaration, name, other);
            NB_TRY(read_signature(l, other, &(chain){u, outer}) || nb_locate(l->cx, name.span));
            NB_PUSH(l->cx, u->accumulated, other);
        }
    }
    u->signature_read = true;
    return true;
}

/* Declares the signature of `u`, after those that it accumulates. */
static bool declare_signature(loader *l, unit *u, nb_declaring how)
{
    nb_guard(l->cx);
    if (u->declared_in == how.scope)
        return true;
    u->declared_in = how.scope;
    for (size_t i = 0; i < u->accumulated.count; i++)
        NB_TRY(declare_signature(l, u->accumulated.at[i], how));
    how.scope->teyjus |= u->teyjus_signature;
    how.records_places = !u->places_recorded && !l->how.only_links;
    u->places_recorded = true;
    return count_text(l, u->signature_source) &&
           nb_declare_in_module(l->cx, &how, u->signature.declarations);
}

/* Clauses */

/* A copy in the theory arena; NULL if a count in it is too large for its node. */
static const nb_term *keep_term(nb_ctx *cx, const nb_term *term)
{
    nb_term *copy = nb_keep_with_theory(cx, term, sizeof *term + term->argc * sizeof(nb_term *));
    if (term->kind == NB_APP &&
        (nb_count_clamped(term->count) == SIZE_MAX || !(copy->head = keep_term(cx, term->head))))
        return NULL;
    for (size_t i = 0; i < term->argc; i++)
        if (!(copy->args[i] = keep_term(cx, term->args[i])))
            return NULL;
    return copy;
}

static size_t records_made(const loader *l, const nb_module_reading *reading)
{
    return l->program->sites.count + l->program->places.count + reading->warnings.count;
}

/* Reading a clause takes ten times the memory that it needs afterwards. So a small one is moved, and
 * the rest freed, unless something else has been recorded on the way. */
static bool read_clause(loader *l, instance *in, nb_module_reading *reading,
                        nb_module_context *context, bool *more)
{
    nb_ctx *cx = l->cx;
    const nb_arena_mark start = nb_arena_here(&cx->work);
    const size_t records = records_made(l, reading);
    const nb_notation notation = nb_notation_of(l->program, in->scope, context->teyjus);
    nb_data_terms data;
    nb_ast_clause ast;
    nb_linked_clauses found = {0};
    nb_expect_data_terms(reading, &notation, &data);
    NB_TRY(nb_parse_clause(reading, &notation, &ast));
    if (!(*more = ast.head != NULL))
        return true;
    context->data = data.found;
    NB_TRY(nb_elab_clause(cx, context, &ast, &found) || nb_locate(cx, ast.span));
    if (ast.label.symbol && context->places) {
        const uint32_t name = ast.label.span.start + 2;
        const nb_span span = {ast.span.source, name, name + (uint32_t)ast.label.symbol->length};
        NB_PUSH(cx, *context->places,
                (nb_module_place){NB_PLACE_LABEL, true, false, ast.label.symbol, span, ast.span});
        if (nb_symbol_table_get(&l->labels, ast.label.symbol))
            return nb_fail_at(cx, NB_ERROR_GENERAL, ast.label.span,
                              "Another clause already has the label %s", ast.label.symbol->text);
        nb_symbol_table_set(cx, &l->labels, ast.label.symbol, 1);
    }
    nb_linked_clause only = found.at[0];
    if (found.count == 1 && records == records_made(l, reading) &&
        nb_size_of(only.formula) < SMALL_CLAUSE && (only.formula = keep_term(cx, only.formula))) {
        nb_arena_release(&cx->work, start);
        found = NB_BORROWED(nb_linked_clauses, &only, 1);
    }
    for (size_t i = 0; i < found.count; i++)
        NB_PUSH(cx, in->clauses, found.at[i]);
    return true;
}

static bool read_clauses(loader *l, instance *in, nb_module_reading *reading)
{
    nb_linked_program *program = l->program;
    const bool first_time = !in->unit->module_linked;
    nb_module_context context = {program,
                                 in->scope,
                                 program->initial,
                                 .teyjus = nb_is_teyjus_reading(reading),
                                 .sites = &program->sites,
                                 .places = first_time ? &program->places : NULL};
    for (bool more = true; more;)
        NB_TRY(read_clause(l, in, reading, &context, &more));
    for (size_t i = 0; first_time && i < reading->warnings.count; i++)
        NB_PUSH(l->cx, l->result->warnings, reading->warnings.at[i]);
    program->brackets |= reading->saw_brackets;
    return true;
}

/* Modules */

/* In Abella's syntax, the signature must accumulate all that the module does. */
static bool check_signature_accumulates(loader *l, const instance *in)
{
    const unit *u = in->unit;
    for (size_t i = 0; i < in->outline.declarations.count; i++) {
        const nb_names names = in->outline.declarations.at[i]->names;
        for (size_t k = 0; k < names.count; k++) {
            const unit *other = accumulated_unit(l, u, names.at[k]);
            size_t found = 0;
            while (found < u->accumulated.count && u->accumulated.at[found] != other)
                found++;
            if (found == u->accumulated.count)
                return nb_fail(l->cx, "The signature does not accumulate %s", other->stem);
        }
    }
    return true;
}

static bool read_as_teyjus(loader *l, instance *in)
{
    nb_ctx *cx = l->cx;
    nb_module_reading reading = {.cx = cx, .source = in->unit->module_source};
    const nb_declaring how = {l->program, in->scope, .records_places = !in->unit->module_linked};
    in->scope->teyjus = l->program->teyjus = in->unit->teyjus_module = true;
    NB_TRY(read_outline(&reading, in->unit, false, &in->outline));
    const nb_ast_declarations declarations = in->outline.declarations;
    for (size_t i = 0; i < declarations.count; i++) {
        const nb_ast_declaration *declaration = declarations.at[i];
        for (size_t k = 0; nb_declares_files(declaration) && k < declaration->names.count; k++) {
            const nb_name name = declaration->names.at[k];
            unit *other = accumulated_unit(l, in->unit, name);
            if (!read_signature(l, other, NULL) || !declare_signature(l, other, how))
                return nb_locate(cx, name.span);
            if (declaration->kind != NB_DECLARE_SIGNATURES)
                nb_close_predicates(in->scope, other->signature.declarations, NB_DECLARE_EXPORTDEF);
        }
    }
    NB_TRY(nb_declare_in_module(cx, &how, declarations));
    nb_close_predicates(in->scope, in->unit->signature.declarations, NB_DECLARE_USEONLY);
    nb_close_predicates(in->scope, declarations, NB_DECLARE_USEONLY);
    return read_clauses(l, in, &reading);
}

/* Reads the module itself, and not yet those that it accumulates. */
static bool read_module(loader *l, instance *in)
{
    nb_ctx *cx = l->cx;
    if (in->scope->teyjus || in->unit->teyjus_module)
        return read_as_teyjus(l, in);
    const size_t places = l->program->places.count;
    nb_module_reading abella = nb_abella_reading(cx, in->unit->module_source, l->how.dialect);
    if (read_outline(&abella, in->unit, false, &in->outline) &&
        check_signature_accumulates(l, in) && read_clauses(l, in, &abella))
        return true;
    NB_TRY(nb_may_read_again(cx));
    const nb_error *error = nb_copy(cx, &cx->error, sizeof cx->error);
    for (size_t i = 0; !in->unit->module_linked && i < in->clauses.count; i++)
        if (in->clauses.at[i].label)
            nb_symbol_table_set(cx, &l->labels, in->clauses.at[i].label, 0);
    l->program->places.count = places;
    in->clauses.count = 0;
    return read_as_teyjus(l, in) || prefer_further_error(cx, error, nb_sentence_reached(&abella));
}

/* Teyjus keeps the clauses of an imported module from goals outside the importing one. */
static void warn_about_import(loader *l, nb_name name, size_t first_clause)
{
    for (size_t i = first_clause; i < l->program->clauses.count; i++) {
        const nb_term *head = nb_predicate_of_clause(l->cx, l->program->clauses.at[i].formula);
        const nb_notation_word *word = nb_notation_find(&l->program->constants, head->name);
        if (!word->exported)
            continue;
        const char *text = nb_format(
            l->cx,
            "`import` is read as `accumulate`, so any goal can use the clauses of %s for %s. In "
            "Teyjus, only the clauses of this module can",
            name.symbol->text, word->spelling->text);
        NB_PUSH(l->cx, l->result->warnings, (nb_module_warning){name.span, text});
        return;
    }
}

static bool link_module(loader *l, instance *in);

static bool link_accumulated(loader *l, const instance *in, const nb_ast_declaration *declaration)
{
    for (size_t i = 0; i < declaration->names.count; i++) {
        const nb_name name = declaration->names.at[i];
        const size_t first_clause = l->program->clauses.count;
        unit *other = accumulated_unit(l, in->unit, name);
        if (!in->unit->module_linked)
            record_file(l, declaration, name, other);
        if (declaration->kind == NB_DECLARE_SIGNATURES)
            continue;
        NB_TRY(check_no_cycle(l->cx, &in->readers, other) || nb_locate(l->cx, name.span));
        if (in->group && other->group == in->group)
            continue;
        other->group = in->group;
        instance inner = {other, NB_NEW(l->cx, nb_module_scope), in->scope, in->group,
                          .readers = {other, &in->readers}};
        NB_TRY(link_module(l, &inner) || nb_locate(l->cx, name.span));
        if (declaration->kind == NB_DECLARE_IMPORT && !in->unit->module_linked)
            warn_about_import(l, name, first_clause);
    }
    return true;
}

static bool link_module(loader *l, instance *in)
{
    nb_ctx *cx = l->cx;
    unit *u = in->unit;
    nb_guard(cx);
    const nb_declaring how = {l->program, in->scope, in->accumulator, .exported = !in->accumulator};
    NB_TRY(read_signature(l, u, NULL) && declare_signature(l, u, how));
    NB_TRY(open_file(l, u, ".mod", &u->module_source) && count_text(l, u->module_source));
    NB_TRY(read_module(l, in));
    in->group = in->scope->teyjus ? NULL : in->group ? in->group : in->scope;
    for (size_t i = 0; i < in->outline.declarations.count; i++)
        if (nb_declares_files(in->outline.declarations.at[i]))
            NB_TRY(link_accumulated(l, in, in->outline.declarations.at[i]));
    for (size_t i = 0; i < in->clauses.count && i < u->first_clauses.count; i++)
        in->clauses.at[i].repeated =
            nb_identical(cx, in->clauses.at[i].formula, u->first_clauses.at[i].formula);
    if (l->program->clauses.count == 0)
        l->program->clauses = NB_BORROWED(nb_linked_clauses, in->clauses.at, in->clauses.count);
    else
        for (size_t i = 0; i < in->clauses.count; i++)
            NB_PUSH(cx, l->program->clauses, in->clauses.at[i]);
    if (!u->module_linked)
        u->first_clauses = in->clauses;
    u->module_linked = true;
    return true;
}

bool nb_load_modules(nb_ctx *cx, nb_loading how, nb_specification *specification)
{
    *specification = (nb_specification){0};
    loader l = {.cx = cx, .how = how, .result = specification};
    unit *root = unit_at(&l, how.stem);
    specification->linked = l.program = nb_new_linked_program(cx, root->identity);
    l.program->records_uses = how.records_uses;
    NB_TRY(link_module(&l, &(instance){root, &l.program->root, .readers = {root, NULL}}));
    if (how.only_links)
        return true;
    nb_pure_part pure;
    NB_TRY(nb_find_pure_part(cx, l.program, &pure));
    specification->signature = pure.signature;
    specification->program = pure.program;
    specification->notation = pure.notation;
    return true;
}

void nb_emit_module_warnings(nb_ctx *cx, nb_module_warnings warnings)
{
    for (size_t i = 0; i < warnings.count; i++)
        nb_warn(cx, warnings.at[i].span, "%s", warnings.at[i].text);
}
