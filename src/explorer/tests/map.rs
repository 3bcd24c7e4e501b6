//! The map: its cursor, its view and its colours.

use super::*;
use crate::report::map::Viewport;

#[test]
fn it_takes_the_place_of_the_heatmap_and_shares_the_cursor() {
    let mut driver = Driver::example();
    driver.press(&[SEARCH, "sunwell", ENTER, MAP]).shows("2 Map").shows("by community");
    assert_eq!(driver.cursor(), "Sunwell");
    let moved = driver.press(&[LEFT]).cursor();
    assert_ne!(moved, "Sunwell");
    driver.press(&[PIN]).shows(&format!("Pinned {moved}"));
    driver.press(&[MAP]).shows("2 Heatmap");
}

#[test]
fn its_colours_follow_the_work_until_the_user_chooses() {
    let mut driver = Driver::example();
    driver.press(&[MAP, PICK, PICK]).shows("by the pick met first");
    driver.press(&[MARK_FROM, "sunwell", ENTER, "eelm", ENTER]).shows("by share of the trips");
    driver.press(&[UNDO, TO_HEATMAP, NEXT_MEASURE]).shows("by community");
    driver.press(&[PICK]).shows("by community");
}

#[test]
fn the_cursor_stays_in_view_through_a_zoom_a_pan_and_a_search() {
    let mut driver = Driver::example();
    driver.press(&[MAP, PAN_LEFT]).shows("The whole map is in view");
    for keys in [&[ZOOM_IN; 3][..], &[PAN_LEFT; 2], &[SEARCH, "eelm", ENTER]] {
        let cursor = driver.press(keys).cursor();
        let drawn = driver.state.map.drawn.as_ref().unwrap();
        let node = drawn.graph().index_of(&cursor).unwrap();
        assert!(drawn.sheet.place_of(drawn.scene(), node).is_some(), "{}", driver.screen());
    }
    assert_eq!(driver.press(&[ZOOM_TO_FIT]).state.map.viewport, Viewport::default());
}

#[test]
fn an_edit_moves_no_node() {
    let ring: String = (0..12).map(|it| format!("{it},{0}\n{0},{it}\n", (it + 1) % 12)).collect();
    let mut driver = Driver::new(Some(&format!("source,target\n{ring}")), (160, 45)).start();
    let places = |driver: &mut Driver| {
        let drawn = driver.state.map.drawn.as_ref().unwrap();
        (0..12).map(|node| drawn.scene().plane.at(node)).collect::<Vec<_>>()
    };
    let before = places(driver.press(&[MAP]));
    driver.press(&[WHAT_IF, DOWN, ENTER]).shows("2 edits");
    assert_eq!(places(&mut driver), before);
}

#[test]
fn the_list_holds_still_while_the_cursor_moves_on_the_map() {
    let mut driver = Driver::example();
    assert_eq!(driver.press(&[MAP, SEARCH, "sunwell", ENTER]).state.list().top, 0);
    assert!(driver.press(&[TO_RANKING]).state.list().top > 90);
}
