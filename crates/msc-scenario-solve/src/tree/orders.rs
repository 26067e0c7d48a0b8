//! Which of two ends at a terminal comes first, where that is known.

use std::cmp::Ordering;

use crate::problem::Problem;

pub(super) struct Orders {
    /// A square table for each terminal. `Equal` stands for an order that is still open.
    table: Vec<Ordering>,
    /// For each end, where its row begins, and its column.
    places: Vec<(usize, usize)>,
    known: Vec<[usize; 2]>,
}

impl Orders {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let (mut places, mut size) = (vec![(0, 0); 2 * problem.ways.len()], 0);
        for terminal in &problem.terminals {
            for (column, &end) in terminal.ends.iter().enumerate() {
                places[end] = (size, column);
                size += terminal.ends.len();
            }
        }
        Self { table: vec![Ordering::Equal; size], places, known: Vec::new() }
    }

    #[inline]
    pub(super) fn get(&self, x: usize, y: usize) -> Ordering {
        self.table[self.places[x].0 + self.places[y].1]
    }

    pub(super) fn set(&mut self, first: usize, second: usize) {
        self.known.push([first, second]);
        self.write(first, second, Ordering::Less);
    }

    /// How many orders are known.
    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    /// Forgets all but the oldest orders.
    pub(super) fn truncate(&mut self, len: usize) {
        while self.known.len() > len
            && let Some([first, second]) = self.known.pop()
        {
            self.write(first, second, Ordering::Equal);
        }
    }

    fn write(&mut self, x: usize, y: usize, order: Ordering) {
        self.table[self.places[x].0 + self.places[y].1] = order;
        self.table[self.places[y].0 + self.places[x].1] = order.reverse();
    }
}
