//! A loop in a certificate has the shape that it has in a problem file.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Loop, Point, Side};
use crate::expr::Expr;
use crate::{Error, Result};

#[derive(Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "a vertex, an arc or a curve")]
enum Entry {
    Vertex(Point),
    Arc { arc: Point },
    Curve { curve: [String; 2], t: Point },
}

impl Serialize for Loop {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.vertices.iter().zip(&self.sides).flat_map(|(vertex, side)| {
            let side = match side {
                Side::Straight => None,
                Side::Arc { through } => Some(Entry::Arc { arc: through.clone() }),
                Side::Curve { x, y, t } => {
                    Some(Entry::Curve { curve: [x, y].map(Expr::to_string), t: t.clone() })
                }
            };
            [Entry::Vertex(vertex.clone())].into_iter().chain(side)
        }))
    }
}

impl<'de> Deserialize<'de> for Loop {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        assemble(Vec::deserialize(deserializer)?).map_err(|error| de::Error::custom(error.message()))
    }
}

fn assemble(entries: Vec<Entry>) -> Result<Loop> {
    let mut corners = Vec::new();
    for entry in entries {
        match (entry, corners.last_mut()) {
            (Entry::Vertex(vertex), _) => corners.push((vertex, Side::Straight, String::new())),
            (Entry::Arc { arc }, Some((_, side @ Side::Straight, _))) => *side = Side::Arc { through: arc },
            (Entry::Curve { curve: [x, y], t }, Some((_, side @ Side::Straight, _))) => {
                *side = Side::Curve { x: Expr::parse(&x, &["t"])?, y: Expr::parse(&y, &["t"])?, t };
            }
            _ => return Err(Error::input("a curved side must follow the vertex that it leaves")),
        }
    }
    Loop::new(corners)
}
