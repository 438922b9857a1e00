#include "automation/auto/abstraction.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "search/match.h"

enum { EVERY, FIRST, LAST, NONE };

typedef struct abstraction {
    const nb_term *flexible;
    size_t only; /* The occurrence to abstract, or SIZE_MAX for all. */
    size_t *met;
} abstraction;

static bool read_sides(nb_ctx *cx, const nb_formula *equation, const nb_term **flexible,
                       const nb_term **rigid)
{
    const nb_term *left = nb_resolve(cx, equation->args[0]);
    const nb_term *right = nb_resolve(cx, equation->args[1]);
    const bool left_is_flexible = nb_head(left)->kind == NB_LOGIC;
    *flexible = left_is_flexible ? left : right;
    *rigid = left_is_flexible ? right : left;
    for (size_t i = 0; i < (*flexible)->argc; i++)
        NB_TRY(!((*flexible)->args[i]->flags & NB_HAS_LOGIC));
    return nb_head(*flexible)->kind == NB_LOGIC && !((*rigid)->flags & NB_HAS_LOGIC);
}

bool nba_is_ready(nb_ctx *cx, const nb_formula *equation)
{
    const nb_term *flexible;
    const nb_term *rigid;
    return read_sides(cx, equation, &flexible, &rigid);
}

/* Nominals are left for nb_replace, since all of theirs must go. */
static const nb_term *abstract(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    const abstraction *a = data;
    const nb_term *const *args = a->flexible->args;
    for (size_t i = a->flexible->argc; term->loose == 0 && i-- > 0;) {
        if (args[i]->kind == NB_NOMINAL || args[i]->kind != term->kind ||
            !nb_equal(cx, args[i], term))
            continue;
        if ((*a->met)++ == a->only || a->only == SIZE_MAX)
            return nb_bound(cx, depth + a->flexible->argc - 1 - i);
    }
    return nb_kind_is_leaf(term->kind) ? term : nb_map_children(cx, term, depth, abstract, data);
}

bool nba_solve_by_abstraction(nb_ctx *cx, const nb_formula *equation, size_t way)
{
    const nb_term *rigid;
    size_t met = 0;
    abstraction a = {.only = SIZE_MAX, .met = &met};
    NB_TRY(read_sides(cx, equation, &a.flexible, &rigid));
    const nb_term *body = abstract(cx, rigid, 0, &a);
    NB_TRY(way == EVERY || met > (way == NONE ? 0 : 1));
    if (way != EVERY) {
        a.only = way == FIRST ? 0 : met - (way == LAST);
        met = 0;
        body = abstract(cx, rigid, 0, &a);
    }
    const size_t argc = a.flexible->argc;
    for (size_t i = 0; i < argc; i++) {
        const nb_term *index = nb_bound(cx, argc - 1 - i);
        if (a.flexible->args[i]->kind == NB_NOMINAL)
            body = nb_replace(cx, body, 1, &a.flexible->args[i], &index);
    }
    const nb_term *variable = nb_head(a.flexible);
    return nb_match_terms(cx, variable, nb_abstraction(cx, variable->type, argc, body), NULL) &&
           nb_match_terms(cx, a.flexible, rigid, NULL);
}
