"""`nabella check`: what it reads, what it reports, and that jobs change nothing."""

import os
import pty
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from developments import NATURALS, endless, findings, report, start, verdicts, wander

UNSTRATIFIED = "Define p : prop by p := p -> false.\n"

# The dialects give the variable that `apply` brings in different names.
BY_DIALECT = NATURALS + """Theorem more : forall N, nat N -> exists N1, nat N1. search.
Theorem named : forall N, nat N -> exists M, nat M.
intros. apply more to H1. exists {}. search.
"""
NEEDS_2_0, NEEDS_2_1 = BY_DIALECT.format("N1"), BY_DIALECT.format("N2")


def test_folders_are_searched_and_each_file_is_checked_once(nabella):
    nabella.write("base.thm", "Theorem b : true. search.")
    nabella.write("src/z.thm", 'Import "../base". Theorem z : true. apply b. search.')
    nabella.write("src/deep/a.thm", 'Import "../z". Import "../../base".')
    nabella.write("src/.hidden/bad.thm", "nonsense")
    nabella.write("src/notes.txt", "nonsense")
    (nabella.folder / "src/loop").symlink_to(".")
    parsed = report(nabella, "src", "src/z.thm", "./src/../src/z.thm")
    assert [file["path"] for file in parsed["files"]] == ["base.thm", "src/z.thm", "src/deep/a.thm"]
    assert parsed["passed"] and parsed["summary"]["proved"] == 2


def test_the_summary_counts_files_and_theorems(nabella):
    nabella.write("a.thm", "Theorem a : true /\\ true. search. Split a.")
    nabella.write("b.thm", 'Import "a".')
    assert nabella.run("check", "-v", ".").output == (
        "checked a.thm\nchecked b.thm\n"
        "2 files (2 checked, 0 cached): 3 theorems proved, with no assumptions\n")


def test_a_cycle_is_named_once(nabella):
    for name, other in ("ab", "bc", "cd", "db"):
        nabella.write(f"{name}.thm", f'\nImport "{other}".')
    result = nabella.run("check", ".")
    assert result.status == 1 and result.output.count("Error") == 1
    assert ("d.thm:2:8: Error: These files import each other in a cycle: "
            "b.thm -> c.thm -> d.thm -> b.thm\n") in result.output
    assert "main.thm -> main.thm" in nabella.check('Import "main".').output


def test_a_broken_proof_is_shown_with_its_state_and_its_users_are_counted(nabella):
    nabella.write("base.thm", NATURALS + "Theorem bad : forall N, nat N -> false.\n"
                  "intros. case H1. case H7. search.\nTheorem good : nat z. search.\n")
    result = nabella.check(
        'Import "base". Theorem user : false. apply bad to _ with N = z.\n'
        "Theorem further : false. apply user.\nTheorem also_bad : false. search.")
    assert result.status == 1
    places = [line.split(" ")[0] for line in result.output.splitlines() if "Error" in line]
    assert places == ["base.thm:5:23:", "main.thm:3:27:"]
    assert ("  In the proof of bad:\n    Subgoal 1:\n    ============================\n"
            "     false\n    Subgoal 2 is:\n") in result.output
    assert result.output.endswith("FAILED with 2 errors; of 5 theorems, 1 proved, 2 broken, "
                                  "2 depending on an error\n")


