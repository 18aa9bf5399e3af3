"""The bootstrap script installs once, and again when the project changes."""

import start


def test_each_set_of_extras_is_installed_once_for_each_pyproject(tmp_path, monkeypatch):
    steps = []
    for name, path in (("ROOT", ""), ("PYTHON", "python"), ("STAMP", "stamp")):
        monkeypatch.setattr(start, name, tmp_path / path)
    monkeypatch.setattr(start, "step", lambda doing, *_: steps.append(doing.split()[0]))
    start.PYTHON.touch()
    for project, extras, expected in (
        ("one", "", ["Making", "Installing"]),
        ("one", "", []),
        ("one", "[test]", ["Installing"]),
        ("one", "", []),
        ("two", "", ["Installing"]),
    ):
        (tmp_path / "pyproject.toml").write_text(project)
        steps.clear()
        start.install(extras)
        assert steps == expected
