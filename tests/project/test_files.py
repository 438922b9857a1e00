"""Specification and Import."""

import os
import shutil
import subprocess

import pytest
from conftest import ROOT, Prover

SIGNATURE = "sig s. kind i type. type a, b i. type p, q i -> o. type r o."


def specify(nabella, clauses, script=""):
    nabella.write("s.sig", SIGNATURE)
    nabella.write("s.mod", "module s.\n" + clauses)
    return nabella.batch('Specification "s". ' + script)


def test_clause_forms(nabella):
    result = specify(nabella, "q _.\n%:one: text\n(p X) <= q X, (q a, pi x\\ q x & q X).\nend ) (",
                     "Theorem t : {p b}. search.")
    assert result.status == 0, result.output


@pytest.mark.parametrize("marked, reason", [
    ("r :- §) p a.", "Syntax error"),
    ("r :- (pi x\\ q x), q §x.", "Unknown constant: x"),
    ("§P a.", "must start with a predicate"),
    ("§p n1.", "nominal constant"),
    ("p §r.", "Typing error"),
    ("accumulate §t.", 'Cannot read "./t.sig"'),
])
def test_error_in_a_module_is_located_there(nabella, marked, reason):
    result = specify(nabella, marked.replace("§", ""))
    assert result.status == 1
    assert f"./s.mod:2:{marked.index('§') + 1}: " in result.output and reason in result.output


@pytest.mark.parametrize("clause", ["r :- G.", "r :- pi g\\ g."])
def test_no_proof_speaks_of_a_predicate_that_quantifies_over_formulas(nabella, clause):
    result = specify(nabella, clause, "Theorem t : {r} -> false.")
    assert result.status == 1 and "main.thm:1:33: " in result.output


def test_a_labelled_module_loads_again_after_undo(nabella):
    specify(nabella, "%:one:\nr.")
    assert "rror" not in nabella.interact('Specification "s". #back. Specification "s".').output


def test_accumulation_looks_beside_the_file_and_reads_each_module_once(nabella):
    nabella.write("lib/s.sig", SIGNATURE)
    nabella.write("lib/s.mod", "module s. p a.")
    nabella.write("lib/left.sig", "sig left. accum_sig s.")
    nabella.write("lib/left.mod", "module left. accumulate s.")
    nabella.write("lib/top.sig", "sig top. accum_sig left, s.")
    nabella.write("lib/top.mod", "module top. accumulate left, s. p b.")
    result = nabella.batch('Specification "lib/top". Query {p X}.')
    assert [line for line in result.output.splitlines() if " = " in line] == ["X = a", "X = b"]


def test_cycles_are_named(nabella):
    nabella.write("x.sig", "sig x. accum_sig y.")
    nabella.write("y.sig", "sig y. accum_sig x.")
    assert "x -> y -> x" in nabella.batch('Specification "x".').output
    nabella.write("other.thm", 'Import "main".')
    assert "main.thm -> ./other.thm -> ./main.thm" in nabella.batch('Import "other".').output


def test_error_in_an_import_names_both_places(nabella):
    nabella.write("lib/bad.thm", "Kind i type.\nType a j.")
    result = nabella.batch('\nImport "lib/bad".')
    assert "./lib/bad.thm:2:8: Error: Unknown type constructor: j" in result.output
    assert result.output.endswith("main.thm:2:8: note: imported from here\n")


@pytest.mark.parametrize("own", ["", "Kind own type."])
@pytest.mark.parametrize("imports", ['Import "user".', 'Import "empty". Import "other".'])
def test_a_file_that_declares_nothing_is_imported_once(nabella, own, imports):
    nabella.write("empty.thm", "")
    nabella.write("user.thm", 'Import "empty". Kind i type.')
    nabella.write("other.thm", "Kind i type.")
    result = nabella.batch(f'{own} {imports} Import "empty".')
    assert result.status == 0 and result.output.count("Ignoring repeated import") == 1


