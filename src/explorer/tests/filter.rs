//! The filter: how it is typed, and what it narrows.

use serde_json::json;

use super::*;

const FENS: &[&str] = &[FILTER, "region=Fens", ENTER];

#[test]
fn the_prompt_offers_the_nodes_own_values_and_completes_columns_and_values() {
    let mut driver = Driver::example();
    driver.press(&[FILTER]).shows("region=Crownlands  like Kingsmere").shows("@community=1");
    driver.press(&["reg", TAB, ENTER]).shows("region=Coast  28 nodes");
    driver.press(&["fe", TAB, "|des", TAB, ENTER]).shows("filter region=Fens|Desert (37)");
    driver.press(&[FILTER, "regoin=Fens", ENTER]).shows("\"region\"").shows("Filter: regoin=Fens");
    assert_eq!(driver.press(&[CTRL_U, ENTER]).rows().len(), 144);
}

#[test]
fn it_narrows_every_list_and_the_search() {
    let mut driver = Driver::example();
    let rows = driver.press(FENS).rows();
    assert_eq!((rows.len(), rows[0]), (20, driver.exploration().cursor));
    driver.press(&[SEARCH, "sunwell", ENTER]).shows("The filter hides every match");
    assert_eq!(driver.press(&[ESC, TO_COMMUNITIES]).rows(), [3]);
    let arcs = driver.press(&[RIGHT]).rows().len();
    let name = driver.name_of("arcs.csv");
    let csv = driver.press(&[EXPORT, &name, ENTER]).read("arcs.csv");
    assert!((20..719).contains(&arcs) && csv.lines().count() == 1 + arcs);
    driver.press(&[LEFT, LEFT, INSPECT]);
    let alike = driver.exploration().inspector_lists(&driver.state.views);
    assert!(
        alike[0].len() == 19
            && alike[0].iter().all(|&it| driver.exploration().picks.filter_admits(it))
    );
}

#[test]
fn picks_from_before_it_stay_and_undo_takes_it_back() {
    let mut driver = Driver::example();
    assert_eq!(driver.press(&[PICK]).press(FENS).press(&[PICK]).members()[0], GREEDY[0]);
    let export = driver.export();
    assert_eq!(
        json!([export["strategy"], export["where"], export["excluded"]]),
        json!(["mixed", "region=Fens", []])
    );
    driver.press(&[OPTIMISE]).shows("meets the filter");
    let picks = &driver.exploration().picks;
    assert!(picks.steps().iter().all(|step| picks.filter_admits(step.node)));
    assert_eq!(driver.press(&[UNDO, UNDO, UNDO]).rows().len(), 144);
    assert_eq!(driver.export()["strategy"], "greedy");
}

#[test]
fn it_outlasts_an_edit_unless_no_node_meets_it_any_more() {
    let mut driver = Driver::example();
    assert_eq!(driver.press(FENS).press(&[BOTTOM, WHAT_IF, ENTER]).rows().len(), 19);
    driver.press(&[FILTER, "Sunwell", ENTER, WHAT_IF, ENTER]).shows("The filter is dropped");
}

#[test]
fn it_says_when_nodes_that_meet_it_are_left_out() {
    let graph = "digraph { a [k=1]; b [k=2]; c [k=1]; a -> b -> a -> c }";
    let mut driver = Driver::new(Some(graph), (160, 45)).start();
    driver
        .press(&[ESC, FILTER, "k=1", ENTER])
        .shows("more are left out")
        .shows("the filter hides 1");
    assert!(!driver.press(&[FILTER, "k=2", ENTER]).screen().contains("more are left out"));
}
