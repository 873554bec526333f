import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from signal import SIGINT

import numpy as np
import pytest

from pycond import InputError, run_legacy
from pycond.harness.tracing.labelled.checkpoints import Checkpoints
from pycond.harness.tracing.labelled.divergence import first_divergence, ulps
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage.choices import ARITHMETICS
from pycond.heritage.statuses import Status
from pycond.verification import Verification, judge, pairings

DIGEST = """
import hashlib
from pycond.verification import pairings

def digest(case):
    plain, traced = case.run("fortran", None), case.run("fortran", case.twin)
    return hashlib.sha256(plain.numbers.tobytes() + traced.trace.values.tobytes()).hexdigest()

cases = pairings()
"""


@pytest.fixture(scope="module")
def trace():
    return run_legacy("listing", z1=5, trace=True).trace


def test_verify_finds_no_mismatch(cli):
    done = cli("verify", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["mismatches"], report["first_mismatch"]) == (0, 0, None)
    assert report["values"] >= 100_000
    assert len(report["groups"]) == 2 * len(ARITHMETICS) + 1
    assert "-ffp-contract=off" in report["flags"]
    assert "-O3" in report["flags"]
    assert not report["fuses_multiply_add"]


@pytest.mark.parametrize("command", [["verify"], ["errata", "thesis-coarse-step"]])
def test_a_command_with_no_other_back_end_says_that_it_needs_the_fortran(cli, tmp_path, command):
    (tmp_path / "_pycond_fortran.py").write_text("raise ImportError('no libgfortran')")
    done = cli(*command, env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 2
    assert f"{command[-1]} needs the compiled Fortran" in done.stderr
    assert "no libgfortran" in done.stderr


def test_a_verification_is_true_only_with_no_mismatch():
    verdict = judge(pairings(random_cases=1)[-1])
    assert Verification(None, 0, (verdict,))
    failed = Verification(None, 0, (verdict, replace(verdict, mismatches=3)))
    assert not failed
    assert repr(failed).endswith(" 3 mismatches>")


def test_the_cases_end_in_every_kind_of_stop():
    statuses = {case.run("fortran", None).status for case in pairings()}
    assert statuses >= {status.word for status in Status if status != Status.BAD_CALL}


def test_tracing_changes_no_bit():
    for case in pairings(seed=5, random_cases=1):
        for backend in ("fortran", "python") if case.name.startswith("random") else ("fortran",):
            off, on = case.run(backend, None), case.run(backend, case.twin)
            assert (off.status, off.numbers.tobytes()) == (on.status, on.numbers.tobytes())


def test_sequences_and_threads_give_the_bits_of_fresh_processes():
    scope = {}
    exec(DIGEST, scope)
    digest, cases = scope["digest"], scope["cases"]
    listing = next(n for n, case in enumerate(cases) if case.program == "listing")
    a, b, c = 0, listing, len(cases) - 1
    fresh = {
        n: subprocess.check_output(
            [sys.executable, "-c", f"{DIGEST}print(digest(cases[{n}]))"], text=True
        ).strip()
        for n in (a, b, c)
    }
    assert len(set(fresh.values())) == 3
    order = [a, b, a, c, a, c, b, c]
    assert [digest(cases[n]) for n in order] == [fresh[n] for n in order]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda n: digest(cases[n]), order * 3)) == [
            fresh[n] for n in order * 3
        ]


def test_ctrl_c_with_threads_in_the_fortran_does_not_crash():
    script = """
import signal, threading, pycond
signal.signal(signal.SIGINT, signal.default_int_handler)
done = threading.Event()
def work():
    while not done.is_set():
        pycond.run_legacy(dw=0.01)
expected = pycond.run_legacy().files
threads = [threading.Thread(target=work) for _ in range(3)]
try:
    for thread in threads:
        thread.start()
    print("ready", flush=True)
    work()
except KeyboardInterrupt:
    done.set()
    print(pycond.run_legacy().files == expected)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout.readline() == "ready\n"
        time.sleep(0.2)
        process.send_signal(SIGINT)
        assert process.communicate(timeout=120)[0] == "True\n"
    assert process.returncode == 0


def test_the_report_shows_both_lines_the_indices_and_the_distance():
    case, module = pairings()[0], "pycond.heritage.twin.step"
    text = case.twin.texts[module].replace("uc[j] / d ", "uc[j] * (1 / d) ")
    verdict = judge(replace(case, twin=Twin(case.twin.package, {module: text})))
    assert verdict.mismatches > 0
    assert (verdict.divergence.label, verdict.divergence.ulps) == ("step.uc", 1)
    report = str(verdict.divergence)
    for words in (
        "UC(J) = UC(J)/D",
        "uc[j] * (1 / d)",
        "I=",
        "J=",
        "1 ULP",
        "step.f90:",
        "step.py:",
    ):
        assert words in report
    json.dumps(verdict.divergence.to_dict(), allow_nan=False)


def test_a_trace_that_ends_early_diverges(trace):
    short = Trace.of(list(trace)[:-1], trace.arithmetic)
    assert first_divergence(trace, short).position == len(short)
    assert first_divergence(short, trace).reference is None


def test_ulps():
    assert ulps(1.0, np.nextafter(1.0, 2), "double") == 1
    assert ulps(1.0, 1 + 3 * 2.0**-23, "vax") == 3
    assert ulps(1.0, np.nan, "single") == np.inf


def test_save_and_load(trace, tmp_path):
    path = tmp_path / "run.trace"
    trace.save(path)
    loaded = Trace.load(path)
    assert (list(loaded), loaded.arithmetic) == (list(trace), "vax")
    with pytest.raises(InputError, match="exists"):
        trace.save(path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged"):
        Trace.load(path)
    np.savez(tmp_path / "later.npz", format="pycond-trace", version=2)
    with pytest.raises(InputError, match="version 2"):
        Trace.load(tmp_path / "later.npz")


def test_a_flipped_bit_in_a_trace_file_is_refused_or_harmless(trace, tmp_path):
    path = tmp_path / "run.npz"
    trace.save(path)
    sound = path.read_bytes()
    entry = sound.rindex(b"PK\x01\x02")  # the last member's entry in the archive's directory
    for at in range(entry, len(sound)):
        path.write_bytes(sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :])
        with suppress(InputError):
            assert first_divergence(trace, Trace.load(path)) is None


def test_checkpoints_match_in_any_order_and_name_what_is_wrong_missing_or_extra(trace):
    records = [record for record in trace if record.label in ("intf.h1", "intf.som")]

    def divergence(emitted, **options):
        checkpoints = Checkpoints()
        for label, i, j, k, value in emitted:
            checkpoints(label, value, i=i, j=j, k=k)
        return checkpoints.first_divergence(trace, **options)

    assert divergence(records[::-1]) is None
    nudged = [*records[:3], records[3]._replace(value=records[3].value * (1 + 2e-7)), *records[4:]]
    assert divergence(nudged).reference == records[3]
    assert divergence(nudged, max_ulps=4) is None
    assert divergence(records[:-1]).candidate is None
    assert divergence([*records, records[0]]).reference is None
    with pytest.raises(InputError, match="nothing to compare"):
        divergence([])
    with pytest.raises(InputError, match="did you mean"):
        divergence([("step.ucc", 0, 0, 0, 1.0)])
