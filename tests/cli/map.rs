//! `map`: where the positions come from, and what is drawn of them.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_near, column};

const FUNNEL: &str = "from,to,weight\nLanding,Search,50\nLanding,Churn,30\nSearch,Search,8\n\
    Search,Cart,20\nSearch,Churn,17\nCart,Search,4\nCart,Purchase,8\nCart,Churn,6\n";

/// Each node's x and y, in id order.
fn points(map: &Value) -> Value {
    map["nodes"].as_array().unwrap().iter().map(|node| json!([node["x"], node["y"]])).collect()
}

/// The column and the row at which `name` is written in the map, between the title and the legend.
fn place(drawn: &str, name: &str) -> (usize, usize) {
    let in_line =
        |(row, line): (usize, &str)| Some((line[..line.find(name)?].chars().count(), row));
    let found = drawn.lines().enumerate().skip(1).find_map(in_line);
    found.unwrap_or_else(|| panic!("no {name} in\n{drawn}"))
}

/// The texts of an SVG, each with its x and y.
fn texts(svg: &[u8]) -> Vec<(String, f64, f64)> {
    let text = |line: &str| {
        let parts: Vec<&str> = line.strip_prefix("<text ")?.split('"').collect();
        let content = line.split_once('>')?.1.strip_suffix("</text>")?;
        Some((content.into(), parts[1].parse().ok()?, parts[3].parse().ok()?))
    };
    str::from_utf8(svg).unwrap().lines().filter_map(text).collect()
}

#[test]
fn coordinates_are_given_unchanged_and_what_is_no_number_is_missing() {
    let sandbox = Sandbox::new();
    sandbox
        .write("nodes.csv", "id,lat,lon,u,v\na,59.91,10.75,1,2\nb,-33.9,151.2,3,4\nc,soon,3,5,6\n");
    let map = sandbox.json("map kite.txt --node-table nodes.csv");
    assert_eq!(map["placed_by"], "columns");
    assert_eq!(points(&map), json!([[10.75, 59.91], [151.2, -33.9], [null, null], [null, null]]));
    let notes = map["notes"].to_string();
    assert!(notes.contains("soon") && notes.contains("2 of 4 nodes have no place"), "{notes}");
    let named = sandbox.json("map kite.txt --node-table nodes.csv --x v --y u");
    assert_eq!(points(&named)[2], json!([6.0, 5.0]));
}

#[test]
fn each_format_s_own_positions_are_read_the_right_way_up_and_add_no_column() {
    // In every file, `high` is drawn above `low`.
    let files = [
        (
            "a.gexf",
            2.0,
            0,
            r#"<gexf xmlns:viz="v"><graph><nodes>
            <node id="high"><viz:position x="1" y="2"/></node><node id="low"><viz:position x="1.5" y="-2"/></node>
            </nodes><edges><edge source="high" target="low"/></edges></graph></gexf>"#,
        ),
        (
            "a.gml",
            -2.0,
            0,
            r#"graph [ node [ id "high" graphics [ x 1 y -2 Line [ point [ x 9 ] ] ] ]
            node [ id "low" graphics [ center [ x 1.5 y 2 ] ] ] edge [ source "high" target "low" ] ]"#,
        ),
        (
            "a.graphml",
            -2.0,
            0,
            r#"<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/>
            <graph edgedefault="undirected">
            <node id="high"><data key="d"><y:ShapeNode><y:Geometry x="0" y="-3" width="2" height="2"/></y:ShapeNode></data></node>
            <node id="low"><data key="d"><y:ShapeNode><y:Geometry x="1.5" y="2"/></y:ShapeNode></data></node>
            <edge source="high" target="low"/></graph></graphml>"#,
        ),
        (
            "a.json",
            -2.0,
            0,
            r#"{"elements": {"nodes": [{"data": {"id": "high"}, "position": {"x": 1, "y": -2}},
            {"data": {"id": "low"}, "position": {"x": 1.5, "y": 2}}], "edges": [
            {"data": {"source": "high", "target": "low"}}, {"data": {"source": "low", "target": "high"}}]}}"#,
        ),
        ("a.dot", 2.0, 1, r#"graph { high [pos="1,2!"]; low [pos="1.5,-2"]; high -- low }"#),
        ("a.net", -2.0, 3, "*Vertices 2\n1 high 1 -2\n2 low 1.5 2\n*Edges\n1 2\n"),
    ];
    let sandbox = Sandbox::new();
    for (name, y, columns, contents) in files {
        sandbox.write(name, contents);
        let map = sandbox.json(&format!("map {name}"));
        assert_eq!(
            (&map["placed_by"], points(&map)),
            (&json!("columns"), json!([[1.0, y], [1.5, -y]])),
            "{name}"
        );
        let drawn = sandbox.text(&format!("map {name}"));
        assert!(place(&drawn, "high").1 < place(&drawn, "low").1, "{drawn}");
        let attributes = &sandbox.json(&format!("rank {name}"))["nodes"][0]["attributes"];
        assert_eq!(attributes.as_object().unwrap().len(), columns, "{name}: {attributes}");

        // Gephi's y points up.
        sandbox.text(&format!("export {name} -o out.gexf"));
        assert!(
            String::from_utf8_lossy(&sandbox.read("out.gexf")).contains(r#"x="1.0" y="2.0""#),
            "{name}"
        );
    }
}

