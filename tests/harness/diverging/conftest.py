import pytest

# Tests that hold a true expectation which `diverge` does not yet meet. The corpus marks its own.
KNOWN_MISSES = {}


@pytest.fixture(autouse=True)
def _known_misses(request):
    if reason := KNOWN_MISSES.get(request.node.name):
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path_factory, monkeypatch):
    """Each side runs in a copy of the working folder."""
    monkeypatch.chdir(tmp_path_factory.mktemp("working"))
