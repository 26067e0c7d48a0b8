//! Splits a lane's node in two: the lane goes on with one order of a pair, and the other waits on the stack.
//!
//! The other order is left out in two cases. If the decided arcs already order the pair, it would close a cycle. And if
//! every order is as good as its reverse, the two children of the root are mirror images.

use super::Tree;
use super::model::ArcId;
#[cfg(test)]
use crate::faults::{Fault, is_planted};

impl Tree {
    pub(super) fn branch(&mut self, lane: usize, arc: ArcId) {
        if self.batch.has(lane, arc) || self.batch.has(lane, arc ^ 1) {
            // Propagation has not caught up with this decision yet.
            return;
        }
        if lane >= self.width() {
            self.set_aside(lane, None, self.sketch.as_ref().map_or(0, |sketch| sketch.lanes[lane]));
            self.live &= !(1 << lane);
            return;
        }
        let [a, b] = self.model.arc(arc).edges.map(|edge| &self.batch.margins[edge as usize]);
        let roomier = arc ^ ArcId::from(a.head[lane] - a.tail[lane] > b.head[lane] - b.tail[lane]);
        // Round a cycle of short turns the windows would creep for ever, so an arc that closes one is never taken.
        let forced = [roomier, roomier ^ 1].into_iter().find(|&arc| self.follows(lane, arc));
        let mirrored = self.model.reversible && self.batch.path(lane).is_empty();
        let taken = forced.unwrap_or(roomier);
        #[cfg(test)]
        let forced =
            forced.or(Some(taken).filter(|_| is_planted(Fault::LostBranch) && self.batch.path(lane).len() == 2));
        let other = self.sketch.as_mut().map_or(0, |sketch| sketch.split(lane, taken));
        if forced.is_none() && !mirrored {
            self.set_aside(lane, Some(taken ^ 1), other);
        } else if let Some(sketch) = &mut self.sketch {
            sketch.fail(other);
            if mirrored {
                sketch.break_symmetry(&self.model, taken);
            }
        }
        self.batch.decide(&self.model, lane, taken);
    }

    /// Whether the lane's decided arcs already lead from the first edge of this arc to the second.
    fn follows(&mut self, lane: usize, arc: ArcId) -> bool {
        let [from, to] = self.model.arc(arc).edges;
        let reached = &mut self.reached;
        reached.clear();
        reached.push(from);
        let mut next = 0;
        while let Some(&edge) = reached.get(next).filter(|&&edge| edge != to) {
            for [a, b] in self.batch.path(lane).iter().map(|&arc| self.model.arc(arc).edges) {
                if a == edge && !reached.contains(&b) {
                    reached.push(b);
                }
            }
            next += 1;
        }
        next < reached.len()
    }

    fn set_aside(&mut self, lane: usize, arc: Option<ArcId>, sketched: u32) {
        let mut node = self.spare.pop().unwrap_or_default();
        self.batch.store(lane, &mut node);
        node.path.extend(arc);
        node.sketched = sketched;
        self.stack.push(node);
    }
}
