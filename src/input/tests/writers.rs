//! Writes graphs in every format, and packs bytes in every container.

use std::io::{Cursor, Write};

use serde_json::json;

/// Nodes are numbered from 1, and every one has an arc.
#[derive(Debug)]
pub(super) struct Sample {
    pub(super) size: usize,
    pub(super) arcs: Vec<(usize, usize, f64)>,
}

impl Sample {
    fn each(&self, write: impl Fn(usize, usize, f64) -> String) -> String {
        self.arcs.iter().map(|&(source, target, weight)| write(source, target, weight)).collect()
    }

    fn nodes(&self, write: impl Fn(usize) -> String) -> String {
        (1..=self.size).map(write).collect()
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        self.arcs.iter().find(|arc| (arc.0, arc.1) == (row, column)).map_or(0.0, |arc| arc.2)
    }

    fn row(&self, row: usize, separator: &str) -> String {
        self.nodes(|column| format!("{separator}{}", self.entry(row, column)))
    }

    /// The formats whose ids are the numbers 1 to n.
    pub(super) fn numbered_texts(&self) -> Vec<String> {
        let (n, m) = (self.size, self.arcs.len());
        let plain = self.each(|s, t, w| format!("{s} {t} {w}\n"));
        let dense = self.nodes(|row| self.row(row, " ") + "\n");
        let by_column =
            self.nodes(|column| self.nodes(|row| format!("{:e}\n", self.entry(row, column))));
        let vertices = self.nodes(|node| format!("{node} \"node {node}\" 0.5 0.5\n"));
        vec![
            format!("% asym posweighted\n% {m} {n} {n}\n{plain}"),
            format!(
                "# Directed graph: sample\n# FromNodeId\tToNodeId\n{}",
                plain.replace(' ', "\t")
            ),
            self.each(|s, t, w| format!("{s} {t} {{'colour': 'red', 'weight': {w:?}}}\n")),
            format!("%%MatrixMarket matrix coordinate real general\n{n} {n} {m}\n{plain}"),
            format!("{n} {n} {m}\n{plain}"),
            format!("%%MatrixMarket matrix array real general\n{n} {n}\n{by_column}"),
            format!("*Network sample\n*Vertices {n}\n{vertices}*Arcs\n{plain}"),
            format!("*vertices {n}\n*matrix\n{dense}"),
            dense,
        ]
    }

    pub(super) fn tntp(&self) -> String {
        let links = self.each(|s, t, w| format!("\t{s}\t{t}\t{w}\t1\t;\n"));
        format!(
            "<NUMBER OF LINKS> {}\n<END OF METADATA>\n~\tinit_node\tterm_node\tcapacity\tlength\t;\n{links}",
            self.arcs.len()
        )
    }

    /// The formats whose ids are any text.
    pub(super) fn named_texts(&self, name: impl Fn(usize) -> String) -> Vec<String> {
        let csv = |node| format!("\"{}\"", name(node).replace('"', "\"\""));
        let xml = |node| format!("\"{}\"", quick_xml::escape::escape(name(node)));
        let dot = |node| format!("\"{}\"", name(node).replace('"', "\\\""));
        let links: Vec<_> = self
            .arcs
            .iter()
            .map(|&(s, t, w)| json!({"source": name(s), "target": name(t), "weight": w}))
            .collect();
        let nodes: Vec<_> = (1..=self.size).map(|node| json!({"id": name(node)})).collect();
        let wrapped = |list: &[serde_json::Value]| {
            list.iter().map(|it| json!({"data": it})).collect::<Vec<_>>()
        };
        let graphml = self.each(|s, t, w| {
            format!("<edge source={} target={}><data key='d'>{w}</data></edge>\n", xml(s), xml(t))
        });
        let gexf = self
            .each(|s, t, w| format!("<edge source={} target={} weight='{w}'/>\n", xml(s), xml(t)));
        let gml = self.each(|s, t, w| {
            format!("edge [\n source {} target {} weight {w}\n]\n", xml(s), xml(t))
        });
        let indexed = self
            .arcs
            .iter()
            .enumerate()
            .map(|(index, &(s, t, w))| format!("{index},{w},{},{}\n", csv(t), csv(s)));
        vec![
            self.each(|s, t, w| format!("{},{},{w}\n", csv(s), csv(t))),
            self.each(|s, t, w| format!("{}\t{}\t{}\n", csv(s), csv(t), w / 2.0).repeat(2)),
            format!(
                "A title,,\n,,\nFrom,To,Weight\n{}",
                self.each(|s, t, w| format!("{} , {} , {w}\n\n", csv(s), csv(t)))
            ),
            format!(
                "sep=;\nsource;target;value\n{}",
                self.each(|s, t, w| format!(
                    "{};{};{}\n",
                    csv(s),
                    csv(t),
                    w.to_string().replace('.', ",")
                ))
            ),
            format!(",WEIGHT,TARGET,SOURCE\n{}", indexed.collect::<String>()),
            format!(
                "{}\n{}",
                self.nodes(|it| format!(",{}", csv(it))),
                self.nodes(|it| format!("{}{}\n", csv(it), self.row(it, ",")))
            ),
            format!(
                "<?xml version='1.0'?>\n<graphml><key id='d' for='edge' attr.name='weight'/><graph edgedefault='directed'>\n{graphml}</graph></graphml>"
            ),
            format!(
                "<gexf><graph defaultedgetype='directed'><edges>\n{gexf}</edges></graph></gexf>"
            ),
            format!(
                "graph [\ndirected 1\n{}{gml}]",
                self.nodes(|it| format!("node [ id {} ]\n", xml(it)))
            ),
            format!(
                "digraph {{\n{}}}",
                self.each(|s, t, w| format!("{}:n -> {} [weight={w}];\n", dot(s), dot(t)))
            ),
            json!({"directed": true, "nodes": nodes, "links": links}).to_string(),
            format!(
                "{:#}",
                json!({"elements": {"nodes": wrapped(&nodes), "edges": wrapped(&links)}})
            ),
        ]
    }

