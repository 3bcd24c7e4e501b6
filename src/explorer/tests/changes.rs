//! Other settings and edits to the graph: what is kept across them, and the ways back.

use serde_json::json;

use super::*;

/// A triangle with a tail: a, b, c, then d and e.
fn kite() -> Driver {
    let links =
        ["ab", "bc", "ca", "cd", "de"].map(|it| format!("{0},{1}\n{1},{0}\n", &it[..1], &it[1..]));
    Driver::new(Some(&format!("source,target\n{}", links.concat())), (160, 45)).start()
}

fn options(driver: &Driver) -> serde_json::Value {
    driver.exploration().analysed.network.read_options().to_json().into()
}

#[test]
fn settings_keep_the_picks_and_the_cursor() {
    let mut driver = Driver::example();
    driver.press(&[
        PICK,
        PICK,
        SEARCH,
        "eelm",
        ENTER,
        PIN,
        SWITCH_OBJECTIVE,
        NEXT_TELEPORT,
        NEXT_DEMAND,
    ]);
    assert_eq!(driver.shows("H(X) = ").members(), ["Kingsmere", "Highcairn", "Eelmarket"]);
    assert!(!driver.screen().contains("Ω(X)") && driver.cursor() == "Eelmarket");
    let export = driver.export();
    let (objective, options) = (&export["objective"], &export["graph"]["options"]);
    assert_eq!(
        json!([objective, options["teleport"], options["demand"]]),
        json!(["hitting", 0.15, "population"])
    );
    assert_eq!(json!([export["strategy"], export["pinned"]]), json!(["mixed", ["Eelmarket"]]));
}

#[test]
fn undo_and_redo_go_through_picks_and_edits_in_turn() {
    let mut driver = kite();
    let close_d = [SEARCH, "d", ENTER, WHAT_IF, ENTER].concat();
    let pin_e = [SEARCH, "e", ENTER, PIN].concat();
    let place = |driver: &Driver| (driver.members(), options(driver));
    let mut places = vec![place(&driver)];
    for step in [&*pin_e, &close_d, PICK, NEXT_TELEPORT, PICK] {
        places.push(place(driver.press(&[step])));
    }
    assert!(places[2].0.is_empty() && places[5].0.len() == 2);
    for earlier in places.iter().rev().skip(1) {
        assert_eq!(&place(driver.press(&[UNDO])), earlier);
    }
    for later in &places[1..] {
        assert_eq!(&place(driver.press(&[REDO])), later);
    }
    driver.press(&[UNDO, UNDO, PICK, REDO]).shows("Nothing to redo");
}

#[test]
fn a_closure_names_who_is_stranded_and_which_picks_are_lost() {
    let mut driver = kite();
    driver.press(&[SEARCH, "e", ENTER, PIN, SEARCH, "d", ENTER, WHAT_IF, ENTER]);
    driver.shows("Closed d, which strands e. The group loses e").shows("Stranded, 1 node: e");
}

#[test]
fn a_link_that_was_added_can_be_cut_and_so_can_one_that_was_strengthened() {
    let mut driver = kite();
    let pair = |a, b| [TO_HEATMAP, SEARCH, b, ENTER, SWAP_PAIR, SEARCH, a, ENTER].concat();
    driver.press(&[&pair("a", "e"), WHAT_IF, ENTER, "-1", ENTER]).shows("a number above 0");
    assert_eq!(options(driver.press(&[CTRL_U, "2.5", ENTER]))["add"], json!([["a", "e", 2.5]]));
    assert_eq!(driver.press(&[WHAT_IF, ENTER]).exploration().analysed.graph().arc_count(), 10);
    driver.press(&[&pair("a", "b"), WHAT_IF, DOWN, ENTER, ENTER, WHAT_IF, ENTER]);
    assert_eq!(driver.exploration().analysed.graph().weight(0, 1), None);
}

