"""Files of any size in every format, made in a moment."""

import io
import math
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

BLOCK = 250_000


def rows(template, count, n):
    """The template `count` times, with a vertex from 1 to n for $a and $b, and a weight for $w.

    $i counts from 1. The edges all differ, and reach every vertex if there are enough of them.
    """
    first, *rest = template.split("$")
    for start in range(0, count, BLOCK):
        k = np.arange(start, min(start + BLOCK, count))
        values = {"i": k + 1, "a": k % n + 1, "b": (k + k // n + 1) % n + 1, "w": k % 999_983 + 1}
        parts = [p for part in rest for p in (pa.array(values[part[0]]).cast("str"), part[1:])]
        yield pc.binary_join_element_wise(first, *parts, "").buffers()[2].to_pybytes()


def same_rows(template, count, n):
    """Far quicker, for a file that is to be refused unread."""
    one = next(rows(template, 1, n), b"")
    return [one * BLOCK] * (count // BLOCK) + [one * (count % BLOCK)]


# The start, a vertex, what comes between, an edge and the end. $n and $m stand for the counts.
LISTS = {
    "csv": ("from,to,weight\n", "", "", "v$a,v$b,$w\n", ""),
    "quoted csv": ("from, to\n", "", "", '"v$a", "v$b"\n', ""),
    "json": (
        '{"nodes":[',
        '{"id":"v$i"},',
        '],"links":[',
        '{"source":"v$a","target":"v$b","weight":$w},',
        "]}",
    ),
    "json pairs": ("[", "", "", "[$a,$b],", "]"),
    "json elements": ("[", '{"data":{"id":$i}},', "", '{"data":{"source":$a,"target":$b}},', "]"),
    "gml": (
        "graph [\n",
        'node [ id $i label "v$i" ]\n',
        "",
        "edge [ source $a target $b weight $w ]\n",
        "]",
    ),
    "graphml": (
        "<graphml><graph>",
        '<node id="$i"/>\n',
        "",
        '<edge source="$a" target="$b"/>\n',
        "</graph></graphml>",
    ),
    "gexf": (
        "<gexf><graph><nodes>",
        '<node id="$i" label="v$i"/>\n',
        "</nodes><edges>",
        '<edge source="$a" target="$b" weight="$w"/>\n',
        "</edges></graph></gexf>",
    ),
    "pajek": ("*Vertices $n\n", '$i "v$i"\n', "*Arcs\n", "$a $b $w\n", ""),
    "pajek lists": ("*Vertices $n\n", "", "*Arcslist\n", "$a $b\n", ""),
    "dl": ("dl n=$n format=edgelist1\ndata:\n", "", "", "$a $b $w\n", ""),
    "matrix market": (
        "%%MatrixMarket matrix coordinate real general\n$n $n $m\n",
        "",
        "",
        "$a $b $w\n",
        "",
    ),
}
# The start, and what stands between two cells.
MATRICES = {
    "csv": ("", ","),
    "dl": ("dl n=$n\ndata:\n", " "),
    "pajek": ("*Vertices $n\n*Matrix\n", " "),
}


def listed(kind, n, m, rows=rows):
    """A file with n vertices and m edges."""
    start, vertex, between, edge, end = LISTS[kind]
    pieces = [start.replace("$n", str(n)).replace("$m", str(m)).encode()]
    for template, count, following in ((vertex, n, between), (edge, m, end)):
        pieces += filter(None, rows(template, count, n)) if template else []
        if following:
            pieces[-1:] = pieces[-1].removesuffix(b","), following.encode()
    return b"".join(pieces)


def matrix(kind, n_cells, n_ones):
    """A directed square matrix of at most these cells and ones."""
    (start, gap), n = MATRICES[kind], math.isqrt(n_cells)
    cells = "".join(f"{int(0 < j <= n_ones // n)}{gap}" for j in range(n)).encode() * 2
    lines = (cells[2 * (n - i) :][: 2 * n - 1] + b"\n" for i in range(n))
    return start.replace("$n", str(n)).encode() + b"".join(lines)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    """Each member is bytes, or pieces of them."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method, compresslevel=1) as archive:
        for name, content in members.items():
            with archive.open(name, "w") as member:
                for piece in [content] if isinstance(content, bytes) else content:
                    member.write(piece)
    return file.getvalue()


def with_upload(megabytes):
    """A small saved analysis, whose upload has this size."""
    with zipfile.ZipFile(Path(__file__).parents[1] / "released/analyses/two_mode.grdpg") as old:
        members = {name: old.read(name) for name in old.namelist()}
    upload = [b'"', *[b"QSxC" * 2**20] * (megabytes // 3), b'"']
    return zipped(members | {"uploaded_network.json": upload})


def xlsx(sheet_rows, shared_text=b""):
    import openpyxl

    openpyxl.Workbook().save(file := io.BytesIO())
    with zipfile.ZipFile(file) as empty:
        members = {name: empty.read(name) for name in empty.namelist()}
    start = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    sheet = [start, b"<sheetData>", *sheet_rows, b"</sheetData></worksheet>"]
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(
        b"</Types>",
        b'<Override PartName="/xl/texts.xml" ContentType="application/vnd.openxmlformats-'
        b'officedocument.spreadsheetml.sharedStrings+xml"/></Types>',
    )
    members["xl/texts.xml"] = (
        start.replace(b"worksheet", b"sst") + b"<si><t>%s</t></si></sst>" % shared_text
    )
    return zipped(members | {"xl/worksheets/sheet1.xml": sheet})


def ods(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": b"<manifest/>",
            "content.xml": content.encode(),
        }
    )


def repeating_ods(n_rows, width):
    """A few hundred bytes, whatever its size."""
    return ods(
        f'<table:table table:name="S"><table:table-row table:number-rows-repeated="{n_rows}">'
        f'<table:table-cell table:number-columns-repeated="{width}" office:value-type="float" '
        'office:value="1"/></table:table-row></table:table>'
    )
