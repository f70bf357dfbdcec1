import pytest

from support.lsp import FAULTY_SERVER, Editor
from support.lsp_features import CAPABILITIES, Marked


@pytest.fixture(scope="session", autouse=True)
def cache_folder(tmp_path_factory):
    """Servers write their explanations here, not into the cache of whoever runs the tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder := tmp_path_factory.mktemp("cache")))
        yield folder


@pytest.fixture(scope="session")
def shared_editor():
    with Editor(FAULTY_SERVER) as editor:
        editor.initialize(capabilities=CAPABILITIES)
        yield editor


@pytest.fixture
def editor(shared_editor):
    """One server for most tests, since it is slow to start. Each test has files of its own."""
    shared_editor.result("test/hold")
    shared_editor.unread.clear()
    yield shared_editor
    shared_editor.result("test/release")


@pytest.fixture
def check(editor, tmp_path):
    """Asks for a feature at `$0`. The answer must be `expected`, or else the «marks» themselves."""

    def check(feature, source, expected=None, **options):
        with Marked(editor, tmp_path / "a.qls", source) as document:
            answer = getattr(document, feature)(**options)
        assert answer == (source.replace("$0", "") if expected is None else expected)

    return check
