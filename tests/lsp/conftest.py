import pytest

from support.lsp import FAULTY_SERVER, Editor


@pytest.fixture(scope="session")
def shared_editor():
    with Editor(FAULTY_SERVER) as editor:
        editor.initialize(capabilities={"window": {"workDoneProgress": True}})
        yield editor


@pytest.fixture
def editor(shared_editor):
    """One server for most tests, since it is slow to start. Each test has files of its own."""
    shared_editor.result("test/hold")
    shared_editor.unread.clear()
    yield shared_editor
    shared_editor.result("test/release")