@pytest.mark.parametrize("fault, follower", [
    ("Define even : nat -> prop by even y.", "Theorem a : even z. search."),
    ("Define even : nat -> prop by even z,, .", "Define odd : prop by odd := even z."),
    ("Type one, two nta.", "Theorem a : two = two. search."),
    ("Kind Tree, bush type.", "Type leaf bush."),
    ("Theorem lost : nat y. intros. search.", "Theorem a : true. apply lost. search."),
    ("Theorme lost : true. search.", "Theorem a : true. apply lost. search."),
    ("Theorem lost : true /\\ y. search.", "Split lost. Theorem a : true. apply lost2. search."),
    ('Import "absent".', "Theorem a : from_there z. search."),
    ('Specification "absent".', "Theorem a : {from_there}. search."),
    ("Theorem short : true /\\ true. split. search.", "Theorem a : true. apply short. search."),
    ("Theorem long : true. search. search. left.", "Theorem a : true. apply long. search."),
    ("Theorem odd : true. serch. search.", "Theorem a : true. apply odd. search."),
    ("Theorem odd : true. undo. search.", "Show odd."),
    ("Set depth 3.", "Theorem a : true. search."),
])
def test_each_mistake_is_reported_once_and_checking_goes_on(nabella, fault, follower):
    nabella.write("base.thm", f"{NATURALS}{fault} {follower}\nTheorem last : false. search.")
    nabella.write("main.thm", 'Import "base".\nTheorem fine : nat z. search.\n'
                  "Theorem wrong : nat z. case H1.")
    parsed = report(nabella, "main.thm")
    assert findings(parsed) == [("base.thm", 4, "error"), ("base.thm", 5, "error"),
                                ("main.thm", 3, "error")]
    assert verdicts(parsed)["fine"] == "proved"


@pytest.mark.parametrize("unended", ["Theorem a : true. search", "Kind i type", "Set types on"])
def test_a_missing_period_does_not_swallow_the_next_theorem(nabella, unended):
    nabella.write("main.thm", f"{unended}\nTheorem b : true. search.\n"
                  "Theorem c : true. apply b. search.")
    parsed = report(nabella, ".")
    assert findings(parsed) == [("main.thm", 2, "error")]
    assert verdicts(parsed)["b"] == verdicts(parsed)["c"] == "proved"


@pytest.mark.skipif(not shutil.which("emacs"), reason="Emacs is not installed")
def test_compile_mode_finds_each_error_and_nothing_else(nabella):
    nabella.write("a b.thm", NEEDS_2_1 + "Theorem t : true -> false.\nintros. search.\nKind i.")
    nabella.write("log", nabella.run("check", ".").output)
    program = """(progn (find-file "log") (compilation-mode)
        (while (ignore-errors (compilation-next-error 1) t)
          (let* ((found (get-text-property (point) 'compilation-message))
                 (place (compilation--message->loc found)))
            (princ (format "%s:%s:%s\\n" (caar (compilation--loc->file-struct place))
                           (compilation--loc->line place) (compilation--loc->col place))))))"""
    done = subprocess.run(["emacs", "-Q", "--batch", "--eval", program], cwd=nabella.folder,
                          capture_output=True, text=True, check=True)
    assert done.stdout == "a b.thm:8:9\na b.thm:9:7\n"


def test_an_unrelated_unknown_name_is_not_hidden_by_a_failed_definition(nabella):
    nabella.write("main.thm", "Define p : prop by p := q.\nTheorem t : true. apply typo.")
    assert [line for _, line, _ in findings(report(nabella, "."))] == [1, 2]


def test_a_setting_in_a_broken_proof_still_holds(nabella):
    nabella.write("main.thm", NATURALS + "Theorem a : false. case H1. Set search_depth 9. skip.\n"
                  "Theorem b : nat (s^8 z). search.")
    assert verdicts(report(nabella, ".")) == {"a": "broken", "b": "proved"}


def test_an_error_in_a_specification_is_reported_once(nabella):
    nabella.write("s.sig", "sig s. type p o.")
    nabella.write("s.mod", "module s.\np :- q.")
    nabella.write("a.thm", 'Specification "s". Theorem a : {p}. search.')
    nabella.write("b.thm", 'Specification "s". Import "a".')
    parsed = report(nabella, ".")
    assert findings(parsed) == [("./s.mod", 2, "error")]
    assert [file["passed"] for file in parsed["files"]] == [False, False]
    assert nabella.run("check", "s.sig").status == 1
    nabella.write("s.mod", "module s. p.")
    assert nabella.run("check", "s.sig").status == 0


