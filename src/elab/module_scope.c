/* Declarations and types in modules. */
#include "elab/module.h"
#include "syntax/print.h"
#include "syntax/prolog_literal.h"
#include "syntax/spelling.h"

nb_linked_program *nb_new_linked_program(nb_ctx *cx, const nb_symbol *origin)
{
    nb_linked_program *program = NB_NEW(cx, nb_linked_program);
    program->initial = nb_theory_initial(cx, origin);
    for (nb_builtin builtin = NB_NO_BUILTIN + 1; builtin < NB_BUILTIN_COUNT; builtin++) {
        nb_notation_word *word = nb_builtin_word(cx, builtin);
        program->builtin_words[builtin] = word;
        nb_notation_add(cx, &program->builtins, word->spelling, word);
        nb_notation_add(cx, &program->constants, word->name, word);
        if (builtin == NB_BUILTIN_AT_MOST)
            nb_notation_add(cx, &program->builtins, nb_intern(cx, "<="), word);
    }
    return program;
}

nb_notation nb_notation_of(const nb_linked_program *program, const nb_module_scope *scope,
                           bool teyjus)
{
    nb_notation notation = scope->constants;
    notation.outer = teyjus ? &program->builtins : NULL;
    return notation;
}

nb_builtin nb_builtin_of(const nb_linked_program *program, const nb_term *term)
{
    const nb_term *head = nb_head(term);
    if (head->kind != NB_CONSTANT || head->name->text[0] != '%')
        return NB_NO_BUILTIN;
    const nb_notation_word *word = nb_notation_find(&program->constants, head->name);
    return word && !nb_type_after(head->type, term->argc + 1U) ? word->builtin : NB_NO_BUILTIN;
}

void nb_record_use(nb_ctx *cx, nb_module_context *context, nb_place_sort sort,
                   const nb_symbol *name, nb_span span)
{
    if (context->places && context->program->records_uses)
        NB_PUSH(cx, *context->places,
                (nb_module_place){sort, .name = name, .span = span, .whole = context->whole});
}

bool nb_advise_period(nb_ctx *cx, nb_span surplus)
{
    const char *text = surplus.source->text;
    size_t start = surplus.start;
    while (start > 0 && strchr(" \t(", text[start - 1]))
        start--;
    NB_TRY(start > 0 && text[start - 1] == '\n');
    /* Back to the last line that has more than a comment. */
    for (size_t end = start - 1;; end = start - 1) {
        for (start = end; start > 0 && text[start - 1] != '\n';)
            start--;
        const char *comment = memchr(text + start, '%', end - start);
        end = comment ? (size_t)(comment - text) : end;
        while (end > start && (unsigned char)text[end - 1] <= ' ')
            end--;
        const nb_span place = {surplus.source, (uint32_t)end, (uint32_t)end};
        if (end > start)
            return nb_extend_message(cx, ". Is a period missing at the end of line %zu?",
                                     nb_source_position(surplus.source, end).line) ||
                   nb_add_repair(cx, place, ".");
        NB_TRY(start > 0);
    }
}

/* Types */

static const nb_module_kind *find_kind(const nb_module_kinds *kinds, const nb_symbol *key)
{
    const size_t position = nb_symbol_table_get(&kinds->positions, key);
    return position ? kinds->all.at[position - 1] : NULL;
}

static void add_kind(nb_ctx *cx, nb_module_kinds *kinds, const nb_symbol *key,
                     const nb_module_kind *kind)
{
    NB_PUSH(cx, kinds->all, kind);
    nb_symbol_table_set(cx, &kinds->positions, key, kinds->all.count);
}

/* Abella has the first two. */
static const char *const builtin_kinds[] = {"o",    "list",      "int",       "string",
                                            "real", "in_stream", "out_stream"};

enum { KINDS_OF_ABELLA = 2, NO_BUILTIN_KIND = NB_COUNT_OF(builtin_kinds) };

static size_t builtin_kind(const nb_symbol *name)
{
    size_t i = 0;
    while (i < NO_BUILTIN_KIND && strcmp(name->text, builtin_kinds[i]) != 0)
        i++;
    return i;
}

static bool fail_unknown_kind(nb_ctx *cx, const nb_module_context *context, const nb_ast_type *ast)
{
    if (ast->name == cx->store->prop->name)
        return nb_fail_at(cx, NB_ERROR_GENERAL, ast->span,
                          "Cannot mention type prop in the specification logic");
    nb_symbols known = {0};
    for (size_t i = context->scope->kinds.all.count; i-- > 0;)
        NB_PUSH(cx, known, context->scope->kinds.all.at[i]->spelling);
    for (size_t i = 0; i < NO_BUILTIN_KIND; i++)
        NB_PUSH(cx, known, nb_intern(cx, builtin_kinds[i]));
    nb_fail_at(cx, NB_ERROR_GENERAL, ast->span, "Unknown type constructor: %s", ast->name->text);
    if (strstr(ast->name->text, "->"))
        return nb_extend_message(cx, ". Put a space before `->` and after it");
    return nb_suggest(cx, ast->name, known);
}

