import subprocess
import sys
import tomllib

from privnet_core.limits import MAX_FILE_BYTES
from privnet_core.locations import DASHBOARD

IMPORT_THE_WHOLE_CORE = """
import pkgutil, sys, privnet_core
for module in pkgutil.walk_packages(privnet_core.__path__, "privnet_core."):
    __import__(module.name)
print(sorted({"streamlit", "plotly", "pages"} & set(sys.modules)))
"""


def test_the_core_imports_nothing_of_the_dashboard():
    command = [sys.executable, "-c", IMPORT_THE_WHOLE_CORE]
    assert subprocess.check_output(command, cwd=DASHBOARD, text=True).strip() == "[]"


def test_the_upload_box_has_the_cores_file_limit():
    config = tomllib.loads((DASHBOARD / ".streamlit" / "config.toml").read_text())
    assert config["server"]["maxUploadSize"] * 2**20 == MAX_FILE_BYTES
