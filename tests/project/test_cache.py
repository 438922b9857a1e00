"""The cache: it saves work, and never changes a verdict."""

import os
import random
import shutil
import struct

import pytest
from developments import (NATURALS, checked, endless, findings, report, start, verdicts, wander)

TRUE, FALSE = "Define p : prop by p := true . ", "Define p : prop by p := false. "
USER = 'Import "base". Theorem t : p. search.'


def rewrite(nabella, name, text):
    """An edit that leaves the time stamp as it was."""
    before = (nabella.folder / name).stat()
    os.utime(nabella.write(name, text), ns=(before.st_atime_ns, before.st_mtime_ns))


def both_modes_give(nabella, status, script="main.thm"):
    for command in (["check"], [], ["check"]):
        result = nabella.run(*command, script)
        assert result.status == status, result.output


def entries(cache_folder):
    return set(cache_folder.glob("*/*"))


def test_a_changed_statement_has_its_importers_checked_again(nabella):
    imports = {"base": "", "left": "base", "right": "base", "top": "left right", "apart": ""}
    for name, others in imports.items():
        nabella.write(f"{name}.thm", "".join(f'Import "{other}". ' for other in others.split())
                      + f"Theorem {name}_holds : true. search.")
    first = report(nabella, ".")
    assert len(checked(first)) == 5
    os.utime(nabella.folder / "base.thm", (2**31, 2**31))
    second = report(nabella, ".")
    assert checked(second) == set()
    assert [file["theorems"] for file in first["files"]] == [f["theorems"] for f in second["files"]]
    rewrite(nabella, "left.thm", 'Import "base".')
    assert checked(report(nabella, ".")) == {"left.thm", "top.thm"}
    assert checked(report(nabella, ".")) == set()
    assert len(checked(report(nabella, "--no-cache", "."))) == 5


@pytest.mark.parametrize("text", [
    "% A comment.\nDefine p : prop /* here too */ by p.\n\nTheorem b :\n  p. search.",
    "Define p : prop by p. Theorem b : p. assert true. search. Query p.",
    "Define p : prop by p. Theorem b : p. skip.",
    "Define p : prop by p. Theorem b : p. case H1.",
])
def test_a_comment_or_a_changed_proof_costs_one_file(nabella, text):
    nabella.write("base.thm", "Define p : prop by p. Theorem b : p. search.")
    nabella.write("user.thm", 'Import "base". Theorem t : p. backchain b.')
    nabella.write("top.thm", 'Import "user". Theorem u : p. backchain t.')
    assert len(checked(report(nabella, "."))) == 3
    nabella.write("base.thm", text)
    parsed = report(nabella, ".")
    assert checked(parsed) == {"base.thm"}
    assert verdicts(parsed)["u"] == (
        "assumed" if "skip" in text else "dependent" if "H1" in text else "proved")


@pytest.mark.parametrize("writer", [["base.thm"], ["check", "base.thm"], ["main.thm"]])
def test_an_import_skips_the_proofs_whoever_wrote_the_cache(nabella, writer):
    nabella.write("base.thm", NATURALS + "Theorem a : nat z. Set search_depth 7. search.\n"
                  "Theorem b : nat (s^6 z) /\\ true. apply a. search. Split b.\n"
                  "Theorem c : false. abort. Theorem d : nat z. apply b1. search.")
    nabella.write("main.thm", 'Import "base". Theorem t : nat z. backchain d.')
    assert nabella.run("-N", "main.thm").status == 1
    assert nabella.run(*writer).status == (writer[0] == "check")
    assert nabella.run("-N", "main.thm").status == 0
    assert checked(report(nabella, "main.thm")) == set()


def test_a_large_file_is_cached(nabella):
    script = "".join(f"Theorem t{n} : true. search.\n" for n in range(1000))
    nabella.check(script)
    assert nabella.check(script).output.startswith("main.thm (cached): 1000 theorems proved")


def test_check_leaves_the_sources_alone_and_stores_no_term(nabella, cache_folder):
    nabella.check(NATURALS + wander("stated", 1))
    assert os.listdir(nabella.folder) == ["main.thm"]
    [stored] = [entry.read_text() for entry in entries(cache_folder)]
    assert "stated" in stored and "maze" not in stored


def test_no_cache_writes_nothing(nabella, cache_folder):
    nabella.write("base.thm", TRUE)
    assert nabella.batch(USER, "--no-cache").status == nabella.check(USER, "--no-cache").status == 0
    assert not list(nabella.folder.glob("*.thc")) and not cache_folder.exists()


