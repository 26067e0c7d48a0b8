import networkx as nx
import numpy as np
import pytest

import scancover
from scancover import InputError, InputWarning, Instance


def corner(**attributes):
    graph = nx.Graph([("a", (1, 2)), ("a", 7)])
    for name, values in attributes.items():
        nx.set_node_attributes(graph, dict(zip(graph, values, strict=True)), name)
    return graph


PLACES = [(0, 0), (4, 0), (0, 3)]


@pytest.mark.parametrize(
    ("graph", "pos"),
    [
        (corner(pos=PLACES, other=[object()] * 3), None),
        (corner(x=np.array([0, 4, 0]), y=[0, 0, 3.0], id=[5, 5, 5]), None),
        (corner(at=np.array(PLACES), x=[1, 2, 3]), "at"),
        (corner(), dict(zip(corner(), np.array(PLACES), strict=True))),
    ],
)
def test_coordinates_are_found_and_nodes_kept(graph, pos):
    instance = Instance.from_networkx(graph, pos)
    assert (instance.points.tolist(), instance.nodes) == ([list(place) for place in PLACES], ("a", (1, 2), 7))
    timed = scancover.solve(instance).to_networkx()
    assert abs(timed.edges["a", 7]["time"] - timed.edges["a", (1, 2)]["time"]) == pytest.approx(90)


def test_there_and_back_keeps_points_edges_labels_and_headings(triangle):
    assert Instance.from_networkx(triangle.to_networkx()) == triangle
    instance = Instance([[0, 0, 1], [0.1, 0, 0], [0, 1 / 3, 0]], [[0, 1], [1, 2]], headings=[None, [0, 0, 1], None])
    assert Instance.from_networkx(instance.to_networkx()) == instance


def test_latitude_and_longitude_lie_on_the_globe():
    instance = Instance.from_networkx(corner(lat=[0, 0, 90], lon=[0, 90, 0]))
    assert scancover.solve(instance).value == pytest.approx(60)
    assert "globe" in " ".join(instance.notes)


def test_parallel_edges_and_loops_go_with_a_warning():
    graph = nx.MultiDiGraph(corner(pos=PLACES))
    graph.add_edge(7, 7)
    with pytest.warns(InputWarning):
        assert len(Instance.from_networkx(graph).edges) == 2


def test_a_node_without_coordinates_is_an_error_unless_it_may_be_dropped():
    graph = corner(pos=[(0, 0), None, (0, 3)])
    with pytest.raises(InputError, match=r"\(1, 2\).*drop_unplaced"):
        Instance.from_networkx(graph)
    with pytest.warns(InputWarning):
        assert Instance.from_networkx(graph, drop_unplaced=True).nodes == ("a", 7)
    with pytest.raises(InputError, match="no node has the attribute 'place'"):
        Instance.from_networkx(graph, "place")


def test_nodes_that_print_alike_stay_apart():
    graph = nx.Graph([(1, "1"), ("1", "")])
    instance = Instance.from_networkx(graph, dict(zip(graph, PLACES, strict=True)))
    assert (instance.nodes, instance.edges.tolist()) == ((1, "1", ""), [[0, 1], [1, 2]])
