//! What a viewport shows of a scene on a surface of some size: the nodes, the arcs and the names.

use std::collections::HashSet;

use super::colouring::Tone;
use super::scene::{LARGEST_DIAGRAM, Role, Scene};
use super::viewport::{Projection, Viewport};
use crate::api::NodeGroup;
use crate::layout::{Bounds, Point};
use crate::report::text::printable;

/// So few nodes are always drawn as a diagram, however small the surface.
const ALWAYS_A_DIAGRAM: usize = 16;
/// A graph that is a diagram has all its arcs drawn if they are no more than this many, however
/// they tangle. It allows an arc each way between any two of [`ALWAYS_A_DIAGRAM`] nodes.
const ALWAYS_DRAWN_ARCS: usize = 256;
/// The ways in which an arc may bow to pass other nodes, as shares of its length.
const BOWS: [f64; 9] = [0.0, 0.08, -0.08, 0.16, -0.16, 0.26, -0.26, 0.38, -0.38];
/// The widest bow is worth it only if it passes two more nodes, since long detours are hard to follow.
const GRAZES_PER_BOW: f64 = 4.5;
/// With more lines than this, bows would add more clutter than they take away.
const MOST_BOWED_LINES: usize = 120;
/// The straight pieces of a bowed arc.
const BOW_PIECES: u32 = 16;
/// The nodes in one role are named if they are no more than this many.
const MOST_NAMED_MARKS: usize = 24;
/// The most groups that are named on the map.
const MOST_NAMED_GROUPS: usize = 16;
/// When zoomed in to no more nodes than this, any of them may be named.
const NAMED_WHEN_ZOOMED: usize = 600;

/// What an output can hold. Lengths are in its own units: dots or pixels.
pub(super) struct Surface {
    pub(super) size: Point,
    /// The space between the frame and each edge.
    pub(super) margin: Point,
    /// The same for a diagram, whose outermost nodes have names.
    pub(super) diagram_margin: Point,
    /// The area that a node of a diagram needs, with its name.
    pub(super) node_area: f64,
    /// How far from a node of a diagram an arc should pass.
    pub(super) clearance: f64,
    /// Arcs are drawn if their length over the surface's area is at most this. More would be a blot.
    pub(super) arc_density: f64,
    /// Nor are more arcs than this drawn.
    pub(super) most_arcs: usize,
    /// Moves a node of a diagram to where the output can draw it.
    pub(super) snap: fn(Point) -> Point,
}

pub(super) struct Sketch<'a> {
    pub(super) scene: &'a Scene,
    pub(super) projection: Projection,
    pub(super) bounds: Bounds,
    /// The nodes in view, ascending.
    pub(super) nodes: Vec<(usize, Point)>,
    /// Whether there is room to give every node in view its name, and every arc its arrow.
    pub(super) is_diagram: bool,
    pub(super) lines: Vec<Line>,
    snap: fn(Point) -> Point,
    is_zoomed: bool,
}

/// An arc, or two opposite ones.
pub(super) struct Line {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) is_two_way: bool,
    /// From the source to the target. It may leave the surface.
    pub(super) path: Vec<Point>,
}

