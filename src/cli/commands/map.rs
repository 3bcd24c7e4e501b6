//! `map`.

use std::io;
use std::sync::Arc;

use color_eyre::Result;

use crate::api::{MapByIndex, MapOptions};
use crate::cli::args::{DisplayArgs, MapArgs};
use crate::cli::host::Host;
use crate::cli::output::Output;
use crate::cli::reopen::SelectionFile;
use crate::cli::run::Run;
use crate::explorer::{ColorChoice, Theme};
use crate::layout::Plane;
use crate::options::Reopener;
use crate::report::Form;
use crate::report::map::{Colouring, Ink, Scene, Viewport};

/// The columns and rows of a map that does not go to a terminal.
const USUAL_SCREEN: (usize, usize) = (80, 24);
/// No screen has more columns or rows than this, whatever the environment says.
const LARGEST_SIDE: usize = 1000;

pub(super) fn map(host: &dyn Host, arguments: MapArgs) -> Result<()> {
    let MapArgs { by, x, y, selection, trips, common, display } = arguments;
    let selection = SelectionFile::read(host, selection.as_deref(), Reopener::Command)?;
    let mut common = trips.applied_to(common);
    // A selection is of its own component, and the other nodes are drawn all the same.
    common.input.0.whole = selection.is_none();
    let run = Run::start_from(host, selection.as_ref(), common, Form::MAP)?;
    let picks = selection.map_or(Ok(Vec::new()), |it| it.members(run.network()))?;
    let trips = trips.options(run.network());
    let options = MapOptions { columns: x.zip(y).map(Into::into), by, picks, trips };
    if matches!(run.output.form, Form::Json | Form::Csv) {
        return run.finish(run.analysis.answer_map(&options)?);
    }

    let answer = run.analysis.map_by_index(&options)?;
    host.remarks_on(&answer);
    let scene = scene(answer.value);
    run.output.write(|out| match run.output.form {
        Form::Png => scene.write_png(Viewport::default(), out),
        Form::Svg => scene.write_svg(Viewport::default(), out),
        _ => scene.write_text(screen(&run.output), ink(&display, &run.output), out),
    })
}

fn scene(map: MapByIndex) -> Scene {
    let plane = Plane::of(&map.positions);
    let colouring = Colouring::new(&map.shading, &plane);
    let mut scene = Scene::new(&map.network, Arc::new(plane), Arc::new(colouring));
    scene.marks = map.marks;
    scene
}

/// The terminal's columns and rows, or for a pipe or a file those that `COLUMNS` and `LINES` give.
fn screen(output: &Output) -> (usize, usize) {
    let terminal = terminal_size::terminal_size_of(io::stdout()).filter(|_| output.is_terminal());
    let variable = |name, usual| {
        let given = std::env::var(name).ok().and_then(|it| it.parse().ok());
        given.filter(|&side| side > 0).unwrap_or(usual)
    };
    let (columns, rows) = match terminal {
        Some((columns, rows)) => (columns.0.into(), rows.0.into()),
        None => (variable("COLUMNS", USUAL_SCREEN.0), variable("LINES", USUAL_SCREEN.1)),
    };
    (columns.min(LARGEST_SIDE), rows.min(LARGEST_SIDE))
}

/// A pipe or a file gets colours only if they are asked for.
fn ink(display: &DisplayArgs, output: &Output) -> Ink {
    let is_plain = display.color == ColorChoice::Auto && !output.is_terminal();
    let choice = if is_plain { ColorChoice::Never } else { display.color };
    Theme::new(choice, display.ascii, |name| std::env::var(name).ok()).map_ink()
}
