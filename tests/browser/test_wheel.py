"""The built wheel, unpacked as an installer would, works far from the checkout."""

import subprocess
import sys
import zipfile

import pytest

from tests.browser.driver import ROOT, App, serving


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Python looks for `-m odmts_core` in the working folder first, so running there uses it."""
    pytest.importorskip("hatchling", reason="needs hatchling to build the wheel")
    folder = tmp_path_factory.mktemp("site-packages")
    building = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(building, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder)
    return folder


def test_it_holds_two_packages_with_the_pages_and_their_settings(installed):
    assert {path.parent.name for path in installed.glob("*/*.py")} == {"odmts_core", "odmts_ui"}
    assert not list(installed.glob("*.py"))
    for source in [ROOT / ".streamlit" / "config.toml", *ROOT.glob("pages/*.py")]:
        assert (installed / "odmts_ui" / "dashboard" / source.relative_to(ROOT)).exists()


def test_its_app_opens_the_sample_at_a_bare_first_address(installed, context, tmp_path):
    with serving(tmp_path, folder=installed) as address, context.new_page() as page:
        app = App(page, address, None).open("Design")
        app.see("Solve", exact=True)
        app.see("synthetic")
        assert not app.faults()
