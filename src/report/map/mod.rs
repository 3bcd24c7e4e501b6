//! The map: one scene, drawn as terminal cells, as a PNG or as an SVG.
//!
//! ```text
//! Scene + Viewport ── Sketch ──┬── Sheet of cells ── printed lines, or a pane
//!                              └── picture
//! ```
//!
//! A [`Scene`] says what is shown and a [`Viewport`] which part of it. A sketch settles what both
//! outputs share: where things fall on a surface, which arcs are drawn, and what is named.

mod caption;
mod colouring;
mod cursor;
mod document;
mod dots;
mod ink;
mod labels;
mod lines;
mod picture;
mod scene;
mod sheet;
mod sketch;
mod territory;
#[cfg(test)]
mod tests;
mod viewport;

pub(crate) use {
    colouring::Colouring,
    ink::{Colours, Emphasis, Ink, MapCell},
    scene::Scene,
    sheet::Sheet,
    viewport::{Direction, Viewport},
};