def test_the_thc_file_is_two_marshalled_strings_and_vouches_for_nothing(nabella, cache_folder):
    assert nabella.batch(TRUE).status == 0
    rest = (nabella.folder / "main.thc").read_bytes()
    for _ in range(2):
        magic, size, objects, _, _ = struct.unpack(">5I", rest[:20])
        assert (magic, objects, rest[20]) == (0x8495A6BE, 1, 0x20 + size - 1)
        rest = rest[20 + size:]
    assert rest == b""
    shutil.rmtree(cache_folder)
    assert checked(report(nabella, ".")) == {"main.thm"}


def test_the_cache_has_a_bound_and_drops_the_oldest(nabella, cache_folder, monkeypatch):
    monkeypatch.setenv("NABELLA_CACHE_MB", "1")
    for n in range(600):
        nabella.write(f"many/m{n}.thm", f"Kind k{n} type.")
    assert nabella.run("check", "many").status == 0
    assert 128 < len(entries(cache_folder)) <= 256
    assert nabella.check(TRUE).status == 0
    assert checked(report(nabella, "main.thm")) == set()


# Dialect 2.0 reads `F^/**/0` as one variable, and 2.1 as F iterated 0 times. So p holds of every
# function, or only of the identity.
TWO_READINGS = """Kind nat type. Type z nat. Type s nat -> nat.
Define p : (nat -> nat) -> prop by p (x\\ F^/**/0 x).
"""
ONLY_2_1 = "Theorem only21 : s^ 1 z = s z. search.\n"
YES, BAD = "Theorem yes : p s. search.\n", "Theorem bad : false. apply yes. case H1.\n"


def test_the_dialect_of_an_import_is_part_of_the_key(nabella):
    nabella.write("lib.thm", TWO_READINGS)
    nabella.write("yes.thm", 'Import "lib".\n' + ONLY_2_1 + YES)
    nabella.write("main.thm", 'Import "yes".\n' + BAD)
    assert nabella.run("check", "yes.thm").status == 0
    assert verdicts(report(nabella, "--dialect=2.1", "main.thm"))["yes"] == "broken"


@pytest.mark.parametrize("options", [["-j1"], ["-j2"], ["-j2", "--no-cache"]])
def test_a_proof_that_was_run_on_an_import_in_another_dialect_is_not_used(nabella, options):
    nabella.write("lib.thm", TWO_READINGS + ONLY_2_1)
    nabella.write("main.thm", 'Import "lib".\n' + YES + BAD)
    assert verdicts(report(nabella, *options, "main.thm")) == {
        "only21": "proved", "yes": "broken", "bad": "dependent"}


@pytest.mark.parametrize("jobs", ["-j1", "-j2"])
def test_a_link_is_checked_beside_each_of_its_names(nabella, jobs):
    for folder, clauses in (("a", "p."), ("b", "")):
        nabella.write(f"{folder}/s.sig", "sig s. type p o.")
        nabella.write(f"{folder}/s.mod", f"module s. {clauses}")
    nabella.write("a/x.thm", 'Specification "s". Theorem t : {p}. search.')
    (nabella.folder / "b/x.thm").symlink_to("../a/x.thm")
    for _ in range(2):
        assert findings(report(nabella, jobs, ".")) == [("b/x.thm", 1, "error")]
    nabella.write("main.thm", 'Specification "a/s". Import "a/x". Import "b/x".')
    both_modes_give(nabella, 1)


def test_a_link_that_reads_the_same_files_is_the_same_import(nabella):
    nabella.write("common.thm", "Kind i type.")
    nabella.write("a/x.thm", 'Import "../common". Type c i.')
    nabella.write("b/user.thm", 'Import "x".')
    (nabella.folder / "b/x.thm").symlink_to("../a/x.thm")
    nabella.write("main.thm", 'Import "a/x". Import "b/user".')
    both_modes_give(nabella, 0)


def test_a_change_far_below_is_seen(nabella):
    nabella.write("far.thm", TRUE)
    nabella.write("base.thm", 'Import "far". Theorem b : p. search.')
    nabella.write("main.thm", 'Import "base".')
    both_modes_give(nabella, 0)
    rewrite(nabella, "far.thm", FALSE)
    assert nabella.run("check", "far.thm").status == 0
    both_modes_give(nabella, 1)


