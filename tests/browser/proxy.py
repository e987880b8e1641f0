"""Debian's nginx on loopback, set up as docs/hosting.md says."""

import os
import re
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

from .driver import ROOT, free_port, listening

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    {temporary}
    server {{
        listen 127.0.0.1:{port};
        {location}
    }}
}}"""
NO_COOKIES = 'proxy_set_header Cookie ""; proxy_hide_header Set-Cookie;'


@contextmanager
def proxy(upstream, folder):
    """Yields the dashboard's address under /grdpg. No cookie passes, either way."""
    (location,) = re.findall(
        "```nginx(.*?)```", (ROOT / "docs/hosting.md").read_text("utf-8"), re.S
    )
    target, port = urlsplit(upstream), free_port()
    location = location.replace(":8501", f":{target.port}{target.path}").replace(
        "}", NO_COOKIES + "}"
    )
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    settings = folder / "nginx.conf"
    settings.write_text(CONFIGURATION.format(temporary=temporary, port=port, location=location))
    command = [NGINX, "-p", f"{folder}{os.sep}", "-c", settings, "-e", "stderr"]
    with listening(command, port):
        yield f"http://localhost:{port}/grdpg"
