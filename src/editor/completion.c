#include "editor/completion.h"

#include "os/files.h"
#include "os/paths.h"
#include "session/commands.h"
#include "session/module.h"
#include "syntax/spelling.h"
#include "syntax/vocabulary.h"

typedef struct completer {
    nb_ctx *cx;
    const nb_cursor_context *around;
    nb_goal_view goal;      /* Empty outside a proof. */
    const nb_token *tokens; /* Of the command or the simple tactic so far, without its names. */
    size_t count;
    const char *prefix;
    bool continues;
    nb_completions found;
} completer;

/* Sources of names */

static bool fits(const completer *c, const char *text)
{
    return strncmp(text, c->prefix, strlen(c->prefix)) == 0;
}

static void offer(completer *c, const char *text, nb_name_sort sort)
{
    if (fits(c, text))
        NB_PUSH(c->cx, c->found, (nb_completion){text, sort, c->continues, NULL});
}

static void offer_all(completer *c, nb_symbols names, nb_name_sort sort)
{
    for (size_t i = 0; i < names.count; i++)
        offer(c, names.at[i]->text, sort);
}

/* Unless nothing else fits, a keyword would only clutter a list of everything. */
static void offer_keyword(completer *c, const char *text)
{
    if ((*c->prefix || c->found.count == 0) && fits(c, text))
        NB_PUSH(c->cx, c->found, (nb_completion){text, NB_SORT_OTHER, true, NULL});
}

static void offer_listed(completer *c, void (*list)(nb_ctx *, const nb_theory *, nb_symbols *),
                         nb_name_sort sort)
{
    nb_symbols names = {0};
    list(c->cx, c->around->state->theory, &names);
    offer_all(c, names, sort);
}

static void offer_words(completer *c, unsigned uses, bool as_operand)
{
    for (const nb_word *word = nb_vocabulary; word->name; word++) {
        c->continues = !as_operand && word->forms[strlen(word->name)] != '.';
        if (word->use & uses)
            offer(c, word->name, NB_SORT_WORD);
    }
}

static void offer_rows(completer *c, nb_goal_rows rows, nb_name_sort sort)
{
    for (size_t i = 0; i < rows.count; i++)
        if (fits(c, rows.at[i].name))
            NB_PUSH(c->cx, c->found,
                    (nb_completion){rows.at[i].name, sort, c->continues, &rows.at[i]});
}

static void offer_hypotheses(completer *c)
{
    offer_rows(c, c->goal.hypotheses, NB_SORT_HYPOTHESIS);
}

/* Each of `names` is followed by a space. */
static void offer_each(completer *c, const char *names)
{
    for (const char *end; (end = strchr(names, ' ')); names = end + 1)
        offer(c, nb_format(c->cx, "%.*s", (int)(end - names), names), NB_SORT_OTHER);
}

/* Theorems, and the sets that `Hint` has named. */
static void offer_lemmas(completer *c)
{
    offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
    for (const nb_hint_set *set = c->around->state->hints; set; set = set->next)
        offer(c, set->name->text, NB_SORT_OTHER);
}

static void offer_labels(completer *c)
{
    const nb_program program = nb_theory_program(c->around->state->theory);
    for (size_t i = 0; i < program.count; i++)
        if (program.at[i].label)
            offer(c, program.at[i].label->text, NB_SORT_OTHER);
}

/* Folders with a slash, and files without their suffix. `base` ends in a slash, or is empty. */
static void offer_files_in(completer *c, const char *base, const char *suffix)
{
    nb_ctx *cx = c->cx;
    const char *typed = nb_base_name(c->prefix);
    const char *way = nb_format(cx, "%.*s", (int)(typed - c->prefix), c->prefix);
    nb_file_names names = {0};
    if (!nb_list_folder(cx, nb_format(cx, "%s%s", base, way), &names))
        return;
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.at[i];
        if (strncmp(name, typed, strlen(typed)) != 0 || (name[0] == '.' && typed[0] != '.'))
            continue;
        if (nb_file_exists(nb_format(cx, "%s%s%s/", base, way, name)))
            offer(c, nb_format(cx, "%s%s/", way, name), NB_SORT_OPENING);
        else if (nb_has_suffix(name, suffix))
            offer(c, nb_format(cx, "%s%.*s", way, (int)(strlen(name) - strlen(suffix)), name),
                  NB_SORT_FILE);
    }
}

