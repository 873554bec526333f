import html
import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot
from scipy.integrate import quad

from pycond import InputError, load_table, run_legacy
from pycond.heritage import LegacyStop, Routines
from pycond.heritage.choices import ARITHMETICS

BACKENDS = ["fortran", "python"]
PROPERTIES = [
    "pi",
    "r",
    "uinf",
    "rov",
    "rol",
    "kl",
    "gg",
    "ll",
    "nul",
    "ts",
    "tw",
    "cp",
    "mul",
    "eps",
]


def outcome(edition, **options):
    try:
        return run_legacy(edition, **options)
    except LegacyStop as stop:
        return stop.run


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("changes", "status", "words"),
    [
        ({"rol": 1e20}, "overflow", "DELT = "),
        ({"r": 1e39}, "overflow", "overflow"),
        ({"gg": 0}, "division-by-zero", "DELT = "),
        ({"ts": 100}, "division-by-zero", "WY = "),
        ({"tw": 120}, "invalid-operand", "DELTA = "),
        ({"mul": 1e5}, "endless-search", "for ever"),
        ({"uinf": -50, "dw": 0.1}, "negative-discriminant", "discriminant"),
        ({"eps": 0, "cp": 10, "ll": 1e5, "kl": 1, "dw": 0.1}, "secant-diverged", "100 steps"),
    ],
)
def test_a_stop_is_named_and_the_next_call_is_unaffected(backend, changes, status, words):
    before = run_legacy("listing", z1=8, backend=backend).files
    with pytest.raises(LegacyStop, match=words) as stop:
        run_legacy("listing", z1=8, backend=backend, **changes)
    assert stop.value.status == stop.value.run.status == status
    assert run_legacy("listing", z1=8, backend=backend).files == before


@pytest.mark.parametrize(
    ("arithmetic", "status", "last"),
    [("vax", "overflow", 63), ("single", "not-finite", 63), ("double", "not-finite", 87)],
)
def test_what_the_listing_really_does(arithmetic, status, last):
    run = outcome("listing", arithmetic=arithmetic)
    assert (run.status, max(run.planes)) == (status, last)
    assert {f"{run.nusselt[plane]:.2f}" for plane in range(4, 41)} == {"280.94"}


@settings(max_examples=120)
@given(
    st.sampled_from(["listing", "tables"]),
    st.sampled_from(ARITHMETICS),
    st.dictionaries(
        st.sampled_from(PROPERTIES),
        st.floats(allow_nan=False, allow_infinity=False) | st.floats(-1e3, 1e3),
        max_size=2,
    ),
)
def test_any_input_gives_the_same_finite_answer_or_status_on_both_sides(
    edition, arithmetic, changes
):
    options = {"arithmetic": arithmetic, "z1": 5, "dw": 0.2, **changes}
    fortran, twin = (outcome(edition, backend=backend, **options) for backend in BACKENDS)
    assert (fortran.status, fortran.files) == (twin.status, twin.files)
    assert fortran.to_frame().equals(twin.to_frame())
    assert np.isfinite(fortran.to_frame().to_numpy(dtype=float)).all()
    json.dumps(fortran.to_dict(), allow_nan=False)


@pytest.mark.parametrize("backend", BACKENDS)
def test_simps_is_simpsons_rule(backend):
    exact, _ = quad(lambda x: math.sin(x) ** 0.66666, 1, 2, epsabs=0, epsrel=1e-13)
    errors = [Routines(backend, "double").simps(1, 2, n) - exact for n in (32, 64)]
    # Fourth order. The next term is smaller by about h² = 1e-3.
    np.testing.assert_allclose(errors[0] / errors[1], 16, rtol=2e-3, atol=0)