def test_a_file_is_one_under_any_spelling(nabella):
    nabella.write("base.thm", "Kind i type. Type a i.")
    nabella.write("lib/user.thm", 'Import "../base". Type b i.')
    result = nabella.batch('Import "lib/user". Import "./base". Theorem t : a = b. abort.')
    assert result.status == 0 and "Ignoring repeated import" in result.output


def test_a_shared_import_is_checked_once(nabella):
    nabella.write("m0.thm", "Kind i type.")
    nabella.write("m1.thm", 'Import "m0".')
    for n in range(2, 40):
        nabella.write(f"m{n}.thm", f'Import "m{n - 2}". Import "m{n - 1}". Type c{n} i.')
    assert nabella.check('Import "m39".').status == 0


def test_parameters_must_be_replaced(nabella):
    nabella.write("m.thm", "Type c prop. Theorem t : c -> c. search.")
    assert "Missing instantiation for c" in nabella.batch('Import "m".').output
    assert "must replace c" in nabella.batch('Import "m" with c := member.').output
    result = nabella.batch('Define e : prop by e. Import "m" with c := e. Show t.')
    assert "Theorem t : e -> e." in result.output


def test_imported_names_may_not_clash(nabella):
    nabella.write("m.thm", "Kind i type. Type a i.")
    assert "already exists" in nabella.batch('Kind i type. Type a i. Import "m".').output


def test_import_never_loads_a_specification(nabella):
    specify(nabella, "r.")
    nabella.write("m.thm", 'Specification "s".')
    assert "read that specification first" in nabella.batch('Import "m".').output
    assert nabella.batch('Specification "s". Import "m".').status == 0


def test_load_path_is_a_second_place_to_look(nabella):
    nabella.write("lib/m.thm", "Kind i type.")
    assert nabella.batch('Set load_path "lib". Import "m". Type a i.').status == 0


def test_check_sees_a_skip_in_an_import(nabella):
    nabella.write("m.thm", "Theorem t : false. skip.")
    result = nabella.check('Import "m".')
    assert result.status == 1 and "m.thm:1:9: Error: Theorem t rests on" in result.output


def test_the_library_is_found_from_anywhere_unless_a_file_is_nearer(nabella, monkeypatch):
    program = nabella.folder / "prefix/bin/nabella"
    program.parent.mkdir(parents=True)
    nabella.binary = shutil.copy(nabella.binary, program)
    nabella.write("prefix/share/nabella/theories/lib/m.thm", "Kind library type.")
    nabella.write("prefix/share/nabella/theories/specs/s.sig", SIGNATURE)
    nabella.write("prefix/share/nabella/theories/specs/s.mod", "module s.")
    assert nabella.check('Specification "specs/s". Import "lib/m". Type c library.').status == 0
    assert nabella.check('Import "m". Type c library.').status == 0
    assert nabella.check('Import "./m".').status == 1
    nabella.write("shared/m.thm", "Kind shared type.")
    monkeypatch.setenv("NABELLA_PATH", f"absent::{nabella.folder}/shared")
    assert nabella.check('Import "m". Type c shared.').status == 0
    nabella.write("m.thm", "Kind own type.")
    assert nabella.check('Import "m". Type c own.').status == 0


def test_the_library_is_found_from_the_build_folder(nabella):
    result = nabella.check('Import "lib/list".', "--no-cache", "-v")
    assert result.status == 0 and f"checked {ROOT}/theories/lib/list.thm" in result.output


@pytest.mark.parametrize("command", [[], ["check"]])
def test_spaces_accents_and_another_folder(nabella, command):
    nabella.write("mes preuves/spéc λ/s.sig", SIGNATURE)
    nabella.write("mes preuves/spéc λ/s.mod", "module s. r.")
    nabella.write("mes preuves/spéc λ/l'été.thm", 'Specification "s". Theorem b : {r}. search.')
    script = nabella.write("mes preuves/à voir.thm", 'Specification "spéc λ/s". '
                           'Import "spéc λ/l\'été". Theorem t : {r}. apply b. search.')
    elsewhere = Prover(nabella.binary, nabella.write("else/where/s.sig", "decoy").parent)
    for path in ("../../mes preuves/à voir.thm", script):
        assert elsewhere.run(*command, path).status == 0
    assert "0 checked, 2 cached" in nabella.run("check", ".").output