/* From the first place that has any, in the order in which `Import` looks. */
static void offer_files(completer *c, const char *suffix)
{
    const nb_cursor_context *around = c->around;
    const nb_file_names folders =
        nb_search_folders(c->cx, around->script, around->state->options.load_path, c->prefix);
    for (size_t i = 0; i < folders.count && c->found.count == 0; i++)
        offer_files_in(c, folders.at[i], suffix);
}

/* Places in a command */

static nb_token_kind last_kind(const completer *c)
{
    return c->tokens[c->count - 1].kind;
}

/* The position of the last token of that kind, or 0. */
static size_t last_of(const completer *c, nb_token_kind kind)
{
    size_t position = c->count - 1;
    while (position > 0 && c->tokens[position].kind != kind)
        position--;
    return position;
}

/* The first hypothesis or theorem that the command names. */
static const nb_symbol *subject(const completer *c)
{
    for (size_t i = 1; i < c->count; i++)
        if (c->tokens[i].kind == NB_TOKEN_NAME)
            return c->tokens[i].symbol;
    return NULL;
}

static void at_type(completer *c)
{
    offer_listed(c, nb_list_types, NB_SORT_TYPE);
}

/* After a colon, until its parenthesis closes or its λ starts. */
static bool in_annotation(const completer *c, size_t first)
{
    const size_t colon = last_of(c, NB_TOKEN_COLON);
    size_t depth = 0;
    for (size_t i = colon + 1; colon > first && i < c->count; i++) {
        const nb_token_kind kind = c->tokens[i].kind;
        if (kind == NB_TOKEN_BACKSLASH || (kind == NB_TOKEN_CLOSE && depth-- == 0))
            return false;
        depth += kind == NB_TOKEN_OPEN;
    }
    return colon > first;
}

/* In a term or a formula that starts after the token `first`. */
static void at_term_after(completer *c, size_t first)
{
    if (in_annotation(c, first)) {
        at_type(c);
        return;
    }
    offer_listed(c, nb_list_constants, NB_SORT_CONSTANT);
    offer_rows(c, c->goal.variables, NB_SORT_VARIABLE);
    offer_rows(c, c->goal.nominals, NB_SORT_VARIABLE);
    for (size_t i = first + 1; i < c->count; i++)
        if (c->tokens[i].kind == NB_TOKEN_NAME)
            offer(c, c->tokens[i].symbol->text, NB_SORT_OTHER);
}

static void at_term(completer *c)
{
    at_term_after(c, last_of(c, NB_KEY_WITH));
}

static void at_formula_after(completer *c, size_t first)
{
    at_term_after(c, first);
    if (in_annotation(c, first) || !*c->prefix)
        return;
    offer_keyword(c, "forall");
    offer_keyword(c, "exists");
    offer_keyword(c, "nabla");
    offer(c, "true", NB_SORT_OTHER);
    offer(c, "false", NB_SORT_OTHER);
}

static void at_formula(completer *c)
{
    at_formula_after(c, 0);
}

static void in_theorem(completer *c)
{
    for (size_t i = 1; i < c->count; i++) {
        if (c->tokens[i].kind == NB_TOKEN_COLON) {
            at_formula_after(c, i);
            return;
        }
    }
}

static void in_definition(completer *c)
{
    const size_t by = last_of(c, NB_KEY_BY);
    if (by == 0 && last_of(c, NB_TOKEN_COLON) > last_of(c, NB_TOKEN_COMMA)) {
        at_type(c);
        offer_keyword(c, "by");
    }
    if (by == 0)
        return;
    at_formula_after(c, by);
    for (size_t i = 1; i < by && !in_annotation(c, by); i++)
        if (c->tokens[i].symbol && c->tokens[i + 1].kind == NB_TOKEN_COLON)
            offer(c, c->tokens[i].symbol->text, NB_SORT_OTHER);
}

static bool after_new_names(const completer *c)
{
    return c->count > 1 && last_kind(c) != NB_TOKEN_COMMA;
}

static void in_type_declaration(completer *c)
{
    if (after_new_names(c))
        at_type(c);
}

static void in_kind_declaration(completer *c)
{
    if (after_new_names(c))
        offer(c, "type", NB_SORT_OTHER);
}

static bool at_binding_name(const completer *c)
{
    return last_kind(c) == NB_KEY_WITH || last_kind(c) == NB_TOKEN_COMMA;
}

