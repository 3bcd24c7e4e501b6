//! GEXF and GraphML, with a line for each node and each arc.

use std::io::{self, Write};

use super::Export;
use super::xml::{Escaped, XmlValue, type_name};
use crate::layout::Point;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

pub(super) fn gexf(export: &Export, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        r#"<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">"#
    )?;
    writeln!(out, "<meta><creator>ohmscope</creator></meta>")?;
    writeln!(out, r#"<graph defaultedgetype="directed" mode="static">"#)?;
    writeln!(out, r#"<attributes class="node">"#)?;
    for (place, (name, column)) in export.columns().enumerate() {
        let (name, kind) = (Escaped(name), type_name(column.kind()));
        writeln!(out, r#"<attribute id="n{place}" title="{name}" type="{kind}"/>"#)?;
    }
    writeln!(out, "</attributes>")?;
    writeln!(out, r#"<attributes class="edge">"#)?;
    for name in export.results.on_arcs.iter().map(|column| column.name) {
        writeln!(out, r#"<attribute id="{name}" title="{name}" type="double"/>"#)?;
    }
    writeln!(out, "</attributes>\n<nodes>")?;
    for node in 0..export.graph.node_count() {
        let (id, label) = (Escaped(export.id(node)), Escaped(export.graph.label(node)));
        write!(out, r#"<node id="{id}" label="{label}"><attvalues>"#)?;
        for (place, value) in export.values(node) {
            write!(out, r#"<attvalue for="n{place}" value="{}"/>"#, XmlValue(value))?;
        }
        write!(out, "</attvalues>")?;
        if let Some(Point { x, y }) = export.points[node] {
            write!(out, r#"<viz:position x="{x:?}" y="{y:?}" z="0.0"/>"#)?;
        }
        writeln!(out, "</node>")?;
    }
    writeln!(out, "</nodes>\n<edges>")?;
    for (id, (source, target, weight)) in export.graph.arcs().enumerate() {
        let (source, target) = (Escaped(export.id(source)), Escaped(export.id(target)));
        write!(out, r#"<edge id="{id}" source="{source}" target="{target}" weight="{weight:?}">"#)?;
        write!(out, "<attvalues>")?;
        for (name, value) in export.arc_values(id) {
            write!(out, r#"<attvalue for="{name}" value="{value:?}"/>"#)?;
        }
        writeln!(out, "</attvalues></edge>")?;
    }
    writeln!(out, "</edges>\n</graph>\n</gexf>")
}

pub(super) fn graphml(export: &Export, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    writeln!(out, r#"<key id="label" for="node" attr.name="label" attr.type="string"/>"#)?;
    for (place, (name, column)) in export.columns().enumerate() {
        let (name, kind) = (Escaped(name), type_name(column.kind()));
        writeln!(out, r#"<key id="n{place}" for="node" attr.name="{name}" attr.type="{kind}"/>"#)?;
    }
    if let Some(name) = &export.names.id_column {
        writeln!(
            out,
            r#"<key id="id" for="node" attr.name="{}" attr.type="string"/>"#,
            Escaped(name)
        )?;
    }
    // Gephi takes these two columns for the position. The graph's own keep their names.
    let is_axis = |name: &str| name.eq_ignore_ascii_case("x") || name.eq_ignore_ascii_case("y");
    let adds_axes = !export.columns().any(|(name, _)| is_axis(name));
    for axis in ["x", "y"].into_iter().filter(|_| adds_axes) {
        writeln!(out, r#"<key id="{axis}" for="node" attr.name="{axis}" attr.type="double"/>"#)?;
    }
    for name in ["weight"].into_iter().chain(export.results.on_arcs.iter().map(|it| it.name)) {
        writeln!(out, r#"<key id="{name}" for="edge" attr.name="{name}" attr.type="double"/>"#)?;
    }
    writeln!(out, r#"<graph edgedefault="directed">"#)?;
    for node in 0..export.graph.node_count() {
        let (id, label) = (Escaped(export.id(node)), Escaped(export.graph.label(node)));
        write!(out, r#"<node id="{id}"><data key="label">{label}</data>"#)?;
        for (place, value) in export.values(node) {
            write!(out, r#"<data key="n{place}">{}</data>"#, XmlValue(value))?;
        }
        if adds_axes && let Some(Point { x, y }) = export.points[node] {
            write!(out, r#"<data key="x">{x:?}</data><data key="y">{y:?}</data>"#)?;
        }
        if export.names.id_column.is_some() {
            write!(out, r#"<data key="id">{id}</data>"#)?;
        }
        writeln!(out, "</node>")?;
    }
    for (place, (source, target, weight)) in export.graph.arcs().enumerate() {
        let (source, target) = (Escaped(export.id(source)), Escaped(export.id(target)));
        write!(out, r#"<edge source="{source}" target="{target}">"#)?;
        for (name, value) in [("weight", weight)].into_iter().chain(export.arc_values(place)) {
            write!(out, r#"<data key="{name}">{value:?}</data>"#)?;
        }
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "</graph>\n</graphml>")
}
