#!/usr/bin/env python3
"""Writes the first corpus of every fuzz target: small made-up files, each under several options."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
from pathlib import Path

TEXTS = {
    "table": [
        "1 2\n2 3\n3 1\n",
        'Title\n\nfrom;to;weight\na;"b\n;c";1,5\nb;a;1.234\n#a;b;2\n',
        "% asym dynamic\n1 2 +1 1100000000\n2 1 -1 1100000001\n",
        "% bip positive\n1 2\n2 1 3\n",
        "to\\from,a,X1,Total\na,1/4,75%,1\n1,True,-,1\nTotal,1,1,2\n",
        "0 .5 0 1\n1 0 0 0\n0 0 0 1\n1 0 1 0\n",
        "a b {'weight': np.float64(2.0), 'x': [1]}\nb a {}\n",
        ",start_id,start_name,end_id,end_name,length,Type\n0,1,a,2.0,b,3,Undirected\n1,2,b,1.0,a,4,\n",
        'sep=|\n# source|target\n"(0, 1)"|41.10|1999\n41.1|\\N|2001\n',
    ],
    "matrix": [
        "Trips,,May\nNo.,Town,a,b,c,All\n1,a,x,1,2,3\n2,b,3,-,4,7\n3,c,5,6,..,11\n4,All,8,7,6,21\n\nSource: us\n",
        "From/To,n,a,b,D\na,40,90%,4.5%,5.5%\nb,7,10%,70%,20%\n",
        "r\t\tn\t\ts\t\nk\t\tx\ty\tx\ty\nn\tx\t0\t1\t2\t3\n\ty\t1\t0\t2\t3\ns\tx\t1\t2\t0\t3\n\ty\t1\t2\t3\t0\n",
        "Exit,Entry,\n,a,b,Out,Sum\na,0,2,1,3\nb,3,0,<5,7\nIn,4,5,,\n\n,a,b\na,1,2\n",
        "a,0.2,0.3,0.1\nb,0.5,0.5,0\n",
    ],
    "tree": [
        "app v1\n├── log v2\n│   └── app v1 (*)\n[dev-dependencies]\n└─┬ web@1\n  └── log v2 deduped\n",
        ".\n|-- a\n|   `-- x\n`-- x\n\n2 directories, 2 files\n",
    ],
    "adjlist": ["# c\na b c\nb c # d\nc a\nd\n", 'node,to\na,"b;c"\nb,a\n', "a: b, c\nb -> a\n"],
    "paths": [
        "id,s1,s2,s3\n1,a,b,a\n2,b,NA,a\n",
        "state\nsun\nlight rain\nsun\n",
        "a > b > a\n",
        "path;conv;null\na > b > a;3;1\nb;0;2\n",
    ],
    "sif": [
        "a pd b c\nb pp a\nd\n",
        "a b\tpd\tc\nc\tpd\ta b\n",
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tX\na\tinteracts-with\tb\ty\n",
    ],
    "node_table": [
        "id,name,size\n1,x,1.5\n2,y,NA\n#b,z,007\n",
        'Title\n;name;n\n0;a;"1,5"\n1;2.0;true\n',
        "# index, name\n1,x\n2,y\n",
        '[{"id": 1, "name": "x", "n": 2.5}, {"id": "a", "n": null}]',
    ],
    "mtx": [
        "%%MatrixMarket matrix coordinate real general\n% c\n2 2 2\n1 2 1.5D0\n2 1 3\n",
        "%%MatrixMarket matrix array complex skew-symmetric\n2 2\n1 -2\n",
        "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n3\n",
    ],
    "graphml": [
        (
            "<?xml version='1.0'?><graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key>"
            "<key id='l' for='node' attr.name='label' attr.type='double'><default>1</default></key>"
            "<graph id='g' edgedefault='undirected'><node id='a'><data key='l'>&lt;<![CDATA[x]]></data><graph/>"
            "</node><edge source='a' target='b' directed='false'><data key='w'>1,5</data></edge></graph></graphml>"
        )
    ],
    "gexf": [
        (
            "<gexf><graph defaultedgetype='directed'><attributes class='edge'><attribute id='weight' title='Weight'>"
            "<default>2</default></attribute></attributes><attributes class='node'><attribute id='0' title='n' "
            "type='boolean'/></attributes><nodes><node id='a' label='A'><attvalues><attvalue for='0' value='true'/>"
            "</attvalues></node></nodes><edges><edge source='a' target='b' type='double'><attvalues><attvalue "
            "for='weight' value='1'/><attvalue for='weight' value='2'/></attvalues></edge></edges></graph></gexf>"
        )
    ],
    "gml": [
        (
            'Creator "x" # c\ngraph [ directed 0 node [ id 1 label "&uuml;\\" n 2 g [ x 1 ] ] node [ id 2 name "b" ]\n'
            'edge [ source 1 target 2 value 2 length "1,5" ] edge [ source 2 target 1 weight NP.FLOAT64(2.0) ] ]'
        )
    ],
    "dot": [
        (
            'strict digraph "g" { node [a=b] edge [weight=2] subgraph s { a [label=<<b>x</b>>] b:n } -> { c, d } '
            '-> a [weight="", key=k, dir=both]; "e" + "f" /* c */ x = y }\ngraph { 1 -- -2.5 [length=1e-1, key=1] }'
        )
    ],
    "pajek": [
        (
            '*Network n\n*Vertices 3\n1 "a b" 0.1 0.2 box ic Red\n*Arcs :1\n1 -2 2\n*Edgeslist\n2 3 1\n\nText\n'
            "*Vector v\n*Vertices 3\n1\n2\n3\n"
        ),
        "*Vertices 3 1\n*Matrix\n1 2\n",
    ],
    "json": [
        (
            '// c\n{"directed": false, "multigraph": false, "nodes": [{"id": "a", "label": "A", "n": NaN}, {"id": "b"}],'
            ' "links": [{"source": "a", "target": {"id": "b"}, "weight": "1,5"}], "arcs": [[1, 0, {"value": 2}]]}'
        ),
        '{"elements": [{"data": {"id": "1", "value": [0]}}, {"data": {"source": [0], "target": 2.0}}]}',
        '{"graphs": [{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}]}',
        '{"columns": ["from", "to", "n"], "index": [0, 1], "data": [["a", "b", 1], ["b", "a", 2]]}',
        '{"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "a"}}',
        '{"a": ["b", ["c", 2]], "b": {"a": {"weight": 2}, "c": 1}}',
        '[{"source": {"key": "a"}, "target": [{"key": "b"}, "c"]}, {"source": ["b", "c"], "target": "a"}]',
        '{"states": ["a", "b"], "matrix": [[0.5, 0.5], [1, 0]]}',
        '{"type": "node", "id": "a"}\n{"type": "relationship", "start": {"id": "a"}, "end": {"id": "b"}}',
    ],
    "tntp": [
        (
            "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n<FIRST THRU NODE> 2\n<END OF METADATA>\n"
            "~\tinit_node\tterm_node\tlength\tb\t;\n~ c\n\t1\t2\t3\t4\t;\n\t2\t1\t3\t\t;\n"
        )
    ],
    "dimacs": ["c x\np sp 2 2\na 1 2 3\na 2 1 4\n", "p edge 3 2\ne 1 2\nn 1 s\n2 3\n", "p min 2 1\na 1 2 0 4 5\n"],
    "prism": [
        "# c\n2 3\n0 1 1\n1 0 0.5\n1 1 0.5 go\n",
        "2 2\n1 2\n2 1\n",
        "# Transitions (DTMC)\n2 2\n0 1 1\n1 0 1\n# States\n0:(0)\n",
    ],
}


def array(descr: str, shape: tuple[int, ...], data: bytes) -> bytes:
    header = f"{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}\n".encode()
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + data


def small(*numbers: int) -> bytes:
    return array("|i1", (len(numbers),), bytes(numbers))


def zipped(files: dict[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def tarred(files: dict[str, bytes]) -> bytes:
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()[: 1024 * len(files) + 1024]


def workbook() -> bytes:
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationships><Relationship Id="r" Type="{kind}/%s" Target="%s"/></Relationships>'
    cells = '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>2</v></c></row><row r="2"><c r="B2"><f>1</f></c></row>'
    merged = '<mergeCells><mergeCell ref="A1:A2"/></mergeCells>'
    parts = {
        "_rels/.rels": link % ("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets><sheet name="S" r:id="r"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": link % ("worksheet", "worksheets/s.xml"),
        "xl/worksheets/s.xml": f"<worksheet><sheetData>{cells}</sheetData>{merged}</worksheet>",
    }
    return zipped({name: text.encode() for name, text in parts.items()})


def binaries() -> dict[str, list[bytes]]:
    common = {"shape.npy": small(2, 2), "data.npy": small(1, 2)}
    by_rows = {"format.npy": array("|S3", (), b"csr"), "indptr.npy": small(0, 1, 2), "indices.npy": small(1, 0)}
    by_pairs = {"format.npy": array("|S3", (), b"coo"), "row.npy": small(0, 1), "col.npy": small(1, 0)}
    by_coords = {"format.npy": array("|S3", (), b"coo"), "coords.npy": array("|i1", (2, 2), bytes([0, 1, 1, 0]))}
    by_diagonals = {
        "format.npy": array("|S3", (), b"dia"),
        "offsets.npy": small(1, 255),
        "data.npy": array("|i1", (2, 2), bytes([1, 2, 3, 4])),
    }
    by_blocks = by_rows | {"format.npy": array("|S3", (), b"bsr"), "data.npy": array("|i1", (2, 1, 1), bytes([1, 2]))}
    edges = b"from,to\n1,2\n2,1\n"
    files = {"./edges.csv": edges, "nodes.csv": b"id,name\n1,a\n"}
    zstandard = b"\x28\xb5\x2f\xfd\x20" + bytes([len(edges), len(edges) << 3 | 1, 0, 0]) + edges
    return {
        "numpy": [
            array("<f8", (2, 2), struct.pack("<4d", 0, 1, 2, 0)),
            array(">f2", (2, 2), struct.pack(">4e", 0, 1, 2, 0)),
            array("<i4", (3, 2), struct.pack("<6i", 0, 1, 1, 2, 2, 0)),
            zipped(common | by_rows),
            zipped(common | by_pairs),
            zipped(common | by_coords),
            zipped(common | by_diagonals),
            zipped(common | by_blocks),
        ],
        "container": [
            gzip.compress(tarred(files)),
            bz2.compress(edges),
            lzma.compress(edges, preset=0),
            zstandard,
            b"Text\n```json\n[[1, 2], [2, 1]]\n```\n",
            zipped(files),
            tarred(files),
            workbook(),
        ],
    }


def main() -> None:
    seeds = {target: [text.encode() for text in texts] for target, texts in TEXTS.items()} | binaries()
    for target, files in seeds.items():
        folder = Path(__file__).parent / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        for number, file in enumerate(files):
            for choice in range(15):
                (folder / f"seed-{number}-{choice}").write_bytes(bytes([choice]) + file)


if __name__ == "__main__":
    main()