@pytest.mark.parametrize("backend", BACKENDS)
def test_intf_is_exact_for_a_parabola_but_skips_the_wall_interval(backend):
    y = np.array([0, 0.1, 0.3, 0.4, 0.8, 1.0])
    total = Routines(backend, "double").intf(4, y**2, 0 * y, y, rol=1, cp=1, ts=1)
    np.testing.assert_allclose(total, (1 - 0.1**3) / 3, rtol=1e-14, atol=0)  # some 30 roundings


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
def test_single_routines_agree_across_back_ends(arithmetic):
    run = run_legacy("tables", z1=4)
    a, b = run.start_planes.values()
    common = {
        "teta": 0.017,
        "dx": 0.0017,
        "dw": 0.04,
        "uinf": 2,
        "rol": 962,
        "psia": 5e-12,
        "psic": 9e-11,
    }

    def answers(routines):
        step = routines.step(
            7,
            a.u,
            a.t,
            b.u,
            b.t,
            r=0.1,
            rov=0.9,
            gg=9.81,
            nul=3e-7,
            alpha=6e-7,
            psib=5e-11,
            **common,
        )
        return [
            *np.ravel(step),
            routines.quadratic(7, mul=3e-4, ubelow=2e-4, **common),
            *routines.gradient(3, b.t, b.y, 0.581),
            routines.secant(7, rol=962, ll=2e6, eps=1e-3, psib=5e-11, somb=1e-4, somc=2e-4, aa1b=1),
        ]

    fortran, twin = (answers(Routines(backend, arithmetic)) for backend in BACKENDS)
    assert fortran == twin
    assert all(fortran[-4:])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: run_legacy("table"), "did you mean 'tables'"),
        (lambda: run_legacy(arithmetic="cray"), "arithmetic"),
        (lambda: run_legacy(backend="c"), "back end"),
        (lambda: run_legacy(uinff=1), "did you mean 'uinf'"),
        (lambda: run_legacy(z1=10**9), "z1"),
        (lambda: run_legacy(z2=40), "26 rows"),
        (lambda: run_legacy(ts=math.nan), "finite"),
        (lambda: Routines().simps(0, 1, 0), "whole number"),
        (lambda: Routines().gradient(3, [1, 2, 3, 4], [1, 2, 3], 1), "one length"),
        (lambda: Routines().secant(4, rol=1), "also needs"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("edition", "changes", "plots"),
    [("tables", {}, 4), ("listing", {}, 4), ("tables", {"z1": 4}, 4), ("tables", {"cp": 0}, 0)],
)
def test_a_run_shows_itself(edition, changes, plots):
    run = outcome(edition, **changes)
    page = run._repr_html_()
    assert len(repr(run)) <= 100
    assert all(words in repr(run) and words in page for words in ("as published", run.status))
    assert all(words in page for words in ("physically wrong", "thickness (m)", "tube radius"))
    assert html.escape(run.stop_message) in page
    if not plots:
        with pytest.raises(InputError, match="nothing to plot"):
            run.plot()
        return
    figure = run.plot()
    pyplot.close(figure)
    assert ["published" in axes.get_title("left") + axes.get_title() for axes in figure.axes] == [
        True
    ] * 4
    thickness = [plane.y[-1] * 1e6 for plane in run.planes.values()]
    assert list(figure.axes[0].lines[0].get_ydata()) == thickness


def test_the_files_hold_the_printed_start_tables(cli, tmp_path):
    assert cli("legacy", "--edition", "tables").returncode == 0
    for name, table in (("FOR001.DAT", "start-a-10k"), ("FOR002.DAT", "start-b-10k")):
        rows = [line.split() for line in (tmp_path / name).read_text().splitlines()]
        assert rows == load_table(table, as_text=True)[["u", "T", "y"]].to_numpy().tolist()
    assert (tmp_path / "FOR003.DAT").read_text().count("*****") == 18
    again = cli("legacy")
    assert (again.returncode, "--force" in again.stderr) == (2, True)


def test_flags_override_the_namelist(cli, tmp_path):
    (tmp_path / "in.nml").write_text(" $DATA TS=130., TW=90., Z1=10 $END\n")
    done = cli("legacy", "in.nml", "--tw", "373.15 K", "--json")
    inputs = json.loads(done.stdout)["inputs"]
    assert (inputs["ts"], round(inputs["tw"], 9), inputs["z1"]) == (130, 100, 10)


def test_a_stop_exits_1_and_keeps_what_was_finished(cli, tmp_path):
    done = cli("legacy", "--edition", "listing")
    assert done.returncode == 1
    assert "plane 64" in done.stderr
    assert (tmp_path / "FOR003.DAT").read_text().count("NUSSELT") == 60


def test_a_stop_in_the_head_names_a_hot_wall_and_writes_only_the_trace(cli, tmp_path):
    done = cli("legacy", "--ts", "90", "--trace", "run.npz", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["status"], document["files"]) == (1, "invalid-operand", [])
    assert "TS = 90 °C is not above TW = 100 °C" in document["error"]
    assert [path.name for path in tmp_path.iterdir()] == ["run.npz"]


@pytest.mark.parametrize("name", ["out/FOR003.DAT", "in.nml"])
def test_the_trace_replaces_no_other_file_of_the_run(cli, tmp_path, name):
    (tmp_path / "in.nml").write_text("&DATA Z1=10 /")
    done = cli("legacy", "in.nml", "--out", "out", "--trace", name, "--force")
    assert (done.returncode, "a file of its own" in done.stderr) == (2, True)
