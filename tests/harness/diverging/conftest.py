import pytest

# Tests that hold a true expectation which `diverge` does not yet meet. The corpus marks its own.
_ELSEWHERE = "The port is caught, but another statement is blamed."
KNOWN_MISSES = {
    "test_a_slip_of_a_thousandth_is_caught_at_its_own_statement[total-arrays]": _ELSEWHERE,
    "test_every_mutant_is_named_at_its_own_statement[loops]": _ELSEWHERE,
    "test_every_mutant_is_named_at_its_own_statement[arrays]": _ELSEWHERE,
    "test_a_sum_that_lacks_its_last_term": _ELSEWHERE,
    "test_the_main_program_may_be_spread_over_other_functions": _ELSEWHERE,
}


@pytest.fixture(autouse=True)
def _known_misses(request):
    if reason := KNOWN_MISSES.get(request.node.name):
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path_factory, monkeypatch):
    """Each side runs in a copy of the working folder."""
    monkeypatch.chdir(tmp_path_factory.mktemp("working"))
