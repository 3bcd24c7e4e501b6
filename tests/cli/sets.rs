//! Conditions, wherever a set of nodes is wanted.

use ohmscope::{Analysis, Measure, Network, Objective, Order, Strategy};
use serde_json::{Value, json};

use crate::sandbox::{KITE, Sandbox, assert_near, column};

/// `far` is outside the analysed component, and `d` has no country.
const TOWNS: &str = "id,country,lat,port,R&D,p<0.05\n\
    a,France,48.5,true,1,x\nb,Spain,40,false,2,y\nc,Trinidad & Tobago,10,true,3,x\nd,,35,,4,y\nfar,France,60,true,5,x\n";
const GRAPH: &str = "g.txt --node-table towns.csv";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", &format!("{KITE}a far\n"));
    sandbox.write("towns.csv", TOWNS);
    sandbox
}

fn sorted_ids(rows: &Value) -> String {
    let mut ids: Vec<String> =
        column(rows, "id").iter().map(|id| id.as_str().unwrap().into()).collect();
    ids.sort();
    ids.concat()
}

#[test]
fn each_form_holds_where_it_should() {
    let sandbox = sandbox();
    for (condition, ids) in [
        ("country=France", "a"),
        ("country==France", "a"),
        ("Country = France | Spain", "ab"),
        ("country!=France", "bc"),
        ("country!=France|Spain", "c"),
        ("country=Trinidad & Tobago", "c"),
        ("lat=40.0", "b"),
        ("lat>35", "ab"),
        ("lat>=35", "abd"),
        ("lat<35", "c"),
        ("lat<=3.5e1", "cd"),
        ("lat>-1&lat<45&port=FALSE", "b"),
        ("R&D>2", "cd"),
        ("p<0.05=y", "bd"),
    ] {
        let output = sandbox
            .command(&format!("rank {GRAPH} --json --where"))
            .arg(condition)
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{condition}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        assert_eq!(
            sorted_ids(&serde_json::from_slice::<Value>(&output.stdout).unwrap()["nodes"]),
            ids,
            "{condition}"
        );
    }
}

#[test]
fn a_condition_is_never_taken_for_something_else_in_silence() {
    let sandbox = sandbox();
    for (condition, why) in [
        ("contry=France", "did you mean \"country\""),
        ("country=Frnace", "did you mean \"France\""),
        ("lat=41", "did you mean \"40.0\""),
        ("lat>70", "run from 10 to 60"),
        ("lat>north", "\"north\" is not a number"),
        ("country>3", "is not numeric"),
        ("lat>45&country=Spain", "alone hold at 2 and 1 nodes"),
        ("lat=60", "none of them is analysed"),
        ("France", "is no condition"),
        ("@comunity=1", "@community"),
    ] {
        sandbox.fails(&format!("rank {GRAPH} --where {condition}"), 1, why);
    }
    for slip in ["country=France|Spian", "country!=Spian", "country=France|lat=40"] {
        let said = sandbox.said(&format!("rank {GRAPH} --where {slip}"));
        assert!(said.contains(&format!("warning: In '{slip}', no node has")), "{said}");
    }
    let notes = sandbox.json(&format!("rank {GRAPH} --where country=France"))["notes"].to_string();
    assert!(notes.contains("Passed over 1 of the 2 nodes that meet 'country=France'"), "{notes}");
}

#[test]
fn a_name_wins_over_a_condition_with_the_same_spelling() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "x=1 b\nb c\nc x=1\n");
    sandbox.write("towns.csv", "id,x,x>0\nx=1,0,5\nb,1,0\nc,1,0\n");
    assert_eq!(sandbox.json(&format!("group {GRAPH} x=1"))["members"], json!(["x=1"]));
    assert_eq!(sandbox.json(&format!("group {GRAPH} x>=1"))["members"], json!(["b", "c"]));
    assert_eq!(sandbox.json(&format!("select {GRAPH} -k 1 --demand x>0"))["steps"][0]["id"], "x=1");
}

#[test]
fn where_only_narrows_a_list() {
    let sandbox = Sandbox::new();
    let communities = sandbox.json("communities @example --seed 3");
    let is_second = |row: &&Value| {
        let mut nodes = communities["nodes"].as_array().unwrap().iter();
        nodes.any(|node| node["id"] == row["id"] && node["community"] == 2)
    };
    for line in ["rank @example --seed 3", "near @example Sunwell --seed 3"] {
        let all = sandbox.json(line);
        let expected: Vec<&Value> =
            all["nodes"].as_array().unwrap().iter().filter(is_second).take(3).collect();
        assert_eq!(
            sandbox.json(&format!("{line} --where @community=2 --top 3"))["nodes"],
            json!(expected)
        );
    }
}

