//! The nodes that a link's end stands for.

use std::borrow::Cow;
use std::collections::BTreeMap;

use msc_model::VertexId;

use crate::{End, Node};

/// For each name of a node or group, its nodes in order.
#[derive(Clone, Debug)]
pub(super) struct Names {
    named: BTreeMap<String, Vec<VertexId>>,
    all: Vec<VertexId>,
}

/// The known name that is most like a misspelt one, whatever the letter case. It is `None` only if there is none.
pub fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Longer names are compared by their beginnings, so that this is quick whatever it is given.
    const LETTERS: usize = 64;
    let plain = |name: &str| name.trim().chars().take(LETTERS).flat_map(char::to_lowercase).collect::<String>();
    let name = plain(name);
    known.into_iter().min_by_key(|known| strsim::osa_distance(&name, &plain(known)))
}

impl Names {
    pub(super) fn new(nodes: &[Node]) -> Self {
        let (mut named, all) = (BTreeMap::<_, Vec<_>>::new(), (0..nodes.len()).map(VertexId::new).collect::<Vec<_>>());
        for (&v, node) in all.iter().zip(nodes) {
            for name in node.name.iter().chain(node.groups()) {
                let members = named.entry(name.clone()).or_default();
                members.extend((members.last() != Some(&v)).then_some(v));
            }
        }
        Self { named, all }
    }

    /// The nodes in order, or what is wrong with the end.
    pub(super) fn members(&self, end: &End) -> Result<Cow<'_, [VertexId]>, String> {
        match end {
            &End::Node(index) => match self.all.get(index) {
                Some(v) => Ok(std::slice::from_ref(v).into()),
                None => Err(format!("there is no node {index}: the {} nodes are numbered from 0", self.all.len())),
            },
            End::Name(name) => self.named.get(&**name).map(Into::into).ok_or_else(|| {
                let hint = match nearest_name(name, self.named.keys().map(String::as_str)) {
                    Some(nearest) => format!("the nearest name is {nearest:?}"),
                    None => "no node has a name or a group".to_owned(),
                };
                format!("no node or group is called {name:?}; {hint}")
            }),
            End::Any(ends) if ends.is_empty() => Err("a list of nodes is empty".to_owned()),
            End::Any(ends) => {
                let mut members = Vec::new();
                for end in ends {
                    members.extend_from_slice(&self.members(end)?);
                }
                members.sort_unstable();
                members.dedup();
                Ok(members.into())
            }
        }
    }
}