@pytest.mark.parametrize("script, named, allowance", [
    ("Theorem t : false. skip.", "a skip in the proof of t", "skip"),
    ("Theorem t : false. skip. Theorem t : true. search.", "a skip in the proof of t", "skip"),
    ("Type c prop. Theorem t : c. skip.", "a skip in the proof of t", "skip"),
    (UNSTRATIFIED, "The definition of p is not known to be stratified", "unstratified"),
    (UNSTRATIFIED + "Theorem t : p -> p -> false. intros. case H1. backchain H3.",
     "Theorem t rests on\n  the definition of p", "unstratified"),
    ("Theorem t : false. abort.", "The proof of t is aborted", "abort"),
    ("Quit. Theorem t : false.", "is not checked", None),
    ("Theorem t : true. Quit. search.", "The input ends before the proof of t", None),
    ("/* Theorem t : false.", "not closed", None),
    ("\x04 Theorem t : false.", "is not checked", None),
    ("Theorem t : false.", "The input ends before the proof of t", None),
])
def test_a_gap_three_imports_away_fails_the_run(nabella, script, named, allowance):
    nabella.write("lib/far.thm", script)
    nabella.write("lib/mid.thm", 'Define e : prop by e. Import "far" with c := e.')
    nabella.write("near.thm", 'Import "lib/mid".')
    nabella.batch('Import "near".')
    others = ",".join({"skip", "unstratified", "abort"} - {allowance})
    for options in ([], ["--allow", others], [f"--allow={allowance or 'skip'}"], []):
        result = nabella.run("check", "main.thm", *options)
        if options == [f"--allow={allowance}"]:
            assert result.status == 0, result.output
        else:
            assert result.status == 1 and named in result.output
            assert result.output.startswith("lib/far.thm:1:")


def test_allowed_assumptions_are_still_counted(nabella):
    result = nabella.check("Theorem t : false. skip. Theorem u : false. apply t. "
                           "Theorem v : true. search.", "--allow", "skip,unstratified")
    assert result == (0, "main.thm: 3 theorems proved, 2 of them resting on allowed assumptions\n",
                      "")


@pytest.mark.parametrize("arguments", [
    [], ["absent.thm"], ["empty"], ["main.thm", "absent.thm"], ["-j", "0", "."], ["-j", "2x", "."],
    ["-j-1", "."], [".", "-j"], ["--allow", "all", "."], ["--allow", "skip,", "."],
    ["--timeout", "0", "."], ["--timeout", "nan", "."], ["--timeout", "soon", "."],
    ["--dialect", "2", "."], ["--what", "."],
])
def test_wrong_usage_and_unreadable_input(nabella, arguments):
    nabella.write("main.thm", "Theorem t : true. search.")
    (nabella.folder / "empty").mkdir()
    result = nabella.run("check", *arguments)
    assert result.status == 2 and result.complaints


def test_an_unreadable_file_does_not_stop_the_others(nabella):
    (nabella.folder / "a.thm").symlink_to("nowhere")
    nabella.write("b.thm", "Theorem t : true. search.")
    parsed = report(nabella, ".")
    assert [file["status"] for file in parsed["files"]] == ["unreadable", "checked"]


def test_the_dialect_is_found_for_each_file(nabella):
    nabella.write("new.thm", NEEDS_2_1)
    nabella.write("old.thm", NEEDS_2_0)
    nabella.write("user.thm", 'Import "new". Theorem u : true. search.')
    note = ("new.thm:1:1: note: This file passes only with the names of Abella 2.1: "
            "use --dialect 2.1\n")
    for counts in ("3 checked, 0 cached", "0 checked, 3 cached"):
        assert nabella.run("check", ".") == (
            0, f"{note}3 files ({counts}): 5 theorems proved, with no assumptions\n", "")
    assert findings(report(nabella, "--dialect=2.0", ".")) == [("new.thm", 6, "error")]
    assert findings(report(nabella, "--dialect=2.1", ".")) == [("old.thm", 6, "error")]


def test_a_file_cannot_mix_dialects(nabella):
    second = NEEDS_2_1[NEEDS_2_1.index("Theorem named"):].replace("named", "other")
    assert nabella.check(NEEDS_2_0 + second).status == 1


def test_a_mistake_is_reported_in_the_dialect_that_fits(nabella):
    nabella.write("main.thm", NEEDS_2_1 + "Theorem wrong : false. search.")
    assert findings(report(nabella, ".")) == [("main.thm", 1, "dialect"), ("main.thm", 7, "error")]