@pytest.mark.parametrize("place", ["", "spec/"])
def test_a_change_in_an_accumulated_module_is_seen(nabella, place):
    nabella.write("spec/s.sig", "sig s. accum_sig u.")
    nabella.write("spec/s.mod", "module s. accumulate u.")
    nabella.write(f"{place}u.sig", "sig u. type p, q o.")
    nabella.write(f"{place}u.mod", "module u. p.")
    nabella.write("base.thm", 'Specification "spec/s". Theorem t : {p}. search.')
    nabella.write("main.thm", 'Specification "spec/s". Import "base".')
    both_modes_give(nabella, 0)
    assert checked(report(nabella, ".")) == set()
    rewrite(nabella, f"{place}u.mod", "module u. q.")
    both_modes_give(nabella, 1)
    rewrite(nabella, f"{place}u.mod", "module u. p.")
    both_modes_give(nabella, 0)
    nabella.write("spec/u.sig", "sig u. type p, q o.")
    nabella.write("spec/u.mod", "module u. q.")
    both_modes_give(nabella, 1)


def test_a_new_file_that_shadows_an_import_is_seen(nabella):
    nabella.write("lib/base.thm", TRUE)
    nabella.write("user.thm", 'Theorem a : true. Set load_path "lib". search. ' + USER)
    nabella.write("main.thm", 'Import "user".')
    both_modes_give(nabella, 0)
    nabella.write("base.thm", FALSE)
    both_modes_give(nabella, 1)


def test_a_copy_that_becomes_a_link_is_seen(nabella):
    for name in ("one", "two"):
        nabella.write(f"{name}.thm", "Type c prop. Theorem same : c -> c. search.")
    nabella.write("user.thm", 'Define a : prop by a. Define b : prop by b := false.\n'
                  'Import "one" with c := a. Import "two" with c := b.\n'
                  "Theorem t : b -> b. intros. apply same to H1. search.")
    nabella.write("main.thm", 'Import "user".')
    both_modes_give(nabella, 0)
    (nabella.folder / "two.thm").unlink()
    (nabella.folder / "two.thm").symlink_to("one.thm")
    both_modes_give(nabella, 1)


@pytest.mark.parametrize("jobs", ["-j1", "-j2"])
def test_a_copy_in_the_place_of_a_renamed_folder_is_seen(nabella, jobs):
    nabella.write("old/base.thm", TRUE)
    nabella.write("lib/back.thm", 'Import "../old/base".')
    nabella.write("old/main.thm", 'Import "base". Import "../lib/back".')
    assert nabella.run("check", jobs, "old/main.thm").status == 0
    (nabella.folder / "old").rename(nabella.folder / "new")
    shutil.copytree(nabella.folder / "new", nabella.folder / "old")
    result = nabella.run("check", jobs, "new/main.thm")
    assert result.status == 1 and "p already exists" in result.output


def test_an_accumulated_link_that_becomes_a_module_is_seen(nabella):
    nabella.write("s.sig", "sig s. accum_sig u, v.")
    nabella.write("s.mod", "module s. accumulate u, v.")
    nabella.write("u.sig", "sig u. type p o.")
    nabella.write("u.mod", "module u.")
    (nabella.folder / "v.sig").symlink_to("u.sig")
    nabella.write("main.thm", 'Specification "s". Theorem t : {p} -> false. intros. case H1.')
    both_modes_give(nabella, 0)
    (nabella.folder / "v.sig").unlink()
    nabella.write("v.sig", "sig v. type p o.")
    nabella.write("v.mod", "module v. p.")
    both_modes_give(nabella, 1)


def test_a_specification_that_changes_before_it_is_needed_is_not_taken_for_the_old(nabella):
    nabella.write("s.sig", "sig s. type p o.")
    nabella.write("s.mod", "module s.")
    nabella.check('Specification "s".')
    nabella.write("main.thm", 'Specification "s". Import "gate". Theorem t : {p}. search.')
    gate = nabella.folder / "gate.thm"
    os.mkfifo(gate)
    with start(nabella, "check", "main.thm") as process:
        with open(gate, "w", encoding="utf-8"):
            rewrite(nabella, "s.mod", "module s. p.")
        output = process.communicate()[0]
    assert process.returncode == 1 and "changed while it was being checked" in output
    gate.unlink()
    gate.touch()
    rewrite(nabella, "s.mod", "module s.")
    both_modes_give(nabella, 1)


def test_options_are_part_of_the_key(nabella):
    nabella.write("base.thm", NATURALS + "Theorem deep : nat (s^8 z). search.")
    assert nabella.run("-f", "search_depth=9", "base.thm").status == 0
    nabella.write("main.thm", 'Import "base".')
    both_modes_give(nabella, 1)


def test_the_build_is_part_of_the_key(nabella):
    nabella.check(TRUE)
    program = bytearray(nabella.binary.read_bytes())
    program[program.index(b"nabella-build-") + 15] ^= 1
    nabella.binary = nabella.write("another-build", bytes(program))
    nabella.binary.chmod(0o755)
    assert checked(report(nabella, ".")) == {"main.thm"}
    assert checked(report(nabella, ".")) == set()


