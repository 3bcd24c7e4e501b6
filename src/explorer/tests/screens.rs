//! What the screen looks like. After a deliberate change, run with `INSTA_UPDATE=always`.

use ratatui::style::Color;

use super::*;

#[test]
fn every_pane_small_and_large() {
    for size in [(80, 24), (160, 45)] {
        let mut driver = Driver::new(None, size).start();
        let mut check = |name: &str, keys: &[&str]| {
            let screen = driver.press(keys).screen();
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(format!("{name}_{}x{}", size.0, size.1), screen);
            });
        };
        check("start", &[]);
        check("ranking", &[PICK, PICK, PICK, DOWN, DOWN, DOWN, EXCLUDE, DOWN, PIN, MAXIMISE, UP]);
        check("inspector", &[INSPECT, DOWN]);
        check("heatmap", &[ESC, TO_HEATMAP]);
        check("pairs", &[ZOOM_TO_PAIRS]);
        check("map", &[MAP]);
        check("summary", &[MAP, TO_SUMMARY]);
        check("selection", &[TO_SELECTION, RIGHT, DOWN]);
        check("communities", &[TO_RANKING, TO_COMMUNITIES, DOWN]);
        check("links", &[RIGHT]);
        check("what_if", &[WHAT_IF, ENTER, TO_SUMMARY]);
        check("settings", &[SETTINGS, RIGHT]);
        check("help", &[ESC, HELP]);
    }
}

const AWKWARD_NAMES: &str = "source,target\n東京,e\u{301}te\u{301}\ne\u{301}te\u{301},\"a\x1b[2J\u{9b}b\"\n\
    \"a\x1b[2J\u{9b}b\",plain\nplain,東京\n東京,plain\n";

#[test]
fn wide_and_combining_names_keep_the_columns_straight() {
    let driver = Driver::new(Some(AWKWARD_NAMES), (80, 24)).start();
    let screen = driver.screen();
    let rows: Vec<_> = screen.lines().skip(4).take(4).collect();
    let point = |row: &&str| width(&row[..row.find('.').unwrap()]);
    assert!(rows.iter().all(|row| point(row) == point(&rows[0]) && width(row) == 80), "{screen}");
}

#[test]
fn no_pane_shows_a_control_character_and_ascii_means_ascii() {
    for ascii in [false, true] {
        let mut driver = Driver::new(Some(AWKWARD_NAMES), (160, 45)).start();
        driver.state.theme = Theme::new(ColorChoice::Indexed, ascii, |_| None);
        driver.shows(r"a\u{1b}[2J\u{9b}b");
        let scripts: [&[&str]; 9] = [
            &[PICK; 3],
            &[MAP],
            &[MAP, TO_RANKING],
            &[SEARCH, "2J", ENTER],
            &[PIN],
            &[INSPECT],
            &[TO_HEATMAP, MAXIMISE],
            &[TO_SUMMARY, LIST_COMPONENTS],
            &[ESC, HELP],
        ];
        for keys in scripts {
            let screen = driver.press(keys).screen().replace('\n', "");
            assert!(!screen.contains(char::is_control), "{screen}");
            assert_eq!(screen.is_ascii(), ascii, "{screen}");
        }
    }
}

#[test]
fn every_glyph_of_ours_has_an_ascii_form() {
    let mut driver = Driver::example();
    let scripts: [&[&str]; 14] = [
        &[],
        &[MAP],
        &[MAP, TO_RANKING],
        &[TO_COMMUNITIES],
        &[RIGHT, WHAT_IF],
        &[ENTER, SETTINGS],
        &[ESC, ESC, HELP, RIGHT],
        &[ESC, PICK, PICK, DOWN, EXCLUDE, DOWN, PIN],
        &[SORT_RIGHT],
        &[INSPECT],
        &[INSPECT, COMMUNITIES],
        &[ZOOM_TO_PAIRS],
        &[HELP],
        &[BOTTOM],
    ];
    for keys in scripts {
        driver.state.theme = Theme::new(ColorChoice::Indexed, false, |_| None);
        let real_questions = driver.press(keys).screen().matches('?').count();
        driver.state.theme = Theme::new(ColorChoice::Indexed, true, |_| None);
        // Any event has the map drawn again.
        driver.send(Event::Tick(None));
        assert_eq!(
            driver.finish_jobs().screen().matches('?').count(),
            real_questions,
            "{}",
            driver.screen()
        );
    }
}

#[test]
fn each_theme_keeps_to_its_colours() {
    let mut driver = Driver::example();
    let mut depth = |choice| {
        driver.state.theme = Theme::new(choice, false, |_| None);
        let cells = panes::draw(&driver.press(&[PICK]).state).content;
        #[expect(clippy::wildcard_enum_match_arm, reason = "the enum is ratatui's")]
        let needs = |colour| match colour {
            Color::Reset => 0,
            Color::Indexed(0..16) => 16,
            Color::Indexed(_) => 256,
            _ => 1 << 24,
        };
        cells.iter().flat_map(|cell| [cell.fg, cell.bg]).map(needs).max().unwrap()
    };
    let choices =
        [ColorChoice::Never, ColorChoice::Basic, ColorChoice::Indexed, ColorChoice::Truecolor];
    assert_eq!(choices.map(&mut depth), [0, 16, 256, 1 << 24]);
}

#[test]
fn leaders_that_share_nine_digits_differ_in_their_excess() {
    let edges = "source,target,weight\na,b,1\nb,a,1\nb,c,2\nc,b,2\nc,far,1e-10\nfar,c,1e-10\n";
    let screen = Driver::new(Some(edges), (80, 24)).start().screen();
    let excess = |row: &str| row[4..].split_whitespace().nth(3).unwrap().to_owned();
    assert_eq!(excess(screen.lines().nth(6).unwrap()), "2.000", "{screen}");
}

#[test]
fn no_figure_is_cut_short_whatever_the_units() {
    for power in [-120, -12, -3, 0, 2, 3, 9, 120] {
        let ring = (0..30)
            .map(|it| format!("{it},{},{}e{power}\n{it},0,1e{power}\n", (it + 1) % 30, it + 1));
        let edges = format!("source,target,weight\n{}", ring.collect::<String>());
        for size in [(80, 24), (120, 32), (160, 45)] {
            let mut driver = Driver::new(Some(&edges), size).start();
            for keys in [
                &PICK.repeat(3),
                BOTTOM,
                INSPECT,
                TO_HEATMAP,
                &ZOOM_IN.repeat(4),
                TO_SUMMARY,
                TO_SELECTION,
            ] {
                let screen = driver.press(&[keys]).screen();
                assert!(!screen.contains('…') && driver.members().len() == 3, "{screen}");
            }
        }
    }
}
