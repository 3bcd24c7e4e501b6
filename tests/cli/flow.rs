//! `flow`, and `whatif` in the user's own measure.

use ohmscope::{Analysis, FlowOptions, Network};
use serde_json::{Value, json, to_value};

use crate::sandbox::{Sandbox, assert_near, column};

/// From the cart a third pay, a third leave, and a third go back to the shop.
const SHOP: &str = "from,to,weight\nhome,shop,1\nhome,gone,1\nshop,cart,1\ncart,paid,1\ncart,shop,1\ncart,gone,1\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("shop.csv", SHOP);
    sandbox
}

fn grid(side: usize) -> String {
    let right = (0..side * side).filter(|node| node % side + 1 < side).map(|node| (node, node + 1));
    let down = (0..side * (side - 1)).map(|node| (node, node + side));
    right.chain(down).map(|(a, b)| format!("{a} {b}\n{b} {a}\n")).collect()
}

#[test]
fn the_table_leads_with_the_answer_and_then_says_what_matters() {
    let table = sandbox().text("flow shop.csv --from home --to paid");
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!(lines[0], "25% of walks from home reach paid, in 4 steps on average.");
    assert_eq!(lines[4], "100.0%      3  home > shop > cart > paid");
    let leak = lines.iter().find(|line| line.starts_with("home") && line.ends_with("leak"));
    assert!(leak.unwrap().contains("gone") && leak.unwrap().contains("-0.5"), "{table}");
}

#[test]
fn csv_has_the_nodes_or_the_arcs_and_top_cuts_every_list() {
    let sandbox = sandbox();
    let line = "flow shop.csv --from home --to paid";
    let arcs = sandbox.text(&format!("{line} --csv --arcs"));
    assert!(
        arcs.starts_with(
            "source,target,share,crossings,current,effect,source_label,target_label\n"
        )
    );
    assert_eq!(arcs.lines().count(), 1 + 4);
    sandbox.fails(&format!("{line} --arcs"), 2, "add --csv");
    let first = sandbox.json(&format!("{line} --top 1 --routes 0"));
    let lengths =
        ["nodes", "arcs", "leaks", "routes"].map(|list| first[list].as_array().unwrap().len());
    assert_eq!(lengths, [1, 1, 1, 0]);
}

#[test]
fn demand_edits_and_reversal_shape_the_trips() {
    let sandbox = sandbox();
    sandbox.write("visitors.csv", "id,people\nhome,3\ncart,1\n");
    let both = "flow shop.csv --from home,cart --to paid";
    assert_near(&sandbox.json(both)["chance"], 0.375);
    assert_near(
        &sandbox.json(&format!("{both} --node-table visitors.csv --demand people"))["chance"],
        0.3125,
    );
    // Only the cart is in the largest component, so only it has any π.
    let by_visits = sandbox.json(&format!("{both} --demand @stationary"));
    assert_near(&by_visits["chance"], 0.5);
    assert!(!column(&by_visits["nodes"], "id").contains(&json!("home")));
    assert_near(
        &sandbox.json("flow shop.csv --from home --to paid --cut home gone")["chance"],
        0.5,
    );
    let back = sandbox.json("flow shop.csv --from paid --to home --reverse");
    assert!(back["chance"] == 1.0 && column(&back["arcs"], "effect").iter().all(|it| it == 0.0));
}

#[test]
fn the_offered_chance_of_giving_up_cures_wandering_and_any_given_one_settles_it() {
    let sandbox = sandbox();
    sandbox.text("generate sf -n 400 -m 4000 -o hubs.txt");
    sandbox.write("grid.txt", &grid(30));
    sandbox.write(
        "line.txt",
        &(0..2000).map(|it| format!("{it} {0}\n{0} {it}\n", it + 1)).collect::<String>(),
    );
    for trips in [
        "hubs.txt --from 300 --to 399",
        "grid.txt --from 0 --to 899",
        "line.txt --from 0 --to 2000",
    ] {
        let said = sandbox.said(&format!("flow {trips}"));
        let (_, advice) =
            said.split_once("add --give-up ").unwrap_or_else(|| panic!("{trips}: {said}"));
        let cured =
            sandbox.json(&format!("flow {trips} --give-up {}", advice.split(' ').next().unwrap()));
        let route_steps = cured["routes"][0]["nodes"].as_array().unwrap().len() - 1;
        assert!(cured["steps"].as_f64().unwrap() <= 10.0 * route_steps as f64, "{trips}");
        assert!(!sandbox.said(&format!("flow {trips} --give-up 0")).contains("wander"));
    }
    // These trips are long beside their route, but cover too few nodes to blur the answer.
    sandbox.write("short.txt", "a b 100\nb a 100\nb c 1\n");
    assert!(!sandbox.said("flow short.txt --from a --to c").contains("wander"));
}

#[test]
fn on_a_grid_no_route_stands_out() {
    let sandbox = sandbox();
    sandbox.write("grid.txt", &grid(30));
    let line = "flow grid.txt --from 0 --to 899 --give-up 0";
    assert_eq!(column(&sandbox.json(line)["routes"], "share"), vec![Value::Null; 5]);
    assert!(sandbox.text(line).contains("No route stands out"));
}

