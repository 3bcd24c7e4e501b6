//! Finds the coordinates that the user's data gives, and tells what they measure.

use super::geometry::{Bounds, Point};
use super::{Axes, Placement, Positions};
use crate::graph::{Graph, NodeColumn, YAxis};
use crate::message::{Message, Remedy, count};

/// Words for a longitude.
const LONGITUDES: [&str; 4] = ["lon", "lng", "long", "longitude"];
/// Words for a latitude.
const LATITUDES: [&str; 2] = ["lat", "latitude"];
/// Other words that tell the column of x from that of y, when the rest of their names is the same.
const PLANE_WORDS: [(&str, &str); 6] = [
    ("x", "y"),
    ("xcoord", "ycoord"),
    ("xpos", "ypos"),
    ("posx", "posy"),
    ("easting", "northing"),
    ("east", "north"),
];
/// The other words that those names may have. `size_x` and `size_y` are no position.
const PLACE_WORDS: [&str; 20] = [
    "pos",
    "position",
    "coord",
    "coords",
    "coordinate",
    "loc",
    "location",
    "centroid",
    "center",
    "centre",
    "node",
    "point",
    "layout",
    "soma",
    "spatial",
    "utm",
    "umap",
    "tsne",
    "m",
    "km",
];
/// Embeddings whose axes are numbered, as in `UMAP_1`. The best for a picture comes first.
const EMBEDDINGS: [&str; 11] =
    ["umap", "tsne", "sne", "phate", "fa", "mds", "pca", "pc", "dim", "embedding", "spatial"];
/// Coordinates are degrees only if this share of them is in range. The rest may be slips.
const MOSTLY: f64 = 0.9;
/// Plain x and y are taken for degrees only if they span at most this many: a city or a region.
const WIDEST_UNNAMED_REGION: f64 = 12.0;

/// The positions in the columns that the user has named.
pub(super) fn named(graph: &Graph, x: &str, y: &str) -> Result<(Positions, Vec<Message>), Message> {
    let x = graph.column(x).map_err(|message| message.about("x"))?;
    let y = graph.column(y).map_err(|message| message.about("y"))?;
    read(graph, x, y).ok_or_else(|| {
        let facts = format!("no node has a place, since none has {}", both_numbers(x, y));
        Message::new(facts).remedy(Remedy::other("name two columns of numbers"))
    })
}

/// The positions in columns that have the usual names, or else in the graph's own file. The notes say
/// which were taken, or why none were.
pub(super) fn found(graph: &Graph) -> (Option<Positions>, Vec<Message>) {
    let pairs = usual_pairs(graph.columns());
    let in_file = in_file(graph);
    // Pajek's positions are columns too, but only the format knows which way is up.
    let is_copy = |it: &Positions| in_file.as_ref().is_some_and(|own| own.points == it.points);
    let mut in_columns = pairs.iter().filter_map(|(x, y)| read(graph, x, y));
    if let Some((positions, notes)) = in_columns.find(|(positions, _)| !is_copy(positions)) {
        return (Some(positions), notes);
    }
    let is_one_point = |positions: &Positions| {
        Bounds::around(positions.points.iter().flatten().copied()).size() == Point::default()
    };
    match (in_file, pairs.first()) {
        // Programs write such positions when they have none.
        (Some(positions), _) if is_one_point(&positions) => (
            None,
            vec!["The file's positions are all one point, so the nodes are laid out.".into()],
        ),
        (Some(positions), _) => (Some(positions), Vec::new()),
        (None, Some((x, y))) => {
            let note = format!("No node has {}, so the nodes are laid out.", both_numbers(x, y));
            (None, vec![note.into()])
        }
        (None, None) => (None, Vec::new()),
    }
}

fn both_numbers(x: &NodeColumn, y: &NodeColumn) -> String {
    format!("a number in both {:?} and {:?}", x.name(), y.name())
}

/// The positions in the file format's own place, or in a column `pos` of pairs, as DOT has them.
fn in_file(graph: &Graph) -> Option<Positions> {
    let mut points = vec![None; graph.node_count()];
    for &(node, [x, y]) in &graph.drawing.places {
        points[node as usize] = Some(Point::new(x, y));
    }
    if graph.drawing.places.is_empty() {
        let column = graph.columns().iter().find(|column| column.name() == "pos")?;
        points = (0..points.len()).map(|node| pair(&column.get(node)?.to_string())).collect();
    }
    let axes = if graph.drawing.y_axis == YAxis::Down { Axes::YDown } else { Axes::YUp };
    let placement = Placement::Given { axes, columns: None };
    points.iter().any(Option::is_some).then_some(Positions { points, placement })
}

/// The first two numbers of text such as `27,18!` or `[0.5, 1.5]`.
fn pair(text: &str) -> Option<Point> {
    let mut parts = text.split([',', ' ', '!', '(', ')', '[', ']']).filter(|it| !it.is_empty());
    let mut number = || parts.next()?.parse().ok().filter(|it: &f64| it.is_finite());
    Some(Point::new(number()?, number()?))
}

