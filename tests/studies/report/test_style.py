"""Pictures depend on their data alone."""

import matplotlib
import pytest

from tests.studies.helpers import command, write


@pytest.mark.parametrize(("name", "stem"), [("curve", "curve"), ("trace", "timeline")])
def test_the_users_matplotlib_settings_change_no_picture(tmp_path, capsys, name, stem):
    def drawn(out):
        assert command(capsys, name, write(tmp_path), "--out", out)[0] == 0
        return [(out / f"{stem}.{kind}").read_bytes() for kind in ("png", "svg")]

    plain = drawn(tmp_path / "plain")
    with matplotlib.rc_context({"axes.facecolor": "black", "savefig.dpi": 20}):
        assert drawn(tmp_path / "dark") == plain
