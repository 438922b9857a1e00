"""What makes large proofs cheap must not change their outcome."""

import random

import pytest

PRELUDE = """\
Kind i type.
Type a, b i.
Type f i -> i.
Type g i -> i -> i.
Define tree : i -> prop by tree a; tree (f X) := tree X; tree (g X Y) := tree X /\\ tree Y.
"""


def test_a_long_proof_keeps_its_whole_state(nabella):
    """Batch mode frees the memory of past steps, several times over in this many."""
    busy = "A : assert tree (f X).\nB : case A.\nclear B.\n" * 3000
    result = nabella.batch(f"""{PRELUDE}
        Theorem skipped : tree b. skip.
        Theorem long : forall X Y, tree X -> Y = f^100000000000000000000000 X ->
          tree X /\\ exists Z, Z = f^100000000000000000000001 X.
        intros. apply skipped. case H2. abbrev H1 "given". split.
        - {busy} search.
        - {busy} unabbrev H1. exists f Y. search.
        Assumptions long.""")
    assert result.status == 0, result.output[-2000:]
    assert result.output.count("Proof completed") == 2
    assert "skip in the proof of skipped" in result.output.split("Assumptions long.")[1]


def test_every_clause_of_a_large_definition_is_found(nabella):
    count = 600
    result = nabella.check(
        PRELUDE + "".join(f"Type c{k} i -> i.\n" for k in range(count))
        + "Define built : i -> prop by "
        + "; ".join(f"built (c{k} X) := tree X" for k in range(count))
        + ".\nTheorem again : forall X, built X -> built X /\\ true.\nintros. case H1.\n"
        + "search.\n" * count)
    assert result.status == 0


def test_remembering_failures_finds_the_same_first_answer(nabella):
    """A search that shows witnesses remembers nothing, so it serves as the reference."""
    chance = random.Random(1)
    script = PRELUDE + "Type " + ", ".join(f"v{k}" for k in range(8)) + " i.\n"
    for graph in range(30):
        edges = [f"edge{graph} v{chance.randrange(8)} v{chance.randrange(8)}" for _ in range(11)]
        script += f"""
            Define edge{graph} : i -> i -> prop by {"; ".join(edges)}.
            Define path{graph} : i -> i -> i -> prop by
              path{graph} X Y (g X Y) := edge{graph} X Y;
              path{graph} X Z (g P Q) := exists Y, path{graph} X Y P /\\ path{graph} Y Z Q.
            Theorem t{graph} : (forall P, path{graph} v0 v7 P -> tree P) -> false.
            intros. apply 4 H1 to _. abort."""

    def answers(flags):
        output = nabella.interact(script, "-f", flags).output
        return [line.split(" < ")[-1] for line in output.splitlines()
                if "H2 : tree" in line or "Nothing determines" in line]

    found = answers("witnesses=off")
    assert len(found) == 30 and 5 < sum("H2" in line for line in found) < 25
    assert found == answers("witnesses=on")


LONG = [f"p (f^{k} a)" for k in range(20000)]
ENTRIES, REVERSED = ", ".join(LONG), ", ".join(reversed(LONG))


@pytest.mark.parametrize("statement, proof", [
    ("{ENTRIES |- q} -> {REVERSED |- q}", "search."),
    ("(forall L, {L, ENTRIES |- q} -> false) -> {p b, REVERSED |- q} -> false", "apply H1 to H2."),
    ("(true -> {ENTRIES |- q}) -> {REVERSED |- q}", "backchain H1."),
    ("{ENTRIES, q |- p b} -> {REVERSED |- q} -> {ENTRIES |- p b}", "cut H1 with H2. search."),
], ids=["search", "apply", "backchain", "cut"])
def test_long_contexts_are_compared_as_sets(nabella, statement, proof):
    def run(entries, others):
        text = statement.replace("ENTRIES", entries).replace("REVERSED", others)
        return nabella.batch(f"{PRELUDE}Type p i -> o. Type q o.\n"
                             f"Theorem t : {text}. intros. {proof}", "--dialect", "2.1")

    assert run(ENTRIES, REVERSED).status == 0
    if "forall L" not in statement:
        missing = run(ENTRIES, REVERSED.replace("p (f^777 a)", "p (f b)"))
        assert missing.status == 1 and "bug in Nabella" not in missing.output


def test_many_long_chains_are_printed_as_counts(nabella):
    entries = ", ".join(f"p (f^{k} a)" for k in range(2, 3000))
    output = nabella.batch(f"{PRELUDE}Type p i -> o.\nTheorem t : {{{entries} |- p b}}. skip."
                           " Show t.", "--dialect", "2.0").output
    output = " ".join(output[output.index("Show t."):].split())
    assert "p (f (f a))" in output and "p (f^2999 a)" in output
    assert output.count("(f") < 3 * 10 ** 6


def balanced(leaves):
    half = len(leaves) // 2
    return f"(g {balanced(leaves[:half])} {balanced(leaves[half:])})" if half else leaves[0]


@pytest.mark.parametrize("count", [6, 300])
def test_many_variables_are_named_as_few_are(nabella, count):
    """Each takes the least number that is free, whether or not the names have an index."""
    old = [f"X{k}" for k in range(2, 2 * count + 1, 2)]
    new = [f"X{k}" for k in range(1, 2 * count, 2)]
    output = nabella.interact(f"""{PRELUDE}
        Define p : i -> prop by p {balanced(old)} := tree {balanced(old[::-1])}.
        Theorem t : forall A {" ".join(old)}, p A -> {balanced(old)} = a.
        intros. case H1.""").output
    state = " ".join(output.split("Variables:")[-1].split())
    assert sorted(state.split(" H2 : ")[0].split()) == sorted(old + new)
    assert f"H2 : tree {balanced(new[::-1])} ==" in state


@pytest.mark.parametrize("count", [6, 300])
def test_the_name_of_a_binder_is_free_again_beside_it(nabella, count):
    nest = "exists X, tree X /\\ " * count + "true"
    output = nabella.interact(
        f"{PRELUDE} Theorem t : ({nest}) \\/ ({nest}) -> false. intros.").output
    named = "".join(f"(existsX{k or ''},treeX{k or ''}/\\" for k in range(count))
    assert "".join(output.split("H1 :")[-1].split()).count(named) == 2


def test_tens_of_thousands_of_names_fit_in_memory(nabella):
    """Taken one at a time, each with a copy of the subgoal, they would pass the limit."""
    numbers = range(30000)
    variables = [f"X{k}" for k in numbers]
    result = nabella.check(f"""{PRELUDE}
        Theorem cleared : {"tree a -> " * len(numbers)} true.
        intros {" ".join(f"K{k}" for k in numbers)}.
        abbrev {" ".join(f"K{k}" for k in numbers)} "given".
        clear {" ".join(f"K{k}" for k in numbers)}. search.
        Theorem l : forall {" ".join(variables)}, {balanced(variables)} = {balanced(variables)}.
        search.
        Theorem t : true. apply l with {", ".join(x + " = a" for x in variables)}. search.""")
    assert result.status == 0, result.output[-500:]