#[test]
fn positions_follow_their_nodes_through_edits() {
    let sandbox = Sandbox::new();
    let before = points(&sandbox.json("map @example"));
    let after = sandbox.json("map @example --close Abbotgate");
    assert_eq!(after["placed_by"], "columns");
    assert_eq!(points(&after)[1], before[2]);
}

#[test]
fn an_export_has_the_positions_of_the_map() {
    let sandbox = Sandbox::new();
    let map = sandbox.json("map kite.txt --seed 4");
    assert_eq!(map["placed_by"], "layout");
    for name in ["kite.gexf", "kite.graphml"] {
        sandbox.text(&format!("export kite.txt --seed 4 -o {name}"));
        assert_eq!(points(&sandbox.json(&format!("map {name}"))), points(&map), "{name}");
    }
}

#[test]
fn a_funnel_and_a_chain_have_every_name_and_every_arrow() {
    let sandbox = Sandbox::new();
    sandbox.write("funnel.csv", FUNNEL);
    let states: Vec<String> = ('a'..='l').map(|letter| format!("State_{letter}")).collect();
    let steps = |way: &str| {
        states
            .windows(2)
            .map(|two| way.replace('A', &two[0]).replace('B', &two[1]))
            .collect::<String>()
    };
    sandbox.write("line.txt", &steps("A B\n"));
    sandbox.write("chain.txt", &steps("A B\nB A\n"));
    let funnel = ["Landing", "Search", "Cart", "Purchase", "Churn"].map(String::from);
    for (file, names, arrows) in
        [("funnel.csv", &funnel[..], 7), ("line.txt", &states, 11), ("chain.txt", &states, 22)]
    {
        for (flags, heads) in [("", "→↘↓↙←↖↑↗"), (" --ascii", "<>^v")] {
            let drawn = sandbox.text(&format!("map {file}{flags}"));
            let map: String = drawn
                .lines()
                .skip(1)
                .take_while(|it| !it.contains("layer") && !it.contains("1:"))
                .collect();
            assert!(names.iter().all(|name| map.contains(name)), "{drawn}");
            assert_eq!(map.matches(|it| heads.contains(it)).count(), arrows, "{drawn}");
            assert_eq!(drawn.is_ascii(), !flags.is_empty());
            assert!(drawn.lines().count() < 24 && drawn.lines().all(|it| it.chars().count() <= 80));
        }
    }
    let line = sandbox.text("map line.txt");
    assert!(
        line.contains("layer 12") && place(&line, "State_a").0 < place(&line, "State_l").0,
        "{line}"
    );
}

#[test]
fn the_colours_are_those_that_the_other_commands_give() {
    let sandbox = Sandbox::new();
    let values =
        |by: &str| column(&sandbox.json(&format!("map @example --by {by}"))["nodes"], "value");
    assert_eq!(
        values("community"),
        column(&sandbox.json("communities @example")["nodes"], "community")
    );
    let map = sandbox.json("map @example --by rank");
    let first = map["nodes"].as_array().unwrap().iter().find(|node| node["value"] == 1).unwrap();
    assert_eq!(first["id"], sandbox.json("rank @example")["nodes"][0]["id"]);
    assert_eq!(
        (&values("region")[0], &values("population")[0]),
        (&json!("Crownlands"), &json!(8850.0))
    );

    sandbox.write("funnel.csv", FUNNEL);
    let outside = column(&sandbox.json("map funnel.csv --by rank")["nodes"], "value");
    assert_eq!(outside.iter().filter(|value| value.is_null()).count(), 3);
    assert!(sandbox.text("map funnel.csv").contains("not analysed (3)"));
}

#[test]
fn picks_and_trips_are_marked_and_measured() {
    let sandbox = Sandbox::new();
    sandbox.text("select kite.txt -k 2 --pin a --pin d -o picks.json");
    let served = &sandbox.json("map kite.txt --selection picks.json")["nodes"];
    assert_eq!(column(served, "served_by"), ["a", "a", "a", "d"]);
    assert_near(&served[2]["served_chance"], 0.5);
    assert_eq!(sandbox.text("map kite.txt --selection picks.json").matches('◆').count(), 3);

    let trips = &sandbox.json("map kite.txt --from b --to a")["nodes"];
    assert_near(&trips[3]["trip_share"], 0.5);
    assert_near(&trips[2]["current"], 1.0);
    let drawn = sandbox.text("map kite.txt --from b --to a");
    assert!(
        ["share of the trips", "▲ from b", "■ to a", "2 likeliest routes"]
            .iter()
            .all(|it| drawn.contains(it)),
        "{drawn}"
    );
}

