//! Conversion from and to `petgraph`.

use petgraph::graph::{Graph, IndexType, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use crate::{EdgeId, Instance, InstanceError, Point};

impl Instance {
    /// The instance of a graph whose nodes `coordinates` places. Node and edge indices carry over.
    pub fn from_graph<N, E, Ty: petgraph::EdgeType, Ix: IndexType, P: AsRef<[f64]>>(
        graph: &Graph<N, E, Ty, Ix>,
        coordinates: impl FnMut(&N) -> P,
    ) -> Result<Self, InstanceError> {
        let edges = graph.edge_references().map(|edge| [edge.source().index(), edge.target().index()]);
        Self::new(graph.node_weights().map(coordinates), edges)
    }

    /// The graph of this instance. Vertex and edge indices carry over.
    pub fn to_graph(&self) -> UnGraph<Point, EdgeId> {
        let mut graph = UnGraph::with_capacity(self.vertex_count(), self.edge_count());
        for v in self.vertices() {
            graph.add_node(self.point(v));
        }
        for e in self.edges() {
            let [u, v] = self.ends(e).map(|v| NodeIndex::new(v.index()));
            graph.add_edge(u, v, e);
        }
        graph
    }
}