static void in_lemma_use(completer *c)
{
    const nb_symbol *lemma = subject(c);
    const bool forward = c->tokens[0].kind == NB_KEY_APPLY;
    if (last_of(c, NB_TOKEN_OPEN_BRACKET) > last_of(c, NB_TOKEN_CLOSE_BRACKET)) {
        at_type(c);
    } else if (!lemma) {
        c->continues = forward;
        offer_hypotheses(c);
        offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
    } else if (at_binding_name(c)) {
        c->continues = true;
        const nb_goal_row *hypothesis = nb_find_row(c->goal.hypotheses, lemma->text, NULL);
        const nb_theorem *theorem = nb_meant_theorem(c->cx, c->around->state->theory, lemma);
        if (hypothesis || theorem)
            offer_each(c, hypothesis ? hypothesis->binders
                                     : nb_leading_binders(c->cx, theorem->statement));
    } else if (last_of(c, NB_KEY_WITH)) {
        at_term(c);
    } else if (last_of(c, NB_KEY_TO)) {
        offer_hypotheses(c);
        if (last_kind(c) != NB_KEY_TO)
            offer_keyword(c, "with");
        if (c->found.count == 0)
            offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
    } else {
        if (forward)
            offer_keyword(c, "to");
        offer_keyword(c, "with");
    }
}

static void in_case(completer *c)
{
    if (c->count == 1)
        offer_hypotheses(c);
    else if (last_kind(c) == NB_TOKEN_OPEN)
        offer(c, "keep)", NB_SORT_OTHER);
}

static void in_cut(completer *c)
{
    const bool has_term = c->count > 1 && c->tokens[1].kind == NB_TOKEN_OPEN;
    if (has_term && !last_of(c, NB_KEY_FROM)) {
        at_term(c);
        offer_keyword(c, "from");
    } else if (last_kind(c) == NB_TOKEN_NAME) {
        offer_keyword(c, "with");
    } else {
        offer_hypotheses(c);
    }
}

/* `inst` and `monotone` */
static void in_judgment_use(completer *c)
{
    c->continues = !last_of(c, NB_KEY_WITH);
    if (!subject(c)) {
        offer_hypotheses(c);
    } else if (!last_of(c, NB_KEY_WITH)) {
        offer_keyword(c, "with");
    } else if (c->tokens[0].kind == NB_KEY_INST && at_binding_name(c)) {
        const nb_goal_row *judgment = nb_find_row(c->goal.hypotheses, subject(c)->text, NULL);
        offer_each(c, judgment ? judgment->nominals : "");
    } else {
        at_term(c);
    }
}

static void in_fchain(completer *c)
{
    offer_hypotheses(c);
    offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
}

/* The position of the last `word`, or 0. */
static size_t last_word(const completer *c, const char *word)
{
    const nb_symbol *symbol = nb_intern(c->cx, word);
    size_t position = c->count - 1;
    while (position > 0 && c->tokens[position].symbol != symbol)
        position--;
    return position;
}

/* `auto` and `induct` */
static void in_automation(completer *c)
{
    const bool inducts = strcmp(c->tokens[0].symbol->text, "induct") == 0;
    if (last_word(c, "using")) {
        offer_lemmas(c);
        return;
    }
    if (inducts && c->count == 1) {
        offer_keyword(c, "on");
    } else if (last_word(c, "except")) {
        offer_labels(c);
        offer_listed(c, nb_list_constants, NB_SORT_CONSTANT);
    } else if (inducts) {
        offer(c, "except", NB_SORT_OTHER);
    }
    offer(c, "using", NB_SORT_OTHER);
}

static void in_hint(completer *c)
{
    if (last_of(c, NB_TOKEN_DEFINED_AS))
        offer_lemmas(c);
}

static void in_clear(completer *c)
{
    offer_hypotheses(c);
    offer_rows(c, c->goal.variables, NB_SORT_VARIABLE);
}

static void in_rename(completer *c)
{
    c->continues = true;
    if (c->count == 1)
        in_clear(c);
    else if (c->count == 2)
        offer_keyword(c, "to");
}

static void in_permute(completer *c)
{
    if (last_of(c, NB_TOKEN_CLOSE))
        offer_hypotheses(c);
    else
        offer_rows(c, c->goal.nominals, NB_SORT_VARIABLE);
}

static void in_induction(completer *c)
{
    if (c->count == 1)
        offer_keyword(c, "on");
}

static void in_unfold(completer *c)
{
    if (last_kind(c) == NB_TOKEN_OPEN)
        offer(c, "all)", NB_SORT_OTHER);
    else if (c->count == 1)
        offer_labels(c);
}