static bool find_constructor(nb_ctx *cx, nb_module_context *context, const nb_ast_type *ast,
                             nb_module_kind *kind)
{
    const nb_module_kind *declared = find_kind(&context->scope->kinds, ast->name);
    const size_t builtin = builtin_kind(ast->name);
    const nb_entry *of_script = nb_find_kind(context->theory, ast->name);
    const nb_span name = {ast->span.source, ast->span.start,
                          ast->span.start + (uint32_t)ast->name->length};
    if (declared)
        nb_record_use(cx, context, NB_PLACE_KIND, declared->name, name);
    else if (builtin == NO_BUILTIN_KIND && (!of_script || ast->name == cx->store->prop->name))
        return fail_unknown_kind(cx, context, ast);
    context->saw_extension |= !declared && !of_script && builtin >= KINDS_OF_ABELLA;
    *kind = declared
                ? *declared
                : (nb_module_kind){ast->name, ast->name, .arity = of_script ? of_script->arity : 0};
    if (kind->arity == ast->args.count)
        return true;
    nb_fail_at(cx, NB_ERROR_GENERAL, ast->span,
               "The type constructor %s expects %zu argument%s but has %zu", ast->name->text,
               kind->arity, kind->arity == 1 ? "" : "s", ast->args.count);
    return kind->arity < ast->args.count && nb_advise_period(cx, ast->args.at[kind->arity]->span);
}

bool nb_read_module_type(nb_ctx *cx, nb_module_context *context, const nb_ast_type *ast,
                         const nb_type **type)
{
    nb_guard(cx);
    if (ast->kind == NB_AST_TYPE_VARIABLE) {
        *type = nb_type_parameter(cx, ast->name);
        return true;
    }
    nb_module_kind kind = {0};
    NB_TRY(ast->kind == NB_AST_ARROW || find_constructor(cx, context, ast, &kind));
    const nb_type **args = NB_ARRAY(cx, const nb_type *, ast->args.count);
    for (size_t i = 0; i < ast->args.count; i++)
        NB_TRY(nb_read_module_type(cx, context, ast->args.at[i], &args[i]));
    if (ast->kind == NB_AST_ARROW)
        *type = nb_type_arrow(cx, args[0], args[1]);
    else if (kind.expansion)
        *type = nb_type_substitute(cx, kind.expansion,
                                   &(nb_type_instance){kind.arity, kind.parameters.at, args, NULL});
    else
        *type = nb_type_constructor(cx, kind.name, kind.arity, args);
    return true;
}

/* Declarations */

typedef struct declarer {
    nb_ctx *cx;
    const nb_declaring *how;
    nb_module_scope *scope;
    nb_linked_program *program;
    const nb_ast_declaration *declaration;
    nb_module_context context;
} declarer;

static void record(declarer *d, nb_place_sort sort, const nb_symbol *name, nb_span span)
{
    if (d->how->records_places)
        NB_PUSH(d->cx, d->program->places,
                (nb_module_place){sort, true, false, name, span, d->declaration->span});
}

static bool check_lower_case(nb_ctx *cx, const char *what, nb_name name)
{
    return (!nb_is_capitalised(name.symbol) && name.symbol->text[0] != '_') ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "%s may not begin with %s: %s", what,
                      name.symbol->text[0] == '_' ? "`_`" : "a capital letter", name.symbol->text);
}

/* For a spelling that cannot be a name itself: the spelling with a prime, and perhaps a number. */
static const nb_symbol *primed(declarer *d, const nb_symbol *spelling, const nb_symbol_table *taken)
{
    const nb_symbol *name = nb_intern(d->cx, nb_format(d->cx, "%s'", spelling->text));
    for (size_t number = 2; nb_symbol_table_get(taken, name); number++) {
        nb_guard(d->cx);
        name = nb_intern(d->cx, nb_format(d->cx, "%s'%zu", spelling->text, number));
    }
    return name;
}

