//! An order that keeps each community whole, and puts nodes that are alike side by side.
//!
//! The leading eigenvectors of Π^½·C·Π^½ are the walk's slowest modes, where C is the centred G.
//! They give each node a direction, and the nodes are split again and again along the axis on
//! which those directions differ most. Then each community is gathered where its middle node lies.

use nalgebra::{DMatrix, DVector, SymmetricEigen};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::linalg::{LANES, dot, multiply};
use crate::progress::Progress;
use crate::resistance::engine::digits::first_least;
use crate::resistance::engine::green::Green;
use crate::resistance::error::OutOfRange;
use crate::resistance::{Error, Partition};

/// How many of the slowest modes give a node its direction.
const MODES: usize = 24;
/// How many vectors are iterated. Those beyond the modes make the last modes converge faster.
const ITERATED: usize = 2 * LANES;
/// The vectors over the nodes that are held at once: the basis, its image, their copies and a block.
pub(super) const VECTORS: usize = 5 * ITERATED;
/// The steps of subspace iteration. The order is only for the eye, so a few are enough.
const ITERATIONS: usize = 8;
/// The steps of the power method that find a split's axis, and the most times that its plane then
/// moves.
const AXIS_ITERATIONS: usize = 12;
/// A split's axis is found from no more than this many of its nodes.
const AXIS_SAMPLE: usize = 2048;

pub(in crate::resistance) fn order(
    green: &Green,
    partition: &Partition,
    progress: &Progress,
) -> Result<Vec<usize>, Error> {
    let directions = match directions(green, progress) {
        // Where rounding hides the modes, the communities still give an order.
        Err(Error::Range(_)) => {
            return Ok(partition.communities.iter().flat_map(|it| it.nodes.clone()).collect());
        }
        directions => directions?,
    };
    let mut nodes: Vec<usize> = (0..green.walk().size()).collect();
    progress.begin("Ordering the communities", nodes.len() as u64)?;
    bisect(&directions, &mut nodes, &mut DVector::zeros(directions.nrows()), progress)?;
    Ok(partition.gathered(nodes))
}

/// One unit column for each node: its entries in the modes, scaled by the roots of their eigenvalues.
fn directions(green: &Green, progress: &Progress) -> Result<DMatrix<f64>, Error> {
    let (size, silent) = (green.walk().size(), progress.silent());
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut image =
        DMatrix::from_fn(size, ITERATED.min(size), |_, _| f64::from(rng.next_u32() as i32));
    let mut basis = image.clone();
    for iteration in 0..ITERATIONS {
        progress.resume("Finding the slowest modes", iteration, ITERATIONS)?;
        basis = orthonormal(orthonormal(image, &silent)?, &silent)?;
        image = apply(green, &basis, progress)?;
    }
    let projected = multiply(&basis.transpose(), &image, &silent)?;
    let (values, vectors) = leading(&projected + projected.transpose())?;
    // The image is the modes times their eigenvalues, and is more accurate on rarely visited nodes.
    let scaled = |row: usize, mode: usize| vectors[(row, mode)] / values[mode].sqrt();
    let mut directions = multiply(
        &image,
        &DMatrix::from_fn(vectors.nrows(), values.len().min(MODES), scaled),
        &silent,
    )?
    .transpose();
    for mut direction in directions.column_iter_mut() {
        direction /= direction.amax().max(f64::MIN_POSITIVE);
        direction.try_normalize_mut(0.0);
    }
    Ok(directions)
}

/// A multiple of Π^½·C·Π^½·basis, with C = (I − 1πᵀ)·(G + Gᵀ)·(I − π1ᵀ).
fn apply(green: &Green, basis: &DMatrix<f64>, progress: &Progress) -> Result<DMatrix<f64>, Error> {
    let (size, stationary) = (green.walk().size(), &green.equilibrium.stationary);
    let roots: Vec<f64> = stationary.iter().map(|share| share.sqrt()).collect();
    let mut image = Vec::with_capacity(basis.len());
    for block in basis.as_slice().chunks(LANES * size) {
        progress.check()?;
        let centred = |lane: usize| {
            let x = &block[lane * size..][..size];
            let total = dot(x, &roots);
            x.iter().zip(&roots).map(move |(x, root)| root * (x - total * root)).enumerate()
        };
        let lanes = block.len() / size;
        let (plain, transposed) =
            green.both_ways(progress, |side| green.times_each(side, lanes, centred, progress))?;
        for lane in 0..lanes {
            let both: Vec<f64> =
                (0..size).map(|node| plain.at(lane, node) + transposed.at(lane, node)).collect();
            let mean = dot(&both, stationary);
            image.extend(both.iter().zip(&roots).map(|(x, root)| root * (x - mean)));
        }
    }
    let image = DMatrix::from_vec(size, basis.ncols(), image);
    let largest = image.amax().max(f64::MIN_POSITIVE);
    Ok(image / largest)
}