/// Something to write on the map.
pub(super) struct Label {
    pub(super) at: Point,
    /// It is printable.
    pub(super) text: String,
    pub(super) tone: Tone,
    pub(super) kind: LabelKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LabelKind {
    /// This node is marked, or is in a diagram. It must be named if that can be done at all.
    Needed(usize),
    /// This node leads. It is named if there is room to spare.
    Leader(usize),
    /// The name of a group, amid its nodes.
    Group,
}

impl<'a> Sketch<'a> {
    /// It takes one pass over the nodes, and over no more arcs than the surface could hold.
    pub(super) fn new(scene: &'a Scene, viewport: Viewport, surface: &Surface) -> Self {
        let area = surface.size.x * surface.size.y;
        let most_nodes = (area / surface.node_area) as usize;
        let most_nodes = most_nodes.clamp(ALWAYS_A_DIAGRAM, LARGEST_DIAGRAM);
        let is_small = scene.graph().node_count() <= most_nodes;
        let margin = if is_small { surface.diagram_margin } else { surface.margin };
        let projection = Projection::new(&scene.plane, viewport, surface.size, margin);
        // The far edges belong to no cell or pixel.
        let bounds = Bounds { low: Point::default(), high: surface.size * (1.0 - 1e-9) };

        let projected = scene.plane.placed().map(|(node, at)| (node, projection.of(at)));
        let mut nodes: Vec<_> = projected.filter(|&(_, at)| bounds.contains(at)).collect();
        let is_diagram = nodes.len() <= most_nodes;
        let snap = if is_diagram { surface.snap } else { std::convert::identity };
        nodes.iter_mut().for_each(|(_, at)| *at = snap(*at));
        let is_zoomed = viewport != Viewport::default();
        let lines = Vec::new();
        let mut sketch =
            Self { scene, projection, bounds, nodes, is_diagram, lines, snap, is_zoomed };

        let is_all_drawn = is_small && scene.graph().arc_count() <= ALWAYS_DRAWN_ARCS;
        let most_length = if is_all_drawn { f64::INFINITY } else { surface.arc_density * area };
        let arcs = [true, false].into_iter().find_map(|with_leaving| {
            sketch.arcs_within(most_length, surface.most_arcs, with_leaving)
        });
        let arcs = arcs.unwrap_or_default();
        let clearance = (is_diagram && arcs.len() <= MOST_BOWED_LINES).then_some(surface.clearance);
        let line = |(source, target)| sketch.line(source, target, clearance);
        sketch.lines = arcs.into_iter().filter_map(line).collect();
        sketch
    }

    /// Where a node falls, on the surface or off it.
    pub(super) fn at(&self, node: usize) -> Option<Point> {
        Some((self.snap)(self.projection.of(self.scene.plane.at(node)?)))
    }

    /// Where a node falls, if that is on the surface.
    pub(super) fn in_view(&self, node: usize) -> Option<Point> {
        self.at(node).filter(|&at| self.bounds.contains(at))
    }

    /// The arcs among the nodes in view, and if `with_leaving` those with one end in view, unless
    /// they are too many or too long. Two opposite arcs count once.
    fn arcs_within(
        &self,
        most_length: f64,
        most_arcs: usize,
        with_leaving: bool,
    ) -> Option<Vec<(usize, usize)>> {
        let graph = self.scene.graph();
        if self.nodes.len() > most_arcs {
            return None;
        }
        let mut arcs = Vec::new();
        let mut length = 0.0;
        for &(node, at) in &self.nodes {
            let outgoing = graph.arcs_from(node).map(|(target, _)| (node, target));
            let incoming = (with_leaving && self.is_zoomed).then(|| graph.arcs_into(node));
            let incoming = incoming.into_iter().flatten().map(|(source, _)| (source, node));
            for (source, target) in outgoing.chain(incoming) {
                let other = if source == node { target } else { source };
                let Some(far_end) = self.at(other).filter(|_| other != node) else { continue };
                let is_inside = self.bounds.contains(far_end);
                let is_repeat = (is_inside && target == node)
                    || (source > target && graph.weight(target, source).is_some());
                if is_repeat || !(is_inside || with_leaving) {
                    continue;
                }
                length += self.bounds.clip([at, far_end]).map_or(0.0, |[a, b]| (b - a).length());
                arcs.push((source, target));
                if length > most_length || arcs.len() > most_arcs {
                    return None;
                }
            }
        }
        Some(arcs)
    }

    /// It bows as little as will keep it any `clearance` from the other nodes.
    fn line(&self, source: usize, target: usize, clearance: Option<f64>) -> Option<Line> {
        let ends = [self.at(source)?, self.at(target)?];
        let is_two_way = self.scene.graph().weight(target, source).is_some();
        let mut path = ends.to_vec();
        if let Some(clearance) = clearance
            && ends.iter().all(|&end| self.bounds.contains(end))
        {
            let others = || self.nodes.iter().filter(|(node, _)| ![source, target].contains(node));
            let faults = |path: &Vec<Point>| {
                let is_grazed = |at: Point| segments(path).any(|it| at.distance_to(it) < clearance);
                let grazed = others().filter(|&&(_, at)| is_grazed(at)).count();
                grazed + path.iter().filter(|&&point| !self.bounds.contains(point)).count()
            };
            if faults(&path) > 0 {
                let cost = |bow: f64| faults(&bowed(ends, bow)) as f64 + GRAZES_PER_BOW * bow.abs();
                let costs = BOWS.into_iter().map(|bow| (cost(bow), bow));
                path = bowed(ends, costs.min_by(|a, b| a.0.total_cmp(&b.0))?.1);
            }
        }
        Some(Line { source, target, is_two_way, path })
    }