#[test]
fn a_change_that_fails_or_is_stopped_leaves_all_as_it_was() {
    let mut driver = Driver::new(Some("source,target\na,b\nb,a\nb,c\nc,b\n"), (160, 45)).start();
    let before = driver.press(&[PICK]).screen();
    driver.press(&[WHAT_IF, ENTER]).shows("That failed");
    assert_eq!(driver.press(&[ESC, TO_RANKING]).members(), ["b"]);
    driver
        .type_ahead(&[NEXT_TELEPORT])
        .show_a_job()
        .type_ahead(&[ESC])
        .finish_jobs()
        .shows("Stopped");
    assert_eq!(
        driver.screen().lines().take(40).collect::<Vec<_>>(),
        before.lines().take(40).collect::<Vec<_>>()
    );
}

#[test]
fn keys_typed_ahead_of_a_change_act_on_the_new_graph() {
    let script = [
        DOWN,
        WHAT_IF,
        ENTER,
        DOWN,
        PIN,
        UNDO,
        UNDO,
        DOWN,
        PIN,
        SWITCH_OBJECTIVE,
        TO_ARCS,
        DOWN,
        WHAT_IF,
        ENTER,
        PICK,
    ];
    let (mut hasty, mut patient) = (Driver::loading((160, 45)), Driver::example());
    hasty.type_ahead(&script).finish_jobs();
    patient.press(&script);
    assert_eq!((hasty.members(), options(&hasty)), (patient.members(), options(&patient)));
}

#[test]
fn a_loss_does_not_read_as_a_gain() {
    let mut driver = kite();
    driver.press(&[SEARCH, "d", ENTER, WHAT_IF, ENTER]).shows("A fall need be no gain");
    // With jumps nobody is stranded, but e has lost every arc.
    driver.press(&[NEXT_TELEPORT]).shows("no arc in or none out, 1 node: e");
}

#[test]
fn with_picks_an_edit_is_judged_by_the_distance_to_them() {
    let mut driver = Driver::example();
    let before = driver.press(&[PICK, PICK]).export()["resistance"].as_f64().unwrap();
    driver.press(&[TO_ARCS, WHAT_IF, ENTER]).shows("Now farther from the picks");
    let after = driver.export()["resistance"].as_f64().unwrap();
    let found = &driver.state.views.answer::<crate::explorer::jobs::Consequences>().unwrap().value;
    let ratio = found.after.to_group.unwrap() / found.before.to_group.unwrap();
    assert!((ratio - after / before).abs() < 1e-9 && after > before, "{ratio}");
}

#[test]
fn a_list_has_all_who_are_worse_off_and_leads_to_them() {
    let mut driver = Driver::example();
    driver
        .press(&[WHAT_IF, ENTER, TO_RANKING, TO_ENDS, LEFT])
        .shows("[Worse off]")
        .shows("+34.28%");
    let name = driver.name_of("hit.csv");
    let csv = driver.press(&[EXPORT, &name, ENTER]).read("hit.csv");
    assert!(csv.lines().count() == 144 && csv.lines().nth(1).unwrap().starts_with("Draper Square"));
    driver.press(&[INSPECT]).shows("Draper Square  rank").press(&[ESC]).shows("[Worse off]");
    driver.press(&[UNDO]).shows("[Nodes]");
}

#[test]
fn the_advice_on_lengths_leads_to_weights_that_fall_with_them() {
    let roads = "from,to,length\na,b,1\nb,a,1\nb,c,4\nc,b,4\n";
    let mut driver = Driver::new(Some(roads), (160, 45)).start();
    driver.shows("no weights (length unused)").shows(r#""Weight" and "Meaning""#);
    driver.press(&[NEXT_WEIGHT, SWITCH_MEANING]).shows(r#"weight: 1/"length""#);
    // The three resistances are 1, 4 and 5.
    assert!(driver.screen().contains("3.333333") && !driver.screen().contains("warning"));
}

#[test]
fn a_link_is_strengthened_by_a_percentage_of_its_weight() {
    let mut driver = Driver::example();
    driver.press(&[TO_ARCS, WHAT_IF, DOWN, ENTER]).shows("its weight of 4 ").press(&["50%", ENTER]);
    assert_eq!(driver.state.weight_of("Oakenhall", "Kingsmere"), Some(6.0));
}
