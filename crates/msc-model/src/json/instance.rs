//! The instance file.

use std::fmt;

use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{JsonError, VERSION, check_version, parse};
use crate::{Instance, Obstacle, Point, VertexId};

impl Instance {
    /// Reads an instance file. Fields that the format does not have are ignored.
    pub fn from_json(text: &str) -> Result<Self, JsonError> {
        parse::<File>(text)?.into_instance()
    }

    /// The instance file, on one line. Reading it gives an equal instance.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an instance holds only what JSON can express")
    }
}

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        File::new(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Instance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        File::deserialize(deserializer)?.into_instance().map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with \"points\" and \"edges\"")]
struct File {
    version: Option<u64>,
    name: Option<String>,
    points: Vec<Coordinates>,
    edges: Vec<Ends>,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    headings: Option<Vec<Option<Coordinates>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacles: Option<Vec<Ball>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with \"centre\" and \"radius\"")]
struct Ball {
    #[serde(alias = "center")]
    centre: Coordinates,
    radius: f64,
}

/// One to three numbers, without an allocation.
#[derive(Default)]
struct Coordinates {
    values: [f64; 3],
    count: usize,
}

#[derive(Serialize)]
struct Ends([usize; 2]);

/// A point index. Writers that hold everything as floats spell it `3.0`.
struct Index(usize);

impl File {
    fn new(instance: &Instance) -> Self {
        let coordinates = |point: Point| Coordinates { values: point.coordinates(), count: instance.dimension() };
        let ball = |obstacle: &Obstacle| {
            let values = obstacle.centre().coordinates();
            let used = values.iter().rposition(|&c| c != 0.0).map_or(0, |last| last + 1);
            Ball { centre: Coordinates { values, count: used.max(instance.dimension()) }, radius: obstacle.radius() }
        };
        let labels = instance.vertices().map(|v| instance.label(v).map(str::to_owned)).collect::<Option<Vec<_>>>();
        let headings = instance.vertices().map(|v| instance.given_heading(v).map(coordinates));
        Self {
            version: Some(VERSION),
            name: Some(instance.name().to_owned()),
            points: instance.vertices().map(|v| coordinates(instance.point(v))).collect(),
            edges: instance.edges().map(|e| Ends(instance.ends(e).map(VertexId::index))).collect(),
            labels: labels.filter(|labels| !labels.is_empty()),
            headings: instance.has_initial_headings().then(|| headings.collect()),
            obstacles: (!instance.obstacles().is_empty()).then(|| instance.obstacles().iter().map(ball).collect()),
        }
    }

    fn into_instance(self) -> Result<Instance, JsonError> {
        check_version(self.version)?;
        let obstacle =
            |Ball { centre: Coordinates { values: [x, y, z], .. }, radius }| Obstacle::new(Point::new(x, y, z), radius);
        let mut builder = Instance::builder()
            .name(self.name.unwrap_or_default())
            .points(self.points)
            .edges(self.edges.into_iter().map(|ends| ends.0))
            .obstacles(self.obstacles.into_iter().flatten().map(obstacle));
        if let Some(labels) = self.labels {
            builder = builder.labels(labels);
        }
        if let Some(headings) = self.headings {
            builder = builder.headings(headings);
        }
        Ok(builder.build()?)
    }
}

impl AsRef<[f64]> for Coordinates {
    fn as_ref(&self) -> &[f64] {
        &self.values[..self.count]
    }
}

impl Serialize for Coordinates {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Coordinates {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of 1, 2 or 3 coordinates")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(value) = list.next_element()? {
            *self.values.get_mut(self.count).ok_or_else(|| A::Error::custom("more than 3 coordinates"))? = value;
            self.count += 1;
        }
        if self.count == 0 { Err(A::Error::invalid_length(0, &self)) } else { Ok(self) }
    }
}

impl<'de> Deserialize<'de> for Ends {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(2, Self([0; 2]))
    }
}

impl<'de> Visitor<'de> for Ends {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of 2 point indices")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        for end in 0..2 {
            self.0[end] = list.next_element::<Index>()?.ok_or_else(|| A::Error::invalid_length(end, &self))?.0;
        }
        match list.next_element::<IgnoredAny>()? {
            Some(_) => Err(A::Error::custom("an edge has 2 ends, but this one has more")),
            None => Ok(self),
        }
    }
}

impl<'de> Deserialize<'de> for Index {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = f64::deserialize(deserializer)?;
        if number >= 0.0 && number.fract() == 0.0 {
            Ok(Self(number as usize))
        } else {
            Err(D::Error::custom(format!("{number} is not a point index, which is a whole number from 0")))
        }
    }
}