#[test]
fn colours_are_written_only_as_the_terminal_has_them() {
    let sandbox = Sandbox::new();
    let drawn = |flags: &str| sandbox.text(&format!("map @example --by region{flags}"));
    assert!(!drawn("").contains('\x1b') && drawn("").contains("[Highlands]"));
    assert!(drawn(" --color 256").contains(";38;5;"));
    assert!(drawn(" --color 16").contains(";31m") && !drawn(" --color 16").contains(";38;"));
}

#[test]
fn a_picture_has_a_title_a_legend_and_names_in_any_script_that_do_not_overlap() {
    let sandbox = Sandbox::new();
    let names = ["東京", "Αθήνα", "<b>&co", "Zürich", "Москва"];
    let ring = (0..5).map(|it| format!("{},{}\n", names[it], names[(it + 1) % 5]));
    sandbox.write("ring.csv", &format!("source,target\n{}", ring.collect::<String>()));
    sandbox.text("map ring.csv -o ring.svg");
    let written = texts(&sandbox.read("ring.svg"));
    for wanted in ["東京", "Αθήνα", "&lt;b&gt;&amp;co", "ring.csv: nodes by community"] {
        assert!(written.iter().any(|text| text.0 == wanted), "{wanted}: {written:?}");
    }

    sandbox.text("map @example --by rank -o rank.svg");
    let written = texts(&sandbox.read("rank.svg"));
    let (legend, labels): (Vec<_>, Vec<_>) =
        written.iter().filter(|it| it.2 > 90.0).partition(|it| it.1 > 1240.0);
    assert!(legend.iter().any(|it| it.0.contains("most central")) && labels.len() >= 8);
    for (place, (name, x, y)) in labels.iter().enumerate() {
        let is_clear = |other: &&(String, f64, f64)| {
            (other.2 - y).abs() >= 19.0
                || (other.1 - x).abs() >= 4.0 * (name.len() + other.0.len()) as f64
        };
        assert!(labels[..place].iter().all(is_clear), "{name}");
    }
    sandbox.text("map ring.csv -o ring.png");
    assert!(sandbox.read("ring.png").starts_with(b"\x89PNG"));
}

#[test]
fn nodes_at_one_point_on_one_line_or_far_out_still_draw() {
    let sandbox = Sandbox::new();
    for rows in [
        "a,1,1\nb,1,1\nc,1,1\nd,1,1",
        "a,1,0\nb,2,0\nc,3,0\nd,4,0",
        "a,0,1\nb,0,2\nc,0,3\nd,0,4",
        "a,-1e308,1e308\nb,1e308,-1e308\nc,0,0\nd,1e-308,0",
        "a,1,1",
    ] {
        sandbox.write("nodes.csv", &format!("id,x,y\n{rows}\n"));
        let drawn = sandbox.text("map kite.txt --node-table nodes.csv");
        assert!(
            drawn.lines().skip(1).take_while(|it| !it.contains("1:")).any(|it| it.contains('a')),
            "{drawn}"
        );
        sandbox.text("map kite.txt --node-table nodes.csv -o odd.svg");
        let svg = String::from_utf8(sandbox.read("odd.svg")).unwrap();
        assert!(
            svg.contains(">a</text>") && !svg.contains("NaN") && !svg.contains("inf"),
            "{rows}"
        );
    }
}

#[test]
fn a_walk_that_is_out_of_range_is_drawn_in_grey_unless_its_colours_are_asked_for() {
    let sandbox = Sandbox::new();
    let drift = (0..8).map(|it| format!("{it},{0},1\n{0},{it},1e-100\n", it + 1));
    sandbox.write("drift.csv", &format!("source,target,weight\n{}", drift.collect::<String>()));
    assert!(sandbox.text("map drift.csv").contains("not analysed (9)"));
    sandbox.fails("map drift.csv --by community", 1, "range of 64-bit numbers");
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.fails("map @example --x population", 2, "--y");
    sandbox.fails("map @example --x populaton --y population", 1, "did you mean \"population\"");
    sandbox.fails("map @example --x region --y population", 1, "no node has a place");
    sandbox.fails("map @example --by regoin", 1, "did you mean \"region\"");
    sandbox.fails("map @example --by served", 1, "--selection");
    sandbox.fails("map @example --by current", 1, "--from and --to");
    sandbox.fails("map @example --by layer", 1, "has cycles");
    sandbox.fails("map @example -o map.gexf", 2, ".png, .svg");
    sandbox.write("line.txt", "a b\nb c\n");
    sandbox.fails("map line.txt --by rank", 1, "--teleport 0.15");
    assert!(sandbox.text("map line.txt --by rank --teleport 0.15").contains("most central"));
}
