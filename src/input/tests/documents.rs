//! The formats with a syntax of their own.

use super::file;

#[test]
fn graphml_keys_have_scopes_and_defaults() {
    let text = r#"<?xml version="1.0"?><!-- by hand --><graphml>
      <key id="k" for="node" attr.name="name"/>
      <key id="k" for="edge" attr.name="Weight"><default>5</default></key>
      <key id="y" for="node" yfiles.type="nodegraphics"/>
      <graph edgedefault="undirected">
        <node id="a&amp;b"><data key="k">Malm&#246; <![CDATA[<C>]]></data></node>
        <node id="c"><data key="y"><y:Shape><y:NodeLabel>Drawn<y:Model>no</y:Model></y:NodeLabel></y:Shape></data>
          <graph edgedefault="directed"><node id="d"/><edge source="d" target="c"/></graph>
        </node>
        <edge source="a&amp;b" target="c"><data key="k"> 2 </data></edge>
        <edge source="c" target="d" directed="true" sourceport="p"/>
      </graph></graphml>"#;
    file(text).gives("a&b>c:2 c>a&b:2 c>d:5 d>c:5").labelled(&["Malmö <C>", "Drawn", "d"]);
    file(text.replace("</graphml>", "")).fails(&["line 12", "cut off"]);
    file(text.replace("> 2 <", ">-2<")).fails(&["line 10", "negative"]);
    file("<graphml><graph><hyperedge/></graph></graphml>").fails(&["hypergraph"]);
    file(b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><edge source='\xA3' target='b'/></graph></graphml>").gives("Ł>b");
}

#[test]
fn gexf_is_undirected_unless_it_says_otherwise() {
    let gexf = |graph: &str, edges: &str| {
        let declared = r#"<attributes class="edge"><attribute id="0" title="value"/></attributes>"#;
        let nodes = r#"<nodes><node id="a" label="A"><nodes><node id="b" label="B"/></nodes></node></nodes>"#;
        file(format!("<gexf><graph {graph}>{declared}{nodes}<edges>{edges}</edges></graph></gexf>"))
    };
    gexf("", r#"<edge source="a" target="b" weight="2"/>"#)
        .gives("a>b:2 b>a:2")
        .labelled(&["A", "B"]);
    let directed = r#"defaultedgetype="directed""#;
    gexf(directed, r#"<edge source="a" target="b"/><edge source="a" target="b" type="mutual"/>"#)
        .gives("a>b:2 b>a");
    let valued = r#"<edge source="a" target="b"><attvalues><attvalue for="0" value="7"/></attvalues></edge>"#;
    gexf(directed, valued).gives("a>b:7");
    // Gephi leaves out a weight of 1, and another attribute must not stand in for it.
    gexf(directed, &format!(r#"{valued}<edge source="b" target="a" weight="3"/>"#))
        .gives("a>b b>a:3")
        .noting("\"value\"");
    let periods = r#"<edge source="a" target="b"><attvalues><attvalue for="weight" value="1" start="1"/>
        <attvalue for="weight" value="2" start="2"/></attvalues></edge>"#;
    gexf(directed, periods).gives("a>b:3").noting("periods");
}

#[test]
fn gml_has_lists_entities_and_repeats() {
    let text = r#"Creator "x" # made by hand
        graph [ node [ id 1 label "Z&uuml;rich &#38; co ]" graphics [ id 9 ] ] node [ id 2 name "say \"hi\" now" ]
        edge [ source 1 target 2 value 2 graphics [ weight 9 ] ] edge [ target 2 source 1 ]
        directed 1 ]"#;
    file(text).gives("1>2:3").labelled(&["Zürich & co ]", r#"say \"hi\" now"#]);
    file(text.replace("directed 1", "")).gives("1>2:3 2>1:3");
    file(text.trim_end_matches(']')).fails(&["line 4", "cut off"]);
    file(text.replace("target 2 source", "source")).fails(&["line 3", "no target"]);
}

#[test]
fn dot_has_chains_subgraphs_ports_and_scopes() {
    let dot = |body: &str| file(format!("/* top */\n# 1 \"cpp\"\nDiGraph \"g\" {{\n{body}\n}}"));
    dot("a:p:n -> b:s -> c [color=red; weight=2][x=y] // d -> e").gives("a>b:2 b>c:2");
    dot("{a b} -> subgraph s {c; c -> d}; e, f -> a").gives("a>c a>d b>c b>d c>d e>a f>a");
    dot("edge [weight=2] {edge [weight=3] a -> b} b -> c; c -> a [weight=1e-1]")
        .gives("a>b:3 b>c:2 c>a:0.1");
    dot("subgraph s {a} subgraph s {b} -> c; rank = same").gives("a>c b>c");
    dot(r#""x\"y" + "z" -> -1.5 -> "node""#).gives("-1.5>node x\"yz>-1.5");
    dot(r#"a [label="\N\nline"] b [label=<<b>B</b> &amp; c>] a -> b [label=4]"#)
        .gives("a>b")
        .labelled(&["a line", "B & c"])
        .noting("\"label\"");
    dot("a -> b [dir=both]").gives("a>b").warning("\"dir\"");
    file("strict graph { a -- b [weight=2]; b -- a; a -- a }").gives("a>a a>b:2 b>a:2");
    file("digraph { a -> b\n b -> a").fails(&["line 2", "cut off"]);
    dot("a -> ;").fails(&["line 4", "a node"]);
}

#[test]
fn pajek_has_pairs_lists_and_matrices() {
    let pajek =
        |body: &str| file(format!("% top\n*Vertices 3\n1 \"New York\" 0.1 0.2\n2 b\n{body}"));
    pajek("*Arcs :1 \"rail\"\n1 2 2 c Red\n*arcs\n2: 1 2 c Blue\n*Edges\n2 3 0,5\n")
        .gives("1>2:3 2>3:0.5 3>2:0.5")
        .labelled(&["New York", "b", "3"]);
    pajek("*Arcslist\n1 2 -3\n*Edgeslist\n2 3\n").gives("1>2 1>3 2>3 3>2");
    pajek("*Matrix\n0 2 0\n0 0 1\n1 0\n0\n").gives("1>2:2 2>3 3>1");
    pajek("*Arcs\n\"New York\" b\n").gives("1>2");
    file("*Vertices 3 1\n*Matrix\n1 2\n").gives("1>2 1>3:2 2>1 3>1:2");
    pajek("*Matrix\n0 2 0\n").fails(&["cut off"]);
    pajek("*Arcs\n1 4\n").fails(&["line 6", "\"4\""]);
    pajek("*Arcs\n1 2 lots\n").fails(&["line 6", "\"lots\""]);
    pajek("*Arcs\n1 2\n2").fails(&["line 7", "1 field"]);
}

#[test]
fn a_document_with_several_graphs_asks_which() {
    for text in [
        "*Partition p\n*Vertices 2\n1\n1\n*Network x\n*Vertices 2\n*Arcs\n1 2 -1\n*Network y\n*Vertices 2\n*Arcs\n2 1\n",
        "digraph x { 1 -> 2 } digraph y { 2 -> 1 }",
        "<graphml><graph id='x'/><graph id='y'><edge source='2' target='1'/></graph></graphml>",
        r#"{"graphs": [{"id": "x", "edges": []}, {"id": "y", "edges": [{"source": 2, "target": 1}]}]}"#,
    ] {
        file(text).with("--unweighted").fails(&["\"x\", \"y\"", "--member"]);
        file(text).with("--member y").gives("2>1").noting("\"y\"");
        file(text).with("--member 2").gives("2>1");
        file(text).with("--member z").fails(&["\"z\"", "\"x\", \"y\""]);
    }
    file("a b\n").with("--member x").fails(&["--member: it does not apply"]);
}

#[test]
fn json_in_every_usual_layout() {
    for text in [
        r#"{"directed": true, "graph": {"x": NaN}, "nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b", "weight": 2}]}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b", "value": "2"}]}"#,
        r#"{"nodes": [{"id": "b"}, {"id": "a"}], "links": [{"source": 1, "target": 0, "value": 2}]}"#,
        r#"{"links": [{"source": {"id": "a", "x": 1}, "target": {"id": "b"}, "value": 2}]}"#,
        r#"{"elements": {"nodes": [{"data": {"id": "a"}}], "edges": [{"data": {"source": "a", "target": "b", "weight": 2}}]}}"#,
        r#"[{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "b", "weight": 2}}]"#,
        r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"weight": 2}}]}}"#,
        r#"{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b", "weight": 2}], []]}"#,
        r#"[["a", "b", 2]]"#,
        "{\"from\": \"a\", \"to\": \"b\"}\n{\"from\": \"a\", \"to\": \"b\"}\n",
    ] {
        file(text).gives("a>b:2");
    }
    file(r#"{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 1, "target": 0}], "directed": false}"#)
        .gives("0>1 1>0")
        .labelled(&["x", "y"]);
    file(r#"{"options": {"type": "undirected"}, "edges": [{"source": 90071992547409920001, "target": 1}]}"#)
        .gives("1>90071992547409920001 90071992547409920001>1");
}

#[test]
fn broken_json_names_its_line() {
    file("{\"links\": [\n{\"source\": 1, \"target\": 2},\n").fails(&["line 2", "cut off"]);
    file("{\"links\": [\n{\"source\": 1 \"target\": 2}]}").fails(&["line 2", "not valid JSON"]);
    file("{\"links\": [\n\n{\"source\": 1, \"target\": 2, \"weight\": NaN}]}")
        .fails(&["line 3", "\"NaN\""]);
    file(r#"{"links": NaNaN}"#).fails(&["not valid JSON"]);
    file(r#"{"name": "x"}"#).fails(&["\"name\"", "\"links\""]);
    let renamed = file(r#"{"links": [{"p": 1, "q": 2}]}"#);
    renamed.fails(&["\"p\", \"q\"", "--source"]);
    renamed.with("--source p --target q").gives("1>2");
}

#[test]
fn tntp_has_no_weights_unless_asked() {
    let text = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n\
        ~\tInit node\tTerm node\tCapacity\tFree Flow Time (min)\t;\n\t1\t2\t900\t2\t;\n\t2\t1\t800\t4;\n";
    assert_eq!(file(text).gives("1>2 2>1").warning("--weight Capacity").unlisted_nodes, 1);
    file(text).with("--weight 3").gives("1>2:900 2>1:800");
    file(text).with("--weight free_flow_time --invert-weights").gives("1>2:0.5 2>1:0.25");
    file(text.replace("LINKS> 2", "LINKS> 3")).fails(&["cut off", "2 of the 3"]);
    file(text.replace("\t4;", "")).fails(&["line 7", "3 fields"]);
}

#[test]
fn the_content_outranks_the_name() {
    file("a b\nb a\n").named("x.gml").gives("a>b b>a");
    file("digraph { a -> b }").named("x.csv").gives("a>b");
    file("graph node\nnode graph\n").gives("graph>node node>graph");
    file("<a> <b>\n<b> <a>\n").gives("<a>><b> <b>><a>");
    file("Meta [ by \"me\" ]\ngraph [ edge [ source 1 target 2 ] ]").gives("1>2 2>1");
    file("Note 1\n".repeat(20) + "graph [ edge [ source 1 target 2 ] ]")
        .named("x.gml")
        .gives("1>2 2>1");
    file("<!DOCTYPE html>\n<html><body>Not found</body></html>")
        .named("x.csv")
        .fails(&["web page"]);
    file("a b\n").with("--format graphml").fails(&["XML"]);
}
