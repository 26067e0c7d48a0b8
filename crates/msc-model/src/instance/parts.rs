//! Parts of an instance. Leaving edges out never makes a schedule worse, so a bound for a part holds for the whole.

use petgraph::unionfind::UnionFind;

use crate::{EdgeId, Instance, InstanceError, Point, VertexId};

impl Instance {
    /// The edges of each connected component, in increasing order. Isolated vertices give no component.
    pub fn components(&self) -> Vec<Vec<EdgeId>> {
        let mut sets = UnionFind::new(self.vertex_count());
        for [u, v] in &self.edges {
            sets.union(u.index(), v.index());
        }
        let mut position = vec![None; self.vertex_count()];
        let mut components: Vec<Vec<EdgeId>> = Vec::new();
        for e in self.edges() {
            let component = *position[sets.find_mut(self.ends(e)[0].index())].get_or_insert_with(|| {
                components.push(Vec::new());
                components.len() - 1
            });
            components[component].push(e);
        }
        components
    }

    /// The instance of just these edges and their ends, with their initial headings. Its edge `i` is `edges[i]`.
    ///
    /// It fails if an edge is listed twice.
    pub fn restricted_to(&self, edges: &[EdgeId]) -> Result<Self, InstanceError> {
        let mut kept: Vec<VertexId> = edges.iter().flat_map(|&e| self.ends(e)).collect();
        kept.sort_unstable();
        kept.dedup();
        let coordinates = |point: Point| point.coordinates()[..self.dimension].to_vec();
        Self::builder()
            .points(kept.iter().map(|&v| coordinates(self.point(v))))
            .headings(kept.iter().map(|&v| self.given_heading(v).map(coordinates)))
            .edges(edges.iter().map(|&e| self.ends(e).map(|v| kept.partition_point(|&other| other < v))))
            .build()
    }
}
