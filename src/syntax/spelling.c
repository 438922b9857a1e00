#include "syntax/spelling.h"

#include "base/source.h"
#include "derived/terms.h"
#include "syntax/habits.h"
#include "syntax/items.h"

enum { LONGEST_NAME = 64, MOST_SUGGESTIONS = 3 };
/* The costs of a wrong case or `-` for `_`, of two letters swapped, and of any other change. */
enum { SLIP = 1, SWAP = 3, EDIT = 4 };

void nb_list_types(nb_ctx *cx, const nb_theory *theory, nb_symbols *names)
{
    for (const nb_entry *entry = nb_theory_last_entry(theory); entry; entry = entry->previous)
        if (entry->kind == NB_ENTRY_KIND && nb_is_visible(cx, theory, NB_TYPE_NAMES, entry->name))
            NB_PUSH(cx, *names, entry->name);
    static const char *const built_in[] = {"prop", "o", "olist", "list"};
    for (size_t i = 0; i < NB_COUNT_OF(built_in); i++)
        NB_PUSH(cx, *names, nb_intern(cx, built_in[i]));
}

void nb_list_constants(nb_ctx *cx, const nb_theory *theory, nb_symbols *names)
{
    size_t visible = names->count;
    for (const nb_entry *entry = nb_theory_last_entry(theory); entry; entry = entry->previous) {
        if (entry->kind == NB_ENTRY_CONSTANT)
            NB_PUSH(cx, *names, entry->name);
        else if (entry->kind == NB_ENTRY_DEFINITION)
            nb_list_binders(cx, entry->definition->predicates, names);
    }
    NB_PUSH(cx, *names, cx->store->member);
    NB_PUSH(cx, *names, cx->store->nil);
    NB_PUSH(cx, *names, cx->store->pi);
    for (size_t i = visible; i < names->count; i++)
        if (nb_is_visible(cx, theory, NB_CONSTANT_NAMES, names->at[i]))
            names->at[visible++] = names->at[i];
    names->count = visible;
}

void nb_list_theorems(nb_ctx *cx, const nb_theory *theory, nb_symbols *names)
{
    for (const nb_entry *entry = nb_theory_last_entry(theory); entry; entry = entry->previous)
        if (entry->theorem && nb_is_visible(cx, theory, NB_THEOREM_NAMES, entry->theorem->name))
            NB_PUSH(cx, *names, entry->theorem->name);
}

void nb_list_binders(nb_ctx *cx, nb_binders binders, nb_symbols *names)
{
    for (size_t i = binders.count; i-- > 0;)
        if (binders.at[i].name)
            NB_PUSH(cx, *names, binders.at[i].name);
}

static int folded(char letter)
{
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A' + 'a';
    return letter == '-' ? '_' : letter;
}

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

/* The cost of the cheapest insertions, deletions, replacements and swaps of neighbours. */
static size_t distance(const nb_symbol *from, const nb_symbol *to)
{
    size_t rows[3][LONGEST_NAME + 1];
    for (size_t k = 0; k <= to->length; k++)
        rows[0][k] = k * EDIT;
    for (size_t i = 1; i <= from->length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const char *left = &from->text[i - 1];
        row[0] = i * EDIT;
        for (size_t k = 1; k <= to->length; k++) {
            const char *right = &to->text[k - 1];
            const size_t unlike = folded(*left) == folded(*right) ? SLIP : EDIT;
            row[k] = least(above[k - 1] + (*left == *right ? 0 : unlike),
                           least(above[k], row[k - 1]) + EDIT);
            if (i > 1 && k > 1 && left[0] == right[-1] && left[-1] == right[0])
                row[k] = least(row[k], rows[(i + 1) % 3][k - 2] + SWAP);
        }
    }
    return rows[from->length % 3][to->length];
}

/* One edit from two letters on, and one more for every five; a single letter may only slip. */
static size_t tolerance(size_t length)
{
    return (length < 2 ? 0 : least(1 + (length - 1) / 5, 3)) * EDIT + EDIT - SLIP;
}

static nb_symbols nearest(nb_ctx *cx, const nb_symbol *written, nb_symbols candidates)
{
    nb_symbols found = {0};
    size_t best = tolerance(written->length);
    for (size_t i = 0; i < candidates.count; i++) {
        const nb_symbol *candidate = candidates.at[i];
        if (candidate == written || candidate->length > LONGEST_NAME)
            continue;
        const size_t cost = distance(written, candidate);
        if (cost < best) {
            best = cost;
            found.count = 0;
        }
        if (cost == best && found.count < MOST_SUGGESTIONS && !nb_symbols_have(&found, candidate))
            NB_PUSH(cx, found, candidate);
    }
    return found;
}

bool nb_suggest(nb_ctx *cx, const nb_symbol *written, nb_symbols candidates)
{
    if (!written || nb_advise_on_period(cx, written, cx->error.span) ||
        written->length > LONGEST_NAME)
        return false;
    const nb_symbols found = nearest(cx, written, candidates);
    if (found.count == 0)
        return false;
    const char *list = found.at[0]->text;
    for (size_t i = 1; i < found.count; i++)
        list =
            nb_format(cx, "%s`%s `%s", list, i + 1 < found.count ? "," : " or", found.at[i]->text);
    const nb_span span = cx->error.span;
    const bool on_the_word =
        span.source && span.end - span.start == written->length &&
        memcmp(span.source->text + span.start, written->text, written->length) == 0;
    for (size_t i = 0; on_the_word && i < found.count; i++)
        nb_add_repair(cx, span, found.at[i]->text);
    return nb_extend_message(cx, ". Did you mean `%s`?", list);
}

bool nb_suggest_from(nb_ctx *cx, const nb_symbol *written, const nb_theory *theory,
                     void (*list)(nb_ctx *cx, const nb_theory *theory, nb_symbols *names))
{
    nb_symbols candidates = {0};
    list(cx, theory, &candidates);
    return nb_suggest(cx, written, candidates);
}
