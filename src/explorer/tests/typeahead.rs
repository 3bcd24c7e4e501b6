//! Keys that come before the answers do.

use super::*;
use crate::explorer::jobs::{ReadPair, View, Window};

#[test]
fn keys_typed_ahead_mean_what_they_would_to_a_patient_user() {
    let scripts: [&[&str]; 9] = [
        &[
            MARK_FROM,
            "sunw",
            ENTER,
            "eelm",
            ENTER,
            GIVE_UP_MORE,
            DOWN,
            DOWN,
            DOWN,
            PIN,
            UNDO,
            UNDO,
            DOWN,
            PIN,
        ],
        &[FILTER, "region=Fe", TAB, ENTER, DOWN, PIN, PICK, UNDO, UNDO, UNDO, DOWN, PIN],
        &[TO_ARCS, SORT_RIGHT, DOWN, SEARCH, "sunw", ENTER, NEXT_MATCH, INSPECT, PIN],
        &[PICK, PICK, PICK, TO_SELECTION, DOWN, EXCLUDE, FIND_ACTION, "undo", ENTER, UP, PIN],
        &[PICK, PICK, SEARCH, "sunw", ENTER, PIN, EXCLUDE, SORT_RIGHT, DOWN, DOWN, PIN],
        &[INSPECT, DOWN, DOWN, INSPECT, DOWN, PIN, ESC, ESC, DOWN, EXCLUDE, PICK],
        &[
            TO_HEATMAP,
            NEXT_ORDER,
            DOWN,
            DOWN,
            RIGHT,
            PIN,
            ZOOM_IN,
            DOWN,
            PIN,
            ZOOM_TO_FIT,
            SEARCH,
            "eel",
            ENTER,
            PIN,
        ],
        &[RUN_TO, "3", ENTER, TO_SELECTION, RIGHT, DOWN, DOWN, PIN, HELP, ESC, PICK],
        &[DOWN, SEARCH, "quay or not", ESC, PIN],
    ];
    for script in scripts {
        let (mut hasty, mut patient) = (Driver::loading((160, 45)), Driver::example());
        hasty.type_ahead(script).finish_jobs();
        patient.press(script);
        // A message lasts until the next key arrives, and so does depend on the pace.
        (hasty.state.message, patient.state.message) = (None, None);
        assert_eq!(hasty.screen(), patient.screen(), "after {script:?}");
    }
}

#[test]
fn quit_waits_for_an_export_that_was_typed_before_it() {
    for mut driver in [Driver::loading((80, 24)), Driver::example()] {
        let name = driver.name_of("out.json");
        driver.type_ahead(&[PICK, PICK, EXPORT, &name, ENTER, QUIT]);
        assert_eq!(driver.state.exit, None);
        assert_eq!(driver.finish_jobs().state.exit, Some(Exit::Quit));
        assert_eq!(crate::report::saved::read(name.as_ref()).unwrap().members, GREEDY[..2]);
    }
}

#[test]
fn esc_ends_a_wait_that_shows_and_says_that_keys_were_dropped() {
    let mut driver = Driver::loading((80, 24));
    driver.type_ahead(&[DOWN, PICK]).show_a_job().shows("2 keys waiting");
    driver.type_ahead(&[ESC]).finish_jobs().shows("dropped the keys").shows("Enter tries again");
    assert!(driver.press(&[ENTER]).members().is_empty());
}

#[test]
fn quit_passes_moves_and_ctrl_c_passes_anything() {
    for script in [[DOWN, DOWN, QUIT], [PICK, SEARCH, CTRL_C]] {
        assert_eq!(Driver::loading((80, 24)).type_ahead(&script).state.exit, Some(Exit::Quit));
    }
}

#[test]
fn a_stale_answer_is_never_shown() {
    let is_readout = |(_, job, _): &(Ticket, BackgroundJob, Progress)| matches!(job, BackgroundJob::Query(_, query) if query.view() == View::of::<ReadPair>());
    let mut driver = Driver::example();
    driver.press(&[DOWN, DOWN]).shows("commute time").type_ahead(&[DOWN; 3]).shows("Measuring…");
    // As if the cancellations had come too late.
    driver.jobs.iter_mut().for_each(|(.., progress)| *progress = Progress::new());
    assert_eq!(driver.jobs.iter().filter(|it| is_readout(it)).count(), 3);

    // One stale answer comes before the fresh one, and one after it.
    driver.run_job(driver.jobs.iter().position(is_readout).unwrap());
    driver.shows("Measuring…");
    driver.run_job(driver.jobs.iter().rposition(is_readout).unwrap());
    assert_eq!(driver.finish_jobs().screen(), Driver::example().press(&[DOWN; 5]).screen());
}

#[test]
fn a_failure_is_not_hidden_by_a_quit_that_was_typed_ahead() {
    let mut driver = Driver::example();
    let nowhere = driver.name_of("missing/map.svg");
    driver.type_ahead(&[SAVE_PICTURE, &nowhere, ENTER, QUIT]).finish_jobs().shows("That failed");
    assert_eq!(driver.state.exit, None);
}

#[test]
fn a_pipe_that_was_stopped_is_not_read_again() {
    let mut driver = Driver::loading((80, 24));
    driver.state.load.source = Source::Stdin;
    driver.type_ahead(&[ESC]).finish_jobs().type_ahead(&[ENTER]).shows("cannot be read twice");
}

#[test]
fn a_component_that_was_given_up_never_shows() {
    let mut driver = Driver::new(Some(TWO_COMPONENTS), (160, 45)).start();
    driver.type_ahead(&[TO_SUMMARY, LIST_COMPONENTS, DOWN, ENTER]);
    // The user is back on the first component's row, which is still the one that shows as open.
    driver.type_ahead(&[LIST_COMPONENTS, ENTER]);
    // As if the cancellation had come too late.
    driver.jobs[0].2 = Progress::new();
    driver.run_job(0);
    assert!(driver.state.is_opening());
    driver.finish_jobs().shows("component 1 of 3");
}

#[test]
fn a_picture_is_not_shown_under_the_labels_of_another_order() {
    let mut driver = Driver::example();
    assert!(driver.state.views.answer::<Window>().is_some());
    assert!(driver.type_ahead(&[NEXT_ORDER]).state.views.answer::<Window>().is_none());
}

#[test]
fn esc_stops_a_slow_view_and_its_number_starts_it_again() {
    let mut driver = Driver::example();
    driver.type_ahead(&[NEXT_MEASURE]).show_a_job().type_ahead(&[ESC]);
    assert!(driver.jobs.iter().all(|(.., progress)| progress.check().is_err()));
    driver.finish_jobs().shows("This pane's number");
    assert!(driver.press(&[TO_HEATMAP]).state.views.answer::<Window>().is_some());
}
