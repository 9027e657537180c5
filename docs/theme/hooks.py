"""What MkDocs needs beside its plugins. Every fault is a warning, on which `mkdocs build --strict` fails."""

import html
import json
import logging
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.structure.files import File

log = logging.getLogger("mkdocs.hooks")

NOTEBOOKS = Path(__file__).parent.parent.parent / "notebooks"
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>([.,;:]?)', re.S)
CODE = re.compile(r"<(code|pre)\b.*?</\1>", re.S)

# Where a browser would space the converter's output differently from TeX.
SPACING = [
    (r"<m[io](?: movablelimits=\"true\")?>([A-Za-z]{2,})</m[io]>", r'<mo lspace="0.1em" rspace="0.15em">\1</mo>'),
    (r"<mo[^>]*>(&#x0002F;|&#x0007C;)</mo>", r'<mo lspace="0" rspace="0" stretchy="false">\1</mo>'),  # / and |
    (r"(<mo>&#x0002C;</mo>)<mo>(&#x02212;)</mo>", r'\1<mo form="prefix">\2</mo>'),  # a minus after a comma
    (r"<mi>(&#x000B1;)</mi>", r"<mo>\1</mo>"),  # plus or minus
]


def on_config(config):
    """List a page for each notebook, after the page about them."""
    start = next(section["Start"] for section in config.nav if "Start" in section)
    if "notebooks.md" in start:
        pages = [f"notebooks/{path.stem}.md" for path in sorted(NOTEBOOKS.glob("*.ipynb"))]
        start[start.index("notebooks.md")] = {"Notebooks": [{"Overview": "notebooks.md"}, *pages]}
    return config


def on_files(files, config):
    """Each notebook as a page with its stored outputs, and for download."""
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        files.append(File.generated(config, f"notebooks/{path.name}", abs_src_path=str(path)))
        files.append(File.generated(config, f"notebooks/{path.stem}.md", content=as_page(path)))
    return files


def as_page(path):
    paragraphs = []
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            paragraphs.append(source.replace("](../docs/", "](../"))
        else:
            paragraphs += [f"```python\n{source}\n```", *map(as_paragraph, cell["outputs"])]
    return "\n\n".join([*paragraphs, f"[Download this notebook]({path.name})"])


def as_paragraph(output):
    data = output.get("data", {"text/plain": output.get("text", "")})
    if "image/png" in data:
        return f'<img alt="The picture drawn above" src="data:image/png;base64,{"".join(data["image/png"]).strip()}">'
    return f"```{{.text .output}}\n{''.join(data['text/plain']).rstrip()}\n```"


def on_page_markdown(markdown, **_):
    """A link to a notebook leads to its page."""
    return re.sub(r"\]\(\.\./(notebooks/[^)]*)\.ipynb\)", r"](\1.md)", markdown)


def as_mathml(latex, display):
    braced = re.sub(r"(\\math[a-z]+) (\w)", r"\1{\2}", latex)  # only then does the letter get its own code point
    mathml = convert(braced, display=display)
    for pattern, replacement in SPACING:
        mathml = re.sub(pattern, replacement, mathml)
    return mathml


def on_page_content(content, page, **_):
    """Typeset formulas as MathML, which browsers show with no script and no download."""

    def typeset(match):
        tag, latex, punctuation = match.groups()
        mathml = as_mathml(html.unescape(latex), "inline" if tag == "span" else "block")
        for command in re.findall(r">(\\[a-zA-Z]+)<", mathml):
            log.warning("%s: cannot typeset %s in %s", page.file.src_uri, command, latex)
        return f'<span class="unbroken">{mathml}{punctuation}</span>' if punctuation else mathml

    content = FORMULA.sub(typeset, content)
    for line in CODE.sub("", content).splitlines():
        if "$" in line:
            log.warning("%s: a dollar sign is left in %s", page.file.src_uri, re.sub("<.*?>", "", line))
    return content