def test_a_chain_through_sibling_folders_does_not_outgrow_a_path(nabella):
    folder = "f" * 100
    nabella.write(f"{folder}0/m.thm", "")
    for n in range(1, 60):
        nabella.write(f"{folder}{n}/m.thm", f'Import "../{folder}{n - 1}/m".')
    assert nabella.batch(f'Import "{folder}59/m".').status == 0


def test_a_later_import_overrides_a_theorem_of_a_shared_one(nabella):
    nabella.write("a.thm", "Theorem t : true. search.")
    nabella.write("b.thm", "Theorem t : false -> false. search.")
    nabella.write("both.thm", 'Import "b". Import "a".')
    nabella.write("user.thm", 'Import "a". Import "both".')
    assert "Theorem t : false -> false." in nabella.batch('Import "user". Show t.').output


def test_clauses_are_compared_for_a_constant_of_a_shared_import(nabella):
    nabella.write("s.sig", "sig s. type r o.")
    nabella.write("s.mod", "module s. r.")
    nabella.write("base.thm", "Type r o.")
    nabella.write("never.thm", 'Import "base". Theorem t : {r} -> false. intros. case H1.')
    result = nabella.check('Import "base". Specification "s". Import "never".')
    assert result.status == 1 and "has clauses for r that the imported file lacks" in result.output


def test_names_clash_in_an_imported_file_too(nabella):
    nabella.write("m.thm", "Kind i type. Type a i.")
    assert "already exists" in nabella.check('Kind i type. Type a i. Import "m".',
                                             "--dialect=2.0").output


SHAPES = {
    "chain": lambda n: [n - 1],
    "prelude": lambda n: [0, n - 1],
    "diamonds": lambda n: [[n - 2, n - 1], [n - 1], [n - 2]][n % 3],
}


@pytest.mark.skipif("NABELLA_SANITIZED" in os.environ, reason="the sanitizer's memory would count")
@pytest.mark.parametrize("shape", SHAPES)
def test_a_thousand_imports_fit_in_little_memory(nabella, shape):
    specify(nabella, "r.")
    nabella.write("m0.thm", 'Specification "s". Theorem t0 : {r}. search.')
    for n in range(1, 1001):
        imports = "".join(f'Import "m{other}". ' for other in SHAPES[shape](n))
        nabella.write(f"m{n}.thm", f'Specification "s". {imports} Type c{n} i. '
                      f"Theorem t{n} : {{r}}. apply t0. search.")
    # Copying each theory into every later one takes over a gigabyte.
    limited = ["sh", "-c", 'ulimit -v 400000 && exec "$@"', "sh", nabella.binary]
    for command in (["check", "--no-cache"], ["--no-cache"]):
        done = subprocess.run([*limited, *command, "m1000.thm"], cwd=nabella.folder,
                              capture_output=True, check=False)
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("command", [[], ["check"]])
@pytest.mark.parametrize("script, advice", [
    ('Specification "s.sig".', 'Leave out the suffix: write `Specification "s".`'),
    ('Import "s.mod".', 'Leave out the suffix: write `Specification "s".`'),
    ('Import "base.thm".', 'Leave out the suffix: write `Import "base".`'),
    ('Import "s".', 'For a specification, write `Specification "s".`'),
    ('Import "bsae".', "Did you mean `base`?"),
    ('Import "lib/natt".', "Did you mean `lib/nat`?"),
    ('Import "mian".', "No such file or directory"),
])
def test_a_missing_file_gets_advice(nabella, command, script, advice):
    specify(nabella, "r.")
    nabella.write("base.thm", "")
    result = nabella.batch(script, *command)
    assert result.status == 1 and f"{advice}\n" in result.output
