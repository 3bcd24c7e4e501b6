//! Which kept selection is offered. `tests/explorer/kept.rs` has the cases that need processes.

use std::fs;

use serde_json::json;

use super::*;

#[test]
fn another_component_opens_and_the_first_keeps_its_selection() {
    let mut driver = Driver::new(Some(TWO_COMPONENTS), (160, 45)).start();
    driver.press(&[ESC]).shows("3 nodes left out");
    // A job that is slow to end can hold on to a component that has been left.
    let _lingering = std::sync::Arc::clone(&driver.exploration().analysed);
    driver.type_ahead(&[PICK, TO_SUMMARY, LIST_COMPONENTS, DOWN, ENTER]).finish_jobs();
    driver.shows("component 2 of 3");
    assert_eq!((driver.cursor(), driver.members().len()), ("x".into(), 0));
    driver.press(&[LIST_COMPONENTS, UP, ENTER]).shows("Restore?");
    assert_eq!(driver.press(&[ENTER]).members(), ["a"]);
}

#[test]
fn only_a_selection_for_this_walk_is_offered_and_the_others_are_left_alone() {
    let export = Driver::example().press(&[PICK]).export();
    let options = [
        ("a_later_option", json!(0.15), false),
        ("a_later_option", json!([["a", "b"]]), false),
        ("a_later_option", json!(null), true),
        ("a_later_option", json!([]), true),
        ("format", json!("csv"), true),
        ("label", json!("name"), true),
        ("cut", json!([["a", "b"]]), false),
    ];
    for (option, value, is_offered) in options {
        let (driver, mut kept) = (Driver::new(None, (160, 45)), export.clone());
        let fingerprint = export["graph"]["fingerprint"].as_str().unwrap();
        let file = driver.file(&format!("state/selection-{fingerprint}-1.json"));
        kept["graph"]["options"][option] = value.clone();
        fs::create_dir(driver.file("state")).unwrap();
        fs::write(&file, kept.to_string()).unwrap();
        let mut driver = driver.start();
        assert_eq!(driver.screen().contains("Restore?"), is_offered, "{option}: {value}");
        driver.press(&[DISCARD, PICK, QUIT, YES]);
        assert_eq!(file.exists(), !is_offered, "{option}: {value}");
    }
}
