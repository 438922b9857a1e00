/* Changes of whole words and commands, after which a script mostly still parses. */
#include "harness.h"

#include <ctype.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

enum { LONGEST_PIECE = 400, NEARBY = 300 };

typedef struct script {
    char *text;
    size_t size, capacity;
    unsigned seed;
} script;

typedef struct piece {
    size_t start, end;
} piece;

/* `%` stands for a digit, and `$` for a word from nearby. */
static const char *const commands[] = {
    "case H%.",
    "case H% (keep).",
    "apply H% to H%.",
    "apply IH to H% _.",
    "apply $ to _ _.",
    "apply *H% to *H%.",
    "apply H% with $ = $.",
    "apply $[_] to H%.",
    "backchain H%.",
    "backchain IH.",
    "backchain $ with $ = $.",
    "search.",
    "search %.",
    "intros.",
    "intros $.",
    "induction on %.",
    "induction on % %.",
    "coinduction.",
    "unfold.",
    "unfold %.",
    "unfold (all).",
    "split.",
    "split*.",
    "left.",
    "right.",
    "exists $.",
    "exists $ $, n%.",
    "exists x\\ $ x.",
    "assert $ = $.",
    "assert $ $ = $ n%.",
    "assert {$ |- $ $}.",
    "assert forall X, nabla x, X = $ x -> false.",
    "inst H% with n% = $.",
    "cut H% with H%.",
    "cut H%.",
    "monotone H% with $.",
    "permute (n1 n2).",
    "permute (n2 n1 n3) H%.",
    "clear H%.",
    "clear -> H%.",
    "clear $.",
    "rename $ to $.",
    "abbrev H% \"h\".",
    "compute H%.",
    "compute (all).",
    "search with unfold($, %, *).",
    "search with exists[$ = $] *.",
    "undo.",
    "#back %.",
    "#reset.",
    "Import \"base\".",
    "Specification \"spec\".",
    "skip.",
    "Set types on.",
    "Set witnesses on.",
    "Set instantiations on.",
    "Close $.",
    "Split $.",
    "Query $ X Y.",
    "Query {$ X Y}.",
    "Suspend $ X _.",
    "Show $.",
    "Find $.",
    "Assumptions $.",
    "Help $.",
    "Run $ X Y.",
    "Run pi x\\ $ x => $ (F x) Y.",
    "exists $^99999999999999999999 $.",
    "assert $^99999999999999999999 $ = $^% $.",
};

static size_t below(script *s, size_t bound)
{
    return (size_t)rand_r(&s->seed) % bound;
}

static bool in_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '\'';
}

static bool in_command(char byte)
{
    return byte != '.';
}

/* The run of bytes that pass `inside`, around a random place near `centre`. */
static piece piece_near(script *s, size_t centre, bool (*inside)(char))
{
    const size_t first = centre > NEARBY ? centre - NEARBY : 0;
    size_t start =
        first + below(s, (s->size - centre > NEARBY ? centre + NEARBY : s->size) - first);
    while (start < s->size && !inside(s->text[start]))
        start++;
    size_t end = start;
    while (start > 0 && inside(s->text[start - 1]))
        start--;
    while (end < s->size && inside(s->text[end]))
        end++;
    return (piece){start, end + (inside == in_command && end < s->size)};
}

static void replace(script *s, piece old, const char *text, size_t length)
{
    char copy[LONGEST_PIECE];
    const size_t size = s->size - (old.end - old.start) + length;
    if (length > sizeof copy || size > s->capacity || size == 0)
        return;
    memcpy(copy, text, length);
    memmove(s->text + old.start + length, s->text + old.end, s->size - old.end);
    memcpy(s->text + old.start, copy, length);
    s->size = size;
}

static void insert_command(script *s, size_t place)
{
    char text[LONGEST_PIECE] = " ";
    size_t length = 1;
    for (const char *next = commands[below(s, NB_COUNT_OF(commands))]; *next; next++) {
        const piece word = piece_near(s, place, in_word);
        if (*next == '$' && word.end - word.start < LONGEST_PIECE / 8) {
            memcpy(text + length, s->text + word.start, word.end - word.start);
            length += word.end - word.start;
        } else {
            text[length++] = (char)(*next == '%' ? '1' + (int)below(s, 1 + below(s, 9)) : *next);
        }
    }
    replace(s, (piece){place, place}, text, length);
}

/* Mostly in the script's last theorem, since a change before it tends to spoil all that follows. */
static size_t choose_place(script *s)
{
    static const char keyword[] = "Theorem ";
    const char *form_feed = memchr(s->text, '\f', s->size);
    const size_t end = form_feed ? (size_t)(form_feed - s->text) : s->size;
    for (size_t length = below(s, 4) ? sizeof keyword : SIZE_MAX; length <= end; length++)
        if (memcmp(s->text + end - length, keyword, sizeof keyword - 1) == 0)
            return end - length + below(s, length);
    return below(s, s->size);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    script s = {(char *)data, size, capacity, seed};
    const size_t choice = below(&s, 10);
    if (size == 0 || size > capacity || choice < 2)
        return LLVMFuzzerMutate(data, size, capacity);
    const size_t centre = choose_place(&s);
    bool (*const inside)(char) = choice < 5 ? in_word : in_command;
    const piece target = piece_near(&s, centre, inside);
    const piece model = piece_near(&s, centre, inside);
    if (choice < 6)
        replace(&s, target, s.text + model.start, model.end - model.start);
    else if (choice == 6)
        replace(&s, target, "", 0);
    else
        insert_command(&s, target.start);
    return s.size;
}
