"""Help, Find, Assumptions, Print, Check and Save."""

import re

import pytest

from conftest import ROOT

NATURALS = """Kind nat type. Type z nat. Type s nat -> nat.
Define add : nat -> nat -> nat -> prop by add z N N; add (s M) N (s K) := add M N K.
Theorem add_z : add z z z. search.
Theorem add_s : forall N, add (s z) N (s N). search.
Theorem inside : forall F, F = (x\\ s x :: nil) -> true. search.
"""


def last_reply(nabella, commands, *options):
    return re.split(r"\w+ < ", nabella.interact(commands, *options).output)[-2]


def words_in(overview):
    return set(re.findall(r"^  (\S+)  ", overview, re.M))


def all_words(nabella):
    return words_in(last_reply(nabella, "Help.")) | words_in(
        last_reply(nabella, "Theorem t : true. Help."))


def test_help_covers_the_parser_s_commands_and_tactics(nabella):
    tables = "".join(path.read_text() for path in (ROOT / "src" / "syntax").glob("*.def"))
    parsed = set(re.findall(r'^(?:COMMAND|TACTIC|SYNONYM)\(\w+, "([^" ]+)"', tables, re.M))
    assert len(parsed) > 40 and all_words(nabella) >= parsed


def test_help_explains_each_word_and_editors_see_no_error_in_it(nabella):
    words = [*sorted(all_words(nabella)), "search_depth", "formulas", "nabla", "keys"]
    output = nabella.interact("".join(f"Help {word}.\n" for word in words)).output
    for word, reply in zip(words, output.split("Nabella < ")[1:-1], strict=True):
        assert reply.startswith(word + ": ") and max(map(len, reply.splitlines())) <= 78
    assert not re.search("Error:|error\\.", output)


@pytest.mark.parametrize("editor", ["emacs/nabella-syntax.el", "vscode/syntaxes/script.json"])
def test_each_editor_knows_the_same_words(nabella, editor):
    known = set(re.findall(r"\w+", (ROOT / "tools" / editor).read_text()))
    assert all_words(nabella) - known == {"#back", "#reset", "split*"}


def test_print_gives_what_reads_back_as_the_same_declaration(nabella):
    definition = ("Define fresh : nat -> nat -> prop,\n  stale : nat -> prop by\n"
                  "  nabla x, fresh x N;\n  stale (s N) := exists M, fresh M N /\\ stale M.\n")
    for name in ("fresh", "stale"):
        assert last_reply(nabella, f"{NATURALS}{definition}Print {name}.") == definition + "\n"
    assert last_reply(nabella, NATURALS + "Print nat.") == (
        "Kind nat type.\nType z nat.\nType s nat -> nat.\n\n")
    assert last_reply(nabella, NATURALS + "Print add_z.").startswith("Theorem add_z : add z z z.")
    assert "Did you mean `add`?" in last_reply(nabella, NATURALS + "Print ad.")
    assert last_reply(nabella, NATURALS + "Show add.").startswith("Define add : ")


def test_print_gives_the_clauses_of_a_specification(nabella):
    clauses = "%:abs:\nok (abs R) :- (pi x\\ok x => ok (R x)), ok (R c).\nok c.\n"
    nabella.write("l.sig", "sig l. kind tm type. type c tm. type abs (tm -> tm) -> tm. "
                  "type ok, other tm -> o.")
    nabella.write("l.mod", f"module l.\nother c.\n{clauses}")
    assert last_reply(nabella, 'Specification "l". Print ok.') == f"Type ok tm -> o.\n{clauses}\n"


@pytest.mark.parametrize("term, answer", [
    ("add z", "add z : nat -> nat -> prop"), ("x\\ s x", "x\\s x : nat -> nat"),
    ("member", "member : A -> (list A) -> prop"), ("F n1", "F n1 : nat"), ("n1", "n1 : nat"),
    ("H1", "H1 : add (F n1) z z"), ("add_z", "Theorem add_z : add z z z."), ("s s", "Typing error"),
])
def test_check_gives_the_type_of_a_term(nabella, term, answer):
    proof = "Theorem t : forall F, nabla (x : nat), add (F x) z z -> false. intros. "
    assert answer in last_reply(nabella, f"{NATURALS}{proof}Check {term}.")


@pytest.mark.parametrize("operands, found", [
    ("add", ["add_z", "add_s"]), ("add s", ["add_s"]), ("s, z", ["add_s"]), ("::", ["inside"]),
    ("s", ["add_s", "inside"]), ('"_z"', ["add_z"]), ('s "add"', ["add_s"]), ("member", []),
])
def test_find(nabella, operands, found):
    reply = last_reply(nabella, f"{NATURALS}Find {operands}.")
    assert re.findall(r"^Theorem (\w+)", reply, re.M) == found
    assert f"Found {len(found) or 'no'} theorem" in reply


