//! What the explorer relies on: the viewport, the cursor and the highlight. The command's own tests
//! cover what is drawn.

use std::sync::Arc;

use super::ink::GROUPS_256;
use super::picture::GROUPS;
use super::*;
use crate::api::{Network, Shading};
use crate::layout::{Axes, Placement, Plane, Point, Positions};
use crate::report::palette::Rgb;

const INK: Ink = Ink { colours: Colours::Many, ascii: false };
const SCREEN: (usize, usize) = (80, 24);

/// A square grid of roads, ranked by id. Node `side * row + column` is at (column, row).
fn grid(side: usize) -> Scene {
    let across = (0..side * side).filter(|it| (it + 1) % side != 0).map(|it| (it, it + 1));
    let links = across.chain((side..side * side).map(|it| (it - side, it)));
    let network = Network::from_arcs(links.flat_map(|(a, b)| [(a, b, 1.0), (b, a, 1.0)])).unwrap();
    let point = |node: usize| Some(Point::new((node % side) as f64, (node / side) as f64));
    let placement = Placement::Given { axes: Axes::YUp, columns: None };
    let plane = Plane::of(&Positions { points: (0..side * side).map(point).collect(), placement });
    let order: Vec<usize> = (0..side * side).collect();
    let colouring =
        Colouring::new(&Shading::ranks(network.whole(), network.graph(), &order), &plane);
    Scene::new(&network, Arc::new(plane), Arc::new(colouring))
}

fn text(sheet: &Sheet) -> String {
    sheet.rows().flat_map(|row| row.iter().map(|cell| &*cell.glyph).chain(["\n"])).collect()
}

#[test]
fn a_square_is_twice_as_many_cells_wide_as_tall() {
    let scene = grid(60);
    let sheet = Sheet::new(&scene, Viewport::default(), SCREEN, INK);
    let [low, high] = [0, 3599].map(|node| sheet.place_of(&scene, node).unwrap());
    assert_eq!((high.0 - low.0, low.1 - high.1), (47, 23));
}

#[test]
fn zooming_in_brings_out_names_and_arrows_and_zooming_out_comes_back() {
    let scene = grid(60);
    let close = Viewport::default().centred_on(1830, &scene.plane).zoomed(4);
    let sheet = Sheet::new(&scene, close, SCREEN, INK);
    assert_eq!(sheet.place_of(&scene, 1830), Some((40, 12)));
    assert!(["1829", "1830", "1890", "→", "↑"].iter().all(|it| text(&sheet).contains(it)));

    let panned = Sheet::new(&scene, close.panned(Direction::Right, &scene.plane), SCREEN, INK);
    assert!(panned.place_of(&scene, 1830).is_some_and(|(column, row)| column < 40 && row == 12));
    assert_eq!(close.zoomed(-4), Viewport::default());
}

#[test]
fn the_cursor_names_its_node_within_its_budget_and_steps_the_way_it_is_sent() {
    let scene = grid(60);
    let sheet = Sheet::new(&scene, Viewport::default(), SCREEN, INK);
    let cells = sheet.cursor(&scene, 1830, 3);
    assert!(cells.iter().map(|(_, cell)| &*cell.glyph).collect::<String>().ends_with("●1830"));
    assert!(cells.len() <= 3 + "●1830".chars().count());

    let (column, row) = sheet.place_of(&scene, 1830).unwrap();
    let after =
        |direction| sheet.place_of(&scene, sheet.nodes_ahead(&scene, Some(1830), direction)[0]);
    assert_eq!(after(Direction::Left), Some((column - 1, row)));
    assert_eq!(after(Direction::Down), Some((column, row + 1)));
    assert!(sheet.nodes_ahead(&scene, Some(0), Direction::Down).is_empty());
}

#[test]
fn only_the_highlighted_nodes_keep_their_colours() {
    let mut scene = grid(60);
    scene.highlighted = Some((0..3600).map(|node| node % 60 >= 45).collect());
    let sheet = Sheet::new(&scene, Viewport::default(), SCREEN, INK);
    let colour = |node| {
        let (column, row) = sheet.place_of(&scene, node).unwrap();
        sheet.rows().nth(row).unwrap()[column].colour
    };
    assert_eq!(colour(300), colour(3300));
    assert_ne!(colour(355), colour(3355));
}

#[test]
fn any_size_can_be_drawn() {
    let mut scene = grid(4);
    scene.marks.picks = vec![5];
    scene.marks.routes = vec![vec![0, 1, 5]];
    for size in [(0, 0), (1, 1), (2, 30), (30, 2), (300, 100)] {
        for viewport in [Viewport::default(), Viewport::default().zoomed(99)] {
            let sheet = Sheet::new(&scene, viewport, size, Ink { ascii: true, ..INK });
            assert_eq!(sheet.rows().len(), size.1.max(1));
            let cursor = sheet.cursor(&scene, 5, 50);
            assert!(cursor.iter().all(|(at, _)| at.0 < size.0.max(1) && at.1 < size.1.max(1)));
            assert!(scene.legend_rows(size, INK).iter().all(|row| row.len() <= size.0));
        }
    }
}

/// CIELAB of a colour as an eye sees it that mixes linear red, green and blue by `mixing`.
fn seen(colour: Rgb, mixing: [[f64; 3]; 3]) -> [f64; 3] {
    const TO_XYZ: [[f64; 3]; 3] =
        [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];
    let times = |matrix: [[f64; 3]; 3], vector: [f64; 3]| {
        matrix.map(|row| (0..3).map(|it| row[it] * vector[it]).sum::<f64>().clamp(0.0, 1.0))
    };
    let linear = colour.map(|it| ((f64::from(it) / 255.0 + 0.055) / 1.055).powf(2.4));
    let [x, y, z] = times(TO_XYZ, times(mixing, linear)).map(f64::cbrt);
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

#[test]
fn the_groups_colours_stay_apart_for_the_colour_blind() {
    // Protanopia, deuteranopia and tritanopia, by Machado, Oliveira and Fernandes's model.
    let eyes = [
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ];
    let in_cube = |index: u8| {
        [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / step % 6)])
    };
    for (palette, eye) in
        [GROUPS, GROUPS_256.map(in_cube)].iter().flat_map(|it| eyes.map(|eye| (it, eye)))
    {
        let colours = palette.map(|colour| seen(colour, eye));
        for (one, other) in (0..8).flat_map(|one| (0..one).map(move |other| (one, other))) {
            let squares = (0..3).map(|axis| (colours[one][axis] - colours[other][axis]).powi(2));
            // A difference of 2.3 can just be seen.
            assert!(squares.sum::<f64>().sqrt() > 12.0, "{:?} {:?}", palette[one], palette[other]);
        }
    }
}