#[test]
fn bad_input_is_named_and_the_advice_works() {
    let sandbox = sandbox();
    for (flags, why) in [
        ("--from cart --to paid,cart", "\"cart\" is both a source and a target"),
        ("--from home --to paid --teleport 0.1", "--give-up 0.15 in place of --teleport"),
        (
            "--from paid --to home",
            "no way from paid to home, though there is one from home to paid",
        ),
        ("--from paid --to gone", "no way from paid to gone\n"),
        ("--from home --to payd", "did you mean \"paid\""),
        ("--from home --to paid --demand @stationary", "0 at every source"),
        ("--from home --to paid --component 1", "outside the analysed component"),
    ] {
        sandbox.fails(&format!("flow shop.csv {flags}"), 1, why);
    }
    sandbox.fails("flow shop.csv --from home", 2, "--to");
    for chance in ["1", "-0.1", "nan"] {
        sandbox.fails(
            &format!("flow shop.csv --from home --to paid --give-up={chance}"),
            2,
            "from 0 to below 1",
        );
    }

    sandbox.write("long.txt", &(0..400).map(|it| format!("{it} {}\n", it + 1)).collect::<String>());
    let said = sandbox.said("flow long.txt --from 0 --to 400 --give-up 0.9");
    let (_, advice) = said
        .split_once("below 1e-290\nSuggestion: add --give-up ")
        .unwrap_or_else(|| panic!("{said}"));
    sandbox.text(&format!(
        "flow long.txt --from 0 --to 400 --give-up {}",
        advice.split(' ').next().unwrap()
    ));
}

#[test]
fn what_if_compares_the_chance_of_arriving_with_or_without_a_cycle() {
    let sandbox = sandbox();
    let line = "whatif shop.csv --from home --to paid";
    let easier = sandbox.json(&format!("{line} --add cart paid 2"));
    assert_near(&easier["before"]["chance"], 0.25);
    assert_near(&easier["after"]["chance"], 0.375);
    assert_near(&easier["nodes"][0]["after"], 0.75);
    assert!(easier["after"]["kemeny"].is_number());
    assert!(
        sandbox
            .text(&format!("{line} --add cart paid 2"))
            .starts_with("With the edits, 37.5% of walks")
    );

    for edit in ["--close cart", "--close paid", "--close home", "--cut cart paid"] {
        let after = &sandbox.json(&format!("{line} {edit}"))["after"];
        assert!(after["chance"] == 0.0 && after["steps"].is_null(), "{edit}");
    }
    let acyclic = sandbox.json(&format!("{line} --cut cart shop"));
    assert_near(&acyclic["after"]["steps"], 3.0);
    assert!(acyclic["after"]["kemeny"].is_null() && acyclic["before"]["mean_resistance"].is_null());
    let opened = sandbox.json("whatif shop.csv --from gone --to paid --add gone shop 1");
    assert!(opened["before"]["chance"] == 0.0 && opened["after"]["chance"] == 1.0);
}

#[test]
fn what_if_compares_a_selection_after_its_own_edits() {
    let sandbox = sandbox();
    for (objective, field) in [("hitting", "hitting_time"), ("resistance", "resistance")] {
        let own = "--close Bishopgate --add Sunwell Highcairn 3";
        sandbox.text(&format!(
            "select @example -k 2 --pin Kingsmere,Sunwell {own} --objective {objective} -o s.json"
        ));
        let outcome = sandbox.json("whatif @example --selection s.json --close Sunwell");
        assert!(outcome["notes"].to_string().contains("leaves the group"));
        let sides = [
            ("before", sandbox.json(&format!("group @example Kingsmere Sunwell {own}"))),
            ("after", sandbox.json(&format!("group @example Kingsmere {own} --close Sunwell"))),
        ];
        let rows = outcome["nodes"].as_array().unwrap();
        for (side, group) in sides {
            let value = |id: &Value| {
                let mut nodes = group["nodes"].as_array().unwrap().iter();
                nodes.find(|node| node["id"] == *id).unwrap()[field].as_f64().unwrap()
            };
            rows.iter().for_each(|row| assert_near(&row[side], value(&row["id"])));
            let sum: f64 = rows.iter().map(|row| value(&row["id"])).sum();
            assert_near(&outcome[side]["to_group"], sum / rows.len() as f64);
        }
    }
    // A cut takes back what the selection had added.
    let undone = sandbox.json("whatif @example --selection s.json --cut Sunwell Highcairn");
    assert_eq!(undone["graph"]["options"]["add"], json!([]));
    sandbox.fails(
        "whatif @example --selection s.json --close Sunwell --close Kingsmere",
        1,
        "no member",
    );
}

#[test]
fn the_library_gives_the_same_answer_and_follows_the_whole_input_by_itself() {
    let sandbox = sandbox();
    let analysis = Analysis::new(&Network::load(sandbox.path().join("shop.csv")).unwrap());
    let flow =
        analysis.flow(&FlowOptions::new().source("home").target("paid").give_up(0.1)).unwrap();
    let document = sandbox.json("flow shop.csv --from home --to paid --give-up 0.1");
    for (field, value) in to_value(flow).unwrap().as_object().unwrap() {
        assert_eq!(&document[field], value, "{field}");
    }
}

#[test]
fn an_edit_outside_the_component_points_to_the_trips_that_it_changes() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.txt", "a b\nb a\nb paid\nb gone\n");
    assert!(sandbox.text("whatif shop.txt --add b paid 1").contains("--from A"));
    assert!(!sandbox.text("whatif shop.txt --add b a 1").contains("--from A"));
}

#[test]
fn a_small_chance_is_still_a_percentage() {
    let sandbox = Sandbox::new();
    sandbox.write("rare.txt", "a won 1\na lost 2999999\n");
    assert!(sandbox.text("flow rare.txt --from a --to won").starts_with("0.0000333% of walks"));
}