    /// The steps of the routes, along the lines that are drawn where there are any.
    pub(super) fn route_paths(&self) -> Vec<Vec<Point>> {
        let routes = self.scene.marks.routes.iter();
        let mut steps: Vec<&[usize]> = routes.flat_map(|route| route.windows(2)).collect();
        steps.sort_unstable();
        steps.dedup();
        let path = |step: &[usize]| {
            let joins = |line: &&Line| step.contains(&line.source) && step.contains(&line.target);
            match self.lines.iter().take_while(|_| self.is_diagram).find(joins) {
                Some(line) => Some(line.path.clone()),
                None => Some(vec![self.at(step[0])?, self.at(step[1])?]),
            }
        };
        steps.into_iter().filter_map(path).collect()
    }

    /// The marked nodes that are in view.
    pub(super) fn marks(&self) -> impl Iterator<Item = (Role, usize, Point)> {
        Role::ALL.into_iter().flat_map(move |role| {
            let nodes = self.scene.marked(role).iter();
            nodes.filter_map(move |&node| Some((role, node, self.in_view(node)?)))
        })
    }

    /// All that might be written on the map, the most wanted first.
    pub(super) fn labels(&self) -> Vec<Label> {
        let scene = self.scene;
        let few = Role::ALL.map(|role| scene.marked(role)).into_iter();
        let marked = few.filter(|nodes| nodes.len() <= MOST_NAMED_MARKS).flatten().copied();
        let mut kinds: Vec<LabelKind> = marked.map(LabelKind::Needed).collect();
        let mut in_view = Vec::new();
        if self.is_diagram || (self.is_zoomed && self.nodes.len() <= NAMED_WHEN_ZOOMED) {
            in_view.extend(self.nodes.iter().map(|&(node, _)| node));
            in_view.sort_by_key(|&node| std::cmp::Reverse(scene.graph().arcs_from(node).len()));
        }
        if self.is_diagram {
            kinds.extend(in_view.into_iter().map(LabelKind::Needed));
        } else {
            let leaders = scene.colouring.leaders.iter().copied().chain(in_view);
            kinds.extend(leaders.filter(|&it| !scene.is_dimmed(it)).map(LabelKind::Leader));
        }

        let mut seen = HashSet::new();
        let of_node = |kind: LabelKind| {
            let (LabelKind::Needed(node) | LabelKind::Leader(node)) = kind else { return None };
            let at = self.in_view(node).filter(|_| seen.insert(node))?;
            Some(Label { at, text: scene.name(node).into(), tone: scene.tone(node), kind })
        };
        let mut labels: Vec<Label> = kinds.into_iter().filter_map(of_node).collect();
        if !self.is_diagram && scene.highlighted.is_none() {
            labels.extend(self.group_labels());
        }
        labels
    }

    /// A column's values. Other groups are known by a node, which is named.
    fn group_labels(&self) -> impl Iterator<Item = Label> {
        let groups = self.scene.colouring.groups().iter().take(MOST_NAMED_GROUPS).zip(0..);
        groups.filter_map(|(keyed, place)| {
            let NodeGroup::Value(value) = &keyed.group else { return None };
            let at =
                Some(self.projection.of(keyed.home?)).filter(|&at| self.bounds.contains(at))?;
            let text = printable(value).into();
            Some(Label { at, text, tone: Tone::Group(place), kind: LabelKind::Group })
        })
    }
}

/// The straight pieces of a path.
pub(super) fn segments(path: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    path.windows(2).map(|two| [two[0], two[1]])
}

/// A parabola whose middle is to one side by this share of the distance between its ends.
fn bowed([start, end]: [Point; 2], bow: f64) -> Vec<Point> {
    let along = end - start;
    let point = |piece: u32| {
        let share = f64::from(piece) / f64::from(BOW_PIECES);
        start + along * share + along.perpendicular() * (4.0 * bow * share * (1.0 - share))
    };
    (0..=BOW_PIECES).map(point).collect()
}
