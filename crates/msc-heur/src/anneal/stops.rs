//! The directions in which vertices stop, each with a key, laid out for vectorised passes.

use std::ops::Range;

use crate::rays::{ANYWHERE, Ray};

pub(super) struct Stops<K> {
    pub(super) keys: Vec<K>,
    /// By coordinate. Only the first is used in the plane.
    pub(super) rays: [Vec<f32>; 3],
    coordinates: usize,
}

impl<K: Copy> Stops<K> {
    /// This many stops with one key, all facing anywhere.
    pub(super) fn new(planar: bool, count: usize, key: K) -> Self {
        let coordinates = if planar { 1 } else { 3 };
        let rays = [0, 1, 2].map(|i| vec![ANYWHERE[i]; if i < coordinates { count } else { 0 }]);
        Self { keys: vec![key; count], rays, coordinates }
    }

    #[inline(always)]
    pub(super) fn put(&mut self, stop: usize, key: K, ray: Ray) {
        self.keys[stop] = key;
        for (values, c) in self.rays.iter_mut().zip(ray).take(self.coordinates) {
            values[stop] = c;
        }
    }

    /// Copies a block of stops so that it begins at `target`.
    #[inline(always)]
    pub(super) fn slide(&mut self, block: Range<usize>, target: usize) {
        self.keys.copy_within(block.clone(), target);
        for values in &mut self.rays[..self.coordinates] {
            values.copy_within(block.clone(), target);
        }
    }
}
