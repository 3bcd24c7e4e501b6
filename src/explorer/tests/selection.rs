//! Changing the selection.

use serde_json::json;

use super::*;

/// The two-way path 1, 2, … 9. Greedy starts in its middle, but the best two are 2 and 8.
fn on_a_path() -> Driver {
    let path: String = (1..9).map(|it| format!("{it},{0}\n{0},{it}\n", it + 1)).collect();
    Driver::new(Some(&format!("source,target\n{path}")), (160, 45)).start()
}

#[test]
fn picks_runs_and_undo_follow_greedy() {
    let mut driver = Driver::example();
    driver.press(&[UNDO]).shows("Nothing to undo");
    driver.press(&[PICK, PICK, PICK, PICK, UNDO]).shows("Ω(X) = 10.86322");
    assert_eq!(driver.members(), GREEDY[..3]);
    driver.press(&[RUN_TO, "300", ENTER]).shows("from 1 to 144");
    assert_eq!(driver.press(&[ESC, RUN_TO, "4", ENTER]).members(), GREEDY);
    assert_eq!(driver.press(&[RUN_TO, "1", ENTER]).members(), GREEDY[..1]);
    assert_eq!(driver.press(&[UNDO]).members(), GREEDY);
    driver.press(&[RUN_TO, "144", ENTER]).shows("Ω(X) = 0");
    assert_eq!(driver.press(&[PICK]).shows("No node is left").members().len(), 144);
}

#[test]
fn a_member_can_be_excluded_and_that_can_be_undone() {
    let mut driver = Driver::example();
    driver.press(&[PICK, PICK, SEARCH, "highc", ENTER, EXCLUDE]);
    assert_eq!(driver.members(), GREEDY[..1]);
    assert_ne!(driver.press(&[PICK]).members()[1], GREEDY[1]);
    assert_eq!(driver.press(&[UNDO, UNDO, PICK]).members(), GREEDY[..3]);
    assert!(driver.exploration().picks.excluded.is_empty());
}

#[test]
fn a_pin_lifts_an_exclusion_and_each_key_takes_itself_back() {
    let mut driver = Driver::example();
    driver.press(&[SEARCH, "sunwell", ENTER, EXCLUDE, PIN]);
    let export = driver.export();
    assert_eq!((&export["pinned"][0], &export["excluded"]), (&json!("Sunwell"), &json!([])));
    assert!(driver.press(&[PIN]).shows("Took out Sunwell").members().is_empty());
    driver.press(&[EXCLUDE, EXCLUDE]).shows("Allowed Sunwell");
    assert!(driver.exploration().picks.excluded.is_empty());
}

#[test]
fn the_optimum_keeps_the_pins_and_can_be_undone() {
    let mut driver = on_a_path();
    let greedy = driver.press(&[PICK, PICK]).members();
    let mut best = driver.press(&[OPTIMISE]).shows("proved to be the best possible").members();
    best.sort();
    assert_eq!((&*greedy[0], best), ("5", vec!["2".to_owned(), "8".to_owned()]));
    assert_eq!(driver.press(&[UNDO]).members(), greedy);
    driver.press(&[UNDO, UNDO, PIN, PICK, OPTIMISE]);
    assert!(driver.members().contains(&"5".to_owned()));
}

#[test]
fn an_export_names_a_strategy_only_if_that_made_every_pick() {
    let (find_1, find_2, find_5) = (
        [SEARCH, "1", ENTER].concat(),
        [SEARCH, "2", ENTER].concat(),
        [SEARCH, "5", ENTER].concat(),
    );
    // Each script follows the greedy picks 5 and 2.
    let scripts: [(&[&str], &str); 12] = [
        (&[PICK], "greedy"),
        (&[&find_1, PIN, PICK], "greedy"),
        (&[&find_2, EXCLUDE, PICK], "greedy"),
        (&[&find_1, EXCLUDE, EXCLUDE], "greedy"),
        // Greedy would not have started with the second pick, nor have passed over node 2.
        (&[&find_5, EXCLUDE], "mixed"),
        (&[&find_2, EXCLUDE, PICK, EXCLUDE], "mixed"),
        (&[OPTIMISE], "optimum"),
        (&[OPTIMISE, &find_5, EXCLUDE], "optimum"),
        (&[OPTIMISE, PICK], "mixed"),
        (&[OPTIMISE, PICK, UNDO], "optimum"),
        (&[OPTIMISE, &find_5, PIN], "mixed"),
        (&[OPTIMISE, RUN_TO, "1", ENTER], "mixed"),
    ];
    for (script, strategy) in scripts {
        let mut driver = on_a_path();
        assert_eq!(driver.press(&[PICK, PICK]).members(), ["5", "2"]);
        assert_eq!(driver.press(script).export()["strategy"], strategy, "after {script:?}");
    }
}

#[test]
fn a_failure_in_the_worker_is_shown_and_the_selection_stays() {
    let mut driver = Driver::example();
    driver.press(&[PICK, PICK]).type_ahead(&[PICK]);
    let (ticket, ..) = driver.jobs.pop_front().unwrap();
    driver.send(Event::Job(ticket, Message::Finished(Err(Failure::Failed("it broke".into())))));
    assert_eq!(driver.shows("It broke.").members(), GREEDY[..2]);
    assert_eq!(driver.press(&[PICK]).members(), GREEDY[..3]);
}

#[test]
fn undo_goes_on_beyond_what_it_remembers() {
    let ring: String = (0..300).map(|it| format!("{it},{}\n", (it + 1) % 300)).collect();
    let mut driver = Driver::new(Some(&format!("source,target\n{ring}")), (80, 24)).start();
    let picks = driver.press(&[RUN_TO, "270", ENTER]).members();
    assert_eq!(driver.press(&[UNDO; 268]).members(), picks[..2]);
}

#[test]
fn a_run_to_the_same_size_picks_afresh_after_the_question_has_changed() {
    let mut driver = Driver::example();
    driver.press(&[PICK, PICK, FILTER, "region=Fens", ENTER, RUN_TO, "2", ENTER]);
    let picks = &driver.exploration().picks;
    assert!(picks.steps().iter().all(|step| picks.filter_admits(step.node)));
    assert_eq!((driver.members().len(), &driver.export()["strategy"]), (2, &json!("greedy")));
    // The picks for the whole graph are given beside them.
    driver.shows("Kingsmere, Highcairn");
}

#[test]
fn the_bound_tightens_once_the_picks_rest_and_stays_below_the_optimum() {
    let mut driver = on_a_path();
    let bound = |driver: &Driver| {
        let screen = driver.screen();
        let after = screen.split("can go below ").nth(1).unwrap_or_else(|| panic!("{screen}"));
        after.split_whitespace().next().unwrap().parse::<f64>().unwrap()
    };
    let plain = bound(driver.press(&[SWITCH_OBJECTIVE, PICK, PICK]));
    driver.send(Event::Rested);
    let tight = bound(driver.finish_jobs());
    let optimum = driver.press(&[OPTIMISE]).export()["steps"][1]["value"].as_f64().unwrap();
    assert!(plain < tight && tight <= optimum * 1.001, "{plain} {tight} {optimum}");
}