static void at_theorem(completer *c)
{
    if (c->count == 1)
        offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
    else if (c->count == 2 && c->tokens[0].kind == NB_KEY_SPLIT_THEOREM)
        offer_keyword(c, "as");
}

static void at_constant(completer *c)
{
    offer_listed(c, nb_list_constants, NB_SORT_CONSTANT);
}

static void in_print(completer *c)
{
    if (c->count > 1)
        return;
    at_constant(c);
    at_type(c);
    at_theorem(c);
}

static void in_import(completer *c)
{
    if (c->count == 2)
        offer_keyword(c, "with");
    else if (last_kind(c) == NB_TOKEN_DEFINED_AS)
        at_constant(c);
}

static void in_help(completer *c)
{
    if (c->count == 1)
        offer_words(c, NB_USE_ANY, true);
}

static void in_set(completer *c)
{
    if (c->count == 1) {
        offer_words(c, NB_USE_OPTION, false);
    } else if (c->count == 2 && subject(c) && nb_can_be_switched(subject(c)->text)) {
        offer(c, "on", NB_SORT_OTHER);
        offer(c, "off", NB_SORT_OTHER);
    }
}

static const struct {
    const char *word;
    void (*complete)(completer *c);
    const char *suffix; /* Of the files that a string in it names. */
} commands[] = {
    {"Kind", in_kind_declaration, NULL},
    {"Type", in_type_declaration, NULL},
    {"Close", at_type, NULL},
    {"Define", in_definition, NULL},
    {"CoDefine", in_definition, NULL},
    {"Theorem", in_theorem, NULL},
    {"Axiom", in_theorem, NULL},
    {"Hint", in_hint, NULL},
    {"Print", in_print, NULL},
    {"Check", at_term, NULL},
    {"Query", at_formula, NULL},
    {"Run", at_term, NULL},
    {"Suspend", at_term, NULL},
    {"Split", at_theorem, NULL},
    {"Show", at_theorem, NULL},
    {"Assumptions", at_theorem, NULL},
    {"Find", at_constant, NULL},
    {"Help", in_help, NULL},
    {"Set", in_set, NULL},
    {"Import", in_import, ".thm"},
    {"Specification", NULL, ".sig"},
    {"Save", NULL, ".thm"},
    {"apply", in_lemma_use, NULL},
    {"backchain", in_lemma_use, NULL},
    {"fchain", in_fchain, NULL},
    {"auto", in_automation, NULL},
    {"induct", in_automation, NULL},
    {"case", in_case, NULL},
    {"assert", at_formula, NULL},
    {"exists", at_term, NULL},
    {"witness", at_term, NULL},
    {"cut", in_cut, NULL},
    {"inst", in_judgment_use, NULL},
    {"monotone", in_judgment_use, NULL},
    {"compute", offer_hypotheses, NULL},
    {"abbrev", offer_hypotheses, NULL},
    {"unabbrev", offer_hypotheses, NULL},
    {"clear", in_clear, NULL},
    {"rename", in_rename, NULL},
    {"permute", in_permute, NULL},
    {"induction", in_induction, NULL},
    {"unfold", in_unfold, NULL},
};

/* `Import Module` and `Show Module` */
static void at_module(completer *c)
{
    if (last_kind(c) == NB_TOKEN_DEFINED_AS) {
        at_constant(c);
        offer_listed(c, nb_list_theorems, NB_SORT_THEOREM);
    } else if (last_of(c, NB_TOKEN_OPEN_BRACKET) > last_of(c, NB_TOKEN_CLOSE_BRACKET)) {
        at_type(c);
    } else if (c->count == 2 || last_kind(c) == NB_TOKEN_EQUALS) {
        for (const nb_module_level *scope = c->around->state->modules; scope; scope = scope->outer)
            for (const nb_known_module *known = scope->known; known; known = known->earlier)
                offer(c, known->name->text, NB_SORT_OTHER);
    } else if (c->tokens[0].kind == NB_KEY_IMPORT && !last_of(c, NB_KEY_WITH)) {
        offer_keyword(c, "with");
    }
}

static void in_end(completer *c)
{
    const nb_module_level *scope = c->around->state->modules;
    if (c->count == 1 && scope && scope->name.symbol)
        offer(c, scope->name.symbol->text, NB_SORT_OTHER);
}