def test_json_has_places_states_and_assumptions(nabella):
    nabella.write("base.thm", "Theorem lazy : false. skip.")
    nabella.write("main.thm", 'Import "base".\nTheorem t : false. apply lazy.\nTheorem u : true -> '
                  'false. intros. abbrev H1 "</script>\\". search.')
    assert "</" not in nabella.run("check", "--json", "main.thm").output
    main = report(nabella, "--allow=skip", "main.thm")["files"][1]
    assert main["theorems"][0] == {
        "name": "t", "line": 2, "column": 9, "verdict": "allowed",
        "assumptions": [{"kind": "skip", "name": "lazy", "file": "base.thm"}]}
    [error] = main["findings"]
    assert (error["line"], error["column"], error["theorem"]) == (3, 60, "u")
    assert "H1 : </script>\\\n" in error["state"]


def test_a_huge_state_is_left_out(nabella):
    script = NATURALS + "Theorem t : " + "nat (s (s z)) -> " * 20000 + "false. case H1."
    result = nabella.check(script)
    assert "    (This state is too large to show.)\n" in result.output and len(result.output) < 1000


def test_json_takes_a_path_that_is_not_utf8(nabella):
    nabella.write(os.fsdecode(b"caf\xe9.thm"), "")
    assert report(nabella, ".")["files"][0]["path"] == "café.thm"


def test_timings_list_the_slowest_first_even_when_cached(nabella):
    quick = "".join(f"Theorem q{n} : true. search.\n" for n in range(20))
    assert nabella.check(NATURALS + quick).status == 0
    parsed = report(nabella, "--timings", ".")
    seconds = [timing["seconds"] for timing in parsed["timings"]]
    assert len(seconds) == 10 and seconds == sorted(seconds, reverse=True)
    assert parsed["summary"]["cached"] == 0
    # Only this proof reaches the limit, however fast the machine is.
    lines = nabella.check(NATURALS + quick + endless("slow"), "--timings", "--timeout=0.2").output
    assert lines.splitlines()[-11].endswith(" s  slow (main.thm, line 24)")


@pytest.mark.parametrize("jobs", ["-j1", "-j3"])
def test_timeout_bounds_each_proof(nabella, jobs):
    nabella.write("main.thm", NATURALS + endless("a") + "Theorem b : nat z. search.\n"
                  + endless("c") + "Theorem d : maze z \\/ true. backchain c.")
    parsed = report(nabella, jobs, "--timeout", "0.1", ".")
    assert findings(parsed) == [("main.thm", 4, "timeout"), ("main.thm", 6, "timeout")]
    assert verdicts(parsed) == {"a": "broken", "b": "proved", "c": "broken", "d": "dependent"}
    assert "maze z" in parsed["files"][0]["findings"][1]["state"]


