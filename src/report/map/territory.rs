//! Where on the page each group of nodes lies, as seen on a coarse grid.

use crate::layout::{Plane, Point};

/// The grid has about this many nodes to a square, so that a square has a clear majority or none.
const NODES_PER_SQUARE: f64 = 6.0;
/// The most squares along the frame's longer side. A terminal shows no finer border.
const FINEST_GRID: f64 = 80.0;
/// Groups keep apart if this share of the nodes belong to the largest group of their square.
const APART: f64 = 0.62;
/// A group has a home if this share of its nodes are in squares where it is the largest.
const AT_HOME: f64 = 0.4;

/// The squares of the grid that hold nodes, and what that says of each group.
pub(super) struct Territories {
    /// For each square, the middle of the largest group's nodes in it, and that group.
    squares: Vec<(Point, u32)>,
    /// By group: a point amid its nodes, unless they are scattered.
    pub(super) homes: Vec<Option<Point>>,
    /// Whether the groups lie apart like countries, and are not mixed.
    pub(super) lie_apart: bool,
}

impl Territories {
    /// `sizes` are those of the groups.
    pub(super) fn of(plane: &Plane, group_of: &[Option<u32>], sizes: &[usize]) -> Self {
        let across = (group_of.len() as f64 / NODES_PER_SQUARE).sqrt().clamp(1.0, FINEST_GRID);
        let square = |at: Point| [at.x, at.y].map(|length| (length * across).floor() as i16);
        let member = |(node, at): (usize, Point)| Some((square(at), group_of[node]?, node as u32));
        let mut members: Vec<([i16; 2], u32, u32)> = plane.placed().filter_map(member).collect();
        members.sort_unstable();

        let mut squares = Vec::new();
        // By group: the squares in which it is the largest, and how many of its nodes each holds.
        let mut held: Vec<Vec<(Point, f64)>> = vec![Vec::new(); sizes.len()];
        let mut in_majority = 0;
        for nodes in members.chunk_by(|a, b| a.0 == b.0) {
            let largest = nodes.chunk_by(|a, b| a.1 == b.1).max_by_key(|run| run.len());
            let Some(largest @ &[(_, group, _), ..]) = largest else { continue };
            let places = largest.iter().filter_map(|member| plane.at(member.2 as usize));
            let middle =
                places.fold(Point::default(), |sum, at| sum + at) * (largest.len() as f64).recip();
            squares.push((middle, group));
            held[group as usize].push((middle, largest.len() as f64));
            in_majority += largest.len();
        }
        Self {
            squares,
            homes: held.iter().zip(sizes).map(|(held, &size)| home(held, size)).collect(),
            lie_apart: in_majority as f64 >= APART * members.len() as f64,
        }
    }

    /// By group: one of so many `colours`. The first groups have one each, and each later one takes
    /// the colour that is farthest from it, as on a political map.
    pub(super) fn colours(&self, colours: usize) -> Vec<u8> {
        let mut squares_of = vec![Vec::new(); self.homes.len()];
        self.squares.iter().for_each(|&(middle, group)| squares_of[group as usize].push(middle));
        let mut painted: Vec<Vec<Point>> = vec![Vec::new(); colours];
        let mut colour_of = Vec::with_capacity(squares_of.len());
        for (group, own) in squares_of.into_iter().enumerate() {
            // Each square of a colour counts by the inverse fourth power of its distance.
            let nearness = |colour: &usize| -> f64 {
                let pairs = painted[*colour].iter().flat_map(|a| own.iter().map(|b| *a - *b));
                pairs.map(|apart| apart.dot(apart).powi(-2)).sum()
            };
            let in_turn = (0..colours).map(|step| (group + step) % colours);
            let farthest = in_turn.map(|it| (nearness(&it), it)).min_by(|a, b| a.0.total_cmp(&b.0));
            let colour = farthest.map_or(0, |(_, colour)| colour);
            painted[colour].extend(own);
            colour_of.push(colour as u8);
        }
        colour_of
    }
}

/// Of the squares that a group holds, the one nearest to its nodes' centre.
fn home(held: &[(Point, f64)], size: usize) -> Option<Point> {
    let nodes: f64 = held.iter().map(|square| square.1).sum();
    if nodes < AT_HOME * size as f64 {
        return None;
    }
    // Weighing by the square of the count keeps thinly held outposts from moving the centre.
    let weight: f64 = held.iter().map(|square| square.1 * square.1).sum();
    let moment = held.iter().fold(Point::default(), |sum, &(at, count)| sum + at * (count * count));
    let centre = moment * weight.recip();
    let distance = |at: &Point| (*at - centre).length();
    held.iter().map(|square| square.0).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