def test_assumptions_survive_the_cache_and_a_move(nabella):
    nabella.write("here/lib/far.thm", "Type c prop. Theorem lazy : c /\\ c. skip. Split lazy.")
    nabella.write("here/src/base.thm", 'Define no : prop by no := false.\n'
                  'Import "../lib/far" with c := no. Theorem b : false. apply lazy2. case H1.')
    assert nabella.run("here/src/base.thm").status == 0
    (nabella.folder / "here").rename(nabella.folder / "there")
    nabella.write("main.thm", 'Import "there/src/base". Theorem t : false. apply b.')
    parsed = report(nabella, "main.thm")
    assert checked(parsed) == {"main.thm"} and verdicts(parsed)["t"] == "assumed"
    assert parsed["files"][2]["theorems"][0]["assumptions"] == [
        {"kind": "skip", "name": "lazy", "file": "there/lib/far.thm"}]


def test_an_aborted_theorem_stays_unknown(nabella):
    nabella.write("base.thm", "Theorem t : false. abort.")
    assert nabella.run("base.thm").status == 0
    assert nabella.batch('Import "base". Theorem u : false. apply t.', "-N").status == 1
    assert nabella.batch('Import "base".', "-N").status == 0


@pytest.mark.parametrize("script", [
    "Theorem t : false.", "Theorem t : false. Quit. search.", "Theorem t : false. search."])
def test_an_unfinished_file_is_not_marked_as_checked(nabella, script):
    nabella.write("base.thm", script)
    assert nabella.run("base.thm").status == nabella.run("check", "base.thm").status == 1
    nabella.run("-i", "base.thm", stdin="skip.")
    assert not (nabella.folder / "base.thc").exists()
    assert nabella.batch('Import "base".', "-N").status == 1


@pytest.mark.parametrize("jobs", ["-j1", "-j4"])
@pytest.mark.parametrize("result", ["door", "A"])
def test_the_types_of_nominals_reach_a_later_close(nabella, jobs, result):
    chain = "".join(f"Theorem l{n + 1} [A] : true. apply l{n}[A]. search.\n" for n in range(30))
    nabella.write("base.thm", NATURALS + wander("first", 13) + "Kind key, door type.\n"
                  f"Theorem l0 [A] : true. assert (nabla (f : key -> {result}), true). search.\n"
                  + chain)
    nabella.write("main.thm", 'Import "base". Close key, door.\n'
                  "Theorem t : true. apply l30[door]. search.")
    for _ in range(2):
        assert findings(report(nabella, jobs, "main.thm")) == [("main.thm", 2, "error")]
    assert "Close has ruled out" in nabella.run("-N", "main.thm").output


def test_a_damaged_or_foreign_entry_is_ignored_and_replaced(nabella, cache_folder):
    nabella.write("base.thm", "Theorem t : false. skip.")
    nabella.write("main.thm", 'Import "base". Theorem u : false. apply t.')
    nabella.write("other.thm", "Theorem t : true. search.")
    report(nabella, "base.thm")
    [entry] = entries(cache_folder)
    report(nabella, "other.thm")
    [other] = entries(cache_folder) - {entry}
    wanted = findings(report(nabella, "."))
    good = entry.read_bytes()
    chance = random.Random(1)
    flipped = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1:]
               for at in chance.sample(range(len(good)), 15)]
    for damaged in [b"", good[:40], good[:-12], good[:-1], good + b"0 ", *flipped,
                    chance.randbytes(300), other.read_bytes()]:
        entry.write_bytes(damaged)
        parsed = report(nabella, "main.thm")
        assert findings(parsed) == wanted and "base.thm" in checked(parsed)
        assert entry.read_bytes() == good


@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo])
def test_something_else_in_the_place_of_an_entry_or_a_thc_file(nabella, cache_folder, make):
    nabella.check(TRUE)
    [entry] = entries(cache_folder)
    entry.unlink()
    make(entry)
    make(nabella.folder / "main.thc")
    both_modes_give(nabella, 0)
    assert sorted(os.listdir(nabella.folder)) == ["main.thc", "main.thm"]


def test_without_a_place_for_the_cache_all_is_checked_anew(nabella, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(nabella.write("main.thm", TRUE)))
    for _ in range(2):
        assert checked(report(nabella, ".")) == {"main.thm"}


