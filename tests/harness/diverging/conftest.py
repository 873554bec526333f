import pytest

# Tests that hold a true expectation which `diverge` does not yet meet. The corpus marks its own.
KNOWN_MISSES = {
    "test_a_double_precision_port_of_single_precision_passes[arrays]": (
        "A false alarm with the port as the reference."
    ),
    "test_a_slip_of_a_thousandth_is_caught_at_its_own_statement[total-arrays]": (
        "Another statement is blamed."
    ),
    "test_every_mutant_is_named_at_its_own_statement[loops]": ("A false pass: one mutant agrees."),
    "test_every_mutant_is_named_at_its_own_statement[arrays]": ("Another statement is blamed."),
    "test_a_different_path_is_told_from_a_wrong_value[sweeps]": ("Another statement is blamed."),
    "test_a_different_path_is_told_from_a_wrong_value[terms]": ("Another statement is blamed."),
    "test_a_sum_that_lacks_its_last_term": ("Another statement is blamed."),
    "test_the_main_program_may_be_spread_over_other_functions": ("Another statement is blamed."),
    "test_every_rule_has_a_case_that_passes_with_it": (
        "No case yet needs the rules steering and widening."
    ),
}


@pytest.fixture(autouse=True)
def _known_misses(request):
    if reason := KNOWN_MISSES.get(request.node.name):
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path_factory, monkeypatch):
    """Each side runs in a copy of the working folder."""
    monkeypatch.chdir(tmp_path_factory.mktemp("working"))