#[test]
fn where_holds_for_every_strategy_and_for_the_bound_as_exclusions_would() {
    let sandbox = Sandbox::new();
    let others = column(&sandbox.json("rank @example --where @community!=3")["nodes"], "id");
    let others: Vec<&str> =
        others.iter().filter_map(Value::as_str).filter(|&id| id != "Sunwell").collect();
    for strategy in ["greedy", "optimum", "top-degree", "min-res", "random"] {
        let line = format!("select @example -k 3 --pin Sunwell --strategy {strategy} --json");
        let narrowed: Value =
            serde_json::from_str(&sandbox.text(&format!("{line} --where @community=3"))).unwrap();
        let output =
            sandbox.command(&line).args(["--exclude", &others.join(",")]).output().unwrap();
        let excluded: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(narrowed["steps"], excluded["steps"], "{strategy}");
        assert_eq!(narrowed["lower_bound"], excluded["lower_bound"], "{strategy}");
        assert_eq!(
            (&narrowed["where"], &narrowed["excluded"]),
            (&json!("@community=3"), &json!([]))
        );
    }
    sandbox.fails("select @example -k 30 --where @community=6", 1, "only 17 nodes");
}

#[test]
fn a_selection_with_conditions_opens_again() {
    let sandbox = sandbox();
    let chosen = "-k 2 --where lat<45 --demand port=true --exclude lat<20 --pin country=France";
    sandbox.text(&format!("select {GRAPH} {chosen} -o s.json"));
    let saved: Value = serde_json::from_slice(&sandbox.read("s.json")).unwrap();
    assert_eq!((&saved["pinned"], &saved["excluded"]), (&json!(["a"]), &json!(["c"])));
    assert_near(
        &sandbox.json("group g.txt --selection s.json")["resistance"],
        saved["value"].as_f64().unwrap(),
    );
    sandbox.text("absorb g.txt --selection s.json");
    sandbox.text("export g.txt --selection s.json -o out.gexf");
}

#[test]
fn a_condition_as_the_demand_is_one_where_it_holds() {
    let sandbox = sandbox();
    let by_column = sandbox.json(&format!("group {GRAPH} b --demand port"));
    let by_condition = sandbox.json(&format!("group {GRAPH} b --demand port=true"));
    assert_eq!(by_condition["resistance"], by_column["resistance"]);
    // From a the walk takes one step to b, and from c two and a half.
    assert_near(&by_condition["hitting_time"], 1.75);

    let members = sandbox.json("group @example @community=4 --demand @community=4");
    assert!(members["resistance"] == 0.0 && members["members"].as_array().unwrap().len() == 20);
}

#[test]
fn each_set_is_one_target_of_absorb_and_sets_may_not_overlap() {
    let sandbox = sandbox();
    let ends = sandbox.json(&format!("absorb {GRAPH} lat<36 far"));
    assert_eq!(column(&ends["targets"], "id"), ["lat<36", "far"]);
    assert_eq!(column(&ends["targets"], "size"), [2, 1]);
    assert_near(&ends["nodes"][0]["probabilities"]["lat<36"], 0.5);
    sandbox.fails(&format!("absorb {GRAPH} lat<36 port=true"), 1, "overlap: both have node \"c\"");
}

#[test]
fn the_library_has_plain_slices_and_names_for_its_enums() {
    let network = Network::example();
    let analysis = Analysis::new(&network);
    let best = &analysis.top(1).unwrap()[0];
    let place = network.ids().position(|id| id == best.id).unwrap();
    assert_eq!(analysis.stationary().unwrap()[place], best.stationary);
    assert_eq!(analysis.node_values(Objective::Resistance).unwrap()[place], best.resistance);

    assert_eq!("Top-Degree".parse(), Ok(Strategy::TopDegree));
    assert_eq!(Measure::NormalizedLaplacian.to_string().parse(), Ok(Measure::NormalizedLaplacian));
    assert_eq!(format!("{} {}", Order::Cluster, Objective::Hitting), "cluster hitting");
    assert!("hubs".parse::<Objective>().unwrap_err().to_string().contains("resistance, hitting"));
}
