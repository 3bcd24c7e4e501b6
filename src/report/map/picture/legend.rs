//! The legend of a picture, as one column.

use super::fitted;
use super::marks::{self, MARK_RADIUS, ROUTE_WIDTH, draw_mark};
use crate::api::NodeGroup;
use crate::layout::Point;
use crate::report::map::caption::Entry;
use crate::report::map::colouring::{LEVELS, Palette, Swatch};
use crate::report::map::scene::Scene;
use crate::report::number::count;
use crate::report::picture::{Anchor, FAINT_INK, Font, INK, PAPER, Paint, Shapes};

/// The height of an entry, in pixels like all the lengths here.
const ROW: usize = 32;
/// The width of the symbol before each entry, with the space after it.
const SYMBOL: usize = 30;
/// The radius of a swatch.
const SWATCH_RADIUS: f64 = 8.0;
/// The height of each level of a scale.
const LEVEL_HEIGHT: usize = 7;
/// The most picks that are listed with the nodes that they serve. More would not fit.
const MOST_PICKS: usize = 16;

pub(super) fn draw<C: Shapes>(canvas: &mut C, scene: &Scene, corner: (usize, usize), width: usize) {
    let first = scene.colouring.groups().first().map(|keyed| &keyed.group);
    let are_picks = matches!(first, Some(NodeGroup::ServedBy(_)));
    let are_communities = matches!(first, Some(NodeGroup::Community(..)));
    let most_groups = if are_picks { MOST_PICKS } else { Palette::Eight.size() };
    let (left, mut y) = corner;
    for entry in scene.legend(Palette::Eight, most_groups) {
        let symbol = Point::new(left as f64 + MARK_RADIUS - 2.0, y as f64);
        let mut room = width - SYMBOL;
        let text = match entry {
            Entry::Swatch(swatch, name, size) => {
                canvas.disc(symbol, SWATCH_RADIUS, Paint::solid(marks::colour(swatch)));
                let size = count(size);
                canvas.text((left + width, y), Anchor::End, FAINT_INK, &size);
                room -= C::width_in(Font::Small, &size) + 8;
                // A community makes do with the name of one node.
                let is_too_wide = are_communities && C::width_in(Font::Medium, &name) > room;
                name.split_once(", ").filter(|_| is_too_wide).map_or(&*name, |it| it.0).to_owned()
            }
            Entry::Mark(role, text) => {
                draw_mark(canvas, role, symbol, MARK_RADIUS - 2.0, PAPER);
                text
            }
            Entry::Routes(text) => {
                let half = Point::new(MARK_RADIUS - 2.0, 0.0);
                canvas.line(&[symbol - half, symbol + half], ROUTE_WIDTH, Paint::solid(INK));
                text
            }
            Entry::Scale(ticks) => {
                y += draw_scale(canvas, &ticks, (left, y)) + ROW + ROW / 2;
                continue;
            }
            Entry::Remark(text) => {
                let text = fitted::<C>(&text, Font::Small, width);
                canvas.text((left, y), Anchor::Start, FAINT_INK, &text);
                y += ROW;
                continue;
            }
        };
        let font =
            if C::width_in(Font::Medium, &text) <= room { Font::Medium } else { Font::Small };
        canvas.text_in(
            font,
            (left + SYMBOL, y),
            Anchor::Start,
            INK,
            &fitted::<C>(&text, font, room),
        );
        y += ROW;
    }
}

/// Draws the scale with its highest level at the top, and returns its height.
fn draw_scale(canvas: &mut impl Shapes, ticks: &[String; 3], (left, top): (usize, usize)) -> usize {
    for level in 0..LEVELS {
        let y = top + usize::from(LEVELS - 1 - level) * LEVEL_HEIGHT;
        canvas.fill((left, y), (SYMBOL - 10, LEVEL_HEIGHT), marks::colour(Swatch::Level(level)));
    }
    let height = usize::from(LEVELS) * LEVEL_HEIGHT;
    for (tick, y) in ticks.iter().zip([top + height, top + height / 2, top]) {
        canvas.text_in(Font::Medium, (left + SYMBOL, y), Anchor::Start, INK, tick);
    }
    height
}
