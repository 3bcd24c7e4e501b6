//! What a layout promises, on graphs whose right picture is known.

use super::*;
use crate::graph::{ColumnValues, NodeColumn};

fn both_ways(links: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    Graph::from_arcs(links.into_iter().flat_map(|(a, b)| [(a, b, 1.0), (b, a, 1.0)]))
}

fn laid_out(graph: &Graph, has_cycle: bool) -> Vec<Point> {
    let positions = Positions::laid_out(graph, has_cycle, 0, &Progress::new()).unwrap();
    let points: Vec<Point> = positions.points.into_iter().map(Option::unwrap).collect();
    assert!(points.iter().all(|point| point.length().is_finite()));
    points
}

/// The mean share of all other nodes that are nearer to an arc's source than its target is.
fn arc_length_rank(graph: &Graph, points: &[Point]) -> f64 {
    let nearer = |(source, target, _): (usize, usize, f64)| {
        let length = (points[target] - points[source]).length();
        points.iter().filter(|&&other| (other - points[source]).length() < length).count() - 1
    };
    graph.arcs().map(nearer).sum::<usize>() as f64 / (graph.arc_count() * points.len()) as f64
}

fn least_distance(points: &[Point]) -> f64 {
    let to_earlier =
        |node: usize| points[..node].iter().map(move |&it| (it - points[node]).length());
    (0..points.len()).flat_map(to_earlier).fold(f64::INFINITY, f64::min)
}

/// Four groups of 50, dense within and joined in a ring, and a thread of 10 that hangs from one.
fn communities() -> Graph {
    let within =
        (0..200).flat_map(|it| [1, 7, 18].map(|step| (it, it / 50 * 50 + (it + step) % 50)));
    let between = (0..4).map(|group| (50 * group, (50 * group + 75) % 200));
    both_ways(within.chain(between).chain((199..209).map(|it| (it, it + 1))))
}

#[test]
fn a_shuffled_grid_is_unfolded() {
    let id = |row: usize, column: usize| (20 * row + column) * 173 % 400;
    let steps = (0..20).flat_map(|a| (0..19).map(move |b| (a, b)));
    let grid =
        both_ways(steps.flat_map(|(a, b)| [(id(a, b), id(a, b + 1)), (id(b, a), id(b + 1, a))]));
    // In a perfect grid 1.5 of the 400 nodes are nearer on average, and in a folded one over 4.
    assert!(arc_length_rank(&grid, &laid_out(&grid, true)) < 2.5 / 400.0);
}

#[test]
fn communities_stand_apart_and_a_loose_thread_takes_little_space() {
    let points = laid_out(&communities(), true);
    for node in 0..200 {
        let others = (0..200).filter(|&other| other != node);
        let distance = |other: &usize| (points[*other] - points[node]).length();
        let nearest = others.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        assert_eq!(nearest / 50, node / 50);
    }
    let area = |points: &[Point]| {
        let size = Bounds::around(points.iter().copied()).size();
        size.x * size.y
    };
    assert!(area(&points[..200]) > 0.6 * area(&points));
}

#[test]
fn the_seed_settles_the_layout_and_the_threads_do_not() {
    let graph = both_ways((1..1500).flat_map(|it| [(it, it / 2), (it, it * 7 % 1500)]));
    let on = |threads: usize, seed: u64| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Positions::laid_out(&graph, true, seed, &Progress::new()).unwrap())
    };
    assert!(on(1, 5) == on(3, 5));
    let small = |seed| Positions::laid_out(&communities(), true, seed, &Progress::new()).unwrap();
    assert!(small(5) != small(6));
}

#[test]
fn no_two_nodes_share_a_place_in_stars_cliques_or_scattered_parts() {
    let star = both_ways((1..300).map(|leaf| (0, leaf)));
    let clique = both_ways((0..50).flat_map(|a| (0..a).map(move |b| (a, b))));
    let pairs = both_ways((0..60).map(|it| (2 * it, 2 * it + 1)).chain([(500, 500)]));
    let extremes =
        (0..120).map(|it| (it, (it + 1) % 120, if it % 2 == 0 { 1e300 } else { 1e-300 }));
    for graph in [star, clique, pairs, Graph::from_arcs(extremes)] {
        assert!(least_distance(&laid_out(&graph, true)) > NODE_SPACING / 50.0);
    }
}

#[test]
fn every_arc_of_a_graph_with_no_cycle_points_right() {
    for count in [2, 30, 600] {
        let arcs =
            (1..count).flat_map(|it| [(it / 3, it, 1.0), (it * 5 / 7, it, 1.0), (it, it, 1.0)]);
        let graph = Graph::from_arcs(arcs);
        let points = laid_out(&graph, false);
        assert!(graph.arcs().all(|(a, b, _)| a == b || points[a].x < points[b].x));
        assert!(least_distance(&points) > 0.99 * NODE_SPACING);
    }
}