static void at_operand(completer *c, bool in_string)
{
    const bool of_module = c->count > 1 && c->tokens[1].symbol == nb_intern(c->cx, "Module");
    if (of_module && in_string)
        offer_files(c, ".thmod");
    else if (of_module)
        at_module(c);
    else if (c->tokens[0].symbol == nb_intern(c->cx, "End"))
        in_end(c);
    for (size_t i = 0; !of_module && c->tokens[0].symbol && i < NB_COUNT_OF(commands); i++) {
        if (strcmp(commands[i].word, c->tokens[0].symbol->text) != 0)
            continue;
        if (in_string && commands[i].suffix)
            offer_files(c, commands[i].suffix);
        else if (commands[i].suffix && c->count == 1)
            offer(c, "\"", NB_SORT_OPENING);
        else if (!in_string && commands[i].complete)
            commands[i].complete(c);
    }
}

static void drop_tokens(completer *c, size_t count)
{
    c->tokens += count;
    c->count -= count;
}

static bool starts_with(const completer *c, const char *word)
{
    return c->count > 0 && c->tokens[0].symbol == nb_intern(c->cx, word);
}

/* Of the `names :` or `[names | names] :` before a tactic; 0 if there is none. */
static size_t naming_length(const completer *c)
{
    for (size_t i = 0; i < c->count; i++) {
        const nb_token_kind kind = c->tokens[i].kind;
        if (kind == NB_TOKEN_COLON)
            return i + 1;
        if (kind != NB_TOKEN_NAME && kind != NB_TOKEN_UNDERSCORE && kind != NB_TOKEN_BANG &&
            kind != NB_TOKEN_BAR && kind != NB_TOKEN_OPEN_BRACKET && kind != NB_TOKEN_CLOSE_BRACKET)
            break;
        if (i == 0 && kind == NB_TOKEN_NAME && c->count > 1 &&
            c->tokens[1].kind != NB_TOKEN_COLON && nb_find_word(c->tokens[0].symbol->text))
            break;
    }
    return 0;
}

/* Keeps only the last simple tactic of a combination, without its names. False if that is all. */
static bool keep_simple_tactic(completer *c)
{
    const size_t whole = c->count;
    const nb_word *first =
        whole > 0 && c->tokens[0].symbol ? nb_find_word(c->tokens[0].symbol->text) : NULL;
    if (first && first->use != NB_USE_TACTIC)
        return false;
    for (size_t i = whole; i-- > 0;) {
        if (c->tokens[i].kind == NB_TOKEN_SEMICOLON || c->tokens[i].kind == NB_TOKEN_OR_ELSE) {
            drop_tokens(c, i + 1);
            break;
        }
    }
    while (naming_length(c) > 0 || starts_with(c, "try") || starts_with(c, "repeat") ||
           (c->count > 0 &&
            (c->tokens[0].kind == NB_TOKEN_OPEN || c->tokens[0].kind == NB_TOKEN_NUMBER)))
        drop_tokens(c, naming_length(c) > 0 ? naming_length(c) : 1);
    return c->count < whole;
}

nb_completions nb_complete(const nb_cursor_context *around, const nb_scanned_text *before,
                           const char *prefix)
{
    completer c = {around->cx, around, .prefix = prefix,
                   .count = before->tokens.count - before->unfinished};
    c.tokens = c.count > 0 ? before->tokens.at + before->unfinished : NULL;
    if (around->goal)
        c.goal = *around->goal;
    const bool in_combination = keep_simple_tactic(&c);
    /* The commands before this one have not run yet, and may start or end a proof. */
    const unsigned uses =
        nb_command_uses(around->goal) | (before->commands > 0 ? nb_command_uses(!around->goal) : 0);
    if (before->in_comment)
        return c.found;
    if (c.count == 0)
        offer_words(&c, in_combination ? NB_USE_TACTIC : uses, false);
    else
        at_operand(&c, before->in_string);
    return c.found;
}

const char *nb_describe_completion(const nb_cursor_context *around, nb_completion completion)
{
    nb_ctx *cx = around->cx;
    const nb_theory *theory = around->state->theory;
    const nb_symbol *name = nb_intern(cx, completion.text);
    switch (completion.sort) {
    case NB_SORT_WORD:
        return nb_find_word(completion.text)->summary;
    case NB_SORT_THEOREM:
        return nb_show_formula(cx, around->style, nb_meant_theorem(cx, theory, name)->statement);
    case NB_SORT_CONSTANT:
        return nb_show_type(cx, nb_meant_constant(cx, theory, name)->type);
    default:
        return completion.row ? completion.row->text : "";
    }
}
