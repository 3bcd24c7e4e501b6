//! Graph files for other programs, read back by this one. `tests/interop/readers.py` tries those programs.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_near, column};

const FORMS: [&str; 2] = ["out.gexf", "out.graphml"];

fn row<'a>(rank: &'a Value, id: &str) -> &'a Value {
    rank["nodes"].as_array().unwrap().iter().find(|row| row["id"] == id).unwrap()
}

fn ring_of(ids: &[&str]) -> String {
    let edge = |at: usize| json!({"source": ids[at], "target": ids[(at + 1) % ids.len()], "weight": 0.1 + 1e-7 * at as f64});
    let nodes: Vec<_> = ids.iter().map(|id| json!({"id": id})).collect();
    json!({"directed": true, "nodes": nodes, "edges": Vec::from_iter((0..ids.len()).map(edge))})
        .to_string()
}

#[test]
fn the_file_holds_the_graph_its_columns_and_the_results() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "nodes.csv",
        "id,label,people,area,open,Rank,node_Rank\na,<A&>,7,0.5,true,first,x\nb,B,,2,false,second,y\n",
    );
    sandbox.text("select kite.txt -k 2 --node-table nodes.csv --teleport 0.2 -o picks.json");
    let line = "kite.txt --node-table nodes.csv --teleport 0.2";
    let (rank, communities) =
        (sandbox.json(&format!("rank {line}")), sandbox.json(&format!("communities {line}")));
    let picks = column(
        &serde_json::from_slice::<Value>(&sandbox.read("picks.json")).unwrap()["steps"],
        "id",
    );
    for file in FORMS {
        let said = sandbox.run(&format!("export kite.txt --selection picks.json -o {file}")).stderr;
        assert!(
            String::from_utf8(said).unwrap().contains(r#""Rank" is written as "node_node_Rank""#)
        );
        let again = sandbox.json(&format!("rank {file}"));
        assert_eq!(again["graph"]["fingerprint"], rank["graph"]["fingerprint"]);
        for (place, id) in ["a", "b", "c", "d"].into_iter().enumerate() {
            let (first, read) = (row(&rank, id), &row(&again, id)["attributes"]);
            assert_eq!(row(&again, id)["label"], first["label"]);
            for name in ["people", "area", "open", "node_Rank"] {
                assert_eq!(read[name], first["attributes"][name], "{name} of {id} in {file}");
            }
            assert_eq!(read["node_node_Rank"], first["attributes"]["Rank"]);
            assert_eq!(read["rank"], first["rank"]);
            assert_near(&read["resistance"], first["resistance"].as_f64().unwrap());
            assert_near(&read["stationary"], first["stationary"].as_f64().unwrap());
            assert_eq!(read["community"], communities["nodes"][place]["community"]);
            assert_eq!(read["pick"], json!(picks.iter().position(|it| it == id).map(|it| it + 1)));
        }
    }
}

#[test]
fn arcs_carry_their_flow() {
    let sandbox = Sandbox::new();
    for file in FORMS {
        sandbox.text(&format!("export kite.txt -o {file}"));
        let by_flow = sandbox.json(&format!("arcs {file} --weight flow"));
        for arc in by_flow["arcs"].as_array().unwrap() {
            let is_from_a_or_b = arc["source"] == "a" || arc["source"] == "b";
            assert_near(&arc["weight"], if is_from_a_or_b { 2.0 / 7.0 } else { 1.0 / 7.0 });
        }
    }
}