    pub(super) fn workbook(&self) -> Vec<u8> {
        workbook(&[(
            "Links",
            &format!("from,to,weight\n{}", self.each(|s, t, w| format!("{s},{t},{w}\n"))),
        )])
    }
}

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

/// A workbook of named sheets, each given as CSV without quotes.
pub(super) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_of_xml(&sheets.iter().map(|&(name, csv)| (name, sheet_xml(csv))).collect::<Vec<_>>())
}

pub(super) fn sheet_xml(csv: &str) -> String {
    let cell = |row: usize, (text, column): (&str, char)| match text.parse::<f64>() {
        _ if text.is_empty() => String::new(),
        Ok(number) if number.to_string() == text => {
            format!(r#"<c r="{column}{row}"><v>{text}</v></c>"#)
        }
        _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let rows = csv.lines().zip(1..).map(|(line, row)| {
        format!(
            r#"<row r="{row}">{}</row>"#,
            line.split(',').zip('A'..).map(|it| cell(row, it)).collect::<String>()
        )
    });
    format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.collect::<String>())
}

pub(super) fn workbook_of_xml(sheets: &[(&str, String)]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
    };
    let (mut list, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, xml)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        relations += &relation(id, "worksheet", &format!("worksheets/{id}.xml"));
        parts.push((format!("xl/worksheets/{id}.xml"), xml.clone()));
    }
    let root = relation(0, "officeDocument", "xl/workbook.xml");
    parts.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    parts.push((
        "xl/workbook.xml".into(),
        format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#),
    ));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{relations}</Relationships>"),
    ));
    zip(&parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())).collect::<Vec<_>>())
}

/// A `.npy` file. The shape is written as Python writes a tuple.
pub(super) fn npy(description: &str, shape: &str, data: Vec<u8>) -> Vec<u8> {
    let header =
        format!("{{'descr': '{description}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0".into(), (header.len() as u16).to_le_bytes().into(), header.into(), data]
        .concat()
}

/// A Zstandard frame of one block that is stored as it is.
pub(super) fn zstandard(bytes: &[u8]) -> Vec<u8> {
    let block = (bytes.len() as u32) << 3 | 1;
    [b"\x28\xB5\x2F\xFD\0\x38", &block.to_le_bytes()[..3], bytes].concat()
}

/// The lines `1 2` and `2 1`, as xz packs them.
pub(super) const XZ: &[u8] = b"\xFD\x37\x7A\x58\x5A\x00\x00\x01\x69\x22\xDE\x36\x02\x00\x21\x01\x0C\x00\x00\x00\x8F\x98\x41\x9C\
    \x01\x00\x07\x31\x20\x32\x0A\x32\x20\x31\x0A\x00\x77\x93\x1D\xA4\x00\x01\x1C\x08\x44\x60\
    \x2A\xC8\x90\x42\x99\x0D\x01\x00\x00\x00\x00\x01\x59\x5A";