def test_progress_is_shown_on_a_terminal_and_erased(nabella):
    nabella.write("main.thm", NATURALS + endless("slow"))
    screen, terminal = pty.openpty()
    with subprocess.Popen([nabella.binary, "check", "--timeout=0.4", "."], cwd=nabella.folder,
                          stdout=terminal, stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        shown = b""
        while b"FAILED" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"[0/1] main.thm: slow\r\033[K" in shown and b"\r\033[Kmain.thm:4:" in shown
    assert nabella.check("Theorem t : true. search.").complaints == ""


def busy_threads(process):
    ticks = [int(stat.read_text().rpartition(")")[2].split()[11])
             for stat in Path(f"/proc/{process.pid}/task").glob("*/stat")]
    return sum(spent >= 5 for spent in ticks)


@pytest.mark.parametrize("files", [["ab", "ab"], ["a", "b"]])
def test_two_jobs_run_two_proofs_at_once_and_an_interrupt_ends_them(nabella, files):
    for name in set(files):
        nabella.write(f"{name}.thm", NATURALS + "".join(endless(letter) for letter in name))
    with start(nabella, "check", "-j2", ".") as process:
        try:
            deadline = time.monotonic() + 60
            while busy_threads(process) < 2:
                assert time.monotonic() < deadline
                time.sleep(0.02)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
    assert not list(nabella.folder.glob("*.thc"))


def random_theorem(chance, name, lemmas):
    uses = "".join(f"apply {lemma}. " for lemma in chance.sample(lemmas, min(2, len(lemmas))))
    if chance.random() < 0.1:
        lemmas.append(name + "2")
        return f"Theorem {name} : nat z /\\ true. {uses}search. Split {name}.\n"
    ending = chance.choices(
        ["search.", "skip.", "case H99. search.", "abort.", "", "search. abort.",
         "assert (nabla (f : nat -> nat), true). search.", "Set search_depth 6. search."],
        weights=[30, 1, 1, 1, 1, 1, 1, 1])[0]
    if ending != "abort.":
        lemmas.append(name)
    return f"Theorem {name} : maze z \\/ nat z. assert 7 (maze z \\/ true). {uses}{ending}\n"


@pytest.mark.parametrize("seed", range(6))
def test_the_report_is_the_same_for_any_number_of_jobs(nabella, seed):
    chance = random.Random(seed)
    nabella.write("m0.thm", NEEDS_2_1 + wander("first", 13))
    known = [[]]
    for n in range(1, 7):
        imports = chance.sample(range(n), min(2, n))
        lemmas = sorted({lemma for other in imports for lemma in known[other]})
        text = "".join(f'Import "m{other}".\n' for other in imports)
        text += "".join(random_theorem(chance, f"t{n}_{k}x", lemmas) for k in range(20))
        nabella.write(f"m{n}.thm", text)
        known.append(lemmas)
    for form in (["--json"], []):
        results = {nabella.run("check", "--no-cache", f"-j{n}", *form, ".") for n in (1, 2, 5)}
        assert len(results) == 1
    assert " proved, " in results.pop().output


def test_an_import_into_an_empty_script_still_needs_its_with(nabella):
    nabella.write("base.thm", "Type p prop.")
    nabella.write("main.thm", 'Import "base".')
    result = nabella.run("check", "--dialect", "2.0", "main.thm")
    assert result.status == 1 and "Missing instantiation for p" in result.output


def test_a_module_can_be_instantiated_after_an_import_that_has_all_before_it(nabella):
    nabella.write("base.thm", "Kind i type.")
    nabella.write("more.thm", 'Import "base". Type a i.')
    nabella.write("main.thm", 'Import "base". Module M. Type b i. End M.\n'
                              'Import "more". Import Module N = M.')
    assert nabella.run("check", "main.thm").status == 0


def test_an_import_that_extends_an_earlier_one_warns_of_what_it_overrides(nabella):
    nabella.write("base.thm", "Theorem t : true. search.")
    nabella.write("more.thm", 'Import "base". Theorem t : true. search.')
    nabella.write("main.thm", 'Import "base".\nImport "more".')
    assert 'main.thm:2:8: Warning: overriding existing lemma named "t"' in nabella.run(
        "check", "main.thm").output


@pytest.mark.parametrize("options", [["-j1"], ["-j2"]])
def test_the_warnings_of_a_plain_run_are_shown_and_fail_nothing(nabella, options):
    nabella.write("base.thm", "Theorem t : true. search.")
    nabella.write("main.thm", 2 * "Theorem t : true. search.\n" + 'Import "base".')
    warning = 'Warning: overriding existing lemma named "t".\n'
    assert nabella.run("main.thm").output.count(warning) == 2
    for cache in ([], [], ["--no-cache"]):
        result = nabella.run("check", *options, *cache, "main.thm")
        assert result.status == 0
        assert result.output.startswith(f"main.thm:2:9: {warning}main.thm:3:8: {warning}2 files")
    assert findings(report(nabella, "main.thm")) == [
        ("main.thm", 2, "warning"), ("main.thm", 3, "warning")]


def test_an_axiom_fails_the_run_unless_it_is_allowed(nabella):
    nabella.write("base.thm", "Axiom used : false.\nAxiom idle : false.")
    nabella.write("main.thm", 'Import "base". Theorem t : false. apply used.\n'
                  "Theorem u : true. search.")
    assert findings(report(nabella, "--allow=skip", ".")) == [
        ("base.thm", 1, "assumption"), ("base.thm", 2, "assumption"), ("main.thm", 1, "assumption")]
    parsed = report(nabella, "--allow=axiom", ".")
    assert parsed["passed"] and verdicts(parsed) == {"t": "allowed", "u": "proved"}
    assert parsed["files"][1]["theorems"][0]["assumptions"] == [
        {"kind": "axiom", "name": "used", "file": "base.thm"}]
    assert nabella.run("main.thm").output.endswith("The following axioms were used: used, idle\n")


@pytest.mark.parametrize("proof, kind", [("skip.", "assumption"), ("intros. search.", "error")])
def test_a_false_theorem_gets_a_counterexample(nabella, proof, kind):
    nabella.write("main.thm", f"{NATURALS}Theorem t : forall N, nat N -> N = z. {proof}")
    [finding] = report(nabella, ".")["files"][0]["findings"]
    assert finding["kind"] == kind and "N = s z" in finding["notes"][-1]["message"]


def test_the_refute_tactic_has_a_kind_of_its_own(nabella):
    nabella.write("main.thm", f"{NATURALS}Theorem t : forall N, nat N -> N = z. refute.")
    assert findings(report(nabella, ".")) == [("main.thm", 4, "counterexample")]


def test_induction_on_a_ground_stratified_predicate_gets_advice(nabella):
    result = nabella.check(NATURALS + "Define odd : nat -> prop by odd (s N) := odd N -> false.\n"
                           "Theorem t : forall N, odd N -> true. induction on 1. intros. search.")
    assert result.status == 1 and "note: To avoid that, induct on the type or the" in result.output


@pytest.mark.parametrize("command", [["main.thm"], ["user.thm"], ["check", "--dialect=2.0", "."]])
def test_an_error_that_another_dialect_avoids_says_so(nabella, command):
    nabella.write("user.thm", 'Import "main".')
    nabella.write("main.thm", NEEDS_2_1 + "Theorem later : false. search.")
    assert nabella.run(*command).output.count("try --dialect 2.1\n") == 1
    nabella.write("main.thm", BY_DIALECT.format("N7"))
    result = nabella.run(*command)
    assert result.status == 1 and "--dialect" not in result.output


def test_the_release_is_found_as_a_dialect(nabella):
    nabella.write("base.thm", "Type c prop. Kind i type. Type a i.")
    nabella.write("main.thm", 'Kind i type. Type a i. Import "base". Theorem t : c -> c. search.')
    for _ in range(2):
        parsed = report(nabella, "main.thm")
        assert parsed["passed"] and [f["dialect"] for f in parsed["files"]] == ["2.0", "2.1.0"]


def test_a_broken_proof_with_bullets_hides_nothing_after_it(nabella):
    nabella.write("main.thm", "Theorem a : true /\\ false. split.\n- search.\n- abort.\n"
                  "Theorem b : true /\\ true. split.\n- case H1.\n- Set search_depth 0. search.\n"
                  "Theorem c : true /\\ true. split. - search. -\nTheorem d : true. search.")
    assert verdicts(report(nabella, ".")) == {
        "a": "aborted", "b": "broken", "c": "broken", "d": "proved"}


def test_carets_stand_under_wide_and_combining_characters(nabella):
    lines = nabella.check("/* 漢字 e\u0301 */ Type c oops.").output.splitlines()
    assert lines[2] == "      | " + " " * len("/* 1122 e */ Type c ") + "^^^^"


def test_an_unfinished_proof_is_not_blamed_on_the_dialect(nabella):
    result = nabella.batch("Theorem t : true.\nTheorem u : true. search.")
    assert result.status == 1 and "--dialect" not in result.output


@pytest.mark.parametrize("jobs", ["-j1", "-j2"])
def test_check_is_quiet_about_the_lemmas_that_auto_uses(nabella, jobs):
    nabella.write("main.thm", "Type p, q prop. Axiom a : p -> q. Theorem t : p -> q. auto.")
    assert "auto used a" in nabella.run("main.thm").output
    for cache in ([], ["--no-cache"]):
        assert findings(report(nabella, jobs, *cache, "--allow=axiom", ".")) == []
