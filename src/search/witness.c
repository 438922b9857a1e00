/* Printing a plan as the witness of a search. */
#include "search/plan.h"

typedef struct writer {
    nb_ctx *cx;
    nb_style style;
    nb_moves moves;
    size_t next;
    NB_VECTOR(char) text;
} writer;

static void put(writer *w, const char *text)
{
    for (; *text; text++)
        NB_PUSH(w->cx, w->text, *text);
}

static void put_terms(writer *w, const char *keyword, const nb_move *move)
{
    put(w, keyword);
    const nb_formula *quantifier = move->term;
    for (size_t i = 0; i < move->terms.count; i++, quantifier = quantifier->args[0]) {
        put(w, i > 0 ? ", " : "[");
        if (move->kind != NB_MOVE_NOMINALS)
            put(w, quantifier->name->text);
        put(w, move->kind == NB_MOVE_TERMS ? " = " : "");
        if (move->kind != NB_MOVE_VARIABLES)
            put(w, nb_show_term(w->cx, w->style, move->terms.at[i], NULL));
    }
    put(w, "] ");
}

static void put_witness(writer *w);

static void put_parts(writer *w, size_t count, bool after_text)
{
    for (size_t i = 0; i < count; i++) {
        put(w, i > 0 || after_text ? ", " : "");
        put_witness(w);
    }
    put(w, ")");
}

/* A chain of implications is one `intros`, and ends the witness if an antecedent is contradictory. */
static void put_intros(writer *w)
{
    put(w, "intros[");
    for (const char *separator = "";; w->next++) {
        const nb_move *move = w->moves.at[w->next];
        if (move->kind == NB_MOVE_FALSE_LEFT ||
            (move->kind == NB_MOVE_EQUAL_LEFT && !move->number)) {
            w->next++;
            put(w, "] true");
            return;
        }
        if (move->kind == NB_MOVE_NAME) {
            put(w, separator);
            put(w, move->name->text);
            separator = ", ";
        } else if (move->kind != NB_MOVE_ASSUME &&
                   (move->kind == NB_MOVE_IDENTITY || !move->place.local)) {
            break;
        }
    }
    put(w, "] ");
    put_witness(w);
}

static void put_witness(writer *w)
{
    nb_guard(w->cx);
    const nb_move *move = w->moves.at[w->next++];
    switch (move->kind) {
    case NB_MOVE_IDENTITY:
        put(w, nb_format(w->cx, "apply %s", move->name->text));
        return;
    case NB_MOVE_TRUE:
    case NB_MOVE_EQUAL:
        put(w, move->kind == NB_MOVE_TRUE ? "true" : "=");
        return;
    case NB_MOVE_SPLIT:
        put(w, "split(");
        put_parts(w, 2, false);
        return;
    case NB_MOVE_UNFOLD:
    case NB_MOVE_BACKCHAIN:
        put(w,
            nb_format(w->cx, "unfold(%s, %zu", move->name ? move->name->text : "_", move->number));
        put_parts(w, move->premises, true);
        return;
    case NB_MOVE_ASSUME:
        put_intros(w);
        return;
    case NB_MOVE_LEFT:
    case NB_MOVE_RIGHT:
        put(w, move->kind == NB_MOVE_LEFT ? "left " : "right ");
        break;
    case NB_MOVE_TERMS:
        put_terms(w, "exists", move);
        break;
    case NB_MOVE_VARIABLES:
    case NB_MOVE_NOMINALS:
        put_terms(w, move->kind == NB_MOVE_VARIABLES ? "forall" : "intros", move);
        break;
    default:
        break;
    }
    put_witness(w);
}

const char *nb_show_witness(nb_ctx *cx, nb_style style, const nb_plan *plan)
{
    writer w = {cx, style, nb_plan_moves(cx, plan), .next = 0};
    put_witness(&w);
    NB_PUSH(cx, w.text, '\0');
    return w.text.at;
}
