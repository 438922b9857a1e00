#include "syntax/vocabulary.h"

#include "syntax/spelling.h"

const nb_word nb_vocabulary[] = {
    {"Kind", NB_USE_DECLARATION, "declare types",
     "Kind tm, ty type.\nKind pair type -> type -> type.",
     "Each arrow gives the type one more argument. Built in are `prop` (formulas), `o` (goals of "
     "the specification) and `list`."},
    {"Type", NB_USE_DECLARATION, "declare constants",
     "Type app tm -> tm -> tm.\nType abs (tm -> tm) -> tm.",
     "A constant's name does not start with a capital. A capitalised name in its type is a type "
     "variable. An argument of function type is a binder: `abs x\\ app x x`."},
    {"Define", NB_USE_DECLARATION, "define predicates inductively",
     "Define nat : nat -> prop by nat z; nat (s N) := nat N.\n"
     "Define name : tm -> prop by nabla x, name x.",
     "Capitalised names in the head of a clause are its variables. A `nabla` before the head "
     "matches a nominal constant that is fresh for all of them. Mutually recursive predicates "
     "are listed before `by`, with commas."},
    {"CoDefine", NB_USE_DECLARATION, "define predicates coinductively",
     "CoDefine loops : tm -> prop by loops M := exists N, step M N /\\ loops N.",
     "As `Define`, but for the greatest predicate that fits the clauses. Prove it by "
     "`coinduction`."},
    {"Theorem", NB_USE_DECLARATION, "state a theorem and start its proof",
     "Theorem NAME : FORMULA.\nTheorem NAME [A, B] : FORMULA.",
     "The second form has type variables. Tactics follow, and the theorem is recorded when the "
     "last subgoal is closed. See `Help formulas`."},
    {"Split", NB_USE_DECLARATION, "make a theorem of each conjunct of a theorem",
     "Split THEOREM.\nSplit THEOREM as NAME, NAME.",
     "Without `as`, the parts are numbered after the theorem."},
    {"Specification", NB_USE_DECLARATION, "read a specification from a .sig and a .mod file",
     "Specification \"FILE\".",
     "FILE has no suffix. A development has one specification, and reasons about it through "
     "judgments such as `{L |- of M T}`."},
    {"Import", NB_USE_DECLARATION, "use the declarations and theorems of a .thm file",
     "Import \"FILE\".\nImport \"FILE\" with PREDICATE := PREDICATE, ...",
     "FILE has no suffix. If it reads a specification, read that first. `with` replaces each "
     "predicate that it declares by `Type` and leaves undefined."},
    {"Close", NB_USE_DECLARATION, "promise that types get no new kinds of subterm", "Close ty, tm.",
     "Variables of a closed type are then not raised over nominal constants that cannot occur in "
     "them."},
    {"Query", NB_USE_DECLARATION, "list the solutions of a formula", "Query FORMULA.",
     "Free capitalised names are the unknowns. The search goes as deep as `search_depth`."},
    {"Run", NB_USE_DECLARATION, "execute the specification as a program", "Run GOAL, GOAL.",
     "The goals are written like the body of a clause, without braces. The search has no bound, "
     "and stops at the first answer or at Ctrl-C."},
    {"Suspend", NB_USE_DECLARATION, "say where compute must stop",
     "Suspend add X _ _.\nSuspend add X Y Z := X, Z.",
     "`compute` leaves alone an atom that matches the pattern with a variable at the head of each "
     "listed name; without a list, of each name in the pattern."},

    {"Help", NB_USE_ANYWHERE, "list the commands, or explain one", "Help.\nHelp WORD.", NULL},
    {"Show", NB_USE_ANYWHERE, "print the statement of a theorem", "Show THEOREM.", NULL},
    {"Find", NB_USE_ANYWHERE, "list the theorems that mention given constants",
     "Find add s.\nFind add \"comm\".",
     "A theorem is listed if its statement mentions every constant, and its name holds every "
     "text in quotes."},
    {"Assumptions", NB_USE_ANYWHERE, "list what a theorem rests on", "Assumptions THEOREM.",
     "These are the skipped proofs, and the definitions that are not known to be consistent, "
     "through all lemmas and imports."},
    {"Save", NB_USE_ANYWHERE, "write the accepted commands as a script", "Save \"FILE\".",
     "Commands that failed or were undone are left out. A name without a suffix gets `.thm`. If "
     "the file holds other text, that is kept in a numbered backup."},
    {"Set", NB_USE_ANYWHERE, "change an option", "Set OPTION VALUE.",
     "The options are search_depth, types, instantiations, witnesses, subgoals and load_path; "
     "`Help` explains each."},
    {"#back", NB_USE_ANYWHERE, "take back the last command, or several", "#back.\n#back COUNT.",
     "It crosses the ends of proofs, and takes back declarations, imports and specifications "
     "too."},
    {"#reset", NB_USE_ANYWHERE, "take back every command", "#reset.", NULL},
    {"Quit", NB_USE_ANYWHERE, "leave", "Quit.", NULL},

    {"intros", NB_USE_TACTIC, "move the goal's variables and premises into the context",
     "intros.\nintros NAME NAME ...",
     "A `forall` gives variables, and a `nabla` gives nominal constants n1, n2, ... The names are "
     "for the new hypotheses."},
    {"induction", NB_USE_TACTIC, "reason by induction on a premise of the goal",
     "induction on 1.\ninduction on 1 2.",
     "The premise is marked `@`, and the new hypothesis IH asks for one marked `*`, that is, "
     "smaller: `case` on the first yields such premises. For a conjunction, give a number for each "
     "conjunct."},
    {"coinduction", NB_USE_TACTIC, "prove a coinductive goal by coinduction", "coinduction.",
     "The goal is marked `#`, and the new hypothesis CH yields it marked `+`, which is of use "
     "after one `unfold`."},
    {"case", NB_USE_TACTIC, "take a hypothesis apart, with a subgoal for each case",
     "case H.\ncase H (keep).",
     "It works on a defined atom, a judgment, an equation, `/\\`, `\\/`, `exists`, `nabla` and "
     "`false`. The hypothesis goes, unless it is kept."},
    {"apply", NB_USE_TACTIC, "use a lemma or a hypothesis forward, to get a new hypothesis",
     "apply LEMMA to H1 H2.\napply LEMMA to H1 _ with X = TERM, x = n1.\napply LEMMA[TYPE] to *H1.",
     "Each argument must match a premise, in order. For `_` a proof is searched, and a subgoal is "
     "left if there is none; `apply 3 LEMMA` sets the depth. `with` gives values to quantified "
     "variables, brackets give the types of a polymorphic lemma, and `*` clears a hypothesis.\n"
     "`NAME : apply ...` names the result."},
    {"backchain", NB_USE_TACTIC, "use a lemma or a hypothesis backward, on the goal",
     "backchain LEMMA.\nbackchain LEMMA with X = TERM.",
     "Its conclusion must match the goal. Premises that a search cannot prove become subgoals."},
    {"search", NB_USE_TACTIC, "look for a proof of the goal",
     "search.\nsearch DEPTH.\nsearch with WITNESS.",
     "It unfolds definitions and clauses in the goal, up to `search_depth` levels, and matches "
     "hypotheses. It uses no lemma and analyses no hypothesis by cases."},
    {"assert", NB_USE_TACTIC, "prove a formula, and then use it",
     "assert FORMULA.\nassert DEPTH FORMULA.",
     "Unless a search proves the formula, it becomes the next subgoal."},
    {"exists", NB_USE_TACTIC, "give witnesses for an existential goal",
     "exists TERM, TERM.\nexists X = TERM.", NULL},
    {"witness", NB_USE_TACTIC, "the same as exists", "witness TERM, TERM.", NULL},
    {"split", NB_USE_TACTIC, "make a subgoal of each conjunct of the goal", "split.", NULL},
    {"split*", NB_USE_TACTIC, "split, and assume the earlier conjuncts in the later", "split*.",
     NULL},
    {"left", NB_USE_TACTIC, "prove the left side of a disjunction", "left.", NULL},
    {"right", NB_USE_TACTIC, "prove the right side of a disjunction", "right.", NULL},
    {"unfold", NB_USE_TACTIC, "replace the goal by the body of a clause",
     "unfold.\nunfold NUMBER.\nunfold LABEL.\nunfold (all).",
     "A number picks a clause of a definition, and a label one of the specification. With `(all)` "
     "the goal becomes the disjunction of all the ways in which a head matches."},
    {"inst", NB_USE_TACTIC, "replace a nominal constant in a judgment by a term",
     "inst H with n1 = TERM.", "From `{L |- G n1}` it makes `{L |- G TERM}`."},
    {"cut", NB_USE_TACTIC, "discharge an assumption of a judgment",
     "cut H1 with H2.\ncut H1.\ncut (TERM) from H1 with H2.",
     "From `{L, A |- G}` and `{L |- A}` it makes `{L |- G}`. Without `with`, it drops the "
     "assumptions that a search proves."},
    {"monotone", NB_USE_TACTIC, "move a judgment to a larger context", "monotone H with CONTEXT.",
     "Each member of the old context must be in the new one. Unless a search proves that, it "
     "becomes a subgoal."},
    {"compute", NB_USE_TACTIC, "analyse hypotheses again and again",
     "compute H1 H2.\ncompute FUEL H1.\ncompute (all).", "`Suspend` says where it stops."},
    {"permute", NB_USE_TACTIC, "exchange nominal constants in the goal or a hypothesis",
     "permute (n1 n2).\npermute (n1 n2 n3) H.", NULL},
    {"clear", NB_USE_TACTIC, "drop hypotheses or unused variables", "clear H1 H2.\nclear -> H X.",
     "With `->` they move back into the goal, as premises and quantifiers."},
    {"rename", NB_USE_TACTIC, "rename a hypothesis or a variable", "rename OLD to NEW.", NULL},
    {"abbrev", NB_USE_TACTIC, "show a text in place of hypotheses", "abbrev H1 H2 \"TEXT\".", NULL},
    {"unabbrev", NB_USE_TACTIC, "show abbreviated hypotheses again", "unabbrev H1 H2.", NULL},
    {"skip", NB_USE_TACTIC, "leave the current subgoal unproved", "skip.",
     "The theorem, and every theorem that uses it, then rests on an assumption."},
    {"undo", NB_USE_TACTIC, "take back the last command", "undo.",
     "At a terminal it works outside proofs too; elsewhere, use `#back` there."},
    {"abort", NB_USE_TACTIC, "give up the proof", "abort.", NULL},

    {"search_depth", NB_USE_OPTION, "how deep searches go; 5 at first", "Set search_depth NUMBER.",
     NULL},
    {"types", NB_USE_OPTION, "print the types of variables", "Set types on.\nSet types off.", NULL},
    {"instantiations", NB_USE_OPTION, "list the variables that have got values",
     "Set instantiations on.\nSet instantiations off.", NULL},
    {"witnesses", NB_USE_OPTION, "print the proof that each search finds",
     "Set witnesses on.\nSet witnesses off.", "`search with` takes such a witness."},
    {"subgoals", NB_USE_OPTION, "list the pending subgoals, or only count them",
     "Set subgoals on.\nSet subgoals off.\nSet subgoals \"0[2];1\".",
     "The last form lists two subgoals at depth 0, and all at depth 1."},
    {"load_path", NB_USE_OPTION, "a second folder for imports and specifications",
     "Set load_path \"FOLDER\".", NULL},

    {"formulas", NB_USE_TOPIC, "how terms and formulas are written",
     "forall X Y, F    exists (X : tm), F    nabla x, F\n"
     "F -> G    F \\/ G    F /\\ G    true    false    TERM = TERM\n"
     "{GOAL}    {L, ASSUMPTION |- GOAL}\n"
     "f a b    x\\ TERM    a :: nil    pi x\\ GOAL    GOAL => GOAL",
     "Put spaces around operators: `X=a` is one name. Comments run from `%` to the end of the "
     "line, or from `/*` to `*/`."},
    {"nabla", NB_USE_TOPIC, "the quantifier for fresh names", "forall M, nabla x, x = M -> false",
     "`nabla x` stands for a name that differs from all others, and does not occur in the "
     "variables bound before it. `intros` turns it into a nominal constant, such as n1. A "
     "variable that may depend on that name is applied to it: `M n1`."},
    {"keys", NB_USE_TOPIC, "editing at a terminal",
     "Tab       complete a command, a name or a file\n"
     "Up, Down  go through the history; Ctrl-R searches it\n"
     "Enter     on an empty line, show the whole proof state\n"
     "Ctrl-C    stop the running command, or drop the typed one\n"
     "Ctrl-D    leave",
     "In a proof state, `+` marks what the last tactic added, `~` what it changed, and `-` what "
     "it took away."},
    {0},
};

const nb_word *nb_find_word(const char *name)
{
    for (const nb_word *word = nb_vocabulary; word->name; word++)
        if (strcmp(word->name, name) == 0)
            return word;
    return NULL;
}

void nb_list_words(nb_ctx *cx, unsigned uses, nb_symbols *names)
{
    for (const nb_word *word = nb_vocabulary; word->name; word++)
        if (word->use & uses)
            NB_PUSH(cx, *names, nb_intern(cx, word->name));
}

bool nb_suggest_word(nb_ctx *cx, const nb_symbol *written, unsigned uses)
{
    nb_symbols candidates = {0};
    nb_list_words(cx, uses, &candidates);
    return nb_suggest(cx, written, candidates);
}