/// The pairs of columns whose names say that they are x and y, the likeliest first.
fn usual_pairs(columns: &[NodeColumn]) -> Vec<(&NodeColumn, &NodeColumn)> {
    let names: Vec<Vec<String>> = columns.iter().map(|column| words(column.name())).collect();
    let by_name: std::collections::HashMap<_, _> = names.iter().zip(columns).rev().collect();
    let mut pairs = Vec::new();
    for (name, x) in names.iter().zip(columns) {
        for (place, word) in name.iter().enumerate() {
            for (preference, partner) in partners(word, name) {
                let mut wanted = name.clone();
                wanted[place] = partner.into();
                if let Some(&y) = by_name.get(&wanted) {
                    pairs.push(((preference, name.len()), x, y));
                }
            }
        }
    }
    pairs.sort_by_key(|pair| pair.0);
    pairs.into_iter().map(|(_, x, y)| (x, y)).collect()
}

/// What y's name has in place of this `word` of x's `name`. A lower preference is a surer sign.
fn partners(word: &str, name: &[String]) -> Vec<(usize, &'static str)> {
    if LONGITUDES.contains(&word) {
        return LATITUDES.map(|latitude| (0, latitude)).into();
    }
    if let Some((_, y)) = PLANE_WORDS.iter().find(|(x, _)| *x == word) {
        let is_about_place = |other: &String| other == word || PLACE_WORDS.contains(&&**other);
        return if name.iter().all(is_about_place) { vec![(1, y)] } else { Vec::new() };
    }
    let Some(embedding) = EMBEDDINGS.iter().position(|it| name.iter().any(|word| word == it))
    else {
        return Vec::new();
    };
    // Axes may be counted from 0, and then 1 and 2 are not the first two.
    match word {
        "0" => vec![(2 + 2 * embedding, "1")],
        "1" => vec![(3 + 2 * embedding, "2")],
        _ => Vec::new(),
    }
}

/// The runs of letters and of digits in a name, in lower case. `stopLat` and `UMAP_1` have two each.
fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in name.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        if character.is_alphanumeric() {
            match words.last_mut() {
                Some(word) if continues => word.extend(character.to_lowercase()),
                _ => words.push(character.to_lowercase().collect()),
            }
        }
        previous = character;
    }
    words
}

/// The positions in two columns with the notes on them, unless no node has a number in both.
fn read(graph: &Graph, x: &NodeColumn, y: &NodeColumn) -> Option<(Positions, Vec<Message>)> {
    let number = |column: &NodeColumn, node| column.get(node)?.number();
    let point = |node| Some(Point::new(number(x, node)?, number(y, node)?));
    let points: Vec<Option<Point>> = (0..graph.node_count()).map(point).collect();
    points.iter().flatten().next()?;

    let axes = if are_degrees(x, y, &points) { Axes::Degrees } else { Axes::YUp };
    let meaning = if axes == Axes::Degrees { ", as longitude and latitude" } else { "" };
    let (x_name, y_name) = (x.name(), y.name());
    let mut notes = vec![format!("Placed the nodes by {x_name:?} and {y_name:?}{meaning}.").into()];
    notes.extend([x, y].into_iter().filter_map(|column| note_on_words(graph, column)));
    let placement = Placement::Given { axes, columns: Some([x_name.into(), y_name.into()]) };
    Some((Positions { points, placement }, notes))
}

fn note_on_words(graph: &Graph, column: &NodeColumn) -> Option<Message> {
    let cells = (0..graph.node_count()).filter_map(|node| Some((node, column.get(node)?)));
    let mut unreadable = cells.filter(|(_, cell)| cell.number().is_none());
    let (node, cell) = unreadable.next()?;
    let others = match unreadable.count() {
        0 => String::new(),
        more => format!(", as do {} more", count(more)),
    };
    Some(Message::new(format!(
        "Node {:?} has {:?} in the column {:?}, which is not a number. It counts as missing{others}.",
        graph.id(node),
        cell.to_string(),
        column.name()
    )))
}

/// Whether the coordinates are longitudes and latitudes. Road networks often call them x and y, so
/// those count too if they are fractions that cover a small region away from the origin.
fn are_degrees(x: &NodeColumn, y: &NodeColumn, points: &[Option<Point>]) -> bool {
    let placed = || points.iter().flatten().copied();
    let are_most = |count: usize| count as f64 >= MOSTLY * placed().count() as f64;
    if !are_most(placed().filter(|&point| is_on_earth(point)).count()) {
        return false;
    }
    let (x_words, y_words) = (words(x.name()), words(y.name()));
    let has = |words: &[String], any: &[&str]| words.iter().any(|word| any.contains(&&**word));
    if has(&x_words, &LONGITUDES) && has(&y_words, &LATITUDES) {
        return true;
    }
    let middle = super::plane::median(&placed().collect::<Vec<_>>());
    let is_near = |point: &Point| (*point - middle).length() < WIDEST_UNNAMED_REGION / 2.0;
    let region = Bounds::around(placed().filter(is_near));
    let has_fine_digits = |point: Point| ((point.y * 100.0).round() - point.y * 100.0).abs() > 1e-6;
    has(&x_words, &["x"])
        && has(&y_words, &["y"])
        && are_most(placed().filter(is_near).count())
        && region.size().y < middle.y.abs() / 4.0
        && placed().any(has_fine_digits)
}

/// Whether this can be a longitude and a latitude. Some count longitudes from 0 to 360.
pub(super) fn is_on_earth(point: Point) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}
