#include "elab/module_data.h"

#include "base/symbol_table.h"

#include <stdio.h>

enum { FEWEST_TOKENS = 256, MOST_ARGUMENTS = 16 };

typedef struct typed_term {
    const nb_term *term;
    const nb_type *type;
} typed_term;

typedef struct reader {
    nb_ctx *cx;
    const nb_module_reading *reading;
    const nb_notation *notation;
    nb_token token;
    size_t tokens, depth;
    nb_types scope;
    nb_terms constants;
    nb_symbol_table bound, known; /* One more than a name's place in `scope`, or in `constants`. */
} reader;

/* The `expected` type, which may be NULL, is only a help: the caller compares the result with it. */
static bool read_term(reader *r, const nb_type *expected, typed_term *result);

static bool take(reader *r, nb_token_kind kind)
{
    NB_TRY(r->token.kind == kind);
    r->token = nb_token_after(r->reading, r->token);
    r->tokens++;
    return true;
}

static bool is_list(const nb_ctx *cx, const nb_type *type)
{
    return type && type->kind == NB_TYPE_CONSTRUCTOR && type->name == cx->store->list;
}

static bool find_name(reader *r, const nb_symbol *name, const nb_type *expected, typed_term *result)
{
    const size_t binder = nb_symbol_table_get(&r->bound, name);
    if (binder) {
        *result = (typed_term){nb_bound(r->cx, r->scope.count - binder), r->scope.at[binder - 1]};
        return true;
    }
    if (name == r->cx->store->nil && is_list(r->cx, expected)) {
        *result = (typed_term){nb_constant(r->cx, name, expected), expected};
        return true;
    }
    if (!nb_symbol_table_get(&r->known, name)) {
        const nb_notation_word *declared = nb_notation_find(r->notation, name);
        NB_TRY(declared && !(declared->type->flags & NB_HAS_PARAMETER) &&
               !nb_type_mentions(declared->type, r->cx->store->o));
        NB_PUSH(r->cx, r->constants, nb_constant(r->cx, declared->name, declared->type));
        nb_symbol_table_set(r->cx, &r->known, name, r->constants.count);
    }
    const nb_term *constant = r->constants.at[nb_symbol_table_get(&r->known, name) - 1];
    *result = (typed_term){constant, constant->type};
    return true;
}

static bool read_lambda(reader *r, const nb_symbol *name, const nb_type *type, typed_term *result)
{
    NB_TRY(type && type->kind == NB_TYPE_ARROW && !nb_is_nominal_name(name));
    NB_PUSH(r->cx, r->scope, type->args[0]);
    const size_t outer = nb_symbol_table_set(r->cx, &r->bound, name, r->scope.count);
    NB_TRY(read_term(r, type->args[1], result) && result->type == type->args[1]);
    nb_symbol_table_set(r->cx, &r->bound, name, outer);
    r->scope.count--;
    *result = (typed_term){nb_lambda(r->cx, (nb_binder){name, type->args[0]}, result->term), type};
    return true;
}

/* A name or a bracketed term, or else a λ, which takes all that follows. */
static bool read_simple(reader *r, const nb_type *expected, typed_term *result)
{
    if (take(r, NB_TOKEN_OPEN))
        return read_term(r, expected, result) && take(r, NB_TOKEN_CLOSE);
    const nb_token word = r->token;
    NB_TRY(nb_is_word(word.kind) && take(r, word.kind));
    if (!take(r, NB_TOKEN_BACKSLASH))
        return find_name(r, word.symbol, expected, result);
    return read_lambda(r, word.symbol, expected, result) && r->token.kind == NB_TOKEN_CLOSE;
}

static bool read_chain(reader *r, typed_term *result)
{
    const nb_token number = r->token;
    typed_term base;
    NB_TRY(nb_makes_chains(result->term) && take(r, NB_TOKEN_NUMBER));
    NB_TRY(read_simple(r, NULL, &base) && base.type == result->type->args[0]);
    const nb_count count =
        nb_count_parse(r->cx, r->reading->source->text + number.start, number.end - number.start);
    *result = (typed_term){nb_chain(r->cx, result->term, count, base.term), base.type};
    return true;
}