/// A basis of the columns' span, from their Gram matrix. Twice over, it is orthonormal.
fn orthonormal(mut columns: DMatrix<f64>, progress: &Progress) -> Result<DMatrix<f64>, Error> {
    for mut column in columns.column_iter_mut() {
        column.try_normalize_mut(0.0);
    }
    let (values, vectors) = leading(multiply(&columns.transpose(), &columns, progress)?)?;
    let scaled = DMatrix::from_fn(vectors.nrows(), values.len(), |row, mode| {
        vectors[(row, mode)] / values[mode].sqrt()
    });
    Ok(multiply(&columns, &scaled, progress)?)
}

/// The eigenvalues of a small symmetric matrix that stand above rounding, largest first, and their vectors.
fn leading(matrix: DMatrix<f64>) -> Result<(Vec<f64>, DMatrix<f64>), Error> {
    let failure = || Error::Range(OutOfRange::Digits("the cluster order"));
    let eigen = SymmetricEigen::try_new(matrix, f64::EPSILON, 100_000).ok_or_else(failure)?;
    let values = &eigen.eigenvalues;
    let mut kept: Vec<usize> =
        (0..values.len()).filter(|&mode| values[mode] > 1e-14 * values.amax()).collect();
    kept.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    if kept.is_empty() {
        return Err(failure());
    }
    Ok((kept.iter().map(|&mode| values[mode]).collect(), eigen.eigenvectors.select_columns(&kept)))
}

/// Orders `nodes` in place. `last` is the mean direction of the run just before them, and the half
/// that resembles it goes first, so that neighbours in the order stay alike across splits.
fn bisect(
    directions: &DMatrix<f64>,
    nodes: &mut [usize],
    last: &mut DVector<f64>,
    progress: &Progress,
) -> Result<(), Error> {
    if nodes.len() <= 2 {
        return Ok(progress.advance(nodes.len() as u64)?);
    }
    let (centre, mut axis) = divide(directions, nodes);
    if axis.dot(&(&*last - &centre)) > 0.0 {
        axis.neg_mut();
    }
    let middle = axis.dot(&centre);
    let along =
        |&node: &usize| (dot(directions.column(node).as_slice(), axis.as_slice()) - middle, node);
    let mut placed: Vec<(f64, usize)> = nodes.iter().map(along).collect();
    placed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    nodes.iter_mut().zip(&placed).for_each(|(node, placed)| *node = placed.1);

    // Neither side may be so small that the recursion runs deep.
    let least = nodes.len().div_ceil(32);
    let cut = placed.partition_point(|placed| placed.0 < 0.0).clamp(least, nodes.len() - least);
    drop(placed);
    let (first, second) = nodes.split_at_mut(cut);
    bisect(directions, first, last, progress)?;
    *last = mean_of(directions, first);
    bisect(directions, second, last, progress)
}

fn sample(nodes: &[usize]) -> impl ExactSizeIterator<Item = usize> + Clone {
    nodes.iter().copied().step_by(nodes.len().div_ceil(AXIS_SAMPLE))
}

fn mean_of(directions: &DMatrix<f64>, nodes: &[usize]) -> DVector<f64> {
    let total = sample(nodes)
        .fold(DVector::zeros(directions.nrows()), |total, node| total + directions.column(node));
    total / sample(nodes).len() as f64
}

/// A point and a normal for the plane that best parts the nodes.
///
/// It starts through their mean, across the axis of greatest spread. That can halve a community
/// in the middle, so it then moves to midway between the means of its two sides, a few times over.
fn divide(directions: &DMatrix<f64>, nodes: &[usize]) -> (DVector<f64>, DVector<f64>) {
    let mean = mean_of(directions, nodes);
    let mut spread = directions.select_columns(&sample(nodes).collect::<Vec<_>>());
    spread.column_iter_mut().for_each(|mut column| column -= &mean);
    let farthest = first_least(spread.column_iter().map(|column| -column.norm_squared()));
    let (mut axis, mut along) =
        (spread.column(farthest).clone_owned(), DVector::zeros(spread.ncols()));
    for _ in 0..AXIS_ITERATIONS {
        along.gemv_tr(1.0, &spread, &axis, 0.0);
        axis.gemv(1.0, &spread, &along, 0.0);
        axis.try_normalize_mut(0.0);
    }

    let mut offset = 0.0;
    for _ in 0..AXIS_ITERATIONS {
        along.gemv_tr(1.0, &spread, &axis, 0.0);
        along.apply(|place| *place = f64::from(*place > offset));
        let (beyond, within) = (along.sum(), along.len() as f64 - along.sum());
        // The columns add up to zero, so both means lie along the sum of one side.
        let total = &spread * &along;
        let Some(normal) = total.try_normalize(0.0).filter(|_| within > 0.0) else { break };
        (axis, offset) = (normal, total.norm() * (1.0 / beyond - 1.0 / within) / 2.0);
    }
    (mean + offset * &axis, axis)
}
