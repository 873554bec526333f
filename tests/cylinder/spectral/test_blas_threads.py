"""The solvers' limit on BLAS threads leaves the caller's setting as it was."""

import scipy.linalg  # noqa: F401  (loads its BLAS before the limits are set)
from threadpoolctl import threadpool_info, threadpool_limits

from pycond.cylinder.collocation.threads import one_blas_thread


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_the_last_of_two_overlapping_solves_restores_the_threads():
    with threadpool_limits(2, "blas"):
        before, first, second = blas_threads(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert blas_threads() <= {1}
        assert blas_threads() == before
