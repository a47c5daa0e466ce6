import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from backend.accounts.schemas import NewUser
from backend.accounts.service import create_admin
from tests.backend.people import PASSWORD


@pytest.mark.skipif(
    not all(map(shutil.which, ("bash", "curl", "python3"))), reason="Needs bash, curl and python3"
)
def test_the_curl_examples_work(server):
    admin = NewUser(email="admin@example.org", name="Ada", password=PASSWORD, role="admin")
    create_admin(server.database, "Example Clinic", admin)
    page = (Path(__file__).parents[2] / "docs" / "server.md").read_text("utf-8")
    (script,) = re.findall(r"```bash\n(.*?)```", page, re.DOTALL)
    environment = os.environ | {"SERVER": server.url, "PASSWORD": PASSWORD, "no_proxy": "*"}
    output = subprocess.check_output(["bash", "-eo", "pipefail", "-c", script], env=environment)
    user, prescription, code, sessions = map(json.loads, output.splitlines())
    assert (user["role"], prescription["version"], sessions["items"]) == ("therapist", 1, [])
    assert server.claim(code["code"]).json()["patient_name"] == "Pat Example"
