//! Seeded random keys, sizes, themes and job timings, none of which may panic or lock up.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;
use crate::explorer::jobs::{Edit, Operation, Save};
use crate::explorer::keys::TABLE;

const GRAPHS: [Option<&str>; 5] = [
    None,
    Some("source,target\na,b\na,c\nc,d\n"),
    Some("source,target\na,b\nb,a\n"),
    Some("source,target\n東京,👩‍🔬\n👩‍🔬,\u{301}\n\u{301},東京\n東京,x\nx,y\ny,x\ny,y\n"),
    Some(
        "source,target,weight\na,b,1e-40\nb,a,1e-40\nb,c,1e-46\nc,a,1e-33\nc,d,1e-45\nd,c,1e-45\n\
         d,a name that goes on and on and on and on and on and on and on and on and on,1e-41\n\
         a name that goes on and on and on and on and on and on and on and on and on,a,1e-41\n",
    ),
];
const COLOURS: [ColorChoice; 4] =
    [ColorChoice::Never, ColorChoice::Basic, ColorChoice::Indexed, ColorChoice::Truecolor];

/// `OHMSCOPE_RANDOM_RUNS` asks for a longer search.
#[test]
fn no_keys_or_sizes_panic() {
    let runs = std::env::var("OHMSCOPE_RANDOM_RUNS").map_or(25, |runs| runs.parse().unwrap());
    let bindings = TABLE.iter().flat_map(|(_, bindings)| *bindings);
    let mut keys: Vec<_> = bindings.flat_map(|it| it.keys).map(|(key, _)| key.event()).collect();
    keys.extend([
        key('f'),
        key('M'),
        key('F'),
        key('T'),
        key('>'),
        key('\t'),
        key('\r'),
        key('\x1b'),
        key('\x1b'),
        key('+'),
        key('東'),
        KeyCode::Backspace.into(),
    ]);
    for seed in 0..runs {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |limit: usize| random.next_u32() as usize % limit;
        let mut driver = Driver::new(GRAPHS[seed as usize % GRAPHS.len()], (80, 24));
        driver.state.theme = Theme::new(COLOURS[below(4)], below(4) == 0, |_| None);
        driver.send(Event::Start);
        for _ in 0..500 {
            let event = match below(20) {
                0 => Event::Resize(Size::new(1 + below(200) as u16, 1 + below(60) as u16)),
                1 => Event::Resize(Size::new(38 + below(40) as u16, 9 + below(12) as u16)),
                2 => Event::Tick(Some(Activity {
                    title: "Working",
                    phase: "on something with a long name",
                    fraction: Some(0.5).filter(|_| below(2) == 0),
                    elapsed: std::time::Duration::from_millis(below(9999) as u64),
                })),
                _ => Event::Key(keys[below(keys.len())]),
            };
            driver.send(event);
            driver.state.exit = None;
            for _ in 0..below(6).min(driver.jobs.len()) {
                run_next_in_folder(&mut driver);
            }
            panes::draw(&driver.state);
        }
        while !driver.jobs.is_empty() {
            run_next_in_folder(&mut driver);
        }
        assert!(driver.state.held.is_empty() && !driver.state.is_busy(), "seed {seed} is stuck");
    }
}

#[test]
fn no_size_panics() {
    let mut driver = Driver::example();
    let scripts: [&[&str]; 13] = [
        &[PICK; 3],
        &[TO_COMMUNITIES],
        &[RIGHT, WHAT_IF],
        &[ENTER, SETTINGS],
        &[ESC, EXPORT],
        &[ESC, TO_RANKING, RIGHT],
        &[RIGHT, INSPECT],
        &[TO_HEATMAP],
        &[ZOOM_TO_PAIRS],
        &[TO_SUMMARY],
        &[TO_SELECTION],
        &[HELP],
        &[ESC, QUIT],
    ];
    for keys in scripts {
        driver.press(keys);
        let widths = [1, 2, 39, 40, 41, 57, 58, 59, 60, 74, 111, 114, 119, 120, 121, 400];
        for (width, height) in
            widths.into_iter().flat_map(|it| (1..36).step_by(3).map(move |h| (it, h)))
        {
            driver.send(Event::Resize(Size::new(width, height)));
            driver.finish_jobs();
            assert_eq!(panes::draw(&driver.state).area.as_size(), Size::new(width, height));
        }
    }
}

/// Random keys name random files, and may start a search that takes its whole time limit.
fn run_next_in_folder(driver: &mut Driver) {
    let (export, picture) = (driver.file("out.json"), driver.file("out.svg"));
    let is_large = driver.state.load.source == Source::Example;
    match &mut driver.jobs[0] {
        (_, BackgroundJob::Operation(Operation::Save(Save::Document(path, ..))), _) => {
            *path = export
        }
        (
            _,
            BackgroundJob::Operation(Operation::Save(
                Save::Heatmap(path, ..) | Save::Map(path, ..),
            )),
            _,
        ) => *path = picture,
        (_, BackgroundJob::Operation(Operation::Edit(Edit::Optimise)), progress) if is_large => {
            progress.cancel()
        }
        _ => {}
    }
    driver.run_job(0);
}