static bool read_application(reader *r, const nb_type *expected, typed_term *result)
{
    NB_TRY(read_simple(r, expected, result));
    if (take(r, NB_TOKEN_CARET))
        return read_chain(r, result);
    const nb_term *arguments[MOST_ARGUMENTS];
    size_t count = 0;
    while (nb_is_word(r->token.kind) || r->token.kind == NB_TOKEN_OPEN) {
        const nb_type *type = result->type;
        typed_term argument;
        NB_TRY(nb_kind_is_leaf(result->term->kind) && type->kind == NB_TYPE_ARROW &&
               count < MOST_ARGUMENTS);
        NB_TRY(read_simple(r, type->args[0], &argument) && argument.type == type->args[0]);
        arguments[count++] = argument.term;
        result->type = type->args[1];
    }
    if (count > 0)
        result->term = nb_apply(r->cx, result->term, count, arguments);
    return true;
}

static bool read_tail(reader *r, typed_term *result)
{
    nb_ctx *cx = r->cx;
    const nb_type *list = nb_type_constructor(cx, cx->store->list, 1, &result->type);
    const nb_type *type = nb_type_arrow(cx, result->type, nb_type_arrow(cx, list, list));
    typed_term tail;
    NB_TRY(read_term(r, list, &tail) && tail.type == list);
    const nb_term *const operands[] = {result->term, tail.term};
    *result = (typed_term){nb_apply(cx, nb_constant(cx, cx->store->cons, type), 2, operands), list};
    return true;
}

static bool read_term(reader *r, const nb_type *expected, typed_term *result)
{
    nb_guard(r->cx);
    NB_TRY(++r->depth < NB_MAX_NESTING && read_application(r, expected, result));
    NB_TRY(!take(r, NB_TOKEN_CONS) || read_tail(r, result));
    r->depth--;
    return true;
}

static bool may_be_shadowed(nb_data_terms *data, nb_tokens before)
{
    for (; data->scanned + 1 < before.count; data->scanned++) {
        const nb_token *token = &before.at[data->scanned];
        const bool binds = token[1].kind == NB_TOKEN_BACKSLASH || token[1].kind == NB_TOKEN_COLON;
        data->shadowed |=
            binds && nb_is_word(token->kind) && nb_notation_find(data->notation, token->symbol);
    }
    return data->shadowed;
}

/* Messages show a name only up to its first zero byte. A capital would make it a variable. */
static const nb_symbol *name_for(nb_ctx *cx, size_t number)
{
    char text[48];
    const int length = snprintf(text, sizeof text, "this expression%c%zu", '\0', number);
    return nb_intern_bytes(cx, text, (size_t)length);
}

/* Only a real name may be bound or annotated. */
static bool needs_a_name(const reader *r)
{
    const nb_token_kind next = nb_token_after(r->reading, r->token).kind;
    return next == NB_TOKEN_BACKSLASH || next == NB_TOKEN_COLON;
}

static nb_token condense(nb_module_reading *reading, nb_tokens before, nb_token open)
{
    nb_ctx *cx = reading->cx;
    nb_data_terms *data = reading->condenser;
    if (open.start < data->next_attempt || may_be_shadowed(data, before))
        return open;
    const nb_arena_mark start = nb_arena_here(&cx->work);
    reader r = {cx, reading, data->notation, .token = nb_token_after(reading, open)};
    typed_term read;
    if (!read_term(&r, NULL, &read) || r.token.kind != NB_TOKEN_CLOSE || r.tokens < FEWEST_TOKENS ||
        needs_a_name(&r)) {
        nb_arena_release(&cx->work, start);
        data->next_attempt = r.token.start;
        return open;
    }
    const nb_symbol *name = name_for(cx, data->found.count);
    NB_PUSH(cx, data->found, (nb_local){name, read.term});
    return (nb_token){NB_TOKEN_NAME, open.start, r.token.end, name};
}

void nb_expect_data_terms(nb_module_reading *reading, const nb_notation *notation,
                          nb_data_terms *data)
{
    *data = (nb_data_terms){.notation = notation};
    reading->condense = condense;
    reading->condenser = data;
}
