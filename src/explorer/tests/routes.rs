//! The marks, and the lists of the trips between them.

use super::*;
use crate::explorer::lists::Listing;

const ACROSS: &[&str] = &[MARK_FROM, "sunw", ENTER, "eelm", ENTER];

#[test]
fn a_few_letters_mark_each_end_and_undo_takes_the_routes_away() {
    let mut driver = Driver::example();
    driver.press(&[GIVE_UP_MORE]).shows("There are no routes");
    driver
        .press(&[MARK_FROM])
        .shows("From: Kingsmere")
        .press(&["nowhere", ENTER])
        .shows("no id or label");
    driver
        .press(&[ESC])
        .press(ACROSS)
        .shows("walks from Sunwell reach Eelmarket")
        .shows("Sunwell → ");
    assert_eq!(driver.press(&[PICK, SWITCH_OBJECTIVE]).state.listing, Listing::ROUTES);
    driver.shows("reach Eelmarket").press(&[UNDO, UNDO, UNDO]);
    assert_eq!(driver.state.listing, Listing::NODES);
    driver.press(&[REDO]).shows("reach Eelmarket");
}

#[test]
fn trips_that_wander_give_up_unasked_and_the_keys_turn_that() {
    let mut driver = Driver::example();
    driver.press(&[MAXIMISE]).press(ACROSS).shows("All walks from").shows("They wander");
    let give_up = |driver: &Driver| driver.exploration().picks.marks.give_up;
    let more = give_up(driver.press(&[GIVE_UP_MORE])).unwrap();
    assert!(give_up(driver.press(&[GIVE_UP_LESS])).unwrap() < more);
    driver.press(&[GIVE_UP_LESS; 16]).shows("All walks from Sunwell reach Eelmarket, in");
}

#[test]
fn a_mark_can_be_the_filter_and_a_trip_that_cannot_be_says_why() {
    let mut driver = Driver::example();
    driver.press(&[
        MAXIMISE,
        FILTER,
        "region=Fens",
        ENTER,
        MARK_FROM,
        TAB,
        ENTER,
        "Sunwell",
        ENTER,
    ]);
    assert_eq!(driver.shows("All walks from the 20 nodes").rows().len(), 20);
    driver.press(&[MARK_TO, "Eelmarket", ENTER]).shows("both a source and a target");
    assert!(driver.state.list().rows.is_none());
}

#[test]
fn an_export_of_the_selection_has_the_marks() {
    let mut driver = Driver::example();
    let export = driver.press(ACROSS).press(&[PICK, TO_SELECTION]).export();
    assert_eq!((&export["marks"]["to"], &export["k"]), (&"Eelmarket".into(), &1.into()));
    let name = driver.name_of("selection.json");
    assert!(!driver.press(&[EXPORT, &name, ENTER]).exploration().needs_keeping());
    assert!(driver.press(&[GIVE_UP_MORE]).exploration().needs_keeping());
}
