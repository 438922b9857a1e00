"""Specification and Import."""

import pytest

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
    ("r §=> p a.", "Syntax error"),
    ("r :- pi x\\ (q x§, r).", "Syntax error"),
    ("r :- pi x\\ q x, q §x.", "Unknown constant: x"),
    ("§P a.", "must start with a predicate"),
    ("r :- §G.", "Cannot quantify over type o"),
    ("r :- §pi g\\ g.", "Cannot quantify over type o"),
    ("§p n1.", "nominal constant"),
    ("p §r.", "Typing error"),
    ("accumulate §t.", "accum_sig t."),
])
def test_error_in_a_module_is_located_there(nabella, marked, reason):
    result = specify(nabella, marked.replace("§", ""))
    assert result.status == 1
    assert f"./s.mod:2:{marked.index('§') + 1}: " in result.output and reason in result.output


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
