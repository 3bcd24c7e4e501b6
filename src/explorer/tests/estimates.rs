//! Estimates: when the explorer starts with them, how they are marked, and the way to exact numbers.

use super::*;
use crate::graph::Model;

/// A random graph whose core is too large to count as cheap, and takes 90 MB to invert.
fn wide() -> Driver {
    let arcs = Model::ErdosRenyi { probability: 0.005 }.draw(3300, 0).unwrap();
    let rows: String = arcs.iter().map(|(from, to)| format!("{from},{to}\n")).collect();
    Driver::new(Some(&format!("source,target\n{rows}")), (80, 24))
}

#[test]
fn estimates_are_marked_and_what_needs_exact_numbers_says_so() {
    let mut driver = wide();
    driver.state.load.options.estimate = true;
    let mut driver = driver.start();
    driver.shows("≈ estimates").shows("≈3");
    driver.press(&[PICK, PICK, TO_SELECTION]).shows(" ± ").shows("probably").shows("≈Ω(X)");
    let export = driver.export();
    assert_eq!((&export["estimated"], &export["optimal"]), (&true.into(), &false.into()));
    assert!(export["resistance_error"].as_f64().unwrap() > 0.0);

    driver.press(&[OPTIMISE]).shows("The optimum cannot be estimated; change to exact");
    driver.press(&[TO_RANKING, TO_ARCS]).shows("cannot be estimated");
    driver.press(&[ESC, BOTTOM, WHAT_IF, ENTER]).shows("is stranded").shows("(unclear)");
    driver.press(&[TO_RANKING, EXPORT, TAB, &driver.name_of("ranking.json"), ENTER]);
    assert!(driver.read("ranking.json").contains(r#""estimated": true"#));
}

#[test]
fn the_picks_stay_across_a_change_to_exact_numbers_and_back() {
    let mut driver = wide();
    driver.state.load.options.estimate = true;
    let mut driver = driver.start();
    let estimate = driver.shows("Exact numbers would take about").press(&[PICK, PICK]).export();
    let exact = driver.press(&[SWITCH_NUMBERS]).export();
    assert!(!driver.screen().contains('≈') && exact["estimated"] == false);
    assert_eq!(estimate["steps"][1]["id"], exact["steps"][1]["id"]);
    let number = |document: &serde_json::Value, field: &str| document[field].as_f64().unwrap();
    let off = (number(&estimate, "value") - number(&exact, "value")).abs();
    assert!(off > 0.0 && off < 4.0 * number(&estimate, "value_error"));
    assert_eq!(driver.press(&[UNDO]).shows("≈ estimates").export(), estimate);
}
