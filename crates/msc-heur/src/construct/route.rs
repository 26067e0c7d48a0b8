//! A short path through points in space, by farthest insertion.
//!
//! The point that is farthest from the path so far joins it where that adds the least length. This takes quadratic
//! time, so a large set is first halved across its widest extent, and the halves are routed one after the other.

use crate::rays::ANYWHERE;
use crate::vector::vectorised;

pub(super) type Place = [f32; 3];

/// The most points that are routed as one.
const LARGEST_PART: usize = 1024;

/// Puts the items in the order of a short path that begins at `start`, which may be [`ANYWHERE`].
///
/// The first item is the first to join, so another one there gives another path.
pub(super) fn route<T: Copy>(start: Place, items: &mut [(Place, T)]) {
    if items.len() <= LARGEST_PART {
        let places = [0, 1, 2].map(|i| items.iter().map(|item| item.0[i]).collect());
        let routed: Vec<_> = vectorised!(insert_farthest(start, places)).into_iter().map(|i| items[i]).collect();
        return items.copy_from_slice(&routed);
    }
    let (middle, axis) = (centre(items), widest_axis(items));
    let sense = if start[axis] > middle[axis] { -1.0 } else { 1.0 };
    let half = items.len() / 2;
    items.select_nth_unstable_by(half, |a, b| (sense * a.0[axis]).total_cmp(&(sense * b.0[axis])));
    let (near, far) = items.split_at_mut(half);
    route(start, near);
    route(near[half - 1].0, far);
}

/// Puts the items in order along a short path through this many cells of them, without going to each item.
pub(super) fn route_cells<T: Copy>(items: &mut [(Place, T)], count: usize) {
    let mut cells = Vec::new();
    divide(items, count, &mut cells);
    let mut stops: Vec<_> = cells.iter().enumerate().map(|(i, cell)| (centre(cell), i)).collect();
    route(ANYWHERE, &mut stops);
    let mut routed = Vec::new();
    for (i, &(_, cell)) in stops.iter().enumerate() {
        let (from, to) = (stops[i.saturating_sub(1)].0, stops[(i + 1).min(stops.len() - 1)].0);
        let along = |place: Place| (0..3).map(|i| place[i] * (to[i] - from[i])).sum::<f32>();
        cells[cell].sort_unstable_by(|a, b| along(a.0).total_cmp(&along(b.0)));
        routed.extend_from_slice(cells[cell]);
    }
    items.copy_from_slice(&routed);
}

fn divide<'a, T>(items: &'a mut [(Place, T)], count: usize, cells: &mut Vec<&'a mut [(Place, T)]>) {
    if count <= 1 || items.len() <= 1 {
        return cells.push(items);
    }
    let (axis, half) = (widest_axis(items), items.len() / 2);
    items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (near, far) = items.split_at_mut(half);
    divide(near, count / 2, cells);
    divide(far, count - count / 2, cells);
}

fn centre<T>(items: &[(Place, T)]) -> Place {
    [0, 1, 2].map(|i| items.iter().map(|(place, _)| place[i]).sum::<f32>() / items.len() as f32)
}

fn widest_axis<T>(items: &[(Place, T)]) -> usize {
    let middle = centre(items);
    let widths = [0, 1, 2].map(|i| items.iter().map(|(place, _)| (place[i] - middle[i]).abs()).sum::<f32>());
    (0..3).max_by(|&a, &b| widths[a].total_cmp(&widths[b])).unwrap_or(0)
}

/// The indices of the places, which are given by coordinate, along the path.
#[inline(always)]
fn insert_farthest(start: Place, mut waiting: [Vec<f32>; 3]) -> Vec<usize> {
    let mut indices: Vec<_> = (0..waiting[0].len()).collect();
    // Per waiting place, its distance from the path.
    let mut remoteness = vec![f32::MAX; indices.len()];
    let mut stops = [0, 1, 2].map(|i| vec![start[i], ANYWHERE[i]]);
    let (mut legs, mut path, mut distances, mut detours) = (vec![0.0_f32], Vec::new(), Vec::new(), Vec::new());
    // The bits of non-negative numbers sort as the numbers do, and integers have a vectorised maximum.
    while let Some(most) = remoteness.iter().map(|distance| distance.to_bits()).max() {
        let next = remoteness.iter().position(|distance| distance.to_bits() == most).unwrap_or(0);
        let place = [0, 1, 2].map(|i| waiting[i].swap_remove(next));
        remoteness.swap_remove(next);
        measure(place, &waiting, &mut distances);
        remoteness.iter_mut().zip(&distances).for_each(|(old, &new)| *old = if new < *old { new } else { *old });

        measure(place, &stops, &mut distances);
        detours.resize(legs.len(), 0_u32);
        for (((detour, to), from), leg) in detours.iter_mut().zip(&distances).zip(&distances[1..]).zip(&legs) {
            *detour = (to + from - leg).abs().to_bits();
        }
        let least = detours.iter().copied().min();
        let leg = detours.iter().position(|&detour| Some(detour) == least).unwrap_or(0);
        (0..3).for_each(|i| stops[i].insert(leg + 1, place[i]));
        legs[leg] = distances[leg + 1];
        legs.insert(leg, distances[leg]);
        path.insert(leg, indices.swap_remove(next));
    }
    path
}

#[inline(always)]
fn measure(from: Place, [xs, ys, zs]: &[Vec<f32>; 3], distances: &mut Vec<f32>) {
    distances.resize(xs.len(), 0.0);
    for (((distance, x), y), z) in distances.iter_mut().zip(xs).zip(ys).zip(zs) {
        let [x, y, z] = [x - from[0], y - from[1], z - from[2]];
        let length = (x * x + y * y + z * z).sqrt();
        // NaN, from `ANYWHERE`, fails the comparison.
        *distance = if length > 0.0 { length } else { 0.0 };
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn paths_through_a_square_keep_every_point_and_are_short() {
        for count in [0, 1, 2, 300, 3 * LARGEST_PART] {
            let mut rng = SmallRng::seed_from_u64(1);
            let items: Vec<_> = (0..count).map(|i| ([rng.random(), 0.0, rng.random()], i)).collect();
            let (mut fine, mut coarse) = (items.clone(), items);
            route([0.0; 3], &mut fine);
            route_cells(&mut coarse, count / 2);
            // The shortest path through n random points of the unit square is about 0.75 √n long.
            for (path, factor) in [(fine, 0.9), (coarse, 1.2)] {
                let legs = path.windows(2).map(|leg| (leg[0].0[0] - leg[1].0[0]).hypot(leg[0].0[2] - leg[1].0[2]));
                assert!(legs.sum::<f32>() <= factor * (count as f32).sqrt());
                let mut visited: Vec<_> = path.iter().map(|item| item.1).collect();
                visited.sort_unstable();
                assert!(visited.into_iter().eq(0..count));
            }
        }
    }
}