static const nb_module_kind *new_kind(declarer *d, const nb_symbol *spelling, size_t arity)
{
    nb_ctx *cx = d->cx;
    nb_module_kind *kind = NB_NEW(cx, nb_module_kind);
    *kind = (nb_module_kind){spelling, spelling, .arity = arity};
    const bool builtin = builtin_kind(spelling) != NO_BUILTIN_KIND;
    if (builtin && arity == (spelling == cx->store->list)) {
        /* Declaring a built-in type again makes no new one. */
        if (find_kind(&d->program->kinds, spelling))
            return kind;
    } else if (spelling == cx->store->prop->name || spelling == cx->store->o->name ||
               spelling == cx->store->list || strcmp(spelling->text, "olist") == 0 ||
               (builtin && d->scope->teyjus) || find_kind(&d->program->kinds, spelling)) {
        kind->name = primed(d, spelling, &d->program->kinds.positions);
    }
    add_kind(cx, &d->program->kinds, kind->name, kind);
    return kind;
}

static bool declare_kind(declarer *d, nb_name name)
{
    const size_t arity = d->declaration->arity;
    NB_TRY(check_lower_case(d->cx, "Types", name));
    const nb_module_kind *kind = find_kind(&d->scope->kinds, name.symbol);
    if (!kind) {
        kind = d->how->sharer ? find_kind(&d->how->sharer->kinds, name.symbol) : NULL;
        kind = kind ? kind : new_kind(d, name.symbol, arity);
        add_kind(d->cx, &d->scope->kinds, name.symbol, kind);
    }
    record(d, NB_PLACE_KIND, kind->name, name.span);
    return (kind->arity == arity && !kind->expansion) ||
           nb_fail_at(d->cx, NB_ERROR_GENERAL, name.span,
                      "The type constructor %s is already declared, with another kind",
                      name.symbol->text);
}

static bool same_scheme(nb_ctx *cx, const nb_type *left, const nb_type *right)
{
    nb_type_instance unused;
    return left == right ||
           (nb_type_match(cx, left, right, &unused) && nb_type_match(cx, right, left, &unused));
}

static bool declare_abbreviation(declarer *d)
{
    nb_ctx *cx = d->cx;
    const nb_names names = d->declaration->names;
    nb_module_kind *kind = NB_NEW(cx, nb_module_kind);
    *kind = (nb_module_kind){names.at[0].symbol, names.at[0].symbol, .arity = names.count - 1};
    NB_TRY(check_lower_case(cx, "Types", names.at[0]));
    for (size_t i = 1; i < names.count; i++)
        NB_PUSH(cx, kind->parameters, names.at[i].symbol);
    NB_TRY(nb_read_module_type(cx, &d->context, d->declaration->type, &kind->expansion));
    nb_symbols used = kind->parameters;
    NB_COPY_ON_PUSH(used);
    nb_type_parameters(cx, kind->expansion, &used);
    if (used.count > kind->arity)
        return nb_fail_at(
            cx, NB_ERROR_GENERAL, d->declaration->type->span,
            "The type variable %s is no parameter of %s. Write `typeabbrev (%s %s) ...`",
            used.at[kind->arity]->text, kind->name->text, kind->name->text,
            used.at[kind->arity]->text);
    const nb_module_kind *old = find_kind(&d->scope->kinds, kind->name);
    if (!old)
        add_kind(cx, &d->scope->kinds, kind->name, kind);
    record(d, NB_PLACE_KIND, kind->name, names.at[0].span);
    return !old ||
           (old->expansion && old->arity == kind->arity &&
            same_scheme(cx, old->expansion, kind->expansion)) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, names.at[0].span,
                      "The type %s is already declared, as something else", kind->name->text);
}

static bool is_reserved(const declarer *d, const nb_symbol *name)
{
    return nb_find_constant(d->program->initial, name) || nb_is_nominal_name(name) ||
           (strchr(name->text, '\'') && (name == nb_literal_step(d->cx, NB_LITERAL_NATURAL)->name ||
                                         name == nb_literal_step(d->cx, NB_LITERAL_STRING)->name));
}

static nb_notation_word *new_constant(declarer *d, nb_name name, const nb_type *type)
{
    nb_notation *all = &d->program->constants;
    const nb_notation_word *shared =
        d->how->sharer ? nb_notation_find(&d->how->sharer->constants, name.symbol) : NULL;
    nb_notation_word *word = NB_NEW(d->cx, nb_notation_word);
    *word =
        (nb_notation_word){name.symbol, shared ? shared->name : name.symbol,
                           shared ? shared->type : type, name.span, .exported = d->how->exported};
    nb_notation_add(d->cx, &d->scope->constants, name.symbol, word);
    d->scope->teyjus |= is_reserved(d, name.symbol);
    if (shared)
        return word;
    if (is_reserved(d, name.symbol) || nb_notation_find(all, name.symbol))
        word->name = primed(d, name.symbol, &all->positions);
    nb_notation_add(d->cx, all, word->name, word);
    return word;
}