def test_a_killed_run_keeps_what_was_finished_and_no_more(nabella):
    nabella.write("a.thm", NATURALS + "Theorem lazy : false. skip.")
    nabella.write("b.thm", 'Import "a". Theorem fine : true. search. ' + endless("slow"))
    with start(nabella, "check", ".") as process:
        assert process.stdout.readline().startswith("a.thm:")
        process.kill()
    parsed = report(nabella, "--timeout=0.05", ".")
    assert checked(parsed) == {"b.thm"} and verdicts(parsed)["slow"] == "broken"


def test_runs_at_once_agree(nabella):
    nabella.write("m0.thm", "Theorem t0 : false. skip.")
    for n in range(1, 30):
        nabella.write(f"m{n}.thm", f'Import "m{n - 1}". Theorem t{n} : false. apply t{n - 1}.')
    runs = [start(nabella, *command, "m29.thm") for command in (["check"], []) * 3]
    outputs = [run.communicate()[0] for run in runs]
    assert [run.returncode for run in runs] == [1, 0] * 3
    assert all(output.endswith("30 resting on assumptions\n") for output in outputs[::2])
    assert checked(report(nabella, ".")) == set() and len(os.listdir(nabella.folder)) == 31


@pytest.mark.parametrize("command, status", [(["check"], 1), ([], 0)])
@pytest.mark.parametrize("edited, text", [("base.thm", FALSE), ("user.thm", USER + " left.")])
def test_an_edit_during_a_run_is_not_taken_for_checked(nabella, command, status, edited, text):
    nabella.write("base.thm", TRUE)
    nabella.write("user.thm", USER + ' Import "gate".')
    nabella.write("main.thm", 'Import "user".')
    gate = nabella.folder / "gate.thm"
    os.mkfifo(gate)
    with start(nabella, *command, "main.thm") as process:
        with open(gate, "w", encoding="utf-8"):
            rewrite(nabella, edited, text)
        output = process.communicate()[0]
    assert process.returncode == status
    assert not command or f"{edited}:1:1: Error: This file changed while" in output
    gate.unlink()
    gate.touch()
    both_modes_give(nabella, 1)


class RandomFile:
    """A script whose parts can be edited one at a time."""

    def __init__(self, chance, number):
        self.chance, self.number = chance, number
        self.imports = chance.sample(range(number), min(number, 2))
        self.heading, self.body = "", "true"
        self.statements = [f"p{number}"] * 3
        self.proofs = ["search."] * 3

    def edit(self):
        choose, part = self.chance.choice, self.chance.randrange(3)
        lemmas = [f"t{other}_{k}" for other in self.imports for k in range(3)]
        lemmas += [f"t{self.number}_{k}" for k in range(part)]
        use = f"apply {choose(lemmas)}. " if lemmas else ""
        kind = choose(["heading", "body", "statement", "proof", "proof", "proof"])
        if kind == "heading":
            self.heading = choose(["", "% A comment.\n", "\n\n", "Set search_depth 0.\n",
                                   f"Type c{self.number} oops.\n"])
        elif kind == "body":
            self.body = choose(["true", "true", "false", *(f"p{n}" for n in self.imports)])
        elif kind == "statement":
            self.statements[part] = choose([f"p{self.number}", f"p{self.number}", "true", "false"])
        else:
            self.proofs[part] = use + choose([
                "search.", "search.", "search.", "/* so */ search.", "skip.", "abort.", "",
                "case H9.", "assert (nabla (f : o -> o), true). search.", "search. search.",
                "Set search_depth 4. search."])

    def text(self):
        n = self.number
        return (self.heading + "".join(f'Import "m{other}".\n' for other in self.imports)
                + f"Define p{n} : prop by p{n} := {self.body}.\n"
                + "".join(f"Theorem t{n}_{k} : {self.statements[k]}. {self.proofs[k]}\n"
                          for k in range(3)))


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_give_the_report_of_a_check_without_the_cache(nabella, seed):
    chance = random.Random(seed)
    files = [RandomFile(chance, n) for n in range(5)]
    outcomes, reused = set(), 0
    for _ in range(40):
        chance.choice(files).edit()
        if chance.random() < 0.15:
            number = chance.randrange(5)
            files[number] = RandomFile(chance, number)
        for file in files:
            nabella.write(f"m{file.number}.thm", file.text())
        nabella.run(*chance.choice([["check"], []]), f"m{chance.randrange(5)}.thm")
        warm = report(nabella, chance.choice(["-j1", "-j3"]), ".")
        cold = report(nabella, "-j1", "--no-cache", ".")
        assert [{**file, "status": ""} for file in warm["files"]] == [
            {**file, "status": ""} for file in cold["files"]]
        outcomes |= set(verdicts(cold).values())
        reused += warm["summary"]["cached"]
    assert outcomes >= {"proved", "broken", "dependent"} and reused > 20