#[test]
fn a_small_tree_is_drawn_without_crossings() {
    let id = |node: usize| node * 7 % 15;
    let graph = Graph::from_arcs((1..15).map(|it| (id((it - 1) / 2), id(it), 1.0)));
    let pairs: Vec<_> = graph.arcs().map(|(source, target, _)| (source, target)).collect();
    let points: Vec<_> =
        laid_out(&graph, false).iter().map(|&at| at * NODE_SPACING.recip()).collect();
    assert_eq!(clutter::around(&points, &pairs, |_| true), 0);
}

#[test]
fn a_layout_reports_all_its_progress_and_can_be_cancelled() {
    for has_cycle in [true, false] {
        let graph = Graph::from_arcs((1..400).map(|it| (it / 2, it, 1.0)).chain([(500, 501, 1.0)]));
        let progress = Progress::new();
        Positions::laid_out(&graph, has_cycle, 0, &progress).unwrap();
        assert_eq!((progress.phase(), progress.fraction()), ("Laying out the map", Some(1.0)));
        progress.cancel();
        assert_eq!(Positions::laid_out(&graph, has_cycle, 0, &progress), Err(Cancelled));
    }
}

#[test]
fn positions_stay_with_their_nodes_when_one_is_gone() {
    let before = both_ways([(0, 1), (1, 2), (2, 0)]);
    let positions = Positions::laid_out(&before, true, 0, &Progress::new()).unwrap();
    let carried = positions.carried_over(&before, &both_ways([(1, 2)]));
    assert_eq!(carried.points, positions.points[1..]);
}

/// The positions that are found in a ring whose nodes have these `points` in each pair of `columns`.
fn found(columns: &[&str], points: &[(f64, f64)]) -> Option<Positions> {
    let mut graph = both_ways((0..points.len()).map(|it| (it, (it + 1) % points.len())));
    let column = |(place, name): (usize, &&str)| {
        let values = points.iter().map(|point| if place % 2 == 0 { point.0 } else { point.1 });
        let nodes = (0..points.len() as u32).collect();
        NodeColumn::new(name.to_string(), nodes, ColumnValues::Float(values.collect()))
    };
    graph.set_columns(columns.iter().enumerate().map(column).collect());
    Positions::given(&graph, None).unwrap().0
}

#[test]
fn coordinates_are_found_by_their_usual_names() {
    let used = |columns: &[&str]| match found(columns, &[(1.0, 2.0), (3.0, 5.0)])?.placement {
        Placement::Given { columns, .. } => columns.map(|names| names.join(" ")),
        Placement::Layers | Placement::Forces => None,
    };
    for pair in [
        "lon lat",
        "Longitude Latitude",
        "stop_lon stop_lat",
        "lng lat",
        "X Y",
        "posX posY",
        "UMAP_1 UMAP_2",
        "umap0 umap1",
        "tSNE_1 tSNE_2",
        "PC1 PC2",
        "X_umap_1 X_umap_2",
    ] {
        assert_eq!(used(&pair.split(' ').collect::<Vec<_>>()).as_deref(), Some(pair));
    }
    assert_eq!(used(&["PC1", "PC2", "UMAP1", "UMAP2"]).unwrap(), "UMAP1 UMAP2");
    assert_eq!(used(&["x", "y", "lon", "lat"]).unwrap(), "lon lat");
    // A merge of two tables gives the last pair of names to one quantity.
    for others in [["score1", "score2"], ["x", "lat"], ["max", "may"], ["name_x", "name_y"]] {
        assert_eq!(used(&others), None, "{others:?}");
    }
}

#[test]
fn north_is_up_and_a_square_stays_square_near_the_pole_and_across_the_date_line() {
    // At 60° a degree of longitude is half as long as one of latitude.
    for (names, west, east) in [(["lon", "lat"], 179.0, -179.0), (["x", "y"], 10.001, 12.001)] {
        let corners = [(west, 59.501), (east, 59.501), (east, 60.501), (west, 60.501)];
        let plane = Plane::of(&found(&names, &corners).unwrap());
        assert!((plane.frame.x / plane.frame.y - 1.0).abs() < 0.01, "{plane:?}");
        let [south_west, north_east] = [0, 2].map(|node| plane.at(node).unwrap());
        assert!(south_west.x < north_east.x && south_west.y > north_east.y);
    }
    let plain = Plane::of(&found(&["x", "y"], &[(10.0, 59.0), (12.0, 60.0)]).unwrap());
    assert_eq!(plain.frame, Point::new(1.0, 0.5));
}

#[test]
fn strays_do_not_shrink_the_rest() {
    let town =
        (0..30).map(|it| (151.0 + f64::from(it % 6) / 50.0, -33.0 - f64::from(it / 6) / 50.0));
    for strays in [vec![(0.0, 0.0); 8], vec![(151.0, 999.0)], vec![(1e308, -1e308)]] {
        let points: Vec<_> = town.clone().chain(strays).collect();
        let plane = Plane::of(&found(&["lon", "lat"], &points).unwrap());
        assert!(plane.strays.iter().copied().eq(30..points.len()));
        assert!((plane.at(0).unwrap() - plane.at(29).unwrap()).length() > 1.0);
    }
}
