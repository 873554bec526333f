import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from pycond import InputError
from pycond.cylinder import solve
from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.sweep import sweep
from pycond.cylinder.sweep.chunks import solve_rows


def assert_identical(left, right):
    assert_frame_equal(left, right, check_exact=True)


@pytest.mark.parametrize("grid", [True, False])
def test_rows_agree_with_single_runs(make_cases, common, grid):
    cases = make_cases(12) if grid else make_cases(12).drop(columns=["n_omega", "n_phi"])
    cases["method"] = ["nusselt", "spectral", *[None] * 10]
    results = sweep(cases.assign(tubes=4))
    assert set(results["separation"]) == {"", "film"}
    for row in results.to_dict("records"):
        single = solve(
            method=row["method"] if isinstance(row["method"], str) else "dufort-frankel",
            **{name: row[name] for name in ("radius", "u_inf", "t_sat", "t_wall", "tubes")},
            fluid={name: row[name] for name in PROPERTIES},
            grid={"n_omega": 10, "n_phi": 3600} if grid else None,
        )
        names = ["nu_mean", "separation_deg", "heat_rate", "condensate_rate", "h_column_kern"]
        expected = pd.Series([getattr(single, name) for name in names], dtype=float)
        assert_allclose([row[name] for name in names], expected, rtol=1e-13, atol=0)
        assert common(row["warnings"].split(" | ")) == common(single.warnings)


def test_bad_rows_do_not_stop_the_others(make_cases):
    cases = make_cases(6).astype(object)
    cases.loc[0, "t_wall"] = 400
    cases.loc[1, "radius"] = None
    cases.loc[2, "u_inf"] = "fast"
    cases.at[3, "rho_l"] = [962]
    results = sweep(cases)
    assert results["status"].tolist() == ["invalid-input"] * 4 + ["ok"] * 2
    causes = ["below the saturation", "missing key: radius", "u_inf", "rho_l"]
    assert all(map(str.__contains__, results["reason"], causes))
    assert results["h_mean"].isna().tolist() == [True] * 4 + [False] * 2


def test_threads_and_order_change_nothing(make_cases):
    cases = make_cases(200)
    shuffled = sweep(cases.sample(frac=1, random_state=1), threads=3)
    assert_identical(shuffled.sort_index(), sweep(cases, threads=1))


def test_index_labels_and_input_are_kept(make_cases):
    cases = make_cases(3).assign(status="draft").set_axis(["a", "a", "b"])
    before = cases.copy()
    results = sweep(cases)
    assert_identical(cases, before)
    assert_identical(results.iloc[:, : cases.shape[1]].set_axis(cases.columns, axis=1), cases)
    assert results["input_status"].tolist() == ["draft"] * 3
    assert list(sweep(cases.iloc[:0]).columns) == list(results.columns)


def test_headings_may_carry_units(make_cases):
    cases = make_cases(3).assign(radius=0.05)
    typed = cases.drop(columns="radius").assign(**{"Radius (mm)": [50, "50", "5 cm"]})
    assert sweep(typed)["h_mean"].tolist() == sweep(cases)["h_mean"].tolist()


def test_misspelt_columns_are_not_ignored(make_cases):
    with pytest.warns(UserWarning, match="did you mean 'u_inf'"):
        sweep(make_cases(1).rename(columns={"u_inf": "u_infty"}))
    with pytest.raises(InputError, match=r"missing column: radius.*'raduis'"):
        sweep(make_cases(1).rename(columns={"radius": "raduis"}))


def test_twin_agrees(make_cases):
    cases = make_cases(1).assign(u_inf=2, n_omega=6, n_phi=720)
    twin, compiled = (sweep(cases, backend=name)["h_mean"][0] for name in ("python", "fortran"))
    assert_allclose(twin, compiled, rtol=1e-9, atol=0, equal_nan=False)  # tuned against readable


def test_only_a_few_chunks_are_read_ahead():
    rows = ((number, InputError("unused")) for number in range(100_000))
    chunks = solve_rows(rows, 2, None, "fortran")
    assert next(chunks)[0][0] == 0
    assert next(rows)[0] < 1000
    chunks.close()


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize("count", [0, 1, 64, 65, 128, 135, 1003])
def test_every_row_comes_back_once_and_in_order(count, threads):
    rows = ((number, InputError(str(number))) for number in range(count))
    chunks = solve_rows(rows, threads, None, "fortran")
    found = [(tag, outcome[-1]) for chunk in chunks for tag, outcome in chunk]
    assert found == [(number, str(number)) for number in range(count)]


def test_a_bad_grid_is_named_even_after_a_like_good_one(make_cases):
    grids = [10, 10.5, [10], 3, None, 10.0]
    results = sweep(make_cases(6).assign(n_omega=pd.Series(grids, dtype=object)))
    assert results["status"].tolist() == ["ok", *["invalid-input"] * 4, "ok"]
    assert results["reason"][1:5].str.contains("^grid: .*n_omega").all()


def test_process_pool(make_cases):
    cases = make_cases(100)
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert_identical(sweep(cases, executor=pool), sweep(cases))


def test_local_dask_cluster(make_cases, tmp_path):
    distributed = pytest.importorskip("distributed")
    cases = make_cases(200)
    cases.loc[7, "t_wall"] = 400
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    )
    with cluster, distributed.Client(cluster) as client:
        assert_identical(sweep(cases, executor=client.get_executor()), sweep(cases))
        solved = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(solved.values()) > 1


@pytest.mark.parametrize("heading", ["velocity", "U", "U∞", "u_vapour", "Vitesse", "vapour (m/s)"])
def test_a_speed_under_another_name_warns(make_cases, heading):
    cases = make_cases(1).assign(unit="A", vessel="B")
    sweep(cases.assign(**{heading: 1}))  # beside u_inf it is only a label
    with pytest.warns(UserWarning, match="vapour is still") as heard:
        sweep(cases.rename(columns={"u_inf": heading}))
    assert len(heard) == 1


def test_a_key_under_its_table_name_warns(make_cases):
    with pytest.warns(UserWarning, match="did you mean 'mu_v'"):
        sweep(make_cases(1).rename(columns={"mu_v": "fluid.mu_v"}))


def test_a_missing_fluid_is_named_once(make_cases):
    with pytest.raises(InputError, match=r"missing column: fluid \(or else k_l, h_fg\)$"):
        sweep(make_cases(1).drop(columns=["k_l", "h_fg"]))