#[test]
fn any_id_comes_back_unless_xml_cannot_hold_it_and_then_it_stays_distinct() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.json",
        &ring_of(&["007", "7", "a\tb", "a\r\nb", "a b", "<&\"'>", "]]>", "東\u{85}京", "&amp;"]),
    );
    sandbox.write("control.json", &ring_of(&["a\u{1b}", r"a\u{1b}", "b\u{0}\u{ffff}"]));
    for file in FORMS {
        sandbox.text(&format!("export odd.json -o {file}"));
        let fingerprint =
            |file| sandbox.json(&format!("summary {file}"))["graph"]["fingerprint"].clone();
        assert_eq!(fingerprint(file), fingerprint("odd.json"));

        let said = sandbox.run(&format!("export control.json -o {file}")).stderr;
        assert!(String::from_utf8(said).unwrap().contains("spelt out"));
        assert!(sandbox.read(file).iter().all(|&byte| byte >= b' ' || byte == b'\n'));
        let ids = &sandbox.json(&format!("matrix {file}"))["ids"];
        assert_eq!(ids, &json!([r"a\u{1b}", r"a\u{1b}_", r"b\u{0}\u{ffff}"]));
    }
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("out.gexf", "old");
    for flags in ["", " -o -", " -o out", " -o out.gexf --json"] {
        sandbox.fails(&format!("export kite.txt{flags}"), 2, "-o FILE.gexf or -o FILE.graphml");
    }
    sandbox.fails("export kite.txt -o out.json", 2, "this command writes .gexf, .graphml");
    sandbox.fails("export kite.txt -o out.gexf --memory-limit 1MB", 1, "needs about");
    sandbox.fails("export out.gexf -o out.gexf", 1, "is also the input");
    assert_eq!((sandbox.read("out.gexf"), sandbox.files().len()), (b"old".to_vec(), 2));
}

#[test]
fn the_id_survives_a_column_that_cytoscape_takes_for_it_and_other_clashes_get_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("nodes.csv", "id,name,Size,size,color\na,Ash,1,2,red\nb,Birch,3,4,blue\n");
    let said = sandbox.said("export kite.txt --node-table nodes.csv -o out.graphml");
    for note in
        [r#"the ids in the column "node_id""#, r#""Size" and "size" for one"#, r#""color" for how"#]
    {
        assert!(said.contains(note), "{said}");
    }
    let again = sandbox.json("rank out.graphml");
    let columns = &row(&again, "a")["attributes"];
    assert_eq!(
        [&columns["node_id"], &columns["name"], &columns["size"]],
        [&json!("a"), &json!("Ash"), &json!(2)]
    );
}

#[test]
fn a_selection_adds_whom_each_pick_serves() {
    let sandbox = Sandbox::new();
    sandbox.write("line.txt", "a b\nb c\nc d\nd e\n");
    sandbox.text("select line.txt --undirected -k 2 --pin e,a -o ends.json");
    for file in FORMS {
        sandbox.text(&format!("export line.txt --selection ends.json -o {file}"));
        let again = sandbox.json(&format!("rank {file}"));
        // From the middle the two ends tie, and the smaller id wins.
        for (node, member, chance) in
            [("a", "a", 1.0), ("b", "a", 0.75), ("c", "a", 0.5), ("d", "e", 0.75)]
        {
            assert_eq!(row(&again, node)["attributes"]["served_by"], member);
            assert_near(&row(&again, node)["attributes"]["served_chance"], chance);
        }
    }
}

#[test]
fn trips_add_their_shares_and_cover_the_whole_input_with_or_without_a_cycle() {
    let sandbox = Sandbox::new();
    sandbox.write("forks.txt", "in a\nin b\na out\nb out\nb lost\n");
    sandbox.write("loop.txt", "in a\nin b\na out\nb out\nb lost\nout far\nfar out\n");
    for (graph, nodes) in [("forks.txt", 5), ("loop.txt", 6)] {
        for file in FORMS {
            sandbox.text(&format!("export {graph} --from in --to out -o {file}"));
            let again = sandbox.json(&format!("rank {file} --teleport 0.1"));
            assert_eq!(again["graph"]["nodes"], nodes);
            assert_near(&row(&again, "a")["attributes"]["trip_share"], 2.0 / 3.0);
            assert_near(&row(&again, "b")["attributes"]["current"], 1.0 / 3.0);
            assert_near(&row(&again, "lost")["attributes"]["trip_share"], 0.0);
            assert!(row(&again, "a")["attributes"]["rank"].is_null());
            assert_eq!(row(&again, "out")["attributes"]["rank"].is_null(), graph == "forks.txt");
            let by_current =
                sandbox.json(&format!("summary {file} --weight current --teleport 0.1"));
            assert_near(&by_current["graph"]["volume"], 2.0);
        }
    }
}