def test_find_sees_imports_and_judgments_but_no_overridden_theorem(nabella):
    nabella.write("lemmas.thm", NATURALS + "Type p o. Theorem j : {p |- p}. search.")
    reply = last_reply(nabella, 'Import "lemmas". Theorem add_z : {p} -> true. search. Find p.')
    assert re.findall(r"^Theorem (\w+)", reply, re.M) == ["j", "add_z"]
    reply = last_reply(nabella, 'Import "lemmas". Theorem add_z : true. search. Find add.')
    assert re.findall(r"^Theorem (\w+)", reply, re.M) == ["add_s"]


def test_assumptions_are_followed_through_lemmas_and_imports(nabella):
    nabella.write("lemmas.thm", "Theorem lie : false. skip. Theorem fine : true. search.")
    script = """Import "lemmas". Define p : prop by p := p -> false.
        Theorem t : p -> false. intros. case H1. apply lie."""
    assert sorted(last_reply(nabella, script + "Assumptions t.").strip().splitlines()) == [
        "  a skip in the proof of lie (in lemmas.thm)",
        "  the definition of p, which is not known to be stratified",
        "Theorem t rests on"]
    assert "rests on no assumptions." in last_reply(nabella, script + "Assumptions fine.")


@pytest.mark.parametrize("word", ["Help", "Find", "Assumptions", "Save"])
def test_the_words_are_not_reserved(nabella, word):
    result = nabella.check(f"""{NATURALS}
        Theorem {word} : forall {word}, add z {word} z -> true. intros {word}.
        {word} : case {word}. search.
        Theorem u : true. {word} : apply {word} to add_z. search.""")
    assert result.status == 0, result.output


def test_each_is_one_step_over_a_pipe(nabella):
    output = nabella.interact(
        NATURALS + 'Theorem t : true. Help. Find z. Assumptions add_z. Save "x". #back 4. search.'
        "#back 2. #back 100. #back 0.\nShow t. Show inside.").output
    assert output.count("Proof completed") == 4 and output.count("Error: ") == 3
    assert "fewer commands" in output and "at least 1" in output and "Theorem inside" in output


def test_save_writes_the_accepted_commands_only(nabella):
    nabella.interact("""Kind i type.
Type a j.
Type a i.
Type b i.
#back.
% A comment stays.
Define p : prop by
  p.
Theorem t : p /\\ p.
Help split.
split.
search. case H9.
search.
Save "first".
Save "out".
""", "-f", "search_depth=7")
    assert (nabella.folder / "out.thm").read_text() == """Set search_depth 7.
Kind i type.
Type a i.

% A comment stays.
Define p : prop by
  p.

Theorem t : p /\\ p.
split.
  search.
  search.
"""
    assert nabella.run("check", "out.thm").status == 0


def test_save_takes_no_part_of_a_string_for_a_comment(nabella):
    nabella.interact('Kind i type.\nFind "a%b".\n% Stays.\nType a i.\nSave "out".\n')
    assert (nabella.folder / "out.thm").read_text() == "Kind i type.\n% Stays.\nType a i.\n"


def test_save_after_dash_i_keeps_the_layout_and_loses_no_text(nabella):
    start = "/* Header. */\nTheorem t : true -> true.   % Why.\n    intros."
    nabella.write("main.thm", start + " case H9.\n% The rest.\n")
    result = nabella.run("-i", "main.thm", stdin='Save "main".\nsearch.\nSave "main.thm".\n')
    assert "The proof of t is not finished" in result.output
    assert (nabella.folder / "main.thm").read_text() == start + "\nsearch.\n"
    backups = list(nabella.folder.glob("main.thm.*"))
    assert [path.read_text() for path in backups] == [start + " case H9.\n% The rest.\n"]


def test_a_script_saved_elsewhere_finds_its_files(nabella):
    nabella.write("s.sig", "sig s. type p o.")
    nabella.write("s.mod", "module s. p.")
    nabella.write("lib/l.thm", "Theorem l : true. search.")
    nabella.write("a/b/other.txt", "")
    nabella.interact('Specification "s". Import /* " */ "lib/l". Save "a/b/out".')
    assert nabella.run("check", "a/b/out.thm").status == 0
    assert '"../../lib/l"' in (nabella.folder / "a/b/out.thm").read_text()


@pytest.mark.parametrize("name, reason", [
    ("absent/out", "No such file"), ("", "name of a file"), ("..", "not an ordinary file")])
def test_save_refuses(nabella, name, reason):
    assert reason in last_reply(nabella, f'Kind i type. Save "{name}".')
    assert not list(nabella.folder.iterdir())


def test_a_script_cannot_write_files(nabella):
    assert "non-interactive" in nabella.batch('Save "out".').output
    assert not (nabella.folder / "out.thm").exists()
