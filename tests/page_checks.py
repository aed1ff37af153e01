"""What would spoil a folder of pages for someone who was sent it, and has no network."""

import functools
import re
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup


def faults_of_pages(folder):
    read = functools.cache(lambda path: BeautifulSoup(path.read_text("utf-8"), "html.parser"))
    faults = []
    for path in folder.resolve().rglob("*.html"):
        page = read(path)
        if not page.h1 or page.title.text != page.h1.text:
            faults.append(f"{path.name}: the title is not its heading")
        if page.script or any(re.search(r"@import|url\(", style.string) for style in page.select("style")):
            faults.append(f"{path.name}: a script, or a style that fetches")
        for words in page.find_all(string=re.compile(r"\\[a-zA-Z]{2,}|\$\$")):
            if not words.find_parent(["pre", "code", "style"]):
                faults.append(f"{path.name}: raw TeX in {words[:40]}")
        for element in page.select("[href], [src]"):
            address = element.get("href") or element["src"]
            url = urlsplit(address)
            if url.scheme == "data" or (element.name == "a" and url.scheme in ("http", "https")):
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if url.scheme or not (target.is_file() and target.is_relative_to(folder.resolve())):
                faults.append(f"{path.name}: {address} is not in the folder")
            elif url.fragment and not read(target).find(id=unquote(url.fragment)):
                faults.append(f"{path.name}: {address} has no such heading")
    return faults