static bool declare_constant(declarer *d, nb_name name, const nb_type *type)
{
    nb_ctx *cx = d->cx;
    NB_TRY(check_lower_case(cx, "Constants", name));
    const nb_declaration *initial = nb_find_constant(d->program->initial, name.symbol);
    if (initial && same_scheme(cx, initial->type, type))
        return true;
    nb_notation_word *word = nb_notation_find(&d->scope->constants, name.symbol);
    word = word ? word : new_constant(d, name, type);
    record(d, NB_PLACE_CONSTANT, word->name, name.span);
    return same_scheme(cx, word->type, type) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                      "Constant %s has inconsistent type declarations: %s and %s",
                      name.symbol->text, nb_show_type(cx, word->type), nb_show_type(cx, type)) ||
           nb_add_note(cx, word->place, "it was first declared here");
}

static bool declare_constants(declarer *d)
{
    const nb_type *type = NULL;
    NB_TRY(nb_read_module_type(d->cx, &d->context, d->declaration->type, &type));
    d->scope->teyjus |= d->context.saw_extension || nb_type_mentions(type, d->cx->store->olist);
    for (size_t i = 0; i < d->declaration->names.count; i++)
        NB_TRY(declare_constant(d, d->declaration->names.at[i], type));
    return true;
}

/* What a declaration says of a constant beyond its type. */
static bool qualify(declarer *d, nb_name name)
{
    const nb_ast_declaration *declaration = d->declaration;
    nb_notation_word *word = nb_notation_find(&d->scope->constants, name.symbol);
    const nb_notation_word *builtin = nb_notation_find(&d->program->builtins, name.symbol);
    if (!word && builtin) {
        word = nb_copy(d->cx, builtin, sizeof *builtin);
        nb_notation_add(d->cx, &d->scope->constants, name.symbol, word);
    }
    if (!word)
        return nb_find_constant(d->program->initial, name.symbol) ||
               nb_fail_at(d->cx, NB_ERROR_GENERAL, name.span, "%s has no type declaration",
                          name.symbol->text);
    if (!declaration->type)
        nb_record_use(d->cx, &d->context, NB_PLACE_CONSTANT, word->name, name.span);
    word->local |= declaration->kind == NB_DECLARE_LOCAL && !word->exported;
    if (declaration->kind != NB_DECLARE_FIXITY)
        return true;
    const nb_fixity old = word->fixity;
    word->fixity = declaration->fixity;
    return old.kind == NB_NO_FIXITY || word->builtin ||
           (old.kind == word->fixity.kind && old.precedence == word->fixity.precedence) ||
           nb_fail_at(d->cx, NB_ERROR_GENERAL, name.span,
                      "%s is already an operator, of another fixity or precedence",
                      name.symbol->text);
}

typedef enum pass { KINDS, ABBREVIATIONS, CONSTANTS, QUALITIES, PASSES } pass;

static bool declare(declarer *d, pass pass)
{
    const nb_ast_declaration *declaration = d->declaration;
    const nb_declaration_kind kind = declaration->kind;
    const bool of_constants = kind != NB_DECLARE_KIND && kind != NB_DECLARE_ABBREVIATION &&
                              kind != NB_DECLARE_NOTHING && !nb_declares_files(declaration);
    d->context.whole = declaration->span;
    if (pass == ABBREVIATIONS)
        return kind != NB_DECLARE_ABBREVIATION || declare_abbreviation(d);
    if (pass == CONSTANTS)
        return !of_constants || !declaration->type || declare_constants(d);
    for (size_t i = 0; i < declaration->names.count; i++) {
        if (pass == KINDS && kind == NB_DECLARE_KIND)
            NB_TRY(declare_kind(d, declaration->names.at[i]));
        else if (pass == QUALITIES && of_constants &&
                 !(kind == NB_DECLARE_TYPE && declaration->type))
            NB_TRY(qualify(d, declaration->names.at[i]));
    }
    return true;
}

bool nb_declare_in_module(nb_ctx *cx, const nb_declaring *how, nb_ast_declarations declarations)
{
    nb_linked_program *program = how->program;
    declarer d = {cx, how, how->scope, program,
                  .context = {program, how->scope, program->initial,
                              .places = how->records_places ? &program->places : NULL}};
    for (pass pass = KINDS; pass < PASSES; pass++) {
        for (size_t i = 0; i < declarations.count; i++) {
            d.declaration = declarations.at[i];
            NB_TRY(declare(&d, pass));
        }
    }
    return true;
}

void nb_close_predicates(const nb_module_scope *scope, nb_ast_declarations declarations,
                         nb_declaration_kind kind)
{
    for (size_t i = 0; i < declarations.count; i++) {
        const nb_names names = declarations.at[i]->names;
        for (size_t k = 0; declarations.at[i]->kind == kind && k < names.count; k++) {
            nb_notation_word *word = nb_notation_find(&scope->constants, names.at[k].symbol);
            if (word)
                word->closed = true;
        }
    }
}
