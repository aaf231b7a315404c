"""Pages in Chromium. A test that needs it is skipped without it."""

import json
import re
import shutil
import subprocess
from html import unescape

import pytest

_PROBE = """<script>
const picked = async name => {
  const root = document.getElementById("picker");
  while (root.hidden) await new Promise(later => setTimeout(later, 1));
  root.querySelector("input").value = name;
  root.querySelector("input").dispatchEvent(new Event("input"));
  return root;
};
onload = async () => {
  await document.fonts.ready;
  document.body.textContent = JSON.stringify(await (async () => { BODY })());
};
</script>"""


def _chromium(page, folder, *options):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("needs Chromium")
    (folder / "page.html").write_text(page, encoding="utf-8")
    command = [browser, "--headless", "--no-sandbox", "--disable-gpu"]
    command += ["--disable-background-networking", f"--user-data-dir={folder}/profile", *options]
    command.append((folder / "page.html").as_uri())
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout


def evaluate(page, body, folder):
    """What a function returns in the page. The page's own script must pass its own policy."""
    probe = _PROBE.replace("BODY", body)
    page = page.replace("<head>", f'<head><meta charset="utf-8">{probe}', 1)
    dom = _chromium(page, folder, "--virtual-time-budget=600000", "--dump-dom")
    return json.loads(unescape(re.search("<body>(.*)</body>", dom)[1]))


def printed_pages(page, folder):
    """The width and height in mm of each page in print."""
    _chromium(page, folder, "--no-pdf-header-footer", f"--print-to-pdf={folder}/page.pdf")
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", (folder / "page.pdf").read_bytes())
    return [tuple(round(float(points) * 25.4 / 72) for points in box) for box in boxes]
